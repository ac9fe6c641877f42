//! The program, blocks and statements.

use text_size::{TextRange, TextSize};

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
    fn statement(&mut self) -> Option<NodeId> {
        self.recovering = false;
        let context = Context { statement: self.at, ..self.context };
        self.within(context, |parser| parser.recurse(Parser::dispatch))
    }

    fn dispatch(&mut self) -> Option<NodeId> {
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
                self.brackets.unclosed_braces += i32::from(kind == TokenKind::CloseBrace);
                self.bump();
                return None;
            }
            _ => return self.expression_statement(),
        })
    }

    fn expression_statement(&mut self) -> Option<NodeId> {
        let (start, first) = (self.start(), self.at);
        if !self.at_operand() {
            self.stumble(self.unexpected());
            self.skip();
            self.skip_statement();
            return None;
        }
        let expression = self.expression();
        if self.at == first {
            self.skip();
        }
        self.end_statement();
        Some(self.node(start, Kind::ExpressionStatement(expression)))
    }

    /// The keyword that a name stands for, as in `cosnt x = 1;` or `int n = 0;`.
    fn misspelt_keyword(&mut self) -> Option<TokenKind> {
        let next = self.ahead(1);
        let follows_a_keyword = next.kind.begins_expression()
            && !matches!(
                next.kind,
                TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::Minus
            );
        if !self.is(TokenKind::Name) || next.starts_line || !follows_a_keyword {
            return None;
        }
        let word = self.word();
        let near = |keyword: &&str| {
            word.len() < 12
                && strsim::osa_distance(&word.to_lowercase(), keyword) <= keyword.len() / 3
        };
        let after_name = (next.kind == TokenKind::Name).then(|| self.ahead(2).kind);
        let keyword = ["const", "let", "function", "return"].into_iter().find(near).or_else(|| {
            let after_parameters = self.tokens[self.brackets.closer(self.at + 2)? + 1].kind;
            (after_name == Some(TokenKind::OpenParen) && after_parameters == TokenKind::OpenBrace)
                .then_some("function")
        });
        let keyword = keyword.or((after_name == Some(TokenKind::Assign)).then_some("let"))?;
        let error = self
            .here(format!("{} is not a keyword of Source.", quoted(word)))
            .with_hint(format!("Did you mean `{keyword}`?"))
            .with_fix(
                format!("Change to `{keyword}`"),
                [Edit::replace(self.token().range, keyword)],
            );
        self.stumble(error);
        self.doubt_name();
        Some(TokenKind::of_word(keyword))
    }

    pub(super) fn declaration_statement(&mut self, keyword: TokenKind) -> NodeId {
        let start = self.start();
        let declaration = self.declaration(keyword);
        if self.is(TokenKind::Comma) && self.ahead(1).kind == TokenKind::Name {
            self.further_declarators();
        }
        self.end_statement();
        self.node(start, declaration)
    }

    fn declaration(&mut self, keyword: TokenKind) -> Kind {
        let kind = match keyword {
            TokenKind::Const => DeclarationKind::Constant,
            _ => DeclarationKind::Variable,
        };
        let start = self.bump().range.start();
        let name = self.declared_name();
        let value = if self.eat(TokenKind::Assign) {
            self.expression()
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

    /// The name in a declaration, a parameter list or an import.
    pub(super) fn declared_name(&mut self) -> NodeId {
        let (start, token) = (self.start(), self.token());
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
        let value_follows = self.at_operand() && !self.token().kind.begins_statement()
            || self.is(TokenKind::Function) && !self.token().starts_line;
        if !self.context.in_function {
            let message = "`return` can only be used inside a function.";
            self.report(Diagnostic::new(Code::Syntax, keyword, message));
        } else if value_follows && self.token().starts_line {
            let message = "The value to return must start on the same line as `return`.";
            self.report(Diagnostic::new(Code::Syntax, keyword, message));
        }
        let value = if value_follows || !self.token().starts_line && !self.is(TokenKind::Semicolon)
        {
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
        let start = self.bump().range.start();
        let predicate = self.condition();
        let consequent = self.body("the `if`", true);
        if self.is(TokenKind::Semicolon) && self.ahead(1).kind == TokenKind::Else {
            self.empty_statement();
        }
        let alternative = self.eat_else().then(|| match self.kind() {
            TokenKind::If => self.recurse(Parser::if_statement),
            // Braces left out of both branches are one habit, and draw one error.
            _ => self.body("the `else`", self.text[self.tree.range(consequent)].ends_with('}')),
        });
        self.node(start, Kind::If { predicate, consequent, alternative })
    }

    fn eat_else(&mut self) -> bool {
        if matches!(self.word(), "elif" | "elseif" | "elsif") && !self.token().starts_line {
            let edit = Edit::replace(self.token().range, "else if");
            let error = self.here(format!("Source spells `{}` as `else if`.", self.word()));
            self.stumble(error.with_fix("Change to `else if`", [edit]));
            self.tokens[self.at].kind = TokenKind::If;
            return true;
        }
        self.eat(TokenKind::Else)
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
        } else if self.is(TokenKind::OpenBrace) {
            self.hole()
        } else {
            self.expression()
        }
    }

    fn for_loop(&mut self) -> NodeId {
        let start = self.bump().range.start();
        let opener = self.at;
        let opened = self.expect(TokenKind::OpenParen, "(", "after `for`");
        if opened && self.at_foreign_for_head() {
            return self.foreign_for_loop(start, opener);
        }
        let init = self.for_init();
        self.expect(TokenKind::Semicolon, ";", "after the first part of the `for`");
        let predicate = self.for_part();
        self.expect(TokenKind::Semicolon, ";", "after the condition of the `for`");
        let update = self.for_part();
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
        if self.is(TokenKind::Comma) && self.ahead(1).kind == TokenKind::Name {
            self.further_declarators();
        }
        self.node(start, declaration)
    }

    fn for_part(&mut self) -> NodeId {
        if !matches!(self.kind(), TokenKind::Semicolon | TokenKind::CloseParen) {
            return self.expression();
        }
        let error = self
            .missing("A `for` loop in Source needs all three of its parts.")
            .with_hint("Write `for (let i = 0; i < n; i = i + 1)`, or use a `while` loop.");
        self.stumble(Diagnostic { code: Code::NotInSource, ..error });
        self.hole()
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

    /// The block that `owner` must have. Without braces, one statement is taken for it.
    pub(super) fn body(&mut self, owner: &str, report_braces: bool) -> NodeId {
        self.skip_to_brace_on_this_line();
        let start = self.start();
        if self.is(TokenKind::OpenBrace) {
            return self.block();
        }
        let nothing_follows = matches!(self.kind(), TokenKind::End | TokenKind::CloseBrace);
        if self.brackets.unclosed_braces < 0 || nothing_follows || self.recovering {
            self.stumble(self.missing_sign("{", &format!("to begin the block of {owner}")));
            if self.brackets.unclosed_braces >= 0 {
                return self.hole();
            }
            self.brackets.unclosed_braces += 1;
            return self.rest_of_block(start, self.at - 1);
        }
        if report_braces {
            let message = format!("The body of {owner} needs braces around it.");
            let error = Diagnostic::new(Code::NotInSource, self.token().range, message);
            self.stumble(error.with_hint("Write `{ ... }`, even for one statement."));
        }
        let context = Context { in_block: true, ..self.context };
        let statement = self.within(context, Parser::statement);
        self.node(start, Kind::Block(statement.into_iter().collect()))
    }

    /// Gets past what stands before a block's brace, as in `if (a) || (b) {` or `else (c) {`.
    fn skip_to_brace_on_this_line(&mut self) {
        let brace = (self.at..self.tokens.len())
            .take(100)
            .take_while(|&index| {
                let token = self.tokens[index];
                !token.starts_line
                    && !token.kind.begins_statement()
                    && token.kind != TokenKind::Arrow
            })
            .find(|&index| self.tokens[index].kind == TokenKind::OpenBrace);
        if let Some(brace) = brace.filter(|&brace| brace > self.at) {
            let range = self.token().range.cover(self.tokens[brace - 1].range);
            let message = format!("{} does not belong before the `{{`.", quoted(&self.text[range]));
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
                let error = self.missing_sign("}", "to close the block");
                self.report(error.with_related(self.tokens[opener].range, "opened here"));
                self.brackets.unclosed_braces -= 1;
                // Whatever else the end of the text leaves open is the same mistake.
                if self.is(TokenKind::End) {
                    self.doubts.lines.insert(self.lines.line(self.end()));
                }
                return statements;
            }
            if self.is(TokenKind::CloseBrace) && !self.at_extra_brace() {
                self.bump();
                return statements;
            }
            statements.extend(self.statement());
        }
    }
}
