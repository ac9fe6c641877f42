//! The program, blocks and statements.

use syntax::{DeclarationKind, Kind, NodeId, Renaming, any_expression};

use super::{Builder, INDENT};
use crate::document::Rule;

impl Builder<'_> {
    pub(super) fn program(&mut self) {
        self.start_of_file();
        for &statement in self.tree.statements(self.tree.root()) {
            self.aligned(|it| it.statement(statement));
            self.new_line(0);
        }
    }

    fn statement(&mut self, node: NodeId) {
        syntax::recurse(|| match self.tree[node] {
            Kind::Block(_) => self.block(node, false),
            Kind::Declaration { kind: DeclarationKind::Function, value, .. } => {
                self.function_declaration(value)
            }
            Kind::Declaration { value, .. } => {
                self.declaration(value);
                self.token();
            }
            Kind::Return(value) => {
                self.token();
                self.space(INDENT);
                self.expression(value);
                self.token();
            }
            Kind::If { predicate, consequent, alternative } => {
                self.guarded_block(predicate, consequent);
                if let Some(alternative) = alternative {
                    self.space(0);
                    self.token();
                    self.space(0);
                    self.statement(alternative);
                }
            }
            Kind::While { predicate, body } => self.guarded_block(predicate, body),
            Kind::For { init, predicate, update, body } => {
                self.for_head(init, [predicate, update]);
                self.space(0);
                self.block(body, false);
            }
            Kind::ExpressionStatement(expression) => {
                self.expression(expression);
                self.token();
            }
            Kind::Import { ref names, .. } => self.directive(names, true),
            Kind::ExportNames(ref names) => self.directive(names, false),
            Kind::Export(declaration) => {
                self.token();
                self.space(0);
                self.statement(declaration);
            }
            Kind::Break | Kind::Continue | Kind::Debugger => {
                self.token();
                self.token();
            }
            Kind::Program(_) | Kind::Error(_) | any_expression!() => {
                unreachable!("it is a statement of a program without errors")
            }
        })
    }

    /// Without the semicolon, which in a `for` loop is not the declaration's.
    fn declaration(&mut self, value: NodeId) {
        self.token();
        self.spaced_token();
        self.assigned_value(value);
    }

    fn function_declaration(&mut self, lambda: NodeId) {
        let Kind::Lambda(lambda) = &self.tree[lambda] else {
            unreachable!("the value of a function declaration is a lambda")
        };
        self.token();
        self.spaced_token();
        // Parameters on a new line are indented twice, to set them off from the body.
        self.parenthesized_list(&lambda.parameters, 2 * INDENT);
        self.space(0);
        self.block(lambda.body, true);
    }

    /// `if (...) {...}` or `while (...) {...}`
    fn guarded_block(&mut self, predicate: NodeId, block: NodeId) {
        self.token();
        self.space(INDENT);
        self.enclosed(predicate);
        self.space(0);
        self.block(block, false);
    }

    fn for_head(&mut self, init: NodeId, rest: [NodeId; 2]) {
        self.token();
        self.spaced_token();
        self.aligned(|it| {
            it.all_or_nothing(false, |it| {
                it.touch(0);
                if let Kind::Declaration { value, .. } = it.tree[init] {
                    it.declaration(value);
                } else {
                    it.expression(init);
                }
                let mut breaks = Vec::new();
                for part in rest {
                    it.token();
                    breaks.push(it.space_or_break(Rule::Overflow, 0));
                    it.expression(part);
                }
                breaks
            });
            it.touch(0);
            it.token();
        });
    }

    pub(super) fn block(&mut self, block: NodeId, is_function_body: bool) {
        let statements = self.tree.statements(block);
        self.token();
        if statements.is_empty() {
            if self.comment_is_next() {
                self.space_or_break(Rule::Never, 0);
            }
            return self.token();
        }
        // The book writes small functions as `function f(x) { return x; }`, with those spaces.
        let may_share_line = is_function_body && statements.len() == 1 && self.space_ahead() == " ";
        self.all_or_nothing(!may_share_line, |it| {
            let first = it.space_or_break(Rule::Overflow, INDENT);
            for (index, &statement) in statements.iter().enumerate() {
                if index > 0 {
                    it.new_line(INDENT);
                }
                it.aligned(|it| it.statement(statement));
            }
            let last = it.space_or_break(Rule::Overflow, 0);
            it.token();
            vec![first, last]
        });
    }

    /// `import {...} from "...";` or `export {...};`
    fn directive(&mut self, names: &[Renaming], has_source: bool) {
        self.token();
        self.spaced_token();
        self.all_or_nothing(false, |it| {
            let mut breaks = Vec::new();
            if !names.is_empty() {
                breaks.push(it.space_or_break(Rule::Overflow, INDENT));
                it.aligned(|it| it.filled(names, Builder::renaming));
                breaks.push(it.space_or_break(Rule::Overflow, 0));
            }
            it.token();
            if has_source {
                it.spaced_token();
                it.spaced_token();
            }
            it.token();
            breaks
        });
    }

    fn renaming(&mut self, renaming: Renaming) {
        self.token();
        if renaming.alias.is_some() {
            self.spaced_token();
            self.spaced_token();
        }
    }
}
