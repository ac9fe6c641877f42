//! A term as text, with no more parentheses than it needs.
//!
//! A term is first written on one line for each statement. The formatter then lays that out. It
//! takes only Source, so whatever Source cannot write is given to it as a *stand-in*. Since it
//! changes nothing but white space, the pieces can be found again in its result by counting.
//!
//! Laying out takes most of a step's time, in proportion to the tokens. So a short call such as
//! `fib(n - 1)`, which should stay on one line anyway, has a single long name as its stand-in.

use std::borrow::Cow;
use std::ops::Range;

use syntax::DeclarationKind;

use crate::term::{Mark, Shape, Term};

/// A text, with the ranges of bytes in it that a step marks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marked {
    pub text: String,
    /// What the step rewrites.
    pub redex: Option<Range<usize>>,
    /// What the step before has put there, in order. A declaration's value may be in many places.
    pub results: Vec<Range<usize>>,
}

/// The precedence of a lambda and a conditional. Those of the binary operators come next.
const LOWEST: u8 = 0;
const UNARY: u8 = 7;
const HIGHEST: u8 = 8;

/// The most characters of a term that a sentence quotes.
const BRIEF: usize = 60;

/// Most terms have fewer, so their list never has to grow.
const USUAL_PIECES: usize = 512;

/// The stand-in for the longest run of pieces that is kept on one line.
const LONGEST_RUN: &str = "______________________________";

/// Deep nesting makes a layout that is nearly all indentation. Beyond this many times the size of
/// the unformatted text, that is easier to read.
const MOST_GROWTH_BY_LAYOUT: usize = 4;

/// `result` is a part of `term` to mark, besides those that carry a mark.
pub(crate) fn laid_out(term: &Term, result: Option<&Term>) -> Marked {
    let mut printer = Printer::of(term, result);
    printer.join_short_runs();
    let source: String = printer.pieces.iter().map(Piece::as_source).collect();
    match format::for_display(&source, &syntax::parse(&source)) {
        Some(layout) if layout.len() <= MOST_GROWTH_BY_LAYOUT * source.len() => {
            printer.in_layout(&layout)
        }
        _ => printer.unformatted(),
    }
}

/// A statement or an expression, without the semicolon at its end.
pub(crate) fn on_one_line(term: &Term) -> Marked {
    let mut printer = Printer::of(term, None);
    if printer.pieces.last().is_some_and(|last| last.text == ";") {
        printer.pieces.last_mut().expect("there is a last").text = "".into();
    }
    Marked { results: Vec::new(), ..printer.unformatted() }
}

/// A term as a sentence quotes it.
pub(crate) fn brief(term: &Term) -> String {
    let text = on_one_line(term).text.replace(['\n', '\r'], " ");
    match text.char_indices().nth(BRIEF) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

struct Piece<'a> {
    text: Cow<'a, str>,
    stand_in: Option<Cow<'a, str>>,
    /// How many block expressions it is in. The stand-in for each has a parenthesis, for which the
    /// formatter indents the lines inside by one more column.
    block_depth: usize,
    /// The stand-in of a piece before it stands for this one too.
    is_joined: bool,
}

impl Piece<'_> {
    fn as_source(&self) -> &str {
        if self.is_joined { "" } else { self.stand_in.as_ref().unwrap_or(&self.text) }
    }
}

struct Printer<'a> {
    /// Each is all white space, or has none at either end.
    pieces: Vec<Piece<'a>>,
    result: Option<&'a Term>,
    block_depth: usize,
    /// How many terms so far are not [plain](is_plain).
    not_plain: usize,
    /// These ranges count pieces.
    redex: Option<Range<usize>>,
    results: Vec<Range<usize>>,
    /// Each call or parenthesis of only plain terms, after those inside it.
    runs: Vec<Range<usize>>,
}

// From a term to pieces.
impl<'a> Printer<'a> {
    fn of(term: &'a Term, result: Option<&'a Term>) -> Printer<'a> {
        let mut printer = Printer {
            pieces: Vec::with_capacity(USUAL_PIECES),
            result,
            block_depth: 0,
            not_plain: 0,
            redex: None,
            results: Vec::new(),
            runs: Vec::new(),
        };
        printer.term(term, LOWEST);
        printer
    }

    /// Writes a term where anything that binds less tightly than `least` needs parentheses.
    fn term(&mut self, term: &'a Term, least: u8) {
        let first = self.pieces.len();
        let not_plain_before = self.not_plain;
        self.not_plain += usize::from(!is_plain(term));
        let needs_parentheses = precedence(term) < least;
        if needs_parentheses {
            self.write("(");
        }
        let start = self.pieces.len();
        let results_before = self.results.len();
        syntax::recurse(|| self.inside_parentheses(term));
        let range = start..self.pieces.len();
        if term.mark == Some(Mark::Redex) {
            self.redex = Some(range.clone());
        }
        if term.mark == Some(Mark::Result) || self.result.is_some_and(|it| std::ptr::eq(it, term)) {
            // A value that mentions its own name has a mark inside it, which this one covers.
            self.results.truncate(results_before);
            self.results.push(range);
        }
        if needs_parentheses {
            self.write(")");
        }
        let is_enclosed = needs_parentheses || term.shape == Shape::Application;
        if is_enclosed && self.not_plain == not_plain_before {
            self.runs.push(first..self.pieces.len());
        }
    }

    fn inside_parentheses(&mut self, term: &'a Term) {
        let children = &term.children[..];
        match &term.shape {
            Shape::Literal(text) => self.write(text),
            Shape::Name(name) => self.write(&name.spelling),
            Shape::Opaque(text) => self.write_with_stand_in(text, "_".repeat(text.len())),
            Shape::Unary(operator) => {
                self.write(operator);
                // Without parentheses, two minus signs would make one token.
                self.term(&children[0], if *operator == "-" { HIGHEST } else { UNARY });
            }
            Shape::Binary { operator, precedence } => {
                self.term(&children[0], *precedence);
                self.between_spaces(operator);
                self.term(&children[1], precedence + 1);
            }
            Shape::Conditional => {
                self.term(&children[0], LOWEST + 1);
                self.between_spaces("?");
                self.term(&children[1], LOWEST);
                self.between_spaces(":");
                self.term(&children[2], LOWEST);
            }
            Shape::Application => {
                self.term(&children[0], HIGHEST);
                self.in_parentheses(&children[1..]);
            }
            Shape::Lambda => {
                let (body, parameters) = children.split_last().expect("a lambda has a body");
                match parameters {
                    [only] => self.term(only, LOWEST),
                    _ => self.in_parentheses(parameters),
                }
                self.between_spaces("=>");
                self.term(body, LOWEST);
            }
            Shape::BlockExpression => {
                self.write_with_stand_in("{", "(_ => {");
                self.block_depth += 1;
                self.statements(children, " ");
                self.write_with_stand_in("}", "})");
                self.block_depth -= 1;
            }
            Shape::Program => self.on_lines(children),
            Shape::Part(title) => {
                self.push(format!("// {title}").into(), None);
                self.write("\n");
                self.on_lines(children);
            }
            Shape::Block => {
                self.write("{");
                self.statements(children, " ");
                self.write("}");
            }
            Shape::Declaration(kind) => self.declaration(*kind, &children[0], &children[1]),
            Shape::Return => {
                self.keyword("return");
                self.term(&children[0], LOWEST);
                self.write(";");
            }
            Shape::If => {
                self.keyword("if");
                self.in_parentheses(&children[..1]);
                self.write(" ");
                self.term(&children[1], LOWEST);
                if let Some(alternative) = children.get(2) {
                    self.between_spaces("else");
                    self.term(alternative, LOWEST);
                }
            }
            Shape::ExpressionStatement => {
                self.term(&children[0], LOWEST);
                self.write(";");
            }
        }
    }

    fn declaration(&mut self, kind: DeclarationKind, name: &'a Term, value: &'a Term) {
        self.keyword(match kind {
            DeclarationKind::Function => "function",
            DeclarationKind::Constant => "const",
            DeclarationKind::Variable => "let",
        });
        self.term(name, LOWEST);
        if kind == DeclarationKind::Function {
            let (body, parameters) = value.children.split_last().expect("a lambda has a body");
            self.in_parentheses(parameters);
            self.write(" ");
            // The book never has a function declaration on one line.
            self.write("{");
            self.statements(&body.children, "\n");
            self.write("}");
        } else {
            self.between_spaces("=");
            self.term(value, LOWEST);
            self.write(";");
        }
    }

    fn in_parentheses(&mut self, terms: &'a [Term]) {
        self.write("(");
        for (index, term) in terms.iter().enumerate() {
            if index > 0 {
                self.write(",");
                self.write(" ");
            }
            self.term(term, LOWEST);
        }
        self.write(")");
    }

    /// `gap` is what the formatter finds around each, and keeps if it is a line end.
    fn statements(&mut self, statements: &'a [Term], gap: &'a str) {
        for statement in statements {
            self.write_with_stand_in(" ", gap);
            self.term(statement, LOWEST);
        }
        if !statements.is_empty() {
            self.write_with_stand_in(" ", gap);
        }
    }

    fn on_lines(&mut self, statements: &'a [Term]) {
        for (index, statement) in statements.iter().enumerate() {
            if index > 0 {
                self.write("\n");
            }
            self.term(statement, LOWEST);
        }
    }

    fn keyword(&mut self, word: &'a str) {
        self.write(word);
        self.write(" ");
    }

    fn between_spaces(&mut self, text: &'a str) {
        self.write(" ");
        self.write(text);
        self.write(" ");
    }

    fn write(&mut self, text: &'a str) {
        self.push(text.into(), None);
    }

    fn write_with_stand_in(&mut self, text: &'a str, stand_in: impl Into<Cow<'a, str>>) {
        self.push(text.into(), Some(stand_in.into()));
    }

    fn push(&mut self, text: Cow<'a, str>, stand_in: Option<Cow<'a, str>>) {
        self.pieces.push(Piece { text, stand_in, block_depth: self.block_depth, is_joined: false });
    }
}

// From pieces to text.
impl Printer<'_> {
    fn join_short_runs(&mut self) {
        let mut joined_from = self.pieces.len();
        for run in self.runs.iter().rev() {
            // Each piece has a character, and a long run should cost no time here.
            if run.start >= joined_from || run.len() > LONGEST_RUN.len() {
                continue;
            }
            let pieces = &mut self.pieces[run.clone()];
            let width: usize = pieces.iter().map(|piece| piece.text.len()).sum();
            if let Some(stand_in) = LONGEST_RUN.get(..width) {
                pieces[0].stand_in = Some(stand_in.into());
                pieces[1..].iter_mut().for_each(|piece| piece.is_joined = true);
                joined_from = run.start;
            }
        }
    }

    fn unformatted(&self) -> Marked {
        let mut text = String::with_capacity(self.pieces.iter().map(|it| it.text.len()).sum());
        let mut places = Vec::with_capacity(self.pieces.len());
        for piece in &self.pieces {
            places.push(text.len()..text.len() + piece.text.len());
            text += &piece.text;
        }
        self.marked(text, &places)
    }

    /// The pieces, with the white space that the formatter has put between them.
    fn in_layout(&self, mut layout: &str) -> Marked {
        let mut text = String::with_capacity(layout.len());
        let mut places = Vec::with_capacity(self.pieces.len());
        for piece in &self.pieces {
            if piece.is_joined {
                places.push(text.len()..text.len() + piece.text.len());
                text += &piece.text;
                continue;
            }
            let source = piece.as_source();
            if source.trim_ascii_start().is_empty() {
                places.push(text.len()..text.len());
                continue;
            }
            let rest = layout.trim_ascii_start();
            let mut gap = &layout[..layout.len() - rest.len()];
            if piece.block_depth > 0
                && let Some((_, indentation)) = gap.rsplit_once('\n')
            {
                gap = &gap[..gap.len() - indentation.len().min(piece.block_depth)];
            }
            text += gap;
            places.push(text.len()..text.len() + piece.text.len());
            text += &piece.text;
            layout = rest.strip_prefix(source).unwrap_or_else(|| after_tokens_of(source, rest));
        }
        self.marked(text, &places)
    }

    /// `places` has the bytes of each piece.
    fn marked(&self, text: String, places: &[Range<usize>]) -> Marked {
        let in_bytes = |range: &Range<usize>| places[range.start].start..places[range.end - 1].end;
        Marked {
            text,
            redex: self.redex.as_ref().map(in_bytes),
            results: self.results.iter().map(in_bytes).collect(),
        }
    }
}

/// What is left of a layout that starts with the tokens of `source`, spaced in any way.
fn after_tokens_of<'a>(source: &str, layout: &'a str) -> &'a str {
    let count = source.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
    let mut visible = layout.bytes().enumerate().filter(|(_, it)| !it.is_ascii_whitespace());
    let (last, _) = visible.nth(count - 1).expect("the formatter keeps every token");
    &layout[last + 1..]
}

/// Whether the formatter would space the term as it is written here, with a column for each byte.
fn is_plain(term: &Term) -> bool {
    match &term.shape {
        Shape::Literal(text) => text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic()),
        Shape::Name(name) => name.spelling.is_ascii(),
        Shape::Opaque(_) | Shape::Binary { .. } | Shape::Application => true,
        _ => false,
    }
}

fn precedence(term: &Term) -> u8 {
    match &term.shape {
        Shape::Lambda | Shape::Conditional => LOWEST,
        Shape::Binary { precedence, .. } => *precedence,
        Shape::Unary(_) => UNARY,
        _ => HIGHEST,
    }
}
