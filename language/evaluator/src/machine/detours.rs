//! Cases that are too long to have in the inner loop, and too common to leave it for. Each gives
//! `None`, having changed nothing, if it would fail or the heap is due for a collection.

use std::cmp::Ordering;

use crate::code::Relation;
use crate::heap::Heap;
use crate::value::Value;

#[cold]
pub(super) fn join(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    if heap.is_full() || !left.is_string() || !right.is_string() {
        return None;
    }
    heap.join(left, right).ok()
}

#[cold]
pub(super) fn compare(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    let strings = left.is_string() && right.is_string();
    let comparable = strings || left.is_number() && right.is_number() || relation.takes_any_type();
    if heap.is_full() || !comparable {
        return None;
    }
    Some(relation.holds_for(if strings && !relation.is_equality() {
        match heap.compare_strings(left, right) {
            Ordering::Less => Relation::LESS,
            Ordering::Equal => Relation::EQUAL,
            Ordering::Greater => Relation::GREATER,
        }
    } else if heap.identical(left, right) {
        Relation::EQUAL
    } else {
        Relation::APART
    }))
}

#[cold]
pub(super) fn grow(heap: &mut Heap, array: Value, index: u32, element: Value) -> Option<()> {
    if heap.is_full() {
        return None;
    }
    heap.set_element(array, index, element).ok()
}
