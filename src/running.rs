//! The runner as the command line uses it: where a program's output goes, and what is said when it
//! halts.

use diagram::Drawing;
use evaluator::{Ending, Failure, Interrupt, Machine, Stop, Value};
use media::Media;
use runner::{Budget, Halt, Io, Run, Runner};
use syntax::Code;

use crate::console::Console;
use crate::gallery::Gallery;
use crate::report::Problem;
use crate::status::Trouble;
use crate::world;

/// A program's value as Source prints it, or why it has none.
pub(crate) type Conclusion = Result<String, Vec<Problem>>;

/// Runs the program that a machine has loaded.
pub(crate) fn run(
    runner: &Runner,
    machine: &mut Machine,
    console: &mut dyn Console,
    gallery: &mut Gallery,
) -> Result<Conclusion, Trouble> {
    gallery.begin_run();
    let result = runner.run(machine, &mut TerminalIo { console, gallery: Some(gallery) });
    gallery.wipe_progress();
    let conclusion = match result {
        Ok(value) => Ok(value),
        Err(halt) => Err(vec![explain(halt, machine, runner.budget)?.into_problem()]),
    };
    console.flush()?;
    Ok(conclusion)
}

/// A run whose machine is moved by `reduce` or `trace`. Its pictures and sounds are dropped, and its
/// console is one that never fails.
pub(crate) struct HostedRun<C> {
    pub(crate) console: C,
    run: Run,
    budget: Budget,
    /// An [`evaluator::Host`] can give only a failure, so the flag that goes with it is kept here.
    advised_flag: Option<&'static str>,
}

impl<C: Console> HostedRun<C> {
    pub(crate) fn begin(runner: &Runner, options: &evaluator::Options, console: C) -> HostedRun<C> {
        HostedRun { console, run: runner.begin(options), budget: runner.budget, advised_flag: None }
    }

    /// This is the [`evaluator::Host`].
    pub(crate) fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), Box<Failure>> {
        let mut io = TerminalIo { console: &mut self.console, gallery: None };
        let Err(halt) = self.run.attend(machine, stop, &mut io) else { return Ok(()) };
        let explained = explain(halt, machine, self.budget).expect("the console never fails");
        self.advised_flag = explained.advised_flag;
        Err(Box::new(explained.failure))
    }

    /// Stops the timer, and gives the console back.
    pub(crate) fn end(self) -> C {
        self.console
    }

    pub(crate) fn conclude(&self, ending: Ending) -> Conclusion {
        ending.map_err(|failure| vec![Problem::failed(*failure).advising(self.advised_flag)])
    }
}

/// A halt in words, at the place where the machine is.
pub(crate) struct Explained {
    failure: Failure,
    advised_flag: Option<&'static str>,
}

impl Explained {
    pub(crate) fn into_problem(self) -> Problem {
        Problem::failed(self.failure).advising(self.advised_flag)
    }
}

pub(crate) fn explain(
    halt: Halt<Trouble>,
    machine: &Machine,
    budget: Budget,
) -> Result<Explained, Trouble> {
    let limit = |message: String, advice: &str, flag: &'static str| {
        let (hint, advised_flag) = match machine.endless_recursion_hint() {
            Some(hint) => (hint, None),
            None => (format!("{advice} with `{flag}`."), Some(flag)),
        };
        Explained { failure: machine.failure_here(Code::Limit, message, &hint), advised_flag }
    };
    Ok(match halt {
        Halt::Failed(failure) => Explained { failure: *failure, advised_flag: None },
        Halt::OutOfTime => {
            let seconds = budget.time.expect("there is a time limit").as_secs_f64();
            let message =
                format!("The program was still running after the time limit of {seconds} s.");
            limit(message, "If it is slow and not endless, raise the limit", "--timeout")
        }
        Halt::TooMuchOutput => {
            let mebibytes = budget.memory >> 20;
            let message = format!(
                "The program has displayed more than fits in the memory limit of {mebibytes} MiB."
            );
            limit(message, "Raise the limit", "--max-memory")
        }
        Halt::Cancelled => {
            let message = "The program was interrupted.".to_owned();
            let hint =
                "If it never ends by itself, look for a call that gets no closer to a base case.";
            let failure = machine.failure_here(Code::Interrupted, message, hint);
            Explained { failure, advised_flag: None }
        }
        Halt::OutOfSteps => unreachable!("no flag sets a budget of steps"),
        Halt::Io(trouble) => return Err(trouble),
    })
}

struct TerminalIo<'a> {
    console: &'a mut dyn Console,
    gallery: Option<&'a mut Gallery>,
}

impl TerminalIo<'_> {
    /// The console, with any progress bar out of its way.
    fn cleared_console(&mut self) -> &mut dyn Console {
        if let Some(gallery) = &mut self.gallery {
            gallery.wipe_progress();
        }
        self.console
    }
}

impl Io for TerminalIo<'_> {
    type Error = Trouble;

    fn display(&mut self, text: &str, _: &Machine) -> Result<(), Trouble> {
        Ok(self.cleared_console().display(text)?)
    }

    fn show(&mut self, media: &Media, machine: &Machine) -> Result<(), Trouble> {
        self.cleared_console().flush()?;
        match &mut self.gallery {
            Some(gallery) => gallery.add(media, machine),
            None => Ok(()),
        }
    }

    fn draw_data(&mut self, values: &[Value], machine: &Machine) -> Result<(), Trouble> {
        let drawing = Drawing::of(machine, values);
        let text = match &mut self.gallery {
            Some(gallery) => gallery.add_drawing(&drawing, machine)?,
            None => drawing.text(),
        };
        Ok(self.cleared_console().draw(&text)?)
    }

    fn prompt(&mut self, question: &str, interrupt: &Interrupt) -> Result<Option<String>, Trouble> {
        let console = self.cleared_console();
        console.flush()?;
        Ok(console.prompt(question, interrupt))
    }

    fn now(&mut self) -> f64 {
        world::now()
    }

    fn refresh(&mut self, machine: &Machine) -> Result<(), Trouble> {
        self.console.refresh(machine)?;
        if let Some(gallery) = &mut self.gallery {
            gallery.show_progress(machine);
        }
        Ok(())
    }
}
