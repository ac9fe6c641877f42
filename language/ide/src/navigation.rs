//! Go to definition, which follows imports, and go to declaration, which does not.

use analysis::{Binding, FileId, Program};
use syntax::{TextRange, TextSize};

use crate::InFile;
use crate::cursor::name_at;
use crate::definition::{Definition, local_half};

pub fn definition(program: &Program, offset: TextSize) -> Option<InFile> {
    let Some(name) = name_at(&program[FileId::ENTRY], offset) else {
        return file_at(program, offset);
    };
    let Definition::Declared(file, id) = Definition::of_name(program, name)? else {
        return declaration(program, offset);
    };
    let module = program[file].clone();
    Some(InFile { found: module.tree().range(module.scopes[id].name), module })
}

pub fn declaration(program: &Program, offset: TextSize) -> Option<InFile> {
    let entry = &program[FileId::ENTRY];
    let (module, id) = match entry.scopes.binding(local_half(entry, name_at(entry, offset)?))? {
        Binding::Declared(id) => (entry, id),
        Binding::Prelude(given) => (entry.prelude_with(given), given.declaration),
        Binding::Outer(_) | Binding::Academy(_) | Binding::Library(_) => return None,
    };
    Some(InFile { module: module.clone(), found: module.tree().range(module.scopes[id].name) })
}

/// The start of the file whose path the cursor is in.
fn file_at(program: &Program, offset: TextSize) -> Option<InFile> {
    let string = program[FileId::ENTRY].tree().node_at(offset);
    let file = program.imported_file(FileId::ENTRY, string)?;
    Some(InFile { module: program[file].clone(), found: TextRange::default() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    /// The brackets in the source mark the answer.
    #[track_caller]
    fn check(go: fn(&Program, TextSize) -> Option<InFile>, source: &str) {
        let fixture = Fixture::new(source);
        let found = go(&fixture.program, fixture.offset);
        fixture.assert_marked(found.map(|it| (it.module, it.found)));
    }

    #[test]
    fn the_nearest_frame_wins() {
        check(definition, "const «n» = 1; n$0 + 1;");
        check(definition, "const n = 1; «n» => n$0;");
        check(definition, "const n = 1; { function f() { return $0n; } const «n» = 2; }");
        check(definition, "const «n» = 1; n$0 +");
        check(definition, "const «n» = 1; n$0(1);");
        check(definition, "display$0(1);");
    }

    #[test]
    fn definition_follows_imports_and_declaration_does_not() {
        let files = "\n//- a.sjs\nimport { f } from './b'; export { f as g };\n//- b.sjs\n";
        check(definition, &format!("import {{ g }} from './a'; g$0;{files}export const «f» = 1;"));
        check(declaration, &format!("import {{ «g» }} from './a'; g$0;{files}export const f = 1;"));
        check(definition, "import { «heart» } from 'rune'; heart$0;");
        check(definition, "const «a» = 1; export { a as b$0 };");
    }

    #[test]
    fn a_name_leads_to_the_nearest_part_above_or_to_the_prelude() {
        let course = "\n//- sourcescope.toml\nparts = true\nprelude = 'given.js'\n//- given.js\n";
        let parts = "const a = 1;\n// Q1\nconst «a» = 2;\n// Q2\na$0;\n// Q3\nconst a = 3;";
        check(definition, &format!("{parts}{course}const a = 0;"));
        check(definition, &format!("a$0;{course}const «a» = 0;"));
        check(declaration, &format!("a$0;{course}import {{ «a» }} from './b';"));
    }

    #[test]
    fn a_name_leads_to_the_nearest_prelude_that_has_it() {
        let course = "\n//- sourcescope.toml\nprelude = ['1.js', '2.js']\n//- 1.js\n";
        check(definition, &format!("a$0;{course}const «a» = 1;\n//- 2.js\nconst b = 2;"));
        check(declaration, &format!("a$0;{course}const «a» = 1;\n//- 2.js\nconst b = 2;"));
        check(definition, &format!("a$0;{course}const a = 1;\n//- 2.js\nconst «a» = 2;"));
    }

    #[test]
    fn a_path_leads_to_its_file() {
        check(definition, "import { lost } from './x/../a$0';\n//- a.sjs\n«»1;");
    }
}
