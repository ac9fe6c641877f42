//! `missing-return`: a function ends without `return`, on a way where that matters.
//!
//! Many functions are called only for what they do, and rightly end without one. So this asks what
//! becomes of a function's result, and whether its last statement looks meant to give it.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, Diagnostic, Edit, Kind, NodeId};

use super::sources::{function_around, library_call, name_or};
use crate::checks::report::{Report, first_line};
use crate::inference::{Callee, EffectLevel, Ending, Facts, ResultUse};
use crate::kinds::Operation;
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::{Binding, DeclarationId};
use crate::signature::{Effect, ValueType};

/// Without a bound, a long chain of conditionals would be climbed from each of its links.
const LONGEST_CLIMB: usize = 100;

/// What becomes of the value of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Dropped,
    /// It is compared with `undefined`, so that is a result that its function is meant to give.
    Tested,
    /// It is the value of a statement of the top level, which may be the program's.
    Shown,
    ReturnedBy(NodeId),
    /// Something computes with it, or keeps it.
    Used,
}

/// By lambda, a call whose result has some fate.
type Calls = FxHashMap<NodeId, NodeId>;

#[derive(Default)]
struct Fates {
    used: Calls,
    /// Shown or returned, which is also done with the results of functions that have none.
    passed_on: Calls,
    /// Called without any effect, which can only be for their result.
    pointless: Calls,
    tested: Calls,
    /// Some operation is sure to fail for the lack of their result.
    needed: Calls,
}

/// Gives the statements that it has reported.
pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) -> FxHashSet<NodeId> {
    let mut reported = FxHashSet::default();
    if facts.endings.is_empty() {
        return reported;
    }
    let module = report.module;
    let fates = fates(module, facts);
    let mut endings: Vec<&Ending> = facts.endings.iter().collect();
    endings.sort_by_key(|ending| (ending.lambda, ending.last));
    for of_function in endings.chunk_by(|one, other| one.lambda == other.lambda) {
        let lambda = of_function[0].lambda;
        let used = fates.needed.get(&lambda).or(fates.used.get(&lambda)).copied();
        let passed_on = fates.passed_on.get(&lambda).copied();
        let mut wrong = of_function.to_vec();
        wrong.retain(|ending| {
            computes_value(module, facts, ending)
                && (used.is_some()
                    || ending.others_return_value
                    || fates.pointless.contains_key(&lambda)
                    || passed_on.is_some() && only_computes(module, ending, of_function.len()))
        });
        let is_meant = fates.tested.contains_key(&lambda) && !fates.needed.contains_key(&lambda);
        if wrong.is_empty() && used.is_some() && !is_meant {
            wrong.push(of_function[0]);
        }
        for ending in wrong {
            reported.insert(ending.last);
            report.add_about_value(ending.last, diagnostic(module, ending, used, passed_on));
        }
    }
    reported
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

fn fates(module: &Module, facts: &Facts<'_>) -> Fates {
    let tested_names = tested_names(module, facts);
    let mut fates = Fates::default();
    for failure in &facts.failures {
        for lambda in failure.operands().iter().filter_map(|found| found.missing_return) {
            fates.needed.entry(lambda).or_insert(failure.node);
        }
    }
    // By lambda, the calls whose results it returns.
    let mut returned: FxHashMap<NodeId, Vec<ResultUse>> = FxHashMap::default();
    for &call in &facts.calls {
        let fate = fate_of(module, facts, &tested_names, call.application);
        let calls = match if call.is_needed { Fate::Used } else { fate } {
            Fate::Dropped => continue,
            Fate::Tested => &mut fates.tested,
            Fate::Used => &mut fates.used,
            Fate::Shown => &mut fates.passed_on,
            Fate::ReturnedBy(caller) => {
                // The caller's result may be used only when it calls other functions.
                if !call.is_specific {
                    returned.entry(caller).or_default().push(call);
                }
                &mut fates.passed_on
            }
        };
        calls.entry(call.lambda).or_insert(call.application);
        if call.has_no_effect {
            fates.pointless.entry(call.lambda).or_insert(call.application);
        }
    }
    hand_down(&mut fates.used, &returned);
    hand_down(&mut fates.tested, &returned);
    fates
}

/// What becomes of a function's result becomes of the results that it returns.
fn hand_down(calls: &mut Calls, returned: &FxHashMap<NodeId, Vec<ResultUse>>) {
    let mut pending: Vec<NodeId> = calls.keys().copied().collect();
    while let Some(caller) = pending.pop() {
        for call in returned.get(&caller).into_iter().flatten() {
            if let Entry::Vacant(vacant) = calls.entry(call.lambda) {
                vacant.insert(call.application);
                pending.push(call.lambda);
            }
        }
    }
}

fn fate_of(
    module: &Module,
    facts: &Facts<'_>,
    tested_names: &FxHashSet<DeclarationId>,
    mut node: NodeId,
) -> Fate {
    let tree = module.tree();
    let is_tested =
        |name| module.scopes.declaration_of(name).is_some_and(|it| tested_names.contains(&it));
    for _ in 0..LONGEST_CLIMB {
        let parent = tree.parent(node).expect("an expression is in a statement");
        let kind = &tree[parent];
        let is_passed_up = matches!(kind, &Kind::Conditional { predicate, .. } if predicate != node)
            || matches!(kind, &Kind::Logical { right, .. } if right == node);
        if is_passed_up {
            node = parent;
            continue;
        }
        let function = function_around(module, node);
        return if let Kind::ExpressionStatement(_) = kind {
            if function.is_some() { Fate::Dropped } else { Fate::Shown }
        } else if let Kind::Return(_) | Kind::Lambda(_) = kind {
            function.map_or(Fate::Dropped, Fate::ReturnedBy)
        } else if let Kind::Declaration { name, .. } | Kind::Assignment { target: name, .. } = *kind
            && is_tested(name)
        {
            Fate::Tested
        } else if tests_for_undefined(module, facts, parent) {
            Fate::Tested
        } else {
            Fate::Used
        };
    }
    Fate::Dropped
}

/// The names that are compared with `undefined` somewhere.
fn tested_names(module: &Module, facts: &Facts<'_>) -> FxHashSet<DeclarationId> {
    let is_tested = |name: &&NodeId| {
        module
            .tree()
            .parent(**name)
            .is_some_and(|parent| tests_for_undefined(module, facts, parent))
    };
    let tested = module.names.uses.iter().filter(is_tested);
    tested.filter_map(|&name| module.scopes.declaration_of(name)).collect()
}

fn tests_for_undefined(module: &Module, facts: &Facts<'_>, node: NodeId) -> bool {
    let is_undefined = |it| module.scopes.binding(it) == Some(Binding::Library(Builtin::Undefined));
    if let Kind::Binary { operator, left, right } = module.tree()[node] {
        Operation::of(operator) == Operation::Equality
            && (is_undefined(left) || is_undefined(right))
    } else {
        library_call(module.tree(), facts, node)
            .is_some_and(|it| it.builtin == Builtin::IsUndefined)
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
