//! `--throttle-output` and `--report-running`, which do for an editor's terminal what the launch
//! options of those names do for its debug console.

use std::io;
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use debug_adapter::{Author, Passage, Throttle};
use debugger::{LONG_RUN, whereabouts};
use evaluator::{Interrupt, Machine};

use crate::console::{Console, Terminal};
use crate::report::printable;

/// Ctrl-C is not noticed during a wait.
const LONGEST_WAIT: Duration = Duration::from_millis(300);

#[derive(Args)]
pub(super) struct EditorFlags {
    /// Slow a flood of output down, and then leave out its middle
    #[arg(long, conflicts_with = "format")]
    throttle_output: bool,
    /// After a few seconds, say that the program is still running, and where
    #[arg(long, conflicts_with = "format")]
    report_running: bool,
}

/// Without either flag, it is a plain [`Terminal`].
pub(super) struct EditorTerminal {
    terminal: Terminal,
    throttle: Option<Throttle>,
    /// When to say that the program is still running, if that is yet to be said.
    reminder: Option<Instant>,
}

impl EditorTerminal {
    pub(super) fn new(flags: &EditorFlags) -> EditorTerminal {
        EditorTerminal {
            terminal: Terminal::new(),
            throttle: flags.throttle_output.then(|| Throttle::new(Instant::now())),
            reminder: flags.report_running.then(|| Instant::now() + LONG_RUN),
        }
    }

    /// Call last. Neovim 0.11 drops what it has not yet read when a process ends.
    pub(super) fn wait_for_editor(&self) {
        if let Some(throttle) = &self.throttle {
            thread::sleep(throttle.backlog(Instant::now()).min(LONGEST_WAIT));
        }
    }

    fn print(&mut self, author: Author, text: &str) -> io::Result<()> {
        let Some(throttle) = &mut self.throttle else { return self.write(author, text) };
        thread::sleep(throttle.delay(Instant::now()).min(LONGEST_WAIT));
        let mut passages = throttle.release_if_calm(Instant::now());
        passages.extend(throttle.admit(author, text, Instant::now()));
        self.write_all(passages)
    }

    fn write_all(&mut self, passages: Vec<Passage>) -> io::Result<()> {
        passages.iter().try_for_each(|passage| self.write(passage.author, &passage.text))
    }

    fn write(&mut self, author: Author, text: &str) -> io::Result<()> {
        match author {
            Author::Program => self.terminal.display(text),
            Author::Debugger | Author::Throttle => self.terminal.draw(text),
        }
    }
}

impl Console for EditorTerminal {
    fn display(&mut self, text: &str) -> io::Result<()> {
        self.print(Author::Program, text)
    }

    fn draw(&mut self, drawing: &str) -> io::Result<()> {
        self.print(Author::Debugger, drawing)
    }

    /// The last lines of a flood come before whatever is shown next.
    fn flush(&mut self) -> io::Result<()> {
        let held = self.throttle.as_mut().map(|throttle| throttle.release(Instant::now()));
        self.write_all(held.unwrap_or_default())?;
        self.terminal.flush()
    }

    fn refresh(&mut self, machine: &Machine) -> io::Result<()> {
        let held = self.throttle.as_mut().map(|throttle| throttle.release_if_calm(Instant::now()));
        self.write_all(held.unwrap_or_default())?;
        if self.reminder.take_if(|time| *time <= Instant::now()).is_some() {
            self.terminal.draw(&format!(
                "The program is still running, {}.\n\
                 Ctrl-C stops it. To look inside, run it in the debugger, and pause it.\n",
                printable(&whereabouts(&machine.innermost_caller()))
            ))?;
        }
        self.terminal.flush()
    }

    fn prompt(&mut self, question: &str, interrupt: &Interrupt) -> Option<String> {
        let answer = self.terminal.prompt(question, interrupt);
        self.reminder = self.reminder.map(|_| Instant::now() + LONG_RUN);
        answer
    }
}
