//! The debugger behind `sourcescope dap` and `sourcescope debug`. It knows no protocol.
//!
//! A front end says where to go with [`Debugger::resume`], and calls [`Debugger::proceed`] until an
//! [`Event`] says that the program has stopped or ended. Each call does a little work, so the front
//! end can listen to its user in between. If one takes long all the same, the machine's interrupt ends
//! it, and the next goes on from there.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `motion`, `moment` | The words that the rest share |
//! | `stack`, `control`, `variables` | What a stopped program shows, for reading only |
//! | `explanation`, `whole_value`, `long_run` | What it shows in words |
//! | `checkpoints`, `inputs`, `timeline` | A run that can be visited at any moment |
//! | `origins`, `displayed` | Which value a user asks about, and which lines they can go to |
//! | `evaluate` | The user's own expressions and assignments |
//! | `locations`, `hits`, `breakpoints` | Where a breakpoint is, and whether it stops |
//! | `changes`, `stepping`, `backwards` | Where a step forwards ends, and where one backwards does |
//! | `rerun` | The same run on a second machine |
//! | `scale` | Numbers for the places in a run, to drag a slider along |
//! | `diagrams` | The environment as a picture |
//! | `debugger` | The one type that owns all of these, and knows what it is doing now |
//! | `recording` | Every step of a run, for a page |

mod backwards;
mod breakpoints;
mod changes;
mod checkpoints;
mod control;
mod debugger;
mod diagrams;
mod displayed;
mod evaluate;
mod explanation;
mod hits;
mod inputs;
mod locations;
mod long_run;
mod moment;
mod motion;
mod origins;
mod recording;
mod rerun;
mod scale;
mod stack;
mod stepping;
mod test_start;
mod timeline;
mod variables;
mod whole_value;

pub use breakpoints::{Breakpoint, Rule};
pub use debugger::{Debugger, Options};
pub use diagram::{Drawing, Folds, MOST_SAVED_DRAWINGS};
pub use diagrams::{DiagramOptions, Draft};
pub use displayed::DisplayedLine;
pub use evaluate::{Evaluated, Figure, Given};
pub use evaluator::{Activation, Effects};
pub use explanation::{Computed, Explanation};
pub use locations::{Location, Locator, Trigger};
pub use long_run::{LONG_RUN, whereabouts};
pub use moment::Bookmark;
pub use motion::{BreakpointId, Event, Granularity, Motion, Reason};
pub use origins::{PROGRAM_VALUE, Question, RETURN_VALUE};
pub use recording::{By, RecordedStep, Recorder};
pub use scale::{Extent, Measurement};
pub use stack::{CallStack, StackFrame};
pub use variables::{Container, Scope, Variable, Variables, Watchable};
pub use whole_value::whole_value;
