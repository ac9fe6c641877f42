//! The warnings about values. Each submodule words one kind of what the inference has found.

mod certain_failure;
mod endless_recursion;
mod failure_advice;
mod missing_return;
mod sources;
mod suspect_comparison;
mod unused_value;

use super::report::Report;
use crate::inference::Facts;

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let lacking_return = missing_return::check(report, facts);
    unused_value::check(report, facts, &lacking_return);
    certain_failure::check(report, facts);
    endless_recursion::check(report, facts);
    suspect_comparison::check(report, facts);
}
