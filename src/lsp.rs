//! `sourcescope lsp`

use std::io;

use server::Ending;

use crate::options::ServerFlags;
use crate::status::{Status, Trouble};

pub(crate) fn main(options: &ServerFlags) -> Result<Status, Trouble> {
    Ok(match server::serve(io::stdin(), io::stdout(), options.root.disk().clone())? {
        Ending::Orderly => Status::Success,
        Ending::ExitWithoutShutdown => Status::Failure,
    })
}
