//! What a program does, for an editor to show while it is being typed.
//!
//! There are two questions, and each is answered by a run of its own on the ordinary machine.
//! [`results()`] asks what stands at the ends of the lines, and whether the program fails. It sets a
//! trap after each top-level expression statement, so all the rest runs at full speed. [`watch()`]
//! asks which values one name or one call had. To record that for every name would slow every run
//! down, for the sake of the few that anyone points at. So the program is run again, with traps at
//! that one place. Both runs take the same course, as long as their [`Host`] gives them the same
//! seed for chance and the same clock.
//!
//! In a file that has tests, [`results_of_tests()`] takes the place of the first run.
//!
//! An answer is plain text and pictures, and holds nothing of the machine.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `description` | Values as short and as whole text, and as small pictures |
//! | `place` | Where the machine is, in the file that is being typed |
//! | `outputs` | What each call has displayed, drawn or played |
//! | `evaluation` | Moving the machine from trap to trap, within its host's budget |
//! | `failure` | A failure in this file's terms, and the warnings that it makes needless |
//! | `hints` | What stands at the end of a line |
//! | `record` | The values of the statements, as a run comes to them |
//! | `results` | The run that finds the hints and the failure |
//! | `verdicts` | How a test has gone, as hints |
//! | `tested` | The run of a file that has tests |
//! | `expecting` | Writing a statement's value as an expectation |
//! | `subject` | What a hover asks about |
//! | `watch` | The run that finds a subject's values |
//! | `sightings` | Those values in words |

mod description;
mod evaluation;
mod expecting;
mod failure;
mod hints;
mod outputs;
mod place;
mod record;
mod results;
mod sightings;
mod subject;
mod tested;
mod verdicts;
mod watch;

pub use description::Description;
pub use evaluation::{Ending, Host, Resource, Setup};
pub use expecting::NewExpectation;
pub use failure::{MarkedFailure, Note};
pub use hints::Hint;
pub use results::{Results, results};
pub use subject::Subject;
pub use tested::results_of_tests;
pub use watch::watch;
