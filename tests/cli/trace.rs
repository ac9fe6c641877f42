use std::fs;

use serde_json::{Value, json};

use crate::support::Folder;

const PROGRAM: &str = "\
const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2);
const down = n => n === 0 ? display(fib(3)) : down(n - 1);
down(1);
";

#[test]
fn text_has_the_tree_and_the_counts_and_the_output_goes_aside() {
    let outcome = Folder::with_main(PROGRAM).run("trace main.sjs");
    assert_eq!((outcome.status, &*outcome.stderr), (0, "2\n"));
    insta::assert_snapshot!(outcome.stdout);
}

#[test]
fn json_has_the_counts_of_the_whole_run_however_little_is_shown() {
    let folder = Folder::with_main(PROGRAM);
    let report = folder.run("trace main.sjs --format json --function fib --calls 1").json();
    let call = json!({
        "name": "fib", "function": 1, "began": 3, "arguments": ["3"], "result": "2",
        "tail": false, "repeated": false, "children": [], "folded": 4,
    });
    assert_eq!(report["tree"], json!([call]));
    let functions = report["functions"].as_array().unwrap().iter();
    let counts: Value = functions.map(|it| json!([it["name"], it["line"], it["calls"]])).collect();
    assert_eq!(counts, json!([["down", 2, 2], ["fib", 1, 5]]));
    let rest = ["mostPending", "output", "value", "errors"].map(|field| &report[field]);
    assert_eq!(json!(rest), json!([4, "2\n", "2", []]));
}

#[test]
fn a_picture_has_a_box_for_each_call_and_its_text_stays_text() {
    let folder = Folder::with_main(format!("{PROGRAM}(x => x)('<a>&\u{202e}');"));
    assert_eq!(folder.run("trace main.sjs -o tree.svg").stdout, "");
    let svg = fs::read_to_string(folder.path("tree.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let boxes = document.descendants().filter(|node| node.attribute("class") == Some("call"));
    assert_eq!(boxes.count(), 8);
    assert!(document.descendants().any(|node| node.text() == Some(r#"→ "<a>&\u202e""#)));
}

#[test]
fn a_program_that_fails_or_runs_out_of_time_has_its_tree_so_far() {
    let failed = Folder::with_main("const f = x => head(x);\nf(7);").run("trace main.sjs");
    assert!(failed.status == 1 && failed.stderr.contains("`head` expects"), "{failed:?}");
    assert!(failed.stdout.starts_with("f(7) did not return\n"));

    let endless = Folder::with_main("const f = x => f(x + 1);\nf(7);");
    let report = endless.run("trace main.sjs --timeout 0.2 --format json").json();
    assert_eq!(
        (&report["mostPending"], &report["errors"][0]["code"]),
        (&json!(1), &json!("limit"))
    );
}

#[test]
fn what_cannot_be_traced_is_refused() {
    let folder = Folder::with_main(PROGRAM).with("wrong.sjs", "const x = ;");
    for (arguments, status, reason) in [
        ("main.sjs --function fob", 2, "no function `fob`"),
        ("main.sjs --calls 0", 2, "--calls"),
        ("main.sjs -o nowhere/a.svg", 2, "cannot be written"),
        ("wrong.sjs", 1, "syntax"),
    ] {
        let outcome = folder.run(&format!("trace {arguments}"));
        assert_eq!((outcome.status, &*outcome.stdout), (status, ""), "{arguments}");
        assert!(outcome.stderr.contains(reason), "{outcome:?}");
    }
    let report = folder.run("trace wrong.sjs --format json").json();
    assert_eq!((&report["tree"], &report["errors"][0]["code"]), (&json!([]), &json!("syntax")));
}

#[test]
fn steps_tell_a_linear_function_from_one_that_calls_length_in_each_round() {
    let counts = |test: &str| {
        let program = format!("const f = xs => {test} ? 0 : f(tail(xs));\nf(enum_list(1, 1000));");
        let report = Folder::with_main(program).run("trace --format json main.sjs").json();
        [&report["functions"][0]["calls"], &report["steps"]].map(|count| count.as_u64().unwrap())
    };
    assert!(matches!(counts("is_null(xs)"), [1001, 3_000..4_000]));
    assert!(matches!(counts("length(xs) === 0"), [1001, 500_000..510_000]));
}
