//! `sourcescope repl`

mod entry;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use analysis::{Cache, Choice, Enclosing, FileId, Language, Preferences, Program};
use clap::Args;
use evaluator::{Interrupt, Machine};
use files::Disk;
use runner::{Cancellation, Runner};
use syntax::Code;

use crate::console::{Console, Terminal};
use crate::gallery::{Gallery, MediaFlag};
use crate::line_editor::{LineEditor, Typed};
use crate::options::{CameraFlag, Format, LanguageFlags, MemoryFlag};
use crate::report::{Problem, complain, printable};
use crate::status::{Status, Trouble};
use crate::{ctrl_c, running};
use entry::TypedLines;

#[derive(Args)]
pub(crate) struct Options {
    /// A program to evaluate first, whose names the entries can use. `reload` reads it again
    file: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    memory: MemoryFlag,
    #[command(flatten)]
    media: MediaFlag,
    #[command(flatten)]
    camera: CameraFlag,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let disk = options.language.disk();
    let first = options.first_program()?;
    if options.file.is_none() && complain(&Problem::obstacles(&first)) {
        return Ok(Status::Failure);
    }
    let mut session = Session { editor: LineEditor::new("repl"), terminal: Terminal::new() };
    let runner = Runner { budget: options.memory.budget(), cancellation: Cancellation::default() };
    let mut gallery = Gallery::open(&options.media, Format::Text)?;
    if session.editor.is_interactive() {
        session.display(&options.greeting(first[FileId::ENTRY].language))?;
    }
    let cancellation = runner.cancellation.clone();
    ctrl_c::on_each(move || cancellation.cancel());
    let mut environment = session.start(options, &runner, &mut gallery, &first)?;

    for number in 1.. {
        let Environment { machine, language } = &mut environment;
        let preferences = options.preferences(*language);
        let names = machine.declared_names();
        let path = options.path_beside_file(&format!("entry {number}"));
        let Some(text) = session.read_entry(names, &path, preferences, disk) else { break };
        // A newcomer tries these words first, so they work, unless they are declared as names.
        match text.trim().trim_end_matches(';').trim_end_matches("()") {
            name if names.get(name).is_some() => {}
            "exit" | "quit" => break,
            "help" => {
                session.display(&options.greeting(*language))?;
                session.flush()?;
                continue;
            }
            "reload" if options.file.is_some() => {
                match options.first_program() {
                    Ok(first) => {
                        environment = session.start(options, &runner, &mut gallery, &first)?
                    }
                    Err(trouble) => _ = trouble.report(),
                }
                continue;
            }
            _ => {}
        }
        let program = Program::load_within(names, &path, text, preferences, disk);
        if complain(&Problem::obstacles(&program)) {
            continue;
        }
        session.evaluate(&runner, machine, &mut gallery, &program, true)?;
    }
    Ok(Status::Success)
}

impl Options {
    /// What is evaluated before the first entry.
    fn first_program(&self) -> Result<Program, Trouble> {
        match &self.file {
            Some(file) => self.language.load(file),
            None => Ok(self.empty_program(self.language.preferences())),
        }
    }

    /// It has the language and the prelude of its folder.
    fn empty_program(&self, preferences: Preferences) -> Program {
        let path = self.path_beside_file("repl");
        Program::load(&path, "", preferences, self.language.disk(), &Cache::default())
    }

    /// An entry counts as a file there, so it has the same settings, and imports in the same words.
    fn path_beside_file(&self, name: &str) -> PathBuf {
        self.file.as_ref().map_or(name.into(), |file| file.with_file_name(name))
    }

    fn greeting(&self, language: Language) -> String {
        let keys =
            format!("Source §{}. Tab completes, Ctrl-C stops, Ctrl-D leaves.\n", language.chapter);
        match &self.file {
            Some(file) => {
                let file = file.display().to_string();
                format!(
                    "{keys}Type `reload` to read {} again and start afresh.\n",
                    printable(&file)
                )
            }
            None => keys,
        }
    }

    /// A file's comment chooses the language of the entries too.
    fn preferences(&self, language: Language) -> Preferences {
        if self.file.is_none() {
            return self.language.preferences();
        }
        let forced = Choice { chapter: Some(language.chapter), variant: Some(language.variant) };
        Preferences { forced, ..Preferences::default() }
    }
}

/// What the entries go on from.
struct Environment {
    machine: Machine,
    language: Language,
}

struct Session {
    editor: LineEditor,
    terminal: Terminal,
}

impl Session {
    /// If the program fails, what it has declared so far can be used, to look into the failure. If
    /// it cannot start, the session still goes on, since it may be mended and read again.
    fn start(
        &mut self,
        options: &Options,
        runner: &Runner,
        gallery: &mut Gallery,
        first: &Program,
    ) -> Result<Environment, Trouble> {
        let language = first[FileId::ENTRY].language;
        let machine = options.memory.machine_options();
        let mut machine = Machine::new(options.camera.add_to(machine, options.language.disk())?);
        self.flush()?;
        let has_started = !complain(&Problem::obstacles(first));
        if has_started && options.file.is_some() {
            self.evaluate(runner, &mut machine, gallery, first, true)?;
        } else {
            let empty = options.empty_program(options.preferences(language));
            if empty.prelude_of(FileId::ENTRY).is_some() && empty.obstacles().is_empty() {
                self.evaluate(runner, &mut machine, gallery, &empty, false)?;
            }
        }
        Ok(Environment { machine, language })
    }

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
        path: &Path,
        preferences: Preferences,
        disk: &Disk,
    ) -> Option<String> {
        let mut entry = TypedLines::default();
        loop {
            if self.editor.is_interactive() {
                let names = names.clone();
                let disk = disk.clone();
                let path = path.to_owned();
                let earlier_lines = entry.text.clone();
                self.editor.complete_with(move |line| {
                    let text = format!("{earlier_lines}{line}");
                    let program = Program::load_within(&names, &path, text, preferences, &disk);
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
