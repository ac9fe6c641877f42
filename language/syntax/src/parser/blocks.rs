//! Blocks. When the braces of a file do not add up, its layout tells which one is at fault: see
//! `brackets` for how they are counted.

use text_size::TextSize;

use super::{Context, LOOKAHEAD, Parser};
use crate::tree::NodeList;
use crate::{Code, Diagnostic, Edit, Kind, NodeId, TokenKind, quoted};

impl Parser<'_> {
    /// The block that `owner` must have, such as "the loop". If it has no braces at all, one
    /// statement is taken for it, and that is an error only with `report_braces`.
    pub(super) fn body(&mut self, owner: &str, report_braces: bool) -> NodeId {
        self.skip_to_brace();
        if self.is(TokenKind::OpenBrace) {
            self.block()
        } else if self.brackets.lacks_opening_brace() {
            self.unopened_block(owner)
        } else if self.is(TokenKind::Colon) {
            self.indented_block()
        } else {
            self.body_without_braces(owner, report_braces)
        }
    }

    fn missing_opening_brace(&self, owner: &str) -> Diagnostic {
        self.missing_sign("{", &format!("to begin the block of {owner}"))
    }

    /// A block that has its `}`, but not its `{`.
    fn unopened_block(&mut self, owner: &str) -> NodeId {
        let start = self.start();
        let nothing_follows = self.at_end_of_block();
        self.stumble(self.missing_opening_brace(owner));
        self.brackets.explain_closing_brace();
        let opener = self.at - 1;
        // Another sign may stand in the place of the brace, such as Python's `:`.
        if !self.token().starts_line && self.ahead(1).starts_line && !nothing_follows {
            self.bump();
        }
        self.rest_of_block(start, opener)
    }

    fn body_without_braces(&mut self, owner: &str, report_braces: bool) -> NodeId {
        let start = self.start();
        // Both braces are missing, so adding one would be no fix.
        let no_block = Diagnostic { fixes: Vec::new(), ..self.missing_opening_brace(owner) }
            .with_hint("End it with `}`.");
        // A statement on the next line may be a body that was not indented. A declaration is never
        // taken for one, since a wrong guess would hide its name from the rest of the program.
        let declaration_follows = self.at_outdented_line() && self.at_declaration();
        let has_no_body = self.at_end_of_block() || declaration_follows || self.is(TokenKind::Else);
        if has_no_body || self.recovering {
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

    pub(super) fn at_end_of_block(&self) -> bool {
        matches!(self.kind(), TokenKind::End | TokenKind::CloseBrace)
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
        while !self.at_end_of_block() && !self.at_outdented_line() {
            let context = Context { in_block: true, ..self.context };
            statements.extend(self.within(context, Parser::statement));
        }
        self.node(start, Kind::Block(statements.into()))
    }

    /// Gets past what stands before a block's brace, as in `if (a) || (b) {` and `if (a); {`.
    pub(super) fn skip_to_brace(&mut self) {
        let Some(brace) = self.brace_ahead() else { return };
        if brace == self.at {
            return;
        }
        let range = self.token().range.cover(self.tokens[brace - 1].range);
        let message = match &self.text[range] {
            "{" => "There is one `{` too many here.".to_owned(),
            text => format!("{} does not belong before the `{{`.", quoted(text)),
        };
        self.stumble(Diagnostic::new(Code::Syntax, range, message));
        self.skip_to(brace);
    }

    /// The index of the `{` that seems to begin the block that should come next.
    fn brace_ahead(&self) -> Option<usize> {
        let mut braces = (self.at..self.tokens.len())
            .take(LOOKAHEAD)
            .take_while(|&index| self.may_lead_to_brace(index))
            .filter(|&index| self.tokens[index].kind == TokenKind::OpenBrace);
        // If the file has a `{` too many and there are several here, the earlier ones are spare.
        if self.brackets.lacks_closing_brace() { braces.last() } else { braces.next() }
    }

    /// Whether the token at `index` may be the `{` of the next block, or stray text before it.
    fn may_lead_to_brace(&self, index: usize) -> bool {
        let token = self.tokens[index];
        let closes_block =
            token.kind == TokenKind::CloseBrace && !self.brackets.lacks_opening_brace();
        // The brace may start the next line, unless a whole statement comes before it.
        let is_brace_below = token.kind == TokenKind::OpenBrace
            && index > self.at
            && (self.is(TokenKind::Semicolon) || self.kind_at(index - 1) != TokenKind::Semicolon);
        (!token.starts_line || is_brace_below)
            && !token.kind.begins_statement()
            && token.kind != TokenKind::Arrow
            && !closes_block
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
        self.node(start, Kind::Block(statements))
    }

    fn block_statements(&mut self, opener: usize) -> NodeList {
        let mut statements = NodeList::new();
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
            if let Some(statement) = self.statement() {
                statements.push(statement);
            }
        }
    }

    fn missing_closing_brace(&mut self, opener: usize) {
        self.brackets.explain_opening_brace();
        let token = self.token();
        let after = self.ahead(1);
        if matches!(token.kind, TokenKind::CloseParen | TokenKind::CloseBracket)
            && (after.starts_line || after.kind == TokenKind::Else)
        {
            self.report(self.wrong_closer(opener, "}"));
            self.bump();
            return;
        }
        if self.at == opener + 1 && token.kind != TokenKind::End {
            // The block is taken to be empty, but what follows may be its body after all. The names
            // in its head, such as parameters, must then not be reported as unbound there.
            let head = self.context.statement.max(opener.saturating_sub(LOOKAHEAD))..opener;
            self.doubt_names(head);
        }
        let error = self
            .missing("A `}` is missing here, to close the block.")
            .with_related(self.tokens[opener].range, "opened here")
            .with_fix("Add `}`", [Edit::insert(self.end(), self.closing_brace(opener))]);
        // All the blocks that end at one place are one mistake.
        let line = self.lines.line(self.end());
        let is_echo = self.doubts.garbled_lines.contains(&line);
        self.record(error, is_echo);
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
    pub(super) fn is_never_closed(&self, opener: usize) -> bool {
        self.brackets.lacks_closing_brace()
            && self.brackets.closer(opener).is_none_or(|closer| self.closes_outer_block(closer))
    }

    /// Whether the `}` with this index stands further left than the current statement.
    fn closes_outer_block(&self, closer: usize) -> bool {
        self.brackets.indent(closer) < self.brackets.indent(self.context.statement)
    }

    /// Whether, by the layout, the block opened at `opener` should have been closed by now.
    fn block_ended_unclosed(&self, opener: usize) -> bool {
        if !self.brackets.lacks_closing_brace() {
            return false;
        }
        let token = self.token();
        match token.kind {
            // No statement begins with one of these, so they belong to what is around the block.
            TokenKind::Else
            | TokenKind::Comma
            | TokenKind::CloseParen
            | TokenKind::CloseBracket => true,
            TokenKind::Semicolon if token.starts_line => true,
            TokenKind::CloseBrace => token.starts_line && self.closes_outer_block(self.at),
            _ => {
                // A line that goes back to the left ends the block, unless its author did not indent
                // the body in the first place.
                let is_empty = self.at == opener + 1 && self.brackets.blocks_are_indented;
                let body_is_indented = !self.is_outdented(opener + 1);
                let body_is_on_first_line = !self.tokens[opener + 1].starts_line;
                self.at_outdented_line()
                    && (is_empty || body_is_indented || body_is_on_first_line)
                    && self.is_never_closed(opener)
            }
        }
    }

    /// Whether, by the layout, the block goes on after the `}` that is next.
    fn at_extra_brace(&self) -> bool {
        let after = self.ahead(1);
        let closes_this_block = after.kind == TokenKind::CloseBrace
            && !self.closes_outer_block(self.at + 1)
            && !self.is_outdented(self.at);
        self.brackets.lacks_opening_brace()
            && after.starts_line
            && !matches!(after.kind, TokenKind::End | TokenKind::Else)
            && (closes_this_block || !self.is_outdented(self.at + 1))
    }

    /// Whether a `}` that the file does not need stands in the middle of an expression.
    pub(super) fn at_brace_in_expression(&self) -> bool {
        let after = self.ahead(1);
        self.is(TokenKind::CloseBrace)
            && self.brackets.lacks_opening_brace()
            && !self.token().starts_line
            && !after.starts_line
            && !after.kind.is_keyword()
            && after.kind != TokenKind::CloseBrace
    }

    /// Whether a `{` is missing somewhere, and what comes next reads as the statements after it.
    pub(super) fn at_unopened_block(&self) -> bool {
        if !self.brackets.lacks_opening_brace() {
            return false;
        }
        if self.kind().begins_statement() {
            return true;
        }
        // An expression on a new line begins a block if another indented statement comes after it.
        let mut ahead = self.at..self.at + LOOKAHEAD;
        let semicolon = ahead.find(|&index| self.kind_at(index) == TokenKind::Semicolon);
        self.token().starts_line && semicolon.is_some_and(|index| !self.is_outdented(index + 1))
    }

    /// Reports and skips the second brace of `} } else`, if that is next.
    pub(super) fn extra_brace_before_else(&mut self) {
        if self.is(TokenKind::CloseBrace)
            && self.ahead(1).kind == TokenKind::Else
            && self.brackets.lacks_opening_brace()
            && !self.closes_outer_block(self.at)
        {
            self.stumble(self.unexpected());
            self.skip();
        }
    }
}
