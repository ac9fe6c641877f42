//! `use-before-declaration` and `possible-use-before-declaration`: touching a name while it is
//! still `*unassigned*`, directly or through calls.
//!
//! A direct use is easy: the name stands before its declaration, with no function in between to
//! delay it. The hard case is a use inside a function that is *called* too early:
//!
//! ```js
//! function area(r) { return pi * r * r; }
//! area(2);            // This call reaches `pi`, which has no value yet.
//! const pi = 3.14;
//! ```
//!
//! Four steps find such calls.
//!
//! 1. A *suspect* is a use, inside a function, of a name that is declared further down, after some
//!    call. Most files have none, and then there is nothing more to do.
//! 2. `flow` reduces each function to a small graph of its calls, its branches and its suspects.
//!    `callbacks` tells it which arguments get called, as the first argument of `map` does.
//! 3. `search` asks of each call whether it reaches a suspect whose name is still unassigned. If it
//!    does on every way through the graph, that is an error. If only on some, it is a warning.
//! 4. `moving` makes the fix, which moves the declaration up if that changes nothing else.

mod budget;
mod callbacks;
mod flow;
mod moving;
mod search;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, Diagnostic, Kind, NodeId, quoted};

use super::report::{Report, first_line};
use super::values::advise_on_delay;
use crate::inference::Facts;
use crate::language::Chapter;
use crate::names::Names;
use crate::{BindingKind, DeclarationId, Module, ScopeId};
use flow::CallSite;
use search::EarlyCall;

/// How many calls of a chain are shown.
const LONGEST_CHAIN: usize = 10;
/// A fix holds a copy of the declaration, so only this many diagnostics get one.
const MOST_FIXES: usize = 50;

struct EarlyUse {
    /// The use or the call.
    node: NodeId,
    declaration: DeclarationId,
    diagnostic: Diagnostic,
}

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let module = report.module;
    let names = &module.names;
    let mut found = direct_uses(module, facts);
    found.extend(early_calls(module, facts));
    found.sort_by_key(|early| early.diagnostic.range.start());

    let mut first_uses = FxHashMap::default();
    for (count, EarlyUse { node, declaration, mut diagnostic }) in found.into_iter().enumerate() {
        if count < MOST_FIXES {
            let first_use = *first_uses.entry(declaration).or_insert(node);
            diagnostic.fixes.extend(moving::fix(module, names, declaration, first_use));
        }
        report.add(node, diagnostic);
    }
}

fn direct_uses(module: &Module, facts: &Facts<'_>) -> Vec<EarlyUse> {
    let mut found = Vec::new();
    for &(name, declaration) in &module.names.forward_uses {
        if module.scopes.is_early(name, declaration) && !module.is_export(name) {
            let mut diagnostic = direct_use(module, name, declaration);
            if may_be_meant_as_stream(module, name, declaration) {
                diagnostic = advise_on_delay(module, facts, name, diagnostic);
            }
            found.push(EarlyUse { node: name, declaration, diagnostic });
        }
    }
    found
}

/// Whether it is as the second `ones` of `const ones = pair(1, ones);`. At the top level, that can
/// hardly mean an outer name.
fn may_be_meant_as_stream(module: &Module, name: NodeId, id: DeclarationId) -> bool {
    let tree = module.tree();
    let declaration = module.scopes[id].node;
    tree.parent(declaration) == Some(tree.root())
        && tree.range(declaration).contains_range(tree.range(name))
        && module.language_at(name).chapter >= Chapter::Three
}

fn direct_use(module: &Module, name: NodeId, id: DeclarationId) -> Diagnostic {
    let tree = module.tree();
    let declaration = &module.scopes[id];
    let spelling = quoted(module.name_of(id));
    let verb = if module.assignment_to(name).is_some() { "assigned" } else { "used" };
    let (message, hint, label) = if tree.range(declaration.node).contains_range(tree.range(name)) {
        (
            format!("{spelling} is {verb} in its own declaration, before it has a value."),
            "If you meant an outer name, this declaration hides it: rename one of the two.",
            "being declared here",
        )
    } else {
        let hint = match declaration.kind {
            BindingKind::Function => {
                "A function exists only once its declaration has been evaluated: move that up."
            }
            _ => "Until its declaration has been evaluated, the name has no value.",
        };
        (format!("{spelling} is {verb} before its declaration."), hint, "declared here")
    };
    Diagnostic::new(Code::UseBeforeDeclaration, tree.range(name), message)
        .with_hint(hint)
        .with_related(tree.range(declaration.name), label)
}

fn early_calls(module: &Module, facts: &Facts<'_>) -> Vec<EarlyUse> {
    let suspects = suspects(module, &module.names);
    if suspects.is_empty() {
        return Vec::new();
    }
    let flow = flow::build(module, facts, &suspects);
    let may_jump = module.may_meet_continuation();
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    // The search gives the last call first. Only one call on a line is reported, and in the order
    // of evaluation that is the one that fails: of `f(f(1))`, the inner one.
    for mut early in search::early_calls(module, &flow).into_iter().rev() {
        early.is_sure &= !may_jump;
        let node = early.chain[0].application;
        let declaration = early.declaration;
        let line = module.parse.lines.line(module.tree().range(node).start());
        if !module.parse.is_in_doubt(early.name) && seen.insert((line, declaration, early.is_sure))
        {
            found.push(EarlyUse { node, declaration, diagnostic: early_call(module, &early) });
        }
    }
    found
}

/// The uses inside functions that could come too early: the name is declared further down, and
/// the code around that declaration makes some call before it. Most files have none.
fn suspects(module: &Module, names: &Names) -> FxHashMap<NodeId, DeclarationId> {
    let scopes = &module.scopes;
    // By the scope of a function, the call in it that ends first.
    let mut first_calls = vec![None; scopes.scopes().len()];
    for application in &names.applications {
        first_calls[application.caller.index()].get_or_insert(application.node);
    }
    let is_suspect = |&(name, id): &(NodeId, DeclarationId)| {
        let declaration = &scopes[id];
        let owner = scopes[declaration.scope].function;
        first_calls[owner.index()].is_some_and(|call| call < declaration.node)
            && scopes[scopes.scope_at(name)].function != owner
            && !declaration.redeclared
            && !module.is_recursive_use(name, id)
    };
    names.forward_uses.iter().copied().filter(is_suspect).collect()
}

fn early_call(module: &Module, early: &EarlyCall) -> Diagnostic {
    let tree = module.tree();
    let declaration = &module.scopes[early.declaration];
    let first = early.chain[0];
    let spelling = quoted(module.name_of(early.declaration));
    let call = match called_name(module, first) {
        Some(name) => format!("This call of {name}"),
        None => "This call".to_owned(),
    };
    let verb = if module.assignment_to(early.name).is_some() { "assign" } else { "use" };
    let (code, does) = if early.is_sure {
        (Code::UseBeforeDeclaration, format!("{verb}s"))
    } else {
        (Code::PossibleUseBeforeDeclaration, format!("may {verb}"))
    };
    let range = first_line(module, first.application);
    let hint = if tree.range(declaration.node).contains_range(range) {
        format!("The call is part of that declaration, so {spelling} has no value while it runs.")
    } else {
        format!("{spelling} has no value yet when the call runs: declare it before the call.")
    };
    let message = format!("{call} {does} {spelling} before its declaration.");
    let mut found = Diagnostic::new(code, range, message).with_hint(hint);

    for (step, &call) in early.chain.iter().enumerate().take(LONGEST_CHAIN) {
        let called = called_name(module, call).unwrap_or_else(|| "a function".to_owned());
        if let Some(callback) = call.callback {
            let label = format!("{called} may call this function");
            found = found.with_related(first_line(module, callback), label);
        } else if step > 0 {
            let label = format!("{} calls {called} here", subject(module, call.caller));
            found = found.with_related(first_line(module, call.application), label);
        }
    }
    let user = subject(module, module.scopes[module.scopes.scope_at(early.name)].function);
    let label = match early.chain.len().saturating_sub(LONGEST_CHAIN) {
        0 => format!("{user} {verb}s {spelling} here"),
        _ => format!("after further calls, {user} {verb}s {spelling} here"),
    };
    found
        .with_related(tree.range(early.name), label)
        .with_related(tree.range(declaration.name), format!("{spelling} is declared here"))
}

fn called_name(module: &Module, call: CallSite) -> Option<String> {
    let tree = module.tree();
    let Kind::Application { function, .. } = tree[call.application] else { return None };
    tree.name(function).map(quoted)
}

fn subject(module: &Module, function: ScopeId) -> String {
    let name = module.function_name(module.scopes[function].node);
    name.map_or_else(|| "the function".to_owned(), quoted)
}
