//! `sourcescope reduce`

mod advice;
mod json;
mod page;
mod rows;
mod steps;
mod text;

use clap::{Args, ValueEnum};

use crate::model_flags::{ModelFlags, Request};
use crate::options::Displayed;
use crate::report::{Problem, complain};
use crate::status::{Status, Trouble};
use steps::{By, Steps};

/// More statements than this could not be seen on a screen. Leaving the rest out makes a step of a
/// long program cost no more than one of a short program.
const MOST_STATEMENTS_AHEAD: usize = 50;

#[derive(Args)]
pub(crate) struct Options {
    /// Stop with an error after this many steps
    #[arg(long, value_name = "N", default_value_t = 1000)]
    steps: usize,
    /// Which lines to show
    #[arg(long, value_enum, default_value_t)]
    by: By,
    /// Show the steps inside list functions such as `map`, too
    #[arg(long)]
    show_library: bool,
    #[command(flatten)]
    pub(crate) model: ModelFlags<Format>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object, for programs
    Json,
    /// One page that steps in any browser
    Html,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let Request { program, format, destination } = options.model.request()?;
    let mut obstacles = Problem::obstacles(&program);
    if obstacles.is_empty() {
        obstacles.extend(reduce::refusal(&program).map(Problem::failed));
    }
    if !obstacles.is_empty() {
        if format == Format::Json {
            destination.write(|out| json::write_refusal(out, obstacles))?;
        } else {
            complain(&obstacles);
        }
        return Ok(Status::Failure);
    }

    let limits = &options.model.limits;
    let has_whole_programs = match format {
        Format::Text => false,
        Format::Json => options.by == By::Step,
        Format::Html => true,
    };
    let wanted = reduce::Options {
        machine: limits.memory.machine_options(),
        most_steps: options.steps,
        most_statements_ahead: if has_whole_programs { usize::MAX } else { MOST_STATEMENTS_AHEAD },
        shows_list_functions: options.show_library,
    };
    let steps = Steps::new(&program, wanted, limits.runner(Displayed::Kept));
    let conclusion = destination.write(|out| match format {
        Format::Text => text::write(out, steps, options.by, destination.takes_colours()),
        Format::Json => json::write(out, steps, options.by, &str::to_owned),
        Format::Html => page::write(out, steps, options.by, &program),
    })?;
    if let Err(problems) = &conclusion
        && format != Format::Json
    {
        complain(problems);
    }
    Ok(Status::of(&conclusion))
}
