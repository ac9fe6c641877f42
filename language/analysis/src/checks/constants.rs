//! `assignment-to-constant`.

use syntax::{Code, Diagnostic, Edit, Kind, NodeId, quoted};

use super::comparisons;
use super::report::{Report, keyword};
use crate::names::Names;
use crate::{Binding, BindingKind, Chapter, Declaration, Module};

pub(super) fn check(report: &mut Report<'_>, names: &Names) {
    let module = report.module;
    for &name in &names.targets {
        // Before §3 every assignment has been reported already.
        if module.language_at(name).chapter < Chapter::Three {
            continue;
        }
        let Some(mut error) = refusal(module, name) else { continue };
        let assignment = module.assignment_to(name).expect("a target is assigned");
        if comparisons::is_meant_to_compare(module.tree(), assignment) {
            error.fixes.clear();
            error = comparisons::advise(module, assignment, error);
        }
        report.add(name, error);
    }
}

/// Why a name cannot be assigned, and what to do about it.
struct Wording<'a> {
    what: &'a str,
    hint: &'a str,
}

/// The error for an assignment to a name, if there is one.
pub(super) fn refusal(module: &Module, name: NodeId) -> Option<Diagnostic> {
    let tree = module.tree();
    let error = |Wording { what, hint }: Wording<'_>| {
        let message =
            format!("{} is {what}, so it cannot be assigned.", quoted(module.text_of(name)));
        Diagnostic::new(Code::AssignmentToConstant, tree.range(name), message).with_hint(hint)
    };
    let hint = "To reuse the name, declare it with `let`.";
    match module.scopes.binding(name)? {
        // A name of a later chapter's library has been reported as that.
        Binding::Library(builtin) if !builtin.is_in(module.language_at(name)) => None,
        Binding::Library(_) => Some(error(Wording { what: "a name from the library", hint })),
        Binding::Academy(export) => {
            let what = &format!("a name from the module `{}`", export.module().name());
            Some(error(Wording { what, hint }))
        }
        Binding::Prelude(given) => {
            let kind = module.prelude_with(given).scopes[given.declaration].kind;
            kind.is_constant().then(|| error(Wording { what: "a constant of the prelude", hint }))
        }
        Binding::Outer(outer) => Some(error(wording(outer.kind)?)),
        Binding::Declared(id) => {
            let declaration = &module.scopes[id];
            if declaration.redeclared || is_in_head_of_its_loop(module, name, declaration) {
                return None;
            }
            let mut error = error(wording(declaration.kind)?)
                .with_related(tree.range(declaration.name), "declared here");
            if declaration.kind == BindingKind::Constant
                && let Some(constant) = keyword(module, declaration.node, "const")
            {
                let title = format!("Declare {} with `let`", quoted(module.name_of(id)));
                error = error.with_fix(title, [Edit::replace(constant, "let")]);
            }
            Some(error)
        }
    }
}

/// `None` for a kind of name that can be assigned.
fn wording(kind: BindingKind) -> Option<Wording<'static>> {
    match kind {
        BindingKind::Variable | BindingKind::Parameter => None,
        BindingKind::Constant => Some(Wording {
            what: "a constant",
            hint: "If it needs to change, declare it with `let`.",
        }),
        BindingKind::Function => Some(Wording {
            what: "a declared function, which is a constant",
            hint: "If it needs to change, declare it with `let` and a lambda expression.",
        }),
        BindingKind::Import => Some(Wording {
            what: "imported",
            hint: "Copy it into a variable of your own with `let`.",
        }),
        BindingKind::LoopVariable => Some(Wording {
            what: "this loop's variable, which is constant in the body",
            hint: "To change it as you go, use a `while` loop.",
        }),
    }
}

fn is_in_head_of_its_loop(module: &Module, name: NodeId, declaration: &Declaration) -> bool {
    let tree = module.tree();
    matches!(tree[module.scopes[declaration.scope].node], Kind::For { body, .. }
        if tree.range(name).start() < tree.range(body).start())
}
