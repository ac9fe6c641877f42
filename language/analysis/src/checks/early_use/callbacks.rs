//! Which arguments a function may call before it returns, rather than store or return.

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Kind, NodeId};

use crate::checks::callees::{Callee, Callees, Maker};
use crate::scan_out::Application;
use crate::{DeclarationId, ScopeId};

/// The parameters that their function may call.
pub(super) struct Callbacks(FxHashSet<DeclarationId>);

/// A function, and one that it may call.
type Edge = (ScopeId, Callee);

impl Callbacks {
    pub(super) fn find(callees: &Callees<'_>, applications: &[Application]) -> Callbacks {
        let (mut edges, mut waiting) = edges(callees, applications);
        let scopes = &callees.module.scopes;
        let mut callers: FxHashMap<ScopeId, Vec<(ScopeId, Maker)>> = FxHashMap::default();
        // The parameters of the functions around it that a function may call.
        let mut outer: FxHashMap<ScopeId, Vec<DeclarationId>> = FxHashMap::default();
        let mut seen = FxHashSet::default();
        let mut called = FxHashSet::default();
        let mut budget = super::budget(callees.module);
        while let Some((caller, callee)) = edges.pop().filter(|_| budget > 0) {
            match callee {
                Callee::Parameter(id) if scopes[id].scope == caller => {
                    called.insert(id);
                    edges.extend(waiting.remove(&id).into_iter().flatten());
                }
                Callee::Parameter(id) if seen.insert((caller, id)) => {
                    outer.entry(caller).or_default().push(id);
                    let callers = callers.get(&caller).map_or(&[][..], Vec::as_slice);
                    budget = budget.saturating_sub(callers.len());
                    let sharing =
                        callers.iter().filter(|(_, maker)| maker.shares(scopes[id].scope));
                    edges.extend(sharing.map(|&(further, _)| (further, callee)));
                }
                Callee::Lambda { function, maker } => {
                    callers.entry(function).or_default().push((caller, maker));
                    let parameters = outer.get(&function).map_or(&[][..], Vec::as_slice);
                    budget = budget.saturating_sub(parameters.len());
                    let shared = parameters.iter().filter(|&&id| maker.shares(scopes[id].scope));
                    edges.extend(shared.map(|&id| (caller, Callee::Parameter(id))));
                }
                _ => {}
            }
        }
        Callbacks(called)
    }

    /// Whether `callee` may call its argument at `position`.
    pub(super) fn calls(&self, callees: &Callees<'_>, callee: Callee, position: usize) -> bool {
        library_calls(callee, position)
            || parameter(callees, callee, position).is_some_and(|id| self.0.contains(&id))
    }
}

fn library_calls(callee: Callee, position: usize) -> bool {
    matches!(callee, Callee::Library(builtin) if position == 0 && builtin.callback().is_some())
}

/// The calls in the text; and by parameter, those that follow if that parameter is called.
fn edges(
    callees: &Callees<'_>,
    applications: &[Application],
) -> (Vec<Edge>, FxHashMap<DeclarationId, Vec<Edge>>) {
    let (mut edges, mut waiting) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    for &Application { node, caller } in applications {
        let Kind::Application { function, arguments } = &callees.module.tree()[node] else {
            continue;
        };
        let Some(callee) = callees.of(*function) else { continue };
        edges.push((caller, callee));
        for (position, _, passed) in passed_functions(callees, arguments) {
            if let Some(parameter) = parameter(callees, callee, position) {
                waiting.entry(parameter).or_default().push((caller, passed));
            } else if library_calls(callee, position) {
                edges.push((caller, passed));
            }
        }
    }
    (edges, waiting)
}

/// The arguments that are known as functions or parameters, each with its position.
pub(super) fn passed_functions(
    callees: &Callees<'_>,
    arguments: &[NodeId],
) -> impl Iterator<Item = (usize, NodeId, Callee)> {
    arguments
        .iter()
        .copied()
        .enumerate()
        .take_while(|&(_, argument)| !matches!(callees.module.tree()[argument], Kind::Spread(_)))
        .filter_map(|(position, argument)| Some((position, argument, callees.of(argument)?)))
}

fn parameter(callees: &Callees<'_>, callee: Callee, position: usize) -> Option<DeclarationId> {
    let Callee::Lambda { function, .. } = callee else { return None };
    callees.module.scopes.declaration_of(*callees.lambda(function)?.parameters.get(position)?)
}
