//! Going from change to change, along the timeline, and back to a hit count.

use debugger::{Breakpoint, Container, Effects, Motion, Rule};
use evaluator::{Interrupt, Options};
use fastrand::Rng;

use crate::{PROGRAMS, Run};

fn value(run: &mut Run, expression: &str) -> String {
    let top = run.debugger.stack().top();
    let value = run.debugger.evaluate(top, expression, Effects::Undo).unwrap().value;
    run.debugger.machine().values().preview(value)
}

/// The state at each stop, until the motion leads nowhere.
fn walk(run: &mut Run, motion: Motion) -> Vec<String> {
    let mut states = vec![run.state()];
    loop {
        assert!(run.go(motion), "browsing never ends the program");
        if states.last() == Some(&run.state()) {
            return states;
        }
        states.push(run.state());
    }
}

#[test]
fn a_change_is_a_new_value_or_another_frame() {
    let text = "const p = pair(1, 2);
        const put = set_head;
        const f = x => x + 1;
        put(p, f(1) * 3);
        display(p);
        p[1] = 5;
        0;";
    let mut run = Run::at_entry(text, Options::default());
    let mut sentences = Vec::new();
    for _ in 0..8 {
        run.go(Motion::NextChange);
        sentences.push(run.debugger.explain().next);
    }
    let expected = [
        "`p` in Program now has the value [1, 2].",
        "`put` in Program now has the value function set_head(p, value).",
        "`f` in Program now has the value x => x + 1.",
        "Next, evaluate the two operands of `+`, the left one first.",
        "This call has returned 2.",
        "This call has returned undefined.",
        "`p[1]` now has the value 5.",
        "Next, put `0` on the stash.",
    ];
    assert_eq!(sentences, expected);
}

#[test]
fn the_changes_backwards_are_those_forwards() {
    for (text, show_hidden) in PROGRAMS.iter().flat_map(|text| [(text, false), (text, true)]) {
        let mut run = Run::at_entry(text, Options { show_hidden, ..Options::default() });
        let forwards = walk(&mut run, Motion::NextChange);
        let mut backwards = walk(&mut run, Motion::PreviousChange);
        backwards.reverse();
        assert!(forwards.len() > 5);
        assert_eq!(forwards, backwards);
    }
}

#[test]
fn a_change_is_found_back_across_a_long_stretch_of_the_library() {
    let text = "const xs = enum_list(1, 50000);\nlength(xs) + length(xs);\ndebugger;";
    let mut run = Run::at_entry(text, Options::default());
    run.go(Motion::Continue);
    run.go(Motion::PreviousChange);
    assert!(run.debugger.explain().next.starts_with("`xs` in Program now has the value list(1, "));
}

#[test]
fn a_short_run_has_a_position_for_each_step() {
    for (seed, text) in (0..).zip(PROGRAMS) {
        let mut stepped = Run::at_entry(text, Options::default());
        let mut states = vec![stepped.state()];
        while stepped.step() && stepped.debugger.failure().is_none() {
            assert_eq!(stepped.extent().position, states.len() as u64);
            states.push(stepped.state());
        }
        while stepped.debugger.is_stopped() && stepped.step() {}

        let mut run = Run::at_entry(text, Options::default());
        let extent = run.extent();
        assert!(extent.is_whole && extent.position == 0);
        let mut random = Rng::with_seed(seed);
        for _ in 0..20 {
            let position = random.usize(..states.len().min(extent.length as usize));
            assert!(run.go(Motion::Seek(position as u64)));
            assert_eq!(run.state(), states[position]);
        }
        assert!(run.go(Motion::Seek(u64::MAX)));
        assert_eq!(run.extent().position, extent.length);
        while run.go(Motion::Continue) {}
        assert_eq!(run.output, stepped.output);
    }
}

#[test]
fn a_long_run_is_measured_in_ticks() {
    let text = "let n = 0;\nwhile (n < 100000) { n = n + 1; debugger; }";
    let mut run = Run::at_entry(text, Options::default());
    let extent = run.extent();
    assert_eq!((extent.length, extent.is_whole), (100_000, true));
    for position in [70_000, 123, 100_000, 99_999] {
        run.go(Motion::Seek(position));
        assert_eq!(value(&mut run, "n"), position.to_string());
        assert_eq!(run.extent().position, position);
    }
}

#[test]
fn an_endless_run_is_not_whole_and_grows_as_it_goes() {
    let text = "let n = 0;\nwhile (true) { n = n + 1; if (n === 3000000) { debugger; } else {} }";
    let mut run = Run::at_entry(text, Options::default());
    let extent = run.extent();
    assert_eq!((extent.length, extent.is_whole), (1_000_000, false));
    run.go(Motion::Continue);
    assert_eq!(run.extent().length, 2_999_999);
    run.go(Motion::Seek(0));
    assert_eq!(run.extent().length, 2_999_999);
}

#[test]
fn a_run_that_an_edit_has_shortened_stops_at_its_end() {
    let text = "let n = 0;\nwhile (n < 10) { n = n + 1; }";
    let mut run = Run::at_entry(text, Options::default());
    let length = run.extent().length;
    run.go(Motion::NextChange);
    run.debugger.evaluate(run.debugger.stack().top(), "n = 50", Effects::Keep).unwrap();
    assert!(run.go(Motion::Seek(length / 2)));
    assert_eq!(run.debugger.explain().next, "Next, leave the loop, since the predicate is false.");
    assert_eq!(value(&mut run, "n"), "50");
}

#[test]
fn going_back_stops_at_the_hits_that_going_on_would() {
    let text = "let n = 0;\nwhile (n < 400) {\n    n = n + 1;\n}\n0;";
    let hit_counts: [(&str, &[usize]); 5] = [
        ("7", &[7]),
        ("<= 2", &[2, 1]),
        ("> 397", &[400, 399, 398]),
        ("% 150", &[300, 150]),
        ("999", &[]),
    ];
    for (count, hits) in hit_counts {
        let mut run = Run::at_entry(text, Options::default());
        run.go(Motion::Seek(u64::MAX));
        let entry = run.debugger.machine().bytecode().entry();
        let trigger = run.debugger.locator().line(entry, 2).unwrap().trigger;
        let rule = Rule::new(None, Some(count), None).unwrap();
        run.debugger.set_breakpoints(vec![Breakpoint { id: 1, trigger, rule }]);
        // The first time, the hits are counted. The second time, they are known.
        for _ in 0..2 {
            for hit in hits {
                run.go(Motion::ReverseContinue);
                assert_eq!(value(&mut run, "n"), (hit - 1).to_string(), "{count}");
            }
            run.go(Motion::ReverseContinue);
            assert_eq!(value(&mut run, "n"), "*unassigned*", "{count}");
            run.go(Motion::Seek(u64::MAX));
        }
    }
}

#[test]
fn a_deep_control_is_not_counted() {
    let text =
        "function f(n) { if (n === 0) { debugger; } else {} return n === 0 ? 0 : n + f(n - 1); }
        f(5); f(20000);";
    let mut run = Run::at_entry(text, Options::default());
    let mut counts = Vec::new();
    while run.go(Motion::Continue) {
        let stash = Container::Stash(run.debugger.stack().top().depth);
        counts.push(run.debugger.variables().count(stash).is_some());
    }
    assert_eq!(counts, [true, false]);
}

#[test]
fn a_survey_ends_when_the_program_has_displayed_much() {
    let text = "function stars(s) { display(s); return stars(s + '*'); }\nstars('');";
    let extent = Run::at_entry(text, Options::default()).extent();
    assert!(!extent.is_whole && (1_000..10_000).contains(&extent.length), "{extent:?}");
}

#[test]
fn a_survey_that_is_given_up_leaves_no_trace() {
    let run = Run::at_entry(PROGRAMS[0], Options::default());
    let interrupt = Interrupt::default();
    interrupt.raise();
    run.debugger.measurement().survey(&interrupt);
    assert!(run.extent().is_whole);
}
