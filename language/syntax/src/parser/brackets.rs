//! A first pass that pairs up brackets, so that the parser can look past them in constant time.

use crate::{Token, TokenKind};

pub(super) struct Brackets {
    /// For each opening bracket, the index of the token that closes it; elsewhere 0.
    closers: Vec<u32>,
    /// For each token, how far its line is indented.
    indents: Vec<u16>,
    /// How many more `{` than `}` are still unexplained. While it is 0, layout is never consulted.
    pub(super) unclosed_braces: i32,
    /// How many more `(` than `)` the file has.
    unclosed_parentheses: i32,
    /// How many more `[` than `]` the file has.
    unclosed_squares: i32,
    /// Some block is indented, and no `return` stands in the margin.
    pub(super) blocks_are_indented: bool,
}

impl Brackets {
    pub(super) fn new(text: &str, tokens: &[Token]) -> Brackets {
        let mut closers = vec![0; tokens.len()];
        let mut indents = Vec::with_capacity(tokens.len());
        let (mut unclosed_braces, mut unclosed_parentheses, mut unclosed_squares) = (0, 0, 0);
        let (mut indent, mut has_indented_block, mut has_return_in_margin) = (0, false, false);
        for (at, token) in tokens.iter().enumerate() {
            if token.starts_line {
                let above = indent;
                indent = indent_before(&text[..token.range.start().into()]);
                has_indented_block |=
                    indent > above && at > 0 && tokens[at - 1].kind == TokenKind::OpenBrace;
                has_return_in_margin |= indent == 0 && token.kind == TokenKind::Return;
            }
            indents.push(indent);
            match token.kind {
                TokenKind::OpenBrace => unclosed_braces += 1,
                TokenKind::CloseBrace => unclosed_braces -= 1,
                TokenKind::OpenParen => unclosed_parentheses += 1,
                TokenKind::CloseParen => unclosed_parentheses -= 1,
                TokenKind::OpenBracket => unclosed_squares += 1,
                TokenKind::CloseBracket => unclosed_squares -= 1,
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
                            || unclosed_parentheses + unclosed_squares == 0 && goes_on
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
        Brackets {
            closers,
            indents,
            unclosed_braces,
            unclosed_parentheses,
            unclosed_squares,
            blocks_are_indented: has_indented_block && !has_return_in_margin,
        }
    }

    /// Whether the file has a closing bracket of one kind too many, and of the other too few.
    pub(super) fn may_be_mistyped(&self, found: TokenKind, wanted: TokenKind) -> bool {
        let unclosed = |closer| match closer {
            TokenKind::CloseParen => self.unclosed_parentheses,
            TokenKind::CloseBracket => self.unclosed_squares,
            _ => 0,
        };
        unclosed(found) < 0 && unclosed(wanted) > 0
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
