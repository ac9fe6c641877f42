//! The Debug Adapter Protocol, at the edge of the debugger.
//!
//! A task reads requests and posts them to the `inbox`. The session's thread takes turns at
//! answering them and at running the program. Diagrams and the timeline, which a panel asks for at
//! every stop, each have a `worker` with a thread of its own, and so has a search for `origins`.
//!
//! `session` owns all the state, and lends each handler only what it needs: a `Placer` to those for
//! breakpoints, and a `Stopped` to those that look at the program.

mod breakpoints;
mod capabilities;
mod client;
mod console;
mod corrections;
mod diagram;
mod edits;
mod gallery;
mod handles;
mod inbox;
mod launch;
mod moving;
mod one_test;
mod origins;
mod output;
mod placing;
mod progress;
mod reports;
mod run;
mod session;
mod sources;
mod stack;
mod stopped;
mod throttle;
mod variables;
mod view;
mod worker;

use std::io::{self, Write};
use std::time::Duration;

use evaluator::Interrupt;
use futures_util::StreamExt;
use tokio::io::AsyncRead;
use tokio_util::codec::FramedRead;

use inbox::{Inbox, Message};
use launch::Launcher;
pub use launch::World;
use session::Session;
pub use throttle::{Author, Passage, Throttle};

/// How long the requests that came before the end of the input may take.
const GRACE: Duration = Duration::from_millis(500);

/// Serves until `disconnect` or the end of the input. The caller then ends the process, since a
/// thread may still be waiting to read or write.
pub fn serve(
    input: impl AsyncRead + Unpin,
    output: impl Write + Send + 'static,
    world: World,
) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let interrupt = Interrupt::default();
    let inbox = Inbox::new(interrupt.clone(), runtime.handle().clone());
    let mailer = inbox.mailer.clone();
    let launcher = Launcher { world, interrupt: interrupt.clone() };
    let session =
        runtime.spawn_blocking(move || Session::new(Box::new(output), launcher, inbox).serve());
    let read = async {
        let mut messages = FramedRead::new(input, wire::Codec::default());
        while let Some(Ok(message)) = messages.next().await {
            mailer.post(Message::FromClient(message));
        }
        mailer.post(Message::EndOfInput);
        tokio::time::sleep(GRACE).await;
        interrupt.raise();
    };
    let result = runtime.block_on(async {
        tokio::select! {
            ended = session => ended.map_err(io::Error::other)?,
            () = read => Ok(()),
        }
    });
    runtime.shutdown_background();
    result
}
