//! The words in which the catalogue declares a name.

use crate::kinds::Kinds;
use crate::language::{Chapter, Language, Variant};
use crate::signature::{Effect, Parameter, Presence, Signature, Usage, ValueType};

pub(super) struct Row {
    /// The smallest language that has the name.
    pub(super) language: Language,
    pub(super) name: &'static str,
    pub(super) value: Predeclared,
}

pub(super) enum Predeclared {
    Constant(ValueType),
    Function(Signature),
}

pub(super) const fn constant(chapter: Chapter, name: &'static str, value_type: ValueType) -> Row {
    let language = Language { chapter, variant: Variant::Default, is_for_tests: false };
    Row { language, name, value: Predeclared::Constant(value_type) }
}

pub(super) const fn function(
    chapter: Chapter,
    name: &'static str,
    parameters: &'static [Parameter],
    result: ValueType,
) -> Row {
    let language = Language { chapter, variant: Variant::Default, is_for_tests: false };
    Row { language, name, value: Predeclared::Function(Signature::new(parameters, result)) }
}

impl Row {
    pub(super) const fn with_effect(mut self, effect: Effect) -> Row {
        self.signature().effect = effect;
        self
    }

    /// What else the function may give, for an argument that it accepts though it is not meant.
    pub(super) const fn or_else(mut self, kinds: Kinds) -> Row {
        let signature = self.signature();
        signature.possible_results = signature.possible_results.union(kinds);
        self
    }

    pub(super) const fn only_in(self, variant: Variant) -> Row {
        Row { language: Language { variant, ..self.language }, ..self }
    }

    pub(super) const fn only_in_tests(self) -> Row {
        Row { language: Language { is_for_tests: true, ..self.language }, ..self }
    }

    const fn signature(&mut self) -> &mut Signature {
        match &mut self.value {
            Predeclared::Function(signature) => signature,
            Predeclared::Constant(_) => panic!("a constant has no signature"),
        }
    }
}

/// A parameter that accepts the kinds of its type, and no others.
pub(super) const fn checked(name: &'static str, value_type: ValueType) -> Parameter {
    Parameter::new(name, value_type)
}

/// A parameter for which a call can succeed with a value of any kind.
pub(super) const fn unchecked(name: &'static str, value_type: ValueType) -> Parameter {
    Parameter::new(name, value_type).accepting(Kinds::all())
}

pub(super) const fn any(name: &'static str) -> Parameter {
    Parameter::new(name, ValueType::Any)
}

/// A list or a stream that is followed to its end.
pub(super) const fn traversed(name: &'static str, value_type: ValueType) -> Parameter {
    Parameter { usage: Usage::Traversed, ..Parameter::new(name, value_type) }
}

/// A function that is called for each element, and so not at all if there is none.
pub(super) const fn callback(name: &'static str, arguments: usize) -> Parameter {
    unchecked(name, ValueType::Function).called_with(Some(arguments))
}

impl Parameter {
    pub(super) const fn accepting(self, accepted: Kinds) -> Parameter {
        Parameter { accepted, ..self }
    }

    /// `undefined` counts as no argument.
    pub(super) const fn optional(self) -> Parameter {
        let accepted = self.accepted.union(Kinds::UNDEFINED);
        Parameter { presence: Presence::Optional, accepted, ..self }
    }

    pub(super) const fn rest(self) -> Parameter {
        Parameter { presence: Presence::Rest, ..self }
    }

    pub(super) const fn called_with(self, arguments: Option<usize>) -> Parameter {
        Parameter { usage: Usage::Called { arguments }, ..self }
    }
}
