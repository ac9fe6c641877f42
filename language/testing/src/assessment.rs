//! An assessment in Source Academy's XML.
//!
//! Its tests are judged as Source Academy's grader judges them, so that the marks agree: by the
//! printed text of a value, and with no going on after an error.

mod answers;
mod reading;
mod running;

use std::path::PathBuf;
use std::sync::Arc;

use analysis::{AcademyModule, Course, Language, LinkedFile};

use crate::listing::Test;
pub use reading::XmlMistake;

pub struct Assessment {
    path: PathBuf,
    /// The tests of one question after another.
    tests: Vec<Test>,
    questions: Vec<Question>,
    /// Whether a submission is read in parts. Problems that are skipped count too.
    has_several_problems: bool,
    /// A sentence for each thing that is skipped.
    notes: Vec<String>,
}

/// A problem of the type `programming`.
struct Question {
    /// Its place among all the problems, from 1.
    number: u32,
    line: u32,
    language: Language,
    /// With the modules that the question gives its students.
    course: Course,
    /// The `PREPEND`, on the `GLOBAL`s.
    given: Option<Arc<LinkedFile>>,
    postpend: Option<Snippet>,
    solution: Option<Snippet>,
    cases: Vec<Case>,
}

struct Case {
    program: Snippet,
    answer: String,
}

/// A piece of Source from the XML. It begins with as many line breaks as stand above it there, so
/// that an error in it has the line that its teacher sees.
type Snippet = String;

/// The module that has taken the place of one of the old external libraries.
fn module_for(external: &str) -> Option<AcademyModule> {
    AcademyModule::named(match &*external.to_uppercase() {
        "RUNES" => "rune",
        "CURVES" => "curve",
        "SOUNDS" => "sound",
        "BINARYTREES" => "binary_tree",
        "PIXNFLIX" => "pix_n_flix",
        _ => return None,
    })
}

impl Assessment {
    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
