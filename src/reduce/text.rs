//! A reduction as a terminal shows it.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use reduce::Marked;
use unicode_width::UnicodeWidthStr;

use super::steps::{By, LaidOut, Shown, Steps};
use crate::report::{count, printable};
use crate::running::Conclusion;

/// Far below its redex a program stays as it is for many steps, and would only bury them.
const LINES_AFTER_REDEX: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    Redex,
    Result,
}

pub(super) fn write(
    out: &mut dyn Write,
    mut steps: Steps,
    by: By,
    has_colours: bool,
) -> io::Result<Conclusion> {
    let mut screen = Screen { out, has_colours };
    match by {
        By::Step => screen.by_step(&mut steps)?,
        By::Call => screen.by_call(&mut steps)?,
    }
    Ok(steps.finish().conclusion)
}

struct Screen<'a> {
    out: &'a mut dyn Write,
    has_colours: bool,
}

impl Screen<'_> {
    fn by_step(&mut self, steps: &mut Steps) -> io::Result<()> {
        let mut steps_shown = 0;
        steps.lay_out(|LaidOut { shown: Shown { step, displayed }, program }| {
            self.displayed(&displayed)?;
            if steps_shown > 0 {
                writeln!(self.out)?;
            }
            steps_shown += 1;
            self.program(&program)?;
            let number = if step.is_last { String::new() } else { format!("{steps_shown}. ") };
            writeln!(self.out, "{number}{}", printable(&step.explanation))
        })
    }

    fn by_call(&mut self, steps: &mut Steps) -> io::Result<()> {
        let mut has_process_ended = false;
        for Shown { step, displayed } in steps {
            self.displayed(&displayed)?;
            for line in step.by_call() {
                if has_process_ended {
                    writeln!(self.out)?;
                }
                has_process_ended = line.statement.redex.is_none();
                let text = &line.statement.text;
                self.pieces(&pieces(text, 0..text.len(), &marks(&line.statement)))?;
            }
        }
        Ok(())
    }

    fn displayed(&mut self, text: &str) -> io::Result<()> {
        text.lines().try_for_each(|line| writeln!(self.out, "Output: {}", printable(line)))
    }

    /// A mark within one line is underlined, and a longer one has a sign in the margin.
    fn program(&mut self, program: &Marked) -> io::Result<()> {
        let text = &program.text;
        let last_line = match &program.redex {
            Some(redex) => text[..redex.end].matches('\n').count() + LINES_AFTER_REDEX,
            None => usize::MAX,
        };
        let marks = marks(program);
        let mut start = 0;
        for (index, line) in text.split('\n').enumerate() {
            if index > last_line {
                let rest = text[start..].split('\n').count();
                return writeln!(self.out, "    ... {}", count(rest, "more line"));
            }
            self.line(text, start..start + line.len(), &marks)?;
            start += line.len() + 1;
        }
        Ok(())
    }

    fn line(&mut self, text: &str, line: Range<usize>, marks: &[Mark]) -> io::Result<()> {
        let here = marks.iter().filter(|it| it.range.start < line.end && line.start < it.range.end);
        let (short, long): (Vec<Mark>, Vec<Mark>) =
            here.cloned().partition(|it| line.start <= it.range.start && it.range.end <= line.end);
        let margin = long.last().map_or(Role::Plain, |mark| mark.role);
        let mut shown = vec![Piece { text: format!("  {} ", margin.sign()), role: margin }];
        shown.extend(pieces(text, line.clone(), marks));
        self.pieces(&shown)?;

        let mut underline = vec![Piece { text: " ".repeat(4), role: Role::Plain }];
        for Piece { text, role } in pieces(text, line, &short) {
            underline.push(Piece { text: role.sign().repeat(text.width()), role });
        }
        match underline.iter().rposition(|piece| piece.role != Role::Plain) {
            Some(last) => self.pieces(&underline[..=last]),
            None => Ok(()),
        }
    }

    fn pieces(&mut self, pieces: &[Piece]) -> io::Result<()> {
        for Piece { text, role } in pieces {
            let style = if self.has_colours { role.style() } else { Style::new() };
            write!(self.out, "{style}{text}{style:#}")?;
        }
        writeln!(self.out)
    }
}

struct Piece {
    text: String,
    role: Role,
}

#[derive(Clone)]
struct Mark {
    range: Range<usize>,
    role: Role,
}

/// The redex may be inside a result. It comes last, so that it covers that.
fn marks(marked: &Marked) -> Vec<Mark> {
    let results = marked.results.iter().cloned().map(|range| Mark { range, role: Role::Result });
    results.chain(marked.redex.clone().map(|range| Mark { range, role: Role::Redex })).collect()
}

/// Cuts a part of a text wherever its role changes.
fn pieces(text: &str, part: Range<usize>, marks: &[Mark]) -> Vec<Piece> {
    let mut roles = vec![Role::Plain; part.len()];
    for Mark { range, role } in marks {
        let [start, end] = [range.start, range.end].map(|at| at.clamp(part.start, part.end));
        roles[start - part.start..end - part.start].fill(*role);
    }
    let mut pieces = Vec::new();
    let mut start = part.start;
    for run in roles.chunk_by(|a, b| a == b) {
        let text = printable(&text[start..start + run.len()]).into_owned();
        pieces.push(Piece { text, role: run[0] });
        start += run.len();
    }
    pieces
}

impl Role {
    fn sign(self) -> &'static str {
        match self {
            Role::Plain => " ",
            Role::Redex => "^",
            Role::Result => "~",
        }
    }

    fn style(self) -> Style {
        match self {
            Role::Plain => Style::new(),
            Role::Redex => AnsiColor::Magenta.on_default().bold(),
            Role::Result => AnsiColor::Green.on_default(),
        }
    }
}
