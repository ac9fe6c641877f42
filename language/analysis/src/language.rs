//! Which Source a file is written in.

use std::fmt;
use std::str::FromStr;

use syntax::{Code, Diagnostic, Edit, Parse, TextRange, TextSize, quoted};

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
}

/// What one party says about the language, which may be nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    pub chapter: Option<Chapter>,
    pub variant: Option<Variant>,
}

/// The choices on either side of a file's own first-line comment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// A flag or a launch option, which wins over the comment.
    pub forced: Choice,
    /// The editor's setting, or the importing file's language.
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

impl Choice {
    pub fn or(self, other: Language) -> Language {
        Language {
            chapter: self.chapter.unwrap_or(other.chapter),
            variant: self.variant.unwrap_or(other.variant),
        }
    }
}

/// A first-line comment such as `// chapter=2 variant=default`.
#[derive(Debug, Default)]
pub struct Header {
    /// `None` unless the first comment names a chapter or a variant.
    pub comment: Option<TextRange>,
    /// Where the value of each setting stands.
    chapter: Option<TextRange>,
    variant: Option<TextRange>,
}

impl Header {
    pub(crate) fn find(text: &str, parse: &Parse) -> Header {
        let on_first_line = |comment: &&TextRange| {
            parse.lines.line(comment.start()) == 0
                && comment.start() < parse.tokens[0].range.start()
        };
        let Some(&comment) = parse.comments.first().filter(on_first_line) else {
            return Header::default();
        };
        let value_of = |key: &str| {
            let (before, after) = text[comment].split_once(key)?;
            let value = after.trim_start().strip_prefix('=')?.trim_start();
            let length =
                value.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(value.len());
            let start = comment.end() - TextSize::of(value);
            let is_word = !before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
            is_word.then(|| TextRange::at(start, TextSize::of(&value[..length])))
        };
        let (chapter, variant) = (value_of("chapter"), value_of("variant"));
        Header { comment: chapter.or(variant).and(Some(comment)), chapter, variant }
    }

    /// The language that results, unless the comment asks for one that does not exist here.
    pub(crate) fn language(&self, text: &str, settings: Settings) -> Result<Language, Diagnostic> {
        fn choose<T: FromStr<Err = LanguageError>>(
            forced: Option<T>,
            written: Option<TextRange>,
            text: &str,
        ) -> Result<Option<T>, Diagnostic> {
            match (forced, written) {
                (None, Some(range)) => {
                    text[range].parse().map(Some).map_err(|error: LanguageError| {
                        Diagnostic::new(Code::NotInSource, range, error.to_string())
                    })
                }
                (forced, _) => Ok(forced),
            }
        }
        let chapter = choose(settings.forced.chapter, self.chapter, text)?;
        let variant = choose(settings.forced.variant, self.variant, text)?;
        Ok(Choice { chapter, variant }.or(settings.fallback))
    }

    /// The edits that write a choice into the comment, adding the comment if there is none.
    pub(crate) fn edits(&self, line_break: &str, choice: Choice) -> Vec<Edit> {
        let wanted = [
            ("chapter", self.chapter, choice.chapter.map(|chapter| chapter.to_string())),
            ("variant", self.variant, choice.variant.map(|variant| variant.to_string())),
        ];
        let (mut edits, mut added) = (Vec::new(), String::new());
        for (key, old, value) in wanted {
            match (old, value) {
                (Some(old), Some(value)) => edits.push(Edit::replace(old, value)),
                (None, Some(value)) => added += &format!(" {key}={value}"),
                (_, None) => {}
            }
        }
        if !added.is_empty() {
            edits.push(match self.chapter.or(self.variant) {
                Some(other) => Edit::insert(other.end(), added),
                None => Edit::insert(0.into(), format!("//{added}{line_break}")),
            });
        }
        edits.sort_by_key(|edit| edit.range.start());
        edits
    }
}
