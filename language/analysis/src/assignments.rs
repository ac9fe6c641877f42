//! What a file's assignments can change, as far as their text alone tells.

use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId, UnaryOperator};

use crate::kinds::{Kinds, Operation};
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::DeclarationId;

/// How deep into an assigned expression to look.
const DEEPEST_LOOK: u32 = 4;

/// Which parts of pairs and arrays some code may change.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ChangedData {
    pub(crate) heads: bool,
    pub(crate) tails: bool,
    /// An assignment to an element can change either part of a pair, and the length too.
    pub(crate) elements: bool,
}

impl ChangedData {
    pub(crate) const ALL: ChangedData = ChangedData { heads: true, tails: true, elements: true };

    pub(crate) fn by(module: &Module) -> ChangedData {
        let mentions = |builtin: Builtin| module.tree().symbol(builtin.name()).is_some();
        ChangedData {
            heads: mentions(Builtin::SetHead),
            tails: mentions(Builtin::SetTail),
            elements: module.names.assigns_element,
        }
    }

    pub(crate) fn or(self, other: ChangedData) -> ChangedData {
        ChangedData {
            heads: self.heads || other.heads,
            tails: self.tails || other.tails,
            elements: self.elements || other.elements,
        }
    }
}

/// For each name of the file that is assigned, the kinds of all that it is assigned.
pub(crate) fn assigned_kinds(module: &Module) -> FxHashMap<DeclarationId, Kinds> {
    let mut assigned = FxHashMap::default();
    for &target in &module.names.targets {
        if let Some(declaration) = module.scopes.declaration_of(target)
            && let Some(assignment) = module.assignment_to(target)
            && let Kind::Assignment { value, .. } = module.tree()[assignment]
        {
            *assigned.entry(declaration).or_insert(Kinds::empty()) |=
                kinds_by_form(module, value, DEEPEST_LOOK);
        }
    }
    assigned
}

/// What an expression may give, whatever its names stand for.
fn kinds_by_form(module: &Module, node: NodeId, depth: u32) -> Kinds {
    let Some(depth) = depth.checked_sub(1) else { return Kinds::all() };
    let inner = |node: NodeId| kinds_by_form(module, node, depth);
    let kind = &module.tree()[node];
    if let Kind::Literal(literal) = kind {
        Kinds::of_literal(literal)
    } else if let &Kind::Unary { operator, .. } = kind {
        if operator == UnaryOperator::Not { Kinds::BOOLEAN } else { Kinds::NUMBER }
    } else if let &Kind::Binary { operator, left, right } = kind {
        match Operation::of(operator) {
            Operation::Addition => Kinds::NUMBER_OR_STRING & inner(left) & inner(right),
            Operation::Arithmetic => Kinds::NUMBER,
            Operation::Ordering | Operation::Equality => Kinds::BOOLEAN,
        }
    } else if let &Kind::Conditional { consequent, alternative, .. } = kind {
        inner(consequent) | inner(alternative)
    } else if let &Kind::Application { function, .. } = kind
        && let Some(signature) = module.builtin_of(function).and_then(Builtin::signature)
    {
        signature.possible_results
    } else {
        Kinds::all()
    }
}
