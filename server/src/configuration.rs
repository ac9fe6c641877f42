//! What the editor has said about the language of its files, about hints, and about runs.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use analysis::{Choice, Language, LanguageError};
use rustc_hash::FxHashMap;
use serde_json::Value;

pub(crate) const SECTION: &str = "sourcescope";

/// One source of settings. What it leaves out, the next source decides.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) language: Choice,
    inlay_hints: Option<bool>,
    live_results: Option<bool>,
}

impl Options {
    /// Reads the section, bare or under its name. A bad value is left out, with a complaint.
    pub(crate) fn read(value: &Value, complaints: &mut Vec<String>) -> Options {
        let section = value.get(SECTION).unwrap_or(value);
        let language = Choice {
            chapter: parse(&section["chapter"], complaints),
            variant: parse(&section["variant"], complaints),
        };
        Options {
            language,
            inlay_hints: switch(section, "inlayHints", complaints),
            live_results: switch(section, "liveResults", complaints),
        }
    }

    /// Whether pushed settings are about this server at all.
    pub(crate) fn are_in(value: &Value) -> bool {
        let keys = [SECTION, "chapter", "variant", "inlayHints", "liveResults"];
        keys.iter().any(|key| value.get(key).is_some())
    }
}

fn switch(section: &Value, name: &str, complaints: &mut Vec<String>) -> Option<bool> {
    let value = &section[name];
    if !value.is_null() && !value.is_boolean() {
        complaints.push(format!("The setting `{name}` must be `true` or `false`."));
    }
    value.as_bool()
}

fn parse<T: FromStr<Err = LanguageError>>(
    value: &Value,
    complaints: &mut Vec<String>,
) -> Option<T> {
    let text = match (value, value.as_f64()) {
        (Value::Null, _) => return None,
        (Value::String(text), _) => text.clone(),
        (_, Some(number)) => number.to_string(),
        (other, None) => other.to_string(),
    };
    match text.parse::<T>() {
        Ok(parsed) => Some(parsed),
        Err(error) => {
            complaints.push(error.to_string());
            None
        }
    }
}

/// What `source/publishInfo` said about one file.
#[derive(Clone, Copy, Default)]
pub(crate) struct Assignment {
    options: Options,
    /// How many leading lines the course supplied.
    prepend: u32,
}

impl Assignment {
    pub(crate) fn read(value: &Value, complaints: &mut Vec<String>) -> Assignment {
        let prepend = value["prepend"].as_f64().unwrap_or_default() as u32;
        Assignment { options: Options::read(value, complaints), prepend }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Configuration {
    pub(crate) assignments: FxHashMap<PathBuf, Assignment>,
    /// For each folder of a workspace that has several.
    pub(crate) folders: Vec<(PathBuf, Options)>,
    pub(crate) configured: Options,
    pub(crate) initial: Options,
}

impl Configuration {
    /// The language of a file for which neither a comment nor `sourcescope.toml` names one.
    pub(crate) fn language(&self, path: &Path) -> Language {
        let chapter = self.sources(path).find_map(|options| options.language.chapter);
        let variant = self.sources(path).find_map(|options| options.language.variant);
        Choice { chapter, variant }.or(Language::default())
    }

    pub(crate) fn inlay_hints(&self, path: &Path) -> bool {
        self.sources(path).find_map(|options| options.inlay_hints).unwrap_or(false)
    }

    pub(crate) fn live_results(&self, path: &Path) -> bool {
        self.sources(path).find_map(|options| options.live_results).unwrap_or(true)
    }

    pub(crate) fn prepend(&self, path: &Path) -> u32 {
        self.assignments.get(path).map_or(0, |assignment| assignment.prepend)
    }

    /// The strongest first.
    fn sources(&self, path: &Path) -> impl Iterator<Item = Options> {
        let assignment = self.assignments.get(path).map(|assignment| assignment.options);
        let folder = self
            .folders
            .iter()
            .filter(|(folder, _)| path.starts_with(folder))
            .max_by_key(|(folder, _)| folder.as_os_str().len());
        let folder = folder.map(|&(_, options)| options);
        assignment.into_iter().chain(folder).chain([self.configured, self.initial])
    }
}
