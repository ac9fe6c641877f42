//! The one machine behind `run`, `repl` and the debugger.
//!
//! A program is compiled to instructions for a stack machine, with its names resolved to slots. In
//! the book's terms, the instructions are the flattened control and the operands on the stack are
//! the stash. The machine does no I/O: it stops, and says what it needs in a [`Stop`].
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `ids`, `value`, `options`, `cell`, `origin`, `failure`, `stop`, `fault` | The words that the rest share |
//! | `heap` | Pairs, arrays, strings, closures and frames, and their collector |
//! | `bytecode` | The instructions, and the tables that lead back to the text |
//! | `opaque`, `image`, `video`, `allowance` | The values that the modules make, and how much they may draw and play |
//! | `control_notes` | What a debugger must be told to show control and stash |
//! | `state` | All that a run changes, as one value that can be saved |
//! | `history` | What it takes to repeat a run |
//! | `print` | Values as text |
//! | `library` | What each predeclared name does |
//! | `compiler` | From a tree to instructions |
//! | `inspect` | The state in the book's terms: calls, frames and values |
//! | `entries` | The names that a REPL's entries have declared |
//! | `explain` | What to tell a student when evaluation fails, and where |
//! | `execute` | Carrying instructions out |
//! | `modules`, `load`, `viewers`, `trial` | Starting a program, and evaluating a debugger's expression |
//! | `inquiry` | Where a value came from, found by running again |
//! | `machine` | The one type that owns all of these |

mod allowance;
mod bytecode;
mod cell;
mod compiler;
mod control_notes;
mod entries;
mod execute;
mod explain;
mod failure;
mod fault;
mod heap;
mod history;
mod ids;
mod image;
mod inquiry;
mod inspect;
mod library;
#[cfg(test)]
mod listing;
mod load;
mod machine;
mod modules;
mod opaque;
mod options;
mod origin;
mod print;
mod state;
mod stop;
mod trial;
mod value;
mod video;
mod viewers;

pub use bytecode::{Boundary, Bytecode, Pause, PauseKind};
pub use control_notes::{produces_value, simple_body};
pub use failure::{Caller, Failure};
pub use ids::{LayoutId, PauseId, Unit};
pub use inquiry::{Inquiry, Subject};
pub use inspect::{Activation, Array, Calls, Closure, Frame, Frames, NewCall, Values, Viewable};
pub use machine::{Bookmark, Ending, Host, Machine};
pub use options::{Interrupt, Options};
pub use origin::{Gap, Origin, OriginStep, StepKind};
pub use print::{lambda_title, quote};
pub use state::Snapshot;
pub use stop::{Input, Output, Stop, WatchTarget};
pub use trial::{Effects, Evaluation, Shown};
pub use value::{Type, Value};
