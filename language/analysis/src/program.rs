//! A file together with the files that it imports, and the `import` diagnostics between them.

use std::ops::Index;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, Edit, Kind, Literal, NodeId, Renaming, quoted};

use crate::checks::nearest;
use crate::{Choice, DeclarationId, Module, Settings, academy};

/// Where imported files come from: the disk, or an editor's buffers.
pub trait Files {
    /// The path that is the same for every spelling of this file, or `None` if there is no file.
    fn identity(&self, path: &Path) -> Option<PathBuf>;

    /// The file's text, or a clause that says why not, such as "it is not a text file".
    fn read(&self, path: &Path) -> Result<String, String>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    pub const ENTRY: FileId = FileId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One imported name that was found.
#[derive(Clone, Copy, Debug)]
pub struct Import {
    pub renaming: Renaming,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    File { file: FileId, declaration: DeclarationId },
    Academy { module: &'static str, name: &'static str },
}

#[derive(Clone, Debug)]
struct File {
    module: Arc<Module>,
    imports: Vec<Import>,
    /// By the string of an import.
    imported_files: FxHashMap<NodeId, FileId>,
    import_errors: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Program {
    files: Vec<File>,
    /// Each file after those that it imports.
    order: Vec<FileId>,
}

impl Index<FileId> for Program {
    type Output = Arc<Module>;

    fn index(&self, file: FileId) -> &Arc<Module> {
        &self.files[file.index()].module
    }
}

impl Program {
    /// An imported file is in the entry's language, unless `forced` or its own comment says otherwise.
    pub fn load(entry: Arc<Module>, forced: Choice, files: &dyn Files) -> Program {
        let mut loader = Loader {
            program: Program { files: Vec::new(), order: Vec::new() },
            files,
            settings: Settings { forced, fallback: entry.language },
            known: FxHashMap::default(),
            loading: Vec::new(),
        };
        let identity = files.identity(&entry.path).unwrap_or_else(|| entry.path.clone());
        loader.add(identity, entry);
        loader.program
    }

    /// In the order of evaluation, which ends with the entry.
    pub fn files(&self) -> &[FileId] {
        &self.order
    }

    pub fn imports(&self, file: FileId) -> &[Import] {
        &self.files[file.index()].imports
    }

    /// The file that the string of an import leads to, even if none of the names is found there.
    pub fn imported_file(&self, file: FileId, from: NodeId) -> Option<FileId> {
        self.files[file.index()].imported_files.get(&from).copied()
    }

    /// All that is reported in one file, in order of position.
    pub fn diagnostics(&self, file: FileId) -> Vec<&Diagnostic> {
        let File { module, import_errors, .. } = &self.files[file.index()];
        let mut all: Vec<&Diagnostic> = import_errors.iter().chain(&module.diagnostics).collect();
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    /// The reasons that the program cannot start. A use before declaration is none: as in the
    /// book, it fails only when evaluation reaches it.
    pub fn obstacles(&self) -> Vec<(FileId, Diagnostic)> {
        let mut obstacles = Vec::new();
        for &file in self.files() {
            let errors = (self.diagnostics(file).into_iter())
                .filter(|found| found.is_error() && found.code != Code::UseBeforeDeclaration);
            obstacles.extend(
                errors.cloned().chain(self.academy_imports(file)).map(|error| (file, error)),
            );
        }
        obstacles
    }

    fn academy_imports(&self, file: FileId) -> impl Iterator<Item = Diagnostic> {
        directives(&self[file]).filter(|(.., name)| academy::modules().contains_key(name)).map(
            move |(_, from, name)| {
                let message = format!("The module `{name}` runs only on Source Academy.");
                Diagnostic::new(Code::Import, self[file].tree().range(from), message).with_hint(
                    "sourcescope can check a program that imports it, but cannot run it.",
                )
            },
        )
    }
}

/// Each import of a module: its names, its string and the text of that string.
fn directives(module: &Module) -> impl Iterator<Item = (&[Renaming], NodeId, String)> {
    let tree = module.tree();
    tree.statements(tree.root()).iter().filter_map(|&statement| {
        let Kind::Import { names, from } = &tree[statement] else { return None };
        let Kind::Literal(Literal::String(units)) = &tree[*from] else { return None };
        Some((&**names, *from, String::from_utf16_lossy(units)))
    })
}

struct Loader<'a> {
    program: Program,
    files: &'a dyn Files,
    settings: Settings,
    known: FxHashMap<PathBuf, FileId>,
    /// The files whose imports are being followed, each with the import that leads to the next.
    loading: Vec<(FileId, NodeId)>,
}

impl Loader<'_> {
    fn add(&mut self, identity: PathBuf, module: Arc<Module>) -> FileId {
        let file = FileId(self.program.files.len() as u32);
        self.known.insert(identity, file);
        self.program.files.push(File {
            module: module.clone(),
            imports: Vec::new(),
            imported_files: FxHashMap::default(),
            import_errors: Vec::new(),
        });
        for (names, from, name) in directives(&module) {
            if name.starts_with("./") || name.starts_with("../") {
                self.loading.push((file, from));
                let imported = syntax::recurse(|| self.load(file, from, &name));
                self.loading.pop();
                if let Some(imported) = imported {
                    self.program.files[file.index()].imported_files.insert(from, imported);
                    self.import_from_file(file, names, imported);
                }
            } else {
                self.import_from_academy(file, names, from, &name);
            }
        }
        self.program.order.push(file);
        file
    }

    fn load(&mut self, importer: FileId, from: NodeId, name: &str) -> Option<FileId> {
        let path = beside(&self.program[importer].path, name);
        let found = ["", ".sjs", ".source", ".js"].into_iter().find_map(|extension| {
            let mut path = path.clone();
            path.as_mut_os_string().push(extension);
            Some((self.files.identity(&path)?, path))
        });
        let Some((identity, path)) = found else {
            let hint = "The path starts from the folder of the file that imports it.";
            self.report(importer, from, format!("There is no file {}.", quoted(name)), Some(hint));
            return None;
        };
        if let Some(&file) = self.known.get(&identity) {
            let cycle = self.loading.iter().position(|&(loading, _)| loading == file);
            cycle.inspect(|&start| self.report_cycle(start));
            return cycle.is_none().then_some(file);
        }
        match self.files.read(&path) {
            Ok(text) => Some(self.add(identity, Arc::new(Module::new(path, text, self.settings)))),
            Err(why) => {
                self.report(
                    importer,
                    from,
                    format!("{} cannot be read: {why}.", quoted(name)),
                    None,
                );
                None
            }
        }
    }

    fn report_cycle(&mut self, start: usize) {
        let cycle = &self.loading[start..];
        let (file, from) = cycle[0];
        if cycle.len() == 1 {
            return self.report(file, from, "This file imports itself.".to_owned(), None);
        }
        let names: Vec<String> = (cycle.iter().chain(&cycle[..1]))
            .map(|&(each, _)| {
                quoted(&self.program[each].path.file_name().unwrap_or_default().to_string_lossy())
            })
            .collect();
        let message = format!("These files import each other in a cycle: {}.", names.join(" -> "));
        self.report(file, from, message, Some("Move what they share into a file of its own."));
    }

    fn import_from_file(&mut self, importer: FileId, names: &[Renaming], file: FileId) {
        let exporter = self.program[file].clone();
        let exports: FxHashMap<&str, Option<DeclarationId>> = (exporter.exports().into_iter())
            .map(|export| (exporter.text_of(export.name), export.declaration))
            .collect();
        let module = self.program[importer].clone();
        for &renaming in names {
            let Some(name) = module.tree().name(renaming.name) else { continue };
            match exports.get(name) {
                Some(&Some(declaration)) => {
                    self.link(importer, renaming, Origin::File { file, declaration })
                }
                // The exporter has an error of its own that explains this.
                Some(None) => {}
                None => {
                    let place = exporter.path.file_name().unwrap_or_default().to_string_lossy();
                    self.report_missing(importer, renaming, &place, exports.keys().copied());
                }
            }
        }
    }

    fn import_from_academy(
        &mut self,
        importer: FileId,
        names: &[Renaming],
        from: NodeId,
        name: &str,
    ) {
        let Some((module, exports)) = academy::modules().get_key_value(name) else {
            let hint = match nearest(name, academy::modules().keys().map(String::as_str)) {
                Some(meant) => format!("Did you mean `{meant}`?"),
                None => "The path of a file of your own starts with `./` or `../`.".to_owned(),
            };
            let message = format!("Source Academy has no module {}.", quoted(name));
            return self.report(importer, from, message, Some(&hint));
        };
        for &renaming in names {
            let Some(name) = self.program[importer].tree().name(renaming.name) else { continue };
            match exports.get_key_value(name) {
                Some((name, _)) => self.link(importer, renaming, Origin::Academy { module, name }),
                None => self.report_missing(
                    importer,
                    renaming,
                    module,
                    exports.keys().map(String::as_str),
                ),
            }
        }
    }

    fn link(&mut self, importer: FileId, renaming: Renaming, origin: Origin) {
        self.program.files[importer.index()].imports.push(Import { renaming, origin });
    }

    fn report_missing<'a>(
        &mut self,
        importer: FileId,
        renaming: Renaming,
        place: &str,
        exports: impl Iterator<Item = &'a str>,
    ) {
        let File { module, import_errors, .. } = &mut self.program.files[importer.index()];
        let (range, name) = (module.tree().range(renaming.name), module.text_of(renaming.name));
        let message = format!("{} does not export {}.", quoted(place), quoted(name));
        let mut error = Diagnostic::new(Code::Import, range, message);
        if let Some(meant) = (import_errors.len() < 50).then(|| nearest(name, exports)).flatten() {
            error = error
                .with_hint(format!("Did you mean {}?", quoted(meant)))
                .with_fix(format!("Change to {}", quoted(meant)), [Edit::replace(range, meant)]);
        }
        import_errors.push(error);
    }

    fn report(&mut self, file: FileId, node: NodeId, message: String, hint: Option<&str>) {
        let File { module, import_errors, .. } = &mut self.program.files[file.index()];
        let error = Diagnostic::new(Code::Import, module.tree().range(node), message);
        import_errors.push(Diagnostic { hint: hint.map(str::to_owned), ..error });
    }
}

/// The path that an import in `importer` names, without the `.` and `..` that can be spared.
fn beside(importer: &Path, name: &str) -> PathBuf {
    let mut path = importer.parent().unwrap_or(Path::new("")).to_owned();
    for part in name.split('/') {
        match part {
            "" | "." => {}
            ".." if matches!(path.components().next_back(), Some(Component::Normal(_))) => {
                _ = path.pop()
            }
            _ => path.push(part),
        }
    }
    path
}
