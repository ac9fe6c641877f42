//! The search behind references, rename and the call hierarchy.
//!
//! Files share names through links. An export links a declaration to a name that other files see,
//! and an import links that name to a declaration of the importer's. A prelude's top-level names
//! are linked to every file that has the prelude, without any import.
//!
//! The search first climbs those links to where the thing is really declared. From there it
//! follows them all down again, and collects in each file the names that are bound to it.

use std::path::PathBuf;
use std::sync::Arc;

use analysis::{
    Binding, DeclarationId, FileId, LinkedFile, Module, Origin, PreludeName, Program, Survey,
};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Kind, NodeId, Renaming};

use crate::cursor::names;
use crate::definition::{import_of, local_half};
use crate::workspace::Workspace;

/// What a name belongs to, within one file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Declared(DeclarationId),
    /// The name in an export that other files import.
    Exported(NodeId),
    /// A declaration of one of the file's preludes.
    InPrelude(PreludeName),
}

/// A subject in one of the files of the program that was asked about.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    file: FileId,
    subject: Subject,
}

/// Whether a search passes through `as`, where the spelling changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aliases {
    Follow,
    Stop,
}

/// What a search found in one file.
pub(crate) struct Occurrences {
    pub(crate) file: Arc<LinkedFile>,
    pub(crate) subjects: Vec<Subject>,
    /// In the order of the text.
    pub(crate) names: Vec<NodeId>,
}

impl Start {
    /// For a name in the entry. `None` if no file declares it.
    pub(crate) fn at(program: &Program, name: NodeId) -> Option<Start> {
        let file = FileId::ENTRY;
        let module = &program[file];
        let local = local_half(module, name);
        let id = match module.scopes.binding(local)? {
            Binding::Declared(id) => id,
            Binding::Prelude(given) => {
                return Some(Start { file, subject: Subject::InPrelude(given) });
            }
            Binding::Outer(_) | Binding::Academy(_) | Binding::Library(_) => return None,
        };
        if local == name {
            Some(Start { file, subject: Subject::Declared(id) })
        } else if let Kind::Import { .. } = module.tree()[module.tree().parent(name)?] {
            export_behind(program, file, id)
        } else {
            Some(Start { file, subject: Subject::Exported(name) })
        }
    }

    /// One link nearer to the real declaration, unless this is as near as the search may go.
    fn climb(self, program: &Program, aliases: Aliases) -> Option<Start> {
        let Start { file, subject } = self;
        let may_pass = |is_alias: bool| !is_alias || aliases == Aliases::Follow;
        match subject {
            Subject::Declared(id) => {
                let import = import_of(program, file, id)?;
                export_behind(program, file, id)
                    .filter(|_| may_pass(import.renaming.alias.is_some()))
            }
            Subject::Exported(name) => {
                let local = local_half(&program[file], name);
                let subject = Subject::Declared(program[file].scopes.declaration_of(local)?);
                may_pass(local != name).then_some(Start { file, subject })
            }
            Subject::InPrelude(given) => {
                let subject = Subject::Declared(given.declaration);
                Some(Start { file: program.prelude_with(file, given), subject })
            }
        }
    }
}

/// The export that an imported name comes from.
fn export_behind(program: &Program, importer: FileId, id: DeclarationId) -> Option<Start> {
    let import = import_of(program, importer, id)?;
    let Origin::File { file, .. } = import.origin else { return None };
    let wanted = program[importer].text_of(import.renaming.name);
    let exports = program[file].exports();
    let export = exports.iter().find(|export| program[file].text_of(export.name) == wanted)?;
    Some(Start { file, subject: Subject::Exported(export.name) })
}

/// The file of the real declaration comes first, and that declaration is its first subject.
pub(crate) fn search(
    workspace: &dyn Workspace,
    program: &Program,
    mut start: Start,
    aliases: Aliases,
) -> Vec<Occurrences> {
    while let Some(higher) = start.climb(program, aliases) {
        start = higher;
    }
    let mut search = Search {
        workspace,
        asked: program,
        aliases,
        files: Vec::new(),
        known: FxHashMap::default(),
        importers: Importers::default(),
    };
    let mut pending =
        vec![Reached { file: search.file(program.linked(start.file)), subject: start.subject }];
    let mut seen = FxHashSet::default();
    while let Some(reached) = pending.pop() {
        if seen.insert(reached) {
            search.files[reached.file].subjects.push(reached.subject);
            pending.extend(search.links_down(reached));
        }
    }
    for occurrences in &mut search.files {
        occurrences.collect_names();
    }
    search.files
}

impl Occurrences {
    fn collect_names(&mut self) {
        let subjects: FxHashSet<Subject> = self.subjects.iter().copied().collect();
        for name in names(&self.file.module) {
            let is_bound_to_subject = match self.file.module.scopes.binding(name) {
                Some(Binding::Declared(id)) => subjects.contains(&Subject::Declared(id)),
                Some(Binding::Prelude(given)) => subjects.contains(&Subject::InPrelude(given)),
                _ => false,
            };
            if is_bound_to_subject || subjects.contains(&Subject::Exported(name)) {
                self.names.push(name);
            }
        }
        self.names.sort_unstable();
        self.names.dedup();
    }
}

/// A subject in one of the files that the search has come to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reached {
    /// An index into [`Search::files`].
    file: usize,
    subject: Subject,
}

struct Search<'a> {
    workspace: &'a dyn Workspace,
    asked: &'a Program,
    aliases: Aliases,
    files: Vec<Occurrences>,
    /// By identity, the index in `files`. Two programs may each have an analysis of one file, but
    /// as the text is the same, so are the ids.
    known: FxHashMap<PathBuf, usize>,
    importers: Importers,
}

impl Search<'_> {
    fn file(&mut self, file: &Arc<LinkedFile>) -> usize {
        *self.known.entry(file.identity.clone()).or_insert_with(|| {
            let file = file.clone();
            self.files.push(Occurrences { file, subjects: Vec::new(), names: Vec::new() });
            self.files.len() - 1
        })
    }

    fn links_down(&mut self, from: Reached) -> Vec<Reached> {
        let file = self.files[from.file].file.clone();
        match from.subject {
            Subject::Declared(id) => {
                [self.exports_of(from.file, id), self.users_of_prelude(&file, id)].concat()
            }
            Subject::Exported(name) => self.imports_of(&file, file.module.text_of(name)),
            Subject::InPrelude(_) => Vec::new(),
        }
    }

    fn exports_of(&self, file: usize, id: DeclarationId) -> Vec<Reached> {
        let module = &self.files[file].file.module;
        let mut reached = Vec::new();
        for export in module.exports().iter().filter(|export| export.declaration == Some(id)) {
            let is_alias = local_half(module, export.name) != export.name;
            if !is_alias || self.aliases == Aliases::Follow {
                reached.push(Reached { file, subject: Subject::Exported(export.name) });
            }
        }
        reached
    }

    fn users_of_prelude(&mut self, prelude: &LinkedFile, id: DeclarationId) -> Vec<Reached> {
        if !is_given_to_others(self.workspace, &prelude.module, id) {
            return Vec::new();
        }
        let name = prelude.module.name_of(id);
        let mut reached = Vec::new();
        for user in files_with_prelude(self.workspace, self.asked, prelude, name) {
            let given = PreludeName { distance: user.distance, declaration: id };
            reached
                .push(Reached { file: self.file(&user.file), subject: Subject::InPrelude(given) });
        }
        reached
    }

    fn imports_of(&mut self, exporter: &LinkedFile, name: &str) -> Vec<Reached> {
        self.importers.look_for(name, self.workspace, self.asked);
        let mut reached = Vec::new();
        for ImportIn { importer, renaming } in self.importers.of(exporter, name) {
            let file = self.file(&importer);
            // The file may have been saved between two readings of it.
            if !has_same_text(&self.files[file].file, &importer) {
                continue;
            }
            self.files[file].names.push(renaming.name);
            if (renaming.alias.is_none() || self.aliases == Aliases::Follow)
                && let Some(id) = importer.module.scopes.declaration_of(renaming.new_name())
            {
                reached.push(Reached { file, subject: Subject::Declared(id) });
            }
        }
        reached
    }
}

/// Who imports what.
///
/// Most searches ask about one name, and then only the files that contain it are analysed. An `as`
/// can bring a new name at each step, so at the second name all the files that import are taken.
#[derive(Default)]
struct Importers {
    coverage: Coverage,
    /// By the identity of the exporter, and the name.
    imports: FxHashMap<(PathBuf, String), Vec<ImportIn>>,
}

#[derive(Default)]
enum Coverage {
    #[default]
    Nothing,
    Name(String),
    Everything,
}

#[derive(Clone)]
struct ImportIn {
    importer: Arc<LinkedFile>,
    renaming: Renaming,
}

impl Importers {
    fn look_for(&mut self, name: &str, workspace: &dyn Workspace, asked: &Program) {
        let word = match &self.coverage {
            Coverage::Everything => return,
            Coverage::Name(covered) if covered == name => return,
            Coverage::Name(_) => {
                self.coverage = Coverage::Everything;
                "import"
            }
            Coverage::Nothing => {
                self.coverage = Coverage::Name(name.to_owned());
                name
            }
        };
        self.imports.clear();
        for importer in files_to_search(workspace, asked, word) {
            for import in &importer.imports {
                let Origin::File { file: exporter, .. } = &import.origin else { continue };
                let name = importer.module.text_of(import.renaming.name).to_owned();
                let found = ImportIn { importer: importer.clone(), renaming: import.renaming };
                self.imports.entry((exporter.identity.clone(), name)).or_default().push(found);
            }
        }
    }

    fn of(&self, exporter: &LinkedFile, name: &str) -> Vec<ImportIn> {
        self.imports.get(&(exporter.identity.clone(), name.to_owned())).cloned().unwrap_or_default()
    }
}

/// The workspace's files that contain a word, and all that they need, since an importer outside the
/// workspace is no program's entry. One may come twice.
fn files_to_search(workspace: &dyn Workspace, asked: &Program, word: &str) -> Vec<Arc<LinkedFile>> {
    let mut survey = Survey::default();
    let mut files = Vec::new();
    let others = workspace.files_with(word);
    for entry in std::iter::once(asked.linked(FileId::ENTRY)).chain(&others) {
        // Only as an entry is a file sure to have the import that closes a cycle.
        if survey.has_seen(&entry.identity) {
            files.push(entry.clone());
        }
        files.extend(survey.new_files(entry).into_iter().cloned());
    }
    files
}

fn has_same_text(one: &LinkedFile, other: &LinkedFile) -> bool {
    Arc::ptr_eq(&one.module, &other.module) || one.module.text == other.module.text
}

/// Whether a declaration is one that a prelude gives to the other files of its course, or a program
/// to its file of tests.
pub(crate) fn is_given_to_others(
    workspace: &dyn Workspace,
    module: &Module,
    id: DeclarationId,
) -> bool {
    module.top_level_declaration(module.name_of(id)) == Some(id)
        && (module.context.is_prelude || analysis::file_of_tests(&module.path, workspace).is_some())
}

/// A file that stands on some prelude.
pub(crate) struct PreludeUser {
    pub(crate) file: Arc<LinkedFile>,
    /// How many other preludes lie between the two.
    pub(crate) distance: u32,
}

/// The files that have this prelude and a name that is spelt `word`. One may come twice.
pub(crate) fn files_with_prelude(
    workspace: &dyn Workspace,
    asked: &Program,
    prelude: &LinkedFile,
    word: &str,
) -> Vec<PreludeUser> {
    // The prelude may have been saved between two readings of it, and then the ids differ.
    let is_same = |other: &Arc<LinkedFile>| {
        other.identity == prelude.identity && has_same_text(other, prelude)
    };
    let mut users = Vec::new();
    for file in files_to_search(workspace, asked, word) {
        let distance = file.preludes().position(is_same);
        if let Some(distance) = distance
            && file.module.tree().symbol(word).is_some()
        {
            users.push(PreludeUser { file, distance: distance as u32 });
        }
    }
    users
}
