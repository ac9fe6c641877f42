//! Runs a program's tests, and says how each has gone.
//!
//! The analysis reads the expectations and the headings. This crate runs the program on the ordinary
//! machine, with a trap between any two top-level statements. There it compares a statement's value
//! with what is expected, or gives up a statement that has failed and goes on with the next.
//!
//! A test under a heading has a fresh machine. To make one for each would take far longer than most
//! tests do, so all that stands above the first heading is evaluated once, and each test begins from
//! a copy of the state that it has left.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `host` | What a run of tests needs of its owner: a budget for each, and a clock |
//! | `listing` | The tests of a file, found without running it |
//! | `verdict` | How a test has gone |
//! | `notation` | Values and expected data in list notation |
//! | `comparison` | Where a value first differs from what is expected |
//! | `judging` | One expectation, against what its statement displays and gives |
//! | `losses` | The statements that have errors, and the names that are lost with them |
//! | `stepping` | Moving the machine from one top-level statement to the next |
//! | `running` | All the tests of a file |
//! | `submission` | A student's program, as it has been handed in |
//! | `file_of_tests` | A teacher's tests, run on one submission after another |
//! | `assessment` | The same for Source Academy's XML |

mod assessment;
mod comparison;
mod file_of_tests;
mod host;
mod judging;
mod listing;
mod losses;
mod notation;
mod running;
mod stepping;
mod submission;
mod verdict;

pub use assessment::{Assessment, XmlMistake};
pub use file_of_tests::FileOfTests;
pub use host::{Halt, Host, Resource};
pub use listing::{Test, ids_of, tests_of};
pub use notation::as_data;
pub use running::{program_of_test, run, run_and_tell};
pub use submission::Submission;
pub use verdict::{Mistake, Outcome, Report, Status, Verdict};
