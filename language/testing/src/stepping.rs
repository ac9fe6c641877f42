//! Moving the machine from one top-level statement to the next.

use std::sync::Arc;

use analysis::{FileId, Program};
use evaluator::{Boundary, Machine, Options, Output, Stop, Unit};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, shortened};

use crate::host::{Halt, Host, Resource};
use crate::judging::{Ending, Judge};
use crate::losses::{Losses, Statement};
use crate::verdict::Mistake;

/// The host hears of progress this often, so that it can keep a budget of steps.
pub(crate) const TICKS_BETWEEN_TURNS_OF_HOST: u64 = 4096;

/// In characters.
const LONGEST_MESSAGE: usize = 2_000;

pub(crate) struct Cancelled;

/// Where the machine has come to.
pub(crate) enum Place {
    Before(Statement),
    /// Before the frame of a test that has a heading.
    Heading,
    End,
    /// There is no memory left even to go on to the next statement.
    Stuck(Arc<Mistake>),
}

pub(crate) struct Stepper<'a> {
    pub(crate) machine: Machine,
    pub(crate) program: Program,
    pub(crate) losses: Losses,
    host: &'a mut dyn Host,
    files: FxHashMap<Unit, FileId>,
    /// A continuation can lead back to one of these, which must not get a second budget.
    begun: FxHashSet<Statement>,
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(mut program: Program, host: &'a mut dyn Host) -> Stepper<'a> {
        let losses = Losses::leave_out_of(&mut program);
        let mut machine = Machine::new(Options { stops_at_boundaries: true, ..host.options() });
        machine.load(&program);
        let files = machine.bytecode().files().zip(program.files().iter().copied()).collect();
        host.renew(&machine);
        Stepper { machine, program, losses, host, files, begun: FxHashSet::default() }
    }

    pub(crate) fn renew_budget(&mut self) {
        self.host.renew(&self.machine);
    }

    /// Goes on from the end of a statement, or from the beginning of the program.
    pub(crate) fn advance(&mut self) -> Result<Place, Cancelled> {
        loop {
            let stop = match self.machine.boundary() {
                Some(Boundary::Test(_)) => return Ok(Place::Heading),
                Some(Boundary::Before { unit, statement }) => {
                    let statement = Statement { file: self.files[&unit], node: statement };
                    if self.begun.insert(statement) {
                        return Ok(Place::Before(statement));
                    }
                    self.machine.abandon_statement();
                    continue;
                }
                // Only frames are made between two statements, so a few plain steps will do.
                Some(Boundary::After { .. }) | None => self.machine.step(),
            };
            match stop {
                Stop::Reached => {}
                Stop::Finished => return Ok(Place::End),
                stop => {
                    if let Err(halt) = self.host.attend(&mut self.machine, stop) {
                        return Ok(Place::Stuck(Arc::new(mistake_of(halt, &self.machine)?)));
                    }
                }
            }
        }
    }

    /// Evaluates the statement that the machine is just before, and leaves it just after.
    pub(crate) fn evaluate(
        &mut self,
        statement: Statement,
        judges: &mut [Judge<'_>],
    ) -> Result<Ending, Cancelled> {
        let Err(halt) = self.run_through(statement, judges) else {
            self.host.note_end_of_statement(&self.machine);
            return Ok(Ending::Value(self.machine.statement_value()));
        };
        let cause = match &halt {
            Halt::Failed(failure) => self.losses.cause_of(failure, &self.program).cloned(),
            Halt::OutOf(_) | Halt::Cancelled => None,
        };
        let ending = match cause {
            Some(cause) => Ending::Prevented(cause),
            None => Ending::Failed(Arc::new(mistake_of(halt, &self.machine)?)),
        };
        self.give_up(statement, ending.mistake().expect("it has no value").clone());
        Ok(ending)
    }

    /// Goes to the end of the statement that the machine is in, or just before.
    pub(crate) fn give_up(&mut self, statement: Statement, cause: Arc<Mistake>) {
        self.losses.causes.insert(statement, cause);
        self.machine.abandon_statement();
    }

    fn run_through(&mut self, statement: Statement, judges: &mut [Judge<'_>]) -> Result<(), Halt> {
        loop {
            let stop = match self.machine.boundary() {
                Some(Boundary::After { unit, statement: node })
                    if statement == (Statement { file: self.files[&unit], node }) =>
                {
                    return Ok(());
                }
                Some(_) => self.machine.step(),
                None => self.machine.run(self.machine.tick() + TICKS_BETWEEN_TURNS_OF_HOST, 0),
            };
            match &stop {
                // A statement that has ended in time is not held to account for the next instant.
                Stop::Trap => continue,
                Stop::Output(Output::Text(text)) => {
                    judges.iter_mut().for_each(|judge| judge.hear(&self.machine, text));
                }
                Stop::Finished => {
                    let message = "A continuation has led past the end of this statement.";
                    let hint = "A test's statement must come to its end, or fail.";
                    let failure = self.machine.failure_here(Code::Limit, message.to_owned(), hint);
                    return Err(Halt::Failed(Box::new(failure)));
                }
                _ => {}
            }
            self.host.attend(&mut self.machine, stop)?;
        }
    }
}

/// The machine is still where it has halted. No limit is the student's to raise, so none is named
/// as the way out.
pub(crate) fn mistake_of(halt: Halt, machine: &Machine) -> Result<Mistake, Cancelled> {
    let resource = match halt {
        Halt::Failed(mut failure) if failure.is_out_of_memory => {
            failure.advises_more_memory = false;
            return Ok(Mistake::OutOf(Resource::Memory, failure));
        }
        Halt::Failed(mut failure) => {
            // The message of `error` is as long as the program makes it.
            failure.diagnostic.message =
                shortened(failure.diagnostic.message.chars(), LONGEST_MESSAGE);
            return Ok(Mistake::Failed(failure));
        }
        Halt::OutOf(resource) => resource,
        Halt::Cancelled => return Err(Cancelled),
    };
    let message = match resource {
        Resource::Time(limit) => {
            format!("This was still running after the time limit of {} s.", limit.as_secs_f64())
        }
        Resource::Steps => "This was still running when its budget of steps was spent.".to_owned(),
        Resource::Memory => "This needs more memory than a test may take.".to_owned(),
        Resource::Output => "This displays more than a test may.".to_owned(),
    };
    let usual = "Look for a call or a loop that gets no closer to its end, or for work that is done \
                 again and again.";
    let hint = machine.endless_recursion_hint().unwrap_or(usual.to_owned());
    Ok(Mistake::OutOf(resource, Box::new(machine.failure_here(Code::Limit, message, &hint))))
}
