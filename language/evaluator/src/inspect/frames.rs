//! Environments, as chains of frames. Whether a frame is on the stack or on the heap is hidden here.

use analysis::{BindingKind, Declaration, DeclarationId, Enclosing, Module, ScopeId, ScopeKind};

use super::calls::Activation;
use crate::bytecode::{Bytecode, OnStack};
use crate::ids::{LayoutId, Unit};
use crate::print::lambda_title;
use crate::state::State;
use crate::stop::WatchTarget;
use crate::value::Value;

/// A frame other than Global. Like a value, it is good until the machine next runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub unit: Unit,
    /// Its names are the declarations of this scope, in their order.
    pub scope: ScopeId,
    /// The `n` of `En`. A frame of the top level has none, and neither has a hidden one.
    pub label: Option<u64>,
    pub(crate) layout: LayoutId,
    pub(crate) storage: Storage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Storage {
    Stack {
        /// That of its call.
        base: u32,
        /// The slot of the stack that has its first value.
        first: u32,
        /// The heap frame that encloses all of the call's frames on the stack.
        environment: Value,
    },
    Heap(Value),
}

/// Throughout, `None` in place of a frame stands for Global.
#[derive(Clone, Copy)]
pub struct Frames<'a> {
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) state: &'a State,
}

impl<'a> Frames<'a> {
    /// The first frame of a call's environment.
    pub fn innermost(self, activation: Activation) -> Option<Frame> {
        let layout = self.bytecode.pause(activation.pause).layout;
        let depth = activation.depth;
        self.first_of(layout, self.state.base(depth), self.state.environment(depth))
    }

    /// The frames of a call's environment from the inside out, without Global.
    pub fn environment(self, activation: Activation) -> impl Iterator<Item = Frame> + use<'a> {
        self.chain(self.innermost(activation))
    }

    /// Those of them that are on the stack, which are the innermost.
    pub(crate) fn on_stack(self, activation: Activation) -> Vec<Frame> {
        let is_on_stack = |frame: &Frame| matches!(frame.storage, Storage::Stack { .. });
        self.environment(activation).take_while(is_on_stack).collect()
    }

    /// The frame, and those that enclose it.
    pub fn chain(self, frame: Option<Frame>) -> impl Iterator<Item = Frame> + use<'a> {
        std::iter::successors(frame, move |&frame| self.enclosing(frame))
    }

    pub fn enclosing(self, frame: Frame) -> Option<Frame> {
        match frame.storage {
            Storage::Stack { base, environment, .. } => {
                self.first_of(self.place_on_stack(frame.layout).enclosing, base, environment)
            }
            Storage::Heap(frame) => self.on_heap(self.state.heap.enclosing(frame)),
        }
    }

    /// The frame of the latest section of a unit's top level, once its evaluation has begun.
    pub fn of_unit(self, unit: Unit) -> Option<Frame> {
        self.on_heap(*self.state.roots.programs.get(unit.index())?)
    }

    /// The latest frames, oldest first, whether or not anything reaches them.
    /// See [`Options::kept_frames`](crate::Options::kept_frames).
    pub fn kept(self) -> impl Iterator<Item = Frame> + use<'a> {
        self.state.roots.kept_frames.iter().filter_map(move |&frame| self.on_heap(frame))
    }

    /// The last [label](Frame::label) so far.
    pub fn last_label(self) -> u64 {
        self.state.counters.frames
    }

    pub fn module(self, frame: Frame) -> &'a Module {
        self.bytecode.module(frame.unit)
    }

    /// What made a frame: a function's name, `block` or `for`. For the top level it is `None`.
    pub fn origin(self, frame: Frame) -> Option<String> {
        let module = self.module(frame);
        let scope = &module.scopes[frame.scope];
        match scope.kind {
            ScopeKind::Program => None,
            ScopeKind::Parameters => Some(lambda_title(module, scope.node)),
            ScopeKind::Block => Some("block".to_owned()),
            ScopeKind::Loop => Some("for".to_owned()),
        }
    }

    /// In the order of its scope's declarations.
    pub fn values(self, frame: Frame) -> impl ExactSizeIterator<Item = Value> + use<'a> {
        (0..self.bytecode.layout(frame.layout).size).map(move |slot| self.value(frame, slot))
    }

    pub fn value(self, frame: Frame, slot: u32) -> Value {
        debug_assert!(slot < self.bytecode.layout(frame.layout).size);
        match frame.storage {
            Storage::Stack { first, .. } => self.state.stack[(first + slot) as usize],
            Storage::Heap(frame) => self.state.binding(self.bytecode, frame, slot),
        }
    }

    /// A loop's variable counts as one target, although each round has a frame of its own.
    pub fn watch_target(self, frame: Frame, slot: u32) -> WatchTarget {
        let is_loop = self.module(frame).scopes[frame.scope].kind == ScopeKind::Loop;
        let label = if is_loop { None } else { frame.label };
        WatchTarget::Binding { layout: frame.layout, label, slot }
    }

    /// Whether a declaration of the frame has been evaluated. An import counts even if it has given
    /// no value, because its module does not run here.
    pub(crate) fn is_evaluated(self, frame: Frame, declaration: DeclarationId) -> bool {
        let Declaration { slot, kind, .. } = self.module(frame).scopes[declaration];
        kind == BindingKind::Import || self.value(frame, slot) != Value::UNASSIGNED
    }

    /// The names that a text can use in an environment.
    pub(crate) fn names(self, innermost: Option<Frame>) -> Enclosing {
        let mut names = Enclosing::default();
        let chain: Vec<Frame> = self.chain(innermost).collect();
        for frame in chain.into_iter().rev() {
            names.add_frame();
            let module = self.module(frame);
            for id in module.scopes[frame.scope].declarations() {
                let Declaration { slot, kind, .. } = module.scopes[id];
                names.declare(module.name_of(id), slot, kind);
            }
        }
        names
    }

    /// The top level of a hidden unit counts as part of Global.
    pub(crate) fn on_heap(self, frame: Value) -> Option<Frame> {
        if frame == Value::GLOBAL {
            return None;
        }
        let heap = &self.state.heap;
        let found = self.frame(heap.layout(frame), heap.label(frame), Storage::Heap(frame));
        let is_global = found.scope == ScopeId::PROGRAM && self.bytecode.is_hidden(found.unit);
        if is_global { None } else { Some(found) }
    }

    /// The frame of a layout on the stack, or without one, the frame `environment` on the heap.
    fn first_of(self, layout: Option<LayoutId>, base: u32, environment: Value) -> Option<Frame> {
        let Some(layout) = layout else { return self.on_heap(environment) };
        let at = base + self.place_on_stack(layout).at;
        let label = self.state.stack[at as usize].as_raw();
        Some(self.frame(layout, label, Storage::Stack { base, first: at + 1, environment }))
    }

    fn place_on_stack(self, layout: LayoutId) -> OnStack {
        self.bytecode.layout(layout).on_stack.expect("the layout is one of frames on the stack")
    }

    fn frame(self, id: LayoutId, label: u64, storage: Storage) -> Frame {
        let layout = self.bytecode.layout(id);
        let label = layout.is_labelled.then_some(label);
        Frame { unit: layout.unit, scope: layout.scope, label, layout: id, storage }
    }
}
