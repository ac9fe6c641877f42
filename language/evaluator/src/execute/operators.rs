//! The operators that take more than one of the processor's instructions. Both layers use them.

use std::cmp::Ordering;

use crate::bytecode::{Outcome, Relation};
use crate::heap::Heap;
use crate::value::Value;

/// JavaScript's `%`. Dividing integers is many times quicker than the general method.
#[inline(always)]
pub(super) fn remainder(x: f64, y: f64) -> f64 {
    let whole_x = x as i64;
    let whole_y = y as i64;
    // The conversion gives the greatest integer for every number beyond it.
    let are_exact = whole_x as f64 == x && whole_y as f64 == y && whole_x.max(whole_y) < i64::MAX;
    if are_exact && whole_x > 0 && whole_y > 0 {
        (whole_x as u64 % whole_y as u64) as i64 as f64
    } else {
        x % y
    }
}

/// Whether a relation holds, or `None` if it does not take these operands.
pub(super) fn compare(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    let outcome = if left.is_number() && right.is_number() {
        left.float().partial_cmp(&right.float()).map_or(Outcome::Apart, outcome_of)
    } else if left.is_string() && right.is_string() && !relation.is_equality() {
        outcome_of(heap.compare_strings(left, right))
    } else if left.is_string() && right.is_string() || relation.takes_any_type() {
        if heap.identical(left, right) { Outcome::Equal } else { Outcome::Apart }
    } else {
        return None;
    };
    Some(relation.holds_for(outcome))
}

fn outcome_of(ordering: Ordering) -> Outcome {
    match ordering {
        Ordering::Less => Outcome::Less,
        Ordering::Equal => Outcome::Equal,
        Ordering::Greater => Outcome::Greater,
    }
}
