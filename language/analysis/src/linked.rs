//! A file together with the files that it needs: its settings, its prelude and its imports.
//!
//! A linked file never changes, and points only at files that were linked before it. So all the
//! answers of a class can share one prelude, and each file of a chain of imports can share the rest
//! of the chain. Whatever looks at many files works with these, and costs no more than their number.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, Diagnostic, NodeId, Renaming};

use crate::academy::AcademyName;
use crate::assignments::{ChangedData, assigned_kinds};
use crate::description::DeclaredFunction;
use crate::document::{Document, Finding};
use crate::kinds::Kinds;
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::DeclarationId;
use crate::settings::Settings;

pub struct LinkedFile {
    pub module: Arc<Module>,
    /// The path that is the same for every spelling of this file.
    pub identity: PathBuf,
    pub settings: Option<Arc<Settings>>,
    /// The file whose frame this one's extends.
    pub prelude: Option<Arc<LinkedFile>>,
    /// In the order of the text.
    pub imported_files: Vec<ImportedFile>,
    /// In the order of the text.
    pub imports: Vec<Import<Arc<LinkedFile>>>,
    pub(crate) import_errors: Vec<Diagnostic>,
    /// The first error, in this file or in one that it imports, that keeps it from running.
    pub(crate) obstacle: Option<Finding>,
    /// By this file, and by all that it needs.
    pub(crate) changed_data: ChangedData,
    pub(crate) assigned_kinds: FxHashMap<DeclarationId, Kinds>,
    pub(crate) inferred: OnceLock<Inferred>,
    /// By name. It is made when the first importer asks.
    exports: OnceLock<FxHashMap<String, Option<DeclarationId>>>,
}

/// What is kept of the inference of a file's values.
#[derive(Default)]
pub(crate) struct Inferred {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// In the order of their declarations' ids.
    pub(crate) functions: Vec<DeclaredFunction>,
}

/// The file that an import leads to, even if none of the names is found there.
pub struct ImportedFile {
    /// The string of the import.
    pub from: NodeId,
    pub file: Arc<LinkedFile>,
}

/// One imported name that was found. `F` is the way in which it refers to a file.
#[derive(Clone, Copy, Debug)]
pub struct Import<F> {
    pub renaming: Renaming,
    pub origin: Origin<F>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin<F> {
    File {
        file: F,
        declaration: DeclarationId,
    },
    Academy(AcademyName),
    /// It is imported from the book's package.
    Library(Builtin),
}

impl LinkedFile {
    /// A file whose imports are yet to be followed.
    pub(crate) fn new(
        module: Arc<Module>,
        identity: PathBuf,
        settings: Option<Arc<Settings>>,
        prelude: Option<Arc<LinkedFile>>,
    ) -> LinkedFile {
        LinkedFile {
            changed_data: ChangedData::by(&module),
            assigned_kinds: assigned_kinds(&module),
            inferred: OnceLock::new(),
            module,
            identity,
            settings,
            prelude,
            imported_files: Vec::new(),
            imports: Vec::new(),
            import_errors: Vec::new(),
            obstacle: None,
            exports: OnceLock::new(),
        }
    }

    /// Its prelude and the files that it imports, in the order of evaluation.
    pub fn needs(&self) -> impl Iterator<Item = &Arc<LinkedFile>> {
        self.prelude.iter().chain(self.imported_files.iter().map(|imported| &imported.file))
    }

    /// The chain of preludes, from the nearest.
    pub fn preludes(&self) -> impl Iterator<Item = &Arc<LinkedFile>> {
        std::iter::successors(self.prelude.as_ref(), |prelude| prelude.prelude.as_ref())
    }

    /// The file that the string of an import leads to.
    pub fn imported_file(&self, from: NodeId) -> Option<&Arc<LinkedFile>> {
        let found = self.imported_files.binary_search_by_key(&from, |imported| imported.from);
        Some(&self.imported_files[found.ok()?].file)
    }

    pub(crate) fn exports(&self) -> &FxHashMap<String, Option<DeclarationId>> {
        self.exports.get_or_init(|| {
            let mut by_name = FxHashMap::default();
            for export in self.module.exports() {
                by_name.insert(self.module.text_of(export.name).to_owned(), export.declaration);
            }
            by_name
        })
    }

    /// Those that need no inference, in order of position.
    pub(crate) fn diagnostics_of_names(&self) -> Vec<&Diagnostic> {
        let mut all: Vec<&Diagnostic> =
            self.import_errors.iter().chain(&self.module.diagnostics).collect();
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    /// The errors in this file that keep a program from starting. A use before declaration is none
    /// of them: as in the book, it fails only when evaluation reaches it. Nor is a mistake in an
    /// expectation, which is only a comment to a run.
    pub(crate) fn own_obstacles(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics_of_names()
            .into_iter()
            .filter(|found| found.is_error() && found.code != Code::Expectation)
    }

    pub fn obstacle_in_settings(&self) -> Option<Finding> {
        let settings = self.settings.as_ref()?;
        let error = settings.diagnostics.iter().find(|found| found.is_error())?;
        Some(Finding { document: Document::Settings(settings.clone()), diagnostic: error.clone() })
    }

    /// That of the earliest prelude that has one, since the errors of the later ones may follow from it.
    pub fn obstacle_in_prelude(&self) -> Option<Finding> {
        self.preludes().filter_map(|prelude| prelude.obstacle.as_ref()).last().cloned()
    }

    /// The first error that an import leads to, however indirectly. What is wrong with this file's
    /// own settings or prelude is not the import's fault, so it does not count.
    pub fn obstacle_behind(&self, imported: &LinkedFile) -> Option<Finding> {
        let course = |file: &LinkedFile| file.settings.as_ref().map(|it| it.path.clone());
        if imported.obstacle.is_some() || course(imported) == course(self) {
            return imported.obstacle.clone();
        }
        imported.obstacle_in_settings().or_else(|| imported.obstacle_in_prelude())
    }

    /// Ends the linking, once every import has been followed.
    pub(crate) fn finish(mut self) -> LinkedFile {
        let own = self.own_obstacles().next().map(|error| Finding {
            document: Document::Module(self.module.clone()),
            diagnostic: error.clone(),
        });
        let changed = self.needs().map(|needed| needed.changed_data);
        self.changed_data = changed.fold(self.changed_data, ChangedData::or);
        self.obstacle = own
            .or_else(|| self.imported_files.iter().find_map(|it| self.obstacle_behind(&it.file)));
        self
    }

    /// Whether two are made of the very same parts.
    pub(crate) fn is_same_as(&self, other: &LinkedFile) -> bool {
        Arc::ptr_eq(&self.module, &other.module)
            && self.identity == other.identity
            && self.settings.as_ref().map(Arc::as_ptr) == other.settings.as_ref().map(Arc::as_ptr)
            && self.needs().map(Arc::as_ptr).eq(other.needs().map(Arc::as_ptr))
            && self.import_errors == other.import_errors
    }
}

/// The last holder of a long chain of imports drops all of it, one file inside another.
impl Drop for LinkedFile {
    fn drop(&mut self) {
        self.imports.clear();
        syntax::recurse(|| self.imported_files.clear());
    }
}

/// To show the files that it needs would show a shared one once for each way to it.
impl fmt::Debug for LinkedFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("LinkedFile").field(&self.module.path).finish()
    }
}

/// A walk through the files of many programs, which comes to each file once.
#[derive(Default)]
pub struct Survey {
    /// By identity.
    seen: FxHashSet<PathBuf>,
}

impl Survey {
    /// Those of a file and all that it needs to which the walk has not come before. Each is listed
    /// after the files that it needs.
    pub fn new_files<'a>(&mut self, start: &'a Arc<LinkedFile>) -> Vec<&'a Arc<LinkedFile>> {
        let mut found = Vec::new();
        self.visit(start, &mut found);
        found
    }

    pub fn has_seen(&self, identity: &Path) -> bool {
        self.seen.contains(identity)
    }

    /// How many files the walk has come to.
    pub fn count(&self) -> usize {
        self.seen.len()
    }

    fn visit<'a>(&mut self, file: &'a Arc<LinkedFile>, found: &mut Vec<&'a Arc<LinkedFile>>) {
        if self.has_seen(&file.identity) {
            return;
        }
        self.seen.insert(file.identity.clone());
        for needed in file.needs() {
            syntax::recurse(|| self.visit(needed, found));
        }
        found.push(file);
    }
}
