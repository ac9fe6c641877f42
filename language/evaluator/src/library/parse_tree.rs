//! `parse` and `tokenize`: a program's text as the tagged lists of the book's chapter 4.

use analysis::{BindingKind, Chapter, Choice, Module, Preferences, ScopeKind, Variant};
use syntax::{
    Code, DeclarationKind, Diagnostic, Kind, Literal, NodeId, Renaming, TokenKind, Tree,
    UnaryOperator,
};

use super::Context;
use crate::failure::Fault;
use crate::heap::Heap;
use crate::value::Value;

/// A generous count of the words that parsing takes for each character.
const WORDS_PER_CHARACTER: usize = 16;

fn program_text(context: &Context<'_>, value: Value) -> Result<String, Fault> {
    let string = context.string(value, "a string")?;
    context.heap.afford(WORDS_PER_CHARACTER * context.heap.string_length(string))?;
    Ok(context.heap.text(string))
}

fn refusal(context: &Context<'_>, text: &str, error: &Diagnostic) -> Fault {
    let line = syntax::LineIndex::new(text).line(error.range.start()) + 1;
    let name = context.builtin.name();
    Fault::new(
        error.code,
        format!("`{name}` cannot read line {line} of its text. {}", error.full_message()),
    )
}

pub(super) fn tokenize(context: &mut Context<'_>, arguments: &[Value]) -> Result<Value, Fault> {
    let text = program_text(context, arguments[0])?;
    let tokens = syntax::tokenize(&text).map_err(|error| refusal(context, &text, &error))?;
    let mut strings = Vec::new();
    for token in tokens {
        let word = &text[token.range];
        match word.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')) {
            // js-slang counts the backquotes as tokens of their own.
            Some(inside) if token.kind == TokenKind::String => {
                strings.extend(["`", inside, "`"].map(|part| context.heap.string(part)));
            }
            _ => strings.push(context.heap.string(word)),
        }
    }
    Ok(context.heap.list(&strings))
}

pub(super) fn parse(context: &mut Context<'_>, arguments: &[Value]) -> Result<Value, Fault> {
    // A first-line comment of the text has no say in which language it is.
    let forced = Choice { chapter: Some(Chapter::Four), variant: Some(Variant::Default) };
    let preferences = Preferences { forced, ..Preferences::default() };
    let module = Module::new(
        "",
        program_text(context, arguments[0])?,
        analysis::Context { preferences, ..analysis::Context::default() },
    );
    let clash = || module.diagnostics.iter().find(|found| is_refused_clash(&module, found));
    if let Some(error) = module.parse.errors.first().or_else(clash) {
        return Err(refusal(context, &module.text, error));
    }
    let tree = module.tree();
    let mut builder = Builder { heap: context.heap, tree, values: Vec::new() };
    for node in tree.nodes() {
        let value = builder.node(node);
        builder.values.push(value);
    }
    Ok(builder.values[tree.root().index()])
}

/// js-slang's `parse` refuses multiple declarations where JavaScript does, which is everywhere but
/// among the parameters and function declarations of a function's body.
fn is_refused_clash(module: &Module, found: &Diagnostic) -> bool {
    let (tree, scopes) = (module.tree(), &module.scopes);
    let tolerated = || {
        let name = tree.node_at(found.range.start());
        let scope = &scopes[scopes.scope_at(name)];
        Some(
            matches!(
                tree[tree.parent(name)?],
                Kind::Declaration { kind: DeclarationKind::Function, .. }
            ) && matches!(
                scopes[scopes.declaration_of(name)?].kind,
                BindingKind::Function | BindingKind::Parameter
            ) && scopes[scope.parent?].kind == ScopeKind::Parameters,
        )
    };
    found.code == Code::MultipleDeclarations && tolerated() != Some(true)
}

/// Builds the nodes in the order of their ids, which puts children first and needs no recursion.
struct Builder<'a> {
    heap: &'a mut Heap,
    tree: &'a Tree,
    values: Vec<Value>,
}

impl Builder<'_> {
    fn node(&mut self, node: NodeId) -> Value {
        let tree = self.tree;
        let (tag, parts) = match tree[node] {
            Kind::Program(ref statements) => return self.sequence(statements),
            Kind::Block(ref statements) => {
                let body = self.sequence(statements);
                if !statements.iter().any(|&each| matches!(tree[each], Kind::Declaration { .. })) {
                    return body;
                }
                ("block", vec![body])
            }
            Kind::ExpressionStatement(inner) | Kind::Parenthesized(inner) => {
                return self.value(inner);
            }
            Kind::Declaration { kind: DeclarationKind::Function, name, value } => {
                let lambda = self.heap.heads(self.value(value)).skip(1);
                ("function_declaration", std::iter::once(self.value(name)).chain(lambda).collect())
            }
            Kind::Declaration { kind: DeclarationKind::Constant, .. } => {
                ("constant_declaration", self.children(node))
            }
            Kind::Declaration { .. } => ("variable_declaration", self.children(node)),
            Kind::Return(_) => ("return_statement", self.children(node)),
            Kind::If { alternative, .. } => {
                let mut parts = self.children(node);
                parts.extend(alternative.is_none().then(|| self.sequence(&[])));
                ("conditional_statement", parts)
            }
            Kind::While { .. } => ("while_loop", self.children(node)),
            Kind::For { .. } => ("for_loop", self.children(node)),
            Kind::Break => ("break_statement", vec![]),
            Kind::Continue => ("continue_statement", vec![]),
            Kind::Debugger => ("debugger_statement", vec![]),
            Kind::Import { ref names, from } => {
                let names: Vec<NodeId> = names.iter().map(|each| each.name).collect();
                let from = self.heap.heads(self.value(from)).last().unwrap_or(Value::NULL);
                ("import_declaration", vec![self.list(&names), from])
            }
            Kind::Export(_) => ("export_named_declaration", self.children(node)),
            Kind::ExportNames(ref names) => {
                let names: Vec<Value> =
                    names.iter().map(|&each| self.value(Renaming::new_name(each))).collect();
                ("export_named_declaration", vec![self.heap.array(&names)])
            }
            Kind::Literal(ref literal) => ("literal", vec![self.literal(literal)]),
            Kind::Name(symbol) => ("name", vec![self.heap.string(tree.spelling(symbol))]),
            Kind::Unary { operator: UnaryOperator::Negate, .. } => {
                ("unary_operator_combination", self.operation("-unary", node))
            }
            Kind::Unary { operator, .. } => {
                ("unary_operator_combination", self.operation(operator.as_str(), node))
            }
            Kind::Binary { operator, .. } => {
                ("binary_operator_combination", self.operation(operator.as_str(), node))
            }
            Kind::Logical { operator, .. } => {
                ("logical_composition", self.operation(operator.as_str(), node))
            }
            Kind::Conditional { .. } => ("conditional_expression", self.children(node)),
            Kind::Application { function, ref arguments } => {
                ("application", vec![self.value(function), self.list(arguments)])
            }
            Kind::Lambda(ref lambda) => {
                let mut body = self.value(lambda.body);
                if !matches!(tree[lambda.body], Kind::Block(_)) {
                    body = self.tagged("return_statement", &[body]);
                }
                ("lambda_expression", vec![self.list(&lambda.parameters), body])
            }
            Kind::Assignment { target, .. } => {
                let to_name = tree.name(tree.without_parentheses(target)).is_some();
                (if to_name { "assignment" } else { "object_assignment" }, self.children(node))
            }
            Kind::Access { .. } => ("object_access", self.children(node)),
            Kind::Array(ref elements) => ("array_expression", vec![self.list(elements)]),
            Kind::Spread(_) => {
                let in_lambda =
                    tree.parent(node).is_some_and(|parent| matches!(tree[parent], Kind::Lambda(_)));
                (if in_lambda { "rest_element" } else { "spread_element" }, self.children(node))
            }
            Kind::Error(_) => return Value::NULL,
        };
        self.tagged(tag, &parts)
    }

    fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Number(number) => Value::number(*number),
            Literal::String(units) => self.heap.string_of(units),
            Literal::Boolean(boolean) => Value::boolean(*boolean),
            Literal::Null => Value::NULL,
        }
    }

    fn sequence(&mut self, statements: &[NodeId]) -> Value {
        if let &[only] = statements {
            return self.value(only);
        }
        let statements = self.list(statements);
        self.tagged("sequence", &[statements])
    }

    fn operation(&mut self, operator: &str, node: NodeId) -> Vec<Value> {
        [vec![self.heap.literals.intern_str(operator)], self.children(node)].concat()
    }

    fn tagged(&mut self, tag: &str, parts: &[Value]) -> Value {
        let (tag, parts) = (self.heap.literals.intern_str(tag), self.heap.list(parts));
        self.heap.pair(tag, parts)
    }

    fn list(&mut self, nodes: &[NodeId]) -> Value {
        nodes.iter().rfold(Value::NULL, |rest, &node| self.heap.pair(self.value(node), rest))
    }

    fn children(&self, node: NodeId) -> Vec<Value> {
        self.tree[node].children().map(|child| self.value(child)).collect()
    }

    fn value(&self, node: NodeId) -> Value {
        self.values[node.index()]
    }
}
