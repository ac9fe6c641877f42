//! The hint for a call that goes wrong because a name of the program hides one of the library.

use syntax::NodeId;

use super::report::line_of;
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::BindingKind;

pub(super) fn hides_library(module: &Module, name: NodeId) -> Option<String> {
    let declaration = &module.scopes[module.scopes.declaration_of(name)?];
    let builtin = Builtin::named(module.text_of(name))?;
    if declaration.kind == BindingKind::Import || !builtin.is_in(module.language_at(name)) {
        return None;
    }
    let line = line_of(module, declaration.name);
    Some(format!(
        "This `{}` is the one declared on line {line}, which hides the library's `{}`.",
        builtin.name(),
        builtin.heading()
    ))
}
