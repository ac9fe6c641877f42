//! What a program means before it runs: scan-out, name resolution, imports and diagnostics.
//!
//! A [`Module`] is one file, analysed by itself. A [`Program`] is a module with all that it imports.

pub mod academy;
mod checks;
mod language;
mod library;
mod module;
mod program;
mod scan_out;
mod scopes;
#[cfg(test)]
mod tests;

pub use language::{Chapter, Choice, Header, Language, LanguageError, Settings, Variant};
pub use library::{Arity, Builtin};
pub use module::{Export, Module};
pub use program::{FileId, Files, Import, Origin, Program};
pub use scopes::{
    Binding, BindingKind, Declaration, DeclarationId, Enclosing, Outer, Scope, ScopeId, ScopeKind,
    Scopes,
};
