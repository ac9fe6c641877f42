//! The operators that take more than one of the processor's instructions. Both layers use them.

use std::num::NonZeroU64;

use crate::bytecode::{Outcome, Relation};
use crate::heap::Heap;
use crate::value::{Value, natural};

/// JavaScript's `%`. Dividing integers is many times quicker than the general method.
#[inline(always)]
pub(super) fn remainder(x: f64, y: f64) -> f64 {
    match natural(y).and_then(NonZeroU64::new) {
        Some(y) => remainder_by_whole(x, y),
        None => unusual_remainder(x, y),
    }
}

/// `y` is below 2⁵².
#[inline(always)]
pub(super) fn remainder_by_whole(x: f64, y: NonZeroU64) -> f64 {
    match natural(x) {
        // A signed integer is the quicker to convert.
        Some(x) if y.is_power_of_two() => (x & (y.get() - 1)) as i64 as f64,
        Some(x) => (x % y) as i64 as f64,
        None => unusual_remainder(x, y.get() as f64),
    }
}

#[inline(never)]
fn unusual_remainder(x: f64, y: f64) -> f64 {
    let whole_x = x as i64;
    let whole_y = y as i64;
    // The conversion gives the greatest integer for every number beyond it.
    let are_exact = whole_x as f64 == x && whole_y as f64 == y && whole_x.max(whole_y) < i64::MAX;
    if are_exact && whole_y > 0 { ((whole_x % whole_y) as f64).copysign(x) } else { x % y }
}

/// Whether a relation holds, or `None` if it does not take these operands.
#[inline(always)]
pub(super) fn compare(
    heap: &mut Heap,
    left: Value,
    relation: Relation,
    right: Value,
) -> Option<bool> {
    let outcome = if left.is_number() && right.is_number() {
        left.float().partial_cmp(&right.float()).map_or(Outcome::Apart, Outcome::from)
    } else if left.is_string() && right.is_string() && !relation.is_equality() {
        Outcome::from(heap.compare_strings(left, right))
    } else if left.is_string() && right.is_string() || relation.takes_any_type() {
        if heap.identical(left, right) { Outcome::Equal } else { Outcome::Apart }
    } else {
        return None;
    };
    Some(relation.holds_for(outcome))
}
