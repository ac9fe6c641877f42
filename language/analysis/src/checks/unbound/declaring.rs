//! The advice for a name that is assigned but never declared: where its one declaration belongs.

use syntax::{Diagnostic, Edit, Kind, NodeId, quoted};

use crate::checks::report::with_comments;
use crate::language::Chapter;
use crate::module::Module;

/// `uses` are all the unbound uses with the spelling of `name`, in the order of the text.
pub(super) fn advise(
    module: &Module,
    error: Diagnostic,
    name: NodeId,
    uses: &[NodeId],
) -> Diagnostic {
    let variable = Variable { module, uses }.narrowed_to(name);
    let site = variable.site();
    let has_let = module.language_at(name).chapter >= Chapter::Three;
    let keyword =
        if has_let || matches!(site, Some(DeclarationSite::LoopHead)) { "let" } else { "const" };
    let hint = match (&error.hint, site) {
        (Some(other), _) => format!("{other} If this is a new name, declare it with `{keyword}`."),
        (None, Some(DeclarationSite::Above(_))) if has_let => {
            "Declare it once with `let`, in the block that holds all its uses.".to_owned()
        }
        (None, _) => format!("Declare it with `{keyword}` where it gets its first value."),
    };
    let error = error.with_hint(hint);

    let spelling = module.text_of(name);
    let before = |name| Edit::insert(module.tree().range(name).start(), format!("{keyword} "));
    let edit = match site {
        Some(DeclarationSite::LoopHead) if starts_statement(module, variable.uses[0]) => {
            before(variable.uses[0])
        }
        Some(DeclarationSite::Assignment(target))
            if (has_let || variable.assignments().count() == 1)
                && starts_statement(module, target) =>
        {
            before(target)
        }
        Some(DeclarationSite::Above(statement)) if has_let => {
            insert_above(module, statement, &format!("let {spelling} = undefined;"))
        }
        _ => return error,
    };
    error.with_fix(format!("Declare {} with `{keyword}`", quoted(spelling)), [edit])
}

/// No keyword can stand before the target of `(x) = 1` or of `(x = 1)`.
fn starts_statement(module: &Module, target: NodeId) -> bool {
    let mut nodes = std::iter::once(target).chain(module.assignment_to(target));
    nodes.all(|node| module.tree().parentheses(node).is_empty())
}

/// Where a declaration goes.
#[derive(Clone, Copy)]
enum DeclarationSite {
    /// The first use starts a `for` loop, which holds all the others.
    LoopHead,
    /// The statement that assigns this name becomes the declaration.
    Assignment(NodeId),
    /// A new statement comes before this one.
    Above(NodeId),
}

/// The uses that one declaration is to serve. There is at least one.
#[derive(Clone, Copy)]
struct Variable<'a> {
    module: &'a Module,
    uses: &'a [NodeId],
}

impl<'a> Variable<'a> {
    /// Two loops that each count with an `i`, or two functions that each work out a `result`, have
    /// a variable each. This gives the one that `name` is a use of.
    fn narrowed_to(mut self, name: NodeId) -> Variable<'a> {
        loop {
            let block = self.block();
            let statement = |name| self.statement_of(block, name);
            let mut groups = Vec::new();
            for uses in self.uses.chunk_by(|&a, &b| statement(a) == statement(b)) {
                groups.push(Variable { uses, ..self });
            }
            let is_private = |group: &Variable<'_>| {
                let holder = statement(group.uses[0]);
                group.is_counter_of(holder) || group.is_local_of(holder)
            };
            if groups.len() == 1 || !groups.iter().all(is_private) {
                return self;
            }
            let own = groups.into_iter().find(|group| group.uses.contains(&name));
            self = own.expect("the name is one of the uses");
        }
    }

    /// `None` if the variable would be read before it has a value, wherever it were declared.
    fn site(self) -> Option<DeclarationSite> {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        let block = self.block();
        let first_statement = self.statement_of(block, self.uses[0]);
        if self.is_counter_of(first_statement) {
            return Some(DeclarationSite::LoopHead);
        }
        // A use in an inner function waits for a call, so it may stand before the first value.
        let function_of = |node| scopes[scopes.scope_at(node)].function;
        let first_value = match self.uses.iter().find(|&&it| function_of(it) == function_of(block))
        {
            Some(&first) => self.gives_first_value(first).then_some(first)?,
            None => self.uses.iter().copied().find(|&name| self.gives_first_value(name))?,
        };
        let statement = self.statement_of(block, first_value);
        if let Kind::ExpressionStatement(assignment) = tree[statement]
            && tree.parent(first_value) == Some(assignment)
        {
            return Some(DeclarationSite::Assignment(first_value));
        }
        // A declaration inside a loop would forget the value between one round and the next.
        let outermost_loop = tree
            .ancestors(block)
            .take_while(|&node| !matches!(tree[node], Kind::Lambda(_)))
            .filter(|&node| matches!(tree[node], Kind::While { .. } | Kind::For { .. }))
            .last();
        Some(DeclarationSite::Above(outermost_loop.unwrap_or(first_statement)))
    }

    /// The innermost block that holds all the uses, or else the program.
    fn block(self) -> NodeId {
        let tree = self.module.tree();
        let last = tree.range(self.uses[self.uses.len() - 1]);
        let holds_all = |&node: &NodeId| {
            matches!(tree[node], Kind::Block(_)) && tree.range(node).contains_range(last)
        };
        tree.ancestors(self.uses[0]).find(holds_all).unwrap_or(tree.root())
    }

    fn statement_of(self, block: NodeId, name: NodeId) -> NodeId {
        let tree = self.module.tree();
        let statements = tree.statements(block);
        statements[statements.partition_point(|&it| tree.range(it).end() < tree.range(name).end())]
    }

    /// The uses that are assigned.
    fn assignments(self) -> impl Iterator<Item = NodeId> {
        self.uses.iter().copied().filter(|&name| self.module.assignment_to(name).is_some())
    }

    /// Whether a use is assigned a value that does not need an older one, as `n = n + 1` does.
    fn gives_first_value(self, name: NodeId) -> bool {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        let Some(assignment) = self.module.assignment_to(name) else { return false };
        let function_of = |node| scopes[scopes.scope_at(node)].function;
        let later = &self.uses[self.uses.partition_point(|&other| other <= name)..];
        later
            .iter()
            .take_while(|&&other| tree.range(assignment).contains_range(tree.range(other)))
            .all(|&other| function_of(other) != function_of(name))
    }

    /// Whether the statement is a `for` loop that could declare the variable in its head.
    fn is_counter_of(self, statement: NodeId) -> bool {
        let tree = self.module.tree();
        let Kind::For { init, body, .. } = tree[statement] else { return false };
        tree.parent(self.uses[0]) == Some(init)
            && self.gives_first_value(self.uses[0])
            && self.uses.iter().all(|&name| tree.range(statement).contains_range(tree.range(name)))
            && self.assignments().all(|name| !tree.range(body).contains_range(tree.range(name)))
    }

    /// Whether the statement declares a function that gives the variable a value, and reads it.
    fn is_local_of(self, statement: NodeId) -> bool {
        let tree = self.module.tree();
        let declaration = if let Kind::Export(inner) = tree[statement] { inner } else { statement };
        let Kind::Declaration { value, .. } = tree[declaration] else { return false };
        matches!(&tree[value], Kind::Lambda(lambda) if matches!(tree[lambda.body], Kind::Block(_)))
            && self.gives_first_value(self.uses[0])
            && self.assignments().count() < self.uses.len()
    }
}

/// The new statement gets a line of its own if the old one starts its line.
fn insert_above(module: &Module, statement: NodeId, new: &str) -> Edit {
    let lines = &module.parse.lines;
    let start = with_comments(module, module.tree().range(statement)).start();
    let line = lines.line(start);
    let before = &module.text[lines.line_range(line).start().into()..start.into()];
    if before.trim().is_empty() {
        Edit::insert(start, format!("{new}{}", lines.indented_break(&module.text, line)))
    } else {
        Edit::insert(start, format!("{new} "))
    }
}
