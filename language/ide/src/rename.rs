//! Rename, across files, or the reason that it would change what the program means.

#[cfg(test)]
mod tests;

use analysis::{Binding, DeclarationId, FileId, Module, Program, ScopeId, ScopeKind};
use rustc_hash::FxHashSet;
use syntax::{Edit, Kind, NodeId, TextRange, TextSize, TokenKind, is_name, quoted, tokenize};

use crate::cursor::{file_name, line_number, name_at, names};
use crate::references::{Aliases, Occurrences, Subject, search};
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
                    place.check_skipped_text(id)?;
                }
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
        let (tree, scopes) = (self.module.tree(), &self.module.scopes);
        let Some(symbol) = tree.symbol(new) else { return Ok(()) };
        let (home, shown) = (scopes[id].scope, quoted(new));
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
                    let (used, declared) = (self.line(name), self.line(scopes[inner].name));
                    return Err(Refusal(format!(
                        "The use {used} would be captured by the {shown} declared {declared}."
                    )));
                }
                Meaning::Renamed
                    if tree.name(name) == Some(new) && !self.is_for_other_files(name) =>
                {
                    let meant = match binding {
                        Some(Binding::Declared(it)) => {
                            format!("now means the one {}", self.line(scopes[it].name))
                        }
                        Some(_) => "now means the library's".to_owned(),
                        None => "is not declared".to_owned(),
                    };
                    let used = self.line(name);
                    return Err(Refusal(format!(
                        "It would capture the {shown} used {used}, which {meant}."
                    )));
                }
                _ => {}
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
    fn check_skipped_text(&self, id: DeclarationId) -> Result<(), Refusal> {
        let module = self.module;
        if module.parse.errors.is_empty() {
            return Ok(());
        }
        let (tree, declared, old) = (module.tree(), &module.scopes[id], module.name_of(id));
        let understood: FxHashSet<TextRange> = names(module).map(|name| tree.range(name)).collect();
        let reach = tree.range(module.scopes[declared.scope].node);
        let skipped = module.parse.tokens.windows(2).find(|pair| {
            let (before, token) = (pair[0], pair[1]);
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
            false => format!("on line {line} of {}", quoted(&file_name(self.module))),
        }
    }
}
