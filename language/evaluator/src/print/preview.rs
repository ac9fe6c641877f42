//! A value in one short line, at a small cost however huge, deep or cyclic it is.

use syntax::{DeclarationKind, Kind, quoted};

use super::{Definition, View, quote, unparse};
use crate::failure::Fault;
use crate::value::{Type, Value, tag};

/// Once a preview is this long, it only closes its brackets.
const LONGEST: usize = 60;
/// A chain of more pairs than this is taken for a list, without looking at how it ends.
const LONGEST_WALK: usize = 2000;

impl View<'_> {
    pub(crate) fn preview(self, value: Value) -> String {
        let mut text = String::new();
        self.write_preview(value, &mut text, &mut Vec::new());
        text
    }

    fn write_preview(self, value: Value, text: &mut String, ancestors: &mut Vec<Value>) {
        if value.tag() != tag::ARRAY {
            return text.push_str(&self.brief_atom(value));
        } else if ancestors.contains(&value) {
            return text.push_str("...<circular>");
        }
        let heap = self.heap;
        let is_list = heap.is_pair(value)
            && heap
                .last_tail(value, LONGEST_WALK)
                .is_some_and(|end| end == Value::NULL || heap.is_pair(end));
        let (open, close, elements): (_, _, Box<dyn Iterator<Item = Value>>) = match is_list {
            true => ("list(", ")", Box::new(heap.heads(value))),
            false => ("[", "]", Box::new(heap.elements(value))),
        };
        ancestors.push(value);
        text.push_str(open);
        for (index, element) in elements.enumerate() {
            text.push_str(if index > 0 { ", " } else { "" });
            if text.len() >= LONGEST {
                text.push_str("...");
                break;
            }
            self.write_preview(element, text, ancestors);
        }
        text.push_str(close);
        ancestors.pop();
    }

    fn brief_atom(self, value: Value) -> String {
        if value.is_string() {
            let whole = self.heap.string_length(value) <= LONGEST;
            let start = quote(self.heap.pieces(value).flatten().copied().take(LONGEST));
            return if whole { start } else { start + "..." };
        } else if !value.is_function() {
            return self.atom(value);
        }
        match self.definition(value) {
            Definition::Library(builtin) => format!("function {}", builtin.signature()),
            Definition::Continuation => self.atom(value),
            Definition::Lambda(module, node) => {
                let tree = module.tree();
                let Kind::Lambda(lambda) = &tree[node] else { return String::new() };
                let declared = tree.parent(node).map(|parent| &tree[parent]);
                let text =
                    if let Some(&Kind::Declaration {
                        kind: DeclarationKind::Function, name, ..
                    }) = declared
                    {
                        format!(
                            "function {}({})",
                            module.text_of(name),
                            unparse::parameters(module, lambda)
                        )
                    } else if matches!(tree[lambda.body], Kind::Block(_))
                        || usize::from(tree.range(node).len()) > 4 * LONGEST
                    {
                        unparse::lambda_parameters(module, lambda) + " => ..."
                    } else {
                        unparse::function(module, node)
                    };
                shortened(
                    text.split_whitespace()
                        .flat_map(|word| std::iter::once(' ').chain(word.chars()))
                        .skip(1),
                )
            }
        }
    }

    /// A value in a sentence: "the number 3", "`null`".
    pub(crate) fn describe(self, value: Value) -> String {
        let preview = self.preview(value);
        match value.type_of() {
            Type::Number => format!("the number {preview}"),
            Type::String => format!("the string {preview}"),
            Type::Function => format!("the function {}", quoted(&self.function_name(value))),
            Type::Array if preview.starts_with("list(") => format!("the list `{preview}`"),
            Type::Array if self.heap.is_pair(value) => format!("the pair `{preview}`"),
            Type::Array => format!("the array `{preview}`"),
            Type::Boolean => format!("the boolean `{preview}`"),
            Type::Null | Type::Undefined | Type::Unassigned => format!("`{preview}`"),
        }
    }

    pub(crate) fn expects(self, who: &str, what: &str, value: Value) -> Fault {
        Fault::wrong_type(format!("`{who}` expects {what}, but got {}.", self.describe(value)))
    }
}

pub(super) fn shortened(mut chars: impl Iterator<Item = char>) -> String {
    let start: String = chars.by_ref().take(LONGEST).collect();
    if chars.next().is_some() { start + "..." } else { start }
}
