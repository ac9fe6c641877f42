//! One file, with everything that can be known of it without reading another.

use std::path::PathBuf;

use syntax::{Diagnostic, Edit, Kind, NodeId, Parse, Tree};

use crate::scan_out::scan_out;
use crate::{Choice, DeclarationId, Enclosing, Header, Language, Scopes, Settings, checks};

#[derive(Debug)]
pub struct Module {
    /// As it should be shown. Imports are relative to its folder.
    pub path: PathBuf,
    pub text: String,
    pub parse: Parse,
    pub header: Header,
    pub language: Language,
    pub scopes: Scopes,
    /// The parser's and the analysis's, in order of position.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
pub struct Export {
    /// The name that other files import.
    pub name: NodeId,
    /// `None` if it names nothing that the file declares.
    pub declaration: Option<DeclarationId>,
}

impl Module {
    pub fn new(path: impl Into<PathBuf>, text: String, settings: Settings) -> Module {
        Module::within(&Enclosing::default(), path, text, settings)
    }

    /// A module whose Program frame extends frames that exist already.
    pub fn within(
        enclosing: &Enclosing,
        path: impl Into<PathBuf>,
        text: String,
        settings: Settings,
    ) -> Module {
        let parse = syntax::parse(&text);
        let header = Header::find(&text, &parse);
        let chosen = header.language(&text, settings);
        let language = *chosen.as_ref().unwrap_or(&settings.forced.or(settings.fallback));
        let (scopes, names) = scan_out(&parse.tree, enclosing);
        let mut module = Module {
            path: path.into(),
            text,
            parse,
            header,
            language,
            scopes,
            diagnostics: Vec::new(),
        };
        module.diagnostics = match chosen {
            Ok(_) => checks::run(&module, &names, enclosing),
            // By the rules of another language, anything else we found might be wrong.
            Err(unsupported) => vec![unsupported],
        };
        module
    }

    pub fn tree(&self) -> &Tree {
        &self.parse.tree
    }

    pub fn text_of(&self, node: NodeId) -> &str {
        &self.text[self.tree().range(node)]
    }

    pub fn name_of(&self, declaration: DeclarationId) -> &str {
        self.tree().spelling(self.scopes[declaration].symbol)
    }

    /// The edits that put the file in another language, by its first-line comment.
    pub fn set_language(&self, choice: Choice) -> Vec<Edit> {
        self.header.edits(self.parse.lines.line_break(&self.text), choice)
    }

    /// The assignment whose target this node is.
    pub fn assignment_to(&self, node: NodeId) -> Option<NodeId> {
        let tree = self.tree();
        let is_parenthesized = |&outer: &NodeId| matches!(tree[outer], Kind::Parenthesized(_));
        let outer = tree.ancestors(node).skip(1).find(|outer| !is_parenthesized(outer))?;
        matches!(tree[outer], Kind::Assignment { target, .. } if tree.without_parentheses(target) == node)
            .then_some(outer)
    }

    /// The name that a lambda is declared with, in `function f...` or `const f = ...`.
    pub fn function_name(&self, lambda: NodeId) -> Option<&str> {
        let tree = self.tree();
        match tree[tree.parent(lambda)?] {
            Kind::Declaration { name, .. } => tree.name(name),
            _ => None,
        }
    }

    /// Whether a name is declared as a function, or with a lambda expression as its value.
    pub(crate) fn declares_function(&self, declaration: DeclarationId) -> bool {
        let tree = self.tree();
        matches!(tree[self.scopes[declaration].node], Kind::Declaration { value, .. }
            if matches!(tree[tree.without_parentheses(value)], Kind::Lambda(_)))
    }

    /// Whether a name stands inside the function that it names.
    pub(crate) fn is_recursive_use(&self, name: NodeId, declaration: DeclarationId) -> bool {
        let tree = self.tree();
        tree.range(self.scopes[declaration].node).contains_range(tree.range(name))
            && self.declares_function(declaration)
    }

    /// Whether a name stands in `export { ... }`, which is read once the file has been evaluated.
    pub(crate) fn is_export(&self, name: NodeId) -> bool {
        let tree = self.tree();
        tree.parent(name).is_some_and(|parent| matches!(tree[parent], Kind::ExportNames(_)))
    }

    pub fn exports(&self) -> Vec<Export> {
        let tree = self.tree();
        let export = |name, local| Export { name, declaration: self.scopes.declaration_of(local) };
        let mut exports = Vec::new();
        for &statement in tree.statements(tree.root()) {
            match &tree[statement] {
                &Kind::Export(declaration) => {
                    if let Kind::Declaration { name, .. } = tree[declaration] {
                        exports.push(export(name, name));
                    }
                }
                Kind::ExportNames(names) => {
                    exports.extend(names.iter().map(|each| export(each.new_name(), each.name)));
                }
                _ => {}
            }
        }
        exports
    }
}
