//! Why a picture or a sound has not become a whole file.

use std::io;

use crate::progress::Cancelled;

#[derive(Debug)]
pub enum Unwritten {
    /// The listener has asked for the rendering to stop.
    Cancelled,
    /// What the bytes were written to has failed.
    Failed(io::Error),
}

impl From<Cancelled> for Unwritten {
    fn from(Cancelled: Cancelled) -> Unwritten {
        Unwritten::Cancelled
    }
}

impl From<io::Error> for Unwritten {
    fn from(error: io::Error) -> Unwritten {
        Unwritten::Failed(error)
    }
}

impl From<png::EncodingError> for Unwritten {
    fn from(error: png::EncodingError) -> Unwritten {
        match error {
            png::EncodingError::IoError(error) => Unwritten::Failed(error),
            other => unreachable!("a PNG has the frames and the size that it declares: {other}"),
        }
    }
}

impl From<hound::Error> for Unwritten {
    fn from(error: hound::Error) -> Unwritten {
        match error {
            hound::Error::IoError(error) => Unwritten::Failed(error),
            other => unreachable!("a sound has as many samples in each channel: {other}"),
        }
    }
}
