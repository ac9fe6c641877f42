//! The text of every file, with the editor's buffers laid over the disk, and its analysis.
//!
//! Nothing is ever invalidated. An analysis remembers a stamp of each file that it looked for, and
//! is fresh for as long as those stamps are.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use analysis::{
    Cache, FileId, Files, Language, Module, Preferences, Program, SETTINGS_FILE, Settings,
    SourceText,
};
use files::{Contents, Depth, Disk};
use ropey::Rope;
use syntax::ColumnUnit;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use crate::configuration::Configuration;
use crate::text;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) folders: Vec<PathBuf>,
    /// Where a document without a file is taken to be, so that it can import.
    pub(crate) root: PathBuf,
    pub(crate) configuration: Configuration,
    documents: BTreeMap<Url, Document>,
    /// Counts every change to any document.
    revision: u64,
    /// Counts the editor's reports of changes on disk, which a file's time may be too coarse for.
    disk_revision: u64,
    cache: Cache,
}

struct Document {
    path: PathBuf,
    identity: PathBuf,
    text: Rope,
    version: i32,
    revision: u64,
    analysis: Option<Analysis>,
}

struct Analysis {
    program: Arc<Program>,
    /// The document's revision and the editor's language for it.
    made_from: (u64, Language),
    /// Each file that was looked for: settings, a prelude or an import.
    stamps: Vec<(PathBuf, Stamp)>,
}

#[derive(PartialEq)]
enum Stamp {
    Open { revision: u64 },
    Saved { revision: u64, modified: Option<SystemTime>, length: u64 },
    Missing,
}

impl Workspace {
    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        self.revision += 1;
        let path = self.path(&item.uri);
        let document = Document {
            identity: canonical(&path),
            path,
            text: Rope::from_str(&item.text),
            version: item.version,
            revision: self.revision,
            analysis: None,
        };
        self.documents.insert(item.uri, document);
    }

    pub(crate) fn change(&mut self, params: &DidChangeTextDocumentParams, unit: ColumnUnit) {
        let Some(document) = self.documents.get_mut(&params.text_document.uri) else { return };
        self.revision += 1;
        document.version = params.text_document.version;
        document.revision = self.revision;
        for change in &params.content_changes {
            text::apply(&mut document.text, change, unit);
        }
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        self.documents.remove(uri);
    }

    pub(crate) fn disk_changed(&mut self) {
        self.disk_revision += 1;
    }

    pub(crate) fn open_documents(&self) -> impl Iterator<Item = &Url> {
        self.documents.keys()
    }

    /// `None` unless the document is open.
    pub(crate) fn version(&self, uri: &Url) -> Option<i32> {
        Some(self.documents.get(uri)?.version)
    }

    pub(crate) fn path(&self, uri: &Url) -> PathBuf {
        let file = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
        file.unwrap_or_else(|| self.root.join(uri.as_str().replace(['/', '\\'], "%2F")))
    }

    /// The editor's own URI if the file is open, under whatever name.
    pub(crate) fn uri(&self, path: &Path) -> Option<Url> {
        self.document_at(path)
            .map(|(uri, _)| uri.clone())
            .or_else(|| Url::from_file_path(path).ok())
    }

    /// Such a document is read by the programs below it, and is not a program itself.
    pub(crate) fn is_settings_file(&self, uri: &Url) -> bool {
        self.path(uri).ends_with(SETTINGS_FILE)
    }

    /// The settings files that are open, or that govern an open program.
    pub(crate) fn settings_in_use(&self) -> Vec<Arc<Settings>> {
        let mut all = Vec::new();
        for (uri, document) in &self.documents {
            if self.is_settings_file(uri) {
                all.push(Arc::new(Settings::load(&document.path, self)));
            } else if let Some(analysis) = &document.analysis {
                all.extend(analysis.program.settings().iter().cloned());
            }
        }
        all
    }

    /// Brings an open program's analysis up to date, and tells whether that took any work.
    pub(crate) fn refresh(&mut self, uri: &Url) -> bool {
        let Some(document) = self.documents.get(uri) else { return false };
        if self.is_settings_file(uri) || self.fresh(document).is_some() {
            return false;
        }
        let made_from = self.made_from(document);
        // The cache offers only modules that are still held, so those that may serve again are.
        // An outdated one goes first, or a large file would need room for two.
        let mut held: Vec<Arc<Module>> = Vec::new();
        if let Some(old) = self.documents.get_mut(uri).and_then(|it| it.analysis.take()) {
            let may_serve = |file: FileId| file != FileId::ENTRY || old.made_from == made_from;
            for &file in old.program.files().iter().filter(|&&file| may_serve(file)) {
                held.push(old.program[file].clone());
            }
        }
        let document = &self.documents[uri];
        let files = Recording { workspace: self, stamps: RefCell::default() };
        let program = self.load(&document.path, String::from(&document.text).into(), &files);
        drop(held);
        let analysis = Analysis { program, made_from, stamps: files.stamps.into_inner() };
        self.documents.entry(uri.clone()).and_modify(|it| it.analysis = Some(analysis));
        true
    }

    /// The program that starts at a file, open or not, if its text is `wanted`.
    fn program_if(&self, path: &Path, wanted: impl Fn(&str) -> bool) -> Option<Arc<Program>> {
        if let Some(program) = self.document_at(path).and_then(|(_, open)| self.fresh(open)) {
            return wanted(&program[FileId::ENTRY].text).then(|| program.clone());
        }
        if path.ends_with(SETTINGS_FILE) || self.identity(path).is_none() {
            return None;
        }
        let source = self.read(path).ok().filter(|source| wanted(&source.text))?;
        Some(self.load(path, source, self))
    }

    pub(crate) fn program(&self, uri: &Url) -> Option<Arc<Program>> {
        // One file may be open under two URIs, each with a text of its own.
        let open = self.documents.get(uri).and_then(|document| self.fresh(document));
        open.cloned().or_else(|| self.program_if(&self.path(uri), |_| true))
    }

    fn load(&self, path: &Path, text: SourceText, files: &dyn Files) -> Arc<Program> {
        let fallback = self.configuration.language(path);
        let preferences = Preferences { fallback, ..Preferences::default() };
        Arc::new(Program::load(path, text, preferences, files, &self.cache))
    }

    fn made_from(&self, document: &Document) -> (u64, Language) {
        (document.revision, self.configuration.language(&document.path))
    }

    fn fresh<'a>(&self, document: &'a Document) -> Option<&'a Arc<Program>> {
        let analysis = document.analysis.as_ref()?;
        let is_fresh = analysis.made_from == self.made_from(document)
            && analysis.stamps.iter().all(|(path, stamp)| self.stamp(path) == *stamp);
        is_fresh.then_some(&analysis.program)
    }

    fn stamp(&self, path: &Path) -> Stamp {
        if let Some((_, document)) = self.document_at(path) {
            return Stamp::Open { revision: document.revision };
        }
        path.metadata().map_or(Stamp::Missing, |file| Stamp::Saved {
            revision: self.disk_revision,
            modified: file.modified().ok(),
            length: file.len(),
        })
    }

    fn document_at(&self, path: &Path) -> Option<(&Url, &Document)> {
        self.documents.iter().find(|(_, document)| document.path == path).or_else(|| {
            let identity = canonical(path);
            self.documents.iter().find(|(_, document)| document.identity == identity)
        })
    }

    /// The open documents and the files in the workspace's folders, and those beside each document
    /// that is outside them. Each file comes once.
    fn contents(&self) -> Contents {
        let mut all = Contents::default();
        all.source.extend(self.documents.values().map(|document| document.path.clone()));
        let is_outside = |path: &&Path| !self.folders.iter().any(|folder| path.starts_with(folder));
        let beside: BTreeSet<&Path> =
            self.documents.values().filter_map(|it| it.path.parent().filter(is_outside)).collect();
        let inside = self.folders.iter().map(|it| files::walk(it, Depth::AllBelow, self));
        let outside = beside.into_iter().map(|it| files::walk(it, Depth::ThisFolder, self));
        // A course's folder counts as a whole, or renaming a name of its prelude would miss some.
        let settings = self.settings_in_use();
        let courses: BTreeSet<&Path> =
            settings.iter().filter_map(|it| it.path.parent().filter(is_outside)).collect();
        let courses = courses.into_iter().map(|it| files::walk(it, Depth::AllBelow, self));
        for found in inside.chain(outside).chain(courses) {
            all.source.extend(found.source);
            all.javascript.extend(found.javascript);
        }
        let mut seen = BTreeSet::new();
        all.source.retain(|path| seen.insert(self.identity(path)));
        all.javascript.retain(|path| seen.insert(self.identity(path)));
        all
    }
}

impl Files for Workspace {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.document_at(path)
            .map(|(_, open)| open.identity.clone())
            .or_else(|| Disk.identity(path))
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        Disk.absolute(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        match self.document_at(path) {
            Some((_, open)) => Ok(String::from(&open.text).into()),
            None => Disk.read(path),
        }
    }
}

impl ide::Workspace for Workspace {
    fn cache(&self) -> &Cache {
        &self.cache
    }

    fn source_programs(&self) -> Vec<Arc<Program>> {
        self.contents().source.iter().filter_map(|path| self.program_if(path, |_| true)).collect()
    }

    fn programs_with(&self, word: &str) -> Vec<Arc<Program>> {
        let contents = self.contents();
        let mut programs = Vec::new();
        for path in &contents.source {
            programs.extend(self.program_if(path, |text| text.contains(word)));
        }
        for path in &contents.javascript {
            let may_import = |text: &str| text.contains(word) && text.contains("import");
            programs.extend(self.program_if(path, may_import).filter(|it| it.files().len() > 1));
        }
        programs
    }

    fn entries(&self, folder: &Path) -> Vec<String> {
        let name = |entry: std::fs::DirEntry| {
            let ending = if entry.path().is_dir() { "/" } else { "" };
            Some(entry.file_name().into_string().ok()? + ending)
        };
        folder.read_dir().into_iter().flatten().flatten().filter_map(name).collect()
    }
}

/// The workspace, taking a stamp of each file that is looked for, found or not.
struct Recording<'a> {
    workspace: &'a Workspace,
    stamps: RefCell<Vec<(PathBuf, Stamp)>>,
}

impl Files for Recording<'_> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.stamps.borrow_mut().push((path.to_owned(), self.workspace.stamp(path)));
        self.workspace.identity(path)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.workspace.absolute(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        self.workspace.read(path)
    }
}

/// The same for every spelling of a path, even if the file has never been saved.
fn canonical(path: &Path) -> PathBuf {
    let unsaved = || Some(dunce::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    dunce::canonicalize(path).ok().or_else(unsaved).unwrap_or_else(|| path.to_owned())
}
