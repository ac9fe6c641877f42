//! Rename, across files, or the reason that it would change what the program means.

mod conflicts;
#[cfg(test)]
mod tests;

use analysis::{Binding, FileId, Module, PreludeName, Program};
use syntax::{Edit, NodeId, TextRange, TextSize, is_name, quoted, tokenize};

use conflicts::Conflicts;
pub use conflicts::Refusal;

use crate::cursor::{name_at, names};
use crate::search::{
    Aliases, Occurrences, Start, Subject, files_with_prelude, is_given_to_others, search,
};
use crate::workspace::{InFile, Workspace};

/// The name that a rename here would change.
pub fn prepare_rename(program: &Program, offset: TextSize) -> Result<TextRange, Refusal> {
    let (name, _) = renamable_at(program, offset)?;
    Ok(program[FileId::ENTRY].tree().range(name))
}

pub fn rename(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
    new: &str,
) -> Result<Vec<InFile<Vec<Edit>>>, Refusal> {
    let (name, start) = renamable_at(program, offset)?;
    let old = program[FileId::ENTRY].text_of(name);
    check_spelling(new)?;
    if new == old {
        return Ok(Vec::new());
    }
    let mut changes = Vec::new();
    for (index, found) in occurrences(workspace, program, name, start).into_iter().enumerate() {
        check_conflicts(workspace, program, &found, old, new)?;
        let module = &found.file.module;
        let mut edits = Vec::new();
        for &name in &found.names {
            // An import in the first file has its export out of reach, as in a module of Source Academy.
            let needs_alias = index == 0 && module.scopes.is_imported_as_it_is(module.tree(), name);
            let text = if needs_alias { format!("{old} as {new}") } else { new.to_owned() };
            edits.push(Edit::replace(module.tree().range(name), text));
        }
        changes.push(InFile { module: module.clone(), found: edits });
    }
    Ok(changes)
}

/// The names that change together. Of a name that its frame declares twice, those are the one
/// declaration and the uses that mean it. Other files know only the first.
fn occurrences(
    workspace: &dyn Workspace,
    program: &Program,
    name: NodeId,
    start: Start,
) -> Vec<Occurrences> {
    let meant = |module: &Module, name| module.scopes.redeclaration_meant(module.tree(), name);
    let file = program.linked(FileId::ENTRY).clone();
    if let Some(later) = meant(&file.module, name) {
        let module = &file.module;
        let id =
            module.scopes.declaration_of(later).expect("a later declaration is bound to the first");
        let mut names: Vec<NodeId> =
            names(module).filter(|&it| meant(module, it) == Some(later)).collect();
        names.sort_unstable();
        return vec![Occurrences { file, subjects: vec![Subject::Declared(id)], names }];
    }
    let mut files = search(workspace, program, start, Aliases::Stop);
    for found in &mut files {
        found.names.retain(|&name| meant(&found.file.module, name).is_none());
    }
    files
}

fn check_conflicts(
    workspace: &dyn Workspace,
    program: &Program,
    found: &Occurrences,
    old: &str,
    new: &str,
) -> Result<(), Refusal> {
    let module = &found.file.module;
    let is_entry = |module: &Module| module.path == program[FileId::ENTRY].path;
    let here = Conflicts { module, is_entry: is_entry(module) };
    for &subject in &found.subjects {
        match subject {
            Subject::Declared(id) => {
                here.check_frames(id, new)?;
                here.check_skipped_text(old, module.scopes[module.scopes[id].scope].node)?;
                here.check_parts(id, &found.names, new)?;
                if is_given_to_others(workspace, module, id) {
                    for user in files_with_prelude(workspace, program, &found.file, new) {
                        let module = &user.file.module;
                        let given = PreludeName { distance: user.distance, declaration: id };
                        let there = Conflicts { module, is_entry: is_entry(module) };
                        there.check_prelude_name(given, new)?;
                    }
                }
            }
            Subject::Exported(_) => here.check_exports(new)?,
            Subject::InPrelude(given) => {
                here.check_skipped_text(old, module.tree().root())?;
                here.check_nearer_preludes(given, new)?;
            }
        }
    }
    Ok(())
}

fn renamable_at(program: &Program, offset: TextSize) -> Result<(NodeId, Start), Refusal> {
    let module = &program[FileId::ENTRY];
    let name = name_at(module, offset).ok_or(Refusal("There is no name here to rename.".into()))?;
    let why = match (Start::at(program, name), module.scopes.binding(name)) {
        (Some(start), _) => return Ok((name, start)),
        (_, Some(Binding::Library(_))) => "belongs to the library",
        (_, Some(Binding::Academy(_))) => "belongs to one of Source Academy's modules",
        _ => "is not declared in your program",
    };
    Err(Refusal(format!("{} {why}, so it cannot be renamed.", quoted(module.text_of(name)))))
}

fn check_spelling(new: &str) -> Result<(), Refusal> {
    let is_keyword =
        tokenize(new).is_ok_and(|it| matches!(it[..], [only] if only.kind.is_keyword()));
    let why = match new {
        _ if is_keyword => "is a reserved word, so it cannot be a name.",
        // JavaScript lets no program declare these at its top level.
        "undefined" | "NaN" | "Infinity" => "is a value of the language, so choose another name.",
        _ if is_name(new) => return Ok(()),
        _ => "is not a name. A name has letters, digits, `_` and `$`, and starts with no digit.",
    };
    Err(Refusal(format!("{} {why}", quoted(new))))
}
