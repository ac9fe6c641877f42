//! A first pass that pairs up brackets, so that the parser can look past them in constant time.

use crate::{Token, TokenKind};

pub(super) struct Brackets {
    /// For each opening bracket, the index of the token that closes it; elsewhere 0.
    closers: Vec<u32>,
    /// For each token, how far its line is indented.
    indents: Vec<u16>,
    /// How many more `{` than `}` are still unexplained. While it is 0, layout is never consulted.
    pub(super) unclosed_braces: i32,
}

impl Brackets {
    pub(super) fn new(text: &str, tokens: &[Token]) -> Brackets {
        let mut closers = vec![0; tokens.len()];
        let mut indents = Vec::with_capacity(tokens.len());
        let (mut indent, mut unclosed_braces, mut unclosed_parentheses) = (0, 0, 0);
        for token in tokens {
            if token.starts_line {
                indent = indent_before(&text[..token.range.start().into()]);
            }
            indents.push(indent);
            match token.kind {
                TokenKind::OpenBrace => unclosed_braces += 1,
                TokenKind::CloseBrace => unclosed_braces -= 1,
                TokenKind::OpenParen | TokenKind::OpenBracket => unclosed_parentheses += 1,
                TokenKind::CloseParen | TokenKind::CloseBracket => unclosed_parentheses -= 1,
                _ => {}
            }
        }
        let mut open: Vec<usize> = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let is = |index: usize, kind: TokenKind| tokens[index].kind == kind;
            let opener = match token.kind {
                TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::OpenBrace => {
                    open.push(at);
                    continue;
                }
                TokenKind::Semicolon => {
                    // Only a block and the head of a `for` hold semicolons. But if no bracket is
                    // missing and the layout goes on, it is the semicolon that is wrong.
                    let holds = |index: usize| {
                        let goes_on =
                            !tokens[at + 1].starts_line || indents[at + 1] > indents[index];
                        is(index, TokenKind::OpenBrace)
                            || index > 0 && is(index - 1, TokenKind::For)
                            || unclosed_parentheses == 0 && goes_on
                    };
                    while open.pop_if(|&mut index| !holds(index)).is_some() {}
                    continue;
                }
                TokenKind::CloseBrace => {
                    while open.pop_if(|&mut index| !is(index, TokenKind::OpenBrace)).is_some() {}
                    TokenKind::OpenBrace
                }
                TokenKind::CloseParen => TokenKind::OpenParen,
                TokenKind::CloseBracket => TokenKind::OpenBracket,
                _ => continue,
            };
            if let Some(index) = open.pop_if(|&mut index| is(index, opener)) {
                closers[index] = at as u32;
            }
        }
        Brackets { closers, indents, unclosed_braces }
    }

    pub(super) fn closer(&self, opener: usize) -> Option<usize> {
        Some(self.closers[opener] as usize).filter(|&closer| closer != 0)
    }

    pub(super) fn indent(&self, token: usize) -> u16 {
        self.indents[token]
    }
}

fn indent_before(text: &str) -> u16 {
    let spaces = text.chars().rev().take_while(|&c| c.is_whitespace() && c != '\n' && c != '\r');
    spaces.fold(0, |width: u16, c| width.saturating_add(if c == '\t' { 4 } else { 1 }))
}
