//! Function declarations, lambda expressions and their parameters.

use smallvec::smallvec;
use text_size::TextSize;

use super::{Context, Parser};
use crate::{Code, DeclarationKind, Diagnostic, Edit, Kind, Lambda, NodeId, NodeList, TokenKind};

impl Parser<'_> {
    pub(super) fn function_declaration(&mut self) -> NodeId {
        let start = self.bump().range.start();
        let name = self.declared_name_before(TokenKind::OpenParen);
        let value = self.function_rest(start);
        self.node(start, Kind::Declaration { kind: DeclarationKind::Function, name, value })
    }

    /// The parameters and the body, after `function` and a name.
    pub(super) fn function_rest(&mut self, start: TextSize) -> NodeId {
        let first = self.at;
        let parameters = if self.is(TokenKind::OpenParen) {
            self.parameters()
        } else {
            self.expect(TokenKind::OpenParen, "(", "before the function's parameters");
            let mut parameters = Vec::new();
            while self.is(TokenKind::Name) && !self.token().starts_line {
                parameters.push(self.name());
                self.eat(TokenKind::Comma);
            }
            parameters.into()
        };
        self.type_annotation();
        self.skip_to_brace();
        // After an error in the head, a name there may be a parameter that was not read as one.
        if self.recovering {
            self.doubt_names(first..self.at);
        }
        let body = self.in_function(|parser| parser.body("the function", true));
        self.node(start, Kind::Lambda(Box::new(Lambda { parameters, body })))
    }

    /// Whether a name or something in parentheses comes next, with a `=>` after it.
    pub(super) fn at_lambda(&self) -> bool {
        let last_of_parameters = match self.kind() {
            TokenKind::Name | TokenKind::Reserved => Some(self.at),
            TokenKind::OpenParen => self.brackets.closer(self.at),
            _ => None,
        };
        last_of_parameters.is_some_and(|last| self.tokens[last + 1].kind == TokenKind::Arrow)
            || self.at_lambda_with_return_type()
    }

    /// Whether names and commas in parentheses come next.
    pub(super) fn at_plain_parameters(&self) -> bool {
        use TokenKind::*;
        let Some(closer) = self.brackets.closer(self.at) else { return false };
        let is_part = |index| matches!(self.kind_at(index), Name | Comma | Ellipsis);
        self.is(OpenParen) && (self.at + 1..closer).all(is_part)
    }

    /// Whether `(x) { ... }` comes next, where the block cannot be that of an `if` or a loop.
    pub(super) fn at_lambda_without_arrow(&self) -> bool {
        use TokenKind::*;
        let brace = self.brackets.closer(self.at).unwrap_or(self.at) + 1;
        self.kind_at(brace) == OpenBrace
            && !self.tokens[brace].starts_line
            && (self.is(Name) || self.at_plain_parameters())
            && self.at > self.context.statement
            && !matches!(self.kind_at(self.context.statement), If | While | For)
            && !self.recovering
            && !self.brackets.lacks_closing_brace()
    }

    /// The rest of `const f(x) = x + 1`, whose `=` has the index `sign`.
    pub(super) fn equation(&mut self, sign: usize) -> NodeId {
        let start = self.start();
        let range = self.token().range.cover(self.tokens[sign - 1].range);
        let edits = [Edit::insert(self.end(), " = "), Edit::replace(self.tokens[sign].range, "=>")];
        let error = Diagnostic::new(Code::Syntax, range, "The parameters belong after the `=`.")
            .with_hint("Write a lambda expression, as in `const f = x => x + 1;`.")
            .with_fix("Change to a lambda expression", edits);
        self.report(error);
        let parameters = self.parameters();
        self.eat(TokenKind::Assign);
        self.lambda_body(start, parameters)
    }

    pub(super) fn lambda(&mut self) -> NodeId {
        let start = self.start();
        let parameters = match self.kind() {
            TokenKind::OpenParen => self.parameters(),
            _ => smallvec![self.declared_name()],
        };
        self.type_annotation();
        if self.is(TokenKind::Arrow) && self.token().starts_line {
            self.report(self.here("A `=>` must be on the same line as the parameters before it."));
        }
        if !self.eat(TokenKind::Arrow) {
            let error = self.missing("A `=>` is missing here, after the parameters.");
            self.stumble(error.with_fix("Add `=>`", [Edit::insert(self.end(), " =>")]));
        }
        self.lambda_body(start, parameters)
    }

    fn lambda_body(&mut self, start: TextSize, parameters: NodeList) -> NodeId {
        let body = self.in_function(|parser| match parser.kind() {
            TokenKind::OpenBrace => parser.block(),
            _ if parser.at_unopened_block() => parser.body("the function", true),
            _ => parser.expression(),
        });
        self.node(start, Kind::Lambda(Box::new(Lambda { parameters, body })))
    }

    fn in_function(&mut self, rule: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        self.within(Context { in_function: true, in_loop: false, ..self.context }, rule)
    }

    fn parameters(&mut self) -> NodeList {
        let parameters = self.list("parameters", Parser::parameter);
        for &parameter in parameters.iter().rev().skip(1) {
            if let Kind::Spread(_) = self.tree[parameter] {
                let message = "Only the last parameter can have `...` before it.";
                self.report(Diagnostic::new(Code::Syntax, self.tree.range(parameter), message));
            }
        }
        parameters
    }

    fn parameter(&mut self) -> NodeId {
        let start = self.start();
        if self.eat(TokenKind::Ellipsis) {
            let name = self.declared_name();
            return self.node(start, Kind::Spread(name));
        }
        self.type_before_parameter();
        let name = self.declared_name();
        self.type_annotation();
        if self.is(TokenKind::Assign) {
            self.default_value();
        }
        name
    }
}
