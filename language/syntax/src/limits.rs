//! How large a program may be. Past a limit comes an error, never a crash or a hang.

use text_size::{TextRange, TextSize};

use crate::{Code, Diagnostic};

pub const MAX_FILE_BYTES: usize = 32 << 20;
/// How deep brackets and blocks may nest.
pub const MAX_NESTING: u32 = 2_000;
/// How high a tree may grow through chains such as `a + b + ...`, which need no brackets.
pub const MAX_CHAIN: u32 = 50_000;
/// A text with more errors than this is not a program, and reading on would help nobody.
pub(crate) const MAX_ERRORS: usize = 10_000;

pub(crate) fn check_size(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MAX_FILE_BYTES {
        return Ok(());
    }
    let message = format!("This file is larger than the limit of {} MiB.", MAX_FILE_BYTES >> 20);
    Err(Diagnostic::new(Code::Limit, TextRange::default(), message))
}

/// A byte offset in the 32 bits that ranges use, which is ample for [`MAX_FILE_BYTES`].
pub(crate) fn size(offset: usize) -> TextSize {
    debug_assert!(u32::try_from(offset).is_ok(), "a text of 4 GiB is refused before it is read");
    TextSize::new(offset as u32)
}

/// Runs one level of a recursive walk, on a new piece of stack if this one is nearly used up.
///
/// A tree may be [`MAX_CHAIN`] levels high, so every function that recurses over one calls this.
pub fn recurse<T>(level: impl FnOnce() -> T) -> T {
    const LEAST_ROOM: usize = 128 << 10;
    const NEW_PIECE: usize = 4 << 20;
    stacker::maybe_grow(LEAST_ROOM, NEW_PIECE, level)
}
