//! The names whose values a debugger should show in the text while the program is stopped.

use analysis::{FileId, Program};
use rustc_hash::FxHashSet;
use syntax::{TextRange, TextSize};

use crate::cursor::{names, scope_at, visible};
use crate::definition::Definition;

/// The editor looks a value up by its name, from the frame that is stopped. So a name is listed
/// only where it means what it means there: once a line, in the running function, up to the stop.
pub fn inline_values(program: &Program, within: TextRange, stopped: TextSize) -> Vec<TextRange> {
    let module = &program[FileId::ENTRY];
    let tree = module.tree();
    let scopes = &module.scopes;
    let lines = &module.parse.lines;
    let scope = scope_at(module, stopped);
    let has_value: FxHashSet<_> = visible(module, scope)
        .filter(|&id| !Definition::of(program, FileId::ENTRY, id).is_function(program))
        .collect();
    let mut shown = FxHashSet::default();
    let mut ranges = Vec::new();
    for name in names(module) {
        let Some(id) = scopes.declaration_of(name) else { continue };
        let range = tree.range(name);
        let line = lines.line(range.start());
        if scopes[scopes.scope_at(name)].function == scopes[scope].function
            && within.contains_range(range)
            && line <= lines.line(stopped)
            && has_value.contains(&id)
            && shown.insert((id, line))
        {
            ranges.push(range);
        }
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    /// The program is stopped at the cursor.
    #[track_caller]
    fn check(source: &str) {
        let fixture = Fixture::new(source);
        let all = TextRange::up_to(TextSize::of(&fixture.module().text));
        fixture.assert_marked_here(inline_values(&fixture.program, all, fixture.offset));
    }

    #[test]
    fn the_running_function_shows_its_values_up_to_the_stop() {
        check(
            "const k = 1;\nfunction f(«a») {\n const «b» = «a» + a + «k»;\n $0f(«b»);\n return b;\n}",
        );
        check("const «k» = 1;\nfunction f(a) { return k; }\n$0f(«k»);");
    }

    #[test]
    fn a_name_that_means_another_at_the_stop_is_left_out() {
        check("const x = 1;\n{ const y = 1; }\n{\n const «x» = 2;\n $0«x»;\n}");
        check("const «x» = 1;\n$0x => x;");
    }
}
