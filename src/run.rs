//! `sourcescope run`

mod in_editor;

use std::io::BufWriter;
use std::path::PathBuf;

use clap::Args;
use evaluator::Machine;
use files::ReadError;

use crate::console::Console;
use crate::gallery::{Gallery, MediaFlag};
use crate::json_writer::JsonWriter;
use crate::options::{CameraFlag, Displayed, Format, LanguageFlags, LimitFlags};
use crate::report::{Problem, complain};
use crate::running::{self, Conclusion};
use crate::status::{Status, Trouble};
use crate::streams;
use in_editor::{EditorFlags, EditorTerminal};

/// JSON up to this size is written only when it is whole.
const KEPT_JSON_BYTES: usize = 4 << 20;

#[derive(Args)]
pub(crate) struct Options {
    /// The program, or `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    language: LanguageFlags,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    pub(crate) limits: LimitFlags,
    #[command(flatten)]
    media: MediaFlag,
    #[command(flatten)]
    camera: CameraFlag,
    #[command(flatten)]
    editor: EditorFlags,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let mut gallery = Gallery::open(&options.media, options.format)?;
    match options.format {
        Format::Text => {
            let mut terminal = EditorTerminal::new(&options.editor);
            let conclusion = run(options, Displayed::PassedOn, &mut terminal, &mut gallery)?;
            match &conclusion {
                Ok(value) => {
                    terminal.display(value)?;
                    terminal.display("\n")?;
                    terminal.flush()?;
                }
                Err(problems) => _ = complain(problems),
            }
            terminal.wait_for_editor();
            Ok(Status::of(&conclusion))
        }
        Format::Json => {
            // The output comes first, so that it need not be kept in memory here.
            let mut out = BufWriter::with_capacity(KEPT_JSON_BYTES, streams::stdout());
            let mut json = JsonWriter::new(&mut out);
            let conclusion = run(options, Displayed::Kept, &mut json, &mut gallery)?;
            let write_rest = || {
                json.conclusion(&conclusion)?;
                json.field("media", gallery.listed())?;
                json.finish()
            };
            Ok(Status::of(&conclusion).after_writing(write_rest()))
        }
    }
}

fn run(
    options: &Options,
    displayed: Displayed,
    console: &mut dyn Console,
    gallery: &mut Gallery,
) -> Result<Conclusion, Trouble> {
    let program = match options.language.load(&options.file) {
        Err(Trouble::Read(path, ReadError::TooLarge)) => {
            return Ok(Err(vec![Problem::too_large(&path)]));
        }
        loaded => loaded?,
    };
    let machine = options.limits.memory.machine_options();
    let machine = options.camera.add_to(machine, options.language.disk())?;
    let obstacles = Problem::obstacles(&program);
    if !obstacles.is_empty() {
        return Ok(Err(obstacles));
    }
    let mut machine = Machine::new(machine);
    machine.load(&program);
    running::run(&options.limits.runner(displayed), &mut machine, console, gallery)
}
