//! Positions in the tables of the bytecode and the library. The tables only ever grow, so an id
//! stays good for the whole life of its machine.

/// One text that has been compiled: the library, a file, a REPL entry or a debugger's expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unit(pub(crate) u32);

/// The code of one lambda, or of one unit's top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FunctionId(pub(crate) u32);

/// Stands for all the frames that one scope makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayoutId(pub(crate) u32);

/// Within one call and one round of a loop, later pauses have greater ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PauseId(pub(crate) u32);

/// A function that is written in Rust. Those of the catalogue come first, in its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimitiveId(pub(crate) u16);

impl Unit {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl FunctionId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl PrimitiveId {
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}
