//! Still and moving pictures, of runes, of curves and of what a filter has made.

use std::io::Write;

use crate::canvas::Easel;
use crate::curve::Plot;
use crate::frame::{Frame, write_video};
use crate::graph::Graph;
use crate::image::{Image, write_animated_png};
use crate::progress::{Cancelled, Progress};
use crate::rune::{Rune, View};
use crate::unwritten::Unwritten;

/// The width and height of a saved rune or curve, in pixels.
pub const SIDE: usize = 512;

/// The work that a rune may take before it is drawn less sharply, in units of roughly a nanosecond.
/// Work is counted and not timed, so a slow machine draws the same picture.
const PICTURE_EFFORT: f64 = 2e9;
/// The frames of an animation share one picture's effort, but none gets less than this.
const FRAME_EFFORT: f64 = 2e8;
/// A diagram draws many runes at every step.
const THUMBNAIL_EFFORT: f64 = 1e7;
/// A browser shows a frame for a tenth of a second if it is meant to last less than 11 milliseconds.
const MOST_FRAMES_PER_SECOND: f64 = 90.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Rune(Rune, View),
    Curve(Plot),
    Graph(Graph),
    /// Its file has its own width and height, and only its [image](Self::image) is a square.
    Frame(Frame),
}

impl Picture {
    pub fn image(&self, side: usize, progress: Progress<'_>) -> Result<Image, Cancelled> {
        self.draw(&mut Easel::new(side), PICTURE_EFFORT, progress)
    }

    /// A small image, made in a few milliseconds if the picture has some thousands of parts or fewer.
    pub fn thumbnail(&self, side: usize) -> Image {
        let unwatched = Progress::new(&|_| Ok(()));
        self.draw(&mut Easel::new(side), THUMBNAIL_EFFORT, unwatched).expect("nothing cancels it")
    }

    fn draw(
        &self,
        easel: &mut Easel,
        effort: f64,
        progress: Progress<'_>,
    ) -> Result<Image, Cancelled> {
        progress.report(0.0)?;
        match self {
            Picture::Rune(rune, view) => rune.draw(*view, easel, effort, progress),
            Picture::Curve(plot) => plot.draw(easel, progress),
            Picture::Graph(graph) => graph.draw(easel, progress),
            Picture::Frame(frame) => Ok(frame.image(easel.side())),
        }
    }

    pub(crate) fn as_frame(&self) -> Option<&Frame> {
        if let Picture::Frame(frame) = self { Some(frame) } else { None }
    }

    pub(crate) fn title(&self) -> String {
        match self {
            Picture::Rune(_, View::Anaglyph) => "Anaglyph".to_owned(),
            Picture::Rune(..) => "Rune".to_owned(),
            Picture::Curve(plot) => format!("Curve of {}", count(plot.points.len(), "point")),
            Picture::Graph(graph) => format!("Plot of {}", count(graph.points.len(), "point")),
            Picture::Frame(frame) => format!("Image of {} by {} pixels", frame.width, frame.height),
        }
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[derive(Debug, PartialEq)]
pub struct Animation {
    frames: Vec<Picture>,
    frames_per_second: f64,
}

impl Animation {
    pub fn new(frames: Vec<Picture>, frames_per_second: f64) -> Animation {
        assert!(!frames.is_empty() && frames_per_second > 0.0);
        Animation { frames, frames_per_second }
    }

    /// A rune seen by an eye that sways from side to side, `magnitude` each way, in two seconds.
    pub fn hollusion(rune: &Rune, magnitude: f64) -> Animation {
        const FRAMES: u32 = 50;
        /// The first frame is the still image, and a wider sway would show it too far aslant.
        const FARTHEST_START: f64 = 0.1;
        let start = (1.0 - (FARTHEST_START / magnitude.abs()).min(1.0)) / 4.0;
        let frames = (0..FRAMES).map(|frame| {
            let phase = (start + f64::from(frame) / f64::from(FRAMES)).fract();
            let eye = magnitude * (1.0 - 4.0 * (phase - 0.5).abs());
            Picture::Rune(rune.clone(), View::From { eye })
        });
        Animation::new(frames.collect(), f64::from(FRAMES) / 2.0)
    }

    pub(crate) fn frames(&self) -> &[Picture] {
        &self.frames
    }

    pub fn seconds(&self) -> f64 {
        self.frames.len() as f64 / self.frames_per_second
    }

    pub(crate) fn title(&self) -> String {
        match self.frames.as_slice() {
            [Picture::Rune(_, View::From { .. }), ..] => "Hollusion".to_owned(),
            frames @ [Picture::Frame(_), ..] => {
                format!("Video of {}", count(frames.len(), "frame"))
            }
            frames => format!("Animation of {}", count(frames.len(), "frame")),
        }
    }

    /// An animation that is too quick for a browser keeps its duration, and loses frames evenly.
    pub(crate) fn write_png(
        &self,
        file: impl Write,
        progress: Progress<'_>,
    ) -> Result<(), Unwritten> {
        let video: Option<Vec<&Frame>> = self.frames.iter().map(Picture::as_frame).collect();
        if let Some(frames) = video {
            return write_video(file, &frames, self.frames_per_second as u16, progress);
        }
        let stride = (self.frames_per_second / MOST_FRAMES_PER_SECOND).ceil() as usize;
        let count = (self.frames.len() / stride.max(1)).max(1);
        let share_kept = count as f64 / self.frames.len() as f64;
        let frames_per_second = (self.frames_per_second * share_kept).min(MOST_FRAMES_PER_SECOND);
        let effort = (PICTURE_EFFORT / count as f64).max(FRAME_EFFORT);
        let mut easel = Easel::new(SIDE);
        let images = (0..count).map(|index| {
            let frame = &self.frames[index * self.frames.len() / count];
            frame.draw(&mut easel, effort, progress.stretch(index, count))
        });
        write_animated_png(file, SIDE, frames_per_second, images)
    }
}
