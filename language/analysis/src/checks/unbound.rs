//! `unbound-name`, with the likeliest cause: a missing import, a slip, or a name out of reach.

use rustc_hash::FxHashSet;
use syntax::{Code, Diagnostic, Edit, Kind, NodeId, TextRange, quoted};

use super::missing_imports::MissingImports;
use super::report::Report;
use crate::academy::AcademyModule;
use crate::language::Chapter;
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::{Binding, DeclarationId, Enclosing, ScopeKind};
use crate::settings::{SETTINGS_FILE, SettingsChange};
use crate::spelling::nearest;

/// A suggestion looks at every name in scope, so only this many unbound names get one.
const MOST_SUGGESTIONS: usize = 50;

pub(super) fn check(report: &mut Report<'_>, uses: &[NodeId], enclosing: &Enclosing) {
    let module = report.module;
    if module.context.is_in_doubt {
        return;
    }
    let unbound = unbound_names(module, uses);
    let missing = MissingImports::find(module, &unbound, |name| {
        declared_out_of_reach(module, name).is_some() || meant(module, name, enclosing).is_some()
    });
    for (count, &name) in unbound.iter().enumerate() {
        let spelling = module.text_of(name);
        let message = format!("The name {} is not declared.", quoted(spelling));
        let mut error = Diagnostic::new(Code::UnboundName, module.tree().range(name), message);
        let may_suggest = count < MOST_SUGGESTIONS;
        // A student's own declaration in an inner block is likelier to be meant than a module's.
        if let Some(export) = missing.get(spelling)
            && module.assignment_to(name).is_none()
            && !(may_suggest && is_declared_in_inner_block(module, name))
        {
            let exporter = export.module();
            error = error.with_hint(advise_importing(exporter));
            if !module.is_in_prepend(name) {
                error.fixes.extend(missing.fix.clone());
            }
            report.add_with_advice(name, error, Some(SettingsChange::AddModule(exporter)));
            continue;
        }
        if may_suggest {
            error = suggest(module, error, name, enclosing);
            if let Some(assignment) = module.assignment_to(name) {
                error = advise_declaring(module, error, name, assignment, &unbound);
            }
        }
        report.add(name, error);
    }
}

fn advise_importing(exporter: AcademyModule) -> String {
    format!(
        "It is in the module `{}`: import it, or add the module to `modules` in `{SETTINGS_FILE}`, \
         which `sourcescope init` writes.",
        exporter.name()
    )
}

fn suggest(module: &Module, error: Diagnostic, name: NodeId, enclosing: &Enclosing) -> Diagnostic {
    if let Some(id) = declared_out_of_reach(module, name) {
        let declaration = &module.scopes[id];
        let range = module.tree().range(declaration.name);
        if module.scopes[declaration.scope].kind != ScopeKind::Program {
            error
                .with_hint("A name declared inside a block exists only in that block.")
                .with_related(range, "declared in this inner block")
        } else if module.is_in_prepend(name) {
            error
                .with_hint(
                    "The prepend is a program of its own, and cannot use the names below it.",
                )
                .with_related(range, "declared below the prepend")
        } else {
            error
                .with_hint(
                    "This file is read in parts, and a part cannot use a later part's names.",
                )
                .with_related(range, "declared in this later part")
        }
    } else if let Some(meant) = meant(module, name, enclosing) {
        let edit = Edit::replace(error.range, meant);
        error
            .with_hint(format!("Did you mean {}?", quoted(meant)))
            .with_fix(format!("Change to {}", quoted(meant)), [edit])
    } else {
        error
    }
}

/// For an assignment that may be a declaration without its keyword.
fn advise_declaring(
    module: &Module,
    error: Diagnostic,
    name: NodeId,
    assignment: NodeId,
    unbound: &[NodeId],
) -> Diagnostic {
    let tree = module.tree();
    let scopes = &module.scopes;
    let parent = tree.parent(assignment).expect("an assignment is inside a statement");
    let in_loop_head = matches!(tree[parent], Kind::For { .. });
    let has_let = module.language_at(name).chapter >= Chapter::Three || in_loop_head;
    let keyword = if has_let { "let" } else { "const" };
    let hint = match &error.hint {
        Some(other) => format!("{other} If this is a new name, declare it with `{keyword}`."),
        None => format!("Declare it with `{keyword}` where it gets its first value."),
    };
    let error = error.with_hint(hint);
    let scope = &scopes[scopes.scope_at(name)];
    let reach = match tree[parent] {
        Kind::For { init, .. } if init == assignment => tree.range(parent),
        Kind::ExpressionStatement(_) => scope.range,
        _ => return error,
    };
    // A use up to the end of the new declaration would find the name unassigned.
    let start = tree.range(assignment).start();
    let too_early = TextRange::new(reach.start(), tree.range(assignment).end());
    let is_used_early = unbound.iter().any(|&other| {
        other != name
            && too_early.contains_range(tree.range(other))
            && tree.name(other) == tree.name(name)
            && scopes[scopes.scope_at(other)].function == scope.function
    });
    if is_used_early || tree.range(name).start() != start {
        return error;
    }
    let title = format!("Declare {} with `{keyword}`", quoted(module.text_of(name)));
    error.with_fix(title, [Edit::insert(start, format!("{keyword} "))])
}

/// Without those that also stand on a line with a syntax error, which may have declared them.
fn unbound_names(module: &Module, uses: &[NodeId]) -> Vec<NodeId> {
    let is_unbound = |&name: &NodeId| match module.scopes.binding(name) {
        None => true,
        Some(Binding::Declared(_) | Binding::Outer(_)) => false,
        // A file can export only what it declares itself.
        Some(Binding::Prelude(_) | Binding::Academy(_) | Binding::Library(_)) => {
            module.is_export(name)
        }
    };
    let mut names: Vec<NodeId> = uses.iter().copied().filter(is_unbound).collect();
    let in_doubt = names.iter().filter(|&&name| module.parse.is_in_doubt(name));
    let doubted: FxHashSet<&str> = in_doubt.map(|&name| module.text_of(name)).collect();
    names.retain(|&name| !doubted.contains(module.text_of(name)));
    names
}

/// A declaration of the same name that the use cannot see: one in a block of the same function
/// that the use is outside of, or one in a later section of the file.
fn declared_out_of_reach(module: &Module, name: NodeId) -> Option<DeclarationId> {
    let scopes = &module.scopes;
    let spelling = module.text_of(name);
    let function = scopes[scopes.scope_at(name)].function;
    scopes.declarations().filter(|&id| module.name_of(id) == spelling).find(|&id| {
        let scope = &scopes[scopes[id].scope];
        match scope.kind {
            ScopeKind::Program => true,
            ScopeKind::Block | ScopeKind::Loop => scope.function == function,
            ScopeKind::Parameters => false,
        }
    })
}

fn is_declared_in_inner_block(module: &Module, name: NodeId) -> bool {
    let scopes = &module.scopes;
    declared_out_of_reach(module, name)
        .is_some_and(|id| scopes[scopes[id].scope].kind != ScopeKind::Program)
}

fn meant<'a>(module: &'a Module, name: NodeId, enclosing: &'a Enclosing) -> Option<&'a str> {
    let scopes = &module.scopes;
    let spelling = module.text_of(name);
    let declared = scopes
        .chain(scopes.scope_at(name))
        .flat_map(|scope| scopes[scope].declarations())
        .filter(|&id| !scopes.is_early(module.tree(), name, id))
        .map(|id| module.name_of(id))
        .chain(enclosing.keys().map(|name| &**name));
    // Only a name of the program's own can be assigned or exported.
    if module.assignment_to(name).is_some() || module.is_export(name) {
        return nearest(spelling, declared);
    }
    let language = module.language_at(name);
    let library: Vec<&str> =
        Builtin::all().filter(|builtin| builtin.is_in(language)).map(Builtin::name).collect();
    let from_course = module.course_names().into_iter().map(|(name, _)| name);
    let known = declared.chain(from_course).chain(library.iter().copied()).chain(["true", "false"]);
    nearest(spelling, known)
        .or_else(|| library.into_iter().find(|&ours| is_called_elsewhere(ours, spelling)))
}

/// Whether other languages call one of the library's functions by this name.
fn is_called_elsewhere(ours: &str, theirs: &str) -> bool {
    match theirs {
        "print" | "println" | "alert" => ours == "display",
        "cons" => ours == "pair",
        "car" => ours == "head",
        "cdr" => ours == "tail",
        "len" => ours == "length",
        _ => ours.strip_prefix("math_").is_some_and(|bare| bare.eq_ignore_ascii_case(theirs)),
    }
}
