//! Evaluates a debugger's expression in the environment of a paused call, on top of the same
//! stack, within a budget, and in such a way that all it does can be undone.

use std::sync::Arc;

use analysis::{Context, Module};
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic};

use super::{Activation, Frame, Input, Machine, Registers, Stop};
use crate::code::{LayoutId, Op};
use crate::compiler::{Role, Source};
use crate::failure::Fault;
use crate::heap::TRIAL_WORDS;
use crate::value::Value;

const MOST_TICKS: u64 = 20_000_000;
const MOST_OUTPUT: usize = 1 << 20;
/// Pairs that are not kept are numbered from here, far from those of the program.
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
    /// For a value that is about to be assigned, and so becomes part of the program's state.
    KeepWithValue,
}

#[derive(Debug)]
pub struct Evaluation {
    pub value: Value,
    /// What it displayed.
    pub output: String,
    /// Whether the program's state is different now.
    pub changed: bool,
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
        if effects != Effects::KeepWithValue {
            // What changes nothing must not use up the numbers of frames and pairs either.
            let rehearsal = self.trial(activation, function, false, now)?;
            if effects == Effects::Undo || !rehearsal.changed {
                return Ok(Evaluation { changed: false, ..rehearsal });
            }
        }
        let kept = self.trial(activation, function, true, now)?;
        Ok(Evaluation { changed: true, ..kept })
    }

    /// Unless it is to `keep` them, the result says whether there would have been changes.
    fn trial(
        &mut self,
        activation: Activation,
        function: usize,
        keep: bool,
        now: f64,
    ) -> Result<Evaluation, Diagnostic> {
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
        self.heap.objects.threshold = self.heap.objects.words() + TRIAL_WORDS;
        if !keep {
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

        let assigned = self.assigned_in_copies(&on_stack, environment);
        let changed = !assigned.is_empty() || self.heap.trial_changed_something();
        if !keep {
            self.trials.serial = self.heap.objects.serial - FIRST_SERIAL;
        }
        let mut frames = registers.frames;
        if keep && result.is_ok() {
            frames = self.state.registers.frames;
            for (frame, slot, value) in assigned {
                self.set_binding(frame, slot, value);
            }
        } else {
            self.heap.undo_trial();
            if !result.as_ref().is_ok_and(|(value, _)| value.is_reference()) {
                self.heap.discard_trial_objects();
            }
            (self.state.random, self.heap.objects.serial) = (random, serial);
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
        let paused = self.module(self.pause(activation.pause).unit);
        let context = Context { modules: paused.scopes.modules.clone(), ..Context::default() };
        let analyse = |text: String| Module::within(&names, "expression", text, context.clone());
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
        let function = self.compile(&[Source {
            unit,
            role: Role::Expression,
            prelude: None,
            imports: Vec::new(),
        }]);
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
            && self.heap.trial_words() < TRIAL_WORDS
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
        Err(error(Fault::too_much_for_a_trial()))
    }

    /// What the copies of the frames on the stack hold, where that differs from the frames.
    fn assigned_in_copies(&self, on_stack: &[Frame], mut copy: Value) -> Vec<(Frame, u32, Value)> {
        let mut assigned = Vec::new();
        for &frame in on_stack {
            let slots = 0..self.layout(frame.layout).size;
            assigned.extend(
                slots
                    .map(|slot| (frame, slot, self.heap.slot(copy, slot)))
                    .filter(|&(_, slot, value)| value != self.binding(frame, slot)),
            );
            copy = self.heap.enclosing(copy);
        }
        assigned
    }
}
