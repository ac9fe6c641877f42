//! What a run of tests needs of its owner: a budget for each, and a clock.

use std::time::Duration;

use evaluator::{Failure, Machine, Options, Stop};

pub trait Host {
    /// What each machine is made from.
    fn options(&self) -> Options;

    /// A test begins, with a whole budget of its own.
    fn renew(&mut self, machine: &Machine);

    /// Does what the machine has stopped for, and says whether it may go on. It is also asked every
    /// few thousand ticks.
    fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), Halt>;

    /// A top-level statement has come to its end, and the machine is at the boundary after it.
    fn note_end_of_statement(&mut self, _machine: &Machine) {}
}

#[derive(Debug)]
pub enum Halt {
    Failed(Box<Failure>),
    OutOf(Resource),
    /// No more tests are run.
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Steps,
    /// With the limit.
    Time(Duration),
    Memory,
    Output,
}
