//! Drawing a rune that has too many shapes to draw each.
//!
//! `repeat_pattern(30, make_cross, heart)` has 4³⁰ hearts, but only some hundred different parts.
//! So each shared part is drawn once, as a tile, and the tile is stamped wherever the part is used.
//! A tile has as many pixels as its largest use covers. That of a part smaller than a pixel is a
//! single pixel of the part's average colour.
//!
//! The tiles are planned from the whole rune downwards, since a part's size is known once all its
//! users' are, and then drawn upwards. The plan says what the drawing will cost. While that is more
//! than the effort allows, every tile is made half as sharp.

use std::collections::BTreeMap;

use super::parts::{PartId, Parts};
use super::tile::{Grid, Ink, Tile};
use super::walk::{Meter, Piece, TILE_SPOT_WORK, Walk};
use crate::canvas::{Canvas, SPOTS, Scanner, Size};
use crate::geometry::{Bounds, Transform};
use crate::progress::{Cancelled, Progress};

/// The tile of the whole rune, for a picture of `side` pixels.
pub(super) fn draw(
    parts: &Parts,
    whole: PartId,
    side: usize,
    effort: f64,
    progress: Progress<'_>,
) -> Result<Tile, Cancelled> {
    let mut sharpness = Sharpness { side: side.next_power_of_two() };
    loop {
        // Some work is done for each part however blurred it is, so the last plan must do.
        let effort = if sharpness.side <= BLURRIEST { f64::INFINITY } else { effort };
        let mut estimate = Meter::estimating(progress);
        if let Some(jobs) = plan(parts, whole, sharpness, effort, &mut estimate)? {
            let mut tiles = carry_out(parts, &jobs, Meter::expecting(estimate.work, progress))?;
            return Ok(tiles.remove(&whole).expect("the whole rune has a job"));
        }
        sharpness.side /= 2;
    }
}

const BLURRIEST: usize = 32;

#[derive(Clone, Copy)]
struct Sharpness {
    /// Of the whole rune's tile. No other tile has a longer one.
    side: usize,
}

impl Sharpness {
    fn tile_side(self, pixels: f64) -> usize {
        // Rounding errors must not double a side.
        ((pixels - 0.01).clamp(1.0, self.side as f64).ceil() as usize).next_power_of_two()
    }

    /// A small tile is drawn larger and then shrunk, or it would show only a few of its shapes.
    fn canvas_side(self, tile_side: usize) -> usize {
        tile_side.max(self.side / 16).max(2)
    }
}

/// What the uses of a part ask of its tile.
#[derive(Clone, Copy)]
struct Demand {
    /// What can be seen of the part.
    window: Bounds,
    /// The most pixels that a unit of the part's x axis, and of its y axis, covers.
    across: f64,
    down: f64,
}

impl Demand {
    fn of(bounds: Bounds, transform: Transform, canvas: Size) -> Demand {
        Demand {
            window: transform.inverse().apply_to_bounds(canvas.bounds()).intersection(bounds),
            across: transform.x_axis.length(),
            down: transform.y_axis.length(),
        }
    }

    fn and(self, other: Demand) -> Demand {
        Demand {
            window: self.window.union(other.window),
            across: self.across.max(other.across),
            down: self.down.max(other.down),
        }
    }
}

/// One tile to be drawn.
struct Job {
    part: PartId,
    tile: Grid,
    canvas: Grid,
}

impl Job {
    fn new(part: PartId, demand: Demand, sharpness: Sharpness) -> Job {
        let window = demand.window;
        let width = sharpness.tile_side(demand.across * window.width());
        let height = sharpness.tile_side(demand.down * window.height());
        let larger =
            Size { width: sharpness.canvas_side(width), height: sharpness.canvas_side(height) };
        let tile = Grid { window, size: Size { width, height } };
        Job { part, tile, canvas: Grid { window, size: larger } }
    }

    fn walk<'a>(&self, parts: &'a Parts) -> Walk<'a> {
        Walk::through_tiles(parts, self.part, self.canvas.transform(), self.canvas.size)
    }

    /// The work of clearing the canvas and making a tile of it.
    fn own_work(&self) -> f64 {
        (self.canvas.size.pixels() * SPOTS) as f64 * TILE_SPOT_WORK
    }
}

/// The jobs, each before those whose tiles it needs, or `None` if they are more than the effort.
fn plan(
    parts: &Parts,
    whole: PartId,
    sharpness: Sharpness,
    effort: f64,
    estimate: &mut Meter<'_>,
) -> Result<Option<Vec<Job>>, Cancelled> {
    let half = sharpness.side as f64 / 2.0;
    let everything = Demand { window: Bounds::centred(1.0), across: half, down: half };
    let mut demands = BTreeMap::from([(whole, everything)]);
    let mut jobs = Vec::new();
    while let Some((part, demand)) = demands.pop_last() {
        let job = Job::new(part, demand, sharpness);
        estimate.add(job.own_work())?;
        for step in job.walk(parts) {
            estimate.add(step.work)?;
            if estimate.work > effort {
                return Ok(None);
            }
            let Piece::Tile(inner) = step.piece else { continue };
            let new = Demand::of(parts.bounds(inner), step.placement.transform, job.canvas.size);
            if !new.window.is_empty() {
                demands.entry(inner).and_modify(|old| *old = old.and(new)).or_insert(new);
            }
        }
        jobs.push(job);
    }
    Ok(Some(jobs))
}

fn carry_out(
    parts: &Parts,
    jobs: &[Job],
    mut meter: Meter<'_>,
) -> Result<BTreeMap<PartId, Tile>, Cancelled> {
    let mut tiles: BTreeMap<PartId, Tile> = BTreeMap::new();
    for job in jobs.iter().rev() {
        let size = job.canvas.size;
        let mut scanner = Scanner::new(size);
        let mut canvas = Canvas::new(size);
        let mut stamps = vec![Ink::default(); size.pixels() * SPOTS];
        for step in job.walk(parts) {
            meter.add(step.work)?;
            match step.piece {
                Piece::Shape(shape) => shape.draw(step.placement, &mut scanner, &mut canvas),
                // A part has no tile if every use of it only just misses its canvas.
                Piece::Tile(inner) => {
                    if let Some(tile) = tiles.get(&inner) {
                        tile.stamp(step.placement, &mut scanner, &mut stamps);
                    }
                }
                Piece::Nothing => {}
            }
        }
        meter.add(job.own_work())?;
        tiles.insert(job.part, Tile::new(&canvas, &stamps, job.tile));
    }
    Ok(tiles)
}
