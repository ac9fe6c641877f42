//! Values against data.

use crate::support::{of_file, of_tests, outcome, statuses};

fn status(statement: &str, expectation: &str) -> String {
    statuses(&of_file(&format!("{statement}; // {expectation}")))
}

#[test]
fn values_match_part_by_part() {
    for (value, data) in [
        ("0 / 0", "NaN"),
        ("-1 / 0", "-Infinity"),
        ("-0", "0"),
        ("1000", "1e3"),
        ("'a' + 'b'", "\"ab\""),
        ("'\\ud800'", "'\\ud800'"),
        ("[]", "[]"),
        ("undefined", "undefined"),
        ("null", "list()"),
        ("list(1, list(2))", "[1, [[2, null], null]]"),
        ("[1, [2, null]]", "pair(1, list(2))"),
        ("pair(1, 2)", "[1, 2]"),
    ] {
        assert_eq!(status(value, &format!("returns {data}")), "pass", "{value}");
    }
    for (value, data) in [
        ("'1'", "1"),
        ("'\\ud800'", "'\\ud801'"),
        ("null", "undefined"),
        ("0.1 + 0.2", "0.3"),
        ("x => x", "'x => x'"),
        ("[1, 2, undefined]", "[1, 2]"),
    ] {
        assert_eq!(status(value, &format!("returns {data}")), "fail", "{value}");
    }
}

#[test]
fn a_list_is_compared_beyond_where_printing_ends() {
    let data: Vec<String> = (1..=5000).map(|number| number.to_string()).collect();
    let expectation = format!("returns list({})", data.join(", "));
    assert_eq!(status("enum_list(1, 5000)", &expectation), "pass");
    assert_eq!(status("append(enum_list(1, 4999), list(0))", &expectation), "fail");
}

#[test]
fn about_lets_the_last_digit_be_rounded() {
    for (value, data, wanted) in [
        ("math_sqrt(2)", "1.41421", "pass"),
        ("math_sqrt(2)", "1.41422", "fail"),
        ("math_sqrt(2)", "1.41420", "fail"),
        ("math_PI", "3.1416", "pass"),
        ("0.125", "0.13", "pass"),
        ("-2.6", "-3", "pass"),
        ("6.02e23", "6.0e23", "pass"),
        ("6.06e23", "6.0e23", "fail"),
        ("list(1 / 3, 2 / 3)", "list(0.33, 0.67)", "pass"),
        ("'1'", "1", "fail"),
    ] {
        assert_eq!(status(value, &format!("returns about {data}")), wanted, "{value} {data}");
    }
}

#[test]
fn a_failure_says_where_the_two_first_differ() {
    for (value, data, sentence) in [
        (
            "list(1, list(2, 4))",
            "list(1, list(2, 3))",
            "`list_ref(list_ref(actual, 1), 1)` is `4`, and should be `3`.",
        ),
        ("list(1)", "list(1, 2)", "`actual` ends after 1 element, and should go on with `2`."),
        (
            "list(1, 2, 3)",
            "list(1, 2)",
            "`actual` should end after 2 elements, but goes on with `3`.",
        ),
        ("pair(1, 2)", "list(1, 2)", "`actual` is no list: after 1 element, its tail is `2`."),
        ("pair(1, 2)", "pair(1, 3)", "`tail(actual)` is `2`, and should be `3`."),
        ("[1, 2, [3]]", "[1, 2, []]", "`actual[2]` has 1 element, and should have 0."),
        ("'cart'", "'card'", "`actual` has `\"t\"` at index 3, and should have `\"d\"`."),
    ] {
        assert_eq!(outcome(&format!("{value}; // returns {data}")).difference.unwrap(), sentence);
    }
    assert_eq!(outcome("1; // returns 2").difference, None);
}

#[test]
fn both_are_shown_in_list_notation() {
    let found = outcome("list(1, pair(2, 'a')); // returns [1, [2, null]]");
    assert_eq!(found.expected, "list(1, 2)");
    assert_eq!(found.actual.unwrap(), "list(1, [2, \"a\"])");
}

#[test]
fn a_value_that_is_huge_or_refers_to_itself_is_cut_short() {
    let cycle = outcome("const p = list(1); set_tail(p, p);\np; // returns list(1, 1)");
    assert_eq!(cycle.actual.unwrap(), "[1, ...<circular>]");
    let shared =
        "const big = n => n === 0 ? 1 : (x => [x, x, x])(big(n - 1));\nbig(3000); // returns 1";
    assert!(outcome(shared).actual.unwrap().len() < 2_200);
    let mixed_up = "const f = n => n === 0 ? null : pair(f(n - 1), 0);\nf(1000); // returns 1";
    let wanted = format!("{}...{}", "[".repeat(30), ", 0]".repeat(30));
    assert_eq!(outcome(mixed_up).actual.unwrap(), wanted);
}

#[test]
fn displays_compares_each_value_that_is_displayed() {
    for (statement, data, wanted) in [
        ("for_each(display, list(2, 1))", "2, 1", "pass"),
        ("for_each(display, list(2, 1))", "2", "fail"),
        ("for_each(display, list(2))", "2, 1", "fail"),
        ("(x => display(x))('2')", "2", "fail"),
        ("display_list(list(1, 2))", "[1, [2, null]]", "pass"),
        ("display(3, 'x:')", "'x: 3'", "pass"),
        ("display(1 / 3)", "about 0.33", "pass"),
        ("display(1); 1", "1", "fail"),
    ] {
        assert_eq!(status(statement, &format!("displays {data}")), wanted, "{statement} {data}");
    }
    assert_eq!(statuses(&of_file("display(1) + 1; // displays 1\n// returns 2")), "pass pass");
}

#[test]
fn fails_wants_an_error_of_the_running_program() {
    assert_eq!(status("error('no')", "fails"), "pass");
    assert_eq!(status("head(null)", "Fails."), "pass");
    assert_eq!(status("1", "fails"), "fail");
    assert_eq!(status("missing(1)", "fails"), "error");
    assert_eq!(status("const f = () => f();\nf()", "fails"), "error");
    assert_eq!(status("const f = () => missing;\nf()", "fails"), "error");
}

#[test]
fn nothing_that_a_program_declares_changes_the_data() {
    let subject = "const list = (...all) => 0;\nconst equal = (x, y) => true;\nconst f = () => 0;";
    assert_eq!(statuses(&of_tests(subject, "f(); // returns list(1)")), "fail");
}
