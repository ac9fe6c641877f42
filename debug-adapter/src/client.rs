//! Sending to the client, and counting lines and columns as it does.

use std::io::{self, Write};
use std::mem::discriminant;

use analysis::Module;
use dap::events::{Event, OutputEventBody};
use dap::requests::InitializeArguments;
use dap::responses::ResponseBody;
use dap::types::{OutputEventCategory, Source};
use serde_json::{Value, json};
use syntax::{ColumnUnit, Position, TextRange, TextSize};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::Encoder;

use crate::corrections;

/// The program's only thread.
pub(crate) const THREAD: i64 = 1;

/// The protocol's own word for why a request that was cancelled has failed.
pub(crate) const CANCELLED: &str = "cancelled";
pub(crate) const BUG: &str = "The request ran into a bug in sourcescope.";
/// In bytes. Output is added to an event only while that is shorter.
const LONGEST_SHARED_EVENT: usize = 1 << 16;

/// The body of a response, or the reason for refusing the request.
pub(crate) type Answer = Result<Option<Value>, String>;

/// The same, for a request that the `dap` crate knows.
pub(crate) type Reply = Result<ResponseBody, String>;

pub(crate) struct Client {
    output: Box<dyn Write>,
    seq: i64,
    /// They wait for the next flush, so that they follow the response to the request in hand.
    events: Vec<Notice>,
    /// What it said in `initialize`.
    pub(crate) abilities: InitializeArguments,
}

enum Notice {
    Standard(Box<Event>),
    /// One of sourcescope's own events.
    Custom {
        name: &'static str,
        body: Value,
    },
}

/// A range as the client counts.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) line: i64,
    pub(crate) column: i64,
    pub(crate) end_line: i64,
    pub(crate) end_column: i64,
}

/// The call that has given out some output, which a client makes into a link.
pub(crate) struct Link {
    pub(crate) source: Source,
    pub(crate) span: Span,
}

impl Client {
    pub(crate) fn new(output: Box<dyn Write>) -> Client {
        Client { output, seq: 0, events: Vec::new(), abilities: InitializeArguments::default() }
    }

    pub(crate) fn respond(&mut self, seq: i64, command: &str, answer: Answer) -> io::Result<()> {
        let mut response =
            json!({ "request_seq": seq, "command": command, "success": answer.is_ok() });
        match answer {
            Ok(None) => {}
            Ok(Some(body)) => response["body"] = body,
            Err(reason) => {
                response["message"] = reason.into();
                response["body"] = json!({});
            }
        }
        self.send("response", response)?;
        self.flush()
    }

    pub(crate) fn tell(&mut self, event: Event) {
        self.events.push(Notice::Standard(Box::new(event)));
    }

    pub(crate) fn tell_custom(&mut self, name: &'static str, body: Value) {
        self.events.push(Notice::Custom { name, body });
    }

    pub(crate) fn print(&mut self, category: OutputEventCategory, output: String) {
        self.tell(Event::Output(OutputEventBody {
            category: Some(category),
            output,
            ..Default::default()
        }));
    }

    pub(crate) fn print_at(&mut self, link: Link, category: OutputEventCategory, output: String) {
        self.tell(Event::Output(OutputEventBody {
            category: Some(category),
            output,
            source: Some(link.source),
            line: Some(link.span.line),
            column: Some(link.span.column),
            ..Default::default()
        }));
    }

    /// Adds to the last output if that is of the same category, has no link and has not gone out.
    pub(crate) fn print_more(&mut self, category: OutputEventCategory, text: String) {
        if let Some(Notice::Standard(last)) = self.events.last_mut()
            && let Event::Output(last) = &mut **last
            && last.category.as_ref().map(discriminant) == Some(discriminant(&category))
            && last.source.is_none()
            && last.output.len() < LONGEST_SHARED_EVENT
        {
            last.output += &text;
        } else {
            self.print(category, text);
        }
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        for notice in std::mem::take(&mut self.events) {
            let event = match notice {
                Notice::Standard(event) => corrections::event(*event),
                Notice::Custom { name, body } => json!({ "event": name, "body": body }),
            };
            self.send("event", event)?;
        }
        self.output.flush()
    }

    fn send(&mut self, kind: &str, mut message: Value) -> io::Result<()> {
        self.seq += 1;
        message["seq"] = self.seq.into();
        message["type"] = kind.into();
        let mut frame = BytesMut::new();
        wire::Codec::default().encode(message, &mut frame)?;
        self.output.write_all(&frame)
    }

    fn first_line(&self) -> i64 {
        self.abilities.lines_start_at1.unwrap_or(true).into()
    }

    fn first_column(&self) -> i64 {
        self.abilities.columns_start_at1.unwrap_or(true).into()
    }

    pub(crate) fn span(&self, module: &Module, range: TextRange) -> Span {
        let start = module.parse.lines.position(range.start(), ColumnUnit::Utf16);
        let end = module.parse.lines.position(range.end(), ColumnUnit::Utf16);
        Span {
            line: self.own_line(start.line),
            column: i64::from(start.column) + self.first_column(),
            end_line: self.own_line(end.line),
            end_column: i64::from(end.column) + self.first_column(),
        }
    }

    /// The client's line, counted from 0.
    pub(crate) fn line(&self, line: i64) -> u32 {
        from_zero(line, self.first_line())
    }

    /// A line that is counted from 0, as the client counts it.
    pub(crate) fn own_line(&self, line: u32) -> i64 {
        i64::from(line) + self.first_line()
    }

    /// The client's column, counted from 0.
    pub(crate) fn column(&self, column: i64) -> u32 {
        from_zero(column, self.first_column())
    }

    /// A position outside the text is clamped.
    pub(crate) fn offset(&self, module: &Module, line: i64, column: i64) -> TextSize {
        let column = self.column(column);
        module.parse.lines.offset(Position { line: self.line(line), column }, ColumnUnit::Utf16)
    }
}

fn from_zero(number: i64, first: i64) -> u32 {
    number.saturating_sub(first).clamp(0, u32::MAX.into()) as u32
}
