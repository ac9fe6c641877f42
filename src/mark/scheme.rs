//! What the submissions are marked by: a file of tests, or an assessment.

use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::path::{Path, PathBuf};

use analysis::{Cache, Finding, InMemory, Preferences, Program, Settings, name_under_test};
use files::{Disk, canonical};
use testing::{Assessment, FileOfTests, Host, Report, Submission, Test};

use crate::assessments;
use crate::options::LanguageFlags;
use crate::report::{Problem, complain, plain_note};
use crate::sources::Input;
use crate::status::Trouble;
use crate::streams;

pub(super) struct Scheme {
    pub(super) path: PathBuf,
    /// The path that is the same for every spelling of its file.
    identity: PathBuf,
    /// The file names of the course's preludes, of which students may hand in copies.
    pub(super) prelude_names: Vec<OsString>,
    kind: Kind,
}

enum Kind {
    Tests(Box<FileOfTests>),
    Assessment(Assessment),
}

impl Scheme {
    /// A mistake of the teacher's would cost every student, so nobody is marked until it is mended.
    pub(super) fn load(path: &Path, flags: &LanguageFlags) -> Result<Scheme, Trouble> {
        let (disk, forced) = (flags.disk(), flags.preferences().forced);
        let input = Input::named(path);
        let text = input.read(disk)?.source;
        let (kind, obstacles) = if assessments::is_assessment(path) {
            let assessment = assessments::read(path, &text.text, flags)?;
            for note in assessment.notes() {
                _ = writeln!(streams::stderr(), "{}", plain_note(note));
            }
            let obstacles = assessment.obstacles();
            (Kind::Assessment(assessment), obstacles)
        } else {
            let tests = FileOfTests::new(&input.path, text, forced, disk);
            // Its own functions would hide the students', and all would get full marks.
            if name_under_test(path).is_none()
                && tests.is_self_contained()
                && !tests.tests().is_empty()
            {
                return Err(Trouble::Refused(format!(
                    "{} uses no name of a submission, so it would only test itself. Move its tests \
                     to a file whose name ends in `.test.js`, and name that first.",
                    path.display()
                )));
            }
            let obstacles = tests.obstacles();
            (Kind::Tests(Box::new(tests)), obstacles)
        };
        let settings = Settings::nearest(path, disk).map(|nearest| Settings::load(&nearest, disk));
        let preludes = settings.iter().flat_map(|settings| &settings.preludes);
        let prelude_names =
            preludes.filter_map(|it| Some(it.path.file_name()?.to_owned())).collect();
        let scheme = Scheme { identity: canonical(path), path: input.path, prelude_names, kind };

        let problem = |found: Finding| Problem::found(found.document, found.diagnostic);
        if complain(&obstacles.into_iter().map(problem).collect::<Vec<_>>()) {
            return Err(Trouble::Refused(
                "The tests have errors, so nobody was marked.".to_owned(),
            ));
        }
        if scheme.tests().is_empty() {
            let path = scheme.path.display();
            return Err(Trouble::Refused(format!(
                "{path} has no tests. Name the tests first, and the submissions after them."
            )));
        }
        Ok(scheme)
    }

    pub(super) fn tests(&self) -> &[Test] {
        match &self.kind {
            Kind::Tests(file) => file.tests(),
            Kind::Assessment(assessment) => assessment.tests(),
        }
    }

    /// The `NAME` of the file that a student is to hand in.
    pub(super) fn name(&self) -> Option<&str> {
        name_under_test(&self.path).or(self.path.file_stem()?.to_str())
    }

    /// Whether a file's name, without its extension, is that `NAME`.
    pub(super) fn asks_for(&self, stem: &OsStr) -> bool {
        self.name().is_some_and(|name| stem.eq_ignore_ascii_case(name))
    }

    /// A shell makes the tests one of the submissions of `mark a.test.js *.js`.
    pub(super) fn is_own_file(&self, path: &Path) -> bool {
        canonical(path) == self.identity
    }

    /// A program that has only the path of the tests, so that no result is written over them.
    pub(super) fn as_program(&self) -> Program {
        Program::load(
            &self.path,
            "",
            Preferences::default(),
            &InMemory::default(),
            &Cache::default(),
        )
    }

    pub(super) fn mark(
        &self,
        submission: &Submission<'_>,
        disk: &Disk,
        host: &mut dyn Host,
    ) -> Report {
        match &self.kind {
            Kind::Tests(file) => file.mark(submission, disk, host),
            Kind::Assessment(assessment) => assessment.mark(submission, host),
        }
    }
}
