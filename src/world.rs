//! What differs from one run to the next: the time, and the seed for chance.

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

/// In milliseconds since 1970.
pub(crate) fn now() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64
}

pub(crate) fn seed() -> u64 {
    RandomState::new().hash_one(())
}
