//! The fix that gives a later declaration of a name a name of its own, such as `area_2`.

use rustc_hash::FxHashMap;
use syntax::{Edit, Fix, NodeId, quoted};

use crate::module::Module;
use crate::scopes::DeclarationId;

pub(super) struct Renames<'a> {
    module: &'a Module,
    /// By the name in a later declaration, that name and its uses.
    occurrences: FxHashMap<NodeId, Vec<NodeId>>,
    /// By first declaration, the last number that was given out for its name.
    numbers: FxHashMap<DeclarationId, u32>,
}

impl<'a> Renames<'a> {
    pub(super) fn new(module: &'a Module) -> Renames<'a> {
        let mut occurrences: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        // A file that repeats no name should not pay for the walk.
        if !module.scopes.redeclarations.is_empty() {
            for node in module.tree().nodes() {
                if let Some(later) = module.scopes.redeclaration_meant(module.tree(), node) {
                    occurrences.entry(later).or_default().push(node);
                }
            }
        }
        Renames { module, occurrences, numbers: FxHashMap::default() }
    }

    /// `later` is the name in a declaration that repeats `first`.
    pub(super) fn fix(&mut self, later: NodeId, first: DeclarationId) -> Fix {
        let module = self.module;
        let old = module.name_of(first);
        let number = self.numbers.entry(first).or_insert(1);
        let new = loop {
            *number += 1;
            let new = format!("{old}_{number}");
            if module.tree().symbol(&new).is_none() {
                break new;
            }
        };
        let mut edits = Vec::new();
        for &name in &self.occurrences[&later] {
            let text = if module.scopes.is_imported_as_it_is(module.tree(), name) {
                format!("{old} as {new}")
            } else {
                new.clone()
            };
            edits.push(Edit::replace(module.tree().range(name), text));
        }
        edits.sort_by_key(|edit| edit.range.start());
        Fix { title: format!("Rename this one to {}", quoted(&new)), edits }
    }
}
