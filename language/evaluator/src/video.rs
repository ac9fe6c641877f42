//! What a run holds of its video, outside the heap.
//!
//! On Source Academy, a filter is applied only once the program has ended. So if a program can name
//! `pix_n_flix`, the compiler adds what amounts to this after its last statement:
//!
//! ```js
//! if (is_video_started()) { play_video(); }
//! ```
//!
//! That function is written in Source, so a filter's calls are part of the run like any others.

use std::sync::Arc;

use media::{Camera, Frame};

#[derive(Clone, Debug)]
pub(crate) struct Video {
    /// See [`Options::camera`](crate::Options::camera).
    pub(crate) camera: Option<Camera>,
    /// Whether the program has called `start`.
    pub(crate) is_started: bool,
    /// What the filter has made so far. Each trial and each snapshot has a clone.
    pub(crate) frames: Arc<Vec<Frame>>,
}

impl Video {
    pub(crate) fn new(camera: Option<Camera>) -> Video {
        Video { camera, is_started: false, frames: Arc::default() }
    }

    pub(crate) fn camera(&self) -> &Camera {
        self.camera.as_ref().expect("no video is played without a camera")
    }

    pub(crate) fn take_frames(&mut self) -> Vec<Frame> {
        Arc::unwrap_or_clone(std::mem::take(&mut self.frames))
    }
}
