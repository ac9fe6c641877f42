//! Which arguments a function may call before it returns, rather than store or return.
//!
//! In `function twice(f, x) { return f(f(x)); }` the parameter `f` is called, so `twice(g, 1)` may
//! run `g` at once. In `function compose(f, g) { return x => f(g(x)); }` neither is: only the
//! function that `compose` returns calls them.
//!
//! A parameter can also be called from further away: by an inner function that is itself called,
//! or by another function that it is passed on to. So this keeps a list of calls that are known to
//! happen, and each one that is looked at may add more, until none is left.

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Kind, NodeId};

use super::budget::Budget;
use crate::inference::{Callee, Facts, Maker};
use crate::names::Application;
use crate::{DeclarationId, Module, ScopeId};

/// The parameters that their function may call.
pub(super) struct Callbacks(FxHashSet<DeclarationId>);

/// A function, and one that it may call.
#[derive(Clone, Copy)]
struct Edge {
    caller: ScopeId,
    callee: Callee,
}

/// The edges that the text shows.
#[derive(Default)]
struct Edges {
    known: Vec<Edge>,
    /// By parameter, those that hold only if that parameter turns out to be called.
    waiting: FxHashMap<DeclarationId, Vec<Edge>>,
}

impl Callbacks {
    pub(super) fn find(module: &Module, facts: &Facts<'_>) -> Callbacks {
        let Edges { mut known, mut waiting } = edges(module, facts);
        let scopes = &module.scopes;
        // By function, those that call it, and the parameters of enclosing functions that it calls.
        let mut callers: FxHashMap<ScopeId, Vec<(ScopeId, Maker)>> = FxHashMap::default();
        let mut outer_parameters: FxHashMap<ScopeId, Vec<DeclarationId>> = FxHashMap::default();
        let mut seen = FxHashSet::default();
        let mut called = FxHashSet::default();
        let mut budget = Budget::for_file(module);
        while let Some(Edge { caller, callee }) = known.pop()
            && !budget.is_spent()
        {
            match callee {
                Callee::Parameter(id) if scopes[id].scope == caller => {
                    called.insert(id);
                    known.extend(waiting.remove(&id).into_iter().flatten());
                }
                // Whoever calls this inner function calls the parameter too.
                Callee::Parameter(id) if seen.insert((caller, id)) => {
                    outer_parameters.entry(caller).or_default().push(id);
                    for &(further, maker) in callers.get(&caller).into_iter().flatten() {
                        budget.spend(1);
                        if maker.shares(scopes[id].scope) {
                            known.push(Edge { caller: further, callee });
                        }
                    }
                }
                // The same holds if the caller of the inner function is found second.
                Callee::Lambda { function, maker } => {
                    callers.entry(function).or_default().push((caller, maker));
                    for &id in outer_parameters.get(&function).into_iter().flatten() {
                        budget.spend(1);
                        if maker.shares(scopes[id].scope) {
                            known.push(Edge { caller, callee: Callee::Parameter(id) });
                        }
                    }
                }
                Callee::Parameter(_)
                | Callee::Library(_)
                | Callee::Academy(_)
                | Callee::Elsewhere(_) => {}
            }
        }
        Callbacks(called)
    }

    /// Whether `callee` may call its argument at `position`.
    pub(super) fn calls(&self, module: &Module, callee: Callee, position: usize) -> bool {
        library_calls(callee, position)
            || parameter(module, callee, position).is_some_and(|id| self.0.contains(&id))
    }
}

fn library_calls(callee: Callee, position: usize) -> bool {
    matches!(callee, Callee::Library(builtin) if position == 0 && builtin.callback().is_some())
}

fn edges(module: &Module, facts: &Facts<'_>) -> Edges {
    let mut edges = Edges::default();
    for &Application { node, caller } in &module.names.applications {
        let Kind::Application { function, arguments } = &module.tree()[node] else {
            unreachable!("scan-out lists only applications here")
        };
        let Some(callee) = facts.callee(*function) else { continue };
        edges.known.push(Edge { caller, callee });
        for (position, _, passed) in passed_functions(module, facts, arguments) {
            let edge = Edge { caller, callee: passed };
            if let Some(parameter) = parameter(module, callee, position) {
                edges.waiting.entry(parameter).or_default().push(edge);
            } else if library_calls(callee, position) {
                edges.known.push(edge);
            }
        }
    }
    edges
}

/// The arguments that are known as functions or parameters, each with its position.
pub(super) fn passed_functions(
    module: &Module,
    facts: &Facts<'_>,
    arguments: &[NodeId],
) -> impl Iterator<Item = (usize, NodeId, Callee)> {
    arguments
        .iter()
        .copied()
        .enumerate()
        .take_while(|&(_, argument)| !matches!(module.tree()[argument], Kind::Spread(_)))
        .filter_map(|(position, argument)| Some((position, argument, facts.callee(argument)?)))
}

fn parameter(module: &Module, callee: Callee, position: usize) -> Option<DeclarationId> {
    let Callee::Lambda { function, .. } = callee else { return None };
    let Kind::Lambda(lambda) = &module.tree()[module.scopes[function].node] else { return None };
    module.scopes.declaration_of(*lambda.parameters.get(position)?)
}
