//! Function declarations, lambda expressions and their parameters.

use text_size::TextSize;

use super::{Context, Parser};
use crate::{Code, DeclarationKind, Diagnostic, Kind, Lambda, NodeId, TokenKind};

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
        self.skip_to_brace_on_this_line();
        if self.recovering {
            self.doubt_names(first..self.at);
        }
        let body = self.in_function(|parser| parser.body("the function", true));
        self.node(start, Kind::Lambda(Lambda { parameters, body }))
    }

    pub(super) fn at_lambda(&self) -> bool {
        let last_of_parameters = match self.kind() {
            TokenKind::Name | TokenKind::Reserved => Some(self.at),
            TokenKind::OpenParen => self.brackets.closer(self.at),
            _ => None,
        };
        last_of_parameters.is_some_and(|last| self.tokens[last + 1].kind == TokenKind::Arrow)
    }

    pub(super) fn lambda(&mut self) -> NodeId {
        let start = self.start();
        let parameters = match self.kind() {
            TokenKind::OpenParen => self.parameters(),
            _ => [self.declared_name()].into(),
        };
        if self.is(TokenKind::Arrow) && self.token().starts_line {
            self.report(self.here("A `=>` must be on the same line as the parameters before it."));
        }
        self.expect(TokenKind::Arrow, "=>", "after the parameters");
        let body = self.in_function(|parser| match parser.kind() {
            TokenKind::OpenBrace => parser.block(),
            _ if parser.at_unopened_block() => parser.body("the function", true),
            _ => parser.expression(),
        });
        self.node(start, Kind::Lambda(Lambda { parameters, body }))
    }

    fn in_function(&mut self, rule: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        self.within(Context { in_function: true, in_loop: false, ..self.context }, rule)
    }

    fn parameters(&mut self) -> Box<[NodeId]> {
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
