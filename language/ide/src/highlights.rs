//! The occurrences in one file of the name at the cursor, with reads told from writes.

use analysis::{DeclarationId, Module};
use syntax::{Kind, NodeId, TextRange, TextSize};

use crate::cursor::{name_at, names};
use crate::definition::local_half;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Declaration,
    Assignment,
    Read,
}

pub fn highlights(module: &Module, offset: TextSize) -> Vec<(TextRange, Access)> {
    let Some(name) = name_at(module, offset) else { return Vec::new() };
    let tree = module.tree();
    let name = local_half(module, name);
    let binding = module.scopes.binding(name);
    names(module)
        .filter(|&other| module.scopes.binding(other) == binding)
        .filter(|&other| tree.name(other) == tree.name(name) && local_half(module, other) == other)
        .map(|other| (tree.range(other), access(module, other)))
        .collect()
}

pub(crate) fn access(module: &Module, name: NodeId) -> Access {
    let tree = module.tree();
    let is_first = |id: DeclarationId| module.scopes[id].name == name;
    let declares = module.scopes.declaration_of(name).is_some_and(is_first)
        || tree.parent(name).is_some_and(|parent| match &tree[parent] {
            Kind::Declaration { name: declared, .. } => *declared == name,
            Kind::Lambda(lambda) => lambda.body != name,
            Kind::Import { .. } => true,
            Kind::Program(_)
            | Kind::Block(_)
            | Kind::Return(_)
            | Kind::If { .. }
            | Kind::While { .. }
            | Kind::For { .. }
            | Kind::Break
            | Kind::Continue
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Conditional { .. }
            | Kind::Application { .. }
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_)
            | Kind::Error(_) => false,
        });
    if declares {
        Access::Declaration
    } else if module.assignment_to(name).is_some() {
        Access::Assignment
    } else {
        Access::Read
    }
}

#[cfg(test)]
mod tests {
    use super::Access::*;
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(source: &str, expected: &[Access]) {
        let fixture = Fixture::new(source);
        let (ranges, accesses): (Vec<_>, Vec<_>) =
            highlights(fixture.module(), fixture.offset).into_iter().unzip();
        fixture.assert_marked_here(ranges);
        assert_eq!(accesses, expected);
    }

    #[test]
    fn reads_are_told_from_writes() {
        check("let «n» = 0; («n») = «n$0» + 1; n => n;", &[Declaration, Assignment, Read]);
        check("const «a» = []; «a$0»[0] = 1;", &[Declaration, Read]);
        check("let «a» = 1; let «a$0» = 2;", &[Declaration, Declaration]);
        check("(...«a») => f(...«a$0»);", &[Declaration, Read]);
    }

    #[test]
    fn library_names_and_unbound_names_are_found_too() {
        check("«head$0»(«head»(x)); head => head;", &[Read, Read]);
        check("import { x as y } from './a'; «x$0»; z; «x» = 1;", &[Read, Assignment]);
    }
}
