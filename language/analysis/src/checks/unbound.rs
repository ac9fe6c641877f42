//! `unbound-name`, with the likeliest cause: a missing import, a slip, or a name out of reach.

mod declaring;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, Diagnostic, Edit, NodeId, quoted};

use super::comparisons;
use super::missing_imports::MissingImports;
use super::report::Report;
use crate::academy::AcademyModule;
use crate::library::Builtin;
use crate::module::Module;
use crate::older_forms;
use crate::paths::name_under_test;
use crate::scopes::{Binding, BindingKind, DeclarationId, Enclosing, ScopeKind};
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
    let variables = variables(module, &unbound);
    let mut importable = unbound.clone();
    importable.retain(|&name| !variables.contains_key(module.text_of(name)));
    let missing = MissingImports::find(module, &importable, |name| {
        declared_out_of_reach(module, name).is_some() || meant(module, name, enclosing).is_some()
    });
    for (count, &name) in unbound.iter().enumerate() {
        let spelling = module.text_of(name);
        let message = format!("The name {} is not declared.", quoted(spelling));
        let mut error = Diagnostic::new(Code::UnboundName, module.tree().range(name), message);
        let may_suggest = count < MOST_SUGGESTIONS;
        if may_suggest
            && !variables.contains_key(spelling)
            && declared_out_of_reach(module, name).is_none()
            && let Some(explained) = older_forms::explain_unbound(module, name, &error)
        {
            report.add(name, explained);
            continue;
        }
        // A student's own declaration in an inner block is likelier to be meant than a module's.
        if let Some(export) = missing.get(spelling)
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
        if may_suggest && let Some(uses) = variables.get(spelling) {
            error = suggest(module, error, name, meant_variable(module, name, enclosing));
            error = declaring::advise(module, error, name, uses);
        } else if may_suggest {
            error = suggest(module, error, name, meant(module, name, enclosing));
        }
        error.hint = error.hint.or_else(|| missing_subject(module));
        report.add(name, error);
    }
}

fn missing_subject(module: &Module) -> Option<String> {
    let is_alone = module.context.is_tests && module.context.subject.is_none();
    let name = name_under_test(&module.path).filter(|_| is_alone)?;
    let file = quoted(&format!("{name}.{}", module.path.extension()?.display()));
    Some(format!("These tests would see the names of {file}, but no such file is beside them."))
}

fn advise_importing(exporter: AcademyModule) -> String {
    if !exporter.is_imported_there() {
        return format!(
            "It is in the module `{}`: add that to `modules` in `{SETTINGS_FILE}`.",
            exporter.name()
        );
    }
    format!(
        "It is in the module `{}`: import it, or add the module to `modules` in `{SETTINGS_FILE}`.",
        exporter.name()
    )
}

fn suggest(module: &Module, error: Diagnostic, name: NodeId, meant: Option<&str>) -> Diagnostic {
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
    } else if let Some(meant) = meant {
        let edit = Edit::replace(error.range, meant);
        error
            .with_hint(format!("Did you mean {}?", quoted(meant)))
            .with_fix(format!("Change to {}", quoted(meant)), [edit])
    } else {
        error
    }
}

/// All the uses of each unbound name that is assigned somewhere. Such a name is the student's own,
/// whatever the library or a module has that is like it.
fn variables<'a>(module: &'a Module, unbound: &[NodeId]) -> FxHashMap<&'a str, Vec<NodeId>> {
    let mut variables = FxHashMap::default();
    for &name in unbound {
        let assignment = module.assignment_to(name);
        if assignment.is_some_and(|it| !comparisons::is_meant_to_compare(module.tree(), it)) {
            variables.insert(module.text_of(name), Vec::new());
        }
    }
    for &name in unbound {
        if let Some(uses) = variables.get_mut(module.text_of(name)) {
            uses.push(name);
        }
    }
    variables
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

/// The names of the program's own that have a value at a use, innermost first.
fn declared_at<'a>(
    module: &'a Module,
    name: NodeId,
    enclosing: &'a Enclosing,
) -> impl Iterator<Item = (&'a str, BindingKind)> {
    let scopes = &module.scopes;
    scopes
        .chain(scopes.scope_at(name))
        .flat_map(|scope| scopes[scope].declarations())
        .filter(move |&id| !scopes.is_early(name, id))
        .map(|id| (module.name_of(id), scopes[id].kind))
        .chain(enclosing.names())
}

/// A name that is assigned can only be a slip for one that may be.
fn meant_variable<'a>(
    module: &'a Module,
    name: NodeId,
    enclosing: &'a Enclosing,
) -> Option<&'a str> {
    let variables = declared_at(module, name, enclosing).filter(|(_, kind)| !kind.is_constant());
    nearest(module.text_of(name), variables.map(|(name, _)| name))
}

fn meant<'a>(module: &'a Module, name: NodeId, enclosing: &'a Enclosing) -> Option<&'a str> {
    let spelling = module.text_of(name);
    let declared = declared_at(module, name, enclosing).map(|(name, _)| name);
    // Only a name of the program's own can be exported.
    if module.is_export(name) {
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
