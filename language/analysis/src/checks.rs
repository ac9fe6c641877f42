//! The diagnostics for one file. Each submodule looks for one kind of mistake.

mod arguments;
mod chapter;
mod comparisons;
mod conditions;
mod constants;
mod declarations;
mod early_use;
mod encoding;
mod file_of_tests;
mod forbidden;
mod hiding;
mod missing_imports;
mod report;
mod unbound;
mod unreachable;
mod unused;
mod values;

use syntax::{Code, Diagnostic};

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
    forbidden::check(&mut report, &names.uses);
    file_of_tests::check(&mut report);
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
    let mut diagnostics = report.finish().diagnostics;
    diagnostics.retain(|found| !is_intended(module, found));
    diagnostics
}

/// Whether it only says that a statement fails, which its expectation says too.
fn is_intended(module: &Module, found: &Diagnostic) -> bool {
    let tree = module.tree();
    let statements = tree.statements(tree.root());
    let above = statements.partition_point(|&it| tree.range(it).start() <= found.range.start());
    matches!(found.code, Code::CertainFailure | Code::ArgumentCount)
        && statements[..above].last().is_some_and(|&it| module.is_expected_to_fail(it))
}
