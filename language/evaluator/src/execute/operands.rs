//! What the fast loop does with operands that may be other than numbers. Each of these declines,
//! having changed nothing, if the plain layer is needed.

use super::operators;
use crate::bytecode::{Outcome, Relation};
use crate::heap::Heap;
use crate::value::{Value, tag};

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

#[cold]
#[inline(never)]
pub(super) fn compare_slowly(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    if heap.is_full() { None } else { operators::compare(heap, left, relation, right) }
}

#[cold]
#[inline(never)]
pub(super) fn join(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    if heap.is_full() || !left.is_string() || !right.is_string() {
        return None;
    }
    heap.join(left, right).ok()
}

#[cold]
#[inline(never)]
pub(super) fn grow(heap: &mut Heap, array: Value, index: u32, element: Value) -> bool {
    array.is_array() && !heap.is_full() && heap.set_element(array, index, element).is_ok()
}
