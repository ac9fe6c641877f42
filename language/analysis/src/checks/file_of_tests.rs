//! `expectation`: what would make a file of tests give marks that its author did not mean.

use syntax::{Code, Diagnostic};

use super::report::Report;
use crate::expectations::misplaced;
use crate::module::Module;
use crate::sections::false_headings;

pub(super) fn check(report: &mut Report<'_>) {
    let module = report.module;
    if !module.context.is_tests {
        return;
    }
    let expectations = module.expectations();
    let errors = &mut report.diagnostics;
    errors.extend(expectations.iter().filter_map(|it| it.claim.as_ref().err()).cloned());
    for (_, heading) in module.tests().filter(|(_, heading)| heading.terms.is_none()) {
        let message = "What this heading says in brackets cannot be read.";
        let hint = "End the heading with `(2 marks)`, `(hidden)` or `(2 marks, hidden)`.";
        errors.push(Diagnostic::new(Code::Expectation, heading.comment, message).with_hint(hint));
    }
    errors.extend(leaks_of_hidden_tests(module));
    // A syntax error may have kept a statement from being seen as one.
    if !module.parse.errors.is_empty() {
        return;
    }
    let misplaced = misplaced(module, &expectations);
    for &comment in &misplaced {
        let message = "This expectation is about no statement, so nothing would test it.";
        let hint = "Put it after an expression statement of the top level, on its last line or \
                    alone on the next.";
        errors.push(Diagnostic::new(Code::Expectation, comment, message).with_hint(hint));
    }
    let mut starts: Vec<_> = expectations.iter().map(|it| it.range.start()).collect();
    starts.extend(misplaced.iter().map(|comment| comment.start()));
    starts.sort_unstable();
    for (scope, heading) in module.tests() {
        let range = module.scopes[scope].range;
        let first = starts.get(starts.partition_point(|&start| start < range.start()));
        if !first.is_some_and(|&start| range.contains(start)) {
            let message = "This test has no expectation.";
            let hint = "After one of its statements, add a comment such as `// returns 120`.";
            errors
                .push(Diagnostic::new(Code::Expectation, heading.comment, message).with_hint(hint));
        }
    }
}

/// The comments by which statements that are meant to be hidden would come into a test that is not.
fn leaks_of_hidden_tests(module: &Module) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for comment in false_headings(&module.text, &module.parse) {
        let message = "This is no heading, so it hides nothing.";
        let hint = "Begin it with the word `Test`.";
        errors.push(Diagnostic::new(Code::Expectation, comment, message).with_hint(hint));
    }
    for ((_, above), (_, heading)) in module.tests().zip(module.tests().skip(1)) {
        if above.terms.is_some_and(|terms| terms.is_hidden) && heading.may_be_remark(&module.text) {
            let message = "This comment ends a hidden test, and starts one that is not hidden.";
            let hint =
                "If that is meant, write `Test` with a capital. If not, begin with another word.";
            errors
                .push(Diagnostic::new(Code::Expectation, heading.comment, message).with_hint(hint));
        }
    }
    errors
}
