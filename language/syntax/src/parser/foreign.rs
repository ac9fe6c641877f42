//! JavaScript that Source lacks. Each form is read far enough to draw one error, which says what
//! to write instead.

use text_size::{TextRange, TextSize};

use super::Parser;
use crate::{Code, Diagnostic, Edit, Kind, NodeId, Token, TokenKind, quoted};

/// The error for something that Source does not have.
fn lacks(range: TextRange, what: &str, instead: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::NotInSource, range, format!("Source has no {what}.")).with_hint(instead)
}

/// What to write in place of a reserved word or an operator.
fn instead_of(word: &str) -> &'static str {
    match word {
        "switch" | "case" | "default" => "Use a chain of `if` and `else if`.",
        "class" | "new" | "this" | "super" => "Make objects from functions that keep local names.",
        "try" | "catch" | "finally" => "An error always ends the program.",
        "throw" => "Call `error(value, \"message\")` instead.",
        "do" => "Use a `while` loop.",
        "typeof" | "instanceof" => "Use `is_number`, `is_string`, `is_function` and their like.",
        "void" => "Write `undefined`.",
        "arguments" => "Give the function a parameter such as `...values`.",
        "in" => "To search a list, use `member`.",
        "**" => "Write `math_pow(x, y)`.",
        "^" => "For a power, write `math_pow(x, y)`.",
        "&" => "For \"and\", write `&&`.",
        "|" => "For \"or\", write `||`.",
        "~" | "not" => "For \"not\", write `!`.",
        "<<" | ">>" | ">>>" => "Multiply or divide by a power of 2.",
        "??" => "Write `is_undefined(x) ? y : x`.",
        _ => "The word is reserved, so it cannot be a name either.",
    }
}

impl Parser<'_> {
    fn lacks_word(&self) -> Diagnostic {
        lacks(self.token().range, &quoted(self.word()), instead_of(self.word()))
    }

    pub(super) fn at_foreign_statement(&self) -> bool {
        matches!(self.word(), "var" | "switch" | "class" | "try" | "do" | "throw" | "with" | "enum")
            && !self.reserved_names.contains(self.word())
    }

    pub(super) fn foreign_statement(&mut self) -> NodeId {
        let start = self.start();
        let word = self.word();
        if word == "var" {
            self.use_let_instead("Source has no `var`.");
            return self.declaration_statement(TokenKind::Let);
        }
        self.stumble(self.lacks_word());
        self.bump();
        if word == "throw" {
            self.skip_statement();
            return self.error_node(start, []);
        }
        // The statement ends at a `;` or after a block, unless `catch` or the like carries it on.
        loop {
            let after_block = self.tokens[self.at - 1].kind == TokenKind::CloseBrace;
            let goes_on =
                matches!((word, self.word()), ("try", "catch" | "finally") | ("do", "while"));
            if self.at_end_of_block() || self.eat(TokenKind::Semicolon) || (after_block && !goes_on)
            {
                return self.error_node(start, []);
            }
            self.skip();
        }
    }

    pub(super) fn use_let_instead(&mut self, message: &str) {
        let range = self.token().range;
        let error = Diagnostic::new(Code::NotInSource, range, message)
            .with_hint("Declare a variable with `let`, and a constant with `const`.")
            .with_fix("Change to `let`", [Edit::replace(range, "let")]);
        self.report(error);
    }

    pub(super) fn empty_statement(&mut self) {
        let start = self.start();
        let is_misplaced = self.at_misplaced_semicolon();
        while self.eat(TokenKind::Semicolon) {}
        if is_misplaced {
            return;
        }
        let range = self.since(start);
        let error = Diagnostic::new(Code::NotInSource, range, "This `;` ends no statement.")
            .with_hint("Remove it: a statement takes one `;`, and a block takes none.")
            .with_fix("Remove the `;`", [Edit::replace(range, "")]);
        self.report(error);
    }

    /// Whether the `;` of `{ return x };` is next. It has been reported as missing from its place
    /// before the brace, so it draws no second error.
    fn at_misplaced_semicolon(&self) -> bool {
        let [.., before_brace, brace] = self.tokens[..self.at] else { return false };
        let its_place = TextRange::empty(before_brace.range.end());
        brace.kind == TokenKind::CloseBrace
            && self.errors.last().is_some_and(|error| error.range == its_place)
    }

    /// Reports and skips any `, b = 2` after `let a = 1`.
    pub(super) fn further_declarators(&mut self) {
        let after_name = self.ahead(2).kind;
        if !self.is(TokenKind::Comma)
            || self.ahead(1).kind != TokenKind::Name
            || !matches!(after_name, TokenKind::Assign | TokenKind::Comma | TokenKind::Semicolon)
        {
            return;
        }
        let hint = "Give each name a statement of its own.";
        self.stumble(lacks(self.token().range, "declarations of several names", hint));
        while self.eat(TokenKind::Comma) && self.is(TokenKind::Name) {
            self.doubt_names(self.at..self.at + 1);
            self.skip_expression();
        }
    }

    pub(super) fn default_value(&mut self) {
        let hint = "Pass every argument in each call.";
        self.stumble(lacks(self.token().range, "default values for parameters", hint));
        self.skip_expression();
    }

    fn skip_expression(&mut self) {
        use TokenKind::*;
        while !matches!(self.kind(), Comma | Semicolon | CloseParen | CloseBrace | End)
            && !self.kind().begins_statement()
        {
            self.skip();
        }
    }

    pub(super) fn at_pattern(&self) -> bool {
        self.brackets.closer(self.at).is_some_and(|closer| {
            let after = self.tokens[closer + 1].kind;
            matches!(after, TokenKind::Assign | TokenKind::Comma | TokenKind::CloseParen)
        })
    }

    /// `[a, b]` in place of a declared name.
    pub(super) fn pattern(&mut self) -> NodeId {
        let start = self.start();
        self.skip_declared_names();
        self.report(lacks(self.since(start), "destructuring", "Declare one name at a time."));
        self.error_node(start, [])
    }

    /// Whether the inside of `for (const x of xs)` or `for (x in xs)` comes next.
    pub(super) fn at_foreign_for_head(&self) -> bool {
        let before_name = if self.kind().is_keyword() { 1 } else { 0 };
        self.ahead(before_name).kind == TokenKind::Name
            && matches!(&self.text[self.ahead(before_name + 1).range], "of" | "in")
    }

    pub(super) fn foreign_for_loop(&mut self, start: TextSize, opener: usize) -> NodeId {
        self.at = opener;
        self.skip_declared_names();
        let hint = "Count with `for (let i = 0; i < n; i = i + 1)`, or use `for_each` on a list.";
        self.stumble(lacks(self.since(start), "loops with `of` or `in`", hint));
        let body = self.loop_body();
        self.error_node(start, [body])
    }

    pub(super) fn at_foreign_operator(&self) -> bool {
        match self.kind() {
            TokenKind::ForeignOperator => true,
            TokenKind::Reserved => matches!(self.word(), "in" | "instanceof"),
            TokenKind::Name => self.operator_meant().is_some(),
            _ => false,
        }
    }

    pub(super) fn foreign_operator(&mut self) {
        let range = self.token().range;
        let word = self.word();
        let error = if let Some(meant) = self.operator_meant() {
            lacks(range, &quoted(word), format!("Write `{meant}` instead."))
                .with_fix(format!("Change to `{meant}`"), [Edit::replace(range, meant)])
        } else {
            self.lacks_word()
        };
        self.report(error);
    }

    pub(super) fn at_foreign_prefix(&self) -> bool {
        match self.kind() {
            TokenKind::Plus | TokenKind::Update => true,
            TokenKind::ForeignOperator => self.word() == "~",
            TokenKind::Name => self.at_not(),
            TokenKind::Reserved => {
                matches!(self.word(), "typeof" | "void" | "delete" | "new" | "await" | "yield")
                    && self.ahead(1).kind.begins_expression()
                    && !self.reserved_names.contains(self.word())
            }
            _ => false,
        }
    }

    pub(super) fn foreign_prefix(&mut self) -> NodeId {
        let operator = self.token();
        match operator.kind {
            TokenKind::Update => {}
            TokenKind::Plus => {
                self.stumble(lacks(operator.range, "`+` before a single operand", "Leave it out."))
            }
            _ => self.stumble(self.lacks_word()),
        }
        self.bump();
        let operand = self.unary();
        match operator.kind {
            TokenKind::Update => self.update(operator.range.start(), operator, operand),
            _ => self.error_node(operator.range.start(), [operand]),
        }
    }

    /// `x++`, `--x` and their like, all of which has been consumed.
    pub(super) fn update(&mut self, start: TextSize, operator: Token, target: NodeId) -> NodeId {
        let word = &self.text[operator.range];
        let sign = &word[..1];
        let range = self.since(start);
        let Some(name) = self.repeatable(target) else {
            let hint = format!("Write it out, as in `x = x {sign} 1`.");
            self.report(lacks(range, &quoted(word), hint));
            return self.error_node(start, [target]);
        };
        let spelt_out = format!("{name} = {name} {sign} 1");
        let mut error =
            lacks(range, &quoted(word), format!("Write {} instead.", quoted(&spelt_out)));
        // Inside a larger expression, the assignment would have another value, so there is no fix.
        if self.stands_alone(range) {
            let title = format!("Change to {}", quoted(&spelt_out));
            error = error.with_fix(title, [Edit::replace(range, spelt_out)]);
        }
        self.report(error);
        self.error_node(start, [target])
    }

    /// Whether the expression just consumed is a whole statement or the last part of a `for`.
    fn stands_alone(&self, range: TextRange) -> bool {
        let first = self.tokens.partition_point(|token| token.range.start() < range.start());
        let begins =
            first == self.context.statement || self.tokens[first - 1].kind == TokenKind::Semicolon;
        let in_for = self.tokens[self.context.statement].kind == TokenKind::For;
        let end = if in_for { TokenKind::CloseParen } else { TokenKind::Semicolon };
        begins && self.is(end)
    }

    /// The text of a target that means the same when it is written twice.
    fn repeatable(&self, target: NodeId) -> Option<&str> {
        let text = &self.text[self.tree.range(target)];
        let assignable = matches!(self.tree[target], Kind::Name(_) | Kind::Access { .. });
        (assignable && text.len() < 200 && !text.contains(['(', '=', '\n', '\r'])).then_some(text)
    }

    pub(super) fn compound_assignment(&mut self, start: TextSize, target: NodeId) -> NodeId {
        let range = self.token().range;
        let word = self.word();
        let sign = &word[..word.len() - 1];
        self.bump();
        let value = self.expression();
        if !matches!(sign, "+" | "-" | "*" | "/" | "%" | "&&" | "||") {
            self.report(lacks(range, &quoted(word), instead_of(sign)));
            return self.error_node(start, [target, value]);
        }
        let name = self.repeatable(target);
        let example = format!("{0} = {0} {sign} ...", name.unwrap_or("x"));
        let mut error = lacks(range, &quoted(word), format!("Write {} instead.", quoted(&example)));
        if let Some(name) = name {
            // Without a space, `x-=-1` would come to hold a `--`.
            let spaced = self.text[range.end().into()..].starts_with(char::is_whitespace);
            let space = if spaced { "" } else { " " };
            let mut edits = vec![Edit::replace(range, format!("= {name} {sign}{space}"))];
            // `x *= a + b` must become `x = x * (a + b)`.
            if let Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Conditional { .. }
            | Kind::Assignment { .. }
            | Kind::Error(_)
            | Kind::Lambda(_) = self.tree[value]
                && self.tree.parentheses(value).is_empty()
            {
                let value = self.tree.range(value);
                edits.extend([Edit::insert(value.start(), "("), Edit::insert(value.end(), ")")]);
            }
            error = error.with_fix(format!("Change to {}", quoted(&example)), edits);
        }
        self.report(error);
        self.error_node(start, [target, value])
    }

    /// Reports and consumes the `.name` after `object`.
    pub(super) fn property(&mut self, start: TextSize, object: NodeId) -> NodeId {
        let dot = self.bump().range;
        let is_word = self.is(TokenKind::Name) || self.kind().is_keyword();
        let property =
            if is_word && !self.token().starts_line { &self.text[self.bump().range] } else { "" };
        let hint = match (self.tree.name(object), property) {
            (Some("console"), _) => "To show a value, write `display(value)`.".to_owned(),
            (Some("Math"), _) => format!("Write {} instead.", quoted(&format!("math_{property}"))),
            (_, "length") => "Use `length` for a list, and `array_length` for an array.".to_owned(),
            (_, "push") => "To add to an array, write `a[array_length(a)] = value`.".to_owned(),
            _ => "Call a function instead, such as `head(p)`, or index an array with `a[i]`."
                .to_owned(),
        };
        self.stumble(lacks(self.since(dot.start()), "`.` for properties", hint));
        self.error_node(start, [object])
    }

    /// Whether the `{` that is next begins `{}`, `{ a }`, `{ a, ...` or `{ a: ...`.
    pub(super) fn at_object(&self) -> bool {
        let first = self.ahead(1).kind;
        let second = self.ahead(2).kind;
        first == TokenKind::CloseBrace
            || matches!(second, TokenKind::Colon | TokenKind::Comma | TokenKind::CloseBrace)
    }

    pub(super) fn object(&mut self) -> NodeId {
        let start = self.start();
        self.skip();
        let hint = "Keep values together in a pair, a list or an array.";
        self.report(lacks(self.since(start), "objects", hint));
        self.error_node(start, [])
    }

    pub(super) fn at_function_expression(&self) -> bool {
        (self.is_head_of_block(self.at + 2) && !self.token().starts_line)
            || self.ahead(1).kind == TokenKind::OpenParen
    }

    pub(super) fn function_expression(&mut self) -> NodeId {
        let keyword = self.bump().range;
        let hint = "Write a lambda expression, such as `x => x + 1` or `(x, y) => { ... }`.";
        self.report(lacks(keyword, "`function` inside an expression", hint));
        if self.is(TokenKind::Name) {
            self.skip_declared_names();
        }
        self.recurse(|parser| parser.function_rest(keyword.start()))
    }

    pub(super) fn reserved_word(&mut self) -> NodeId {
        if self.reserved_names.contains(self.word()) {
            return self.name();
        }
        self.stumble(self.lacks_word());
        self.leaf(Kind::Error([].into()))
    }
}
