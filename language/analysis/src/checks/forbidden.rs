//! `forbidden`: a name of the library, or of a module, that the course's settings rule out.

use syntax::{Code, Diagnostic, NodeId, quoted};

use super::report::Report;
use crate::module::Module;
use crate::scopes::Binding;
use crate::settings::SETTINGS_FILE;

pub(super) fn check(report: &mut Report<'_>, uses: &[NodeId]) {
    let module = report.module;
    if module.context.forbidden.is_empty() {
        return;
    }
    for &name in uses {
        let Some(given) = given_name(module, name) else { continue };
        if module.context.forbidden.iter().any(|it| it == given) && !module.is_in_prepend(name) {
            let message = format!("{} may not be used in this exercise.", quoted(given));
            let hint = format!(
                "`forbid` in `{SETTINGS_FILE}` lists it. Do without it, or write your own."
            );
            let error = Diagnostic::new(Code::Forbidden, module.tree().range(name), message);
            report.add(name, error.with_hint(hint));
        }
    }
}

/// What the library or a module calls the value that a name stands for.
fn given_name(module: &Module, name: NodeId) -> Option<&str> {
    match module.scopes.binding(name)? {
        // A name of a later chapter has been reported as that.
        Binding::Library(builtin) => {
            builtin.is_in(module.language_at(name)).then(|| builtin.name())
        }
        Binding::Academy(export) => Some(export.name()),
        Binding::Declared(declaration) => {
            let declaration = &module.scopes[declaration];
            let directive = module.directive(declaration.node).filter(|it| !it.is_relative())?;
            let at = directive.names.binary_search_by_key(&declaration.name, |it| it.new_name());
            Some(module.text_of(directive.names[at.ok()?].name))
        }
        Binding::Outer(_) | Binding::Prelude(_) => None,
    }
}
