//! The diagnostics for one file. Each submodule looks for one kind of mistake.

mod arguments;
mod callees;
mod chapter;
mod comparisons;
mod conditions;
mod constants;
mod declarations;
mod early_use;
mod encoding;
mod missing_imports;
mod report;
mod unbound;
mod unreachable;
mod unused;

use crate::module::Module;
use crate::scan_out::Names;
use crate::scopes::Enclosing;
use callees::Callees;
use report::{Report, Verdict};

pub(crate) fn run(module: &Module, names: &Names, enclosing: &Enclosing) -> Verdict {
    let mut report = Report::new(module);
    encoding::check(&mut report);
    chapter::check(&mut report, &names.uses);
    declarations::check(&mut report, &names.duplicates);
    unbound::check(&mut report, &names.uses, enclosing);
    constants::check(&mut report, names);
    conditions::check(&mut report);
    let callees = Callees::new(module, names);
    early_use::check(&mut report, &callees, names);
    arguments::check(&mut report, &callees, &names.applications);
    unused::check(&mut report, names);
    unreachable::check(&mut report);
    report.finish()
}
