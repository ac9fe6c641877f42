//! Finds each arrow a way around the boxes, the shortest arrows first.
//!
//! Arrows to the same node may merge. Others only ever cross at right angles, and one that cannot
//! is left out. `ends` says where an arrow may start and end, `search` finds the way between, and
//! `grid` remembers the boxes and the arrows that are laid already. `kept` lays those of the last
//! picture again.

mod ends;
mod grid;
mod kept;
mod search;

use grid::Grid;
pub(crate) use kept::EarlierArrows;
use search::Searcher;

use crate::model::{Diagram, NodeId};
use crate::picture::Arrow;
use crate::shapes::{self, NodePlacement};

/// How many states the searches for one picture may visit before they hurry. Each time that they
/// have visited as many again, they hurry more.
const PATIENCE: usize = 2_000_000;

#[derive(Default)]
pub(crate) struct Routes {
    pub(crate) arrows: Vec<Arrow>,
    pub(crate) lost: Vec<Lost>,
    /// The searches have used up their patience, and now take the first way that they find.
    pub(crate) is_hurried: bool,
}

/// An arrow that has found no way of its own.
pub(crate) struct Lost {
    pub(crate) from: NodeId,
    pub(crate) slot: Option<usize>,
}

/// Keeps count of the work done for one picture, over all its attempts.
#[derive(Default)]
pub(crate) struct Router {
    visits: usize,
}

impl Router {
    pub(crate) fn route(
        &mut self,
        diagram: &Diagram,
        places: &[NodePlacement],
        spacing: i32,
        earlier: &EarlierArrows,
    ) -> Routes {
        // There is a margin to the right and below, for arrows to go around the outside.
        let bounds = shapes::bounds(places);
        let mut grid = Grid::new(bounds.right + 8 + 4 * spacing, bounds.bottom + 5 + 2 * spacing);
        for (node, place) in diagram.nodes.iter().zip(places) {
            for solid in place.solids(node) {
                grid.block(solid);
            }
        }
        let mut wanted = ends::wanted(diagram, places);
        // Faded arrows come last, so that what is reachable never merges into one.
        wanted.sort_by_key(|each| (diagram.nodes[each.from].unreachable, each.length()));
        for each in &wanted {
            grid.set_reserved(each.likeliest_exit(), true);
        }

        let arrows = earlier.lay(diagram, &mut wanted, &mut grid);
        let mut routes = Routes { arrows, ..Routes::default() };
        let mut searcher = Searcher::new(&grid);
        for each in &wanted {
            let haste = (self.visits / PATIENCE) as u32;
            routes.is_hurried = haste > 0;
            grid.set_reserved(each.likeliest_exit(), false);
            match searcher.find(&grid, each, &routes.arrows, haste, &mut self.visits) {
                Some(arrow) => {
                    grid.lay(&arrow, routes.arrows.len());
                    routes.arrows.push(arrow);
                }
                None => routes.lost.push(Lost { from: each.from, slot: each.slot }),
            }
        }
        routes
    }
}
