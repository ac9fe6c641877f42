//! What a student is likely to have meant by an operation that fails, with the fix if there is one.

use syntax::{BinaryOperator, Diagnostic, Edit, Kind, NodeId, TextRange};

use super::sources::{library_call, makers_of};
use crate::checks::hiding::hides_library;
use crate::hints;
use crate::inference::{Callable, Facts, Failure, Found, Reason, Role};
use crate::kinds::{Kinds, Operation};
use crate::language::Chapter;
use crate::library::Builtin;
use crate::module::Module;
use crate::signature::ValueType;

pub(super) const DELAY_HINT: &str =
    "The tail of a stream is a function that gives the rest: write `() =>` before it.";

pub(super) fn advise(
    module: &Module,
    facts: &Facts<'_>,
    failure: &Failure<'_>,
    found: Diagnostic,
) -> Diagnostic {
    let advisers: [Adviser; 8] = [
        swapped_arguments,
        undelayed_tail,
        unforced_tail,
        stream_for_list,
        operator,
        joined_to_string,
        hidden_name,
        product,
    ];
    let case = Case { module, facts, failure };
    advisers.iter().find_map(|adviser| adviser(&case, found.clone())).unwrap_or(found)
}

struct Case<'a> {
    module: &'a Module,
    facts: &'a Facts<'a>,
    failure: &'a Failure<'a>,
}

/// It gives `None` if the failure is not of its sort.
type Adviser = fn(&Case<'_>, Diagnostic) -> Option<Diagnostic>;

impl Case<'_> {
    /// What may have made the wrong operands, or the arguments of the call that leads to them.
    fn makers(&self) -> Vec<NodeId> {
        let mut suspects = Vec::new();
        if std::ptr::eq(self.failure.innermost().module, self.module) {
            suspects.extend(self.failure.operands().iter().filter_map(|found| found.node));
        }
        for outer in self.failure.chain().filter(|it| std::ptr::eq(it.module, self.module)) {
            if let Reason::Inside { .. } = outer.reason {
                suspects.extend(self.module.tree()[outer.node].children().skip(1));
            }
        }
        suspects.into_iter().flat_map(|node| makers_of(self.module, self.facts, node)).collect()
    }

    /// The wrong argument of the library, if a value of this type is expected in its place.
    fn wrong_argument_for(&self, value_type: ValueType) -> Option<&Found> {
        let Reason::Argument { found, expected, .. } = &self.failure.innermost().reason else {
            return None;
        };
        (expected.value_type == Some(value_type)).then_some(found)
    }
}

fn swapped_arguments(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let Case { module, facts, failure } = *case;
    let tree = module.tree();
    let Kind::Application { function: callee, arguments } = &tree[failure.node] else {
        return None;
    };
    let (Reason::Argument { function, .. } | Reason::Inside { function, .. }) = failure.reason
    else {
        return None;
    };
    let order = facts.fitting_orders.get(&failure.node)?;
    let name = tree.name(*callee).unwrap_or_default();
    let heading = format!("{name}({})", function.parameters().join(", "));
    let hint = order.hint(tree, &module.text, failure.node, name, &heading);
    let range = |argument| tree.range_with_parentheses(argument);
    let moves = arguments.iter().zip(order.applied_to(arguments)).filter(|&(&old, new)| old != new);
    let edits = moves.map(|(&old, new)| Edit::replace(range(old), &module.text[range(new)]));
    Some(found.with_hint(hint).with_fix("Swap the arguments", edits))
}

fn undelayed_tail(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let wrong = case.wrong_argument_for(ValueType::Stream).filter(|it| it.has_wrong_tail)?;
    let tree = case.module.tree();
    for maker in case.makers() {
        if let Some(call) = library_call(tree, case.facts, maker)
            && let (Builtin::Pair, &[_, tail]) = (call.builtin, call.arguments)
            && !matches!(tree[tail], Kind::Lambda(_))
        {
            return Some(with_delay(case.module, tail, found.with_hint(DELAY_HINT)));
        }
    }
    let is_list = wrong.description.value_type == Some(ValueType::List);
    Some(found.with_hint(if is_list {
        "To make a stream of a list, use `list_to_stream`."
    } else {
        DELAY_HINT
    }))
}

pub(super) fn with_delay(module: &Module, tail: NodeId, found: Diagnostic) -> Diagnostic {
    let start = module.tree().range_with_parentheses(tail).start();
    found.with_fix("Add `() =>`", [Edit::insert(start, "() => ")])
}

fn unforced_tail(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let is_function = |found: &&Found| found.description.kinds == Kinds::FUNCTION;
    if !case.failure.operands().iter().any(is_function) {
        return None;
    }
    let tree = case.module.tree();
    let mut calls = case.makers().into_iter().filter_map(|it| library_call(tree, case.facts, it));
    let call = calls.find(|call| call.builtin == Builtin::Tail)?;
    let name = Builtin::StreamTail.name();
    let found = found.with_hint(
        "The tail of a stream is a function. `stream_tail` calls it, and gives the rest.",
    );
    if !is_available(case.module, Builtin::StreamTail, call.function) {
        return Some(found);
    }
    Some(found.with_fix(
        format!("Change `tail` to `{name}`"),
        [Edit::replace(tree.range(call.function), name)],
    ))
}

fn stream_for_list(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let wrong = case.wrong_argument_for(ValueType::List)?;
    (wrong.description.value_type == Some(ValueType::Stream))
        .then(|| found.with_hint(hints::STREAM_FOR_LIST))
}

fn operator(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let innermost = case.failure.innermost();
    let Reason::Operands { left, right, .. } = &innermost.reason else { return None };
    let Kind::Binary { operator, .. } = innermost.module.tree()[innermost.node] else {
        return None;
    };
    let has = |kinds: Kinds| [left, right].iter().any(|it| it.description.kinds == kinds);
    match Operation::of(operator) {
        Operation::Addition if has(Kinds::STRING) => Some(found.with_hint(hints::STRINGIFY)),
        Operation::Equality if innermost.module.language.chapter == Chapter::Two => {
            let found = found.with_hint(hints::EQUALITY_IN_CHAPTER_TWO);
            let is_own = std::ptr::eq(innermost.module, case.module);
            Some(if is_own { with_equal(case.module, innermost.node, found) } else { found })
        }
        _ if has(Kinds::FUNCTION) => {
            Some(found.with_hint(
                "To get a function's result, call it, with its arguments in parentheses.",
            ))
        }
        Operation::Addition | Operation::Arithmetic | Operation::Ordering | Operation::Equality => {
            None
        }
    }
}

/// For `"n is " + n`, where the function is as likely to be wrong as its argument.
fn joined_to_string(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let Reason::Argument {
        function: Callable::Lambda { module, .. },
        needed_at: Some(at),
        expected,
        ..
    } = case.failure.innermost().reason
    else {
        return None;
    };
    let is_sum = matches!(module.tree()[at], Kind::Binary { operator: BinaryOperator::Add, .. });
    (is_sum && expected.kinds == Kinds::STRING).then(|| found.with_hint(hints::STRINGIFY))
}

/// Offers `equal(a, b)` for `a === b`.
pub(super) fn with_equal(module: &Module, comparison: NodeId, found: Diagnostic) -> Diagnostic {
    let tree = module.tree();
    let Kind::Binary { operator, left, right } = tree[comparison] else {
        unreachable!("only a comparison can become `equal`")
    };
    let [left, right] = [left, right].map(|operand| tree.range_with_parentheses(operand));
    let between = TextRange::new(left.end(), right.start());
    let has_comment = module.text[between].contains('/');
    if has_comment || !is_available(module, Builtin::Equal, comparison) {
        return found;
    }
    let opening = if operator == BinaryOperator::Equal { "equal(" } else { "!equal(" };
    let edits = [
        Edit::insert(left.start(), opening),
        Edit::replace(between, ", "),
        Edit::insert(right.end(), ")"),
    ];
    found.with_fix("Compare with `equal`", edits)
}

/// Whether a fix can write a name at a node: it is the library's, or the top level's version of it.
fn is_available(module: &Module, builtin: Builtin, node: NodeId) -> bool {
    let scopes = &module.scopes;
    let mut visible = scopes.chain(scopes.scope_at(node)).flat_map(|it| scopes[it].declarations());
    match visible.find(|&declaration| module.name_of(declaration) == builtin.name()) {
        Some(declaration) => module.declares_function(declaration),
        None => builtin.is_in(module.language_at(node)),
    }
}

fn hidden_name(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let hint_at = |module: &Module, node: NodeId| {
        let Kind::Application { function, .. } = module.tree()[node] else { return None };
        hides_library(module, function)
    };
    let mut hints: Vec<String> =
        case.failure.chain().filter_map(|it| hint_at(it.module, it.node)).collect();
    // A parameter called `list` must be a function, if its function calls `list`.
    if let Reason::Argument {
        function: Callable::Lambda { module, .. },
        needed_at: Some(at),
        expected,
        ..
    } = case.failure.innermost().reason
        && expected.kinds == Kinds::FUNCTION
    {
        hints.extend(hint_at(module, at));
    }
    Some(found.with_hint(hints.pop()?))
}

/// For `2(x + 1)`, as mathematics writes it.
fn product(case: &Case<'_>, found: Diagnostic) -> Option<Diagnostic> {
    let tree = case.module.tree();
    let Reason::Operand { role: Role::Called, found: called } = &case.failure.reason else {
        return None;
    };
    let Kind::Application { function, ref arguments } = tree[case.failure.node] else {
        return None;
    };
    let is_product = called.description.kinds == Kinds::NUMBER
        && arguments.len() == 1
        && !matches!(tree[function], Kind::Application { .. });
    is_product.then(|| found.with_hint("To multiply, write `*` before the parenthesis."))
}
