//! In these programs, `late` is declared at the end.

use super::*;

#[track_caller]
fn check(program: &str, expected: &[(Code, &str)]) {
    assert_eq!(underlined(&format!("{program}\nlet late = 1;")), expected, "{program}");
}

#[track_caller]
fn sure(program: &str, call: &str) {
    check(program, &[(Code::UseBeforeDeclaration, call)]);
}

#[track_caller]
fn possible(program: &str, call: &str) {
    check(program, &[(Code::PossibleUseBeforeDeclaration, call)]);
}

#[track_caller]
fn clean(program: &str) {
    check(program, &[]);
}

#[test]
fn calls_are_followed_wherever_the_text_tells_the_function() {
    sure("function f() { return late; } f();", "f()");
    sure("const f = () => late; const g = (f); g();", "g()");
    sure("let f = () => { late = 2; }; f();", "f()");
    sure("(() => late)();", "(() => late)()");
    sure("function f() { function g() { return late; } return g(); } f();", "f()");
    sure("const add = x => y => x + y + late; add(1)(2);", "add(1)(2)");
    sure("function make() { const g = () => late; return g; } const w = make(); w();", "w()");
    sure("function f() { return g(); } f(); function g() { return 1; }", "f()");
    sure("const f = () => x; const x = f();", "f()");
    sure("for (let i = (() => i)(); i < 1; i = i + 1) {}", "(() => i)()");
}

#[test]
fn every_frame_has_its_own_time() {
    sure("function f() { const g = () => x; g(); const x = 1; g(); }", "g()");
    sure("const f = () => late; { if (true) { while (true) { f(); } } }", "f()");
    clean("function f() { const g = () => x; const x = 1; return g(); } f();");
    clean("function f(n) { const g = () => n > 0 ? f(n - 1) : 0; g(); const x = 1; () => x; }");
    // The function that `f(0)` returns sees the frame of that call, where `x` has its value.
    clean("function f(n) { if (n > 0) { f(0)(); } const x = 1; return () => x; } f(1);");
}

#[test]
fn a_use_is_sure_when_every_way_leads_to_one() {
    let body = |body: &str| format!("function f(c) {{ {body} }} f(true);");
    for text in [
        "return late ? 1 : 2;",
        "return c ? late : -late;",
        "return late && c;",
        "if (c) { return late; } return late;",
        "if (c) { display(1); } return late;",
        "while (c) { break; } return late;",
        "for (let i = late; c; i = i + 1) {}",
        "f(late);",
    ] {
        sure(&body(text), "f(true)");
    }
    for text in [
        "return c ? late : 1;",
        "return c || late;",
        "if (c) { return 1; } return late;",
        "while (c) { late; }",
        "while (c) { return 1; } return late;",
        "for (let i = 0; c; i = late) { continue; }",
        "return c ? f(false) : late;",
    ] {
        possible(&body(text), "f(true)");
    }
    clean(&body("return 1; late;"));
    clean(&body("for (let i = 0; c; i = late) { break; }"));
}

#[test]
fn nothing_is_evaluated_after_a_call_of_error() {
    clean("function f() { error('x'); return late; } f();");
    clean("const f = () => error('x') + late; f();");
    possible("function f(c) { if (c) { error('x'); } return late; } f(true);", "f(true)");
    sure("const f = () => error(late); f();", "f()");
    sure("function f(error) { error('x'); return late; } f(display);", "f(display)");
}

#[test]
fn a_callback_may_be_called() {
    possible("map(x => late, null);", "map(x => late, null)");
    possible("const f = (x, y) => late; accumulate(f, 0, null);", "accumulate(f, 0, null)");
    possible("const f = xs => filter(x => late, xs); f(null);", "f(null)");
    possible("const run = (n, g) => g(); run(1, () => late);", "run(1, () => late)");
    possible("const a = g => map(g, null); const b = g => a(g); b(x => late);", "b(x => late)");
    possible("function a(g) { const go = () => g(); go(); } a(() => late);", "a(() => late)");
    possible("const a = g => g(); const b = g => a(() => g()); b(() => late);", "b(() => late)");
}

#[test]
fn a_function_that_is_only_stored_or_returned_draws_nothing() {
    clean("const s = pair(1, () => late);");
    clean("const f = () => () => late; f();");
    clean("const memo = g => () => g(); const m = memo(() => late);");
    clean("const keep = (...all) => all; keep(() => late);");
    clean("const map = (f, xs) => pair(f, xs); map(x => late, null);");
    clean("let f = () => late; f = () => 1; f();");
    clean("const even = n => n === 0 || odd(n - 1); const odd = n => !even(n); even(2);");
}

#[test]
fn a_continuation_leaves_nothing_sure() {
    let program = "call_cc(k => { const f = () => k(1) + x; f(); const x = 1; });";
    possible(&format!("// chapter=4 variant=explicit-control\n{program}"), "f()");
}

#[test]
fn one_mistake_draws_one_error() {
    sure("f(); function f() { return late; }", "f");
    sure("const f = x => late; f(f(1));", "f(1)");
}

#[test]
fn the_name_reported_is_the_one_that_evaluation_meets_first() {
    let text = "const f = () => a + g() + c; const g = () => b; const a = 1; f();
                const b = 1; const c = 1;";
    assert_eq!(problems(text)[0].message, "This call of `f` uses `b` before its declaration.");
}
