//! The flags that several subcommands share.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use analysis::{Cache, Chapter, Choice, Finding, LinkedFile, Preferences, Program, Variant};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum, value_parser};
use files::Disk;
use media::Camera;
use runner::{Budget, Cancellation, Runner};

use crate::ctrl_c;
use crate::report::{Problem, complain};
use crate::sources::Input;
use crate::status::Trouble;
use crate::world;

#[derive(Args)]
pub(crate) struct LanguageFlags {
    /// The chapter of Source, 1 to 4 [default: the file's `// chapter=N` comment, sourcescope.toml, or 4]
    #[arg(long, value_name = "N")]
    chapter: Option<Chapter>,
    /// `default`, or `explicit-control` for `call_cc`
    #[arg(long, value_name = "V")]
    variant: Option<Variant>,
    #[command(flatten)]
    root: RootFlag,
}

impl LanguageFlags {
    pub(crate) fn preferences(&self) -> Preferences {
        let forced = Choice { chapter: self.chapter, variant: self.variant };
        Preferences { forced, ..Preferences::default() }
    }

    pub(crate) fn disk(&self) -> &Disk {
        self.root.disk()
    }

    /// The program that a path on the command line stands for. If the encoding of one of its files
    /// had to be guessed, this says so on standard error.
    pub(crate) fn load(&self, path: &Path) -> Result<Program, Trouble> {
        self.load_input(&Input::named(path))
    }

    pub(crate) fn load_input(&self, input: &Input) -> Result<Program, Trouble> {
        let program = Program::new(&self.link(input, &Cache::default())?);
        for Finding { document, diagnostic } in program.encoding_warnings() {
            complain(&[Problem::found(document, diagnostic)]);
        }
        Ok(program)
    }

    pub(crate) fn link(&self, input: &Input, cache: &Cache) -> Result<Arc<LinkedFile>, Trouble> {
        let text = input.read(self.disk())?.source;
        Ok(LinkedFile::load(&input.path, text, self.preferences(), self.disk(), cache))
    }
}

#[derive(Args)]
pub(crate) struct RootFlag {
    /// Read no file outside this folder, be it by an import, a link, a prelude or the settings
    #[arg(long, value_name = "DIR", value_parser = PathBufValueParser::new().try_map(confined))]
    root: Option<Disk>,
}

impl RootFlag {
    pub(crate) fn disk(&self) -> &Disk {
        self.root.as_ref().unwrap_or(&Disk::WHOLE)
    }
}

fn confined(root: PathBuf) -> Result<Disk, &'static str> {
    Disk::confined_to(&root).map_err(|_| "expected a folder that exists")
}

#[derive(Args)]
pub(crate) struct MemoryFlag {
    /// The most memory that the program's data may take
    #[arg(long, value_name = "MIB", default_value_t = 2048, value_parser = value_parser!(u32).range(1..=8192))]
    max_memory: u32,
}

impl MemoryFlag {
    /// No limit but that on memory.
    pub(crate) fn budget(&self) -> Budget {
        let memory = usize::try_from(u64::from(self.max_memory) << 20).unwrap_or(usize::MAX);
        Budget { steps: None, time: None, memory, output: None }
    }

    pub(crate) fn machine_options(&self) -> evaluator::Options {
        let max_memory = self.budget().memory;
        evaluator::Options { max_memory, seed: world::seed(), ..Default::default() }
    }
}

#[derive(Args)]
pub(crate) struct CameraFlag {
    /// A PNG, JPEG or GIF to stand for the camera of `pix_n_flix` [default: a built-in clip]
    #[arg(long, value_name = "FILE")]
    camera: Option<PathBuf>,
}

impl CameraFlag {
    /// Gives a machine its camera. The file is read at once, so that a wrong one is noticed before
    /// a long run.
    pub(crate) fn add_to(
        &self,
        options: evaluator::Options,
        disk: &Disk,
    ) -> Result<evaluator::Options, Trouble> {
        let camera = match &self.camera {
            Some(path) => {
                disk.read_camera(path).map_err(|error| Trouble::Camera(path.clone(), error))?
            }
            None => Camera::CLIP,
        };
        Ok(evaluator::Options { camera: Some(camera), ..options })
    }
}

#[derive(Args)]
pub(crate) struct EveryEnvFlag {
    /// Keep `env` on the control even where nothing below it needs an environment
    #[arg(long)]
    pub(crate) show_every_env: bool,
}

#[derive(Args)]
pub(crate) struct LimitFlags {
    /// Stop the program with an error after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    #[command(flatten)]
    pub(crate) memory: MemoryFlag,
}

/// What becomes of the text that a program displays.
#[derive(Clone, Copy)]
pub(crate) enum Displayed {
    PassedOn,
    /// It is a part of the result, which somebody will hold, so it counts as memory.
    Kept,
}

impl LimitFlags {
    /// For a command that runs one program. From now on, Ctrl-C cancels that, and ends the command.
    pub(crate) fn runner(&self, displayed: Displayed) -> Runner {
        let budget = self.memory.budget();
        let output = match displayed {
            Displayed::PassedOn => None,
            Displayed::Kept => Some(budget.memory),
        };
        let cancellation = Cancellation::default();
        ctrl_c::cancel_and_die_later(cancellation.clone());
        Runner { budget: Budget { time: self.timeout, output, ..budget }, cancellation }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object, for programs
    Json,
}

#[derive(Args)]
pub(crate) struct ServerFlags {
    /// Has no effect: standard input and output are always used
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    pub(crate) root: RootFlag,
}
