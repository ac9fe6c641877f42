//! The scope tree: which frames a program makes, and which of them each name refers to.
//!
//! The diagnostics, the editor's features, the compiler's frame layout and the debugger's scopes
//! all read this one structure, so they cannot disagree.

use std::ops::{Index, Range};

use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId, Symbol, TextRange, Tree};

use crate::academy::{AcademyModule, AcademyName};
use crate::library::Builtin;
use crate::sections::Section;
pub use crate::statement_names::BindingKind;

/// Scopes are numbered in the order in which they begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ScopeId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeclarationId(pub(crate) u32);

impl ScopeId {
    /// The outermost scope of a file. As a [`Scope::function`], it stands for "in no function".
    pub const PROGRAM: ScopeId = ScopeId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl DeclarationId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The part of the text that one frame serves.
#[derive(Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    /// The program, lambda, block or `for` loop.
    pub node: NodeId,
    /// That of the node, unless the scope is one of several sections of the program.
    pub range: TextRange,
    pub parent: Option<ScopeId>,
    /// The scope of the nearest parameters, which may be this one; outside functions, the program's.
    pub function: ScopeId,
    /// A lambda stands somewhere inside, so the frame may outlive its call.
    pub captured: bool,
    pub(crate) declarations: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// A [`Section`] of the top level. Most files have only one.
    Program,
    Parameters,
    Block,
    /// The variable of a `for (let ...)`.
    Loop,
}

impl Scope {
    /// In the order of the text, which is the order of the frame's slots.
    pub fn declarations(&self) -> impl ExactSizeIterator<Item = DeclarationId> + use<> {
        self.declarations.clone().map(DeclarationId)
    }
}

#[derive(Debug)]
pub struct Declaration {
    pub symbol: Symbol,
    pub kind: BindingKind,
    /// The name where it is declared.
    pub name: NodeId,
    /// The declaration or import; for a parameter, the lambda.
    pub node: NodeId,
    pub scope: ScopeId,
    /// The position in the frame.
    pub slot: u32,
    /// The scope declares the name again. All uses, and the later declarations, refer to this one.
    pub redeclared: bool,
}

/// What a name refers to, from the innermost frames to the outermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Declared(DeclarationId),
    Outer(Outer),
    Prelude(PreludeName),
    /// A name of a module that the settings list.
    Academy(AcademyName),
    /// Perhaps of a later chapter, which is then reported.
    Library(Builtin),
}

/// A top-level name of one of the preludes that a file stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PreludeName {
    /// How many preludes lie between the file and the one that has the name.
    pub distance: u32,
    /// The id is one of that prelude's scopes, not of the file's.
    pub declaration: DeclarationId,
}

/// The names in frames that exist already, around a REPL entry or a debugger's expression.
#[derive(Clone, Debug, Default)]
pub struct Enclosing {
    frames: u32,
    names: FxHashMap<Box<str>, EnclosingName>,
}

#[derive(Clone, Copy, Debug)]
struct EnclosingName {
    /// Frames are counted from the outermost here, so that adding one changes no other name.
    frame: u32,
    slot: u32,
    kind: BindingKind,
}

impl Enclosing {
    /// The new frame is the innermost.
    pub fn add_frame(&mut self) {
        self.frames += 1;
    }

    /// Adds a name to the innermost frame.
    pub fn declare(&mut self, name: &str, slot: u32, kind: BindingKind) {
        self.names.insert(name.into(), EnclosingName { frame: self.frames, slot, kind });
    }

    pub fn get(&self, name: &str) -> Option<Outer> {
        let &EnclosingName { frame, slot, kind } = self.names.get(name)?;
        Some(Outer { depth: self.frames - frame, slot, kind })
    }

    pub fn names(&self) -> impl Iterator<Item = (&str, BindingKind)> {
        self.names.iter().map(|(name, found)| (&**name, found.kind))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outer {
    /// How many enclosing frames come before the one that has the name.
    pub depth: u32,
    pub slot: u32,
    pub kind: BindingKind,
}

#[derive(Debug, Default)]
pub struct Scopes {
    pub(crate) scopes: Vec<Scope>,
    pub(crate) declarations: Vec<Declaration>,
    /// By node.
    pub(crate) bindings: Vec<Option<Binding>>,
    /// By node.
    pub(crate) surrounding: Vec<ScopeId>,
    /// By a declaration that its frame repeats, the names in the later ones, in the order of the text.
    pub(crate) redeclarations: FxHashMap<DeclarationId, Vec<NodeId>>,
    /// In the order of the text.
    pub(crate) sections: Vec<(ScopeId, Section)>,
    /// By symbol, the declaration that it refers to after the last statement.
    pub(crate) at_end: Vec<Option<DeclarationId>>,
    /// The modules that the settings list. Of two that have a name, the earlier one gives it.
    pub modules: Vec<AcademyModule>,
}

impl Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.index()]
    }
}

impl Index<DeclarationId> for Scopes {
    type Output = Declaration;

    fn index(&self, declaration: DeclarationId) -> &Declaration {
        &self.declarations[declaration.index()]
    }
}

impl Scopes {
    /// Parents before their children.
    pub fn scopes(&self) -> impl ExactSizeIterator<Item = ScopeId> + DoubleEndedIterator + use<> {
        (0..self.scopes.len() as u32).map(ScopeId)
    }

    pub fn declarations(&self) -> impl ExactSizeIterator<Item = DeclarationId> + use<> {
        (0..self.declarations.len() as u32).map(DeclarationId)
    }

    /// The scopes of the top level, in the order of the text. Each is inside the one before.
    pub fn sections(&self) -> impl ExactSizeIterator<Item = ScopeId> + DoubleEndedIterator + '_ {
        self.sections.iter().map(|&(scope, _)| scope)
    }

    /// The section of a top-level scope.
    pub fn section(&self, scope: ScopeId) -> &Section {
        let (_, section) = &self.sections[self.section_index(scope)];
        section
    }

    /// How many frames lie between a top-level scope's and that of the file's last section.
    pub fn depth_from_end(&self, scope: ScopeId) -> u32 {
        (self.sections.len() - 1 - self.section_index(scope)) as u32
    }

    fn section_index(&self, scope: ScopeId) -> usize {
        let found = self.sections.binary_search_by_key(&scope, |&(scope, _)| scope);
        found.expect("the scope is one of the top level")
    }

    /// What a name node refers to, or declares.
    pub fn binding(&self, name: NodeId) -> Option<Binding> {
        self.bindings[name.index()]
    }

    pub fn declaration_of(&self, name: NodeId) -> Option<DeclarationId> {
        match self.binding(name) {
            Some(Binding::Declared(declaration)) => Some(declaration),
            _ => None,
        }
    }

    /// Where a frame declares a name more than once, all its uses are bound to the first
    /// declaration. This gives the name in the later declaration that the author must have meant
    /// instead, if there is one: the last that has taken effect by then. A function's own
    /// declaration has taken effect in its body.
    pub fn redeclaration_meant(&self, tree: &Tree, name: NodeId) -> Option<NodeId> {
        let id = self.declaration_of(name)?;
        let later = self.redeclarations.get(&id)?;
        let start = tree.range(name).start();
        let above = &later[..later.partition_point(|&it| tree.range(it).start() <= start)];
        let (&last, earlier) = above.split_last()?;
        if last == name {
            return Some(last);
        }
        // The uses of a parameter that comes twice, and the name that other files know, stay with the first.
        let is_exported = matches!(tree[tree.parent(name)?], Kind::ExportNames(_));
        if is_exported || self[self.scope_at(last)].kind == ScopeKind::Parameters {
            return None;
        }
        let is_in_declaration = tree.range(tree.parent(last)?).contains(start);
        let is_delayed = self[self.scope_at(name)].function != self[self.scope_at(last)].function;
        if is_in_declaration && !is_delayed { earlier.last().copied() } else { Some(last) }
    }

    /// Whether a name stands in an import with no `as`, so that it is the exporter's name too.
    pub fn is_imported_as_it_is(&self, tree: &Tree, name: NodeId) -> bool {
        let parent = tree.parent(name).map(|parent| &tree[parent]);
        let Some(Kind::Import { names, .. }) = parent else { return false };
        self.binding(name).is_some() && names.binary_search_by_key(&name, |each| each.name).is_ok()
    }

    /// The innermost scope at a node: the node's own, if it opens one.
    pub fn scope_at(&self, node: NodeId) -> ScopeId {
        self.surrounding[node.index()]
    }

    pub fn opened_by(&self, node: NodeId) -> Option<ScopeId> {
        Some(self.scope_at(node)).filter(|&scope| self[scope].node == node)
    }

    /// The scope itself, then those around it, out to the program's.
    pub fn chain(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> + '_ {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    /// Whether a use comes before its declaration is complete, with no function in between to
    /// delay it. Such a use always finds the name unassigned.
    pub fn is_early(&self, name: NodeId, declaration: DeclarationId) -> bool {
        self.precedes(name, declaration)
            && self[self.scope_at(name)].function == self[self[declaration].scope].function
    }

    /// Whether a use stands before the end of a declaration that takes effect only there.
    pub(crate) fn precedes(&self, name: NodeId, declaration: DeclarationId) -> bool {
        let declaration = &self[declaration];
        !matches!(declaration.kind, BindingKind::Parameter | BindingKind::Import)
            && name < declaration.node
    }
}
