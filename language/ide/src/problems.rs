//! The diagnostics of a file as an editor shows them.

use std::borrow::Cow;

use analysis::{Finding, LinkedFile};
use syntax::{Code, Diagnostic, TextRange, quoted};

#[derive(Debug)]
pub struct Problem<'a> {
    pub diagnostic: Cow<'a, Diagnostic>,
    /// The error in another file that this one only reports.
    pub cause: Option<Finding>,
}

/// In order of position.
///
/// An editor shows only the files that are open, so an error elsewhere that keeps the program from
/// starting is reported here too: at the import that leads to it, however indirectly, or on the
/// first line if it is in the settings or the prelude.
pub fn problems(file: &LinkedFile) -> Vec<Problem<'_>> {
    let mut problems = Vec::new();
    for diagnostic in file.diagnostics() {
        problems.push(Problem { diagnostic: Cow::Borrowed(diagnostic), cause: None });
    }
    let first_line = file.module.parse.lines.line_range(0);
    if let Some(cause) = file.obstacle_in_settings() {
        problems.push(report(Code::Settings, first_line, cause));
    }
    if let Some(cause) = file.obstacle_in_prelude() {
        problems.push(report(Code::Import, first_line, cause));
    }
    for imported in &file.imported_files {
        if let Some(cause) = file.obstacle_behind(&imported.file) {
            problems.push(report(Code::Import, file.module.tree().range(imported.from), cause));
        }
    }
    problems.sort_by_key(|problem| problem.diagnostic.range.start());
    problems
}

fn report<'a>(code: Code, range: TextRange, cause: Finding) -> Problem<'a> {
    let name = quoted(&cause.document.path().file_name().unwrap_or_default().to_string_lossy());
    let line = cause.document.lines().line(cause.diagnostic.range.start()) + 1;
    let message = format!("{name} has an error on line {line}: {}", cause.diagnostic.message);
    Problem { diagnostic: Cow::Owned(Diagnostic::new(code, range, message)), cause: Some(cause) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check_imports(source: &str, expected: &[&str]) {
        let fixture = Fixture::new(source);
        let mut found = problems(fixture.entry());
        found.retain(|problem| problem.cause.is_some());
        fixture.assert_marked_here(found.iter().map(|it| it.diagnostic.range));
        assert_eq!(found.iter().map(|it| &it.diagnostic.message).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn an_import_reports_the_error_that_it_leads_to() {
        let message = "`b.sjs` has an error on line 2: The name `lost` is not declared.";
        let files = "\n//- a.sjs\nimport { b } from './b'; export const a = b;\n//- b.sjs\nexport const b =\n";
        check_imports(&format!("import {{ a }} from «'./a'»;$0{files}lost;"), &[message]);
        check_imports(&format!("import {{ nothing }} from «'./b'»;$0{files}lost;"), &[message]);
        check_imports(&format!("import {{ a }} from './a';$0{files}1;"), &[]);
    }
}
