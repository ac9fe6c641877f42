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

/// Control and stash just before each call of `probe`, without that call.
fn probes(text: &str) -> Vec<String> {
    let mut run = Run::at_entry(&format!("const probe = () => 0; {text}"), Default::default());
    let mut states = Vec::new();
    while run.step() {
        let control = run.control();
        let stash = run.stash();
        if control[0] == "call 0" && stash[0] == "() => 0" {
            states.push(format!("{} # {}", control[1..].join(" | "), stash[1..].join(" | ")));
        }
    }
    states
}

// The states in these tests are those of js-slang 1.0.94.

#[test]
fn a_simple_function_leaves_no_mark_and_env_is_only_where_it_is_needed() {
    let factorial = "function f(n) { return n === 0 ? probe() : n * f(n - 1); }";
    assert_eq!(probes(&format!("{factorial} f(3);")), ["* | * | * # 1 | 2 | 3"]);
    assert_eq!(
        probes(&format!("{factorial} f(2) + f;")),
        ["env | * | env | * | env | f | + # 1 | 2"]
    );
}

#[test]
fn a_return_directly_above_its_mark_takes_it_away() {
    assert_eq!(probes("function f() { 1; return probe(); } 2 + f();"), ["+ # 2"]);
    assert_eq!(
        probes("function f() { return probe(); 1; } 2 + f();"),
        ["return | pop | 1; | mark | + # 2"]
    );
    assert_eq!(
        probes("function f() { probe(); } 2 + f();"),
        ["pop | return undefined; | mark | + # 2"]
    );
}

#[test]
fn what_a_tail_call_leaves_behind_stays_until_the_return() {
    let text = "function f(n) { const m = n; return m === 0 ? probe() : f(m - 1); } f(1) + f(0);";
    let one = "return | env | mark | env";
    assert_eq!(probes(text), [format!("{one} | {one} | f(0) | + # "), "+ # 0".to_owned()]);
}

#[test]
fn a_value_stays_on_the_stash_until_the_next_one() {
    let in_function = "function f() { 7; const x = probe(); return x; } f();";
    assert_eq!(probes(in_function), ["asgn x | pop | pop | return x; # 7"]);
    let in_loop = "function f(i) { while (i > probe()) { i = i - 1; if (i < 0) { break; } else { 5; } } return 1; } f(1);";
    let control = "> | while | brk mark | pop | return 1;";
    assert_eq!(
        probes(in_loop),
        [format!("{control} # 1 | undefined"), format!("{control} # 0 | 5")]
    );
}

#[test]
fn a_block_without_names_has_an_env_only_if_it_is_alone_in_another() {
    assert_eq!(probes("{ probe(); } probe;"), ["pop | probe; # "]);
    assert_eq!(probes("{ { probe(); } } probe;"), ["env | pop | probe; # "]);
}

#[test]
fn a_call_counts_the_elements_of_a_spread() {
    let states = probes("math_max(...[4, 5, 6], probe(), ...[]);");
    assert!(states[0].starts_with("...[] | call 5 # 6 | 5 | 4 | function math_max"), "{states:?}");
}

#[test]
fn an_iterative_process_keeps_a_bounded_control() {
    let text = "function f(n) { const m = n; if (m === 0) { debugger; return 0; } else { return f(m - 1); } }
                f(100000) + f;";
    let mut run = Run::at_entry(text, Default::default());
    assert!(run.go(Motion::Continue));
    assert_eq!(run.control().iter().filter(|entry| *entry == "mark").count(), 1001);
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
            // A spread gives several values, and these three instructions have no pause.
            let below = control.get(1).map_or("pop", String::as_str);
            if control[0].starts_with("...") || ["pop", "return", "env"].contains(&below) {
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
