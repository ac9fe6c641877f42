//! The places that a running program's text can go to, and where its answers come from.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use evaluator::{Interrupt, Machine};

use crate::report::printable;
use crate::streams::{self, Watched};

pub(crate) trait Console {
    fn display(&mut self, text: &str) -> io::Result<()>;

    fn flush(&mut self) -> io::Result<()>;

    /// Called now and then while the program computes.
    fn refresh(&mut self, _: &Machine) -> io::Result<()> {
        self.flush()
    }

    /// What `draw_data` has drawn is no part of the program's output.
    fn draw(&mut self, drawing: &str) -> io::Result<()> {
        self.flush()?;
        _ = streams::stderr().write_all(drawing.as_bytes());
        Ok(())
    }

    /// `None` if there is no more input, or the wait was interrupted.
    fn prompt(&mut self, question: &str, interrupt: &Interrupt) -> Option<String> {
        _ = write!(streams::stderr(), "{} ", printable(question));
        read_line(interrupt)
    }
}

/// Standard output. A file or a pipe gets a program's text exactly; a terminal gets it as text.
pub(crate) struct Terminal {
    out: BufWriter<Watched<Stdout>>,
    is_terminal: bool,
}

impl Terminal {
    pub(crate) fn new() -> Terminal {
        Terminal { out: BufWriter::new(streams::stdout()), is_terminal: io::stdout().is_terminal() }
    }
}

impl Console for Terminal {
    fn display(&mut self, text: &str) -> io::Result<()> {
        if self.is_terminal {
            self.out.write_all(printable(text).as_bytes())?;
            self.out.flush()?;
        } else {
            self.out.write_all(text.as_bytes())?;
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Output that is kept, to be written with the result. The run's budget must bound it.
#[derive(Default)]
pub(crate) struct Transcript {
    pub(crate) text: String,
}

impl Console for Transcript {
    fn display(&mut self, text: &str) -> io::Result<()> {
        self.text += text;
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard error, for when standard output is for a picture alone.
pub(crate) struct Aside;

impl Console for Aside {
    fn display(&mut self, text: &str) -> io::Result<()> {
        _ = streams::stderr().write_all(printable(text).as_bytes());
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads on a thread of its own, so that a time limit holds while nobody answers.
fn read_line(interrupt: &Interrupt) -> Option<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(streams::read_line()));
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Err(mpsc::RecvTimeoutError::Timeout) if !interrupt.is_raised() => {}
            line => return line.ok().flatten(),
        }
    }
}
