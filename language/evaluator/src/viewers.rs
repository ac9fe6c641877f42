//! The small programs that draw or play a value for the debugger.
//!
//! Each is in `viewers/`. It imports the value from `"debugger"`, and calls its module as a
//! student's program would.

use std::sync::Arc;

use analysis::{Context, Module};

use crate::bytecode::{Bytecode, Op, Role, Visibility};
use crate::compiler::{ImportedName, Source};
use crate::inspect::Viewable;
use crate::library::{Library, NATIVES_PATH};
use crate::value::Value;

const DEBUGGER_PATH: &str = "debugger";

/// The code holds the value itself, so it must run before the collector next moves anything, and
/// never again. A trial does that.
pub(crate) fn add_unit(
    viewable: Viewable,
    value: Value,
    bytecode: &mut Bytecode,
    library: &Library,
) -> Source {
    let text = match viewable {
        Viewable::Rune => include_str!("viewers/rune.sjs"),
        Viewable::Curve => include_str!("viewers/curve.sjs"),
        Viewable::Sound => include_str!("viewers/sound.sjs"),
        Viewable::Image => include_str!("viewers/image.sjs"),
    };
    let module = Arc::new(Module::new("expression", text, Context::default()));
    let mut imports = Vec::new();
    for directive in module.directives().filter(|directive| directive.path != NATIVES_PATH) {
        for renaming in directive.names {
            let load = if directive.path == DEBUGGER_PATH {
                Op::Push { value }
            } else {
                let export = viewable.module().export(module.text_of(renaming.name));
                let load = export.and_then(|export| library.load_export(export));
                load.expect("a value is viewable only if its module is loaded")
            };
            let declaration = module.scopes.declaration_of(renaming.name);
            let declaration = declaration.expect("an import declares its names");
            imports.push(ImportedName { declaration, load });
        }
    }
    let unit = bytecode.add_unit(module, Role::Expression, Visibility::Shown);
    Source { unit, prelude: None, imports }
}
