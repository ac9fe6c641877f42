//! Completion inside an import, and of names whose import is still to be written.

use analysis::{
    AcademyModule, BOOK_PACKAGE, Builtin, FileId, Importer, Language, Module, named_path,
};
use rustc_hash::FxHashSet;
use syntax::{NodeId, TextRange, TextSize, TokenKind};

use super::item::{Completion, CompletionKind, Completions};
use super::site::Site;
use crate::cursor::tokens_before;
use crate::definition::Definition;
use crate::workspace::Workspace;

/// In the quotes after `from`: Source Academy's modules, or after a dot, the user's own files.
pub(super) fn module_names(
    workspace: &dyn Workspace,
    module: &Module,
    offset: TextSize,
) -> Option<Completions> {
    let [.., from, string] = tokens_before(module, offset) else { return None };
    // A string whose closing quote is still to come is a broken token, which ends at the cursor.
    let is_inside = offset < string.range.end()
        || offset == string.range.end() && string.kind == TokenKind::Broken;
    if !is_inside || &module.text[from.range] != "from" {
        return None;
    }
    let typed =
        module.text[TextRange::new(string.range.start(), offset)].strip_prefix(['"', '\''])?;
    let (items, last_part) = match typed.rsplit_once('/') {
        Some((folder, part)) if typed.starts_with('.') => (files(workspace, module, folder), part),
        _ if typed.starts_with('.') => return None,
        _ => {
            let names = AcademyModule::all().map(AcademyModule::name).chain([BOOK_PACKAGE]);
            (names.map(|it| Completion::new(it, CompletionKind::Module)).collect(), typed)
        }
    };
    let range = TextRange::new(offset - TextSize::of(last_part), offset);
    Some(Completions { range, items, is_partial: false })
}

fn files(workspace: &dyn Workspace, module: &Module, folder: &str) -> Vec<Completion> {
    let Ok(path) = named_path(&module.path, folder, workspace) else { return Vec::new() };
    let mut names = workspace.entries(&path);
    names.sort();
    let item = |name: &String| {
        let is_own = folder == "." && *name == module.file_name();
        let is_program = analysis::has_program_extension(name.as_ref());
        // A quote or a backslash would need an escape, and is not worth one.
        match name.strip_suffix('/') {
            _ if is_own || name.starts_with('.') || name.contains(['"', '\'', '\\']) => None,
            Some(folder) => Some(Completion::new(folder, CompletionKind::Folder)),
            None => is_program.then(|| Completion::new(name, CompletionKind::File)),
        }
    };
    names.iter().filter_map(item).collect()
}

/// The `as` after a name in the braces of an import or an export, and the `from` after those of an
/// import. Nothing else can stand there. `None` elsewhere.
pub(super) fn joining_word(site: &Site<'_>) -> Option<Vec<Completion>> {
    use TokenKind::*;
    let (last, before) = site.before.split_last()?;
    let brace = before.iter().rposition(|token| !matches!(token.kind, Name | Comma))?;
    let keyword = before[..brace].last()?.kind;
    if before[brace].kind != OpenBrace {
        return None;
    }
    let word = match (keyword, last.kind) {
        (Import, CloseBrace) => "from",
        // After `as`, the student makes a name up, and after that name a comma must come.
        (Import | Export, Name) if before[before.len() - 1].kind == Name => return Some(Vec::new()),
        (Import | Export, Name) => "as",
        _ => return None,
    };
    Some(vec![Completion::new(word, CompletionKind::Keyword)])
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
    let Some(directive) = module.directive(import) else { return Some(Vec::new()) };
    let mut offered = Vec::new();
    if let Some(file) = program.imported_file(FileId::ENTRY, directive.from) {
        offered.extend(program[file].exports().iter().filter_map(|export| {
            let definition = Definition::of(program, file, export.declaration?);
            Some(Completion::named(program, program[file].text_of(export.name), definition))
        }));
    } else if let Some(from) = AcademyModule::named(&directive.path) {
        offered.extend(
            from.exports().map(|it| Completion::named(program, it.name(), Definition::Academy(it))),
        );
    } else if directive.path == BOOK_PACKAGE {
        let library = Builtin::all().filter(|builtin| builtin.is_in(Language::default()));
        offered.extend(
            library.map(|it| Completion::named(program, it.name(), Definition::Library(it))),
        );
    }
    let listed: FxHashSet<&str> = directive
        .names
        .iter()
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
    if site.range.start() < own_start {
        return Vec::new();
    }
    let importer = Importer::new(site.module, TextRange::new(own_start, site.range.start()));
    let mut items = Vec::new();
    for export in AcademyModule::all().flat_map(AcademyModule::exports) {
        let name = export.name();
        if name[..1].eq_ignore_ascii_case(letter) && !taken.contains(name) {
            let edit = importer.edits(&[export]).pop().expect("one name takes one edit");
            let item = Completion::named(site.program, name, Definition::Academy(export));
            let module = export.module();
            let import = module.is_imported_there().then_some((module.name(), edit));
            items.push(Completion { import, ..item });
        }
    }
    items
}
