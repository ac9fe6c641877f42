//! The edits that import names from Source Academy's modules.

use syntax::{Edit, TextRange, TextSize};

use crate::academy::AcademyName;
use crate::module::{Directive, Module};
use crate::sections::SectionKind;

/// Knows where a file's new imports go.
pub struct Importer<'a> {
    module: &'a Module,
    /// The imports that a name can be added to.
    usable: Vec<Directive<'a>>,
    /// Where a new import goes.
    line_start: TextSize,
}

impl<'a> Importer<'a> {
    /// The names will be usable from the end of `within` on. Nothing before its start is changed.
    pub fn new(module: &'a Module, within: TextRange) -> Importer<'a> {
        let usable = usable_directives(module, within);
        Importer { module, line_start: place_for_line(module, &usable, within), usable }
    }

    /// The edits that import `names`, which are in order.
    pub fn edits(&self, names: &[AcademyName]) -> Vec<Edit> {
        let module = self.module;
        let mut edits = Vec::new();
        let mut new_lines = Vec::new();
        for group in names.chunk_by(|a, b| a.module() == b.module()) {
            let from = group[0].module().name();
            let list = group.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ");
            let same_module = self.usable.iter().find(|directive| directive.path == from);
            match same_module.and_then(|directive| directive.names.last()) {
                Some(last) => {
                    let end = module.tree().range(last.new_name()).end();
                    edits.push(Edit::insert(end, format!(", {list}")));
                }
                None => new_lines.push(format!("import {{ {list} }} from \"{from}\";")),
            }
        }
        if !new_lines.is_empty() {
            let lines = new_lines.join(module.parse.lines.line_break(&module.text));
            edits.push(module.insert_line(self.line_start, &lines));
        }
        edits.sort_by_key(|edit| edit.range.start());
        edits
    }
}

/// The complete imports in the student's first section, whose names every later part can use.
fn usable_directives(module: &Module, within: TextRange) -> Vec<Directive<'_>> {
    let mut sections = module.scopes.sections().map(|scope| module.scopes.section(scope));
    let first = sections.find(|section| section.kind != SectionKind::Prepend);
    let statements = first.expect("every file has a section of its own").statements(module.tree());
    statements
        .iter()
        .filter(|&&statement| module.tree().range(statement).start() >= within.start())
        .filter(|&&statement| module.text_of(statement).ends_with(';'))
        .filter_map(|&statement| module.directive(statement))
        .collect()
}

/// The start of a line below the other imports and the chapter comment.
fn place_for_line(module: &Module, directives: &[Directive<'_>], within: TextRange) -> TextSize {
    let tree = module.tree();
    let lines = &module.parse.lines;
    let line_after = |range: TextRange| lines.line_range(lines.line(range.end()) + 1).start();
    let is_clear = |at: TextSize| {
        let surrounds = |range: TextRange| range.start() < at && at < range.end();
        at <= within.end()
            && !module.parse.comments.iter().any(|&comment| surrounds(comment))
            && !tree.statements(tree.root()).iter().any(|&it| surrounds(tree.range(it)))
    };
    let last_import = directives.last().map(|last| tree.range(last.statement));
    let last_comment = module.header.comments().max_by_key(|comment| comment.end());
    let mut candidates = [last_import, last_comment].into_iter().flatten().map(line_after);
    let place = candidates.find(|&at| is_clear(at)).unwrap_or(module.first_free_line());
    place.max(within.start())
}
