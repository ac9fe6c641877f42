//! Evaluates a debugger's expression in the environment of a paused call, on top of the same
//! stack, within a budget, and in such a way that all it does can be undone.

use std::sync::Arc;

use analysis::{Module, Settings};
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic};

use super::{Activation, Frame, Input, Machine, Registers, Stop};
use crate::code::{LayoutId, Op};
use crate::compiler::{Role, Source};
use crate::failure::Fault;
use crate::value::Value;

const MOST_TICKS: u64 = 20_000_000;
const MOST_WORDS: usize = (128 << 20) / 8;
const MOST_OUTPUT: usize = 1 << 20;
/// Pairs that a watch makes are numbered from here, far from those of the program.
const FIRST_SERIAL: u64 = 1 << 48;

#[derive(Debug, Default)]
pub(super) struct Trials {
    running: bool,
    /// Each expression is compiled once for each scope that it is evaluated in.
    compiled: FxHashMap<Option<LayoutId>, FxHashMap<Box<str>, usize>>,
    serial: u64,
}

impl Trials {
    pub(super) fn is_running(&self) -> bool {
        self.running
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effects {
    /// For a watch, a hover or a condition.
    Undo,
    /// For the console. An expression that fails is undone all the same.
    Keep,
}

#[derive(Debug)]
pub struct Evaluation {
    pub value: Value,
    /// What it displayed.
    pub output: String,
    /// Whether the program's state is different now.
    pub changed: bool,
}

pub(super) fn too_much() -> Fault {
    Fault::new(
        Code::Limit,
        "This expression does more work than the debugger allows, so it was stopped.",
    )
}

impl Machine {
    /// `now` is what `get_time` gives. Values and frames from before stay good.
    pub fn evaluate(
        &mut self,
        activation: Activation,
        text: &str,
        effects: Effects,
        now: f64,
    ) -> Result<Evaluation, Diagnostic> {
        let function = self.compile_expression(activation, text)?;
        let on_stack: Vec<Frame> = self
            .environment(activation)
            .take_while(|&frame| self.on_heap(frame).is_none())
            .collect();
        let (registers, depth, value, random) =
            (self.state.registers, self.depth(), self.state.value, self.state.random.clone());
        let (threshold, serial) = (self.heap.objects.threshold, self.heap.objects.serial);
        let suspended = (
            std::mem::take(&mut self.watched),
            self.input.take(),
            std::mem::take(&mut self.over_limit),
        );
        let kept_frames = std::mem::take(&mut self.options.kept_frames);

        self.heap.begin_trial();
        self.trials.running = true;
        self.heap.objects.threshold = self.heap.objects.words() + MOST_WORDS;
        if effects == Effects::Undo {
            self.heap.objects.serial = FIRST_SERIAL + self.trials.serial;
        }
        // The expression may make closures, so it sees the frames on the stack as copies on the heap.
        let environment =
            on_stack.iter().rfold(self.heap_environment(activation), |enclosing, &frame| {
                let values: Vec<Value> = self.values(frame).collect();
                self.heap.frame(
                    frame.layout,
                    frame.label.unwrap_or_default(),
                    enclosing,
                    values.into_iter(),
                )
            });
        let result =
            self.run_trial(function, environment, now).map(|output| (self.state.value, output));

        let mut changed = false;
        if result.is_ok() && effects == Effects::Keep {
            changed = self.copy_back(&on_stack, environment) | self.heap.trial_changed_something();
        }
        let frames = if changed { self.state.registers.frames } else { registers.frames };
        if !changed {
            self.heap.undo_trial();
            if !result.as_ref().is_ok_and(|(value, _)| value.is_reference()) {
                self.heap.discard_trial_objects();
            }
            self.state.random = random;
        }
        if effects == Effects::Undo {
            self.trials.serial = self.heap.objects.serial - FIRST_SERIAL;
        }
        // What an assignment is about to store must not share its number with a later pair.
        let is_fresh_array = |value| self.serial(value).is_some_and(|made| made > serial);
        if !changed
            && (effects == Effects::Undo
                || !result.as_ref().is_ok_and(|&(value, _)| is_fresh_array(value)))
        {
            self.heap.objects.serial = serial;
        }
        self.heap.end_trial();
        self.trials.running = false;
        self.heap.objects.threshold = threshold;
        self.state.calls.truncate(depth);
        (self.state.registers, self.state.value) = (Registers { frames, ..registers }, value);
        (self.watched, self.input, self.over_limit) = suspended;
        self.options.kept_frames = kept_frames;
        result.map(|(value, output)| Evaluation { value, output, changed })
    }

    /// Whether an expression is well formed and its names are declared at a pause.
    fn compile_expression(
        &mut self,
        activation: Activation,
        text: &str,
    ) -> Result<usize, Diagnostic> {
        let scope = self.environment(activation).next().map(|frame| frame.layout);
        if let Some(&function) = self.trials.compiled.get(&scope).and_then(|known| known.get(text))
        {
            return Ok(function);
        }
        let names = self.names_in(self.environment(activation), |_| true);
        let analyse =
            |text: String| Module::within(&names, "expression", text, Settings::default());
        let mut module = analyse(text.to_owned());
        if !module.parse.errors.is_empty() {
            module = analyse(format!("{text}\n;"));
        }
        let is_obstacle =
            |found: &&Diagnostic| found.is_error() && found.code != Code::UseBeforeDeclaration;
        if let Some(error) = module.diagnostics.iter().find(is_obstacle) {
            return Err(error.clone());
        }
        let unit = self.add_unit(Arc::new(module));
        let function =
            self.compile(&[Source { unit, role: Role::Expression, imports: Vec::new() }]);
        self.trials.compiled.entry(scope).or_default().insert(text.into(), function);
        Ok(function)
    }

    /// Returns what the expression displayed.
    fn run_trial(
        &mut self,
        function: usize,
        environment: Value,
        now: f64,
    ) -> Result<String, Diagnostic> {
        let error = |fault| match fault {
            Fault::Error(diagnostic) => *diagnostic,
            _ => {
                Diagnostic::new(Code::Limit, Default::default(), "The evaluation was interrupted.")
            }
        };
        let (base, function) = (self.state.registers.top, &self.code.functions[function]);
        let (pc, slots) = (function.entry, function.slots);
        self.reserve((base + slots) as usize).map_err(error)?;
        self.state.registers =
            Registers { pc, top: base + 1, base, environment, ..self.state.registers };
        self.state.value = Value::UNDEFINED;

        let (last_tick, mut output) = (self.tick() + MOST_TICKS, String::new());
        while self.tick() < last_tick
            && self.heap.trial_words() < MOST_WORDS
            && output.len() < MOST_OUTPUT
        {
            let stop = match self.code.fast[self.pc() as usize] {
                Op::Trap => self.step(),
                _ => self.run(self.tick() + 4096, 0),
            };
            match stop {
                Stop::Finished => return Ok(output),
                Stop::Failed(failure) => return Err(failure.diagnostic),
                Stop::Interrupted => return Err(error(Fault::Interrupted)),
                Stop::Output(text) => output += &text,
                Stop::Clock => self.supply(Input::Time(now)),
                Stop::Prompt(_) => self.supply(Input::Answer(None)),
                Stop::Reached | Stop::Trap | Stop::Wrote(_) | Stop::Draw(_) => {}
            }
        }
        Err(error(too_much()))
    }

    /// Gives the frames on the stack what was assigned to their copies, and says whether anything was.
    fn copy_back(&mut self, on_stack: &[Frame], mut copy: Value) -> bool {
        let mut changed = false;
        for &frame in on_stack {
            for slot in 0..self.layout(frame.layout).size {
                let value = self.heap.slot(copy, slot);
                changed |= value != self.binding(frame, slot);
                self.set_binding(frame, slot, value);
            }
            copy = self.heap.enclosing(copy);
        }
        changed
    }
}
