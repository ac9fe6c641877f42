//! `test` and `mark`.

mod assessment;
mod mark;
mod test;
