//! Where the `dap` crate's JSON differs from the protocol's. Nothing else needs to know.

use dap::events::Event;
use dap::requests::Command;
use dap::responses::ResponseBody;
use dap::types::{Source, StoppedEventReason};
use serde_json::{Map, Value, json};

/// The crate rejects these commands with arguments, and all others without.
const WITHOUT_ARGUMENTS: [&str; 3] = ["configurationDone", "loadedSources", "threads"];

/// Clients write "no arguments" as `null`, `{}`, `[]` or nothing.
pub(crate) fn arguments(request: &mut Value) -> Value {
    match request.get_mut("arguments").map(Value::take) {
        None | Some(Value::Null) => json!({}),
        Some(Value::Array(all)) if all.is_empty() => json!({}),
        Some(arguments) => arguments,
    }
}

/// `Ok(None)` for a command that the crate does not know.
pub(crate) fn command(name: &str, mut arguments: Value) -> serde_json::Result<Option<Command>> {
    if let Some(arguments) = arguments.as_object_mut() {
        // Required, though they tell an adapter with one thread nothing.
        arguments.entry("threadId").or_insert(json!(1));
        arguments.entry("adapterID").or_insert(json!(""));
    }
    // `Source` and `SourceBreakpoint` lack camelCase.
    rename(arguments.get_mut("source"), "sourceReference", "source_reference");
    for breakpoint in
        arguments.get_mut("breakpoints").and_then(Value::as_array_mut).into_iter().flatten()
    {
        if name == "setBreakpoints" {
            rename(Some(breakpoint), "hitCondition", "hit_condition");
            rename(Some(breakpoint), "logMessage", "log_message");
        }
    }
    let arguments = if WITHOUT_ARGUMENTS.contains(&name) { Value::Null } else { arguments };
    match serde_json::from_value(json!({ "command": name, "arguments": arguments })) {
        Err(error) if error.to_string().starts_with(&format!("unknown variant `{name}`")) => {
            Ok(None)
        }
        parsed => parsed.map(Some),
    }
}

fn rename(object: Option<&mut Value>, from: &str, to: &str) {
    if let Some(object) = object.and_then(Value::as_object_mut)
        && let Some(value) = object.remove(from)
    {
        object.insert(to.to_owned(), value);
    }
}

/// The attribute of a variable that `sourcescope/view` can show.
pub(crate) const VIEWABLE: &str = "viewable";

/// The crate's own `Response` has no command when it fails, and none for a custom request. So only
/// the body is taken from it.
pub(crate) fn body(body: &ResponseBody) -> Option<Value> {
    let mut json = tidy(json!(body)).get_mut("body")?.take();
    if let ResponseBody::DataBreakpointInfo(info) = body {
        // The one field that the protocol wants even when it is null.
        json["dataId"] = json!(info.data_id);
    }
    // VS Code chooses a variable's menu by a field of its own, which the crate does not have.
    for variable in json.get_mut("variables").and_then(Value::as_array_mut).into_iter().flatten() {
        let attributes = variable["presentationHint"]["attributes"].as_array();
        if attributes.is_some_and(|all| all.iter().any(|attribute| attribute == VIEWABLE)) {
            variable["__vscodeVariableMenuContext"] = VIEWABLE.into();
        }
    }
    Some(json)
}

/// For the body of a request or an event of our own.
pub(crate) fn source(source: &Source) -> Value {
    tidy(json!(source))
}

pub(crate) fn event(mut event: Event) -> Value {
    if let Event::Stopped(stopped) = &mut event {
        let spelt = |reason: &str| StoppedEventReason::String(reason.to_owned());
        match stopped.reason {
            StoppedEventReason::Function => stopped.reason = spelt("function breakpoint"),
            StoppedEventReason::Data => stopped.reason = spelt("data breakpoint"),
            _ => {}
        }
    }
    tidy(json!(event))
}

/// Leaves out absent fields, which the crate writes as `null`, and puts every name in camelCase.
fn tidy(json: Value) -> Value {
    match json {
        Value::Array(all) => all.into_iter().map(tidy).collect(),
        Value::Object(fields) => {
            let present = fields.into_iter().filter(|(_, value)| !value.is_null());
            present
                .map(|(name, value)| (camel_case(name), tidy(value)))
                .collect::<Map<_, _>>()
                .into()
        }
        other => other,
    }
}

fn camel_case(mut name: String) -> String {
    while let Some(at) = name.find('_') {
        name.remove(at);
        name[at..=at].make_ascii_uppercase();
    }
    name
}

#[cfg(test)]
mod tests {
    use dap::events::StoppedEventBody;
    use dap::responses::{ContinueResponse, DataBreakpointInfoResponse, SetBreakpointsResponse};
    use dap::types::{Breakpoint, Capabilities, ExceptionBreakpointsFilter};

    use super::*;

    fn parse(mut request: Value) -> Option<Command> {
        let name = request["command"].as_str().unwrap().to_owned();
        command(&name, arguments(&mut request)).unwrap()
    }

    #[test]
    fn no_arguments_can_be_written_in_four_ways() {
        for name in ["threads", "configurationDone", "loadedSources", "disconnect", "restart"] {
            assert!(parse(json!({ "command": name })).is_some());
            for none in [json!(null), json!({}), json!([])] {
                assert!(parse(json!({ "command": name, "arguments": none })).is_some());
            }
        }
    }

    #[test]
    fn an_unknown_command_is_not_a_malformed_one() {
        assert!(parse(json!({ "command": "sourcescope/other" })).is_none());
        assert!(command("scopes", json!({})).is_err());
        assert!(command("next", json!({ "granularity": "word" })).is_err());
    }

    #[test]
    fn fields_without_camel_case_come_in() {
        let breakpoint = json!({ "line": 1, "hitCondition": "2", "logMessage": "hi" });
        let arguments = json!({ "source": { "sourceReference": 7 }, "breakpoints": [breakpoint] });
        let Ok(Some(Command::SetBreakpoints(parsed))) = command("setBreakpoints", arguments) else {
            panic!()
        };
        let breakpoint = &parsed.breakpoints.unwrap()[0];
        assert_eq!(parsed.source.source_reference, Some(7));
        assert_eq!(breakpoint.hit_condition.as_deref(), Some("2"));
        assert_eq!(breakpoint.log_message.as_deref(), Some("hi"));
    }

    #[test]
    fn fields_without_camel_case_go_out() {
        let source = Some(Source { source_reference: Some(7), ..Source::default() });
        let breakpoints = vec![Breakpoint { end_line: Some(2), source, ..Breakpoint::default() }];
        assert_eq!(
            body(&ResponseBody::SetBreakpoints(SetBreakpointsResponse { breakpoints })).unwrap(),
            json!({ "breakpoints": [{ "verified": false, "endLine": 2, "source": { "sourceReference": 7 } }] })
        );
        let continued = ContinueResponse { all_threads_continued: Some(true) };
        assert_eq!(body(&ResponseBody::Continue(continued)).unwrap()["allThreadsContinued"], true);
        let filter =
            ExceptionBreakpointsFilter { supports_condition: Some(false), ..Default::default() };
        let capabilities =
            Capabilities { exception_breakpoint_filters: Some(vec![filter]), ..Default::default() };
        let json = body(&ResponseBody::Initialize(capabilities)).unwrap();
        assert_eq!(json["exceptionBreakpointFilters"][0]["supportsCondition"], false);
    }

    #[test]
    fn only_a_data_id_goes_out_as_null() {
        assert_eq!(event(Event::Terminated(None)), json!({ "event": "terminated" }));
        assert_eq!(body(&ResponseBody::Next), None);
        let info = ResponseBody::DataBreakpointInfo(DataBreakpointInfoResponse::default());
        assert_eq!(body(&info).unwrap(), json!({ "dataId": null, "description": "" }));
    }

    #[test]
    fn two_reasons_to_stop_are_spelt_out() {
        let spell = |reason| {
            event(Event::Stopped(StoppedEventBody {
                reason,
                description: None,
                thread_id: None,
                preserve_focus_hint: None,
                text: None,
                all_threads_stopped: None,
                hit_breakpoint_ids: None,
            }))
        };
        assert_eq!(
            spell(StoppedEventReason::Function)["body"],
            json!({ "reason": "function breakpoint" })
        );
        assert_eq!(spell(StoppedEventReason::Data)["body"], json!({ "reason": "data breakpoint" }));
    }
}
