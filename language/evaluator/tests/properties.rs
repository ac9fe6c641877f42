//! However the machine goes about a generated program, the result is the same.

use evaluator::{Machine, Options, Stop};

use crate::generator;
use crate::support::{Folder, Outcome, load};

const PROGRAMS: u64 = 400;
/// A program that goes on for longer is cut off.
const LAST_TICK: u64 = 5_000;

fn run(machine: &mut Machine) -> Stop {
    machine.run(LAST_TICK, 0)
}

/// Holds another way of running against the usual one.
fn changes_no_result(options: Options, advance: fn(&mut Machine) -> Stop) {
    let mut finished = 0;
    let mut failed = 0;
    for seed in 0..PROGRAMS {
        let text = generator::program(seed);
        let program = Folder(&[]).program(&text);
        let result = |options, advance: fn(&mut Machine) -> Stop| {
            let mut machine = load(&program, options);
            let outcome = Outcome::of(&mut machine, advance);
            (outcome.summary(), outcome.report(), machine.tick())
        };
        let usual = result(Options::default(), run);
        assert_eq!(result(options.clone(), advance), usual, "seed {seed}:\n{text}");
        failed += u64::from(usual.1.is_some());
        finished += u64::from(usual.1.is_none() && usual.2 < LAST_TICK);
    }
    // Or else the programs have become too tame, or too wild, to show anything.
    assert!(finished > PROGRAMS / 2 && failed > PROGRAMS / 10, "{finished} and {failed}");
}

#[test]
fn collecting_garbage_at_every_allocation() {
    changes_no_result(Options { collect_always: true, ..Options::default() }, run);
}

#[test]
fn stepping_through_the_plain_code() {
    changes_no_result(Options::default(), |machine| {
        while machine.tick() < LAST_TICK {
            match machine.step() {
                Stop::Reached => {}
                stop => return stop,
            }
        }
        Stop::Reached
    });
}

#[test]
fn keeping_every_frame_on_the_heap() {
    changes_no_result(Options { empty_frames: true, kept_frames: 3, ..Options::default() }, run);
}

#[test]
fn going_back_to_a_snapshot_every_few_ticks() {
    changes_no_result(Options::default(), |machine| {
        while machine.tick() < LAST_TICK {
            let snapshot = machine.snapshot();
            let until = LAST_TICK.min(machine.tick() + 7);
            machine.run(until, 0);
            machine.restore(&snapshot);
            match machine.run(until, 0) {
                Stop::Reached => {}
                stop => return stop,
            }
        }
        Stop::Reached
    });
}
