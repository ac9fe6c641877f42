//! Finds each arrow a way around the boxes, the shortest arrows first.
//!
//! Arrows to the same node may merge. Others only ever cross at right angles, and one that
//! cannot is left out.

mod ends;
mod search;

use ends::Wanted;
use rustc_hash::{FxHashMap, FxHashSet};
use search::Grid;

use crate::geometry::{Direction, Point, Rect};
use crate::layout::Picture;
use crate::model::{Diagram, NodeId};
use crate::shapes::Place;

#[derive(Debug)]
pub(crate) struct Arrow {
    pub(crate) from: NodeId,
    /// The binding or cell. An arrow to an environment has none.
    pub(crate) slot: Option<usize>,
    pub(crate) to: NodeId,
    /// Every cell from its start to its head, which is next to the target and points at it.
    pub(crate) path: Vec<Point>,
    /// Where in the path it merges with an earlier arrow.
    pub(crate) merges_at: Option<usize>,
}

impl Arrow {
    pub(crate) fn head(&self) -> (Point, Direction) {
        let last = self.path.len() - 1;
        (self.path[last], Direction::between(self.path[last - 1], self.path[last]))
    }
}

impl Picture {
    /// The cells where arrows to different nodes meet.
    pub(crate) fn crossings(&self) -> FxHashSet<Point> {
        let mut targets = FxHashMap::default();
        let cells =
            self.arrows.iter().flat_map(|arrow| arrow.path.iter().map(|&at| (at, arrow.to)));
        cells.filter(|&(at, to)| *targets.entry(at).or_insert(to) != to).map(|(at, _)| at).collect()
    }
}

pub(crate) struct Routes {
    pub(crate) arrows: Vec<Arrow>,
    /// The nodes and slots whose arrows have found no way of their own.
    pub(crate) lost: Vec<(NodeId, Option<usize>)>,
    /// The search has used up its time, and now takes the first way that it finds.
    pub(crate) is_hurried: bool,
}

/// Keeps count of the work done for one picture, over all its attempts.
#[derive(Default)]
pub(crate) struct Router {
    visits: usize,
}

impl Router {
    const PATIENCE: usize = 2_000_000;

    pub(crate) fn route(&mut self, diagram: &Diagram, places: &[Place], spacing: i32) -> Routes {
        let bounds = places.iter().fold(Rect::default(), |all, place| all.union(place.rect));
        let mut grid = Grid::new(bounds.right + 8 + 4 * spacing, bounds.bottom + 5 + 2 * spacing);
        for (node, place) in diagram.nodes.iter().zip(places) {
            place.solids(node).into_iter().for_each(|solid| grid.block(solid));
        }
        let mut wanted: Vec<Wanted> = ends::wanted(diagram, places);
        // What is reachable never merges into a faded arrow.
        wanted.sort_by_key(|each| (diagram.nodes[each.from].unreachable, each.length()));
        wanted.iter().for_each(|each| grid.reserve(each));

        let mut routes = Routes { arrows: Vec::new(), lost: Vec::new(), is_hurried: false };
        for each in &wanted {
            let haste = self.visits / Router::PATIENCE;
            let found = grid.search(each, &routes.arrows, haste as u32, &mut self.visits);
            routes.is_hurried = haste > 0;
            match found {
                Some(arrow) => {
                    grid.lay(&arrow, routes.arrows.len());
                    routes.arrows.push(arrow);
                }
                None => routes.lost.push((each.from, each.slot)),
            }
        }
        routes
    }
}
