//! `certain-failure`: an operation that cannot succeed, whenever it is reached.

use syntax::{Code, Diagnostic, Kind, NodeId, UnaryOperator, quoted};

use super::failure_advice;
use super::sources::{called_lambda, declared_value, name_or, returned_by};
use crate::checks::comparisons::is_meant_to_compare;
use crate::checks::report::{Report, first_line, line_of};
use crate::description::Description;
use crate::inference::{Callable, Callee, Facts, Failure, Found, Path, Reason, Role};
use crate::kinds::Kinds;
use crate::module::Module;
use crate::signature::{Signature, ValueType};

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let module = report.module;
    for failure in &facts.failures {
        if !has_other_warning(module, facts, failure) {
            let message = message(failure);
            let found =
                Diagnostic::new(Code::CertainFailure, first_line(module, failure.node), message);
            let found = with_places(module, facts, failure, found);
            report.add_about_value(
                failure.node,
                failure_advice::advise(module, facts, failure, found),
            );
        }
    }
}

/// A missing `return`, a wrong number of arguments and an `=` for `===` have codes of their own.
fn has_other_warning(module: &Module, facts: &Facts<'_>, failure: &Failure<'_>) -> bool {
    let tree = module.tree();
    let innermost = failure.innermost();
    if let Reason::ArgumentCount { .. } = innermost.reason
        && is_same_place(failure, innermost)
        && let Kind::Application { function, .. } = tree[failure.node]
    {
        return match facts.callee(function) {
            Some(Callee::Library(builtin)) => {
                builtin.callback().is_some()
                    || matches!(failure.reason, Reason::ArgumentCount { .. })
            }
            Some(Callee::Lambda { .. } | Callee::Academy(_) | Callee::Elsewhere(_)) => true,
            Some(Callee::Parameter(_)) | None => false,
        };
    }
    let mut around = tree[failure.node].children().chain(tree.ancestors(failure.node).take(3));
    failure.operands().iter().any(|found| found.missing_return.is_some())
        || around.any(|node| is_meant_to_compare(tree, node))
}

fn is_same_place(one: &Failure<'_>, other: &Failure<'_>) -> bool {
    one.node == other.node && std::ptr::eq(one.module, other.module)
}

fn message(failure: &Failure<'_>) -> String {
    let innermost = failure.innermost();
    let cause = cause(innermost);
    let Reason::Inside { function, .. } = failure.reason else {
        let mut letters = cause.chars();
        let first = letters.next().expect("a cause has words").to_ascii_uppercase();
        return format!(
            "{first}{}.{}",
            letters.as_str(),
            need_in_other_file(failure).unwrap_or_default()
        );
    };
    let line = line_of(innermost.module, innermost.node);
    let place = if is_same_place(failure, innermost) {
        String::new()
    } else if std::ptr::eq(failure.module, innermost.module) {
        format!("on line {line}, ")
    } else {
        format!("on line {line} of {}, ", quoted(&innermost.module.file_name()))
    };
    match function.name().map(quoted) {
        Some(name) => format!("This call of {name} cannot succeed: {place}{cause}."),
        None => format!("This call cannot succeed: {place}{cause}."),
    }
}

/// A place in another file cannot be marked, so it is named.
fn need_in_other_file(failure: &Failure<'_>) -> Option<String> {
    let Reason::Argument { function: Callable::Lambda { module, .. }, needed_at: Some(at), .. } =
        failure.reason
    else {
        return None;
    };
    let sentence = format!(
        " It is needed on line {} of {}.",
        line_of(module, at),
        quoted(&module.file_name())
    );
    (!std::ptr::eq(module, failure.module)).then_some(sentence)
}

/// A clause such as "`head` expects a pair, but `n` is a number".
fn cause(failure: &Failure<'_>) -> String {
    let module = failure.module;
    let kind = &module.tree()[failure.node];
    let name_or_nameless =
        |function: Callable<'_>| function.name().map_or("the function".to_owned(), quoted);
    match failure.reason {
        Reason::Operands { taken, .. } => {
            let &Kind::Binary { operator, .. } = kind else { unreachable!("it has two operands") };
            let expected =
                if taken == Kinds::NUMBER { "two numbers" } else { "two numbers or two strings" };
            let wrong: Vec<String> =
                failure.operands().iter().map(|found| what_it_is(module, found, None)).collect();
            format!("`{}` expects {expected}, but {}", operator.as_str(), wrong.join(" and "))
        }
        Reason::Operand { role: Role::Verdict, ref found } => {
            let words = found.description.words();
            format!("a filter's function must return a boolean, but this one returns {words}")
        }
        Reason::Operand { role, ref found } => {
            format!("{}, but {}", rule(kind, role), what_it_is(module, found, None))
        }
        Reason::Argument { function, position, path, ref found, expected, .. } => {
            let name = name_or_nameless(function);
            if path != Path::WHOLE {
                let part = quoted(&path.applied_to(&function.parameters()[position]));
                let [expected, found] = [expected, found.description].map(Description::words);
                return format!("{name} expects {part} to be {expected}, but here that is {found}");
            }
            let is_empty =
                found.description.kinds == Kinds::NULL && expected.kinds.contains(Kinds::NULL);
            let not_empty = if is_empty { " that is not empty" } else { "" };
            let place = if function.arity().most == Some(1) {
                String::new()
            } else {
                format!(" as {}", Signature::argument_at(position))
            };
            let is = what_it_is(module, found, expected.value_type);
            format!("{name} expects {}{not_empty}{place}, but {is}", expected.words())
        }
        Reason::ArgumentCount { function, arity, count } => {
            format!("{} expects {arity}, but it gets {count}", name_or_nameless(function))
        }
        Reason::Inside { .. } => unreachable!("the innermost failure is inside no other"),
    }
}

fn rule(operation: &Kind, role: Role) -> String {
    if let Kind::Logical { operator, .. } = operation {
        return format!("`{}` expects a boolean on its left", operator.as_str());
    }
    let is_not = matches!(operation, Kind::Unary { operator: UnaryOperator::Not, .. });
    let rule = match role {
        Role::Condition if is_not => "`!` expects a boolean",
        Role::Condition | Role::Verdict => "a condition must be a boolean",
        Role::Negated => "`-` expects a number",
        Role::Called => "only a function can be called",
        Role::Array => "only an array has elements",
        Role::Index => "an index must be a number",
        Role::Spread => "`...` expects an array",
    };
    rule.to_owned()
}

/// Such as "`n` is a number".
fn what_it_is(module: &Module, found: &Found, expected: Option<ValueType>) -> String {
    let mut words = found.description.words();
    if found.has_wrong_tail && found.description.value_type.is_none() {
        let is_for_stream = expected == Some(ValueType::Stream);
        words += if is_for_stream {
            " whose tail is not a function"
        } else {
            " whose last tail is not `null`"
        };
    }
    match found.node.map(|node| quoted(module.text_of(node))) {
        Some(text) if text != words => format!("{text} is {words}"),
        _ => format!("it gets {words}"),
    }
}

/// Marks the place that gives each wrong value, and the place that needs another.
fn with_places(
    module: &Module,
    facts: &Facts<'_>,
    failure: &Failure<'_>,
    mut found: Diagnostic,
) -> Diagnostic {
    let innermost = failure.innermost();
    if !is_same_place(failure, innermost) {
        let own = failure.chain().filter(|inner| std::ptr::eq(inner.module, module));
        return match own.last().filter(|inner| inner.node != failure.node) {
            Some(inner) => found.with_related(first_line(module, inner.node), "it fails here"),
            None => found,
        };
    }
    let path =
        if let Reason::Argument { path, .. } = innermost.reason { path } else { Path::WHOLE };
    for operand in failure.operands() {
        let source = match operand.node {
            Some(node) if path != Path::WHOLE => {
                Some(Source { node, label: "that is a part of this".to_owned() })
            }
            _ => source_of(module, facts, operand),
        };
        if let Some(source) = source {
            found = found.with_related(first_line(module, source.node), source.label);
        }
    }
    if let Reason::Argument { function, position, expected, needed_at: Some(at), .. } =
        innermost.reason
        && matches!(function, Callable::Lambda { module: owner, .. } if std::ptr::eq(owner, module))
    {
        let part = quoted(&path.applied_to(&function.parameters()[position]));
        found = found.with_related(
            first_line(module, at),
            format!("{part} must be {} here", expected.words()),
        );
    }
    found
}

struct Source {
    node: NodeId,
    label: String,
}

fn source_of(module: &Module, facts: &Facts<'_>, found: &Found) -> Option<Source> {
    let node = found.node?;
    let text = quoted(module.text_of(node));
    let words = found.description.words();
    Some(if let Some(narrowing) = found.narrowing {
        let how = if narrowing.is_test { "after this test" } else { "once this has succeeded" };
        Source { node: narrowing.at, label: format!("{how}, {text} is {words}") }
    } else if let Some(value) = declared_value(module, node) {
        Source { node: value, label: format!("{text} gets its value here") }
    } else if let Some(declaration) = module.scopes.declaration_of(node) {
        Source { node: module.scopes[declaration].name, label: format!("{text} is declared here") }
    } else if let Some(lambda) = called_lambda(module, facts, node) {
        let label = format!("{} returns {words}", name_or(module, lambda, "this function"));
        match returned_by(module, lambda)[..] {
            [only] => Source { node: only, label: label + " here" },
            _ => Source { node: lambda, label },
        }
    } else {
        Source { node, label: format!("this is {words}") }
    })
}
