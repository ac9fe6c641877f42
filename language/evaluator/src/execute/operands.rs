//! What the fast loop does with strings, primitives and other operands that take more work. Each of
//! these declines, having changed nothing, if the plain layer is needed.

use std::hint::cold_path;

use analysis::Builtin;

use super::operators;
use crate::bytecode::{Bytecode, Outcome, Relation, Spreads, WINDOW};
use crate::heap::Heap;
use crate::ids::{FunctionId, PrimitiveId};
use crate::library::{Implementation, Invocation, Library};
use crate::options::Interrupt;
use crate::state::Counters;
use crate::value::{Value, tag};

#[inline(always)]
pub(super) fn add(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    let sum = left.float() + right.float();
    if sum.is_nan() {
        cold_path();
        return join(heap, left, right);
    }
    Some(Value::number(sum))
}

#[inline(always)]
pub(super) fn compare(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    match left.float().partial_cmp(&right.float()) {
        Some(ordering) => Some(relation.holds_for(Outcome::from(ordering))),
        None if relation.is_equality() => equate(heap, left, relation, right),
        None => compare_slowly(heap, left, relation, right),
    }
}

/// `===` or `!==`. This decides the cases that need no look at the heap.
#[inline(always)]
pub(super) fn equate(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    if !left.float().is_nan() && !right.float().is_nan() {
        return Some(relation.holds_if_same_is(left.float() == right.float()));
    }
    // Two other values are the same if their bits are, except for NaN and for computed strings.
    let do_bits_decide = if relation.takes_any_type() {
        left.tag() != tag::STRING && right.tag() != tag::STRING && left != Value::NAN
    } else {
        left.tag() == tag::LITERAL && right.tag() == tag::LITERAL
    };
    if do_bits_decide {
        Some(relation.holds_if_same_is(left == right))
    } else {
        compare_slowly(heap, left, relation, right)
    }
}

// The rest are too long to have in the loop, and too common to leave it for. Each may allocate, so
// it declines when a collection is due.

#[inline(never)]
pub(super) fn compare_slowly(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    if heap.is_full() { None } else { operators::compare(heap, left, relation, right) }
}

#[inline(never)]
fn join(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    if heap.is_full() || !left.is_string() || !right.is_string() {
        return None;
    }
    heap.join(left, right).ok()
}

#[inline(never)]
pub(super) fn grow(heap: &mut Heap, array: Value, index: u32, element: Value) -> bool {
    array.is_array()
        && !heap.is_full()
        && (heap.push_element(array, index, element)
            || heap.set_element(array, index, element).is_ok())
}

/// Replaces the arguments for a function's rest parameter by one array, and gives the new count.
/// The `slots` start with the `count` arguments.
#[inline(never)]
pub(super) fn gather_rest(
    bytecode: &Bytecode,
    function: FunctionId,
    heap: &mut Heap,
    slots: &mut [Value],
    count: u8,
) -> Option<u8> {
    let arity = bytecode.arity(function);
    if arity.most.is_some() || !arity.accepts(count.into()) || heap.is_full() {
        return None;
    }
    let rest = arity.least as usize;
    slots[rest] = heap.array(&slots[rest..count.into()]);
    Some(rest as u8 + 1)
}

/// The array that is to be spread, or a copy of it. One that is too long for a window is declined.
#[inline(never)]
pub(super) fn array_to_spread(heap: &mut Heap, array: Value, copies: bool) -> Option<Value> {
    if heap.elements_in_a_row(array)?.len() >= WINDOW || heap.is_full() {
        return None;
    }
    if copies { heap.copy_of_array(array).ok() } else { Some(array) }
}

/// The `slots` start with `count` arguments, and the rest are free. This writes what the arguments
/// come to into the free ones, and gives how many that is.
#[inline(never)]
pub(super) fn spread_above(
    heap: &Heap,
    slots: &mut [Value],
    count: u8,
    spreads: Spreads,
) -> Option<u8> {
    let (arguments, free) = slots.split_at_mut(count.into());
    let mut filled = 0;
    for (index, &argument) in arguments.iter().enumerate() {
        if spreads.has(index) {
            for element in heap.elements_in_a_row(argument)? {
                *free.get_mut(filled)? = element;
                filled += 1;
            }
        } else {
            *free.get_mut(filled)? = argument;
            filled += 1;
        }
    }
    Some(filled as u8)
}

/// Whether a function takes so many arguments, with or without a rest parameter.
#[inline(never)]
pub(super) fn accepts(bytecode: &Bytecode, function: FunctionId, count: u8) -> bool {
    bytecode.arity(function).accepts(count.into())
}

/// What it takes to call a primitive, apart from the state.
pub(super) struct Primitives<'a> {
    pub(super) library: &'a Library,
    pub(super) bytecode: &'a Bytecode,
    pub(super) interrupt: &'a Interrupt,
    /// Whether the owner may want to hear of an assignment.
    pub(super) is_watching: bool,
}

impl Primitives<'_> {
    /// Calls a primitive that is a value, as in `map(head, xs)`.
    #[inline(never)]
    pub(super) fn apply(
        &self,
        callee: Value,
        arguments: &[Value],
        heap: &mut Heap,
        counters: &mut Counters,
    ) -> Option<Value> {
        let is_suitable = callee.tag() == tag::PRIMITIVE
            && !self.is_watching
            && Builtin::from_index(callee.index()).arity()?.accepts(arguments.len());
        if !is_suitable {
            return None;
        }
        self.call(PrimitiveId(callee.index() as u16), arguments, heap, counters)
    }

    #[inline(never)]
    pub(super) fn call(
        &self,
        primitive: PrimitiveId,
        arguments: &[Value],
        heap: &mut Heap,
        counters: &mut Counters,
    ) -> Option<Value> {
        match self.library.implementation(primitive) {
            Implementation::Math(function) if arguments[0].is_number() => {
                Some(Value::computed(function(arguments[0].float())))
            }
            Implementation::Inward(function) if !heap.is_full() && !self.interrupt.is_raised() => {
                let mut call = Invocation {
                    // Only an error has the name in it, and the plain layer raises that again.
                    name: "",
                    heap,
                    counters,
                    bytecode: self.bytecode,
                    interrupt: self.interrupt,
                    input: None,
                    effect: None,
                };
                function(&mut call, arguments).ok()
            }
            _ => None,
        }
    }
}
