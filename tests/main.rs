//! The built binary, driven as users and editors drive it.

mod cli;
mod dap;
mod expectations;
mod lsp;
mod programs;
mod support;
