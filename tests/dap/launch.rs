use serde_json::{Value, json};

use super::adapter::{Adapter, list, text};
use super::{BANK, SPIN};

#[test]
fn output_comes_as_run_prints_it_then_exited_then_terminated() {
    let mut adapter =
        Adapter::running("display(1);\ndisplay(\"é\", \"a\");\nlist(2);", json!({}), json!([]));
    adapter.event("terminated");
    let events: Vec<&Value> = adapter.wire.unread.iter().map(|message| &message["event"]).collect();
    assert_eq!(events, ["initialized", "thread", "output", "output", "output", "exited"]);
    assert_eq!(adapter.output("stdout"), adapter.folder.run("run main.sjs").stdout);
    assert_eq!(adapter.stop(), "exit 0");
}

#[test]
fn a_flood_of_output_arrives_whole_in_few_events() {
    let program = "for (let i = 0; i < 20000; i = i + 1) { display(i); }\n\"end\";";
    let mut adapter = Adapter::running(program, json!({}), json!([]));
    adapter.stop();
    assert_eq!(adapter.output("stdout"), adapter.folder.run("run main.sjs").stdout);
    assert!(adapter.wire.unread.len() < 1100);
    assert_eq!(adapter.wire.unread.last().unwrap()["body"]["output"], "\"end\"\n");
}

#[test]
fn entry_is_the_first_statement_with_program_scanned_out() {
    let mut adapter = Adapter::at_entry(BANK, json!({}));
    assert_eq!(adapter.highlighted(), "function make_withdraw(balance) {");
    let unassigned =
        "Program | make_withdraw = *unassigned*, w = *unassigned*, later = *unassigned*";
    assert_eq!(adapter.environment(0), [unassigned]);
}

#[test]
fn an_empty_program_just_ends() {
    let mut adapter = Adapter::running("", json!({ "stopOnEntry": true }), json!([]));
    assert_eq!((adapter.stop(), adapter.output("stdout")), ("exit 0".into(), "undefined\n".into()));
}

#[test]
fn no_debug_stops_for_nothing() {
    let options = json!({ "noDebug": true, "stopOnEntry": true });
    let mut adapter = Adapter::running("debugger;\n1;\nhead(2);", options, json!([{ "line": 2 }]));
    assert_eq!(adapter.stop(), "exit 1");
    assert!(adapter.output("stderr").contains("main.sjs:3:1: `head` expects a pair"));
}

#[test]
fn a_program_that_cannot_start_fails_launch_with_its_diagnostics() {
    let mut adapter = Adapter::new("const a = 1;\nconst a = 2;\nb;");
    let reason = adapter.refusal("launch", json!({ "program": "main.sjs" }));
    assert!(reason.contains("main.sjs:2:7: Multiple declarations of `a`"), "{reason}");
    assert!(reason.contains("main.sjs:3:1: ") && reason.contains("[unbound-name]"), "{reason}");
}

#[test]
fn wrong_options_are_named_and_launch_can_be_tried_again() {
    let mut adapter = Adapter::new("let x = 1;");
    for (options, expected) in [
        (json!({}), "`program`"),
        (json!({ "program": "gone.sjs" }), "gone.sjs cannot be read: there is no such file."),
        (json!({ "program": "main.sjs", "chapter": 9 }), "There is no chapter `9`"),
        (json!({ "program": "main.sjs", "variant": "lazy" }), "`lazy` is not supported"),
        (json!({ "program": "main.sjs", "stepping": "fast" }), "`component` or `statement`"),
        (json!({ "program": "main.sjs", "maxMemory": 0 }), "`maxMemory`"),
        (json!({ "program": "main.sjs", "chapter": 2 }), "[needs-later-chapter]"),
        (json!({ "program": "main.sjs", "defaultChapter": "2" }), "[needs-later-chapter]"),
    ] {
        let reason = adapter.refusal("launch", options);
        assert!(reason.contains(expected), "{reason}");
    }
    adapter.launch(json!({ "chapter": null, "type": "source", "name": "Run" }));
}

#[test]
fn the_files_comment_wins_over_the_default_chapter() {
    let options = json!({ "defaultChapter": 1 });
    assert_eq!(Adapter::running("// chapter=3\nlet x = 1;", options, json!([])).stop(), "exit 0");
}

#[test]
fn the_memory_limit_is_an_error_to_stop_at() {
    let program = "let xs = null;\nwhile (true) { xs = pair(1, xs); }";
    let mut adapter = Adapter::running(program, json!({ "maxMemory": 4 }), json!([]));
    assert_eq!(adapter.stop(), "exception");
    let info = adapter.ask("exceptionInfo", json!({}));
    assert_eq!(info["exceptionId"], "limit");
    assert!(text(&info["description"]).ends_with("with the launch option `maxMemory`."), "{info}");
    assert_eq!(adapter.go("reverseContinue"), "entry");
}

#[test]
fn a_spinning_program_can_be_paused_and_terminated() {
    let mut adapter = Adapter::running(&format!("display(0);\n{SPIN}"), json!({}), json!([]));
    adapter.event("output");
    assert_eq!(adapter.go("pause"), "pause");
    assert_eq!(adapter.calls().len(), 1);
    adapter.ask("continue", json!({}));
    adapter.ask("terminate", json!({}));
    adapter.event("terminated");
    assert_eq!(adapter.refusal("pause", json!({})), "The program has ended.");
}

#[test]
fn a_pause_gets_through_inside_the_library() {
    let cycle = "const xs = list(1);\nset_tail(xs, xs);\ndisplay(0);\nlength(xs);";
    let huge = "let xs = 1;\nfor (let i = 0; i < 60; i = i + 1) { xs = pair(xs, xs); }\ndisplay(0);\nequal(xs, xs) && stringify(xs);";
    for program in [cycle, huge] {
        let mut adapter = Adapter::running(program, json!({}), json!([]));
        adapter.event("output");
        assert_eq!(adapter.go("pause"), "pause");
        assert_eq!(adapter.calls(), ["Program:4"]);
    }
}

#[test]
fn restart_reads_the_program_again_and_moves_its_breakpoints() {
    let mut adapter = Adapter::at_line("1;\n2;\n", 2);
    std::fs::write(adapter.folder.path("main.sjs"), "1;\n\n3;\n").unwrap();
    assert_eq!(adapter.go("restart"), "breakpoint");
    assert_eq!(adapter.event("breakpoint")["breakpoint"]["line"], 3);
    assert_eq!(adapter.highlighted(), "3;");

    std::fs::write(adapter.folder.path("main.sjs"), "1 +;").unwrap();
    assert!(adapter.refusal("restart", json!({})).contains("[syntax]"));
    assert_eq!(adapter.stop(), "breakpoint", "the client is told that the old run is stopped");
    assert_eq!((adapter.go("continue"), adapter.output("stdout")), ("exit 0".into(), "3\n".into()));
}

#[test]
fn prompt_is_answered_in_the_console() {
    let mut adapter = Adapter::running("\"Hi, \" + prompt(\"Name?\");", json!({}), json!([]));
    assert!(text(&adapter.event("output")["output"]).starts_with("Name?\n"));
    assert_eq!(adapter.go("pause"), "pause");
    assert_eq!(adapter.type_in_console("1 + 1"), "2");
    adapter.ask("continue", json!({}));
    adapter.event("output");
    adapter.type_in_console("Ada");
    assert_eq!(
        (adapter.stop(), adapter.output("stdout")),
        ("exit 0".into(), "\"Hi, Ada\"\n".into())
    );
}

#[test]
fn breakpoints_and_stack_frames_work_across_files() {
    let mut adapter = Adapter::new("import { twice } from \"./lib/twice.sjs\";\ntwice(4);");
    std::fs::create_dir(adapter.folder.path("lib")).unwrap();
    let library = "export function twice(x) {\n    return 2 * x;\n}";
    std::fs::write(adapter.folder.path("lib/twice.sjs"), library).unwrap();
    adapter.launch(json!({ "stopOnEntry": true }));
    let source = adapter.source("lib/twice.sjs");
    adapter.ask("setBreakpoints", json!({ "source": source, "breakpoints": [{ "line": 2 }] }));
    assert_eq!(
        (adapter.go("configurationDone"), adapter.highlighted()),
        ("entry".into(), "twice(4);".into())
    );
    assert_eq!(adapter.walk("continue"), ["return 2 * x;"]);
    assert_eq!(adapter.calls(), ["twice(4):2", "Program:2"]);
    assert_eq!(adapter.frames()[0]["source"]["path"], source["path"]);
    let sources = list(&adapter.ask("loadedSources", json!({}))["sources"]);
    assert_eq!(
        sources.iter().map(|each| &each["name"]).collect::<Vec<_>>(),
        ["main.sjs", "twice.sjs"]
    );
}

#[test]
fn a_restart_that_fails_after_the_end_ends_again() {
    let mut adapter = Adapter::running("1;", json!({}), json!([]));
    adapter.event("terminated");
    adapter.refusal("restart", json!({ "arguments": { "program": "main.sjs", "chapter": 9 } }));
    adapter.event("terminated");
}

#[test]
fn a_restart_with_a_bare_configuration_keeps_the_chapter_and_the_stepping() {
    let mut adapter = Adapter::at_entry("1 + 2;\n3;", json!({ "defaultChapter": 2 }));
    adapter.ask("sourcescope/stepping", json!({ "stepping": "statement" }));
    let mut bare = json!({ "program": adapter.folder.path("main.sjs"), "stopOnEntry": true });
    adapter.ask("restart", json!({ "arguments": bare }));
    adapter.stop();
    assert_eq!(adapter.walk("stepIn"), ["3;"]);

    std::fs::write(adapter.folder.path("main.sjs"), "let x = 1;").unwrap();
    let reason = adapter.refusal("restart", json!({ "arguments": bare }));
    assert!(reason.contains("[needs-later-chapter]"), "{reason}");
    bare["defaultChapter"] = 3.into();
    adapter.ask("restart", json!({ "arguments": bare }));
}

#[test]
fn output_leads_to_the_call_that_made_it() {
    let program = "display(1) +\ndisplay(2);\nfor_each(display,\nlist(3));\ndraw_data(4);\n0;";
    let mut adapter =
        Adapter::running(program, json!({}), json!([{ "line": 6, "logMessage": "a" }]));
    for line in [1, 2, 3, 5, 6] {
        let output = adapter.event("output");
        assert_eq!(output["line"], line);
        assert_eq!(output["source"]["path"], adapter.source("main.sjs")["path"]);
    }
}

#[test]
fn a_file_that_is_not_unicode_runs_with_a_warning() {
    let mut adapter = Adapter::new("");
    std::fs::write(adapter.folder.path("main.sjs"), b"'caf\xe9 cr\xe8me';").unwrap();
    adapter.launch(json!({}));
    assert_eq!(adapter.go("configurationDone"), "exit 0");
    assert!(adapter.output("console").ends_with("[encoding]\n"));
}
