//! The diagnostics for one file. Each submodule looks for one kind of mistake.

mod arguments;
mod chapter;
mod comparisons;
mod conditions;
mod constants;
mod declarations;
mod early_use;
mod encoding;
mod hiding;
mod missing_imports;
mod report;
mod unbound;
mod unreachable;
mod unused;
mod values;

use syntax::Diagnostic;

use crate::inference::Facts;
use crate::module::Module;
use crate::scopes::Enclosing;
use report::{Report, Verdict};

/// All that the text and its scopes can tell, with the parser's errors.
pub(crate) fn of_names(module: &Module, enclosing: &Enclosing) -> Verdict {
    let names = &module.names;
    let mut report = Report::new(module);
    report.diagnostics.extend_from_slice(&module.parse.errors);
    encoding::check(&mut report);
    chapter::check(&mut report, &names.uses);
    declarations::check(&mut report, &names.duplicates);
    unbound::check(&mut report, &names.uses, enclosing);
    constants::check(&mut report, names);
    conditions::check(&mut report);
    unused::check(&mut report, names);
    unreachable::check(&mut report);
    report.finish()
}

/// All that needs to know what is called, or what a value may be.
pub(crate) fn of_values(module: &Module, facts: &Facts<'_>) -> Vec<Diagnostic> {
    let mut report = Report::new(module);
    early_use::check(&mut report, facts);
    arguments::check(&mut report, facts);
    values::check(&mut report, facts);
    report.finish().diagnostics
}
