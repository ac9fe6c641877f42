//! The text of a function as js-slang prints it: not as it was written, but laid out afresh, with
//! two spaces of indentation, no comments, and only the parentheses that it needs.

use analysis::Module;
use syntax::precedence::{HIGHEST, LOWEST, UNARY};
use syntax::{
    DeclarationKind, Kind, Lambda, NodeId, Tree, UnaryOperator, any_expression, any_statement,
};

pub(super) fn function(module: &Module, node: NodeId) -> String {
    // A submission could otherwise print the model answer, if a test passes that to it.
    if module.context.subject.as_ref().is_some_and(|subject| subject.context.is_submission) {
        return before_arrow(module, node) + " => ...";
    }
    let mut writer = Writer::new(module);
    match declared_name(module.tree(), node) {
        Some(name) => writer.function_declaration(name, node),
        None => writer.node(node),
    }
    writer.text
}

/// A lambda's parameters, with commas between.
pub(super) fn parameters(module: &Module, node: NodeId) -> String {
    let mut writer = Writer::new(module);
    writer.list("", &lambda(module.tree(), node).parameters, "");
    writer.text
}

/// What stands before a lambda's `=>`.
pub(super) fn before_arrow(module: &Module, node: NodeId) -> String {
    let tree = module.tree();
    match *lambda(tree, node).parameters {
        [only] if tree.name(only).is_some() => parameters(module, node),
        _ => format!("({})", parameters(module, node)),
    }
}

/// The name of a lambda that is written as a function declaration.
pub(super) fn declared_name(tree: &Tree, lambda: NodeId) -> Option<NodeId> {
    let Kind::Declaration { kind, name, .. } = tree[tree.parent(lambda)?] else { return None };
    (kind == DeclarationKind::Function).then_some(name)
}

pub(super) fn lambda(tree: &Tree, node: NodeId) -> &Lambda {
    let Kind::Lambda(lambda) = &tree[node] else {
        unreachable!("a function value comes from a lambda")
    };
    lambda
}

struct Writer<'a> {
    module: &'a Module,
    tree: &'a Tree,
    text: String,
    /// How many blocks are open.
    depth: usize,
}

impl Writer<'_> {
    fn new(module: &Module) -> Writer<'_> {
        Writer { module, tree: module.tree(), text: String::new(), depth: 0 }
    }

    fn write(&mut self, text: &str) {
        self.text += text;
    }

    fn node(&mut self, node: NodeId) {
        if self.tree[node].is_statement() {
            syntax::recurse(|| self.statement(node));
        } else {
            syntax::recurse(|| self.expression(node));
        }
    }

    /// Some text, and then a node.
    fn after(&mut self, text: &str, node: NodeId) {
        self.write(text);
        self.node(node);
    }

    fn statement(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Block(ref statements) => self.block(statements),
            Kind::Declaration { kind: DeclarationKind::Function, name, value } => {
                self.function_declaration(name, value);
            }
            Kind::Declaration { kind, name, value } => {
                self.after(if kind == DeclarationKind::Constant { "const " } else { "let " }, name);
                self.after(" = ", value);
                self.write(";");
            }
            Kind::Return(value) => {
                self.after("return ", value);
                self.write(";");
            }
            Kind::If { predicate, consequent, alternative } => {
                self.after("if (", predicate);
                self.after(") ", consequent);
                if let Some(alternative) = alternative {
                    self.after(" else ", alternative);
                }
            }
            Kind::While { predicate, body } => {
                self.after("while (", predicate);
                self.after(") ", body);
            }
            Kind::For { init, predicate, update, body } => {
                self.after("for (", init);
                // A declaration has written its own semicolon.
                self.after(if self.tree[init].is_statement() { " " } else { "; " }, predicate);
                self.after("; ", update);
                self.after(") ", body);
            }
            Kind::Break => self.write("break;"),
            Kind::Continue => self.write("continue;"),
            Kind::Debugger => self.write("debugger;"),
            Kind::ExpressionStatement(expression) => {
                let is_lambda = matches!(self.tree[expression], Kind::Lambda(_));
                self.operand(expression, if is_lambda { HIGHEST } else { LOWEST });
                self.write(";");
            }
            Kind::Program(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Error(_)
            | any_expression!() => unreachable!("it is a statement inside a function"),
        }
    }

    fn function_declaration(&mut self, name: NodeId, value: NodeId) {
        let lambda = lambda(self.tree, value);
        self.after("function ", name);
        self.list("(", &lambda.parameters, ")");
        self.after(" ", lambda.body);
    }

    fn block(&mut self, statements: &[NodeId]) {
        self.write("{");
        self.depth += 1;
        for &statement in statements {
            self.new_line();
            self.node(statement);
        }
        self.depth -= 1;
        if !statements.is_empty() {
            self.new_line();
        }
        self.write("}");
    }

    fn new_line(&mut self) {
        self.write("\n");
        self.write(&"  ".repeat(self.depth));
    }

    fn expression(&mut self, node: NodeId) {
        let precedence = self.precedence(node);
        match self.tree[node] {
            Kind::Literal(_) | Kind::Name(_) => {
                self.write(&self.module.text_of(node).replace("\r\n", "\n").replace('\r', "\n"));
            }
            Kind::Unary { operator, operand } => {
                let inner = &self.tree[operand];
                // Without a space, two minus signs would read as JavaScript's `--`.
                let is_doubled = operator == UnaryOperator::Negate
                    && matches!(inner, Kind::Unary { operator: UnaryOperator::Negate, .. });
                self.write(if is_doubled { "- " } else { operator.as_str() });
                self.operand(operand, UNARY);
            }
            Kind::Binary { operator, left, right } => {
                self.infix(left, operator.as_str(), right, precedence);
            }
            Kind::Logical { operator, left, right } => {
                self.infix(left, operator.as_str(), right, precedence);
            }
            Kind::Conditional { predicate, consequent, alternative } => {
                self.operand(predicate, LOWEST + 1);
                self.after(" ? ", consequent);
                self.after(" : ", alternative);
            }
            Kind::Application { function, ref arguments } => {
                self.operand(function, HIGHEST);
                self.list("(", arguments, ")");
            }
            Kind::Access { array, index } => {
                self.operand(array, HIGHEST);
                self.after("[", index);
                self.write("]");
            }
            Kind::Lambda(ref lambda) => {
                self.write(&before_arrow(self.module, node));
                self.after(" => ", lambda.body);
            }
            Kind::Assignment { target, value } => {
                self.node(target);
                self.after(" = ", value);
            }
            Kind::Array(ref elements) => self.list("[", elements, "]"),
            Kind::Spread(inner) => self.after("...", inner),
            Kind::Program(_) | Kind::Error(_) | any_statement!() => {
                unreachable!("it is an expression of a program that runs")
            }
        }
    }

    fn infix(&mut self, left: NodeId, operator: &str, right: NodeId, precedence: u8) {
        self.operand(left, precedence);
        self.write(&format!(" {operator} "));
        self.operand(right, precedence + 1);
    }

    /// In parentheses if it binds less tightly than `least`.
    fn operand(&mut self, node: NodeId, least: u8) {
        if self.precedence(node) < least {
            self.after("(", node);
            self.write(")");
        } else {
            self.node(node);
        }
    }

    fn precedence(&self, node: NodeId) -> u8 {
        match self.tree[node] {
            Kind::Assignment { .. } | Kind::Lambda(_) | Kind::Conditional { .. } => LOWEST,
            Kind::Logical { operator, .. } => operator.precedence(),
            Kind::Binary { operator, .. } => operator.precedence(),
            Kind::Unary { .. } => UNARY,
            Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Application { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_) => HIGHEST,
            Kind::Program(_) | Kind::Error(_) | any_statement!() => {
                unreachable!("only an expression has a precedence")
            }
        }
    }

    fn list(&mut self, open: &str, nodes: &[NodeId], close: &str) {
        self.write(open);
        for (index, &node) in nodes.iter().enumerate() {
            self.after(if index > 0 { ", " } else { "" }, node);
        }
        self.write(close);
    }
}
