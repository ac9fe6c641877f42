//! What scan-out lists on its walk, for the checks to judge.

use syntax::NodeId;

use crate::scopes::{DeclarationId, ScopeId};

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
    /// In the order in which they end.
    pub(crate) applications: Vec<Application>,
    pub(crate) comparisons: Vec<NodeId>,
    pub(crate) assigns_element: bool,
    /// By declaration.
    pub(crate) assigned: Vec<bool>,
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
