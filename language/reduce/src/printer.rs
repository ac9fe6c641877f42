//! Writing a term into the formatter's document, with its marks: all that does not depend on its shape.

use std::ops::Range;

use format::{Anchor, Document, Gap, Rule};

use crate::term::{Mark, Term};

/// With a margin for the marks, a line then fits a terminal of 80 columns.
const PAGE_WIDTH: u16 = 76;

/// A text, with the ranges of bytes in it that a step marks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marked {
    pub text: String,
    /// What the step rewrites.
    pub redex: Option<Range<usize>>,
    /// What the step before has put there, in order. A declaration's value may be in many places.
    pub results: Vec<Range<usize>>,
    /// Whether `...` stands for statements that are [left out](crate::Options::most_statements_ahead).
    pub is_abridged: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Style {
    #[default]
    LaidOut,
    /// A short part of what is laid out, in which no line breaks.
    Unbroken,
    OneLine,
}

#[derive(Default)]
pub(crate) struct Printer<'a> {
    document: Document,
    pub(crate) style: Style,
    /// A part to mark as a result, besides those that carry a mark.
    result: Option<&'a Term>,
    redex: Option<Range<Anchor>>,
    results: Vec<Range<Anchor>>,
    pub(crate) open_blocks: usize,
    pub(crate) is_abridged: bool,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(style: Style, result: Option<&'a Term>) -> Printer<'a> {
        Printer { style, result, ..Printer::default() }
    }

    pub(crate) fn finish(self) -> Marked {
        let layout = self.document.lay_out(PAGE_WIDTH);
        let in_bytes = |range: Range<Anchor>| layout.offset(range.start)..layout.offset(range.end);
        Marked {
            redex: self.redex.map(in_bytes),
            results: self.results.into_iter().map(in_bytes).collect(),
            is_abridged: self.is_abridged,
            text: layout.text,
        }
    }

    /// Notes where `write` puts a term, if that has a mark.
    pub(crate) fn with_marks(&mut self, term: &Term, write: impl FnOnce(&mut Self)) {
        let is_redex = term.mark == Some(Mark::Redex);
        let is_result =
            term.mark == Some(Mark::Result) || self.result.is_some_and(|it| std::ptr::eq(it, term));
        if !is_redex && !is_result {
            return write(self);
        }
        let start = self.document.anchor();
        let results_before = self.results.len();
        write(self);
        let range = start..self.document.anchor();
        if is_redex {
            self.redex = Some(range.clone());
        }
        if is_result {
            // A value that mentions its own name has a mark inside it, which this one covers.
            self.results.truncate(results_before);
            self.results.push(range);
        }
    }

    pub(crate) fn write(&mut self, text: &str) {
        self.document.write(text);
    }

    fn may_break(&self) -> bool {
        self.style == Style::LaidOut
    }

    /// `None` where no line may break.
    pub(crate) fn space_or_break(&mut self, rule: Rule, indent: u8) -> Option<Gap> {
        if self.may_break() {
            Some(self.document.space_or_break(rule, indent))
        } else {
            self.write(" ");
            None
        }
    }

    pub(crate) fn touch_or_break(&mut self, rule: Rule, indent: u8) {
        if self.may_break() {
            self.document.touch_or_break(rule, indent);
        }
    }

    pub(crate) fn new_line(&mut self, indent: u8) {
        if let Some(gap) = self.space_or_break(Rule::Never, indent) {
            self.document.take(gap);
        }
    }

    /// The later lines of what is written are indented from the column where it starts.
    pub(crate) fn aligned(&mut self, write: impl FnOnce(&mut Self)) {
        if !self.may_break() {
            return write(self);
        }
        self.document.begin_alignment();
        write(self);
        self.document.end_alignment();
    }

    /// The breaks of what is written depend on whether all of it fits on the page.
    pub(crate) fn group(&mut self, write: impl FnOnce(&mut Self)) {
        if !self.may_break() {
            return write(self);
        }
        self.document.begin_group();
        write(self);
        self.document.end_group();
    }

    /// A group that is either on one line, or broken at all the gaps that `write` collects. It is
    /// broken if `is_broken` says so, or if it has a line end in it.
    pub(crate) fn all_or_nothing(
        &mut self,
        is_broken: bool,
        write: impl FnOnce(&mut Self, &mut Vec<Gap>),
    ) {
        let before = self.document.breaks_taken();
        let mut gaps = Vec::new();
        self.group(|it| write(it, &mut gaps));
        if is_broken || self.document.breaks_taken() > before {
            for gap in gaps {
                self.document.take(gap);
            }
        }
    }
}
