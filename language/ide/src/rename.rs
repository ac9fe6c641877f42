//! Rename, across files, or the reason that it would change what the program means.

#[cfg(test)]
mod tests;

use analysis::{Binding, DeclarationId, FileId, Module, Program, ScopeId, ScopeKind};
use rustc_hash::FxHashSet;
use syntax::{Edit, Fix, Kind, NodeId, TextRange, TextSize, TokenKind, is_name, quoted, tokenize};

use crate::cursor::{line_number, name_at, names, visible};
use crate::references::{
    Aliases, Occurrences, Subject, files_with_prelude, is_given_to_others, search,
};
use crate::{InFile, Workspace};

/// A whole sentence for the user.
#[derive(Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

/// The name that a rename here would change.
pub fn prepare_rename(program: &Program, offset: TextSize) -> Result<TextRange, Refusal> {
    subject_at(program, offset).map(|(name, _)| program[FileId::ENTRY].tree().range(name))
}

pub fn rename(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
    new: &str,
) -> Result<Vec<InFile<Vec<Edit>>>, Refusal> {
    let entry = &program[FileId::ENTRY];
    let (name, subject) = subject_at(program, offset)?;
    let old = entry.text_of(name);
    check_spelling(new)?;
    if new == old {
        return Ok(Vec::new());
    }
    let files = search(workspace, program, subject, Aliases::Stop);
    let foreign_import = foreign_import(&files[0]);
    let mut changes = Vec::new();
    for (index, Occurrences { module, subjects, names }) in files.into_iter().enumerate() {
        let place = Place { module: &module, is_entry: module.path == entry.path };
        for subject in subjects {
            match subject {
                Subject::Declared(id) => {
                    place.check_frames(id, new)?;
                    place.check_skipped_text(old, module.scopes[module.scopes[id].scope].node)?;
                    place.check_parts(id, &names, new)?;
                    if is_given_to_others(&module, id) {
                        for user in files_with_prelude(workspace, program, &module, new) {
                            let is_entry = user.path == entry.path;
                            Place { module: &user, is_entry }.check_prelude_name(id, new)?;
                        }
                    }
                }
                Subject::InPrelude(_) => place.check_skipped_text(old, module.tree().root())?,
                Subject::Exported(_) => place.check_exports(new)?,
            }
        }
        let edit = |name| match foreign_import {
            Some(import) if index == 0 && import == name => {
                Edit::replace(module.tree().range(name), format!("{old} as {new}"))
            }
            _ => Edit::replace(module.tree().range(name), new),
        };
        changes.push(InFile { found: names.into_iter().map(edit).collect(), module });
    }
    Ok(changes)
}

fn subject_at(program: &Program, offset: TextSize) -> Result<(NodeId, (FileId, Subject)), Refusal> {
    let module = &program[FileId::ENTRY];
    let name = name_at(module, offset).ok_or(Refusal("There is no name here to rename.".into()))?;
    let why = match (Subject::of(program, name), module.scopes.binding(name)) {
        (_, Some(Binding::Declared(id))) if module.scopes[id].redeclared => {
            "is declared more than once in its frame, and a use could mean either"
        }
        (Some(subject), _) => return Ok((name, subject)),
        (_, Some(Binding::Library(_))) => "belongs to the library",
        (_, Some(Binding::Academy(_))) => "belongs to one of Source Academy's modules",
        _ => "is not declared in your program",
    };
    Err(Refusal(format!("{} {why}, so it cannot be renamed.", quoted(module.text_of(name)))))
}

fn check_spelling(new: &str) -> Result<(), Refusal> {
    let is_keyword =
        tokenize(new).is_ok_and(|it| matches!(it[..], [only] if only.kind.is_keyword()));
    let why = match new {
        _ if is_keyword => "is a reserved word, so it cannot be a name.",
        // JavaScript lets no program declare these at its top level.
        "undefined" | "NaN" | "Infinity" => "is a value of the language, so choose another name.",
        _ if is_name(new) => return Ok(()),
        _ => "is not a name. A name has letters, digits, `_` and `$`, and starts with no digit.",
    };
    Err(Refusal(format!("{} {why}", quoted(new))))
}

/// An import whose export is out of reach, as a module of Source Academy is, gets an `as`.
fn foreign_import(origin: &Occurrences) -> Option<NodeId> {
    let Subject::Declared(id) = origin.subjects[0] else { return None };
    let declared = &origin.module.scopes[id];
    let Kind::Import { names, .. } = &origin.module.tree()[declared.node] else { return None };
    names.iter().any(|each| each.name == declared.name).then_some(declared.name)
}

/// What the new name would mean in a scope.
#[derive(Clone, Copy)]
enum Meaning {
    /// The scope is outside that of the renamed declaration.
    Unchanged,
    Renamed,
    /// A declaration further in has the new name already.
    Inner(DeclarationId),
}

struct Place<'a> {
    module: &'a Module,
    is_entry: bool,
}

impl Place<'_> {
    fn check_frames(&self, id: DeclarationId, new: &str) -> Result<(), Refusal> {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        let Some(symbol) = tree.symbol(new) else { return Ok(()) };
        let home = scopes[id].scope;
        let shown = quoted(new);
        let mut meanings: Vec<Meaning> = Vec::new();
        for scope in scopes.scopes() {
            let namesake = scopes[scope].declarations().find(|&it| scopes[it].symbol == symbol);
            if let Some(other) = namesake.filter(|_| self.share_names(home, scope)) {
                let line = self.line(scopes[other].name);
                return Err(Refusal(format!("{shown} is already declared {line}.")));
            }
            let around = scopes[scope].parent.map_or(Meaning::Unchanged, |it| meanings[it.index()]);
            meanings.push(match (around, namesake) {
                _ if scope == home => Meaning::Renamed,
                (Meaning::Unchanged, _) | (_, None) => around,
                (_, Some(inner)) => Meaning::Inner(inner),
            });
        }
        for name in names(self.module) {
            let binding = scopes.binding(name);
            match meanings[scopes.scope_at(name).index()] {
                Meaning::Inner(inner) if binding == Some(Binding::Declared(id)) => {
                    return Err(self.would_be_captured(name, inner));
                }
                Meaning::Renamed
                    if tree.name(name) == Some(new) && !self.is_for_other_files(name) =>
                {
                    return Err(self.would_capture(name));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn would_capture(&self, name: NodeId) -> Refusal {
        let scopes = &self.module.scopes;
        let meant = match scopes.binding(name) {
            Some(Binding::Declared(it)) => {
                format!("now means the one {}", self.line(scopes[it].name))
            }
            Some(Binding::Prelude(_)) => "now means the prelude's".to_owned(),
            Some(Binding::Academy(export)) => {
                format!("now means that of `{}`", export.module().name())
            }
            Some(Binding::Library(_) | Binding::Outer(_)) => "now means the library's".to_owned(),
            None => "is not declared".to_owned(),
        };
        let shown = quoted(self.module.text_of(name));
        Refusal(format!("It would capture the {shown} used {}, which {meant}.", self.line(name)))
    }

    /// For a file that has the prelude in which `id` is to be renamed.
    fn check_prelude_name(&self, id: DeclarationId, new: &str) -> Result<(), Refusal> {
        let module = self.module;
        let scopes = &module.scopes;
        for name in names(module) {
            match scopes.binding(name) {
                Some(Binding::Prelude(used)) if used == id => {
                    let mut declared = visible(module, scopes.scope_at(name));
                    if let Some(inner) = declared.find(|&it| module.name_of(it) == new) {
                        return Err(self.would_be_captured(name, inner));
                    }
                }
                Some(Binding::Declared(_)) => {}
                _ if module.text_of(name) == new && !self.is_for_other_files(name) => {
                    return Err(self.would_capture(name));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn would_be_captured(&self, name: NodeId, inner: DeclarationId) -> Refusal {
        Refusal(format!(
            "The use {} would be captured by the {} declared {}.",
            self.line(name),
            quoted(self.module.name_of(inner)),
            self.line(self.module.scopes[inner].name)
        ))
    }

    /// A file is read in parts only while it declares a name twice. If the rename ends that, the
    /// names of a later part reach up into the earlier ones, where they may hide the library's.
    fn check_parts(&self, id: DeclarationId, renamed: &[NodeId], new: &str) -> Result<(), Refusal> {
        let module = self.module;
        let scopes = &module.scopes;
        if scopes.sections().len() == 1 || scopes[scopes[id].scope].kind != ScopeKind::Program {
            return Ok(());
        }
        let edit = |&name: &NodeId| Edit::replace(module.tree().range(name), new);
        let rename = Fix { title: String::new(), edits: renamed.iter().map(edit).collect() };
        let after = Module::new(&module.path, rename.apply(&module.text), module.context.clone());
        if after.scopes.sections().len() == scopes.sections().len() {
            return Ok(());
        }
        // Only spellings have changed, so both trees have the same nodes.
        for (name, same) in names(module).zip(names(&after)) {
            let was_from_outside =
                !matches!(scopes.binding(name), None | Some(Binding::Declared(_)));
            if was_from_outside && after.scopes.declaration_of(same).is_some() {
                return Err(Refusal(format!(
                    "The file would no longer be read in parts, and the {} used {} would then \
                     mean a later part's.",
                    quoted(module.text_of(name)),
                    self.line(name)
                )));
            }
        }
        Ok(())
    }

    /// The `a` of `import { a as b }` or of `export { b as a }`, which no frame here binds.
    fn is_for_other_files(&self, name: NodeId) -> bool {
        let tree = self.module.tree();
        self.module.scopes.binding(name).is_none()
            && match tree.parent(name).map(|parent| &tree[parent]) {
                Some(Kind::Import { .. }) => true,
                Some(Kind::ExportNames(names)) => names.iter().any(|it| it.alias == Some(name)),
                _ => false,
            }
    }

    /// A function's body may not declare one of its parameters again.
    fn share_names(&self, a: ScopeId, b: ScopeId) -> bool {
        let scopes = &self.module.scopes;
        let is_body = |body: ScopeId, of: ScopeId| {
            scopes[body].kind == ScopeKind::Block
                && scopes[body].parent == Some(of)
                && matches!(&self.module.tree()[scopes[of].node], Kind::Lambda(it) if it.body == scopes[body].node)
        };
        a == b || is_body(a, b) || is_body(b, a)
    }

    /// The parser skips what it cannot understand, and a use in there would keep the old name.
    fn check_skipped_text(&self, old: &str, within: NodeId) -> Result<(), Refusal> {
        let module = self.module;
        if module.parse.errors.is_empty() {
            return Ok(());
        }
        let tree = module.tree();
        let understood: FxHashSet<TextRange> = names(module).map(|name| tree.range(name)).collect();
        let reach = tree.range(within);
        let skipped = module.parse.tokens.windows(2).find(|pair| {
            let before = pair[0];
            let token = pair[1];
            before.kind != TokenKind::Dot
                && &module.text[token.range] == old
                && reach.contains_range(token.range)
                && !understood.contains(&token.range)
        });
        match skipped {
            Some(pair) => Err(Refusal(format!(
                "A syntax error hides what the {} {} refers to. Correct it first.",
                quoted(old),
                self.line_of(pair[1].range)
            ))),
            None => Ok(()),
        }
    }

    fn check_exports(&self, new: &str) -> Result<(), Refusal> {
        match self.module.exports().iter().find(|it| self.module.text_of(it.name) == new) {
            Some(other) => Err(Refusal(format!(
                "{} is already exported {}.",
                quoted(new),
                self.line(other.name)
            ))),
            None => Ok(()),
        }
    }

    fn line(&self, node: NodeId) -> String {
        self.line_of(self.module.tree().range(node))
    }

    fn line_of(&self, range: TextRange) -> String {
        let line = line_number(self.module, range);
        match self.is_entry {
            true => format!("on line {line}"),
            false => format!("on line {line} of {}", quoted(&self.module.file_name())),
        }
    }
}
