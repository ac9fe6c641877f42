//! Analyses that can be used again, so that a prelude is not analysed anew for each answer.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rustc_hash::FxHashMap;

use crate::files::SourceText;
use crate::module::{Context, Module};

/// It keeps no module alive: one can be used again for as long as some program holds it.
#[derive(Debug, Default)]
pub struct Cache {
    /// One path can have several analyses, since an imported file follows its importer's chapter.
    by_path: Mutex<FxHashMap<PathBuf, Vec<Weak<Module>>>>,
}

impl Cache {
    pub(crate) fn module(&self, path: PathBuf, text: SourceText, context: Context) -> Arc<Module> {
        let known: Vec<Arc<Module>> =
            self.lock().get(&path).into_iter().flatten().filter_map(Weak::upgrade).collect();
        if let Some(same) = known.into_iter().find(|it| it.is_analysis_of(&text, &context)) {
            return same;
        }
        let module = Arc::new(Module::new(path.clone(), text, context));
        let mut by_path = self.lock();
        let analyses = by_path.entry(path).or_default();
        analyses.retain(|analysis| analysis.strong_count() > 0);
        analyses.push(Arc::downgrade(&module));
        module
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Vec<Weak<Module>>>> {
        // A panic cannot leave the map half changed, so it is still good after one.
        self.by_path.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
