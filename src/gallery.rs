//! What becomes of the pictures, sounds and drawings of data of a program that runs in a terminal.

mod bar;
mod screen;

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use diagram::{Drawing, MOST_SAVED_DRAWINGS};
use evaluator::{Interrupt, Machine};
use media::{Cancelled, Media, Progress, Unwritten};
use serde::Serialize;

use crate::options::Format;
use crate::report::{plain_warning, printable};
use crate::status::Trouble;
use crate::streams;
use bar::Bar;
use screen::Screen;

#[derive(Args)]
pub(crate) struct MediaFlag {
    /// Save what the program draws and plays in this folder, as 001.png, 002.wav, data-001.svg and so on
    #[arg(long, value_name = "DIR")]
    media: Option<PathBuf>,
}

/// Nothing goes to standard output, which has only what the program displays.
pub(crate) struct Gallery {
    folder: Option<PathBuf>,
    /// With JSON, it only keeps its list.
    format: Format,
    listed: Vec<Listed>,
    /// The drawings of `draw_data` are not listed, and their files have numbers of their own.
    saved_drawings: usize,
    drawings_in_run: usize,
    /// While the program samples a curve, a wave or an animation.
    sampling: Option<Bar>,
}

/// A row of `media` in the JSON of `run`.
#[derive(Serialize)]
pub(crate) struct Listed {
    kind: &'static str,
    file: Option<String>,
    line: u32,
}

impl Gallery {
    /// Makes the folder at once, so that a wrong one is noticed before a long run.
    pub(crate) fn open(flag: &MediaFlag, format: Format) -> Result<Gallery, Trouble> {
        if let Some(folder) = &flag.media {
            fs::create_dir_all(folder).map_err(|error| cannot_write(folder, error))?;
        }
        Ok(Gallery {
            folder: flag.media.clone(),
            format,
            listed: Vec::new(),
            saved_drawings: 0,
            drawings_in_run: 0,
            sampling: None,
        })
    }

    pub(crate) fn listed(&self) -> &[Listed] {
        &self.listed
    }

    /// Each entry of the REPL is a run, and may save as many drawings as a program.
    pub(crate) fn begin_run(&mut self) {
        self.drawings_in_run = 0;
    }

    /// Call it now and then while a program runs.
    pub(crate) fn show_progress(&mut self, machine: &Machine) {
        match machine.progress() {
            Some(share) => self.sampling.get_or_insert_with(Bar::new).show("Computing", share),
            None => self.sampling = None,
        }
    }

    /// Call it before anything else is written to the terminal.
    pub(crate) fn wipe_progress(&mut self) {
        self.sampling = None;
    }

    /// Saves or shows what the program has just drawn or played. An interrupt gives that up.
    pub(crate) fn add(&mut self, media: &Media, machine: &Machine) -> Result<(), Trouble> {
        self.wipe_progress();
        let line = line_of_call(machine);
        if let Some(warning) = media.warning() {
            _ = writeln!(streams::stderr(), "{}", plain_warning(warning));
        }
        let interrupt = &machine.options().interrupt;
        let mut file = None;
        if let Some(folder) = &self.folder {
            let path = folder.join(format!("{:03}.{}", self.listed.len() + 1, media.extension()));
            let draw = |file: &mut _| render(interrupt, |progress| media.write(file, progress));
            match files::create(&path, draw) {
                Ok(()) => {}
                Err(Unwritten::Cancelled) => return Ok(()),
                Err(Unwritten::Failed(error)) => return Err(cannot_write(&path, error)),
            }
            file = Some(path.display().to_string());
        }
        if self.format == Format::Text {
            let caption = format!("{}, from line {line}", media.title());
            let told = match &file {
                Some(file) => Ok(format!("{caption}: saved as {}\n", printable(file))),
                None => self.preview(media, &caption, interrupt),
            };
            let Ok(text) = told else { return Ok(()) };
            _ = streams::stderr().write_all(text.as_bytes());
        }
        self.listed.push(Listed { kind: media.kind(), file, line });
        Ok(())
    }

    /// Saves what `draw_data` has just drawn, if there is a folder. Gives the lines to show for it.
    pub(crate) fn add_drawing(
        &mut self,
        drawing: &Drawing,
        machine: &Machine,
    ) -> Result<String, Trouble> {
        let mut text = drawing.text();
        let Some(folder) = &self.folder else { return Ok(text) };
        self.drawings_in_run += 1;
        if self.drawings_in_run <= MOST_SAVED_DRAWINGS {
            self.saved_drawings += 1;
            let path = folder.join(format!("data-{:03}.svg", self.saved_drawings));
            files::create(&path, |file| file.write_all(drawing.svg().as_bytes()))
                .map_err(|error| cannot_write(&path, error))?;
            if self.format == Format::Text {
                let caption = format!("{}, from line {}", Drawing::TITLE, line_of_call(machine));
                text += &format!("{caption}: saved as {}\n", printable(&path.to_string_lossy()));
            }
        } else if self.drawings_in_run == MOST_SAVED_DRAWINGS + 1 {
            text += &Drawing::note_on_limit();
        }
        Ok(text)
    }

    /// The picture, or an animation's first frame, and a line that says how to get more.
    fn preview(
        &self,
        media: &Media,
        caption: &str,
        interrupt: &Interrupt,
    ) -> Result<String, Cancelled> {
        let mut text = String::new();
        if let Some(picture) = media.frames().first()
            && io::stderr().is_terminal()
        {
            text = render(interrupt, |progress| Screen::detect().draw(picture, progress))?;
        }
        Ok(format!("{text}{caption}. To save it, run with `--media DIR`.\n"))
    }
}

fn line_of_call(machine: &Machine) -> u32 {
    let caller = machine.innermost_caller();
    caller.module.parse.lines.line(caller.range.start()) + 1
}

/// Does some rendering under a progress bar, until it is interrupted.
fn render<T>(interrupt: &Interrupt, work: impl FnOnce(Progress<'_>) -> T) -> T {
    let bar = Bar::new();
    let listener = |share: f64| {
        bar.show("Drawing", share);
        if interrupt.is_raised() { Err(Cancelled) } else { Ok(()) }
    };
    work(Progress::new(&listener))
}

fn cannot_write(path: &Path, error: io::Error) -> Trouble {
    Trouble::Write(path.to_owned(), error.into())
}
