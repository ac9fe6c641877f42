//! The names that a REPL's entries have declared.
//!
//! Each entry's frame extends that of the entry before, so the chain is as long as the session. To
//! walk along all of it for each entry would make a long session quadratic. So the names are kept
//! here, and only the frames that are new are added.

use analysis::{Declaration, Enclosing};

use crate::ids::{LayoutId, Unit};
use crate::inspect::{Frame, Frames};
use crate::value::Value;

#[derive(Debug, Default)]
pub(crate) struct Entries {
    pub(crate) names: Enclosing,
    /// That of each frame of the chain, from the outermost.
    pub(crate) layouts: Vec<LayoutId>,
    /// The names whose declarations have failed. They are left out, so they hide no earlier ones.
    unassigned: Vec<Unassigned>,
}

#[derive(Debug)]
struct Unassigned {
    unit: Unit,
    layout: LayoutId,
    slot: u32,
}

impl Entries {
    /// Catches up with the entries that have been evaluated.
    pub(crate) fn update(&mut self, frames: Frames<'_>) {
        let latest = frames.on_heap(frames.state.roots.entry);
        let last_known = self.layouts.last().copied();
        let mut new: Vec<Frame> =
            frames.chain(latest).take_while(|frame| Some(frame.layout) != last_known).collect();
        // A continuation can go back into an earlier entry. The chain may then no longer pass
        // through the frames that we know, and a declaration that has failed may yet succeed.
        let outermost_new = new.last().map_or(latest, |&frame| frames.enclosing(frame));
        if outermost_new.is_none() || self.has_late_value(frames) {
            *self = Entries::default();
            new = frames.chain(latest).collect();
        }
        for frame in new.into_iter().rev() {
            self.add(frame, frames);
        }
    }

    fn has_late_value(&self, frames: Frames<'_>) -> bool {
        let has_value = |name: &Unassigned| {
            let mut chain = frames.chain(frames.of_unit(name.unit));
            let frame = chain.find(|frame| frame.layout == name.layout);
            frame.is_some_and(|frame| frames.value(frame, name.slot) != Value::UNASSIGNED)
        };
        frames.bytecode.has_continuations && self.unassigned.iter().any(has_value)
    }

    fn add(&mut self, frame: Frame, frames: Frames<'_>) {
        self.layouts.push(frame.layout);
        self.names.add_frame();
        let module = frames.bytecode.module(frame.unit);
        for id in module.scopes[frame.scope].declarations() {
            let Declaration { slot, kind, .. } = module.scopes[id];
            if frames.is_evaluated(frame, id) {
                self.names.declare(module.name_of(id), slot, kind);
            } else {
                self.unassigned.push(Unassigned { unit: frame.unit, layout: frame.layout, slot });
            }
        }
    }
}
