//! The text of every file, with the editor's buffers laid over the disk, and its analysis.
//!
//! Nothing tracks which file depends on which. Whenever a file may have changed, a new *round*
//! begins, in which each file that is needed is read again, once. What has not changed comes out of
//! the cache as the very same analysis, so it costs little, and the client is told nothing.

mod searching;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use analysis::{
    Cache, Files, LinkedFile, Preferences, Settings, SourceText, Survey, is_settings_path,
};
use files::Disk;
use ropey::Rope;
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::ColumnUnit;
use tokio_util::sync::CancellationToken;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use crate::configuration::Configuration;
use crate::text;
use searching::{Listing, SearchedFiles};

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) folders: Vec<PathBuf>,
    /// Where a document without a file is taken to be, so that it can import.
    pub(crate) root: PathBuf,
    pub(crate) configuration: Configuration,
    disk: Disk,
    documents: BTreeMap<Url, Document>,
    /// The open documents, each under its path and under its identity.
    uris: FxHashMap<PathBuf, BTreeSet<Url>>,
    round: u64,
    cache: Cache,
    /// By path, what the system has said about it in this round.
    resolved: Mutex<FxHashMap<PathBuf, Resolved>>,
    listing: Listing,
    /// It is shared with every snapshot.
    searched: Arc<Mutex<SearchedFiles>>,
    /// It tells a snapshot that nobody waits for its search any more.
    cancellation: CancellationToken,
}

/// Where a path leads on the disk.
#[derive(Clone)]
struct Resolved {
    /// The one spelling of the path.
    canonical: PathBuf,
    is_file: bool,
}

#[derive(Clone)]
struct Document {
    path: PathBuf,
    identity: PathBuf,
    text: Rope,
    version: i32,
    analysis: Option<Analysis>,
}

#[derive(Clone)]
struct Analysis {
    file: Arc<LinkedFile>,
    round: u64,
    /// The document has been edited since.
    is_outdated: bool,
}

impl Workspace {
    pub(crate) fn new(disk: Disk) -> Workspace {
        Workspace { disk, ..Workspace::default() }
    }

    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let path = self.path(&item.uri);
        let document = Document {
            identity: files::canonical(&path),
            path,
            text: Rope::from_str(&item.text),
            version: item.version,
            analysis: None,
        };
        for name in [&document.path, &document.identity] {
            self.uris.entry(name.clone()).or_default().insert(item.uri.clone());
        }
        self.documents.insert(item.uri, document);
    }

    pub(crate) fn change(&mut self, params: &DidChangeTextDocumentParams, unit: ColumnUnit) {
        let Some(document) = self.documents.get_mut(&params.text_document.uri) else { return };
        document.version = params.text_document.version;
        for change in &params.content_changes {
            text::apply(&mut document.text, change, unit);
        }
        if let Some(analysis) = &mut document.analysis {
            analysis.is_outdated = true;
        }
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        let Some(document) = self.documents.remove(uri) else { return };
        for name in [document.path, document.identity] {
            self.uris.entry(name).or_default().remove(uri);
        }
    }

    /// Any file may have changed. Not every editor says when one has, so each request does this too.
    pub(crate) fn begin_round(&mut self) {
        self.round += 1;
        self.cache = self.cache.renewed();
        self.resolved = Mutex::default();
        self.listing = Listing::default();
    }

    /// A copy for a search on another thread, which later edits do not reach. The texts and their
    /// analyses are shared, not copied.
    pub(crate) fn snapshot(&self, cancellation: CancellationToken) -> Workspace {
        Workspace {
            folders: self.folders.clone(),
            root: self.root.clone(),
            configuration: self.configuration.clone(),
            disk: self.disk.clone(),
            documents: self.documents.clone(),
            uris: self.uris.clone(),
            round: self.round,
            cache: self.cache.renewed(),
            resolved: Mutex::default(),
            listing: Listing::default(),
            searched: self.searched.clone(),
            cancellation,
        }
    }

    /// In a fixed order, from some point in it.
    pub(crate) fn open_documents(
        &self,
        start: Bound<&Url>,
    ) -> impl Iterator<Item = &Url> + use<'_> {
        self.documents.range((start, Bound::Unbounded)).map(|(uri, _)| uri)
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
        is_settings_path(&self.path(uri))
    }

    /// The settings files that are open, or that govern an open program.
    pub(crate) fn settings_in_use(&self) -> Vec<Arc<Settings>> {
        let mut all = Vec::new();
        let mut survey = Survey::default();
        for (uri, document) in &self.documents {
            if self.is_settings_file(uri) {
                all.push(Arc::new(Settings::load(&document.path, self)));
            } else if let Some(analysis) = &document.analysis {
                let files = survey.new_files(&analysis.file);
                all.extend(files.iter().filter_map(|file| file.settings.clone()));
            }
        }
        let mut seen = FxHashSet::default();
        all.retain(|settings| seen.insert(Arc::as_ptr(settings)));
        all
    }

    /// Brings an open program's analysis up to date, and tells whether it has changed.
    pub(crate) fn refresh(&mut self, uri: &Url) -> bool {
        if self.is_settings_file(uri) {
            return false;
        }
        let Some(document) = self.documents.get_mut(uri) else { return false };
        if document.analysis.as_ref().is_some_and(|analysis| analysis.round == self.round) {
            return false;
        }
        // The cache offers only what is still held, so all that may serve again is. An outdated
        // analysis goes first, or a large file would need room for two.
        let held: Vec<Arc<LinkedFile>> = match document.analysis.take() {
            Some(old) if old.is_outdated => old.file.needs().cloned().collect(),
            Some(old) => vec![old.file],
            None => Vec::new(),
        };
        let document = &self.documents[uri];
        let file = self.load(&document.path, String::from(&document.text).into(), &self.cache);
        let has_changed = !held.iter().any(|old| Arc::ptr_eq(old, &file));
        let analysis = Analysis { file, round: self.round, is_outdated: false };
        self.documents.entry(uri.clone()).and_modify(|it| it.analysis = Some(analysis));
        has_changed
    }

    /// A file as the entry of a program, open or not. An open one must have been refreshed.
    pub(crate) fn entry(&self, uri: &Url) -> Option<Arc<LinkedFile>> {
        // One file may be open under two URIs, each with a text of its own.
        match self.documents.get(uri) {
            Some(document) => Some(document.analysis.as_ref()?.file.clone()),
            None => {
                let path = self.path(uri);
                Some(self.load(&path, self.program_text(&path)?, &self.cache))
            }
        }
    }

    fn program_text(&self, path: &Path) -> Option<SourceText> {
        if is_settings_path(path) || self.identity(path).is_none() {
            return None;
        }
        self.read(path).ok()
    }

    fn load(&self, path: &Path, text: SourceText, cache: &Cache) -> Arc<LinkedFile> {
        let fallback = self.configuration.language(path);
        let preferences = Preferences { fallback, ..Preferences::default() };
        LinkedFile::load(path, text, preferences, self, cache)
    }

    fn document_at(&self, path: &Path) -> Option<(&Url, &Document)> {
        let under = |name: &Path| {
            let uris = self.uris.get(name).into_iter().flatten();
            uris.map(|uri| (uri, &self.documents[uri]))
        };
        under(path)
            .find(|(_, open)| open.path == path)
            .or_else(|| under(&self.resolve(path).canonical).next())
    }

    /// The system takes a call for each part of a path, and a search asks about each path many times.
    fn resolve(&self, path: &Path) -> Resolved {
        if let Some(known) = lock(&self.resolved).get(path) {
            return known.clone();
        }
        let resolved = match self.disk.identity(path) {
            Some(identity) => Resolved { canonical: identity, is_file: true },
            None => Resolved { canonical: files::canonical(path), is_file: false },
        };
        lock(&self.resolved).insert(path.to_owned(), resolved.clone());
        resolved
    }
}

impl Files for Workspace {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        if let Some((_, open)) = self.document_at(path) {
            return Some(open.identity.clone());
        }
        let Resolved { canonical, is_file } = self.resolve(path);
        is_file.then_some(canonical)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.disk.absolute(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.disk.is_folder(path)
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        self.disk.check_root(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        match self.document_at(path) {
            Some((_, open)) => Ok(String::from(&open.text).into()),
            None => self.disk.read(path),
        }
    }
}

/// What these locks guard only saves work, so it is still good after a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
