//! The diagnostics for one file. Each submodule looks for one kind of mistake.

mod arguments;
mod callees;
mod chapter;
mod constants;
mod declarations;
mod early_use;
mod unbound;
mod unreachable;
mod unused;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, NodeId, TextRange, TextSize};

pub(crate) use unbound::nearest;

use crate::scan_out::Names;
use crate::{Enclosing, Module};
use callees::Callees;

/// Nobody reads more, and millions would take an editor's memory.
const MOST_OF_A_CODE: usize = 10_000;

pub(crate) fn run(module: &Module, names: &Names, enclosing: &Enclosing) -> Vec<Diagnostic> {
    let diagnostics = module.parse.errors.clone();
    let mut report = Report { module, diagnostics, counts: FxHashMap::default() };
    chapter::check(&mut report, &names.uses);
    declarations::check(&mut report, &names.duplicates);
    unbound::check(&mut report, &names.uses, enclosing);
    constants::check(&mut report, names);
    let callees = Callees::new(module, names);
    early_use::check(&mut report, &callees, names);
    arguments::check(&mut report, &callees, &names.applications);
    unused::check(&mut report, names);
    unreachable::check(&mut report);
    report.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    report.diagnostics
}

/// As much of a node as is worth underlining: a call may hold pages of lambda expressions.
fn first_line(module: &Module, node: NodeId) -> TextRange {
    let (range, lines) = (module.tree().range(node), &module.parse.lines);
    range.intersect(lines.line_range(lines.line(range.start()))).unwrap_or(range)
}

/// The keyword that a statement starts with, unless it was written otherwise, as `var` for `let`.
fn keyword(module: &Module, statement: NodeId, word: &str) -> Option<TextRange> {
    let start = module.tree().range(statement).start();
    module.text_of(statement).starts_with(word).then(|| TextRange::at(start, TextSize::of(word)))
}

struct Report<'a> {
    module: &'a Module,
    diagnostics: Vec<Diagnostic>,
    counts: FxHashMap<Code, usize>,
}

impl Report<'_> {
    /// Adds a diagnostic about a node, unless it might only echo a syntax error.
    fn add(&mut self, node: NodeId, diagnostic: Diagnostic) {
        let count = self.counts.entry(diagnostic.code).or_default();
        if *count < MOST_OF_A_CODE && !self.module.parse.is_in_doubt(node) {
            *count += 1;
            self.diagnostics.push(diagnostic);
        }
    }
}
