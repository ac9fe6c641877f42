//! Misspelt keywords, and words brought along from Python and Java. Each is read as
//! what it was meant to be. No valid program has any of the shapes that are looked for here.

use text_size::TextRange;

use super::Parser;
use crate::{Code, DeclarationKind, Diagnostic, Edit, Kind, NodeId, TokenKind, quoted};

const TYPES: [&str; 9] =
    ["int", "long", "float", "double", "char", "bool", "boolean", "String", "number"];

/// Whether a word is a keyword with a typing mistake or two: one for each three letters.
fn is_near(word: &str, keyword: &str) -> bool {
    let most_mistakes = (keyword.len() / 3).max(1);
    word.len() < 12 && strsim::osa_distance(&word.to_lowercase(), keyword) <= most_mistakes
}

/// A keyword that was meant, and how many words stand in its place.
struct KeywordMeant {
    keyword: &'static str,
    words: usize,
}

fn no_types(range: TextRange) -> Diagnostic {
    Diagnostic::new(Code::NotInSource, range, "Source has no types in declarations.")
        .with_hint("Write the name alone: it can hold any value.")
}

impl Parser<'_> {
    /// The keyword that the next words stand for, as in `cosnt x = 1;` or `static int f() {`.
    /// All but the last of them are consumed.
    pub(super) fn misspelt_keyword(&mut self) -> Option<TokenKind> {
        if !matches!(self.kind(), TokenKind::Name | TokenKind::Reserved)
            || self.at_foreign_statement()
        {
            return None;
        }
        let KeywordMeant { keyword, words } = self.keyword_meant()?;
        let range = self.token().range.cover(self.ahead(words - 1).range);
        let error = match &self.text[range] {
            "async function" => Diagnostic::new(Code::NotInSource, range, "Source has no `async`."),
            text => {
                let message = format!("{} is not a keyword of Source.", quoted(text));
                Diagnostic::new(Code::Syntax, range, message)
            }
        };
        let error = error
            .with_hint(format!("Did you mean `{keyword}`?"))
            .with_fix(format!("Change to `{keyword}`"), [Edit::replace(range, keyword)]);
        self.stumble(error);
        self.doubt_names(self.at..self.at + words);
        self.at += words - 1;
        Some(TokenKind::of_word(keyword))
    }

    /// What the shape of the statement that comes next says about its first words.
    fn keyword_meant(&self) -> Option<KeywordMeant> {
        // `whiel (a) {`
        if self.is_head_of_block(self.at + 1) {
            return self.misspelling_of(&["if", "while", "for"]);
        }
        // A name is an expression by itself if its line ends there, or if the expression goes on.
        let next = self.ahead(1);
        let goes_on =
            matches!(next.kind, TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::Minus);
        if next.starts_line || goes_on {
            return None;
        }
        let words = self.words_ahead();
        let ends_in_name = words > 1 && self.ahead(words - 1).kind == TokenKind::Name;
        // `def f(x) {`
        if ends_in_name && self.is_head_of_block(self.at + words) {
            return Some(KeywordMeant { keyword: "function", words: words - 1 });
        }
        // `int x =`
        if ends_in_name && self.ahead(words).kind == TokenKind::Assign {
            let is_constant = self.word() == "final" || is_near(self.word(), "const");
            let keyword = if is_constant { "const" } else { "let" };
            return Some(KeywordMeant { keyword, words: words - 1 });
        }
        // `retrun x`
        if next.kind.begins_expression() {
            return self.misspelling_of(&["const", "function", "return"]);
        }
        None
    }

    /// The first of these keywords that the next word is near to.
    fn misspelling_of(&self, keywords: &[&'static str]) -> Option<KeywordMeant> {
        let keyword = keywords.iter().find(|keyword| is_near(self.word(), keyword))?;
        Some(KeywordMeant { keyword, words: 1 })
    }

    /// How many names and keywords come next on this line, up to a few.
    fn words_ahead(&self) -> usize {
        let is_word = |&count: &usize| {
            let token = self.ahead(count);
            let is_next_statement = count > 0 && token.kind.begins_statement();
            (token.kind == TokenKind::Name || token.kind.is_keyword())
                && (count == 0 || !token.starts_line)
                && (!is_next_statement || (count == 1 && self.word() == "async"))
        };
        (0..6).take_while(is_word).count()
    }

    /// Whether `(...) {`, or Python's `(...):`, starts at this token.
    pub(super) fn is_head_of_block(&self, index: usize) -> bool {
        self.kind_at(index) == TokenKind::OpenParen
            && self.brackets.closer(index).is_some_and(|closer| {
                let after = self.tokens[closer + 1];
                matches!(after.kind, TokenKind::OpenBrace | TokenKind::Colon) && !after.starts_line
            })
    }

    /// Whether `square(x) {` comes next, and is not a misspelt `if` or loop.
    pub(super) fn at_function_without_keyword(&self) -> bool {
        let opener = self.at + 1;
        if !self.is(TokenKind::Name) || !self.is_head_of_block(opener) {
            return false;
        }
        let closer = self.brackets.closer(opener).expect("the head of a block is closed");
        let is_parameter =
            |index| matches!(self.kind_at(index), TokenKind::Name | TokenKind::Comma);
        // `f` is one slip away from `if`, but a single letter is far more likely to be a name.
        (opener + 1..closer).all(is_parameter)
            && (self.word().len() == 1 || self.keyword_meant().is_none())
    }

    pub(super) fn function_without_keyword(&mut self) -> NodeId {
        let start = self.start();
        let error = self.here(format!("`function` is missing before {}.", quoted(self.word())));
        self.stumble(error.with_fix("Add `function`", [Edit::insert(start, "function ")]));
        let name = self.name();
        let value = self.function_rest(start);
        self.node(start, Kind::Declaration { kind: DeclarationKind::Function, name, value })
    }

    /// A declared name. Of several words before `sign`, as in `const my-name =`, the last is taken.
    pub(super) fn declared_name_before(&mut self, sign: TokenKind) -> NodeId {
        let is_part = |&count: &usize| {
            let token = self.ahead(count);
            let is_word = token.kind == TokenKind::Name || (count == 0 && token.kind.is_keyword());
            !token.starts_line && (is_word || token.kind == TokenKind::Minus)
        };
        let parts = (0..12).take_while(is_part).count();
        let is_complete = match sign {
            TokenKind::OpenParen => self.is_head_of_block(self.at + parts),
            _ => self.ahead(parts).kind == sign,
        };
        if parts > 1 && is_complete && self.ahead(parts - 1).kind == TokenKind::Name {
            let range = self.token().range.cover(self.ahead(parts - 1).range);
            let error = if TYPES.contains(&self.word()) {
                no_types(self.token().range)
            } else if self.kind().is_keyword() {
                self.unexpected()
            } else {
                let message = format!("{} cannot be a name.", quoted(&self.text[range]));
                Diagnostic::new(Code::Syntax, range, message)
                    .with_hint("A name has no spaces or hyphens: join its words with `_`.")
            };
            self.stumble(error);
            self.doubt_names(self.at..self.at + parts);
            self.at += parts - 1;
        }
        self.declared_name()
    }

    /// Reports and skips the `int` of a parameter `int n`, if that is next.
    pub(super) fn type_before_parameter(&mut self) {
        if self.ahead(1).kind == TokenKind::Name && TYPES.contains(&self.word()) {
            self.stumble(no_types(self.token().range));
            self.bump();
        }
    }

    /// Consumes `else`, however it is spelt. An `elif` is not consumed but turned into an `if`, so
    /// that the caller goes on as after the `else` of `else if`.
    pub(super) fn eat_else(&mut self) -> bool {
        if !self.is(TokenKind::Name) {
            return self.eat(TokenKind::Else);
        }
        let word = self.word();
        let next = self.ahead(1);
        let has_condition = self.is_head_of_block(self.at + 1)
            || (!next.starts_line && matches!(next.kind, TokenKind::Name | TokenKind::Not));
        let meant = match next.kind {
            _ if has_condition && matches!(word, "elif" | "elseif" | "elsif") => "else if",
            TokenKind::OpenBrace | TokenKind::If
                if !next.starts_line && (word == "elif" || is_near(word, "else")) =>
            {
                "else"
            }
            _ => return false,
        };
        let error = self
            .here(format!("{} is not a keyword of Source.", quoted(word)))
            .with_hint(format!("Did you mean `{meant}`?"))
            .with_fix(format!("Change to `{meant}`"), [Edit::replace(self.token().range, meant)]);
        self.stumble(error);
        match meant {
            "else" => self.at += 1,
            _ => self.tokens[self.at].kind = TokenKind::If,
        }
        true
    }

    /// Reports `else (a) {` and `else If (a) {`, which are then read as `else if`.
    pub(super) fn condition_without_if(&mut self) -> bool {
        if !self.is_head_of_block(self.at) {
            return self.is_head_of_block(self.at + 1) && self.misspelt_keyword().is_some();
        }
        let error = self
            .here("An `else` takes no condition.")
            .with_hint("Leave the condition out, or write `else if`.")
            .with_fix("Change to `else if`", [Edit::insert(self.end(), " if")]);
        self.stumble(error);
        true
    }

    /// The operator that the next word stands for, when it comes after an operand.
    pub(super) fn operator_meant(&self) -> Option<&'static str> {
        match self.word() {
            "==" => Some("==="),
            "!=" => Some("!=="),
            _ if self.at_outdented_line() => None,
            "and" => Some("&&"),
            "or" => Some("||"),
            "is" => Some("==="),
            "mod" => Some("%"),
            _ => None,
        }
    }

    /// Python's `not x`.
    pub(super) fn at_not(&self) -> bool {
        let next = self.ahead(1);
        matches!(next.kind, TokenKind::Name | TokenKind::True | TokenKind::False)
            && !next.starts_line
            && self.word() == "not"
    }
}
