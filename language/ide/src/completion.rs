//! Completion: the names that have a value at the cursor, the keywords that may stand there, and
//! what the course, the chapter's library and Source Academy's modules offer.

mod imports;
mod item;
mod keywords;
mod site;
#[cfg(test)]
mod tests;

use analysis::{Binding, Builtin, Enclosing, FileId, Program};
use rustc_hash::FxHashSet;
use syntax::TextSize;

pub use item::{Completion, CompletionKind, Completions};
use site::Site;

use crate::cursor::visible;
use crate::definition::Definition;
use crate::symbols::matches;
use crate::workspace::Workspace;

/// With more names than this in scope, only those that match what is typed are sent.
const MOST_NAMES: usize = 200;

/// An import is never added before `own_start`.
pub fn completions(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
    own_start: TextSize,
) -> Option<Completions> {
    let Some(site) = Site::at(program, offset) else {
        return imports::module_names(workspace, &program[FileId::ENTRY], offset);
    };
    words_at(&site, own_start)
}

/// The whole words that the last word of a REPL's unfinished entry could become, in alphabetical
/// order. `enclosing` has the names of the entries before it.
pub fn complete_entry(program: &Program, enclosing: &Enclosing) -> Vec<String> {
    let end = TextSize::of(&program[FileId::ENTRY].text);
    let Some(site) = Site::at(program, end) else { return Vec::new() };
    let Some(found) = words_at(&site, TextSize::new(0)) else { return Vec::new() };
    // A line editor can only insert a word, so it has no use for what needs more.
    let plain = found.items.into_iter().filter(|it| it.snippet.is_none() && it.import.is_none());
    let mut words: Vec<String> = plain.map(|item| item.label).collect();
    words.extend(enclosing.names().map(|(name, _)| name.to_owned()));
    words.retain(|word| word.starts_with(site.typed()));
    words.sort_unstable();
    words.dedup();
    words
}

fn words_at(site: &Site<'_>, own_start: TextSize) -> Option<Completions> {
    if let Some(items) = imports::joining_word(site).or_else(|| imports::exported_names(site)) {
        return Some(Completions { range: site.range, items, is_partial: false });
    }
    (!site.invents_a_name()).then(|| in_scope(site, own_start))
}

fn in_scope(site: &Site<'_>, own_start: TextSize) -> Completions {
    let Site { program, module, .. } = *site;
    // A name hides those of outer frames even where it has no value yet, and so is not offered.
    let mut taken: FxHashSet<&str> = FxHashSet::default();
    let mut names: Vec<(&str, Binding)> = Vec::new();
    for id in visible(module, site.scope) {
        taken.insert(module.name_of(id));
        if !site.is_unassigned(id) {
            names.push((module.name_of(id), Binding::Declared(id)));
        }
    }
    names.extend(module.course_names().into_iter().filter(|(name, _)| taken.insert(name)));

    // The names that need an import come only once a first letter has been typed.
    let mut is_partial = site.typed().is_empty();
    if names.len() > MOST_NAMES {
        names.retain(|(name, _)| matches(site.typed(), name));
        names.sort_by_key(|(name, _)| !name.starts_with(site.typed()));
        names.truncate(MOST_NAMES);
        is_partial = true;
    }

    let mut items = Vec::new();
    for (name, binding) in names {
        if let Some(definition) = Definition::of_binding(program, binding) {
            items.push(Completion::named(program, name, definition));
        }
    }
    items.extend(keywords::at(site));
    for builtin in Builtin::all().filter(|builtin| builtin.is_in(module.language)) {
        let is_forbidden = module.context.forbidden.iter().any(|name| name == builtin.name());
        if !is_forbidden && taken.insert(builtin.name()) {
            items.push(Completion::named(program, builtin.name(), Definition::Library(builtin)));
        }
    }
    items.extend(imports::academy_names(site, &taken, own_start));
    Completions { range: site.range, items, is_partial }
}
