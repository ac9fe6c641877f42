//! Finds the function whose missing `return` has given the `undefined` that an error is about.
//!
//! Values carry no history, so this reads the text, with the names' present values to tell which
//! function an application has called. It follows an `undefined` back through constants, arguments
//! and the results of calls. It loses one that has been kept in a pair, an array or a variable, and
//! then there is no hint: a wrong one would send the student to the wrong place.

use analysis::{BindingKind, Builtin, DeclarationId, Module};
use rustc_hash::FxHashSet;
use syntax::{Kind, Literal, NodeId, Tree, quoted};

use super::text::{assigned_values, predicate_of};
use crate::ids::Unit;
use crate::inspect::{Calls, Frame, frames_of, parameter_frame};
use crate::opaque::Labelled;
use crate::print::lambda_title;
use crate::value::Value;

/// How many expressions a search looks at.
const MOST_EXPRESSIONS: usize = 200;

/// An expression, with what is known of its evaluation.
#[derive(Clone, Copy)]
struct Expression {
    unit: Unit,
    node: NodeId,
    /// The frames of a call that has returned are gone, so for one this has only those around them.
    environment: Option<Frame>,
    /// That of the call which has evaluated it, if the call is still pending.
    depth: Option<usize>,
}

impl Expression {
    /// Another expression of the same call.
    fn with(self, node: NodeId) -> Expression {
        Expression { node, ..self }
    }
}

/// The hint for an instruction that has failed because of an operand that is `undefined`.
pub(super) fn hint(calls: Calls<'_>, innermost_visible_depth: usize) -> Option<String> {
    let search = Search { calls };
    let mut pending = search.refused_arguments(innermost_visible_depth);
    pending.extend(search.undefined_operands());
    let mut seen = FxHashSet::default();
    while let Some(expression) = pending.pop().filter(|_| seen.len() < MOST_EXPRESSIONS) {
        if !seen.insert((expression.unit, expression.node)) {
            continue;
        }
        if let Kind::Name(_) = search.module(expression).tree()[expression.node] {
            pending.extend(search.sources_of_name(expression));
        } else if let Some(lambda) = search.callee(expression)
            && !calls.bytecode.is_hidden(lambda.unit)
        {
            let module = search.module(lambda);
            let results = results_of(module.tree(), lambda.node);
            if can_end_without_return(module, lambda.node) {
                let name = quoted(&lambda_title(module, lambda.node));
                return Some(if results.is_empty() {
                    format!("{name} ends without `return`, so it gives `undefined`.")
                } else {
                    format!("{name} can end without `return`, and then it gives `undefined`.")
                });
            }
            pending.extend(results.into_iter().map(|result| lambda.with(result)));
        }
    }
    None
}

#[derive(Clone, Copy)]
struct Search<'a> {
    calls: Calls<'a>,
}

impl<'a> Search<'a> {
    fn module(self, expression: Expression) -> &'a Module {
        self.calls.bytecode.module(expression.unit)
    }

    /// The component that a pending call is at.
    fn component(self, depth: usize) -> Expression {
        let activation = self.calls.activation(depth);
        let pause = self.calls.bytecode.pause(activation.pause);
        let environment = frames_of(self.calls).innermost(activation);
        Expression { unit: pause.unit, node: pause.node, environment, depth: Some(depth) }
    }

    /// Those of the instruction that has failed, last first.
    fn undefined_operands(self) -> Vec<Expression> {
        let component = self.component(self.calls.depth());
        let values = self.calls.operands(self.calls.activation(self.calls.depth()));
        let nodes = operands_of(self.module(component).tree(), component.node);
        // A library function that is called by name is not on the stash, so they pair up from the top.
        let operands = nodes.into_iter().rev().zip(values.iter().rev());
        let undefined = operands.filter(|&(_, &value)| value == Value::UNDEFINED);
        undefined.map(|(node, _)| component.with(node)).collect()
    }

    /// The arguments that are `undefined` in the student's call of the library, last first.
    fn refused_arguments(self, visible_depth: usize) -> Vec<Expression> {
        if visible_depth == self.calls.depth() {
            return Vec::new();
        }
        let parameters = parameter_frame(self.calls, self.calls.activation(visible_depth + 1));
        let Some(parameters) = parameters else { return Vec::new() };
        let application = self.component(visible_depth);
        let tree = self.module(application).tree();
        let Kind::Application { ref arguments, .. } = tree[application.node] else {
            return Vec::new();
        };
        let mut values: Vec<Value> = frames_of(self.calls).values(parameters).collect();
        // A module's function may have left by a tail call, which puts its own name before the rest.
        values.reverse();
        let arguments = arguments.iter().rev().zip(values);
        let undefined = arguments.filter(|&(_, value)| value == Value::UNDEFINED);
        undefined.map(|(&node, _)| application.with(node)).collect()
    }

    /// The expressions that may have given a name its value.
    fn sources_of_name(self, name: Expression) -> Vec<Expression> {
        let module = self.module(name);
        let Some(declaration) = module.scopes.declaration_of(name.node) else { return Vec::new() };
        if self.value_of(name).is_some_and(|value| value != Value::UNDEFINED) {
            return Vec::new();
        }
        let assigned: Vec<Expression> =
            assigned_values(module, declaration).map(|node| name.with(node)).collect();
        if !assigned.is_empty() {
            // The library has loops where the book has recursion, so `accumulate` keeps the result
            // of the student's function in a variable.
            return if self.calls.bytecode.is_hidden(name.unit) { assigned } else { Vec::new() };
        }
        if module.scopes[declaration].kind == BindingKind::Parameter {
            return self.argument_for(name, declaration).into_iter().collect();
        }
        initial_value(module, declaration).map(|node| name.with(node)).into_iter().collect()
    }

    /// The argument for a parameter of a pending call, from the application that its caller is at.
    fn argument_for(self, name: Expression, parameter: DeclarationId) -> Option<Expression> {
        let module = self.module(name);
        let lambda = module.scopes[parameter].node;
        let depth = name.depth?;
        if self.calls.function(self.calls.activation(depth)).node != lambda {
            return None;
        }
        // After a tail call, that application is of another function, or of an earlier call.
        let application = self.component(depth - 1);
        let callee = self.callee(application)?;
        if callee.unit != name.unit || callee.node != lambda || may_make_tail_call(module, lambda) {
            return None;
        }
        let tree = self.module(application).tree();
        let Kind::Application { ref arguments, .. } = tree[application.node] else { return None };
        if arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_))) {
            return None;
        }
        Some(application.with(*arguments.get(module.scopes[parameter].slot as usize)?))
    }

    /// The lambda that an application has called, with the environment of its closure.
    fn callee(self, application: Expression) -> Option<Expression> {
        let module = self.module(application);
        let tree = module.tree();
        let Kind::Application { function, .. } = tree[application.node] else { return None };
        let heap = &self.calls.state.heap;
        if let Some(value) = self.value_of(application.with(function)) {
            let value = Labelled::read(heap, value).map_or(value, |labelled| labelled.function);
            let (id, environment) = heap.open_closure(value)?;
            let function = self.calls.bytecode.function(id);
            let environment = frames_of(self.calls).on_heap(environment);
            return Some(Expression {
                unit: function.unit,
                node: function.node,
                environment,
                depth: None,
            });
        }
        // It may be a local function of a call that has returned, or be written in place.
        let node = match module.scopes.declaration_of(function) {
            Some(local) if module.scopes[local].kind.is_constant() => initial_value(module, local)?,
            Some(_) | None => function,
        };
        matches!(tree[node], Kind::Lambda(_)).then_some(Expression {
            node,
            depth: None,
            ..application
        })
    }

    /// `None` unless the expression is a name whose frame is at hand.
    fn value_of(self, name: Expression) -> Option<Value> {
        let frames = frames_of(self.calls);
        let module = self.module(name);
        let spelling = module.tree().name(name.node)?;
        let own_scope = module.scopes.declaration_of(name.node).map(|it| module.scopes[it].scope);
        frames.chain(name.environment).find_map(|frame| {
            if own_scope.is_some_and(|scope| frame.unit != name.unit || frame.scope != scope) {
                return None;
            }
            let module = frames.module(frame);
            let mut declarations = module.scopes[frame.scope].declarations();
            let slot = declarations.position(|it| module.name_of(it) == spelling)?;
            Some(frames.value(frame, slot as u32))
        })
    }
}

/// The expressions whose values are on the stash when a component's instruction is carried out.
fn operands_of(tree: &Tree, component: NodeId) -> Vec<NodeId> {
    if let Some(predicate) = predicate_of(tree, component) {
        vec![predicate]
    } else if let Kind::Logical { left, .. } = tree[component] {
        vec![left]
    } else if let Kind::Assignment { target, value } = tree[component] {
        tree[target].children().chain([value]).collect()
    } else {
        tree[component].children().collect()
    }
}

fn initial_value(module: &Module, declaration: DeclarationId) -> Option<NodeId> {
    let node = module.scopes[declaration].node;
    if let Kind::Declaration { value, .. } = module.tree()[node] { Some(value) } else { None }
}

fn body_of(tree: &Tree, lambda: NodeId) -> NodeId {
    let Kind::Lambda(lambda) = &tree[lambda] else { unreachable!("only a lambda is called") };
    lambda.body
}

/// The expressions whose value a function may return. A conditional counts as its two ways.
fn results_of(tree: &Tree, lambda: NodeId) -> Vec<NodeId> {
    let mut results = Vec::new();
    let mut pending = vec![body_of(tree, lambda)];
    while let Some(node) = pending.pop() {
        if let Kind::Return(value) | Kind::Logical { right: value, .. } = tree[node] {
            pending.push(value);
        } else if let Kind::Conditional { consequent, alternative, .. } = tree[node] {
            pending.extend([consequent, alternative]);
        } else if tree[node].is_statement() {
            pending.extend(tree[node].children().filter(|&child| tree[child].is_statement()));
        } else {
            results.push(node);
        }
    }
    results
}

/// A call of the library does not count, since it keeps its caller.
fn may_make_tail_call(module: &Module, lambda: NodeId) -> bool {
    let tree = module.tree();
    results_of(tree, lambda).into_iter().any(|result| {
        let Kind::Application { function, .. } = tree[result] else { return false };
        module.builtin_of(function).is_none()
    })
}

fn can_end_without_return(module: &Module, lambda: NodeId) -> bool {
    let body = body_of(module.tree(), lambda);
    matches!(module.tree()[body], Kind::Block(_)) && can_reach_end(module, body)
}

/// Whether evaluation may go on to the statement after this one.
fn can_reach_end(module: &Module, statement: NodeId) -> bool {
    let tree = module.tree();
    let inner = |statement: NodeId| syntax::recurse(|| can_reach_end(module, statement));
    if let Kind::If { consequent, alternative, .. } = tree[statement] {
        inner(consequent) || alternative.is_none_or(inner)
    } else if let Some(predicate) = predicate_of(tree, statement) {
        // Such a loop is usually left by `return`, and in doubt there is no hint.
        !matches!(tree[predicate], Kind::Literal(Literal::Boolean(true)))
    } else if let Kind::ExpressionStatement(expression) = tree[statement]
        && let Kind::Application { function, .. } = tree[expression]
    {
        module.builtin_of(function) != Some(Builtin::Error)
    } else {
        !matches!(tree[statement], Kind::Return(_))
            && tree.statements(statement).iter().all(|&each| inner(each))
    }
}
