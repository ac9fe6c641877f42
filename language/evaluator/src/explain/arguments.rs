//! Which argument a function of the library has refused, and whether the order is to blame.

use analysis::{Builtin, Kinds, Module, Signature, ValueType, hints};
use syntax::{Diagnostic, Kind};

use super::{Component, Explainer};
use crate::bytecode::Op;
use crate::inspect::{frames_of, parameter_frame};
use crate::value::{Opaque, Type, Value};

impl Explainer<'_> {
    /// Adds to the error that the function `name` gives for the value `culprit`.
    pub(super) fn explain_argument(self, error: &mut Diagnostic, name: &str, culprit: Value) {
        let Some(signature) = self.signature_of(name) else { return };
        if takes_list(signature) && self.view.looks_like_stream(culprit) {
            error.hint = Some(hints::STREAM_FOR_LIST.to_owned());
        }
        let Some(arguments) = self.arguments_of(name, signature) else { return };
        if arguments.len() < 2 {
            return;
        }
        // Several arguments may be the same value, and then the one that does not fit is meant.
        let equal = || (0..arguments.len()).filter(|&index| arguments[index] == culprit);
        let kinds: Vec<Kinds> = arguments.iter().map(|&argument| self.kind_of(argument)).collect();
        let unfit = equal().find(|&index| !signature.fits(index, kinds[index]));
        let Some(position) = unfit.or(equal().next().filter(|_| equal().count() == 1)) else {
            return;
        };
        if let Some((expectation, got)) = error.message.split_once(", but got")
            && expectation.contains("` expects a")
            && !expectation.contains(" as ")
        {
            error.message =
                format!("{expectation} as {}, but got{got}", Signature::argument_at(position));
        }
        if unfit.is_some()
            && let Some(order) = signature.order_that_fits(&kinds)
        {
            let Component { module, node } = self.component(self.innermost_visible_depth());
            error.hint =
                Some(order.hint(module.tree(), &module.text, node, name, &signature.heading(name)));
        } else if name == Builtin::ListRef.name()
            && position == 0
            && self.view.heap.is_list(culprit)
        {
            error.hint = Some(match self.view.heap.heads(culprit).count() {
                0 => "The list is empty.".to_owned(),
                1 => "The list has 1 element, whose index is 0.".to_owned(),
                count => {
                    format!("The list has {count} elements, so its indices are 0 to {}.", count - 1)
                }
            });
        }
    }

    /// Whether the function `name` has refused a value only for its last tail. That is not so of a
    /// stream: all of it is the wrong thing to give.
    pub(super) fn ends_wrongly(self, name: &str, culprit: Value) -> bool {
        let is_wrong = |end: Value| end != culprit && end != Value::NULL && !end.is_function();
        self.signature_of(name).is_some_and(takes_list)
            && self.view.heap.last_tail(culprit, usize::MAX).is_some_and(is_wrong)
    }

    fn signature_of(self, name: &str) -> Option<&'static Signature> {
        let bytecode = self.view.bytecode;
        let running = self.calls.function(self.calls.activation(self.calls.depth())).unit;
        match bytecode.export_of(running, name) {
            Some(export) => export.signature(),
            None => Builtin::named(name)?.signature(),
        }
    }

    /// What the function was called with, if that can still be seen.
    fn arguments_of(self, name: &str, signature: &Signature) -> Option<Vec<Value>> {
        let state = self.calls.state;
        for depth in self.innermost_visible_depth() + 1..=self.calls.depth() {
            let call = self.calls.activation(depth);
            let function = self.calls.function(call);
            let Some(frame) = parameter_frame(self.calls, call) else { continue };
            let values: Vec<Value> = frames_of(self.calls).values(frame).collect();
            let module = self.view.bytecode.module(function.unit);
            match module.function_name(function.node) {
                Some(own) if own == name => {
                    return (!function.has_rest_parameter()).then_some(values);
                }
                Some(helper) if let Some(positions) = handed_on(module, name, helper) => {
                    return positions
                        .iter()
                        .map(|&position| values.get(position).copied())
                        .collect();
                }
                Some(_) | None => {}
            }
        }
        if self.is_in_hidden_call() {
            return None;
        }
        let count = match self.view.bytecode.layers.plain(state.registers.pc) {
            op @ (Op::Primitive { .. } | Op::PrimitiveShortcut { .. }) => op.stack_effect().pops,
            Op::Call { count, .. } | Op::TailCall { count, .. } => count,
            _ => return None,
        };
        signature.arity().accepts(count as usize).then(|| state.operands(count).to_vec())
    }

    fn kind_of(self, value: Value) -> Kinds {
        match value.type_of() {
            Type::Number => Kinds::NUMBER,
            Type::String => Kinds::STRING,
            Type::Boolean => Kinds::BOOLEAN,
            Type::Null => Kinds::NULL,
            Type::Undefined | Type::Unassigned => Kinds::UNDEFINED,
            Type::Function => Kinds::FUNCTION,
            Type::Array if self.view.heap.is_pair(value) => Kinds::PAIR,
            Type::Array => Kinds::OTHER_ARRAY,
            Type::Opaque if value.opaque_kind() == Some(Opaque::Rune) => Kinds::RUNE,
            Type::Opaque if value.opaque_kind() == Some(Opaque::Point) => Kinds::POINT,
            Type::Opaque => Kinds::DRAWING,
        }
    }
}

fn takes_list(signature: &Signature) -> bool {
    signature.parameters.iter().any(|parameter| parameter.value_type == ValueType::List)
}

/// A module's function may have left by a tail call of a helper, so that its own frame is gone. If
/// it ends with such a call, this gives the position among its arguments of each of its parameters.
fn handed_on(module: &Module, name: &str, helper: &str) -> Option<Vec<usize>> {
    let tree = module.tree();
    let declaration = module.scopes[module.top_level_declaration(name)?].node;
    let Kind::Declaration { value, .. } = tree[declaration] else { return None };
    let Kind::Lambda(lambda) = &tree[value] else { return None };
    let Kind::Return(result) = tree[*tree.statements(lambda.body).last()?] else { return None };
    let Kind::Application { function, ref arguments } = tree[result] else { return None };
    if tree.name(function) != Some(helper) {
        return None;
    }
    let position = |&parameter| {
        let parameter = tree.name(parameter)?;
        arguments.iter().position(|&argument| tree.name(argument) == Some(parameter))
    };
    lambda.parameters.iter().map(position).collect()
}
