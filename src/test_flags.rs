//! The limits of each test, which `test` and `mark` share.

use clap::Args;
use runner::Runner;

use crate::options::{Displayed, LimitFlags};

/// Nothing that a test displays is kept. This only spares the wait for an endless and noisy one.
const MOST_BYTES_DISPLAYED: usize = 32 << 20;

#[derive(Args)]
#[command(
    mut_arg("timeout", |flag| flag.default_value("5").help("Give up a test after this long")),
    mut_arg("max_memory", |flag| flag.default_value("256").help("The most memory that a test's data may take"))
)]
pub(crate) struct TestLimits {
    #[command(flatten)]
    limits: LimitFlags,
}

impl TestLimits {
    /// From now on, Ctrl-C cancels its runs, and ends the command.
    pub(crate) fn runner(&self) -> Runner {
        let mut runner = self.limits.runner(Displayed::PassedOn);
        runner.budget.output = Some(MOST_BYTES_DISPLAYED);
        runner
    }
}
