//! Reporting an error once, and getting back on track after it.
//!
//! A statement draws at most one syntax error, and so does a line. A token that is missing is
//! taken as written; tokens that fit nowhere are skipped, and the names among them doubted.

use text_size::{TextRange, TextSize};

use super::{MAX_ERRORS, Parser};
use crate::{Code, Diagnostic, Edit, Kind, NodeId, TokenKind, quoted};

impl Parser<'_> {
    /// Reports a mistake that leaves no doubt about what was meant.
    pub(super) fn report(&mut self, error: Diagnostic) {
        let echo = self.recovering || self.doubts.lines.contains(&self.line_of(&error));
        if !echo {
            self.record(error);
        }
    }

    /// Reports a mistake after which the parser has to guess.
    pub(super) fn stumble(&mut self, error: Diagnostic) {
        let line = self.line_of(&error);
        self.report(error);
        self.doubts.lines.insert(line);
        self.recovering = true;
    }

    /// Takes over an error from the lexer.
    pub(super) fn report_token(&mut self, error: Diagnostic) {
        let line = self.line_of(&error);
        if error.fixes.is_empty() && error.code == Code::Syntax {
            self.report(error);
        } else {
            self.record(error);
        }
        self.doubts.lines.insert(line);
    }

    fn record(&mut self, error: Diagnostic) {
        if self.errors.len() >= MAX_ERRORS {
            self.give_up("This file has more syntax errors than the limit of 10,000.");
        } else if !self.doubts.everything {
            self.errors.push(error);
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

    pub(super) fn closer_ahead(&self, opener: usize) -> Option<usize> {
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
        let begins_next = token.kind.begins_statement()
            || matches!(token.kind, TokenKind::CloseBrace | TokenKind::End)
            || token.starts_line
                && (token.kind.begins_expression() || self.is(TokenKind::OpenBrace));
        if begins_next && !self.recovering {
            self.report(self.missing_sign(";", "to end the statement"));
            return;
        }
        if token.kind.begins_expression() {
            let error =
                self.missing(format!("Something is missing before {}.", quoted(self.word())));
            self.stumble(error.with_hint("Add an operator, or a `;` to end the statement."));
        } else {
            self.stumble(self.unexpected());
        }
        self.skip_statement();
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
            TokenKind::End | TokenKind::CloseBrace => true,
            kind if kind.begins_statement() => token.starts_line,
            kind => token.starts_line && kind.begins_expression() && self.is_outdented(self.at),
        }
    }

    /// Whether a token's line is indented no further than the current statement.
    pub(super) fn is_outdented(&self, token: usize) -> bool {
        self.brackets.indent(token) <= self.brackets.indent(self.context.statement)
    }

    /// Skips a token, or a bracket with all that it encloses.
    pub(super) fn skip(&mut self) {
        self.skip_to(self.brackets.closer(self.at).unwrap_or(self.at) + 1);
    }

    pub(super) fn skip_to(&mut self, index: usize) {
        while self.at < index && !self.is(TokenKind::End) {
            // A name before `(` or among operators is a use, and cannot be the lost declaration.
            let declares = self.at > 0 && self.tokens[self.at - 1].kind.is_keyword()
                || matches!(self.ahead(1).kind, TokenKind::Assign | TokenKind::Arrow);
            if self.is(TokenKind::Name) && declares {
                self.doubt_name();
            }
            self.bump();
        }
    }

    /// Skips a bracket whose names may all have been meant as declarations.
    pub(super) fn skip_declared_names(&mut self) {
        let last = self.brackets.closer(self.at).unwrap_or(self.at);
        while self.at <= last && !self.is(TokenKind::End) {
            if self.is(TokenKind::Name) {
                self.doubt_name();
            }
            self.bump();
        }
    }

    pub(super) fn doubt_name(&mut self) {
        let symbol = self.tree.intern(self.word());
        self.doubts.names.insert(symbol);
    }

    /// Whether, by the layout, the block opened at `opener` should have been closed by now.
    pub(super) fn block_ended_unclosed(&self, opener: usize) -> bool {
        if self.brackets.unclosed_braces <= 0 {
            return false;
        }
        let owner = self.brackets.indent(self.context.statement);
        let token = self.token();
        let closes_outer_block = |closer: usize| self.brackets.indent(closer) < owner;
        match token.kind {
            TokenKind::Else | TokenKind::CloseParen | TokenKind::Comma => true,
            TokenKind::CloseBrace => token.starts_line && closes_outer_block(self.at),
            _ => {
                let body_is_indented = self.at == opener + 1 || !self.is_outdented(opener + 1);
                let one_line = !self.tokens[opener + 1].starts_line;
                token.starts_line
                    && self.is_outdented(self.at)
                    && (body_is_indented || one_line)
                    && self.brackets.closer(opener).is_none_or(closes_outer_block)
            }
        }
    }

    /// Whether, by the layout, the block goes on after the `}` that is next.
    pub(super) fn at_extra_brace(&self) -> bool {
        let after = self.ahead(1);
        self.brackets.unclosed_braces < 0
            && after.starts_line
            && after.kind != TokenKind::End
            && after.kind != TokenKind::Else
            && !self.is_outdented(self.at + 1)
    }
}
