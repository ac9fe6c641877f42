//! The forms of Source Typed, a variant that does not run here. Each is skipped as a whole, so that
//! it draws one error. No valid program has any of the shapes that are looked for here.

use text_size::TextRange;

use super::{LOOKAHEAD, Parser};
use crate::{Code, Diagnostic, NodeId, TokenKind};

fn is_source_typed(range: TextRange, what: &str) -> Diagnostic {
    let message = format!("{what} belongs to Source Typed, a variant that does not run here.");
    Diagnostic::new(Code::NotInSource, range, message)
}

impl Parser<'_> {
    /// Whether `type T =` or `type T<` comes next.
    pub(super) fn at_type_declaration(&self) -> bool {
        let name = self.ahead(1);
        self.word() == "type"
            && name.kind == TokenKind::Name
            && !name.starts_line
            && matches!(self.ahead(2).kind, TokenKind::Assign | TokenKind::Less)
    }

    pub(super) fn type_declaration(&mut self) -> NodeId {
        let start = self.start();
        let range = self.token().range.cover(self.ahead(1).range);
        let hint = "Delete it: a name in Source can hold any value.";
        self.stumble(is_source_typed(range, "A `type` declaration").with_hint(hint));
        self.skip_to(self.at + 2);
        self.skip_statement();
        self.error_node(start, [])
    }

    /// Reports and skips the `: number` after a declared name or after parameters, if that is next.
    pub(super) fn type_annotation(&mut self) {
        if self.is(TokenKind::Colon) {
            self.sign_and_type("A type annotation");
        }
    }

    /// Reports and skips the `as number` after an operand, if that is next.
    pub(super) fn type_assertion(&mut self) {
        if self.is(TokenKind::Name) && self.word() == "as" && !self.token().starts_line {
            self.sign_and_type("`as` with a type");
        }
    }

    /// Whether `(x: number): number =>` or `(): number =>` comes next. With plainer parameters it
    /// could be the middle of a conditional expression, unless it comes straight after `const f =`.
    pub(super) fn at_lambda_with_return_type(&self) -> bool {
        use TokenKind::*;
        if !self.is(OpenParen) {
            return false;
        }
        let statement = self.context.statement;
        let is_declared =
            matches!(self.kind_at(statement), Const | Let) && self.at == statement + 3;
        let is_typed =
            matches!((self.ahead(1).kind, self.ahead(2).kind), (CloseParen, _) | (Name, Colon));
        (is_declared || is_typed)
            && self.brackets.closer(self.at).is_some_and(|closer| {
                self.kind_at(closer + 1) == Colon
                    && self.end_of_type(closer + 2).is_some_and(|end| self.kind_at(end) == Arrow)
            })
    }

    fn sign_and_type(&mut self, what: &str) {
        let Some(end) = self.end_of_type(self.at + 1).filter(|_| !self.ahead(1).starts_line) else {
            return;
        };
        let range = self.token().range.cover(self.tokens[end - 1].range);
        let error = is_source_typed(range, what)
            .with_hint("Leave the type out: a name in Source can hold any value.");
        self.stumble(error);
        self.doubt_names(self.at..end);
        self.at = end;
    }

    /// The index after the type that starts at a token, as in `List<number> | (x: string) => void`.
    fn end_of_type(&self, start: usize) -> Option<usize> {
        use TokenKind::*;
        let mut index = start;
        while index < start + LOOKAHEAD {
            let is_literal =
                index > start && matches!(self.kind_at(index), String | Number | True | False);
            if self.kind_at(index) == OpenParen {
                index = self.brackets.closer(index)? + 1;
                if self.kind_at(index) == Arrow {
                    index += 1;
                    continue;
                }
            } else if is_literal
                || matches!(self.kind_at(index), Name | Null)
                || self.word_at(index) == "void"
            {
                index = self.end_of_type_arguments(index + 1).unwrap_or(index + 1);
            } else {
                return None;
            }
            while self.kind_at(index) == OpenBracket && self.kind_at(index + 1) == CloseBracket {
                index += 2;
            }
            if self.word_at(index) != "|" {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    /// The index after the `<...>` that starts at a token.
    fn end_of_type_arguments(&self, start: usize) -> Option<usize> {
        if self.kind_at(start) != TokenKind::Less {
            return None;
        }
        let mut open: usize = 0;
        for index in start..start + LOOKAHEAD {
            match self.word_at(index) {
                "<" => open += 1,
                // The lexer has read several closing signs as one operator.
                signs @ (">" | ">>" | ">>>") => open = open.checked_sub(signs.len())?,
                "" | ";" | "=" | "{" | "}" => return None,
                _ => {}
            }
            if open == 0 {
                return Some(index + 1);
            }
        }
        None
    }
}
