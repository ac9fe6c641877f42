//! The ways in which a new name could change what a program means.

use analysis::{Binding, DeclarationId, Module, PreludeName, ScopeId, ScopeKind};
use rustc_hash::FxHashSet;
use syntax::{Edit, Fix, Kind, NodeId, TextRange, TokenKind, quoted};

use crate::cursor::{line_number, names, visible};

/// Why a name cannot be renamed, as a whole sentence for the user.
#[derive(Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

/// What the new name would mean in a scope.
#[derive(Clone, Copy)]
enum Meaning {
    /// The scope is outside that of the renamed declaration.
    Unchanged,
    Renamed,
    /// A declaration further in has the new name already.
    Inner(DeclarationId),
}

/// Looks for conflicts in one file.
pub(super) struct Conflicts<'a> {
    pub(super) module: &'a Module,
    /// A message names the file only if it is not the one that the user is in.
    pub(super) is_entry: bool,
}

impl Conflicts<'_> {
    /// The new name must not be taken in the declaration's own frame. No use of the old name may
    /// come to mean another declaration, and no use of the new name may come to mean this one.
    pub(super) fn check_frames(&self, id: DeclarationId, new: &str) -> Result<(), Refusal> {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        let Some(symbol) = tree.symbol(new) else { return Ok(()) };
        let home = scopes[id].scope;
        let shown = quoted(new);
        // A scope comes after its parent, so one pass finds the meaning in each.
        let mut meanings: Vec<Meaning> = Vec::new();
        for scope in scopes.scopes() {
            let namesake = scopes[scope].declarations().find(|&it| scopes[it].symbol == symbol);
            if let Some(other) = namesake.filter(|_| self.share_names(home, scope)) {
                let line = self.line(scopes[other].name);
                return Err(Refusal(format!("{shown} is already declared {line}.")));
            }
            let around = match scopes[scope].parent {
                Some(parent) => meanings[parent.index()],
                None => Meaning::Unchanged,
            };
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

    /// For a file that has the prelude in which `given` is to be renamed.
    pub(super) fn check_prelude_name(&self, given: PreludeName, new: &str) -> Result<(), Refusal> {
        let module = self.module;
        let scopes = &module.scopes;
        for name in names(module) {
            match scopes.binding(name) {
                Some(Binding::Prelude(used)) if used == given => {
                    let mut declared = visible(module, scopes.scope_at(name));
                    if let Some(inner) = declared.find(|&it| module.name_of(it) == new) {
                        return Err(self.would_be_captured(name, inner));
                    }
                }
                Some(Binding::Declared(_)) => {}
                Some(Binding::Prelude(used)) if used.distance < given.distance => {}
                _ if module.text_of(name) == new && !self.is_for_other_files(name) => {
                    return Err(self.would_capture(name));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A prelude between this file and the one that declares `given` must not have the new name.
    pub(super) fn check_nearer_preludes(
        &self,
        given: PreludeName,
        new: &str,
    ) -> Result<(), Refusal> {
        let module = self.module;
        let is_use = |&name: &NodeId| module.scopes.binding(name) == Some(Binding::Prelude(given));
        let Some(used) = names(module).find(is_use) else { return Ok(()) };
        let mut nearer = module.context.preludes().take(given.distance as usize);
        match nearer.find(|prelude| prelude.top_level_declaration(new).is_some()) {
            Some(prelude) => Err(Refusal(format!(
                "The use {} would be captured by the {} of the prelude {}.",
                self.line(used),
                quoted(new),
                quoted(&prelude.file_name())
            ))),
            None => Ok(()),
        }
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
    pub(super) fn check_parts(
        &self,
        id: DeclarationId,
        renamed: &[NodeId],
        new: &str,
    ) -> Result<(), Refusal> {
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
        let parent = tree.parent(name).map(|parent| &tree[parent]);
        if let Some(Kind::ExportNames(names)) = parent {
            return names.iter().any(|it| it.alias == Some(name));
        }
        matches!(parent, Some(Kind::Import { .. })) && self.module.scopes.binding(name).is_none()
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
    pub(super) fn check_skipped_text(&self, old: &str, within: NodeId) -> Result<(), Refusal> {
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

    pub(super) fn check_exports(&self, new: &str) -> Result<(), Refusal> {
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
        if self.is_entry {
            format!("on line {line}")
        } else {
            format!("on line {line} of {}", quoted(&self.module.file_name()))
        }
    }
}
