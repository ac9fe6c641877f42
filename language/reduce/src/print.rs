//! A term as text, with no more parentheses than it needs.
//!
//! Most terms are laid out as the formatter lays out a program, with each part aligned under its
//! start. But a recursive process nests one level deeper with each call, and aligning those would
//! push the redex off the page. So a term that is deeply nested, or that has the body of a pending
//! call in it, *flows* instead: it fills its lines as a paragraph does, and its blocks are indented
//! from the start of its statement. Its smaller parts are still aligned.

use format::{Gap, Rule};
use syntax::precedence::{HIGHEST, LOWEST, UNARY};
use syntax::{DeclarationKind, shortened};

use crate::printer::{Marked, Printer, Style};
use crate::term::{Shape, Term};

const INDENT: u8 = 4;
/// Of a lambda's expression body.
const HALF_INDENT: u8 = 2;
/// A term that is [nested](Term::nesting) more deeply than this flows.
const DEEPEST_ALIGNED: u32 = 8;
/// Blocks inside this many others are indented no further.
const DEEPEST_INDENTED: usize = 8;
/// A call such as `fib(n - 1)` stays on one line, if it has no more than about this many characters.
const LONGEST_UNBROKEN: usize = 30;
/// Beyond this many short arguments, a line for each would be excessive.
const FEW: usize = 4;
/// The most characters of a term that a sentence quotes.
const LONGEST_QUOTATION: usize = 60;

/// `result` is a part of `term` to mark, besides those that carry a mark.
pub(crate) fn laid_out(term: &Term, result: Option<&Term>) -> Marked {
    let mut printer = Printer::new(Style::LaidOut, result);
    printer.term(term, LOWEST);
    printer.finish()
}

/// A statement or an expression, without the semicolon at its end.
pub(crate) fn on_one_line(term: &Term) -> Marked {
    let mut printer = Printer::new(Style::OneLine, None);
    printer.term(term, LOWEST);
    let Marked { mut text, redex, is_abridged, .. } = printer.finish();
    if text.ends_with(';') {
        text.pop();
    }
    let redex = redex.map(|range| range.start..range.end.min(text.len()));
    Marked { text, redex, results: Vec::new(), is_abridged }
}

/// A term as a sentence quotes it.
pub(crate) fn quotation(term: &Term) -> String {
    let text = on_one_line(term).text.replace(['\n', '\r'], " ");
    format!("`{}`", shortened(text.chars(), LONGEST_QUOTATION))
}

// Any term.
impl Printer<'_> {
    /// Writes a term where anything that binds less tightly than `least` needs parentheses.
    fn term(&mut self, term: &Term, least: u8) {
        if self.style == Style::LaidOut && is_short(term) {
            self.style = Style::Unbroken;
            self.term(term, least);
            self.style = Style::LaidOut;
        } else if precedence(term) < least {
            self.write("(");
            // Parentheses can open and close in runs that are longer than a line.
            if flows(term) && flows(&term.children[0]) {
                self.break_if_full();
            }
            self.term(term, LOWEST);
            if flows(term) {
                self.break_if_full();
            }
            self.write(")");
        } else if flows(term) {
            self.unaligned(term);
        } else {
            self.aligned(|it| it.unaligned(term));
        }
    }

    /// Its later lines are indented as those of the term around it are.
    fn unaligned(&mut self, term: &Term) {
        if term.children.is_empty() {
            self.with_marks(term, |it| it.by_shape(term));
        } else {
            syntax::recurse(|| self.with_marks(term, |it| it.by_shape(term)));
        }
    }

    fn by_shape(&mut self, term: &Term) {
        let children = &term.children[..];
        match &term.shape {
            Shape::Literal(text) | Shape::Opaque(text) => self.write(text),
            Shape::Name(name) => self.write(&name.spelling),
            Shape::Unary(operator) => self.unary(operator, term),
            Shape::Binary { .. } => self.group(|it| it.operands(term, flows(term))),
            Shape::Conditional => {
                let is_chain = children[2].shape == Shape::Conditional;
                let indent = if flows(term) { INDENT } else { 0 };
                self.all_or_nothing(is_chain, |it, gaps| it.clauses(term, indent, gaps));
            }
            Shape::Application => {
                self.term(&children[0], HIGHEST);
                self.list(&children[1..], flows(term));
            }
            Shape::Lambda => self.lambda(term),
            Shape::BlockExpression => self.block(children, true),
            Shape::Program => self.statements(children, 0),
            Shape::Part(title) => {
                self.write("// ");
                self.write(title);
                if !children.is_empty() {
                    self.new_line(0);
                }
                self.statements(children, 0);
            }
            Shape::Block => self.block(children, false),
            Shape::Declaration(kind) => self.declaration(*kind, &children[0], &children[1]),
            Shape::Return => {
                self.write("return ");
                self.term(&children[0], LOWEST);
                self.write(";");
            }
            Shape::If => {
                self.write("if (");
                self.term(&children[0], LOWEST);
                self.write(") ");
                self.unaligned(&children[1]);
                if let Some(alternative) = children.get(2) {
                    self.write(" else ");
                    self.unaligned(alternative);
                }
            }
            Shape::ExpressionStatement => {
                self.term(&children[0], LOWEST);
                self.write(";");
            }
            Shape::MoreStatements => {
                self.is_abridged = true;
                self.write("...");
            }
        }
    }

    /// A new line, only if the text up to the next break would not fit on this one.
    fn break_if_full(&mut self) {
        self.group(|it| it.touch_or_break(Rule::Overflow, INDENT));
    }

    /// A space and a term, or a new line for it if it would not fit on this one. Of a term that
    /// flows, only the start has to fit.
    fn fill_with(&mut self, term: &Term, least: u8, indent: u8) {
        if flows(term) {
            self.group(|it| _ = it.space_or_break(Rule::Overflow, indent));
            self.term(term, least);
        } else {
            self.group(|it| {
                it.space_or_break(Rule::Overflow, indent);
                it.term(term, least);
            });
        }
    }
}

// Expressions.
impl Printer<'_> {
    fn unary(&mut self, operator: &str, term: &Term) {
        let operand = &term.children[0];
        self.write(operator);
        // Without parentheses, two minus signs would make one token.
        let least = if operator == "-" { HIGHEST } else { UNARY };
        let is_negative_number = operator == "-" && matches!(operand.shape, Shape::Literal(_));
        if is_negative_number || self.style == Style::OneLine {
            self.term(operand, least);
        } else if flows(operand) {
            self.fill_with(operand, least, INDENT);
        } else {
            self.write(" ");
            self.term(operand, least);
        }
    }

    /// Operands joined by operators of one precedence. Conditions that do not fit get a line each,
    /// and arithmetic fills its lines.
    fn operands(&mut self, chain: &Term, is_flowing: bool) {
        let (Shape::Binary { operator, precedence }, [left, right]) =
            (&chain.shape, &chain.children[..])
        else {
            unreachable!("a chain is an operator combination")
        };
        if chain.shape.is_continued_by(0, &left.shape) {
            syntax::recurse(|| self.with_marks(left, |it| it.operands(left, is_flowing)));
        } else {
            self.term(left, *precedence);
        }
        self.write(" ");
        self.write(operator);
        if is_flowing {
            self.fill_with(right, precedence + 1, INDENT);
        } else if matches!(*operator, "&&" | "||") {
            self.space_or_break(Rule::Overflow, 0);
            self.term(right, precedence + 1);
        } else {
            self.fill_with(right, precedence + 1, 0);
        }
    }

    /// All the clauses of a chain of conditionals stand under one another.
    fn clauses(&mut self, conditional: &Term, indent: u8, gaps: &mut Vec<Gap>) {
        let [predicate, consequent, alternative] = &conditional.children[..] else {
            unreachable!("a conditional has three parts")
        };
        self.term(predicate, LOWEST + 1);
        gaps.extend(self.space_or_break(Rule::Overflow, indent));
        self.write("? ");
        self.term(consequent, LOWEST);
        gaps.extend(self.space_or_break(Rule::Overflow, indent));
        self.write(": ");
        if alternative.shape == Shape::Conditional {
            syntax::recurse(|| {
                self.with_marks(alternative, |it| it.clauses(alternative, indent, gaps));
            });
        } else {
            self.term(alternative, LOWEST);
        }
    }

    fn lambda(&mut self, lambda: &Term) {
        let (body, parameters) = lambda.children.split_last().expect("a lambda has a body");
        match parameters {
            [only] => self.term(only, LOWEST),
            _ => self.list(parameters, false),
        }
        self.write(" =>");
        if body.shape == Shape::Block {
            self.write(" ");
            self.block(&body.children, true);
        } else {
            self.fill_with(body, LOWEST, if flows(lambda) { INDENT } else { HALF_INDENT });
        }
    }

    /// Arguments or parameters, in their parentheses.
    fn list(&mut self, items: &[Term], is_flowing: bool) {
        self.write("(");
        let Some((first, rest)) = items.split_first() else { return self.write(")") };
        if is_flowing {
            if flows(first) {
                self.break_if_full();
                self.term(first, LOWEST);
            } else {
                self.group(|it| {
                    it.touch_or_break(Rule::Overflow, INDENT);
                    it.term(first, LOWEST);
                });
            }
            self.filled(rest, INDENT);
            self.break_if_full();
            return self.write(")");
        }
        self.group(|it| {
            it.touch_or_break(Rule::LastResort, INDENT);
            it.aligned(|it| {
                if items.len() > FEW && items.iter().all(is_short) {
                    it.term(first, LOWEST);
                    it.filled(rest, 0);
                } else {
                    it.stacked(first, rest);
                }
                it.write(")");
            });
        });
    }

    /// The items after the first, as many on each line as fit.
    fn filled(&mut self, rest: &[Term], indent: u8) {
        for item in rest {
            self.write(",");
            self.fill_with(item, LOWEST, indent);
        }
    }

    /// One item under the other, unless they all fit on one line.
    fn stacked(&mut self, first: &Term, rest: &[Term]) {
        self.all_or_nothing(false, |it, gaps| {
            it.term(first, LOWEST);
            for item in rest {
                it.write(",");
                gaps.extend(it.space_or_break(Rule::Overflow, 0));
                it.term(item, LOWEST);
            }
        });
    }
}

// Statements.
impl Printer<'_> {
    fn declaration(&mut self, kind: DeclarationKind, name: &Term, value: &Term) {
        self.write(match kind {
            DeclarationKind::Function => "function ",
            DeclarationKind::Constant => "const ",
            DeclarationKind::Variable => "let ",
        });
        self.term(name, LOWEST);
        if kind == DeclarationKind::Function {
            let (body, parameters) = value.children.split_last().expect("a lambda has a body");
            self.list(parameters, false);
            self.write(" ");
            // The book never has a function declaration on one line.
            return self.block(&body.children, false);
        }
        self.write(" =");
        let opens_block = value.shape == Shape::Lambda
            && value.children.last().is_some_and(|body| body.shape == Shape::Block);
        if opens_block || flows(value) {
            self.write(" ");
            self.unaligned(value);
        } else {
            self.group(|it| {
                it.space_or_break(Rule::LastResort, INDENT);
                it.term(value, LOWEST);
            });
        }
        self.write(";");
    }

    /// The book writes small functions as `x => { return x; }`.
    fn block(&mut self, statements: &[Term], is_function_body: bool) {
        if statements.is_empty() {
            return self.write("{}");
        }
        let may_share_line = is_function_body && statements.len() == 1;
        let indent = if self.open_blocks < DEEPEST_INDENTED { INDENT } else { 0 };
        self.open_blocks += 1;
        self.write("{");
        self.all_or_nothing(!may_share_line, |it, gaps| {
            gaps.extend(it.space_or_break(Rule::Overflow, indent));
            it.statements(statements, indent);
            gaps.extend(it.space_or_break(Rule::Overflow, 0));
            it.write("}");
        });
        self.open_blocks -= 1;
    }

    fn statements(&mut self, statements: &[Term], indent: u8) {
        for (index, statement) in statements.iter().enumerate() {
            if index > 0 {
                self.new_line(indent);
            }
            self.aligned(|it| it.unaligned(statement));
        }
    }
}

fn flows(term: &Term) -> bool {
    term.has_pending_body || term.nesting > DEEPEST_ALIGNED
}

fn is_short(term: &Term) -> bool {
    !flows(term) && room_after(term, LONGEST_UNBROKEN).is_some()
}

/// How many of some columns are left after a term of names, literals, operators and applications.
/// `None` if it is longer, or has anything else. Each part takes a column, so this is soon known.
fn room_after(term: &Term, room: usize) -> Option<usize> {
    let own_width = match &term.shape {
        Shape::Literal(text) | Shape::Opaque(text) => text.len(),
        Shape::Name(name) => name.spelling.len(),
        Shape::Unary(operator) => operator.len(),
        Shape::Binary { operator, .. } => operator.len() + 2,
        Shape::Application => 2 * (term.children.len() - 1).max(1),
        Shape::Conditional
        | Shape::Lambda
        | Shape::BlockExpression
        | Shape::Program
        | Shape::Part(_)
        | Shape::Block
        | Shape::Declaration(_)
        | Shape::Return
        | Shape::If
        | Shape::ExpressionStatement
        | Shape::MoreStatements => return None,
    };
    let room = room.checked_sub(own_width)?;
    term.children.iter().try_fold(room, |room, child| room_after(child, room))
}

fn precedence(term: &Term) -> u8 {
    match &term.shape {
        Shape::Lambda | Shape::Conditional => LOWEST,
        Shape::Binary { precedence, .. } => *precedence,
        Shape::Unary(_) => UNARY,
        Shape::Literal(_)
        | Shape::Opaque(_)
        | Shape::Name(_)
        | Shape::Application
        | Shape::BlockExpression
        | Shape::Program
        | Shape::Part(_)
        | Shape::Block
        | Shape::Declaration(_)
        | Shape::Return
        | Shape::If
        | Shape::ExpressionStatement
        | Shape::MoreStatements => HIGHEST,
    }
}
