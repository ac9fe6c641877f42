//! What one load has found out and the next can use, so that each file is analysed once.
//!
//! The cache holds two kinds of result. The first says what a path leads to: a file, its settings,
//! its preludes. That is good only for as long as no file changes, so whoever lives longer, as the
//! server does, takes a [renewed](Cache::renewed) cache, and the files are then read again.
//!
//! The second kind is the analysis of a text, which stays good for as long as the text is the same.
//! A renewed cache still knows each such result that someone holds. It looks among those before it
//! makes a new one, so nothing that is unchanged is analysed again or held twice.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rustc_hash::FxHashMap;

use crate::files::SourceText;
use crate::language::Preferences;
use crate::linked::LinkedFile;
use crate::module::{Context, Module};
use crate::settings::Settings;

/// It can be shared between threads.
#[derive(Default)]
pub struct Cache {
    alive: Arc<Alive>,
    /// Whether to keep a linked file even if its errors depend on the way by which a program came to
    /// it, as those of a cycle of imports do. The top of `loader.rs` explains why they can.
    pub(crate) shares_all: bool,
    /// The modules that another file may import later, kept alive until then.
    exporters: Memo<PathBuf, Arc<Module>>,
    /// By path.
    pub(crate) identities: Memo<PathBuf, Option<PathBuf>>,
    /// By path.
    pub(crate) settings: Memo<PathBuf, Arc<Settings>>,
    /// By the path of some settings, the last of the preludes that they name.
    pub(crate) preludes: Memo<PathBuf, Option<Arc<Prelude>>>,
    pub(crate) imported: Memo<ImportKey, Arc<LinkedFile>>,
}

/// The results that someone still holds.
#[derive(Default)]
struct Alive {
    modules: Versions<Module>,
    settings: Versions<Settings>,
    files: Versions<LinkedFile>,
}

/// One of a course's preludes, with the files that it imports.
pub(crate) struct Prelude {
    pub(crate) file: Arc<LinkedFile>,
    /// By identity, the prelude and the files that it imports, but for those that one below has.
    pub(crate) supplied: FxHashMap<PathBuf, Arc<LinkedFile>>,
    /// The prelude that it stands on.
    pub(crate) below: Option<Arc<Prelude>>,
}

impl Prelude {
    /// This prelude and those below it.
    pub(crate) fn chain(&self) -> impl Iterator<Item = &Prelude> {
        std::iter::successors(Some(self), |prelude| prelude.below.as_deref())
    }

    /// The prelude of the chain that is this file, or that imports it.
    pub(crate) fn supplier_of(&self, identity: &Path) -> Option<&Prelude> {
        self.chain().find(|prelude| prelude.supplied.contains_key(identity))
    }
}

/// All that the linking of an imported file depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ImportKey {
    pub(crate) path: PathBuf,
    pub(crate) role: Role,
    /// The identities of the preludes that were loaded before the imports were followed.
    pub(crate) preludes: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// It is a prelude, or a prelude imports it.
    Supplied,
    Own(Preferences),
}

impl Cache {
    /// A cache for files that may have changed.
    pub fn renewed(&self) -> Cache {
        Cache { alive: self.alive.clone(), ..Cache::default() }
    }

    /// A renewed cache for a search among many files. A search does not care in which file a cycle
    /// is reported, so a cycle need not be followed again from each of its files.
    pub fn renewed_for_search(&self) -> Cache {
        Cache { shares_all: true, ..self.renewed() }
    }

    pub(crate) fn module(&self, path: &Path, text: SourceText, context: Context) -> Arc<Module> {
        let module = self.alive.modules.find_or_make(
            path,
            (text, context),
            |known, (text, context)| known.is_analysis_of(text, context),
            |(text, context)| Module::new(path, text, context),
        );
        if module.has_exports() {
            self.exporters.get_or_make(path.to_owned(), || module.clone());
        }
        module
    }

    /// These settings, or equal ones that are alive.
    pub(crate) fn share_settings(&self, settings: Settings) -> Arc<Settings> {
        let path = settings.path.clone();
        self.alive.settings.find_or_make(&path, settings, Settings::is_same_as, |new| new)
    }

    /// This file, or an equal one that is alive.
    pub(crate) fn share_file(&self, file: LinkedFile) -> Arc<LinkedFile> {
        let path = file.module.path.clone();
        self.alive.files.find_or_make(&path, file, LinkedFile::is_same_as, LinkedFile::finish)
    }
}

/// By path, the results that something else still holds. One path can have several, since an
/// imported file follows its importer's chapter.
struct Versions<T>(Memo<PathBuf, Arc<Mutex<Vec<Weak<T>>>>>);

impl<T> Default for Versions<T> {
    fn default() -> Versions<T> {
        Versions(Memo::default())
    }
}

impl<T> Versions<T> {
    fn find_or_make<Input>(
        &self,
        path: &Path,
        input: Input,
        is_made_from: impl Fn(&T, &Input) -> bool,
        make: impl FnOnce(Input) -> T,
    ) -> Arc<T> {
        let versions = self.0.get_or_make(path.to_owned(), Arc::default);
        // A second thread that wants this file waits here, rather than analyse it too.
        let mut versions = lock(&versions);
        versions.retain(|version| version.strong_count() > 0);
        let mut alive = versions.iter().filter_map(Weak::upgrade);
        if let Some(same) = alive.find(|known| is_made_from(known, &input)) {
            return same;
        }
        let made = Arc::new(make(input));
        versions.push(Arc::downgrade(&made));
        made
    }
}

/// A map whose values are made when they are first asked for.
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Memo<K, V> {
        Memo(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub(crate) fn get(&self, key: &K) -> Option<V> {
        lock(&self.0).get(key).cloned()
    }

    /// The map is not locked while a value is made, since making one may need another. If two
    /// threads make the same value, both get the one that was ready first.
    pub(crate) fn get_or_make(&self, key: K, make: impl FnOnce() -> V) -> V {
        if let Some(known) = self.get(&key) {
            return known;
        }
        let made = make();
        lock(&self.0).entry(key).or_insert(made).clone()
    }
}

/// A panic cannot leave a map or a list half changed, so it is still good after one.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
