//! A value in one short line, at a small cost however huge, deep or cyclic it is.

use analysis::Module;
use syntax::{Kind, NodeId, quoted, shortened};

use super::code::code;
use super::text::{LONGEST, quote};
use super::unparse;
use super::view::{Definition, View};
use crate::fault::Fault;
use crate::value::{Opaque, Part, Type, Value, tag};

/// A chain of more pairs than this is taken for a list, without looking at how it ends.
const LONGEST_WALK: usize = 2000;

impl View<'_> {
    pub(crate) fn preview(self, value: Value) -> String {
        self.write_preview(value, false)
    }

    /// Like [`preview`](Self::preview), but a parse tree is shown as its code, and a stream as one.
    pub(crate) fn outline(self, value: Value) -> String {
        self.write_preview(value, true)
    }

    fn write_preview(self, value: Value, names_shapes: bool) -> String {
        let mut preview =
            Preview { view: self, names_shapes, text: String::new(), ancestors: Vec::new() };
        preview.write(value);
        preview.text
    }

    /// A value in a sentence: "the number 3", "`null`".
    pub(crate) fn describe(self, value: Value) -> String {
        let preview = self.outline(value);
        match value.type_of() {
            Type::Number => format!("the number {preview}"),
            Type::String => format!("the string {preview}"),
            Type::Function => format!("the function {}", quoted(&self.function_name(value))),
            Type::Array if self.code_of_parse_tree(value).is_some() => {
                format!("the parse tree `{preview}`")
            }
            Type::Array if self.looks_like_stream(value) => format!("the stream `{preview}`"),
            Type::Array if self.looks_like_list(value) => format!("the list `{preview}`"),
            Type::Array if self.heap.is_pair(value) => format!("the pair `{preview}`"),
            Type::Array => format!("the array `{preview}`"),
            Type::Boolean => format!("the boolean `{preview}`"),
            Type::Opaque if value.opaque_kind() == Some(Opaque::Rune) => "a rune".to_owned(),
            Type::Opaque if value.opaque_kind() == Some(Opaque::Point) => "a point".to_owned(),
            Type::Opaque | Type::Null | Type::Undefined | Type::Unassigned => {
                format!("`{preview}`")
            }
        }
    }

    /// Like [`describe`](Self::describe), but a number or a string speaks for itself.
    pub(crate) fn mention(self, value: Value) -> String {
        if value.is_number() || value.is_string() {
            self.preview(value)
        } else {
            self.describe(value)
        }
    }

    /// The error for a function or an operator, `who`, that was given the wrong kind of value.
    pub(crate) fn expects(self, who: &str, what: &str, value: Value) -> Fault {
        Fault::wrong_type(format!("`{who}` expects {what}, but got {}.", self.describe(value)))
            .with_subject(who)
            .with_culprit(value)
    }

    /// Only applying its tail could show that it is one.
    pub(crate) fn looks_like_stream(self, value: Value) -> bool {
        let tail = self.heap.part(value, Part::Tail);
        tail.is_some_and(|tail| tail.tag() == tag::CLOSURE && self.arity(tail).most == Some(0))
    }

    /// In a program that never parses, `list("name", "Ada")` is only a list.
    fn code_of_parse_tree(self, value: Value) -> Option<String> {
        if self.bytecode.has_parse_trees { code(self, value) } else { None }
    }

    pub(crate) fn looks_like_list(self, value: Value) -> bool {
        let may_end_a_list = |end| end == Value::NULL || self.heap.is_pair(end);
        self.heap.is_pair(value)
            && self.heap.last_tail(value, LONGEST_WALK).is_some_and(may_end_a_list)
    }

    fn brief_string(self, string: Value) -> String {
        let start = quote(self.heap.pieces(string).flatten().copied().take(LONGEST));
        if self.heap.string_length(string) <= LONGEST { start } else { start + "..." }
    }

    fn brief_function(self, function: Value) -> String {
        match self.definition(function) {
            Definition::Library(builtin) => format!("function {}", builtin.heading()),
            Definition::Export(export) => {
                let parameters = export.parameters().unwrap_or_default().join(", ");
                format!("function {}({parameters})", export.name())
            }
            Definition::Labelled(_) | Definition::Continuation => self.atom(function),
            Definition::Lambda(module, lambda) => {
                let text = brief_lambda(module, lambda);
                shortened(text.split_whitespace().collect::<Vec<_>>().join(" ").chars(), LONGEST)
            }
        }
    }
}

struct Preview<'a> {
    view: View<'a>,
    /// Whether it is an [outline](View::outline).
    names_shapes: bool,
    text: String,
    /// The arrays whose brackets are open.
    ancestors: Vec<Value>,
}

impl Preview<'_> {
    fn write(&mut self, value: Value) {
        let View { heap, .. } = self.view;
        match value.type_of() {
            Type::Array if self.ancestors.contains(&value) => self.text += "...<circular>",
            Type::Array
                if self.names_shapes
                    && let Some(code) = self.view.code_of_parse_tree(value) =>
            {
                self.text += &format!("⟨{code}⟩");
            }
            Type::Array if self.names_shapes && self.view.looks_like_stream(value) => {
                self.write_group(value, "stream(", heap.elements(value).take(1), ", ...)");
            }
            Type::Array if self.view.looks_like_list(value) => {
                self.write_group(value, "list(", heap.heads(value), ")");
            }
            Type::Array => self.write_group(value, "[", heap.elements(value), "]"),
            Type::String => self.text += &self.view.brief_string(value),
            Type::Function => self.text += &self.view.brief_function(value),
            _ => self.text += &self.view.atom(value),
        }
    }

    /// Once the text is long enough, it only closes its brackets. That also bounds the recursion.
    fn write_group(
        &mut self,
        array: Value,
        open: &str,
        elements: impl Iterator<Item = Value>,
        close: &str,
    ) {
        self.ancestors.push(array);
        self.text += open;
        for (index, element) in elements.enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if self.text.len() >= LONGEST {
                self.text += "...";
                break;
            }
            self.write(element);
        }
        self.text += close;
        self.ancestors.pop();
    }
}

/// Only a short lambda expression shows its body.
fn brief_lambda(module: &Module, node: NodeId) -> String {
    let tree = module.tree();
    if let Some(name) = unparse::declared_name(tree, node) {
        return format!("function {}({})", module.text_of(name), unparse::parameters(module, node));
    }
    let has_block = matches!(tree[unparse::lambda(tree, node).body], Kind::Block(_));
    if has_block || usize::from(tree.range(node).len()) > 4 * LONGEST {
        unparse::before_arrow(module, node) + " => ..."
    } else {
        unparse::function(module, node)
    }
}
