//! A mistake costs only the tests that need the code that has it.

use std::sync::Arc;

use analysis::FileId;
use syntax::Code;
use testing::{Mistake, Resource};

use crate::support::{StepHost, of_file, of_tests, program, report, statuses};

const TESTS: &str = "before(); // returns 1\nafter(); // returns 2";

#[test]
fn a_scratch_line_is_reported_once_and_costs_nothing() {
    for scratch in [
        "head(null);",
        "missing(1);",
        "before(1 2);",
        "oh no, what now",
        "}",
        "return 5;",
        "```js",
        "break;",
        "before = 3;",
        "const before = 3;",
        "const s = 'open;",
        "import { x } from './nowhere';",
        "import { heart as } from 'rune';",
        "while (true) {}",
        "{ const a = 1; const f = () => a; f(f); }",
        "for (let i = 0; i < 2; i = i + 1) { const f = () => i; f()(); }",
        "function f() { return 1 + f(); } f();",
        "function broken(x) {\n    return x +;\n}",
        "function unclosed(x) {\n    return x;",
    ] {
        let subject = format!(
            "function before() {{ return 1; }}\n{scratch}\nconst two = 1 + 1;\nconst after = () => two;"
        );
        let report = of_tests(&subject, TESTS);
        assert_eq!(statuses(&report), "pass pass", "{scratch}");
        assert_eq!(report.mistakes.len(), 1, "{scratch}: {:?}", report.mistakes);
    }
}

#[test]
fn a_declaration_that_a_missing_brace_has_swallowed_is_blamed_on_the_brace() {
    let report =
        of_tests("function before() {\nreturn 1;\nfunction after() {\nreturn 2;\n}", TESTS);
    assert_eq!(report.mistakes.len(), 1);
    assert!(Arc::ptr_eq(&report.verdicts[1].errors[0], &report.mistakes[0]));
}

#[test]
fn a_test_that_needs_a_lost_name_has_the_mistake_that_has_lost_it() {
    for declaration in ["const n = head(null);", "const n = missing;", "export const n = 1 +;"] {
        let subject = format!("{declaration}\nconst m = n;\nconst f = x => x ? m : 0;");
        let report =
            of_tests(&subject, "f(false); // returns 0\nf(true); // returns 1\nn; // fails");
        assert_eq!(statuses(&report), "pass error error");
        let [mistake] = &report.mistakes[..] else { panic!("{:?}", report.mistakes) };
        assert!(report.verdicts[1..].iter().all(|it| Arc::ptr_eq(&it.errors[0], mistake)));
    }
}

#[test]
fn a_name_is_lost_through_an_import_too() {
    let report = report(&[
        ("a.sjs", "import { n, m } from './b';\nn; // returns 1\nm; // returns 2"),
        ("b.sjs", "export const n = head(1);\nexport const m = 2;"),
    ]);
    assert_eq!(statuses(&report), "error pass");
    assert_eq!(report.verdicts[0].errors[0].diagnostic().code, Code::TypeError);
}

#[test]
fn a_syntax_error_lets_nothing_past_the_chapter_or_the_settings() {
    for subject in [
        "const f = () => length(list(1));\n/* never closed",
        "const f = () => length(list(1)); )",
        "class A { length() {} }\nconst f = () => length(list(1));",
        "let a = 1; function f() { let b = 1; return b; }",
        "import { length as l } from 'sicp';\nconst f = () => l(list(1));",
    ] {
        let settings = ("sourcescope.toml", "chapter = 2\nforbid = ['length']");
        let report = report(&[("a.test.js", "f(); // returns 1"), ("a.js", subject), settings]);
        assert_eq!(statuses(&report), "error", "{subject}");
    }
}

#[test]
fn tests_and_preludes_may_use_what_is_forbidden() {
    let report = report(&[
        ("a.test.js", "length(f()); // returns 1\ng(); // returns 1"),
        (
            "a.js",
            "const f = () => list(size(null));\nconst g = () => { const length = () => 1; return length(); };",
        ),
        ("given.js", "const size = xs => length(xs);"),
        ("sourcescope.toml", "prelude = 'given.js'\nforbid = 'length'"),
    ]);
    assert_eq!(statuses(&report), "pass pass");
}

#[test]
fn each_test_has_its_own_budget_and_its_own_memory() {
    let subject = "const spin = () => spin();\nfunction grow(xs) { return grow([xs, 1, 2, 3, 4, 5, 6, 7, 8]); }";
    for (first, second, third) in [("", "", ""), ("// Test a", "// Test b", "// Test c")] {
        let tests = format!(
            "{first}\nspin(); // returns 1\n{second}\ngrow(null); // returns 1\n\
             {third}\nlength(enum_list(1, 50000)); // returns 50000"
        );
        let report = of_tests(subject, &tests);
        assert_eq!(statuses(&report), "error error pass");
        assert!(matches!(*report.verdicts[0].errors[0], Mistake::OutOf(Resource::Steps, _)));
        assert!(matches!(*report.verdicts[1].errors[0], Mistake::OutOf(Resource::Memory, _)));
    }
}

#[test]
fn many_endless_statements_get_few_budgets() {
    let subject = "while (true) {}\n".repeat(100) + "function f() { return 1; }";
    let program =
        program(&[("a.test.sjs", "const one = f();\none; // returns 1"), ("a.sjs", &subject)]);
    let mut host = StepHost::default();
    let report = testing::run(&program, &testing::tests_of(&program[FileId::ENTRY]), &mut host);
    assert_eq!(statuses(&report), "pass");
    assert!(host.budgets < 10, "{}", host.budgets);
}

#[test]
fn a_continuation_cannot_keep_the_tests_going() {
    let text = "// variant=explicit-control\nlet k = null;\nlet n = 0;\n\
                call_cc(c => { k = c; return 0; }) + 1;\nk('no number'); // returns 1\n2; // returns 2";
    assert_eq!(statuses(&of_file(text)), "error pass");
}

#[test]
fn a_statement_that_fails_under_a_heading_costs_that_test() {
    let report = of_tests("", "// Test a\nhead(1);\n1; // returns 1\n// Test b\n1; // returns 1");
    assert_eq!(statuses(&report), "error pass");
    assert!(report.mistakes.is_empty());
}

#[test]
fn an_error_has_its_calls_and_its_origin_in_every_test() {
    let subject =
        "head(1);\nfunction nothing() { 1; }\nconst kept = nothing();\nconst f = () => kept + 1;";
    let report = of_tests(subject, "// Test a\nf(); // returns 1\n// Test b\nf(); // returns 1");
    for verdict in &report.verdicts {
        let Mistake::Failed(failure) = &*verdict.errors[0] else { panic!() };
        assert_eq!(failure.callers[0].call, "f()");
        assert!(failure.notes_on_origin()[0].contains("without `return`"), "{:?}", failure.origin);
    }
}

#[test]
fn every_prefix_and_every_gap_of_a_program_gets_its_verdicts() {
    let subject = "import { heart as h } from 'rune';\nexport function f(n, ...r) {\n    let s = 0;\n    \
                   for (let i = 0; i < n; i = i + 1) {\n        if (i === 1) { continue; } else { s = s + i; }\n    }\n    \
                   return s;\n}\nconst g = x => [f(...[x]), 'a'];\nwhile (false) { break; }\nexport { g };";
    for at in 0..subject.len() {
        for damaged in
            [subject[..at].to_owned(), format!("{}{}", &subject[..at], &subject[at + 1..])]
        {
            assert_eq!(
                of_tests(&damaged, "f(3); // returns 2\n// Test g\ng(1); // fails").verdicts.len(),
                2
            );
        }
    }
}
