//! The Debug Adapter Protocol, at the edge of the debugger.
//!
//! A task reads requests while a thread of its own evaluates the program and answers them, a slice
//! of evaluation at a time. So that even one long library call can be paused, the reader interrupts
//! the machine as soon as it sees a request that must get through.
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
mod launch;
mod moving;
mod placing;
mod progress;
mod run;
mod session;
mod sources;
mod stack;
mod stopped;
mod variables;
mod view;

use std::io::{self, Write};
use std::sync::mpsc;
use std::time::Duration;

use evaluator::Interrupt;
use futures_util::StreamExt;
use tokio::io::AsyncRead;
use tokio_util::codec::FramedRead;

pub use launch::World;
use session::Session;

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
    let (sender, receiver) = mpsc::channel();
    let interrupt = Interrupt::default();
    let theirs = interrupt.clone();
    let session = runtime
        .spawn_blocking(move || Session::new(Box::new(output), world, theirs).serve(&receiver));
    let read = async {
        let mut messages = FramedRead::new(input, wire::Codec::default());
        while let Some(Ok(message)) = messages.next().await {
            if message.as_ref().is_ok_and(session::is_urgent) {
                interrupt.raise();
            }
            _ = sender.send(message);
        }
        drop(sender);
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
