//! Which top-level statements of a file cannot be evaluated, so that tests can do without them.
//!
//! The reported errors do not tell all of that. One mistake draws one error, so the checks keep
//! quiet about whatever may be its echo. But a statement with such an unreported error could not be
//! compiled either, or would get past the limits of its chapter.

use syntax::{Code, Diagnostic, Kind, NodeId, TextRange};

use crate::linked::LinkedFile;
use crate::module::Module;

#[derive(Clone, Copy, Debug)]
pub struct FaultyStatement {
    pub statement: NodeId,
    /// The position among the file's [errors](LinkedFile::errors) of the one that is to blame.
    pub error: usize,
}

impl LinkedFile {
    /// Those that keep it from running, in order of position.
    pub fn errors(&self) -> Vec<&Diagnostic> {
        self.own_obstacles().collect()
    }

    /// In the order of the text. The file's settings must be free of errors.
    pub fn faulty_statements(&self) -> Vec<FaultyStatement> {
        let errors = self.errors();
        if errors.is_empty() {
            return Vec::new();
        }
        let module = &*self.module;
        let tree = module.tree();
        let mut faulty = Vec::new();
        for &statement in tree.statements(tree.root()) {
            let range = tree.range(statement);
            let before = errors.partition_point(|error| error.range.start() < range.start());
            if errors.get(before).is_some_and(|error| is_about(error, range))
                || errors.get(before).is_some_and(|error| hides_another(module, error, range))
            {
                faulty.push(FaultyStatement { statement, error: before });
            } else if errors[..before].last().is_some_and(|it| hides_another(module, it, range))
                || has_unreported_error(module, statement)
            {
                faulty.push(FaultyStatement { statement, error: before.saturating_sub(1) });
            }
        }
        faulty
    }
}

fn is_about(error: &Diagnostic, statement: TextRange) -> bool {
    statement.contains(error.range.start()) || error.range == TextRange::empty(statement.end())
}

/// Of all that a line needs of a later chapter, only the first is reported.
fn hides_another(module: &Module, error: &Diagnostic, statement: TextRange) -> bool {
    let lines = &module.parse.lines;
    let line = lines.line_range(lines.line(error.range.start()));
    error.code == Code::NeedsLaterChapter
        && line.contains(statement.start())
        && error.range.start() < statement.end()
}

fn has_unreported_error(module: &Module, statement: NodeId) -> bool {
    let tree = module.tree();
    let range = tree.range(statement);
    let unreported = &module.unreported_errors;
    let next = unreported.get(unreported.partition_point(|&start| start < range.start()));
    if !module.is_supported || next.is_some_and(|&start| range.contains(start)) {
        return true;
    }
    if module.parse.errors.is_empty() {
        return false;
    }
    // Some rules, such as where `return` may stand, are known only to the parser.
    has_gap(module, statement) || !syntax::parse(&module.text[range]).errors.is_empty()
}

/// Whether something in a statement is missing, or a name in it is not declared.
fn has_gap(module: &Module, statement: NodeId) -> bool {
    let tree = module.tree();
    let mut unseen = vec![statement];
    while let Some(node) = unseen.pop() {
        match &tree[node] {
            Kind::Error(_) => return true,
            Kind::Name(_) if module.scopes.binding(node).is_none() => return true,
            // Nothing is compiled for these, and some of their names are another file's.
            Kind::Import { .. } | Kind::ExportNames(_) => {}
            kind => unseen.extend(kind.children()),
        }
    }
    false
}
