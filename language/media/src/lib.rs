//! What a program draws and plays, as plain data, and the pixels and files that are made of it.
//!
//! The machine hands over a [`Media`] and goes on. Nothing is rendered until someone asks for a
//! [file](Media::write) or an [image](Picture::image), and the same data always gives the same bytes.

mod bitmap;
mod camera;
mod canvas;
mod curve;
mod frame;
mod geometry;
mod graph;
mod image;
mod picture;
mod progress;
mod rune;
mod sound;
mod unwritten;

use std::io::{Seek, Write};

pub use bitmap::{Bitmap, OPAQUE_BLACK, Pixel};
pub use camera::{Camera, Framing, LONGEST_VIDEO, Undecodable};
pub use canvas::BYTES_FOR_DRAWING;
pub use curve::{Pen, Plot, PlotStyle, PlottedPoint, Point, Window};
pub use frame::Frame;
pub use geometry::Transform;
pub use graph::Graph;
pub use image::{Colour, Image};
pub use picture::{Animation, Picture, SIDE};
pub use progress::{Cancelled, Progress};
pub use rune::{Part, PartId, Parts, Rune, Shape, View};
pub use sound::{Levels, SAMPLE_RATE, Sound, Stretch};
pub use unwritten::Unwritten;

/// The result of one call of `show`, `play` or their like.
#[derive(Debug, PartialEq)]
pub enum Media {
    Picture(Picture),
    Animation(Animation),
    Sound(Sound),
}

impl Media {
    /// The name that the JSON of `run` and the debug adapter give it.
    pub fn kind(&self) -> &'static str {
        match self {
            Media::Picture(_) => "picture",
            Media::Animation(_) => "animation",
            Media::Sound(_) => "sound",
        }
    }

    /// A caption for a student.
    pub fn title(&self) -> String {
        match self {
            Media::Picture(picture) => picture.title(),
            Media::Animation(animation) => animation.title(),
            Media::Sound(sound) => sound.title(),
        }
    }

    /// The pictures that it is made of, in order.
    pub fn frames(&self) -> &[Picture] {
        match self {
            Media::Picture(picture) => std::slice::from_ref(picture),
            Media::Animation(animation) => animation.frames(),
            Media::Sound(_) => &[],
        }
    }

    /// What a video's filter has done wrong, in the first frame where it did.
    pub fn warning(&self) -> Option<&str> {
        self.frames().iter().find_map(|picture| picture.as_frame()?.warning.as_deref())
    }

    /// How the name of its [file](Self::write) ends.
    pub fn extension(&self) -> &'static str {
        match self {
            Media::Picture(_) | Media::Animation(_) => "png",
            Media::Sound(_) => "wav",
        }
    }

    /// Writes a PNG, an animated PNG or a WAV as it is made, since all of one could fill gigabytes.
    pub fn write(
        &self,
        file: &mut (impl Write + Seek),
        progress: Progress<'_>,
    ) -> Result<(), Unwritten> {
        match self {
            Media::Picture(Picture::Frame(frame)) => Ok(file.write_all(frame.png())?),
            Media::Picture(picture) => Ok(file.write_all(&picture.image(SIDE, progress)?.png())?),
            Media::Animation(animation) => animation.write_png(file, progress),
            Media::Sound(sound) => sound.write_wav(file),
        }
    }
}
