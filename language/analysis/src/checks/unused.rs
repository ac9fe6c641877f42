//! `unused-name`.
//!
//! Parameters are left alone, since a caller may insist on them, and so are a program's own
//! functions, which an exercise asks for without calling them. A prelude's names are there for
//! other files.

use syntax::{Code, Diagnostic, Kind, quoted};

use super::report::Report;
use crate::names::Names;
use crate::{BindingKind, ScopeKind};

pub(super) fn check(report: &mut Report<'_>, names: &Names) {
    let module = report.module;
    // Text that was skipped or misread may hold the use.
    if !module.parse.errors.is_empty() {
        return;
    }
    let tree = module.tree();
    let scopes = &module.scopes;
    let mut is_used = vec![false; scopes.declarations().len()];
    for &name in &names.uses {
        let Some(id) = scopes.declaration_of(name).filter(|id| !is_used[id.index()]) else {
            continue;
        };
        let is_written = names.is_assigned(id) && module.assignment_to(name).is_some();
        is_used[id.index()] = !is_written && !module.is_recursive_use(name, id);
    }
    for id in module.exports().into_iter().filter_map(|export| export.declaration) {
        is_used[id.index()] = true;
    }
    for id in scopes.declarations().filter(|id| !is_used[id.index()]) {
        let declaration = &scopes[id];
        let is_top_level = scopes[declaration.scope].kind == ScopeKind::Program;
        let is_exempt = declaration.kind == BindingKind::Parameter
            || is_top_level && (module.declares_function(id) || module.context.is_prelude)
            || declaration.redeclared
            || module.name_of(id).starts_with('_');
        if is_exempt {
            continue;
        }
        let how = if let Kind::Import { .. } = tree[declaration.node] {
            "imported but never used"
        } else if names.is_assigned(id) {
            "assigned, but its value is never used"
        } else {
            "declared but never used"
        };
        let message = format!("{} is {how}.", quoted(module.name_of(id)));
        let range = tree.range(declaration.name);
        report.add(declaration.name, Diagnostic::new(Code::UnusedName, range, message));
    }
}
