//! The built binary, driven as users and editors drive it.

mod cli;
mod dap;
mod expectations;
mod lsp;
mod manual;
mod programs;
mod support;
