//! `sourcescope lsp`

use std::io::{self, Write};

use clap::Args;
use server::Ending;

use crate::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Options {
    /// Has no effect: the server always uses standard input and output
    #[arg(long)]
    stdio: bool,
}

pub(crate) fn main(_: &Options) -> Result<Status, Trouble> {
    // The server survives a panic, and editors show standard error to the user: one line will do.
    std::panic::set_hook(Box::new(|panic| {
        let panic = panic.to_string().replace('\n', " ");
        _ = writeln!(io::stderr(), "sourcescope has a bug: {panic:.300}");
    }));
    Ok(match server::serve(io::stdin(), io::stdout())? {
        Ending::Orderly => Status::Success,
        Ending::ExitWithoutShutdown => Status::Failure,
    })
}
