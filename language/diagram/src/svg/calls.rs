//! The tree of a run's calls, with each call above those that it makes.
//!
//! A subtree is laid out by itself, and known from then on only by its *outline*: how far it reaches
//! to the left and right on each level. Its next sibling is pushed as near as their outlines allow,
//! and their caller is centred above them. The program's own calls flow in lines, like words.

use std::fmt::Write;

use syntax::ColumnUnit;
use trace::{Row, Trace, TracedCall};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Colour, paint};
use super::scale::{COLUMN, Pixel, ROW, pixel};
use super::{CENTRED, CORNER, DASHED, ITALIC, SMALL, SMALL_COLUMN};
use crate::calls;
use crate::label::{Label, count};

const MARGIN: f32 = 20.0;
const BOX_HEIGHT: f32 = 2.0 * ROW + 8.0;
const LEVEL_HEIGHT: f32 = BOX_HEIGHT + 34.0;
const GAP: f32 = 12.0;
/// Before a tail call, which has an arrow there, and between the program's own calls.
const WIDE_GAP: f32 = 30.0;
/// Where the program's own calls go on in a new line.
const LINE_WIDTH: f32 = 1100.0;
/// In columns.
const WIDEST_VALUE: usize = 28;
const MOST_FUNCTIONS: usize = 8;

/// A box with all below it.
struct Subtree<'a> {
    content: Content<'a>,
    width: f32,
    /// From the middle of the caller's box to the middle of this one.
    offset: f32,
    children: Vec<Subtree<'a>>,
    /// By level, measured from the middle of the box.
    outline: Vec<Span>,
}

enum Content<'a> {
    TracedCall {
        call: &'a TracedCall,
        application: String,
        result: String,
    },
    /// Stands for calls that are folded.
    Mark(String),
}

#[derive(Clone, Copy)]
struct Span {
    left: f32,
    right: f32,
}

pub(crate) fn render(trace: &Trace) -> String {
    let mut painter = Painter { trace, canvas: Canvas::default() };
    let end_of_tree = painter.in_lines(subtrees(trace, &trace.tree));
    let end_of_notes = painter.notes(end_of_tree.y);
    let mut canvas = Canvas::default();
    let width = end_of_tree.x.max(end_of_notes.x) + MARGIN;
    canvas.open("TracedCall tree", width.ceil(), end_of_notes.y + MARGIN);
    canvas.0 + &painter.canvas.0 + "</svg>\n"
}

fn subtrees<'a>(trace: &Trace, row: &'a Row) -> Vec<Subtree<'a>> {
    let mut subtrees = Vec::new();
    for call in &row.calls {
        let application = calls::application(trace, call, WIDEST_VALUE);
        let result = calls::result(call, WIDEST_VALUE);
        let width = application.width().max(result.width()) as f32 * COLUMN + 16.0;
        let content = Content::TracedCall { call, application, result };
        subtrees.push(Subtree::new(content, width, self::subtrees(trace, &call.inside)));
    }
    if row.folded() > 0 {
        let mark = match row.calls.first() {
            Some(_) => calls::more(row.folded()),
            None => count(row.folded() as usize, "call"),
        };
        let width = mark.width() as f32 * SMALL_COLUMN;
        subtrees.push(Subtree::new(Content::Mark(mark), width, Vec::new()));
    }
    subtrees
}

impl<'a> Subtree<'a> {
    fn new(content: Content<'a>, width: f32, mut children: Vec<Subtree<'a>>) -> Subtree<'a> {
        let mut below: Vec<Span> = Vec::new();
        for child in &mut children {
            let gap = if child.is_tail() { WIDE_GAP } else { GAP };
            let needed = below.iter().zip(&child.outline).map(|(a, b)| a.right + gap - b.left);
            child.offset = needed.reduce(f32::max).unwrap_or(0.0);
            for (level, span) in child.outline.iter().enumerate() {
                let span = span.moved(child.offset);
                match below.get_mut(level) {
                    Some(earlier) => earlier.right = span.right,
                    None => below.push(span),
                }
            }
        }
        let last_called = children.iter().rfind(|child| !child.is_tail());
        let middle = last_called.map_or(0.0, |child| (child.offset / 2.0).round());
        for child in &mut children {
            child.offset -= middle;
        }
        let mut outline = vec![Span { left: -width / 2.0, right: width / 2.0 }];
        outline.extend(below.iter().map(|span| span.moved(-middle)));
        Subtree { content, width, offset: 0.0, children, outline }
    }

    fn is_tail(&self) -> bool {
        matches!(self.content, Content::TracedCall { call, .. } if call.is_tail)
    }

    fn span(&self) -> Span {
        let widest =
            |a: Span, b: &Span| Span { left: a.left.min(b.left), right: a.right.max(b.right) };
        self.outline.iter().fold(self.outline[0], widest)
    }
}

impl Span {
    fn moved(self, by: f32) -> Span {
        Span { left: self.left + by, right: self.right + by }
    }
}

struct Painter<'a> {
    trace: &'a Trace,
    canvas: Canvas,
}

impl Painter<'_> {
    /// Paints the program's own row, and gives the right and the bottom of it all.
    fn in_lines(&mut self, subtrees: Vec<Subtree<'_>>) -> Pixel {
        let mut end = pixel(0.0, MARGIN);
        let mut next = pixel(MARGIN, MARGIN);
        let mut end_of_last_box = MARGIN;
        for subtree in &subtrees {
            let Span { left, right } = subtree.span();
            if next.x > MARGIN && next.x + right - left > LINE_WIDTH {
                next = pixel(if subtree.is_tail() { MARGIN + WIDE_GAP } else { MARGIN }, end.y);
                end_of_last_box = MARGIN;
            }
            let top = pixel(next.x - left, next.y);
            self.subtree(subtree, top, None, end_of_last_box);
            end_of_last_box = top.x + subtree.width / 2.0;
            let bottom = top.y + subtree.outline.len() as f32 * LEVEL_HEIGHT;
            end = pixel(end.x.max(top.x + right), end.y.max(bottom));
            next.x = top.x + right + WIDE_GAP;
        }
        end
    }

    /// `top` is the middle of the box's top edge. A line comes there from the `caller`, or for a tail
    /// call an arrow from the box before, which ends at `before`.
    fn subtree(&mut self, subtree: &Subtree<'_>, top: Pixel, caller: Option<Pixel>, before: f32) {
        let line = paint(None, Some(Colour::Quiet));
        match &subtree.content {
            Content::Mark(mark) => {
                if let Some(caller) = caller {
                    self.canvas.path(&format!("M{caller}L{top}"), &(line + DASHED));
                }
                let y = if caller.is_some() { ROW / 2.0 } else { BOX_HEIGHT / 2.0 };
                let style = format!("{SMALL}{ITALIC}{CENTRED}");
                self.canvas.text(pixel(top.x, top.y + y), mark, Colour::Quiet, &style);
            }
            Content::TracedCall { call, application, result } => {
                self.open_group(call);
                if call.is_tail {
                    self.arrow(
                        before,
                        pixel(top.x - subtree.width / 2.0, top.y + BOX_HEIGHT / 2.0),
                    );
                } else if let Some(caller) = caller {
                    self.canvas.path(&format!("M{caller}L{top}"), &line);
                }
                self.frame(top, subtree.width, call.is_repeated);
                let ink = if call.result.is_some() { Colour::Current } else { Colour::Unassigned };
                self.canvas.text(pixel(top.x, top.y + 14.0), application, Colour::Ink, CENTRED);
                self.canvas.text(pixel(top.x, top.y + 14.0 + ROW), result, ink, CENTRED);
                self.canvas.0 += "</g>\n";
            }
        }
        let bottom = pixel(top.x, top.y + BOX_HEIGHT);
        let mut before = top.x;
        for child in &subtree.children {
            let its_top = pixel(top.x + child.offset, top.y + LEVEL_HEIGHT);
            self.subtree(child, its_top, Some(bottom), before);
            before = its_top.x + child.width / 2.0;
        }
    }

    /// An editor steps through the groups, and outlines each one's function in the program's text.
    fn open_group(&mut self, call: &TracedCall) {
        let function = &self.trace.functions[call.function];
        _ = write!(self.canvas.0, "<g class=\"call\" data-began=\"{}\"", call.began);
        if function.is_in_entry {
            let [start, end] = [function.range.start(), function.range.end()]
                .map(|at| function.module.parse.lines.position(at, ColumnUnit::Character));
            let numbers = [start.line, start.column, end.line, end.column];
            let numbers = numbers.map(|number| (number + 1).to_string());
            _ = write!(self.canvas.0, " data-source=\"{}\"", numbers.join(" "));
        }
        self.canvas.0 += ">\n";
    }

    fn frame(&mut self, top: Pixel, width: f32, is_repeated: bool) {
        let from = pixel(top.x - width / 2.0, top.y);
        let to = pixel(top.x + width / 2.0, top.y + BOX_HEIGHT);
        self.canvas.rect(from, to, CORNER, &frame_style(is_repeated));
    }

    fn arrow(&mut self, from_x: f32, tip: Pixel) {
        let colour = Some(Colour::Environment);
        let base = tip.x - 10.0;
        self.canvas.path(&format!("M{}H{base}", pixel(from_x, tip.y)), &paint(None, colour));
        let head = format!("M{tip}L{}L{}Z", pixel(base, tip.y - 4.5), pixel(base, tip.y + 4.5));
        self.canvas.path(&head, &paint(colour, None));
    }

    /// The counts and the key. Gives the right and the bottom of them.
    fn notes(&mut self, top: f32) -> Pixel {
        let mut end = pixel(0.0, top - ROW);
        let mut add = |canvas: &mut Canvas, x: f32, note: &str, colour: Colour| {
            end = pixel(end.x.max(x + note.width() as f32 * COLUMN), end.y + ROW);
            canvas.text(pixel(x, end.y), note, colour, "");
            end.y
        };
        for note in calls::counts(self.trace, MOST_FUNCTIONS) {
            add(&mut self.canvas, MARGIN, &note, Colour::Ink);
        }
        if let Err(failure) = &self.trace.ending {
            let message = Label::from(&*failure.diagnostic.message);
            add(&mut self.canvas, MARGIN, &message, Colour::Unassigned);
        }
        let indented = MARGIN + WIDE_GAP + 4.0;
        if has_call(&self.trace.tree, |call| call.is_repeated) {
            let y = add(&mut self.canvas, indented, "repeats an earlier call", Colour::Quiet);
            let style = frame_style(true);
            self.canvas.rect(pixel(MARGIN, y - 7.0), pixel(MARGIN + 26.0, y + 7.0), 4.0, &style);
        }
        if has_call(&self.trace.tree, |call| call.is_tail) {
            let y = add(&mut self.canvas, indented, "tail call", Colour::Quiet);
            self.arrow(MARGIN, pixel(MARGIN + 26.0, y));
        }
        end
    }
}

/// A repeated call is also dashed, for print without colour.
fn frame_style(is_repeated: bool) -> String {
    if is_repeated {
        paint(Some(Colour::Highlight), Some(Colour::Changed)) + DASHED
    } else {
        paint(Some(Colour::Frame), Some(Colour::Quiet))
    }
}

fn has_call(row: &Row, is_wanted: fn(&TracedCall) -> bool) -> bool {
    row.calls.iter().any(|call| is_wanted(call) || has_call(&call.inside, is_wanted))
}
