//! All the files that one run evaluates, numbered and put in order.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, Diagnostic, NodeId};

use crate::cache::Cache;
use crate::document::{Document, Finding};
use crate::files::{Files, InMemory, SourceText};
use crate::language::Preferences;
use crate::linked::{Import, LinkedFile, Origin};
use crate::module::Module;
use crate::scopes::{Enclosing, PreludeName};
use crate::settings::Settings;

#[derive(Clone, Debug)]
pub struct Program {
    /// By [`FileId`].
    files: Vec<File>,
    /// Each file after its prelude and the files that it imports.
    order: Vec<FileId>,
    left_out: FxHashSet<(FileId, NodeId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A linked file, with this program's number for each file that it refers to.
#[derive(Clone, Debug)]
struct File {
    linked: Arc<LinkedFile>,
    prelude: Option<FileId>,
    imports: Vec<Import<FileId>>,
    /// By the string of an import.
    imported_files: FxHashMap<NodeId, FileId>,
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
        &self.linked(file).module
    }
}

// Loading.
impl Program {
    pub fn new(entry: &Arc<LinkedFile>) -> Program {
        let program =
            Program { files: Vec::new(), order: Vec::new(), left_out: FxHashSet::default() };
        let mut numbering = Numbering { program, finished: FxHashMap::default() };
        numbering.id_of(entry);
        numbering.program
    }

    /// The program that starts at a file. Its text is given, since it may not have been saved.
    pub fn load(
        path: &Path,
        text: impl Into<SourceText>,
        preferences: Preferences,
        files: &dyn Files,
        cache: &Cache,
    ) -> Program {
        Program::new(&LinkedFile::load(path, text.into(), preferences, files, cache))
    }

    /// An entry of a REPL, whose frame extends frames that exist already. If there is a prelude,
    /// it is among those.
    pub fn load_within(
        enclosing: &Enclosing,
        path: &Path,
        text: String,
        preferences: Preferences,
        files: &dyn Files,
    ) -> Program {
        Program::new(&LinkedFile::load_within(enclosing, path, text, preferences, files))
    }

    /// Keeps a top-level statement from being evaluated. A name that it declares gets no value.
    /// Without its [faulty statements](LinkedFile::faulty_statements), a program can run in spite of
    /// its obstacles.
    pub fn leave_out(&mut self, file: FileId, statement: NodeId) {
        self.left_out.insert((file, statement));
    }

    /// A text as the file `main.sjs` of a folder in memory.
    pub fn in_memory(text: &str, folder: &InMemory) -> Program {
        let path = Path::new("main.sjs");
        Program::load(path, text, Preferences::default(), folder, &Cache::default())
    }
}

// Reading.
impl Program {
    /// In the order of evaluation, which ends with the entry.
    pub fn files(&self) -> &[FileId] {
        &self.order
    }

    pub fn linked(&self, file: FileId) -> &Arc<LinkedFile> {
        &self.files[file.index()].linked
    }

    pub fn left_out(&self) -> impl Iterator<Item = (FileId, NodeId)> {
        self.left_out.iter().copied()
    }

    /// The value of `__PROGRAM__`. A program under test gets its own text, and not that of the tests.
    pub fn own_text(&self) -> &str {
        let entry = &self[FileId::ENTRY];
        &entry.context.subject.as_ref().unwrap_or(entry).text
    }

    /// The settings that govern a file.
    pub fn settings_of(&self, file: FileId) -> Option<&Arc<Settings>> {
        self.linked(file).settings.as_ref()
    }

    /// Each settings file that governs any of the files. An import may lead into another course.
    pub fn settings(&self) -> Vec<&Arc<Settings>> {
        let mut seen = FxHashSet::default();
        let all = self.files.iter().filter_map(|file| file.linked.settings.as_ref());
        all.filter(|settings| seen.insert(&settings.path)).collect()
    }

    /// The file whose frame this one's extends.
    pub fn prelude_of(&self, file: FileId) -> Option<FileId> {
        self.files[file.index()].prelude
    }

    /// The chain of a file's preludes, from the nearest.
    pub fn preludes_of(&self, file: FileId) -> impl Iterator<Item = FileId> {
        std::iter::successors(self.prelude_of(file), |&prelude| self.prelude_of(prelude))
    }

    /// The prelude that declares a name which a file uses.
    pub fn prelude_with(&self, file: FileId, name: PreludeName) -> FileId {
        let prelude = self.preludes_of(file).nth(name.distance as usize);
        prelude.expect("the name was found in this file's preludes")
    }

    /// In the order of the text.
    pub fn imports(&self, file: FileId) -> &[Import<FileId>] {
        &self.files[file.index()].imports
    }

    /// The file that the string of an import leads to, even if none of the names is found there.
    pub fn imported_file(&self, file: FileId, from: NodeId) -> Option<FileId> {
        self.files[file.index()].imported_files.get(&from).copied()
    }

    /// All that is reported in one file, in order of position.
    pub fn diagnostics(&self, file: FileId) -> Vec<&Diagnostic> {
        self.linked(file).diagnostics()
    }

    /// All the reasons that the program cannot start.
    pub fn obstacles(&self) -> Vec<Finding> {
        let mut obstacles = Vec::new();
        for settings in self.settings() {
            for error in settings.diagnostics.iter().filter(|found| found.is_error()) {
                let document = Document::Settings(settings.clone());
                obstacles.push(Finding { document, diagnostic: error.clone() });
            }
        }
        for &file in self.files() {
            for diagnostic in self.linked(file).own_obstacles().cloned() {
                obstacles
                    .push(Finding { document: Document::Module(self[file].clone()), diagnostic });
            }
        }
        obstacles
    }

    /// The warnings that a file's text is a guess. What the program displays may then be wrong, so
    /// these are shown even where other warnings are not.
    pub fn encoding_warnings(&self) -> Vec<Finding> {
        let mut warnings = Vec::new();
        for &file in self.files() {
            let module = &self[file];
            for warning in module.diagnostics.iter().filter(|found| found.code == Code::Encoding) {
                let document = Document::Module(module.clone());
                warnings.push(Finding { document, diagnostic: warning.clone() });
            }
        }
        warnings
    }
}

/// Gives each file of a program its id.
///
/// One file may have been linked twice, as when two imports spell its path differently. It must be
/// evaluated only once, so the first stands for both. Their texts are the same, and so are the ids
/// of their declarations.
struct Numbering {
    program: Program,
    /// By identity, the files that have their place in the order.
    finished: FxHashMap<PathBuf, Vec<FileId>>,
}

impl Numbering {
    fn id_of(&mut self, linked: &Arc<LinkedFile>) -> FileId {
        let known = self.with_same_text(linked).next();
        known.unwrap_or_else(|| syntax::recurse(|| self.add(linked)))
    }

    /// A prelude's names are found by counting frames, so a file can stand for a prelude only if it
    /// stands on the same chain. Two courses may put one file on different ones.
    fn id_of_prelude(&mut self, linked: &Arc<LinkedFile>) -> FileId {
        let below = linked.prelude.as_ref().map(|prelude| self.id_of_prelude(prelude));
        let known = self.with_same_text(linked).find(|&id| {
            self.program.prelude_of(id) == below
                && self.program[id].scopes.sections().eq(linked.module.scopes.sections())
        });
        known.unwrap_or_else(|| syntax::recurse(|| self.add(linked)))
    }

    /// The ids that a file has already. Its text differs only if it was saved between two readings.
    fn with_same_text(&self, linked: &LinkedFile) -> impl Iterator<Item = FileId> {
        let known = self.finished.get(&linked.identity).into_iter().flatten().copied();
        known.filter(|&id| {
            let module = &self.program[id];
            Arc::ptr_eq(module, &linked.module) || module.text == linked.module.text
        })
    }

    fn add(&mut self, linked: &Arc<LinkedFile>) -> FileId {
        let id = FileId(self.program.files.len() as u32);
        let mut file = File {
            linked: linked.clone(),
            prelude: None,
            imports: Vec::new(),
            imported_files: FxHashMap::default(),
        };
        // This keeps the file's place, while those that it needs take the ids after it.
        self.program.files.push(file.clone());
        file.prelude = linked.prelude.as_ref().map(|prelude| self.id_of_prelude(prelude));
        for imported in &linked.imported_files {
            file.imported_files.insert(imported.from, self.id_of(&imported.file));
        }
        for import in &linked.imports {
            let origin = match import.origin {
                Origin::File { ref file, declaration } => {
                    Origin::File { file: self.id_of(file), declaration }
                }
                Origin::Academy(name) => Origin::Academy(name),
                Origin::Library(builtin) => Origin::Library(builtin),
            };
            file.imports.push(Import { renaming: import.renaming, origin });
        }
        self.program.files[id.index()] = file;
        self.program.order.push(id);
        self.finished.entry(linked.identity.clone()).or_default().push(id);
        id
    }
}
