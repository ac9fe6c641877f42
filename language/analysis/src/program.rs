//! A file together with all that it needs in order to run: settings, a prelude and its imports.

use std::ops::Index;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, LineIndex, NodeId, Renaming};

use crate::academy::{AcademyModule, AcademyName};
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::DeclarationId;
use crate::settings::Settings;

#[derive(Clone, Debug)]
pub struct Program {
    /// By [`FileId`].
    pub(crate) files: Vec<File>,
    /// Each file after its prelude and the files that it imports.
    pub(crate) order: Vec<FileId>,
    /// Those of all the files. An import may lead into another course's folder.
    pub(crate) settings: Vec<Arc<Settings>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub(crate) u32);

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) module: Arc<Module>,
    pub(crate) settings: Option<Arc<Settings>>,
    pub(crate) prelude: Option<FileId>,
    pub(crate) imports: Vec<Import>,
    /// By the string of an import.
    pub(crate) imported_files: FxHashMap<NodeId, FileId>,
    pub(crate) import_errors: Vec<Diagnostic>,
}

/// One imported name that was found.
#[derive(Clone, Copy, Debug)]
pub struct Import {
    pub renaming: Renaming,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    File {
        file: FileId,
        declaration: DeclarationId,
    },
    Academy(AcademyName),
    /// It is imported from the book's package.
    Library(Builtin),
}

/// A diagnostic, with the file that it is about.
#[derive(Clone, Debug)]
pub struct Finding {
    pub document: Document,
    pub diagnostic: Diagnostic,
}

#[derive(Clone, Debug)]
pub enum Document {
    Module(Arc<Module>),
    Settings(Arc<Settings>),
}

impl FileId {
    /// The file that was asked for.
    pub const ENTRY: FileId = FileId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Index<FileId> for Program {
    type Output = Arc<Module>;

    fn index(&self, file: FileId) -> &Arc<Module> {
        &self.files[file.index()].module
    }
}

impl Program {
    /// In the order of evaluation, which ends with the entry.
    pub fn files(&self) -> &[FileId] {
        &self.order
    }

    /// The settings that govern a file.
    pub fn settings_of(&self, file: FileId) -> Option<&Arc<Settings>> {
        self.files[file.index()].settings.as_ref()
    }

    /// Each settings file that governs any of the files.
    pub fn settings(&self) -> &[Arc<Settings>] {
        &self.settings
    }

    /// The file whose frame this one's extends.
    pub fn prelude_of(&self, file: FileId) -> Option<FileId> {
        self.files[file.index()].prelude
    }

    /// In the order of the text.
    pub fn imports(&self, file: FileId) -> &[Import] {
        &self.files[file.index()].imports
    }

    /// The file that the string of an import leads to, even if none of the names is found there.
    pub fn imported_file(&self, file: FileId, from: NodeId) -> Option<FileId> {
        self.files[file.index()].imported_files.get(&from).copied()
    }

    /// All that is reported in one file, in order of position.
    pub fn diagnostics(&self, file: FileId) -> Vec<&Diagnostic> {
        let File { module, import_errors, .. } = &self.files[file.index()];
        let mut all: Vec<&Diagnostic> = import_errors.iter().chain(&module.diagnostics).collect();
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    /// The errors in one file that keep the program from starting. A use before declaration is
    /// none of them: as in the book, it fails only when evaluation reaches it.
    pub fn obstacles_in(&self, file: FileId) -> impl Iterator<Item = &Diagnostic> {
        let diagnostics = self.diagnostics(file).into_iter();
        diagnostics.filter(|found| found.is_error() && found.code != Code::UseBeforeDeclaration)
    }

    /// All the reasons that the program cannot start.
    pub fn obstacles(&self) -> Vec<Finding> {
        let mut obstacles = Vec::new();
        for settings in &self.settings {
            for error in settings.diagnostics.iter().filter(|found| found.is_error()) {
                let document = Document::Settings(settings.clone());
                obstacles.push(Finding { document, diagnostic: error.clone() });
            }
        }
        for &file in self.files() {
            for diagnostic in self.obstacles_in(file).cloned().chain(self.academy_imports(file)) {
                obstacles
                    .push(Finding { document: Document::Module(self[file].clone()), diagnostic });
            }
        }
        obstacles
    }

    fn academy_imports(&self, file: FileId) -> impl Iterator<Item = Diagnostic> {
        let module = &self[file];
        module.directives().filter(|it| !it.is_relative()).filter_map(|directive| {
            let name = AcademyModule::named(&directive.path)?.name();
            let message = format!("The module `{name}` runs only on Source Academy.");
            let error = Diagnostic::new(Code::Import, module.tree().range(directive.from), message);
            Some(
                error.with_hint(
                    "sourcescope can check a program that imports it, but cannot run it.",
                ),
            )
        })
    }
}

impl Document {
    pub fn path(&self) -> &Path {
        match self {
            Document::Module(module) => &module.path,
            Document::Settings(settings) => &settings.path,
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Document::Module(module) => &module.text,
            Document::Settings(settings) => &settings.text,
        }
    }

    pub fn lines(&self) -> &LineIndex {
        match self {
            Document::Module(module) => &module.parse.lines,
            Document::Settings(settings) => &settings.lines,
        }
    }
}
