//! `sourcescope run`

mod json;

use std::path::PathBuf;

use clap::Args;
use evaluator::Machine;
use files::ReadError;

use crate::console::{self, Console, Ending, Terminal};
use crate::gallery::{Gallery, MediaFlag};
use crate::options::{Format, LanguageFlags, MemoryFlag, TimeoutFlag};
use crate::report::{Problem, complain};
use crate::status::{Status, Trouble};
use json::Report;

#[derive(Args)]
pub(crate) struct Options {
    /// The program, or `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    language: LanguageFlags,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    time: TimeoutFlag,
    #[command(flatten)]
    memory: MemoryFlag,
    #[command(flatten)]
    media: MediaFlag,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let mut gallery = Gallery::open(&options.media, options.format)?;
    match options.format {
        Format::Text => {
            let mut terminal = Terminal::new();
            match run(options, &mut terminal, &mut gallery)? {
                Ok(value) => terminal.display(&(value + "\n")).and_then(|_| terminal.flush())?,
                Err(problems) => {
                    complain(&problems);
                    return Ok(Status::Failure);
                }
            }
            Ok(Status::Success)
        }
        Format::Json => {
            let mut report = Report::new(options.memory.machine_options().max_memory);
            let result = run(options, &mut report, &mut gallery)?;
            let errors: Vec<_> =
                result.as_ref().err().into_iter().flatten().map(Problem::json).collect();
            let status = if result.is_ok() { Status::Success } else { Status::Failure };
            let written = report.finish(result.as_deref().ok(), &errors, &gallery.listed());
            Ok(status.after_writing(written))
        }
    }
}

/// The program's value, or why it has none.
fn run(
    options: &Options,
    console: &mut impl Console,
    gallery: &mut Gallery,
) -> Result<Result<String, Vec<Problem>>, Trouble> {
    let program = match options.language.load(&options.file) {
        Err(Trouble::Read(path, ReadError::TooLarge)) => {
            return Ok(Err(vec![Problem::too_large(&path)]));
        }
        loaded => loaded?,
    };
    let obstacles = Problem::obstacles(&program);
    if !obstacles.is_empty() {
        return Ok(Err(obstacles));
    }
    let mut machine = Machine::new(options.memory.machine_options());
    machine.load(&program);
    let deadline =
        console::interrupt_when_asked(options.time.timeout, &machine.options().interrupt);
    let failure = match console::evaluate(&mut machine, console, gallery)? {
        Ending::Value(value) => return Ok(Ok(value)),
        Ending::Failed(failure) => failure,
        Ending::Interrupted => console::interrupted(&machine, deadline),
    };
    Ok(Err(vec![Problem::failed(failure)]))
}
