//! `unreachable-code`: statements that come after one that always leaves their block.

use syntax::{Code, Diagnostic, Kind, NodeId, any_expression};

use super::report::Report;
use crate::Module;

pub(super) fn check(report: &mut Report<'_>) {
    let module = report.module;
    // A misplaced brace makes any code look unreachable.
    if !module.parse.errors.is_empty() {
        return;
    }
    let tree = module.tree();
    let scopes = &module.scopes;
    let mut blocks = Blocks { module, leaves: vec![false; scopes.scopes().len()] };
    for scope in scopes.scopes().rev() {
        let statements = module.statements_of(scope);
        let Some(exit) = statements.iter().position(|&each| blocks.leaves(each)) else { continue };
        blocks.leaves[scope.index()] = true;
        if let (Some(&first), Some(&last)) = (statements.get(exit + 1), statements.last()) {
            let reason = match tree[statements[exit]] {
                Kind::Return(_) => "the `return` before it ends the call",
                Kind::Break => "the `break` before it ends the loop",
                Kind::Continue => "the `continue` before it starts the next round of the loop",
                Kind::ExpressionStatement(_) => "the call of `error` before it ends the program",
                Kind::If { .. } => "every branch of the `if` before it leaves this block",
                Kind::Block(_) => "the block before it never reaches its end",
                Kind::Program(_)
                | Kind::Declaration { .. }
                | Kind::While { .. }
                | Kind::For { .. }
                | Kind::Debugger
                | Kind::Import { .. }
                | Kind::Export(_)
                | Kind::ExportNames(_)
                | Kind::Error(_)
                | any_expression!() => unreachable!("no other component leaves a block"),
            };
            let range = tree.range(first).cover(tree.range(last));
            let message = format!("This code is never evaluated: {reason}.");
            report.add(first, Diagnostic::new(Code::UnreachableCode, range, message));
        }
    }
}

struct Blocks<'a> {
    module: &'a Module,
    /// By scope, whether its block never reaches its end. Inner blocks are filled in first.
    leaves: Vec<bool>,
}

impl Blocks<'_> {
    /// Whether evaluation never goes on to the next statement.
    fn leaves(&self, mut statement: NodeId) -> bool {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        loop {
            match tree[statement] {
                Kind::Return(_) | Kind::Break | Kind::Continue => return true,
                Kind::Block(_) => return self.leaves[scopes.scope_at(statement).index()],
                Kind::ExpressionStatement(expression) => return self.calls_error(expression),
                Kind::If { consequent, alternative: Some(alternative), .. }
                    if self.leaves(consequent) =>
                {
                    statement = alternative;
                }
                Kind::Program(_)
                | Kind::Declaration { .. }
                | Kind::If { .. }
                | Kind::While { .. }
                | Kind::For { .. }
                | Kind::Debugger
                | Kind::Import { .. }
                | Kind::Export(_)
                | Kind::ExportNames(_)
                | Kind::Error(_)
                | any_expression!() => return false,
            }
        }
    }

    fn calls_error(&self, expression: NodeId) -> bool {
        let Kind::Application { function, .. } = self.module.tree()[expression] else {
            return false;
        };
        self.module.builtin_of(function).is_some_and(|builtin| builtin.name() == "error")
    }
}
