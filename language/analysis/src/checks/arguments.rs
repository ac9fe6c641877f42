//! `argument-count`: a call of a known function that is sure to be refused.

use syntax::{Code, Diagnostic, Kind, NodeId, TextRange, quoted};

use super::callees::{Callee, Callees};
use super::report::{Report, first_line};
use crate::scan_out::Application;
use crate::{AcademyName, Arity, Binding, Builtin, Module, Signature};

pub(super) fn check(report: &mut Report<'_>, callees: &Callees<'_>, all: &[Application]) {
    let tree = report.module.tree();
    for &Application { node, .. } in all {
        let Kind::Application { function, arguments } = &tree[node] else {
            unreachable!("scan-out lists only applications here")
        };
        if arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_))) {
            continue;
        }
        let count = arguments.len();
        let found = if let Some(arity) = refusal(callees, *function, count) {
            Some(wrong_count(callees, node, *function, arity, count))
        } else if let Some(Callee::Library(builtin)) = callees.of(*function) {
            wrong_callback(callees, builtin, arguments)
        } else {
            None
        };
        // A mistake among the arguments may have changed their number.
        if let Some(found) = found.filter(|_| !report.module.parse.has_error_in(tree.range(node))) {
            report.add(node, found);
        }
    }
}

/// How many arguments a function expression takes, if that is known and is not `count`.
fn refusal(callees: &Callees<'_>, function: NodeId, count: usize) -> Option<Arity> {
    let module = callees.module;
    let arity = match callees.of(function) {
        Some(Callee::Library(builtin)) => builtin.arity(),
        Some(Callee::Lambda { function, .. }) => arity_of(module, module.scopes[function].node),
        Some(Callee::Parameter(_)) => None,
        None => match module.academy_name_of(function) {
            Some(export) => export.signature().map(Signature::arity),
            None => arity_in_prelude(module, function),
        },
    };
    arity.filter(|arity| !arity.accepts(count))
}

/// `None` for anything but a lambda whose parameters were parsed without a mistake.
fn arity_of(module: &Module, node: NodeId) -> Option<Arity> {
    let tree = module.tree();
    let Kind::Lambda(lambda) = &tree[node] else { return None };
    let head =
        TextRange::new(tree.range(node).start(), tree.range_with_parentheses(lambda.body).start());
    (!module.parse.has_error_in(head)).then(|| Arity::of(tree, lambda))
}

fn arity_in_prelude(module: &Module, name: NodeId) -> Option<Arity> {
    let Binding::Prelude(given) = module.scopes.binding(name)? else { return None };
    let prelude = module.prelude_with(given);
    let declaration = &prelude.scopes[given.declaration];
    match prelude.tree()[declaration.node] {
        Kind::Declaration { value, .. } if declaration.kind.is_constant() => {
            arity_of(prelude, value)
        }
        _ => None,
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
    let count = builtin.signature()?.parameters.first()?.usage.arguments()?;
    let callback = *arguments.first()?;
    let arity = refusal(callees, callback, count)?;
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
            found.with_hint(format!("It is used as `{}`.", builtin.heading()))
        }
        Some(Callee::Lambda { function, .. }) => {
            let lambda = first_line(module, module.scopes[function].node);
            match found.range.intersect(lambda) {
                Some(_) => found,
                None => found.with_related(lambda, "its parameters are here"),
            }
        }
        Some(Callee::Parameter(_)) => found,
        None => match module.academy_name_of(function).and_then(AcademyName::parameters) {
            Some(parameters) => {
                let name = module.text_of(function);
                found.with_hint(format!("It is used as `{name}({})`.", parameters.join(", ")))
            }
            None => found,
        },
    }
}
