//! The values that a watched run has seen, in words.

use analysis::Module;
use syntax::{NodeId, quoted};

use crate::description::{Description, count};
use crate::evaluation::Ending;
use crate::outputs::Outputs;
use crate::subject::{Subject, SubjectKind};

const MOST_SHOWN: usize = 8;
/// Values that would make a longer line than this get a line each.
const LONGEST_LINE: usize = 72;

#[derive(Default)]
pub(crate) struct Sightings {
    /// Each in one short line.
    first: Vec<String>,
    count: u64,
    pub(crate) first_in_full: Option<String>,
    /// A PNG of the first value.
    pub(crate) picture: Option<Vec<u8>>,
    /// How often evaluation has come to the subject, whether or not that gave a value.
    pub(crate) times_reached: u64,
    /// Those of the [subject's function](Subject::function).
    pub(crate) calls: u64,
    pub(crate) outputs: Option<Outputs>,
}

impl Sightings {
    pub(crate) fn add(&mut self, times: u64, text: impl FnOnce() -> String) {
        self.count += times;
        let room = MOST_SHOWN - self.first.len();
        if room > 0 {
            self.first.extend(std::iter::repeat_n(text(), times.min(room as u64) as usize));
        }
    }

    pub(crate) fn describe(
        mut self,
        module: &Module,
        subject: Subject,
        ending: &Ending,
        steps: u64,
    ) -> Description {
        // What was seen is the whole truth only if the run came to its end.
        let until = match ending {
            Ending::Finished => None,
            Ending::Failed(_) => Some("before the program failed".to_owned()),
            Ending::Asked => Some("before the program's first `prompt`".to_owned()),
            Ending::OutOf(_) | Ending::Cancelled => {
                Some(format!("in the first {}", count(steps, "step")))
            }
        };
        let mut description = Description::default();
        if let Some(outputs) = self.outputs.take() {
            description = outputs.describe();
        }
        description.picture = description.picture.or(self.picture.take());
        let name = module.text_of(subject.node);
        if self.count == 0 {
            description.say(self.why_none(module, subject, until.as_deref()));
            return description;
        }
        // The hover has told what the name of a function or a rune of the library stands for.
        if subject.kind == SubjectKind::Use && self.first.iter().all(|text| text == name) {
            return description;
        }
        description.say(self.heading(subject.kind, &quoted(name)));
        description.quote(&self.values());
        if let (Some(until), Ending::Asked | Ending::OutOf(_)) = (until, ending) {
            description.say(format!("That is what happened {until}."));
        }
        description
    }

    fn heading(&self, kind: SubjectKind, name: &str) -> String {
        let times = count(self.count, "time");
        match (kind, self.count) {
            (SubjectKind::Function { .. }, 1) => format!("{name} was called once:"),
            (SubjectKind::Function { .. }, _) => format!("{name} was called {times}:"),
            (SubjectKind::Parameter(_), calls) => {
                format!("In {}, {name} was:", count(calls, "call"))
            }
            (SubjectKind::Declared(_) | SubjectKind::Use, 1) => format!("{name} was:"),
            (SubjectKind::Declared(_), values) => {
                format!("{name} was given {}:", count(values, "value"))
            }
            (SubjectKind::Use, _) => format!("{name} was evaluated here {times}, and was:"),
            (SubjectKind::Call { .. }, 1) => "This call returned:".to_owned(),
            (SubjectKind::Call { .. }, _) => format!("This call returned {times}:"),
            (SubjectKind::Statement, 1) => "Its value was:".to_owned(),
            (SubjectKind::Statement, _) => format!("It was evaluated {times}, and was:"),
        }
    }

    fn values(mut self) -> String {
        if let (1, Some(value)) = (self.count, self.first_in_full) {
            return value;
        }
        if self.count > self.first.len() as u64 {
            self.first.push("...".to_owned());
        }
        let line = self.first.join(", ");
        if line.chars().count() <= LONGEST_LINE { line } else { self.first.join("\n") }
    }

    fn why_none(&self, module: &Module, subject: Subject, until: Option<&str>) -> String {
        let (what, done) = match subject.function(module) {
            Some(lambda) if self.calls == 0 => (function_name(module, lambda), "called"),
            _ if self.times_reached == 0 => ("This".to_owned(), "evaluated"),
            _ => {
                return match until {
                    Some(until) => format!("This gave no value {until}."),
                    None => "This never gave a value.".to_owned(),
                };
            }
        };
        match until {
            Some(until) => format!("{what} was not {done} {until}."),
            None => format!("{what} was never {done}."),
        }
    }
}

fn function_name(module: &Module, lambda: NodeId) -> String {
    module.function_name(lambda).map_or("This function".to_owned(), quoted)
}
