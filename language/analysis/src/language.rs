//! Which Source a file is written in.

use std::fmt;
use std::str::FromStr;

use syntax::quoted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Chapter {
    One = 1,
    Two,
    Three,
    #[default]
    Four,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Variant {
    #[default]
    Default,
    ExplicitControl,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Language {
    pub chapter: Chapter,
    pub variant: Variant,
    /// A file of tests has a few more functions in its library.
    pub is_for_tests: bool,
}

/// What one party says about the language, which may be nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Choice {
    pub chapter: Option<Chapter>,
    pub variant: Option<Variant>,
}

/// What a front end says about the language. A file's chapter comment and its folder's settings
/// rank between the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Preferences {
    /// A flag or a launch option, which wins over everything else.
    pub forced: Choice,
    /// The editor's setting, which counts only where nothing else has a say.
    pub fallback: Language,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum LanguageError {
    #[error("There is no chapter {}: Source has chapters 1, 2, 3 and 4.", quoted(.0))]
    Chapter(String),
    #[error("The variant {} is not supported: sourcescope has `default` and `explicit-control`.", quoted(.0))]
    Variant(String),
}

impl FromStr for Chapter {
    type Err = LanguageError;

    fn from_str(text: &str) -> Result<Chapter, LanguageError> {
        match text {
            "1" => Ok(Chapter::One),
            "2" => Ok(Chapter::Two),
            "3" => Ok(Chapter::Three),
            "4" => Ok(Chapter::Four),
            _ => Err(LanguageError::Chapter(text.to_owned())),
        }
    }
}

impl FromStr for Variant {
    type Err = LanguageError;

    fn from_str(text: &str) -> Result<Variant, LanguageError> {
        match text {
            "default" => Ok(Variant::Default),
            "explicit-control" => Ok(Variant::ExplicitControl),
            _ => Err(LanguageError::Variant(text.to_owned())),
        }
    }
}

impl fmt::Display for Chapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", *self as u8)
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Variant::Default => "default",
            Variant::ExplicitControl => "explicit-control",
        })
    }
}

impl fmt::Display for Language {
    /// Such as "Source §2".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source §{}", self.chapter)?;
        match self.variant {
            Variant::Default => Ok(()),
            variant => write!(f, " with the variant `{variant}`"),
        }
    }
}

impl Choice {
    pub fn or(self, other: Language) -> Language {
        Language {
            chapter: self.chapter.unwrap_or(other.chapter),
            variant: self.variant.unwrap_or(other.variant),
            is_for_tests: false,
        }
    }
}
