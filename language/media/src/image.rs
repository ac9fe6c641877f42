//! Pixels, and their files.

use std::io::Write;

use png::{BitDepth, ColorType, Compression, Encoder};

use crate::progress::Cancelled;
use crate::unwritten::Unwritten;

/// Red, green and blue.
pub type Colour = [u8; 3];

pub(crate) const BLACK: Colour = [0; 3];
pub(crate) const WHITE: Colour = [255; 3];

/// The colour that lies a share of the way from one to another.
pub(crate) fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    std::array::from_fn(|channel| {
        let from = f32::from(from[channel]);
        (from + share * (f32::from(to[channel]) - from) + 0.5) as u8
    })
}

/// A square of pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub side: usize,
    /// Row by row, from the top.
    pub pixels: Vec<Colour>,
}

impl Image {
    pub fn pixel(&self, column: usize, row: usize) -> Colour {
        self.pixels[row * self.side + column]
    }

    pub fn png(&self) -> Vec<u8> {
        const IN_MEMORY: &str = "a PNG of the size that it declares can be written to memory";
        let mut file = Vec::new();
        let mut writer = encoder(&mut file, self.side).write_header().expect(IN_MEMORY);
        writer.write_image_data(self.pixels.as_flattened()).expect(IN_MEMORY);
        writer.finish().expect(IN_MEMORY);
        file
    }
}

fn encoder<W: Write>(file: W, side: usize) -> Encoder<'static, W> {
    let mut encoder = Encoder::new(file, side as u32, side as u32);
    encoder.set_color(ColorType::Rgb);
    encoder.set_depth(BitDepth::Eight);
    encoder
}

/// Writes an animated PNG that loops, and holds only one of its frames at a time.
pub(crate) fn write_animated_png(
    file: impl Write,
    side: usize,
    frames_per_second: f64,
    frames: impl ExactSizeIterator<Item = Result<Image, Cancelled>>,
) -> Result<(), Unwritten> {
    let mut encoder = encoder(file, side);
    encoder.set_compression(Compression::Fast);
    encoder.set_animated(frames.len() as u32, 0).expect("an animation has a frame");
    // A frame's time is a fraction of two 16-bit numbers, of which the larger is made 60,000.
    let seconds = (60_000.0 / frames_per_second.max(1.0)).round().max(1.0);
    let parts = (60_000.0 * frames_per_second.min(1.0)).round().max(1.0);
    encoder.set_frame_delay(seconds as u16, parts as u16).expect("the PNG is animated");
    let mut writer = encoder.write_header()?;
    for frame in frames {
        writer.write_image_data(frame?.pixels.as_flattened())?;
    }
    Ok(writer.finish()?)
}
