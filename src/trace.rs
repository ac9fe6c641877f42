//! `sourcescope trace`

use std::path::PathBuf;

use analysis::Program;
use clap::{Args, ValueEnum, value_parser};
use evaluator::Machine;
use serde::Serialize;
use syntax::{Kind, quoted};
use trace::{Row, Size, Trace};

use crate::console::{self, Aside, Console, Transcript};
use crate::destination::OutputFlag;
use crate::options::{LanguageFlags, MemoryFlag, TimeoutFlag};
use crate::report::{self, Place, Problem, complain};
use crate::status::{Status, Trouble};

/// More levels than this could be read neither on a screen nor by many a reader of JSON.
const MOST_LEVELS: usize = 50;

#[derive(Args)]
pub(crate) struct Options {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// Show only the calls of this function; may be given more than once
    #[arg(long, value_name = "NAME")]
    function: Vec<String>,
    /// Fold the tree to at most this many calls [default: 200, or 60 for svg]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=5000))]
    calls: Option<u16>,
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
    /// A picture for a slide
    Svg,
    /// One JSON object, for programs
    Json,
}

impl Options {
    fn format(&self) -> Format {
        match self.format {
            Some(format) => format,
            None if self.output.has_extension("svg") => Format::Svg,
            None if self.output.has_extension("json") => Format::Json,
            None => Format::Text,
        }
    }

    /// A picture must fit a slide, unless a size is asked for.
    fn size(&self) -> Size {
        if self.calls.is_none() && self.format() == Format::Svg {
            return Size { calls: 60, levels: 12, inner_row: 8 };
        }
        let calls = self.calls.map_or(200, usize::from);
        Size { calls, levels: MOST_LEVELS, inner_row: calls }
    }
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let program = options.language.load(&options.file)?;
    options.output.spare(&program)?;
    let obstacles = Problem::obstacles(&program);
    if obstacles.is_empty() {
        check_names(&program, &options.function)?;
    }
    let format = match options.format() {
        Format::Json => return as_json(&program, &obstacles, options),
        Format::Text => diagram::Format::Text,
        Format::Svg => diagram::Format::Svg,
    };
    if complain(&obstacles) {
        return Ok(Status::Failure);
    }
    let trace = run(&program, options, &mut Aside);
    options.output.write(|out| out.write_all(diagram::draw_calls(&trace, format).as_bytes()))?;
    match trace.ending {
        Ok(_) => Ok(Status::Success),
        Err(failure) => {
            complain(&[Problem::failed(*failure)]);
            Ok(Status::Failure)
        }
    }
}

/// A misspelt name would give an empty tree, as if the function were never called.
fn check_names(program: &Program, wanted: &[String]) -> Result<(), Trouble> {
    let is_function = |name: &str| {
        program.files().iter().map(|&file| &program[file]).any(|module| {
            let tree = module.tree();
            let mut lambdas = tree.nodes().filter(|&node| matches!(tree[node], Kind::Lambda(_)));
            lambdas.any(|lambda| module.function_name(lambda) == Some(name))
        })
    };
    match wanted.iter().find(|name| !is_function(name)) {
        Some(name) => {
            Err(Trouble::Refused(format!("The program declares no function {}.", quoted(name))))
        }
        None => Ok(()),
    }
}

fn run(program: &Program, options: &Options, console: &mut impl Console) -> Trace {
    let mut machine = Machine::new(options.memory.machine_options());
    machine.load(program);
    let deadline =
        console::interrupt_when_asked(options.time.timeout, &machine.options().interrupt);
    let wanted = trace::Options { size: options.size(), only: options.function.clone() };
    trace::trace(&mut machine, &wanted, &mut |machine, stop| {
        console::host(machine, stop, console, deadline)
    })
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Report<'a> {
    functions: Vec<FunctionJson<'a>>,
    most_pending: usize,
    tree: Vec<CallJson<'a>>,
    /// How many calls come after those in `tree`.
    folded: u64,
    output: &'a str,
    value: Option<&'a str>,
    errors: Vec<report::Json>,
}

#[derive(Serialize)]
struct FunctionJson<'a> {
    name: &'a str,
    #[serde(flatten)]
    place: Place,
    calls: u64,
}

#[derive(Serialize)]
struct CallJson<'a> {
    name: &'a str,
    /// An index into `functions`.
    function: usize,
    arguments: &'a [String],
    result: Option<&'a str>,
    tail: bool,
    repeated: bool,
    children: Vec<CallJson<'a>>,
    folded: u64,
}

fn as_json(program: &Program, obstacles: &[Problem], options: &Options) -> Result<Status, Trouble> {
    let mut transcript = Transcript::new(options.memory.machine_options().max_memory);
    let trace = obstacles.is_empty().then(|| run(program, options, &mut transcript));
    let report = match &trace {
        Some(trace) => report_of(trace, &transcript.text),
        None => {
            Report { errors: obstacles.iter().map(Problem::json).collect(), ..Report::default() }
        }
    };
    options.output.write(|out| {
        serde_json::to_writer(&mut *out, &report)?;
        writeln!(out)
    })?;
    Ok(if report.errors.is_empty() { Status::Success } else { Status::Failure })
}

fn report_of<'a>(trace: &'a Trace, output: &'a str) -> Report<'a> {
    let functions = trace.functions.iter().map(|function| FunctionJson {
        name: &function.name,
        place: Place::in_module(&function.module, function.range),
        calls: function.calls,
    });
    let errors = match &trace.ending {
        Ok(_) => Vec::new(),
        Err(failure) => vec![Problem::failed((**failure).clone()).json()],
    };
    Report {
        functions: functions.collect(),
        most_pending: trace.most_pending,
        tree: calls_of(trace, &trace.tree),
        folded: trace.tree.folded(),
        output,
        value: trace.ending.as_deref().ok(),
        errors,
    }
}

fn calls_of<'a>(trace: &'a Trace, row: &'a Row) -> Vec<CallJson<'a>> {
    let calls = row.calls.iter().map(|call| CallJson {
        name: &trace.functions[call.function].name,
        function: call.function,
        arguments: &call.arguments,
        result: call.result.as_deref(),
        tail: call.is_tail,
        repeated: call.is_repeated,
        children: calls_of(trace, &call.inside),
        folded: call.inside.folded(),
    });
    calls.collect()
}
