//! The edits that keep imports and settings right when files or folders are renamed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Directive, Document, Module, Settings, relative_path, toml_string};
use rustc_hash::FxHashSet;
use syntax::Edit;

use crate::workspace::Workspace;

/// A file or a folder that is about to get another path. Both paths are absolute.
#[derive(Debug)]
pub struct Move {
    pub old: PathBuf,
    pub new: PathBuf,
}

#[derive(Debug)]
pub struct DocumentEdits {
    pub document: Document,
    pub edits: Vec<Edit>,
}

/// The edits are for the files as they are before the move.
pub fn move_files(workspace: &dyn Workspace, moves: &[Move]) -> Vec<DocumentEdits> {
    let mover = Mover { workspace, moves };
    let mut changes = Vec::new();
    let mut seen_settings = FxHashSet::default();
    for file in workspace.files_with("") {
        let module = &file.module;
        let mut edits = Vec::new();
        for directive in module.directives().filter(|it| !module.is_in_prepend(it.statement)) {
            if let Some(imported) = file.imported_file(directive.from) {
                edits.extend(mover.import(module, &directive, &imported.module.path));
            }
        }
        if !edits.is_empty() {
            changes.push(DocumentEdits { document: Document::Module(module.clone()), edits });
        }
        if let Some(settings) = &file.settings
            && seen_settings.insert(settings.path.clone())
        {
            changes.extend(mover.preludes(settings));
        }
    }
    changes
}

struct Mover<'a> {
    workspace: &'a dyn Workspace,
    moves: &'a [Move],
}

impl Mover<'_> {
    fn import(&self, importer: &Module, directive: &Directive<'_>, target: &Path) -> Option<Edit> {
        let mut path = self.new_way(&importer.path, target)?;
        if !path.starts_with("../") {
            path.insert_str(0, "./");
        }
        // An import that left the extension out goes on leaving it out.
        let had_extension = Path::new(&directive.path).file_name() == target.file_name();
        if !had_extension
            && analysis::has_program_extension(Path::new(&path))
            && let Some(dot) = path.rfind('.')
        {
            path.truncate(dot);
        }
        if path == directive.path {
            return None;
        }
        let mut written = toml_string(&path);
        if importer.text_of(directive.from).starts_with('\'') && !path.contains('\'') {
            written = format!("'{}'", &written[1..written.len() - 1]);
        }
        Some(Edit::replace(importer.tree().range(directive.from), written))
    }

    fn preludes(&self, settings: &Arc<Settings>) -> Option<DocumentEdits> {
        let mut edits = Vec::new();
        for prelude in &settings.preludes {
            if let Some(path) = self.new_way(&settings.path, &prelude.path) {
                edits.push(Edit::replace(prelude.range, toml_string(&path)));
            }
        }
        let document = Document::Settings(settings.clone());
        (!edits.is_empty()).then_some(DocumentEdits { document, edits })
    }

    /// The way from the folder of one file to another file after the move, if that is a new way.
    fn new_way(&self, from: &Path, to: &Path) -> Option<String> {
        let from = self.workspace.absolute(from);
        let to = self.workspace.absolute(to);
        let old = relative_path(from.parent()?, &to);
        let [from, to] = [from, to].map(|path| self.moved(&path));
        // On Windows, no way leads from one drive to another.
        if from.is_absolute() && from.components().next() != to.components().next() {
            return None;
        }
        let new = relative_path(from.parent()?, &to);
        (new != old).then_some(new)
    }

    fn moved(&self, path: &Path) -> PathBuf {
        for Move { old, new } in self.moves {
            if let Ok(inside) = path.strip_prefix(old) {
                return new.components().chain(inside.components()).collect();
            }
        }
        path.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::{Fixture, apply};

    #[track_caller]
    fn check(old: &str, new: &str, source: &str, expected: &str) {
        let fixture = Fixture::new(&format!("$0{source}"));
        let changes = move_files(&fixture, &[Move { old: old.into(), new: new.into() }]);
        let actual = fixture.rewritten(|path, text| {
            let change = changes.iter().find(|change| change.document.path() == path);
            change.map_or(text.to_owned(), |change| apply(text, &change.edits))
        });
        assert_eq!(actual, expected);
    }

    #[test]
    fn importers_follow_a_file_and_keep_their_style() {
        check(
            "a.js",
            "lib/b.js",
            "import { f } from './a';\n//- c.js\nimport { f } from \"./a.js\";\n//- a.js\n",
            "import { f } from './lib/b';\n//- c.js\nimport { f } from \"./lib/b.js\";\n//- a.js\n",
        );
    }

    #[test]
    fn a_moved_folder_keeps_its_inner_imports_and_mends_the_outer_ones() {
        let files = |up: &str| {
            format!(
                "1;\n//- d/a.js\nimport {{}} from './b'; import {{}} from '{up}main';\n//- d/b.js\n"
            )
        };
        check("d", "e/f", &files("../"), &files("../../"));
    }

    #[test]
    fn the_settings_follow_their_prelude() {
        let files = |name: &str| {
            format!("1;\n//- sourcescope.toml\nprelude = \"{name}\" # Given.\n//- given.js\n")
        };
        check("given.js", "lib/help.js", &files("given.js"), &files("lib/help.js"));
    }
}
