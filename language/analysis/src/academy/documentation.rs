//! What the comment above a module's export says.
//!
//! ```js
//! // Draws the rune, and returns it.
//! // @type (rune) => rune
//! // @effect output
//! export function show(rune) { ... }
//! ```
//!
//! The types are those of [`ValueType`], and a constant has just one. A function without an effect
//! has no `@effect`. The texts are built in, so a mistake in one is a bug, which a test finds.

use rustc_hash::FxHashMap;
use syntax::{Kind, Literal, NodeId, Parse, TextSize};

use crate::signature::{Effect, Parameter, Presence, Signature, ValueType};

pub(super) enum Exported {
    /// With the lines of its comment.
    Own(Vec<&'static str>),
    /// The module only passes the name on.
    Imported { from: String },
}

pub(super) struct Documentation {
    pub(super) description: String,
    pub(super) value_type: ValueType,
    pub(super) signature: Option<Signature>,
}

/// By name. What a module imports is among them, whether it passes that on or not.
pub(super) fn exports(text: &'static str) -> FxHashMap<&'static str, Exported> {
    let parse = syntax::parse(text);
    let tree = &parse.tree;
    let text_of = |node: NodeId| &text[tree.range(node)];
    let mut exports = FxHashMap::default();
    for &statement in tree.statements(tree.root()) {
        if let Kind::Export(declaration) = tree[statement]
            && let Kind::Declaration { name, .. } = tree[declaration]
        {
            let comment = lines_above(text, &parse, tree.range(statement).start());
            exports.insert(text_of(name), Exported::Own(comment));
        } else if let Kind::Import { names, from } = &tree[statement]
            && let Kind::Literal(Literal::String(from)) = &tree[*from]
        {
            for each in names {
                let from = String::from_utf16_lossy(from);
                exports.insert(text_of(each.new_name()), Exported::Imported { from });
            }
        }
    }
    exports
}

/// The comments on the lines straight above an offset, without their slashes.
fn lines_above(text: &'static str, parse: &Parse, offset: TextSize) -> Vec<&'static str> {
    let before = &parse.comments[..parse.comments.partition_point(|it| it.start() < offset)];
    let mut line = parse.lines.line(offset);
    let mut lines = Vec::new();
    for &comment in before.iter().rev() {
        if parse.lines.line(comment.start()) + 1 != line {
            break;
        }
        line -= 1;
        lines.push(text[comment].trim_start_matches('/').trim());
    }
    lines.reverse();
    lines
}

impl Documentation {
    /// `parameters` are the names that Source Academy gives them.
    pub(super) fn read(comment: &[&str], parameters: Option<&'static [String]>) -> Documentation {
        let tagged = |tag: &str| comment.iter().find_map(|line| line.strip_prefix(tag));
        let prose: Vec<&str> = comment.iter().copied().filter(|it| !it.starts_with('@')).collect();
        let description = prose.join(" ");
        let written = tagged("@type ").expect("each export has a type");
        let Some(names) = parameters else {
            return Documentation { description, value_type: value_type(written), signature: None };
        };
        let effect = match tagged("@effect ") {
            None => Effect::None,
            Some("output") => Effect::Output,
            Some("state") => Effect::State,
            Some("of callees") => Effect::OfCallees,
            Some(other) => panic!("there is no effect `{other}`"),
        };
        let signature = signature(written, names).with_effect(effect);
        Documentation { description, value_type: ValueType::Function, signature: Some(signature) }
    }
}

fn signature(written: &str, names: &'static [String]) -> Signature {
    let (types, result) = written.split_once(" => ").expect("a function's type has an arrow");
    let types: Vec<&str> = types.trim_matches(['(', ')']).split_terminator(", ").collect();
    assert_eq!(types.len(), names.len(), "`{written}` has a type for each parameter");
    let mut parameters = Vec::new();
    for (name, written) in names.iter().zip(types) {
        let parameter = Parameter::new(name, value_type(written));
        parameters.push(match name.strip_prefix("...") {
            Some(name) => Parameter { name, presence: Presence::Rest, ..parameter },
            None => parameter,
        });
    }
    // Each export is read once, and is then kept for as long as the process runs.
    Signature::new(parameters.leak(), value_type(result))
}

fn value_type(name: &str) -> ValueType {
    ValueType::named(name).unwrap_or_else(|| panic!("there is no type `{name}`"))
}
