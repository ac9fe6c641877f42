//! Matching each name of an import with what is exported under that name.

use std::sync::Arc;

use syntax::{Code, Diagnostic, Edit, Renaming, quoted};

use crate::academy::{AcademyModule, AcademyName, BOOK_PACKAGE};
use crate::language::Language;
use crate::library::Builtin;
use crate::linked::{Import, ImportedFile, LinkedFile, Origin};
use crate::module::{Directive, Module};
use crate::older_forms::{successor, successor_hint};
use crate::spelling::nearest;

/// A suggestion looks at every export, so only this many errors of a file get one.
const MOST_SUGGESTIONS: usize = 50;

pub(super) fn to_file(
    importer: &mut LinkedFile,
    directive: &Directive<'_>,
    exporter: Arc<LinkedFile>,
) {
    for &renaming in directive.names {
        let Some(name) = importer.module.tree().name(renaming.name) else { continue };
        match exporter.exports().get(name) {
            Some(&Some(declaration)) => {
                let origin = Origin::File { file: exporter.clone(), declaration };
                importer.imports.push(Import { renaming, origin });
            }
            // The exporter has an error of its own that explains this.
            Some(None) => {}
            None => {
                let module = &exporter.module;
                // The list is made only if a suggestion is wanted.
                let exports = std::iter::once_with(|| module.exports()).flatten();
                let known = exports.map(|export| module.text_of(export.name));
                report_missing(importer, renaming, &module.file_name(), known);
            }
        }
    }
    importer.imported_files.push(ImportedFile { from: directive.from, file: exporter });
}

/// For an import from the book's package, or from a module of Source Academy.
pub(super) fn to_module(importer: &mut LinkedFile, directive: &Directive<'_>) {
    if directive.path == BOOK_PACKAGE {
        let is_in_package = |builtin: &Builtin| builtin.is_in(Language::default());
        let find = |name: &str| Builtin::named(name).filter(is_in_package).map(Origin::Library);
        let known: Vec<&str> = Builtin::all().filter(is_in_package).map(Builtin::name).collect();
        link_names(importer, directive, find, &known);
    } else if let Some(module) = AcademyModule::named(&directive.path) {
        let known: Vec<&str> = module.exports().map(AcademyName::name).collect();
        link_names(importer, directive, |name| module.export(name).map(Origin::Academy), &known);
    } else {
        report_unknown_module(importer, directive);
    }
}

fn link_names(
    importer: &mut LinkedFile,
    directive: &Directive<'_>,
    find: impl Fn(&str) -> Option<Origin<Arc<LinkedFile>>>,
    known: &[&str],
) {
    for &renaming in directive.names {
        let Some(name) = importer.module.tree().name(renaming.name) else { continue };
        match find(name) {
            Some(origin) => importer.imports.push(Import { renaming, origin }),
            None => report_missing(importer, renaming, &directive.path, known.iter().copied()),
        }
    }
}

fn report_unknown_module(importer: &mut LinkedFile, directive: &Directive<'_>) {
    let range = importer.module.tree().range(directive.from);
    let message = format!("Source Academy has no module {}.", quoted(&directive.path));
    let error = Diagnostic::new(Code::Import, range, message);
    let known = AcademyModule::all().map(AcademyModule::name).chain([BOOK_PACKAGE]);
    importer.import_errors.push(match nearest(&directive.path, known) {
        Some(meant) => error.with_hint(format!("Did you mean `{meant}`?")),
        None => error.with_hint("The path of a file of your own starts with `./` or `../`."),
    });
}

fn report_missing<'a>(
    importer: &mut LinkedFile,
    renaming: Renaming,
    exporter: &str,
    exports: impl Iterator<Item = &'a str>,
) {
    let module = &importer.module;
    let name = module.text_of(renaming.name);
    let message = format!("{} does not export {}.", quoted(exporter), quoted(name));
    let mut error = Diagnostic::new(Code::Import, module.tree().range(renaming.name), message);
    let may_suggest = importer.import_errors.len() < MOST_SUGGESTIONS;
    let mut meant = successor(exporter, name).filter(|_| may_suggest);
    if let Some(successor) = meant {
        error = error.with_hint(successor_hint(exporter, successor));
    } else if may_suggest && let Some(similar) = nearest(name, exports) {
        error = error.with_hint(format!("Did you mean {}?", quoted(similar)));
        meant = Some(similar);
    }
    if let Some(meant) = meant
        && !module.is_in_prepend(renaming.name)
    {
        let edits = respell(module, renaming, meant);
        error = error.with_fix(format!("Change to {}", quoted(meant)), edits);
    }
    importer.import_errors.push(error);
}

/// Corrects an imported name, and with it the uses that have the same slip.
fn respell(module: &Module, renaming: Renaming, meant: &str) -> Vec<Edit> {
    let tree = module.tree();
    let range = tree.range(renaming.name);
    if renaming.alias.is_some() {
        return vec![Edit::replace(range, meant)];
    }
    let is_declared = module.scopes.declarations().any(|id| module.name_of(id) == meant);
    if is_declared {
        return vec![Edit::replace(range, format!("{meant} as {}", module.text_of(renaming.name)))];
    }
    let imported = module.scopes.binding(renaming.name);
    let names = tree.nodes().filter(|&node| module.scopes.binding(node) == imported);
    let mut edits: Vec<Edit> = names.map(|name| Edit::replace(tree.range(name), meant)).collect();
    edits.sort_by_key(|edit| edit.range.start());
    edits
}
