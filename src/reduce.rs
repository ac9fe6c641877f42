//! `sourcescope reduce`

mod json;
mod page;
mod steps;
mod text;

use std::path::PathBuf;

use analysis::FileId;
use clap::{Args, ValueEnum};

use crate::console;
use crate::destination::OutputFlag;
use crate::options::{LanguageFlags, MemoryFlag, TimeoutFlag};
use crate::report::{Problem, complain};
use crate::status::{Status, Trouble};
use steps::{By, Steps};

#[derive(Args)]
pub(crate) struct Options {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// Stop with an error after this many steps
    #[arg(long, value_name = "N", default_value_t = 1000)]
    steps: usize,
    /// Which lines to show
    #[arg(long, value_enum, default_value_t)]
    by: By,
    /// Show the steps inside list functions such as `map`, too
    #[arg(long)]
    show_library: bool,
    /// [default: by the end of OUT, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    time: TimeoutFlag,
    #[command(flatten)]
    memory: MemoryFlag,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One JSON object, for programs
    Json,
    /// One page that steps in any browser
    Html,
}

impl Options {
    fn format(&self) -> Format {
        match self.format {
            Some(format) => format,
            None if self.output.has_extension("html") => Format::Html,
            None if self.output.has_extension("json") => Format::Json,
            None => Format::Text,
        }
    }
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let program = options.language.load(&options.file)?;
    options.output.spare(&program)?;
    let format = options.format();
    let mut obstacles = Problem::obstacles(&program);
    if obstacles.is_empty() {
        obstacles.extend(reduce::refusal(&program).map(Problem::failed));
    }
    if !obstacles.is_empty() {
        if format == Format::Json {
            options.output.write(|out| json::write_refusal(out, &obstacles))?;
        } else {
            complain(&obstacles);
        }
        return Ok(Status::Failure);
    }

    let wanted = reduce::Options {
        machine: options.memory.machine_options(),
        most_steps: options.steps,
        shows_list_functions: options.show_library,
    };
    let deadline = console::interrupt_when_asked(options.time.timeout, &wanted.machine.interrupt);
    let steps = Steps::new(&program, wanted, deadline);
    let ending = options.output.write(|out| match format {
        Format::Text => text::write(out, steps, options.by, options.output.takes_colours()),
        Format::Json => json::write(out, steps, options.by),
        Format::Html => page::write(out, steps, options.by, &program[FileId::ENTRY]),
    })?;
    let Err(failure) = ending else { return Ok(Status::Success) };
    if format != Format::Json {
        complain(&[Problem::failed(*failure)]);
    }
    Ok(Status::Failure)
}
