//! Running a program statement by statement, as tests do: giving up one that fails, and going back
//! to begin each test from the same state. It needs
//! [`Options::stops_at_boundaries`](crate::Options::stops_at_boundaries).

use analysis::{ScopeId, ScopeKind};

use super::Machine;
use crate::bytecode::Boundary;
use crate::history::{History, Instant};
use crate::state::{Registers, Snapshot};
use crate::value::Value;

/// A state to come back to, as if nothing had happened since.
pub struct Bookmark {
    snapshot: Snapshot,
    history: History,
}

impl Machine {
    pub(super) fn trap_boundaries(&mut self) {
        let traps = self.bytecode.boundaries.iter().map(|&(pc, _)| pc).collect();
        self.bytecode.layers.set_traps(traps);
    }

    /// The one that the machine is at.
    pub fn boundary(&self) -> Option<Boundary> {
        let boundaries = &self.bytecode.boundaries;
        let found = boundaries.binary_search_by_key(&self.state.registers.pc, |&(pc, _)| pc);
        Some(boundaries[found.ok()?].1)
    }

    /// After an expression statement of the entry, its value.
    pub fn statement_value(&self) -> Value {
        self.state.roots.value
    }

    /// Drops the pending calls, and goes to the boundary after the top-level statement that the
    /// machine is in or just before. It says whether there is such a statement.
    pub fn abandon_statement(&mut self) -> bool {
        let pc = self.calls().pc(0);
        let boundaries = &self.bytecode.boundaries;
        let mut ahead = boundaries[boundaries.partition_point(|&(at, _)| at < pc)..].iter();
        let next = match ahead.next() {
            Some(&(at, Boundary::Before { .. })) if at == pc => ahead.next(),
            next => next,
        };
        let Some(&(end, Boundary::After { .. })) = next else { return false };

        let heap = &self.state.heap;
        let mut environment = self.state.environment(0);
        loop {
            let layout = self.bytecode.layout(heap.layout(environment));
            if self.bytecode.module(layout.unit).scopes[layout.scope].kind == ScopeKind::Program {
                break;
            }
            environment = heap.enclosing(environment);
        }
        self.jump(end, environment);
        true
    }

    /// Goes from the boundary before one test to that before another.
    pub fn go_to_test(&mut self, test: ScopeId) {
        assert!(matches!(self.boundary(), Some(Boundary::Test(_))));
        let mut boundaries = self.bytecode.boundaries.iter();
        let found = boundaries.rfind(|&&(_, boundary)| boundary == Boundary::Test(test));
        self.jump(found.expect("each test has a boundary").0, self.state.registers.environment);
    }

    /// Goes to a position at the top level. The clock ticks, so that time never seems to go back.
    fn jump(&mut self, pc: u32, environment: Value) {
        let left = Instant::of(&self.state);
        let top = self.bytecode.layers.height(pc);
        self.state.registers = Registers { pc, top, base: 0, environment, tick: left.tick + 1 };
        self.state.calls.clear();
        self.state.roots.saved_calls = Value::NULL;
        self.state.counters.deepest = None;
        self.state.counters.progress = None;
        self.context.input = None;
        if self.state.heap.is_crowded() {
            self.executor().make_room().ok();
        }
        self.context.is_over_limit = false;
        self.history.note_break(left, &mut self.state);
    }

    pub fn bookmark(&mut self) -> Bookmark {
        Bookmark { snapshot: self.snapshot(), history: self.history.clone() }
    }

    pub fn return_to(&mut self, bookmark: &Bookmark) {
        self.restore(&bookmark.snapshot);
        // What a test has made room for must not count against the next.
        if self.state.heap.is_crowded() {
            self.state.shrink();
        }
        self.history.clone_from(&bookmark.history);
        self.context.ignore_limit_until = 0;
    }

    /// A string's units of UTF-16, in which even half of a character is what it is.
    pub fn units_of(&self, string: Value) -> impl Iterator<Item = u16> {
        self.state.heap.pieces(string).flatten().copied()
    }

    /// The work that the run has done, the library's included.
    pub fn steps(&self) -> u64 {
        self.state.steps()
    }
}
