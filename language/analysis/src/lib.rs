//! What a program means before it runs: scan-out, name resolution, imports and diagnostics.
//!
//! A [`Module`] is one file, analysed in a [`Context`]. A [`LinkedFile`] is a module together with
//! its course's [`Settings`] and preludes, and all that it imports. A [`Program`] puts those files in
//! order. Every front end goes through [`LinkedFile::load`], so they cannot disagree about a file.

mod academy;
mod analyse;
mod assignments;
mod broken;
mod cache;
mod checks;
mod comments;
mod description;
mod document;
mod expectations;
mod faulty;
mod files;
mod header;
pub mod hints;
mod importing;
mod inference;
mod kinds;
mod language;
mod library;
mod linked;
mod loader;
mod module;
mod named_path;
mod names;
mod older_forms;
mod paths;
mod program;
mod proposal;
mod recognition;
mod scan_out;
mod scopes;
mod sections;
mod settings;
mod signature;
mod spelling;
mod statement_names;
#[cfg(test)]
mod tests;

pub use academy::{AcademyModule, AcademyName, BOOK_PACKAGE};
pub use cache::Cache;
pub use description::FunctionDescription;
pub use document::{Document, Finding};
pub use expectations::{Claim, Datum, Expectation, Number};
pub use faulty::FaultyStatement;
pub use files::{Files, InMemory, NotUnicode, SourceText};
pub use header::Header;
pub use importing::Importer;
pub use kinds::Kinds;
pub use language::{Chapter, Choice, Language, LanguageError, Preferences, Variant};
pub use library::Builtin;
pub use linked::{Import, ImportedFile, LinkedFile, Origin, Survey};
pub use loader::{Course, Layer};
pub use module::{Advice, Context, Directive, Export, Module};
pub use named_path::named_path;
pub use paths::{has_program_extension, name_under_test, relative_path, without_dots};
pub use program::{FileId, Program};
pub use proposal::{Proposal, ProposedSetting, propose};
pub use recognition::{Recognition, file_of_tests, looks_like_source, recognise};
pub use scopes::{
    Binding, BindingKind, Declaration, DeclarationId, Enclosing, Outer, PreludeName, Scope,
    ScopeId, ScopeKind, Scopes,
};
pub use sections::{NumberedPart, Section, SectionKind, Terms, TestHeading};
pub use settings::{
    PreludePath, SETTINGS_FILE, Settings, SettingsChange, is_settings_path, toml_string,
};
pub use signature::{Arity, Effect, Parameter, Presence, Signature, Usage, ValueType};
