//! Completion: the names that have a value at the cursor, the keywords that may stand there, and
//! what the course, the chapter's library and Source Academy's modules offer.

mod imports;
mod keywords;
#[cfg(test)]
mod tests;

use analysis::{Binding, BindingKind, Builtin, DeclarationId, FileId, Module, Program, ScopeId};
use rustc_hash::FxHashSet;
use syntax::{Edit, Kind, TextRange, TextSize, Token, TokenKind};

use crate::cursor::{name_at, scope_at, tokens_before, visible};
use crate::definition::Definition;
use crate::{Paragraph, Workspace};

/// With more names than this in scope, only those that match what is typed are sent.
const MOST_NAMES: usize = 200;

#[derive(Debug)]
pub struct Completions {
    /// The part of a word before the cursor, which a completion replaces.
    pub range: TextRange,
    /// The nearest first.
    pub items: Vec<Completion>,
    /// Typing more may bring items that are not here.
    pub is_partial: bool,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    pub explanation: Option<Paragraph>,
    /// Inserted instead of the label. `${1:name}` is a place to fill in, and `$0` the last one.
    pub snippet: Option<&'static str>,
    /// The module that has the name, and the edit that imports it from there.
    pub import: Option<(&'static str, Edit)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Function,
    Constant,
    Variable,
    Keyword,
    Snippet,
    Module,
    File,
    Folder,
}

impl CompletionKind {
    /// Whether it goes in the quotes of an import.
    pub fn is_path(self) -> bool {
        matches!(self, CompletionKind::Module | CompletionKind::File | CompletionKind::Folder)
    }
}

/// An import is never added before `own_start`.
pub fn completions(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
    own_start: TextSize,
) -> Option<Completions> {
    let module = &program[FileId::ENTRY];
    if is_in_comment(module, offset) {
        return None;
    }
    let mut before = tokens_before(module, offset);
    let mut range = TextRange::empty(offset);
    if let Some((last, rest)) = before.split_last().filter(|(it, _)| offset <= it.range.end()) {
        match last.kind {
            kind if kind == TokenKind::Name || kind.is_keyword() => {
                before = rest;
                range = TextRange::new(last.range.start(), offset);
            }
            TokenKind::String | TokenKind::Broken | TokenKind::Number => {
                return imports::module_names(workspace, module, rest, *last, offset);
            }
            _ => {}
        }
    }
    let site = Site { program, module, before, range, scope: scope_at(module, offset) };
    if let Some(items) = imports::exported_names(&site) {
        return Some(Completions { range, items, is_partial: false });
    }
    (!site.invents_a_name()).then(|| site.in_scope(own_start))
}

/// Where a word is being typed.
struct Site<'a> {
    program: &'a Program,
    module: &'a Module,
    /// The tokens before the word.
    before: &'a [Token],
    range: TextRange,
    scope: ScopeId,
}

impl Site<'_> {
    fn typed(&self) -> &str {
        &self.module.text[self.range]
    }

    fn in_scope(&self, own_start: TextSize) -> Completions {
        let program = self.program;
        let module = self.module;
        let mut taken: FxHashSet<&str> = FxHashSet::default();
        let mut in_scope: Vec<(&str, Binding)> = Vec::new();
        for id in visible(module, self.scope) {
            taken.insert(module.name_of(id));
            if !self.is_unassigned(id) {
                in_scope.push((module.name_of(id), Binding::Declared(id)));
            }
        }
        in_scope.extend(module.course_names().into_iter().filter(|(name, _)| taken.insert(name)));
        let mut is_partial = self.typed().is_empty();
        if in_scope.len() > MOST_NAMES {
            in_scope.retain(|(name, _)| crate::symbols::matches(self.typed(), name));
            in_scope.sort_by_key(|(name, _)| !name.starts_with(self.typed()));
            in_scope.truncate(MOST_NAMES);
            is_partial = true;
        }
        let mut items = Vec::new();
        for (name, binding) in in_scope {
            if let Some(definition) = Definition::of_binding(program, binding) {
                items.push(named(program, name, definition));
            }
        }
        items.extend(keywords::at(self));
        for builtin in Builtin::all().filter(|builtin| builtin.is_in(module.language)) {
            if taken.insert(builtin.name()) {
                items.push(named(program, builtin.name(), Definition::Library(builtin)));
            }
        }
        items.extend(imports::academy_names(self, &taken, own_start));
        Completions { range: self.range, items, is_partial }
    }

    /// Whether using the name here would be a use before its declaration.
    fn is_unassigned(&self, id: DeclarationId) -> bool {
        let scopes = &self.module.scopes;
        let declared = &self.module.scopes[id];
        let statement = self.module.tree().range(declared.node);
        let is_unfinished = self.before.last().is_some_and(|last| {
            last.range.end() == statement.end()
                && !matches!(last.kind, TokenKind::Semicolon | TokenKind::CloseBrace)
                && self.module.parse.lines.line(last.range.end())
                    == self.module.parse.lines.line(self.range.start())
        });
        !matches!(declared.kind, BindingKind::Parameter | BindingKind::Import)
            && scopes[self.scope].function == scopes[declared.scope].function
            && (self.range.start() < statement.end() || is_unfinished)
    }

    /// Where a name is being made up, a list would only get in the way.
    fn invents_a_name(&self) -> bool {
        use TokenKind::*;
        let tree = self.module.tree();
        let is_parameter = |name| {
            let parent =
                tree.ancestors(name).skip(1).find(|&it| !matches!(tree[it], Kind::Spread(_)));
            parent.is_some_and(|it| matches!(&tree[it], Kind::Lambda(it) if it.body != name))
        };
        let mut earlier = self.before.iter().rev().map(|token| token.kind);
        let in_parameters = earlier.find(|kind| !matches!(kind, Name | Comma | Ellipsis))
            == Some(OpenParen)
            && earlier.take(2).eq([Name, Function]);
        in_parameters
            || matches!(self.before.last().map(|it| it.kind), Some(Const | Let | Function | Dot))
            || name_at(self.module, self.range.end()).is_some_and(is_parameter)
    }
}

fn named(program: &Program, label: &str, definition: Definition) -> Completion {
    let kind = match definition {
        _ if definition.is_function(program) => CompletionKind::Function,
        Definition::Declared(file, id) => match program[file].scopes[id].kind {
            BindingKind::Constant | BindingKind::Import => CompletionKind::Constant,
            _ => CompletionKind::Variable,
        },
        _ => CompletionKind::Constant,
    };
    Completion {
        detail: Some(definition.heading(program)),
        explanation: definition.explanation(program),
        ..Completion::new(label, kind)
    }
}

impl Completion {
    fn new(label: &str, kind: CompletionKind) -> Completion {
        let label = label.to_owned();
        Completion { label, kind, detail: None, explanation: None, snippet: None, import: None }
    }
}

fn is_in_comment(module: &Module, offset: TextSize) -> bool {
    let comments = &module.parse.comments;
    comments[..comments.partition_point(|it| it.start() < offset)].last().is_some_and(|&comment| {
        let text = &module.text[comment];
        let is_closed = text.starts_with("/*") && text[2..].ends_with("*/");
        offset < comment.end() || offset == comment.end() && !is_closed
    })
}
