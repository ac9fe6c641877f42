//! The names of parameters, shown before the arguments that they receive.

use analysis::{BindingKind, FileId, Program};
use syntax::{Kind, TextRange, TextSize};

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
        // A variable may hold another function by the time of the call.
        let is_certain = |definition: &Definition| match *definition {
            Definition::Declared(file, id) => {
                program[file].scopes[id].kind != BindingKind::Variable
            }
            _ => true,
        };
        let definition = Definition::of_name(program, tree.without_parentheses(*function));
        let parameters = definition.filter(is_certain).and_then(|it| it.parameters(program));
        let parameters = parameters.unwrap_or_default();
        let is_plain = parameters.len() == 1
            || arguments.len() == 1 && parameters.len() > 1 && parameters[1].ends_with('?');
        for (&argument, parameter) in arguments.iter().zip(parameters).filter(|_| !is_plain) {
            if parameter.starts_with("...") || matches!(tree[argument], Kind::Spread(_)) {
                break;
            }
            let range = tree.range(argument);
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
