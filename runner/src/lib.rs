//! Runs programs within a budget, on any thread, until they end or are cancelled.
//!
//! Nothing here belongs to the process: a run has its own timer, which ends with it, and its own
//! input and output. Nor does anything here word a message. A run says why it has [halted](Halt),
//! and leaves the machine where it was, since a terminal, an editor and a sheet of marks each have
//! something else to say about a program that is out of time.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `cancellation` | Stopping runs from another thread |
//! | `timer` | Interrupting a run when its time is up |
//! | `io` | What a running program needs of its owner |
//! | `run` | One run, from its beginning to its value or its halt |
//! | `test_host` | A budget for each of a file's tests |
//! | `parallel` | Work on all cores, with the results in order |

mod cancellation;
mod io;
mod parallel;
mod run;
mod test_host;
mod timer;

pub use cancellation::Cancellation;
pub use io::Io;
pub use parallel::in_order;
pub use run::{Budget, Halt, Run, Runner};
pub use test_host::TestHost;
