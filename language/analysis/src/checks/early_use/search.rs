//! Finds the calls that reach an unassigned name.
//!
//! A name is unassigned only for a while, during one evaluation of the body that declares it. We
//! call that body, a function's or the program's, the name's *owner*, and the search takes one
//! owner at a time.
//!
//! Asking of each call in the owner what it can reach would walk the same functions again and
//! again. Instead the search reads the owner's body *backwards*. At the end every name has its
//! value, and no point of the flow is dangerous. Each declaration that the search passes makes one
//! more name unassigned, so the uses of that name become dangerous, and the danger spreads to the
//! points that lead to them. On coming to a call, the search only has to look up the danger at the
//! first point of the called function.
//!
//! Going backwards, names only ever become unassigned, so a point's danger only ever rises, and it
//! can rise twice. That is why a turn looks at each point a few times at most, however many calls
//! there are.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use syntax::{NodeId, TextSize};

use super::budget::Budget;
use super::flow::{CallSite, Flow, Point, PointId};
use crate::{DeclarationId, Module, ScopeId};

pub(super) struct EarlyCall {
    /// From the early call down to the function that has the use.
    pub(super) chain: Vec<CallSite>,
    pub(super) name: NodeId,
    pub(super) declaration: DeclarationId,
    pub(super) is_sure: bool,
}

/// Whether evaluation that gets to a point goes on to touch an unassigned name of the owner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Danger {
    None,
    Possible,
    Sure,
}

/// Something that happens in an owner's body: a declaration is complete, or a call is made.
struct Event {
    owner: ScopeId,
    at: TextSize,
    /// A use of the declared name, or the call.
    point: PointId,
}

/// The last in the text comes first.
pub(super) fn early_calls(module: &Module, flow: &Flow) -> Vec<EarlyCall> {
    let mut search = Search {
        flow,
        predecessors: predecessors(flow),
        owner: ScopeId::PROGRAM,
        danger: vec![Danger::None; flow.points.len()],
        is_unassigned: vec![false; flow.points.len()],
        raised: Vec::new(),
        budget: Budget::for_file(module),
    };
    let mut found = Vec::new();
    for event in events(module, flow) {
        if search.budget.is_spent() {
            break;
        }
        if event.owner != search.owner {
            search.turn_to(event.owner);
        }
        match flow.points[event.point] {
            Point::Call { call, .. } => found.extend(search.early_call(call)),
            _ => search.unassign(event.point),
        }
    }
    found
}

/// Owner by owner, backwards in time.
fn events(module: &Module, flow: &Flow) -> Vec<Event> {
    let tree = module.tree();
    let scopes = &module.scopes;
    let event = |(point, kind): (PointId, &Point)| {
        let (owner, node) = match *kind {
            Point::Use { declaration, .. } => {
                (scopes[scopes[declaration].scope].function, scopes[declaration].node)
            }
            Point::Call { call, .. } => (call.caller, call.application),
            _ => return None,
        };
        Some(Event { owner, at: tree.range(node).end(), point })
    };
    let mut events: Vec<Event> = flow.points.iter().enumerate().filter_map(event).collect();
    // A declaration that ends where a call does contains that call, and so takes effect after it.
    let is_call = |event: &Event| matches!(flow.points[event.point], Point::Call { .. });
    events.sort_unstable_by_key(|event| {
        (event.owner, Reverse(event.at), is_call(event), event.point)
    });
    events
}

/// By point, the points whose danger depends on its own.
fn predecessors(flow: &Flow) -> Vec<Vec<PointId>> {
    let mut predecessors = vec![Vec::new(); flow.points.len()];
    for (id, &point) in flow.points.iter().enumerate() {
        match point {
            Point::End => {}
            Point::Use { next, .. } => predecessors[next].push(id),
            Point::Call { call, next } => {
                predecessors[flow.entry(call)].push(id);
                predecessors[next].push(id);
            }
            Point::Branch(one, other) => {
                predecessors[one].push(id);
                predecessors[other].push(id);
            }
        }
    }
    predecessors
}

struct Search<'a> {
    flow: &'a Flow,
    predecessors: Vec<Vec<PointId>>,
    owner: ScopeId,
    /// By point.
    danger: Vec<Danger>,
    /// By point, whether it uses a name that is unassigned now.
    is_unassigned: Vec<bool>,
    /// The points to reset after this turn.
    raised: Vec<PointId>,
    budget: Budget,
}

impl Search<'_> {
    fn turn_to(&mut self, owner: ScopeId) {
        self.owner = owner;
        for point in self.raised.drain(..) {
            self.danger[point] = Danger::None;
            self.is_unassigned[point] = false;
        }
    }

    /// Marks a use as finding its name unassigned, and spreads the danger to all that lead to it.
    fn unassign(&mut self, used: PointId) {
        self.is_unassigned[used] = true;
        let mut pending = vec![used];
        while let Some(point) = pending.pop() {
            self.budget.spend(1);
            let danger = self.danger_at(point);
            if danger > self.danger[point] {
                self.danger[point] = danger;
                self.raised.push(point);
                pending.extend(&self.predecessors[point]);
            }
        }
    }

    fn danger_at(&self, point: PointId) -> Danger {
        match self.flow.points[point] {
            Point::End => Danger::None,
            Point::Use { .. } if self.is_unassigned[point] => Danger::Sure,
            Point::Use { next, .. } => self.danger[next],
            // Whoever calls the owner gets new frames, so the danger stops at its body.
            Point::Call { call, .. } if call.caller == self.owner => Danger::None,
            Point::Call { call, next } => self.danger_of(call).max(self.danger[next]),
            Point::Branch(one, other) if self.danger[one] == self.danger[other] => self.danger[one],
            Point::Branch(..) => Danger::Possible,
        }
    }

    /// A function that is only passed on may never be called, so it is never sure to fail.
    fn danger_of(&self, call: CallSite) -> Danger {
        let most = match call.callback {
            _ if !call.maker.shares(self.owner) => Danger::None,
            Some(_) => Danger::Possible,
            None => Danger::Sure,
        };
        self.danger[self.flow.entry(call)].min(most)
    }

    /// Follows a dangerous call, in the order of evaluation, to the first use that makes it so.
    fn early_call(&mut self, call: CallSite) -> Option<EarlyCall> {
        let danger = self.danger_of(call);
        if danger == Danger::None {
            return None;
        }
        let mut chain = vec![call];
        let mut seen = FxHashSet::default();
        // Each point with the length of the chain that leads to it.
        let mut pending = vec![(self.flow.entry(call), 1)];
        while let Some((point, length)) = pending.pop() {
            self.budget.spend(1);
            if self.danger[point] < danger || !seen.insert(point) {
                continue;
            }
            chain.truncate(length);
            match self.flow.points[point] {
                Point::End => {}
                Point::Use { name, declaration, .. } if self.is_unassigned[point] => {
                    let is_sure = danger == Danger::Sure;
                    return Some(EarlyCall { chain, name, declaration, is_sure });
                }
                Point::Use { next, .. } => pending.push((next, length)),
                Point::Call { call, next } => {
                    pending.push((next, length));
                    if self.danger_of(call) >= danger {
                        chain.push(call);
                        pending.push((self.flow.entry(call), length + 1));
                    }
                }
                Point::Branch(one, other) => pending.extend([(other, length), (one, length)]),
            }
        }
        None
    }
}
