//! `suspect-comparison`: `===` with data that was just made, and `<=` with the length of an array.

use syntax::{
    BinaryOperator, Code, Diagnostic, Edit, Kind, LogicalOperator, NodeId, TextRange, quoted,
};

use super::failure_advice::with_equal;
use super::sources::{
    called_lambda, declared_value, function_around, library_call, returned_by, tests_for_undefined,
};
use crate::checks::report::{Report, first_line};
use crate::inference::{Facts, lambda_at};
use crate::kinds::Operation;
use crate::language::Chapter;
use crate::library::Builtin;
use crate::module::Module;

/// How many components are searched for what one comparison guards.
const LONGEST_SEARCH: usize = 500;

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let module = report.module;
    for &node in &module.names.comparisons {
        let Kind::Binary { operator, left, right } = module.tree()[node] else {
            unreachable!("scan-out lists only comparisons here")
        };
        // Before §3 there are no arrays, and `===` on a pair is a failure.
        let found = if module.language_at(node).chapter < Chapter::Three {
            None
        } else if Operation::of(operator) == Operation::Equality {
            with_new_data(module, facts, node, operator, [right, left])
        } else if operator == BinaryOperator::LessOrEqual {
            one_too_far(module, facts, Bound { comparison: node, index: left, length: right })
        } else if operator == BinaryOperator::GreaterOrEqual {
            one_too_far(module, facts, Bound { comparison: node, index: right, length: left })
        } else {
            None
        };
        if let Some(found) = found {
            report.add_about_value(node, found);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NewData {
    Pair,
    Array,
}

fn with_new_data(
    module: &Module,
    facts: &Facts<'_>,
    comparison: NodeId,
    operator: BinaryOperator,
    operands: [NodeId; 2],
) -> Option<Diagnostic> {
    let (operand, data) = operands.into_iter().find_map(|operand| {
        let made =
            made_by(module, facts, operand).or_else(|| made_by_constructor(module, facts, operand));
        Some((operand, made?))
    })?;
    let answer = operator != BinaryOperator::Equal;
    let noun = if data == NewData::Pair { "pair" } else { "array" };
    let message = format!(
        "This is always `{answer}`: {} makes a new {noun}, which is `===` only to itself.",
        quoted(module.text_of(operand))
    );
    let found = Diagnostic::new(Code::SuspectComparison, first_line(module, comparison), message);
    Some(match data {
        NewData::Pair => {
            with_equal(module, comparison, found.with_hint("To compare their parts, use `equal`."))
        }
        NewData::Array => {
            found.with_hint("Compare the lengths with `array_length`, and the elements in a loop.")
        }
    })
}

fn made_by(module: &Module, facts: &Facts<'_>, expression: NodeId) -> Option<NewData> {
    let tree = module.tree();
    if let Kind::Array(elements) = &tree[expression] {
        return Some(if elements.len() == 2 { NewData::Pair } else { NewData::Array });
    }
    let call = library_call(tree, facts, expression)?;
    let has_element = call.arguments.iter().any(|&it| !matches!(tree[it], Kind::Spread(_)));
    let is_maker = matches!(call.builtin, Builtin::Pair | Builtin::List | Builtin::Stream);
    (is_maker && has_element).then_some(NewData::Pair)
}

/// For a call of a function that only returns new data, such as `make_point(0, 0)`.
fn made_by_constructor(module: &Module, facts: &Facts<'_>, expression: NodeId) -> Option<NewData> {
    let tree = module.tree();
    let lambda = called_lambda(module, facts, expression)?;
    let body = lambda_at(module, lambda).body;
    let is_one_expression = match tree.statements(body) {
        [only] => matches!(tree[*only], Kind::Return(_)),
        statements => statements.is_empty(),
    };
    let is_short = usize::from(tree.range(body).len()) < LONGEST_SEARCH;
    if !is_one_expression || !is_short {
        return None;
    }
    let [only] = returned_by(module, lambda)[..] else { return None };
    made_by(module, facts, only)
}

/// `index <= length`, written either way round.
struct Bound {
    comparison: NodeId,
    index: NodeId,
    length: NodeId,
}

fn one_too_far(module: &Module, facts: &Facts<'_>, bound: Bound) -> Option<Diagnostic> {
    let tree = module.tree();
    module.scopes.declaration_of(bound.index)?;
    let length = declared_value(module, bound.length).unwrap_or(bound.length);
    let call = library_call(tree, facts, length).filter(|it| it.builtin == Builtin::ArrayLength)?;
    let &[array] = call.arguments else { return None };
    if length != bound.length && may_have_changed(module, facts, array, bound.comparison) {
        return None;
    }
    let reading = guarded_reading(module, facts, &bound, array)?;
    if tests_for_undefined(module, facts, tree.parent(reading)?) {
        return None;
    }

    let index = quoted(module.text_of(bound.index));
    let message = format!(
        "This lets {index} reach the length of {}, where {} is past the last element.",
        quoted(module.text_of(array)),
        quoted(module.text_of(reading))
    );
    let tokens = &module.parse.tokens;
    let left = tree[bound.comparison].children().next()?;
    let end_of_left = tree.range_with_parentheses(left).end();
    let sign: TextRange = tokens[tokens.partition_point(|it| it.range.start() < end_of_left)].range;
    let strict = &module.text[sign][..1];
    let found =
        Diagnostic::new(Code::SuspectComparison, first_line(module, bound.comparison), message)
            .with_hint(format!("The last index is one less than the length: write `{strict}`."))
            .with_related(first_line(module, reading), "this is then `undefined`")
            .with_fix(format!("Change to `{strict}`"), [Edit::replace(sign, strict)]);
    Some(found)
}

/// Whether an array may be another, or longer, at a comparison than where its length was taken.
fn may_have_changed(module: &Module, facts: &Facts<'_>, array: NodeId, comparison: NodeId) -> bool {
    let tree = module.tree();
    let declaration = module.scopes.declaration_of(array);
    if declaration.is_some_and(|it| module.names.is_assigned(it)) {
        return true;
    } else if function_around(module, array) != function_around(module, comparison) {
        return module.names.assigns_element;
    }
    let between = comparison.index().saturating_sub(array.index());
    let may_assign_element = |node: NodeId| {
        if let Kind::Assignment { target, .. } = tree[node] {
            tree.name(target).is_none()
        } else {
            may_call_program(module, facts, node)
        }
    };
    between > LONGEST_SEARCH
        || tree.nodes().skip(array.index()).take(between).any(may_assign_element)
}

/// Whether a node is an application in which one of the program's own functions may run.
fn may_call_program(module: &Module, facts: &Facts<'_>, node: NodeId) -> bool {
    let tree = module.tree();
    matches!(tree[node], Kind::Application { .. })
        && library_call(tree, facts, node).is_none_or(|call| call.builtin.callback().is_some())
}

/// The `array[index]` that is read once the bound holds, before anything else bears on the index.
fn guarded_reading(
    module: &Module,
    facts: &Facts<'_>,
    bound: &Bound,
    array: NodeId,
) -> Option<NodeId> {
    let tree = module.tree();
    let is_same = |one: NodeId, other: NodeId| match tree.name(other) {
        Some(_) => {
            tree.name(one).is_some() && module.scopes.binding(one) == module.scopes.binding(other)
        }
        None => module.text_of(one) == module.text_of(other),
    };
    let mut pending = guarded_by(module, bound.comparison);
    pending.reverse();
    for _ in 0..LONGEST_SEARCH {
        let node = pending.pop()?;
        let kind = &tree[node];
        if let &Kind::Access { array: read, index } = kind
            && is_same(read, array)
            && is_same(index, bound.index)
        {
            return Some(node);
        } else if let &Kind::Assignment { target, .. } = kind {
            let changed = tree[target].children().next().unwrap_or(target);
            if is_same(changed, bound.index) || changed == target && is_same(changed, array) {
                return None;
            } else if is_same(changed, array) {
                // The array may grow by this, but only once the assigned value has been computed.
                pending = kind.children().skip(1).collect();
                continue;
            }
        } else if let &Kind::Binary { operator, left, right } = kind
            && matches!(Operation::of(operator), Operation::Ordering | Operation::Equality)
            && (is_same(left, bound.index) || is_same(right, bound.index))
        {
            return None;
        } else if may_call_program(module, facts, node)
            && kind.children().any(|argument| is_same(argument, array))
        {
            // The call may make the array longer, but only once its arguments have been computed.
            pending.clear();
        }
        pending.extend(kind.children().rev());
    }
    None
}

/// The components that are evaluated only if a comparison is true, in their order.
fn guarded_by(module: &Module, comparison: NodeId) -> Vec<NodeId> {
    let tree = module.tree();
    let mut guarded = Vec::new();
    for node in tree.ancestors(comparison).take(LONGEST_SEARCH) {
        let Some(parent) = tree.parent(node) else { break };
        if let Kind::Logical { operator: LogicalOperator::And, left, right } = tree[parent] {
            guarded.extend((left == node).then_some(right));
            continue;
        }
        if let Kind::If { predicate, consequent: body, .. }
        | Kind::Conditional { predicate, consequent: body, .. }
        | Kind::While { predicate, body }
        | Kind::For { predicate, body, .. } = tree[parent]
        {
            guarded.extend((predicate == node).then_some(body));
        }
        break;
    }
    guarded
}
