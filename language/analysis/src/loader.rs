//! Finding the files of a program: each file's settings, its prelude, and what it imports.
//!
//! A prelude is declared for every file under its settings, except for itself and the files that
//! it imports, since those are evaluated before it. We call these files *supplied*. They are the
//! course's and not the student's, so they may also use all of Source, whatever the chapter.
//!
//! Whether a file is supplied is known only once the prelude has been loaded. So the loader always
//! loads a file's prelude first, and then looks whether it has met the file on the way.

mod linking;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, NodeId, quoted};

use crate::cache::Cache;
use crate::files::{Files, InMemory, SourceText};
use crate::language::Preferences;
use crate::module::{Context, Directive, Module};
use crate::paths::{PROGRAM_EXTENSIONS, beside};
use crate::program::{File, FileId, Program};
use crate::scopes::Enclosing;
use crate::settings::Settings;

impl Program {
    /// The program that starts at a file. Its text is given, since it may not have been saved.
    pub fn load(
        path: &Path,
        text: impl Into<SourceText>,
        preferences: Preferences,
        files: &dyn Files,
        cache: &Cache,
    ) -> Program {
        let mut loader = Loader::new(preferences, files, cache);
        let settings = loader.settings_for(path);
        let mut prelude = loader.prelude_of(settings.as_deref());
        if loader.known.contains_key(&loader.identity(path)) {
            // The entry is itself supplied, so the program is only that file and its imports.
            loader = Loader { settings: loader.settings, ..Loader::new(preferences, files, cache) };
            loader.is_supplying = true;
            prelude = None;
        }
        let context = loader.context(path, settings.as_deref(), prelude);
        let module = cache.module(path.to_owned(), text.into(), context);
        loader.finish(File::new(module, settings, prelude))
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
        let cache = Cache::default();
        let mut loader = Loader::new(preferences, files, &cache);
        let settings = loader.settings_for(path);
        let context = loader.context(path, settings.as_deref(), None);
        let module = Arc::new(Module::within(enclosing, path, text, context));
        loader.finish(File::new(module, settings, None))
    }

    /// A text as the file `main.sjs` of a folder in memory.
    pub fn in_memory(text: &str, folder: &InMemory) -> Program {
        Program::load(
            Path::new("main.sjs"),
            text,
            Preferences::default(),
            folder,
            &Cache::default(),
        )
    }
}

impl File {
    fn new(module: Arc<Module>, settings: Option<Arc<Settings>>, prelude: Option<FileId>) -> File {
        File {
            module,
            settings,
            prelude,
            imports: Vec::new(),
            imported_files: FxHashMap::default(),
            import_errors: Vec::new(),
        }
    }
}

struct Loader<'a> {
    files: &'a dyn Files,
    cache: &'a Cache,
    /// Once the entry has been read, its language is the fallback for the files that it imports.
    preferences: Preferences,
    /// Whether the files that are met now are supplied.
    is_supplying: bool,
    /// The entry has the first id, although its prelude is loaded before it.
    loaded: FxHashMap<FileId, File>,
    next_id: FileId,
    order: Vec<FileId>,
    settings: Vec<Arc<Settings>>,
    /// By identity.
    known: FxHashMap<PathBuf, FileId>,
    /// The imports that are being followed, from the outermost.
    trail: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    importer: FileId,
    /// The string of the import.
    from: NodeId,
}

/// A file that exists.
struct Found {
    path: PathBuf,
    identity: PathBuf,
}

impl<'a> Loader<'a> {
    fn new(preferences: Preferences, files: &'a dyn Files, cache: &'a Cache) -> Loader<'a> {
        Loader {
            files,
            cache,
            preferences,
            is_supplying: false,
            loaded: FxHashMap::default(),
            next_id: FileId(FileId::ENTRY.0 + 1),
            order: Vec::new(),
            settings: Vec::new(),
            known: FxHashMap::default(),
            trail: Vec::new(),
        }
    }

    fn finish(mut self, entry: File) -> Program {
        self.preferences.fallback = entry.module.language;
        self.add(FileId::ENTRY, self.identity(&entry.module.path), entry);
        let take = |id| self.loaded.remove(&FileId(id)).expect("each id was given to a file");
        let files = (0..self.next_id.0).map(take).collect();
        Program { files, order: self.order, settings: self.settings }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path).unwrap_or_else(|| path.to_owned())
    }

    fn settings_for(&mut self, file: &Path) -> Option<Arc<Settings>> {
        let path = Settings::nearest(file, self.files)?;
        if let Some(known) = self.settings.iter().find(|known| known.path == path) {
            return Some(known.clone());
        }
        let settings = Arc::new(Settings::load(&path, self.files));
        self.settings.push(settings.clone());
        Some(settings)
    }

    /// Loads the prelude that some settings name, unless it is loaded already.
    fn prelude_of(&mut self, settings: Option<&Settings>) -> Option<FileId> {
        if self.is_supplying {
            return None;
        }
        let path = settings?.prelude.as_ref()?.path.clone();
        let identity = self.identity(&path);
        if let Some(&known) = self.known.get(&identity) {
            // A prelude from another folder may be what has led here, and is then not ready.
            return self.trail.iter().all(|link| link.importer != known).then_some(known);
        }
        self.is_supplying = true;
        let own_settings = self.settings_for(&path);
        let prelude = self.read(Found { path, identity }, own_settings, None);
        self.is_supplying = false;
        // The settings have an error of their own if their prelude cannot be read.
        prelude.ok()
    }

    fn context(&self, file: &Path, own: Option<&Settings>, prelude: Option<FileId>) -> Context {
        let mut context = Context {
            preferences: self.preferences,
            prelude: prelude.map(|prelude| self.loaded[&prelude].module.clone()),
            ..Context::default()
        };
        // A prelude may lie outside the folder of the settings that name it.
        let naming = self.settings.iter().find(|settings| {
            self.is_supplying
                && settings.prelude.as_ref().map(|it| self.identity(&it.path))
                    == Some(self.identity(file))
        });
        context.is_prelude = naming.is_some();
        if self.is_supplying {
            context.preferences = Preferences::default();
        }
        if let Some(settings) = own.or(naming.map(Arc::as_ref)) {
            let mut choice = settings.language;
            if self.is_supplying {
                choice.chapter = None;
            }
            context.preferences.fallback = choice.or(context.preferences.fallback);
            context.modules = settings.modules.clone();
            context.is_in_doubt = settings.has_errors();
            context.allows_parts = settings.parts || context.is_in_doubt;
        }
        context
    }

    /// Analyses a file that is not the entry, and follows its imports. The error is a clause.
    fn read(
        &mut self,
        found: Found,
        settings: Option<Arc<Settings>>,
        prelude: Option<FileId>,
    ) -> Result<FileId, String> {
        let text = self.files.read(&found.path)?;
        let context = self.context(&found.path, settings.as_deref(), prelude);
        let module = self.cache.module(found.path, text, context);
        let id = self.next_id;
        self.next_id.0 += 1;
        self.add(id, found.identity, File::new(module, settings, prelude));
        Ok(id)
    }

    fn add(&mut self, id: FileId, identity: PathBuf, file: File) {
        let module = file.module.clone();
        self.known.insert(identity, id);
        self.loaded.insert(id, file);
        for directive in module.directives() {
            if !directive.is_relative() {
                linking::to_module(self.file(id), &directive);
                continue;
            }
            self.trail.push(Link { importer: id, from: directive.from });
            let imported = syntax::recurse(|| self.follow(id, &directive));
            self.trail.pop();
            if let Some(imported) = imported {
                let exporter = self.loaded[&imported].module.clone();
                linking::to_file(self.file(id), &directive, imported, &exporter);
            }
        }
        self.order.push(id);
    }

    /// The file that an import names. If there is none to be had, this reports why.
    fn follow(&mut self, importer: FileId, directive: &Directive<'_>) -> Option<FileId> {
        let link = Link { importer, from: directive.from };
        let name = quoted(&directive.path);
        let Some(found) = self.find(&self.loaded[&importer].module.path, &directive.path) else {
            let hint = "The path starts from the folder of the file that imports it.";
            self.report(link, format!("There is no file {name}."), Some(hint));
            return None;
        };
        let settings = self.settings_for(&found.path);
        let prelude = self.prelude_of(settings.as_deref());
        if let Some(&known) = self.known.get(&found.identity) {
            let Some(start) = self.trail.iter().position(|link| link.importer == known) else {
                return Some(known);
            };
            self.report_cycle(start);
            return None;
        }
        match self.read(found, settings, prelude) {
            Ok(imported) => Some(imported),
            Err(why) => {
                self.report(link, format!("{name} cannot be read: {why}."), None);
                None
            }
        }
    }

    /// Looks beside the importer, and then, if it is reached through a link, beside its target.
    fn find(&self, importer: &Path, name: &str) -> Option<Found> {
        let with_any_extension = |plain: PathBuf| {
            let extended = PROGRAM_EXTENSIONS.map(|it| plain.with_added_extension(it));
            let mut candidates = std::iter::once(plain).chain(extended);
            candidates.find_map(|path| Some(Found { identity: self.files.identity(&path)?, path }))
        };
        with_any_extension(beside(importer, name))
            .or_else(|| with_any_extension(beside(&self.files.identity(importer)?, name)))
    }

    /// `start` is where the cycle begins in the trail.
    fn report_cycle(&mut self, start: usize) {
        let cycle = &self.trail[start..];
        let first = cycle[0];
        if cycle.len() == 1 {
            return self.report(first, "This file imports itself.".to_owned(), None);
        }
        let name = |link: &Link| quoted(&self.loaded[&link.importer].module.file_name());
        let names: Vec<String> = cycle.iter().chain([&first]).map(name).collect();
        let message = format!("These files import each other in a cycle: {}.", names.join(" -> "));
        self.report(first, message, Some("Move what they share into a file of its own."));
    }

    fn report(&mut self, link: Link, message: String, hint: Option<&str>) {
        let file = self.file(link.importer);
        let error = Diagnostic::new(Code::Import, file.module.tree().range(link.from), message);
        file.import_errors.push(Diagnostic { hint: hint.map(str::to_owned), ..error });
    }

    fn file(&mut self, id: FileId) -> &mut File {
        self.loaded.get_mut(&id).expect("a file is stored before its imports are followed")
    }
}
