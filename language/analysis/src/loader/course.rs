//! Loading for marking, where the teacher's settings govern every file, wherever it lies.

use std::path::Path;
use std::sync::Arc;

use super::{CachedFiles, Loader, context};
use crate::academy::AcademyModule;
use crate::cache::{Cache, Prelude};
use crate::files::{Files, SourceText};
use crate::language::{Chapter, Choice, Language, Preferences};
use crate::linked::LinkedFile;
use crate::module::{Context, Module};
use crate::settings::Settings;

/// The settings that govern some tests, with their preludes. All submissions share it.
#[derive(Clone)]
pub struct Course {
    pub(super) settings: Option<Arc<Settings>>,
    pub(super) prelude: Option<Arc<Prelude>>,
    more_modules: Vec<AcademyModule>,
    /// See [`Context::model`].
    model: Option<Arc<Module>>,
}

/// A text to be evaluated in a frame that extends another file's.
pub struct Layer<'a> {
    pub path: &'a Path,
    pub text: SourceText,
    /// Without one, it stands on the course's preludes.
    pub below: Option<&'a Arc<LinkedFile>>,
    /// Where its imports are found.
    pub files: &'a dyn Files,
}

impl Course {
    pub fn of(tests: &Path, files: &dyn Files) -> Course {
        let files = CachedFiles { inner: files, cache: &Cache::default(), course: None };
        let settings = files.settings_for(tests);
        Course {
            prelude: files.prelude_of(settings.as_deref()),
            settings,
            more_modules: Vec::new(),
            model: None,
        }
    }

    /// What the settings say about the students' language.
    pub fn language(&self) -> Choice {
        self.settings.as_ref().map_or(Choice::default(), |settings| settings.language)
    }

    /// The same course, in which the names of some more modules need no import.
    pub fn with_modules(&self, modules: impl IntoIterator<Item = AcademyModule>) -> Course {
        Course { more_modules: modules.into_iter().collect(), ..self.clone() }
    }

    /// The same course with a teacher's answer, unless that has no statements.
    pub fn with_model(&self, model: Option<Arc<Module>>) -> Course {
        let has_statements = |it: &Arc<Module>| !it.tree().statements(it.tree().root()).is_empty();
        Course { model: model.filter(has_statements), ..self.clone() }
    }

    /// A student's program. Its own chapter comment does not count, and its prepend is left out.
    pub fn submission(&self, layer: Layer<'_>, language: Language) -> Arc<LinkedFile> {
        self.link(layer, forcing(language), |context| Context { is_submission: true, ..context })
    }

    /// A teacher's program, which may use all of Source. It may stand on the `subject` of the tests.
    pub fn given(
        &self,
        layer: Layer<'_>,
        language: Language,
        subject: Option<&Arc<Module>>,
    ) -> Arc<LinkedFile> {
        let preferences = forcing(Language { chapter: Chapter::Four, ..language });
        self.link(layer, preferences, |context| Context {
            subject: subject.cloned(),
            model: subject.and(self.model.clone()),
            is_prelude: subject.is_none(),
            allows_parts: false,
            forbidden: Vec::new(),
            ..context
        })
    }

    /// A file of tests, which stands on a submission.
    pub fn tests(&self, layer: Layer<'_>) -> Arc<LinkedFile> {
        let model = self.model.clone();
        let subject = layer.below.map(|below| below.module.clone());
        let variant = subject.as_ref().map(|subject| subject.language.variant);
        let preferences =
            Preferences { forced: Choice { chapter: None, variant }, ..Preferences::default() };
        self.link(layer, preferences, |context| Context { model, ..context.for_tests(subject) })
    }

    fn link(
        &self,
        layer: Layer<'_>,
        preferences: Preferences,
        adapt: impl FnOnce(Context) -> Context,
    ) -> Arc<LinkedFile> {
        let Layer { path, text, below, files } = layer;
        // A cache that outlived one submission would grow with the class.
        let files = CachedFiles { inner: files, cache: &Cache::default(), course: Some(self) };
        let below = below.or(self.prelude.as_ref().map(|prelude| &prelude.file)).cloned();
        let mut context = adapt(context(preferences, self.settings.as_deref(), below.as_deref()));
        context.modules.extend(&self.more_modules);
        let module = Arc::new(Module::new(path, text, context));
        let identity = files.identity(path).unwrap_or_else(|| path.to_owned());
        let file = LinkedFile::new(module, identity, self.settings.clone(), below);
        Loader::link_entry(files, file, preferences, self.prelude.clone())
    }
}

fn forcing(language: Language) -> Preferences {
    let forced = Choice { chapter: Some(language.chapter), variant: Some(language.variant) };
    Preferences { forced, fallback: language }
}
