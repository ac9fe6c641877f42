//! The requests that ask where a value came from, and those that go to a moment of the past.
//!
//! A search may replay the whole run, so it has a thread of its own, and the session looks in on it.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use dap::types::Source;
use debugger::{Activation, Bookmark, Debugger, Question};
use evaluator::{Interrupt, Origin, Unit};
use serde::Deserialize;
use serde_json::{Value, json};
use syntax::{TextRange, TextSize};

use crate::client::{Answer, BUG, CANCELLED, Client};
use crate::corrections;
use crate::inbox::{Mailer, Message};
use crate::progress::ProgressReport;
use crate::sources::Sources;
use crate::stopped::Stopped;

pub(crate) const ORIGIN: &str = "sourcescope/origin";
/// It is also the id of the report of progress, which a client may cancel.
const TITLE: &str = "Looking for where the value came from";
const BETWEEN_REPORTS: Duration = Duration::from_millis(200);

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct OriginArguments {
    variables_reference: Option<i64>,
    name: Option<String>,
    expression: Option<String>,
    frame_id: Option<i64>,
    /// With `line` and `column`, where the expression begins, if it is taken from the program.
    pub(crate) source: Option<Source>,
    line: Option<i64>,
    column: Option<i64>,
}

impl OriginArguments {
    /// `unit` is that of the source.
    fn call_for(
        &self,
        expression: &str,
        unit: Option<Unit>,
        stopped: &Stopped<'_>,
    ) -> Result<Activation, String> {
        let chosen = stopped.call(self.frame_id)?;
        let (Some(unit), Some(line), Some(column)) = (unit, self.line, self.column) else {
            return Ok(chosen);
        };
        let module = stopped.debugger.machine().bytecode().module(unit);
        let start = stopped.client.offset(module, line, column);
        if !module.text[usize::from(start)..].starts_with(expression) {
            // The file has been edited, so the place says nothing.
            return Ok(chosen);
        }
        let range = TextRange::at(start, TextSize::of(expression));
        stopped.debugger.stack().call_that_sees(unit, range, chosen)
    }
}

/// The arguments of `sourcescope/goToOrigin`.
#[derive(Deserialize)]
pub(crate) struct StepArguments {
    pub(crate) id: usize,
}

/// The arguments of `sourcescope/goToDisplayed`.
#[derive(Deserialize)]
pub(crate) struct LineArguments {
    pub(crate) number: u64,
}

#[derive(Default)]
pub(crate) struct Origins {
    /// A step's id is its position here, plus one. `None` is one of an earlier run.
    steps: Vec<Option<Step>>,
    search: Option<Search>,
}

struct Step {
    bookmark: Bookmark,
    /// See [`Debugger::edits`].
    edits: u64,
}

/// A search that has not been answered.
pub(crate) struct Search {
    seq: i64,
    edits: u64,
    interrupt: Interrupt,
    /// How much of the run it has covered.
    share: Arc<Mutex<f64>>,
    /// The sender is dropped unused if the search runs into a bug.
    origin: Receiver<Origin>,
    report: ProgressReport,
}

impl Search {
    pub(crate) fn start(
        seq: i64,
        stopped: Stopped<'_>,
        arguments: &OriginArguments,
        unit: Option<Unit>,
        mailer: Mailer,
    ) -> Result<Search, String> {
        let question = match (arguments.variables_reference, &arguments.name, &arguments.expression)
        {
            (Some(reference), Some(name), None) => {
                Question::Member(stopped.handles.get(reference)?.container, name)
            }
            (None, None, Some(text)) => {
                Question::Expression(arguments.call_for(text, unit, &stopped)?, text)
            }
            (None, None, None) => Question::Outcome,
            _ => {
                return Err(
                    "Give `variablesReference` and `name`, or `expression`, or neither.".to_owned()
                );
            }
        };
        let interrupt = Interrupt::default();
        let inquiry = stopped.debugger.inquire(question, interrupt.clone())?;
        let share = Arc::new(Mutex::new(0.0));
        let (sender, origin) = mpsc::channel();
        let own_share = share.clone();
        thread::spawn(move || {
            let mut note_share =
                |share| *own_share.lock().expect("a number is only copied") = share;
            let answer = move || sender.send(inquiry.answer(u64::MAX, &mut note_share));
            // The session hears of a bug by the missing answer, and wants none after a `cancel`.
            _ = catch_unwind(AssertUnwindSafe(answer));
            mailer.post(Message::Wake);
        });
        let report = ProgressReport::cancellable(TITLE);
        Ok(Search { seq, edits: stopped.debugger.edits(), interrupt, share, origin, report })
    }
}

impl Origins {
    /// A user wants only the answer to their latest question.
    pub(crate) fn adopt(
        &mut self,
        search: Search,
        client: &mut Client,
        mailer: &Mailer,
    ) -> io::Result<()> {
        self.cancel(|_| true, client)?;
        self.search = Some(search);
        mailer.wake_after(BETWEEN_REPORTS);
        Ok(())
    }

    /// Sends the response if it is ready, and otherwise says how far the search is.
    pub(crate) fn deliver(
        &mut self,
        client: &mut Client,
        sources: &Sources,
        mailer: &Mailer,
    ) -> io::Result<()> {
        let Some(mut search) = self.search.take() else { return Ok(()) };
        let answer = match search.origin.recv_timeout(Duration::ZERO) {
            Ok(origin) => Ok(Some(self.present(&origin, search.edits, client, sources))),
            Err(RecvTimeoutError::Disconnected) => Err(BUG.to_owned()),
            Err(RecvTimeoutError::Timeout) => {
                let share = *search.share.lock().expect("a number is only copied");
                search.report.update(share, client);
                self.search = Some(search);
                mailer.wake_after(BETWEEN_REPORTS);
                return Ok(());
            }
        };
        search.report.end(client);
        client.respond(search.seq, ORIGIN, answer)
    }

    fn present(
        &mut self,
        origin: &Origin,
        edits: u64,
        client: &Client,
        sources: &Sources,
    ) -> Value {
        let mut steps = Vec::new();
        for step in &origin.steps {
            self.steps.push(Some(Step { bookmark: Bookmark::of_step(step), edits }));
            let span = client.span(&step.module, step.range);
            steps.push(json!({
                "id": self.steps.len(),
                "explanation": step.explanation,
                "value": step.value,
                "source": corrections::source(&sources.source(step.unit)),
                "line": span.line,
                "column": span.column,
                "endLine": span.end_line,
                "endColumn": span.end_column,
            }));
        }
        let mut body = json!({ "steps": steps });
        if let Some(note) = origin.note() {
            body["note"] = note.into();
        }
        body
    }

    /// Refuses the open request if its number is chosen.
    pub(crate) fn cancel(
        &mut self,
        is_chosen: impl Fn(i64) -> bool,
        client: &mut Client,
    ) -> io::Result<()> {
        let Some(search) = self.search.take_if(|search| is_chosen(search.seq)) else {
            return Ok(());
        };
        search.interrupt.raise();
        search.report.end(client);
        client.respond(search.seq, ORIGIN, Err(CANCELLED.to_owned()))
    }

    /// The same, for a `cancel` that names a report of progress.
    pub(crate) fn cancel_by_report(&mut self, id: &Value, client: &mut Client) -> io::Result<()> {
        self.cancel(|_| id == TITLE, client)
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.search.is_none()
    }

    /// The run is over, so no step leads anywhere.
    pub(crate) fn forget_run(&mut self, client: &mut Client) {
        // If the client has gone, the session finds out at its own next flush.
        _ = self.cancel(|_| true, client);
        self.steps.fill_with(|| None);
    }

    pub(crate) fn bookmark(&self, id: usize, debugger: &Debugger) -> Result<Bookmark, String> {
        match id.checked_sub(1).and_then(|index| self.steps.get(index)) {
            Some(Some(step)) if step.edits == debugger.edits() => Ok(step.bookmark),
            Some(_) => Err("The run has changed since this step was found. Ask again.".to_owned()),
            None => Err(format!("There is no step {id}.")),
        }
    }
}

/// The answer to `sourcescope/displayed`.
pub(crate) fn displayed(debugger: &Debugger) -> Answer {
    let lines =
        debugger.displayed().map(|line| json!({ "number": line.number, "text": line.text }));
    Ok(Some(json!({ "lines": lines.collect::<Value>() })))
}
