//! Moving the machine from trap to trap, within its host's budget.

use std::collections::BTreeMap;

use analysis::Program;
use evaluator::{Failure, Machine, Options, Pause, Stop, Value};
use syntax::NodeId;

use crate::outputs::Outputs;
use crate::place;

/// The host hears of progress at each multiple of this, so that it can keep a budget of steps.
const TICKS_BETWEEN_TURNS_OF_HOST: u64 = 1024;

/// It is told of each stop but the last, supplies the clock, and may end the run.
pub type Host<'a> = dyn FnMut(&mut Machine, Stop) -> Result<(), Ending> + 'a;

pub struct Setup<'a> {
    /// It has no [obstacles](Program::obstacles).
    pub program: &'a Program,
    pub options: Options,
    /// How many small pictures to make at most. Each takes some milliseconds.
    pub pictures: usize,
}

#[derive(Debug)]
pub enum Ending {
    Finished,
    Failed(Box<Failure>),
    /// The program has called `prompt`, and there is nobody to answer.
    Asked,
    OutOf(Resource),
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Steps,
    Memory,
    Output,
    Time,
}

pub(crate) struct Evaluation<'a, 'h> {
    pub(crate) machine: Machine,
    host: &'a mut Host<'h>,
    first_tick: u64,
    /// By the application that gave them.
    pub(crate) outputs: BTreeMap<NodeId, Outputs>,
    /// The one component whose outputs are kept, if not all are.
    pub(crate) only_outputs_of: Option<NodeId>,
    pub(crate) pictures_left: usize,
}

impl<'a, 'h> Evaluation<'a, 'h> {
    /// The machine will stop at those of the file's own pauses that are `wanted`.
    pub(crate) fn new(
        setup: Setup<'_>,
        host: &'a mut Host<'h>,
        wanted: impl Fn(Pause) -> bool,
    ) -> Evaluation<'a, 'h> {
        let mut machine = Machine::new(Options { pauses_at_top_level_ends: true, ..setup.options });
        machine.load(setup.program);
        let entry = machine.bytecode().entry();
        let pauses = machine.bytecode().pauses();
        let traps = pauses.filter(|&(_, pause)| pause.unit == entry && wanted(pause));
        machine.set_traps(traps.map(|(id, _)| id).collect::<Vec<_>>());
        Evaluation {
            first_tick: machine.tick(),
            machine,
            host,
            outputs: BTreeMap::new(),
            only_outputs_of: None,
            pictures_left: setup.pictures,
        }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.machine.tick() - self.first_tick
    }

    /// Runs to the next trap, or until fewer than `depth` calls are pending.
    pub(crate) fn run(&mut self, depth: usize) -> Result<(), Ending> {
        while self.machine.calls().depth() >= depth {
            let next_turn = (self.machine.tick() + 1).next_multiple_of(TICKS_BETWEEN_TURNS_OF_HOST);
            match self.machine.run(next_turn, depth) {
                Stop::Trap => break,
                stop => self.attend(stop)?,
            }
        }
        Ok(())
    }

    /// Executes one instruction, which is how to get past a trap.
    pub(crate) fn step(&mut self) -> Result<(), Ending> {
        loop {
            let stop = self.machine.step();
            let must_try_again = matches!(stop, Stop::Clock | Stop::Prompt(_));
            self.attend(stop)?;
            if !must_try_again {
                return Ok(());
            }
        }
    }

    /// The top of the stash.
    pub(crate) fn latest_value(&self) -> Value {
        let calls = self.machine.calls();
        *calls.operands(calls.activation(calls.depth())).last().expect("a value was just computed")
    }

    fn attend(&mut self, stop: Stop) -> Result<(), Ending> {
        match stop {
            Stop::Finished => return Err(Ending::Finished),
            // The run that a student starts has far more memory, so this one's limit is no error.
            Stop::Failed(failure) if failure.is_out_of_memory => {
                return Err(Ending::OutOf(Resource::Memory));
            }
            Stop::Output(ref output) => {
                if let Some(call) = place::call_with_output(&self.machine)
                    && self.only_outputs_of.is_none_or(|only| only == call)
                {
                    self.outputs.entry(call).or_default().add(output, &mut self.pictures_left);
                }
            }
            Stop::Reached
            | Stop::Trap
            | Stop::Wrote(_)
            | Stop::Draw(_)
            | Stop::Prompt(_)
            | Stop::Clock
            | Stop::Interrupted
            | Stop::Failed(_) => {}
        }
        (self.host)(&mut self.machine, stop)
    }
}
