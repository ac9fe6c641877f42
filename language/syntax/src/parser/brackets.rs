//! A first pass that pairs up brackets, so that the parser can look past them in constant time.
//!
//! It also counts them. If a file has more `{` than `}`, one is missing *somewhere*, and the parser
//! then uses the indentation to tell where. If they add up, it believes the braces, however the
//! file is laid out. Each brace that the parser reports or skips is taken out of the count, so that
//! it stops looking for a mistake that it has found.

use crate::{Token, TokenKind};

pub(super) struct Brackets {
    /// For each opening bracket, the index of the token that closes it. For other tokens, and for a
    /// bracket that is never closed, it is 0, since the first token closes nothing.
    closers: Vec<u32>,
    /// For each token, how far its line is indented.
    indents: Vec<u16>,
    unclosed: Unclosed,
    /// The author indents: some block is indented, and no `return` stands in the margin.
    pub(super) blocks_are_indented: bool,
}

/// For each kind of bracket, how many more open than close. It is negative if more close.
#[derive(Default)]
struct Unclosed {
    braces: i32,
    parentheses: i32,
    squares: i32,
}

impl Brackets {
    pub(super) fn new(text: &str, tokens: &[Token]) -> Brackets {
        let mut indents = Vec::with_capacity(tokens.len());
        let mut unclosed = Unclosed::default();
        let mut indent = 0;
        let mut has_indented_block = false;
        let mut has_return_in_margin = false;
        for (at, token) in tokens.iter().enumerate() {
            if token.starts_line {
                let indent_above = indent;
                indent = indent_at_end(&text[..token.range.start().into()]);
                has_indented_block |=
                    indent > indent_above && at > 0 && tokens[at - 1].kind == TokenKind::OpenBrace;
                has_return_in_margin |= indent == 0 && token.kind == TokenKind::Return;
            }
            indents.push(indent);
            unclosed.count(token.kind);
        }
        Brackets {
            closers: pair_up(tokens, &indents, &unclosed),
            indents,
            unclosed,
            blocks_are_indented: has_indented_block && !has_return_in_margin,
        }
    }

    /// Whether the file has more `{` than `}`, beyond those that are explained.
    pub(super) fn lacks_closing_brace(&self) -> bool {
        self.unclosed.braces > 0
    }

    /// Whether the file has more `}` than `{`, beyond those that are explained.
    pub(super) fn lacks_opening_brace(&self) -> bool {
        self.unclosed.braces < 0
    }

    /// Takes a `{` out of the count: it is skipped, or its `}` has been reported as missing.
    pub(super) fn explain_opening_brace(&mut self) {
        self.unclosed.braces -= 1;
    }

    /// Takes a `}` out of the count: it is skipped, or its `{` has been reported as missing.
    pub(super) fn explain_closing_brace(&mut self) {
        self.unclosed.braces += 1;
    }

    /// Whether the file has one `found` too many and one `wanted` too few, as in `f(1]`.
    pub(super) fn may_be_mistyped(&self, found: TokenKind, wanted: TokenKind) -> bool {
        let unclosed = |closer| match closer {
            TokenKind::CloseParen => self.unclosed.parentheses,
            TokenKind::CloseBracket => self.unclosed.squares,
            _ => 0,
        };
        unclosed(found) < 0 && unclosed(wanted) > 0
    }

    /// The index of the token that closes this one, if this is a bracket and one does.
    pub(super) fn closer(&self, opener: usize) -> Option<usize> {
        match self.closers[opener] {
            0 => None,
            closer => Some(closer as usize),
        }
    }

    /// How far the line of the token with this index is indented.
    pub(super) fn indent(&self, token: usize) -> u16 {
        self.indents[token]
    }
}

impl Unclosed {
    fn count(&mut self, kind: TokenKind) {
        match kind {
            TokenKind::OpenBrace => self.braces += 1,
            TokenKind::CloseBrace => self.braces -= 1,
            TokenKind::OpenParen => self.parentheses += 1,
            TokenKind::CloseParen => self.parentheses -= 1,
            TokenKind::OpenBracket => self.squares += 1,
            TokenKind::CloseBracket => self.squares -= 1,
            _ => {}
        }
    }
}

/// Finds [`Brackets::closers`], with a stack of the brackets that are open.
///
/// A `(` or `[` that is never closed must not take the closer of a later statement. So it is given
/// up at the `;` that ends its statement, or at the `}` that ends its block.
fn pair_up(tokens: &[Token], indents: &[u16], unclosed: &Unclosed) -> Vec<u32> {
    let is = |index: usize, kind: TokenKind| tokens[index].kind == kind;
    // Only a block and the head of a `for` hold semicolons. But if no bracket is missing and the
    // layout shows that the statement goes on, it is the semicolon that is wrong.
    let stays_open = |opener: usize, semicolon: usize| {
        let next = semicolon + 1;
        let statement_goes_on = !tokens[next].starts_line || indents[next] > indents[opener];
        is(opener, TokenKind::OpenBrace)
            || (opener > 0 && is(opener - 1, TokenKind::For))
            || (unclosed.parentheses + unclosed.squares == 0 && statement_goes_on)
    };

    let mut closers = vec![0; tokens.len()];
    let mut open: Vec<usize> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let partner = match token.kind {
            TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::OpenBrace => {
                open.push(at);
                continue;
            }
            TokenKind::Semicolon => {
                while open.last().is_some_and(|&opener| !stays_open(opener, at)) {
                    open.pop();
                }
                continue;
            }
            TokenKind::CloseBrace => {
                while open.last().is_some_and(|&opener| !is(opener, TokenKind::OpenBrace)) {
                    open.pop();
                }
                TokenKind::OpenBrace
            }
            TokenKind::CloseParen => TokenKind::OpenParen,
            TokenKind::CloseBracket => TokenKind::OpenBracket,
            _ => continue,
        };
        if let Some(opener) = open.pop_if(|opener| is(*opener, partner)) {
            closers[opener] = at as u32;
        }
    }
    closers
}

/// The width of the white space that ends `text`, on its last line. A tab counts as four columns.
fn indent_at_end(text: &str) -> u16 {
    let mut width: u16 = 0;
    for c in text.chars().rev().take_while(|&c| c.is_whitespace() && c != '\n' && c != '\r') {
        width = width.saturating_add(if c == '\t' { 4 } else { 1 });
    }
    width
}
