//! A flag is advised only where a higher limit could help.

use serde_json::Value;

use crate::support::Folder;

fn error_of(flags: &str, text: &str) -> Value {
    let outcome = Folder::with_main(text).run(&format!("run --format json {flags} main.sjs"));
    outcome.json()["errors"][0].take()
}

#[test]
fn more_memory_is_advised_for_data_and_not_for_a_recursion() {
    let data = error_of("--max-memory 8", "enum_list(1, 1000000);");
    assert_eq!(data["flag"], "--max-memory");
    assert!(data["hint"].as_str().unwrap().ends_with("raise the limit with `--max-memory`."));

    let recursion = error_of("--max-memory 8", "function f(n) { return n * f(n - 1); } f(5);");
    assert_eq!(recursion["flag"], Value::Null);
    let message = "`f` keeps calling itself, so the recursion takes more memory than the limit of \
                   8 MiB. Does the recursion have a base case, and does every call get closer to it?";
    assert_eq!(recursion["message"], message);
}

#[test]
fn a_noisy_recursion_that_repeats_its_arguments_is_not_advised_a_higher_limit() {
    let text =
        format!("function f(n) {{ display({:?}); return 1 + f(n); }} f(5);", "x".repeat(999));
    let error = error_of("--max-memory 1", &text);
    assert!(error["summary"].as_str().unwrap().contains("displayed more"), "{error}");
    assert!(error["hint"].as_str().unwrap().starts_with("`f(5)` is called again"), "{error}");
    assert_eq!(error["flag"], Value::Null);
}
