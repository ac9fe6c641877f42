//! `sourcescope dap`

use std::io::{self, BufWriter};

use debug_adapter::World;

use crate::options::ServerFlags;
use crate::status::{Status, Trouble};
use crate::world;

pub(crate) fn main(options: &ServerFlags) -> Result<Status, Trouble> {
    let world = World { disk: options.root.disk().clone(), clock: world::now, seed: world::seed };
    debug_adapter::serve(tokio::io::stdin(), BufWriter::new(io::stdout()), world)?;
    Ok(Status::Success)
}
