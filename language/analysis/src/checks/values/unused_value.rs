//! `unused-value`: inside a function or a loop, a statement computes a value and does nothing else.

use rustc_hash::FxHashSet;
use syntax::{BinaryOperator, Code, Diagnostic, Edit, Kind, NodeId};

use super::missing_return::with_return;
use super::sources::{function_around, library_call};
use crate::checks::report::{Report, first_line};
use crate::inference::Facts;
use crate::kinds::Operation;
use crate::language::Chapter;
use crate::module::Module;
use crate::scopes::BindingKind;
use crate::signature::ValueType;

/// How many blocks out a loop is looked for.
const DEEPEST_LOOK: usize = 100;

pub(super) fn check(
    report: &mut Report<'_>,
    facts: &Facts<'_>,
    lacking_return: &FxHashSet<NodeId>,
) {
    let module = report.module;
    let tree = module.tree();
    for &statement in &facts.useless_statements {
        let is_in_function = function_around(module, statement).is_some();
        let is_loop = |node: NodeId| matches!(tree[node], Kind::While { .. } | Kind::For { .. });
        // Any other statement may give the program its value.
        let is_dropped =
            is_in_function || tree.ancestors(statement).take(DEEPEST_LOOK).any(is_loop);
        if !is_dropped || lacking_return.contains(&statement) {
            continue;
        }
        let message = "This statement has no effect, and its value is not used.";
        let mut found = Diagnostic::new(Code::UnusedValue, first_line(module, statement), message);
        let block = tree.parent(statement).expect("a statement is in a block");
        // A `return` straight in a loop's body would end the loop in its first round.
        let may_be_result = is_in_function
            && tree.statements(block).last() == Some(&statement)
            && !tree.parent(block).is_some_and(is_loop);
        if let Some(variable) = variable_to_update(module, statement) {
            let assignment = format!("{variable} = ");
            let hint = format!("To change `{variable}`, write `{assignment}` before it.");
            let edit = Edit::insert(tree.range(statement).start(), assignment);
            found = found.with_hint(hint).with_fix(format!("Assign it to `{variable}`"), [edit]);
        } else {
            found = found.with_hint(hint(module, facts, statement, may_be_result));
        }
        if may_be_result {
            found = with_return(module, statement, found);
        }
        report.add_about_value(statement, found);
    }
}

/// The `total` of `total + x;`, if that is declared with `let`.
fn variable_to_update(module: &Module, statement: NodeId) -> Option<&str> {
    let tree = module.tree();
    let Kind::ExpressionStatement(expression) = tree[statement] else { return None };
    let Kind::Binary { operator, left, .. } = tree[expression] else { return None };
    let declaration = module.scopes.declaration_of(left)?;
    let computes = matches!(Operation::of(operator), Operation::Addition | Operation::Arithmetic);
    let is_variable = module.scopes[declaration].kind == BindingKind::Variable;
    (computes && is_variable).then(|| module.name_of(declaration))
}

fn hint(module: &Module, facts: &Facts<'_>, statement: NodeId, may_be_result: bool) -> String {
    let tree = module.tree();
    let expression = tree[statement].children().next().expect("it is an expression statement");
    let can_assign = module.language_at(statement).chapter >= Chapter::Three;
    let advice = if may_be_result {
        "To give the value back, write `return` before it."
    } else if can_assign {
        "To keep the value, declare a name for it, or assign it to one."
    } else {
        "To keep the value, declare a name for it."
    };
    if let Some(call) = library_call(tree, facts, expression)
        && let Some(signature) = call.builtin.signature()
        && let ValueType::List | ValueType::Pair | ValueType::Stream = signature.result
    {
        format!(
            "`{}` gives a result, and does not change its arguments. {advice}",
            call.builtin.name()
        )
    } else if let Kind::Binary { operator: BinaryOperator::Equal, .. } = tree[expression]
        && can_assign
    {
        format!("`===` compares, and `=` assigns. {advice}")
    } else {
        advice.to_owned()
    }
}
