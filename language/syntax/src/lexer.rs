//! From text to tokens and comments. Whatever is wrong is reported, and lexing goes on.
//!
//! A mistake is of one of two kinds. Sometimes it is clear what was meant, as with `–` for `-`: the
//! lexer *reports* it and gives the parser the token that was meant. Sometimes it is not, as with a
//! string that is never closed: the lexer *guesses* where the token ends, and the parser keeps
//! quiet about the rest of that line, since any further error there may come from a wrong guess.

mod literal;
mod pasted;

use text_size::{TextRange, TextSize};

pub(crate) use literal::{number_value, string_value};

use crate::limits::{MAX_ERRORS, check_size, size};
use crate::{Code, Diagnostic, Edit, Token, TokenKind, quoted};

#[derive(Default)]
pub(crate) struct Lexed {
    /// The last is always [`TokenKind::End`].
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<TextRange>,
    pub(crate) errors: Vec<Diagnostic>,
    /// The places of those errors after which the tokens may not be the ones that were meant.
    pub(crate) guesses: Vec<TextSize>,
    /// A comment that is never closed has swallowed the end of the program.
    pub(crate) cut_short: bool,
}

/// The tokens of a text, or the first reason that it has none.
pub fn tokenize(text: &str) -> Result<Vec<Token>, Diagnostic> {
    check_size(text)?;
    let Lexed { mut tokens, errors, .. } = lex(text);
    if let Some(error) = errors.into_iter().find(|error| error.code == Code::Syntax) {
        return Err(error);
    }
    let end = tokens.pop();
    debug_assert!(end.is_some_and(|token| token.kind == TokenKind::End));
    Ok(tokens)
}

/// Whether a program can declare `text`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(begins_name)
        && text.chars().all(continues_name)
        && TokenKind::of_word(text) == TokenKind::Name
}

pub(crate) fn lex(text: &str) -> Lexed {
    let mut lexer = Lexer {
        text,
        start: 0,
        at: 0,
        starts_line: true,
        no_backquote_ahead: false,
        lexed: Lexed { tokens: Vec::with_capacity(text.len() / 4), ..Lexed::default() },
    };
    while lexer.skip_blanks() && lexer.lexed.errors.len() <= MAX_ERRORS {
        lexer.start = lexer.at;
        if let Some(kind) = lexer.token() {
            lexer.push(kind);
        }
    }
    lexer.start = text.len();
    lexer.at = text.len();
    lexer.starts_line = true;
    lexer.push(TokenKind::End);
    lexer.lexed
}

struct Lexer<'a> {
    text: &'a str,
    /// Where the current token starts.
    start: usize,
    /// The offset of the next character.
    at: usize,
    /// No token stands between the start of the line and the current one.
    starts_line: bool,
    /// A search for a closing backquote has reached the end of the text. The next would too, so it
    /// is not made: many such searches would take quadratic time.
    no_backquote_ahead: bool,
    lexed: Lexed,
}

impl<'a> Lexer<'a> {
    /// Gets past the common kinds of space, and tells whether any text is left.
    fn skip_blanks(&mut self) -> bool {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match byte {
                b' ' | b'\t' => {}
                b'\n' | b'\r' => self.starts_line = true,
                _ => return true,
            }
            self.at += 1;
        }
        false
    }

    /// Consumes at least one character. Space and comments give no token.
    fn token(&mut self) -> Option<TokenKind> {
        if let Some(kind) = TokenKind::of_punctuation(self.text.as_bytes()[self.at]) {
            self.at += 1;
            return Some(kind);
        }
        match self.bytes() {
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', ..] => return Some(self.word()),
            [b'/', b'/', ..] => self.line_comment(),
            [b'/', b'*', ..] => self.block_comment(),
            [b'#', ..] => self.hash_comment(),
            [b'`', b'`', b'`', ..] if self.starts_line => self.code_fence(),
            [b'-', b'>', ..] => return Some(self.mistyped_sign(2, "=>")),
            [b'=', b' ', b'>', ..] => return Some(self.mistyped_sign(3, "=>")),
            [b'=', b'<', ..] => return Some(self.mistyped_sign(2, "<=")),
            [b'<', b'>', ..] => return Some(self.mistyped_sign(2, "!==")),
            [b':', b'=', ..] => return Some(self.mistyped_sign(2, "=")),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return Some(self.number()),
            &[quote @ (b'"' | b'\'' | b'`'), ..] => return Some(self.string(quote.into())),
            rest => {
                let Some((kind, length)) = TokenKind::of_sign(rest) else {
                    return self.uncommon_token();
                };
                self.at += length;
                return Some(kind);
            }
        }
        None
    }

    /// What starts with a character that most programs do not have outside their strings.
    #[cold]
    fn uncommon_token(&mut self) -> Option<TokenKind> {
        match self.rest().chars().next().expect("`skip_blanks` has found that text is left") {
            first if begins_name(first) => Some(self.word()),
            first if is_space(first) => {
                self.skip_while(is_space);
                self.starts_line |= self.lexeme().contains(ends_line);
                None
            }
            first => self.stray_character(first),
        }
    }

    fn word(&mut self) -> TokenKind {
        self.skip_name();
        TokenKind::of_word(self.lexeme())
    }

    /// Takes ASCII bytes first, since decoding characters is slower and few names need it.
    #[inline]
    fn skip_name(&mut self) {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'$' => self.at += 1,
                _ if byte.is_ascii() => return,
                _ => return self.skip_while(continues_name),
            }
        }
    }

    /// Signs that cannot stand together in any program, read as the one that was meant.
    fn mistyped_sign(&mut self, length: usize, meant: &str) -> TokenKind {
        self.at += length;
        let error = self.error(format!("Source has no `{}`.", self.lexeme()));
        self.read_as(meant, error)
    }

    /// Reports the current token with a fix that makes it the sign `meant`, and gives that kind.
    fn read_as(&mut self, meant: &str, error: Diagnostic) -> TokenKind {
        let edit = Edit::replace(self.range(), meant);
        let error = error.with_hint(format!("Type `{meant}` instead."));
        self.report(error.with_fix(format!("Change to `{meant}`"), [edit]));
        let (kind, _) = TokenKind::of_sign(meant.as_bytes()).expect("what was meant is a sign");
        kind
    }

    fn line_comment(&mut self) {
        self.skip_while(|c| !ends_line(c));
        self.lexed.comments.push(self.range());
    }

    fn block_comment(&mut self) {
        self.at += 2;
        if let Some(length) = self.rest().find("*/") {
            self.at += length + 2;
        } else {
            self.report(self.error("This comment is never closed.").with_hint("End it with `*/`."));
            self.at = self.text.len();
            self.lexed.cut_short = true;
        }
        self.starts_line |= self.lexeme().contains(ends_line);
        self.lexed.comments.push(self.range());
    }

    fn hash_comment(&mut self) {
        self.at += 1;
        let error = self.error("A comment in Source starts with `//`, not with `#`.");
        self.guess(error.with_fix("Change `#` to `//`", [Edit::replace(self.range(), "//")]));
        self.line_comment();
    }

    fn number(&mut self) -> TokenKind {
        let digit = |c: char| c.is_ascii_digit();
        self.skip_while(digit);
        if self.rest().starts_with('.') {
            self.at += 1;
            self.skip_while(digit);
        }
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.bytes() {
            self.at += 2;
        }
        // Letters belong to the token too, whether rightly as in `0x1F` or wrongly as in `2x`.
        self.skip_name();
        let text = self.lexeme();
        if number_value(text).is_some() {
            return TokenKind::Number;
        }
        let hint = if text.bytes().all(|byte| byte.is_ascii_digit()) {
            "Leave out the zeros at its start."
        } else if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_') {
            "Leave out the underscores."
        } else {
            "A name cannot start with a digit, and multiplication needs a `*`."
        };
        self.guess(self.error(format!("{} is not a number.", quoted(text))).with_hint(hint));
        TokenKind::Broken
    }

    fn string(&mut self, quote: char) -> TokenKind {
        self.at += 1;
        let rest = if quote == '`' && self.no_backquote_ahead { "" } else { self.rest() };
        let Some(length) = literal::closing_quote(rest, quote) else {
            self.no_backquote_ahead |= quote == '`';
            return self.unclosed_string(quote);
        };
        self.at += length + 1;
        match string_value(self.lexeme()) {
            Ok(_) => TokenKind::String,
            Err(mut error) => {
                error.range += size(self.start);
                self.report(error);
                TokenKind::Broken
            }
        }
    }

    fn unclosed_string(&mut self, quote: char) -> TokenKind {
        if self.close_with_curly_quote() {
            return TokenKind::Broken;
        }
        // The string is taken to end with its line. The brackets and the semicolon at the end of
        // the line were hardly meant as text, so they are left to become tokens.
        let line = self.rest().split(['\n', '\r']).next().unwrap_or_default();
        self.at += line.trim_end_matches([')', ']', '{', '}', ';', ',', ' ']).len();
        let hint = match quote {
            '`' => "End it with a backquote.".to_owned(),
            _ => format!("End it with `{quote}` on the same line."),
        };
        self.guess(self.error("This string is never closed.").with_hint(hint));
        TokenKind::Broken
    }

    fn push(&mut self, kind: TokenKind) {
        let starts_line = std::mem::take(&mut self.starts_line);
        self.lexed.tokens.push(Token { kind, range: self.range(), starts_line });
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.range(), message)
    }

    /// Reports a mistake that leaves no doubt about what was meant.
    fn report(&mut self, error: Diagnostic) {
        self.lexed.errors.push(error);
    }

    /// Reports a mistake that may upset the rest of its line.
    fn guess(&mut self, error: Diagnostic) {
        self.lexed.guesses.push(error.range.start());
        self.report(error);
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        let rest = self.rest();
        self.at += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
    }

    fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The text of the current token so far.
    fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    fn range(&self) -> TextRange {
        TextRange::new(size(self.start), size(self.at))
    }
}

/// JavaScript's white space, which differs from Unicode's in two characters.
fn is_space(c: char) -> bool {
    (c.is_whitespace() && c != '\u{85}') || c == '\u{feff}'
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn begins_name(c: char) -> bool {
    c == '_' || c == '$' || unicode_ident::is_xid_start(c)
}

fn continues_name(c: char) -> bool {
    c == '$' || unicode_ident::is_xid_continue(c)
}
