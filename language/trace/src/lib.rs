//! The shape of a process: the tree of a program's own calls, and how many there were.
//!
//! The machine's clock ticks at each call and each return, and the machine can be asked to stop at
//! any tick. So a trace is made from outside, by looking at the pending calls after every tick.
//! Nothing in the machine knows of it, and an ordinary run pays nothing.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `tree` | The calls that are shown |
//! | `growth` | Building that tree as calls begin and end, and folding it to keep it small |
//! | `arguments` | How arguments read, and whether those of two calls are equal |
//! | `tracer` | Running a program, and counting its calls |

mod arguments;
mod growth;
mod tracer;
mod tree;

pub use growth::Size;
pub use tracer::{Function, Options, Trace, trace};
pub use tree::{Row, TracedCall};
