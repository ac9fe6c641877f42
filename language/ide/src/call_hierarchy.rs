//! Who calls a function, and whom it calls. A call in a lambda without a name counts for the
//! named function around it, and one outside all functions for the file.

use std::sync::Arc;

use analysis::{DeclarationId, FileId, Module, Program};
use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId, TextRange, TextSize};

use crate::cursor::{name_at, names};
use crate::definition::{Definition, lambda_of};
use crate::search::{Aliases, Start, search};
use crate::symbols::symbol;
use crate::{InFile, Symbol, Workspace};

#[derive(Debug)]
pub enum Caller {
    Function(Symbol),
    /// The top level of the file with this name.
    File(String),
}

/// All the calls between the function that was asked about and one other.
#[derive(Debug)]
pub struct CallsBetween {
    pub other_end: InFile<Caller>,
    /// The called name at each call, in the file of the one that calls.
    pub ranges: Vec<TextRange>,
}

pub fn function_at(program: &Program, offset: TextSize) -> Option<InFile<Caller>> {
    let (file, id) = function_named(program, name_at(&program[FileId::ENTRY], offset)?)?;
    Some(other_end(&program[file], Some(id)))
}

pub fn incoming_calls(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
) -> Vec<CallsBetween> {
    let name = name_at(&program[FileId::ENTRY], offset);
    let Some(start) = name.and_then(|name| Start::at(program, name)) else { return Vec::new() };
    let mut calls = Vec::new();
    for found in search(workspace, program, start, Aliases::Follow) {
        let module = &found.file.module;
        let owners = Owners::new(&found.file.module);
        let called = found.names.iter().filter(|&&name| is_called(module, name));
        let by_caller = grouped(called.map(|&name| (owners.of(name), module.tree().range(name))));
        calls.extend(
            by_caller.map(|(id, ranges)| CallsBetween { other_end: other_end(module, id), ranges }),
        );
    }
    calls
}

/// From the function whose name is at the offset, or without one from the top level.
pub fn outgoing_calls(program: &Program, offset: Option<TextSize>) -> Vec<CallsBetween> {
    let module = &program[FileId::ENTRY];
    let caller = offset.and_then(|offset| module.scopes.declaration_of(name_at(module, offset)?));
    if caller.is_none() && offset.is_some() {
        return Vec::new();
    }
    let owners = Owners::new(module);
    let calls = names(module)
        .filter(|&name| owners.of(name) == caller && is_called(module, name))
        .filter_map(|name| Some((function_named(program, name)?, module.tree().range(name))));
    grouped(calls)
        .map(|((file, id), ranges)| CallsBetween {
            other_end: other_end(&program[file], Some(id)),
            ranges,
        })
        .collect()
}

fn function_named(program: &Program, name: NodeId) -> Option<(FileId, DeclarationId)> {
    let Definition::Declared(file, id) = Definition::of_name(program, name)? else { return None };
    lambda_of(&program[file], id).map(|_| (file, id))
}

fn other_end(module: &Arc<Module>, function: Option<DeclarationId>) -> InFile<Caller> {
    let found = match function {
        Some(id) => Caller::Function(symbol(module, id)),
        None => Caller::File(module.file_name()),
    };
    InFile { module: module.clone(), found }
}

fn is_called(module: &Module, name: NodeId) -> bool {
    let tree = module.tree();
    tree.parent(name).is_some_and(
        |outer| matches!(tree[outer], Kind::Application { function, .. } if function == name),
    )
}

/// Gathers the calls that have the same other end. The groups are in the order of their first calls.
fn grouped<K: Copy + Eq + std::hash::Hash>(
    calls: impl Iterator<Item = (K, TextRange)>,
) -> impl Iterator<Item = (K, Vec<TextRange>)> {
    let mut groups: FxHashMap<K, Vec<TextRange>> = FxHashMap::default();
    for (key, range) in calls {
        groups.entry(key).or_default().push(range);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, ranges)| ranges[0].start());
    groups.into_iter()
}

/// The nearest named function around each scope.
struct Owners<'a> {
    module: &'a Module,
    by_scope: Vec<Option<DeclarationId>>,
}

impl Owners<'_> {
    fn new(module: &Module) -> Owners<'_> {
        let scopes = &module.scopes;
        let mut by_scope = vec![None; scopes.scopes().len()];
        for id in scopes.declarations() {
            if let Some((lambda, _)) = lambda_of(module, id) {
                by_scope[scopes.scope_at(lambda).index()] = Some(id);
            }
        }
        for scope in scopes.scopes() {
            let around = scopes[scope].parent.and_then(|parent| by_scope[parent.index()]);
            by_scope[scope.index()] = by_scope[scope.index()].or(around);
        }
        Owners { module, by_scope }
    }

    fn of(&self, node: NodeId) -> Option<DeclarationId> {
        self.by_scope[self.module.scopes.scope_at(node).index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    fn name(caller: &Caller) -> &str {
        match caller {
            Caller::Function(symbol) => &symbol.name,
            Caller::File(name) => name,
        }
    }

    fn summary(calls: &[CallsBetween]) -> Vec<(&str, usize)> {
        calls.iter().map(|call| (name(&call.other_end.found), call.ranges.len())).collect()
    }

    #[test]
    fn callers_are_the_named_functions_around_the_calls() {
        let fixture = Fixture::new(
            "export function f$0() { «f»(); } const g = () => map(x => («f»)(«f»()), f); «f»();
             //- a.sjs
             import { f as h } from './main'; function i() { «h»(); }",
        );
        let calls = incoming_calls(&fixture, &fixture.program, fixture.offset);
        assert_eq!(summary(&calls), [("f", 1), ("g", 2), ("main.sjs", 1), ("i", 1)]);
        let places = calls
            .iter()
            .flat_map(|it| it.ranges.iter().map(|&at| (it.other_end.module.clone(), at)));
        fixture.assert_marked(places);
    }

    #[test]
    fn an_inner_function_has_its_own_calls() {
        let fixture = Fixture::new(
            "import { h } from './a'; function f$0(p) { function g() { f(); } g(h(), p(), display(g())); } f();
             //- a.sjs
             export const h = () => 1;",
        );
        let from = |offset| outgoing_calls(&fixture.program, offset);
        assert_eq!(summary(&from(Some(fixture.offset))), [("g", 2), ("h", 1)]);
        assert_eq!(summary(&from(None)), [("f", 1)]);
    }

    #[test]
    fn only_a_function_has_a_hierarchy() {
        for (source, expected) in
            [("const f = x => x; f$0(1);", Some("f")), ("const n$0 = 1;", None)]
        {
            let fixture = Fixture::new(source);
            let found = function_at(&fixture.program, fixture.offset);
            assert_eq!(found.as_ref().map(|it| name(&it.found)), expected);
        }
    }
}
