//! The launch option `test`.

use serde_json::json;

use super::adapter::Adapter;

const PROGRAM: &str = "\
function square(x) {
    return x * x;
}
square(1); // returns 1
head(null);
map(x => square(x), list(2)); // returns list(4)
1 + 2;
// returns 3
head(square); // returns 1
";

fn at_test(line: u32) -> Adapter {
    Adapter::running(PROGRAM, json!({ "test": line }), json!([]))
}

#[test]
fn it_stops_in_the_function_past_earlier_failures_and_breakpoints_and_ends_with_the_test() {
    let mut adapter = Adapter::running(PROGRAM, json!({ "test": 6 }), json!([{ "line": 2 }]));
    adapter.stop();
    assert_eq!(adapter.watch("x"), "2");
    assert!(adapter.output("console").contains("line 5 of main.sjs is left out"));
    assert_eq!(adapter.go("continue"), "exit 0");
    assert_eq!(adapter.output("stdout"), "[4, null]\n");

    let mut adapter = at_test(6);
    adapter.stop();
    assert_eq!(adapter.highlighted(), "return x * x;");
}

#[test]
fn a_test_that_enters_no_function_stops_at_its_beginning_or_at_its_error() {
    let mut adapter = at_test(8);
    adapter.stop();
    assert_eq!(adapter.highlighted(), "1 + 2;");
    assert!(adapter.output("console").contains("calls no function of the program"));
    assert_eq!(adapter.go("continue"), "exit 0");

    assert!(at_test(9).stop().starts_with("exception"));
}

#[test]
fn it_stops_in_a_function_that_is_still_empty() {
    let program = "function f(x) {}\nf(7); // returns 1";
    let mut adapter = Adapter::running(program, json!({ "test": 2 }), json!([]));
    adapter.stop();
    assert_eq!(adapter.watch("x"), "7");
}

#[test]
fn a_line_without_a_test_is_refused() {
    let mut adapter = Adapter::new(PROGRAM);
    for line in [0, 2, 99] {
        let options = json!({ "program": adapter.source("main.sjs")["path"], "test": line });
        let expected = format!("There is no test on line {line} of main.sjs.");
        assert!(adapter.refusal("launch", options).starts_with(&expected));
    }
}

#[test]
fn under_a_heading_the_state_is_fresh_and_helpers_are_passed_by() {
    let mut adapter =
        Adapter::new("let n = 0;\nconst add = k => n = n + k;\nconst f = () => lost;");
    let tests = "const twice = k => add(2 * k);\n// Test a\nadd(5); // returns 5\n\
                 // Test b\nconst k = 3;\ntwice(k); // returns 6\n// Test c\nf(); // returns 1";
    std::fs::write(adapter.folder.path("main.test.sjs"), tests).unwrap();
    let program = adapter.source("main.test.sjs")["path"].take();
    let refusal = adapter.refusal("launch", json!({ "program": program, "test": 7 }));
    assert!(refusal.contains("main.sjs:3: The name `lost` is not declared."), "{refusal}");

    adapter.ask("launch", json!({ "program": program, "test": 4 }));
    adapter.ask("configurationDone", json!({}));
    adapter.stop();
    assert_eq!([adapter.watch("k"), adapter.watch("n")], ["6", "0"]);
}

#[test]
fn an_endless_test_before_it_is_left_out() {
    let program = "const f = n => f(n);\nf(1); // returns 1\nf(2); // returns 2";
    let mut adapter = Adapter::running(program, json!({ "test": 3 }), json!([]));
    adapter.stop();
    assert_eq!(adapter.watch("n"), "2");
}

#[test]
fn a_restart_finds_the_test_where_an_edit_has_moved_it() {
    let mut adapter = at_test(6);
    adapter.stop();
    std::fs::write(adapter.folder.path("main.sjs"), format!("\n\n{PROGRAM}")).unwrap();
    adapter.ask("restart", json!({}));
    adapter.stop();
    assert_eq!(adapter.watch("x"), "2");
}

#[test]
fn without_debugging_it_only_runs_the_test() {
    let mut adapter = Adapter::running(PROGRAM, json!({ "test": 4, "noDebug": true }), json!([]));
    assert_eq!((adapter.stop(), adapter.output("stdout")), ("exit 0".into(), "1\n".into()));
}
