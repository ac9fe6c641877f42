//! `missing-return`: a function ends without `return`, on a way where that matters.
//!
//! Many functions are called only for what they do, and rightly end without one. So this asks what
//! becomes of a function's result, and whether its last statement looks meant to give it.

use rustc_hash::FxHashSet;
use syntax::{Code, Diagnostic, Edit, Kind, NodeId};

use super::fates::Fates;
use super::sources::{called_lambda, name_or, returned_by};
use crate::checks::report::{Report, first_line};
use crate::inference::{Callee, EffectLevel, Ending, Facts};
use crate::library::Builtin;
use crate::module::Module;
use crate::signature::{Effect, ValueType};

/// Gives the statements that it has reported.
pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) -> FxHashSet<NodeId> {
    let mut reported = FxHashSet::default();
    if facts.endings.is_empty() {
        return reported;
    }
    let module = report.module;
    let fates = Fates::of(module, facts);
    let mut endings: Vec<&Ending> = facts.endings.iter().collect();
    endings.sort_by_key(|ending| (ending.lambda, ending.last));
    for of_function in endings.chunk_by(|one, other| one.lambda == other.lambda) {
        let lambda = of_function[0].lambda;
        let used = fates.needed.get(&lambda).or(fates.used.get(&lambda)).copied();
        let passed_on = fates.passed_on.get(&lambda).copied();
        let mut wrong = of_function.to_vec();
        let is_command = used.is_none() && gives_only_filler(module, lambda);
        wrong.retain(|ending| {
            computes_value(module, facts, ending)
                && !(is_command && repeats_effect(module, facts, ending))
                && (used.is_some()
                    || ending.others_return_value
                    || fates.pointless.contains_key(&lambda)
                    || passed_on.is_some() && only_computes(module, ending, of_function.len()))
        });
        if wrong.is_empty() && used.is_some() {
            wrong.extend(of_function.iter().find(|ending| !is_meant(&fates, ending)));
        }
        for ending in wrong {
            reported.insert(ending.last);
            report.add_about_value(ending.last, diagnostic(module, ending, used, passed_on));
        }
    }
    reported
}

/// Whether a way rightly gives `undefined`, although its function's result is used somewhere.
///
/// An object's `dispatch` answers some messages and only obeys others. If one of its calls ignores
/// the result, then a way that ends in an effect is taken to be for such calls.
fn is_meant(fates: &Fates, ending: &Ending) -> bool {
    let lambda = &ending.lambda;
    let has_other_ways = ending.others_return_value || !fates.directly_used.contains(lambda);
    let only_obeys = ending.effect >= EffectLevel::Output
        && has_other_ways
        && fates.ignored.contains_key(lambda);
    !fates.needed.contains_key(lambda) && (fates.tested.contains_key(lambda) || only_obeys)
}

/// Source has no bare `return`, so a function that is called for what it does leaves early by
/// `return null;` or `return "done";`. If all its `return`s give the same literal, that says nothing.
fn gives_only_filler(module: &Module, lambda: NodeId) -> bool {
    let returned = returned_by(module, lambda);
    returned.iter().all(|&value| {
        matches!(module.tree()[value], Kind::Literal(_))
            && module.text_of(value) == module.text_of(returned[0])
    })
}

/// Whether the last statement is a call of the function itself, which has an effect.
fn repeats_effect(module: &Module, facts: &Facts<'_>, ending: &Ending) -> bool {
    let Kind::ExpressionStatement(expression) = module.tree()[ending.last] else { return false };
    ending.effect >= EffectLevel::Output
        && called_lambda(module, facts, expression) == Some(ending.lambda)
}

/// Whether the last statement has a value, and is not one that is written for what it does.
fn computes_value(module: &Module, facts: &Facts<'_>, ending: &Ending) -> bool {
    let tree = module.tree();
    let Kind::ExpressionStatement(expression) = tree[ending.last] else { return false };
    let is_command = if let Kind::Application { function, .. } = tree[expression] {
        match facts.callee(function) {
            Some(Callee::Library(Builtin::ForEach | Builtin::StreamForEach)) => true,
            Some(Callee::Library(builtin)) => builtin.signature().is_some_and(|signature| {
                signature.effect == Effect::Output || signature.result == ValueType::Undefined
            }),
            Some(Callee::Academy(export)) => {
                export.signature().is_some_and(|signature| signature.effect != Effect::None)
            }
            Some(Callee::Lambda { .. } | Callee::Parameter(_) | Callee::Elsewhere(_)) | None => {
                false
            }
        }
    } else {
        matches!(tree[expression], Kind::Assignment { .. })
    };
    ending.has_value && !is_command
}

/// Whether nothing suggests that the last statement is there for an effect.
fn only_computes(module: &Module, ending: &Ending, endings: usize) -> bool {
    let tree = module.tree();
    let Kind::ExpressionStatement(expression) = tree[ending.last] else { return false };
    let is_value = |node: NodeId| {
        let kind = &tree[node];
        let is_filler = matches!(kind, Kind::Literal(_)) || tree.name(node) == Some("undefined");
        !is_filler
            && !matches!(
                kind,
                Kind::Application { .. } | Kind::Assignment { .. } | Kind::Conditional { .. }
            )
    };
    let block = tree.parent(ending.last).expect("a statement is in a block");
    let is_command = |&other: &NodeId| {
        other != ending.last && matches!(tree[other], Kind::ExpressionStatement(_))
    };
    let is_among_commands = endings > 1 || tree.statements(block).iter().any(is_command);
    let kind = &tree[expression];
    if ending.effect <= EffectLevel::Error {
        true
    } else if let &Kind::Conditional { consequent, alternative, .. } = kind {
        is_value(consequent) || is_value(alternative)
    } else if let Kind::Application { .. } | Kind::Logical { .. } = kind {
        ending.effect == EffectLevel::Unknown && ending.is_value_known && !is_among_commands
    } else {
        true
    }
}

fn diagnostic(
    module: &Module,
    ending: &Ending,
    used: Option<NodeId>,
    passed_on: Option<NodeId>,
) -> Diagnostic {
    let tree = module.tree();
    let kind = &tree[ending.last];
    let name = name_or(module, ending.lambda, "this function");
    let when = if let Kind::If { .. } = kind {
        "If this condition is false"
    } else if let Kind::Block(_) = kind {
        "In this empty block"
    } else {
        "After this statement"
    };
    let message = format!("{when}, {name} ends without `return`, and so gives `undefined`.");
    let found = Diagnostic::new(Code::MissingReturn, first_line(module, ending.last), message);
    let found = if let Some(call) = used {
        found.with_related(first_line(module, call), "its result is used here")
    } else if let Some(call) = passed_on {
        found.with_related(first_line(module, call), "its result is the value of this call")
    } else {
        found
    };
    if ending.has_value {
        with_return(
            module,
            ending.last,
            found.with_hint("To give back its value, write `return` before it."),
        )
    } else {
        found.with_hint("Its result is used, so it needs a `return` on every way through it.")
    }
}

pub(super) fn with_return(module: &Module, statement: NodeId, found: Diagnostic) -> Diagnostic {
    found
        .with_fix("Add `return`", [Edit::insert(module.tree().range(statement).start(), "return ")])
}
