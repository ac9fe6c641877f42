//! The machine's state in the book's terms, for reading only: pending calls, frames and values.

mod application;
mod calls;
mod frames;
mod values;

pub(crate) use application::{application, arguments, frames_of, parameter_frame};
pub use calls::{Activation, Calls};
pub(crate) use frames::Storage;
pub use frames::{Frame, Frames};
pub use values::{Array, Closure, NewCall, Values, Viewable};
