//! Reporting an error once, and getting back on track after it.
//!
//! After a mistake the parser is often out of step with what the author meant, and finds further
//! errors that are not there. These are *echoes*. They would bury the real mistake, so they are
//! counted but not shown. There are two ways to raise an error:
//!
//! - [`report`](Parser::report), when it is clear what was meant, as with a missing `;` at the end
//!   of a line. The parser is still in step, so a later error is a new mistake.
//! - [`stumble`](Parser::stumble), when the parser has to guess. Every later error in the same
//!   statement or on the same line is then taken for an echo.
//!
//! A token that is missing is taken as written, and tokens that fit nowhere are skipped. Skipped
//! text may have declared a name, so such names are *doubted*: the analysis will not call them
//! unbound. Nor will it say anything about a line where the parser stumbled.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::{LOOKAHEAD, Parser};
use crate::limits::MAX_ERRORS;
use crate::{Code, Diagnostic, Edit, Fix, Kind, NodeId, TokenKind, quoted};

impl Parser<'_> {
    /// Reports a mistake that leaves no doubt about what was meant.
    pub(super) fn report(&mut self, error: Diagnostic) {
        let is_echo = self.recovering || self.doubts.lines.contains(&self.line_of(&error));
        self.record(error, is_echo);
    }

    /// Reports a mistake after which the parser has to guess.
    pub(super) fn stumble(&mut self, error: Diagnostic) {
        let line = self.line_of(&error);
        self.report(error);
        self.doubts.lines.insert(line);
        self.recovering = true;
    }

    /// Takes over the lexer's errors. Of those that it had to guess at, a line keeps its first.
    pub(super) fn take_over(&mut self, errors: Vec<Diagnostic>, guesses: &[TextSize]) {
        for error in errors {
            let is_guess = guesses.binary_search(&error.range.start()).is_ok();
            let line = self.line_of(&error);
            let is_echo = is_guess && self.doubts.garbled_lines.contains(&line);
            if is_guess {
                self.doubts.garbled_lines.insert(line);
            }
            self.record(error, is_echo);
        }
        self.doubts.lines.clone_from(&self.doubts.garbled_lines);
    }

    /// Counts an error, and keeps it unless it is an echo.
    pub(super) fn record(&mut self, error: Diagnostic, is_echo: bool) {
        self.mistakes += 1;
        // What is missing at the end may be inside the comment that is never closed.
        let swallowed = self.cut_short && self.at > 0 && self.is(TokenKind::End);
        if self.mistakes > MAX_ERRORS {
            self.give_up("This file has more syntax errors than the limit of 10,000.");
        } else if !is_echo && !swallowed && !self.doubts.everything {
            self.errors.push(error);
        } else if let Some(shown) = self.errors.last_mut() {
            join_closers(shown, &error);
        }
    }

    fn line_of(&self, error: &Diagnostic) -> u32 {
        self.lines.line(error.range.start())
    }

    /// An error at the next token.
    pub(super) fn here(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.token().range, message)
    }

    /// An error just after the last token, which is where something is missing.
    pub(super) fn missing(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, TextRange::empty(self.end()), message)
    }

    /// The error for a sign that is missing, with the fix that adds it.
    pub(super) fn missing_sign(&self, sign: &str, purpose: &str) -> Diagnostic {
        self.missing(format!("A `{sign}` is missing here, {purpose}."))
            .with_fix(format!("Add `{sign}`"), [Edit::insert(self.end(), sign)])
    }

    pub(super) fn expect(&mut self, kind: TokenKind, sign: &str, purpose: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.stumble(self.missing(format!("A `{sign}` is missing here, {purpose}.")));
        }
        found
    }

    /// A node where one is missing.
    pub(super) fn hole(&mut self) -> NodeId {
        self.error_node(self.start(), [])
    }

    pub(super) fn error_node(
        &mut self,
        start: TextSize,
        children: impl Into<Box<[NodeId]>>,
    ) -> NodeId {
        self.node(start, Kind::Error(children.into()))
    }

    /// Consumes the bracket that closes the one at index `opener`.
    pub(super) fn close(&mut self, opener: usize) {
        let (kind, sign) = match self.tokens[opener].kind {
            TokenKind::OpenBracket => (TokenKind::CloseBracket, "]"),
            TokenKind::OpenBrace => (TokenKind::CloseBrace, "}"),
            _ => (TokenKind::CloseParen, ")"),
        };
        if self.eat(kind) {
            return;
        }
        let open = self.tokens[opener].range;
        let is_spare_brace = self.is(TokenKind::CloseBrace)
            && self.brackets.lacks_opening_brace()
            && !self.token().starts_line;
        if is_spare_brace || self.brackets.may_be_mistyped(self.kind(), kind) {
            self.stumble(self.wrong_closer(opener, sign));
            return self.skip_to(self.at + 1);
        }
        match self.closer_ahead(opener) {
            Some(closer) => {
                self.stumble(self.unexpected());
                self.skip_to(closer + 1);
            }
            None => {
                let purpose = format!("to close the `{}`", &self.text[open]);
                self.stumble(self.missing_sign(sign, &purpose).with_related(open, "opened here"));
            }
        }
    }

    pub(super) fn wrong_closer(&self, opener: usize, sign: &str) -> Diagnostic {
        self.here(format!("This `{}` should be a `{sign}`.", self.word()))
            .with_related(self.tokens[opener].range, "to close this")
            .with_fix(format!("Change to `{sign}`"), [Edit::replace(self.token().range, sign)])
    }

    fn closer_ahead(&self, opener: usize) -> Option<usize> {
        self.brackets.closer(opener).filter(|&closer| closer >= self.at)
    }

    /// The error for a token that cannot continue what came before it.
    pub(super) fn unexpected(&self) -> Diagnostic {
        let word = quoted(self.word());
        match self.kind() {
            TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => {
                self.here(format!("This {word} has nothing to close."))
            }
            TokenKind::Else => self
                .here("This `else` has no `if` before it.")
                .with_hint("An `else` comes straight after the `}` of an `if`."),
            TokenKind::Semicolon => self
                .here("A `;` does not belong here.")
                .with_hint("Inside brackets, values are separated by `,`."),
            TokenKind::Colon => self.here("This `:` has no `?` before it."),
            TokenKind::Arrow => self
                .here("This `=>` has no parameters before it.")
                .with_hint("A lambda expression looks like `x => ...` or `(x, y) => ...`."),
            TokenKind::Comma => self
                .here("A `,` does not belong here.")
                .with_hint("Commas separate arguments, parameters and the elements of an array."),
            kind if kind.begins_expression() => self
                .missing(format!("Something is missing before {word}."))
                .with_hint("Two expressions need an operator between them."),
            _ => self.here(format!("{word} does not belong here.")),
        }
    }

    /// Consumes the semicolon that ends a statement, or whatever is left of the statement.
    pub(super) fn end_statement(&mut self) {
        if self.eat(TokenKind::Semicolon) {
            return;
        }
        let token = self.token();
        let no_semicolon = self.missing_sign(";", "to end the statement");
        // Where the next token may begin another statement, the method returns and skips nothing.
        if self.recovering {
            self.stumble(no_semicolon);
        } else if token.kind.begins_expression() && self.lone_colon_ahead() {
            self.stumble(self.missing_sign("?", "after the condition"));
        } else if self.at_brace_in_expression() {
            self.stumble(self.unexpected());
        } else if self.at_end_of_block() || (token.kind.begins_statement() && token.starts_line) {
            self.report(no_semicolon);
            return;
        } else if token.starts_line && self.at_operand() {
            if self.is_outdented(self.at) {
                self.report(no_semicolon);
            } else {
                // By its layout the statement goes on, so something else may be missing.
                self.doubt_names(self.at - 1..self.at);
                self.stumble(no_semicolon);
            }
            return;
        } else if token.kind.begins_statement() {
            self.stumble(no_semicolon);
            return;
        } else if token.kind.begins_expression() {
            self.doubt_names(self.at - 1..self.at);
            let hint = "Add an operator, or a `;` to end the statement.";
            self.stumble(self.unexpected().with_hint(hint));
        } else {
            self.stumble(self.unexpected());
        }
        self.skip_statement();
    }

    /// Whether a `:` with no `?` before it comes in this statement, outside any brackets. What
    /// follows then reads as the two branches of a conditional expression.
    fn lone_colon_ahead(&self) -> bool {
        use TokenKind::*;
        let mut index = self.at;
        for _ in 0..LOOKAHEAD {
            match self.kind_at(index) {
                Colon => return true,
                Question | Semicolon | CloseBrace | End => return false,
                kind if kind.begins_statement() => return false,
                _ => index = self.brackets.closer(index).unwrap_or(index) + 1,
            }
        }
        false
    }

    /// Skips past the next semicolon, or up to what looks like the next statement.
    pub(super) fn skip_statement(&mut self) {
        while !self.eat(TokenKind::Semicolon) && !self.at_next_statement() {
            self.skip();
        }
    }

    fn at_next_statement(&self) -> bool {
        let token = self.token();
        match token.kind {
            TokenKind::End => true,
            TokenKind::CloseBrace => token.starts_line || !self.brackets.lacks_opening_brace(),
            kind if kind.begins_statement() => token.starts_line,
            kind => token.starts_line && kind.begins_expression() && self.is_outdented(self.at),
        }
    }

    /// Whether a token's line is indented no further than the current statement.
    pub(super) fn is_outdented(&self, token: usize) -> bool {
        self.brackets.indent(token) <= self.brackets.indent(self.context.statement)
    }

    /// Whether, by the layout, the next token is no part of the current statement.
    pub(super) fn at_outdented_line(&self) -> bool {
        self.token().starts_line && self.is_outdented(self.at)
    }

    /// Skips a token, or a bracket with all that it encloses.
    pub(super) fn skip(&mut self) {
        // A stray `{` is skipped alone, since its partner is really that of the block around it.
        let is_stray = self.is(TokenKind::OpenBrace) && self.is_never_closed(self.at);
        match self.brackets.closer(self.at) {
            Some(closer) if !is_stray => self.skip_to(closer + 1),
            _ => self.skip_to(self.at + 1),
        }
    }

    /// Skips the tokens before the one at `index`.
    pub(super) fn skip_to(&mut self, index: usize) {
        while self.at < index && !self.is(TokenKind::End) {
            // Only a name after a keyword, or before `=` or `=>`, may be a lost declaration.
            let declares = (self.at > 0 && self.tokens[self.at - 1].kind.is_keyword())
                || matches!(self.ahead(1).kind, TokenKind::Assign | TokenKind::Arrow);
            match self.kind() {
                TokenKind::Name if declares => self.doubt_names(self.at..self.at + 1),
                TokenKind::OpenBrace => self.brackets.explain_opening_brace(),
                TokenKind::CloseBrace => self.brackets.explain_closing_brace(),
                _ => {}
            }
            self.bump();
        }
    }

    /// Skips a token or a bracket, whose names may all have been meant as declarations.
    pub(super) fn skip_declared_names(&mut self) {
        let first = self.at;
        self.skip();
        self.doubt_names(first..self.at);
    }

    /// Notes that the names among these tokens may have been meant as declarations.
    pub(super) fn doubt_names(&mut self, tokens: Range<usize>) {
        if self.doubts.everything {
            return;
        }
        for token in self.tokens[tokens].iter().filter(|token| token.kind == TokenKind::Name) {
            self.doubts.names.insert(self.tree.intern(&self.text[token.range]));
        }
    }
}

/// At the end of `display(f(1`, three signs are missing. Only the first is reported, so its fix
/// must add those of its echoes too.
fn join_closers(shown: &mut Diagnostic, echo: &Diagnostic) {
    let is_closer =
        |edit: &Edit| edit.range.is_empty() && edit.text.ends_with([')', ']', '}', ';']);
    if let [Fix { title, edits }] = &mut shown.fixes[..]
        && let [first] = &mut edits[..]
        && let [later] = &echo.fixes[..]
        && let [next] = &later.edits[..]
        && first.range == next.range
        && is_closer(first)
        && is_closer(next)
    {
        first.text += &next.text;
        // A file may end inside thousands of blocks, and a title has room for only a few signs.
        if title.len() < 40 {
            title.insert_str(title.len() - 1, next.text.trim());
        }
    }
}
