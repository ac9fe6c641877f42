//! The pictures of a camera's file, and the limits on them.

use crate::bitmap::Bitmap;
use crate::frame::Frame;

/// In milliseconds. The rest of a longer file is never read.
pub const LONGEST_VIDEO: f64 = 3000.0;
/// No video is wider or higher than this, so no more of a picture is kept.
const LONGEST_SIDE: usize = 1024;
/// A phone's photo has 12 or 24 million.
pub(super) const PIXELS_OF_PICTURE: usize = 25_000_000;
const PIXELS_OF_FOOTAGE: usize = 100_000_000;

/// Each reads as a clause, to follow "cannot be read: ".
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecodable {
    #[error("it is not a PNG, a JPEG or a GIF")]
    OtherFormat,
    #[error("it is a {0} that is damaged or cut short")]
    Damaged(&'static str),
    #[error("it has {0} by {1} pixels, which is more than the limit of 25 million")]
    LargePicture(usize, usize),
    #[error("its first three seconds have more than the limit of 100 million pixels")]
    LargeAnimation,
}

#[derive(Debug)]
pub(super) struct Footage {
    /// The width and height in the file.
    pub(super) size: [usize; 2],
    shots: Vec<Shot>,
}

#[derive(Debug)]
struct Shot {
    frame: Frame,
    /// In milliseconds from the start.
    end: f64,
}

/// A small file can declare a huge picture, so ask this before making room for one.
pub(super) fn check_size(width: usize, height: usize) -> Result<(), Undecodable> {
    if width.saturating_mul(height) > PIXELS_OF_PICTURE {
        return Err(Undecodable::LargePicture(width, height));
    }
    Ok(())
}

impl Footage {
    pub(super) fn new(width: usize, height: usize) -> Footage {
        Footage { size: [width, height], shots: Vec::new() }
    }

    pub(super) fn still(bitmap: Bitmap) -> Result<Footage, Undecodable> {
        let mut footage = Footage::new(bitmap.width, bitmap.height);
        footage.add(bitmap, 0.0)?;
        Ok(footage)
    }

    pub(super) fn add(&mut self, bitmap: Bitmap, milliseconds: f64) -> Result<(), Undecodable> {
        if (self.shots.len() + 1) * bitmap.pixels.len() > PIXELS_OF_FOOTAGE {
            return Err(Undecodable::LargeAnimation);
        }
        // A browser takes a very short time for a mistake, and waits a tenth of a second.
        let milliseconds = if milliseconds < 11.0 { 100.0 } else { milliseconds };
        let [width, height] = self.size.map(|side| side.min(LONGEST_SIDE));
        let frame = Frame::new(&bitmap.resized(width, height), None);
        self.shots.push(Shot { frame, end: self.end() + milliseconds });
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.shots.is_empty()
    }

    pub(super) fn is_long_enough(&self) -> bool {
        self.end() >= LONGEST_VIDEO
    }

    fn end(&self) -> f64 {
        self.shots.last().map_or(0.0, |shot| shot.end)
    }

    pub(super) fn duration(&self) -> f64 {
        if self.shots.len() == 1 { 0.0 } else { self.end() }
    }

    pub(super) fn at(&self, time: f64) -> Bitmap {
        // Without it, three thirtieths of a second might fall just short of a tenth.
        const ROUNDING: f64 = 1e-6;
        let time = (time + ROUNDING) % self.end();
        self.shots[self.shots.partition_point(|shot| shot.end <= time)].frame.bitmap()
    }
}
