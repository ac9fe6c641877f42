//! `sourcescope dap`

use std::io::{self, BufWriter};

use debug_adapter::World;

use crate::status::{Status, Trouble};
use crate::{console, report};

pub(crate) fn main() -> Result<Status, Trouble> {
    report::panics_in_one_line();
    let world = World { clock: console::now, seed: console::seed };
    debug_adapter::serve(tokio::io::stdin(), BufWriter::new(io::stdout()), world)?;
    Ok(Status::Success)
}
