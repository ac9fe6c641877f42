//! Going through the parts of a rune that can be seen on a canvas, and counting what they cost.

use super::eye::Eye;
use super::parts::{Part, PartId, Parts};
use super::placement::Placement;
use super::shapes::Shape;
use crate::canvas::{SPOTS, Size};
use crate::geometry::{Bounds, Transform};
use crate::progress::{Cancelled, Progress};

// What drawing costs, in units of roughly a nanosecond.
const PART_WORK: f64 = 60.0;
const CORNER_WORK: f64 = 12.0;
const LINE_WORK: f64 = 25.0;
const SPOT_WORK: f64 = 0.4;
pub(super) const TILE_SPOT_WORK: f64 = 12.0;

/// The white backdrop, which hides what lies deeper.
const BACKDROP: f64 = 1.0 - 1e-6;
/// A shared part that is no larger than this is cheaper to draw again than to make a tile of.
const FEW_USES: f64 = 16.0;

pub(super) enum Piece {
    Shape(Shape),
    /// A shared part, which is drawn from its tile.
    Tile(PartId),
    /// A part that cannot be seen, or whose own parts come next.
    Nothing,
}

pub(super) struct Step {
    pub(super) piece: Piece,
    /// In the canvas's pixels.
    pub(super) placement: Placement,
    pub(super) work: f64,
}

/// Takes one step for each part that it meets, in the order of drawing.
pub(super) struct Walk<'a> {
    parts: &'a Parts,
    size: Size,
    /// See [`Eye::parallax`].
    parallax: f64,
    /// The part whose tile is being drawn, if the walk stops at the tiles of others.
    tile: Option<PartId>,
    pending: Vec<(PartId, Placement)>,
}

impl<'a> Walk<'a> {
    pub(super) fn through_shapes(parts: &'a Parts, whole: PartId, eye: Eye) -> Walk<'a> {
        Walk {
            parts,
            size: Size::square(eye.side),
            parallax: eye.parallax(),
            tile: None,
            pending: vec![(whole, Placement::new(eye.transform()))],
        }
    }

    pub(super) fn through_tiles(
        parts: &'a Parts,
        whole: PartId,
        transform: Transform,
        size: Size,
    ) -> Walk<'a> {
        let pending = vec![(whole, Placement::new(transform))];
        Walk { parts, size, parallax: 0.0, tile: Some(whole), pending }
    }

    /// The pixels that a part may cover, if it can be seen at all.
    fn footprint(&self, id: PartId, placement: Placement) -> Option<Bounds> {
        let bounds = self.parts.bounds(id);
        if bounds.is_empty() || placement.depth >= BACKDROP || placement.transform.is_degenerate() {
            return None;
        }
        let mut footprint = placement.transform.apply_to_bounds(bounds);
        let front = self.parallax * placement.depth;
        let back = self.parallax * (placement.depth + placement.thickness);
        footprint.least.x += front.min(back);
        footprint.most.x += front.max(back);
        self.size.has_spots_in(footprint).then(|| footprint.intersection(self.size.bounds()))
    }

    fn has_tile(&self, id: PartId) -> bool {
        self.tile.is_some_and(|own| own != id)
            && self.parts.is_shared(id)
            && self.parts.uses(id) > FEW_USES
    }
}

impl Iterator for Walk<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let (id, placement) = self.pending.pop()?;
        let mut step = Step { piece: Piece::Nothing, placement, work: PART_WORK };
        let Some(footprint) = self.footprint(id, placement) else { return Some(step) };
        let lines = footprint.height() * SPOTS as f64;
        let spots = lines * footprint.width();
        match self.parts.part(id) {
            _ if self.has_tile(id) => {
                step.piece = Piece::Tile(id);
                step.work += lines * LINE_WORK + spots * TILE_SPOT_WORK;
            }
            Part::Shape(shape) => {
                let shift = self.parallax * placement.depth;
                step.piece = Piece::Shape(shape);
                step.placement.transform = placement.transform.moved(shift, 0.0);
                step.work += shape.outline().corners as f64 * CORNER_WORK;
                step.work += lines * LINE_WORK + spots * SPOT_WORK;
            }
            part => {
                let children = part.children().rev();
                self.pending.extend(children.map(|(id, inner)| (id, placement.of_inner(inner))));
            }
        }
        Some(step)
    }
}

/// Adds up work, and now and then reports it.
pub(super) struct Meter<'a> {
    pub(super) work: f64,
    expected: f64,
    next_report: f64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    pub(super) fn expecting(expected: f64, progress: Progress<'a>) -> Meter<'a> {
        Meter { work: 0.0, expected, next_report: 0.0, progress }
    }

    /// For work that is only planned. It shows no progress, but it can be cancelled.
    pub(super) fn estimating(progress: Progress<'a>) -> Meter<'a> {
        Meter::expecting(f64::INFINITY, progress)
    }

    pub(super) fn add(&mut self, work: f64) -> Result<(), Cancelled> {
        const BETWEEN_REPORTS: f64 = 5e6;
        self.work += work;
        if self.work >= self.next_report {
            self.next_report = self.work + BETWEEN_REPORTS;
            self.progress.report(self.work / self.expected)?;
        }
        Ok(())
    }

    /// Adds the work of a walk, but gives up as soon as the sum is more than `effort`.
    pub(super) fn fits(&mut self, walk: Walk<'_>, effort: f64) -> Result<bool, Cancelled> {
        for step in walk {
            self.add(step.work)?;
            if self.work > effort {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
