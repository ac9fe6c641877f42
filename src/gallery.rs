//! What becomes of the pictures and sounds of a program that runs in a terminal.

mod bar;
mod screen;

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use evaluator::{Interrupt, Machine};
use media::{Cancelled, Media, Progress, Unwritten};
use serde::Serialize;

use crate::options::Format;
use crate::report::printable;
use crate::status::Trouble;
use crate::streams;
use bar::Bar;
use screen::Screen;

#[derive(Args)]
pub(crate) struct MediaFlag {
    /// Save what the program draws and plays in this folder, as 001.png, 002.wav and so on
    #[arg(long, value_name = "DIR")]
    media: Option<PathBuf>,
}

/// Nothing goes to standard output, which has only what the program displays.
pub(crate) struct Gallery {
    folder: Option<PathBuf>,
    /// With JSON, it only keeps its list.
    format: Format,
    listed: Vec<Listed>,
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
        Ok(Gallery { folder: flag.media.clone(), format, listed: Vec::new(), sampling: None })
    }

    pub(crate) fn listed(&self) -> &[Listed] {
        &self.listed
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
        let caller = machine.innermost_caller();
        let line = caller.module.parse.lines.line(caller.range.start()) + 1;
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
