//! A run's pictures, sounds and drawings of data, as files and as the events of
//! `docs/reference/debug-adapter.md`.
//!
//! The debugger hands each over once, and can always say how many of them the program has made by
//! now. The client is kept at that count: it hears that the later ones are removed when the run goes
//! back, and hears of them again when it goes forwards.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use dap::types::OutputEventCategory;
use debugger::{Drawing, Figure};
use evaluator::{Interrupt, Machine};
use media::{Cancelled, Media, Pen, Picture, Plot, Progress, Sound, Unwritten};
use serde_json::{Value, json};

use crate::client::Client;
use crate::corrections;
use crate::progress::ProgressReport;
use crate::sources::Sources;

/// How many stretches of a waveform a client gets, which is one for each column of a picture.
const STRETCHES: usize = 512;
/// A picture's id is the number of its file, which a drawing of data must not shift. So drawings are
/// counted apart, and their ids are this much more than their numbers.
const DRAWING_IDS: u64 = 1_000_000_000;

#[derive(Default)]
pub(crate) struct Gallery {
    /// The launch option `media`.
    folder: Option<PathBuf>,
    /// In the order in which the program makes them.
    items: Vec<Item>,
    /// How many of them the client has.
    announced: usize,
    last_id: u64,
    last_drawing: u64,
    /// Whether this run has been said to make more drawings than are saved.
    has_noted_limit: bool,
    /// A pause has cut a rendering short, and it must not start again until the program moves.
    is_put_off: bool,
}

struct Item {
    id: u64,
    /// What the client hears. It lacks `file` until that has been saved.
    body: Value,
    /// The name of its file, without the ending.
    stem: String,
    unsaved: Option<Figure>,
}

enum Unsaved {
    Cancelled,
    /// With a sentence for the student.
    Failed(String),
}

impl Gallery {
    /// Takes all items back, for a new run.
    pub(crate) fn start_again(&mut self, folder: Option<PathBuf>, client: &mut Client) {
        self.take_back(0, client);
        let Gallery { last_id, last_drawing, .. } = *self;
        *self = Gallery { folder, last_id, last_drawing, ..Gallery::default() };
    }

    pub(crate) fn resume(&mut self) {
        self.is_put_off = false;
    }

    /// The program has just made its `count`th, for the first time.
    pub(crate) fn add(
        &mut self,
        figure: Figure,
        count: usize,
        machine: &Machine,
        client: &mut Client,
        sources: &Sources,
    ) {
        if let Figure::Media(media) = &figure
            && let Some(warning) = media.warning()
        {
            client.print(OutputEventCategory::Stderr, format!("Warning: {warning}\n"));
        }
        if self.folder.is_none() {
            return mention(&figure, client);
        }
        // Any later ones belong to a future that the user has changed.
        self.take_back(count - 1, client);
        self.items.truncate(count - 1);
        let mut item = self.item(figure);
        let caller = machine.innermost_caller();
        item.body["source"] = corrections::source(&sources.source(caller.unit));
        item.body["line"] = client.span(&caller.module, caller.range).line.into();
        self.items.push(item);
        self.is_put_off = false;
        self.announce(count, &machine.options().interrupt, client);
    }

    /// For a drawing that is not saved, since there are too many. Gives a line to say, once a run.
    pub(crate) fn pass_drawing_over(&mut self) -> Option<String> {
        let is_first = !std::mem::replace(&mut self.has_noted_limit, true);
        (is_first && self.folder.is_some()).then(Drawing::note_on_limit)
    }

    /// Whether the client has asked for files.
    pub(crate) fn is_open(&self) -> bool {
        self.folder.is_some()
    }

    /// Tells the client of the first `count` items, as far as it lacks them.
    pub(crate) fn announce(&mut self, count: usize, interrupt: &Interrupt, client: &mut Client) {
        let Some(folder) = &self.folder else { return };
        while self.announced < count.min(self.items.len()) && !self.is_put_off {
            let item = &mut self.items[self.announced];
            match item.save(folder, interrupt, client) {
                Ok(()) => client.tell_custom("sourcescope/media", item.body.clone()),
                Err(Unsaved::Failed(why)) => client.print(OutputEventCategory::Stderr, why + "\n"),
                Err(Unsaved::Cancelled) => {
                    self.is_put_off = true;
                    return;
                }
            }
            self.announced += 1;
        }
    }

    /// Tells the client that it should have only the first `count` items.
    pub(crate) fn take_back(&mut self, count: usize, client: &mut Client) {
        if count < self.announced {
            let ids: Vec<u64> =
                self.items[count..self.announced].iter().map(|item| item.id).collect();
            client.tell_custom("sourcescope/mediaRemoved", json!({ "ids": ids }));
            self.announced = count;
        }
    }

    /// Saves something that is no part of the run, and gives its item.
    pub(crate) fn save_aside(
        &mut self,
        figure: Figure,
        interrupt: &Interrupt,
        client: &mut Client,
    ) -> Result<Value, String> {
        let mut item = self.item(figure);
        let folder = self.folder.as_ref().ok_or("Viewing needs the launch option `media`.")?;
        match item.save(folder, interrupt, client) {
            Ok(()) => Ok(item.body),
            Err(Unsaved::Failed(why)) => Err(why),
            Err(Unsaved::Cancelled) => Err("The drawing was interrupted.".to_owned()),
        }
    }

    /// For what an expression in the debug console has drawn or played.
    pub(crate) fn show_aside(
        &mut self,
        figure: Figure,
        interrupt: &Interrupt,
        client: &mut Client,
    ) {
        if self.folder.is_none() {
            return mention(&figure, client);
        }
        match self.save_aside(figure, interrupt, client) {
            Ok(item) => client.tell_custom("sourcescope/media", item),
            Err(why) => client.print(OutputEventCategory::Stderr, why + "\n"),
        }
    }

    fn item(&mut self, figure: Figure) -> Item {
        let (id, stem, mut body) = match &figure {
            Figure::Media(media) => {
                self.last_id += 1;
                (self.last_id, format!("{:03}", self.last_id), describe(media))
            }
            Figure::Drawing(_) => {
                self.last_drawing += 1;
                let body = json!({ "kind": "drawing", "title": Drawing::TITLE });
                (DRAWING_IDS + self.last_drawing, format!("data-{:03}", self.last_drawing), body)
            }
        };
        body["id"] = id.into();
        Item { id, body, stem, unsaved: Some(figure) }
    }
}

fn describe(media: &Media) -> Value {
    let mut body = json!({ "kind": media.kind(), "title": media.title() });
    match media {
        Media::Picture(_) => {}
        Media::Animation(animation) => {
            body["duration"] = animation.seconds().into();
            body["frames"] = media.frames().len().into();
        }
        Media::Sound(sound) => {
            body["duration"] = sound.seconds().into();
            body["waveform"] = waveform(sound);
        }
    }
    body
}

impl Item {
    /// It does nothing the second time.
    fn save(
        &mut self,
        folder: &Path,
        interrupt: &Interrupt,
        client: &mut Client,
    ) -> Result<(), Unsaved> {
        let path = |extension: &str| folder.join(format!("{}.{extension}", self.stem));
        match &self.unsaved {
            None => {}
            Some(Figure::Drawing(drawing)) => {
                self.body["file"] =
                    create(&path("svg"), |file| Ok(file.write_all(drawing.svg().as_bytes())?))?;
            }
            Some(Figure::Media(media)) => {
                self.body["file"] = create(&path(media.extension()), |file| {
                    render(media, file, interrupt, client)
                })?;
                let plots: Vec<&Plot> = media.frames().iter().filter_map(plot_in_space).collect();
                if let Some(first) = plots.first() {
                    self.body["space"] = json!({
                        "file": create(&path("points"), |file| write_points(&plots, file))?,
                        "joined": first.style.pen == Pen::Lines,
                        "points": first.points.len(),
                    });
                }
            }
        }
        self.unsaved = None;
        Ok(())
    }
}

fn render(
    media: &Media,
    file: &mut BufWriter<File>,
    interrupt: &Interrupt,
    client: &mut Client,
) -> Result<(), Unwritten> {
    let reporting = RefCell::new((ProgressReport::new("Drawing"), client));
    let listener = |share: f64| {
        let (report, client) = &mut *reporting.borrow_mut();
        report.update(share, client);
        if interrupt.is_raised() { Err(Cancelled) } else { Ok(()) }
    };
    let written = media.write(file, Progress::new(&listener));
    let (report, client) = reporting.into_inner();
    report.end(client);
    written
}

fn write_points(plots: &[&Plot], file: &mut BufWriter<File>) -> Result<(), Unwritten> {
    for point in plots.iter().flat_map(|plot| &plot.points) {
        file.write_all(&point.to_bytes())?;
    }
    Ok(())
}

/// Makes the file's folder too, and gives the path as a client gets it.
fn create(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<(), Unwritten>,
) -> Result<Value, Unsaved> {
    let failed = |error: io::Error| {
        Unsaved::Failed(format!("{} cannot be written: {}.", path.display(), error.kind()))
    };
    fs::create_dir_all(path.parent().expect("the file is in the gallery's folder"))
        .map_err(failed)?;
    match files::create(path, fill) {
        Ok(()) => Ok(path.to_string_lossy().into()),
        Err(Unwritten::Cancelled) => Err(Unsaved::Cancelled),
        Err(Unwritten::Failed(error)) => Err(failed(error)),
    }
}

fn plot_in_space(picture: &Picture) -> Option<&Plot> {
    match picture {
        Picture::Curve(plot) if plot.style.in_space => Some(plot),
        _ => None,
    }
}

fn waveform(sound: &Sound) -> Value {
    let rounded = |level: f64| (level * 1000.0).round() / 1000.0;
    let channel = |channel: usize| -> Value {
        let stretches = sound.waveform(channel, STRETCHES).into_iter();
        stretches
            .map(|stretch| json!([rounded(stretch.lowest), rounded(stretch.highest)]))
            .collect()
    };
    (0..sound.channels).map(channel).collect()
}

/// All that a client hears which has not asked for pictures and sounds. It has a drawing as text.
fn mention(figure: &Figure, client: &mut Client) {
    let Figure::Media(media) = figure else { return };
    let line = format!("{}. To save it, give the launch option `media`.\n", media.title());
    client.print(OutputEventCategory::Console, line);
}
