//! All the files of the workspace, for a search among them.
//!
//! Not every editor says when a file changes, so each search lists and reads the files again. But
//! the cache gives back the analysis of an unchanged text only while someone holds it, so the files
//! of one search are kept for the next.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use analysis::{Cache, Files, LinkedFile};
use files::{Contents, Depth};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Workspace, lock};

/// The most text whose analyses are kept. They take some tens of times as much memory.
const MOST_KEPT_BYTES: usize = 8 << 20;

/// What has been found in this round. One search may ask several times.
#[derive(Default)]
pub(super) struct Listing {
    contents: OnceLock<Contents>,
    /// By a word, the files that contain it.
    files_with: Mutex<FxHashMap<String, Vec<Arc<LinkedFile>>>>,
}

/// The files that earlier searches have analysed.
#[derive(Default)]
pub(super) struct SearchedFiles {
    by_path: FxHashMap<PathBuf, Arc<LinkedFile>>,
    /// The length of all their texts.
    bytes: usize,
}

impl SearchedFiles {
    fn keep(&mut self, file: &Arc<LinkedFile>) {
        let module = &file.module;
        if let Some(older) = self.by_path.remove(&module.path) {
            self.bytes -= older.module.text.len();
        }
        if self.bytes + module.text.len() <= MOST_KEPT_BYTES {
            self.bytes += module.text.len();
            self.by_path.insert(module.path.clone(), file.clone());
        }
    }

    fn forget_all_but(&mut self, contents: &Contents) {
        let present: FxHashSet<&PathBuf> =
            contents.source.iter().chain(&contents.javascript).collect();
        self.by_path.retain(|path, _| present.contains(path));
        self.bytes = self.by_path.values().map(|file| file.module.text.len()).sum();
    }
}

impl Workspace {
    /// A file as the entry of a program, if its text is wanted and the search has not been cancelled.
    fn searched_file(
        &self,
        path: &Path,
        is_wanted: impl Fn(&str) -> bool,
        cache: &Cache,
    ) -> Option<Arc<LinkedFile>> {
        if self.cancellation.is_cancelled() {
            return None;
        }
        let source = self.program_text(path).filter(|source| is_wanted(&source.text))?;
        let file = self.load(path, source, cache);
        lock(&self.searched).keep(&file);
        Some(file)
    }

    fn contents(&self) -> &Contents {
        self.listing.contents.get_or_init(|| self.walk())
    }

    /// The open documents and the files in the workspace's folders, and those beside each document
    /// that is outside them. Each file comes once.
    fn walk(&self) -> Contents {
        let mut all = Contents::default();
        all.source.extend(self.documents.values().map(|document| document.path.clone()));
        let is_outside = |path: &&Path| !self.folders.iter().any(|folder| path.starts_with(folder));
        let beside: BTreeSet<&Path> =
            self.documents.values().filter_map(|it| it.path.parent().filter(is_outside)).collect();
        let inside = self.folders.iter().map(|it| self.disk.walk(it, Depth::AllBelow, self));
        let outside = beside.into_iter().map(|it| self.disk.walk(it, Depth::ThisFolder, self));
        // A course's folder counts as a whole, or renaming a name of its prelude would miss some.
        let settings = self.settings_in_use();
        let courses: BTreeSet<&Path> =
            settings.iter().filter_map(|it| it.path.parent().filter(is_outside)).collect();
        let courses = courses.into_iter().map(|it| self.disk.walk(it, Depth::AllBelow, self));
        for found in inside.chain(outside).chain(courses) {
            all.source.extend(found.source);
            all.javascript.extend(found.javascript);
        }
        let mut seen = FxHashSet::default();
        all.source.retain(|path| seen.insert(self.identity(path)));
        all.javascript.retain(|path| seen.insert(self.identity(path)));
        lock(&self.searched).forget_all_but(&all);
        all
    }
}

impl ide::Workspace for Workspace {
    fn cache(&self) -> &Cache {
        &self.cache
    }

    fn source_files(&self) -> Box<dyn Iterator<Item = Arc<LinkedFile>> + '_> {
        let cache = self.cache.renewed_for_search();
        let paths = self.contents().source.iter();
        Box::new(paths.filter_map(move |path| self.searched_file(path, |_| true, &cache)))
    }

    fn files_with(&self, word: &str) -> Vec<Arc<LinkedFile>> {
        if let Some(known) = lock(&self.listing.files_with).get(word) {
            return known.clone();
        }
        let cache = self.cache.renewed_for_search();
        let contents = self.contents();
        let mut files = Vec::new();
        for path in &contents.source {
            files.extend(self.searched_file(path, |text| text.contains(word), &cache));
        }
        for path in &contents.javascript {
            let may_import = |text: &str| text.contains(word) && text.contains("import");
            let file = self.searched_file(path, may_import, &cache);
            files.extend(file.filter(|file| !file.imported_files.is_empty()));
        }
        lock(&self.listing.files_with).insert(word.to_owned(), files.clone());
        files
    }

    fn entries(&self, folder: &Path) -> Vec<String> {
        self.disk.entries(folder)
    }
}
