//! What an editor asks about a program: a file for each feature, all reading the one scope tree.
//!
//! A question is about the entry of a `Program`, at a byte offset, and its answer is a plain
//! value. Nothing here knows LSP, and every feature expects a text that is half typed.

mod call_hierarchy;
mod completion;
mod cursor;
mod definition;
mod description;
mod fixes;
#[cfg(test)]
mod fixture;
mod folding;
mod formatting;
mod highlights;
mod hover;
mod inlay_hints;
mod inline_values;
mod moving_files;
mod navigation;
mod problems;
mod references;
mod rename;
mod search;
mod selection;
mod semantic_tokens;
mod signature_help;
mod symbols;
mod workspace;

pub use call_hierarchy::{Caller, CallsBetween, function_at, incoming_calls, outgoing_calls};
pub use completion::{Completion, CompletionKind, Completions, complete_entry, completions};
pub use description::Paragraph;
pub use fixes::{QuickFix, Remedy, fixes};
pub use folding::{Fold, FoldKind, folds};
pub use formatting::{formatting, range_formatting};
pub use highlights::{Access, highlights};
pub use hover::{Hover, hover};
pub use inlay_hints::{InlayHint, inlay_hints};
pub use inline_values::inline_values;
pub use moving_files::{DocumentEdits, Move, move_files};
pub use navigation::{declaration, definition};
pub use problems::{Problem, problems};
pub use references::references;
pub use rename::{Refusal, prepare_rename, rename};
pub use selection::selection_ranges;
pub use semantic_tokens::{NameKind, SemanticToken, semantic_tokens};
pub use signature_help::{SignatureHelp, signature_help};
pub use symbols::{Symbol, document_symbols, workspace_symbols};
pub use workspace::{InFile, Workspace};
