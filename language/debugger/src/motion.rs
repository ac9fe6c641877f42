//! What a front end asks of the debugger, and what it hears back.

use diagram::Drawing;
use evaluator::{Failure, Output, PauseKind};

use crate::moment::Bookmark;

/// Chosen by the front end.
pub type BreakpointId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Continue,
    StepIn(Granularity),
    Next(Granularity),
    StepOut,
    /// To the very next pause that is not hidden, even one that a step passes by.
    NextPause,
    StepBack(Granularity),
    ReverseContinue,
    /// Back to the beginning of the call at this depth.
    RestartCall(usize),
    /// To just after the environment changes. This and the next two pass breakpoints by, and never
    /// end the program.
    NextChange,
    PreviousChange,
    /// To a position of the run's [`Extent`](crate::Extent).
    Seek(u64),
    /// To a step of an origin, or to where a line was displayed. It passes breakpoints by too.
    GoTo(Bookmark),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Granularity {
    #[default]
    Component,
    Statement,
}

impl Granularity {
    pub(crate) fn stops_at(self, kind: PauseKind) -> bool {
        match self {
            Granularity::Component => kind != PauseKind::After,
            Granularity::Statement => kind == PauseKind::Statement,
        }
    }
}

#[derive(Debug)]
pub enum Event {
    Output(Output),
    /// What `draw_data` has drawn. Only a run's [first ones](diagram::MOST_SAVED_DRAWINGS) are to
    /// be saved.
    Draw {
        drawing: Drawing,
        is_to_save: bool,
    },
    /// A line from a log point, or about a broken condition.
    Log(String),
    /// The program waits for [`Debugger::answer`](crate::Debugger::answer).
    Prompt(String),
    Stopped(Reason),
    /// With the program's value, as Source prints it.
    Ended(Result<String, Box<Failure>>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Also where going back finds nothing earlier.
    Entry,
    /// The last pause of the run, where looking for something later has ended.
    End,
    /// The program has its value, and would end if it went on.
    Finished,
    Step,
    Pause,
    Restart,
    Breakpoints(Vec<BreakpointId>),
    DebuggerStatement,
    /// See [`Debugger::failure`](crate::Debugger::failure).
    Error,
}
