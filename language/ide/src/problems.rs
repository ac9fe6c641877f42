//! The diagnostics of a file as an editor shows them, and the fixes for a place in it.

use std::borrow::Cow;
use std::sync::Arc;

use analysis::{FileId, Module, Program};
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, Fix, Kind, NodeId, TextRange, quoted};

use crate::cursor::{file_name, line_number};

#[derive(Debug)]
pub struct Problem<'a> {
    pub diagnostic: Cow<'a, Diagnostic>,
    /// The error in another file that this one only reports.
    pub cause: Option<Cause<'a>>,
}

type Cause<'a> = (&'a Arc<Module>, &'a Diagnostic);

/// In order of position. An editor shows only the files that are open, so an import is marked if
/// it leads, however indirectly, to an error that keeps the program from starting.
pub fn problems(program: &Program) -> Vec<Problem<'_>> {
    let own = |diagnostic| Problem { diagnostic: Cow::Borrowed(diagnostic), cause: None };
    let mut problems: Vec<Problem<'_>> =
        program.diagnostics(FileId::ENTRY).into_iter().map(own).collect();
    let mut causes: FxHashMap<FileId, Cause<'_>> = FxHashMap::default();
    for &file in program.files() {
        let module = &program[file];
        let mut broken = imports(module)
            .filter_map(|from| Some((from, *causes.get(&program.imported_file(file, from)?)?)));
        if file == FileId::ENTRY {
            problems.extend(broken.map(|(from, cause)| report(module.tree().range(from), cause)));
            break;
        }
        let stops = |it: &&Diagnostic| it.is_error() && it.code != Code::UseBeforeDeclaration;
        let first = program.diagnostics(file).into_iter().find(stops).map(|error| (module, error));
        let cause = first.or_else(|| broken.next().map(|(_, cause)| cause));
        causes.extend(cause.map(|cause| (file, cause)));
    }
    problems.sort_by_key(|problem| problem.diagnostic.range.start());
    problems
}

/// The string of each import.
fn imports(module: &Module) -> impl Iterator<Item = NodeId> + '_ {
    let tree = module.tree();
    tree.statements(tree.root()).iter().filter_map(|&statement| match tree[statement] {
        Kind::Import { from, .. } => Some(from),
        _ => None,
    })
}

fn report(range: TextRange, cause @ (module, error): Cause<'_>) -> Problem<'_> {
    let (name, line) = (quoted(&file_name(module)), line_number(module, error.range));
    let message = format!("{name} has an error on line {line}: {}", error.message);
    Problem {
        diagnostic: Cow::Owned(Diagnostic::new(Code::Import, range, message)),
        cause: Some(cause),
    }
}

/// The fixes of the problems that a selection touches. Failing that, of those on its lines: a
/// cursor is seldom exactly where a semicolon is missing.
pub fn fixes<'a>(
    module: &Module,
    problems: &'a [Problem<'a>],
    selection: TextRange,
) -> Vec<(&'a Problem<'a>, &'a Fix)> {
    const MOST_FIXES: usize = 100;
    let within = |range: TextRange| {
        let mut found: Vec<(&Problem<'_>, &Fix)> = Vec::new();
        let touched = problems.iter().filter(|it| it.diagnostic.range.intersect(range).is_some());
        let all = touched.flat_map(|it| it.diagnostic.fixes.iter().map(move |fix| (it, fix)));
        for (problem, fix) in all.take(MOST_FIXES) {
            if found.iter().all(|&(_, other)| other != fix) {
                found.push((problem, fix));
            }
        }
        found
    };
    let lines = &module.parse.lines;
    let line = |offset| lines.line_range(lines.line(offset));
    let found = within(selection);
    if found.is_empty() {
        within(line(selection.start()).cover(line(selection.end())))
    } else {
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check_imports(source: &str, expected: &[&str]) {
        let fixture = Fixture::new(source);
        let mut found = problems(&fixture.program);
        found.retain(|problem| problem.cause.is_some());
        fixture.assert_marked_here(found.iter().map(|it| it.diagnostic.range));
        assert_eq!(found.iter().map(|it| &it.diagnostic.message).collect::<Vec<_>>(), expected);
    }

    #[track_caller]
    fn check_fixes(source: &str, expected: &[&str]) {
        let fixture = Fixture::new(source);
        let problems = problems(&fixture.program);
        let found = fixes(fixture.module(), &problems, TextRange::empty(fixture.offset));
        assert_eq!(found.iter().map(|(_, fix)| &fix.title).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn an_import_reports_the_error_that_it_leads_to() {
        let message = "`b.sjs` has an error on line 2: The name `lost` is not declared.";
        let files = "\n//- a.sjs\nimport { b } from './b'; export const a = b;\n//- b.sjs\nexport const b =\n";
        check_imports(&format!("import {{ a }} from «'./a'»;$0{files}lost;"), &[message]);
        check_imports(&format!("import {{ nothing }} from «'./b'»;$0{files}lost;"), &[message]);
        check_imports(&format!("import {{ a }} from './a';$0{files}1;"), &[]);
    }

    #[test]
    fn fixes_are_for_the_cursor_or_else_for_its_line() {
        check_fixes("dis$0pley(1); dispaly(2);", &["Change to `display`"]);
        check_fixes("$0display(1)\ndisplay(2)", &["Add `;`"]);
        check_fixes("$01;\ndisplay(2)", &[]);
        check_fixes("// chapter=1\n$0 head(tail);", &["Use Source §2 in this file"]);
    }
}
