//! The text of a term, laid out by the formatter.
//!
//! The formatter takes only Source, so whatever Source cannot write is swapped for a *stand-in*,
//! and swapped back afterwards. Since the formatter changes nothing but white space, any place in
//! the text can be found again in the result, by counting the visible bytes before it.

use std::ops::Range;

/// Deep nesting makes a layout that is nearly all indentation. Beyond this many times the size of
/// the unformatted text, that is easier to read.
const MOST_GROWTH_BY_LAYOUT: usize = 4;

/// A text, with the ranges of bytes in it that a step marks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marked {
    pub text: String,
    /// What the step rewrites.
    pub redex: Option<Range<usize>>,
    /// What the step before has put there, in order. A declaration's value may be in many places.
    pub results: Vec<Range<usize>>,
}

/// A text before its layout.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) marked: Marked,
    /// In order, and apart from each other.
    pub(crate) swaps: Vec<Swap>,
}

pub(crate) struct Swap {
    pub(crate) range: Range<usize>,
    pub(crate) stand_in: StandIn,
}

/// What the formatter gets in the place of a piece of the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StandIn {
    /// A name that is as wide as the piece.
    Name,
    /// The piece is a string of several lines, whose indentation is its own.
    Itself,
    /// The piece is a space. The formatter keeps a line end that it finds between statements.
    LineEnd,
    /// A block expression is given as the body of a lambda in parentheses.
    BlockStart,
    BlockEnd,
}

impl StandIn {
    fn write(self, piece: &str, source: &mut String) {
        match self {
            StandIn::Name => source.extend(std::iter::repeat_n('_', piece.len())),
            StandIn::Itself => source.push_str(piece),
            StandIn::LineEnd => source.push('\n'),
            StandIn::BlockStart => source.push_str("(_ => {"),
            StandIn::BlockEnd => source.push_str("})"),
        }
    }
}

impl Draft {
    pub(crate) fn laid_out(self) -> Marked {
        let source = self.source();
        let layout = format::for_display(&source, &syntax::parse(&source));
        let Some(layout) = layout.filter(|it| it.len() <= MOST_GROWTH_BY_LAYOUT * source.len())
        else {
            return self.marked;
        };
        let text = self.swapped_back(&layout);
        let Marked { text: before, redex, results } = &self.marked;
        Marked {
            redex: moved(redex.as_slice(), before, &text).pop(),
            results: moved(results, before, &text),
            text,
        }
    }

    fn source(&self) -> String {
        let text = &self.marked.text;
        let mut source = String::with_capacity(text.len());
        let mut copied = 0;
        for Swap { range, stand_in } in &self.swaps {
            source += &text[copied..range.start];
            stand_in.write(&text[range.clone()], &mut source);
            copied = range.end;
        }
        source + &text[copied..]
    }

    /// The layout of the [source](Self::source), with the pieces in the places of their stand-ins.
    fn swapped_back(&self, layout: &str) -> String {
        let draft = &self.marked.text;
        let mut text = String::with_capacity(layout.len());
        let mut reader = Reader { text: layout, at: 0 };
        let mut passed = 0;
        let mut block_depth = 0;
        let mut stand_in_text = String::new();
        for Swap { range, stand_in } in &self.swaps {
            if *stand_in == StandIn::LineEnd {
                continue;
            }
            let start = reader.at;
            reader.pass(&draft[passed..range.start]);
            reader.pass_white_space();
            // The parenthesis of each block's stand-in has indented the lines in it by one column.
            push_outdented(&mut text, &layout[start..reader.at], block_depth);

            let piece = &draft[range.clone()];
            text += piece;
            passed = range.end;
            stand_in_text.clear();
            stand_in.write(piece, &mut stand_in_text);
            reader.pass(&stand_in_text);
            match stand_in {
                StandIn::BlockStart => block_depth += 1,
                StandIn::BlockEnd => block_depth -= 1,
                _ => {}
            }
        }
        text + layout[reader.at..].trim_ascii_end()
    }
}

/// Appends a text, with up to `columns` spaces fewer at the start of each later line.
fn push_outdented(text: &mut String, more: &str, columns: usize) {
    if columns == 0 {
        return text.push_str(more);
    }
    for (index, line) in more.split_inclusive('\n').enumerate() {
        let indentation = line.len() - line.trim_start_matches(' ').len();
        text.push_str(if index == 0 { line } else { &line[indentation.min(columns)..] });
    }
}

/// Where some ranges of a text are in another that differs only in its white space. The ranges are
/// in order and do not overlap, and each starts and ends with a visible byte.
fn moved(ranges: &[Range<usize>], from: &str, to: &str) -> Vec<Range<usize>> {
    let mut reader = Reader { text: to, at: 0 };
    let mut passed = 0;
    let mut moved = Vec::new();
    for range in ranges {
        reader.pass(&from[passed..range.start]);
        reader.pass_white_space();
        let start = reader.at;
        reader.pass(&from[range.clone()]);
        moved.push(start..reader.at);
        passed = range.end;
    }
    moved
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl Reader<'_> {
    /// Goes on to just after the visible bytes of `expected`, which come next, spaced in any way.
    fn pass(&mut self, expected: &str) {
        let mut left = count_visible(expected.as_bytes());
        while left > 0 {
            // They cannot end sooner than this, and to count many bytes at once is quick.
            let end = self.at + left;
            left -= count_visible(&self.text.as_bytes()[self.at..end]);
            self.at = end;
        }
    }

    fn pass_white_space(&mut self) {
        self.at +=
            self.text.as_bytes()[self.at..].iter().take_while(|&&it| !is_visible(it)).count();
    }
}

fn count_visible(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| is_visible(byte)).count()
}

fn is_visible(byte: u8) -> bool {
    byte > b' '
}
