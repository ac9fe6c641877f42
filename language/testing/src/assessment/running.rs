//! Running the tests of an assessment.
//!
//! The prepend, the student's program and the postpend are the same for all of a question's tests. So
//! they are evaluated once, and each test is loaded onto a copy of the state that they have left.

use std::sync::Arc;

use analysis::{Document, Finding, InMemory, Layer, LinkedFile, Module, Program};
use evaluator::{Bookmark, Machine, Stop};
use syntax::{Code, Diagnostic, shortened};

use super::{Assessment, Case, Question};
use crate::comparison::in_backquotes;
use crate::host::{Halt, Host};
use crate::listing::one_line;
use crate::stepping::{Cancelled, TICKS_BETWEEN_TURNS_OF_HOST, mistake_of};
use crate::submission::Submission;
use crate::verdict::{Mistake, Outcome, Report, Status, Verdict};

/// How much of a value is kept, in characters.
const LONGEST_VALUE: usize = 2_000;

/// Each test lists those that have kept its question from starting.
const MOST_ERRORS: usize = 20;

impl Assessment {
    /// The errors that no submission could mend.
    pub fn obstacles(&self) -> Vec<Finding> {
        let mut obstacles = Vec::new();
        for question in &self.questions {
            let nothing = self.layer(question, "", question.given.as_ref(), None);
            obstacles.extend(Program::new(&nothing).obstacles());
            for text in question.postpend.iter().chain(question.cases.iter().map(|it| &it.program))
            {
                let module = self.layer(question, text, None, None).module.clone();
                let found = |error: &Diagnostic| Finding {
                    document: Document::Module(module.clone()),
                    diagnostic: error.clone(),
                };
                obstacles.extend(module.parse.errors.iter().map(found));
            }
        }
        obstacles
    }

    pub fn mark(&self, submission: &Submission<'_>, host: &mut dyn Host) -> Report {
        self.run(host, |question| match self.has_several_problems {
            true => question.part_of(submission),
            false => question.whole_answer(submission),
        })
    }

    /// Runs each question's tests on its `SOLUTION`.
    pub fn try_solutions(&self, host: &mut dyn Host) -> Report {
        self.run(host, |question| {
            let text = question.solution.clone().unwrap_or_default().into();
            question.whole_answer(&Submission {
                path: &self.path,
                text,
                files: &InMemory::default(),
            })
        })
    }

    /// A sentence for each question whose tests have nothing to be tried on.
    pub fn missing_solutions(&self) -> Vec<String> {
        let unsolved = self.questions.iter().filter(|question| question.solution.is_none());
        let path = self.path.display();
        unsolved
            .map(|it| format!("{path}:{}: Question {} has no `SOLUTION`.", it.line, it.number))
            .collect()
    }

    fn run(&self, host: &mut dyn Host, answer_to: impl Fn(&Question) -> Arc<LinkedFile>) -> Report {
        let mut report = Report::default();
        // After a cancellation, the report has what was done until then.
        _ = self
            .questions
            .iter()
            .try_for_each(|it| self.run_question(it, &answer_to(it), host, &mut report));
        report
    }

    fn run_question(
        &self,
        question: &Question,
        answer: &Arc<LinkedFile>,
        host: &mut dyn Host,
        report: &mut Report,
    ) -> Result<(), Cancelled> {
        let subject = Some(&answer.module);
        let below = match &question.postpend {
            Some(text) => self.layer(question, text, Some(answer), subject),
            None => answer.clone(),
        };
        // The machine takes over only those files that an entry has stood on, so this one is empty.
        let setup = Program::new(&self.layer(question, "", Some(&below), subject));
        let mut machine = Machine::new(host.options());
        if let Err(errors) = evaluate(&setup, &mut machine, host)? {
            let errors: Vec<_> =
                errors.into_iter().take(MOST_ERRORS).map(|error| report.once(error)).collect();
            report
                .verdicts
                .extend(question.cases.iter().map(|case| verdict(case, Err(errors.clone()))));
            return Ok(());
        }
        let start: Bookmark = machine.bookmark();
        for case in &question.cases {
            let test = self.layer(question, &case.program, Some(&below), subject);
            let program = Program::new(&test);
            // A machine evaluates a module only once, and going back would undo that.
            let value = if test.module.directives().next().is_some() {
                evaluate(&program, &mut Machine::new(host.options()), host)?
            } else {
                machine.return_to(&start);
                evaluate(&program, &mut machine, host)?
            };
            let value = value.map_err(|errors| self.with_note_on_part(question, answer, errors));
            report.verdicts.push(verdict(case, value));
        }
        Ok(())
    }

    /// A name that a test lacks may well be declared under the heading of another question.
    fn with_note_on_part(
        &self,
        question: &Question,
        answer: &LinkedFile,
        errors: Vec<Arc<Mistake>>,
    ) -> Vec<Arc<Mistake>> {
        let number = question.number;
        let is_part = self.has_several_problems
            && answer.module.numbered_parts().iter().any(|part| part.number == number);
        let with_note = |error: Arc<Mistake>| match &*error {
            Mistake::Found(found) if is_part && found.diagnostic.code == Code::UnboundName => {
                let mut found = found.clone();
                found.diagnostic.message +=
                    &format!(" This test reads the part whose heading has the number {number}.");
                Arc::new(Mistake::Found(found))
            }
            Mistake::Found(_) | Mistake::Failed(_) | Mistake::OutOf(..) => error,
        };
        errors.into_iter().map(with_note).collect()
    }

    fn layer(
        &self,
        question: &Question,
        text: &str,
        below: Option<&Arc<LinkedFile>>,
        subject: Option<&Arc<Module>>,
    ) -> Arc<LinkedFile> {
        let layer =
            Layer { path: &self.path, text: text.into(), below, files: &InMemory::default() };
        question.course.given(layer, question.language, subject)
    }
}

/// A program's value as Source prints it, or why it has none.
type Printed = Result<String, Vec<Arc<Mistake>>>;

fn evaluate(
    program: &Program,
    machine: &mut Machine,
    host: &mut dyn Host,
) -> Result<Printed, Cancelled> {
    let mut obstacles = program.obstacles();
    if let Some(first) = obstacles.first().map(|it| it.document.path().to_owned()) {
        // A name that the later frames lack may be one that the first error has hidden.
        obstacles
            .retain(|it| it.document.path() == first || it.diagnostic.code != Code::UnboundName);
        return Ok(Err(obstacles.into_iter().map(|it| Arc::new(Mistake::Found(it))).collect()));
    }
    machine.load(program);
    host.renew(machine);
    match run_to_value(machine, host) {
        Ok(value) => Ok(Ok(value)),
        Err(halt) => Ok(Err(vec![Arc::new(mistake_of(halt, machine)?)])),
    }
}

fn run_to_value(machine: &mut Machine, host: &mut dyn Host) -> Result<String, Halt> {
    loop {
        let stop = match machine.run(machine.tick() + TICKS_BETWEEN_TURNS_OF_HOST, 0) {
            Stop::Finished => match machine.printed_value() {
                Ok(value) => return Ok(value),
                Err(stop) => stop,
            },
            stop => stop,
        };
        host.attend(machine, stop)?;
    }
}

fn verdict(case: &Case, value: Printed) -> Verdict {
    let mut outcome = Outcome {
        status: Status::Error,
        statement: one_line(case.program.trim().trim_end_matches(';')),
        expected: case.answer.clone(),
        actual: None,
        difference: None,
        error: None,
    };
    let mut errors = Vec::new();
    match value {
        Ok(text) => {
            outcome.status = if text == case.answer { Status::Pass } else { Status::Fail };
            outcome.difference = difference(&case.answer, &text);
            outcome.actual = Some(shortened(text.chars(), LONGEST_VALUE));
        }
        Err(found) => {
            outcome.error = found.first().cloned();
            errors = found;
        }
    }
    Verdict { outcomes: vec![outcome], errors }
}

/// `None` where the two are short enough to be compared by eye.
fn difference(answer: &str, text: &str) -> Option<String> {
    const FEW_CHARACTERS: usize = 12;
    let same = answer.chars().zip(text.chars()).take_while(|(a, b)| a == b).count();
    let rest = |whole: &str| {
        in_backquotes(&whole.chars().skip(same).take(FEW_CHARACTERS).collect::<String>())
    };
    if answer != text
        && answer
            .split_whitespace()
            .flat_map(str::chars)
            .eq(text.split_whitespace().flat_map(str::chars))
    {
        return Some(
            "The two are compared as text, and differ in their spaces or line breaks.".to_owned(),
        );
    }
    (answer != text && same > FEW_CHARACTERS).then(|| {
        format!(
            "After {same} characters, `actual` has {}, and should have {}.",
            rest(text),
            rest(answer)
        )
    })
}
