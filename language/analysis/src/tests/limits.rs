//! Programs that are as deep and as long as the limits allow. A test's thread has a small stack.

use super::*;

fn codes(program: &str) -> Vec<Code> {
    problems(&format!("{program} const late = 1;")).iter().map(|found| found.code).collect()
}

#[test]
fn a_use_is_found_at_the_end_of_any_long_chain() {
    let sure = Code::UseBeforeDeclaration;
    let possible = Code::PossibleUseBeforeDeclaration;
    for (link, end, code) in [
        ("c + ", "late;", sure),
        ("c ? c : ", "late;", possible),
        ("if (c) { return 1; } else ", "{ return late; }", possible),
    ] {
        let body = link.repeat(10_000) + end;
        assert_eq!(codes(&format!("function f(c) {{ {body} }} f(1);")), [code], "{link}");
    }
}

#[test]
fn a_use_is_found_inside_the_deepest_functions() {
    let open = "function f() { ".repeat(1_999);
    let close = "} f(); ".repeat(1_999);
    assert_eq!(codes(&format!("{open} late; {close}")), [Code::UseBeforeDeclaration]);
}

#[test]
fn a_long_chain_of_calls_is_shown_by_its_start_and_its_end() {
    let chain: String =
        (0..10_000).map(|n| format!("const f{} = () => f{n}();\n", n + 1)).collect();
    let found = problems(&format!("const f0 = () => late;\n{chain}f10000(); const late = 1;"));
    let labels: Vec<_> = found[0].related.iter().map(|each| each.message.as_str()).collect();
    assert_eq!((found.len(), labels.len()), (1, 11));
    assert_eq!(labels[0], "`f10000` calls `f9999` here");
    assert_eq!(labels[9], "after further calls, `f0` uses `late` here");
}

#[test]
fn a_flood_of_one_code_is_cut_off_and_hides_no_other() {
    let codes = codes(&("nowhere;".repeat(10_500) + "late;"));
    assert_eq!((codes.len(), codes[10_000]), (10_001, Code::UseBeforeDeclaration));
}

#[test]
fn a_function_that_returns_its_own_call_is_given_up_on() {
    assert_eq!(codes("const f = () => f()(); f()()(); () => late;"), []);
}
