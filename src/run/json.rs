//! What `run --format json` prints. The output comes first, so that it need not be kept in memory.

use std::io::{self, BufWriter, Stdout, Write};

use serde::Serialize;

use crate::console::Console;
use crate::streams::{self, Watched};

/// A report up to this size is written only when it is whole.
const KEPT_BYTES: usize = 4 << 20;
/// How much of a text is escaped at a time.
const PIECE_BYTES: usize = 64 << 10;

pub(super) struct Report {
    out: BufWriter<Watched<Stdout>>,
    has_begun: bool,
    /// How many more bytes the program may display.
    room: usize,
}

impl Report {
    pub(super) fn new(room: usize) -> Report {
        let out = BufWriter::with_capacity(KEPT_BYTES, streams::stdout());
        Report { out, has_begun: false, room }
    }

    pub(super) fn finish(
        mut self,
        value: Option<&str>,
        errors: &impl Serialize,
        media: &impl Serialize,
    ) -> io::Result<()> {
        self.begin()?;
        self.out.write_all(b"\"")?;
        self.field("value", &value)?;
        self.field("errors", errors)?;
        self.field("media", media)?;
        self.out.write_all(b"}\n")?;
        self.out.flush()
    }

    /// It waits for the first output, since a program that cannot be read gets no report.
    fn begin(&mut self) -> io::Result<()> {
        if !self.has_begun {
            self.has_begun = true;
            self.out.write_all(br#"{"output":""#)?;
        }
        Ok(())
    }

    fn field(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        write!(self.out, r#","{name}":"#)?;
        Ok(serde_json::to_writer(&mut self.out, value)?)
    }
}

impl Console for Report {
    fn display(&mut self, mut text: &str) -> io::Result<bool> {
        let Some(room) = self.room.checked_sub(text.len()) else { return Ok(false) };
        self.room = room;
        self.begin()?;
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE_BYTES));
            let quoted = serde_json::to_vec(piece)?;
            self.out.write_all(&quoted[1..quoted.len() - 1])?;
            text = rest;
        }
        Ok(true)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
