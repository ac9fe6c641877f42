//! Moves the machine from pause to pause, and in one go through whatever is not shown.

use std::collections::VecDeque;

use evaluator::{Activation, Failure, Host, Machine, Pause, PauseId, Stop};
use syntax::Code;

/// How many calls, returns and rounds of loops may pass unseen between two steps.
const MOST_TICKS_UNSEEN: u64 = 200_000_000;

pub(crate) struct Driver {
    pub(crate) machine: Machine,
    /// The pauses before the next instruction that have not been visited.
    upcoming: VecDeque<PauseId>,
}

impl Driver {
    pub(crate) fn new(machine: Machine) -> Driver {
        Driver { machine, upcoming: VecDeque::new() }
    }

    /// Evaluates what comes before the file's own statements: imports, a prelude and a prepend.
    pub(crate) fn start(&mut self, host: &mut Host<'_>) -> Result<(), Box<Failure>> {
        let bytecode = self.machine.bytecode();
        let module = bytecode.module(bytecode.entry());
        let is_own = |&(id, pause): &(PauseId, Pause)| {
            pause.unit == bytecode.entry()
                && bytecode.function_of(id) == module.tree().root()
                && !module.is_in_prepend(pause.node)
        };
        let first = bytecode.pauses().find(is_own).map(|(id, _)| id);
        self.machine.set_traps(first);
        self.run_unseen(0, host)?;
        self.machine.set_traps([]);
        if first.is_some() {
            self.upcoming = self.machine.calls().pauses_here().collect();
        }
        Ok(())
    }

    /// `None` at the end of the program.
    pub(crate) fn next_pause(
        &mut self,
        host: &mut Host<'_>,
    ) -> Result<Option<Activation>, Box<Failure>> {
        loop {
            if let Some(pause) = self.upcoming.pop_front() {
                return Ok(Some(Activation { depth: self.machine.calls().depth(), pause }));
            }
            if !self.execute(host)? {
                return Ok(None);
            }
        }
    }

    /// Executes one instruction, and says whether the program goes on.
    pub(crate) fn execute(&mut self, host: &mut Host<'_>) -> Result<bool, Box<Failure>> {
        loop {
            match self.machine.step() {
                Stop::Finished => return Ok(false),
                Stop::Reached => break,
                // The instruction is tried again, with the answer.
                stop @ (Stop::Prompt(_) | Stop::Clock) => host(&mut self.machine, stop)?,
                stop @ (Stop::Trap
                | Stop::Wrote(_)
                | Stop::Output(_)
                | Stop::Draw(_)
                | Stop::Interrupted
                | Stop::Failed(_)) => break host(&mut self.machine, stop)?,
            }
        }
        self.upcoming = self.machine.calls().pauses_here().collect();
        Ok(true)
    }

    /// Evaluates the application that the machine is about to make, up to its result.
    pub(crate) fn apply_at_once(&mut self, host: &mut Host<'_>) -> Result<(), Box<Failure>> {
        let depth = self.machine.calls().depth();
        let began = self.machine.calls().began(depth);
        // It may take two instructions to get into a call, as it does for `stream_tail`.
        while self.execute(host)? {
            let calls = self.machine.calls();
            let is_replaced = calls.depth() == depth && calls.began(depth) != began;
            if calls.depth() > depth || is_replaced {
                self.run_unseen(calls.depth(), host)?;
                self.upcoming = self.machine.calls().pauses_here().collect();
                break;
            }
            if calls.depth() < depth || !self.upcoming.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Runs until fewer than `depth` calls are pending, or to a trap or the end.
    fn run_unseen(&mut self, depth: usize, host: &mut Host<'_>) -> Result<(), Box<Failure>> {
        let last_tick = self.machine.tick() + MOST_TICKS_UNSEEN;
        loop {
            match self.machine.run(last_tick, depth) {
                Stop::Reached if self.machine.calls().depth() >= depth => {
                    return Err(Box::new(self.endless_step()));
                }
                Stop::Reached | Stop::Trap | Stop::Finished => return Ok(()),
                stop @ (Stop::Wrote(_)
                | Stop::Output(_)
                | Stop::Draw(_)
                | Stop::Prompt(_)
                | Stop::Clock
                | Stop::Interrupted
                | Stop::Failed(_)) => host(&mut self.machine, stop)?,
            }
        }
    }

    fn endless_step(&self) -> Failure {
        let message = format!(
            "One step has not ended after {} million calls and returns.",
            MOST_TICKS_UNSEEN / 1_000_000
        );
        let hint = "A call of a library function is one step, with all the calls that it makes. \
                    One of those may never end.";
        self.machine.failure_here(Code::Limit, message, hint)
    }
}
