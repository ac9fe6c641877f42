//! Finds, reads and replaces the files of programs, however they were saved, and creates those that
//! a program makes.

mod camera;
mod create;
mod disk;
mod encoding;
mod reading;
mod replace;
mod spelling;
mod walk;
mod wildcards;

pub use camera::CameraError;
pub use create::{create, create_new};
pub use disk::Disk;
pub use encoding::Decoded;
pub use reading::{ReadError, read_from};
pub use replace::{WriteError, overwrite, replace};
pub use spelling::canonical;
pub use walk::{Contents, Depth, Unreadable};
pub use wildcards::expand_wildcards;
