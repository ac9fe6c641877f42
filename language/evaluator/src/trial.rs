//! A *trial* evaluates a debugger's expression in the environment of a paused call.
//!
//! The expression is compiled as a small program, and runs on top of the paused stack, within a
//! budget. The heap keeps a journal meanwhile, so that all it does can be undone.

use std::sync::Arc;

use analysis::{Context, Enclosing, Module};
use media::Media;
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, TextRange};

use crate::allowance::MediaUsage;
use crate::bytecode::WINDOW;
use crate::execute::Executor;
use crate::fault::Fault;
use crate::ids::{FunctionId, LayoutId};
use crate::inspect::{Activation, Frame, Frames, Storage};
use crate::state::{Registers, Verdict};
use crate::stop::{Input, Output, Stop};
use crate::value::Value;

const MOST_TICKS: u64 = 20_000_000;
/// Viewing a sound of half a minute samples its wave over a million times.
const MOST_TICKS_OF_VIEW: u64 = 400_000_000;
const MOST_OUTPUT: usize = 1 << 20;
/// What a call of `draw_data` counts for in that, and what a picture or a sound does.
const BYTES_OF_DRAWING: usize = 1 << 10;
const BYTES_OF_MEDIA: usize = MOST_OUTPUT / 16;
/// How many ticks may pass between two looks at the budget.
const SLICE: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effects {
    /// For a watch, a hover or a condition.
    Undo,
    /// For the console. An expression that fails is undone all the same.
    Keep,
    /// For a value that is about to be assigned, and so becomes part of the program's state.
    KeepWithValue,
}

#[derive(Debug)]
pub struct Evaluation {
    pub value: Value,
    pub outputs: Vec<Shown>,
    /// Whether the program's state is different now.
    pub changed: bool,
    /// Whether it has made a change that has been undone.
    pub is_undone: bool,
}

/// Something that an expression has given out.
#[derive(Debug)]
pub enum Shown {
    Output(Output),
    /// The arguments of `draw_data`. Like the value, they are good until the machine next runs.
    Data(Vec<Value>),
}

/// A condition may be tested a million times, so each text is compiled once for each scope.
pub(crate) type Compiled = FxHashMap<Option<LayoutId>, FxHashMap<Box<str>, FunctionId>>;

/// An expression, which needs no semicolon, or some statements.
pub(crate) fn analyse(
    text: &str,
    names: &Enclosing,
    paused: &Module,
) -> Result<Module, Diagnostic> {
    let context = Context { modules: paused.scopes.modules.clone(), ..Context::default() };
    let mut module = Module::within(names, "expression", text.to_owned(), context.clone());
    if !module.parse.errors.is_empty() {
        module = Module::within(names, "expression", format!("{text}\n;"), context);
    }
    let mut errors = module.diagnostics.iter().filter(|found| found.is_error());
    match errors.find(|error| error.code != Code::UseBeforeDeclaration) {
        Some(error) => Err(error.clone()),
        None => Ok(module),
    }
}

pub(crate) struct Trial<'a> {
    pub(crate) executor: Executor<'a>,
    pub(crate) activation: Activation,
    pub(crate) function: FunctionId,
    /// What `get_time` gives.
    pub(crate) now: f64,
}

/// A name on the stack, and what the expression has assigned to it.
struct Assignment {
    slot: usize,
    value: Value,
}

impl Trial<'_> {
    pub(crate) fn evaluate(&mut self, effects: Effects) -> Result<Evaluation, Diagnostic> {
        if effects != Effects::KeepWithValue {
            // What changes nothing must not use up the numbers of frames and pairs either.
            let rehearsal = self.attempt(false)?;
            if effects == Effects::Undo || !rehearsal.changed {
                return Ok(Evaluation {
                    changed: false,
                    is_undone: rehearsal.changed,
                    ..rehearsal
                });
            }
        }
        Ok(Evaluation { changed: true, ..self.attempt(true)? })
    }

    /// Runs a viewer, and gives what that has drawn or played.
    pub(crate) fn view(&mut self) -> Result<Arc<Media>, Diagnostic> {
        let state = &mut *self.executor.state;
        let mark = state.begin_trial();
        state.heap.number_arrays_apart();
        state.counters.media_usage = MediaUsage::default();
        let outputs = self.run(Value::GLOBAL, MOST_TICKS_OF_VIEW);
        self.executor.state.end_trial(mark, Verdict::Undo(None));
        match outputs?.pop() {
            Some(Shown::Output(Output::Media(media))) => Ok(media),
            // A sound that lasts no time is not played.
            _ => {
                Err(Diagnostic::new(Code::Limit, TextRange::default(), "There is nothing to hear."))
            }
        }
    }

    /// Unless it is to `keep` them, the result says whether there would have been changes.
    fn attempt(&mut self, keep: bool) -> Result<Evaluation, Diagnostic> {
        let on_stack = self.frames().on_stack(self.activation);
        let mark = self.executor.state.begin_trial();
        if !keep {
            self.executor.state.heap.number_arrays_apart();
        }
        let copy = self.copy_to_heap(&on_stack);
        let outputs = self.run(copy, MOST_TICKS);

        let assignments = self.assignments_in(copy, &on_stack);
        let state = &mut *self.executor.state;
        let changed = !assignments.is_empty() || state.has_trial_written(&mark);
        let value = state.roots.value;
        if keep && outputs.is_ok() {
            state.end_trial(mark, Verdict::Keep);
            for Assignment { slot, value } in assignments {
                state.stack[slot] = value;
            }
        } else {
            let result = outputs.as_ref().ok().and_then(|outputs| on_heap(value, outputs));
            state.end_trial(mark, Verdict::Undo(result));
        }
        Ok(Evaluation { value, outputs: outputs?, changed, is_undone: false })
    }

    fn frames(&self) -> Frames<'_> {
        Frames { bytecode: self.executor.bytecode, state: self.executor.state }
    }

    /// The expression may make closures, so it sees the frames on the stack as copies on the heap.
    /// This returns the copy of the innermost.
    pub(crate) fn copy_to_heap(&mut self, on_stack: &[Frame]) -> Value {
        let mut enclosing = self.executor.state.environment(self.activation.depth);
        for &frame in on_stack.iter().rev() {
            let values: Vec<Value> = self.frames().values(frame).collect();
            let label = frame.label.unwrap_or(0);
            let heap = &mut self.executor.state.heap;
            enclosing = heap.frame(frame.layout, label, enclosing, &values);
        }
        enclosing
    }

    /// What the copies hold, where that differs from the frames on the stack.
    fn assignments_in(&self, mut copy: Value, on_stack: &[Frame]) -> Vec<Assignment> {
        let heap = &self.executor.state.heap;
        let mut assignments = Vec::new();
        for &frame in on_stack {
            let Storage::Stack { first, .. } = frame.storage else {
                unreachable!("only frames on the stack are copied")
            };
            for (slot, before) in (0..).zip(self.frames().values(frame)) {
                let value = heap.slot(copy, slot);
                if value != before {
                    assignments.push(Assignment { slot: (first + slot) as usize, value });
                }
            }
            copy = heap.enclosing(copy);
        }
        assignments
    }

    /// Goes to the expression's first instruction, on top of the paused stack.
    pub(crate) fn enter(&mut self, environment: Value) -> Result<(), Fault> {
        let state = &mut *self.executor.state;
        let Registers { top: base, tick, .. } = state.registers;
        state.reserve_slots(base as usize + WINDOW)?;
        let pc = self.executor.bytecode.function(self.function).entry;
        state.registers = Registers { pc, top: base, base, environment, tick };
        state.push(Value::raw(0));
        state.roots.value = Value::UNDEFINED;
        Ok(())
    }

    fn run(&mut self, environment: Value, most_ticks: u64) -> Result<Vec<Shown>, Diagnostic> {
        self.enter(environment).map_err(error_of)?;
        let tick = self.executor.state.registers.tick;
        let mut outputs = Vec::new();
        let mut output_bytes = 0;
        let mut is_at_trap = false;
        while self.executor.state.registers.tick < tick + most_ticks
            && !self.executor.state.heap.is_trial_too_large()
            && output_bytes < MOST_OUTPUT
        {
            let stop = if is_at_trap {
                self.executor.step()
            } else {
                self.executor.run(self.executor.state.registers.tick + SLICE, 0)
            };
            is_at_trap = matches!(stop, Stop::Trap);
            match stop {
                Stop::Finished => return Ok(outputs),
                Stop::Failed(failure) => return Err(failure.diagnostic),
                Stop::Interrupted => return Err(error_of(Fault::Interrupted)),
                Stop::Output(output) => {
                    output_bytes += match &output {
                        Output::Text(text) => text.len(),
                        Output::Media(_) => BYTES_OF_MEDIA,
                    };
                    outputs.push(Shown::Output(output));
                }
                Stop::Draw(values) => {
                    output_bytes += BYTES_OF_DRAWING;
                    outputs.push(Shown::Data(values));
                }
                Stop::Clock => self.executor.context.input = Some(Input::Time(self.now)),
                Stop::Prompt(_) => self.executor.context.input = Some(Input::Answer(None)),
                Stop::Reached | Stop::Trap | Stop::Wrote(_) => {}
            }
        }
        Err(error_of(Fault::too_much_for_a_trial()))
    }
}

/// One of the values that a trial hands out, if any of them needs what it has made on the heap.
fn on_heap(value: Value, outputs: &[Shown]) -> Option<Value> {
    let mut values = vec![value];
    for output in outputs {
        if let Shown::Data(drawn) = output {
            values.extend(drawn);
        }
    }
    values.into_iter().find(|value| value.is_reference())
}

fn error_of(fault: Fault) -> Diagnostic {
    match fault {
        Fault::Error(complaint) => complaint.diagnostic,
        Fault::OutOfMemory(shortage) | Fault::NoRoom(shortage) => {
            Diagnostic::new(Code::Limit, TextRange::default(), shortage.message())
        }
        Fault::Interrupted => {
            Diagnostic::new(Code::Limit, TextRange::default(), "The evaluation was interrupted.")
        }
        Fault::TooManyCalls
        | Fault::Unexpected { .. }
        | Fault::NeedsAnswer(_)
        | Fault::NeedsTime => unreachable!("{fault:?} comes only from an instruction"),
    }
}
