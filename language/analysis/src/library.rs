//! The names of the Global frame: the one list that the checks, the editor and the machine read.

mod catalogue;

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use syntax::{Kind, Lambda, Tree};

use crate::language::{Chapter, Language, Variant};
pub use catalogue::Builtin;
use catalogue::{BUILTINS, Callback, DESCRIPTIONS, ROWS};

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub least: u32,
    /// `None` with a rest parameter.
    pub most: Option<u32>,
}

impl Arity {
    pub fn of(tree: &Tree, lambda: &Lambda) -> Arity {
        let count = lambda.parameters.len() as u32;
        match lambda.parameters.last().map(|&last| &tree[last]) {
            Some(Kind::Spread(_)) => Arity { least: count - 1, most: None },
            _ => Arity { least: count, most: Some(count) },
        }
    }

    pub fn accepts(self, count: usize) -> bool {
        count >= self.least as usize && self.most.is_none_or(|most| count <= most as usize)
    }
}

impl fmt::Display for Arity {
    /// As in "`f` takes 1 or 2 arguments".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.most.unwrap_or(self.least) == 1 { "argument" } else { "arguments" };
        match (self.least, self.most) {
            (0, Some(0)) => write!(f, "no arguments"),
            (least, None) => write!(f, "at least {least} {noun}"),
            (least, Some(most)) if least == most => write!(f, "{least} {noun}"),
            (least, Some(most)) if least + 1 == most => write!(f, "{least} or {most} {noun}"),
            (least, Some(most)) => write!(f, "{least} to {most} {noun}"),
        }
    }
}

impl Builtin {
    /// Every name of every chapter.
    pub fn all() -> impl ExactSizeIterator<Item = Builtin> {
        BUILTINS.iter().copied()
    }

    pub fn named(name: &str) -> Option<Builtin> {
        static BY_NAME: LazyLock<FxHashMap<&str, Builtin>> =
            LazyLock::new(|| Builtin::all().map(|builtin| (builtin.name(), builtin)).collect());
        BY_NAME.get(name).copied()
    }

    /// Its position in the catalogue.
    pub const fn index(self) -> usize {
        self as usize
    }

    pub fn from_index(index: usize) -> Builtin {
        BUILTINS[index]
    }

    pub fn name(self) -> &'static str {
        match self.signature().split_once('(') {
            Some((name, _)) => name,
            None => self.signature(),
        }
    }

    /// Such as `display(value, prefix?)`, `list(...values)` or `math_PI`.
    pub fn signature(self) -> &'static str {
        ROWS[self.index()].signature
    }

    /// A function's parameters, as the signature writes them. A constant has none.
    pub fn parameters(self) -> Option<impl Iterator<Item = &'static str> + Clone> {
        let (_, list) = self.signature().strip_suffix(')')?.split_once('(')?;
        Some(list.split(", ").filter(|parameter| !parameter.is_empty()))
    }

    /// `None` for a constant. The machine asks at many calls, so the answers are kept.
    pub fn arity(self) -> Option<Arity> {
        static ARITIES: LazyLock<Vec<Option<Arity>>> =
            LazyLock::new(|| Builtin::all().map(Builtin::count_parameters).collect());
        ARITIES[self.index()]
    }

    fn count_parameters(self) -> Option<Arity> {
        let mut least = 0;
        let mut most = 0;
        for parameter in self.parameters()? {
            if parameter.starts_with("...") {
                return Some(Arity { least, most: None });
            }
            if !parameter.ends_with('?') {
                least += 1;
            }
            most += 1;
        }
        Some(Arity { least, most: Some(most) })
    }

    /// For a function that may call its first argument before it returns.
    pub(crate) fn callback(self) -> Option<Callback> {
        ROWS[self.index()].callback
    }

    /// In Markdown.
    pub fn description(self) -> &'static str {
        DESCRIPTIONS[self.index()].trim_start()
    }

    /// The smallest language that has this name.
    pub fn language(self) -> Language {
        ROWS[self.index()].language
    }

    pub fn chapter(self) -> Chapter {
        self.language().chapter
    }

    pub fn is_in(self, language: Language) -> bool {
        let needed = self.language();
        needed.chapter <= language.chapter
            && (needed.variant == Variant::Default || needed.variant == language.variant)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_rows_have_the_same_name() {
        for builtin in Builtin::all() {
            assert_eq!(Builtin::named(builtin.name()), Some(builtin));
        }
    }

    #[test]
    fn a_row_gives_the_arity_and_the_description() {
        assert_eq!(Builtin::MathPi.arity(), None);
        assert_eq!(Builtin::Stringify.arity(), Some(Arity { least: 1, most: Some(3) }));
        assert_eq!(Builtin::MathHypot.arity(), Some(Arity { least: 2, most: None }));
        assert_eq!(
            Builtin::Prompt.description(),
            "Shows `question` and waits for a line of input. Returns it as a string, or `null` if \
             there is none."
        );
    }
}
