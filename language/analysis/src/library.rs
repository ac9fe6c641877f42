//! The names of the Global frame: the one list that the checks, the editor and the machine read.

mod catalogue;
mod row;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::language::{Chapter, Language, Variant};
use crate::signature::{Arity, Signature, Usage, ValueType};
pub use catalogue::Builtin;
use catalogue::{BUILTINS, DESCRIPTIONS, ROWS};
use row::Predeclared;

impl Builtin {
    /// Every name of every chapter, and those that only a file of tests has.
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
        ROWS[self.index()].name
    }

    pub fn value_type(self) -> ValueType {
        match ROWS[self.index()].value {
            Predeclared::Constant(value_type) => value_type,
            Predeclared::Function(_) => ValueType::Function,
        }
    }

    /// `None` for a constant.
    pub fn signature(self) -> Option<&'static Signature> {
        match &ROWS[self.index()].value {
            Predeclared::Constant(_) => None,
            Predeclared::Function(signature) => Some(signature),
        }
    }

    /// Such as `display(value, prefix?)`, `list(...values)` or `math_PI`.
    pub fn heading(self) -> String {
        match self.signature() {
            Some(signature) => signature.heading(self.name()),
            None => self.name().to_owned(),
        }
    }

    /// `None` for a constant.
    pub fn arity(self) -> Option<Arity> {
        self.signature().map(Signature::arity)
    }

    /// How it uses its first argument, if it may call that before it returns.
    pub(crate) fn callback(self) -> Option<Usage> {
        let usage = self.signature()?.parameters.first()?.usage;
        matches!(usage, Usage::Called { .. }).then_some(usage)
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

    /// Whether only a file of tests has this name.
    pub fn is_for_tests(self) -> bool {
        self.language().is_for_tests
    }

    pub fn is_in(self, language: Language) -> bool {
        let needed = self.language();
        needed.chapter <= language.chapter
            && (needed.variant == Variant::Default || needed.variant == language.variant)
            && (!needed.is_for_tests || language.is_for_tests)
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
