//! `argument-count`: a call of a known function that is sure to be refused.

use syntax::{Code, Diagnostic, Kind, NodeId, TextRange, quoted};

use super::hiding::hides_library;
use super::report::{Report, first_line};
use crate::inference::{Callee, Facts, lambda_at};
use crate::names::Application;
use crate::{Arity, Builtin, Module, Signature, Usage};

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let module = report.module;
    let tree = module.tree();
    for &Application { node, .. } in &module.names.applications {
        let Kind::Application { function, ref arguments } = tree[node] else {
            unreachable!("scan-out lists only applications here")
        };
        let Some(callee) = facts.callee(function) else { continue };
        if arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_))) {
            continue;
        }
        let count = arguments.len();
        let found = if let Some(arity) = refusal(module, callee, count) {
            let name = tree.name(function).map_or("The function".to_owned(), quoted);
            let message = format!("{name} expects {arity}, but this call gives it {count}.");
            let found = Diagnostic::new(Code::ArgumentCount, first_line(module, node), message);
            Some(explained(module, function, callee, count, found))
        } else if let Callee::Library(builtin) = callee {
            wrong_callback(module, facts, builtin, arguments)
        } else {
            None
        };
        // A mistake among the arguments may have changed their number.
        if let Some(found) = found.filter(|_| !module.parse.has_error_in(tree.range(node))) {
            report.add(node, found);
        }
    }
}

/// How many arguments a function takes, if that is known and is not `count`.
fn refusal(module: &Module, callee: Callee, count: usize) -> Option<Arity> {
    let arity = match callee {
        Callee::Lambda { function, .. } => {
            return refusal_by_lambda(module, module.scopes[function].node, count);
        }
        Callee::Parameter(_) => None,
        Callee::Library(builtin) => builtin.arity(),
        Callee::Academy(export) => export.signature().map(Signature::arity),
        Callee::Elsewhere(arity) => Some(arity),
    };
    arity.filter(|arity| !arity.accepts(count))
}

/// Parameters that were parsed with a mistake refuse nothing.
fn refusal_by_lambda(module: &Module, node: NodeId, count: usize) -> Option<Arity> {
    let tree = module.tree();
    let lambda = lambda_at(module, node);
    let arity = Arity::of(tree, lambda);
    if arity.accepts(count) {
        return None;
    }
    let body = tree.range_with_parentheses(lambda.body);
    let head = TextRange::new(tree.range(node).start(), body.start());
    (!module.parse.has_error_in(head)).then_some(arity)
}

fn wrong_callback(
    module: &Module,
    facts: &Facts<'_>,
    builtin: Builtin,
    arguments: &[NodeId],
) -> Option<Diagnostic> {
    let Usage::Called { arguments: Some(count) } = builtin.callback()? else { return None };
    let callback = *arguments.first()?;
    let callee = facts.callee(callback)?;
    let arity = refusal(module, callee, count)?;
    let message =
        format!("This function expects {arity}, but `{}` calls it with {count}.", builtin.name());
    let found = Diagnostic::new(Code::ArgumentCount, first_line(module, callback), message);
    Some(explained(module, callback, callee, count, found))
}

/// Adds where to look up the function's parameters.
fn explained(
    module: &Module,
    function: NodeId,
    callee: Callee,
    count: usize,
    mut found: Diagnostic,
) -> Diagnostic {
    match callee {
        Callee::Library(builtin) => {
            found.with_hint(format!("It is used as `{}`.", builtin.heading()))
        }
        Callee::Academy(export) => {
            let name = module.tree().name(function).unwrap_or(export.name());
            let heading = export.signature().expect("its arity is known").heading(name);
            let older = export.advice_on_older_call(count).map(str::to_owned);
            found.with_hint(older.unwrap_or_else(|| format!("It is used as `{heading}`.")))
        }
        Callee::Lambda { function: scope, .. } => {
            found.hint = hides_library(module, function);
            let lambda = first_line(module, module.scopes[scope].node);
            match found.range.intersect(lambda) {
                Some(_) => found,
                None => found.with_related(lambda, "its parameters are here"),
            }
        }
        Callee::Parameter(_) | Callee::Elsewhere(_) => found,
    }
}
