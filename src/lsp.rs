//! `sourcescope lsp`

use std::io;

use server::Ending;

use crate::options::ServerFlags;
use crate::status::{Status, Trouble};

pub(crate) fn main(options: &ServerFlags) -> Result<Status, Trouble> {
    keep_freed_memory();
    Ok(match server::serve(io::stdin(), io::stdout(), options.root.disk().clone())? {
        Ending::Orderly => Status::Success,
        Ending::ExitWithoutShutdown => Status::Failure,
    })
}

/// Each keystroke frees one analysis and makes the next. If that memory went back to the system in
/// between, getting it again would take up to a fifth of the keystroke's time. The GNU allocator
/// keeps up to twice the largest block under 32 MiB that it has seen freed, so it is shown such a
/// one. The block is never written to, and so costs nothing there or on any other system.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
}
