//! The names of the top level that are kept on the stack, although their frame is on the heap.
//!
//! A name on the stack is several times as quick to use, which matters in a loop outside functions.
//! If no function mentions the name, only the code of the top level can reach it, and that code's
//! slots stay at the bottom of the stack for the whole run. So such a name is *stacked*: it gets one
//! of those slots, and the program uses it as it would the name of a block.
//!
//! Its slot on the heap stays unassigned. Whatever else comes for the name, such as a debugger or
//! its expression, goes by `State::binding`, which looks in both places.

use analysis::{Declaration, DeclarationId, Module, ScopeId, ScopeKind};
use rustc_hash::FxHashSet;
use syntax::{Kind, NodeId};

use crate::ids::Unit;

/// The slots before this have the labels of the call and of the block that holds the names.
const FIRST_POSITION: u32 = 2;
/// This leaves most of the fast layer's window for the stash.
const MOST_NAMES: u32 = 64;
/// No stacked name has this position on the stack, or a later one.
pub(crate) const END_OF_STACKED: u32 = FIRST_POSITION + MOST_NAMES;

/// Those of the latest entry, in the order of their positions.
#[derive(Clone, Debug, Default)]
pub(crate) struct StackedNames(Vec<StackedName>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StackedName {
    pub(crate) unit: Unit,
    pub(crate) scope: ScopeId,
    /// In its frame.
    pub(crate) slot: u32,
}

/// What stands around a node. A loop in a function counts as the function.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Neither,
    Loop,
    Function,
}

impl StackedNames {
    /// Chooses the names that a loop mentions, and no function does.
    pub(crate) fn choose(unit: Unit, module: &Module) -> StackedNames {
        let tree = module.tree();
        let mut in_loops: Vec<DeclarationId> = Vec::new();
        let mut in_functions: FxHashSet<DeclarationId> = FxHashSet::default();
        let mut unseen: Vec<(NodeId, Within)> = vec![(tree.root(), Within::Neither)];
        while let Some((node, mut within)) = unseen.pop() {
            if let Kind::Lambda(_) = tree[node] {
                within = Within::Function;
            } else if let Kind::Name(_) = tree[node] {
                match within {
                    Within::Loop => in_loops.extend(top_level_name(module, node)),
                    Within::Function => in_functions.extend(top_level_name(module, node)),
                    Within::Neither => {}
                }
            } else if let Kind::While { .. } | Kind::For { .. } = tree[node]
                && let Within::Neither = within
            {
                within = Within::Loop;
            }
            unseen.extend(tree[node].children().map(|child| (child, within)));
        }

        let mut names = Vec::new();
        for id in in_loops.into_iter().filter(|id| !in_functions.contains(id)) {
            let Declaration { scope, slot, .. } = module.scopes[id];
            let name = StackedName { unit, scope, slot };
            if names.len() < MOST_NAMES as usize && !names.contains(&name) {
                names.push(name);
            }
        }
        StackedNames(names)
    }

    pub(crate) fn count(&self) -> u32 {
        self.0.len() as u32
    }

    /// Where a name is on the stack, if it is stacked.
    pub(crate) fn position(&self, name: StackedName) -> Option<u32> {
        self.iter().find(|&(_, stacked)| stacked == name).map(|(position, _)| position)
    }

    /// Each name, after its position.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, StackedName)> {
        (FIRST_POSITION..).zip(self.0.iter().copied())
    }

    /// The first slot after the names, if a unit has any.
    pub(crate) fn end_for(&self, unit: Unit) -> Option<u32> {
        let has_any = self.0.first().is_some_and(|name| name.unit == unit);
        has_any.then(|| FIRST_POSITION + self.count())
    }
}

/// `None` for a function or an import too. A function on the heap is called directly, and an import
/// may have to stay unassigned.
fn top_level_name(module: &Module, name: NodeId) -> Option<DeclarationId> {
    let id = module.scopes.declaration_of(name)?;
    let declaration = &module.scopes[id];
    let is_top_level = module.scopes[declaration.scope].kind == ScopeKind::Program;
    let Kind::Declaration { value, .. } = module.tree()[declaration.node] else { return None };
    let is_data = !matches!(module.tree()[value], Kind::Lambda(_));
    (is_top_level && is_data).then_some(id)
}
