//! What every front end needs, to tell a student of a program that does not stop.

use std::time::Duration;

use evaluator::Caller;

/// After this long without a stop, the student hears that the program is still running.
pub const LONG_RUN: Duration = Duration::from_secs(3);

/// Such as "in factorial(-3), at main.js:2".
pub fn whereabouts(Caller { call, module, range, .. }: &Caller) -> String {
    let line = module.parse.lines.line(range.start()) + 1;
    format!("in {call}, at {}:{line}", module.file_name())
}
