//! What the debug console says about a run: that it goes on, where it was stopped, why it failed.

use analysis::Document;
use dap::events::{Event, OutputEventBody};
use dap::types::{OutputEventCategory, OutputEventGroup};
use debugger::whereabouts;
use evaluator::{Caller, Failure, Machine};
use serde_json::json;

use crate::client::{Client, Link};
use crate::corrections;
use crate::launch::{describe, error_of};
use crate::sources::Sources;

/// A debug console is a few lines high, so a longer trace would push its message out of view.
const LONGEST_OPEN_TRACE: usize = 3;

pub(crate) fn still_running(machine: &Machine, client: &mut Client, sources: &Sources) {
    let caller = machine.innermost_caller();
    let message = format!(
        "The program is still running, {}. \
         If it should have ended by now, pause it to look inside, or stop it.",
        whereabouts(&caller)
    );
    let link = link(&caller, client, sources);
    let source = corrections::source(&link.source);
    let body = json!({ "message": message, "source": source, "line": link.span.line });
    client.print_at(link, OutputEventCategory::Console, message + "\n");
    client.tell_custom("sourcescope/stillRunning", body);
}

pub(crate) fn stopped(machine: &Machine, client: &mut Client, sources: &Sources) {
    let caller = machine.innermost_caller();
    let line = format!("The program was stopped {}.\n", whereabouts(&caller));
    client.print_at(link(&caller, client, sources), OutputEventCategory::Console, line);
}

fn link(caller: &Caller, client: &Client, sources: &Sources) -> Link {
    Link { source: sources.source(caller.unit), span: client.span(&caller.module, caller.range) }
}

/// A long trace is folded away under its first line.
pub(crate) fn failed(failure: &Failure, client: &mut Client) {
    let mut error = describe(&Document::Module(failure.module.clone()), &error_of(failure)) + "\n";
    error.extend(failure.notes_on_origin().iter().map(|note| format!("    {note}\n")));
    let calls: Vec<String> = failure.trace().iter().map(|call| format!("    {call}\n")).collect();
    if calls.len() <= LONGEST_OPEN_TRACE {
        return client.print(OutputEventCategory::Stderr, error + &calls.concat());
    }
    let mut print = |output, group| {
        let category = Some(OutputEventCategory::Stderr);
        client.tell(Event::Output(OutputEventBody {
            category,
            output,
            group,
            ..Default::default()
        }));
    };
    print(error, None);
    print(calls[0].clone(), Some(OutputEventGroup::StartCollapsed));
    print(calls[1..].concat(), None);
    print(String::new(), Some(OutputEventGroup::End));
}
