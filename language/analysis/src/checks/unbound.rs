//! `unbound-name`, with the name that was most likely meant.

use rustc_hash::FxHashSet;
use syntax::{Code, Diagnostic, Edit, Kind, NodeId, Symbol, TextRange, quoted};

use super::Report;
use crate::{Binding, Builtin, Chapter, DeclarationId, Enclosing, Module, ScopeKind};

/// A suggestion looks at every name in scope, so only this many unbound names get one.
const MOST_SUGGESTIONS: usize = 50;

pub(super) fn check(report: &mut Report<'_>, uses: &[NodeId], enclosing: &Enclosing) {
    let module = report.module;
    let (tree, scopes) = (module.tree(), &module.scopes);
    let unbound = unbound_names(module, uses);
    for (count, &(name, symbol)) in unbound.iter().enumerate() {
        let (range, spelling) = (tree.range(name), tree.spelling(symbol));
        let message = format!("The name {} is not declared.", quoted(spelling));
        let mut diagnostic = Diagnostic::new(Code::UnboundName, range, message);
        if count < MOST_SUGGESTIONS {
            if let Some(inner) = declared_further_in(module, name, symbol) {
                diagnostic = diagnostic
                    .with_hint("A name declared inside a block exists only in that block.")
                    .with_related(tree.range(scopes[inner].name), "declared in this inner block");
            } else if let Some(meant) = meant(module, name, enclosing) {
                diagnostic =
                    diagnostic.with_hint(format!("Did you mean {}?", quoted(meant))).with_fix(
                        format!("Change to {}", quoted(meant)),
                        [Edit::replace(range, meant)],
                    );
            }
            if let Some(assignment) = module.assignment_to(name) {
                diagnostic = advise_declaring(module, diagnostic, name, assignment, &unbound);
            }
        }
        report.add(name, diagnostic);
    }
}

/// For an assignment that may be a declaration without its keyword.
fn advise_declaring(
    module: &Module,
    diagnostic: Diagnostic,
    name: NodeId,
    assignment: NodeId,
    unbound: &[(NodeId, Symbol)],
) -> Diagnostic {
    let (tree, scopes) = (module.tree(), &module.scopes);
    let parent = tree.parent(assignment).unwrap_or(assignment);
    let in_loop_head = matches!(tree[parent], Kind::For { .. });
    let has_let = module.language.chapter >= Chapter::Three || in_loop_head;
    let keyword = if has_let { "let" } else { "const" };
    let hint = match &diagnostic.hint {
        Some(other) => format!("{other} If this is a new name, declare it with `{keyword}`."),
        None => format!("Declare it with `{keyword}` where it gets its first value."),
    };
    let diagnostic = diagnostic.with_hint(hint);
    let scope = &scopes[scopes.scope_at(name)];
    let reach = match tree[parent] {
        Kind::For { init, .. } if init == assignment => parent,
        Kind::ExpressionStatement(_) => scope.node,
        _ => return diagnostic,
    };
    // A use up to the end of the new declaration would find the name unassigned.
    let (start, end) = (tree.range(assignment).start(), tree.range(assignment).end());
    let too_early = TextRange::new(tree.range(reach).start(), end);
    let is_used_early = unbound.iter().any(|&(other, _)| {
        other != name
            && too_early.contains_range(tree.range(other))
            && tree.name(other) == tree.name(name)
            && scopes[scopes.scope_at(other)].function == scope.function
    });
    if is_used_early || tree.range(name).start() != start {
        return diagnostic;
    }
    let title = format!("Declare {} with `{keyword}`", quoted(module.text_of(name)));
    diagnostic.with_fix(title, [Edit::insert(start, format!("{keyword} "))])
}

/// Without those that also stand on a line with a syntax error, which may have declared them.
fn unbound_names(module: &Module, uses: &[NodeId]) -> Vec<(NodeId, Symbol)> {
    let unbound = |&name: &NodeId| match (module.scopes.binding(name), &module.tree()[name]) {
        (None, &Kind::Name(symbol)) => Some((name, symbol)),
        (Some(Binding::Library(_)), &Kind::Name(symbol)) if module.is_export(name) => {
            Some((name, symbol))
        }
        _ => None,
    };
    let mut names: Vec<_> = uses.iter().filter_map(unbound).collect();
    let in_doubt = names.iter().filter(|(name, _)| module.parse.is_in_doubt(*name));
    let doubted: FxHashSet<Symbol> = in_doubt.map(|&(_, symbol)| symbol).collect();
    names.retain(|(_, symbol)| !doubted.contains(symbol));
    names
}

/// A declaration of the same name in a block of the same function, which the use is outside of.
fn declared_further_in(module: &Module, name: NodeId, symbol: Symbol) -> Option<DeclarationId> {
    let scopes = &module.scopes;
    let function = scopes[scopes.scope_at(name)].function;
    scopes.declarations().filter(|&id| scopes[id].symbol == symbol).find(|&id| {
        let scope = &scopes[scopes[id].scope];
        scope.function == function && scope.kind != ScopeKind::Parameters
    })
}

fn meant<'a>(module: &'a Module, name: NodeId, enclosing: &'a Enclosing) -> Option<&'a str> {
    let scopes = &module.scopes;
    let spelling = module.text_of(name);
    let declared = (scopes.chain(scopes.scope_at(name)))
        .flat_map(|scope| scopes[scope].declarations())
        .filter(|&id| !scopes.is_early(module.tree(), name, id))
        .map(|id| module.name_of(id));
    // A name of the library cannot be assigned.
    if module.assignment_to(name).is_some() {
        return nearest(spelling, declared.chain(enclosing.keys().map(|name| &**name)));
    }
    let library =
        || Builtin::all().filter(|builtin| builtin.is_in(module.language)).map(Builtin::name);
    let known = declared
        .chain(enclosing.keys().map(|name| &**name))
        .chain(library().map(|name| -> &'a str { name }))
        .chain(["true", "false"]);
    nearest(spelling, known).or_else(|| {
        let elsewhere = match spelling {
            "print" | "println" | "alert" => "display",
            "cons" => "pair",
            "car" => "head",
            "cdr" => "tail",
            "len" => "length",
            _ => spelling,
        };
        library().find(|&name| {
            name == elsewhere
                || name
                    .strip_prefix("math_")
                    .is_some_and(|bare| bare.eq_ignore_ascii_case(spelling))
        })
    })
}

/// The first of the known names that is fewest slips of the hand away, if any is near.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 80;
    let plain = |name: &str| name.to_lowercase().replace('_', "");
    let (wanted, slips) = (plain(name), name.chars().count() / 3);
    known
        .filter(|&other| name.len() <= LONGEST_NAME && other != name)
        .filter(|other| other.len().abs_diff(name.len()) <= slips)
        .map(|other| (strsim::osa_distance(&wanted, &plain(other)), other))
        .filter(|&(distance, _)| distance <= slips.min(3))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}
