//! `sourcescope debug`: the debugger in a terminal.

mod breakpoints;
mod commands;
mod drawing;
mod past;
mod screen;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use debugger::{Debugger, Drawing, Event, Given, LONG_RUN, Motion, whereabouts};
use evaluator::Output;
use media::Media;

use crate::console::{Console, Terminal};
use crate::gallery::{Gallery, MediaFlag};
use crate::line_editor::{LineEditor, Typed};
use crate::options::{CameraFlag, EveryEnvFlag, Format, LanguageFlags, MemoryFlag};
use crate::report::{Problem, complain, count, plain_error, printable};
use crate::sources::Input;
use crate::status::{Status, Trouble};
use crate::{ctrl_c, world};
use commands::{Commands, Then};

/// In bytes. A terminal shows this much in a moment, and Ctrl-C is looked for in between.
const PIECE_OF_OUTPUT: usize = 1 << 14;

#[derive(Args)]
pub(crate) struct Options {
    file: PathBuf,
    /// Run to this line, not just to the first statement. May be given several times, and as
    /// `FILE:LINE`, a function's name or `LINE if CONDITION`
    #[arg(long = "break", value_name = "LINE")]
    breakpoints: Vec<String>,
    #[command(flatten)]
    control: EveryEnvFlag,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    memory: MemoryFlag,
    #[command(flatten)]
    media: MediaFlag,
    #[command(flatten)]
    camera: CameraFlag,
}

struct Session {
    debugger: Debugger,
    editor: LineEditor,
    terminal: Terminal,
    gallery: Gallery,
    commands: Commands,
    /// When to say that the program is still running, if that is yet to be said.
    reminder: Option<Instant>,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    if Input::named(&options.file).is_standard_input {
        let why = "`debug` reads its commands from standard input, so the program must be a file.";
        return Err(Trouble::Refused(why.to_owned()));
    }
    let program = options.language.load(&options.file)?;
    if complain(&Problem::obstacles(&program)) {
        return Ok(Status::Failure);
    }
    let machine =
        options.camera.add_to(options.memory.machine_options(), options.language.disk())?;
    let interrupt = machine.interrupt.clone();
    ctrl_c::on_each(move || interrupt.raise());
    let stop_on_entry = options.breakpoints.is_empty();
    let start = debugger::Options {
        machine,
        clock: world::now,
        stop_on_entry,
        stop_at_debugger: true,
        show_every_env: options.control.show_every_env,
        print_value: true,
    };
    let mut session = Session {
        debugger: Debugger::new(&program, start),
        editor: LineEditor::new("debug"),
        terminal: Terminal::new(),
        gallery: Gallery::open(&options.media, Format::Text)?,
        commands: Commands::default(),
        reminder: None,
    };
    for place in &options.breakpoints {
        match session.commands.breakpoints.add(&mut session.debugger, place) {
            Ok(added) if added.has_moved => session.show(&added.text)?,
            Ok(_) => {}
            Err(why) => {
                _ = writeln!(anstream::stderr(), "{}", plain_error(&why));
                return Ok(Status::Trouble);
            }
        }
    }
    if session.editor.is_interactive() {
        session.debugger.set_stop_at_end(true);
        session.show(screen::GREETING)?;
    }
    session.run()
}

impl Session {
    fn run(&mut self) -> Result<Status, Trouble> {
        self.set_reminder();
        loop {
            let interrupt = &self.debugger.machine().options().interrupt;
            if interrupt.is_raised() {
                interrupt.clear();
                // With nobody to give a command, a pause would not end the program.
                if !self.editor.is_interactive() {
                    self.terminal.flush()?;
                    ctrl_c::die();
                }
                self.debugger.pause();
            }
            let event = self.debugger.proceed();
            if event.is_some() {
                self.gallery.wipe_progress();
            }
            match event {
                None => {
                    self.terminal.flush()?;
                    self.remind()?;
                    self.gallery.show_progress(self.debugger.machine());
                }
                Some(Event::Output(Output::Media(media))) => self.show_media(&media)?,
                Some(Event::Output(Output::Text(text))) => self.display(&text)?,
                Some(Event::Draw { drawing, .. }) => self.show_drawing(&drawing)?,
                Some(Event::Log(line)) => self.display(&(printable(&line) + "\n"))?,
                Some(Event::Prompt(question)) => {
                    self.ask(&question)?;
                    self.set_reminder();
                }
                Some(Event::Stopped(reason)) => {
                    self.commands.depth = self.debugger.stack().top().depth;
                    self.show(&screen::stop(&self.debugger, &reason, self.commands.granularity))?;
                    if let Then::Quit = self.take_commands()? {
                        return Ok(Status::Success);
                    }
                    self.set_reminder();
                }
                Some(Event::Ended(result)) => {
                    let problems = match result {
                        Ok(value) => self.display(&(value + "\n")).map(|_| Vec::new())?,
                        Err(failure) => vec![Problem::failed(*failure)],
                    };
                    self.terminal.flush()?;
                    let has_failed = complain(&problems);
                    return Ok(if has_failed { Status::Failure } else { Status::Success });
                }
            }
        }
    }

    /// Only a person at a terminal needs one.
    fn set_reminder(&mut self) {
        self.reminder = self.editor.is_interactive().then(|| Instant::now() + LONG_RUN);
    }

    fn remind(&mut self) -> io::Result<()> {
        if self.reminder.take_if(|time| *time <= Instant::now()).is_none() {
            return Ok(());
        }
        self.gallery.wipe_progress();
        let place = whereabouts(&self.debugger.machine().innermost_caller());
        self.show(&format!("Still running, {}. Ctrl-C pauses it.\n", printable(&place)))
    }

    /// Ctrl-C gives up the rest of a long text.
    fn display(&mut self, text: &str) -> io::Result<()> {
        let mut rest = text;
        while !rest.is_empty() {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(PIECE_OF_OUTPUT));
            self.terminal.display(piece)?;
            rest = after;
            if !rest.is_empty() && self.debugger.machine().options().interrupt.is_raised() {
                let left_out = count(rest.chars().count(), "character");
                return self.show(&format!("\n... {left_out} left out ...\n"));
            }
        }
        Ok(())
    }

    /// Ctrl-C gives the picture up, and the loop in `run` then pauses the program.
    fn show_media(&mut self, media: &Media) -> Result<(), Trouble> {
        self.terminal.flush()?;
        self.gallery.add(media, self.debugger.machine())
    }

    fn show_drawing(&mut self, drawing: &Drawing) -> Result<(), Trouble> {
        let text = self.gallery.add_drawing(drawing, self.debugger.machine())?;
        Ok(self.show(&text)?)
    }

    fn ask(&mut self, question: &str) -> io::Result<()> {
        let question = format!("{} ", printable(question));
        self.show(&if self.editor.is_interactive() {
            String::new()
        } else {
            format!("{question}\n")
        })?;
        match self.editor.read(&question) {
            Typed::Line(answer) => self.debugger.answer(Some(answer)),
            Typed::End => self.debugger.answer(None),
            Typed::Cancelled => self.debugger.pause(),
        }
        Ok(())
    }

    fn take_commands(&mut self) -> Result<Then, Trouble> {
        loop {
            self.terminal.flush()?;
            let names = self.debugger.variables().names(self.commands.call(&self.debugger));
            let words = names.into_iter().chain(commands::names()).map(str::to_owned);
            self.editor.complete_from(|| words.collect());
            let line = match self.editor.read("(debug) ") {
                Typed::Line(line) if line.trim().is_empty() => {
                    self.commands.last_step.clone().unwrap_or_default()
                }
                Typed::Line(line) => {
                    self.editor.remember(&line);
                    line
                }
                Typed::Cancelled => continue,
                Typed::End => {
                    self.debugger.set_stop_at_end(false);
                    self.debugger.resume(Motion::Continue);
                    return Ok(Then::Run);
                }
            };
            let obey = AssertUnwindSafe(|| self.commands.obey(&mut self.debugger, line.trim()));
            let result = catch_unwind(obey)
                .unwrap_or_else(|_| Err("The command ran into a bug in sourcescope.".to_owned()));
            self.debugger.machine().options().interrupt.clear();
            match result {
                Ok(Then::Show(text)) => self.show(&text)?,
                Ok(Then::Give(all)) => {
                    for given in all {
                        match given {
                            Given::Output(Output::Text(text)) => self.display(&printable(&text))?,
                            Given::Drawing(drawing) => self.show_drawing(&drawing)?,
                            Given::Output(Output::Media(media)) => self.show_media(&media)?,
                        }
                    }
                    self.debugger.machine().options().interrupt.clear();
                }
                Ok(then) => return Ok(then),
                Err(why) => self.show(&(plain_error(&why) + "\n"))?,
            }
        }
    }

    /// The text may have colours, but nothing of the user's that has not been made printable.
    fn show(&mut self, text: &str) -> io::Result<()> {
        self.terminal.flush()?;
        let mut out = anstream::stdout();
        out.write_all(text.as_bytes()).and_then(|()| out.flush())
    }
}
