//! `argument-count`: a call of a known function that is sure to be refused.

use syntax::{Code, Diagnostic, Kind, NodeId, TextRange, quoted};

use super::callees::{Callee, Callees};
use super::{Report, first_line};
use crate::scan_out::Application;
use crate::{Arity, Builtin};

pub(super) fn check(report: &mut Report<'_>, callees: &Callees<'_>, all: &[Application]) {
    let tree = report.module.tree();
    for &Application { node, .. } in all {
        let Kind::Application { function, arguments } = &tree[node] else { continue };
        let Some(callee) = callees.of(*function) else { continue };
        if arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_))) {
            continue;
        }
        let found = match (refusal(callees, callee, arguments.len()), callee) {
            (Some(arity), _) => Some(wrong_count(callees, node, *function, arity, arguments.len())),
            (None, Callee::Library(builtin)) => wrong_callback(callees, builtin, arguments),
            (None, _) => None,
        };
        // A mistake among the arguments may have changed their number.
        if let Some(found) = found.filter(|_| !report.module.parse.has_error_in(tree.range(node))) {
            report.add(node, found);
        }
    }
}

/// How many arguments the function takes, if it does not take `count`.
fn refusal(callees: &Callees<'_>, callee: Callee, count: usize) -> Option<Arity> {
    let module = callees.module;
    match callee {
        Callee::Library(builtin) => builtin.arity().filter(|arity| !arity.accepts(count)),
        Callee::Lambda { function, .. } => {
            let (tree, lambda) = (module.tree(), callees.lambda(function)?);
            let arity = Arity::of(tree, lambda);
            let head = || tree.range(module.scopes[function].node).start();
            let is_garbled = || {
                let head = TextRange::new(head(), tree.range(lambda.body).start());
                module.parse.has_error_in(head)
            };
            (!arity.accepts(count) && !is_garbled()).then_some(arity)
        }
        Callee::Parameter(_) => None,
    }
}

fn wrong_count(
    callees: &Callees<'_>,
    application: NodeId,
    function: NodeId,
    arity: Arity,
    count: usize,
) -> Diagnostic {
    let module = callees.module;
    let name = module.tree().name(function).map_or("The function".to_owned(), quoted);
    let message = format!("{name} expects {arity}, but this call gives it {count}.");
    let found = Diagnostic::new(Code::ArgumentCount, first_line(module, application), message);
    explained(callees, function, found)
}

fn wrong_callback(
    callees: &Callees<'_>,
    builtin: Builtin,
    arguments: &[NodeId],
) -> Option<Diagnostic> {
    let (count, callback) = (builtin.callback()?.arguments?, *arguments.first()?);
    let arity = refusal(callees, callees.of(callback)?, count)?;
    let message =
        format!("This function expects {arity}, but `{}` calls it with {count}.", builtin.name());
    let found = Diagnostic::new(Code::ArgumentCount, first_line(callees.module, callback), message);
    Some(explained(callees, callback, found))
}

/// Adds where to look up the function's parameters.
fn explained(callees: &Callees<'_>, function: NodeId, found: Diagnostic) -> Diagnostic {
    let module = callees.module;
    match callees.of(function) {
        Some(Callee::Library(builtin)) => {
            found.with_hint(format!("It is used as `{}`.", builtin.signature()))
        }
        Some(Callee::Lambda { function, .. }) => {
            let lambda = first_line(module, module.scopes[function].node);
            match found.range.intersect(lambda) {
                Some(_) => found,
                None => found.with_related(lambda, "its parameters are here"),
            }
        }
        _ => found,
    }
}
