//! What stands for the camera of a video filter: a file, or a clip that is drawn here.

mod clip;
mod decoding;
mod footage;

use std::sync::Arc;

use crate::bitmap::{Bitmap, OPAQUE_BLACK, fitted};
use footage::Footage;
pub use footage::{LONGEST_VIDEO, Undecodable};

#[derive(Clone, Debug)]
pub struct Camera(Scene);

#[derive(Clone, Debug)]
enum Scene {
    Clip,
    StartOfClip,
    File(Arc<Footage>),
}

/// What a program has asked of the frames that it gets.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    pub width: usize,
    pub height: usize,
    /// Whether a scene of another shape gets black bars. Otherwise it is stretched.
    pub keeps_aspect_ratio: bool,
}

impl Camera {
    pub const CLIP: Camera = Camera(Scene::Clip);
    /// The first frame of the clip as a still picture, for a run that must be quick.
    pub const START_OF_CLIP: Camera = Camera(Scene::StartOfClip);

    /// The bytes are those of a PNG, a JPEG or a GIF.
    pub fn of_file(bytes: &[u8]) -> Result<Camera, Undecodable> {
        Ok(Camera(Scene::File(Arc::new(decoding::decode(bytes)?))))
    }

    /// After how many milliseconds its scene begins again. A still picture has 0.
    pub fn duration(&self) -> f64 {
        match &self.0 {
            Scene::Clip => LONGEST_VIDEO,
            Scene::StartOfClip => 0.0,
            Scene::File(footage) => footage.duration(),
        }
    }

    /// What it sees so many milliseconds after the start.
    pub fn film(&self, time: f64, framing: Framing) -> Bitmap {
        let own_size = match &self.0 {
            Scene::Clip | Scene::StartOfClip => clip::SIZE,
            Scene::File(footage) => footage.size,
        };
        let room = [framing.width, framing.height];
        let [width, height] =
            if framing.keeps_aspect_ratio { fitted(own_size, room) } else { room };
        let seen = match &self.0 {
            Scene::Clip | Scene::StartOfClip => clip::draw(time / LONGEST_VIDEO, width, height),
            Scene::File(footage) => footage.at(time).resized(width, height),
        };
        seen.centred(framing.width, framing.height, OPAQUE_BLACK)
    }
}
