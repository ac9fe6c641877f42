//! How a test has gone, in a few words at the end of a line.

use analysis::{Claim, Expectation, Module};
use ide::Paragraph;
use syntax::{TextSize, shortened};
use testing::{Mistake, Outcome, Status, Test, Verdict};

use crate::description::{Description, count, one_line};
use crate::hints::{Hint, end_of_line};

/// A label has about this many characters of a value or a message.
const LONGEST_QUOTE: usize = 60;

const PASSES: &str = "✓ passes";

/// One for each expectation, and one for the heading if there is any.
pub(crate) fn hints_of_verdict(module: &Module, test: &Test, verdict: &Verdict) -> Vec<Hint> {
    let mut hints = Vec::new();
    if test.scope.is_some() {
        hints.push(of_heading(module, end_of_line(module, test.range.start()), verdict));
    }
    for (expectation, outcome) in test.expectations.iter().zip(&verdict.outcomes) {
        hints.push(of_expectation(module, expectation, outcome));
    }
    hints
}

fn of_heading(module: &Module, offset: TextSize, verdict: &Verdict) -> Hint {
    let failing = verdict.outcomes.iter().filter(|it| it.status == Status::Fail).count();
    let error = verdict.errors.iter().min_by_key(|error| matches!(***error, Mistake::OutOf(..)));
    let mut tooltip = Description::default();
    let label = match error {
        _ if failing > 0 => {
            let all = count(verdict.outcomes.len() as u64, "expectation");
            tooltip.say("A test passes only if all its expectations hold.");
            format!("✗ fails {failing} of {all}")
        }
        Some(error) => return of_error(module, offset, error),
        None => {
            tooltip.say("All its expectations hold.");
            PASSES.to_owned()
        }
    };
    Hint { offset, label, tooltip }
}

fn of_expectation(module: &Module, expectation: &Expectation, outcome: &Outcome) -> Hint {
    let offset = end_of_line(module, expectation.range.end());
    let mut tooltip = Description::default();
    let actual = match (&outcome.error, &outcome.actual) {
        (Some(error), _) => return of_error(module, offset, error),
        (None, Some(actual)) => actual,
        (None, None) => return undecided(offset),
    };
    if outcome.status == Status::Pass {
        tooltip.say("It does what is expected:");
        tooltip.quote(actual);
        return Hint { offset, label: PASSES.to_owned(), tooltip };
    }
    tooltip.quote(&format!("expected: {}\n  actual: {actual}", outcome.expected));
    tooltip.paragraphs.extend(outcome.difference.as_deref().map(text));
    let label = match expectation.claim {
        Ok(Claim::Fails) => format!("✗ got {}, and no error", brief(actual)),
        _ => format!("✗ got {}", brief(actual)),
    };
    Hint { offset, label, tooltip }
}

fn of_error(module: &Module, offset: TextSize, error: &Mistake) -> Hint {
    let failure = match error {
        Mistake::OutOf(..) => return undecided(offset),
        Mistake::Failed(failure) => Some(failure),
        Mistake::Found(_) => None,
    };
    let mut place = format!("line {}", error.line());
    if error.path() != module.path {
        let file = error.path().file_name().unwrap_or_default().to_string_lossy();
        place = format!("{place} of {}", one_line(&file));
    }
    let mut tooltip = Description::default();
    tooltip.paragraphs.push(text(&error.diagnostic().full_message()));
    if let Some(failure) = failure {
        tooltip.paragraphs.extend(failure.notes_on_origin().iter().map(|note| text(note)));
        let calls = failure.trace();
        if !calls.is_empty() {
            tooltip.quote(&calls.join("\n"));
        }
    }
    let label = format!("✗ error on {place}: {}", brief(&error.diagnostic().message));
    Hint { offset, label, tooltip }
}

fn undecided(offset: TextSize) -> Hint {
    let mut tooltip = Description::default();
    tooltip.say(
        "This needs more than the small budget that a run has while you type. Run the test to \
         see its verdict.",
    );
    Hint { offset, label: "? no verdict".to_owned(), tooltip }
}

fn brief(text: &str) -> String {
    one_line(&shortened(text.chars(), LONGEST_QUOTE))
}

fn text(sentences: &str) -> Paragraph {
    Paragraph::Text(sentences.lines().map(one_line).collect::<Vec<_>>().join("\n"))
}
