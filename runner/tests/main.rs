//! Each part of the budget holds, and a runner and a machine can be used again after any halt.

use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use analysis::{InMemory, Program};
use evaluator::{Interrupt, Machine, Value};
use media::Media;
use runner::{Budget, Cancellation, Halt, Io, Runner};

const UNLIMITED: Budget = Budget { steps: None, time: None, memory: 64 << 20, output: None };
const ENDLESS: &str = "display(0); while (true) {}";

/// Passes on what is displayed, and answers no question.
struct Displayed(Sender<String>);

#[derive(Debug)]
struct Asked;

impl Io for Displayed {
    type Error = Asked;

    fn display(&mut self, text: &str, _: &Machine) -> Result<(), Asked> {
        _ = self.0.send(text.to_owned());
        Ok(())
    }

    fn show(&mut self, _: &Media, _: &Machine) -> Result<(), Asked> {
        Ok(())
    }

    fn draw_data(&mut self, _: &[Value], _: &Machine) -> Result<(), Asked> {
        Ok(())
    }

    fn prompt(&mut self, _: &str, _: &Interrupt) -> Result<Option<String>, Asked> {
        Err(Asked)
    }

    fn now(&mut self) -> f64 {
        7.0
    }

    fn refresh(&mut self, _: &Machine) -> Result<(), Asked> {
        Ok(())
    }
}

fn runner(budget: Budget) -> Runner {
    Runner { budget, cancellation: Cancellation::default() }
}

fn run_on(runner: &Runner, machine: &mut Machine, text: &str, output: Sender<String>) -> String {
    machine.load(&Program::in_memory(text, &InMemory::new(&[])));
    match runner.run(machine, &mut Displayed(output)) {
        Ok(value) => value,
        Err(Halt::Failed(failure)) => failure.diagnostic.code.to_string(),
        Err(halt) => format!("{halt:?}"),
    }
}

/// The output, and then the value or the halt.
fn run(runner: &Runner, text: &str) -> String {
    let (output, displayed) = mpsc::channel();
    let ending = run_on(runner, &mut Machine::new(runner.machine_options()), text, output);
    displayed.iter().collect::<String>() + &ending
}

#[test]
fn a_run_gives_its_output_and_its_value_or_why_it_has_none() {
    let runner = runner(UNLIMITED);
    assert_eq!(run(&runner, "display(1); get_time();"), "1\n7");
    assert_eq!(run(&runner, "display(1); head(1);"), "1\ntype-error");
    assert_eq!(run(&runner, "prompt('?'); display(1);"), "Io(Asked)");
}

#[test]
fn the_budget_of_steps_is_exact() {
    let call_and_return = "(x => x)(1);";
    assert_eq!(run(&runner(Budget { steps: Some(2), ..UNLIMITED }), call_and_return), "1");
    assert_eq!(run(&runner(Budget { steps: Some(1), ..UNLIMITED }), call_and_return), "OutOfSteps");
}

#[test]
fn the_budgets_of_memory_and_output_hold() {
    let small = runner(Budget { memory: 1 << 20, output: Some(5), ..UNLIMITED });
    assert_eq!(run(&small, "length(enum_list(1, 200000));"), "limit");
    assert_eq!(run(&small, "while (true) { display(1); }"), "1\n1\nTooMuchOutput");
}

#[test]
fn a_machine_that_has_run_out_can_run_again_with_a_whole_budget() {
    let timed = runner(Budget { time: Some(Duration::from_millis(20)), ..UNLIMITED });
    let counted = runner(Budget { steps: Some(1000), ..UNLIMITED });
    let mut machine = Machine::new(timed.machine_options());
    let mut run = |runner, text| run_on(runner, &mut machine, text, mpsc::channel().0);
    for _ in 0..3 {
        assert_eq!(run(&timed, ENDLESS), "OutOfTime");
        assert_eq!(run(&counted, ENDLESS), "OutOfSteps");
        assert_eq!(run(&counted, "length(enum_list(1, 10));"), "10");
    }
}

#[test]
fn a_timer_ends_with_its_run() {
    let runner = runner(Budget { time: Some(Duration::from_millis(20)), ..UNLIMITED });
    let options = runner.machine_options();
    drop(runner.begin(&options));
    thread::sleep(Duration::from_millis(100));
    assert!(!options.interrupt.is_raised());
}

#[test]
fn cancelling_stops_the_runs_of_all_threads_and_later_ones_until_it_is_reset() {
    let runner = runner(Budget { time: Some(Duration::from_secs(1000)), ..UNLIMITED });
    let (output, displayed) = mpsc::channel();
    thread::scope(|scope| {
        let endless = || {
            let mut machine = Machine::new(runner.machine_options());
            run_on(&runner, &mut machine, ENDLESS, output.clone())
        };
        let threads = [scope.spawn(endless), scope.spawn(endless)];
        assert_eq!(displayed.iter().take(2).count(), 2);
        runner.cancellation.cancel();
        assert_eq!(threads.map(|thread| thread.join().unwrap()), ["Cancelled", "Cancelled"]);
    });
    assert_eq!(run(&runner, "display(1);"), "Cancelled");
    runner.cancellation.reset();
    assert_eq!(run(&runner, "1;"), "1");
}
