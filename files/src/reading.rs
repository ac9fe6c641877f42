//! From a stream of bytes to the text of a program, or the reason that it is none.

use std::io::{self, Read};

use syntax::MAX_FILE_BYTES;

use crate::encoding::Decoded;

/// Each reads as a clause, to follow "cannot be read: ".
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder")]
    Folder,
    #[error("it is not a regular file")]
    Irregular,
    #[error("it is outside the folder that `--root` names")]
    Outside,
    #[error(
        "it is a binary file, or UTF-16 without a byte-order mark, and not the text of a program"
    )]
    Binary,
    #[error("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("{}", .0.kind())]
    Other(io::Error),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        match error.kind() {
            // On Windows, a name with a `*` that matches nothing is not even a name.
            io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename => ReadError::Missing,
            _ => ReadError::Other(error),
        }
    }
}

pub fn read_from(reader: impl Read) -> Result<Decoded, ReadError> {
    // With room for a usual program from the start, one call to the system reads it.
    let mut bytes = Vec::with_capacity(16 << 10);
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let decoded = Decoded::from_bytes(bytes);
    // No editor lets this character into a program.
    if decoded.source.text.contains('\0') { Err(ReadError::Binary) } else { Ok(decoded) }
}
