//! `sourcescope test`. The crate `testing` has the tests of what a verdict is.

use serde_json::json;

use crate::support::Folder;

const PROGRAM: &str = "\
function power(b, n) {
    if (n === 0) { 1; } else { return b * power(b, n - 1); }
}
const evens = xs => filter(x => x % 2 === 1, xs);
missing(1);
evens(null); // returns null
evens(list(1, 2)); // returns list(2)
power(3, 1); // returns 3
";

#[test]
fn text_has_the_difference_the_calls_and_the_origin() {
    let outcome = Folder::with_main(PROGRAM).run("test");
    assert_eq!((outcome.status, &*outcome.stderr), (1, ""));
    insta::assert_snapshot!(outcome.stdout);
}

#[test]
fn json_has_each_test_in_order_and_the_mistakes_outside_them() {
    let json = Folder::with_main(PROGRAM).run("test --format json main.sjs").json();
    let failed = json!({
        "name": "evens(list(1, 2))", "file": "main.sjs", "line": 7, "status": "fail", "marks": 0,
        "outOf": 1, "hidden": false, "expected": "list(2)", "actual": "list(1)", "errors": [],
        "difference": "`list_ref(actual, 0)` is `1`, and should be `2`.",
    });
    assert_eq!(json["tests"][1], failed);
    assert_eq!(
        (&json["tests"][0]["status"], &json["tests"][0]["marks"]),
        (&json!("pass"), &json!(1))
    );
    let error = &json["tests"][2]["errors"][0];
    assert_eq!(
        (&error["code"], &error["calls"][0]["name"]),
        (&json!("type-error"), &json!("power"))
    );
    assert!(error["origin"].is_array());
    assert_eq!(json["errors"][0]["code"], "unbound-name");
}

#[test]
fn junit_is_xml_whatever_the_program_says() {
    let hostile = "1; // returns 1\n'<a b=\"&\">]]>\\u0001\\uffff'; // returns 1\nerror('\\u001b[31m', '</error>'); // returns 1";
    let outcome = Folder::new().with("a&b.sjs", hostile).run("test --format junit");
    let document = roxmltree::Document::parse(&outcome.stdout).unwrap();
    let suite = document.root_element().first_element_child().unwrap();
    let attributes = ["name", "tests", "failures", "errors"].map(|it| suite.attribute(it).unwrap());
    assert_eq!(attributes, ["a&b.sjs", "3", "1", "1"]);
    let cases = suite.children().filter(|node| node.has_tag_name("testcase"));
    let is_in_schema = |name: &str| ["name", "classname", "time", "group"].contains(&name);
    assert!(cases.clone().flat_map(|case| case.attributes()).all(|it| is_in_schema(it.name())));
    let inside: Vec<_> = cases.map(|case| case.first_element_child()).collect();
    let tags: Vec<_> = inside.iter().map(|it| it.map(|node| node.tag_name().name())).collect();
    assert_eq!(tags, [None, Some("failure"), Some("error")]);
    assert!(inside[1].unwrap().text().unwrap().contains("<a b=\\\"&\\\">]]>"));
}

#[test]
fn with_no_tests_it_says_how_to_write_one_and_runs_nothing() {
    let folder = Folder::with_main("while (true) {}").with("plain.js", "1; // returns 1");
    let outcome = folder.run("test --timeout 1000");
    assert_eq!(outcome.status, 0);
    assert!(outcome.stdout.contains("// returns 120") && outcome.stdout.contains("Passed over 1"));
    assert_eq!(folder.run("test --format json").json()["tests"], json!([]));
    assert_eq!(folder.run("test plain.js").status, 0);
    assert_eq!(folder.run("test nowhere.js").status, 2);
}

#[test]
fn a_file_of_tests_is_source_if_its_program_is() {
    let folder = Folder::new()
        .with("a.js", "// chapter=1\nconst f = x => x;")
        .with("a.test.js", "// Test one (1.5 marks)\n[f(1), steps_of(() => 1)]; // returns [1, 2]\n// Test two\nhead(null); // fails");
    assert!(folder.run("test").stdout.ends_with("2 of 2 tests passed, for 2.5 of 2.5 marks.\n"));
    assert_eq!(folder.run("check .").stdout, "Checked 2 files: no errors.\n");
    assert!(folder.run("which a.test.js").stdout.ends_with("Source file.\nIt tests a.js.\n"));
    assert!(folder.run("test a.js").stdout.contains("To run those in a.test.js"));
    assert!(!folder.run("init").stdout.contains("prelude"));
}

#[test]
fn run_ignores_expectations_even_in_a_file_of_tests() {
    let tests =
        "// Test a\nconst n = 1;\nn; // returns one\n// Test b\nconst n = 2;\nn; // returns 3";
    let folder = Folder::new().with("a.test.sjs", tests);
    assert_eq!(folder.run("run a.test.sjs").stdout, "2\n");
    assert!(folder.run("check a.test.sjs").stdout.contains("error[expectation]"));
    for command in ["trace", "reduce", "diagram"] {
        assert_eq!(folder.run(&format!("{command} a.test.sjs")).status, 0, "{command}");
    }
}

#[test]
fn the_limits_are_for_each_test() {
    let program = "const spin = () => spin();\nconst grow = xs => grow(pair(1, xs));\n\
                   spin(); // returns 1\nspin(); // returns 1\n1; // returns 1";
    let json = Folder::with_main(program).run("test --timeout 0.2 --format json").json();
    for endless in [0, 1] {
        let message = json["tests"][endless]["errors"][0]["message"].as_str().unwrap();
        assert!(message.contains("time limit of 0.2 s") && !message.contains("raise"), "{message}");
    }
    assert_eq!(json["tests"][2]["status"], "pass");

    let greedy = Folder::with_main(program.replace("spin(); //", "grow(null); //"));
    let text = greedy.run("test --max-memory 4 --timeout 100").stdout;
    assert!(text.contains("4 MiB") && !text.contains("raise") && text.contains("1 of 3"), "{text}");
}

#[test]
fn a_forbidden_name_is_an_error_and_a_misspelt_one_is_reported() {
    let folder = Folder::with_main("import { stackn as s } from 'rune';\ns;\nmap;");
    let folder = folder.with("sourcescope.toml", "forbid = ['stackn', 'map']");
    let found = folder.run("check --format json main.sjs").json()["diagnostics"].take();
    let lines: Vec<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| (it["code"].clone(), it["line"].clone()))
        .collect();
    assert_eq!(lines, [(json!("forbidden"), json!(2)), (json!("forbidden"), json!(3))]);
    let misspelt = folder.with("sourcescope.toml", "forbid = ['acumulate']").run("check main.sjs");
    assert!(misspelt.stdout.contains("Did you mean `accumulate`?"), "{misspelt:?}");
}
