//! A value in one word. A number is its own bits; all else hides in the NaNs that arithmetic never
//! produces, so that any sum, product or comparison that gives no NaN had two numbers.

/// Equality is of the bits, which is not `===`. A value that refers to the heap is good until the
/// machine next runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub(crate) u64);

/// The top 16 bits of a value that is not a number. From `STRING` on, the rest is a heap address.
pub(crate) mod tag {
    pub(crate) const SPECIAL: u16 = 0xfff9;
    /// A library function written in Rust.
    pub(crate) const PRIMITIVE: u16 = 0xfffa;
    /// An interned string. Two are equal only if their bits are.
    pub(crate) const LITERAL: u16 = 0xfffb;
    pub(crate) const STRING: u16 = 0xfffc;
    pub(crate) const ARRAY: u16 = 0xfffd;
    pub(crate) const CLOSURE: u16 = 0xfffe;
    /// A frame, an array's storage or a continuation. A program only ever holds the last.
    pub(crate) const RECORD: u16 = 0xffff;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    String,
    Boolean,
    Null,
    Undefined,
    /// Pairs included.
    Array,
    Function,
    /// What a name holds from scan-out until its declaration has been evaluated.
    Unassigned,
}

impl Value {
    pub(crate) const FALSE: Value = Value::tagged(tag::SPECIAL, 0);
    pub(crate) const TRUE: Value = Value::tagged(tag::SPECIAL, 1);
    pub(crate) const NULL: Value = Value::tagged(tag::SPECIAL, 2);
    pub(crate) const UNDEFINED: Value = Value::tagged(tag::SPECIAL, 3);
    pub(crate) const UNASSIGNED: Value = Value::tagged(tag::SPECIAL, 4);
    /// The end of every environment. The library's names are resolved at compile time.
    pub(crate) const GLOBAL: Value = Value::tagged(tag::SPECIAL, 5);

    pub(crate) const fn tagged(tag: u16, index: usize) -> Value {
        Value((tag as u64) << 48 | index as u64)
    }

    pub(crate) fn number(number: f64) -> Value {
        Value(number.to_bits())
    }

    pub(crate) fn boolean(boolean: bool) -> Value {
        Value(Value::FALSE.0 | u64::from(boolean))
    }

    pub(crate) fn tag(self) -> u16 {
        (self.0 >> 48) as u16
    }

    /// The address, or the position in a table, that follows the tag.
    pub(crate) fn index(self) -> usize {
        self.0 as u32 as usize
    }

    /// NaN for anything but a number.
    pub(crate) fn float(self) -> f64 {
        f64::from_bits(self.0)
    }

    pub(crate) fn is_number(self) -> bool {
        self.tag() < tag::SPECIAL
    }

    pub(crate) fn is_string(self) -> bool {
        matches!(self.tag(), tag::LITERAL | tag::STRING)
    }

    pub(crate) fn is_function(self) -> bool {
        matches!(self.tag(), tag::PRIMITIVE | tag::CLOSURE | tag::RECORD)
    }

    pub(crate) fn is_reference(self) -> bool {
        self.tag() >= tag::STRING
    }

    pub fn as_boolean(self) -> Option<bool> {
        (self.0 | 1 == Value::TRUE.0).then_some(self == Value::TRUE)
    }

    /// An integer from 0 to 2³² − 2.
    pub(crate) fn as_array_index(self) -> Option<u32> {
        let index = self.float() as u32;
        (f64::from(index) == self.float() && index != u32::MAX).then_some(index)
    }

    pub fn type_of(self) -> Type {
        match self {
            Value::TRUE | Value::FALSE => Type::Boolean,
            Value::NULL => Type::Null,
            Value::UNDEFINED => Type::Undefined,
            _ if self.is_number() => Type::Number,
            _ if self.is_string() => Type::String,
            _ if self.is_function() => Type::Function,
            _ if self.tag() == tag::ARRAY => Type::Array,
            _ => Type::Unassigned,
        }
    }
}
