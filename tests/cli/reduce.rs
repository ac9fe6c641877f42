use std::fs;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::support::{Folder, Outcome};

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
    let cut = Folder::with_main(FACTORIAL).run("reduce main.sjs --steps 3");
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

#[test]
fn more_steps_are_advised_only_for_a_program_that_they_would_bring_to_its_end() {
    let no_base_case = "function f(n) { return n * f(n - 1); } f(5);";
    for (text, is_advised) in [
        (no_base_case, false),
        ("function f(n) { return n === 0 ? 0 : f(n - 2); } f(5);", false),
        ("function f(n) { return 1 + f(n); } f(5);", false),
        ("function stars(s) { display(s); return stars(s + '*'); } stars('');", false),
        ("function f(n) { return n === 0 ? 1 : n * f(n - 1); } f(400);", true),
        ("function f(n) { return n === 0 ? head(0) : f(n - 1); } f(400);", true),
    ] {
        let report = Folder::with_main(text).run("reduce main.sjs --steps 50 --format json").json();
        let error = &report["errors"][0];
        assert_eq!(error["summary"], "The program has not come to a value after 50 steps.");
        assert_eq!(error["flag"] == "--steps", is_advised, "{text}");
        assert_eq!(error["hint"].as_str().unwrap().contains("--steps"), is_advised, "{text}");
    }
    assert!(
        Folder::with_main(no_base_case)
            .run("reduce main.sjs --steps 50")
            .stderr
            .contains("base case")
    );
}

#[test]
fn a_step_fits_a_screen_and_shows_its_redex_at_any_depth() {
    let count = "function count(n) { const rest = n === 0 ? 0 : count(n - 1); return rest + 1; }";
    let declarations: String = (0..120).map(|n| format!("const a{n} = {n};")).collect();
    for text in [
        "function f(n) { return n * f(n - 1); } f(5);".to_owned(),
        format!("{count} count(6);"),
        format!("{count} count(40);"),
        format!("is_string('{}' + '{}');", "語".repeat(1000), "a ".repeat(1000)),
        "length(pair(0, enum_list(1, 2000)));".to_owned(),
        declarations,
    ] {
        let folder = Folder::with_main(&text);
        let steps = folder.run("reduce main.sjs").stdout;
        let by_call = folder.run("reduce main.sjs --by call").stdout;
        for line in steps.lines().chain(by_call.lines()) {
            assert!(line.width() <= 80, "{line}");
        }
        let steps: Vec<&str> = steps.split("\n\n").collect();
        for (index, step) in steps.iter().enumerate() {
            assert!(step.lines().count() <= 24, "{step}");
            assert!(step.contains('^') || index + 1 == steps.len(), "{step}");
        }
    }
}

#[test]
fn the_programs_value_is_shown_whole() {
    let folder = Folder::with_main("enum_list(1, 2000);");
    for command in ["reduce main.sjs", "reduce main.sjs --by call"] {
        let shown = folder.run(command).stdout;
        assert!(shown.contains("2000)") && shown.contains("1000,") && !shown.contains("more line"));
    }
}

#[test]
fn json_has_the_whole_of_a_long_program() {
    let text: String = (0..200).map(|n| format!("const a{n} = {n};")).collect();
    let report = Folder::with_main(text).run("reduce main.sjs --format json").json();
    assert!(programs(&report)[0].ends_with("const a199 = 199;"));
}

#[test]
fn a_page_names_no_folder() {
    let folder = Folder::new()
        .with("teacher/week/main.sjs", "import { f } from '../secret/main.sjs';\nf(1);")
        .with("teacher/secret/main.sjs", "export const f = x => head(x);");
    let mut command = folder.command("reduce --format html");
    command.arg(folder.path("teacher/week/main.sjs"));
    let page = Outcome::of(command, "").stdout;
    assert!(!page.contains("teacher") && page.contains(r#""file":"main.sjs""#), "{page}");
    assert!(page.contains(r#""file":"another main.sjs""#));
}

#[test]
fn a_prelude_may_use_all_of_source_whether_it_is_named_or_piped() {
    let prelude = "head(list(7));";
    let settings = "chapter = 1\nprelude = 'given.js'";
    let folder = Folder::new().with("sourcescope.toml", settings).with("given.js", prelude);
    assert_eq!(folder.run("reduce given.js --format json").json()["value"], "7");
    for command in ["reduce", "trace"] {
        let arguments = format!("{command} - --stdin-path given.js --format json");
        assert_eq!(folder.run_with_input(&arguments, "head(list(8));").json()["value"], "8");
    }
    assert_eq!(folder.run("reduce given.js --stdin-path other.js").status, 2);

    let looping = folder.with("given.js", "while (false) {}").run("reduce given.js --format json");
    assert_eq!(looping.json()["errors"][0]["code"], "needs-environments");
}

#[test]
fn more_memory_is_advised_for_terms_that_pass_the_limit() {
    let folder = Folder::with_main("enum_list(1, 5000);");
    let report = folder.run("reduce main.sjs --max-memory 1 --format json").json();
    assert_eq!(report["errors"][0]["flag"], "--max-memory");
    assert_eq!(folder.run("reduce main.sjs --max-memory 4").status, 0);
}
