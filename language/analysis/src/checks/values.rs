//! The warnings about values. Each submodule words one kind of what the inference has found.

mod certain_failure;
mod endless_recursion;
mod failure_advice;
mod fates;
mod missing_return;
mod sources;
mod suspect_comparison;
mod unused_value;

use syntax::{Diagnostic, NodeId};

use super::report::Report;
use crate::inference::Facts;
use crate::module::Module;
use failure_advice::{DELAY_HINT, with_delay};

/// Advises `() =>`, if a name stands in the tail of a `pair`.
pub(super) fn advise_on_delay(
    module: &Module,
    facts: &Facts<'_>,
    name: NodeId,
    found: Diagnostic,
) -> Diagnostic {
    match sources::tail_around(module, facts, name) {
        Some(tail) => with_delay(module, tail, found.with_hint(DELAY_HINT)),
        None => found,
    }
}

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let lacking_return = missing_return::check(report, facts);
    unused_value::check(report, facts, &lacking_return);
    certain_failure::check(report, facts);
    endless_recursion::check(report, facts);
    suspect_comparison::check(report, facts);
}
