//! The output and the input of a running program, and the ways to interrupt it.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use evaluator::{Failure, Input, Interrupt, Machine, Output, Stop};
use syntax::Code;

use crate::gallery::{Gallery, Showing};
use crate::report::{plain_error, printable};
use crate::status::{Status, Trouble};
use crate::streams::{self, Watched};
use crate::world;

/// How many ticks a program may compute before what it has displayed is flushed.
const TICKS_BETWEEN_FLUSHES: u64 = 500_000;

pub(crate) trait Console {
    /// Says whether there was room for the text.
    fn display(&mut self, text: &str) -> io::Result<bool>;

    fn flush(&mut self) -> io::Result<()>;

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

pub(crate) enum Ending {
    /// With the program's value, as Source prints it.
    Value(String),
    Failed(Failure),
    Interrupted,
}

/// Runs the program that a machine has loaded to its end.
pub(crate) fn evaluate(
    machine: &mut Machine,
    console: &mut impl Console,
    gallery: &mut Gallery,
) -> Result<Ending, Trouble> {
    let mut next_flush = machine.tick();
    let ending = loop {
        let stop = match machine.run(next_flush, 0) {
            Stop::Finished => match machine.printed_value() {
                Ok(value) => break Ending::Value(value),
                Err(stop) => stop,
            },
            stop => stop,
        };
        if let Stop::Reached = stop {
            console.flush()?;
            gallery.show_progress(machine);
            next_flush = machine.tick() + TICKS_BETWEEN_FLUSHES;
            continue;
        }
        gallery.wipe_progress();
        if let Stop::Output(Output::Media(media)) = stop {
            console.flush()?;
            if gallery.add(&media, machine)? == Showing::Interrupted {
                break Ending::Interrupted;
            }
        } else if let Some(ending) = attend(machine, stop, console)? {
            break ending;
        }
    };
    console.flush()?;
    Ok(ending)
}

/// Does what a machine has stopped for, and says so if that ends the run.
fn attend(
    machine: &mut Machine,
    stop: Stop,
    console: &mut impl Console,
) -> io::Result<Option<Ending>> {
    match stop {
        Stop::Failed(failure) => return Ok(Some(Ending::Failed(*failure))),
        Stop::Interrupted => return Ok(Some(Ending::Interrupted)),
        Stop::Output(Output::Text(text)) if !console.display(&text)? => {
            return Ok(Some(Ending::Failed(too_much_output(machine))));
        }
        Stop::Draw(values) => console.draw(&diagram::draw_data(machine, &values))?,
        Stop::Prompt(question) => {
            console.flush()?;
            let answer = console.prompt(&question, &machine.options().interrupt);
            machine.supply(Input::Answer(answer));
        }
        Stop::Clock => machine.supply(Input::Time(world::now())),
        _ => {}
    }
    Ok(None)
}

/// The [host](evaluator::Host) of a machine that `reduce` or `trace` drives.
pub(crate) fn host(
    machine: &mut Machine,
    stop: Stop,
    console: &mut impl Console,
    deadline: Option<Deadline>,
) -> Result<(), Box<Failure>> {
    let failure = match attend(machine, stop, console) {
        Ok(None | Some(Ending::Value(_))) => return Ok(()),
        Ok(Some(Ending::Failed(failure))) => failure,
        Ok(Some(Ending::Interrupted)) => interrupted(machine, deadline),
        Err(error) => {
            let message = format!("The program's output cannot be written: {}.", error.kind());
            machine.failure_here(Code::Limit, message, "Is the disk full?")
        }
    };
    Err(Box::new(failure))
}

/// Why and where an interrupted program has ended.
pub(crate) fn interrupted(machine: &Machine, deadline: Option<Deadline>) -> Failure {
    if let Some(Deadline { set, timeout }) = deadline
        && set.elapsed() >= timeout
    {
        return timed_out(machine, timeout);
    }
    let hint = "If it never ends by itself, look for a call that gets no closer to a base case.";
    machine.failure_here(Code::Limit, "The program was interrupted.".to_owned(), hint)
}

/// A time limit that is running.
#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    set: Instant,
    timeout: Duration,
}

/// Lets Ctrl-C and any time limit interrupt a machine, so that what it has done can still be shown.
pub(crate) fn interrupt_when_asked(
    timeout: Option<Duration>,
    interrupt: &Interrupt,
) -> Option<Deadline> {
    let for_handler = interrupt.clone();
    _ = ctrlc::set_handler(move || {
        // A process that is stuck in writing never looks at the interrupt, so asking again ends it.
        if for_handler.is_raised() {
            std::process::exit(Status::Failure as i32);
        }
        for_handler.raise();
    });
    let deadline = Deadline { set: Instant::now(), timeout: timeout? };
    interrupt_after(deadline.timeout, interrupt.clone());
    Some(deadline)
}

fn too_much_output(machine: &Machine) -> Failure {
    let limit = machine.options().max_memory >> 20;
    let message =
        format!("The program has displayed more than fits in the memory limit of {limit} MiB.");
    machine.failure_here(Code::Limit, message, "Raise the limit with `--max-memory`.")
}

/// Interrupts a machine when its time is up. From then on, output that nobody reads ends the process.
pub(crate) fn interrupt_after(timeout: Duration, interrupt: Interrupt) {
    thread::spawn(move || {
        thread::sleep(timeout);
        interrupt.raise();
        streams::wait_until_stuck();
        // Standard error may be what is stuck, so the last words get a thread and a moment.
        let seconds = timeout.as_secs_f64();
        let why = format!("The time limit of {seconds} s has passed, and nobody reads the output.");
        thread::spawn(move || writeln!(anstream::stderr(), "{}", plain_error(&why)));
        thread::sleep(Duration::from_millis(200));
        std::process::exit(Status::Failure as i32);
    });
}

/// Where no handler can be set, Ctrl-C goes on ending the process.
pub(crate) fn interrupt_on_ctrl_c(interrupt: Interrupt) {
    _ = ctrlc::set_handler(move || interrupt.raise());
}

pub(crate) fn timed_out(machine: &Machine, timeout: Duration) -> Failure {
    let message = format!(
        "The program was still running after the time limit of {} s.",
        timeout.as_secs_f64()
    );
    let hint = "If it is slow and not endless, raise the limit with `--timeout`.";
    machine.failure_here(Code::Limit, message, hint)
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
    fn display(&mut self, text: &str) -> io::Result<bool> {
        if self.is_terminal {
            self.out.write_all(printable(text).as_bytes())?;
            self.out.flush()?;
        } else {
            self.out.write_all(text.as_bytes())?;
        }
        Ok(true)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Output that is kept for the JSON at the end.
pub(crate) struct Transcript {
    pub(crate) text: String,
    room: usize,
}

impl Transcript {
    pub(crate) fn new(room: usize) -> Transcript {
        Transcript { text: String::new(), room }
    }
}

impl Console for Transcript {
    fn display(&mut self, text: &str) -> io::Result<bool> {
        let fits = self.text.len() + text.len() <= self.room;
        if fits {
            self.text += text;
        }
        Ok(fits)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard error, for when standard output is for a picture alone.
pub(crate) struct Aside;

impl Console for Aside {
    fn display(&mut self, text: &str) -> io::Result<bool> {
        _ = streams::stderr().write_all(printable(text).as_bytes());
        Ok(true)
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
