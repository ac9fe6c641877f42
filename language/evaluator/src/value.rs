//! Any value of Source in one word of 64 bits, by *NaN tagging*.
//!
//! A number is an `f64`, stored as its own bits. An `f64` whose eleven bits of exponent are all
//! set, and whose fraction is not zero, is NaN. That makes about 2⁵³ patterns of bits mean the
//! same thing, and arithmetic on real numbers only ever produces two of them, which start with
//! `0x7ff8` and `0xfff8`. The patterns that start with `0xfff9` to `0xffff` are therefore free to
//! stand for everything else:
//!
//! ```text
//!  63           48 47           32 31                            0
//! ┌───────────────┬───────────────┬───────────────────────────────┐
//! │ tag           │ opaque kind   │ index                         │
//! └───────────────┴───────────────┴───────────────────────────────┘
//! ```
//!
//! The tag says what type the value has. The index is an address in the heap, or a position in a
//! table. All seven tags are taken, so the last one is divided further: see [`Opaque`].
//!
//! This makes arithmetic quick. To the processor, every value that is not a number *is* NaN, and a
//! sum or a product with NaN is NaN. So the machine adds two values without looking at their types,
//! and only if the result is NaN does it go back to find out why.
//!
//! One rule keeps this sound: **a NaN from a computation must never be stored as it is**. Its bits
//! may have been copied from an operand, and would then be mistaken for that value. Use
//! [`Value::computed`] for any number that may be NaN.

/// Equality is of the bits, which is not `===`. A value that refers to the heap is good until the
/// machine next runs or takes a snapshot, since the collector may then move what it refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub(crate) u64);

/// The top 16 bits of a value that is not a number. From `STRING` on, the index is a heap address.
pub(crate) mod tag {
    /// One of the constants of [`Value`](super::Value), such as `null`.
    pub(crate) const SPECIAL: u16 = 0xfff9;
    /// A library function written in Rust. The index is that of its `Builtin`.
    pub(crate) const PRIMITIVE: u16 = 0xfffa;
    /// A string in the table of literals. Two of these are equal only if their bits are.
    pub(crate) const LITERAL: u16 = 0xfffb;
    pub(crate) const STRING: u16 = 0xfffc;
    pub(crate) const ARRAY: u16 = 0xfffd;
    pub(crate) const CLOSURE: u16 = 0xfffe;
    /// Any other object. With an [`Opaque`](super::Opaque) kind, it is a value of the program.
    /// Without one it is a frame or an array's storage, which no program can hold.
    pub(crate) const OBJECT: u16 = 0xffff;
}

/// The kinds of value that a program can hold and pass on, but not look into.
///
/// Each is a record of fields on the heap, and is `===` only to itself. The kind is in the value's
/// own bits, so that asking for a value's type never has to read the heap. To add a kind, add it
/// here and to [`Value::opaque_kind`]; the compiler then asks for its type and its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opaque {
    Continuation = 1,
    // The modules make the rest. `opaque.rs` has their fields.
    Labelled = 2,
    Rune = 3,
    Point = 4,
    DrawingResult = 5,
    /// A module holds it while it works, and gives it to no student.
    Private = 6,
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
    /// A rune, a point, or another value that only its module can look into.
    Opaque,
    /// What a name holds from scan-out until its declaration has been evaluated.
    Unassigned,
}

/// One of the two parts of a pair. Its number is its index, since a pair is also an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Head = 0,
    Tail = 1,
}

/// From 2⁵² on, an `f64` has no bits left for a fraction. So adding this to a smaller number leaves
/// the nearest integer in the low bits, which is much quicker than Rust's careful `as`.
const WHOLE: f64 = (1u64 << 52) as f64;

/// An integer from 0 to 2⁵² − 1, but not −0.
#[inline(always)]
pub(crate) fn natural(number: f64) -> Option<u64> {
    let nearest = (number + WHOLE).to_bits() & ((1 << 52) - 1);
    ((nearest as f64).to_bits() == number.to_bits()).then_some(nearest)
}

impl Value {
    pub(crate) const FALSE: Value = Value::tagged(tag::SPECIAL, 0);
    pub(crate) const TRUE: Value = Value::tagged(tag::SPECIAL, 1);
    pub(crate) const NULL: Value = Value::tagged(tag::SPECIAL, 2);
    pub(crate) const UNDEFINED: Value = Value::tagged(tag::SPECIAL, 3);
    pub(crate) const UNASSIGNED: Value = Value::tagged(tag::SPECIAL, 4);
    /// The end of every environment. It needs no frame, since the compiler resolves its names.
    pub(crate) const GLOBAL: Value = Value::tagged(tag::SPECIAL, 5);
    pub(crate) const NAN: Value = Value(f64::NAN.to_bits());

    pub(crate) const fn tagged(tag: u16, index: usize) -> Value {
        debug_assert!(index <= u32::MAX as usize, "an index has 32 bits");
        Value((tag as u64) << 48 | index as u64)
    }

    /// A number that is known not to be NaN.
    pub(crate) const fn number(number: f64) -> Value {
        debug_assert!(!number.is_nan(), "a NaN may have the bits of another value");
        Value(number.to_bits())
    }

    /// A number that may be NaN.
    pub(crate) fn computed(number: f64) -> Value {
        if number.is_nan() { Value::NAN } else { Value::number(number) }
    }

    pub(crate) fn boolean(boolean: bool) -> Value {
        Value(Value::FALSE.0 | u64::from(boolean))
    }

    /// A count of the machine's own, such as a frame's label, in a place that is made for values.
    /// It has the bits of a tiny number, so the collector passes over it.
    pub(crate) fn raw(count: u64) -> Value {
        debug_assert!(Value(count).is_number());
        Value(count)
    }

    pub(crate) fn as_raw(self) -> u64 {
        self.0
    }

    pub(crate) fn opaque(kind: Opaque, address: usize) -> Value {
        Value(Value::tagged(tag::OBJECT, address).0 | (kind as u64) << 32)
    }

    /// The same reference, after the collector has moved its object.
    pub(crate) fn moved_to(self, address: usize) -> Value {
        Value(self.0 & !u64::from(u32::MAX) | address as u64)
    }

    pub(crate) fn tag(self) -> u16 {
        (self.0 >> 48) as u16
    }

    pub(crate) fn opaque_kind(self) -> Option<Opaque> {
        if self.tag() != tag::OBJECT {
            return None;
        }
        match (self.0 >> 32) as u16 {
            1 => Some(Opaque::Continuation),
            2 => Some(Opaque::Labelled),
            3 => Some(Opaque::Rune),
            4 => Some(Opaque::Point),
            5 => Some(Opaque::DrawingResult),
            6 => Some(Opaque::Private),
            _ => unreachable!("a program holds no frame, nor an array's storage"),
        }
    }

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

    /// Pairs included.
    pub(crate) fn is_array(self) -> bool {
        self.tag() == tag::ARRAY
    }

    pub(crate) fn is_function(self) -> bool {
        matches!(self.tag(), tag::PRIMITIVE | tag::CLOSURE)
            || matches!(self.opaque_kind(), Some(Opaque::Continuation | Opaque::Labelled))
    }

    /// Whether its index is an address in the heap.
    pub(crate) fn is_reference(self) -> bool {
        self.tag() >= tag::STRING
    }

    pub fn as_number(self) -> Option<f64> {
        self.is_number().then(|| self.float())
    }

    pub fn as_boolean(self) -> Option<bool> {
        // The two booleans differ only in their lowest bit.
        (self.0 | 1 == Value::TRUE.0).then_some(self == Value::TRUE)
    }

    /// The address of an object with this tag. For any other value the result lies beyond the end
    /// of every heap, so the one check of the bounds is a check of the type too.
    pub(crate) fn address_as(self, tag: u16) -> usize {
        usize::try_from(self.0 ^ Value::tagged(tag, 0).0).unwrap_or(usize::MAX)
    }

    /// An integer from 0 to 2³² − 2.
    pub(crate) fn as_array_index(self) -> Option<u32> {
        let index = (self.float() + WHOLE).to_bits() as u32;
        (f64::from(index) == self.float() && index != u32::MAX).then_some(index)
    }

    pub fn type_of(self) -> Type {
        if let Some(kind) = self.opaque_kind() {
            return match kind {
                Opaque::Continuation | Opaque::Labelled => Type::Function,
                Opaque::Rune | Opaque::Point | Opaque::DrawingResult | Opaque::Private => {
                    Type::Opaque
                }
            };
        }
        match self {
            Value::TRUE | Value::FALSE => Type::Boolean,
            Value::NULL => Type::Null,
            Value::UNDEFINED => Type::Undefined,
            Value::UNASSIGNED => Type::Unassigned,
            _ if self.is_number() => Type::Number,
            _ if self.is_string() => Type::String,
            _ if self.is_function() => Type::Function,
            _ if self.is_array() => Type::Array,
            _ => unreachable!("{self:?} is no value of a program"),
        }
    }
}
