//! Where the checks put what they find.

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, NodeId, Severity, TextRange, TextSize};

use crate::module::{Advice, Module};
use crate::settings::SettingsChange;

/// Nobody reads more, and millions would take an editor's memory.
const MOST_OF_A_CODE: usize = 10_000;

pub(super) struct Report<'a> {
    pub(super) module: &'a Module,
    pub(super) diagnostics: Vec<Diagnostic>,
    advice: Vec<Advice>,
    counts: FxHashMap<Code, usize>,
    unreported_errors: Vec<TextSize>,
}

pub(crate) struct Verdict {
    /// In order of position.
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) advice: Vec<Advice>,
    /// In order, where the errors start that may be echoes or are too many.
    pub(crate) unreported_errors: Vec<TextSize>,
}

impl<'a> Report<'a> {
    pub(super) fn new(module: &'a Module) -> Report<'a> {
        Report {
            module,
            diagnostics: Vec::new(),
            advice: Vec::new(),
            counts: FxHashMap::default(),
            unreported_errors: Vec::new(),
        }
    }

    /// Adds a diagnostic about a node, unless it might only echo a syntax error.
    pub(super) fn add(&mut self, node: NodeId, diagnostic: Diagnostic) {
        self.add_with_advice(node, diagnostic, None);
    }

    /// Likewise, for what depends on all the code around the node.
    pub(super) fn add_about_value(&mut self, node: NodeId, diagnostic: Diagnostic) {
        if !self.module.is_broken(node) {
            self.add(node, diagnostic);
        }
    }

    /// Like [`add`](Self::add), and notes the change to the settings that would remove the diagnostic.
    pub(super) fn add_with_advice(
        &mut self,
        node: NodeId,
        diagnostic: Diagnostic,
        change: Option<SettingsChange>,
    ) {
        let count = self.counts.entry(diagnostic.code).or_default();
        if *count == MOST_OF_A_CODE || self.module.parse.is_in_doubt(node) {
            self.unreported_errors.extend(diagnostic.is_error().then(|| diagnostic.range.start()));
            return;
        }
        *count += 1;
        if let Some(change) = change {
            self.advice.push(Advice { range: diagnostic.range, change });
        }
        self.diagnostics.push(diagnostic);
    }

    pub(super) fn finish(self) -> Verdict {
        let Report { module, mut diagnostics, advice, mut unreported_errors, .. } = self;
        unreported_errors.sort_unstable();
        // A student may not change the prepend, so neither a hint about it nor a fix is of use.
        let own_start = module.own_start();
        diagnostics.retain(|found| {
            found.code.severity() != Severity::Hint || found.range.start() >= own_start
        });
        for found in &mut diagnostics {
            found.fixes.retain(|fix| fix.edits.iter().all(|edit| edit.range.start() >= own_start));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        Verdict { diagnostics, advice, unreported_errors }
    }
}

/// As much of a node as is worth underlining: a call may hold pages of lambda expressions.
pub(super) fn first_line(module: &Module, node: NodeId) -> TextRange {
    let range = module.tree().range(node);
    let line = module.parse.lines.line_range(module.parse.lines.line(range.start()));
    range.intersect(line).unwrap_or(range)
}

/// Counted from 1, for a message.
pub(super) fn line_of(module: &Module, node: NodeId) -> u32 {
    module.parse.lines.line(module.tree().range(node).start()) + 1
}

/// The keyword that a statement starts with, unless it was written otherwise, as `var` for `let`.
pub(super) fn keyword(module: &Module, statement: NodeId, word: &str) -> Option<TextRange> {
    let start = module.tree().range(statement).start();
    module.text_of(statement).starts_with(word).then(|| TextRange::at(start, TextSize::of(word)))
}

/// A statement with the comments on the lines straight above it, and at the end of its last line.
pub(super) fn with_comments(module: &Module, statement: TextRange) -> TextRange {
    let comments = &module.parse.comments;
    let lines = &module.parse.lines;
    let is_blank = |start, end| module.text[TextRange::new(start, end)].trim().is_empty();
    let mut range = statement;
    let before = comments.partition_point(|comment| comment.start() < statement.start());
    for comment in comments[..before].iter().rev() {
        let line = lines.line(comment.start());
        // A comment on the first line is most likely about the whole file.
        let belongs = line > 0
            && !module.is_landmark(*comment)
            && lines.line(comment.end()) + 1 >= lines.line(range.start())
            && is_blank(comment.end(), range.start())
            && is_blank(lines.line_range(line).start(), comment.start());
        if !belongs {
            break;
        }
        range = range.cover(*comment);
    }
    let after = comments.get(comments.partition_point(|comment| comment.start() < statement.end()));
    let trailing = after.filter(|comment| {
        lines.line(comment.start()) == lines.line(statement.end())
            && is_blank(statement.end(), comment.start())
    });
    trailing.map_or(range, |&comment| range.cover(comment))
}
