//! Where everything goes.
//!
//! Each pair, array and function has one frame for its home (`homes`), and stands to the right of
//! it (`cluster`). These clusters form a tree, each under the frame that encloses it (`tree`). At
//! both levels, what an earlier picture had keeps its position, unless something needs the room.

mod cluster;
mod homes;
mod tree;

use rustc_hash::FxHashMap;

use crate::Format;
use crate::geometry::{Point, Rect, point};
use crate::model::{Column, Diagram, FrameKind, Key};
use crate::route::{self, Arrow};
use crate::shapes::{self, Place};

/// The columns at the left, for arrows to pass.
const MARGIN: i32 = 3;
/// Each is tried until every arrow has found a way.
const SPACINGS: [i32; 4] = [0, 1, 3, 6];

/// A diagram with a place for everything.
#[derive(Debug)]
pub(crate) struct Picture {
    pub(crate) diagram: Diagram,
    /// By node.
    pub(crate) places: Vec<Place>,
    pub(crate) arrows: Vec<Arrow>,
    /// The last column and the last row in use.
    pub(crate) end: Point,
}

/// Where things were in the last picture.
#[derive(Clone, Debug, Default)]
pub struct Positions {
    /// Past this many columns, lists and frames side by side go on in a new row.
    width: i32,
    /// Extra rows, and twice as many columns, between things.
    spacing: i32,
    /// Each frame's size and rows.
    frames: FxHashMap<Key, Place>,
    /// For what stands beside a frame: that frame, and the offset from its top right.
    beside: FxHashMap<Key, (Key, Point)>,
    /// For what hangs under a frame: that frame, and the offset from its corner.
    under: FxHashMap<Key, (Key, Point)>,
}

impl Diagram {
    /// Keeps things where `positions` has them, and leaves there where they are now.
    pub fn draw(self, format: Format, positions: &mut Positions) -> String {
        self.lay_out(format, positions).render(format)
    }

    pub(crate) fn lay_out(mut self, format: Format, positions: &mut Positions) -> Picture {
        // A picture can be scaled to its window, but a terminal breaks a long line.
        let width = match format {
            Format::Svg => 140,
            Format::Text => 100,
        };
        let afresh =
            |spacing| Plan::new(&self, &Positions { width, spacing, ..Positions::default() });
        let kept = (positions.width == width).then(|| Plan::new(&self, positions));
        // After many changes, tidiness is worth more than staying in place.
        let kept = kept.filter(|kept| kept.sprawl(&self) <= 2 * afresh(0).sprawl(&self) + 100);

        let mut router = route::Router::default();
        let mut attempt =
            |plan: Plan| (router.route(&self, &plan.places, plan.positions.spacing), plan);
        let mut plans = kept.into_iter().chain(SPACINGS.into_iter().map(afresh));
        let mut best = attempt(plans.next().unwrap_or_default());
        while !best.0.lost.is_empty()
            && !best.0.is_hurried
            && let Some(plan) = plans.next()
        {
            best = std::cmp::min_by_key(best, attempt(plan), |(routes, _)| routes.lost.len());
        }
        let (route::Routes { arrows, lost, .. }, plan) = best;
        lost.into_iter().for_each(|(node, slot)| self.cut_arrow(node, slot));

        *positions = plan.positions;
        let corners = plan.places.iter().map(|place| point(place.rect.right, place.rect.bottom));
        let cells = corners.chain(arrows.iter().flat_map(|arrow| arrow.path.iter().copied()));
        let end = cells.fold(Point::default(), |end, at| point(end.x.max(at.x), end.y.max(at.y)));
        Picture { diagram: self, places: plan.places, arrows, end }
    }
}

/// The places of the nodes, before there are arrows.
#[derive(Default)]
struct Plan {
    places: Vec<Place>,
    positions: Positions,
}

impl Plan {
    fn new(diagram: &Diagram, earlier: &Positions) -> Plan {
        let place = |node| Place { rect: shapes::size(node), rows: Vec::new() };
        let mut planner = Planner {
            diagram,
            earlier,
            homes: homes::choose(diagram, earlier),
            is_placed: vec![false; diagram.nodes.len()],
            plan: Plan {
                places: diagram.nodes.iter().map(place).collect(),
                positions: Positions {
                    width: earlier.width,
                    spacing: earlier.spacing,
                    ..Positions::default()
                },
            },
        };
        let mut corner = point(MARGIN + 2 * earlier.spacing, 0);
        let mut top = 0;
        // Control and stash have a fixed size and the left side, so that they move nothing.
        for (node, place) in diagram.nodes.iter().zip(&mut planner.plan.places) {
            if node.is_a(FrameKind::Column) {
                place.rows = (2..).take(node.slots.len()).collect();
                place.rect = Rect { top, bottom: top + Column::ROWS as i32 + 3, ..place.rect };
                top = place.rect.bottom + 1;
                corner.x = place.rect.right + 3 + MARGIN + 2 * earlier.spacing;
            }
        }
        let tree = planner.tree(0, earlier.width);
        planner.shift(&tree.nodes, corner);
        planner.plan
    }

    /// The room that it takes and the length of its arrows, roughly, in columns.
    fn sprawl(&self, diagram: &Diagram) -> i32 {
        let bounds = self.places.iter().fold(Rect::default(), |all, place| all.union(place.rect));
        let arrows = diagram.nodes.iter().zip(&self.places).flat_map(|(node, from)| {
            let targets = node.targets().chain(node.environment());
            targets.map(|target| self.places[target].rect.distance(from.rect.corner()).length())
        });
        2 * point(bounds.right, bounds.bottom).length() + arrows.sum::<i32>()
    }
}

struct Planner<'a> {
    diagram: &'a Diagram,
    earlier: &'a Positions,
    /// By node. A frame is its own home.
    homes: Vec<usize>,
    is_placed: Vec<bool>,
    plan: Plan,
}

/// Nodes that have their places relative to one another.
struct Group {
    nodes: Vec<usize>,
    bounds: Rect,
    /// Its width with the room that is kept for calls to come.
    reach: i32,
}

impl Planner<'_> {
    fn shift(&mut self, nodes: &[usize], by: Point) {
        for &node in nodes {
            let rect = &mut self.plan.places[node].rect;
            *rect = rect.moved(by);
        }
    }
}
