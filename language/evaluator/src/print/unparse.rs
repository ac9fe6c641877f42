//! The text of a function as js-slang prints it: not as it was written, but laid out afresh, with
//! two spaces of indentation, no comments, and only the parentheses that it needs.

use analysis::Module;
use syntax::{DeclarationKind, Kind, Lambda, NodeId, Tree, UnaryOperator};

const ASSIGNMENT: u8 = 0;
const CONDITIONAL: u8 = 1;
/// The precedences of the binary operators lie between this and the one before.
const UNARY: u8 = 10;
const POSTFIX: u8 = 11;

pub(super) fn function(module: &Module, lambda: NodeId) -> String {
    let tree = module.tree();
    let is_declaration = |&node: &NodeId| {
        matches!(tree[node], Kind::Declaration { kind: DeclarationKind::Function, .. })
    };
    let mut writer = Writer { module, tree, text: String::new(), depth: 0 };
    writer.node(tree.parent(lambda).filter(is_declaration).unwrap_or(lambda));
    writer.text
}

pub(super) fn parameters(module: &Module, lambda: &Lambda) -> String {
    let mut writer = Writer { module, tree: module.tree(), text: String::new(), depth: 0 };
    writer.list("", &lambda.parameters, "");
    writer.text
}

/// What stands before the `=>`.
pub(super) fn lambda_parameters(module: &Module, lambda: &Lambda) -> String {
    match *lambda.parameters {
        [only] if module.tree().name(only).is_some() => parameters(module, lambda),
        _ => format!("({})", parameters(module, lambda)),
    }
}

struct Writer<'a> {
    module: &'a Module,
    tree: &'a Tree,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    fn node(&mut self, node: NodeId) {
        syntax::recurse(|| match self.tree[node].is_statement() {
            true => self.statement(node),
            false => self.expression(node),
        });
    }

    fn then(&mut self, text: &str, node: NodeId) -> &mut Self {
        self.text += text;
        self.node(node);
        self
    }

    fn end(&mut self, text: &str) {
        self.text += text;
    }

    fn statement(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Block(ref statements) => self.block(statements),
            Kind::Declaration { kind: DeclarationKind::Function, name, value } => {
                if let Kind::Lambda(lambda) = &self.tree[value] {
                    self.then("function ", name).list("(", &lambda.parameters, ")");
                    self.then(" ", lambda.body);
                }
            }
            Kind::Declaration { kind, name, value } => {
                let keyword = if kind == DeclarationKind::Constant { "const " } else { "let " };
                self.then(keyword, name).then(" = ", value).end(";");
            }
            Kind::Return(value) => self.then("return ", value).end(";"),
            Kind::If { predicate, consequent, alternative } => {
                self.then("if (", predicate).then(") ", consequent);
                alternative.inspect(|&alternative| _ = self.then(" else ", alternative));
            }
            Kind::While { predicate, body } => _ = self.then("while (", predicate).then(") ", body),
            Kind::For { init, predicate, update, body } => {
                let separator = if self.tree[init].is_statement() { " " } else { "; " };
                self.then("for (", init)
                    .then(separator, predicate)
                    .then("; ", update)
                    .then(") ", body);
            }
            Kind::Break => self.end("break;"),
            Kind::Continue => self.end("continue;"),
            Kind::Debugger => self.end("debugger;"),
            Kind::ExpressionStatement(expression) => {
                let is_lambda =
                    matches!(self.tree[self.tree.without_parentheses(expression)], Kind::Lambda(_));
                self.operand(expression, if is_lambda { POSTFIX } else { ASSIGNMENT });
                self.end(";");
            }
            _ => {}
        }
    }

    fn block(&mut self, statements: &[NodeId]) {
        self.end("{");
        self.depth += 1;
        for &statement in statements {
            self.then(&format!("\n{}", "  ".repeat(self.depth)), statement);
        }
        self.depth -= 1;
        if !statements.is_empty() {
            self.end(&format!("\n{}", "  ".repeat(self.depth)));
        }
        self.end("}");
    }

    fn expression(&mut self, node: NodeId) {
        let precedence = self.precedence(node);
        match self.tree[node] {
            Kind::Parenthesized(inner) => self.node(inner),
            Kind::Unary { operator, operand } => {
                let inner = &self.tree[self.tree.without_parentheses(operand)];
                let doubled = matches!(
                    (operator, inner),
                    (UnaryOperator::Negate, Kind::Unary { operator: UnaryOperator::Negate, .. })
                );
                self.end(if doubled { "- " } else { operator.as_str() });
                self.operand(operand, UNARY);
            }
            Kind::Binary { operator, left, right } => {
                self.infix(left, operator.as_str(), right, precedence)
            }
            Kind::Logical { operator, left, right } => {
                self.infix(left, operator.as_str(), right, precedence)
            }
            Kind::Conditional { predicate, consequent, alternative } => {
                self.operand(predicate, CONDITIONAL + 1);
                self.then(" ? ", consequent).then(" : ", alternative);
            }
            Kind::Application { function, ref arguments } => {
                self.operand(function, POSTFIX);
                self.list("(", arguments, ")");
            }
            Kind::Access { array, index } => {
                self.operand(array, POSTFIX);
                self.then("[", index).end("]");
            }
            Kind::Lambda(ref lambda) => {
                self.end(&lambda_parameters(self.module, lambda));
                self.then(" => ", lambda.body);
            }
            Kind::Assignment { target, value } => _ = self.then("", target).then(" = ", value),
            Kind::Array(ref elements) => self.list("[", elements, "]"),
            Kind::Spread(inner) => _ = self.then("...", inner),
            _ => self.end(&self.module.text_of(node).replace("\r\n", "\n").replace('\r', "\n")),
        }
    }

    fn infix(&mut self, left: NodeId, operator: &str, right: NodeId, precedence: u8) {
        self.operand(left, precedence);
        self.end(&format!(" {operator} "));
        self.operand(right, precedence + 1);
    }

    /// In parentheses if it binds less tightly than `least`.
    fn operand(&mut self, node: NodeId, least: u8) {
        if self.precedence(self.tree.without_parentheses(node)) < least {
            self.then("(", node).end(")");
        } else {
            self.node(node);
        }
    }

    fn precedence(&self, node: NodeId) -> u8 {
        match self.tree[node] {
            Kind::Assignment { .. } | Kind::Lambda(_) => ASSIGNMENT,
            Kind::Conditional { .. } => CONDITIONAL,
            Kind::Logical { operator, .. } => CONDITIONAL + operator.precedence(),
            Kind::Binary { operator, .. } => CONDITIONAL + operator.precedence(),
            Kind::Unary { .. } => UNARY,
            _ => POSTFIX,
        }
    }

    fn list(&mut self, open: &str, nodes: &[NodeId], close: &str) {
        self.end(open);
        for (index, &node) in nodes.iter().enumerate() {
            self.then(if index > 0 { ", " } else { "" }, node);
        }
        self.end(close);
    }
}
