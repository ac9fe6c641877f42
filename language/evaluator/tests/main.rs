//! Source programs, and what the machine makes of them.

mod early_use;
mod generator;
mod imports;
mod library;
mod limits;
mod messages;
mod printing;
mod properties;
mod semantics;
mod support;
