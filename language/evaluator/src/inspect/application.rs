//! A pending call as a student would write it, such as `factorial(3)`.

use syntax::Kind;

use super::calls::{Activation, Calls};
use super::frames::{Frame, Frames};
use crate::print::View;
use crate::value::{Type, Value};

/// More arguments than this are left out, and each is cut to so many characters.
const MOST_ARGUMENTS: usize = 6;
const LONGEST_ARGUMENT: usize = 32;

/// The arguments are what the parameters hold now. For the program itself, this is `Program`.
pub(crate) fn application(calls: Calls<'_>, view: View<'_>, call: Activation) -> String {
    let function = calls.function(call);
    let module = calls.bytecode.module(function.unit);
    let name = calls.name(call);
    let Kind::Lambda(_) = module.tree()[function.node] else { return name };
    let arguments = arguments(calls, view, call).join(", ");
    match module.function_name(function.node) {
        Some(_) => format!("{name}({arguments})"),
        None => format!("({name})({arguments})"),
    }
}

/// Each in a few words. The program itself has none.
pub(crate) fn arguments(calls: Calls<'_>, view: View<'_>, call: Activation) -> Vec<String> {
    let function = calls.function(call);
    let Kind::Lambda(_) = calls.bytecode.module(function.unit).tree()[function.node] else {
        return Vec::new();
    };
    let values = parameter_values(calls, call);
    let mut arguments: Vec<String> =
        values.iter().take(MOST_ARGUMENTS).map(|&value| argument(view, value)).collect();
    if values.len() > MOST_ARGUMENTS {
        arguments.push("...".to_owned());
    } else if let Some(rest) = arguments.last_mut().filter(|_| function.has_rest_parameter()) {
        rest.insert_str(0, "...");
    }
    arguments
}

fn parameter_values(calls: Calls<'_>, call: Activation) -> Vec<Value> {
    let function = calls.function(call);
    let scopes = &calls.bytecode.module(function.unit).scopes;
    let scope = scopes.scope_at(function.node);
    if calls.pc(call.depth) == function.entry {
        // The call has not made its frame yet, so the arguments are where its caller left them.
        let first = calls.state.base(call.depth) as usize + 1;
        return calls.state.stack[first..][..scopes[scope].declarations().len()].to_vec();
    }
    parameter_frame(calls, call)
        .map_or(Vec::new(), |frame| frames_of(calls).values(frame).collect())
}

/// A function without parameters makes no frame for them, and a call that has only just begun has
/// not made its own yet.
pub(crate) fn parameter_frame(calls: Calls<'_>, call: Activation) -> Option<Frame> {
    let function = calls.function(call);
    if calls.pc(call.depth) == function.entry {
        return None;
    }
    let scope = calls.bytecode.module(function.unit).scopes.scope_at(function.node);
    let mut environment = frames_of(calls).environment(call);
    environment.find(|frame| frame.unit == function.unit && frame.scope == scope)
}

pub(crate) fn frames_of(calls: Calls<'_>) -> Frames<'_> {
    Frames { bytecode: calls.bytecode, state: calls.state }
}

fn argument(view: View<'_>, value: Value) -> String {
    let text = match value.type_of() {
        Type::Function => view.function_name(value),
        _ => view.outline(value),
    };
    syntax::shortened(text.chars(), LONGEST_ARGUMENT)
}
