//! The command line: one module a subcommand, and the exit status.

mod check;
mod console;
mod dap;
mod debug;
mod diagram;
mod fmt;
mod line_editor;
mod lsp;
mod options;
mod repl;
mod report;
mod run;
mod sources;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A language server and a debugger for Source, the language of the textbook SICP JS.
#[derive(Parser)]
#[command(version, propagate_version = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report the mistakes in files and folders, without running anything
    Check(check::Options),
    /// Run a program: print what it displays, and then its value
    Run(run::Options),
    /// Step through a program, forwards and backwards, and see its environment
    Debug(debug::Options),
    /// Evaluate statements as you type them
    Repl(repl::Options),
    /// Lay programs out as Source's style guide asks
    Fmt(fmt::Options),
    /// Draw the environment at the end of a program, or at one of its lines
    Diagram(diagram::Options),
    /// Serve an editor as its language server, on standard input and output
    Lsp(options::StdioFlag),
    /// Serve an editor as a debug adapter, on standard input and output
    Dap(options::StdioFlag),
}

/// How a command ended. The values are exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// The program has errors, or failed.
    Failure = 1,
    /// The call was wrong, or a file could not be read.
    Trouble = 2,
}

/// What keeps a command from doing its work.
#[derive(Debug, thiserror::Error)]
enum Trouble {
    #[error("{} cannot be read: {}.", .0.display(), .1)]
    Read(PathBuf, files::ReadError),
    #[error("The output cannot be written: {}.", .0.kind())]
    Output(#[from] io::Error),
}

impl Trouble {
    fn report(&self) -> Status {
        match self {
            // The reader has seen all that it wants, as with `| head`.
            Trouble::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Success,
            _ => {
                _ = writeln!(anstream::stderr(), "{}", report::plain_error(&self.to_string()));
                Status::Trouble
            }
        }
    }
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Check(options) => check::main(&options),
        Command::Run(options) => run::main(&options),
        Command::Debug(options) => debug::main(&options),
        Command::Repl(options) => repl::main(&options),
        Command::Fmt(options) => fmt::main(&options),
        Command::Lsp(_) => lsp::main(),
        Command::Dap(_) => dap::main(),
        Command::Diagram(options) => diagram::main(&options),
    };
    ExitCode::from(result.unwrap_or_else(|trouble| trouble.report()) as u8)
}
