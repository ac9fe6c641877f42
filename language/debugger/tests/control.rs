#[path = "../../evaluator/tests/generator.rs"]
mod generator;

use debugger::{Container, Granularity, Motion};
use evaluator::PauseKind;
use syntax::Kind;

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

#[test]
fn the_examples_follow_the_rules_of_the_cse_machine() {
    let mut checked = Checked::default();
    PROGRAMS.iter().for_each(|text| check_rules(text, usize::MAX, &mut checked));
    assert!(checked.expressions > 500 && checked.operators > 30, "{checked:?}");
}

#[test]
fn generated_programs_follow_the_rules_of_the_cse_machine() {
    let mut checked = Checked::default();
    (0..70).for_each(|seed| check_rules(&generator::program(seed), 300, &mut checked));
    assert!(checked.expressions > 2000 && checked.operators > 200, "{checked:?}");
}

/// How often each rule has been tried.
#[derive(Debug, Default)]
struct Checked {
    expressions: usize,
    operators: usize,
}

/// An expression on top of the control becomes a value on top of the stash. An operator there
/// replaces its operands by one value. In both cases, what was below stays as it was.
fn check_rules(text: &str, most_steps: usize, checked: &mut Checked) {
    let mut run = Run::at_entry(text, Default::default());
    for _ in 0..most_steps {
        if !run.step() || run.debugger.failure().is_some() {
            return;
        }
        let control = run.control();
        let stash = stash_by_identity(&run);
        let machine = run.debugger.machine();
        let pause = machine.bytecode().pause(run.debugger.stack().top().pause);
        let module = machine.bytecode().module(pause.unit);
        let kind = &module.tree()[pause.node];
        let is_operator =
            matches!(kind, Kind::Unary { .. } | Kind::Binary { .. } | Kind::Access { .. });
        let (operands, count) = if pause.kind == PauseKind::Instruction && is_operator {
            (kind.children().count(), &mut checked.operators)
        } else if pause.kind == PauseKind::Component && !kind.is_statement() {
            let first = module.text_of(pause.node).chars().next();
            assert_eq!(control[0].chars().next(), first, "{text}");
            (0, &mut checked.expressions)
        } else {
            continue;
        };
        // A spread gives several values, a continuation replaces the whole control, and the
        // instructions in this list have no pause before them.
        let below = control.get(1).map_or("pop", String::as_str);
        if matches!(kind, Kind::Spread(_))
            || text.contains("call_cc") && operands == 0
            || ["pop", "return", "env"].contains(&below)
        {
            continue;
        }
        assert!(run.go(Motion::Next(Granularity::Component)), "{text}");
        if run.debugger.failure().is_none() {
            assert_eq!(run.control(), control[1..], "{control:?} in {text}");
            assert_eq!(stash_by_identity(&run)[1..], stash[operands..], "{control:?} in {text}");
            *count += 1;
        }
        run.go(Motion::StepBack(Granularity::Component));
    }
}

/// A pair or an array is given by its number, since an expression may change what it holds.
fn stash_by_identity(run: &Run) -> Vec<String> {
    let stash = Container::Stash(run.debugger.stack().top().depth);
    let values = run.debugger.variables().members(stash, 0);
    values.map(|it| it.type_name.filter(|name| name.contains('#')).unwrap_or(it.preview)).collect()
}
