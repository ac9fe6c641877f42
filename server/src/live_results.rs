//! Results while typing. The crate `live` finds them, and this decides when, and shows them.
//!
//! `budget` runs a program within what unasked work may spend, and `test_budget` shares that among
//! a file's tests. `schedule` knows which documents are due and keeps their results, and `showing`
//! turns those into the protocol's.

mod budget;
mod schedule;
mod showing;
mod test_budget;

pub(crate) use budget::watch;
pub(crate) use schedule::Schedule;
pub(crate) use showing::{add_expectation, add_failure, add_fixes, add_hints, add_values};
