//! Characters that arrive with text pasted from slides. Each is named, and then read as the
//! character it was meant to be, so that it draws one error.

use text_size::TextRange;

use super::Lexer;
use crate::limits::size;
use crate::{Diagnostic, Edit, TokenKind, quoted};

const DOUBLE_QUOTES: [char; 4] = ['“', '”', '„', '"'];
const SINGLE_QUOTES: [char; 4] = ['‘', '’', '‚', '\''];

/// How far to look for the end of a string, so that a line full of opening quotes stays linear.
const LONGEST_STRING: usize = 1000;

impl Lexer<'_> {
    /// Reports `c`, which begins no token. An invisible character gives no token either.
    pub(super) fn stray_character(&mut self, c: char) -> Option<TokenKind> {
        self.at += c.len_utf8();
        if DOUBLE_QUOTES.contains(&c) || SINGLE_QUOTES.contains(&c) {
            if !self.close_with_curly_quote() {
                self.guess(self.curly_quote_error(c));
            }
            return Some(TokenKind::Broken);
        }
        if let Some((name, meant)) = lookalike(c) {
            let error = self.error(format!("`{c}` is {name}, which Source does not read."));
            return Some(self.read_as(meant, error));
        }
        self.skip_while(|next| next == c);
        if is_invisible(c) {
            let message = format!("There is an invisible character here (U+{:04X}).", c as u32);
            let error = self.error(message).with_hint("Delete it.");
            self.guess(error.with_fix("Delete the character", [Edit::replace(self.range(), "")]));
            return None;
        }
        let message = format!("{} has no meaning outside a string.", quoted(&c.to_string()));
        self.guess(self.error(message));
        Some(TokenKind::Broken)
    }

    /// Reports and skips a line that opens or closes a block of code in Markdown.
    pub(super) fn code_fence(&mut self) {
        self.skip_while(|c| c == '`');
        self.skip_while(char::is_alphanumeric);
        let error = self.error("Three backquotes mark code in Markdown, and are not Source.");
        let edit = Edit::replace(self.range(), "");
        self.report(error.with_hint("Delete them.").with_fix("Delete the backquotes", [edit]));
    }

    /// Called after an opening quote. If a quote of the same family closes the string on this line,
    /// and one of the two is curly, consumes and reports the string. Tells whether it did.
    pub(super) fn close_with_curly_quote(&mut self) -> bool {
        let open_range = self.range();
        let open = self.lexeme().chars().next().expect("the opening quote has been consumed");
        let rest = self.rest();
        let Some((length, close)) = closing_quote(open, rest) else { return false };
        let close_range = TextRange::at(size(self.at + length), size(close.len_utf8()));
        self.at = close_range.end().into();

        let curly = if open.is_ascii() { close } else { open };
        let error = self.curly_quote_error(curly);
        if self.rest().trim_start_matches(' ').starts_with(char::is_alphanumeric) {
            // The string may go on, as in `‘the dogs’ bones’`.
            self.guess(error);
        } else if rest[..length].contains(straight(curly)) {
            // There is no fix: once straightened, the string would end at the quote inside it.
            self.report(error);
        } else {
            let edits = [open_range, close_range].map(|it| Edit::replace(it, straight(curly)));
            self.report(error.with_fix("Straighten the quotes", edits));
        }
        true
    }

    fn curly_quote_error(&self, curly: char) -> Diagnostic {
        self.error(format!("`{curly}` is a curly quote, which Source does not read."))
            .with_hint(format!("Put a straight `{}` at each end of a string.", straight(curly)))
    }
}

/// The quote in `rest` that seems to close the string that `open` begins, after its offset.
fn closing_quote(open: char, rest: &str) -> Option<(usize, char)> {
    if open == '`' {
        return None;
    }
    let family = if SINGLE_QUOTES.contains(&open) { SINGLE_QUOTES } else { DOUBLE_QUOTES };
    for (offset, c) in rest.char_indices().take(LONGEST_STRING) {
        if c == '\n' || c == '\r' {
            break;
        }
        let are_both_straight = open.is_ascii() && c.is_ascii();
        // A quote with a letter straight after it is an apostrophe, or opens a quotation.
        let is_before_letter = rest[offset + c.len_utf8()..].starts_with(char::is_alphanumeric);
        if family.contains(&c) && !are_both_straight && !is_before_letter {
            return Some((offset, c));
        }
    }
    None
}

fn straight(curly: char) -> &'static str {
    if SINGLE_QUOTES.contains(&curly) { "'" } else { "\"" }
}

/// What a character is called, and the sign of Source that it looks like.
fn lookalike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '–' => ("an en dash", "-"),
        '—' => ("an em dash", "-"),
        '‐' | '‑' | '‒' | '―' => ("a typographic dash", "-"),
        '−' => ("a typographic minus sign", "-"),
        '×' | '∗' => ("a multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '≤' => ("a mathematical sign", "<="),
        '≥' => ("a mathematical sign", ">="),
        '≠' => ("a mathematical sign", "!=="),
        '⇒' | '→' => ("an arrow sign", "=>"),
        '…' => ("an ellipsis sign", "..."),
        '\u{37e}' => ("a Greek question mark", ";"),
        '；' => ("a full-width semicolon", ";"),
        '，' => ("a full-width comma", ","),
        '：' => ("a full-width colon", ":"),
        '？' => ("a full-width question mark", "?"),
        '（' => ("a full-width parenthesis", "("),
        '）' => ("a full-width parenthesis", ")"),
        _ => return None,
    })
}

fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}')
}
