//! Finding the files of a program: each file's settings, its preludes, and what it imports.
//!
//! The preludes of a course make a chain, in which each stands on the one before. Their names are
//! declared for every file under the settings, except for themselves and the files that they import,
//! since those are evaluated first. We call these files *supplied*. They are the course's and not
//! the student's, so they may use all of Source, unless they have a chapter comment of their own.
//! Whether a file is supplied is known only once the preludes have been loaded. So the loader always
//! loads a file's preludes first, and then looks whether the file is among those that they import.
//!
//! An imported file is linked once, and then taken from the cache by every program that needs it.
//! That would be wrong if the result depended on the way by which a program came to the file, and
//! in two cases it does: a cycle is reported at the file where it was entered, and a file that is
//! reached by two paths keeps the first. We call such a result *particular*, and so is that of each
//! file that leads to it. It stays out of the cache.

mod course;
mod linking;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, NodeId, quoted};

use crate::cache::{Cache, ImportKey, Prelude, Role};
use crate::files::{Files, SourceText};
use crate::language::{Language, Preferences};
use crate::linked::{LinkedFile, Survey};
use crate::module::{Context, Directive, Module};
use crate::named_path::named_path;
use crate::paths::{PROGRAM_EXTENSIONS, name_under_test, paths_under_test};
use crate::recognition::{Recognition, is_in_package, recognise};
use crate::scopes::Enclosing;
use crate::settings::{SETTINGS_FILE, Settings};
pub use course::{Course, Layer};

impl LinkedFile {
    /// The entry of a program. Its text is given, since it may not have been saved. A file of tests
    /// stands on the program that it tests, as on one more prelude.
    pub fn load(
        path: &Path,
        text: SourceText,
        preferences: Preferences,
        files: &dyn Files,
        cache: &Cache,
    ) -> Arc<LinkedFile> {
        let files = CachedFiles { inner: files, cache, course: None };
        let identity = files.identity(path).unwrap_or_else(|| path.to_owned());
        let settings = files.settings_for(path);
        let prelude = files.prelude_of(settings.as_deref());
        if let Some(supplier) = prelude.as_ref().and_then(|last| last.supplier_of(&identity)) {
            // The entry is itself supplied, so the later preludes are no part of the program.
            let below = supplier.supplied[&identity].prelude.clone();
            let context = files.supplied_context(&identity, settings.as_deref(), below.as_deref());
            let file =
                LinkedFile::new(cache.module(path, text, context), identity, settings, below);
            return Loader::new(files, Role::Supplied, supplier.below.clone()).link(file).file;
        }
        let prelude_file = prelude.as_ref().map(|prelude| prelude.file.clone());
        let subject = files.subject_of(path, preferences, prelude.as_ref());
        let below = subject.clone().or(prelude_file);
        let mut context = context(preferences, settings.as_deref(), below.as_deref());
        if name_under_test(path).is_some() {
            context = context.for_tests(subject.map(|subject| subject.module.clone()));
        }
        let module = cache.module(path, text, context);
        let entry = LinkedFile::new(module, identity, settings, below);
        Loader::link_entry(files, entry, preferences, prelude)
    }

    pub(crate) fn load_within(
        enclosing: &Enclosing,
        path: &Path,
        text: String,
        preferences: Preferences,
        files: &dyn Files,
    ) -> Arc<LinkedFile> {
        let files = CachedFiles { inner: files, cache: &Cache::default(), course: None };
        let settings = files.settings_for(path);
        let context = context(preferences, settings.as_deref(), None);
        let module = Arc::new(Module::within(enclosing, path, text, context));
        let entry = LinkedFile::new(module, path.to_owned(), settings, None);
        Loader::link_entry(files, entry, preferences, None)
    }
}

fn context(
    mut preferences: Preferences,
    settings: Option<&Settings>,
    prelude: Option<&LinkedFile>,
) -> Context {
    let mut context = Context::default();
    if let Some(settings) = settings {
        preferences.fallback = settings.language.or(preferences.fallback);
        context.modules = settings.modules.clone();
        context.is_in_doubt = settings.has_errors();
        context.allows_parts = settings.parts || context.is_in_doubt;
        context.forbidden = settings.forbidden.clone();
    }
    Context { preferences, prelude: prelude.map(|prelude| prelude.module.clone()), ..context }
}

/// The files, with the cache in front of them.
#[derive(Clone, Copy)]
struct CachedFiles<'a> {
    inner: &'a dyn Files,
    cache: &'a Cache,
    /// If there is one, no other settings are looked for.
    course: Option<&'a Course>,
}

impl Files for CachedFiles<'_> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.cache.identities.get_or_make(path.to_owned(), || self.inner.identity(path))
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.inner.absolute(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.inner.is_folder(path)
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        self.inner.check_root(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        self.inner.read(path)
    }
}

impl CachedFiles<'_> {
    fn settings_for(self, file: &Path) -> Option<Arc<Settings>> {
        if let Some(course) = self.course {
            return course.settings.clone();
        }
        let path = Settings::nearest(file, &self)?;
        let load = || self.cache.share_settings(Settings::load(&path, &self));
        Some(self.cache.settings.get_or_make(path.clone(), load))
    }

    /// The last of the preludes. One that cannot be read is left out, and the settings then have
    /// an error of their own.
    fn prelude_of(self, settings: Option<&Settings>) -> Option<Arc<Prelude>> {
        if let Some(course) = self.course {
            return course.prelude.clone();
        }
        let naming = settings.filter(|settings| !settings.preludes.is_empty())?;
        self.cache.preludes.get_or_make(naming.path.clone(), || {
            let mut last = None;
            let mut survey = Survey::default();
            for named in &naming.preludes {
                let Some(file) = self.link_prelude(&named.path, naming, last.clone()) else {
                    continue;
                };
                let mut supplied = FxHashMap::default();
                for each in survey.new_files(&file) {
                    supplied.insert(each.identity.clone(), each.clone());
                }
                last = Some(Arc::new(Prelude { file, supplied, below: last }));
            }
            last
        })
    }

    /// The program beside a file of tests that has its name.
    fn subject_of(
        self,
        tests: &Path,
        preferences: Preferences,
        prelude: Option<&Arc<Prelude>>,
    ) -> Option<Arc<LinkedFile>> {
        let (identity, path) =
            paths_under_test(tests).find_map(|path| Some((self.identity(&path)?, path)))?;
        // A prelude's names are there already.
        if prelude.is_some_and(|last| last.file.identity == identity) {
            return None;
        }
        let settings = self.settings_for(&path);
        let below = prelude.map(|prelude| prelude.file.clone());
        let context = context(preferences, settings.as_deref(), below.as_deref());
        let module = self.cache.module(&path, self.read(&path).ok()?, context);
        let file = LinkedFile::new(module, identity, settings, below);
        Some(Loader::link_entry(self, file, preferences, prelude.cloned()))
    }

    fn link_prelude(
        self,
        path: &Path,
        naming: &Settings,
        below: Option<Arc<Prelude>>,
    ) -> Option<Arc<LinkedFile>> {
        // A prelude may lie outside the folder of the settings that name it.
        let own = self.settings_for(path);
        let identity = self.identity(path)?;
        let file_below = below.as_ref().map(|below| below.file.clone());
        let settings = own.as_deref().unwrap_or(naming);
        let context = self.supplied_context(&identity, Some(settings), file_below.as_deref());
        let context = Context { is_prelude: true, ..context };
        let module = self.cache.module(path, self.read(path).ok()?, context);
        let file = LinkedFile::new(module, identity, own, file_below);
        Some(Loader::new(self, Role::Supplied, below).link(file).file)
    }

    fn supplied_context(
        self,
        identity: &Path,
        settings: Option<&Settings>,
        prelude: Option<&LinkedFile>,
    ) -> Context {
        let mut context = context(Preferences::default(), settings, prelude);
        context.preferences.fallback.chapter = Preferences::default().fallback.chapter;
        context.forbidden.clear();
        let mut preludes = settings.iter().flat_map(|settings| &settings.preludes);
        context.is_prelude =
            preludes.any(|it| self.identity(&it.path).as_deref() == Some(identity));
        context
    }

    /// Looks beside the importer, and then, if it is reached through a link, beside its target.
    fn find(self, importer: &LinkedFile, name: &str) -> Result<Found, NotFound> {
        let mut not_found = NotFound::Missing;
        for start in [&importer.module.path, &importer.identity] {
            let plain = named_path(start, name, &self).map_err(NotFound::Unreadable)?;
            let extended = PROGRAM_EXTENSIONS.map(|it| plain.with_added_extension(it));
            // The root itself is inside the root, but with an extension it is not.
            let candidates = std::iter::once(plain.clone()).chain(extended);
            for path in candidates.filter(|path| self.check_root(path).is_ok()) {
                if let Some(identity) = self.identity(&path) {
                    return Ok(Found { path, identity });
                }
            }
            if self.is_folder(&plain) {
                not_found = NotFound::Folder;
            }
        }
        Err(not_found)
    }

    /// Whether a file is not Source by the settings or by its place, and has errors that show it.
    /// An excluded file without errors can be imported as any other.
    fn is_foreign(self, file: &LinkedFile) -> bool {
        file.own_obstacles().next().is_some()
            && !file.module.context.is_prelude
            && recognise(&file.module.path, file.settings.as_deref(), &self)
                == Recognition::Excluded
    }
}

enum NotFound {
    Missing,
    Folder,
    /// With a clause that says why it cannot be read.
    Unreadable(String),
}

/// A file that exists.
struct Found {
    path: PathBuf,
    identity: PathBuf,
}

/// Follows the imports of one entry, or of one prelude.
struct Loader<'a> {
    files: CachedFiles<'a>,
    /// That of the files that are imported.
    role: Role,
    /// The last of the preludes that are loaded already. An import of their files shares those.
    prelude: Option<Arc<Prelude>>,
    /// The files whose imports are being followed, from the outermost.
    trail: Vec<Importer>,
    /// By identity.
    met: FxHashMap<PathBuf, Met>,
}

struct Importer {
    file: LinkedFile,
    /// The string of the import that is being followed.
    from: Option<NodeId>,
    is_particular: bool,
}

enum Met {
    /// With its place in the trail.
    OnTrail(usize),
    Finished(Finished),
}

#[derive(Clone)]
struct Finished {
    file: Arc<LinkedFile>,
    is_particular: bool,
}

impl<'a> Loader<'a> {
    fn new(files: CachedFiles<'a>, role: Role, prelude: Option<Arc<Prelude>>) -> Loader<'a> {
        Loader { files, role, prelude, trail: Vec::new(), met: FxHashMap::default() }
    }

    /// The entry's language is the fallback for the files that it imports.
    fn link_entry(
        files: CachedFiles<'a>,
        entry: LinkedFile,
        preferences: Preferences,
        prelude: Option<Arc<Prelude>>,
    ) -> Arc<LinkedFile> {
        let fallback = Language { is_for_tests: false, ..entry.module.language };
        let role = Role::Own(Preferences { fallback, ..preferences });
        Loader::new(files, role, prelude).link(entry).file
    }

    fn link(&mut self, file: LinkedFile) -> Finished {
        let module = file.module.clone();
        self.met.insert(file.identity.clone(), Met::OnTrail(self.trail.len()));
        self.trail.push(Importer { file, from: None, is_particular: false });
        for directive in module.directives() {
            self.importer().from = Some(directive.from);
            if !directive.is_relative() {
                linking::to_module(&mut self.importer().file, &directive);
            } else if let Some(imported) = syntax::recurse(|| self.follow(&directive)) {
                self.importer().is_particular |= imported.is_particular;
                linking::to_file(&mut self.importer().file, &directive, imported.file);
            }
        }
        let Importer { file, is_particular, .. } = self.trail.pop().expect("it was pushed above");
        let finished = Finished { file: self.files.cache.share_file(file), is_particular };
        self.met.insert(finished.file.identity.clone(), Met::Finished(finished.clone()));
        finished
    }

    /// The file that an import names. If there is none to be had, this reports why.
    fn follow(&mut self, directive: &Directive<'_>) -> Option<Finished> {
        if let Some(file) = self.importer().subject_named(&directive.path) {
            return Some(Finished { file, is_particular: false });
        }
        let name = quoted(&directive.path);
        let found = match self.files.find(&self.importer().file, &directive.path) {
            Ok(found) => found,
            Err(not_found) => {
                self.importer().report_not_found(&name, not_found);
                return None;
            }
        };
        let finished = match self.met.get(&found.identity) {
            Some(&Met::OnTrail(start)) => {
                self.report_cycle(start);
                return None;
            }
            Some(Met::Finished(Finished { file, is_particular })) => {
                let is_particular = *is_particular || file.module.path != found.path;
                Finished { file: file.clone(), is_particular }
            }
            None => match self.load(found) {
                Ok(finished) => finished,
                Err(why) => {
                    self.importer().report_not_found(&name, NotFound::Unreadable(why));
                    return None;
                }
            },
        };
        if self.files.is_foreign(&finished.file) {
            self.importer().is_particular |= finished.is_particular;
            let is_in_package = is_in_package(&self.files.absolute(&finished.file.module.path));
            self.importer().report_foreign(&name, is_in_package);
            return None;
        }
        Some(finished)
    }

    /// A file that this loader has not met. The error is a clause.
    fn load(&mut self, Found { path, identity }: Found) -> Result<Finished, String> {
        let cache = self.files.cache;
        let chain = self.prelude.iter().flat_map(|last| last.chain());
        let preludes = chain.map(|prelude| prelude.file.identity.clone()).collect();
        let key = ImportKey { path: path.clone(), role: self.role, preludes };
        if let Some(file) = cache.imported.get(&key) {
            return Ok(Finished { file, is_particular: false });
        }
        let settings = self.files.settings_for(&path);
        let own_prelude = match self.role {
            Role::Supplied => None,
            Role::Own(_) => self.files.prelude_of(settings.as_deref()),
        };
        let mut chains = self.prelude.iter().chain(&own_prelude);
        if let Some(supplier) = chains.find_map(|last| last.supplier_of(&identity)) {
            let file = supplier.supplied[&identity].clone();
            return Ok(Finished { file, is_particular: false });
        }
        let prelude_file = own_prelude.map(|prelude| prelude.file.clone());
        let context = match self.role {
            Role::Supplied => self.files.supplied_context(&identity, settings.as_deref(), None),
            Role::Own(preferences) => Context {
                is_submission: self.importer().file.module.context.is_submission,
                ..context(preferences, settings.as_deref(), prelude_file.as_deref())
            },
        };
        let module = cache.module(&path, self.files.read(&path)?, context);
        let finished = self.link(LinkedFile::new(module, identity, settings, prelude_file));
        if !finished.is_particular || cache.shares_all {
            cache.imported.get_or_make(key, || finished.file.clone());
        }
        Ok(finished)
    }

    /// `start` is where the cycle begins in the trail.
    fn report_cycle(&mut self, start: usize) {
        self.importer().is_particular = true;
        let cycle = &self.trail[start..];
        if cycle.len() == 1 {
            return self.importer().report("This file imports itself.".to_owned(), None);
        }
        let name = |importer: &Importer| quoted(&importer.file.module.file_name());
        let names: Vec<String> = cycle.iter().chain(cycle.first()).map(name).collect();
        let message = format!("These files import each other in a cycle: {}.", names.join(" -> "));
        self.trail[start].report(message, Some("Move what they share into a file of its own."));
    }

    fn importer(&mut self) -> &mut Importer {
        self.trail.last_mut().expect("an import is in a file")
    }
}

impl Importer {
    /// In a file of tests, `./NAME.js` is the program under test, wherever that has been handed in.
    fn subject_named(&self, path: &str) -> Option<Arc<LinkedFile>> {
        let module = &self.file.module;
        module.context.subject.as_ref()?;
        let ending = path.strip_prefix("./")?.strip_prefix(name_under_test(&module.path)?)?;
        let is_extension = |it: &str| PROGRAM_EXTENSIONS.contains(&it);
        let is_named = ending.is_empty() || ending.strip_prefix('.').is_some_and(is_extension);
        self.file.prelude.clone().filter(|_| is_named)
    }

    fn report_not_found(&mut self, name: &str, not_found: NotFound) {
        match not_found {
            NotFound::Missing => {
                let hint = "The path starts from the folder of the file that imports it.";
                self.report(format!("There is no file {name}."), Some(hint));
            }
            NotFound::Folder => {
                let hint = "Add the name of the file in it that exports these names.";
                self.report(format!("{name} is a folder, not a file."), Some(hint));
            }
            NotFound::Unreadable(why) => {
                self.report(format!("{name} cannot be read: {why}."), None)
            }
        }
    }

    fn report_foreign(&mut self, name: &str, is_in_package: bool) {
        let why = if is_in_package {
            "it is part of a package in `node_modules`".to_owned()
        } else {
            format!("`exclude` in `{SETTINGS_FILE}` says that it is not Source")
        };
        let hint = "A program can import only Source, and that file does not check as Source.";
        self.report(format!("{name} cannot be imported: {why}."), Some(hint));
    }

    fn report(&mut self, message: String, hint: Option<&str>) {
        let from = self.from.expect("an import is being followed");
        let error = Diagnostic::new(Code::Import, self.file.module.tree().range(from), message);
        self.file.import_errors.push(Diagnostic { hint: hint.map(str::to_owned), ..error });
    }
}
