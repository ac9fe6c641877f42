//! The names of the Global frame: the one list that the checks, the editor and the machine read.

mod catalogue;

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use syntax::{Kind, Lambda, Tree};

use crate::{Chapter, Language, Variant};
use catalogue::CATALOGUE;

/// A predeclared name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Builtin(u8);

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub least: u32,
    /// `None` with a rest parameter.
    pub most: Option<u32>,
}

/// How a library function calls its first argument.
#[derive(Clone, Copy)]
pub(crate) struct Callback {
    /// How many arguments it passes, if always the same number.
    pub(crate) arguments: Option<usize>,
}

impl Arity {
    pub(crate) fn of(tree: &Tree, lambda: &Lambda) -> Arity {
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
        (0..CATALOGUE.len() as u8).map(Builtin)
    }

    pub fn named(name: &str) -> Option<Builtin> {
        static BY_NAME: LazyLock<FxHashMap<&str, Builtin>> =
            LazyLock::new(|| Builtin::all().map(|builtin| (builtin.name(), builtin)).collect());
        BY_NAME.get(name).copied()
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn name(self) -> &'static str {
        static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
            CATALOGUE.iter().map(|entry| entry.1.split('(').next().unwrap_or_default()).collect()
        });
        NAMES[self.index()]
    }

    /// Such as `display(value, prefix?)`, `list(...values)` or `math_PI`.
    pub fn signature(self) -> &'static str {
        CATALOGUE[self.index()].1
    }

    /// A function's parameters, as the signature writes them. A constant has none.
    pub fn parameters(self) -> Option<impl Iterator<Item = &'static str> + Clone> {
        let (_, list) = self.signature().strip_suffix(')')?.split_once('(')?;
        Some(list.split(", ").filter(|parameter| !parameter.is_empty()))
    }

    pub fn arity(self) -> Option<Arity> {
        static ARITIES: LazyLock<Vec<Option<Arity>>> =
            LazyLock::new(|| Builtin::all().map(Builtin::count_parameters).collect());
        ARITIES[self.index()]
    }

    fn count_parameters(self) -> Option<Arity> {
        let mut parameters = self.parameters()?;
        let all = parameters.clone().count() as u32;
        let required =
            |parameter: &&str| !parameter.ends_with('?') && !parameter.starts_with("...");
        let least = parameters.clone().filter(required).count() as u32;
        let has_rest = parameters.any(|parameter| parameter.starts_with("..."));
        Some(Arity { least, most: (!has_rest).then_some(all) })
    }

    /// For a function that may call its first argument before it returns.
    pub(crate) fn callback(self) -> Option<Callback> {
        let arguments = match self.name() {
            "map" | "filter" | "for_each" | "build_list" | "call_cc" => Some(1),
            "stream_map" | "stream_filter" | "stream_for_each" | "build_stream" => Some(1),
            "accumulate" => Some(2),
            "apply_in_underlying_javascript" => None,
            _ => return None,
        };
        Some(Callback { arguments })
    }

    /// In Markdown.
    pub fn description(self) -> &'static str {
        CATALOGUE[self.index()].2
    }

    /// The smallest language that has this name.
    pub fn language(self) -> Language {
        let variant =
            if self.name() == "call_cc" { Variant::ExplicitControl } else { Variant::Default };
        Language { chapter: self.chapter(), variant }
    }

    pub fn chapter(self) -> Chapter {
        CATALOGUE[self.index()].0
    }

    pub fn is_in(self, language: Language) -> bool {
        self.chapter() <= language.chapter
            && (language.variant == Variant::ExplicitControl
                || self.language().variant == Variant::Default)
    }
}
