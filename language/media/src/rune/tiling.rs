//! Drawing a rune that has too many shapes to draw each.
//!
//! `repeat_pattern(30, make_cross, heart)` has 4³⁰ hearts, but only some hundred different parts.
//! So each shared part is drawn once, as a tile, and the tile is stamped wherever the part is used.
//! A tile has as many pixels as its largest use covers. That of a part smaller than a pixel is a
//! single pixel of the part's average colour.
//!
//! The tiles are planned from the whole rune downwards, since a part's size is known once all its
//! users' are, and then drawn upwards. A tile is dropped after its last use. The plan says what the
//! drawing will cost, in work and in memory. While either is too much, every tile is made half as
//! sharp.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::parts::{PartId, Parts};
use super::tile::{Band, Grid, Ink, Tile};
use super::walk::{Meter, Piece, TILE_SPOT_WORK, Walk};
use crate::canvas::{BYTES_FOR_DRAWING, Canvas, SPOTS, Scanner, Size};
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
        // Some work is done for each part however blurred it is, so from here on any effort must do.
        let effort = if sharpness.side <= BLURRIEST { f64::INFINITY } else { effort };
        let mut estimate = Meter::estimating(progress);
        if let Some(jobs) = plan(parts, whole, sharpness, effort, &mut estimate)?
            && (most_bytes_held(&jobs) <= BYTES_FOR_TILES || sharpness.side == 1)
        {
            let mut tiles = carry_out(parts, &jobs, Meter::expecting(estimate.work, progress))?;
            return Ok(tiles.remove(&whole).expect("the whole rune has a job"));
        }
        sharpness.side /= 2;
    }
}

const BLURRIEST: usize = 32;
/// The rest is for a band, and for the finished images.
const BYTES_FOR_TILES: usize = BYTES_FOR_DRAWING / 4 * 3;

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
    /// The parts whose tiles no later job needs.
    last_uses: Vec<PartId>,
}

impl Job {
    fn new(part: PartId, demand: Demand, sharpness: Sharpness) -> Job {
        let window = demand.window;
        let width = sharpness.tile_side(demand.across * window.width());
        let height = sharpness.tile_side(demand.down * window.height());
        let larger =
            Size { width: sharpness.canvas_side(width), height: sharpness.canvas_side(height) };
        let tile = Grid { window, size: Size { width, height } };
        Job { part, tile, canvas: Grid { window, size: larger }, last_uses: Vec::new() }
    }

    fn walk<'a>(&self, parts: &'a Parts, band: Band) -> Walk<'a> {
        Walk::through_tiles(parts, self.part, band.transform(), band.size)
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
        let mut job = Job::new(part, demand, sharpness);
        estimate.add(job.own_work())?;
        for band in Band::all_of(job.canvas) {
            for step in job.walk(parts, band) {
                estimate.add(step.work)?;
                if estimate.work > effort {
                    return Ok(None);
                }
                let Piece::Tile(inner) = step.piece else { continue };
                let new = Demand::of(parts.bounds(inner), step.placement.transform, band.size);
                if new.window.is_empty() {
                    continue;
                }
                match demands.entry(inner) {
                    Entry::Occupied(mut old) => _ = old.insert(old.get().and(new)),
                    // The jobs are carried out backwards, so the first to ask is the last to use.
                    Entry::Vacant(place) => {
                        place.insert(new);
                        job.last_uses.push(inner);
                    }
                }
            }
        }
        jobs.push(job);
    }
    Ok(Some(jobs))
}

/// The most memory that tiles take at once, while the jobs are carried out.
fn most_bytes_held(jobs: &[Job]) -> usize {
    let mut sizes = BTreeMap::new();
    let mut held = 0;
    let mut most = 0;
    for job in jobs.iter().rev() {
        sizes.insert(job.part, job.tile.bytes());
        held += job.tile.bytes();
        most = most.max(held);
        for part in &job.last_uses {
            held -= sizes.remove(part).expect("a tile is drawn before its last use");
        }
    }
    most
}

fn carry_out(
    parts: &Parts,
    jobs: &[Job],
    mut meter: Meter<'_>,
) -> Result<BTreeMap<PartId, Tile>, Cancelled> {
    let mut tiles = BTreeMap::new();
    for job in jobs.iter().rev() {
        let tile = draw_tile(parts, job, &tiles, &mut meter)?;
        tiles.insert(job.part, tile);
        for part in &job.last_uses {
            tiles.remove(part);
        }
    }
    Ok(tiles)
}

fn draw_tile(
    parts: &Parts,
    job: &Job,
    tiles: &BTreeMap<PartId, Tile>,
    meter: &mut Meter<'_>,
) -> Result<Tile, Cancelled> {
    let mut tile = Tile::clear(job.tile);
    for band in Band::all_of(job.canvas) {
        let mut scanner = Scanner::new(band.size);
        let mut shapes = Canvas::new(band.size);
        let mut stamps = vec![Ink::default(); band.size.pixels() * SPOTS];
        for step in job.walk(parts, band) {
            meter.add(step.work)?;
            match step.piece {
                Piece::Shape(shape) => shape.draw(step.placement, &mut scanner, &mut shapes),
                // A part has no tile if every use of it only just misses its canvas.
                Piece::Tile(inner) => {
                    if let Some(inner) = tiles.get(&inner) {
                        inner.stamp(step.placement, &mut scanner, &mut stamps);
                    }
                }
                Piece::Nothing => {}
            }
        }
        tile.add(band, &shapes, &stamps);
    }
    meter.add(job.own_work())?;
    Ok(tile)
}
