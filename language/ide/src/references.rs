//! References: every name, in any file of the workspace, that stands for the same thing.

use analysis::{FileId, Program};
use syntax::{TextRange, TextSize};

use crate::cursor::name_at;
use crate::highlights::{Access, access, highlights};
use crate::search::{Aliases, Occurrences, Start, search};
use crate::workspace::{InFile, Workspace};

pub fn references(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
    with_declarations: bool,
) -> Vec<InFile<Vec<TextRange>>> {
    let entry = &program[FileId::ENTRY];
    let Some(start) = name_at(entry, offset).and_then(|name| Start::at(program, name)) else {
        // No file declares the name, so only its uses in this one belong together.
        let found = highlights(entry, offset).into_iter().map(|(range, _)| range).collect();
        return vec![InFile { module: entry.clone(), found }];
    };
    let mut files = Vec::new();
    for Occurrences { file, mut names, .. } in search(workspace, program, start, Aliases::Follow) {
        let module = file.module.clone();
        if !with_declarations {
            names.retain(|&name| access(&module, name) != Access::Declaration);
        }
        let found = names.into_iter().map(|name| module.tree().range(name)).collect();
        files.push(InFile { module, found });
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(with_declarations: bool, source: &str) {
        let fixture = Fixture::new(source);
        let files = references(&fixture, &fixture.program, fixture.offset, with_declarations);
        let places =
            |it: InFile<Vec<_>>| it.found.into_iter().map(move |at| (it.module.clone(), at));
        fixture.assert_marked(files.into_iter().flat_map(places));
    }

    #[test]
    fn a_shadowed_name_is_another() {
        check(true, "let «n» = 1; «n$0» = (n => n)(«n»); { const n = 2; n; }");
        check(false, "let n = 1; «n$0» = «n» +");
        check(true, "«display$0»(«display»); display => display;");
    }

    #[test]
    fn importers_are_reached_through_aliases_and_other_importers() {
        check(
            true,
            "import { «g» as «h» } from './b.js'; «h$0»();
             //- a.sjs
             export function «f»() { «f»(); }
             //- b.js
             import { «f» } from './a'; export { «f» as «g» };
             //- c.sjs
             import { «f» } from './a.sjs'; «f»;
             //- d.sjs
             import { f } from './e.sjs'; f;
             //- e.sjs
             export const f = 1;",
        );
    }

    #[test]
    fn files_that_import_each_other_are_searched_to_an_end() {
        check(
            true,
            "import { b } from './b'; export const «a$0» = b;
             //- b.sjs
             import { «a» } from './main'; export const b = «a»;",
        );
    }
}
