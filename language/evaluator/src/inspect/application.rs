//! A pending call as a student would write it, such as `factorial(3)`.

use syntax::Kind;

use super::calls::{Activation, Calls};
use super::frames::Frames;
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

    let values = parameter_values(calls, call);
    let mut arguments: Vec<String> =
        values.iter().take(MOST_ARGUMENTS).map(|&value| argument(view, value)).collect();
    if values.len() > MOST_ARGUMENTS {
        arguments.push("...".to_owned());
    } else if let Some(rest) = arguments.last_mut().filter(|_| function.has_rest_parameter()) {
        rest.insert_str(0, "...");
    }
    let arguments = arguments.join(", ");
    match module.function_name(function.node) {
        Some(_) => format!("{name}({arguments})"),
        None => format!("({name})({arguments})"),
    }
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
    let frames = Frames { bytecode: calls.bytecode, state: calls.state };
    let mut environment = frames.environment(call);
    // A function without parameters makes no frame for them.
    let frame = environment.find(|frame| frame.unit == function.unit && frame.scope == scope);
    frame.map_or(Vec::new(), |frame| frames.values(frame).collect())
}

fn argument(view: View<'_>, value: Value) -> String {
    let text = match value.type_of() {
        Type::Function => view.function_name(value),
        _ => view.preview(value),
    };
    match text.char_indices().nth(LONGEST_ARGUMENT) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
