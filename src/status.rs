//! How a command ends.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::report::plain_error;
use crate::streams;

/// The values are exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// The program has errors, or failed.
    Failure = 1,
    /// The call was wrong, a file could not be read, or sourcescope has a bug.
    Trouble = 2,
}

/// What keeps a command from doing its work.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Trouble {
    #[error("{} cannot be read: {}.", .0.display(), .1)]
    Read(PathBuf, files::ReadError),
    #[error("The camera {} cannot be read: {}.", .0.display(), .1)]
    Camera(PathBuf, files::CameraError),
    #[error("{} cannot be written: {}.", .0.display(), .1)]
    Write(PathBuf, files::WriteError),
    #[error("The output cannot be written: {}.", .0.kind())]
    Output(#[from] io::Error),
    /// The command cannot do what it was asked to, for the reason in this sentence.
    #[error("{0}")]
    Refused(String),
}

impl Status {
    /// That of a command whose program has come to a value, or has not.
    pub(crate) fn of<T, E>(result: &Result<T, E>) -> Status {
        if result.is_ok() { Status::Success } else { Status::Failure }
    }

    /// The status once the results have been written, which may have gone wrong in its turn.
    pub(crate) fn after_writing(self, written: io::Result<()>) -> Status {
        match written {
            Ok(()) => self,
            Err(error) => self.max(Trouble::Output(error).report()),
        }
    }
}

impl Trouble {
    pub(crate) fn report(&self) -> Status {
        match self {
            // The reader has seen all that it wants, as with `| head`.
            Trouble::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Success,
            _ => {
                _ = writeln!(streams::stderr(), "{}", plain_error(&self.to_string()));
                Status::Trouble
            }
        }
    }
}
