//! Each of these would overflow the stack, or never end, with a recursive or backtracking layout.

use super::formatted;

#[track_caller]
fn check_large(text: &str) {
    let result = formatted(text);
    assert!(result.len() < 100 * text.len(), "the result is out of proportion");
    assert!(formatted(&result) == result, "not idempotent");
}

#[test]
fn deep_nesting() {
    let pairs = [("(", ")"), ("[", "]"), ("f(1,", ")"), ("a[", "]"), ("x=>{return ", ";}")];
    for (open, close) in pairs {
        check_large(&format!("{}1{};", open.repeat(2_000), close.repeat(2_000)));
    }
    check_large(&format!("{}{}", "{".repeat(2_000), "}".repeat(2_000)));
}

#[test]
fn long_chains() {
    for link in ["1+", "p&&", "p?1:", "x=>", "x=", "!", "if(p){}else ", "/**/"] {
        let end = if link.starts_with("if") { "{}" } else { "1;" };
        check_large(&format!("{}{end}", link.repeat(10_000)));
    }
    check_large(&format!("f{};", "(1)[2]".repeat(5_000)));
    check_large(&format!("{}1{};", "p?".repeat(10_000), ":1".repeat(10_000)));
}

#[test]
fn a_result_too_large_to_read_back_is_refused() {
    let text = format!("{}{}", "{".repeat(2_000), "}".repeat(2_000)).repeat(110);
    assert!(crate::format(&text, &syntax::parse(&text)).is_none());
}
