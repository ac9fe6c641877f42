//! The diagnostics of a file as an editor shows them.

use std::borrow::Cow;

use analysis::{Document, FileId, Finding, Program};
use rustc_hash::FxHashMap;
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
pub fn problems(program: &Program) -> Vec<Problem<'_>> {
    let mut problems = Vec::new();
    for diagnostic in program.diagnostics(FileId::ENTRY) {
        problems.push(Problem { diagnostic: Cow::Borrowed(diagnostic), cause: None });
    }
    let entry = &program[FileId::ENTRY];
    let causes = first_obstacles(program);
    let first_line = entry.parse.lines.line_range(0);
    if let Some(cause) = error_in_settings(program, FileId::ENTRY) {
        problems.push(report(Code::Settings, first_line, cause));
    }
    if let Some(cause) = program.prelude_of(FileId::ENTRY).and_then(|file| causes.get(&file)) {
        problems.push(report(Code::Import, first_line, cause.clone()));
    }
    for directive in entry.directives() {
        let imported = program.imported_file(FileId::ENTRY, directive.from);
        if let Some(cause) = imported.and_then(|file| causes.get(&file)) {
            problems.push(report(Code::Import, entry.tree().range(directive.from), cause.clone()));
        }
    }
    problems.sort_by_key(|problem| problem.diagnostic.range.start());
    problems
}

/// For each file but the entry, the first error that keeps it from running.
fn first_obstacles(program: &Program) -> FxHashMap<FileId, Finding> {
    let course = |file: FileId| program.settings_of(file).map(|settings| &settings.path);
    let mut causes: FxHashMap<FileId, Finding> = FxHashMap::default();
    for &file in program.files().iter().filter(|&&file| file != FileId::ENTRY) {
        let module = &program[file];
        let mut cause = program.obstacles_in(file).next().map(|error| Finding {
            document: Document::Module(module.clone()),
            diagnostic: error.clone(),
        });
        let mut needed: Vec<FileId> =
            module.directives().filter_map(|it| program.imported_file(file, it.from)).collect();
        // What is wrong with the entry's own settings or prelude is reported once, by itself.
        if course(file) != course(FileId::ENTRY) {
            cause = cause.or_else(|| error_in_settings(program, file));
            needed.extend(program.prelude_of(file));
        }
        cause = cause.or_else(|| needed.iter().find_map(|other| causes.get(other).cloned()));
        if let Some(cause) = cause {
            causes.insert(file, cause);
        }
    }
    causes
}

fn error_in_settings(program: &Program, file: FileId) -> Option<Finding> {
    let settings = program.settings_of(file)?;
    let error = settings.diagnostics.iter().find(|found| found.is_error())?;
    Some(Finding { document: Document::Settings(settings.clone()), diagnostic: error.clone() })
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
        let mut found = problems(&fixture.program);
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
