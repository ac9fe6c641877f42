//! The bound on the work of looking for early calls.

use crate::module::Module;

/// How many more steps a search may take. Only a file that was built to be slow runs out, with
/// functions nested hundreds deep or thousands of early calls down one long chain. The rest of its
/// early calls are then not reported.
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn for_file(module: &Module) -> Budget {
        Budget(1_000_000 + 16 * module.tree().nodes().len())
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0 == 0
    }
}
