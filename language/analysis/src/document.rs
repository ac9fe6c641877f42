//! A file that a diagnostic can be about: a program, or the settings of a course.

use std::path::Path;
use std::sync::Arc;

use syntax::{Diagnostic, LineIndex};

use crate::module::Module;
use crate::settings::Settings;

/// A diagnostic, with the file that it is about.
#[derive(Clone, Debug)]
pub struct Finding {
    pub document: Document,
    pub diagnostic: Diagnostic,
}

#[derive(Clone, Debug)]
pub enum Document {
    Module(Arc<Module>),
    Settings(Arc<Settings>),
}

impl Document {
    pub fn path(&self) -> &Path {
        match self {
            Document::Module(module) => &module.path,
            Document::Settings(settings) => &settings.path,
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Document::Module(module) => &module.text,
            Document::Settings(settings) => &settings.text,
        }
    }

    pub fn lines(&self) -> &LineIndex {
        match self {
            Document::Module(module) => &module.parse.lines,
            Document::Settings(settings) => &settings.lines,
        }
    }
}
