//! The flags of the commands that show a model of evaluation: `reduce`, `trace` and `diagram`.

use std::path::{Path, PathBuf};

use analysis::Program;
use clap::{Args, ValueEnum};
use files::Disk;

use crate::destination::Destination;
use crate::options::{LanguageFlags, LimitFlags};
use crate::sources::Input;
use crate::status::Trouble;

/// The endings that promise something other than plain text, apart from those of programs.
const KNOWN_ENDINGS: [&str; 38] = [
    "apng", "avif", "bmp", "cjs", "csv", "doc", "docx", "dot", "eps", "gif", "gv", "htm", "html",
    "jpeg", "jpg", "json", "mjs", "mp3", "mp4", "odp", "odt", "pdf", "png", "ppt", "pptx", "ps",
    "rtf", "svg", "svgz", "tif", "tiff", "toml", "wav", "webp", "xls", "xlsx", "xml", "zip",
];

/// The formats of one command. The default is text, and each other is named as its files end.
pub(crate) trait Formats: ValueEnum + Default + Send + Sync + 'static {}

impl<F: ValueEnum + Default + Send + Sync + 'static> Formats for F {}

#[derive(Args)]
pub(crate) struct ModelFlags<F: Formats> {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// With `-`, take the text to be that of this file, with its settings and imports
    #[arg(long, value_name = "FILE")]
    stdin_path: Option<PathBuf>,
    /// [default: by the end of OUT, or else text]
    #[arg(long, value_enum)]
    format: Option<F>,
    /// Write to this file, or with `-` to standard output, which is the default
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    pub(crate) limits: LimitFlags,
}

/// What is to be shown, how, and where.
pub(crate) struct Request<F> {
    pub(crate) program: Program,
    pub(crate) format: F,
    pub(crate) destination: Destination,
}

impl<F: Formats> ModelFlags<F> {
    pub(crate) fn disk(&self) -> &Disk {
        self.language.disk()
    }

    pub(crate) fn request(&self) -> Result<Request<F>, Trouble> {
        let mut input = Input::named(&self.file);
        if let Some(path) = &self.stdin_path {
            if !input.is_standard_input {
                return Err(Trouble::Refused("`--stdin-path` goes with the file `-`.".to_owned()));
            }
            input.path = path.clone();
        }
        let program = self.language.load_input(&input)?;
        let destination = Destination::named(self.output.as_deref(), &program)?;
        let format = match (&self.format, &destination) {
            (Some(format), _) => format.clone(),
            (None, Destination::File(path)) => format_by_ending(path)?,
            (None, Destination::StandardOutput) => F::default(),
        };
        Ok(Request { program, format, destination })
    }
}

fn format_by_ending<F: Formats>(path: &Path) -> Result<F, Trouble> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if let Ok(format) = F::from_str(if ending == "htm" { "html" } else { &ending }, false) {
        return Ok(format);
    }
    if !KNOWN_ENDINGS.contains(&&*ending) && !analysis::has_program_extension(path) {
        return Ok(F::default());
    }
    let mut possible = Vec::new();
    for format in F::value_variants().iter().filter_map(F::to_possible_value) {
        let name = format.get_name();
        possible.push(format!("`.{}`", if name == "text" { "txt" } else { name }));
    }
    let last = possible.pop().expect("a command has formats");
    Err(Trouble::Refused(format!(
        "This command cannot make a `.{ending}` file. It can make {} or {last}. To keep the name {} \
         all the same, choose one with `--format`.",
        possible.join(", "),
        path.display()
    )))
}
