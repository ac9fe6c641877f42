//! What a hover asks about.

use analysis::{BindingKind, Claim, DeclarationId, Expectation, FileId, Module, Program};
use syntax::{Kind, NodeId, TextRange, TextSize};

#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub(crate) kind: SubjectKind,
    /// The component that the cursor is on.
    pub(crate) node: NodeId,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SubjectKind {
    /// The name of a function that is not applied there. Its calls are of interest.
    Function { lambda: NodeId },
    /// A parameter where it is declared, for what each call gives it.
    Parameter(DeclarationId),
    /// A constant or a variable where it is declared or assigned, for all that it is ever given.
    Declared(DeclarationId),
    /// Any other name, for the values that it has at that place.
    Use,
    /// An application, for its results. The name of its function stands for it too.
    Call { application: NodeId },
    /// The semicolon of any other expression statement of the top level.
    Statement,
}

impl Subject {
    /// The program to watch it in. That is without the tests under other headings, which would not
    /// leave it a fresh state, and without other statements that should fail, which would end the run.
    pub fn program(&self, whole: &Program) -> Program {
        let module = &whole[FileId::ENTRY];
        let mut program = whole.clone();
        let mut scopes = module.tests().map(|(scope, _)| scope).collect::<Vec<_>>();
        if let Some(own) =
            scopes.iter().position(|&it| module.scopes[it].range.contains_range(self.range))
        {
            scopes.remove(own);
            for &statement in scopes.iter().flat_map(|&scope| module.statements_of(scope)) {
                program.leave_out(FileId::ENTRY, statement);
            }
        }
        for &file in whole.files() {
            for Expectation { statement, claim, .. } in whole[file].expectations() {
                let is_own = file == FileId::ENTRY
                    && module.tree().range(statement).contains_range(self.range);
                if claim == Ok(Claim::Fails) && !is_own {
                    program.leave_out(file, statement);
                }
            }
        }
        program
    }

    pub fn at(module: &Module, offset: TextSize) -> Option<Subject> {
        let tree = module.tree();
        let touched = tree.node_at(offset);
        if tree.name(touched).is_some() {
            let kind = of_name(module, touched)?;
            return Some(Subject { kind, node: touched, range: tree.range(touched) });
        }
        let node = tree.ancestors(touched).find(|&node| tree.range(node).contains(offset))?;
        let kind = match (&tree[node], module.text.as_bytes()[usize::from(offset)]) {
            (Kind::Application { .. }, b'(' | b')') => SubjectKind::Call { application: node },
            (&Kind::ExpressionStatement(expression), b';') => match tree[expression] {
                Kind::Application { .. } => SubjectKind::Call { application: expression },
                _ if tree.parent(node) == Some(tree.root()) => SubjectKind::Statement,
                _ => return None,
            },
            _ => return None,
        };
        Some(Subject { kind, node, range: tree.range(node) })
    }

    /// The function that must be called for the subject to have any value.
    pub(crate) fn function(self, module: &Module) -> Option<NodeId> {
        let tree = module.tree();
        let inside = match self.kind {
            SubjectKind::Function { lambda } => lambda,
            SubjectKind::Declared(declaration) => module.scopes[declaration].name,
            _ => self.node,
        };
        tree.ancestors(inside).find(|&node| matches!(tree[node], Kind::Lambda(_)))
    }
}

fn of_name(module: &Module, name: NodeId) -> Option<SubjectKind> {
    let tree = module.tree();
    let parent = tree.parent(name)?;
    match tree[parent] {
        Kind::Import { .. } | Kind::ExportNames(_) => return None,
        Kind::Application { function, .. } if function == name => {
            return Some(SubjectKind::Call { application: parent });
        }
        _ => {}
    }
    let is_assigned = matches!(tree[parent], Kind::Assignment { target, .. } if target == name);
    let Some(id) = module.scopes.declaration_of(name) else {
        return (!is_assigned).then_some(SubjectKind::Use);
    };
    let declaration = &module.scopes[id];
    Some(match (declaration.kind, &tree[declaration.node]) {
        (BindingKind::Function | BindingKind::Constant, &Kind::Declaration { value, .. })
            if matches!(tree[value], Kind::Lambda(_)) =>
        {
            SubjectKind::Function { lambda: value }
        }
        (BindingKind::Parameter, _) if declaration.name == name => SubjectKind::Parameter(id),
        _ if declaration.name == name || is_assigned => SubjectKind::Declared(id),
        _ => SubjectKind::Use,
    })
}
