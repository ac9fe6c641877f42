//! The first word of an object, which says all that the collector needs to know of it.

use crate::ids::LayoutId;

/// The offset of a frame's first value, after its header, its enclosing frame and its label.
pub(super) const FRAME_VALUES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    // These four take three words each.
    Pair,
    Dense,
    Sparse,
    Rope,

    Closure,
    Frame,
    Record,

    // From here on, the fields are bits and not values.
    Text,
    Buffer,
}

/// A [`Kind`] in the lowest four bits, and a payload in the rest.
#[derive(Clone, Copy)]
pub(super) struct Header(pub(super) u64);

impl Header {
    pub(super) fn new(kind: Kind, payload: u64) -> Header {
        debug_assert!(payload < 1 << 60);
        Header(payload << 4 | kind as u64)
    }

    pub(super) fn of_frame(layout: LayoutId, values: usize) -> Header {
        Header::new(Kind::Frame, (values as u64) << 32 | u64::from(layout.0))
    }

    pub(super) fn is(self, kind: Kind) -> bool {
        self.0 & 0xf == kind as u64
    }

    pub(super) fn payload(self) -> u64 {
        self.0 >> 4
    }

    pub(super) fn layout(self) -> LayoutId {
        debug_assert!(self.is(Kind::Frame));
        LayoutId(self.payload() as u32)
    }

    /// How many words the object takes, this one included.
    #[inline(always)]
    pub(super) fn size(self) -> usize {
        if self.0 & 0xf <= Kind::Rope as u64 {
            3
        } else if self.is(Kind::Closure) {
            2
        } else if self.is(Kind::Frame) {
            FRAME_VALUES + (self.payload() >> 32) as usize
        } else if self.is(Kind::Text) {
            1 + (self.payload() as usize).div_ceil(4)
        } else {
            debug_assert!(self.is(Kind::Record) || self.is(Kind::Buffer));
            1 + self.payload() as usize
        }
    }

    /// Whether the fields are values, which the collector must follow, and not just bits.
    pub(super) fn holds_values(self) -> bool {
        self.0 & 0xf < Kind::Text as u64
    }
}
