//! The words and signs of Source, and those of JavaScript that deserve a message of their own.

use text_size::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub range: TextRange,
    /// No other token stands before it on its line.
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Number,
    String,
    /// Text whose error the lexer has reported. It stands for an expression.
    Broken,

    Break,
    Const,
    Continue,
    Debugger,
    Else,
    Export,
    False,
    For,
    Function,
    If,
    Import,
    Let,
    Null,
    Return,
    True,
    While,
    /// A word that JavaScript reserves and Source does not use.
    Reserved,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Question,
    Colon,
    Arrow,
    Ellipsis,
    Assign,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Not,

    /// `.` or `?.`
    Dot,
    /// `++` or `--`
    Update,
    /// `+=` and its like.
    CompoundAssign,
    /// `==`, `**`, `&` and the other operators that Source lacks.
    ForeignOperator,

    End,
}

impl TokenKind {
    pub(crate) fn of_word(word: &str) -> TokenKind {
        match word {
            "break" => TokenKind::Break,
            "const" => TokenKind::Const,
            "continue" => TokenKind::Continue,
            "debugger" => TokenKind::Debugger,
            "else" => TokenKind::Else,
            "export" => TokenKind::Export,
            "false" => TokenKind::False,
            "for" => TokenKind::For,
            "function" => TokenKind::Function,
            "if" => TokenKind::If,
            "import" => TokenKind::Import,
            "let" => TokenKind::Let,
            "null" => TokenKind::Null,
            "return" => TokenKind::Return,
            "true" => TokenKind::True,
            "while" => TokenKind::While,
            "arguments" | "await" | "case" | "catch" | "class" | "default" | "delete" | "do"
            | "enum" | "eval" | "extends" | "finally" | "implements" | "in" | "instanceof"
            | "interface" | "new" | "package" | "private" | "protected" | "public" | "static"
            | "super" | "switch" | "this" | "throw" | "try" | "typeof" | "var" | "void"
            | "with" | "yield" => TokenKind::Reserved,
            _ => TokenKind::Name,
        }
    }

    /// A sign that begins no longer one. Half of a program's tokens are such.
    pub(crate) fn of_punctuation(byte: u8) -> Option<TokenKind> {
        match byte {
            b'(' => Some(TokenKind::OpenParen),
            b')' => Some(TokenKind::CloseParen),
            b'[' => Some(TokenKind::OpenBracket),
            b']' => Some(TokenKind::CloseBracket),
            b'{' => Some(TokenKind::OpenBrace),
            b'}' => Some(TokenKind::CloseBrace),
            b',' => Some(TokenKind::Comma),
            b';' => Some(TokenKind::Semicolon),
            _ => None,
        }
    }

    /// The longest sign at the start of `text`, and its length.
    pub(crate) fn of_sign(text: &[u8]) -> Option<(TokenKind, usize)> {
        use TokenKind::*;
        Some(match text {
            &[first, ..] if let Some(kind) = TokenKind::of_punctuation(first) => (kind, 1),
            [b':', ..] => (Colon, 1),
            [b'.', b'.', b'.', ..] => (Ellipsis, 3),
            [b'=', b'=', b'=', ..] => (Equal, 3),
            [b'!', b'=', b'=', ..] => (NotEqual, 3),
            [b'>', b'>', b'>', ..] => (ForeignOperator, 3),
            [b'*', b'*', b'=', ..] | [b'&', b'&', b'=', ..] | [b'|', b'|', b'=', ..] => {
                (CompoundAssign, 3)
            }
            // In `a ?.5 : 1`, the dot begins a number.
            [b'?', b'.', b'0'..=b'9', ..] => (Question, 1),
            [b'?', b'.', ..] => (Dot, 2),
            [b'=', b'>', ..] => (Arrow, 2),
            [b'<', b'=', ..] => (LessOrEqual, 2),
            [b'>', b'=', ..] => (GreaterOrEqual, 2),
            [b'&', b'&', ..] => (And, 2),
            [b'|', b'|', ..] => (Or, 2),
            [b'+', b'+', ..] | [b'-', b'-', ..] => (Update, 2),
            [b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^', b'=', ..] => {
                (CompoundAssign, 2)
            }
            [b'=' | b'!', b'=', ..] => (ForeignOperator, 2),
            [first @ (b'*' | b'<' | b'>' | b'?'), second, ..] if first == second => {
                (ForeignOperator, 2)
            }
            [b'&' | b'|' | b'^' | b'~', ..] => (ForeignOperator, 1),
            [b'.', ..] => (Dot, 1),
            [b'?', ..] => (Question, 1),
            [b'=', ..] => (Assign, 1),
            [b'+', ..] => (Plus, 1),
            [b'-', ..] => (Minus, 1),
            [b'*', ..] => (Star, 1),
            [b'/', ..] => (Slash, 1),
            [b'%', ..] => (Percent, 1),
            [b'<', ..] => (Less, 1),
            [b'>', ..] => (Greater, 1),
            [b'!', ..] => (Not, 1),
            _ => return None,
        })
    }

    /// A keyword that can only begin a statement: a safe place to pick up after an error.
    pub fn begins_statement(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Break
                | Const
                | Continue
                | Debugger
                | Export
                | For
                | Function
                | If
                | Import
                | Let
                | Return
                | While
        )
    }

    /// Any word that cannot be a name.
    pub fn is_keyword(self) -> bool {
        use TokenKind::*;
        self.begins_statement() || matches!(self, Else | False | Null | True | Reserved)
    }

    pub(crate) fn begins_expression(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Name | Number
                | String
                | Broken
                | True
                | False
                | Null
                | Reserved
                | OpenParen
                | OpenBracket
                | Minus
                | Not
                | Ellipsis
        )
    }
}
