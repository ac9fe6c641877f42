//! `sourcescope repl`

mod entry;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use analysis::{Cache, Enclosing, FileId, Preferences, Program};
use clap::Args;
use evaluator::{Interrupt, Machine};
use files::Disk;
use runner::{Cancellation, Runner};
use syntax::Code;

use crate::console::{Console, Terminal};
use crate::gallery::{Gallery, MediaFlag};
use crate::line_editor::{LineEditor, Typed};
use crate::options::{Format, LanguageFlags, MemoryFlag};
use crate::report::{Problem, complain, printable};
use crate::status::{Status, Trouble};
use crate::{ctrl_c, running};
use entry::TypedLines;

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    memory: MemoryFlag,
    #[command(flatten)]
    media: MediaFlag,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let preferences = options.language.preferences();
    let disk = options.language.disk();
    // An empty program in the current folder has that folder's language and prelude.
    let start = Program::load(Path::new("repl"), "", preferences, disk, &Cache::default());
    if complain(&Problem::obstacles(&start)) {
        return Ok(Status::Failure);
    }
    let language = start[FileId::ENTRY].language;
    let mut machine = Machine::new(options.memory.machine_options());
    let runner = Runner { budget: options.memory.budget(), cancellation: Cancellation::default() };
    let mut session = Session { editor: LineEditor::new("repl"), terminal: Terminal::new() };
    let mut gallery = Gallery::open(&options.media, Format::Text)?;
    let greeting =
        format!("Source §{}. Tab completes, Ctrl-C stops, Ctrl-D leaves.\n", language.chapter);
    if session.editor.is_interactive() {
        session.display(&greeting)?;
    }
    let cancellation = runner.cancellation.clone();
    ctrl_c::on_each(move || cancellation.cancel());
    if start.prelude_of(FileId::ENTRY).is_some() {
        session.evaluate(&runner, &mut machine, &mut gallery, &start, false)?;
    }

    for number in 1.. {
        let names = machine.declared_names();
        let Some(text) = session.read_entry(names, preferences, disk) else { break };
        // A newcomer tries these words first, so they work, unless they are declared as names.
        match text.trim().trim_end_matches(';').trim_end_matches("()") {
            name if names.get(name).is_some() => {}
            "exit" | "quit" => break,
            "help" => {
                session.display(&greeting)?;
                session.flush()?;
                continue;
            }
            _ => {}
        }
        let path = PathBuf::from(format!("entry {number}"));
        let program = Program::load_within(names, &path, text, preferences, disk);
        if complain(&Problem::obstacles(&program)) {
            continue;
        }
        session.evaluate(&runner, &mut machine, &mut gallery, &program, true)?;
    }
    Ok(Status::Success)
}

struct Session {
    editor: LineEditor,
    terminal: Terminal,
}

impl Session {
    /// A bug in sourcescope costs only this entry, since loading the next abandons all that ran.
    fn evaluate(
        &mut self,
        runner: &Runner,
        machine: &mut Machine,
        gallery: &mut Gallery,
        entry: &Program,
        shows_value: bool,
    ) -> Result<(), Trouble> {
        runner.cancellation.reset();
        let conclusion = catch_unwind(AssertUnwindSafe(|| {
            machine.load(entry);
            running::run(runner, machine, self, gallery)
        }));
        let Ok(conclusion) = conclusion else { return Ok(()) };
        match conclusion? {
            Ok(value) if shows_value => self.display(&(value + "\n"))?,
            Ok(_) => {}
            Err(problems) => {
                if problems.iter().any(|problem| problem.code() == Code::Interrupted) {
                    self.display("Interrupted.\n")?;
                    self.flush()?;
                }
                complain(&problems);
            }
        }
        Ok(self.flush()?)
    }

    /// Reads lines until they make a whole entry, whose last semicolon may be left out.
    fn read_entry(
        &mut self,
        names: &Enclosing,
        preferences: Preferences,
        disk: &Disk,
    ) -> Option<String> {
        let mut entry = TypedLines::default();
        loop {
            if self.editor.is_interactive() {
                let names = names.clone();
                let disk = disk.clone();
                let earlier_lines = entry.text.clone();
                self.editor.complete_with(move |line| {
                    let text = format!("{earlier_lines}{line}");
                    let program =
                        Program::load_within(&names, Path::new("entry"), text, preferences, &disk);
                    ide::complete_entry(&program, &names)
                });
            }
            match self.editor.read(if entry.text.is_empty() { "> " } else { ". " }) {
                Typed::Line(line) if entry.add_line(&line) => break,
                Typed::Line(_) => {}
                Typed::Cancelled => entry = TypedLines::default(),
                Typed::End if entry.text.is_empty() => return None,
                Typed::End => break,
            }
        }
        self.editor.remember(&entry.text);
        Some(entry.finish())
    }
}

impl Console for Session {
    fn draw(&mut self, drawing: &str) -> io::Result<()> {
        self.terminal.display(drawing)
    }

    fn display(&mut self, text: &str) -> io::Result<()> {
        self.terminal.display(text)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.terminal.flush()
    }

    fn prompt(&mut self, question: &str, interrupt: &Interrupt) -> Option<String> {
        match self.editor.read(&format!("{} ", printable(question))) {
            Typed::Line(line) => return Some(line),
            Typed::Cancelled => interrupt.raise(),
            Typed::End => {}
        }
        None
    }
}
