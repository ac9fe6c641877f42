//! The fix that moves a declaration, with its comments, above its first use.

use rustc_hash::FxHashSet;
use syntax::{Edit, Fix, Kind, NodeId, TextRange, TextSize, quoted};

use crate::assignments::ChangedData;
use crate::checks::report::with_comments;
use crate::names::Names;
use crate::{BindingKind, DeclarationId, Module, ScopeId};

/// Each fix holds a copy of its declaration.
const LONGEST_DECLARATION: TextSize = TextSize::new(100_000);
/// A declaration whose value depends on more uses of names than this stays where it is.
const MOST_USES: usize = 10_000;

pub(super) fn fix(
    module: &Module,
    names: &Names,
    id: DeclarationId,
    first_use: NodeId,
) -> Option<Fix> {
    let tree = module.tree();
    let declaration = &module.scopes[id];
    let block = module.scopes[declaration.scope].node;
    let statement_of = |node| tree.ancestors(node).find(|&each| tree.parent(each) == Some(block));
    let moved = statement_of(declaration.node)?;
    let user = statement_of(first_use)?;
    let from = tree.range(moved);
    let to = tree.range(user);
    if from.start() < to.end()
        || from.len() > LONGEST_DECLARATION
        || module.parse.has_error_in(from)
    {
        return None;
    }
    let function = module.scopes[declaration.scope].function;
    let passed = TextRange::new(to.start(), from.start());
    let change = Move { module, names, function, statement: from, passed };
    if !module.declares_function(id) && !change.is_safe() {
        return None;
    }
    let from = with_comments(module, from);
    let to = with_comments(module, to);
    let text = &module.text;
    let lines = &module.parse.lines;
    let line_break = lines.indented_break(text, lines.line(to.start()));
    let edits = vec![
        Edit::insert(to.start(), format!("{}{line_break}", &text[from])),
        Edit::replace(with_space(text, from), ""),
    ];
    Some(Fix { title: format!("Move {} above its first use", quoted(module.name_of(id))), edits })
}

/// Evaluating `statement` before the statements in `passed`, all of which stand in `function`.
struct Move<'a> {
    module: &'a Module,
    names: &'a Names,
    function: ScopeId,
    statement: TextRange,
    passed: TextRange,
}

impl Move<'_> {
    /// Whether the text shows that the statement still succeeds, and with the same value.
    fn is_safe(&self) -> bool {
        self.declared_uses(self.statement).next().is_none()
            || !(self.needs_changing_name() || self.needs_changing_data() || self.passes_guard())
    }

    /// The uses in a range of names that the program declares.
    fn declared_uses(&self, range: TextRange) -> impl Iterator<Item = (NodeId, DeclarationId)> {
        let tree = self.module.tree();
        let uses = &self.names.uses;
        let first = uses.partition_point(|&name| tree.range(name).start() < range.start());
        uses[first..]
            .iter()
            .take_while(move |&&name| tree.range(name).end() <= range.end())
            .filter_map(|&name| Some((name, self.module.scopes.declaration_of(name)?)))
    }

    /// Whether the statement, or a function that it may call, uses a name that is assigned
    /// somewhere or that gets its value on the way.
    fn needs_changing_name(&self) -> bool {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        let mut pending = vec![self.statement];
        let mut seen = FxHashSet::default();
        let mut count = 0;
        while let Some(range) = pending.pop() {
            for (name, id) in self.declared_uses(range) {
                let declared = &scopes[id];
                let owner = scopes[declared.scope].function;
                let is_local_to_call =
                    owner != self.function && owner == scopes[scopes.scope_at(name)].function;
                let changes = self.names.is_assigned(id)
                    || self.passed.contains_range(tree.range(declared.name));
                count += 1;
                if changes && !is_local_to_call || count > MOST_USES {
                    return true;
                }
                if declared.kind != BindingKind::Parameter && seen.insert(id) {
                    pending.push(tree.range(declared.node));
                }
            }
        }
        false
    }

    /// Whether the statement may look into pairs or arrays, in a file that changes some.
    fn needs_changing_data(&self) -> bool {
        let tree = self.module.tree();
        let looks = |node| matches!(tree[node], Kind::Application { .. } | Kind::Access { .. });
        let ChangedData { heads, tails, elements } = ChangedData::by(self.module);
        (heads || tails || elements) && self.nodes_in(self.statement).any(looks)
    }

    /// Whether a way out stands in an inner block on the way, as in `if (is_null(xs)) { return 0; }`.
    fn passes_guard(&self) -> bool {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        self.nodes_in(self.passed).any(|node| {
            let scope = &scopes[scopes.scope_at(node)];
            let leaves = matches!(tree[node], Kind::Return(_) | Kind::Break | Kind::Continue)
                || tree.name(node) == Some("error");
            leaves
                && scope.function == self.function
                && self.passed.contains_range(tree.range(scope.node))
        })
    }

    fn nodes_in(&self, range: TextRange) -> impl Iterator<Item = NodeId> {
        let tree = self.module.tree();
        tree.nodes().filter(move |&node| range.contains_range(tree.range(node)))
    }
}

/// What to delete with `range`: the space before it, or after it if its line goes on.
fn with_space(text: &str, range: TextRange) -> TextRange {
    let before = &text[..range.start().into()];
    let after = &text[range.end().into()..];
    let rest = after.trim_start_matches([' ', '\t']);
    let size = TextSize::of;
    if rest.is_empty() || rest.starts_with(['\n', '\r']) {
        TextRange::new(size(before.trim_end()), range.end())
    } else {
        TextRange::new(range.start(), size(text) - size(rest))
    }
}
