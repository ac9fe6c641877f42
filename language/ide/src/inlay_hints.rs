//! The names of parameters, shown before the arguments that they receive.

use analysis::{BindingKind, FileId, Program};
use syntax::{Kind, NodeId, TextRange, TextSize};

use crate::definition::Definition;

#[derive(Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    pub parameter: String,
}

/// In the order of the text. There is none where it would tell nothing: for an only parameter, for
/// a rest parameter, or before a name that is spelt like it.
pub fn inlay_hints(program: &Program, within: TextRange) -> Vec<InlayHint> {
    let tree = program[FileId::ENTRY].tree();
    let mut hints = Vec::new();
    for node in tree.nodes().filter(|&node| tree.range(node).intersect(within).is_some()) {
        let Kind::Application { function, arguments } = &tree[node] else { continue };
        let Some(parameters) = certain_parameters(program, *function) else { continue };
        // `display(x)` has a second parameter, but here it is used as a function of one.
        let is_one_argument_enough = parameters.get(1).is_none_or(|second| second.ends_with('?'));
        if parameters.len() == 1 || arguments.len() == 1 && is_one_argument_enough {
            continue;
        }
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            if parameter.starts_with("...") || matches!(tree[argument], Kind::Spread(_)) {
                break;
            }
            let range = tree.range_with_parentheses(argument);
            let parameter = parameter.trim_end_matches('?');
            let tells = !range.is_empty()
                && !parameter.is_empty()
                && tree.name(argument) != Some(parameter);
            if tells && within.contains_inclusive(range.start()) {
                hints.push(InlayHint { offset: range.start(), parameter: parameter.to_owned() });
            }
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// `None` for a variable, which may hold another function by the time of the call.
fn certain_parameters(program: &Program, function: NodeId) -> Option<Vec<String>> {
    match Definition::of_name(program, function)? {
        Definition::Declared(file, id)
            if program[file].scopes[id].kind == BindingKind::Variable =>
        {
            None
        }
        definition => definition.parameters(program),
    }
}

#[cfg(test)]
mod tests {
    use syntax::Edit;

    use super::*;
    use crate::fixture::{Fixture, apply};

    /// The hints from the cursor on, written into the text.
    #[track_caller]
    fn check(source: &str, expected: &str) {
        let declaration = "function f(a, b, ...c) {} ";
        let fixture = Fixture::new(&format!("{declaration}{source}"));
        let text = &fixture.module().text;
        let hints =
            inlay_hints(&fixture.program, TextRange::new(fixture.offset, TextSize::of(text)));
        let edits: Vec<Edit> =
            hints.iter().map(|it| Edit::insert(it.offset, format!("{}: ", it.parameter))).collect();
        assert_eq!(&apply(text, &edits)[declaration.len()..], expected);
    }

    #[test]
    fn arguments_get_the_names_of_their_parameters() {
        check("f(1, 2); $0f(f(1, 2), 3, 4);", "f(1, 2); f(a: f(a: 1, b: 2), b: 3, 4);");
        check("$0display(1, 'x'); f(1, ", "display(value: 1, prefix: 'x'); f(a: 1, ");
    }

    #[test]
    fn there_is_none_that_tells_nothing_or_may_be_wrong() {
        check("$0f(a, a); head(1); display(1);", "f(a, b: a); head(1); display(1);");
        check(
            "$0f(...x, 1); let g = (a, b) => 1; g(1, 2);",
            "f(...x, 1); let g = (a, b) => 1; g(1, 2);",
        );
    }
}
