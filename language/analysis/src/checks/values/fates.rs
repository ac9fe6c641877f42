//! What becomes of the results of those functions that may give `undefined`.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Kind, NodeId};

use super::sources::{function_around, tests_for_undefined};
use crate::inference::{Facts, ResultUse};
use crate::module::Module;

/// Without a bound, a long chain of conditionals would be climbed from each of its links.
const LONGEST_CLIMB: usize = 100;

/// By lambda, a call whose result has some fate.
type Calls = FxHashMap<NodeId, NodeId>;

#[derive(Default)]
pub(super) struct Fates {
    pub(super) used: Calls,
    /// Shown or returned, which is also done with the results of functions that have none.
    pub(super) passed_on: Calls,
    /// Called without any effect, which can only be for their result.
    pub(super) pointless: Calls,
    pub(super) tested: Calls,
    /// Some operation is sure to fail for the lack of their result.
    pub(super) needed: Calls,
    /// Called by a statement that does nothing with the result.
    pub(super) ignored: Calls,
    /// The functions whose results are used at one of their own calls, and not only at a caller's.
    pub(super) directly_used: FxHashSet<NodeId>,
}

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

/// By declaration, what becomes of the name's value. It is `None` for a name that is never used.
type NameFates = [Option<Fate>];

impl Fates {
    pub(super) fn of(module: &Module, facts: &Facts<'_>) -> Fates {
        let names = fates_of_names(module, facts);
        let mut fates = Fates::default();
        for failure in &facts.failures {
            for lambda in failure.operands().iter().filter_map(|found| found.missing_return) {
                fates.needed.entry(lambda).or_insert(failure.node);
            }
        }
        // By lambda, the calls whose results it returns.
        let mut returned: FxHashMap<NodeId, Vec<ResultUse>> = FxHashMap::default();
        for &call in &facts.calls {
            let note = |calls: &mut Calls| _ = calls.entry(call.lambda).or_insert(call.application);
            let fate = if call.is_needed {
                Fate::Used
            } else {
                fate_of(module, facts, &names, call.application)
            };
            match fate {
                Fate::Dropped => note(&mut fates.ignored),
                Fate::Tested => note(&mut fates.tested),
                Fate::Used => note(&mut fates.used),
                Fate::Shown => {
                    note(&mut fates.ignored);
                    note(&mut fates.passed_on);
                }
                Fate::ReturnedBy(caller) => {
                    note(&mut fates.passed_on);
                    // The caller's result may be used only when it calls other functions.
                    if !call.is_specific {
                        returned.entry(caller).or_default().push(call);
                    }
                }
            }
            if call.has_no_effect && fate != Fate::Dropped {
                note(&mut fates.pointless);
            }
        }
        fates.directly_used = fates.used.keys().copied().collect();
        hand_down(&mut fates.used, &returned);
        hand_down(&mut fates.tested, &returned);
        hand_down(&mut fates.ignored, &returned);
        fates
    }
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

fn fate_of(module: &Module, facts: &Facts<'_>, names: &NameFates, mut node: NodeId) -> Fate {
    let tree = module.tree();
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
            && let Some(declaration) = module.scopes.declaration_of(name)
        {
            names[declaration.index()].unwrap_or(Fate::Used)
        } else if tests_for_undefined(module, facts, parent) {
            Fate::Tested
        } else {
            Fate::Used
        };
    }
    Fate::Dropped
}

/// A name's value is tested if any of its uses is a test, and only returned if all of them return it.
fn fates_of_names(module: &Module, facts: &Facts<'_>) -> Box<NameFates> {
    let tree = module.tree();
    let mut fates = vec![None; module.scopes.declarations().len()].into_boxed_slice();
    for &name in &module.names.uses {
        let Some(declaration) = module.scopes.declaration_of(name) else { continue };
        let parent = tree.parent(name).expect("a name is in a statement");
        let fate = if tests_for_undefined(module, facts, parent) {
            Fate::Tested
        } else if let Kind::Return(_) = tree[parent] {
            function_around(module, name).map_or(Fate::Used, Fate::ReturnedBy)
        } else {
            Fate::Used
        };
        let known = fates[declaration.index()].get_or_insert(fate);
        if *known != fate && *known != Fate::Tested {
            *known = if fate == Fate::Tested { fate } else { Fate::Used };
        }
    }
    fates
}
