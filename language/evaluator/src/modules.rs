//! Which of Source Academy's modules a program needs, and their units.
//!
//! A module is a hidden unit, as the library is. It is compiled and evaluated when a program that
//! can name it is loaded, so other programs pay nothing for it.

use std::sync::Arc;

use analysis::{AcademyModule, Context, Module, Origin, Program};

use crate::bytecode::{Bytecode, Role, Visibility};
use crate::compiler::{ImportedName, Source};
use crate::library::{Library, NATIVES_PATH};

/// Adds a unit for each module that a program needs and the machine lacks, each after those that it
/// imports.
pub(crate) fn add_units(
    program: &Program,
    bytecode: &mut Bytecode,
    library: &mut Library,
) -> Vec<Source> {
    let mut loader = Loader { bytecode, library, sources: Vec::new() };
    for &file in program.files() {
        for &module in &program[file].scopes.modules {
            loader.add(module);
        }
        for import in program.imports(file) {
            if let Origin::Academy(export) = import.origin {
                loader.add(export.module());
            }
        }
    }
    loader.sources
}

struct Loader<'a> {
    bytecode: &'a mut Bytecode,
    library: &'a mut Library,
    sources: Vec<Source>,
}

impl Loader<'_> {
    fn add(&mut self, academy: AcademyModule) {
        let Some(text) = academy.text() else { return };
        if self.bytecode.unit_of(academy).is_some() {
            return;
        }
        let module = Arc::new(Module::new(academy.name(), text, Context::default()));
        let imports = self.imports_of(&module);
        let unit =
            self.bytecode.add_unit(module.clone(), Role::Academy(academy), Visibility::Hidden);
        self.library.add_exports(academy, unit, &module);
        self.sources.push(Source { unit, prelude: None, imports });
    }

    fn imports_of(&mut self, module: &Module) -> Vec<ImportedName> {
        let mut imports = Vec::new();
        for directive in module.directives().filter(|directive| directive.path != NATIVES_PATH) {
            let other = AcademyModule::named(&directive.path).expect("a module imports modules");
            self.add(other);
            for renaming in directive.names {
                let export = other.export(module.text_of(renaming.name));
                let load = export.and_then(|export| self.library.load_export(export));
                let declaration = module.scopes.declaration_of(renaming.new_name());
                imports.push(ImportedName {
                    declaration: declaration.expect("an import declares its names"),
                    load: load.expect("a module imports only names that exist"),
                });
            }
        }
        imports
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_module_draws_a_diagnostic() {
        for academy in AcademyModule::all() {
            let Some(text) = academy.text() else { continue };
            let module = Module::new(academy.name(), text, Context::default());
            assert_eq!(module.diagnostics, [], "{}", academy.name());
        }
    }
}
