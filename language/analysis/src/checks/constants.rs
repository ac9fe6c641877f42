//! `assignment-to-constant`.

use syntax::{Code, Diagnostic, Edit, Kind, NodeId, quoted};

use super::report::{Report, keyword};
use crate::scan_out::Names;
use crate::{Binding, BindingKind, Chapter, Declaration, Module};

pub(super) fn check(report: &mut Report<'_>, names: &Names) {
    let module = report.module;
    for &name in &names.targets {
        // Before §3 every assignment has been reported already.
        if module.language_at(name).chapter < Chapter::Three {
            continue;
        }
        if let Some(diagnostic) = diagnostic(module, name) {
            report.add(name, diagnostic);
        }
    }
}

fn diagnostic(module: &Module, name: NodeId) -> Option<Diagnostic> {
    let tree = module.tree();
    let error = |(what, hint): (&str, &str)| {
        let message =
            format!("{} is {what}, so it cannot be assigned.", quoted(module.text_of(name)));
        Diagnostic::new(Code::AssignmentToConstant, tree.range(name), message).with_hint(hint)
    };
    match module.scopes.binding(name)? {
        Binding::Library(builtin) => (builtin.is_in(module.language_at(name))).then(|| {
            error(("a name from the library", "To reuse the name, declare it with `let`."))
        }),
        Binding::Academy(export) => {
            let what = format!("a name from the module `{}`", export.module().name());
            Some(error((&what, "To reuse the name, declare it with `let`.")))
        }
        Binding::Prelude(id) => {
            let kind = module.context.prelude.as_ref()?.scopes[id].kind;
            kind.is_constant().then(|| {
                error(("a constant of the prelude", "To reuse the name, declare it with `let`."))
            })
        }
        Binding::Outer(outer) => wording(outer.kind).map(error),
        Binding::Declared(id) => {
            let declaration = &module.scopes[id];
            if declaration.redeclared || is_in_head_of_its_loop(module, name, declaration) {
                return None;
            }
            let error = error(wording(declaration.kind)?)
                .with_related(tree.range(declaration.name), "declared here");
            let constant = keyword(module, declaration.node, "const");
            Some(match constant.filter(|_| declaration.kind == BindingKind::Constant) {
                Some(constant) => error.with_fix(
                    format!("Declare {} with `let`", quoted(module.name_of(id))),
                    [Edit::replace(constant, "let")],
                ),
                None => error,
            })
        }
    }
}

/// What such a name is and what to do about it, unless it can be assigned.
fn wording(kind: BindingKind) -> Option<(&'static str, &'static str)> {
    Some(match kind {
        BindingKind::Variable | BindingKind::Parameter => return None,
        BindingKind::Constant => ("a constant", "If it needs to change, declare it with `let`."),
        BindingKind::Function => (
            "a declared function, which is a constant",
            "If it needs to change, declare it with `let` and a lambda expression.",
        ),
        BindingKind::Import => ("imported", "Copy it into a variable of your own with `let`."),
        BindingKind::LoopVariable => (
            "this loop's variable, which is constant in the body",
            "To change it as you go, use a `while` loop.",
        ),
    })
}

fn is_in_head_of_its_loop(module: &Module, name: NodeId, declaration: &Declaration) -> bool {
    let tree = module.tree();
    matches!(tree[module.scopes[declaration.scope].node], Kind::For { body, .. }
        if tree.range(name).start() < tree.range(body).start())
}
