//! The fix that moves a declaration, with its comments, above its first use.

use syntax::{Edit, Fix, NodeId, TextRange, TextSize, quoted};

use crate::{DeclarationId, Module};

/// Each fix holds a copy of its declaration.
const LONGEST_DECLARATION: TextSize = TextSize::new(100_000);

pub(super) fn fix(
    module: &Module,
    uses: &[NodeId],
    id: DeclarationId,
    first_use: NodeId,
) -> Option<Fix> {
    let (tree, declaration) = (module.tree(), &module.scopes[id]);
    let block = module.scopes[declaration.scope].node;
    let statement_of = |node| tree.ancestors(node).find(|&each| tree.parent(each) == Some(block));
    let (moved, user) = (statement_of(declaration.node)?, statement_of(first_use)?);
    let (from, to) = (tree.range(moved), tree.range(user));
    if from.start() < to.end()
        || from.len() > LONGEST_DECLARATION
        || module.parse.has_error_in(from)
        || needs_name_declared_in(module, uses, from, to.cover(from))
    {
        return None;
    }
    let (from, to) = (with_comments(module, from), with_comments(module, to));
    let (text, lines) = (&module.text, &module.parse.lines);
    let line_break = lines.indented_break(text, lines.line(to.start()));
    let edits = vec![
        Edit::insert(to.start(), format!("{}{line_break}", &text[from])),
        Edit::replace(with_space(text, from), ""),
    ];
    Some(Fix { title: format!("Move {} above its first use", quoted(module.name_of(id))), edits })
}

/// Whether evaluating `statement` needs a name that a declaration in `passed` gives it.
fn needs_name_declared_in(
    module: &Module,
    uses: &[NodeId],
    statement: TextRange,
    passed: TextRange,
) -> bool {
    let (tree, scopes) = (module.tree(), &module.scopes);
    let first = uses.partition_point(|&name| tree.range(name).start() < statement.start());
    let mut inside =
        uses[first..].iter().take_while(|&&name| tree.range(name).end() <= statement.end());
    inside.any(|&name| {
        scopes.declaration_of(name).is_some_and(|id| {
            let declared = tree.range(scopes[id].name);
            passed.contains_range(declared)
                && !statement.contains_range(declared)
                && scopes[scopes.scope_at(name)].function == scopes[scopes[id].scope].function
        })
    })
}

/// A statement with the comments on the lines straight above it, and at the end of its last line.
fn with_comments(module: &Module, statement: TextRange) -> TextRange {
    let (comments, lines) = (&module.parse.comments, &module.parse.lines);
    let is_blank = |start, end| module.text[TextRange::new(start, end)].trim().is_empty();
    let mut range = statement;
    let before = comments.partition_point(|comment| comment.start() < statement.start());
    for comment in comments[..before].iter().rev() {
        let line = lines.line(comment.start());
        // The first line may name the chapter, which it does only there.
        let belongs = line > 0
            && lines.line(comment.end()) + 1 >= lines.line(range.start())
            && is_blank(comment.end(), range.start())
            && is_blank(lines.line_range(line).start(), comment.start());
        if !belongs {
            break;
        }
        range = range.cover(*comment);
    }
    let after = comments.get(comments.partition_point(|comment| comment.start() < statement.end()));
    let trailing = after.filter(|comment| {
        lines.line(comment.start()) == lines.line(statement.end())
            && is_blank(statement.end(), comment.start())
    });
    trailing.map_or(range, |&comment| range.cover(comment))
}

/// What to delete with `range`: the space before it, or after it if its line goes on.
fn with_space(text: &str, range: TextRange) -> TextRange {
    let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
    let rest = after.trim_start_matches([' ', '\t']);
    let size = TextSize::of;
    if rest.is_empty() || rest.starts_with(['\n', '\r']) {
        TextRange::new(size(before.trim_end()), range.end())
    } else {
        TextRange::new(range.start(), size(text) - size(rest))
    }
}
