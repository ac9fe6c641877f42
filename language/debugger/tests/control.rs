use debugger::{Granularity, Motion};
use evaluator::PauseKind;

use crate::{PROGRAMS, Run};

/// Control and stash at each pause, top first.
fn trace(text: &str) -> String {
    let mut run = Run::at_entry(text, Default::default());
    let mut lines = String::new();
    loop {
        lines +=
            format!("{:76} # {}", run.control().join(" | "), run.stash().join(" | ")).trim_end();
        lines += "\n";
        if !run.step() {
            return format!("{text}\n\n{lines}");
        }
    }
}

#[test]
fn calls() {
    insta::assert_snapshot!(trace("const f = x => { return -x; }; 1 + head(pair(f(2), 3));"));
}

#[test]
fn loops_and_arrays() {
    insta::assert_snapshot!(trace(
        "let a = [0]; for (let i = 0; i < 1; i = 1) { a[i] = 7; } a[0];"
    ));
}

/// The rule of the CSE machine: an expression on top of the control becomes a value on top of the
/// stash, and what was below either stays as it was.
#[test]
fn evaluating_an_expression_pops_the_control_and_pushes_the_stash() {
    let mut checked = 0;
    for text in PROGRAMS.iter().filter(|text| !text.contains("call_cc")) {
        let mut run = Run::at_entry(text, Default::default());
        while run.step() && run.debugger.failure().is_none() {
            let machine = run.debugger.machine();
            let pause = machine.bytecode().pause(run.debugger.stack().top().pause);
            let module = machine.bytecode().module(pause.unit);
            if pause.kind != PauseKind::Component || module.tree()[pause.node].is_statement() {
                continue;
            }
            let control = run.control();
            let stash = run.stash();
            assert_eq!(control[0].chars().next(), module.text_of(pause.node).chars().next());
            if ["pop", "return", "env"].contains(&control.get(1).map_or("pop", String::as_str)) {
                continue;
            }
            assert!(run.go(Motion::Next(Granularity::Component)));
            if run.debugger.failure().is_none() {
                assert_eq!(run.control(), control[1..], "{control:?}");
                assert_eq!(run.stash().len(), stash.len() + 1, "{control:?}");
                assert_eq!(run.stash()[1..].last(), stash.last(), "{control:?}");
                checked += 1;
            }
            run.go(Motion::StepBack(Granularity::Component));
        }
    }
    assert!(checked > 500, "{checked}");
}
