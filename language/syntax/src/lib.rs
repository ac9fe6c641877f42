//! From text to a tree and its errors, always both.
//!
//! The grammar is that of Source §4. What a chapter leaves out is for the analysis to report.

mod diagnostic;
mod lexer;
mod line_index;
mod parser;
mod prepend;
mod token;
mod tree;

pub use diagnostic::{Code, Diagnostic, Edit, Fix, Related, Severity, quoted};
pub use lexer::{is_name, tokenize};
pub use line_index::{ColumnUnit, LineIndex, Position};
pub use parser::{MAX_CHAIN, MAX_FILE_BYTES, MAX_NESTING, Parse, parse};
pub use prepend::prepend;
pub use text_size::{TextRange, TextSize};
pub use token::{Token, TokenKind};
pub use tree::{
    BinaryOperator, DeclarationKind, Kind, Lambda, Literal, LogicalOperator, NodeId, Renaming,
    Symbol, Tree, UnaryOperator,
};

/// Runs one level of a recursive walk, on a new piece of stack if this one is nearly used up.
///
/// A tree may be [`MAX_CHAIN`] levels high, so every function that recurses over one calls this.
pub fn recurse<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, level)
}
