//! One expectation, against what its statement displays and gives.

use std::sync::Arc;

use analysis::{Claim, Datum};
use evaluator::{Machine, Value};
use syntax::{Code, shortened};

use crate::comparison::{brief_datum, compare, count, in_backquotes};
use crate::notation;
use crate::verdict::{Mistake, Outcome, Status};

/// How much of what a statement displays is kept, in bytes.
const LONGEST_TRANSCRIPT: usize = 2_000;

/// How the evaluation of a top-level statement has ended.
pub(crate) enum Ending {
    /// The machine is just after the statement.
    Value(Value),
    /// A mistake of the statement's own.
    Failed(Arc<Mistake>),
    /// It has not been evaluated, or it has needed a name whose declaration has not.
    Prevented(Arc<Mistake>),
}

impl Ending {
    pub(crate) fn mistake(&self) -> Option<&Arc<Mistake>> {
        match self {
            Ending::Value(_) => None,
            Ending::Failed(mistake) | Ending::Prevented(mistake) => Some(mistake),
        }
    }

    /// Whether it is what `fails` asks for. To be endless, or to be missing, is not.
    fn is_failure_of_program(&self) -> bool {
        let Ending::Failed(mistake) = self else { return false };
        matches!(&**mistake, Mistake::Failed(failure)
            if !matches!(failure.diagnostic.code, Code::Limit | Code::Import))
    }
}

pub(crate) struct Judge<'a> {
    claim: &'a Claim,
    /// How often the statement has displayed something.
    displays: usize,
    transcript: String,
    first_difference: Option<String>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(claim: &'a Claim) -> Judge<'a> {
        Judge { claim, displays: 0, transcript: String::new(), first_difference: None }
    }

    /// The machine has just displayed this text, and the value is still on its stash.
    pub(crate) fn hear(&mut self, machine: &Machine, text: &str) {
        let Claim::Displays(data) = self.claim else { return };
        let line = text.strip_suffix('\n').unwrap_or(text);
        if self.transcript.len() <= LONGEST_TRANSCRIPT {
            let comma = if self.displays == 0 { "" } else { ", " };
            let words: Vec<&str> =
                line.split('\n').take(LONGEST_TRANSCRIPT).map(str::trim).collect();
            self.transcript += comma;
            self.transcript += &shortened(words.join(" ").chars(), LONGEST_TRANSCRIPT);
        }
        let expected = data.get(self.displays);
        self.displays += 1;
        if self.first_difference.is_some() || expected.is_some_and(|it| is_shown(machine, it, line))
        {
            return;
        }
        let (number, found) = (self.displays, in_backquotes(line.lines().next().unwrap_or("")));
        self.first_difference = Some(match expected {
            Some(datum) => {
                format!("Display {number} is {found}, and should be {}.", brief_datum(datum))
            }
            None => format!(
                "It should end after {}, but goes on with {found}.",
                count(data.len(), "display")
            ),
        });
    }

    pub(crate) fn conclude(self, statement: String, machine: &Machine, ending: &Ending) -> Outcome {
        let mut outcome = Outcome {
            status: Status::Pass,
            statement,
            expected: expected(self.claim),
            actual: None,
            difference: None,
            error: None,
        };
        match (self.claim, ending) {
            (Claim::Fails, Ending::Failed(mistake)) if ending.is_failure_of_program() => {
                outcome.actual = Some(mistake.diagnostic().message.clone());
            }
            (_, Ending::Failed(mistake) | Ending::Prevented(mistake)) => {
                outcome.status = Status::Error;
                outcome.error = Some(mistake.clone());
            }
            (Claim::Fails, &Ending::Value(value)) => {
                outcome.status = Status::Fail;
                outcome.actual = Some(notation::of_value(machine, value));
            }
            (Claim::Returns(datum), &Ending::Value(value)) => {
                outcome.actual = Some(notation::of_value(machine, value));
                if let Err(difference) = compare(machine, datum, value) {
                    outcome.status = Status::Fail;
                    outcome.difference = difference.sentence();
                }
            }
            (Claim::Displays(data), Ending::Value(_)) => {
                let missing = data.get(self.displays).filter(|_| self.displays > 0).map(|next| {
                    let so_far = count(self.displays, "display");
                    format!("It ends after {so_far}, and should go on with {}.", brief_datum(next))
                });
                outcome.difference = self.first_difference.or(missing);
                if outcome.difference.is_some() || self.displays == 0 {
                    outcome.status = Status::Fail;
                }
                outcome.actual = Some(match self.displays {
                    0 => "nothing displayed".to_owned(),
                    _ => shortened(self.transcript.chars(), LONGEST_TRANSCRIPT),
                });
            }
        }
        outcome
    }
}

pub(crate) fn expected(claim: &Claim) -> String {
    match claim {
        Claim::Returns(datum) => notation::of_data(std::slice::from_ref(datum)),
        Claim::Displays(data) => notation::of_data(data),
        Claim::Fails => "an error".to_owned(),
    }
}

/// A string also stands for a whole line, which is how to expect the prefix of `display(x, "x:")`.
fn is_shown(machine: &Machine, expected: &Datum, line: &str) -> bool {
    let calls = machine.calls();
    let stash = calls.operands(calls.activation(calls.depth()));
    let displayed = *stash.last().expect("whatever displays a value gives it back");
    matches!(expected, Datum::String(units) if line.encode_utf16().eq(units.iter().copied()))
        || compare(machine, expected, displayed).is_ok()
}
