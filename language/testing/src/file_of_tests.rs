//! A teacher's file of tests, which is run on one submission after another.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{
    Cache, Choice, Course, Document, Files, Finding, InMemory, Language, Layer, LinkedFile,
    Preferences, Program, SourceText,
};
use syntax::{Code, Diagnostic};

use crate::host::Host;
use crate::listing::{Test, tests_of};
use crate::running::run;
use crate::submission::Submission;
use crate::verdict::Report;

pub struct FileOfTests {
    path: PathBuf,
    text: SourceText,
    course: Course,
    /// That of the students.
    language: Language,
    tests: Vec<Test>,
    obstacles: Vec<Finding>,
    is_self_contained: bool,
}

impl FileOfTests {
    /// `forced` wins over what the settings say about the students' language.
    pub fn new(path: &Path, text: SourceText, forced: Choice, files: &dyn Files) -> FileOfTests {
        let course = Course::of(path, files);
        let language = forced.or(course.language().or(Language::default()));
        let at_home =
            LinkedFile::load(path, text.clone(), Preferences::default(), files, &Cache::default());
        let mut this = FileOfTests {
            path: path.to_owned(),
            text,
            // The teacher's own answer may lie beside the tests.
            course: course.with_model(at_home.module.context.subject.clone()),
            language,
            tests: Vec::new(),
            obstacles: Vec::new(),
            is_self_contained: false,
        };
        let nothing =
            Submission { path: Path::new(""), text: "".into(), files: &InMemory::default() };
        let linked = this.link(&nothing, files);
        this.tests = tests_of(&linked.module);
        let without_submission = Program::new(&linked).obstacles();
        this.is_self_contained = without_submission.is_empty();
        this.obstacles = own_obstacles(&linked, without_submission);
        this
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// The errors that no submission could mend.
    pub fn obstacles(&self) -> Vec<Finding> {
        self.obstacles.clone()
    }

    /// Whether it could run with no submission at all.
    pub fn is_self_contained(&self) -> bool {
        self.is_self_contained
    }

    /// `files` has what the tests import, and the submission cannot reach it.
    pub fn mark(
        &self,
        submission: &Submission<'_>,
        files: &dyn Files,
        host: &mut dyn Host,
    ) -> Report {
        run(&Program::new(&self.link(submission, files)), &self.tests, host)
    }

    fn link(&self, submission: &Submission<'_>, files: &dyn Files) -> Arc<LinkedFile> {
        let subject = self.course.submission(submission.layer(None), self.language);
        let layer =
            Layer { path: &self.path, text: self.text.clone(), below: Some(&subject), files };
        self.course.tests(layer)
    }
}

/// The tests have been linked to an empty submission, so what they say about names does not count.
fn own_obstacles(tests: &LinkedFile, mut obstacles: Vec<Finding>) -> Vec<Finding> {
    let module = &tests.module;
    let is_about_subject = |found: &Finding| {
        let Diagnostic { code, range, .. } = &found.diagnostic;
        let is_path = || module.directives().any(|it| module.tree().range(it.from) == *range);
        found.document.path() == module.path
            && (matches!(code, Code::UnboundName | Code::AssignmentToConstant)
                || *code == Code::Import && !is_path())
    };
    obstacles.retain(|found| !is_about_subject(found));
    for error in module.diagnostics.iter().filter(|found| found.code == Code::Expectation) {
        obstacles.push(Finding {
            document: Document::Module(module.clone()),
            diagnostic: error.clone(),
        });
    }
    obstacles
}
