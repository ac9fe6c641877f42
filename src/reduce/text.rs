//! A reduction as a terminal shows it.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use reduce::Marked;
use unicode_width::UnicodeWidthStr;

use super::rows;
use super::steps::{By, LaidOut, Shown, Steps};
use crate::report::{count, printable};
use crate::running::Conclusion;

/// Those of the smallest usual terminal. A step keeps to them, so it is the same in a file.
const COLUMNS: usize = 80;
const LINES: usize = 24;
/// A program gets what an empty line, its sentence and a prompt leave of the screen, or else this.
const FEWEST_LINES_OF_PROGRAM: usize = 12;
const LINES_OF_LINE_BY_CALL: usize = 6;
/// Before each row of a program, and before the later rows of a sentence or of a line by call.
const MARGIN: &str = "    ";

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
            let number = if step.is_last { String::new() } else { format!("{steps_shown}. ") };
            let sentence = Marked { text: number + &step.explanation, ..Marked::default() };
            let room = LINES.saturating_sub(2 + rows_of_paragraph(&sentence.text).len());
            // The program's value is the answer, so it is shown whole.
            let most_lines =
                if step.is_value() { usize::MAX } else { room.max(FEWEST_LINES_OF_PROGRAM) };
            self.program(&program, most_lines)?;
            self.paragraph(&sentence, usize::MAX)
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
                let is_value = has_process_ended && line.origin.is_none();
                self.paragraph(
                    &line.statement,
                    if is_value { usize::MAX } else { LINES_OF_LINE_BY_CALL },
                )?;
            }
        }
        Ok(())
    }

    fn displayed(&mut self, text: &str) -> io::Result<()> {
        text.lines().try_for_each(|line| writeln!(self.out, "Output: {}", printable(line)))
    }

    /// One line, or if that is too wide, several of which the later ones are indented.
    fn paragraph(&mut self, marked: &Marked, most_lines: usize) -> io::Result<()> {
        let text = &marked.text;
        let rows = rows_of_paragraph(text);
        let marks = marks(marked);
        let heights = vec![1; rows.len()];
        self.window(marked, &rows, &heights, most_lines, |screen, index| {
            write!(screen.out, "{}", if index > 0 { MARGIN } else { "" })?;
            screen.pieces(&pieces(text, rows[index].clone(), &marks))
        })
    }

    fn program(&mut self, program: &Marked, most_lines: usize) -> io::Result<()> {
        let rows = rows::wrap(&program.text, COLUMNS - MARGIN.len());
        let marks = marks(program);
        let mut heights = vec![1; rows.len()];
        for mark in &marks {
            let index = row_at(&rows, mark.range.start);
            if mark.is_within(&rows[index]) {
                heights[index] = 2;
            }
        }
        self.window(program, &rows, &heights, most_lines, |screen, index| {
            screen.row(&program.text, rows[index].clone(), &marks)
        })
    }

    /// Writes as many rows as fit, around the redex or else the first result, and counts the others.
    fn window(
        &mut self,
        marked: &Marked,
        rows: &[Range<usize>],
        heights: &[usize],
        most_lines: usize,
        write_row: impl Fn(&mut Self, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        let focus = marked.redex.as_ref().or(marked.results.first());
        let focus = row_at(rows, focus.map_or(0, |range| range.start));
        let mut next = 0;
        for run in rows::around(focus, heights, most_lines) {
            self.left_out(run.start - next, false)?;
            next = run.end;
            run.into_iter().try_for_each(|index| write_row(self, index))?;
        }
        self.left_out(rows.len() - next, marked.is_abridged)
    }

    fn left_out(&mut self, lines: usize, has_uncounted: bool) -> io::Result<()> {
        if lines == 0 {
            return Ok(());
        }
        let bound = if has_uncounted { "at least " } else { "" };
        writeln!(self.out, "{MARGIN}... {bound}{}", count(lines, "more line"))
    }

    /// A mark within the row is underlined, and a longer one has a sign in the margin.
    fn row(&mut self, text: &str, row: Range<usize>, marks: &[Mark]) -> io::Result<()> {
        let here = marks.iter().filter(|it| it.range.start < row.end && row.start < it.range.end);
        let (short, long): (Vec<Mark>, Vec<Mark>) =
            here.cloned().partition(|it| it.is_within(&row));
        let margin = long.last().map_or(Role::Plain, |mark| mark.role);
        let mut shown = vec![Piece { text: format!("  {} ", margin.sign()), role: margin }];
        shown.extend(pieces(text, row.clone(), marks));
        self.pieces(&shown)?;

        let mut underline = vec![Piece { text: MARGIN.to_owned(), role: Role::Plain }];
        for Piece { text, role } in pieces(text, row, &short) {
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

impl Mark {
    fn is_within(&self, row: &Range<usize>) -> bool {
        row.start <= self.range.start && self.range.end <= row.end
    }
}

fn rows_of_paragraph(text: &str) -> Vec<Range<usize>> {
    let rows = rows::wrap(text, COLUMNS);
    if rows.len() == 1 { rows } else { rows::wrap(text, COLUMNS - MARGIN.len()) }
}

/// The index of the row that has an offset.
fn row_at(rows: &[Range<usize>], offset: usize) -> usize {
    rows.partition_point(|row| row.start <= offset) - 1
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
