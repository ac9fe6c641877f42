//! A file changes while its program is being debugged.

use serde_json::{Value, json};

use super::adapter::{Adapter, list, text};

const BEFORE: &str = "1;\n2;\n3;\n4;\n";
const AFTER: &str = "0;\n1;\n2;\n33;\n4;\n";

fn save(adapter: &Adapter, text: &str) {
    std::fs::write(adapter.folder.path("main.sjs"), text).unwrap();
}

fn report(adapter: &mut Adapter, text: &str) -> Value {
    let arguments = json!({ "source": adapter.source("main.sjs"), "text": text });
    adapter.ask("sourcescope/edited", arguments)["source"].take()
}

fn served(adapter: &mut Adapter, source: &Value) -> String {
    let arguments = json!({ "sourceReference": source["sourceReference"] });
    text(&adapter.ask("source", arguments)["content"])
}

#[test]
fn a_saved_change_is_noticed_and_the_running_text_is_shown() {
    let mut adapter = Adapter::at_line(BEFORE, 2);
    save(&adapter, AFTER);
    let top = adapter.frames().remove(0);
    assert_eq!((&top["source"]["path"], &top["line"]), (&json!(null), &json!(2)));
    assert_eq!(served(&mut adapter, &top["source"]), BEFORE);
    adapter.go("next");
    assert_eq!(adapter.output("console").matches("main.sjs has changed").count(), 1);

    // After a restart the file is right again, and a later change has a reference of its own.
    adapter.go("restart");
    assert_eq!(adapter.highlighted(), "1;");
    save(&adapter, "");
    let later = adapter.frames()[0]["source"].clone();
    assert_eq!(
        [served(&mut adapter, &later), served(&mut adapter, &top["source"])],
        [AFTER, BEFORE]
    );
}

#[test]
fn a_new_breakpoint_stops_at_its_own_code_or_says_why_not() {
    let mut adapter = Adapter::at_line(BEFORE, 2);
    save(&adapter, AFTER);
    let placed = list(&adapter.set_breakpoints(json!([{ "line": 4 }, { "line": 5 }])));
    assert!(text(&placed[0]["message"]).contains("Restart") && placed[0]["verified"] == false);
    assert_eq!((&placed[1]["line"], &placed[1]["message"]), (&json!(5), &json!(null)));
    let around = json!({ "source": adapter.source("main.sjs"), "line": 5 });
    assert_eq!(adapter.ask("breakpointLocations", around)["breakpoints"][0]["line"], 5);
    adapter.go("continue");
    assert_eq!(adapter.calls(), ["Program:4"]);
    assert_eq!(adapter.walk("restart continue"), ["33;", "4;"]);
}

#[test]
fn a_client_reports_what_is_not_saved_and_can_take_it_back() {
    let mut adapter = Adapter::at_line(BEFORE, 2);
    assert_eq!(report(&mut adapter, BEFORE.replace('\n', "\r\n").trim_end()), json!(null));
    let running = report(&mut adapter, AFTER);
    assert_eq!(adapter.frames()[0]["source"], running);
    assert_eq!(report(&mut adapter, BEFORE), json!(null));
    assert_eq!(adapter.highlighted(), "2;");

    let other = json!({ "source": adapter.source("other.sjs"), "text": "" });
    assert_eq!(adapter.ask("sourcescope/edited", other), json!({}));
}

#[test]
fn a_breakpoint_in_the_running_text_has_its_lines() {
    let mut adapter = Adapter::at_line(BEFORE, 2);
    let running = report(&mut adapter, AFTER);
    adapter.ask("setBreakpoints", json!({ "source": running, "breakpoints": [{ "line": 3 }] }));
    adapter.go("continue");
    assert_eq!(adapter.calls(), ["Program:3"]);
}
