//! The cheapest way for one arrow, by A* search.
//!
//! Whatever makes an arrow hard to follow has a cost: its length, its bends, its crossings. Since a
//! bend costs something, it matters which way the arrow is heading when it reaches a cell. So the
//! search goes over *states*, each a cell with a direction. It always goes on from the state whose
//! cost so far, plus the straight distance that is left, is least. An arrow that could end, at an
//! entrance of its target or by merging with an earlier arrow, goes into the same queue with its
//! whole cost. The first such one to come out of the queue is the cheapest.
//!
//! In a crowded picture that can take long. With *haste*, the distance that is left counts for
//! more, which pulls the search towards the target, and it gives up sooner.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ends::Wanted;
use super::grid::{Cell, Grid};
use crate::geometry::{Direction, Point, point};
use crate::model::NodeId;
use crate::picture::Arrow;

// These are the costs.

/// For each column of an arrow's [length](Point::length).
const COLUMN: u32 = 2;
const BEND: u32 = 12;
const CROSSING: u32 = 36;
/// For each cell right next to a box or to another arrow.
const CROWDING: u32 = 3;
/// For a cell that another arrow will want to start in.
const TRESPASS: u32 = 80;
/// For a pointer that merges. Two pointers to a pair are easier to see than one that forks.
const MERGING_POINTERS: u32 = 16;
/// A head is a column long, so it would touch a bend or a crossing in the cell before it.
const CRAMPED_HEAD: u32 = 14;
/// For running over another arrow. If the cheapest way does that, there is none.
const CLASH: u32 = 1500;

/// The states that one search may visit. Each degree of haste quarters them, up to three times.
const MOST_VISITS: usize = 400_000;

/// A cell and the direction that it is entered in, packed into one number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State(u32);

impl State {
    fn new(cell: usize, direction: Direction) -> State {
        State((4 * cell + direction as usize) as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }

    fn cell(self) -> usize {
        self.index() / 4
    }

    fn direction(self) -> Direction {
        Direction::ALL[self.index() % 4]
    }
}

/// A way as far as a state. Candidates are taken in the order of these fields, least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The cost so far and the least that is to come.
    estimate: u32,
    /// It is false if the arrow ends in this state, so on a tie a whole arrow wins.
    goes_on: bool,
    /// On a further tie, the way that has come furthest wins.
    cost: Reverse<u32>,
    state: State,
}

/// The cheapest way to a state that has been found so far.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The number of the search that found it. To any other, the state is not yet visited.
    search: u32,
    cost: u32,
    before: Option<State>,
}

/// Keeps the table of visits from one search to the next, since clearing it would take longer than
/// most searches do.
pub(super) struct Searcher {
    /// By state.
    visits: Vec<Visit>,
    searches: u32,
}

impl Searcher {
    pub(super) fn new(grid: &Grid) -> Searcher {
        Searcher { visits: vec![Visit::default(); 4 * grid.cells.len()], searches: 0 }
    }

    /// A way among the `arrows` that are laid. Adds the states that it has visited to `work`.
    pub(super) fn find(
        &mut self,
        grid: &Grid,
        wanted: &Wanted,
        arrows: &[Arrow],
        haste: u32,
        work: &mut usize,
    ) -> Option<Arrow> {
        self.searches += 1;
        let mut search = Search {
            grid,
            wanted,
            arrows,
            haste,
            number: self.searches,
            visits: &mut self.visits,
            queue: BinaryHeap::new(),
        };
        for exit in &wanted.exits {
            search.enter(exit.cell, exit.direction, exit.cost, None);
        }
        for _ in 0..MOST_VISITS >> (2 * haste.min(3)) {
            let Reverse(Candidate { goes_on, cost: Reverse(cost), state, .. }) =
                search.queue.pop()?;
            *work += 1;
            if !goes_on {
                return search.trace(state);
            }
            // A cheaper way to the state may have been found since this one was queued.
            if cost == search.visits[state.index()].cost {
                search.expand(state, cost);
            }
        }
        None
    }
}

struct Search<'a> {
    grid: &'a Grid,
    wanted: &'a Wanted,
    arrows: &'a [Arrow],
    haste: u32,
    number: u32,
    visits: &'a mut [Visit],
    queue: BinaryHeap<Reverse<Candidate>>,
}

impl Search<'_> {
    /// Whether a line of a cell is that of an arrow to another node.
    fn is_foreign(&self, line: Option<u16>) -> bool {
        line.is_some_and(|target| NodeId::from(target) != self.wanted.to)
    }

    /// The rest of the arrow to the same node that this cell is on, if it is fit to merge with.
    fn track(&self, cell: &Cell) -> Option<&[Point]> {
        let track = cell.track?;
        let arrow = &self.arrows[usize::from(track.arrow)];
        let is_crossed = self.is_foreign(cell.horizontal) || self.is_foreign(cell.vertical);
        if arrow.to != self.wanted.to || is_crossed {
            return None;
        }
        Some(&arrow.path[usize::from(track.index)..])
    }

    /// Tries going straight on from a state, and turning to either side.
    fn expand(&mut self, state: State, cost: u32) {
        let at = self.grid.point(state.cell());
        let cell = self.grid.cells[state.cell()];
        let heading = state.direction();
        for direction in Direction::ALL.into_iter().filter(|&way| way != heading.opposite()) {
            let bend = if direction == heading {
                0
            } else if self.is_foreign(cell.along(direction)) {
                CLASH
            } else {
                BEND
            };
            self.enter(at + direction.step(), direction, cost + bend, Some(state));
        }
    }

    /// Takes a step into a cell, and queues what can follow from there.
    fn enter(&mut self, at: Point, direction: Direction, mut cost: u32, before: Option<State>) {
        let Some(&cell) = self.grid.get(at).filter(|cell| !cell.is_solid) else { return };
        let cost_of_merging = self.track(&cell).map(|rest| self.cost_of_merging(rest));
        cost += self.cost_of_step(at, &cell, direction);
        // It can neither cross nor follow an arrow to the same node without seeming to merge.
        let target = Some(self.wanted.to as u16);
        if (cell.vertical == target || cell.horizontal == target) && cost_of_merging.is_none() {
            cost += CLASH;
        }

        let state = State::new(self.grid.index(at), direction);
        let visit = &mut self.visits[state.index()];
        // In haste, a state is worth a second visit only if that avoids a clash.
        let least_saving = if self.haste > 0 { CLASH / 2 } else { 1 };
        if visit.search == self.number && visit.cost < cost + least_saving {
            return;
        }
        *visit = Visit { search: self.number, cost, before };

        let candidate = |to_come: u32, goes_on: bool| {
            Reverse(Candidate { estimate: cost + to_come, goes_on, cost: Reverse(cost), state })
        };
        if let Some(cost_of_merging) = cost_of_merging {
            self.queue.push(candidate(cost_of_merging, false));
            return;
        }
        let distance = self.wanted.goal.distance(at).length() as u32;
        if distance == 0
            && let Some(cost_of_ending) = self.cost_of_ending(at, &cell, direction, before)
        {
            self.queue.push(candidate(cost_of_ending, false));
        }
        self.queue.push(candidate(COLUMN * distance * (1 + self.haste), true));
    }

    fn cost_of_step(&self, at: Point, cell: &Cell, direction: Direction) -> u32 {
        let is_crowded = |side: i32| {
            let neighbour = self.grid.get(at + point(side, 0));
            neighbour.is_some_and(|cell| cell.is_solid || cell.vertical.is_some())
        };
        let mut cost = COLUMN * direction.step().length() as u32;
        if !direction.is_horizontal() && (is_crowded(-1) || is_crowded(1)) {
            cost += CROWDING;
        }
        if self.is_foreign(cell.across(direction)) {
            cost += CROSSING;
        }
        if self.is_foreign(cell.along(direction)) {
            cost += CLASH;
        }
        if cell.is_reserved {
            cost += TRESPASS;
        }
        cost
    }

    /// The cost of putting the arrow's head in a cell, or `None` if that is no entrance.
    fn cost_of_ending(
        &self,
        at: Point,
        cell: &Cell,
        direction: Direction,
        before: Option<State>,
    ) -> Option<u32> {
        let mut doors = self.wanted.entrances.iter();
        let mut cost = doors.find(|door| door.cell == at && door.direction == direction)?.cost;
        if self.is_foreign(cell.across(direction)) {
            cost += CLASH;
        }
        if let Some(before) = before
            && direction.is_horizontal()
        {
            let is_after_bend = before.direction() != direction;
            let is_after_crossing = self.is_foreign(self.grid.cells[before.cell()].vertical);
            if is_after_bend || is_after_crossing {
                cost += CRAMPED_HEAD;
            }
        }
        Some(cost)
    }

    fn cost_of_merging(&self, rest: &[Point]) -> u32 {
        let length = COLUMN * (rest[rest.len() - 1] - rest[0]).length() as u32;
        length + if self.wanted.slot.is_some() { MERGING_POINTERS } else { 0 }
    }

    /// The arrow that ends in a state, found by going back over the visits. There is none if even
    /// this cheapest way runs over another arrow.
    fn trace(&self, last: State) -> Option<Arrow> {
        let Wanted { from, slot, to, start, .. } = *self.wanted;
        let mut path = Vec::new();
        let mut cell = start;
        for state in std::iter::successors(Some(last), |state| self.visits[state.index()].before) {
            cell = self.grid.point(state.cell());
            path.push(cell);
        }
        // The search began at an exit, but the arrow begins at its dot inside the node. From a
        // frame's left exit, that way back runs along the blank row and then turns to the dot.
        while cell != start {
            cell = cell + Direction::between(cell, start).step();
            path.push(cell);
        }
        path.reverse();

        let rest = self.track(&self.grid.cells[last.cell()]);
        // The cell where it merges is meant to hold another arrow.
        let own_cells = if rest.is_some() { path.len() - 1 } else { path.len() };
        if (1..own_cells).any(|index| self.clashes(&path, index)) {
            return None;
        }
        let mut merges_at = None;
        if let Some(rest) = rest {
            merges_at = Some(path.len() - 1);
            path.extend(&rest[1..]);
        }
        Some(Arrow { from, slot, to, path, merges_at })
    }

    /// Whether the cell at this index of a path holds another arrow, which it does not just cross.
    fn clashes(&self, path: &[Point], index: usize) -> bool {
        let cell = &self.grid.cells[self.grid.index(path[index])];
        let arriving = Direction::between(path[index - 1], path[index]);
        let leaving = path.get(index + 1).map(|&next| Direction::between(path[index], next));
        let is_crossing = leaving == Some(arriving)
            && cell.along(arriving).is_none()
            && self.is_foreign(cell.across(arriving));
        (cell.vertical.is_some() || cell.horizontal.is_some()) && !is_crossing
    }
}
