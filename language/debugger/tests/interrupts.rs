//! A front end may interrupt the machine whenever it likes, to answer a request.

use std::thread;
use std::time::Duration;

use debugger::{Breakpoint, DiagramOptions, Granularity, Motion, Rule};
use evaluator::Options;

use crate::Run;

const PROGRAM: &str = "let n = 0;
function count(times) {
    for (let i = 0; i < times; i = i + 1) {
        n = n + 1;
    }
    return length(enum_list(1, times));
}
display(count(20000));
display(count(30000));";

/// The state after each motion, and then all the output.
fn tour(options: Options) -> Vec<String> {
    let mut run = Run::at_entry(PROGRAM, options);
    let entry = run.debugger.machine().bytecode().entry();
    let trigger = run.debugger.locator().line(entry, 3).unwrap().trigger;
    let rule = Rule::new(Some("n % 7000 === 0"), Some("% 2"), None).unwrap();
    run.debugger.set_breakpoints(vec![Breakpoint { id: 1, trigger, rule }]);
    let motions = [
        Motion::Continue,
        Motion::Continue,
        Motion::StepOut,
        Motion::PreviousChange,
        Motion::PreviousChange,
        Motion::StepBack(Granularity::Statement),
        Motion::ReverseContinue,
        Motion::RestartCall(1),
        Motion::StepOut,
        Motion::StepBack(Granularity::Component),
        Motion::StepOut,
        Motion::NextChange,
        Motion::ReverseContinue,
        Motion::ReverseContinue,
    ];
    let mut states = Vec::new();
    for motion in motions {
        assert!(run.go(motion));
        states.push(run.state());
    }
    states.push(run.output);
    states
}

#[test]
fn interrupts_change_nothing_about_where_a_motion_ends() {
    let options = Options::default();
    let interrupt = options.interrupt.clone();
    let interrupted = thread::scope(|scope| {
        let tourist = scope.spawn(|| tour(options));
        while !tourist.is_finished() {
            interrupt.raise();
            thread::sleep(Duration::from_micros(300));
        }
        tourist.join().unwrap()
    });
    assert_eq!(interrupted, tour(Options::default()));
}

#[test]
fn an_interrupted_diagram_claims_no_count_that_it_has_not_finished() {
    let mut run = Run::at_entry("const xs = enum_list(1, 5000);\ndebugger;", Options::default());
    run.go(Motion::Continue);
    let options = DiagramOptions::plain("text".parse().unwrap());
    let counted = run.debugger.diagram(None, options.clone());
    run.debugger.machine().options().interrupt.raise();
    let hurried = run.debugger.diagram(None, options);
    assert!(counted.contains("4,9") && !hurried.contains("4,9"), "{counted}{hurried}");
    assert!(hurried.contains("xs"));
}
