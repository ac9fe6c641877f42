//! Time in a run: ticks and moments.
//!
//! To go back to where a run once was, the debugger needs a name for that time. Numbering every
//! pause as it is passed would slow the machine down, so the machine counts only *ticks*: calls,
//! returns, and rounds of loops. These are the only ways for it to come to some code again. Between
//! two ticks it only moves forwards in one function, passing each pause at most once, in the order
//! of their ids. So a tick and a pause together name one *moment*, and moments sort in time.
//!
//! ```text
//! function square(x) { return x * x; }     tick 0:  the pauses of `1 + square(3)`, up to the call
//! 1 + square(3);                           tick 1:  the pauses inside `square`
//!                                          tick 2:  the pause after the call, and that of the `+`
//! ```

use evaluator::{OriginStep, PauseId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment {
    pub(crate) tick: u64,
    /// `None` comes before every pause of the tick.
    pub(crate) pause: Option<PauseId>,
}

impl Moment {
    pub(crate) fn start_of(tick: u64) -> Moment {
        Moment { tick, pause: None }
    }
}

/// A moment that the run has been at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bookmark(pub(crate) Moment);

impl Bookmark {
    pub fn of_step(step: &OriginStep) -> Bookmark {
        Bookmark(Moment { tick: step.tick, pause: Some(step.pause) })
    }
}
