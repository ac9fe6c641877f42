//! `assignment-in-condition`: an `=` where `===` was meant.
//!
//! If the assignment is an error anyway, because of the chapter or because the name is a constant,
//! that error carries the advice, and there is no warning beside it.

use syntax::{Code, Diagnostic, Kind};

use super::comparisons::{advise, is_meant_to_compare, sign};
use super::constants;
use super::report::Report;
use crate::Chapter;

pub(super) fn check(report: &mut Report<'_>) {
    let module = report.module;
    let tree = module.tree();
    for node in tree.nodes() {
        let Kind::Assignment { target, .. } = tree[node] else { continue };
        if is_meant_to_compare(tree, node)
            && module.language_at(node).chapter >= Chapter::Three
            && constants::refusal(module, target).is_none()
        {
            let message = "This `=` assigns a value, where a condition is expected.";
            let warning = Diagnostic::new(Code::AssignmentInCondition, sign(module, node), message);
            report.add(node, advise(module, node, warning));
        }
    }
}
