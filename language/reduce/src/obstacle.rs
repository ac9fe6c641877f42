//! What substitution cannot describe, and how a program that has it is refused.

use analysis::{Binding, Builtin, DeclarationId, FileId, Module, Program};
use evaluator::Failure;
use syntax::{Code, Diagnostic, Kind, NodeId};

#[derive(Clone, Copy)]
enum Obstacle {
    Assignment,
    /// A use of a name that a prelude or a prepend assigns.
    Variable,
    Loop,
    Mutation,
    Array,
    Continuation,
}

/// Why substitution cannot describe a program, at the first place that shows it.
///
/// A prelude and a prepend are the course's, so they may have anything. A function of theirs that
/// is not substitutable is applied in one step. But a prelude that is itself
/// to be reduced is a program like any other.
pub fn refusal(program: &Program) -> Option<Failure> {
    let is_shown = |&&file: &&FileId| file == FileId::ENTRY || !program[file].context.is_prelude;
    program.files().iter().rev().filter(is_shown).map(|&file| &program[file]).find_map(|module| {
        let tree = module.tree();
        let own = tree.nodes().filter(|&node| !module.is_in_prepend(node));
        let obstacles = own.filter_map(|node| Some((node, obstacle_at(module, node)?)));
        let (node, obstacle) = obstacles.min_by_key(|&(node, _)| tree.range(node).start())?;
        let diagnostic = explain(module, node, obstacle);
        Some(Failure::new(module.clone(), diagnostic))
    })
}

/// Whether a function's text is free of obstacles.
pub(crate) fn is_substitutable(module: &Module, lambda: NodeId) -> bool {
    let mut unseen = vec![lambda];
    while let Some(node) = unseen.pop() {
        if obstacle_at(module, node).is_some() {
            return false;
        }
        unseen.extend(module.tree()[node].children());
    }
    true
}

fn obstacle_at(module: &Module, node: NodeId) -> Option<Obstacle> {
    match module.tree()[node] {
        Kind::Assignment { .. } => Some(Obstacle::Assignment),
        Kind::While { .. } | Kind::For { .. } => Some(Obstacle::Loop),
        Kind::Array(_) | Kind::Access { .. } | Kind::Spread(_) => Some(Obstacle::Array),
        Kind::Name(_) => match module.scopes.binding(node)? {
            Binding::Library(Builtin::SetHead | Builtin::SetTail) => Some(Obstacle::Mutation),
            Binding::Library(Builtin::CallCc) => Some(Obstacle::Continuation),
            Binding::Declared(declaration) if is_assigned_by_course(module, declaration) => {
                Some(Obstacle::Variable)
            }
            Binding::Prelude(given) => {
                let prelude = module.prelude_with(given);
                is_assigned_by_course(prelude, given.declaration).then_some(Obstacle::Variable)
            }
            Binding::Library(_)
            | Binding::Declared(_)
            | Binding::Academy(_)
            | Binding::Outer(_) => None,
        },
        Kind::Program(_)
        | Kind::Block(_)
        | Kind::Declaration { .. }
        | Kind::Return(_)
        | Kind::If { .. }
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::ExpressionStatement(_)
        | Kind::Import { .. }
        | Kind::Export(_)
        | Kind::ExportNames(_)
        | Kind::Literal(_)
        | Kind::Unary { .. }
        | Kind::Binary { .. }
        | Kind::Logical { .. }
        | Kind::Conditional { .. }
        | Kind::Application { .. }
        | Kind::Lambda(_)
        | Kind::Error(_) => None,
    }
}

/// A student's own assignment is an obstacle by itself, so only the course's names need the search.
fn is_assigned_by_course(module: &Module, declaration: DeclarationId) -> bool {
    let declared = &module.scopes[declaration];
    let is_courses = module.context.is_prelude || module.is_in_prepend(declared.name);
    if declared.kind.is_constant() || !is_courses {
        return false;
    }
    let tree = module.tree();
    tree.nodes().any(|node| {
        let Kind::Assignment { target, .. } = tree[node] else { return false };
        module.scopes.declaration_of(target) == Some(declaration)
    })
}

fn explain(module: &Module, node: NodeId, obstacle: Obstacle) -> Diagnostic {
    let message = match obstacle {
        Obstacle::Assignment => {
            "The substitution model cannot show an assignment. It replaces a name by its value \
             once and for all, so the value must never change."
        }
        Obstacle::Variable => {
            "The substitution model cannot show a name that is assigned. It replaces a name by its \
             value once and for all, so the value must never change."
        }
        Obstacle::Loop => {
            "The substitution model cannot show a loop. A loop gets on by assignment, but \
             substitution replaces a name by its value once and for all."
        }
        Obstacle::Mutation => {
            "The substitution model cannot show a change to a pair. It copies a pair to wherever \
             its name stands, and a change would reach only one copy."
        }
        Obstacle::Array => {
            "The substitution model cannot show an array. An array is a place whose contents can \
             be assigned, and substitution would copy it."
        }
        Obstacle::Continuation => {
            "The substitution model cannot show `call_cc`. It rewrites each expression where it \
             stands, but a continuation jumps elsewhere."
        }
    };
    let hint = "That is why the book moves on to the environment model in chapter 3. \
                `sourcescope debug` and `sourcescope diagram` show that model.";
    Diagnostic::new(Code::NeedsEnvironments, module.tree().range(node), message).with_hint(hint)
}
