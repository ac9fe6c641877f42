//! The names that a statement declares.

use syntax::{DeclarationKind, Kind, NodeId, Tree, any_expression};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Constant,
    Variable,
    Function,
    Parameter,
    Import,
    /// Only the head of its loop may assign it.
    LoopVariable,
}

impl BindingKind {
    pub fn is_constant(self) -> bool {
        !matches!(self, BindingKind::Variable | BindingKind::Parameter)
    }
}

/// Calls `found` with each name that a statement declares in its own frame, with what kind of name
/// it is, and with the declaration or the import that it stands in.
pub(crate) fn for_each_declared(
    tree: &Tree,
    statement: NodeId,
    found: &mut impl FnMut(NodeId, BindingKind, NodeId),
) {
    match &tree[statement] {
        &Kind::Declaration { kind, name, .. } => {
            let kind = match kind {
                DeclarationKind::Constant => BindingKind::Constant,
                DeclarationKind::Variable => BindingKind::Variable,
                DeclarationKind::Function => BindingKind::Function,
            };
            found(name, kind, statement);
        }
        &Kind::Export(declaration) => for_each_declared(tree, declaration, found),
        Kind::Import { names, .. } => {
            for each in names {
                found(each.new_name(), BindingKind::Import, statement);
            }
        }
        Kind::Program(_)
        | Kind::Block(_)
        | Kind::Return(_)
        | Kind::If { .. }
        | Kind::While { .. }
        | Kind::For { .. }
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::ExpressionStatement(_)
        | Kind::ExportNames(_)
        | Kind::Error(_)
        | any_expression!() => {}
    }
}
