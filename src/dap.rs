//! `sourcescope dap`

use std::io::{self, BufWriter};

use debug_adapter::World;

use crate::console;
use crate::options::ServerFlags;
use crate::status::{Status, Trouble};

pub(crate) fn main(options: &ServerFlags) -> Result<Status, Trouble> {
    let world =
        World { disk: options.root.disk().clone(), clock: console::now, seed: console::seed };
    debug_adapter::serve(tokio::io::stdin(), BufWriter::new(io::stdout()), world)?;
    Ok(Status::Success)
}
