//! `sourcescope trace`

use std::io::{self, Write};

use analysis::Program;
use clap::{Args, ValueEnum, value_parser};
use evaluator::Machine;
use serde::Serialize;
use syntax::{Kind, quoted};
use trace::{Row, Size, Trace};

use crate::console::{Aside, Console, Transcript};
use crate::json_writer::JsonWriter;
use crate::model_flags::{ModelFlags, Request};
use crate::options::{CameraFlag, Displayed};
use crate::report::{Problem, RangeJson, complain};
use crate::running::{Conclusion, HostedRun};
use crate::status::{Status, Trouble};

/// More levels than this could be read neither on a screen nor by many a reader of JSON.
const MOST_LEVELS: usize = 50;

#[derive(Args)]
pub(crate) struct Options {
    /// Show only the calls of this function; may be given more than once
    #[arg(long, value_name = "NAME")]
    function: Vec<String>,
    /// Fold the tree to at most this many calls [default: 200, or 60 for svg]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=5000))]
    calls: Option<u16>,
    #[command(flatten)]
    pub(crate) model: ModelFlags<Format>,
    #[command(flatten)]
    camera: CameraFlag,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// A picture for a slide
    Svg,
    /// One JSON object, for programs
    Json,
}

impl Options {
    /// A picture must fit a slide, unless a size is asked for.
    fn size(&self, format: Format) -> Size {
        if self.calls.is_none() && format == Format::Svg {
            return Size { calls: 60, levels: 12, inner_row: 8 };
        }
        let calls = self.calls.map_or(200, usize::from);
        Size { calls, levels: MOST_LEVELS, inner_row: calls }
    }
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let Request { program, format, destination } = options.model.request()?;
    let obstacles = Problem::obstacles(&program);
    if !obstacles.is_empty() {
        if format == Format::Json {
            destination.write(|out| write_json(out, None, "", &Err(obstacles)))?;
        } else {
            complain(&obstacles);
        }
        return Ok(Status::Failure);
    }
    check_names(&program, &options.function)?;
    let wanted = trace::Options { size: options.size(format), only: options.function.clone() };
    let drawn_as = match format {
        Format::Text => diagram::Format::Text,
        Format::Svg => diagram::Format::Svg,
        Format::Json => {
            let traced = run(&program, options, &wanted, Displayed::Kept, Transcript::default())?;
            let Traced { trace, console, conclusion } = traced;
            destination.write(|out| write_json(out, Some(&trace), &console.text, &conclusion))?;
            return Ok(Status::of(&conclusion));
        }
    };
    let Traced { trace, conclusion, .. } =
        run(&program, options, &wanted, Displayed::PassedOn, Aside)?;
    destination.write(|out| out.write_all(diagram::draw_calls(&trace, drawn_as).as_bytes()))?;
    if let Err(problems) = &conclusion {
        complain(problems);
    }
    Ok(Status::of(&conclusion))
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

struct Traced<C> {
    trace: Trace,
    console: C,
    conclusion: Conclusion,
}

fn run<C: Console>(
    program: &Program,
    options: &Options,
    wanted: &trace::Options,
    displayed: Displayed,
    console: C,
) -> Result<Traced<C>, Trouble> {
    let limits = &options.model.limits;
    let machine = options.camera.add_to(limits.memory.machine_options(), options.model.disk())?;
    let mut machine = Machine::new(machine);
    machine.load(program);
    let mut run = HostedRun::begin(&limits.runner(displayed), machine.options(), console);
    let trace = trace::trace(&mut machine, wanted, &mut |machine, stop| run.attend(machine, stop));
    Ok(Traced { conclusion: run.conclude(trace.ending.clone()), trace, console: run.end() })
}

#[derive(Serialize)]
struct FunctionJson<'a> {
    name: &'a str,
    #[serde(flatten)]
    range: RangeJson,
    calls: u64,
}

#[derive(Serialize)]
struct CallJson<'a> {
    name: &'a str,
    /// An index into `functions`.
    function: usize,
    began: u64,
    arguments: &'a [String],
    result: Option<&'a str>,
    tail: bool,
    repeated: bool,
    children: Vec<CallJson<'a>>,
    folded: u64,
}

/// A program that cannot start has no trace.
fn write_json(
    out: &mut dyn Write,
    trace: Option<&Trace>,
    output: &str,
    conclusion: &Conclusion,
) -> io::Result<()> {
    let mut json = JsonWriter::new(out);
    json.field("functions", &trace.map_or(Vec::new(), functions_of))?;
    json.field("mostPending", &trace.map_or(0, |trace| trace.most_pending))?;
    json.field("steps", &trace.map_or(0, |trace| trace.steps))?;
    json.field("tree", &trace.map_or(Vec::new(), |trace| calls_of(trace, &trace.tree)))?;
    json.field("folded", &trace.map_or(0, |trace| trace.tree.folded()))?;
    json.output(output)?;
    json.conclusion(conclusion)?;
    json.finish()
}

fn functions_of(trace: &Trace) -> Vec<FunctionJson<'_>> {
    let functions = trace.functions.iter().map(|function| FunctionJson {
        name: &function.name,
        range: RangeJson::in_module(&function.module, function.range),
        calls: function.calls,
    });
    functions.collect()
}

fn calls_of<'a>(trace: &'a Trace, row: &'a Row) -> Vec<CallJson<'a>> {
    let calls = row.calls.iter().map(|call| CallJson {
        name: &trace.functions[call.function].name,
        function: call.function,
        began: call.began,
        arguments: &call.arguments,
        result: call.result.as_deref(),
        tail: call.is_tail,
        repeated: call.is_repeated,
        children: calls_of(trace, &call.inside),
        folded: call.inside.folded(),
    });
    calls.collect()
}
