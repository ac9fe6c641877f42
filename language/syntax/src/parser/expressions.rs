//! Expressions, from the loosest binding to the tightest.

use smallvec::SmallVec;
use text_size::TextSize;

use super::Parser;
use crate::lexer::{number_value, string_value};
use crate::{
    BinaryOperator, Code, Diagnostic, Edit, Kind, Literal, LogicalOperator, NodeId, TokenKind,
    UnaryOperator, quoted,
};

#[derive(Clone, Copy)]
enum Infix {
    Binary(BinaryOperator),
    Logical(LogicalOperator),
    /// An operator that Source lacks, such as `==`.
    Foreign,
}

impl Infix {
    fn precedence(self) -> u8 {
        match self {
            Infix::Binary(operator) => operator.precedence(),
            Infix::Logical(operator) => operator.precedence(),
            Infix::Foreign => BinaryOperator::Equal.precedence(),
        }
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> NodeId {
        // Most arguments are one name, which need not go down through all the rules below.
        if self.is(TokenKind::Name)
            && matches!(self.ahead(1).kind, TokenKind::Comma | TokenKind::CloseParen)
        {
            return self.name();
        }
        self.recurse(|parser| {
            if parser.at_lambda() || parser.at_lambda_without_arrow() {
                parser.lambda()
            } else {
                parser.assignment()
            }
        })
    }

    fn assignment(&mut self) -> NodeId {
        let start = self.start();
        let target = self.conditional();
        if self.is(TokenKind::CompoundAssign) {
            return self.compound_assignment(start, target);
        }
        if !self.is(TokenKind::Assign) {
            return target;
        }
        let assignable = matches!(self.tree[target], Kind::Name(_) | Kind::Access { .. });
        if !assignable && !matches!(self.tree[target], Kind::Error(_)) {
            let error = self
                .here("Only a name or an element of an array can be assigned.")
                .with_hint("To compare two values, write `===`.")
                .with_fix("Change to `===`", [Edit::replace(self.token().range, "===")]);
            self.stumble(error);
        }
        self.bump();
        let value = self.expression();
        if assignable {
            self.node(start, Kind::Assignment { target, value })
        } else {
            self.error_node(start, [target, value])
        }
    }

    fn conditional(&mut self) -> NodeId {
        let start = self.start();
        let predicate = self.operators(0);
        self.semicolon_before(TokenKind::Question);
        let question = self.token().range;
        if !self.eat(TokenKind::Question) {
            return predicate;
        }
        let consequent = self.expression();
        self.semicolon_before(TokenKind::Colon);
        let found = self.eat(TokenKind::Colon);
        if !found {
            let error = self
                .missing("A `:` is missing here.")
                .with_hint("A conditional expression has the form `condition ? this : that`.");
            self.stumble(error.with_related(question, "it belongs to this `?`"));
        }
        let alternative =
            if found || self.kind().begins_expression() { self.expression() } else { self.hole() };
        self.node(start, Kind::Conditional { predicate, consequent, alternative })
    }

    /// Reports and skips a `;` before `sign`. Habit puts one at the end of each line of a long
    /// conditional expression.
    fn semicolon_before(&mut self, sign: TokenKind) {
        if self.is(TokenKind::Semicolon) && self.ahead(1).kind == sign {
            let error = self
                .here("This `;` ends the statement in the middle of a conditional expression.")
                .with_fix("Remove the `;`", [Edit::replace(self.token().range, "")]);
            self.report(error);
            self.bump();
        }
    }

    /// A chain of the operators whose precedence is above `looser`.
    ///
    /// This is precedence climbing. The right operand of an operator takes all the operators that
    /// bind tighter than it, so `1 + 2 * 3` groups to the right. One that binds as loosely is left
    /// for the loop, so `1 - 2 - 3` groups to the left.
    fn operators(&mut self, looser: u8) -> NodeId {
        let start = self.start();
        let mut left = self.unary();
        while let Some(infix) = self.infix()
            && infix.precedence() > looser
        {
            if let Infix::Foreign = infix {
                self.foreign_operator();
            }
            self.bump();
            let right = self.operators(infix.precedence());
            let kind = match infix {
                Infix::Binary(operator) => Kind::Binary { operator, left, right },
                Infix::Logical(operator) => Kind::Logical { operator, left, right },
                Infix::Foreign => Kind::Error([left, right].into()),
            };
            left = self.node(start, kind);
        }
        left
    }

    fn infix(&self) -> Option<Infix> {
        let operator = match self.kind() {
            TokenKind::Plus => BinaryOperator::Add,
            TokenKind::Minus => BinaryOperator::Subtract,
            TokenKind::Star => BinaryOperator::Multiply,
            TokenKind::Slash => BinaryOperator::Divide,
            TokenKind::Percent => BinaryOperator::Remainder,
            TokenKind::Equal => BinaryOperator::Equal,
            TokenKind::NotEqual => BinaryOperator::NotEqual,
            TokenKind::Less => BinaryOperator::Less,
            TokenKind::LessOrEqual => BinaryOperator::LessOrEqual,
            TokenKind::Greater => BinaryOperator::Greater,
            TokenKind::GreaterOrEqual => BinaryOperator::GreaterOrEqual,
            TokenKind::And => return Some(Infix::Logical(LogicalOperator::And)),
            TokenKind::Or => return Some(Infix::Logical(LogicalOperator::Or)),
            _ if self.at_foreign_operator() => return Some(Infix::Foreign),
            _ => return None,
        };
        Some(Infix::Binary(operator))
    }

    pub(super) fn unary(&mut self) -> NodeId {
        let operator = match self.kind() {
            TokenKind::Minus => UnaryOperator::Negate,
            TokenKind::Not => UnaryOperator::Not,
            _ if self.at_foreign_prefix() => return self.recurse(Parser::foreign_prefix),
            _ => return self.postfix(),
        };
        let start = self.bump().range.start();
        let operand = self.recurse(Parser::unary);
        self.node(start, Kind::Unary { operator, operand })
    }

    fn postfix(&mut self) -> NodeId {
        let start = self.start();
        let mut left = self.primary();
        loop {
            left = match self.kind() {
                TokenKind::OpenParen => {
                    let arguments = self.list("arguments", Parser::argument);
                    self.node(start, Kind::Application { function: left, arguments })
                }
                TokenKind::OpenBracket => {
                    let index = self.enclosed();
                    self.node(start, Kind::Access { array: left, index })
                }
                TokenKind::Dot => self.property(start, left),
                TokenKind::Update if !self.token().starts_line => {
                    let operator = self.bump();
                    self.update(start, operator, left)
                }
                _ => {
                    self.type_assertion();
                    return left;
                }
            };
        }
    }

    /// Whether [`expression`](Self::expression) would make sense of the next token.
    pub(super) fn at_operand(&self) -> bool {
        (self.kind().begins_expression() && !self.is(TokenKind::Ellipsis))
            || self.at_foreign_prefix()
            || self.is(TokenKind::OpenBrace)
    }

    pub(super) fn primary(&mut self) -> NodeId {
        let start = self.start();
        let token = self.token();
        if self.at_lambda() {
            let error = self.here("A lambda expression needs parentheses around it here.");
            self.stumble(error);
            return self.recurse(Parser::lambda);
        }
        let literal = match token.kind {
            TokenKind::Name => return self.name(),
            TokenKind::Number => {
                Literal::Number(number_value(self.word()).expect("the lexer has checked it"))
            }
            TokenKind::String => {
                Literal::String(string_value(self.word()).expect("the lexer has checked it"))
            }
            TokenKind::True => Literal::Boolean(true),
            TokenKind::False => Literal::Boolean(false),
            TokenKind::Null => Literal::Null,
            TokenKind::Broken => return self.broken_token(),
            TokenKind::OpenParen => {
                let inner = self.enclosed();
                self.tree.add_parentheses(inner, self.since(start));
                return inner;
            }
            TokenKind::OpenBracket => {
                let elements = self.list("elements", Parser::element);
                return self.node(start, Kind::Array(elements));
            }
            _ if self.reserved_names.contains(self.word()) && !token.starts_line => {
                return self.name();
            }
            TokenKind::Reserved => return self.reserved_word(),
            TokenKind::OpenBrace if self.at_object() => return self.object(),
            TokenKind::Function if self.at_function_expression() => {
                return self.function_expression();
            }
            _ => return self.missing_expression(),
        };
        self.leaf(Kind::Literal(literal))
    }

    /// A token that the lexer has reported. If it had to guess, the statement can draw no more.
    fn broken_token(&mut self) -> NodeId {
        if self.doubts.lines.contains(&self.lines.line(self.start())) {
            self.recovering = true;
        }
        self.leaf(Kind::Error([].into()))
    }

    fn missing_expression(&mut self) -> NodeId {
        let token = self.token();
        let error = if token.kind.begins_statement() && !token.starts_line {
            let error = self.here(format!(
                "`{}` begins a statement, but an expression is needed here.",
                self.word()
            ));
            match token.kind {
                TokenKind::If => {
                    error.with_hint("Choose between two values with `condition ? this : that`.")
                }
                _ => error,
            }
        } else if let Some(last) = self.at.checked_sub(1) {
            let before = quoted(&self.text[self.tokens[last].range]);
            self.missing(format!("An expression is missing after {before}."))
        } else {
            self.unexpected()
        };
        self.stumble(error);
        self.hole()
    }

    /// One expression between the bracket that is next and its partner.
    fn enclosed(&mut self) -> NodeId {
        let opener = self.at;
        self.bump();
        let inner = self.nested(Parser::expression);
        self.close(opener);
        inner
    }

    fn argument(&mut self) -> NodeId {
        let start = self.start();
        if self.eat(TokenKind::Ellipsis) { self.spread(start) } else { self.expression() }
    }

    fn spread(&mut self, start: TextSize) -> NodeId {
        let array = self.expression();
        self.node(start, Kind::Spread(array))
    }

    fn element(&mut self) -> NodeId {
        if !self.is(TokenKind::Ellipsis) {
            return self.expression();
        }
        let dots = self.bump().range;
        let error = Diagnostic::new(Code::NotInSource, dots, "Source has no `...` inside `[ ]`.");
        self.report(error.with_hint("Copy the elements in a loop."));
        let array = self.expression();
        self.error_node(dots.start(), [array])
    }

    /// Items separated by commas, between the bracket that is next and its partner. `items` is what
    /// an error calls them.
    pub(super) fn list<T: Copy>(
        &mut self,
        items: &str,
        item: impl Fn(&mut Self) -> T,
    ) -> SmallVec<[T; 4]> {
        let opener = self.at;
        self.bump();
        let unclosed = self.brackets.closer(opener).is_none();
        let mut list = SmallVec::new();
        self.nested(|parser| {
            let mut more = !parser.at_closer() && (!unclosed || parser.kind().begins_expression());
            while more {
                let first = parser.at;
                list.push(item(parser));
                let may_lack_comma = parser.at > first && !unclosed;
                more = parser.separator(items, may_lack_comma);
            }
        });
        self.close(opener);
        list
    }

    /// Consumes the comma after an item, and tells whether another item follows.
    fn separator(&mut self, items: &str, may_be_missing: bool) -> bool {
        let comma = self.token().range;
        if !self.eat(TokenKind::Comma) {
            let is_missing = may_be_missing && self.kind().begins_expression();
            if is_missing {
                // It may be a `=>` that is missing, and then the name before it was a parameter.
                self.doubt_names(self.at - 1..self.at);
                self.stumble(self.missing_sign(",", &format!("between the {items}")));
            }
            return is_missing;
        }
        if self.at_closer() {
            let message = format!("Source allows no `,` after the last of the {items}.");
            let error = Diagnostic::new(Code::NotInSource, comma, message);
            self.stumble(error.with_fix("Remove the `,`", [Edit::replace(comma, "")]));
        }
        !self.at_closer()
    }

    fn at_closer(&self) -> bool {
        use TokenKind::*;
        matches!(self.kind(), CloseParen | CloseBracket | CloseBrace)
    }
}
