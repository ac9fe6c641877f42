//! What the machine tells its owner when it stops, and what the owner can give it.

use std::sync::Arc;

use media::Media;

use crate::failure::Failure;
use crate::ids::LayoutId;
use crate::value::Value;

/// Why the machine has stopped. It can go on from all but the last two.
#[derive(Debug)]
pub enum Stop {
    /// It has gone as far as it was asked to.
    Reached,
    /// It is at a trap, which only [`Machine::step`](crate::Machine::step) gets past.
    Trap,
    /// It has just assigned a name or an element that is watched.
    Wrote(WatchTarget),
    Output(Output),
    /// The program has called `draw_data` with these. They are still in the heap, so they must be
    /// drawn before the machine goes on.
    Draw(Vec<Value>),
    /// It needs an [`Input::Answer`] to this question.
    Prompt(String),
    /// It needs an [`Input::Time`].
    Clock,
    Interrupted,
    /// The state is as it was before the instruction that failed.
    Failed(Box<Failure>),
    Finished,
}

/// Something that a program has given out. It holds nothing of the heap.
#[derive(Clone, Debug, PartialEq)]
pub enum Output {
    /// What the program has displayed, line end included.
    Text(String),
    /// What it has drawn or played.
    Media(Arc<Media>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// `None` if there is no more input.
    Answer(Option<String>),
    /// In milliseconds since 1970.
    Time(f64),
}

/// What a data breakpoint watches. An address would not do, since objects move. A frame's label and
/// an array's serial number find the same one again at any time in the run, and in any replay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WatchTarget {
    /// Without a label, it stands for that slot in every frame of the layout.
    Binding {
        layout: LayoutId,
        label: Option<u64>,
        slot: u32,
    },
    Element {
        serial: u64,
        index: u32,
    },
}
