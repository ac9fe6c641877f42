//! The command line: one module a subcommand, and the exit status.

mod assessments;
mod check;
mod console;
mod ctrl_c;
mod dap;
mod debug;
mod destination;
mod diagram;
mod fmt;
mod gallery;
mod init;
mod json_writer;
mod line_editor;
mod lsp;
mod mark;
mod model_flags;
mod options;
mod page;
mod places;
mod progress;
mod reduce;
mod repl;
mod report;
mod run;
mod running;
mod shell_help;
mod sources;
mod status;
mod streams;
mod test;
mod test_flags;
mod test_results;
mod trace;
mod watchdog;
mod which;
mod world;

use std::process::ExitCode;
use std::time::Duration;

use clap::{CommandFactory, Parser, Subcommand};

use crate::status::{Status, Trouble};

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
    /// Run the tests in files and folders: the comments such as `// returns 120`
    Test(test::Options),
    /// Run a teacher's tests on each student's submission, and give a sheet of marks
    Mark(mark::Options),
    /// Step through a program, forwards and backwards, and see its environment
    Debug(debug::Options),
    /// Evaluate statements as you type them, after a program if you name one
    Repl(repl::Options),
    /// Lay programs out as Source's style guide asks
    Fmt(fmt::Options),
    /// Rewrite a program to its value, step by step, by the substitution model
    Reduce(reduce::Options),
    /// Show the tree of a program's calls, and count them
    Trace(trace::Options),
    /// Draw the environment at the end of a program, or at one of its lines
    Diagram(diagram::Options),
    /// Make a folder's .js files Source, by writing the settings that they need
    Init(init::Options),
    /// Say whether a file is taken as Source, and with which settings
    Which(which::Options),
    /// Serve an editor as its language server, on standard input and output
    Lsp(options::ServerFlags),
    /// Serve an editor as a debug adapter, on standard input and output
    Dap(options::ServerFlags),
    /// Print a script with which a shell completes these commands and their flags
    Completions(shell_help::CompletionOptions),
    /// Write the pages for `man`
    Manpages(shell_help::PageOptions),
}

impl Command {
    fn timeout(&self) -> Option<Duration> {
        match self {
            Command::Run(options) => options.limits.timeout,
            Command::Reduce(options) => options.model.limits.timeout,
            Command::Trace(options) => options.model.limits.timeout,
            Command::Diagram(options) => options.model.limits.timeout,
            // The time limit of `test` and `mark` is for each test, and not for the command.
            Command::Check(_)
            | Command::Test(_)
            | Command::Mark(_)
            | Command::Debug(_)
            | Command::Repl(_)
            | Command::Fmt(_)
            | Command::Init(_)
            | Command::Which(_)
            | Command::Lsp(_)
            | Command::Dap(_)
            | Command::Completions(_)
            | Command::Manpages(_) => None,
        }
    }
}

fn main() -> ExitCode {
    report::panics_in_one_line();
    let command = Arguments::parse().command;
    let status = match command.timeout() {
        Some(timeout) => watchdog::watch(timeout, || status_of(command)),
        None => status_of(command),
    };
    ctrl_c::die_if_pressed();
    ExitCode::from(status as u8)
}

fn status_of(command: Command) -> Status {
    match std::panic::catch_unwind(|| obey(command)) {
        Ok(Ok(status)) => status,
        Ok(Err(trouble)) => trouble.report(),
        Err(_) => Status::Trouble,
    }
}

fn obey(command: Command) -> Result<Status, Trouble> {
    match command {
        Command::Check(options) => check::main(&options),
        Command::Run(options) => run::main(&options),
        Command::Test(options) => test::main(&options),
        Command::Mark(options) => mark::main(&options),
        Command::Debug(options) => debug::main(&options),
        Command::Repl(options) => repl::main(&options),
        Command::Fmt(options) => fmt::main(&options),
        Command::Init(options) => init::main(&options),
        Command::Which(options) => which::main(&options),
        Command::Reduce(options) => reduce::main(&options),
        Command::Trace(options) => trace::main(&options),
        Command::Lsp(options) => lsp::main(&options),
        Command::Dap(options) => dap::main(&options),
        Command::Diagram(options) => diagram::main(&options),
        Command::Completions(options) => shell_help::completions(&options, Arguments::command()),
        Command::Manpages(options) => shell_help::manual_pages(&options, Arguments::command()),
    }
}
