//! The arrows of the last picture, which the next one keeps where it can.
//!
//! An arrow that stays is easier to follow from step to step than one that is a little shorter.
//! Searching is also nearly all of the work of a large picture, and a step changes few arrows.

use rustc_hash::FxHashMap;

use super::ends::{Door, Wanted};
use super::grid::Grid;
use crate::geometry::{Direction, Point};
use crate::model::{Diagram, Key, NodeId};
use crate::picture::Arrow;

#[derive(Clone, Debug, Default)]
pub(crate) struct EarlierArrows {
    /// In the order in which they were laid, so each comes after the one that it merges with.
    ways: Vec<Way>,
    /// How many had no way.
    pub(crate) lost: usize,
}

#[derive(Clone, Debug)]
struct Way {
    ends: Ends,
    path: Vec<Point>,
    merges_at: Option<usize>,
}

/// Finds an arrow again in the picture of another moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Ends {
    from: Key,
    slot: Option<usize>,
    to: Key,
    is_faded: bool,
}

impl Ends {
    fn new(diagram: &Diagram, from: NodeId, slot: Option<usize>, to: NodeId) -> Ends {
        let from = &diagram.nodes[from];
        Ends { from: from.key, slot, to: diagram.nodes[to].key, is_faded: from.unreachable }
    }
}

impl EarlierArrows {
    pub(crate) fn of(diagram: &Diagram, arrows: &[Arrow], lost: usize) -> EarlierArrows {
        let way = |arrow: &Arrow| Way {
            ends: Ends::new(diagram, arrow.from, arrow.slot, arrow.to),
            path: arrow.path.clone(),
            merges_at: arrow.merges_at,
        };
        EarlierArrows { ways: arrows.iter().map(way).collect(), lost }
    }

    /// Lays those that still fit on a grid that has no arrows yet, and takes them out of `wanted`.
    pub(super) fn lay(
        &self,
        diagram: &Diagram,
        wanted: &mut Vec<Wanted>,
        grid: &mut Grid,
    ) -> Vec<Arrow> {
        let ends = |each: &Wanted| Ends::new(diagram, each.from, each.slot, each.to);
        let mut waiting: FxHashMap<Ends, &Wanted> =
            wanted.iter().map(|each| (ends(each), each)).collect();
        let mut laid = Vec::new();
        for way in &self.ways {
            if let Some(&each) = waiting.get(&way.ends)
                && way.fits(each, grid, &laid)
            {
                waiting.remove(&way.ends);
                let Wanted { from, slot, to, .. } = *each;
                let arrow =
                    Arrow { from, slot, to, path: way.path.clone(), merges_at: way.merges_at };
                grid.set_reserved(each.likeliest_exit(), false);
                grid.lay(&arrow, laid.len());
                laid.push(arrow);
            }
        }
        wanted.retain(|each| {
            !laid.iter().any(|arrow| (arrow.from, arrow.slot) == (each.from, each.slot))
        });
        laid
    }
}

impl Way {
    /// It cannot clash with the arrows that are `laid`, since it did not in the last picture.
    fn fits(&self, wanted: &Wanted, grid: &Grid, laid: &[Arrow]) -> bool {
        let path = &self.path;
        let is_clear = |&at: &Point| {
            grid.get(at).is_some_and(|cell| {
                !cell.is_solid && (!cell.is_reserved || at == wanted.likeliest_exit())
            })
        };
        let passes = |doors: &[Door], index: usize| {
            let direction = Direction::between(path[index - 1], path[index]);
            doors.iter().any(|door| door.cell == path[index] && door.direction == direction)
        };
        let Some(outside) = (1..path.len()).find(|&index| is_clear(&path[index])) else {
            return false;
        };
        let has_its_host = |index: usize| {
            let track = grid.get(path[index]).and_then(|cell| cell.track);
            track.is_some_and(|track| {
                laid[usize::from(track.arrow)].path[usize::from(track.index)..] == path[index..]
            })
        };
        path[0] == wanted.start
            && passes(&wanted.exits, outside)
            && passes(&wanted.entrances, path.len() - 1)
            && path[outside..].iter().all(is_clear)
            && self.merges_at.is_none_or(has_its_host)
    }
}
