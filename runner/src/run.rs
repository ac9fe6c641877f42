//! One run, from its beginning to its value or its halt.

use std::time::{Duration, Instant};

use evaluator::{Failure, Input, Interrupt, Machine, Output, Stop, Subject};

use crate::cancellation::{Cancellation, Subscription};
use crate::io::Io;
use crate::timer::Timer;

const TICKS_BETWEEN_REFRESHES: u64 = 500_000;

// The search for a failure's origin may take twice as long as the run did, so that the two together
// take three times as long.
const ORIGIN_FACTOR: u32 = 2;
/// To load and compile a program is part of its run, and takes at least as long as so many ticks.
const STEPS_OF_LOADING: u64 = 100_000;
/// A shorter run may spend as much as one of a million calls, which nobody would notice.
const LEAST_STEPS_OF_ORIGIN: u64 = 2_000_000;
/// Steps are counted the same everywhere. Time only backs them up, where single steps are slow. It is
/// long enough that a busy computer does not cut a small program's origin short.
const LEAST_TIME_OF_ORIGIN: Duration = Duration::from_millis(250);

/// What each run may spend. `None` is no limit.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// In ticks of the machine's clock, which come out the same on every computer. The search for
    /// the origin of a failure may take as many again.
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    /// In bytes, for the program's data.
    pub memory: usize,
    /// In bytes, for all that the program displays.
    pub output: Option<usize>,
}

/// Why a run has ended without a value. The machine is still where that happened.
#[derive(Debug)]
pub enum Halt<E> {
    /// The machine itself has found an error. To be out of memory is one. If a value is to blame,
    /// the failure has its origin, as far as the budget has reached.
    Failed(Box<Failure>),
    OutOfSteps,
    OutOfTime,
    /// The text that would have passed the limit has not been displayed.
    TooMuchOutput,
    Cancelled,
    Io(E),
}

/// It can be shared between threads, and used for any number of runs.
#[derive(Clone, Debug)]
pub struct Runner {
    pub budget: Budget,
    pub cancellation: Cancellation,
}

impl Runner {
    /// A machine keeps to the budget of memory by itself, so it must be made from these.
    pub fn machine_options(&self) -> evaluator::Options {
        evaluator::Options { max_memory: self.budget.memory, ..Default::default() }
    }

    /// Runs what a machine has loaded, and gives its value as Source prints it. The machine can then
    /// load more, however the run has ended.
    pub fn run<I: Io>(&self, machine: &mut Machine, io: &mut I) -> Result<String, Halt<I::Error>> {
        self.begin(machine.options()).complete(machine, io)
    }

    /// For an owner that moves the machine with these options itself, to watch it on the way.
    pub fn begin(&self, options: &evaluator::Options) -> Run {
        assert_eq!(options.max_memory, self.budget.memory, "the machine is made for this runner");
        let interrupt = options.interrupt.clone();
        Run {
            budget: self.budget,
            began: Instant::now(),
            first_tick: None,
            displayed: 0,
            timer: self.budget.time.map(|limit| Timer::start(limit, interrupt.clone())),
            cancellation: self.cancellation.clone(),
            subscription: Some(self.cancellation.subscribe(interrupt.clone())),
            interrupt,
        }
    }
}

/// A run that is going on. Its time counts until it is dropped.
pub struct Run {
    budget: Budget,
    began: Instant,
    /// What the machine's clock said when the run first saw it.
    first_tick: Option<u64>,
    /// In bytes.
    displayed: usize,
    interrupt: Interrupt,
    timer: Option<Timer>,
    cancellation: Cancellation,
    subscription: Option<Subscription>,
}

impl Run {
    fn complete<I: Io>(
        mut self,
        machine: &mut Machine,
        io: &mut I,
    ) -> Result<String, Halt<I::Error>> {
        self.check(machine)?;
        let mut next_refresh = machine.tick() + TICKS_BETWEEN_REFRESHES;
        loop {
            let mut stop = machine.run(next_refresh.min(self.first_tick_too_many(machine)), 0);
            if machine.tick() >= next_refresh {
                next_refresh = machine.tick() + TICKS_BETWEEN_REFRESHES;
                io.refresh(machine).map_err(Halt::Io)?;
            }
            if let Stop::Finished = stop {
                match machine.printed_value() {
                    Ok(value) => return Ok(value),
                    Err(unprinted) => stop = unprinted,
                }
            }
            self.attend(machine, stop, io)?;
        }
    }

    /// Grants the whole budget again, for the next test on the same machine.
    pub(crate) fn renew(&mut self, machine: &Machine) {
        self.began = Instant::now();
        self.first_tick = Some(machine.tick());
        self.displayed = 0;
        match &self.timer {
            Some(timer) => timer.restart(),
            None => self.interrupt.clear(),
        }
        if self.cancellation.is_cancelled() {
            self.interrupt.raise();
        }
    }

    /// Does what the machine has stopped for, and says whether it may go on.
    pub fn attend<I: Io>(
        &mut self,
        machine: &mut Machine,
        stop: Stop,
        io: &mut I,
    ) -> Result<(), Halt<I::Error>> {
        match stop {
            Stop::Output(Output::Text(text)) => {
                self.displayed = self.displayed.saturating_add(text.len());
                if self.budget.output.is_some_and(|most| self.displayed > most) {
                    return Err(Halt::TooMuchOutput);
                }
                io.display(&text, machine).map_err(Halt::Io)?;
            }
            Stop::Output(Output::Media(media)) => io.show(&media, machine).map_err(Halt::Io)?,
            Stop::Draw(values) => io.draw_data(&values, machine).map_err(Halt::Io)?,
            Stop::Prompt(question) => {
                let answer = io.prompt(&question, &self.interrupt).map_err(Halt::Io)?;
                machine.supply(Input::Answer(answer));
            }
            Stop::Clock => machine.supply(Input::Time(io.now())),
            Stop::Failed(mut failure) => {
                self.find_origin(machine, &mut failure);
                return Err(Halt::Failed(failure));
            }
            Stop::Interrupted => return Err(self.cause_of_interrupt()),
            // These are for whoever moves the machine.
            Stop::Reached | Stop::Trap | Stop::Wrote(_) | Stop::Finished => {}
        }
        self.check(machine)
    }

    fn find_origin(&mut self, machine: &mut Machine, failure: &mut Failure) {
        let Ok(inquiry) = machine.inquire(Subject::Culprit(failure), self.interrupt.clone()) else {
            return;
        };
        let steps_of_run = STEPS_OF_LOADING + machine.tick() - self.first_tick.unwrap_or(0);
        let steps = (steps_of_run * u64::from(ORIGIN_FACTOR)).max(LEAST_STEPS_OF_ORIGIN);
        let time = (self.began.elapsed() * ORIGIN_FACTOR).max(LEAST_TIME_OF_ORIGIN);
        let timer = Timer::start(time, self.interrupt.clone());
        failure.origin =
            inquiry.answer(steps.min(self.budget.steps.unwrap_or(u64::MAX)), &mut |_| {});
        // A test goes on after a failure, and the search's own time is no limit of that.
        drop(timer);
        self.interrupt.clear();
        if self.cancellation.is_cancelled() || self.timer.as_ref().is_some_and(Timer::is_up) {
            self.interrupt.raise();
        }
    }

    /// Says whether the machine may go on.
    pub fn check<E>(&mut self, machine: &Machine) -> Result<(), Halt<E>> {
        if machine.tick() >= self.first_tick_too_many(machine) {
            Err(Halt::OutOfSteps)
        } else if self.interrupt.is_raised() {
            Err(self.cause_of_interrupt())
        } else {
            Ok(())
        }
    }

    fn first_tick_too_many(&mut self, machine: &Machine) -> u64 {
        let first = *self.first_tick.get_or_insert(machine.tick());
        self.budget.steps.map_or(u64::MAX, |steps| first.saturating_add(steps).saturating_add(1))
    }

    fn cause_of_interrupt<E>(&self) -> Halt<E> {
        if self.timer.as_ref().is_some_and(Timer::is_up) {
            Halt::OutOfTime
        } else {
            Halt::Cancelled
        }
    }
}

/// The machine's next run must not find this one's interrupt raised.
impl Drop for Run {
    fn drop(&mut self) {
        self.timer = None;
        self.subscription = None;
        self.interrupt.clear();
    }
}
