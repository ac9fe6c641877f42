//! Finding the files of a program: each file's settings, its prelude, and what it imports.
//!
//! A prelude is declared for every file under its settings, except for itself and the files that
//! it imports, since those are evaluated before it. We call these files *supplied*. They are the
//! course's and not the student's, so they may also use all of Source, whatever the chapter.
//! Whether a file is supplied is known only once the prelude has been loaded. So the loader always
//! loads a file's prelude first, and then looks whether the file is among those that it imports.
//!
//! An imported file is linked once, and then taken from the cache by every program that needs it.
//! That would be wrong if the result depended on the way by which a program came to the file, and
//! in two cases it does: a cycle is reported at the file where it was entered, and a file that is
//! reached by two paths keeps the first. We call such a result *particular*, and so is that of each
//! file that leads to it. It stays out of the cache.

mod linking;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, NodeId, quoted};

use crate::cache::{Cache, Imported, Prelude, Role};
use crate::files::{Files, SourceText};
use crate::language::Preferences;
use crate::linked::{LinkedFile, Survey};
use crate::module::{Context, Directive, Module};
use crate::paths::{PROGRAM_EXTENSIONS, beside};
use crate::scopes::Enclosing;
use crate::settings::Settings;

impl LinkedFile {
    /// The entry of a program. Its text is given, since it may not have been saved.
    pub fn load(
        path: &Path,
        text: SourceText,
        preferences: Preferences,
        files: &dyn Files,
        cache: &Cache,
    ) -> Arc<LinkedFile> {
        let shelf = Shelf { files, cache };
        let identity = shelf.identity(path).unwrap_or_else(|| path.to_owned());
        let settings = shelf.settings_for(path);
        let prelude = shelf.prelude_of(settings.as_deref());
        if prelude.as_ref().is_some_and(|prelude| prelude.supplied.contains_key(&identity)) {
            // The entry is itself supplied, so the program is only that file and its imports.
            let context = shelf.supplied_context(&identity, settings.as_deref());
            let file = LinkedFile::new(cache.module(path, text, context), identity, settings, None);
            return Loader::new(shelf, Role::Supplied, None).link(file).file;
        }
        let prelude_file = prelude.as_ref().map(|prelude| prelude.file.clone());
        let context = context(preferences, settings.as_deref(), prelude_file.as_deref());
        let module = cache.module(path, text, context);
        let entry = LinkedFile::new(module, identity, settings, prelude_file);
        Loader::link_entry(shelf, entry, preferences, prelude)
    }

    pub(crate) fn load_within(
        enclosing: &Enclosing,
        path: &Path,
        text: String,
        preferences: Preferences,
        files: &dyn Files,
    ) -> Arc<LinkedFile> {
        let shelf = Shelf { files, cache: &Cache::default() };
        let settings = shelf.settings_for(path);
        let context = context(preferences, settings.as_deref(), None);
        let module = Arc::new(Module::within(enclosing, path, text, context));
        let entry = LinkedFile::new(module, path.to_owned(), settings, None);
        Loader::link_entry(shelf, entry, preferences, None)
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
    }
    Context { preferences, prelude: prelude.map(|prelude| prelude.module.clone()), ..context }
}

/// The files, with the cache in front of them.
#[derive(Clone, Copy)]
struct Shelf<'a> {
    files: &'a dyn Files,
    cache: &'a Cache,
}

impl Files for Shelf<'_> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.cache.identities.get_or_make(path.to_owned(), || self.files.identity(path))
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.files.absolute(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        self.files.read(path)
    }
}

impl Shelf<'_> {
    fn settings_for(self, file: &Path) -> Option<Arc<Settings>> {
        let path = Settings::nearest(file, &self)?;
        let load = || self.cache.share_settings(Settings::load(&path, &self));
        Some(self.cache.settings.get_or_make(path.clone(), load))
    }

    /// `None` too if it cannot be read. The settings then have an error of their own.
    fn prelude_of(self, settings: Option<&Settings>) -> Option<Arc<Prelude>> {
        let naming = settings?;
        let path = &naming.prelude.as_ref()?.path;
        self.cache.preludes.get_or_make(naming.path.clone(), || {
            // A prelude may lie outside the folder of the settings that name it.
            let own = self.settings_for(path);
            let identity = self.identity(path)?;
            let context = self.supplied_context(&identity, own.as_deref().or(Some(naming)));
            let context = Context { is_prelude: true, ..context };
            let module = self.cache.module(path, self.read(path).ok()?, context);
            let file = LinkedFile::new(module, identity, own, None);
            let file = Loader::new(self, Role::Supplied, None).link(file).file;
            let mut supplied = FxHashMap::default();
            for each in Survey::default().new_files(&file) {
                supplied.insert(each.identity.clone(), each.clone());
            }
            Some(Arc::new(Prelude { file, supplied }))
        })
    }

    fn supplied_context(self, identity: &Path, settings: Option<&Settings>) -> Context {
        let mut context = context(Preferences::default(), settings, None);
        context.preferences.fallback.chapter = Preferences::default().fallback.chapter;
        if let Some(prelude) = settings.and_then(|settings| settings.prelude.as_ref()) {
            context.is_prelude = self.identity(&prelude.path).as_deref() == Some(identity);
        }
        context
    }

    /// Looks beside the importer, and then, if it is reached through a link, beside its target.
    fn find(self, importer: &LinkedFile, name: &str) -> Option<Found> {
        let with_any_extension = |plain: PathBuf| {
            let extended = PROGRAM_EXTENSIONS.map(|it| plain.with_added_extension(it));
            let mut candidates = std::iter::once(plain).chain(extended);
            candidates.find_map(|path| Some(Found { identity: self.identity(&path)?, path }))
        };
        with_any_extension(beside(&importer.module.path, name))
            .or_else(|| with_any_extension(beside(&importer.identity, name)))
    }
}

/// A file that exists.
struct Found {
    path: PathBuf,
    identity: PathBuf,
}

/// Follows the imports of one entry, or of one prelude.
struct Loader<'a> {
    shelf: Shelf<'a>,
    /// That of the files that are imported.
    role: Role,
    entry_prelude: Option<Arc<Prelude>>,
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
    fn new(shelf: Shelf<'a>, role: Role, entry_prelude: Option<Arc<Prelude>>) -> Loader<'a> {
        Loader { shelf, role, entry_prelude, trail: Vec::new(), met: FxHashMap::default() }
    }

    /// The entry's language is the fallback for the files that it imports.
    fn link_entry(
        shelf: Shelf<'a>,
        entry: LinkedFile,
        preferences: Preferences,
        prelude: Option<Arc<Prelude>>,
    ) -> Arc<LinkedFile> {
        let role = Role::Own {
            preferences: Preferences { fallback: entry.module.language, ..preferences },
            prelude: prelude.as_ref().map(|prelude| prelude.file.identity.clone()),
        };
        Loader::new(shelf, role, prelude).link(entry).file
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
        let finished = Finished { file: self.shelf.cache.share_file(file), is_particular };
        self.met.insert(finished.file.identity.clone(), Met::Finished(finished.clone()));
        finished
    }

    /// The file that an import names. If there is none to be had, this reports why.
    fn follow(&mut self, directive: &Directive<'_>) -> Option<Finished> {
        let name = quoted(&directive.path);
        let Some(found) = self.shelf.find(&self.importer().file, &directive.path) else {
            let hint = "The path starts from the folder of the file that imports it.";
            self.importer().report(format!("There is no file {name}."), Some(hint));
            return None;
        };
        match self.met.get(&found.identity) {
            Some(&Met::OnTrail(start)) => {
                self.report_cycle(start);
                None
            }
            Some(Met::Finished(Finished { file, is_particular })) => {
                let is_particular = *is_particular || file.module.path != found.path;
                Some(Finished { file: file.clone(), is_particular })
            }
            None => match self.load(found) {
                Ok(finished) => Some(finished),
                Err(why) => {
                    self.importer().report(format!("{name} cannot be read: {why}."), None);
                    None
                }
            },
        }
    }

    /// A file that this loader has not met. The error is a clause.
    fn load(&mut self, Found { path, identity }: Found) -> Result<Finished, String> {
        let cache = self.shelf.cache;
        let key = Imported { path: path.clone(), role: self.role.clone() };
        if let Some(file) = cache.imported.get(&key) {
            return Ok(Finished { file, is_particular: false });
        }
        let settings = self.shelf.settings_for(&path);
        let mut prelude_file = None;
        let context = match self.role {
            Role::Supplied => self.shelf.supplied_context(&identity, settings.as_deref()),
            Role::Own { preferences, .. } => {
                let prelude = self.shelf.prelude_of(settings.as_deref());
                let mut preludes = self.entry_prelude.iter().chain(&prelude);
                if let Some(file) = preludes.find_map(|prelude| prelude.supplied.get(&identity)) {
                    return Ok(Finished { file: file.clone(), is_particular: false });
                }
                prelude_file = prelude.map(|prelude| prelude.file.clone());
                context(preferences, settings.as_deref(), prelude_file.as_deref())
            }
        };
        let module = cache.module(&path, self.shelf.read(&path)?, context);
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
    fn report(&mut self, message: String, hint: Option<&str>) {
        let from = self.from.expect("an import is being followed");
        let error = Diagnostic::new(Code::Import, self.file.module.tree().range(from), message);
        self.file.import_errors.push(Diagnostic { hint: hint.map(str::to_owned), ..error });
    }
}
