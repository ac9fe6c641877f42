//! `sourcescope diagram`

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use debugger::{Breakpoint, Debugger, DiagramOptions, Event, Folds, Reason, Rule};
use diagram::Format;
use evaluator::Output;

use crate::console::{self, Aside, Console};
use crate::destination::OutputFlag;
use crate::options::{EveryEnvFlag, LanguageFlags, MemoryFlag, TimeoutFlag};
use crate::report::{Problem, complain, plain_error, plain_note};
use crate::status::{Status, Trouble};
use crate::streams;
use crate::world;

#[derive(Args)]
pub(crate) struct Options {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// Draw when this line is reached, before it is evaluated [default: at the end]
    #[arg(long, value_name = "N")]
    line: Option<NonZero<u32>>,
    /// Draw when the line is reached for the Nth time
    #[arg(long, value_name = "N", requires = "line", default_value_t = 1, value_parser = value_parser!(u32).range(1..=10_000_000))]
    hit: u32,
    /// [default: svg if OUT ends in .svg, or else text]
    #[arg(long, value_parser = PossibleValuesParser::new(["svg", "text"]).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputFlag,
    /// Draw the latest frames that nothing reaches any more, faded
    #[arg(long)]
    show_unreachable: bool,
    /// Draw control and stash beside the frames
    #[arg(long)]
    show_control_and_stash: bool,
    #[command(flatten)]
    control: EveryEnvFlag,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    time: TimeoutFlag,
    #[command(flatten)]
    memory: MemoryFlag,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let program = options.language.load(&options.file)?;
    if complain(&Problem::obstacles(&program)) {
        return Ok(Status::Failure);
    }
    options.output.spare(&program)?;
    let kept_frames = if options.show_unreachable { diagram::KEPT_FRAMES } else { 0 };
    let machine = evaluator::Options { kept_frames, ..options.memory.machine_options() };
    let start = debugger::Options {
        machine,
        clock: world::now,
        stop_on_entry: false,
        stop_at_debugger: false,
        show_every_env: options.control.show_every_env,
        print_value: false,
    };
    let mut debugger = Debugger::new(&program, start);
    let mut drawn_line = None;
    if let Some(line) = options.line {
        let entry = debugger.machine().bytecode().entry();
        let Some(location) = debugger.locator().line(entry, line.get() - 1) else {
            let why = format!("There is no code on line {line} or after it.");
            return Ok(refuse(Status::Trouble, &why));
        };
        let lines = &debugger.machine().bytecode().module(entry).parse.lines;
        let found = lines.line(location.range.start()) + 1;
        if found != line.get() {
            let moved = format!("Line {line} has nothing to stop at, so this draws line {found}.");
            _ = writeln!(streams::stderr(), "{}", plain_note(&moved));
        }
        drawn_line = Some(found);
        let hit = Rule::new(None, Some(&options.hit.to_string()), None)
            .expect("the flag has the range of a hit count");
        debugger.set_breakpoints(vec![Breakpoint { id: 1, trigger: location.trigger, rule: hit }]);
    }

    let status = match (run(&mut debugger, options)?, drawn_line) {
        (Halt::AtEnd, Some(line)) => {
            let often =
                if options.hit > 1 { format!(" {} times", options.hit) } else { String::new() };
            let why = format!("The program ended without reaching line {line}{often}.");
            return Ok(refuse(Status::Failure, &why));
        }
        (Halt::AtEnd | Halt::AtLine, _) => Status::Success,
        // Where a program has failed, its environment is worth seeing.
        (Halt::Failed(problem), _) => {
            complain(&[*problem]);
            Status::Failure
        }
    };
    let implied = if options.output.has_extension("svg") { Format::Svg } else { Format::Text };
    let wanted = DiagramOptions {
        format: options.format.unwrap_or(implied),
        show_unreachable: options.show_unreachable,
        show_control_and_stash: options.show_control_and_stash,
        folds: Folds::default(),
    };
    let picture = debugger.diagram(None, wanted);
    options.output.write(|out| out.write_all(picture.as_bytes()))?;
    Ok(status)
}

fn refuse(status: Status, why: &str) -> Status {
    _ = writeln!(streams::stderr(), "{}", plain_error(why));
    status
}

enum Halt {
    AtLine,
    AtEnd,
    Failed(Box<Problem>),
}

fn run(debugger: &mut Debugger, options: &Options) -> io::Result<Halt> {
    let interrupt = debugger.machine().options().interrupt.clone();
    if let Some(timeout) = options.time.timeout {
        console::interrupt_after(timeout, interrupt.clone());
    }
    let failed = |failure| Ok(Halt::Failed(Box::new(Problem::failed(failure))));
    loop {
        if interrupt.is_raised() {
            interrupt.clear();
            debugger.pause();
        }
        match debugger.proceed() {
            // A diagram shows the runes that are in the environment, and not those that are drawn.
            None | Some(Event::Output(Output::Media(_))) => {}
            Some(Event::Output(Output::Text(text)) | Event::Draw(text) | Event::Log(text)) => {
                _ = Aside.display(&text)?;
            }
            Some(Event::Prompt(question)) => {
                let answer = Aside.prompt(&question, &interrupt);
                if !interrupt.is_raised() {
                    debugger.answer(answer);
                }
            }
            Some(Event::Stopped(Reason::Pause)) => {
                let timeout = options.time.timeout.unwrap_or_default();
                return failed(console::timed_out(debugger.machine(), timeout));
            }
            Some(Event::Stopped(_)) => {
                return match debugger.failure() {
                    Some(failure) => failed(failure.clone()),
                    None => Ok(Halt::AtLine),
                };
            }
            Some(Event::Ended(_)) => return Ok(Halt::AtEnd),
        }
    }
}
