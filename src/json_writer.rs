//! The one JSON object that `run`, `reduce` or `trace` gives. It is written as it comes, since its
//! steps or its output may be more than fits in memory.

use std::io::{self, Write};

use serde::Serialize;

use crate::console::Console;
use crate::report::NameOfFile;
use crate::running::Conclusion;

/// How much of a text is escaped at a time.
const PIECE_BYTES: usize = 64 << 10;

/// It writes nothing before its first field, so a command that cannot begin leaves no half object.
pub(crate) struct JsonWriter<'a> {
    out: &'a mut dyn Write,
    position: Position,
    name_of_file: &'a NameOfFile<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Start,
    AfterField,
    InEmptyList,
    InList,
    InOutput,
}

impl<'a> JsonWriter<'a> {
    pub(crate) fn new(out: &'a mut dyn Write) -> JsonWriter<'a> {
        JsonWriter { out, position: Position::Start, name_of_file: &str::to_owned }
    }

    /// Chooses what the errors call their files.
    pub(crate) fn naming_files(self, name_of_file: &'a NameOfFile<'a>) -> JsonWriter<'a> {
        JsonWriter { name_of_file, ..self }
    }

    pub(crate) fn field(
        &mut self,
        name: &str,
        value: &(impl Serialize + ?Sized),
    ) -> io::Result<()> {
        self.begin_field(name)?;
        Ok(serde_json::to_writer(&mut *self.out, value)?)
    }

    /// The list ends where the next field begins.
    pub(crate) fn begin_list(&mut self, name: &str) -> io::Result<()> {
        self.begin_field(name)?;
        self.position = Position::InEmptyList;
        self.out.write_all(b"[")
    }

    pub(crate) fn item(&mut self, item: &impl Serialize) -> io::Result<()> {
        if self.position == Position::InList {
            self.out.write_all(b",")?;
        }
        self.position = Position::InList;
        Ok(serde_json::to_writer(&mut *self.out, item)?)
    }

    /// Adds to the field `output`, which [`conclusion`](Self::conclusion) ends.
    pub(crate) fn output(&mut self, mut text: &str) -> io::Result<()> {
        if self.position != Position::InOutput {
            self.begin_field("output")?;
            self.position = Position::InOutput;
            self.out.write_all(b"\"")?;
        }
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE_BYTES));
            let quoted = serde_json::to_vec(piece)?;
            self.out.write_all(&quoted[1..quoted.len() - 1])?;
            text = rest;
        }
        Ok(())
    }

    /// The rest of `output`, and then `value` and `errors`.
    pub(crate) fn conclusion(&mut self, conclusion: &Conclusion) -> io::Result<()> {
        let (value, errors) = match conclusion {
            Ok(value) => (Some(value), Vec::new()),
            Err(problems) => {
                (None, problems.iter().map(|it| it.json().renamed(self.name_of_file)).collect())
            }
        };
        self.output("")?;
        self.field("value", &value)?;
        self.field("errors", &errors)
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        assert!(
            self.position == Position::AfterField,
            "the conclusion comes after all that is open"
        );
        self.out.write_all(b"}\n")?;
        self.out.flush()
    }

    fn begin_field(&mut self, name: &str) -> io::Result<()> {
        let before = match self.position {
            Position::Start => "{",
            Position::AfterField => ",",
            Position::InEmptyList | Position::InList => "],",
            Position::InOutput => "\",",
        };
        self.position = Position::AfterField;
        write!(self.out, "{before}\"{name}\":")
    }
}

impl Console for JsonWriter<'_> {
    fn display(&mut self, text: &str) -> io::Result<()> {
        self.output(text)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
