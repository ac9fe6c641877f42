//! From the files of a program to the units that the compiler needs.

use analysis::{FileId, Module, Origin, Program};
use rustc_hash::FxHashMap;

use crate::bytecode::{Bytecode, Op, Role, Visibility};
use crate::compiler::{ImportedName, Source};
use crate::ids::Unit;
use crate::inspect::Frames;
use crate::library::Library;
use crate::state::State;

/// Adds a unit for each file that has to be evaluated, and returns them in that order.
pub(crate) fn add_units(
    program: &Program,
    bytecode: &mut Bytecode,
    library: &Library,
    state: &State,
) -> Vec<Source> {
    let mut units: FxHashMap<FileId, Unit> = FxHashMap::default();
    let mut sources = Vec::new();
    for &file in program.files() {
        let module = &program[file];
        if file != FileId::ENTRY
            && let Some(unit) = evaluated_earlier(module, Frames { bytecode, state })
        {
            units.insert(file, unit);
            continue;
        }
        let mut imports = Vec::new();
        for import in program.imports(file) {
            let load = match import.origin {
                Origin::File { file, declaration } => {
                    let scopes = &program[file].scopes;
                    let depth = scopes.depth_from_end(scopes[declaration].scope);
                    Op::Foreign { unit: units[&file], depth, slot: scopes[declaration].slot }
                }
                Origin::Library(builtin) => library.load(builtin),
                Origin::Academy(export) => match library.load_export(export) {
                    Some(load) => load,
                    // Its module does not run here. The name stays unassigned, so a use of it fails.
                    None => continue,
                },
            };
            // Tests run a program in spite of its errors, and the name after `as` may be missing.
            if let Some(declaration) = module.scopes.declaration_of(import.renaming.new_name()) {
                imports.push(ImportedName { declaration, load });
            }
        }
        let role = if file == FileId::ENTRY { Role::Entry } else { Role::Imported };
        let unit = bytecode.add_unit(module.clone(), role, Visibility::Shown);
        let prelude = program.prelude_of(file).map(|prelude| units[&prelude]);
        units.insert(file, unit);
        sources.push(Source { unit, prelude, imports });
    }
    bytecode.left_out.extend(program.left_out().map(|(file, statement)| (units[&file], statement)));
    sources
}

/// A file that an earlier REPL entry imported keeps its state, if it was evaluated to its end.
fn evaluated_earlier(module: &Module, frames: Frames<'_>) -> Option<Unit> {
    let last_section = module.scopes.sections().next_back();
    let mut imported =
        frames.bytecode.files().filter(|&it| frames.bytecode.role(it) == Role::Imported);
    imported.find(|&unit| {
        let earlier = frames.bytecode.module(unit);
        is_same(earlier, module)
            && frames.of_unit(unit).is_some_and(|frame| {
                Some(frame.scope) == last_section
                    && frames.module(frame).scopes[frame.scope]
                        .declarations()
                        .all(|declaration| frames.is_evaluated(frame, declaration))
            })
    })
}

/// Whether two analyses have the same frames, down to those of their first prelude.
fn is_same(one: &Module, other: &Module) -> bool {
    one.path == other.path
        && one.text == other.text
        && one.scopes.sections().eq(other.scopes.sections())
        && match (&one.context.prelude, &other.context.prelude) {
            (Some(one), Some(other)) => is_same(one, other),
            (None, None) => true,
            (Some(_), None) | (None, Some(_)) => false,
        }
}
