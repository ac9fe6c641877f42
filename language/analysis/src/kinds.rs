//! The kinds of value, and how to name a set of them to a student.

use syntax::{BinaryOperator, Literal};

bitflags::bitflags! {
    /// A set of kinds. Every value has exactly one kind.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Kinds: u16 {
        const NUMBER = 1;
        const STRING = 1 << 1;
        // The two booleans are apart, so that a test whose answer is known leads only one way.
        const TRUE = 1 << 2;
        const FALSE = 1 << 3;
        const UNDEFINED = 1 << 4;
        const NULL = 1 << 5;
        const PAIR = 1 << 6;
        /// An array whose length is not 2, since that one would be a pair.
        const OTHER_ARRAY = 1 << 7;
        const FUNCTION = 1 << 8;
        const RUNE = 1 << 9;
        const POINT = 1 << 10;
        /// What a function gives that has drawn a curve or an animation.
        const DRAWING = 1 << 11;
    }
}

impl Kinds {
    pub const BOOLEAN: Kinds = Kinds::TRUE.union(Kinds::FALSE);
    pub const ARRAY: Kinds = Kinds::PAIR.union(Kinds::OTHER_ARRAY);
    /// What a list or a stream starts with.
    pub const NULL_OR_PAIR: Kinds = Kinds::NULL.union(Kinds::PAIR);
    /// What `+` and `<` take.
    pub const NUMBER_OR_STRING: Kinds = Kinds::NUMBER.union(Kinds::STRING);

    pub(crate) fn of_literal(literal: &Literal) -> Kinds {
        match literal {
            Literal::Number(_) => Kinds::NUMBER,
            Literal::String(_) => Kinds::STRING,
            Literal::Boolean(true) => Kinds::TRUE,
            Literal::Boolean(false) => Kinds::FALSE,
            Literal::Null => Kinds::NULL,
        }
    }

    /// Such as "a number or a string", in Markdown. If too many are possible, it is "a value".
    pub fn words(self) -> String {
        const MOST_ALTERNATIVES: usize = 3;
        const WORDS: [(Kinds, &str); 14] = [
            (Kinds::NUMBER, "a number"),
            (Kinds::STRING, "a string"),
            (Kinds::BOOLEAN, "a boolean"),
            (Kinds::TRUE, "`true`"),
            (Kinds::FALSE, "`false`"),
            (Kinds::ARRAY, "an array"),
            (Kinds::OTHER_ARRAY, "an array"),
            (Kinds::PAIR, "a pair"),
            (Kinds::FUNCTION, "a function"),
            (Kinds::RUNE, "a rune"),
            (Kinds::POINT, "a point"),
            (Kinds::DRAWING, "a drawing"),
            (Kinds::NULL, "`null`"),
            (Kinds::UNDEFINED, "`undefined`"),
        ];
        let mut unnamed = self;
        let mut words = Vec::new();
        for (kinds, word) in WORDS {
            if unnamed.contains(kinds) {
                unnamed -= kinds;
                words.push(word);
            }
        }
        match words.len() {
            0 => "no value".to_owned(),
            1..=MOST_ALTERNATIVES => enumeration(&words, "or"),
            _ => "a value".to_owned(),
        }
    }
}

/// The binary operators, by what they take and give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Addition,
    Arithmetic,
    Ordering,
    Equality,
}

impl Operation {
    pub(crate) fn of(operator: BinaryOperator) -> Operation {
        use BinaryOperator::*;
        match operator {
            Add => Operation::Addition,
            Subtract | Multiply | Divide | Remainder => Operation::Arithmetic,
            Less | LessOrEqual | Greater | GreaterOrEqual => Operation::Ordering,
            Equal | NotEqual => Operation::Equality,
        }
    }
}

/// Such as "a, b and c". There is at least one item.
pub(crate) fn enumeration(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let (last, others) = items.split_last().expect("there is an item");
    let others: Vec<&str> = others.iter().map(AsRef::as_ref).collect();
    if others.is_empty() {
        last.as_ref().to_owned()
    } else {
        format!("{} {conjunction} {}", others.join(", "), last.as_ref())
    }
}
