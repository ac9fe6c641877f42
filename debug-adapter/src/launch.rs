//! The launch options, and loading a program by them.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use analysis::{Chapter, Choice, Document, Language, Preferences, Program, Variant};
use debugger::{Debugger, Options};
use evaluator::{Failure, Interrupt};
use files::Disk;
use media::Camera;
use serde::{Deserialize, Deserializer, de};
use serde_json::Value;
use syntax::{ColumnUnit, Diagnostic, Position};

use crate::one_test;

/// How many of the reasons that a program cannot start are listed.
const MOST_OBSTACLES: usize = 10;

/// Files, time and chance, for the program that is debugged.
pub struct World {
    pub disk: Disk,
    /// Milliseconds since 1970.
    pub clock: fn() -> f64,
    pub seed: fn() -> u64,
}

/// What every run of a session has in common.
pub(crate) struct Launcher {
    pub(crate) world: World,
    pub(crate) interrupt: Interrupt,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Stepping {
    #[default]
    Component,
    Statement,
}

/// The arguments of `sourcescope/stepping`.
#[derive(Deserialize)]
pub(crate) struct SteppingArguments {
    pub(crate) stepping: Stepping,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Launch {
    pub(crate) program: String,
    #[serde(deserialize_with = "parsed")]
    chapter: Option<Chapter>,
    #[serde(deserialize_with = "parsed")]
    variant: Option<Variant>,
    /// The editor's setting, which gives way to the file's comment and its folder's settings.
    #[serde(deserialize_with = "parsed")]
    default_chapter: Option<Chapter>,
    #[serde(deserialize_with = "parsed")]
    default_variant: Option<Variant>,
    stop_on_entry: bool,
    /// The call to stop in first, by its `began` in a trace.
    stop_at_call: Option<u64>,
    /// The line of the test to run, counted from 1.
    test: Option<u32>,
    /// What tells that test from the others, once it has been found.
    #[serde(skip)]
    pub(crate) test_id: Option<String>,
    pub(crate) no_debug: bool,
    stepping: Option<Stepping>,
    /// What `sourcescope/stepping` has chosen in its place.
    #[serde(skip)]
    pub(crate) switched_stepping: Option<Stepping>,
    show_empty_frames: bool,
    show_every_env: bool,
    step_into_library: bool,
    /// Where pictures and sounds are saved.
    pub(crate) media: Option<PathBuf>,
    /// What stands for the camera of a video filter. It counts from the program's folder.
    camera: Option<PathBuf>,
    /// In MiB.
    max_memory: Option<u32>,
    pub(crate) throttle_output: Option<bool>,
    pub(crate) report_running: Option<bool>,
}

/// A chapter may be a number or a string.
fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    json: D,
) -> Result<Option<T>, D::Error> {
    let json = Value::deserialize(json)?;
    let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
    text.parse().map(Some).map_err(de::Error::custom)
}

impl Launch {
    pub(crate) fn new(no_debug: Option<bool>, options: Option<Value>) -> Result<Launch, String> {
        let mut options = options.unwrap_or_default();
        if let Some(options) = options.as_object_mut() {
            options.retain(|_, value| !value.is_null());
        }
        let launch: Launch = serde_json::from_value(options).map_err(|error| {
            format!("A launch option is wrong: {}.", error.to_string().trim_end_matches('.'))
        })?;
        if launch.program.is_empty() {
            return Err("The launch option `program` must name the file to run.".to_owned());
        } else if launch.max_memory.is_some_and(|mebibytes| !(1..=8192).contains(&mebibytes)) {
            return Err("The launch option `maxMemory` must be from 1 to 8192.".to_owned());
        } else if launch.media.as_ref().is_some_and(|folder| !folder.is_absolute()) {
            return Err("The launch option `media` must be an absolute path.".to_owned());
        }
        Ok(Launch { no_debug: no_debug.unwrap_or_default(), ..launch })
    }

    /// For a restart. A client may send its bare configuration then, without what the editor added
    /// to it for the launch, and it does not know what the user has switched since.
    pub(crate) fn inherit(&mut self, before: &Launch) {
        self.throttle_output = self.throttle_output.or(before.throttle_output);
        self.report_running = self.report_running.or(before.report_running);
        if self.program != before.program {
            return;
        }
        if self.chapter.is_none() && self.default_chapter.is_none() {
            self.chapter = before.chapter;
            self.default_chapter = before.default_chapter;
        }
        if self.variant.is_none() && self.default_variant.is_none() {
            self.variant = before.variant;
            self.default_variant = before.default_variant;
        }
        self.media = self.media.take().or_else(|| before.media.clone());
        self.camera = self.camera.take().or_else(|| before.camera.clone());
        self.stepping = self.stepping.or(before.stepping);
        self.switched_stepping = before.switched_stepping;
        if self.test == before.test {
            self.test_id.clone_from(&before.test_id);
        }
    }

    pub(crate) fn stepping(&self) -> Stepping {
        self.switched_stepping.or(self.stepping).unwrap_or_default()
    }

    fn preferences(&self) -> Preferences {
        let default = Choice { chapter: self.default_chapter, variant: self.default_variant };
        Preferences {
            forced: Choice { chapter: self.chapter, variant: self.variant },
            fallback: default.or(Language::default()),
        }
    }
}

/// A program that is ready to run.
pub(crate) struct Launched {
    pub(crate) debugger: Debugger,
    /// That the text of a file is a guess, or that a statement is left out.
    pub(crate) warnings: Vec<String>,
    pub(crate) test_id: Option<String>,
}

impl Launcher {
    pub(crate) fn load(&self, path: &Path, launch: &Launch) -> Result<Launched, String> {
        let program = self
            .world
            .disk
            .load(path, launch.preferences())
            .map_err(|error| format!("{} cannot be read: {error}.", path.display()))?;
        let default = evaluator::Options::default();
        let bytes = |mebibytes: u32| (mebibytes as usize).saturating_mul(1 << 20);
        let mut machine = evaluator::Options {
            max_memory: launch.max_memory.map_or(default.max_memory, bytes),
            seed: (self.world.seed)(),
            camera: Some(self.camera(path, launch)?),
            empty_frames: launch.show_empty_frames,
            show_hidden: launch.step_into_library,
            interrupt: self.interrupt.clone(),
            ..default
        };
        let test = match launch.test {
            Some(line) => {
                // Chance takes the course that it took when the test was run.
                machine.seed = default.seed;
                let id = launch.test_id.as_deref();
                Some(one_test::prepare(&program, line, id, &machine, self.world.clock)?)
            }
            None => {
                check(&program)?;
                None
            }
        };
        let program = test.as_ref().map_or(&program, |test| &test.program);
        let options = Options {
            machine,
            clock: self.world.clock,
            stop_on_entry: launch.stop_on_entry && !launch.no_debug,
            stop_at_debugger: !launch.no_debug,
            show_every_env: launch.show_every_env,
            print_value: true,
        };
        let mut debugger = Debugger::new(program, options);
        match (&test, launch.stop_at_call) {
            _ if launch.no_debug => {}
            (Some(test), _) => debugger.start_at_test(program, test.range),
            (None, Some(tick)) => debugger.start_at_call(tick),
            (None, None) => {}
        }
        let guesses = program.encoding_warnings().into_iter();
        let mut warnings: Vec<String> =
            guesses.map(|found| describe(&found.document, &found.diagnostic)).collect();
        warnings.extend(test.iter().flat_map(|test| test.notes.clone()));
        Ok(Launched { debugger, warnings, test_id: test.map(|test| test.id) })
    }

    fn camera(&self, program: &Path, launch: &Launch) -> Result<Camera, String> {
        let Some(camera) = &launch.camera else { return Ok(Camera::CLIP) };
        let path = program.parent().unwrap_or(program).join(camera);
        let camera = self.world.disk.read_camera(&path);
        camera.map_err(|error| format!("The camera {} cannot be read: {error}.", path.display()))
    }
}

fn check(program: &Program) -> Result<(), String> {
    let obstacles = program.obstacles();
    if obstacles.is_empty() {
        return Ok(());
    }
    let listed = obstacles.iter().take(MOST_OBSTACLES);
    let mut lines: Vec<String> =
        listed.map(|found| describe(&found.document, &found.diagnostic)).collect();
    if obstacles.len() > MOST_OBSTACLES {
        lines.push(format!("... and {} more", obstacles.len() - MOST_OBSTACLES));
    }
    Err(format!("The program cannot start.\n{}", lines.join("\n")))
}

/// A failure's error, which names the launch option where more memory may help.
pub(crate) fn error_of(failure: &Failure) -> Diagnostic {
    let error = failure.diagnostic.clone();
    if !failure.advises_more_memory {
        return error;
    }
    error.with_hint(
        "If it is not building something endless, raise the limit with the launch option \
         `maxMemory`.",
    )
}

/// A failure's whole message, with a line or two on where the wrong value came from.
pub(crate) fn message_with_origin(failure: &Failure) -> String {
    [vec![error_of(failure).full_message()], failure.notes_on_origin()].concat().join("\n")
}

/// In the form that editors turn into a link.
pub(crate) fn describe(document: &Document, error: &Diagnostic) -> String {
    let Position { line, column } =
        document.lines().position(error.range.start(), ColumnUnit::Character);
    let path = document.path().display();
    let code = error.code;
    format!("{path}:{}:{}: {} [{code}]", line + 1, column + 1, error.full_message())
}
