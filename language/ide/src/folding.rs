//! The runs of lines that an editor can fold away. A closing bracket's line stays in view.

use analysis::Module;
use syntax::{Kind, TextRange};

use crate::cursor::tokens_before;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// The line that stays in view, counted from 0.
    pub first: u32,
    pub last: u32,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Imports,
}

/// In order, and the longest only of those that start on one line.
pub fn folds(module: &Module) -> Vec<Fold> {
    let tree = module.tree();
    let lines = &module.parse.lines;
    let mut folds = Vec::new();
    for node in tree.nodes() {
        let is_foldable = match &tree[node] {
            Kind::Block(_) | Kind::Array(_) | Kind::Application { .. } | Kind::Return(_) => true,
            Kind::Declaration { .. } => true,
            Kind::Lambda(lambda) => !matches!(tree[lambda.body], Kind::Block(_)),
            Kind::Program(_)
            | Kind::If { .. }
            | Kind::While { .. }
            | Kind::For { .. }
            | Kind::Break
            | Kind::Continue
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Conditional { .. }
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Spread(_)
            | Kind::Error(_) => false,
        };
        let range = tree.range(node);
        let first = lines.line(range.start());
        let end = lines.line(range.end());
        if is_foldable && first < end {
            let line = TextRange::new(lines.line_range(end).start(), range.end());
            let closes = module.text[line].trim_start().starts_with(['}', ')', ']']);
            folds.push(Fold { first, last: end - u32::from(closes), kind: FoldKind::Code });
        }
    }
    let stands_alone = |comment: &TextRange| {
        let code = tokens_before(module, comment.start()).last();
        code.is_none_or(|code| lines.line(code.range.end()) < lines.line(comment.start()))
    };
    let comments = module.parse.comments.iter().copied().filter(stands_alone);
    folds.extend(runs(module, comments, FoldKind::Comment));
    let imports = tree
        .statements(tree.root())
        .iter()
        .filter(|&&statement| matches!(tree[statement], Kind::Import { .. }));
    folds.extend(runs(module, imports.map(|&import| tree.range(import)), FoldKind::Imports));
    if let Some(prepend) = module.prepend {
        let first = lines.line(prepend.start());
        folds.push(Fold { first, last: lines.line(prepend.end()), kind: FoldKind::Code });
    }
    folds.retain(|fold| fold.first < fold.last);
    folds.sort_by_key(|fold| (fold.first, std::cmp::Reverse(fold.last)));
    folds.dedup_by_key(|fold| fold.first);
    folds
}

/// One fold for the ranges on consecutive lines.
fn runs(module: &Module, ranges: impl Iterator<Item = TextRange>, kind: FoldKind) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    for range in ranges {
        let [first, last] = [range.start(), range.end()].map(|at| module.parse.lines.line(at));
        match folds.last_mut() {
            Some(fold) if first <= fold.last + 1 => fold.last = last,
            _ => folds.push(Fold { first, last, kind }),
        }
    }
    folds
}

#[cfg(test)]
mod tests {
    use super::FoldKind::*;
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(source: &str, expected: &[(u32, u32, FoldKind)]) {
        let found = folds(Fixture::new(&format!("{source}$0")).module());
        assert_eq!(
            found.iter().map(|it| (it.first, it.last, it.kind)).collect::<Vec<_>>(),
            expected
        );
    }

    #[test]
    fn each_branch_folds_by_itself() {
        check("if (a) {\n  1;\n} else {\n  2;\n}", &[(0, 1, Code), (2, 3, Code)]);
        check("function f() {\n  return a\n    ? 1\n    : 2;\n}", &[(0, 3, Code), (1, 3, Code)]);
        check("list(1,\n  2);\nf(() => {\n});", &[(0, 1, Code)]);
        check("function f() {\n  1;\n  2;", &[(0, 2, Code)]);
    }

    #[test]
    fn comments_and_imports_fold_in_runs() {
        check("// a\n// b\n\n/*\n*/\n1; // c\n2; // d", &[(0, 1, Comment), (3, 4, Comment)]);
        check("import { a } from 'a';\nimport { b } from 'b';\n1;", &[(0, 1, Imports)]);
    }
}
