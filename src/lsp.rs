//! `sourcescope lsp`

use std::io;

use server::Ending;

use crate::status::{Status, Trouble};

pub(crate) fn main() -> Result<Status, Trouble> {
    Ok(match server::serve(io::stdin(), io::stdout())? {
        Ending::Orderly => Status::Success,
        Ending::ExitWithoutShutdown => Status::Failure,
    })
}
