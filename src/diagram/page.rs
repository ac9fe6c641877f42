//! A run as one page of HTML that steps through the environment model.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use analysis::{FileId, Module, Program};
use clap::ValueEnum;
use debugger::{Motion, RecordedStep, Recorder};
use diagram::{Column, Selection};
use serde::Serialize;
use serde_json::json;
use syntax::ColumnUnit;

use super::driver::{Arrival, Driver};
use super::texts::Texts;
use crate::page::{self, name_in_page};
use crate::progress::Progress;
use crate::report::{ProblemJson, count, plain_note};
use crate::status::Trouble;
use crate::streams;

const STYLES: [&str; 1] = [include_str!("page/page.css")];
const SCRIPTS: [&str; 4] = [
    include_str!("../page/png.js"),
    include_str!("page/listing.js"),
    include_str!("page/picture.js"),
    include_str!("page/page.js"),
];

/// A loop can go round for ever and change nothing. So for each step that is asked for, a page has
/// at most this many components.
const MOST_COMPONENTS_TO_A_STEP: usize = 20;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum By {
    #[default]
    Component,
    Statement,
    /// Of the environment
    Change,
}

pub(super) struct Page {
    recorder: Recorder,
    by: By,
    most_steps: usize,
    /// The program's own file, and then the others that a step has been in.
    files: Vec<Arc<Module>>,
    words: Texts,
    pictures: Texts,
    steps: Vec<Step>,
    /// How many of them each way has.
    lengths: BTreeMap<By, usize>,
    /// Why the page ends, unless that is the end of the program.
    ending: Option<Ending>,
}

/// Its texts are numbers of [`Texts`].
#[derive(Serialize)]
struct Step {
    /// The file, and the line and column of the start and of the end. All count from 0.
    place: Option<[u32; 5]>,
    sentence: usize,
    control: usize,
    stash: usize,
    #[serde(skip_serializing_if = "String::is_empty")]
    displayed: String,
    pictures: BTreeMap<By, usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Ending {
    Cut(String),
    Failure(Box<ProblemJson>),
}

impl Page {
    pub(super) fn new(program: &Program, selection: Selection, by: By, most_steps: usize) -> Page {
        Page {
            recorder: Recorder::new(selection),
            by,
            most_steps,
            files: vec![program[FileId::ENTRY].clone()],
            words: Texts::default(),
            pictures: Texts::default(),
            steps: Vec::new(),
            lengths: BTreeMap::new(),
            ending: None,
        }
    }

    /// Goes on from where the driver has arrived, and says where it has arrived in the end.
    pub(super) fn record(
        &mut self,
        driver: &mut Driver,
        mut arrival: Arrival,
    ) -> Result<Arrival, Trouble> {
        driver.debugger.set_breakpoints(Vec::new());
        driver.debugger.set_stop_at_end(true);
        let mut progress = Progress::of("Drawing", self.most_steps, "steps");
        while let Arrival::AtPause = arrival {
            let ways = self.recorder.ways_here(driver.debugger.stack());
            if !ways.is_empty() {
                self.add_step(driver, &ways);
            }
            if ways.iter().any(|&way| By::from(way) == self.by) {
                progress.advance();
            }
            if let Some(full) = self.full_way() {
                progress.hide();
                self.cut(full);
                return Ok(arrival);
            }
            driver.debugger.resume(Motion::NextPause);
            arrival = driver.run()?;
        }
        self.add_step(driver, &debugger::By::ALL);
        if let Arrival::Failed(problem) = &arrival {
            let name_of = |path: &str| name_in_page(Path::new(path), &self.files[0].path);
            self.ending = Some(Ending::Failure(Box::new(problem.json().renamed(&name_of))));
        }
        Ok(arrival)
    }

    fn full_way(&self) -> Option<By> {
        if self.lengths[&self.by] == self.most_steps {
            Some(self.by)
        } else if self.lengths[&By::Component] == MOST_COMPONENTS_TO_A_STEP * self.most_steps {
            Some(By::Component)
        } else {
            None
        }
    }

    fn cut(&mut self, by: By) {
        let way = by.to_possible_value().expect("each way has a name");
        let steps = count(self.lengths[&by], "step");
        let cut =
            format!("The page ends after {steps} by {}, and the run goes on.", way.get_name());
        let advice = "For more, raise `--steps`. To begin later, add `--break`.";
        _ = writeln!(streams::stderr(), "{}", plain_note(&format!("{cut} {advice}")));
        self.ending = Some(Ending::Cut(cut));
    }

    fn add_step(&mut self, driver: &mut Driver, ways: &[debugger::By]) {
        let RecordedStep { place, sentence, control, stash, pictures } =
            self.recorder.record(&driver.debugger, ways);
        let place = place.map(|place| {
            let module = driver.debugger.machine().bytecode().module(place.unit);
            let [start, end] = [place.range.start(), place.range.end()]
                .map(|offset| module.parse.lines.position(offset, ColumnUnit::Utf16));
            let file = self.number_of(module) as u32;
            [file, start.line, start.column, end.line, end.column]
        });
        let mut step = Step {
            place,
            sentence: self.words.add(&sentence),
            control: self.words.add(&rows(&control)),
            stash: self.words.add(&rows(&stash)),
            displayed: driver.take_output(),
            pictures: BTreeMap::new(),
        };
        for (by, svg) in pictures {
            step.pictures.insert(by.into(), self.pictures.add(&svg));
            *self.lengths.entry(by.into()).or_default() += 1;
        }
        self.steps.push(step);
    }

    fn number_of(&mut self, module: &Arc<Module>) -> usize {
        self.files.iter().position(|file| file.path == module.path).unwrap_or_else(|| {
            self.files.push(module.clone());
            self.files.len() - 1
        })
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let file = |module: &Arc<Module>| {
            let name = name_in_page(&module.path, &self.files[0].path);
            json!({ "name": name, "text": module.text })
        };
        let run = json!({
            "files": self.files.iter().map(file).collect::<Vec<_>>(),
            "by": self.by,
            "ending": self.ending,
        });
        page::begin(out, "Environment model", &STYLES)?;
        page::data(out, "run", |out| Ok(serde_json::to_writer(out, &run)?))?;
        page::data(out, "steps", |out| Ok(serde_json::to_writer(out, &self.steps)?))?;
        page::data(out, "words", |out| Ok(serde_json::to_writer(out, &self.words)?))?;
        page::data(out, "pictures", |out| write!(out, "\"{}\"", self.pictures.packed()?))?;
        page::end(out, &SCRIPTS)
    }
}

impl From<debugger::By> for By {
    fn from(by: debugger::By) -> By {
        match by {
            debugger::By::Component => By::Component,
            debugger::By::Statement => By::Statement,
            debugger::By::Change => By::Change,
        }
    }
}

/// One line for each entry, top first.
fn rows(column: &Column) -> String {
    let mut text: String = column.top.iter().map(|entry| entry.replace('\n', " ") + "\n").collect();
    match column.rest {
        Some(0) => {}
        Some(more) => text += &format!("… {more} more\n"),
        None => text += "… thousands more\n",
    }
    text
}
