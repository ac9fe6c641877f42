//! Which comments are expectations and headings.

use analysis::FileId;
use syntax::Code;

use crate::support::{of_file, of_tests, program, statuses};

fn errors_in(tests: &str) -> Vec<(Code, String)> {
    let program = program(&[("a.test.sjs", tests), ("a.sjs", "const f = x => x;")]);
    let errors = program.diagnostics(FileId::ENTRY).into_iter().filter(|it| it.is_error());
    errors.map(|error| (error.code, tests[error.range].to_owned())).collect()
}

#[test]
fn each_opening_counts_in_any_case_and_with_or_without_a_colon() {
    for opening in ["returns", "return", "should return", "expected", "expected result", "result"] {
        for written in [opening.to_owned(), opening.to_uppercase(), format!("{opening}:")] {
            let text = format!("1; // {written} 1\n1;\n//{written} 2.\n1; /* {written} 1; */");
            assert_eq!(statuses(&of_file(&text)), "pass fail pass", "{text}");
        }
    }
}

#[test]
fn any_line_break_will_do() {
    for line_break in ["\r\n", "\r"] {
        let tests = "// Test a (2 marks)\nf(1);\n// returns 1\n// Test b\nf(1); // returns 2\n";
        let report = of_tests("const f = x => x;", &tests.replace('\n', line_break));
        assert_eq!(statuses(&report), "pass fail");
    }
}

#[test]
fn anything_else_is_prose() {
    for text in [
        "1; // returns the sum",
        "1; // returns 1 if all is well",
        "1; // returns 1, 2",
        "1; // returns 1 + 0",
        "1; // returns f(1)",
        "1; // returns 1]; [2",
        "1; // returns",
        "1; // results 1",
        "1; // fails sometimes",
        "1;\n\n// returns 1",
        "const a = 1; // returns 1",
        "function f() {\n1; // returns 1\n}",
        "{ 1; } // returns 1",
        "1; /* returns 1 */ 2;",
        "1;\n/* returns 1 */ const b = 2;",
    ] {
        assert_eq!(statuses(&of_file(text)), "", "{text}");
    }
}

#[test]
fn a_statement_may_span_lines_and_so_may_its_data() {
    let text = "list(1,\n     2); // returns list(1,\n//    2)\n1; 2; // returns 2";
    assert_eq!(statuses(&of_file(text)), "pass pass");
    assert_eq!(statuses(&of_file("'('; // returns '('\n// returns 1")), "pass fail");
}

#[test]
fn a_file_of_tests_reports_what_would_be_dropped() {
    for (tests, underlined) in [
        ("f(1); // returns one", "// returns one"),
        ("f(1); // fails badly", "// fails badly"),
        ("const a = f(1); // returns 1", "// returns 1"),
        ("// Test a\nf(1); // retruns 1", "// Test a"),
        ("// Test a (2 marks, hiden)\nf(1); // returns 1", "// Test a (2 marks, hiden)"),
        ("// Test (hidden) a\nf(1); // returns 1", "// Test (hidden) a"),
        ("// Test a (-2 marks)\nf(1); // returns 1", "// Test a (-2 marks)"),
    ] {
        assert_eq!(errors_in(tests), [(Code::Expectation, underlined.to_owned())]);
        assert!(!statuses(&of_tests("const f = x => x;", tests)).contains("pass"), "{tests}");
    }
}

#[test]
fn a_comment_that_would_give_a_hidden_test_away_is_an_error() {
    let between =
        |comment| format!("// Test a (hidden)\n1; // returns 1\n{comment}\n2; // returns 2");
    for comment in ["// Hidden test: big (5 marks, hidden)", "// test a big one too"] {
        assert_eq!(errors_in(&between(comment)), [(Code::Expectation, comment.to_owned())]);
    }
    for comment in ["// Test b", "// test b (1 mark)", "// Part B (hidden)\n// Test b (hidden)"] {
        assert_eq!(errors_in(&between(comment)), []);
    }
}

#[test]
fn a_heading_has_a_name_marks_and_may_hide_its_test() {
    let tests = "// Test cases for f\n// Tests follow.\n// Test empty list (2 marks, hidden)\n1; // returns 1\n\
                 // TEST 2 [0.5 points]\n1; // returns 1\n/* Test: f(1) */\n1; // returns 1";
    let program = program(&[("a.test.sjs", tests)]);
    let found = testing::tests_of(&program[FileId::ENTRY]);
    let found: Vec<_> =
        found.iter().map(|it| (&*it.name, it.line, it.marks, it.is_hidden)).collect();
    assert_eq!(
        found,
        [("empty list", 3, 2.0, true), ("TEST 2", 5, 0.5, false), ("f(1)", 7, 1.0, false)]
    );
}

#[test]
fn other_brackets_are_part_of_a_name() {
    for name in ["distance(point1, 2)", "a line (3 points on it)", "a[0]"] {
        assert_eq!(errors_in(&format!("// Test {name}\nf(1); // returns 1")), []);
    }
}

#[test]
fn a_file_of_tests_without_its_program_says_so() {
    let program = program(&[("a.test.js", "square(1); // returns 1")]);
    let hint = program.diagnostics(FileId::ENTRY)[0].hint.as_deref();
    assert_eq!(
        hint,
        Some("These tests would see the names of `a.js`, but no such file is beside them.")
    );
}

#[test]
fn only_a_file_of_tests_has_headings() {
    let text = "let n = 0;\n// Test a\nn = n + 1; // returns 1\n// Test b\nn = n + 1; // returns 2";
    assert_eq!(statuses(&of_file(text)), "pass pass");
    assert_eq!(statuses(&of_tests("", text)), "pass fail");
}

#[test]
fn each_heading_starts_from_what_stands_above_the_first() {
    let subject = "let n = 0;\nconst xs = list(1);\nfunction next() { n = n + 1; return n; }";
    let tests = "next(); // returns 1\nnext();\n\
                 // Test a\nconst next = () => 0;\nconst own = 1;\nset_head(xs, 2);\nnext(); // returns 0\n\
                 // Test b\nconst own = 2;\nnext(); // returns 3\nxs; // returns list(1)\n\
                 // Test c\nnext(); // returns 3\nown; // returns 2";
    assert_eq!(statuses(&of_tests(subject, tests)), "pass pass pass error");
}

#[test]
fn tests_have_all_of_source_while_the_program_keeps_its_chapter() {
    let subject = "// chapter=1\nconst f = x => x;\nconst g = x => pair(x, x);";
    let tests = "let a = [f(1)];\na; // returns [1]\ng(1); // returns [1, 1]";
    let report = of_tests(subject, tests);
    assert_eq!(statuses(&report), "pass error");
    assert_eq!(report.verdicts[1].errors[0].diagnostic().code, Code::NeedsLaterChapter);
}

#[test]
fn an_import_of_the_program_under_test_does_not_run_it_again() {
    let subject = "let n = 0;\nexport function next() { n = n + 1; return n; }";
    let tests = "import { next as other } from './a';\nnext(); // returns 1\nother(); // returns 2";
    assert_eq!(statuses(&of_tests(subject, tests)), "pass pass");
}

#[test]
fn the_program_under_test_reads_its_own_text() {
    let tests = "text; // returns 'const text = __PROGRAM__;'";
    assert_eq!(statuses(&of_tests("const text = __PROGRAM__;", tests)), "pass");
}
