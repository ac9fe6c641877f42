//! Builds the scope tree, in one walk that enters each block as the evaluator would: first scan
//! out the names that it declares, then look at what it does with them.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use syntax::{Kind, NodeId, Symbol, TextRange, Tree};

use crate::kinds::Operation;
use crate::module::Context;
use crate::names::{Application, Names};
use crate::scopes::{
    Binding, BindingKind, Declaration, DeclarationId, Enclosing, Scope, ScopeId, ScopeKind, Scopes,
};
use crate::sections::{Section, SectionKind};
use crate::statement_names::for_each_declared;

pub(crate) fn scan_out(
    tree: &Tree,
    sections: Vec<Section>,
    enclosing: &Enclosing,
    context: &Context,
) -> (Scopes, Names) {
    let count = tree.nodes().len();
    let mut walk = Walk {
        tree,
        enclosing,
        context,
        scopes: Scopes {
            bindings: vec![None; count],
            surrounding: vec![ScopeId::PROGRAM; count],
            ..Scopes::default()
        },
        names: Names::default(),
        current: None,
        visible: vec![None; tree.symbol_count()],
        shadowed: Vec::new(),
        outside: vec![None; tree.symbol_count()],
    };
    for section in sections {
        walk.visit_section(section);
    }
    if !context.modules.is_empty() {
        walk.resolve_in_modules();
    }
    walk.scopes.at_end = walk.visible;
    (walk.scopes, walk.names)
}

struct Walk<'a> {
    tree: &'a Tree,
    enclosing: &'a Enclosing,
    context: &'a Context,
    scopes: Scopes,
    names: Names,
    current: Option<ScopeId>,
    /// By symbol, the declaration that it now refers to.
    visible: Vec<Option<DeclarationId>>,
    /// By declaration, the one that it hides.
    shadowed: Vec<Option<DeclarationId>>,
    /// By symbol, what it has been found to mean where the file does not declare it.
    outside: Vec<Option<Binding>>,
}

impl Walk<'_> {
    /// A section's scope is left open, so that the next section lies inside it. Only a test's is not.
    fn visit_section(&mut self, section: Section) {
        let statements = section.statements(self.tree);
        let is_test = matches!(section.kind, SectionKind::Test(_));
        self.push_scope(ScopeKind::Program, self.tree.root(), section.range);
        self.scopes.sections.push((self.scope(), section));
        for &statement in statements {
            self.declare_names_of(statement);
        }
        for &statement in statements {
            self.visit(statement);
        }
        if is_test {
            self.close_scope();
        }
    }

    #[inline]
    fn visit(&mut self, node: NodeId) {
        let tree = self.tree;
        self.scopes.surrounding[node.index()] = self.scope();
        if let Kind::Name(_) = tree[node] {
            // A name that is being declared got its binding when its scope was scanned out.
            if self.scopes.binding(node).is_none() {
                self.resolve(node);
            }
        } else if !matches!(tree[node], Kind::Literal(_)) {
            syntax::recurse(|| self.visit_compound(node));
        }
    }

    fn visit_compound(&mut self, node: NodeId) {
        let kind = &self.tree[node];
        let opened = self.open_scope(node);
        // The names that an import declares are scanned out already. In `a as b`, in an import or
        // an export, one half is a name in another file, and is not looked up here.
        if let Kind::ExportNames(names) = kind {
            for each in names {
                self.visit(each.name);
            }
        } else if !matches!(kind, Kind::Import { .. }) {
            kind.for_each_child(|child| self.visit(child));
        }
        self.note(node);
        if opened {
            self.close_scope();
        }
    }

    /// Lists the components that the checks ask about, which spares each a walk of its own.
    fn note(&mut self, node: NodeId) {
        let function = self.scopes[self.scope()].function;
        let kind = &self.tree[node];
        if let Kind::Application { .. } = kind {
            self.names.applications.push(Application { node, caller: function });
        } else if let Kind::Binary { operator, .. } = kind
            && let Operation::Ordering | Operation::Equality = Operation::of(*operator)
        {
            self.names.comparisons.push(node);
        } else if let &Kind::Assignment { target, .. } = kind {
            match self.tree.name(target) {
                Some(_) => self.names.targets.push(target),
                None => self.names.assigns_element = true,
            }
            if let Some(id) = self.scopes.declaration_of(target) {
                self.names.assigned[id.index()] = true;
            }
        }
    }

    /// Scans out the names of a node that makes a frame, and tells whether it is such a node.
    fn open_scope(&mut self, node: NodeId) -> bool {
        let tree = self.tree;
        match &tree[node] {
            Kind::Block(statements) => {
                self.push_scope(ScopeKind::Block, node, tree.range(node));
                for &statement in statements {
                    self.declare_names_of(statement);
                }
            }
            Kind::Lambda(lambda) => {
                self.mark_captured();
                self.push_scope(ScopeKind::Parameters, node, tree.range(node));
                for &parameter in &lambda.parameters {
                    let name =
                        if let Kind::Spread(name) = tree[parameter] { name } else { parameter };
                    self.declare(name, BindingKind::Parameter, node);
                }
            }
            &Kind::For { init, .. } => {
                let Kind::Declaration { name, .. } = tree[init] else { return false };
                self.push_scope(ScopeKind::Loop, node, tree.range(node));
                self.declare(name, BindingKind::LoopVariable, init);
            }
            Kind::Program(_)
            | Kind::Declaration { .. }
            | Kind::Return(_)
            | Kind::If { .. }
            | Kind::While { .. }
            | Kind::Break
            | Kind::Continue
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Conditional { .. }
            | Kind::Application { .. }
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_)
            | Kind::Error(_) => return false,
        }
        true
    }

    fn declare_names_of(&mut self, statement: NodeId) {
        let tree = self.tree;
        for_each_declared(tree, statement, &mut |name, kind, node| self.declare(name, kind, node));
    }

    fn declare(&mut self, name: NodeId, kind: BindingKind, node: NodeId) {
        // After a syntax error, the name may be missing.
        let Kind::Name(symbol) = self.tree[name] else { return };
        let scope = self.scope();
        let earlier = self.visible[symbol.index()];
        let id = if let Some(first) = earlier.filter(|&earlier| self.clashes(earlier)) {
            self.scopes.declarations[first.index()].redeclared = true;
            self.scopes.redeclarations.entry(first).or_default().push(name);
            self.names.duplicates.push((name, first));
            first
        } else {
            let slots = &mut self.scopes.scopes[scope.index()].declarations;
            let id = DeclarationId(slots.end);
            let slot = slots.end - slots.start;
            slots.end += 1;
            let declaration =
                Declaration { symbol, kind, name, node, scope, slot, redeclared: false };
            self.scopes.declarations.push(declaration);
            self.shadowed.push(earlier);
            self.names.assigned.push(false);
            self.visible[symbol.index()] = Some(id);
            id
        };
        self.scopes.bindings[name.index()] = Some(Binding::Declared(id));
    }

    /// Whether the current scope may not declare that name again.
    fn clashes(&self, earlier: DeclarationId) -> bool {
        let earlier = &self.scopes[earlier];
        let scope = self.scope();
        let is_parameter_of_this_body = earlier.kind == BindingKind::Parameter
            && matches!(&self.tree[earlier.node], Kind::Lambda(lambda) if lambda.body == self.scopes[scope].node)
            && self.scopes[scope].kind == ScopeKind::Block;
        earlier.scope == scope || is_parameter_of_this_body
    }

    fn resolve(&mut self, name: NodeId) {
        let Kind::Name(symbol) = self.tree[name] else { unreachable!("only names are resolved") };
        self.scopes.bindings[name.index()] = match self.visible[symbol.index()] {
            Some(id) => Some(Binding::Declared(id)),
            None => self.resolve_outside(symbol),
        };
        self.names.uses.push(name);
        if let Some(id) = self.visible[symbol.index()]
            && self.scopes.precedes(name, id)
        {
            self.names.forward_uses.push((name, id));
        }
    }

    /// Looks a name up in the frames around the file's own, except for that of the modules.
    fn resolve_outside(&mut self, symbol: Symbol) -> Option<Binding> {
        if self.outside[symbol.index()].is_none() {
            self.outside[symbol.index()] = self.search_outside(self.tree.spelling(symbol));
        }
        self.outside[symbol.index()]
    }

    fn search_outside(&self, spelling: &str) -> Option<Binding> {
        if let Some(outer) = self.enclosing.get(spelling) {
            return Some(Binding::Outer(outer));
        }
        if let Some(name) = self.context.prelude_name(spelling) {
            return Some(Binding::Prelude(name));
        }
        self.context.library_name(spelling).map(Binding::Library)
    }

    /// Binds the names that are left to the modules that the settings list.
    ///
    /// This comes last, because `rune` and `curve` both have a `scale`, and which one is meant
    /// shows only in the rest of the file: it is that of the module whose names it uses more.
    /// No module has a name of the library, so coming last changes nothing else.
    fn resolve_in_modules(&mut self) {
        let tree = self.tree;
        let mut unbound = self.names.uses.clone();
        unbound.retain(|&name| self.scopes.binding(name).is_none());
        let spellings: FxHashSet<&str> = unbound.iter().filter_map(|&it| tree.name(it)).collect();

        let mut modules = self.context.modules.clone();
        modules.sort_by_cached_key(|module| {
            Reverse(module.exports().filter(|export| spellings.contains(export.name())).count())
        });
        for name in unbound {
            let spelling = tree.name(name).expect("a use is a name");
            let export = modules.iter().find_map(|module| module.export(spelling));
            self.scopes.bindings[name.index()] = export.map(Binding::Academy);
        }
        self.scopes.modules = modules;
    }

    /// A lambda keeps every frame around it alive, so those scopes must not live on the stack.
    fn mark_captured(&mut self) {
        let mut next = self.current;
        while let Some(scope) = next.filter(|&scope| !self.scopes[scope].captured) {
            self.scopes.scopes[scope.index()].captured = true;
            next = self.scopes[scope].parent;
        }
    }

    fn push_scope(&mut self, kind: ScopeKind, node: NodeId, range: TextRange) {
        let id = ScopeId(self.scopes.scopes.len() as u32);
        let parent = self.current.replace(id);
        // All the sections have the root as their node, and it stays with the first.
        if kind != ScopeKind::Program {
            self.scopes.surrounding[node.index()] = id;
        }
        let function = match parent {
            Some(parent) if kind != ScopeKind::Parameters => self.scopes[parent].function,
            _ => id,
        };
        let next = self.scopes.declarations.len() as u32;
        let declarations = next..next;
        let scope = Scope { kind, node, range, parent, function, captured: false, declarations };
        self.scopes.scopes.push(scope);
    }

    fn close_scope(&mut self) {
        let scope = &self.scopes[self.scope()];
        for id in scope.declarations() {
            self.visible[self.scopes[id].symbol.index()] = self.shadowed[id.index()];
        }
        self.current = scope.parent;
    }

    fn scope(&self) -> ScopeId {
        self.current.expect("every statement is in a section")
    }
}
