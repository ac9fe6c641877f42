//! The world of a running program: its output and input, time and chance.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Stdout, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, SystemTime};

use evaluator::{Failure, Input, Interrupt, Machine, Output, Stop};
use syntax::Code;

use crate::report::printable;

/// How many ticks a program may compute before what it has displayed is flushed.
const TICKS_BETWEEN_FLUSHES: u64 = 500_000;

pub(crate) trait Console {
    /// Says whether there was room for the text.
    fn display(&mut self, text: &str) -> io::Result<bool>;

    fn flush(&mut self) -> io::Result<()>;

    /// What `draw_data` has drawn is no part of the program's output.
    fn draw(&mut self, drawing: &str) -> io::Result<()> {
        self.flush()?;
        _ = io::stderr().write_all(drawing.as_bytes());
        Ok(())
    }

    /// `None` if there is no more input, or the wait was interrupted.
    fn prompt(&mut self, question: &str, interrupt: &Interrupt) -> Option<String> {
        _ = write!(io::stderr(), "{} ", printable(question));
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
pub(crate) fn evaluate(machine: &mut Machine, console: &mut impl Console) -> io::Result<Ending> {
    let mut next_flush = machine.tick();
    let ending = loop {
        let stop = match machine.run(next_flush, 0) {
            Stop::Finished => match machine.printed_value() {
                Ok(value) => break Ending::Value(value),
                Err(stop) => stop,
            },
            stop => stop,
        };
        match stop {
            Stop::Failed(failure) => break Ending::Failed(*failure),
            Stop::Interrupted => break Ending::Interrupted,
            Stop::Output(Output::Text(text)) if !console.display(&text)? => {
                break Ending::Failed(too_much_output(machine));
            }
            Stop::Draw(values) => console.draw(&diagram::draw_data(machine, &values))?,
            Stop::Prompt(question) => {
                console.flush()?;
                let answer = console.prompt(&question, &machine.options().interrupt);
                machine.supply(Input::Answer(answer));
            }
            Stop::Clock => machine.supply(Input::Time(now())),
            Stop::Reached => {
                console.flush()?;
                next_flush = machine.tick() + TICKS_BETWEEN_FLUSHES;
            }
            _ => {}
        }
    };
    console.flush()?;
    Ok(ending)
}

fn too_much_output(machine: &Machine) -> Failure {
    let limit = machine.options().max_memory >> 20;
    let message =
        format!("The program has displayed more than fits in the memory limit of {limit} MiB.");
    machine.failure_here(Code::Limit, message, "Raise the limit with `--max-memory`.")
}

/// Interrupts a machine when its time is up.
pub(crate) fn interrupt_after(timeout: Duration, interrupt: Interrupt) {
    thread::spawn(move || {
        thread::sleep(timeout);
        interrupt.raise();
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
    out: BufWriter<Stdout>,
    is_terminal: bool,
}

impl Terminal {
    pub(crate) fn new() -> Terminal {
        Terminal { out: BufWriter::new(io::stdout()), is_terminal: io::stdout().is_terminal() }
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

/// Reads on a thread of its own, so that a time limit holds while nobody answers.
fn read_line(interrupt: &Interrupt) -> Option<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut line = Vec::new();
        let read =
            io::stdin().lock().take(syntax::MAX_FILE_BYTES as u64).read_until(b'\n', &mut line);
        let line = String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']).to_owned();
        sender.send(read.is_ok_and(|count| count > 0).then_some(line))
    });
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Err(mpsc::RecvTimeoutError::Timeout) if !interrupt.is_raised() => {}
            line => return line.ok().flatten(),
        }
    }
}

/// In milliseconds since 1970.
pub(crate) fn now() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64
}

pub(crate) fn seed() -> u64 {
    RandomState::new().hash_one(())
}
