//! Blocks. When the braces of a file do not add up, its layout tells which one is at fault.

use text_size::TextSize;

use super::{Context, Parser};
use crate::{Code, Diagnostic, Edit, Kind, NodeId, TokenKind, quoted};

impl Parser<'_> {
    /// The block that `owner` must have. Without braces, one statement is taken for it.
    pub(super) fn body(&mut self, owner: &str, report_braces: bool) -> NodeId {
        self.skip_to_brace();
        let start = self.start();
        if self.is(TokenKind::OpenBrace) {
            return self.block();
        }
        if self.is(TokenKind::Colon) && self.brackets.unclosed_braces >= 0 {
            return self.indented_block();
        }
        let nothing_follows = matches!(self.kind(), TokenKind::End | TokenKind::CloseBrace);
        let no_brace = self.missing_sign("{", &format!("to begin the block of {owner}"));
        if self.brackets.unclosed_braces < 0 {
            self.stumble(no_brace);
            self.brackets.unclosed_braces += 1;
            let opener = self.at - 1;
            // Another sign in the place of the brace, such as Python's `:`.
            if !self.token().starts_line && self.ahead(1).starts_line && !nothing_follows {
                self.bump();
            }
            return self.rest_of_block(start, opener);
        }
        // Both braces are missing, so adding one would be no fix.
        let no_block = Diagnostic { fixes: Vec::new(), ..no_brace }.with_hint("End it with `}`.");
        // Any other statement may be a body that was not indented, and hides no name if it is not.
        let declaration_follows = self.at_outdented_line() && self.at_declaration();
        if nothing_follows || declaration_follows || self.is(TokenKind::Else) || self.recovering {
            self.stumble(no_block);
            return self.hole();
        }
        if report_braces && self.at_outdented_line() {
            self.stumble(no_block);
        } else if report_braces {
            let message = format!("The body of {owner} needs braces around it.");
            let error = Diagnostic::new(Code::NotInSource, self.token().range, message);
            self.stumble(error.with_hint("Write `{ ... }`, even for one statement."));
        }
        let context = Context { in_block: true, ..self.context };
        let statement = self.within(context, Parser::statement);
        self.node(start, Kind::Block(statement.into_iter().collect()))
    }

    fn at_declaration(&self) -> bool {
        matches!(self.word(), "const" | "let" | "var" | "function" | "import" | "export")
    }

    /// Python's block: a colon, and the lines that are indented under it.
    fn indented_block(&mut self) -> NodeId {
        let error = self.here("A block in Source stands between `{` and `}`, not after a `:`.");
        self.stumble(error);
        let start = self.bump().range.start();
        let mut statements = Vec::new();
        while !matches!(self.kind(), TokenKind::End | TokenKind::CloseBrace)
            && !self.at_outdented_line()
        {
            let context = Context { in_block: true, ..self.context };
            statements.extend(self.within(context, Parser::statement));
        }
        self.node(start, Kind::Block(statements.into()))
    }

    /// Gets past what stands before a block's brace, as in `if (a) || (b) {` and `if (a); {`.
    pub(super) fn skip_to_brace(&mut self) {
        let mut braces = (self.at..self.tokens.len())
            .take(100)
            .take_while(|&index| {
                let token = self.tokens[index];
                let closes =
                    token.kind == TokenKind::CloseBrace && self.brackets.unclosed_braces >= 0;
                // The brace may start the next line, unless a whole statement comes before it.
                let is_brace_below = token.kind == TokenKind::OpenBrace
                    && index > self.at
                    && (self.is(TokenKind::Semicolon)
                        || self.kind_at(index - 1) != TokenKind::Semicolon);
                (!token.starts_line || is_brace_below)
                    && !token.kind.begins_statement()
                    && token.kind != TokenKind::Arrow
                    && !closes
            })
            .filter(|&index| self.tokens[index].kind == TokenKind::OpenBrace);
        let brace = if self.brackets.unclosed_braces > 0 { braces.last() } else { braces.next() };
        if let Some(brace) = brace.filter(|&brace| brace > self.at) {
            let range = self.token().range.cover(self.tokens[brace - 1].range);
            let message = match &self.text[range] {
                "{" => "There is one `{` too many here.".to_owned(),
                text => format!("{} does not belong before the `{{`.", quoted(text)),
            };
            self.stumble(Diagnostic::new(Code::Syntax, range, message));
            self.skip_to(brace);
        }
    }

    pub(super) fn block(&mut self) -> NodeId {
        let opener = self.at;
        let start = self.bump().range.start();
        self.rest_of_block(start, opener)
    }

    fn rest_of_block(&mut self, start: TextSize, opener: usize) -> NodeId {
        let context = Context { in_block: true, ..self.context };
        let statements =
            self.within(context, |parser| parser.nested(|parser| parser.block_statements(opener)));
        self.node(start, Kind::Block(statements.into()))
    }

    fn block_statements(&mut self, opener: usize) -> Vec<NodeId> {
        let mut statements = Vec::new();
        loop {
            self.recovering = false;
            if self.is(TokenKind::End) || self.block_ended_unclosed(opener) {
                self.missing_closing_brace(opener);
                return statements;
            }
            if self.is(TokenKind::CloseBrace) && !self.at_extra_brace() {
                self.bump();
                return statements;
            }
            statements.extend(self.statement());
        }
    }

    fn missing_closing_brace(&mut self, opener: usize) {
        self.brackets.unclosed_braces -= 1;
        let (token, after) = (self.token(), self.ahead(1));
        if matches!(token.kind, TokenKind::CloseParen | TokenKind::CloseBracket)
            && (after.starts_line || after.kind == TokenKind::Else)
        {
            self.report(self.wrong_closer(opener, "}"));
            self.bump();
            return;
        }
        if self.at == opener + 1 && token.kind != TokenKind::End {
            // What follows may be the body after all, and use the parameters.
            self.doubt_names(self.context.statement.max(opener.saturating_sub(100))..opener);
        }
        let error = self
            .missing("A `}` is missing here, to close the block.")
            .with_related(self.tokens[opener].range, "opened here")
            .with_fix("Add `}`", [Edit::insert(self.end(), self.closing_brace(opener))]);
        // All the blocks that end at one place are one mistake.
        let line = self.lines.line(self.end());
        self.record(error, self.doubts.garbled_lines.contains(&line));
        self.doubts.garbled_lines.insert(line);
        match token.kind {
            TokenKind::End => _ = self.doubts.lines.insert(line),
            TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::Comma => {
                self.doubts.lines.insert(self.lines.line(self.start()));
            }
            _ => {}
        }
    }

    /// The `}` for a block, on a line of its own if the block has several.
    fn closing_brace(&self, opener: usize) -> String {
        let line = self.lines.line(self.tokens[opener].range.start());
        if line == self.lines.line(self.end()) {
            return " }".to_owned();
        }
        self.lines.indented_break(self.text, line) + "}"
    }

    /// Whether a `}` is missing somewhere, and this `{` has none that lines up with its statement.
    pub(super) fn lacks_closing_brace(&self, opener: usize) -> bool {
        self.brackets.unclosed_braces > 0
            && self.brackets.closer(opener).is_none_or(|closer| self.closes_outer_block(closer))
    }

    fn closes_outer_block(&self, closer: usize) -> bool {
        self.brackets.indent(closer) < self.brackets.indent(self.context.statement)
    }

    /// Whether, by the layout, the block opened at `opener` should have been closed by now.
    fn block_ended_unclosed(&self, opener: usize) -> bool {
        if self.brackets.unclosed_braces <= 0 {
            return false;
        }
        let token = self.token();
        match token.kind {
            TokenKind::Else | TokenKind::Comma => true,
            TokenKind::CloseParen | TokenKind::CloseBracket => true,
            TokenKind::Semicolon if token.starts_line => true,
            TokenKind::CloseBrace => token.starts_line && self.closes_outer_block(self.at),
            _ => {
                let is_empty = self.at == opener + 1 && self.brackets.blocks_are_indented;
                let body_is_indented = !self.is_outdented(opener + 1);
                let one_line = !self.tokens[opener + 1].starts_line;
                self.at_outdented_line()
                    && (is_empty || body_is_indented || one_line)
                    && self.lacks_closing_brace(opener)
            }
        }
    }

    /// Whether, by the layout, the block goes on after the `}` that is next.
    fn at_extra_brace(&self) -> bool {
        let after = self.ahead(1);
        let closes_this_block = after.kind == TokenKind::CloseBrace
            && !self.closes_outer_block(self.at + 1)
            && !self.is_outdented(self.at);
        self.brackets.unclosed_braces < 0
            && after.starts_line
            && !matches!(after.kind, TokenKind::End | TokenKind::Else)
            && (closes_this_block || !self.is_outdented(self.at + 1))
    }

    /// Whether a `}` that the file does not need stands in the middle of an expression.
    pub(super) fn at_brace_in_expression(&self) -> bool {
        let after = self.ahead(1);
        self.is(TokenKind::CloseBrace)
            && self.brackets.unclosed_braces < 0
            && !self.token().starts_line
            && !after.starts_line
            && !after.kind.is_keyword()
            && after.kind != TokenKind::CloseBrace
    }

    /// Whether a `{` is missing somewhere, and what comes next reads as the statements after it.
    pub(super) fn at_unopened_block(&self) -> bool {
        let ends_statement = |&index: &usize| self.kind_at(index) == TokenKind::Semicolon;
        let goes_on = || {
            let next = (self.at..self.at + 100).find(ends_statement)? + 1;
            Some(self.token().starts_line && !self.is_outdented(next))
        };
        self.brackets.unclosed_braces < 0
            && (self.kind().begins_statement() || goes_on() == Some(true))
    }

    /// The second brace of `} } else`.
    pub(super) fn extra_brace_before_else(&mut self) {
        if self.is(TokenKind::CloseBrace)
            && self.ahead(1).kind == TokenKind::Else
            && self.brackets.unclosed_braces < 0
            && !self.closes_outer_block(self.at)
        {
            self.stumble(self.unexpected());
            self.skip();
        }
    }
}
