//! What the owner of a machine chooses.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use media::Camera;

#[derive(Clone, Debug)]
pub struct Options {
    /// In bytes.
    pub max_memory: usize,
    /// Where `math_random` starts.
    pub seed: u64,
    /// What a video's filter is given. Without one, a run is over when the program has ended, even if
    /// that has called `start`.
    pub camera: Option<Camera>,
    /// Whether calls and blocks without names make frames too.
    pub empty_frames: bool,
    /// Whether the calls and frames of hidden units are shown and labelled as a student's are.
    pub show_hidden: bool,
    /// Whether to keep what a debugger needs to show control and stash. See `control_notes.rs`.
    pub notes_control: bool,
    /// How many of the latest frames to keep although nothing reaches them, to draw finished calls.
    pub kept_frames: usize,
    /// Whether each expression statement and each block has a pause at its end too.
    pub pauses_at_ends: bool,
    /// Whether each expression statement of the top level has one, where its value can be read.
    pub pauses_at_top_level_ends: bool,
    /// Whether there is a trap at each [`Boundary`](crate::Boundary), so that the owner can go on
    /// after a top-level statement has failed.
    pub stops_at_boundaries: bool,
    /// Function declarations that join the library, in place of any that have the same names.
    pub library_replacements: &'static str,
    /// Collects garbage wherever it is allowed to, to show that doing so changes nothing.
    pub collect_always: bool,
    pub interrupt: Interrupt,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_memory: 2 << 30,
            seed: 0,
            camera: None,
            empty_frames: false,
            show_hidden: false,
            notes_control: false,
            kept_frames: 0,
            pauses_at_ends: false,
            pauses_at_top_level_ends: false,
            stops_at_boundaries: false,
            library_replacements: "",
            collect_always: false,
            interrupt: Interrupt::default(),
        }
    }
}

/// Stops the machine from another thread, even inside a library function.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
