//! A client for the `Content-Length` framing of LSP and DAP, over a child process.
//!
//! Every wait has a deadline, so a server that falls silent fails its test instead of hanging it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::Value;

/// Generous, since only a failing test waits for it.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Wire {
    child: Child,
    input: Option<ChildStdin>,
    /// Each message, or what was written that is not one.
    inbox: Receiver<Result<Value, String>>,
    stderr: Option<JoinHandle<String>>,
    /// What has come and was not yet taken, oldest first.
    pub(crate) unread: Vec<Value>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Ended {
    pub(crate) status: i32,
    pub(crate) stderr: String,
}

pub(crate) fn frame(body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

impl Wire {
    /// The command must have its three streams piped, as `Folder::command` gives it.
    pub(crate) fn spawn(mut command: Command) -> Wire {
        let mut child = command.spawn().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        thread::spawn(move || {
            while let Some(message) = read_message(&mut stdout) {
                if sender.send(message).is_err() {
                    break;
                }
            }
        });
        let stderr = child.stderr.take().unwrap();
        let stderr = Some(thread::spawn(|| std::io::read_to_string(stderr).unwrap()));
        Wire { input: child.stdin.take(), child, inbox, stderr, unread: Vec::new() }
    }

    pub(crate) fn send(&mut self, message: &Value) {
        self.send_bytes(&frame(message.to_string()));
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).expect("the server stopped reading");
    }

    /// The oldest message that `wanted` accepts. The others stay in `unread`.
    #[track_caller]
    pub(crate) fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.unread.iter().position(&wanted) {
            return self.unread.remove(at);
        }
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.inbox.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(Ok(message)) if wanted(&message) => return message,
                Ok(Ok(message)) => self.unread.push(message),
                Ok(Err(stray)) => panic!("the output holds more than the protocol: {stray:?}"),
                Err(why) => panic!("no such message came ({why}), only {:#?}", self.unread),
            }
        }
    }

    /// The memory that the process holds now, in KiB.
    #[cfg(target_os = "linux")]
    pub(crate) fn resident(&self) -> usize {
        super::kibibytes(&self.child, "VmRSS")
    }

    pub(crate) fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the process to end by itself. Its last messages are then in `unread`.
    #[track_caller]
    pub(crate) fn wait(&mut self) -> Ended {
        let deadline = Instant::now() + PATIENCE;
        let status = loop {
            if let Some(status) = self.child.try_wait().unwrap() {
                break status.code().expect("the process was killed");
            }
            assert!(Instant::now() < deadline, "the process did not end");
            thread::sleep(Duration::from_millis(2));
        };
        self.unread.extend(self.inbox.iter().map(Result::unwrap));
        Ended { status, stderr: self.stderr.take().unwrap().join().unwrap() }
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The next message, or the stray text that came in its place. `None` at the end of the output.
///
/// It is strict on purpose, and apart from the product's codec: it takes one header, and nothing
/// between frames.
fn read_message(output: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut header = String::new();
    if output.read_line(&mut header).ok()? == 0 {
        return None;
    }
    output.read_line(&mut header).ok()?;
    let Some(length) = stated_length(&header) else { return Some(Err(header)) };
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|_| String::from_utf8_lossy(&body).into_owned()))
}

fn stated_length(header: &str) -> Option<u64> {
    header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?.parse().ok()
}
