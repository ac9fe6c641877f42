//! A student's program, as it has been handed in.

use std::path::Path;
use std::sync::Arc;

use analysis::{Files, Layer, LinkedFile, SourceText};

pub struct Submission<'a> {
    pub path: &'a Path,
    pub text: SourceText,
    /// All that it may import.
    pub files: &'a dyn Files,
}

impl<'a> Submission<'a> {
    pub(crate) fn layer<'b>(&self, below: Option<&'b Arc<LinkedFile>>) -> Layer<'b>
    where
        'a: 'b,
    {
        Layer { path: self.path, text: self.text.clone(), below, files: self.files }
    }
}
