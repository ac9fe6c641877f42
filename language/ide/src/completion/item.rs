//! What completion offers.

use analysis::{BindingKind, Program};
use syntax::{Edit, TextRange};

use crate::definition::Definition;
use crate::description::Paragraph;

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

impl Completion {
    pub(super) fn new(label: &str, kind: CompletionKind) -> Completion {
        let label = label.to_owned();
        Completion { label, kind, detail: None, explanation: None, snippet: None, import: None }
    }

    /// A name, described by what it stands for.
    pub(super) fn named(program: &Program, label: &str, definition: Definition) -> Completion {
        let kind = match definition {
            _ if definition.is_function(program) => CompletionKind::Function,
            Definition::Declared(file, id) => match program[file].scopes[id].kind {
                BindingKind::Constant | BindingKind::Import => CompletionKind::Constant,
                _ => CompletionKind::Variable,
            },
            Definition::Library(_) | Definition::Academy(_) => CompletionKind::Constant,
        };
        Completion {
            detail: Some(definition.heading(program)),
            explanation: definition.explanation(program),
            ..Completion::new(label, kind)
        }
    }
}
