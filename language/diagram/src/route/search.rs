//! The cheapest way for one arrow, by A* over cells and directions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Arrow;
use super::ends::Wanted;
use crate::geometry::{Direction, Point, Rect, point};
use crate::model::NodeId;

/// For each column of an arrow's [length](Point::length).
const COLUMN: u32 = 2;
const BEND: u32 = 12;
const CROSSING: u32 = 36;
/// For each cell right next to a box or to another arrow.
const CROWDING: u32 = 3;
/// For a cell that another arrow will want to start in.
const TRESPASS: u32 = 80;
/// Two pointers to a pair are easier to see than one that forks.
const MERGING_POINTERS: u32 = 16;
/// A head is a column long, so it would touch a bend or a crossing in the cell before it.
const CRAMPED_HEAD: u32 = 14;
/// For running over another arrow. If the cheapest way does that, there is none.
const CLASH: u32 = 1500;
/// The states that one search may visit. Each degree of haste quarters them, up to three times.
const MOST_VISITS: usize = 400_000;

#[derive(Clone, Copy, Default)]
struct Cell {
    is_solid: bool,
    /// The targets of the vertical and of the horizontal line. A bend or a head has both.
    lines: [Option<u16>; 2],
    /// An arrow that another may merge with here, and the position in its path.
    track: Option<(u16, u16)>,
    /// An arrow that has no way yet will want to start here.
    is_reserved: bool,
}

/// A cell and the direction that it is entered in.
type State = u32;
/// The estimate, whether the arrow goes on from the state, and the cost so far.
type Candidate = (u32, bool, Reverse<u32>, State);

#[derive(Clone, Copy, Default)]
struct Visit {
    /// It counts only if this is the number of the present search.
    search: u32,
    cost: u32,
    before: Option<State>,
}

pub(super) struct Grid {
    bounds: Rect,
    cells: Vec<Cell>,
    visits: Vec<Visit>,
    searches: u32,
}

impl Grid {
    pub(super) fn new(width: i32, height: i32) -> Grid {
        let count = (width * height) as usize;
        let (cells, visits) = (vec![Cell::default(); count], vec![Visit::default(); 4 * count]);
        Grid { bounds: Rect::sized(width, height), cells, visits, searches: 0 }
    }

    fn index(&self, at: Point) -> usize {
        (at.y * self.bounds.width() + at.x) as usize
    }

    fn get(&self, at: Point) -> Option<&Cell> {
        self.bounds.contains(at).then(|| &self.cells[self.index(at)])
    }

    fn change(&mut self, at: Point, change: impl FnOnce(&mut Cell)) {
        if self.bounds.contains(at) {
            let index = self.index(at);
            change(&mut self.cells[index]);
        }
    }

    pub(super) fn block(&mut self, solid: Rect) {
        solid.cells().for_each(|at| self.change(at, |cell| cell.is_solid = true));
    }

    pub(super) fn reserve(&mut self, wanted: &Wanted) {
        self.change(wanted.exits[0].cell, |cell| cell.is_reserved = true);
    }

    /// Records an arrow, for later ones to avoid or to merge with.
    pub(super) fn lay(&mut self, arrow: &Arrow, number: usize) {
        let (path, target) = (&arrow.path, Some(arrow.to as u16));
        for index in 1..arrow.merges_at.map_or(path.len(), |at| at + 1) {
            let arriving = Direction::between(path[index - 1], path[index]);
            let leaving = path.get(index + 1).map(|&next| Direction::between(path[index], next));
            self.change(path[index], |cell| {
                cell.lines[usize::from(arriving.is_horizontal())] = target;
                if leaving != Some(arriving) {
                    cell.lines = [target; 2];
                }
                cell.track = leaving.map(|_| (number as u16, index as u16));
            });
        }
    }

    /// With `haste`, the arrow may not be the cheapest, and the search gives up sooner.
    pub(super) fn search(
        &mut self,
        wanted: &Wanted,
        arrows: &[Arrow],
        haste: u32,
        visits: &mut usize,
    ) -> Option<Arrow> {
        self.change(wanted.exits[0].cell, |cell| cell.is_reserved = false);
        self.searches += 1;
        let mut search = Search { grid: self, wanted, arrows, haste, queue: BinaryHeap::new() };
        for exit in &wanted.exits {
            search.enter(exit.cell, exit.direction, exit.cost, None);
        }
        for _ in 0..MOST_VISITS >> (2 * haste.min(3)) {
            let Reverse((_, is_open, Reverse(cost), state)) = search.queue.pop()?;
            *visits += 1;
            if !is_open {
                return search.trace(state);
            } else if cost == search.grid.visits[state as usize].cost {
                search.expand(state, cost);
            }
        }
        None
    }
}

struct Search<'a> {
    grid: &'a mut Grid,
    wanted: &'a Wanted,
    arrows: &'a [Arrow],
    haste: u32,
    queue: BinaryHeap<Reverse<Candidate>>,
}

impl Search<'_> {
    fn decode(&self, state: State) -> (Point, Direction) {
        let (cell, width) = ((state / 4) as i32, self.grid.bounds.width());
        (point(cell % width, cell / width), Direction::ALL[state as usize % 4])
    }

    /// Whether an arrow to another node runs along this axis of a cell.
    fn is_foreign(&self, cell: &Cell, horizontal: bool) -> bool {
        cell.lines[usize::from(horizontal)].is_some_and(|to| NodeId::from(to) != self.wanted.to)
    }

    /// The rest of the arrow to the same node that this cell is on, if it is fit to merge with.
    fn track(&self, cell: &Cell) -> Option<&[Point]> {
        let (arrow, index) = cell.track?;
        let arrow = &self.arrows[usize::from(arrow)];
        let is_alone = !self.is_foreign(cell, true) && !self.is_foreign(cell, false);
        (arrow.to == self.wanted.to && is_alone).then(|| &arrow.path[usize::from(index)..])
    }

    fn expand(&mut self, state: State, cost: u32) {
        let (at, heading) = self.decode(state);
        let cell = self.grid.cells[state as usize / 4];
        for direction in Direction::ALL.into_iter().filter(|&way| way != heading.opposite()) {
            let bend = match direction == heading {
                true => 0,
                false if self.is_foreign(&cell, direction.is_horizontal()) => CLASH,
                false => BEND,
            };
            self.enter(at + direction.step(), direction, cost + bend, Some(state));
        }
    }

    fn enter(&mut self, at: Point, direction: Direction, cost: u32, before: Option<State>) {
        let Some(&cell) = self.grid.get(at).filter(|cell| !cell.is_solid) else { return };
        let merged = self.track(&cell).map(|rest| self.cost_of_merging(rest));
        let is_own = cell.lines.contains(&Some(self.wanted.to as u16));
        let cost = cost + self.cost_of(at, &cell, direction);
        // It can neither cross nor follow an arrow to the same node without seeming to merge.
        let cost = cost + if is_own && merged.is_none() { CLASH } else { 0 };

        let state = (4 * self.grid.index(at) + direction as usize) as State;
        let visit = &mut self.grid.visits[state as usize];
        let worthwhile = if self.haste > 0 { CLASH / 2 } else { 1 };
        if visit.search == self.grid.searches && visit.cost < cost + worthwhile {
            return;
        }
        *visit = Visit { search: self.grid.searches, cost, before };

        let left = COLUMN * self.wanted.goal.distance(at).length() as u32 * (1 + self.haste);
        if let Some(rest) = merged {
            return self.queue.push(Reverse((cost + rest, false, Reverse(cost), state)));
        }
        if left == 0
            && let Some(door) = self
                .wanted
                .entrances
                .iter()
                .find(|door| (door.cell, door.direction) == (at, direction))
        {
            let covered =
                if self.is_foreign(&cell, !direction.is_horizontal()) { CLASH } else { 0 };
            let total = cost + door.cost + covered + self.cost_of_head(before, direction);
            self.queue.push(Reverse((total, false, Reverse(cost), state)));
        }
        self.queue.push(Reverse((cost + left, true, Reverse(cost), state)));
    }

    fn cost_of(&self, at: Point, cell: &Cell, direction: Direction) -> u32 {
        let horizontal = direction.is_horizontal();
        let is_crowded = |side: i32| {
            let neighbour = self.grid.get(at + point(side, 0));
            neighbour.is_some_and(|cell| cell.is_solid || cell.lines[0].is_some())
        };
        let costs = [
            (true, COLUMN * direction.step().length() as u32),
            (!horizontal && (is_crowded(-1) || is_crowded(1)), CROWDING),
            (self.is_foreign(cell, !horizontal), CROSSING),
            (self.is_foreign(cell, horizontal), CLASH),
            (cell.is_reserved, TRESPASS),
        ];
        costs.into_iter().filter(|&(applies, _)| applies).map(|(_, cost)| cost).sum()
    }

    fn cost_of_head(&self, before: Option<State>, direction: Direction) -> u32 {
        let is_cramped = before.is_some_and(|before| {
            let cell = &self.grid.cells[before as usize / 4];
            self.decode(before).1 != direction || self.is_foreign(cell, false)
        });
        if is_cramped && direction.is_horizontal() { CRAMPED_HEAD } else { 0 }
    }

    fn cost_of_merging(&self, rest: &[Point]) -> u32 {
        let length = COLUMN * (rest[rest.len() - 1] - rest[0]).length() as u32;
        length + if self.wanted.slot.is_some() { MERGING_POINTERS } else { 0 }
    }

    fn trace(&self, last: State) -> Option<Arrow> {
        let visits = &self.grid.visits;
        let states = std::iter::successors(Some(last), |&state| visits[state as usize].before);
        let mut path: Vec<Point> = states.map(|state| self.decode(state).0).collect();
        let Wanted { from, slot, to, start, .. } = *self.wanted;
        while let Some(&first) = path.last().filter(|&&first| first != start) {
            path.push(first + Direction::between(first, start).step());
        }
        path.reverse();

        let rest = self.track(&self.grid.cells[last as usize / 4]);
        let merges_at = rest.map(|_| path.len() - 1);
        let clashes = self.clashes(&path, rest.is_some());
        path.extend(rest.into_iter().flat_map(|rest| &rest[1..]));
        (!clashes).then_some(Arrow { from, slot, to, path, merges_at })
    }

    fn clashes(&self, path: &[Point], merges: bool) -> bool {
        (1..path.len() - usize::from(merges)).any(|index| {
            let cell = &self.grid.cells[self.grid.index(path[index])];
            let arriving = Direction::between(path[index - 1], path[index]);
            let leaving = path.get(index + 1).map(|&next| Direction::between(path[index], next));
            let is_crossing = leaving == Some(arriving)
                && cell.lines[usize::from(arriving.is_horizontal())].is_none()
                && self.is_foreign(cell, !arriving.is_horizontal());
            cell.lines != [None; 2] && !is_crossing
        })
    }
}
