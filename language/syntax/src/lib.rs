//! From text to a tree and its errors, always both.
//!
//! The grammar is that of Source §4. What a chapter leaves out is for the analysis to report.

mod code;
mod diagnostic;
mod lexer;
mod limits;
mod line_index;
mod parser;
mod patterns;
pub mod precedence;
mod prepend;
mod shorten;
mod token;
mod tree;

pub use code::{Code, Severity};
pub use diagnostic::{Diagnostic, Edit, Fix, Related, quoted, turns_direction};
pub use lexer::{is_name, tokenize};
pub use limits::{MAX_CHAIN, MAX_FILE_BYTES, MAX_NESTING, recurse};
pub use line_index::{ColumnUnit, LineIndex, Position};
pub use parser::{Parse, parse};
pub use prepend::prepend;
pub use shorten::shortened;
pub use text_size::{TextRange, TextSize};
pub use token::{Token, TokenKind};
pub use tree::{
    BinaryOperator, DeclarationKind, Kind, Lambda, Literal, LogicalOperator, NodeId, NodeList,
    Renaming, Symbol, Tree, UnaryOperator,
};
