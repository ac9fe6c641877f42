//! The machine's state in the book's terms: pending calls, environments, frames and values.

use std::sync::Arc;

use analysis::{Builtin, Module, ScopeKind};
use syntax::{Kind, NodeId};

use super::{Machine, Stop};
use crate::code::{Layout, LayoutId, Op, Pause, PauseId, Unit};
use crate::compiler::implied_callee;
use crate::failure::Fault;
use crate::print::{Style, View, lambda_title};
use crate::value::{Value, tag};

/// One call that has not returned, or at depth 0 the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activation {
    pub depth: usize,
    /// Where it is. A caller waits at the pause after its call.
    pub pause: PauseId,
}

/// A frame other than Global. Like a value, it is good until the machine next runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub layout: LayoutId,
    /// The `n` of `En`. A Program frame has none, and neither has a hidden frame of the library.
    pub label: Option<u64>,
    home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Home {
    /// With the base of its call, and the environment that its outermost neighbour extends.
    Stack {
        base: u32,
        environment: Value,
    },
    Heap(Value),
}

/// Somewhere that holds a value, named so that it is found again at any time in the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Binding { layout: LayoutId, label: Option<u64>, slot: u32 },
    Element { serial: u64, index: u32 },
}

#[derive(Clone, Copy, Debug)]
pub enum FunctionValue {
    /// `None` stands for Global.
    Closure {
        unit: Unit,
        lambda: NodeId,
        environment: Option<Frame>,
    },
    Primitive(Builtin),
    Continuation,
}

impl Machine {
    pub fn module(&self, unit: Unit) -> &Arc<Module> {
        self.code.module(unit)
    }

    /// The files of the program, in the order of evaluation.
    pub fn files(&self) -> impl DoubleEndedIterator<Item = Unit> + use<> {
        (1..self.state.programs.len() as u32).map(Unit)
    }

    pub fn layout(&self, layout: LayoutId) -> &Layout {
        self.code.layout(layout)
    }

    pub fn pause(&self, pause: PauseId) -> Pause {
        self.code.pauses[pause.0 as usize]
    }

    /// Every pause, function by function.
    pub fn pauses(&self) -> impl Iterator<Item = (PauseId, Pause)> {
        (0..).map(PauseId).zip(self.code.pauses.iter().copied())
    }

    /// The pauses between the last instruction and the next, in order.
    pub fn pauses_here(&self) -> impl DoubleEndedIterator<Item = PauseId> + use<> {
        self.code.pauses_at(self.pc()).map(PauseId)
    }

    pub fn is_in_library(&self) -> bool {
        self.pc() < self.code.library_end
    }

    pub fn is_library_call(&self, depth: usize) -> bool {
        self.pc_at(depth) < self.code.library_end
    }

    pub(super) fn pc_at(&self, depth: usize) -> u32 {
        self.state.calls.get(depth).map_or(self.pc(), |call| call.pc)
    }

    /// The running call is taken to be at the last pause before its next instruction.
    pub fn activation(&self, depth: usize) -> Activation {
        let pause = match self.state.calls.get(depth) {
            Some(call) => PauseId(self.code.pauses_at(call.pc).start),
            None => self.code.pause_before(self.pc()),
        };
        Activation { depth, pause }
    }

    /// The tick at which a call began, which tells it from a tail call that takes its place.
    pub fn began(&self, depth: usize) -> u64 {
        depth
            .checked_sub(1)
            .and_then(|caller| self.state.calls.get(caller))
            .map_or(0, |call| call.began)
    }

    /// The lambda or the program that a pause is in.
    pub fn function_of(&self, pause: PauseId) -> NodeId {
        self.code.function_at(self.pause(pause).pc).node
    }

    /// What a call stack calls it: `square`, `x => ...` or `Program`.
    pub fn name_of(&self, activation: Activation) -> String {
        let module = self.module(self.pause(activation.pause).unit);
        let node = self.function_of(activation.pause);
        if let Kind::Lambda(_) = module.tree()[node] {
            lambda_title(module, node)
        } else {
            "Program".to_owned()
        }
    }

    fn base_and_environment(&self, depth: usize) -> (u32, Value) {
        let running = (self.state.registers.base, self.state.registers.environment);
        self.state.calls.get(depth).map_or(running, |call| (call.base, call.environment))
    }

    /// The frames of a call's environment from the inside out, without Global.
    pub fn environment(&self, activation: Activation) -> impl Iterator<Item = Frame> {
        let (base, environment) = self.base_and_environment(activation.depth);
        self.chain(self.frame_at(self.pause(activation.pause).layout, base, environment))
    }

    /// The frame, and those that enclose it.
    pub fn chain(&self, frame: Option<Frame>) -> impl Iterator<Item = Frame> {
        std::iter::successors(frame, |&frame| self.enclosing(frame))
    }

    pub(super) fn heap_frames(&self, environment: Value) -> impl Iterator<Item = Frame> {
        self.chain(self.heap_frame(environment))
    }

    pub fn enclosing(&self, frame: Frame) -> Option<Frame> {
        match frame.home {
            Home::Stack { base, environment } => {
                self.frame_at(self.layout(frame.layout).below, base, environment)
            }
            Home::Heap(frame) => self.heap_frame(self.heap.enclosing(frame)),
        }
    }

    fn frame_at(&self, layout: Option<LayoutId>, base: u32, environment: Value) -> Option<Frame> {
        let Some(layout) = layout else { return self.heap_frame(environment) };
        let label = self.state.stack[(base + self.layout(layout).at?) as usize].0;
        let label = self.layout(layout).labelled.then_some(label);
        Some(Frame { layout, label, home: Home::Stack { base, environment } })
    }

    /// The library's top level is part of Global.
    fn heap_frame(&self, frame: Value) -> Option<Frame> {
        if frame == Value::GLOBAL || frame == self.state.programs[Unit::LIBRARY.index()] {
            return None;
        }
        let layout = self.heap.layout(frame);
        let label = self.layout(layout).labelled.then(|| self.heap.label(frame));
        Some(Frame { layout, label, home: Home::Heap(frame) })
    }

    /// `None` until the file's evaluation has begun.
    pub fn program_frame(&self, unit: Unit) -> Option<Frame> {
        self.heap_frame(*self.state.programs.get(unit.index())?)
    }

    /// The latest frames, oldest first, whether or not anything reaches them.
    /// See [`Options::kept_frames`](super::Options::kept_frames).
    pub fn kept_frames(&self) -> impl Iterator<Item = Frame> {
        self.state.kept.iter().filter_map(|&frame| self.heap_frame(frame))
    }

    /// In the order of its scope's declarations.
    pub fn values(&self, frame: Frame) -> impl ExactSizeIterator<Item = Value> {
        (0..self.layout(frame.layout).size).map(move |slot| self.binding(frame, slot))
    }

    pub fn binding(&self, frame: Frame, slot: u32) -> Value {
        match frame.home {
            Home::Stack { base, .. } => self.state.stack[self.stack_index(frame, base, slot)],
            Home::Heap(frame) => self.heap.slot(frame, slot),
        }
    }

    pub fn set_binding(&mut self, frame: Frame, slot: u32, value: Value) {
        match frame.home {
            Home::Stack { base, .. } => {
                let index = self.stack_index(frame, base, slot);
                self.state.stack[index] = value;
            }
            Home::Heap(frame) => self.heap.set_slot(frame, slot, value),
        }
    }

    fn stack_index(&self, frame: Frame, base: u32, slot: u32) -> usize {
        (base + self.layout(frame.layout).at.unwrap_or_default() + 1 + slot) as usize
    }

    pub(super) fn on_heap(&self, frame: Frame) -> Option<Value> {
        match frame.home {
            Home::Heap(frame) => Some(frame),
            Home::Stack { .. } => None,
        }
    }

    pub(super) fn heap_environment(&self, activation: Activation) -> Value {
        self.base_and_environment(activation.depth).1
    }

    pub fn global(&self, builtin: Builtin) -> Value {
        match self.library.load(builtin) {
            Op::Foreign { unit, slot } => self.heap.slot(self.state.programs[unit.index()], slot),
            Op::Push(value) => value,
            _ => Value::UNDEFINED,
        }
    }

    /// The values that a call has computed and not used yet, oldest first. The book's stash also
    /// has each [`implied_callee`](Self::implied_callee).
    pub fn operands(&self, activation: Activation) -> &[Value] {
        let (base, _) = self.base_and_environment(activation.depth);
        let frames = self.pause(activation.pause).layout.map(|layout| self.layout(layout));
        let start =
            base + 1 + frames.map_or(0, |layout| layout.at.unwrap_or_default() + layout.size);
        let end = if activation.depth < self.depth() {
            self.base_and_environment(activation.depth + 1).0
        } else {
            self.state.registers.top
        };
        self.state.stack.get(start as usize..end as usize).unwrap_or_default()
    }

    /// The function of an application, if it is one that the machine calls without pushing it.
    pub fn implied_callee(&self, unit: Unit, application: NodeId) -> Option<Value> {
        implied_callee(self.module(unit), &self.library, application)
            .map(|(builtin, _)| self.global(builtin))
    }

    /// A loop's variable counts as one place, although each round has a frame of its own.
    pub fn place_of_binding(&self, frame: Frame, slot: u32) -> Place {
        let Layout { unit, scope, .. } = *self.layout(frame.layout);
        let label = frame.label.filter(|_| self.module(unit).scopes[scope].kind != ScopeKind::Loop);
        Place::Binding { layout: frame.layout, label, slot }
    }

    /// What an instruction is about to assign.
    pub(super) fn target_of(&self, op: Op) -> Option<Place> {
        let environment = self.state.registers.environment;
        let (frame, slot) = match op {
            Op::SetLocal(slot) => {
                self.environment(self.activation(self.depth())).find_map(|frame| {
                    Some((frame, slot.checked_sub(self.layout(frame.layout).at? + 1)?))
                })?
            }
            Op::Initialise(slot) => (self.heap_frame(environment)?, slot),
            Op::SetOuter { depth, slot } => {
                (self.heap_frame(self.heap.ancestor(environment, depth))?, slot)
            }
            Op::SetElement => {
                let serial = self.serial(self.operand(2))?;
                return Some(Place::Element { serial, index: self.operand(1).as_array_index()? });
            }
            _ => return None,
        };
        Some(self.place_of_binding(frame, slot))
    }

    /// The identity of a pair or an array, which counts up from 1 in the order they are made.
    pub fn serial(&self, value: Value) -> Option<u64> {
        (value.tag() == tag::ARRAY).then(|| self.heap.serial(value))
    }

    /// The last [serial](Self::serial) so far.
    pub fn arrays_made(&self) -> u64 {
        self.heap.objects.serial
    }

    /// The last [label](Frame::label) so far.
    pub fn frames_made(&self) -> u64 {
        self.state.registers.frames
    }

    /// `None` for a value that is not an array. A pair has length 2.
    pub fn array_length(&self, value: Value) -> Option<u32> {
        (value.tag() == tag::ARRAY).then(|| self.heap.array_length(value))
    }

    pub fn element(&self, array: Value, index: u32) -> Value {
        self.array_length(array).map_or(Value::UNDEFINED, |_| self.heap.element(array, index))
    }

    /// Says whether it could.
    pub fn set_element(&mut self, array: Value, index: u32, value: Value) -> bool {
        array.tag() == tag::ARRAY && self.heap.set_element(array, index, value).is_ok()
    }

    pub fn function(&self, value: Value) -> Option<FunctionValue> {
        Some(match value.tag() {
            tag::CLOSURE => {
                let (function, environment) = self.heap.open_closure(value);
                let function = &self.code.functions[function];
                let environment = self.heap_frame(environment);
                FunctionValue::Closure { unit: function.unit, lambda: function.node, environment }
            }
            tag::PRIMITIVE => FunctionValue::Primitive(self.library.primitive(value).0),
            tag::RECORD => FunctionValue::Continuation,
            _ => return None,
        })
    }

    pub(super) fn view(&self) -> View<'_> {
        View {
            heap: &self.heap,
            code: &self.code,
            library: &self.library,
            interrupt: &self.options.interrupt,
        }
    }

    /// One short line, at a small cost whatever the value.
    pub fn preview(&self, value: Value) -> String {
        self.view().preview(value)
    }

    /// A string's own characters, without quotes.
    pub fn text(&self, value: Value) -> Option<String> {
        value.is_string().then(|| self.heap.text(value))
    }

    /// The value of the program that has finished, as Source prints it.
    pub fn printed_value(&self) -> Result<String, Stop> {
        self.printed(self.state.value)
    }

    /// A value in full. This can take long enough to be [interrupted](Stop::Interrupted), or
    /// [fail](Stop::Failed) by the memory limit.
    pub fn printed(&self, value: Value) -> Result<String, Stop> {
        self.view().stringify(value, Style::default()).map_err(|fault| match fault {
            Fault::Error(diagnostic) => Stop::Failed(Box::new(self.failure(*diagnostic))),
            _ => Stop::Interrupted,
        })
    }
}
