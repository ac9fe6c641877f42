//! Abstract values: all that is known of what an expression may give.

use std::hash::Hash;
use std::num::NonZeroU32;

use rustc_hash::FxHashMap;
use syntax::NodeId;

use crate::academy::AcademyName;
use crate::assignments::ChangedData;
use crate::kinds::Kinds;
use crate::library::Builtin;
use crate::signature::ValueType;

/// How many pairs deep a join keeps the parts apart.
const DEEPEST_JOIN: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct AbstractValue {
    pub(super) kinds: Kinds,
    pub(super) detail: Detail,
    /// It may also be any result of this summary, which was unfinished when the value was made.
    pub(super) pending: Option<SummaryId>,
}

/// More about one of a value's kinds. It says nothing of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Detail {
    None,
    Pair(PairId),
    Function(FunctionId),
    /// A module has made it, and calls it so.
    Type(ValueType),
    /// It is the `undefined` of a call of this function that has ended without `return`.
    NoReturn(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PairId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FunctionId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FrameId(pub(super) u32);

/// It counts from 1, which makes each abstract value smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SummaryId(NonZeroU32);

impl FrameId {
    /// The top level of the file that is being analysed.
    pub(super) const OWN_PROGRAM: FrameId = FrameId(0);
}

impl SummaryId {
    pub(super) fn at(index: usize) -> SummaryId {
        SummaryId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pair {
    Parts {
        head: AbstractValue,
        tail: AbstractValue,
    },
    /// The start of a list of any length.
    List {
        element: AbstractValue,
    },
    /// The start of a stream of any length.
    Stream {
        element: AbstractValue,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Head,
    Tail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Closure(Closure),
    Library(Builtin),
    Academy(AcademyName),
    /// The tail of a stream that the library has made.
    StreamTail {
        element: AbstractValue,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Closure {
    pub(super) lambda: NodeId,
    pub(super) environment: FrameId,
}

impl AbstractValue {
    pub(super) const UNKNOWN: AbstractValue = AbstractValue::of(Kinds::all());
    /// What an expression gives that never ends with a value.
    pub(super) const NEVER: AbstractValue = AbstractValue::of(Kinds::empty());

    pub(super) const fn of(kinds: Kinds) -> AbstractValue {
        AbstractValue { kinds, detail: Detail::None, pending: None }
    }

    pub(super) const fn of_function(function: FunctionId) -> AbstractValue {
        AbstractValue { detail: Detail::Function(function), ..AbstractValue::of(Kinds::FUNCTION) }
    }

    pub(super) fn is_never(self) -> bool {
        self.kinds.is_empty() && self.pending.is_none()
    }

    /// Whether it is sure to be a pair. Where lengths can change, it may be another array by now.
    pub(super) fn is_pair(self) -> bool {
        self.kinds.contains(Kinds::PAIR) && Kinds::ARRAY.contains(self.kinds)
    }

    pub(super) fn narrowed(self, kinds: Kinds) -> AbstractValue {
        let kinds = self.kinds & kinds;
        let detail = if kinds.intersects(self.detail.kinds()) { self.detail } else { Detail::None };
        AbstractValue { kinds, detail, ..self }
    }
}

impl Detail {
    fn kinds(self) -> Kinds {
        match self {
            Detail::None => Kinds::empty(),
            Detail::Pair(_) => Kinds::ARRAY,
            Detail::Function(_) => Kinds::FUNCTION,
            Detail::Type(value_type) => value_type.kinds(),
            Detail::NoReturn(_) => Kinds::UNDEFINED,
        }
    }
}

/// The pairs and functions that details refer to. Equal ones have equal ids, so that abstract values
/// can be compared and hashed as they are.
pub(super) struct Values {
    changed: ChangedData,
    pairs: Interner<Pair>,
    functions: Interner<Function>,
}

impl Values {
    pub(super) fn new(changed: ChangedData) -> Values {
        let items = Builtin::all().map(Function::Library).collect();
        Values {
            changed,
            pairs: Interner::default(),
            functions: Interner { items, ..Interner::default() },
        }
    }

    /// The kinds that a value of these kinds may have later. An assignment to an element can make
    /// a pair of another array, and the other way round.
    pub(super) fn lasting(&self, kinds: Kinds) -> Kinds {
        let may_change = self.changed.elements && kinds.intersects(Kinds::ARRAY);
        if may_change { kinds | Kinds::ARRAY } else { kinds }
    }

    pub(super) fn of_kinds(&self, kinds: Kinds) -> AbstractValue {
        AbstractValue::of(self.lasting(kinds))
    }

    /// A value of which nothing is known but its type.
    pub(super) fn of_type(&mut self, value_type: ValueType) -> AbstractValue {
        let element = AbstractValue::UNKNOWN;
        if value_type == ValueType::List {
            self.null_or(Pair::List { element })
        } else if value_type == ValueType::Stream {
            self.null_or(Pair::Stream { element })
        } else if value_type.is_of_a_module() {
            AbstractValue { detail: Detail::Type(value_type), ..self.of_kinds(value_type.kinds()) }
        } else {
            self.of_kinds(value_type.kinds())
        }
    }

    pub(super) fn pair(&mut self, pair: Pair) -> AbstractValue {
        let detail = Detail::Pair(PairId(self.pairs.intern(pair)));
        AbstractValue { detail, ..self.of_kinds(Kinds::PAIR) }
    }

    pub(super) fn null_or(&mut self, pair: Pair) -> AbstractValue {
        let value = self.pair(pair);
        AbstractValue { kinds: value.kinds | Kinds::NULL, ..value }
    }

    /// The library's functions come first, by their places in the catalogue.
    pub(super) fn builtin(builtin: Builtin) -> AbstractValue {
        AbstractValue::of_function(FunctionId(builtin.index() as u32))
    }

    pub(super) fn export(&mut self, export: AcademyName) -> AbstractValue {
        AbstractValue::of_function(FunctionId(self.functions.intern(Function::Academy(export))))
    }

    /// The caller sees to it that no closure is added twice.
    pub(super) fn add_closure(&mut self, closure: Closure) -> FunctionId {
        self.functions.items.push(Function::Closure(closure));
        FunctionId(self.functions.items.len() as u32 - 1)
    }

    pub(super) fn function_at(&self, id: FunctionId) -> Function {
        self.functions.items[id.0 as usize]
    }

    /// Which function a value is, if it is a function at all.
    pub(super) fn function_in(&self, value: AbstractValue) -> Option<Function> {
        if let Detail::Function(id) = value.detail { Some(self.function_at(id)) } else { None }
    }

    /// What a value was when it was made, if it is a pair at all.
    pub(super) fn pair_in(&self, value: AbstractValue) -> Option<Pair> {
        let Detail::Pair(id) = value.detail else { return None };
        Some(self.pairs.items[id.0 as usize])
    }

    pub(super) fn can_change(&self, part: Part) -> bool {
        self.changed.elements
            || match part {
                Part::Head => self.changed.heads,
                Part::Tail => self.changed.tails,
            }
    }

    /// That part of a value, if it is a pair.
    pub(super) fn part(&mut self, value: AbstractValue, part: Part) -> AbstractValue {
        match self.pair_in(value) {
            Some(pair) if !self.can_change(part) => self.first_part(pair, part),
            _ => AbstractValue::UNKNOWN,
        }
    }

    /// The part that a pair was made with.
    pub(super) fn first_part(&mut self, pair: Pair, part: Part) -> AbstractValue {
        match (pair, part) {
            (Pair::Parts { head, .. }, Part::Head) => head,
            (Pair::Parts { tail, .. }, Part::Tail) => tail,
            (Pair::List { element } | Pair::Stream { element }, Part::Head) => element,
            (Pair::List { .. }, Part::Tail) => self.null_or(pair),
            (Pair::Stream { element }, Part::Tail) => {
                let tail = self.functions.intern(Function::StreamTail { element });
                AbstractValue::of_function(FunctionId(tail))
            }
        }
    }

    /// A value that may be either of two.
    pub(super) fn join(&mut self, one: AbstractValue, other: AbstractValue) -> AbstractValue {
        self.join_within(DEEPEST_JOIN, one, other)
    }

    fn join_within(
        &mut self,
        depth: u32,
        one: AbstractValue,
        other: AbstractValue,
    ) -> AbstractValue {
        if one.pending.zip(other.pending).is_some_and(|(first, second)| first != second) {
            return AbstractValue::UNKNOWN;
        }
        let is_alone = |detail: Detail, kinds: Kinds| {
            detail != Detail::None && !kinds.intersects(detail.kinds())
        };
        let detail = if one.detail == other.detail || is_alone(one.detail, other.kinds) {
            one.detail
        } else if is_alone(other.detail, one.kinds) {
            other.detail
        } else if depth > 0
            && let (Some(first), Some(second)) = (self.pair_in(one), self.pair_in(other))
        {
            let pair = self.join_pairs(depth - 1, first, second);
            self.pair(pair).detail
        } else {
            Detail::None
        };
        AbstractValue {
            kinds: one.kinds | other.kinds,
            detail,
            pending: one.pending.or(other.pending),
        }
    }

    fn join_pairs(&mut self, depth: u32, one: Pair, other: Pair) -> Pair {
        let mut join_parts = |part: Part| {
            let first = self.first_part(one, part);
            let second = self.first_part(other, part);
            self.join_within(depth, first, second)
        };
        let head = join_parts(Part::Head);
        match (one, other) {
            (Pair::List { .. }, Pair::List { .. }) => Pair::List { element: head },
            (Pair::Stream { .. }, Pair::Stream { .. }) => Pair::Stream { element: head },
            _ => Pair::Parts { head, tail: join_parts(Part::Tail) },
        }
    }
}

struct Interner<T> {
    items: Vec<T>,
    indices: FxHashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Interner<T> {
        Interner { items: Vec::new(), indices: FxHashMap::default() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    fn intern(&mut self, item: T) -> u32 {
        *self.indices.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() as u32 - 1
        })
    }
}
