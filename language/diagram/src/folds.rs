//! The frames and structures that a reader has folded, to see the rest better.
//!
//! The SVG gives each part that can be folded a name. An editor sends back the names of those that
//! were clicked, and since a name holds for the whole run, a part stays folded from stop to stop.

use std::collections::BTreeSet;

use crate::model::{FrameKind, Key, Node};

/// A name that fits no part of a diagram does nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folds(BTreeSet<String>);

impl FromIterator<String> for Folds {
    fn from_iter<Names: IntoIterator<Item = String>>(names: Names) -> Folds {
        Folds(names.into_iter().collect())
    }
}

impl Folds {
    pub(crate) const NONE: &Folds = &Folds(BTreeSet::new());

    pub(crate) fn has(&self, key: Key) -> bool {
        !self.0.is_empty() && name_of(key).is_some_and(|name| self.0.contains(&name))
    }
}

/// `None` if the node has nothing to fold away.
pub(crate) fn name(node: &Node) -> Option<String> {
    let has_contents = !node.slots.is_empty() && !node.is_a(FrameKind::Gap);
    name_of(node.key).filter(|_| has_contents)
}

fn name_of(key: Key) -> Option<String> {
    match key {
        Key::Program(unit, scope) => Some(format!("P{}.{}", unit.index(), scope.index())),
        Key::Frame(label) => Some(format!("E{label}")),
        Key::Array(serial) => Some(format!("#{serial}")),
        Key::Global | Key::Described(..) => None,
    }
}
