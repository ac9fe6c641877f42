//! The text of every file, with the editor's buffers laid over the disk, and its analysis.
//!
//! Nothing is ever invalidated. An analysis remembers a stamp of each file that it looked for, and
//! is fresh for as long as those stamps are.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use analysis::{Choice, FileId, Files, Language, Module, Program, Settings};
use files::Disk;
use ropey::Rope;
use syntax::ColumnUnit;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use crate::settings::Configuration;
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
    imports: Vec<(PathBuf, Stamp)>,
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
        (document.version, document.revision) = (params.text_document.version, self.revision);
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

    /// Brings an open document's analysis up to date, and tells whether that took any work.
    pub(crate) fn refresh(&mut self, uri: &Url) -> bool {
        let Some(document) = self.documents.get(uri) else { return false };
        if self.fresh(document).is_some() {
            return false;
        }
        // The old analysis goes first, or a large file would need room for two.
        let made_from = self.made_from(document);
        let old = self.documents.get_mut(uri).and_then(|document| document.analysis.take());
        let unchanged = old.filter(|old| old.made_from == made_from);
        let module = match unchanged {
            Some(old) => old.program[FileId::ENTRY].clone(),
            None => self.module(&self.documents[uri].path, (&self.documents[uri].text).into()),
        };
        let files = Recording { workspace: self, imports: RefCell::default() };
        let program = Arc::new(Program::load(module, Choice::default(), &files));
        let analysis = Analysis { program, made_from, imports: files.imports.into_inner() };
        self.documents.entry(uri.clone()).and_modify(|it| it.analysis = Some(analysis));
        true
    }

    /// The program that starts at a file, open or not, if its text has `word` in it.
    fn program_with(&self, path: &Path, word: &str) -> Option<Arc<Program>> {
        if let Some(program) = self.document_at(path).and_then(|(_, open)| self.fresh(open)) {
            return program[FileId::ENTRY].text.contains(word).then(|| program.clone());
        }
        self.identity(path)?;
        let text = self.read(path).ok().filter(|text| text.contains(word))?;
        Some(Arc::new(Program::load(self.module(path, text), Choice::default(), self)))
    }

    pub(crate) fn program(&self, uri: &Url) -> Option<Arc<Program>> {
        // One file may be open under two URIs, each with a text of its own.
        let open = self.documents.get(uri).and_then(|document| self.fresh(document));
        open.cloned().or_else(|| self.program_with(&self.path(uri), ""))
    }

    fn module(&self, path: &Path, text: String) -> Arc<Module> {
        let settings =
            Settings { fallback: self.configuration.language(path), ..Settings::default() };
        Arc::new(Module::new(path, text, settings))
    }

    fn made_from(&self, document: &Document) -> (u64, Language) {
        (document.revision, self.configuration.language(&document.path))
    }

    fn fresh<'a>(&self, document: &'a Document) -> Option<&'a Arc<Program>> {
        let analysis = document.analysis.as_ref()?;
        let is_fresh = analysis.made_from == self.made_from(document)
            && analysis.imports.iter().all(|(path, stamp)| self.stamp(path) == *stamp);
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

    /// The Source files in the workspace's folders, and beside each document outside them.
    fn saved_files(&self) -> impl Iterator<Item = PathBuf> {
        let is_outside = |path: &&Path| !self.folders.iter().any(|folder| path.starts_with(folder));
        let beside: BTreeSet<&Path> = (self.documents.values())
            .filter_map(|document| document.path.parent().filter(is_outside))
            .collect();
        let deep = self.folders.iter().map(|folder| (folder.as_path(), None));
        deep.chain(beside.into_iter().map(|folder| (folder, Some(1))))
            .flat_map(|(folder, depth)| {
                let mut walk = ignore::WalkBuilder::new(folder);
                walk.max_depth(depth).sort_by_file_path(Path::cmp);
                walk.filter_entry(|entry| entry.file_name() != "node_modules").build().flatten()
            })
            .map(ignore::DirEntry::into_path)
            .filter(|path| files::is_source(path))
    }
}

impl Files for Workspace {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.document_at(path)
            .map(|(_, open)| open.identity.clone())
            .or_else(|| Disk.identity(path))
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        self.document_at(path).map_or_else(|| Disk.read(path), |(_, open)| Ok((&open.text).into()))
    }
}

impl ide::Workspace for Workspace {
    fn programs_with(&self, word: &str) -> Vec<Arc<Program>> {
        let mut seen = BTreeSet::new();
        let open = self.documents.values().map(|document| document.path.clone());
        open.chain(self.saved_files())
            .filter(|path| seen.insert(self.identity(path)))
            .filter_map(|path| self.program_with(&path, word))
            .collect()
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
    imports: RefCell<Vec<(PathBuf, Stamp)>>,
}

impl Files for Recording<'_> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.imports.borrow_mut().push((path.to_owned(), self.workspace.stamp(path)));
        self.workspace.identity(path)
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        self.workspace.read(path)
    }
}

/// The same for every spelling of a path, even if the file has never been saved.
fn canonical(path: &Path) -> PathBuf {
    let unsaved = || Some(dunce::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    dunce::canonicalize(path).ok().or_else(unsaved).unwrap_or_else(|| path.to_owned())
}
