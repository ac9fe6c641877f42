//! The flags that several subcommands share.

use std::path::Path;

use analysis::{Chapter, Choice, Program, Settings, Variant};
use clap::{Args, ValueEnum};

use crate::Trouble;

#[derive(Args)]
pub(crate) struct LanguageFlags {
    /// The chapter of Source, 1 to 4 [default: the file's `// chapter=N` comment, or 4]
    #[arg(long, value_name = "N")]
    chapter: Option<Chapter>,
    /// `default`, or `explicit-control` for `call_cc`
    #[arg(long, value_name = "V")]
    variant: Option<Variant>,
}

impl LanguageFlags {
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            forced: Choice { chapter: self.chapter, variant: self.variant },
            ..Settings::default()
        }
    }

    pub(crate) fn load(&self, path: &Path) -> Result<Program, Trouble> {
        files::load(path, self.settings()).map_err(|error| Trouble::Read(path.to_owned(), error))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object, for programs
    Json,
}
