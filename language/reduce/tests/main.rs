//! What `reduce` shows, and that it agrees with an ordinary run.

#[path = "../../evaluator/tests/generator.rs"]
mod generator;
mod layout;
mod properties;
mod steps;
mod support;
