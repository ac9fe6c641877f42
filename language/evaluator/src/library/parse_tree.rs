//! `parse` and `tokenize`: a program's text as the tagged lists of the book's chapter 4.

use analysis::{BindingKind, Chapter, Choice, Context, Module, Preferences, ScopeKind, Variant};
use syntax::{
    Code, DeclarationKind, Diagnostic, Kind, Literal, NodeId, Renaming, TokenKind, Tree,
    UnaryOperator,
};

use super::primitive::{Invocation, Outcome};
use crate::fault::Fault;
use crate::heap::Heap;
use crate::value::Value;

/// A generous count of the words that parsing takes for each character.
const WORDS_PER_CHARACTER: usize = 16;

fn program_text(call: &mut Invocation<'_>, value: Value) -> Result<String, Fault> {
    let string = call.string(value, "a string")?;
    let words = WORDS_PER_CHARACTER * call.heap.string_length(string);
    call.heap.afford(words)?;
    // The result on the heap is the smaller part of that.
    call.heap.reserve(words / 4)?;
    Ok(call.heap.text(string))
}

fn refusal(call: &Invocation<'_>, text: &str, error: &Diagnostic) -> Fault {
    let line = syntax::LineIndex::new(text).line(error.range.start()) + 1;
    let name = call.name;
    Fault::new(
        error.code,
        format!("`{name}` cannot read line {line} of its text. {}", error.full_message()),
    )
    .with_subject(name)
}

pub(super) fn tokenize(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let text = program_text(call, arguments[0])?;
    let tokens = syntax::tokenize(&text).map_err(|error| refusal(call, &text, &error))?;
    let mut strings = Vec::new();
    for token in tokens {
        let word = &text[token.range];
        match word.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')) {
            // js-slang counts the backquotes as tokens of their own.
            Some(inside) if token.kind == TokenKind::String => {
                strings.extend(["`", inside, "`"].map(|part| call.heap.string(part)));
            }
            _ => strings.push(call.heap.string(word)),
        }
    }
    Ok(call.heap.list(&strings))
}

pub(super) fn parse(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    // A first-line comment of the text has no say in which language it is.
    let forced = Choice { chapter: Some(Chapter::Four), variant: Some(Variant::Default) };
    let preferences = Preferences { forced, ..Preferences::default() };
    let module = Module::new(
        "",
        program_text(call, arguments[0])?,
        Context { preferences, ..Context::default() },
    );
    let clash = || module.diagnostics.iter().find(|found| is_refused_clash(&module, found));
    if let Some(error) = module.parse.errors.first().or_else(clash) {
        return Err(refusal(call, &module.text, error));
    }
    let tree = module.tree();
    let mut builder = Builder { heap: call.heap, tree, values: Vec::new() };
    for node in tree.nodes() {
        let value = builder.node(node);
        builder.values.push(value);
    }
    Ok(builder.values[tree.root().index()])
}

/// js-slang's `parse` refuses multiple declarations where JavaScript does, which is everywhere but
/// among the parameters and function declarations of a function's body.
fn is_refused_clash(module: &Module, found: &Diagnostic) -> bool {
    if found.code != Code::MultipleDeclarations {
        return false;
    }
    let tree = module.tree();
    let scopes = &module.scopes;
    let name = tree.node_at(found.range.start());
    let declares_function = tree.parent(name).is_some_and(|parent| {
        matches!(tree[parent], Kind::Declaration { kind: DeclarationKind::Function, .. })
    });
    let first_is_alike = scopes.declaration_of(name).is_some_and(|first| {
        matches!(scopes[first].kind, BindingKind::Function | BindingKind::Parameter)
    });
    let outer = scopes[scopes.scope_at(name)].parent;
    let is_in_body = outer.is_some_and(|outer| scopes[outer].kind == ScopeKind::Parameters);
    !(declares_function && first_is_alike && is_in_body)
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
            Kind::ExpressionStatement(inner) => return self.value(inner),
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
                if alternative.is_none() {
                    parts.push(self.sequence(&[]));
                }
                ("conditional_statement", parts)
            }
            Kind::While { .. } => ("while_loop", self.children(node)),
            Kind::For { .. } => ("for_loop", self.children(node)),
            Kind::Break => ("break_statement", vec![]),
            Kind::Continue => ("continue_statement", vec![]),
            Kind::Debugger => ("debugger_statement", vec![]),
            Kind::Import { ref names, from } => {
                let names: Vec<NodeId> = names.iter().map(|each| each.name).collect();
                let from = self.heap.heads(self.value(from)).last().expect("a literal has a value");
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
                let to_name = tree.name(target).is_some();
                (if to_name { "assignment" } else { "object_assignment" }, self.children(node))
            }
            Kind::Access { .. } => ("object_access", self.children(node)),
            Kind::Array(ref elements) => ("array_expression", vec![self.list(elements)]),
            Kind::Spread(_) => {
                let in_lambda =
                    tree.parent(node).is_some_and(|parent| matches!(tree[parent], Kind::Lambda(_)));
                (if in_lambda { "rest_element" } else { "spread_element" }, self.children(node))
            }
            Kind::Error(_) => unreachable!("a text with errors has been refused"),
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
        let tag = self.heap.literals.intern_str(tag);
        let parts = self.heap.list(parts);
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
