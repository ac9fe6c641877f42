//! All that the inference keeps while it works, and the bounds on that work.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use syntax::{NodeId, Tree};

use super::facts::{Callees, EffectLevel, Facts, Failure};
use super::flow::{Flow, Narrowings, Path, Subject};
use super::tables::{Key, Table};
use super::value::{AbstractValue, Closure, FrameId, FunctionId, SummaryId, Values};
use crate::assignments::ChangedData;
use crate::description::{Description, Descriptions};
use crate::kinds::Kinds;
use crate::linked::LinkedFile;
use crate::module::Module;
use crate::scopes::{DeclarationId, ScopeId};

/// How many components may be evaluated beyond the general summaries of the file itself: for
/// specific summaries, for second looks, and in other files.
const FIRST_BUDGET: i64 = 12_000;
/// So that the end of a long file gets its share, this many of its own components earn one more.
const COMPONENTS_TO_EARN_ONE: i64 = 16;
/// Even a tiny function's specific summary needs a frame and an entry. They count as so many components.
const COST_OF_SPECIFIC: i64 = 16;
/// How many evaluations may wait for one another.
const DEEPEST_NESTING: usize = 100;
/// How many of those may be for specific summaries.
const DEEPEST_SPECIFIC: usize = 10;

pub(super) struct Inference<'a> {
    pub(super) file: &'a LinkedFile,
    /// A call of a continuation leaves a function by a way that is not seen here.
    pub(super) sees_all_exits: bool,
    pub(super) values: Values,
    pub(super) narrowings: Narrowings,
    pub(super) frames: Vec<Frame<'a>>,
    /// By the address of a file, the frame of its top level.
    pub(super) programs: FxHashMap<*const LinkedFile, FrameId>,
    /// By declaration. It is `None` while the declaration is being evaluated on demand.
    pub(super) bindings: Table<Option<Operand>>,
    /// By the scope of a function, its closure in a frame.
    pub(super) closures: Table<FunctionId>,
    pub(super) summaries: Vec<Summary<'a>>,
    /// By the scope of a function.
    pub(super) general: Table<SummaryId>,
    pub(super) specific: FxHashMap<SpecificCall, SummaryId>,
    pub(super) call: Activation<'a>,
    /// In parts of a component: see [`COMPONENTS_TO_EARN_ONE`].
    budget: i64,
    pub(super) notes: Notes<'a>,
    pub(super) facts: Facts<'a>,
}

/// What a specific summary is made for.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SpecificCall {
    pub(super) closure: Closure,
    pub(super) arguments: SmallVec<[AbstractValue; 4]>,
}

/// An abstract value that an expression has given.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub(super) value: AbstractValue,
    /// What can be narrowed by learning more of it.
    pub(super) subject: Option<Subject>,
    /// `None` if no expression of the program has given it.
    pub(super) node: Option<NodeId>,
}

pub(super) type Arguments = SmallVec<[Operand; 4]>;

impl From<AbstractValue> for Operand {
    fn from(value: AbstractValue) -> Operand {
        Operand { value, subject: None, node: None }
    }
}

/// The names of one call, or of a file's top level. Its blocks need no frames of their own, since
/// each is evaluated once.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) file: &'a LinkedFile,
    pub(super) function: ScopeId,
    pub(super) enclosing: Option<FrameId>,
    /// The outermost of the enclosing frames.
    pub(super) program: FrameId,
    /// It stands for every call of its function.
    pub(super) is_general: bool,
    /// Its function was called while it was unfinished. So at the second look, a closure with this
    /// frame may come from another call than the one that is looked at.
    pub(super) is_recursive: bool,
}

pub(super) struct Summary<'a> {
    pub(super) closure: Closure,
    pub(super) frame: FrameId,
    /// What was known where the function was made.
    pub(super) start: Flow,
    /// `None` while it is unfinished.
    pub(super) outcome: Option<Rc<Outcome<'a>>>,
}

pub(super) struct Outcome<'a> {
    pub(super) result: AbstractValue,
    /// The part of an argument that it always returns, as a selector does.
    pub(super) selected: Option<ArgumentPart>,
    /// Those of a whole argument come before those of its parts.
    pub(super) needs: SmallVec<[Need; 2]>,
    /// What it seems meant to be given. Unlike a need, that does not hold on every way.
    pub(super) parameters: Descriptions,
    pub(super) effect: EffectLevel,
    /// The unfinished summary whose function it always calls.
    pub(super) recursion: Option<SummaryId>,
    /// Only a specific summary can fail.
    pub(super) failure: Option<Rc<Failure<'a>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ArgumentPart {
    pub(super) position: usize,
    pub(super) path: Path,
}

/// What a call cannot succeed without.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub(super) part: ArgumentPart,
    pub(super) kinds: Kinds,
    pub(super) at: NodeId,
}

/// Why a body is being evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It is the file's own, and this is the one time that it is sure to be evaluated.
    FirstLook,
    SecondLook,
    /// Only its value or its general summary is wanted.
    Lookup,
    Specific,
}

/// The evaluation of one body.
pub(super) struct Activation<'a> {
    pub(super) module: &'a Module,
    pub(super) frame: FrameId,
    pub(super) summary: Option<SummaryId>,
    pub(super) purpose: Purpose,
    nesting: usize,
    specific_nesting: usize,
    pub(super) flow: Flow,
    /// The join of the ways that have left the function.
    pub(super) exits: Flow,
    /// The join of what they have returned.
    pub(super) result: Option<Operand>,
    /// Some way ends on purpose without a value, as by a call of `error`.
    pub(super) has_valueless_exit: bool,
    /// Inside a loop, the ways that have left its body early.
    pub(super) jumps: Option<Jumps>,
    pub(super) effect: EffectLevel,
    /// The first failure on any way, for a specific summary.
    pub(super) failure: Option<Rc<Failure<'a>>>,
    /// What has been found wrong already, so that its next use draws no second warning.
    pub(super) blamed: Vec<Subject>,
    /// Something was unknown only because it was not worked out yet.
    pub(super) deserves_second_look: bool,
    /// The first call of itself with its own parameters as the arguments.
    pub(super) unchanged_call: Option<NodeId>,
}

#[derive(Clone, Copy)]
pub(super) struct Jumps {
    pub(super) breaks: Flow,
    pub(super) continues: Flow,
}

/// What is noted on the way, and becomes part of the [`Facts`] once all summaries are finished.
#[derive(Default)]
pub(super) struct Notes<'a> {
    pub(super) failures: FxHashMap<NodeId, Failure<'a>>,
    /// The operations, in any file, that fail whatever their function is given.
    pub(super) always_failing: FxHashSet<(*const Module, NodeId)>,
    /// By expression statement.
    pub(super) statements: FxHashMap<NodeId, StatementNote>,
    /// By last statement, the function that it ends.
    pub(super) endings: FxHashMap<NodeId, SummaryId>,
    /// By declaration.
    pub(super) uses: Vec<ParameterUse>,
    pub(super) functions: Vec<(DeclarationId, FunctionId)>,
    pub(super) to_recheck: Vec<SummaryId>,
}

#[derive(Clone, Copy)]
pub(super) struct StatementNote {
    pub(super) value: AbstractValue,
    pub(super) effect: EffectLevel,
}

/// What a parameter is used as, on any way and in any inner function.
#[derive(Clone, Copy)]
pub(super) struct ParameterUse {
    pub(super) description: Description,
    /// The function asks what kind it is, so it may be meant to take others too.
    pub(super) is_tested: bool,
}

impl<'a> Inference<'a> {
    pub(super) fn new(file: &'a LinkedFile) -> Inference<'a> {
        let module = &*file.module;
        // Other files can get at this one's data, and text that was not understood may do anything.
        let is_open =
            module.context.is_prelude || module.has_exports() || !module.parse.errors.is_empty();
        let declarations = module.scopes.declarations().len();
        let scopes = module.scopes.scopes().len();
        let mut inference = Inference {
            file,
            sees_all_exits: !module.may_meet_continuation(),
            values: Values::new(if is_open { ChangedData::ALL } else { file.changed_data }),
            narrowings: Narrowings::default(),
            frames: Vec::with_capacity(scopes),
            programs: FxHashMap::default(),
            bindings: Table::new(declarations),
            closures: Table::new(scopes),
            summaries: Vec::with_capacity(scopes),
            general: Table::new(scopes),
            specific: FxHashMap::default(),
            call: Activation::new(module, FrameId::OWN_PROGRAM, Purpose::FirstLook),
            budget: FIRST_BUDGET * COMPONENTS_TO_EARN_ONE,
            notes: Notes::default(),
            facts: Facts::default(),
        };
        let unused =
            ParameterUse { description: Description::of(Kinds::empty()), is_tested: false };
        inference.notes.uses = vec![unused; declarations];
        inference.facts.callees = Callees::new(module.tree().nodes().len());
        inference.program_frame(file);
        inference
    }

    pub(super) fn tree(&self) -> &'a Tree {
        self.call.module.tree()
    }

    pub(super) fn frame(&self, frame: FrameId) -> Frame<'a> {
        self.frames[frame.0 as usize]
    }

    /// Where a frame's entry for a declaration or a scope with this index is kept.
    pub(super) fn key(&self, frame: FrameId, index: usize) -> Key {
        let Frame { is_general, program, .. } = self.frame(frame);
        Key { frame: if is_general { program } else { frame }, index }
    }

    pub(super) fn add_frame(&mut self, frame: Frame<'a>) -> FrameId {
        self.frames.push(frame);
        FrameId(self.frames.len() as u32 - 1)
    }

    pub(super) fn program_frame(&mut self, file: &'a LinkedFile) -> FrameId {
        let program = FrameId(self.frames.len() as u32);
        *self.programs.entry(file).or_insert_with(|| {
            let function = ScopeId::PROGRAM;
            self.frames.push(Frame {
                file,
                function,
                enclosing: None,
                program,
                is_general: true,
                is_recursive: false,
            });
            program
        })
    }

    pub(super) fn is_own(&self, module: &Module) -> bool {
        std::ptr::eq(module, &*self.file.module)
    }

    pub(super) fn summary(&self, summary: SummaryId) -> &Summary<'a> {
        &self.summaries[summary.index()]
    }

    /// Whether what is found here is to be noted for the checks.
    pub(super) fn takes_notes(&self) -> bool {
        matches!(self.call.purpose, Purpose::FirstLook | Purpose::SecondLook)
    }

    pub(super) fn count_component(&mut self) {
        let is_first_look = self.call.purpose == Purpose::FirstLook;
        self.budget += if is_first_look { 1 } else { -COMPONENTS_TO_EARN_ONE };
    }

    pub(super) fn count_specific_summary(&mut self) {
        self.budget -= COST_OF_SPECIFIC * COMPONENTS_TO_EARN_ONE;
    }

    /// Whether another body may be evaluated while this one waits.
    pub(super) fn can_afford(&self, purpose: Purpose) -> bool {
        self.call.nesting < DEEPEST_NESTING
            && (purpose == Purpose::FirstLook || self.budget > 0)
            && (purpose != Purpose::Specific || self.call.specific_nesting < DEEPEST_SPECIFIC)
    }

    /// Evaluates something in a frame, with an activation of its own.
    pub(super) fn within<T>(
        &mut self,
        frame: FrameId,
        purpose: Purpose,
        evaluate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let inner = Activation {
            nesting: self.call.nesting + 1,
            specific_nesting: self.call.specific_nesting
                + usize::from(purpose == Purpose::Specific),
            ..Activation::new(&self.frame(frame).file.module, frame, purpose)
        };
        let outer = std::mem::replace(&mut self.call, inner);
        let result = syntax::recurse(|| evaluate(self));
        self.call = outer;
        result
    }

    pub(super) fn add_effect(&mut self, effect: EffectLevel) {
        self.call.effect = self.call.effect.max(effect);
    }

    /// Looks up what is pending, as far as the summaries are finished.
    #[inline]
    pub(super) fn resolved(&mut self, value: AbstractValue) -> AbstractValue {
        if value.pending.is_none() { value } else { self.resolve_pending(value) }
    }

    #[cold]
    fn resolve_pending(&mut self, mut value: AbstractValue) -> AbstractValue {
        // A result can only wait for a summary that was begun earlier, so this loop ends.
        while let Some(pending) = value.pending
            && let Some(outcome) = &self.summary(pending).outcome
        {
            let result = outcome.result;
            value = self.values.join(AbstractValue { pending: None, ..value }, result);
        }
        value
    }

    /// A value that can be looked into: one that is still pending is unknown.
    #[inline]
    pub(super) fn known(&mut self, value: AbstractValue) -> AbstractValue {
        let value = self.resolved(value);
        self.call.deserves_second_look |= value.pending.is_some();
        if value.pending.is_some() { AbstractValue::UNKNOWN } else { value }
    }

    /// What an operand is, by all that has been learnt of it up to here.
    #[inline]
    pub(super) fn current(&mut self, operand: Operand) -> AbstractValue {
        let value = self.known(operand.value);
        match operand.subject.and_then(|subject| self.narrowings.of(self.call.flow, subject)) {
            Some(narrowing) => value.narrowed(narrowing.kinds),
            None => value,
        }
    }

    /// Likewise, for a value that is only passed on, and so may stay pending.
    pub(super) fn passed_on(&mut self, operand: Operand) -> AbstractValue {
        let value = self.resolved(operand.value);
        if value.pending.is_some() { value } else { self.current(operand) }
    }

    /// An operand that may be either of two, each of which has been [passed on](Self::passed_on).
    pub(super) fn either(&mut self, one: Option<Operand>, other: Operand) -> Operand {
        let Some(one) = one else { return other };
        let first = self.resolved(one.value);
        let value = self.values.join(first, other.value);
        Operand { value, subject: one.subject.filter(|_| one.subject == other.subject), node: None }
    }

    /// The present way leaves the function without a value, and without a mistake.
    pub(super) fn leave_without_value(&mut self) {
        self.call.has_valueless_exit |= self.call.flow.is_reachable;
        self.leave();
    }

    pub(super) fn leave(&mut self) {
        self.call.exits = self.narrowings.join(self.call.exits, self.call.flow);
        self.call.flow = Flow::UNREACHABLE;
    }
}

impl<'a> Activation<'a> {
    fn new(module: &'a Module, frame: FrameId, purpose: Purpose) -> Activation<'a> {
        Activation {
            module,
            frame,
            summary: None,
            purpose,
            nesting: 0,
            specific_nesting: 0,
            flow: Flow::START,
            exits: Flow::UNREACHABLE,
            result: None,
            has_valueless_exit: false,
            jumps: None,
            effect: EffectLevel::None,
            failure: None,
            blamed: Vec::new(),
            deserves_second_look: false,
            unchanged_call: None,
        }
    }
}
