//! The kinds of primitive, and what one may touch while it runs.

use std::sync::Arc;

use media::Media;

use crate::bytecode::Bytecode;
use crate::fault::Fault;
use crate::heap::Heap;
use crate::options::Interrupt;
use crate::print::View;
use crate::state::{Counters, State};
use crate::stop::{Input, Output, Stop};
use crate::value::Value;

pub(super) type Outcome = Result<Value, Fault>;

/// The count of arguments has been checked. If it fails, it must have changed nothing.
pub(crate) type Function = fn(&mut Invocation<'_>, &[Value]) -> Outcome;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Implementation {
    Constant(Value),
    ProgramText,
    /// With its slot in the frame of `functions.sjs`.
    InSource {
        slot: u32,
    },
    /// A function from one number to another.
    Math(fn(f64) -> f64),
    /// It concerns only the machine, so the fast loop may call it.
    Inward(Function),
    /// It needs an input from the machine's owner, or has an output for it.
    Outward(Function),
    /// It reads the machine's own state, which only the plain layer keeps up to date.
    Gauge(fn(&mut State, &[Value]) -> Value),
    // These three go on to call a function, which only the machine can do.
    Apply,
    CallCc,
    StreamTail,
}

/// One call of a primitive.
pub(crate) struct Invocation<'a> {
    pub(crate) name: &'static str,
    pub(crate) heap: &'a mut Heap,
    pub(crate) counters: &'a mut Counters,
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) interrupt: &'a Interrupt,
    /// What the owner has supplied since this call last asked for it.
    pub(crate) input: Option<Input>,
    /// What the owner should hear of.
    pub(crate) effect: Option<Stop>,
}

impl Invocation<'_> {
    pub(super) fn view(&self) -> View<'_> {
        View { heap: self.heap, bytecode: self.bytecode, interrupt: self.interrupt }
    }

    /// The specification leaves a math function of other values open, and js-slang converts them as
    /// JavaScript does.
    pub(crate) fn number(&self, value: Value) -> Result<f64, Fault> {
        if value.is_number() { Ok(value.float()) } else { self.view().javascript_number(value) }
    }

    /// The error for an argument that is not `what` it should be, such as "a pair".
    pub(super) fn expects(&self, what: &str, value: Value) -> Fault {
        self.view().expects(self.name, what, value)
    }

    /// Hands something that has been drawn or played to the machine's owner.
    pub(super) fn give_out(&mut self, media: Media) -> Result<(), Fault> {
        self.counters.media_usage.add(&media)?;
        self.counters.progress = None;
        self.effect = Some(Stop::Output(Output::Media(Arc::new(media))));
        Ok(())
    }

    /// Checks that a value is a string.
    pub(super) fn string(&self, value: Value, what: &str) -> Outcome {
        if value.is_string() { Ok(value) } else { Err(self.expects(what, value)) }
    }
}
