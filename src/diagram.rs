//! `sourcescope diagram`

use std::io::Write;
use std::num::NonZero;

use clap::{Args, ValueEnum, value_parser};
use debugger::{Breakpoint, Debugger, DiagramOptions, Event, Folds, Reason, Rule};
use evaluator::Output;
use runner::Runner;

use crate::console::{Aside, Console};
use crate::model_flags::{ModelFlags, Request};
use crate::options::{Displayed, EveryEnvFlag};
use crate::report::{Problem, complain, plain_error, plain_note};
use crate::status::{Status, Trouble};
use crate::{running, streams, world};

#[derive(Args)]
pub(crate) struct Options {
    /// Draw when this line is reached, before it is evaluated [default: at the end]
    #[arg(long, value_name = "N")]
    line: Option<NonZero<u32>>,
    /// Draw when the line is reached for the Nth time
    #[arg(long, value_name = "N", requires = "line", default_value_t = 1, value_parser = value_parser!(u32).range(1..=10_000_000))]
    hit: u32,
    /// Draw the latest frames that nothing reaches any more, faded
    #[arg(long)]
    show_unreachable: bool,
    /// Draw control and stash beside the frames
    #[arg(long)]
    show_control_and_stash: bool,
    #[command(flatten)]
    control: EveryEnvFlag,
    #[command(flatten)]
    pub(crate) model: ModelFlags<Format>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum Format {
    /// A picture for a slide
    Svg,
    /// For a terminal
    #[default]
    Text,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let Request { program, format, destination } = options.model.request()?;
    if complain(&Problem::obstacles(&program)) {
        return Ok(Status::Failure);
    }
    let limits = &options.model.limits;
    let kept_frames = if options.show_unreachable { diagram::KEPT_FRAMES } else { 0 };
    let machine = evaluator::Options { kept_frames, ..limits.memory.machine_options() };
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

    let status = match (run(&mut debugger, &limits.runner(Displayed::PassedOn))?, drawn_line) {
        (Arrival::AtEnd, Some(line)) => {
            let often =
                if options.hit > 1 { format!(" {} times", options.hit) } else { String::new() };
            let why = format!("The program ended without reaching line {line}{often}.");
            return Ok(refuse(Status::Failure, &why));
        }
        (Arrival::AtEnd | Arrival::AtLine, _) => Status::Success,
        // Where a program has failed, its environment is worth seeing.
        (Arrival::Failed(problem), _) => {
            complain(&[*problem]);
            Status::Failure
        }
    };
    let wanted = DiagramOptions {
        format: match format {
            Format::Svg => diagram::Format::Svg,
            Format::Text => diagram::Format::Text,
        },
        show_unreachable: options.show_unreachable,
        show_control_and_stash: options.show_control_and_stash,
        folds: Folds::default(),
    };
    let picture = debugger.diagram(None, wanted);
    destination.write(|out| out.write_all(picture.as_bytes()))?;
    Ok(status)
}

fn refuse(status: Status, why: &str) -> Status {
    _ = writeln!(streams::stderr(), "{}", plain_error(why));
    status
}

enum Arrival {
    AtLine,
    AtEnd,
    Failed(Box<Problem>),
}

fn run(debugger: &mut Debugger, runner: &Runner) -> Result<Arrival, Trouble> {
    let interrupt = debugger.machine().options().interrupt.clone();
    let mut run = runner.begin(debugger.machine().options());
    let mut halt = None;
    loop {
        // Only a pause can be drawn, so after a halt the program goes on to the next one.
        if let Err(why) = run.check(debugger.machine()) {
            halt = Some(why);
            interrupt.clear();
            debugger.pause();
        }
        match debugger.proceed() {
            // A diagram shows the runes that are in the environment, and not those that are drawn.
            None | Some(Event::Output(Output::Media(_))) => {}
            Some(Event::Output(Output::Text(text)) | Event::Log(text)) => Aside.display(&text)?,
            Some(Event::Draw { drawing, .. }) => Aside.display(&drawing.text())?,
            Some(Event::Prompt(question)) => {
                let answer = Aside.prompt(&question, &interrupt);
                if !interrupt.is_raised() {
                    debugger.answer(answer);
                }
            }
            Some(Event::Stopped(Reason::Pause)) => {
                let halt = halt.expect("only a halt pauses the program");
                let explained = running::explain(halt, debugger.machine(), runner.budget)?;
                return Ok(Arrival::Failed(Box::new(explained.into_problem())));
            }
            Some(Event::Stopped(_)) => {
                return match debugger.failure() {
                    Some(failure) => {
                        Ok(Arrival::Failed(Box::new(Problem::failed(failure.clone()))))
                    }
                    None => Ok(Arrival::AtLine),
                };
            }
            Some(Event::Ended(_)) => return Ok(Arrival::AtEnd),
        }
    }
}
