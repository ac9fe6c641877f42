//! The language server. LSP's types, URIs and columns end here: `ide` sees only byte offsets.
//!
//! `transport` moves messages, `backend` routes them, `workspace` knows the text of every file,
//! and `handlers` turn a request into a question for `ide` and its answer into a response.
//! `live_results` runs the open programs as they are typed.

mod abilities;
mod backend;
mod capabilities;
mod configuration;
mod convert;
mod corrections;
mod diagnostics;
mod handlers;
mod live_results;
mod markup;
mod problems;
mod settings_files;
#[cfg(test)]
mod tests;
mod text;
mod transport;
mod view;
mod workspace;

pub use transport::{Ending, serve};
