use std::fs;

use serde_json::{Value, json};

use crate::support::Folder;

const FACTORIAL: &str = "\
function factorial(n) {
    return n === 1 ? 1 : n * factorial(n - 1);
}
factorial(3);
";

fn programs(report: &Value) -> Vec<&str> {
    let steps = report["steps"].as_array().unwrap();
    steps.iter().map(|step| step["program"].as_str().unwrap()).collect()
}

#[test]
fn text_marks_each_redex_and_result_and_has_the_output_in_its_place() {
    let text = "function f(x) { const y = x; return y; }\ndisplay(f('é'));";
    let outcome = Folder::with_main(text).run("reduce main.sjs");
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    insta::assert_snapshot!(outcome.stdout);
}

#[test]
fn by_call_has_only_the_lines_that_the_book_prints() {
    let folder = Folder::with_main(FACTORIAL);
    let lines =
        ["factorial(3)", "3 * factorial(2)", "3 * (2 * factorial(1))", "3 * (2 * 1)", "3 * 2", "6"];
    assert_eq!(folder.run("reduce main.sjs --by call").stdout, lines.join("\n") + "\n");
    assert_eq!(programs(&folder.run("reduce main.sjs --by call --format json").json()), lines);
}

#[test]
fn json_has_the_marks_in_characters_and_the_place_in_the_file() {
    let report =
        Folder::with_main("display('😀' + 'b');").run("reduce main.sjs --format json").json();
    let place = json!({"file": "main.sjs", "line": 1, "column": 9, "endLine": 1, "endColumn": 18});
    let steps = &report["steps"];
    assert_eq!(steps[0]["redex"], "'😀' + 'b'");
    assert_eq!((&steps[0]["redexRange"], &steps[0]["source"]), (&json!([8, 17]), &place));
    assert_eq!(steps[1]["resultRanges"], json!([[8, 12]]));
    assert_eq!((&steps[2]["redex"], &steps[2]["displayed"]), (&Value::Null, &report["output"]));
}

#[test]
fn the_output_value_and_errors_are_those_of_run() {
    for text in [FACTORIAL, "display(1);\nconst f = x => head(x);\nf(2);", "const x = ;"] {
        let folder = Folder::with_main(text);
        let ran = folder.run("run main.sjs --format json");
        let reduced = folder.run("reduce main.sjs --format json");
        assert_eq!(reduced.status, ran.status);
        for field in ["output", "value", "errors"] {
            assert_eq!(reduced.json()[field], ran.json()[field], "{text}");
        }
    }
}

#[test]
fn a_limit_comes_after_the_steps_so_far() {
    let folder = Folder::with_main("const f = x => f(x);\nf(1);");
    let report = folder.run("reduce main.sjs --format json").json();
    assert_eq!((programs(&report).len(), &report["errors"][0]["code"]), (1001, &json!("limit")));
    let cut = folder.run("reduce main.sjs --steps 3");
    assert!(cut.status == 1 && cut.stdout.contains("\n3. ") && cut.stderr.contains("--steps"));

    let endless = Folder::with_main("const f = x => f(x);\nmap(f, list(1));");
    assert!(endless.run("reduce main.sjs --timeout 0.1").stderr.contains("time limit"));
}

#[test]
fn a_program_that_assigns_is_refused_and_writes_nothing() {
    let folder = Folder::with_main("let x = 1;\ndisplay(x);\nx = 2;");
    let outcome = folder.run("reduce main.sjs -o steps.html");
    assert!(outcome.status == 1 && outcome.stderr.contains("environment model"), "{outcome:?}");
    assert!(outcome.stdout.is_empty() && !folder.path("steps.html").exists());
    let report = folder.run("reduce main.sjs --format json").json();
    assert_eq!((&report["steps"], &report["errors"][0]["line"]), (&json!([]), &json!(3)));
}

#[test]
fn a_programs_text_stays_text_in_a_terminal_and_in_a_page() {
    let folder = Folder::with_main("raw_display('\u{1b}[2J</script><!--');");
    assert!(!folder.run("reduce main.sjs").stdout.contains('\u{1b}'));
    assert_eq!(folder.run("reduce main.sjs -o steps.html").status, 0);
    let page = fs::read_to_string(folder.path("steps.html")).unwrap();
    assert!(page.starts_with("<!DOCTYPE html>") && !page.contains("<!--"));
    assert_eq!(page.matches("</script>").count(), page.matches("<script ").count());
}
