//! The compiled program: its instructions, and the tables that lead from them back to the text.
//!
//! All units share one array of instructions, and a position in it is called a `pc`. Nothing is
//! ever removed, so positions and ids stay good however often a run goes back in time.

mod arithmetic;
mod branches;
mod calls;
mod fast;
mod layers;
mod op;
mod relation;
mod stacked;
mod translate;
mod translator;

use std::ops::Range;
use std::sync::Arc;

use analysis::{AcademyModule, AcademyName, Arity, Builtin, Module, ScopeId, Variant};
use rustc_hash::FxHashSet;
use syntax::{Kind, NodeId};

use crate::ids::{FunctionId, LayoutId, PauseId, Unit};
pub(crate) use fast::{Fast, Slot, WINDOW};
use layers::Layers;
pub(crate) use op::{Known, Op, Shortcut, Spreads, StackEffect};
pub(crate) use relation::{Outcome, Relation};
pub(crate) use stacked::{END_OF_STACKED, StackedName, StackedNames};
use translator::Callee;

#[derive(Clone, Debug, Default)]
pub struct Bytecode {
    pub(crate) layers: Layers,
    /// In order of position.
    pub(crate) functions: Vec<Function>,
    /// In order of position.
    pub(crate) pauses: Vec<Pause>,
    pub(crate) layouts: Vec<Layout>,
    pub(crate) stacked: StackedNames,
    /// In order, each after its position.
    pub(crate) boundaries: Vec<(u32, Boundary)>,
    /// The top-level statements that are not compiled.
    pub(crate) left_out: FxHashSet<(Unit, NodeId)>,
    /// Whether any unit is in the variant that has `call_cc`.
    pub(crate) has_continuations: bool,
    /// Whether any unit uses `parse`.
    pub(crate) has_parse_trees: bool,
    units: Vec<UnitRow>,
}

#[derive(Clone, Debug)]
struct UnitRow {
    module: Arc<Module>,
    role: Role,
    visibility: Visibility,
}

/// How a unit's top level is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is there for its names: the library, a prelude or an imported file.
    Imported,
    /// It is one of Source Academy's modules, and is there for its names too.
    Academy(AcademyModule),
    /// The file that was named, or a REPL entry. It gives the program its value.
    Entry,
    /// A debugger's expression, which runs in an environment that exists already.
    Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visibility {
    Shown,
    /// The unit is written in Source, but to a student its functions are primitive. Its top level
    /// counts as part of Global, its frames take no labels, steps pass over its calls, and an error
    /// inside it is shown at the student's call.
    Hidden,
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    /// The position of its first instruction.
    pub(crate) entry: u32,
    /// The same place in the fast layer.
    pub(crate) fast_entry: u32,
    /// The count of arguments with which the fast loop may call it without a closer look.
    pub(crate) exact_count: u32,
    /// Whether the frame of its parameters takes the next label.
    pub(crate) is_labelled: bool,
    /// Whether its unit is hidden. It is repeated here because every tail call asks.
    pub(crate) is_hidden: bool,
    pub(crate) unit: Unit,
    /// Where its calls keep the value of their latest statement, if a debugger needs that.
    pub(crate) value_slot: Option<u32>,
    /// The lambda, or the program.
    pub(crate) node: NodeId,
}

impl Function {
    /// The `exact_count` of a function with a rest parameter, which no call matches.
    pub(crate) const NO_EXACT_COUNT: u32 = u32::MAX;

    pub(crate) fn has_rest_parameter(&self) -> bool {
        self.exact_count == Function::NO_EXACT_COUNT
    }

    /// Whether a tail call of it takes the place of its caller.
    ///
    /// A student's tail call of a hidden function keeps the caller, so that an error inside can be
    /// shown at that call. Hidden code calls back only from calls of its own, so this costs at most
    /// one pending call for each of those.
    pub(crate) fn can_replace_caller(&self, from_hidden: bool) -> bool {
        from_hidden || !self.is_hidden
    }
}

/// What the frames of one scope have in common.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) unit: Unit,
    pub(crate) scope: ScopeId,
    /// How many names each frame has.
    pub(crate) size: u32,
    pub(crate) is_labelled: bool,
    /// `None` if the frames are on the heap.
    pub(crate) on_stack: Option<OnStack>,
}

/// Where a frame is among the slots of its call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OnStack {
    /// This slot has the frame's label, and its values follow.
    pub(crate) at: u32,
    /// The enclosing frame, if that is on the stack too.
    pub(crate) enclosing: Option<LayoutId>,
}

/// A place between two components, where a debugger can stop. Several may share one position:
/// before `f(x);` come the pauses of the statement, of the application and of the name `f`.
/// Pauses are only a table beside the instructions, so they cost nothing while a program runs.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    pub kind: PauseKind,
    pub unit: Unit,
    pub node: NodeId,
    pub(crate) pc: u32,
    /// The innermost frame, if it is on the stack.
    pub(crate) layout: Option<LayoutId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PauseKind {
    /// Before a statement other than a block, a lambda's expression body, or a `for` loop's update.
    Statement,
    /// Before any other component.
    Component,
    /// Before the instruction that the node came from, with its operands on the stash.
    Instruction,
    /// Just after a call or an assignment, with its value on the stash. Stepping passes it by.
    After,
    /// Where a program that has ended waits while its video is filtered. The node is only a place
    /// to show, such as the call of `start`.
    Video,
}

/// A place between two top-level statements. See
/// [`Options::stops_at_boundaries`](crate::Options::stops_at_boundaries).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Before {
        unit: Unit,
        statement: NodeId,
    },
    After {
        unit: Unit,
        statement: NodeId,
    },
    /// Before the frame of a test in a file of tests.
    Test(ScopeId),
}

impl Bytecode {
    pub fn module(&self, unit: Unit) -> &Arc<Module> {
        &self.units[unit.index()].module
    }

    /// Whether a unit's functions are primitive to a student, as the library's are.
    pub fn is_hidden(&self, unit: Unit) -> bool {
        self.units[unit.index()].visibility == Visibility::Hidden
    }

    /// The program's own files, in the order of evaluation.
    pub fn files(&self) -> impl DoubleEndedIterator<Item = Unit> {
        self.units().filter(|&unit| !self.is_hidden(unit) && self.role(unit) != Role::Expression)
    }

    /// The file that was named, or the latest REPL entry.
    pub fn entry(&self) -> Unit {
        self.files().next_back().expect("a program has been loaded")
    }

    pub fn hidden_units(&self) -> impl Iterator<Item = Unit> {
        self.units().filter(|&unit| self.is_hidden(unit))
    }

    pub fn pause(&self, pause: PauseId) -> Pause {
        self.pauses[pause.0 as usize]
    }

    /// Every pause, function by function.
    pub fn pauses(&self) -> impl Iterator<Item = (PauseId, Pause)> {
        (0..).map(PauseId).zip(self.pauses.iter().copied())
    }

    /// The lambda or the program that a pause is in.
    pub fn function_of(&self, pause: PauseId) -> NodeId {
        self.function_at(self.pause(pause).pc).node
    }

    pub(crate) fn add_unit(
        &mut self,
        module: Arc<Module>,
        role: Role,
        visibility: Visibility,
    ) -> Unit {
        self.has_continuations |= module.language.variant == Variant::ExplicitControl;
        self.has_parse_trees |= module.text.contains(Builtin::Parse.name())
            && module.tree().nodes().any(|node| module.builtin_of(node) == Some(Builtin::Parse));
        self.units.push(UnitRow { module, role, visibility });
        Unit(self.units.len() as u32 - 1)
    }

    /// Makes the functions from `first` on ready to run, once all their instructions are there.
    pub(crate) fn finish(&mut self, first: FunctionId) {
        let entries = self.functions[first.index()..].iter().map(|function| function.entry);
        // A boundary must be fit for a trap, just as a pause must.
        let has_pause = |pc| {
            self.pauses.binary_search_by_key(&pc, |pause| pause.pc).is_ok()
                || self.boundaries.binary_search_by_key(&pc, |&(at, _)| at).is_ok()
        };
        let callee = |id: FunctionId| {
            let Function { entry, exact_count, is_labelled, .. } = self.functions[id.index()];
            Callee { entry, exact_count, is_labelled }
        };
        self.layers.translate_new(entries, &has_pause, &callee);
        for function in &mut self.functions[first.index()..] {
            function.fast_entry =
                self.layers.way_in(function.entry).expect("a stretch starts here");
        }
    }

    pub(crate) fn units(
        &self,
    ) -> impl DoubleEndedIterator<Item = Unit> + ExactSizeIterator + use<> {
        (0..self.units.len() as u32).map(Unit)
    }

    pub(crate) fn role(&self, unit: Unit) -> Role {
        self.units[unit.index()].role
    }

    /// `None` if the module has not been loaded.
    pub(crate) fn unit_of(&self, module: AcademyModule) -> Option<Unit> {
        self.units().find(|&unit| self.role(unit) == Role::Academy(module))
    }

    /// The export that a unit's function of this name is, if the unit is a module.
    pub(crate) fn export_of(&self, unit: Unit, name: &str) -> Option<AcademyName> {
        let Role::Academy(module) = self.role(unit) else { return None };
        module.export(name)
    }

    /// The numbers of the pauses that come just before the instruction at a position.
    pub(crate) fn pauses_at(&self, pc: u32) -> Range<u32> {
        let start = self.pauses.partition_point(|pause| pause.pc < pc);
        let count = self.pauses[start..].partition_point(|pause| pause.pc == pc);
        start as u32..(start + count) as u32
    }

    /// The last pause on the way to an instruction. For one that can fail, that is the pause of
    /// the component that it came from.
    pub(crate) fn pause_before(&self, pc: u32) -> PauseId {
        let count = self.pauses_at(pc).end;
        let last = PauseId(count.checked_sub(1).expect("the library's pauses come first"));
        // A function makes its frame before its first pause, and that one must stand in for it.
        let is_of_another_function = self.pause(last).pc < self.function_at(pc).entry;
        let has_next = (count as usize) < self.pauses.len();
        if is_of_another_function && has_next { PauseId(count) } else { last }
    }

    pub(crate) fn layout(&self, layout: LayoutId) -> &Layout {
        &self.layouts[layout.0 as usize]
    }

    pub(crate) fn function(&self, function: FunctionId) -> &Function {
        &self.functions[function.index()]
    }

    pub(crate) fn function_at(&self, pc: u32) -> &Function {
        &self.functions[self.functions.partition_point(|function| function.entry <= pc) - 1]
    }

    pub(crate) fn positions_of_function_at(&self, pc: u32) -> Range<u32> {
        let next = self.functions.partition_point(|function| function.entry <= pc);
        let end = self.functions.get(next).map_or(self.layers.end(), |function| function.entry);
        self.functions[next - 1].entry..end
    }

    pub(crate) fn is_at_halt(&self, pc: u32) -> bool {
        matches!(self.layers.plain(pc), Op::Halt)
    }

    pub(crate) fn arity(&self, function: FunctionId) -> Arity {
        let Function { exact_count, unit, node, .. } = *self.function(function);
        if exact_count != Function::NO_EXACT_COUNT {
            return Arity { least: exact_count, most: Some(exact_count) };
        }
        let tree = self.module(unit).tree();
        let Kind::Lambda(lambda) = &tree[node] else {
            unreachable!("only a lambda has a rest parameter")
        };
        Arity::of(tree, lambda)
    }
}
