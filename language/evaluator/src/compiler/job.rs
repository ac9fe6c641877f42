//! What is to be compiled, and what the functions of one compilation share.

use std::collections::VecDeque;

use analysis::{DeclarationId, ScopeId};
use rustc_hash::FxHashMap;
use syntax::NodeId;

use crate::bytecode::{Bytecode, Op};
use crate::control_notes::has_tail_call_to_note;
use crate::heap::Literals;
use crate::ids::{FunctionId, LayoutId, Unit};
use crate::library::Library;
use crate::options::Options;

/// A unit to compile, with what it needs of other units.
pub(crate) struct Source {
    pub(crate) unit: Unit,
    pub(crate) prelude: Option<Unit>,
    /// In the order of the text.
    pub(crate) imports: Vec<ImportedName>,
}

#[derive(Clone, Copy)]
pub(crate) struct ImportedName {
    pub(crate) declaration: DeclarationId,
    /// The instruction that pushes its value.
    pub(crate) load: Op,
}

pub(super) struct Job<'a> {
    pub(super) literals: &'a mut Literals,
    pub(super) library: &'a Library,
    pub(super) options: &'a Options,
    /// The layouts of the frames that a REPL's entry extends, from the outermost.
    pub(super) earlier_entries: &'a [LayoutId],
    /// Whether continuations may copy the stack, in which case no variable may be on it.
    pub(super) has_continuations: bool,
    /// Whether tail calls are noted, and so every return must drop the notes.
    pub(super) notes_tail_calls: bool,
    /// A scope that makes no frame is not among these.
    pub(super) storage: FxHashMap<(Unit, ScopeId), Storage>,
    /// By lambda, its function, for those that have been met.
    pub(super) functions: FxHashMap<(Unit, NodeId), FunctionId>,
    waiting: VecDeque<Waiting>,
    next_function: FunctionId,
}

/// Where the frames of a scope are.
#[derive(Clone, Copy)]
pub(super) enum Storage {
    /// This slot has the frame's label, and its values follow.
    Stack { at: u32 },
    /// With the count of the unit's heap frames from the outermost to this one.
    Heap { depth: u32 },
}

/// A lambda that has its id, and waits for its turn to be compiled.
pub(super) struct Waiting {
    pub(super) unit: Unit,
    pub(super) lambda: NodeId,
    /// How many of the unit's heap frames are around it.
    pub(super) heap_depth: u32,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        sources: &[Source],
        bytecode: &Bytecode,
        literals: &'a mut Literals,
        library: &'a Library,
        options: &'a Options,
        earlier_entries: &'a [LayoutId],
    ) -> Job<'a> {
        Job {
            literals,
            library,
            options,
            has_continuations: bytecode.has_continuations,
            earlier_entries,
            notes_tail_calls: options.notes_control
                && bytecode.files().any(|unit| has_tail_call_to_note(bytecode.module(unit).tree())),
            storage: FxHashMap::default(),
            functions: FxHashMap::default(),
            waiting: VecDeque::new(),
            // The top level of each unit is a function too, and those come first.
            next_function: FunctionId((bytecode.functions.len() + sources.len()) as u32),
        }
    }

    /// Lambdas are compiled in the order in which they are added, so the id is known already.
    pub(super) fn add_lambda(&mut self, waiting: Waiting) -> FunctionId {
        let function = self.next_function;
        self.functions.insert((waiting.unit, waiting.lambda), function);
        self.waiting.push_back(waiting);
        self.next_function.0 += 1;
        function
    }

    pub(super) fn next_lambda(&mut self) -> Option<Waiting> {
        self.waiting.pop_front()
    }
}
