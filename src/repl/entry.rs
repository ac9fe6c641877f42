//! When the lines that have been typed make a whole entry.
//!
//! To parse the whole entry after each line would make a long one quadratic. So its brackets are
//! counted line by line, and the parser is asked only when none is open.

use syntax::{Parse, TextSize, TokenKind};

#[derive(Default)]
pub(super) struct TypedLines {
    pub(super) text: String,
    /// Where the text begins that `open_brackets` does not take into account.
    counted: usize,
    open_brackets: usize,
    /// What would end the comment or the string in which the text stops.
    awaited: Option<&'static str>,
}

/// What the newest lines say by themselves.
enum Completeness {
    /// More must come.
    Open,
    /// Nothing that comes can put it right.
    Hopeless,
    /// Only the parser can tell.
    Closed,
}

impl TypedLines {
    /// Tells whether the entry is now whole. One that has only comments is forgotten.
    pub(super) fn add_line(&mut self, line: &str) -> bool {
        self.text += line;
        let is_whole = match self.completeness(line) {
            Completeness::Open => false,
            Completeness::Hopeless => true,
            Completeness::Closed => {
                let parse = syntax::parse(&self.text);
                if parse.tokens.len() == 1 && parse.errors.is_empty() {
                    *self = TypedLines::default();
                    return false;
                }
                !stops_short(&self.text, &parse)
            }
        };
        if !is_whole {
            self.text.push('\n');
        }
        is_whole
    }

    /// The text, with its last semicolon if that was left out.
    pub(super) fn finish(self) -> String {
        with_last_semicolon(&self.text, &syntax::parse(&self.text)).unwrap_or(self.text)
    }

    fn completeness(&mut self, line: &str) -> Completeness {
        use TokenKind::*;
        if self.text.len() > syntax::MAX_FILE_BYTES {
            return Completeness::Hopeless;
        }
        if self.awaited.is_some_and(|ending| !line.contains(ending)) {
            return Completeness::Open;
        }
        let is_first_line = self.counted == 0;
        let new = &self.text[self.counted..];
        let parse = syntax::parse(new);
        let mut open = self.open_brackets;
        for token in &parse.tokens {
            let text = &new[token.range];
            match token.kind {
                OpenParen | OpenBracket | OpenBrace => open += 1,
                CloseParen | CloseBracket | CloseBrace if open > 0 => open -= 1,
                Broken if text.starts_with('`') && text.matches('`').count() == 1 => {
                    self.awaited = Some("`");
                    return Completeness::Open;
                }
                CloseParen | CloseBracket | CloseBrace | Broken => return Completeness::Hopeless,
                _ => {}
            }
        }
        let last_comment = parse.comments.last().map_or("", |&last| &new[last]);
        if last_comment.strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/")) {
            self.awaited = Some("*/");
            return Completeness::Open;
        }
        self.awaited = None;
        self.counted = self.text.len();
        self.open_brackets = open;
        let last = parse.tokens.iter().rev().nth(1).map(|token| token.kind);
        let needs_operand =
            matches!(last, Some(Plus | Minus | Star | Slash | And | Or | Question | Colon));
        if open > 0 || needs_operand && !is_first_line {
            Completeness::Open
        } else {
            Completeness::Closed
        }
    }
}

/// Whether the first mistake is that more than a semicolon is missing at the end.
fn stops_short(text: &str, parse: &Parse) -> bool {
    parse.errors.first().is_some_and(|first| first.range.start() == end_of_last_token(parse))
        && with_last_semicolon(text, parse).is_none()
}

fn end_of_last_token(parse: &Parse) -> TextSize {
    parse.tokens.iter().rev().nth(1).map_or(0.into(), |last| last.range.end())
}

/// `None` unless the text lacks it.
fn with_last_semicolon(text: &str, parse: &Parse) -> Option<String> {
    let mut completed = text.to_owned();
    completed.insert(end_of_last_token(parse).into(), ';');
    let helps = syntax::parse(&completed).errors.len() < parse.errors.len();
    helps.then_some(completed)
}
