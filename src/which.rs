//! `sourcescope which`, by which an editor decides whether a `.js` file is Source.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use analysis::{
    Cache, FileId, Files, Preferences, Program, Recognition, SourceText, looks_like_source,
    recognise,
};
use clap::Args;
use files::{Disk, ReadError};
use serde_json::json;

use crate::options::{Format, RootFlag};
use crate::report::printable;
use crate::status::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Options {
    /// It need not exist yet
    file: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    root: RootFlag,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let path = &options.file;
    let disk = options.root.disk();
    let text = match disk.read_file(path) {
        Ok(decoded) => decoded.source,
        Err(ReadError::Missing) => SourceText::default(),
        Err(error) => return Err(Trouble::Read(path.clone(), error)),
    };
    let program = Program::load(path, text, Preferences::default(), disk, &Cache::default());
    let settings = program.settings_of(FileId::ENTRY).map(|settings| &**settings);
    let recognition = recognise(path, settings, disk);
    let answer = match options.format {
        Format::Json => as_json(&program, recognition, disk).to_string(),
        Format::Text => printable(&as_text(&program, recognition)).into_owned(),
    };
    writeln!(io::stdout(), "{answer}")?;
    Ok(Status::Success)
}

fn as_json(program: &Program, recognition: Recognition, disk: &Disk) -> serde_json::Value {
    let module = &program[FileId::ENTRY];
    let settings = program.settings_of(FileId::ENTRY);
    let prelude = settings.and_then(|settings| settings.preludes.last());
    let absolute = |path: &Path| disk.absolute(path).to_string_lossy().into_owned();
    json!({
        "source": recognition.is_source(),
        "reason": match recognition {
            Recognition::Extension => Some("extension"),
            Recognition::Settings => Some("settings"),
            Recognition::Comment => Some("comment"),
            Recognition::Prepend => Some("prepend"),
            Recognition::Excluded => Some("excluded"),
            Recognition::JavaScript | Recognition::Other => None,
        },
        "settings": settings.map(|settings| absolute(&settings.path)),
        "prelude": prelude.map(|prelude| absolute(&prelude.path)),
        "chapter": module.language.chapter as u8,
        "variant": module.language.variant.to_string(),
        "looksLikeSource": recognition == Recognition::JavaScript && looks_like_source(module),
    })
}

fn as_text(program: &Program, recognition: Recognition) -> String {
    let module = &program[FileId::ENTRY];
    let why = match recognition {
        Recognition::Extension => "its name says so",
        Recognition::Settings => "it is in a course's folder",
        Recognition::Comment | Recognition::Prepend if module.context.subject.is_some() => {
            "it tests a Source file"
        }
        Recognition::Comment => "it has a chapter comment",
        Recognition::Prepend => "it has a prepend",
        Recognition::Excluded => "it is excluded",
        Recognition::JavaScript => "it has no chapter comment, and no sourcescope.toml above it",
        Recognition::Other => "its name ends in none of .sjs, .source and .js",
    };
    let path = module.path.display();
    let mut text = if recognition.is_source() {
        format!("{path} is {}, because {why}.", module.language)
    } else {
        format!("{path} is not taken as Source, because {why}.")
    };
    if let Some(settings) = program.settings_of(FileId::ENTRY) {
        text += &format!("\nIts settings are in {}.", settings.path.display());
    }
    for (distance, prelude) in program.preludes_of(FileId::ENTRY).enumerate() {
        let words = match distance {
            0 if module.context.subject.is_some() => "It tests",
            0 => "Its prelude is",
            _ => "That stands on",
        };
        text += &format!("\n{words} {}.", program[prelude].path.display());
    }
    text
}
