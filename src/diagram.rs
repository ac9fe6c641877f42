//! `sourcescope diagram`

mod driver;
mod moment;
mod page;
mod texts;

use std::io::Write;

use analysis::Program;
use clap::{Args, ValueEnum, value_parser};
use debugger::{Debugger, DiagramOptions};
use diagram::{HiddenFunctions, Selection};
use syntax::quoted;

use crate::model_flags::{ModelFlags, Request};
use crate::options::{CameraFlag, EveryEnvFlag};
use crate::report::{Problem, complain, plain_error};
use crate::status::{Status, Trouble};
use crate::{streams, world};
use driver::{Arrival, Driver};
use moment::MomentFlags;
use page::{By, Page};

const DEFAULT_STEPS: u32 = 1000;

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    moment: MomentFlags,
    /// Leave out the functions that the top level declares, or with `=all` draw none
    #[arg(long, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "top-level")]
    hide_functions: Option<WhichFunctions>,
    /// Draw only these names, with commas between them, and what they reach
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Draw the frames that have no names too
    #[arg(long)]
    show_empty_frames: bool,
    /// Draw the latest frames that nothing reaches any more, faded
    #[arg(long)]
    show_unreachable: bool,
    /// Draw control and stash beside the frames
    #[arg(long)]
    show_control_and_stash: bool,
    #[command(flatten)]
    control: EveryEnvFlag,
    /// Leave the values blank, to be filled in
    #[arg(long)]
    worksheet: bool,
    /// How a page steps when it is opened [default: component]
    #[arg(long, value_enum)]
    by: Option<By>,
    /// Cut a page after this many such steps [default: 1000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=100_000))]
    steps: Option<u32>,
    #[command(flatten)]
    pub(crate) model: ModelFlags<Format>,
    #[command(flatten)]
    camera: CameraFlag,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// A picture for a slide
    Svg,
    /// For a terminal
    #[default]
    Text,
    /// One page that steps through the run in any browser
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
enum WhichFunctions {
    TopLevel,
    All,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let Request { program, format, destination } = options.model.request()?;
    options.check_against(format)?;
    if complain(&Problem::obstacles(&program)) {
        return Ok(Status::Failure);
    }
    let selection = options.selection(&program)?;
    let is_page = format == Format::Html;
    let mut debugger = Debugger::new(&program, options.for_debugger(is_page)?);
    let moment = options.moment.arm(&mut debugger)?;
    let mut driver = Driver::new(debugger, &options.model.limits, is_page);

    let mut arrival = driver.run()?;
    if let (Arrival::AtEnd, Some(moment)) = (&arrival, &moment) {
        _ = writeln!(streams::stderr(), "{}", plain_error(&moment.missed(&driver.debugger)));
        moment.advise(&driver.debugger);
        return Ok(Status::Failure);
    }
    let picture_format = match format {
        Format::Svg => Some(diagram::Format::Svg),
        Format::Text => Some(diagram::Format::Text),
        Format::Html => None,
    };
    if let Some(format) = picture_format {
        let wanted = DiagramOptions {
            show_unreachable: options.show_unreachable,
            show_control_and_stash: options.show_control_and_stash,
            selection,
            is_worksheet: options.worksheet,
            ..DiagramOptions::plain(format)
        };
        let picture = driver.debugger.diagram(None, wanted);
        destination.write(|out| out.write_all(picture.as_bytes()))?;
    } else {
        let steps = options.steps.unwrap_or(DEFAULT_STEPS) as usize;
        let mut page = Page::new(&program, selection, options.by.unwrap_or_default(), steps);
        arrival = page.record(&mut driver, arrival)?;
        destination.write(|out| page.write(out))?;
    }
    // Where a program has failed, its environment is worth seeing all the same.
    if let Arrival::Failed(problem) = arrival {
        complain(&[*problem]);
        return Ok(Status::Failure);
    }
    Ok(Status::Success)
}

impl Options {
    fn check_against(&self, format: Format) -> Result<(), Trouble> {
        let why = if format == Format::Html && self.worksheet {
            "A worksheet is one picture, so `--worksheet` goes with the format `svg` or `text`."
        } else if format != Format::Html && (self.by.is_some() || self.steps.is_some()) {
            "`--by` and `--steps` are for a page that steps. Add `--format html`."
        } else {
            return Ok(());
        };
        Err(Trouble::Refused(why.to_owned()))
    }

    fn selection(&self, program: &Program) -> Result<Selection, Trouble> {
        let names: Vec<String> = self.only.iter().map(|name| name.trim().to_owned()).collect();
        if let Some(unknown) = names.iter().find(|name| !declares(program, name)) {
            let why = format!("The program declares no name {}.", quoted(unknown));
            return Err(Trouble::Refused(why));
        }
        let hidden_functions = self.hide_functions.map(|which| match which {
            WhichFunctions::TopLevel => HiddenFunctions::TopLevel,
            WhichFunctions::All => HiddenFunctions::All,
        });
        Ok(Selection { names, hidden_functions })
    }

    fn for_debugger(&self, is_page: bool) -> Result<debugger::Options, Trouble> {
        let machine = evaluator::Options {
            kept_frames: if self.show_unreachable { diagram::KEPT_FRAMES } else { 0 },
            empty_frames: self.show_empty_frames,
            ..self.model.limits.memory.machine_options()
        };
        Ok(debugger::Options {
            machine: self.camera.add_to(machine, self.model.disk())?,
            clock: world::now,
            stop_on_entry: is_page && !self.moment.is_given(),
            stop_at_debugger: false,
            show_every_env: self.control.show_every_env,
            print_value: false,
        })
    }
}

fn declares(program: &Program, name: &str) -> bool {
    program.files().iter().any(|&file| {
        let module = &program[file];
        module.scopes.declarations().any(|id| module.name_of(id) == name)
    })
}
