//! The built binary, driven as users and editors drive it.

mod cli;
mod dap;
mod lsp;
mod manual;
mod marking;
mod support;
