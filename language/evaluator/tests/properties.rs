//! However the machine goes about a generated program, the result is the same.

use evaluator::{Machine, Options, PauseId, Stop};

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

/// Where the machine is at a trap, and what it has numbered by then.
fn traps_met(
    machine: &mut Machine,
    traps: &[PauseId],
    last_tick: fn(&Machine) -> u64,
) -> Vec<String> {
    machine.set_traps(traps.iter().copied());
    let mut met = Vec::new();
    while machine.tick() < LAST_TICK / 5 {
        let mut stop = machine.run(last_tick(machine), 0);
        if let Stop::Trap | Stop::Reached = stop
            && machine.tick() < LAST_TICK / 5
        {
            if let Some(pause) = machine.calls().pauses_here().find(|it| traps.contains(it)) {
                let calls = machine.calls();
                let stash = calls.operands(calls.activation(calls.depth())).iter();
                let stash: Vec<_> = stash.map(|&value| machine.values().preview(value)).collect();
                let numbers = (machine.frames().last_label(), machine.values().last_serial());
                met.push(format!("{pause:?} at {} with {stash:?} {numbers:?}", machine.tick()));
            }
            stop = machine.step();
        }
        if let Stop::Finished | Stop::Failed(_) = stop {
            break;
        }
    }
    met
}

#[test]
fn a_trap_is_met_at_full_speed_wherever_stepping_meets_it() {
    let mut count = 0;
    for seed in 0..PROGRAMS {
        let text = generator::program(seed);
        let program = Folder(&[]).program(&text);
        let mut machine = load(&program, Options::default());
        let mut random = fastrand::Rng::with_seed(seed);
        let pauses = machine.bytecode().pauses().map(|(id, _)| id);
        let traps: Vec<PauseId> = pauses.filter(|_| random.u32(0..12) == 0).collect();
        let stepping = traps_met(&mut load(&program, Options::default()), &traps, Machine::tick);
        assert_eq!(traps_met(&mut machine, &traps, |_| LAST_TICK / 5), stepping, "{seed}:\n{text}");
        count += stepping.len() as u64;
    }
    assert!(count > 10 * PROGRAMS, "{count}");
}
