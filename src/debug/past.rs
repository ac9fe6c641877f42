//! The commands `why`, `go` and `output`, which look into the past of the run.

use std::fmt::Write as _;
use std::io::Write as _;
use std::time::Instant;

use debugger::{Activation, Bookmark, Container, Debugger, LONG_RUN, Question};
use syntax::quoted;

use crate::report::{count, printable};

const MOST_LINES: usize = 20;

/// The steps that `why` has last listed.
#[derive(Default)]
pub(super) struct Steps {
    bookmarks: Vec<Bookmark>,
    /// See [`Debugger::edits`].
    edits: u64,
}

impl Steps {
    pub(super) fn why(
        &mut self,
        debugger: &mut Debugger,
        call: Activation,
        text: &str,
    ) -> Result<String, String> {
        // No expression has this form, so a name `stash` can still be asked about.
        let from_top =
            text.strip_prefix("stash ").and_then(|rest| rest.trim().parse::<usize>().ok());
        let position = from_top.map(|number| number.wrapping_sub(1).to_string());
        let question = match &position {
            Some(position) => Question::Member(Container::Stash(call.depth), position),
            None if text.is_empty() => Question::Outcome,
            None => Question::Expression(call, text),
        };
        let interrupt = debugger.machine().options().interrupt.clone();
        let inquiry = debugger.inquire(question, interrupt)?;
        let mut next_report = Instant::now() + LONG_RUN;
        let origin = inquiry.answer(u64::MAX, &mut |share| {
            if Instant::now() >= next_report {
                next_report = Instant::now() + LONG_RUN;
                let percent = 100.0 * share;
                _ = writeln!(
                    anstream::stderr(),
                    "Searched {percent:.0}% of the run. Ctrl-C gives up."
                );
            }
        });

        self.bookmarks = origin.steps.iter().map(Bookmark::of_step).collect();
        self.edits = debugger.edits();
        let mut list = String::new();
        for (number, step) in (1..).zip(&origin.steps) {
            _ = writeln!(list, "{number:3}  {}", printable(&step.with_place()));
        }
        if let Some(note) = origin.note() {
            _ = writeln!(list, "{note}");
        }
        if !origin.steps.is_empty() {
            list += "`go NUMBER` goes to that moment.\n";
        }
        Ok(list)
    }

    pub(super) fn bookmark(&self, debugger: &Debugger, number: &str) -> Result<Bookmark, String> {
        if self.edits != debugger.edits() && !self.bookmarks.is_empty() {
            return Err("A value has been changed since those steps were found. Ask `why` again."
                .to_owned());
        }
        let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let bookmark = index.and_then(|index| self.bookmarks.get(index));
        bookmark.copied().ok_or_else(|| format!("`why` has listed no step {}.", quoted(number)))
    }
}

/// The latest lines that the program has displayed.
pub(super) fn displayed(debugger: &Debugger) -> String {
    let mut latest: Vec<_> = debugger.displayed().rev().take(MOST_LINES).collect();
    latest.reverse();
    let Some(first) = latest.first() else {
        return "The program has displayed nothing yet.\n".to_owned();
    };
    let mut list = String::new();
    if first.number > 1 {
        _ = writeln!(list, "... {} ...", count(first.number as usize - 1, "earlier line"));
    }
    for line in latest {
        _ = writeln!(list, "{:3}  {}", line.number, printable(&line.text));
    }
    list + "`output NUMBER` goes to the moment at which that was displayed.\n"
}
