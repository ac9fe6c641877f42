//! A file that has changed since its run began.
//!
//! The run goes on with the text that it read, while the client counts lines in the new one. A line
//! that is the same in both can be found again in the other, so breakpoints still work there.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp};
use syntax::LineIndex;

/// After this long, a comparison settles for fewer lines in common.
const LONGEST_COMPARISON: Duration = Duration::from_millis(200);

/// Lines count from 0.
pub(crate) struct Edit {
    running: Vec<String>,
    edited: Vec<String>,
    /// A client reports every keystroke, so these are looked for only when they are needed.
    common: OnceCell<Vec<Common>>,
}

/// Lines in a row that both texts have.
struct Common {
    first_running: usize,
    first_edited: usize,
    count: usize,
}

impl Edit {
    /// `None` if the texts differ in their line endings at most.
    pub(crate) fn between(running: &str, edited: &str) -> Option<Edit> {
        let edit = Edit { running: lines(running), edited: lines(edited), common: OnceCell::new() };
        (edit.running != edit.edited).then_some(edit)
    }

    /// `None` if the line is new, or has changed.
    pub(crate) fn to_running(&self, edited: u32) -> Option<u32> {
        self.common().iter().find_map(|common| {
            let offset = (edited as usize).checked_sub(common.first_edited)?;
            (offset < common.count).then_some((common.first_running + offset) as u32)
        })
    }

    /// `None` if the line has gone, or has changed.
    pub(crate) fn to_edited(&self, running: u32) -> Option<u32> {
        self.common().iter().find_map(|common| {
            let offset = (running as usize).checked_sub(common.first_running)?;
            (offset < common.count).then_some((common.first_edited + offset) as u32)
        })
    }

    fn common(&self) -> &[Common] {
        self.common.get_or_init(|| {
            let deadline = Some(Instant::now() + LONGEST_COMPARISON);
            let differences = similar::capture_diff_slices_deadline(
                Algorithm::Patience,
                &self.running,
                &self.edited,
                deadline,
            );
            let mut common = Vec::new();
            for difference in differences {
                if let DiffOp::Equal { old_index, new_index, len } = difference {
                    common.push(Common {
                        first_running: old_index,
                        first_edited: new_index,
                        count: len,
                    });
                }
            }
            common
        })
    }
}

fn lines(text: &str) -> Vec<String> {
    let text = text.trim_end_matches(['\n', '\r']);
    let index = LineIndex::new(text);
    (0..index.line_count()).map(|line| text[index.line_range(line)].to_owned()).collect()
}
