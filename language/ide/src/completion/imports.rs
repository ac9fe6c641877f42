//! Completion inside an import, and of names whose import is still to be written.

use analysis::{FileId, Module, academy};
use rustc_hash::FxHashSet;
use syntax::{Edit, Kind, NodeId, TextRange, TextSize, Token, TokenKind};

use super::{Completion, CompletionKind, Completions, Site, named};
use crate::Workspace;
use crate::cursor::file_name;
use crate::definition::{Definition, import_path};

/// In the quotes after `from`: Source Academy's modules, or after a dot, the user's own files.
pub(super) fn module_names(
    workspace: &dyn Workspace,
    module: &Module,
    before: &[Token],
    string: Token,
    offset: TextSize,
) -> Option<Completions> {
    let is_inside = offset < string.range.end() || string.kind == TokenKind::Broken;
    if !is_inside || &module.text[before.last()?.range] != "from" {
        return None;
    }
    let typed =
        module.text[TextRange::new(string.range.start(), offset)].strip_prefix(['"', '\''])?;
    let (items, last_part) = match typed.rsplit_once('/') {
        Some((folder, part)) if typed.starts_with('.') => (files(workspace, module, folder), part),
        _ if typed.starts_with('.') => return None,
        _ => {
            let names = academy::modules().keys();
            (names.map(|it| Completion::new(it, CompletionKind::Module)).collect(), typed)
        }
    };
    let range = TextRange::new(offset - TextSize::of(last_part), offset);
    Some(Completions { range, items, is_partial: false })
}

fn files(workspace: &dyn Workspace, module: &Module, folder: &str) -> Vec<Completion> {
    let mut names = workspace.entries(&module.path.with_file_name(folder));
    names.sort();
    let item = |name: &String| {
        let is_own = folder == "." && *name == file_name(module);
        let is_program = [".sjs", ".source", ".js"].iter().any(|it| name.ends_with(it));
        // A quote or a backslash would need an escape, and is not worth one.
        match name.strip_suffix('/') {
            _ if is_own || name.starts_with('.') || name.contains(['"', '\'', '\\']) => None,
            Some(folder) => Some(Completion::new(folder, CompletionKind::Folder)),
            None => is_program.then(|| Completion::new(name, CompletionKind::File)),
        }
    };
    names.iter().filter_map(item).collect()
}

/// Between the braces of an import, what the module has that is not listed yet. `None` elsewhere.
pub(super) fn exported_names(site: &Site<'_>) -> Option<Vec<Completion>> {
    use TokenKind::*;
    let Site { program, module, before, .. } = *site;
    let brace = before.iter().rposition(|token| !matches!(token.kind, Name | Comma))?;
    let keyword = before[..brace].last().filter(|token| token.kind == Import)?;
    if before[brace].kind != OpenBrace {
        return None;
    }
    let tree = module.tree();
    let is_this = |&statement: &NodeId| tree.range(statement).start() == keyword.range.start();
    let import = tree.statements(tree.root()).iter().copied().find(is_this)?;
    let Kind::Import { names, from } = &tree[import] else { return None };
    let mut offered = Vec::new();
    if before.last().is_some_and(|last| last.kind == Name) {
        return Some(offered);
    } else if let Some(file) = program.imported_file(FileId::ENTRY, *from) {
        offered.extend(program[file].exports().iter().filter_map(|export| {
            let definition = Definition::of(program, file, export.declaration?);
            Some(named(program, program[file].text_of(export.name), definition))
        }));
    } else if let Some((module, exports)) =
        import_path(module, import).and_then(|path| academy::modules().get_key_value(&path))
    {
        let item = |name| named(program, name, Definition::Academy { module, name });
        offered.extend(exports.keys().map(|name| item(name)));
    }
    let listed: FxHashSet<&str> = (names.iter())
        .filter(|each| !tree.range(each.name).contains_inclusive(site.range.end()))
        .map(|each| module.text_of(each.name))
        .collect();
    offered.retain(|item| !listed.contains(&*item.label));
    Some(offered)
}

/// There are many hundreds of these, so they come only for a first letter.
pub(super) fn academy_names(
    site: &Site<'_>,
    taken: &FxHashSet<&str>,
    own_start: TextSize,
) -> Vec<Completion> {
    let Some(letter) = site.typed().get(..1) else { return Vec::new() };
    let tree = site.module.tree();
    let imports: Vec<NodeId> = (tree.statements(tree.root()).iter().copied())
        .filter(|&it| {
            matches!(tree[it], Kind::Import { .. }) && site.module.text_of(it).ends_with(';')
        })
        .filter(|&it| tree.range(it).start() >= own_start)
        .collect();
    let place = place_for_import(site.module, &imports, own_start, site.range.start());
    let mut items = Vec::new();
    for (module, exports) in academy::modules().iter().filter(|_| site.range.start() >= own_start) {
        let last_imported = imports.iter().find_map(|&import| {
            let Kind::Import { names, .. } = &tree[import] else { return None };
            (import_path(site.module, import)? == *module).then(|| names.last().copied())?
        });
        let wanted = |name: &&String| {
            name[..1].eq_ignore_ascii_case(letter) && !taken.contains(name.as_str())
        };
        for name in exports.keys().filter(wanted) {
            let edit = match last_imported {
                Some(last) => Edit::insert(tree.range(last.new_name()).end(), format!(", {name}")),
                None => {
                    let ending = site.module.parse.lines.line_break(&site.module.text);
                    Edit::insert(place, format!("import {{ {name} }} from \"{module}\";{ending}"))
                }
            };
            let item = named(site.program, name, Definition::Academy { module, name });
            items.push(Completion { import: Some((module, edit)), ..item });
        }
    }
    items
}

/// The start of a line after the other imports and the chapter comment, and not after the cursor.
fn place_for_import(
    module: &Module,
    imports: &[NodeId],
    own_start: TextSize,
    cursor: TextSize,
) -> TextSize {
    let (tree, lines) = (module.tree(), &module.parse.lines);
    let ends =
        module.header.comment.into_iter().chain(imports.iter().map(|&import| tree.range(import)));
    let is_clear = |&at: &TextSize| {
        let is_inside = |range: &TextRange| range.start() < at && at < range.end();
        at <= cursor
            && !module.parse.comments.iter().any(is_inside)
            && !tree.statements(tree.root()).iter().any(|&it| is_inside(&tree.range(it)))
    };
    let next_lines = ends.map(|range| lines.line_range(lines.line(range.end()) + 1).start());
    next_lines.rev().take(2).find(is_clear).unwrap_or_default().max(own_start)
}
