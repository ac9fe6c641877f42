//! How arguments read, and whether those of two calls are equal.

use std::hash::{DefaultHasher, Hash, Hasher};

use evaluator::{Closure, Machine, NewCall, Type, Value};
use syntax::Kind;

/// Only a rest parameter is likely to take more.
const MOST_SHOWN: usize = 12;

/// Arguments with more parts or characters than this are not compared.
const MOST_COMPARED: usize = 1_000;

/// The arguments as the caller has written them, with those of a rest parameter spread out again.
pub(crate) fn texts(machine: &Machine, call: NewCall<'_>) -> Vec<String> {
    let mut arguments = call.arguments.to_vec();
    if has_rest_parameter(machine, call.function) {
        let rest = arguments.pop().and_then(|rest| machine.values().array(rest));
        arguments.extend(rest.expect("the rest is an array").elements().take(MOST_SHOWN + 1));
    }
    let mut texts: Vec<String> =
        arguments.iter().take(MOST_SHOWN).map(|&value| text(machine, value)).collect();
    if arguments.len() > MOST_SHOWN {
        texts.push("...".to_owned());
    }
    texts
}

/// A value in one short line. A function that has a name shows as that.
pub(crate) fn text(machine: &Machine, value: Value) -> String {
    let values = machine.values();
    if let Some(name) = values.predeclared_name(value) {
        return name.to_owned();
    }
    let Some(closure) = values.closure(value) else { return values.outline(value) };
    match machine.bytecode().module(closure.unit).function_name(closure.lambda) {
        _ if machine.bytecode().is_hidden(closure.unit) => "<function>".to_owned(),
        Some(name) => name.to_owned(),
        None => values.preview(value),
    }
}

/// A number that is the same for calls of one function with equal arguments. Pairs are equal by
/// their contents, as for `equal`, and functions if they have the same text and environment.
///
/// `None` if there are no arguments, or they are too large or cannot be looked into.
pub(crate) fn fingerprint(machine: &Machine, call: NewCall<'_>) -> Option<u64> {
    if call.arguments.is_empty() {
        return None;
    }
    let values = machine.values();
    let mut hasher = DefaultHasher::new();
    hash_closure(call.function, &mut hasher);
    let mut room = MOST_COMPARED;
    let mut unseen = call.arguments.to_vec();
    while let Some(value) = unseen.pop() {
        if let Some(array) = values.array(value) {
            room = room.checked_sub(array.length() as usize)?;
            ("array", array.length()).hash(&mut hasher);
            unseen.extend(array.elements());
        } else if let Some(length) = values.text_length(value) {
            room = room.checked_sub(length)?;
            ("string", values.text(value)).hash(&mut hasher);
        } else if let Some(name) = values.predeclared_name(value) {
            ("predeclared", name).hash(&mut hasher);
        } else if let Some(serial) = values.rune_serial(value) {
            ("rune", serial).hash(&mut hasher);
        } else if let Some(closure) = values.closure(value) {
            // The frames of hidden units have no labels to be told apart by.
            if machine.bytecode().is_hidden(closure.unit) {
                return None;
            }
            "function".hash(&mut hasher);
            hash_closure(closure, &mut hasher);
        } else if let Type::Number | Type::Boolean | Type::Null | Type::Undefined = value.type_of()
        {
            ("simple", value).hash(&mut hasher);
        } else {
            return None;
        }
    }
    Some(hasher.finish())
}

/// A frame moves when garbage is collected, but its label stays.
fn hash_closure(closure: Closure, hasher: &mut DefaultHasher) {
    let label = closure.environment.and_then(|frame| frame.label);
    (closure.unit, closure.lambda, label).hash(hasher);
}

fn has_rest_parameter(machine: &Machine, function: Closure) -> bool {
    let tree = machine.bytecode().module(function.unit).tree();
    tree[function.lambda].children().any(|child| matches!(tree[child], Kind::Spread(_)))
}
