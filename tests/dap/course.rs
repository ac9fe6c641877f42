//! Debugging a file that has a prelude, a prepend and parts.

use serde_json::{Value, json};

use super::adapter::Adapter;
use crate::support::Folder;

const ANSWERS: &str = "\
// PREPEND
const rate = twice(5);
// END PREPEND -- DO NOT EDIT PREPEND
// Question 1
const a = 1;
// Question 2
const a = twice(rate);
a;
";

fn launched(options: Value) -> Adapter {
    let folder = Folder::with_main(ANSWERS)
        .with("sourcescope.toml", "chapter = 1\nparts = true\nprelude = 'given.js'")
        .with(
            "given.js",
            "let calls = 0;\nfunction twice(n) {\n    calls = calls + 1;\n    return 2 * n;\n}\n",
        );
    let mut adapter = Adapter::spawn(folder);
    adapter.ask("initialize", json!({ "adapterID": "source" }));
    adapter.launch(options);
    adapter
}

#[test]
fn each_is_a_frame_under_the_name_that_the_student_knows() {
    let mut adapter = launched(json!({ "chapter": 1 }));
    adapter.set_breakpoints(json!([{ "line": 8 }]));
    adapter.ask("configurationDone", json!({}));
    assert_eq!(adapter.stop(), "breakpoint");
    let frames = [
        "Question 2 | a = 20",
        "Question 1 | a = 1",
        "Prepend | rate = 10",
        "Prelude: given.js | calls = 2, twice = function twice(n)",
    ];
    assert_eq!(adapter.environment(0), frames);
    assert_eq!(adapter.watch("a + rate + calls"), "32");
}

#[test]
fn the_entry_is_the_students_own_first_statement() {
    let mut adapter = launched(json!({ "stopOnEntry": true }));
    adapter.ask("configurationDone", json!({}));
    assert_eq!(adapter.stop(), "entry");
    assert_eq!(adapter.highlighted(), "const a = 1;");
}

#[test]
fn a_breakpoint_stops_in_the_prelude() {
    let mut adapter = launched(json!({}));
    let source = adapter.source("given.js");
    adapter.ask("setBreakpoints", json!({ "source": source, "breakpoints": [{ "line": 4 }] }));
    adapter.ask("configurationDone", json!({}));
    assert_eq!(adapter.stop(), "breakpoint");
    assert_eq!(adapter.frames()[0]["source"]["path"], source["path"]);
}

#[test]
fn a_launch_reads_nothing_outside_the_root() {
    let folder = Folder::with_main("swordfish swordfish")
        .with("class/ada.sjs", "import { x } from '../main.sjs';");
    let mut adapter = Adapter::spawn_as("dap --root class", folder);
    adapter.ask("initialize", json!({ "adapterID": "source" }));
    for name in ["main.sjs", "class/ada.sjs"] {
        let why = adapter.refusal("launch", json!({ "program": adapter.folder.path(name) }));
        assert!(why.contains("outside the folder") && !why.contains("swordfish"), "{why}");
    }
}
