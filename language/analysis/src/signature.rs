//! What a function of the library or of a module takes, gives and does.
//!
//! A signature says two things of each parameter. Its *type* is what is meant, which is what a
//! student is told. Its *accepted* kinds are those that the machine may let pass, and there can be
//! more of them: `math_sqrt("a")` is `NaN`, and `map(5, null)` never calls the 5. Only a kind that
//! is not accepted is sure to fail. The evaluator's tests hold every signature against the machine.

mod argument_order;

use std::fmt;

use syntax::{Kind, Lambda, Tree};

use crate::kinds::{Kinds, enumeration};
pub(crate) use argument_order::ArgumentOrder;

#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub parameters: &'static [Parameter],
    /// What it gives if each argument has its parameter's type.
    pub result: ValueType,
    /// What it may give for any arguments that it accepts.
    pub possible_results: Kinds,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub value_type: ValueType,
    pub accepted: Kinds,
    pub presence: Presence,
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Required,
    Optional,
    /// It stands for any number of arguments.
    Rest,
}

/// What a function does with an argument before it returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Plain,
    /// It may call it, with so many arguments if that is always the same number.
    Called {
        arguments: Option<usize>,
    },
    /// It follows the list or the stream to its end, so every tail must be right.
    Traversed,
}

/// What a call does, apart from giving a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    /// It prints, draws, plays or reports an error, which changes nothing for the program.
    Output,
    /// It changes data, or takes input, the time or chance.
    State,
    /// It has those of the functions that it is given, such as the tails of a stream.
    OfCallees,
}

/// Makes the enum [`ValueType`] and its lookups from one table, so that they cannot disagree.
macro_rules! value_types {
    ($($variant:ident => $name:literal, $words:literal, $kinds:expr;)*) => {
        /// What the book and the modules call a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum ValueType {
            $($variant,)*
        }

        impl ValueType {
            /// By the name that it has in a module's `@type` comment.
            pub(crate) fn named(name: &str) -> Option<ValueType> {
                match name {
                    $($name => Some(ValueType::$variant),)*
                    _ => None,
                }
            }

            /// Such as "a list", in Markdown.
            pub fn words(self) -> &'static str {
                match self {
                    $(ValueType::$variant => $words,)*
                }
            }

            pub const fn kinds(self) -> Kinds {
                match self {
                    $(ValueType::$variant => $kinds,)*
                }
            }
        }
    };
}

value_types! {
    Any => "any", "a value", Kinds::all();
    Never => "never", "no value", Kinds::empty();
    Number => "number", "a number", Kinds::NUMBER;
    Text => "string", "a string", Kinds::STRING;
    TextOrNull => "string | null", "a string or `null`", Kinds::STRING.union(Kinds::NULL);
    TextOrUndefined => "string | undefined", "a string or `undefined`",
        Kinds::STRING.union(Kinds::UNDEFINED);
    Boolean => "boolean", "a boolean", Kinds::BOOLEAN;
    Undefined => "undefined", "`undefined`", Kinds::UNDEFINED;
    Pair => "pair", "a pair", Kinds::PAIR;
    List => "list", "a list", Kinds::NULL_OR_PAIR;
    Stream => "stream", "a stream", Kinds::NULL_OR_PAIR;
    Array => "array", "an array", Kinds::ARRAY;
    Function => "function", "a function", Kinds::FUNCTION;
    Rune => "rune", "a rune", Kinds::RUNE;
    Point => "point", "a point", Kinds::POINT;
    Curve => "curve", "a curve", Kinds::FUNCTION;
    CurveTransformer => "curve transformer", "a curve transformer", Kinds::FUNCTION;
    Drawer => "drawer", "a function that draws a curve", Kinds::FUNCTION;
    Drawing => "drawing", "a drawing", Kinds::DRAWING;
    Wave => "wave", "a wave", Kinds::FUNCTION;
    Sound => "sound", "a sound", Kinds::PAIR;
    SoundTransformer => "sound transformer", "a sound transformer", Kinds::FUNCTION;
    Tree => "tree", "a binary tree", Kinds::NULL_OR_PAIR;
    NonEmptyTree => "non-empty tree", "a binary tree that is not empty", Kinds::PAIR;
    Pixel => "pixel", "a pixel", Kinds::OTHER_ARRAY;
    Image => "image", "an image", Kinds::ARRAY;
    Filter => "filter", "a filter", Kinds::FUNCTION;
    Motor => "motor", "a motor", PART_OF_ROBOT;
    Sensor => "sensor", "a sensor", PART_OF_ROBOT;
    Light => "LED", "a light", PART_OF_ROBOT;
}

/// The robot does not say what its motors, sensors and lights are. It is safe to say what they are not.
const PART_OF_ROBOT: Kinds =
    Kinds::all().difference(Kinds::NUMBER.union(Kinds::BOOLEAN).union(Kinds::FUNCTION));

impl ValueType {
    /// Whether it is a module's name for a value that the language knows by another, such as a pair.
    pub(crate) fn is_of_a_module(self) -> bool {
        use ValueType::*;
        matches!(
            self,
            Curve
                | CurveTransformer
                | Drawer
                | Wave
                | Sound
                | SoundTransformer
                | Tree
                | NonEmptyTree
                | Filter
                | Motor
                | Sensor
                | Light
        )
    }

    /// For a type of function that a module makes, how it is called.
    pub fn signature(self) -> Option<&'static Signature> {
        const CURVE: &[Parameter] = &[Parameter::new("curve", ValueType::Curve)];
        const SOUND: &[Parameter] = &[Parameter::new("sound", ValueType::Sound)];
        const CURVE_TRANSFORMER: Signature = Signature::new(CURVE, ValueType::Curve);
        const DRAWER: Signature =
            Signature::new(CURVE, ValueType::Drawing).with_effect(Effect::OfCallees);
        const SOUND_TRANSFORMER: Signature = Signature::new(SOUND, ValueType::Sound);
        match self {
            ValueType::CurveTransformer => Some(&CURVE_TRANSFORMER),
            ValueType::Drawer => Some(&DRAWER),
            ValueType::SoundTransformer => Some(&SOUND_TRANSFORMER),
            _ => None,
        }
    }
}

impl Signature {
    pub(crate) const fn new(parameters: &'static [Parameter], result: ValueType) -> Signature {
        Signature { parameters, result, possible_results: result.kinds(), effect: Effect::None }
    }

    pub(crate) const fn with_effect(self, effect: Effect) -> Signature {
        Signature { effect, ..self }
    }

    pub fn arity(&self) -> Arity {
        let mut arity = Arity { least: 0, most: Some(self.parameters.len() as u32) };
        for parameter in self.parameters {
            match parameter.presence {
                Presence::Required => arity.least += 1,
                Presence::Optional => {}
                Presence::Rest => arity.most = None,
            }
        }
        arity
    }

    /// The parameter that gets the argument at a position.
    pub fn parameter_at(&self, position: usize) -> Option<&'static Parameter> {
        let rest = self.parameters.last().filter(|last| last.presence == Presence::Rest);
        self.parameters.get(position).or(rest)
    }

    /// Such as `display(value, prefix?)`.
    pub fn heading(&self, name: &str) -> String {
        let labels: Vec<String> = self.parameters.iter().map(Parameter::label).collect();
        format!("{name}({})", labels.join(", "))
    }

    /// Such as "Takes a function and a list, and returns a list.", in Markdown.
    pub fn sentence(&self) -> String {
        let words = |parameter: &Parameter| {
            let one = parameter.value_type.words();
            match parameter.presence {
                Presence::Required => one.to_owned(),
                Presence::Optional => format!("perhaps {one}"),
                Presence::Rest => format!("any number of {}s", one.trim_start_matches("a ")),
            }
        };
        let parameters: Vec<String> = self.parameters.iter().map(words).collect();
        let result = (self.result != ValueType::Never).then_some(self.result.words());
        takes_and_returns(&parameters, result)
    }
}

/// How any function is summed up. One without a `result` never returns.
pub(crate) fn takes_and_returns(parameters: &[String], result: Option<&str>) -> String {
    let mut phrases = Vec::new();
    for same in parameters.chunk_by(|one, other| one == other) {
        match (
            same[0].strip_prefix("a "),
            ["two", "three", "four", "five", "six"].get(same.len().wrapping_sub(2)),
        ) {
            (Some(noun), Some(count)) if !noun.contains('`') && !noun.contains(" that ") => {
                let alternatives = noun.replace(" or a ", "s or ");
                phrases.push(format!("{count} {alternatives}s"));
            }
            _ => phrases.extend_from_slice(same),
        }
    }
    let takes =
        if phrases.is_empty() { "no arguments".into() } else { enumeration(&phrases, "and") };
    match result {
        Some(result) => format!("Takes {takes}, and returns {result}."),
        None => format!("Takes {takes}, and never returns."),
    }
}

impl Parameter {
    pub(crate) const fn new(name: &'static str, value_type: ValueType) -> Parameter {
        let accepted = value_type.kinds();
        Parameter { name, value_type, accepted, presence: Presence::Required, usage: Usage::Plain }
    }

    /// Such as `value`, `prefix?` or `...values`.
    pub fn label(&self) -> String {
        match self.presence {
            Presence::Required => self.name.to_owned(),
            Presence::Optional => format!("{}?", self.name),
            Presence::Rest => format!("...{}", self.name),
        }
    }
}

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
        if let Some(&last) = lambda.parameters.last()
            && let Kind::Spread(_) = tree[last]
        {
            Arity { least: count - 1, most: None }
        } else {
            Arity { least: count, most: Some(count) }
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
