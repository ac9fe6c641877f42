//! What a student is told when a program fails.

use crate::support::run;

fn screen(programs: &[&str]) -> String {
    let reports =
        programs.iter().map(|text| format!("{text}\n    {}\n", run(text).report().unwrap()));
    reports.collect::<Vec<String>>().join("\n")
}

#[test]
fn operators() {
    let screen = screen(&[
        "\"n = \" + 1;",
        "function square(x) { x * x; }\nsquare(2) + 1;",
        "function square(x) { return x * x; }\nsquare * 2;",
        "list(1, 2) < [1, 2, 3];",
        "// chapter=2\nlist(1) === null;",
        "// chapter=1\ntrue === false;",
        "-\"1\";",
        "!0;",
        "null || true;",
        "if (length(null)) { 1; }",
        "list(...1);",
    ]);
    insta::assert_snapshot!(screen);
}

#[test]
fn arrays_calls_and_names() {
    let screen = screen(&[
        "\"abc\"[0];",
        "[1, 2, 3][3 / 2];",
        "[1, 2, 3][-1] = 0;",
        "const size = 3;\nsize(2);",
        "math_abs(2)(3);",
        "function add(x, y) { return x + y; }\nadd(1);",
        "display(1, \"a\", 2);",
        "const total = () => price;\ntotal();\nconst price = 1;",
        "error(list(1), \"not a tree:\");",
    ]);
    insta::assert_snapshot!(screen);
}

#[test]
fn library() {
    let screen = screen(&[
        "head(null);",
        "length(pair(1, 2));",
        "append(1, null);",
        "list_ref(list(1, 2), 2);",
        "enum_list(1, \"9\");",
        "map(list(1), math_abs);",
        "map(1, list(1));",
        "map(length, list(1));",
        "map(head, list(1));",
        "filter(x => x % 2, list(1));",
        "accumulate(x => x, 0, list(1));",
        "map(x => x + \"!\", list(1));",
        "stream_tail(list(1, 2));",
        "stream_ref(stream_map(math_abs, list(1, 2)), 1);",
        "eval_stream(stream(1), 2);",
        "display(\"x =\", 1);",
        "parse(\"1;\\nconst = 2;\");",
    ]);
    insta::assert_snapshot!(screen);
}

#[test]
fn pending_calls() {
    let screen = screen(&[
        "function first(xs) {\n    return list_ref(xs, 0);\n}\nconst twice = xs => 2 * first(xs);\ntwice(null);",
        "function factorial(n) {\n    return n * factorial(n - 1);\n}\nfactorial(5);",
    ]);
    insta::assert_snapshot!(screen);
}
