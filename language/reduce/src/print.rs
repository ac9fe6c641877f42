//! A term as text, with no more parentheses than it needs, and one line for each statement.

use syntax::DeclarationKind;

use crate::layout::{Draft, Marked, StandIn, Swap};
use crate::term::{Mark, Shape, Term};

/// The precedence of a lambda and a conditional. Those of the binary operators come next.
const LOWEST: u8 = 0;
const UNARY: u8 = 7;
const HIGHEST: u8 = 8;

/// The most characters of a term that a sentence quotes.
const BRIEF: usize = 60;

/// A call such as `fib(n - 1)` should stay on one line, if it has no more characters than this.
const LONGEST_RUN: usize = 30;

/// `result` is a part of `term` to mark, besides those that carry a mark.
pub(crate) fn laid_out(term: &Term, result: Option<&Term>) -> Marked {
    Printer::draft_of(term, result).laid_out()
}

/// A statement or an expression, without the semicolon at its end.
pub(crate) fn on_one_line(term: &Term) -> Marked {
    let Marked { mut text, redex, .. } = Printer::draft_of(term, None).marked;
    if text.ends_with(';') {
        text.pop();
    }
    let redex = redex.map(|range| range.start..range.end.min(text.len()));
    Marked { text, redex, results: Vec::new() }
}

/// A term as a sentence quotes it.
pub(crate) fn brief(term: &Term) -> String {
    let text = on_one_line(term).text.replace(['\n', '\r'], " ");
    match text.char_indices().nth(BRIEF) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

struct Printer<'a> {
    draft: Draft,
    result: Option<&'a Term>,
    /// How many terms so far are not [plain](is_plain).
    not_plain: usize,
}

impl Printer<'_> {
    fn draft_of(term: &Term, result: Option<&Term>) -> Draft {
        let mut printer = Printer { draft: Draft::default(), result, not_plain: 0 };
        printer.term(term, LOWEST);
        printer.draft
    }

    /// Writes a term where anything that binds less tightly than `least` needs parentheses.
    fn term(&mut self, term: &Term, least: u8) {
        let start = self.end();
        let swaps_before = self.draft.swaps.len();
        let not_plain_before = self.not_plain;
        self.not_plain += usize::from(!is_plain(term));
        let needs_parentheses = precedence(term) < least;
        if needs_parentheses {
            self.write("(");
            self.with_marks(term);
            self.write(")");
        } else {
            self.with_marks(term);
        }

        // Laying out takes time in proportion to the tokens, so a short run is given as just one.
        let range = start..self.end();
        let is_enclosed = needs_parentheses || matches!(term.shape, Shape::Application);
        if is_enclosed && self.not_plain == not_plain_before && range.len() <= LONGEST_RUN {
            self.draft.swaps.truncate(swaps_before);
            self.draft.swaps.push(Swap { range, stand_in: StandIn::Name });
        }
    }

    fn with_marks(&mut self, term: &Term) {
        let start = self.end();
        let results_before = self.draft.marked.results.len();
        syntax::recurse(|| self.inside_parentheses(term));
        let range = start..self.end();
        let marked = &mut self.draft.marked;
        if term.mark == Some(Mark::Redex) {
            marked.redex = Some(range.clone());
        }
        if term.mark == Some(Mark::Result) || self.result.is_some_and(|it| std::ptr::eq(it, term)) {
            // A value that mentions its own name has a mark inside it, which this one covers.
            marked.results.truncate(results_before);
            marked.results.push(range);
        }
    }

    fn inside_parentheses(&mut self, term: &Term) {
        let children = &term.children[..];
        match &term.shape {
            Shape::Literal(text) if text.contains('\n') => self.write_as(StandIn::Itself, text),
            Shape::Literal(text) => self.write(text),
            Shape::Name(name) => self.write(&name.spelling),
            Shape::Opaque(text) => self.write_as(StandIn::Name, text),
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
                self.write_as(StandIn::BlockStart, "{");
                self.statements(children);
                self.write_as(StandIn::BlockEnd, "}");
            }
            Shape::Program => self.on_lines(children),
            Shape::Part(title) => {
                self.write("// ");
                self.write(title);
                self.write("\n");
                self.on_lines(children);
            }
            Shape::Block => {
                self.write("{");
                self.statements(children);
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

    fn declaration(&mut self, kind: DeclarationKind, name: &Term, value: &Term) {
        self.keyword(match kind {
            DeclarationKind::Function => "function",
            DeclarationKind::Constant => "const",
            DeclarationKind::Variable => "let",
        });
        self.term(name, LOWEST);
        if kind == DeclarationKind::Function {
            let (body, parameters) = value.children.split_last().expect("a lambda has a body");
            self.in_parentheses(parameters);
            self.write(" {");
            // The book never has a function declaration on one line.
            for statement in body.children.iter() {
                self.write_as(StandIn::LineEnd, " ");
                self.term(statement, LOWEST);
            }
            if !body.children.is_empty() {
                self.write_as(StandIn::LineEnd, " ");
            }
            self.write("}");
        } else {
            self.between_spaces("=");
            self.term(value, LOWEST);
            self.write(";");
        }
    }

    fn in_parentheses(&mut self, terms: &[Term]) {
        self.write("(");
        for (index, term) in terms.iter().enumerate() {
            if index > 0 {
                self.write(", ");
            }
            self.term(term, LOWEST);
        }
        self.write(")");
    }

    fn statements(&mut self, statements: &[Term]) {
        for statement in statements {
            self.write(" ");
            self.term(statement, LOWEST);
        }
        if !statements.is_empty() {
            self.write(" ");
        }
    }

    fn on_lines(&mut self, statements: &[Term]) {
        for (index, statement) in statements.iter().enumerate() {
            if index > 0 {
                self.write("\n");
            }
            self.term(statement, LOWEST);
        }
    }

    fn keyword(&mut self, word: &str) {
        self.write(word);
        self.write(" ");
    }

    fn between_spaces(&mut self, text: &str) {
        self.write(" ");
        self.write(text);
        self.write(" ");
    }

    fn write(&mut self, text: &str) {
        self.draft.marked.text += text;
    }

    fn write_as(&mut self, stand_in: StandIn, text: &str) {
        let start = self.end();
        self.write(text);
        self.draft.swaps.push(Swap { range: start..self.end(), stand_in });
    }

    fn end(&self) -> usize {
        self.draft.marked.text.len()
    }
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
