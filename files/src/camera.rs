//! Reading the file that stands for the camera of a video filter.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use media::{Camera, Undecodable};

use crate::disk::Disk;
use crate::reading::ReadError;

const MOST_BYTES: u64 = 64 << 20;

/// Each reads as a clause, to follow "cannot be read: ".
#[derive(Debug, thiserror::Error)]
pub enum CameraError {
    #[error(transparent)]
    Unread(#[from] ReadError),
    #[error("it is larger than the limit of {} MiB", MOST_BYTES >> 20)]
    TooLarge,
    #[error(transparent)]
    Undecodable(#[from] Undecodable),
}

impl Disk {
    pub fn read_camera(&self, path: &Path) -> Result<Camera, CameraError> {
        if self.is_outside(path) {
            return Err(ReadError::Outside.into());
        }
        let metadata = fs::metadata(path).map_err(ReadError::from)?;
        if metadata.is_dir() {
            return Err(ReadError::Folder.into());
        } else if !metadata.is_file() {
            // A real camera's device, or a pipe, might never come to an end.
            return Err(ReadError::Irregular.into());
        } else if metadata.len() > MOST_BYTES {
            return Err(CameraError::TooLarge);
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
            .map_err(ReadError::from)?;
        Ok(Camera::of_file(&bytes)?)
    }
}
