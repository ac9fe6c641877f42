//! `endless-recursion`: a function calls itself on every way, or with nothing changed.

use syntax::{Code, Diagnostic, Kind, NodeId};

use super::failure_advice::{DELAY_HINT, with_delay};
use super::sources::{called_lambda, library_call, name_or, tail_around};
use crate::checks::report::{Report, first_line};
use crate::inference::{Endless, Facts};
use crate::library::Builtin;
use crate::module::Module;

/// How many expressions out from the call are looked at.
const DEEPEST_LOOK: usize = 8;

pub(super) fn check(report: &mut Report<'_>, facts: &Facts<'_>) {
    let module = report.module;
    for endless in facts.endless.iter().filter(|it| !is_in_unbound_call(module, it.application)) {
        report.add_about_value(endless.application, diagnostic(module, facts, endless));
    }
}

/// The `amb` of another variant would not evaluate its arguments, and has an error of its own.
fn is_in_unbound_call(module: &Module, application: NodeId) -> bool {
    let tree = module.tree();
    tree.ancestors(application).take(DEEPEST_LOOK).any(|node| {
        let Kind::Application { function, .. } = tree[node] else { return false };
        tree.name(function).is_some() && module.scopes.binding(function).is_none()
    })
}

fn diagnostic(module: &Module, facts: &Facts<'_>, endless: &Endless) -> Diagnostic {
    let &Endless { lambda, application, is_on_every_way } = endless;
    let name = name_or(module, lambda, "This function");
    let warning =
        |message| Diagnostic::new(Code::EndlessRecursion, first_line(module, application), message);
    if !is_on_every_way {
        let message =
            format!("{name} calls itself here with nothing changed, so this call never returns.");
        return warning(message)
            .with_hint("Give the call arguments that are nearer to the base case.");
    }
    let through = match called_lambda(module, facts, application) {
        Some(called) if called != lambda => {
            format!(", through {},", name_or(module, called, "another function"))
        }
        _ => String::new(),
    };
    let found = warning(format!(
        "{name} calls itself{through} whatever its arguments are, so it never returns."
    ));
    match tail_around(module, facts, application) {
        Some(tail) if !goes_down_list(module, facts, application) => {
            let hint = format!("If this is to be a list, it needs a base case. {DELAY_HINT}");
            with_delay(module, tail, found.with_hint(hint))
        }
        Some(_) | None => found
            .with_hint("It needs a base case: a condition under which it does not call itself."),
    }
}

/// Whether a call is given the `tail` of something, as no function of streams would be.
fn goes_down_list(module: &Module, facts: &Facts<'_>, application: NodeId) -> bool {
    let tree = module.tree();
    let mut calls = tree[application].children().filter_map(|it| library_call(tree, facts, it));
    calls.any(|call| call.builtin == Builtin::Tail)
}
