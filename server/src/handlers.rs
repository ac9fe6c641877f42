//! Each handler converts a request, asks `ide`, and converts the answer for this client.

mod assistance;
mod edits;
mod navigation;
mod structure;
mod testing;

pub(crate) use self::testing::*;
pub(crate) use assistance::*;
pub(crate) use edits::*;
pub(crate) use navigation::*;
pub(crate) use structure::*;
