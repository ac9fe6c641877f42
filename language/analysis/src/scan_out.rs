//! Builds the scope tree, in one walk that enters each block as the evaluator would: first scan
//! out the names that it declares, then look at what it does with them.

use syntax::{DeclarationKind, Kind, NodeId, Tree};

use crate::{
    Binding, BindingKind, Builtin, Declaration, DeclarationId, Enclosing, Scope, ScopeId,
    ScopeKind, Scopes,
};

/// What the walk finds, for the checks to judge.
#[derive(Debug, Default)]
pub(crate) struct Names {
    /// The later declarations of a name that its frame has already.
    pub(crate) duplicates: Vec<(NodeId, DeclarationId)>,
    /// Every name that is read or assigned, in the order of the text.
    pub(crate) uses: Vec<NodeId>,
    /// Those of them that stand before the end of their name's declaration.
    pub(crate) forward_uses: Vec<(NodeId, DeclarationId)>,
    /// Those of them that are assigned.
    pub(crate) targets: Vec<NodeId>,
    pub(crate) applications: Vec<Application>,
    /// By the scope of a function, how many `return` statements it has.
    pub(crate) returns: Vec<u32>,
    /// By declaration.
    assigned: Vec<bool>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Application {
    pub(crate) node: NodeId,
    /// The function that it stands in, or the program.
    pub(crate) caller: ScopeId,
}

impl Names {
    pub(crate) fn is_assigned(&self, declaration: DeclarationId) -> bool {
        self.assigned[declaration.index()]
    }
}

pub(crate) fn scan_out(tree: &Tree, enclosing: &Enclosing) -> (Scopes, Names) {
    let count = tree.nodes().len();
    let mut walk = Walk {
        tree,
        enclosing,
        scopes: Scopes {
            bindings: vec![None; count],
            surrounding: vec![ScopeId::PROGRAM; count],
            ..Scopes::default()
        },
        names: Names::default(),
        current: None,
        visible: vec![None; tree.symbol_count()],
        shadowed: Vec::new(),
    };
    walk.visit(tree.root());
    (walk.scopes, walk.names)
}

struct Walk<'a> {
    tree: &'a Tree,
    enclosing: &'a Enclosing,
    scopes: Scopes,
    names: Names,
    current: Option<ScopeId>,
    /// By symbol, the declaration that it now refers to.
    visible: Vec<Option<DeclarationId>>,
    /// By declaration, the one that it hides.
    shadowed: Vec<Option<DeclarationId>>,
}

impl Walk<'_> {
    fn visit(&mut self, node: NodeId) {
        let tree = self.tree;
        self.scopes.surrounding[node.index()] = self.scope();
        match tree[node] {
            Kind::Name(_) if self.scopes.binding(node).is_none() => self.resolve(node),
            Kind::Name(_) | Kind::Literal(_) => {}
            _ => syntax::recurse(|| self.visit_compound(node)),
        }
    }

    fn visit_compound(&mut self, node: NodeId) {
        let tree = self.tree;
        let opened = self.open_scope(node);
        match &tree[node] {
            // The other half of a renaming is a name in another file.
            Kind::Import { .. } => {}
            Kind::ExportNames(names) => names.iter().for_each(|each| self.visit(each.name)),
            kind => kind.children().for_each(|child| self.visit(child)),
        }
        self.note(node);
        if opened {
            self.close_scope();
        }
    }

    /// Lists the components that the checks ask about, which spares each a walk of its own.
    fn note(&mut self, node: NodeId) {
        let function = self.scopes[self.scope()].function;
        match self.tree[node] {
            Kind::Application { .. } => {
                self.names.applications.push(Application { node, caller: function });
            }
            Kind::Return(_) => self.names.returns[function.index()] += 1,
            Kind::Assignment { target, .. } => {
                let name = self.tree.without_parentheses(target);
                self.names.targets.extend(self.tree.name(name).map(|_| name));
                if let Some(id) = self.scopes.declaration_of(name) {
                    self.names.assigned[id.index()] = true;
                }
            }
            _ => {}
        }
    }

    fn open_scope(&mut self, node: NodeId) -> bool {
        let tree = self.tree;
        match &tree[node] {
            Kind::Program(statements) | Kind::Block(statements) => {
                let kind =
                    if self.current.is_none() { ScopeKind::Program } else { ScopeKind::Block };
                self.push_scope(kind, node);
                statements.iter().for_each(|&statement| self.declare_names_of(statement));
            }
            Kind::Lambda(lambda) => {
                self.mark_captured();
                self.push_scope(ScopeKind::Parameters, node);
                for &parameter in &lambda.parameters {
                    let name =
                        if let Kind::Spread(name) = tree[parameter] { name } else { parameter };
                    self.declare(name, BindingKind::Parameter, node);
                }
            }
            &Kind::For { init, .. } => {
                let Kind::Declaration { name, .. } = tree[init] else { return false };
                self.push_scope(ScopeKind::Loop, node);
                self.declare(name, BindingKind::LoopVariable, init);
            }
            _ => return false,
        }
        true
    }

    fn declare_names_of(&mut self, statement: NodeId) {
        match &self.tree[statement] {
            &Kind::Declaration { kind, name, .. } => {
                let kind = match kind {
                    DeclarationKind::Constant => BindingKind::Constant,
                    DeclarationKind::Variable => BindingKind::Variable,
                    DeclarationKind::Function => BindingKind::Function,
                };
                self.declare(name, kind, statement);
            }
            &Kind::Export(declaration) => self.declare_names_of(declaration),
            Kind::Import { names, .. } => {
                for each in names {
                    self.declare(each.new_name(), BindingKind::Import, statement);
                }
            }
            _ => {}
        }
    }

    fn declare(&mut self, name: NodeId, kind: BindingKind, node: NodeId) {
        let Kind::Name(symbol) = self.tree[name] else { return };
        let scope = self.scope();
        let earlier = self.visible[symbol.index()];
        let id = if let Some(first) = earlier.filter(|&earlier| self.clashes(earlier)) {
            self.scopes.declarations[first.index()].redeclared = true;
            self.names.duplicates.push((name, first));
            first
        } else {
            let slots = &mut self.scopes.scopes[scope.index()].declarations;
            let (id, slot) = (DeclarationId(slots.end), slots.end - slots.start);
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
        let (earlier, scope) = (&self.scopes[earlier], self.scope());
        let is_parameter_of_this_body = earlier.kind == BindingKind::Parameter
            && matches!(&self.tree[earlier.node], Kind::Lambda(lambda) if lambda.body == self.scopes[scope].node)
            && self.scopes[scope].kind == ScopeKind::Block;
        earlier.scope == scope || is_parameter_of_this_body
    }

    fn resolve(&mut self, name: NodeId) {
        let Kind::Name(symbol) = self.tree[name] else { return };
        self.scopes.bindings[name.index()] =
            self.visible[symbol.index()].map(Binding::Declared).or_else(|| {
                let spelling = self.tree.spelling(symbol);
                let outer = self.enclosing.get(spelling).copied().map(Binding::Outer);
                outer.or_else(|| Builtin::named(spelling).map(Binding::Library))
            });
        self.names.uses.push(name);
        if let Some(id) = self.visible[symbol.index()]
            && self.scopes.precedes(self.tree, name, id)
        {
            self.names.forward_uses.push((name, id));
        }
    }

    fn mark_captured(&mut self) {
        let mut next = self.current;
        while let Some(scope) = next.filter(|&scope| !self.scopes[scope].captured) {
            self.scopes.scopes[scope.index()].captured = true;
            next = self.scopes[scope].parent;
        }
    }

    fn push_scope(&mut self, kind: ScopeKind, node: NodeId) {
        let id = ScopeId(self.scopes.scopes.len() as u32);
        let parent = self.current.replace(id);
        self.scopes.surrounding[node.index()] = id;
        let function = match parent {
            Some(parent) if kind != ScopeKind::Parameters => self.scopes[parent].function,
            _ => id,
        };
        let next = self.scopes.declarations.len() as u32;
        let scope =
            Scope { kind, node, parent, function, captured: false, declarations: next..next };
        self.scopes.scopes.push(scope);
        self.names.returns.push(0);
    }

    fn close_scope(&mut self) {
        let scope = &self.scopes[self.scope()];
        for id in scope.declarations() {
            self.visible[self.scopes[id].symbol.index()] = self.shadowed[id.index()];
        }
        self.current = scope.parent;
    }

    fn scope(&self) -> ScopeId {
        self.current.unwrap_or(ScopeId::PROGRAM)
    }
}
