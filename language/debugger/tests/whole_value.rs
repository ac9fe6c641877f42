use debugger::{Effects, Motion, whole_value};
use evaluator::Options;

use crate::Run;

/// The value of `x` after some statements.
fn whole(statements: &str) -> String {
    let mut run = Run::at_entry(&format!("{statements}\ndebugger;"), Options::default());
    run.go(Motion::Continue);
    let top = run.debugger.stack().top();
    let value = run.debugger.evaluate(top, "x", Effects::Undo).unwrap().value;
    whole_value(run.debugger.machine(), value)
}

#[test]
fn what_is_written_can_be_read_back() {
    let numbers: Vec<String> = (1..=3000).map(|number| number.to_string()).collect();
    assert_eq!(whole("const x = enum_list(1, 3000);"), format!("list({})", numbers.join(", ")));
    assert_eq!(
        whole("const x = accumulate(pair, 0, enum_list(1, 3000));"),
        format!("[{}, 0{}", numbers.join(", ["), "]".repeat(3000))
    );
    let long =
        format!("list([], [\"{}\", null, list(true)], [1, [2, 3]], y => y)", "a".repeat(500));
    assert_eq!(whole(&format!("const x = {long};")), long);
}

#[test]
fn a_cycle_is_marked_and_sharing_is_not() {
    assert_eq!(whole("const x = list(1, 2); set_tail(tail(x), x);"), "[1, [2, ...<circular>]]");
    assert_eq!(whole("const x = [1, 2, 3]; x[0] = x;"), "[...<circular>, 2, 3]");
    let queue = "const r = list(2); const x = pair(pair(1, r), r);";
    assert_eq!(whole(queue), "list(list(1, 2), 2)");
}

#[test]
fn a_value_of_any_size_is_cut_off() {
    for round in ["x = pair(x, x)", "x = [x, x, x]", "x = pair(x, big)"] {
        let text = whole(&format!(
            "const big = enum_list(1, 50000);
             let x = null;
             for (let i = 0; i < 20000; i = i + 1) {{ {round}; }}"
        ));
        assert!(text.ends_with("...<truncated>") && text.len() < (1 << 20) + 20, "{round}");
    }
}
