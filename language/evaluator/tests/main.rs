//! The tests that need the machine's interface. A program with its result belongs in the
//! workspace's `tests/programs`.

mod blame;
mod early_use;
mod generator;
mod layers;
mod library;
mod limits;
mod memory;
mod modules;
mod origins;
mod properties;
mod signatures;
mod support;
mod warnings;
