use debugger::{Breakpoint, Effects, Granularity, Motion, Rule};
use evaluator::{Input, Machine, Options, Output, Stop};
use fastrand::Rng;

use crate::{PROGRAMS, Run, load};

fn options(random: &mut Rng) -> Options {
    Options {
        seed: random.u64(..),
        empty_frames: random.bool(),
        show_hidden: random.bool(),
        collect_always: random.bool(),
        ..Options::default()
    }
}

fn granularity(random: &mut Rng) -> Granularity {
    if random.bool() { Granularity::Component } else { Granularity::Statement }
}

fn step(random: &mut Rng) -> Motion {
    match random.u8(..12) {
        0 => Motion::StepOut,
        1..4 => Motion::Next(granularity(random)),
        _ => Motion::StepIn(granularity(random)),
    }
}

#[test]
fn n_steps_forward_and_k_back_equal_n_minus_k_forward() {
    let mut undone = 0;
    for seed in 0..160 {
        let mut random = Rng::with_seed(seed);
        let mut run = Run::at_entry(PROGRAMS[seed as usize % PROGRAMS.len()], options(&mut random));
        let mut states = vec![run.state()];
        for _ in 0..8 {
            for _ in 0..random.usize(1..12) {
                if !run.go(step(&mut random)) {
                    break;
                }
                states.push(run.state());
            }
            for _ in 0..random.usize(..states.len()).min(6) {
                if !run.go(Motion::StepBack(granularity(&mut random))) {
                    break;
                }
                states.pop();
                assert_eq!(Some(&run.state()), states.last(), "seed {seed}");
                undone += 1;
            }
        }
    }
    assert!(undone > 500, "{undone}");
}

#[test]
fn with_no_step_to_undo_going_back_visits_the_same_pauses_in_reverse() {
    for seed in 0..28 {
        let mut random = Rng::with_seed(seed);
        let text = format!("{}\ndebugger;", PROGRAMS[seed as usize % 7]);
        let options = options(&mut random);
        let granularity = granularity(&mut random);
        let mut forwards = Run::at_entry(&text, options.clone());
        let mut states = vec![forwards.state()];
        while forwards.go(Motion::StepIn(granularity)) {
            states.push(forwards.state());
        }
        let mut backwards = Run::at_entry(&text, options);
        backwards.go(Motion::Continue);
        for state in states.iter().rev().take(150) {
            assert_eq!(&backwards.state(), state, "seed {seed}");
            backwards.go(Motion::StepBack(granularity));
        }
    }
}

fn output_without_debugger(text: &str, options: Options) -> String {
    let mut machine = Machine::new(options);
    let mut output = String::new();
    machine.load(&load(text));
    loop {
        match machine.run(u64::MAX, 0) {
            Stop::Output(Output::Text(text)) => output += &text,
            Stop::Clock => machine.supply(Input::Time(0.0)),
            Stop::Finished => return output + &machine.printed_value().unwrap(),
            Stop::Failed(failure) => return output + &failure.diagnostic.message,
            _ => {}
        }
    }
}

#[test]
fn whatever_the_user_looks_at_the_output_is_that_of_a_plain_run() {
    for seed in 0..160 {
        let mut random = Rng::with_seed(seed);
        let text = PROGRAMS[seed as usize % PROGRAMS.len()];
        let options = Options { show_hidden: false, ..options(&mut random) };
        let mut run = Run::at_entry(text, options.clone());
        for id in 0..40 {
            let top = run.debugger.stack().top();
            let debugger = &mut run.debugger;
            let unit = debugger.stack().frame(top).unit;
            let rule = Rule::new(Some("display(math_random()) < 0.5"), None, None).unwrap();
            let place = debugger.locator().line(unit, random.u32(..25));
            debugger.set_breakpoints(Vec::from_iter(place.map(|at| Breakpoint {
                id,
                trigger: at.trigger,
                rule,
            })));
            for watch in ["ada(1)", "ones()", "serve(waiting)", "k = 9", "pair(1, x => x)"] {
                _ = debugger.evaluate(top, watch, Effects::Undo);
            }
            let motion = match random.u8(..10) {
                0 => Motion::Continue,
                1 => Motion::ReverseContinue,
                2 => Motion::RestartCall(top.depth),
                3 => Motion::StepBack(granularity(&mut random)),
                _ => step(&mut random),
            };
            if !run.go(motion) {
                break;
            }
        }
        while run.go(Motion::Continue) {}
        assert_eq!(run.output, output_without_debugger(text, options), "seed {seed}");
    }
}

#[test]
fn history_reaches_the_start_of_a_long_run_and_every_stop_on_the_way() {
    let text = "let xs = null;
        for (let i = 1; i <= 25000000; i = i + 1) {
            if (i % 5000000 === 0) {
                xs = pair(math_random(), xs);
                debugger;
            } else {}
        }
        debugger;";
    let mut run = Run::at_entry(text, Options::default());
    let mut states = vec![run.state()];
    for _ in 0..6 {
        run.go(Motion::Continue);
        states.push(run.state());
    }
    while let Some(state) = states.pop() {
        assert_eq!(run.state(), state);
        run.go(Motion::ReverseContinue);
    }
}
