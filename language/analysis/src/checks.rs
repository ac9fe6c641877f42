//! The diagnostics for one file. Each submodule looks for one kind of mistake.

mod chapter;
mod constants;
mod declarations;
mod early_use;
mod unbound;

use syntax::{Diagnostic, NodeId};

pub(crate) use unbound::nearest;

use crate::language::Header;
use crate::scan_out::Names;
use crate::{Enclosing, Module};

pub(crate) fn run(
    module: &Module,
    names: &Names,
    header: &Header,
    enclosing: &Enclosing,
) -> Vec<Diagnostic> {
    let mut report = Report { module, diagnostics: module.parse.errors.clone() };
    chapter::check(&mut report, &names.uses, header);
    declarations::check(&mut report, &names.duplicates);
    unbound::check(&mut report, &names.uses, enclosing);
    constants::check(&mut report, &names.uses);
    early_use::check(&mut report, &names.uses);
    report.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    report.diagnostics
}

struct Report<'a> {
    module: &'a Module,
    diagnostics: Vec<Diagnostic>,
}

impl Report<'_> {
    /// Adds a diagnostic about a node, unless it might only echo a syntax error.
    fn add(&mut self, node: NodeId, diagnostic: Diagnostic) {
        if !self.module.parse.is_in_doubt(node) {
            self.diagnostics.push(diagnostic);
        }
    }
}
