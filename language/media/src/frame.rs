//! The frames of a video. They are kept as PNG files, so a video takes no more memory than its file.

use std::io::{Cursor, Write};
use std::sync::Arc;

use png::{ColorType, Compression, Decoder, Encoder};

use crate::bitmap::{Bitmap, TRANSPARENT, fitted};
use crate::image::{Image, WHITE, mix};
use crate::progress::Progress;
use crate::unwritten::Unwritten;

const IN_MEMORY: &str = "a PNG that is made here can be written to memory, and read back";

/// A clone shares its pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub(crate) width: usize,
    pub(crate) height: usize,
    png: Arc<[u8]>,
    /// What its filter has done wrong, in a sentence or two.
    pub(crate) warning: Option<Arc<str>>,
}

impl Frame {
    pub fn new(bitmap: &Bitmap, warning: Option<String>) -> Frame {
        let &Bitmap { width, height, .. } = bitmap;
        let mut png = Vec::new();
        let mut writer = encoder(&mut png, width, height).write_header().expect(IN_MEMORY);
        writer.write_image_data(bitmap.pixels.as_flattened()).expect(IN_MEMORY);
        writer.finish().expect(IN_MEMORY);
        Frame { width, height, png: png.into(), warning: warning.map(Arc::from) }
    }

    pub fn png(&self) -> &[u8] {
        &self.png
    }

    pub fn bitmap(&self) -> Bitmap {
        let mut bitmap = Bitmap::filled(self.width, self.height, TRANSPARENT);
        let mut reader = Decoder::new(Cursor::new(self.png())).read_info().expect(IN_MEMORY);
        reader.next_frame(bitmap.pixels.as_flattened_mut()).expect(IN_MEMORY);
        bitmap
    }

    /// As large as it fits on a white square.
    pub(crate) fn image(&self, side: usize) -> Image {
        let [width, height] = fitted([self.width, self.height], [side, side]);
        let square = self.bitmap().resized(width, height).centred(side, side, TRANSPARENT);
        let on_white = |[red, green, blue, alpha]: [u8; 4]| {
            mix(WHITE, [red, green, blue], f32::from(alpha) / 255.0)
        };
        Image { side, pixels: square.pixels.into_iter().map(on_white).collect() }
    }
}

fn encoder<W: Write>(file: W, width: usize, height: usize) -> Encoder<'static, W> {
    let mut encoder = Encoder::new(file, width as u32, height as u32);
    encoder.set_color(ColorType::Rgba);
    encoder.set_compression(Compression::Fast);
    encoder
}

/// Writes frames of one size as an animated PNG that loops.
pub(crate) fn write_video(
    file: impl Write,
    frames: &[&Frame],
    frames_per_second: u16,
    progress: Progress<'_>,
) -> Result<(), Unwritten> {
    let mut encoder = encoder(file, frames[0].width, frames[0].height);
    encoder.set_animated(frames.len() as u32, 0).expect("a video has a frame");
    encoder.set_frame_delay(1, frames_per_second).expect("the PNG is animated");
    let mut writer = encoder.write_header()?;
    for (index, frame) in frames.iter().enumerate() {
        progress.report(index as f64 / frames.len() as f64)?;
        writer.write_image_data(frame.bitmap().pixels.as_flattened())?;
    }
    Ok(writer.finish()?)
}
