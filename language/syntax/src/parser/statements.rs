//! The program and its statements.

use text_size::TextRange;

use super::{Context, Parser};
use crate::{Code, DeclarationKind, Diagnostic, Edit, Kind, NodeId, TokenKind, quoted};

impl Parser<'_> {
    pub(super) fn program(&mut self) {
        let mut statements = Vec::new();
        while !self.is(TokenKind::End) {
            statements.extend(self.statement());
        }
        self.tree.add(Kind::Program(statements.into()), TextRange::up_to(self.start()));
    }

    /// Consumes at least one token, unless at the end. Stray tokens make no statement.
    pub(super) fn statement(&mut self) -> Option<NodeId> {
        self.recovering = false;
        let context = Context { statement: self.at, ..self.context };
        self.within(context, |parser| parser.recurse(Parser::statement_by_keyword))
    }

    fn statement_by_keyword(&mut self) -> Option<NodeId> {
        if self.at_function_without_keyword() {
            return Some(self.function_without_keyword());
        }
        if self.at_type_declaration() {
            return Some(self.type_declaration());
        }
        if let Some(statement) = self.require_statement() {
            return Some(statement);
        }
        let kind = self.misspelt_keyword().unwrap_or(self.kind());
        Some(match kind {
            TokenKind::Const | TokenKind::Let => self.declaration_statement(kind),
            TokenKind::Function => self.function_declaration(),
            TokenKind::Return => self.return_statement(),
            TokenKind::If => self.if_statement(),
            TokenKind::While => self.while_loop(),
            TokenKind::For => self.for_loop(),
            TokenKind::Break => self.jump(Kind::Break),
            TokenKind::Continue => self.jump(Kind::Continue),
            TokenKind::Debugger => self.keyword_statement(Kind::Debugger),
            TokenKind::OpenBrace => self.block(),
            TokenKind::Import => self.import(),
            TokenKind::Export => self.export(),
            TokenKind::Reserved if self.at_foreign_statement() => self.foreign_statement(),
            TokenKind::Semicolon => {
                self.empty_statement();
                return None;
            }
            TokenKind::CloseBrace | TokenKind::Else => {
                self.stumble(self.unexpected());
                self.skip();
                return None;
            }
            _ => return self.expression_statement(),
        })
    }

    fn expression_statement(&mut self) -> Option<NodeId> {
        let start = self.start();
        let first = self.at;
        if !self.at_operand() {
            self.stumble(self.unexpected());
            self.skip();
            self.skip_statement();
            return None;
        }
        let expression = self.expression();
        // A statement must consume something, or the parser would never reach the end.
        if self.at == first {
            self.skip();
        }
        self.end_statement();
        Some(self.node(start, Kind::ExpressionStatement(expression)))
    }

    pub(super) fn declaration_statement(&mut self, keyword: TokenKind) -> NodeId {
        let start = self.start();
        let declaration = self.declaration(keyword);
        self.further_declarators();
        self.end_statement();
        self.node(start, declaration)
    }

    fn declaration(&mut self, keyword: TokenKind) -> Kind {
        let kind = match keyword {
            TokenKind::Const => DeclarationKind::Constant,
            TokenKind::Let => DeclarationKind::Variable,
            other => unreachable!("{other:?} does not begin a constant or variable declaration"),
        };
        let start = self.bump().range.start();
        let name = self.declared_name_before(TokenKind::Assign);
        self.type_annotation();
        let value = if self.eat(TokenKind::Assign) {
            self.expression()
        } else if let Some(sign) = self.assign_after_brackets() {
            self.value_after_brackets(sign)
        } else if matches!(self.kind(), TokenKind::Semicolon | TokenKind::Comma) {
            let error = Diagnostic::new(
                Code::NotInSource,
                self.since(start),
                "This declaration has no value.",
            )
            .with_hint("In Source every name gets its first value with `=`, as in `x = 0`.");
            self.report(error);
            self.hole()
        } else {
            self.expect(TokenKind::Assign, "=", "to give the name its value");
            if self.at_operand() && !self.token().starts_line {
                self.expression()
            } else {
                self.hole()
            }
        };
        Kind::Declaration { kind, name, value }
    }

    /// The index of the `=` in `const f(x) =` or `const a[0] =`.
    fn assign_after_brackets(&self) -> Option<usize> {
        let after = self.brackets.closer(self.at)? + 1;
        (!self.token().starts_line && self.kind_at(after) == TokenKind::Assign).then_some(after)
    }

    /// Reports the brackets before the `=` with the index `sign`, and gives the value after it.
    fn value_after_brackets(&mut self, sign: usize) -> NodeId {
        if self.at_plain_parameters() {
            return self.equation(sign);
        }
        let range = self.token().range.cover(self.tokens[sign - 1].range);
        let message = format!("{} does not belong before the `=`.", quoted(&self.text[range]));
        let error = Diagnostic::new(Code::Syntax, range, message);
        self.stumble(error.with_hint("A declaration gives a value to a name alone."));
        self.skip_declared_names();
        self.skip_to(sign + 1);
        self.expression()
    }

    /// The name in a declaration, a parameter list or an import.
    pub(super) fn declared_name(&mut self) -> NodeId {
        let start = self.start();
        let token = self.token();
        match token.kind {
            TokenKind::Name => self.name(),
            TokenKind::OpenBracket | TokenKind::OpenBrace if self.at_pattern() => self.pattern(),
            kind if kind.is_keyword() && !(token.starts_line && kind.begins_statement()) => {
                let message =
                    format!("`{}` is a reserved word, so it cannot be a name.", self.word());
                self.stumble(self.here(message).with_hint("Choose another name."));
                self.reserved_names.insert(self.word());
                self.name()
            }
            TokenKind::Broken | TokenKind::Number | TokenKind::String => {
                self.stumble(self.here(format!("{} cannot be a name.", quoted(self.word()))));
                self.bump();
                self.error_node(start, [])
            }
            _ => {
                self.stumble(self.missing("A name is missing here."));
                self.hole()
            }
        }
    }

    fn return_statement(&mut self) -> NodeId {
        let keyword = self.bump().range;
        let value_follows = (self.at_operand() && !self.token().kind.begins_statement())
            || (self.is(TokenKind::Function) && !self.token().starts_line);
        if !self.context.in_function {
            let message = "`return` can only be used inside a function.";
            self.report(Diagnostic::new(Code::Syntax, keyword, message));
            self.recovering |= !value_follows;
        } else if value_follows && self.token().starts_line {
            let message = "The value to return must start on the same line as `return`.";
            let hint = "Move it up, or start it with a `(` straight after `return`.";
            self.report(Diagnostic::new(Code::Syntax, keyword, message).with_hint(hint));
        }
        let line_goes_on = !self.token().starts_line && !self.is(TokenKind::Semicolon);
        let value = if value_follows || line_goes_on {
            self.expression()
        } else {
            let error = Diagnostic::new(Code::NotInSource, keyword, "This `return` has no value.")
                .with_hint("To return nothing, write `return undefined;`.")
                .with_fix("Return `undefined`", [Edit::insert(keyword.end(), " undefined")]);
            self.report(error);
            self.recovering = true;
            self.hole()
        };
        self.end_statement();
        self.node(keyword.start(), Kind::Return(value))
    }

    fn if_statement(&mut self) -> NodeId {
        let start = self.start();
        // After `else`, the keyword may be missing.
        if !self.is(TokenKind::OpenParen) {
            self.bump();
        }
        let predicate = self.condition();
        let consequent = self.body("the `if`", true);
        if self.is(TokenKind::Semicolon) && self.ahead(1).kind == TokenKind::Else {
            self.empty_statement();
        }
        self.extra_brace_before_else();
        let alternative = if self.eat_else() { Some(self.alternative(consequent)) } else { None };
        self.node(start, Kind::If { predicate, consequent, alternative })
    }

    /// What follows an `else`.
    fn alternative(&mut self, consequent: NodeId) -> NodeId {
        if self.is(TokenKind::If) || self.condition_without_if() {
            return self.recurse(Parser::if_statement);
        }
        // Braces left out of both branches are one habit, and draw one error.
        let consequent_has_braces = self.text[self.tree.range(consequent)].ends_with('}');
        self.body("the `else`", consequent_has_braces)
    }

    fn while_loop(&mut self) -> NodeId {
        let start = self.bump().range.start();
        let predicate = self.condition();
        let body = self.loop_body();
        self.node(start, Kind::While { predicate, body })
    }

    fn condition(&mut self) -> NodeId {
        let opener = self.at;
        if self.expect(TokenKind::OpenParen, "(", "before the condition") {
            let predicate = self.nested(Parser::expression);
            self.close(opener);
            predicate
        } else if self.is(TokenKind::OpenBrace) || self.at_outdented_line() {
            self.hole()
        } else {
            self.expression()
        }
    }

    fn for_loop(&mut self) -> NodeId {
        let start = self.bump().range.start();
        let opener = self.at;
        let opened = self.expect(TokenKind::OpenParen, "(", "after `for`");
        if self.brackets.closer(opener).is_none() && self.at_outdented_line() {
            self.missing_for_part();
            return self.error_node(start, []);
        }
        if opened && self.at_foreign_for_head() {
            return self.foreign_for_loop(start, opener);
        }
        let (init, predicate, update) = self.nested(|parser| {
            let init = parser.for_init();
            parser.end_for_part("after the first part of the `for`");
            let predicate = parser.for_part();
            parser.end_for_part("after the condition of the `for`");
            (init, predicate, parser.for_part())
        });
        if opened {
            self.close(opener);
        }
        let body = self.loop_body();
        self.node(start, Kind::For { init, predicate, update, body })
    }

    fn for_init(&mut self) -> NodeId {
        let start = self.start();
        let keyword = self.misspelt_keyword().unwrap_or(self.kind());
        if keyword == TokenKind::Const || self.word() == "var" {
            self.use_let_instead(&format!(
                "A `for` loop cannot declare its variable with `{}`.",
                self.word()
            ));
        } else if keyword != TokenKind::Let {
            return self.for_part();
        }
        let declaration = self.declaration(TokenKind::Let);
        self.further_declarators();
        self.node(start, declaration)
    }

    fn end_for_part(&mut self, place: &str) {
        if !self.expect(TokenKind::Semicolon, ";", place) {
            self.eat(TokenKind::Comma);
        }
    }

    fn for_part(&mut self) -> NodeId {
        if !matches!(self.kind(), TokenKind::Semicolon | TokenKind::CloseParen) {
            return self.expression();
        }
        self.missing_for_part();
        self.hole()
    }

    fn missing_for_part(&mut self) {
        let error = self
            .missing("A `for` loop in Source needs all three of its parts.")
            .with_hint("Write `for (let i = 0; i < n; i = i + 1)`, or use a `while` loop.");
        self.stumble(Diagnostic { code: Code::NotInSource, ..error });
    }

    pub(super) fn loop_body(&mut self) -> NodeId {
        let context = Context { in_loop: true, ..self.context };
        self.within(context, |parser| parser.body("the loop", true))
    }

    fn jump(&mut self, kind: Kind) -> NodeId {
        if !self.context.in_loop {
            let mut error = self.here(format!("`{}` can only be used inside a loop.", self.word()));
            if self.context.in_function {
                error = error.with_hint("The loop must be in the same function.");
            }
            self.report(error);
        }
        self.keyword_statement(kind)
    }

    fn keyword_statement(&mut self, kind: Kind) -> NodeId {
        let start = self.bump().range.start();
        self.end_statement();
        self.node(start, kind)
    }
}
