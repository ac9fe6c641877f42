//! Values as text: in full as Source prints them (`stringify`), briefly for a debugger or a
//! message (`preview`), and the text of a function (`unparse`).

mod preview;
mod stringify;
mod unparse;

use std::fmt::Write;

use analysis::{Builtin, Module};
pub(crate) use stringify::Style;
use syntax::{Kind, NodeId};

use crate::code::{Code, Unit};
use crate::heap::Heap;
use crate::library::Library;
use crate::machine::Interrupt;
use crate::value::{Value, tag};

/// What it takes to look at a value.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) heap: &'a Heap,
    pub(crate) code: &'a Code,
    pub(crate) library: &'a Library,
    pub(crate) interrupt: &'a Interrupt,
}

/// Where a function value came from.
enum Definition<'a> {
    Library(Builtin),
    Lambda(&'a Module, NodeId),
    Continuation,
}

impl<'a> View<'a> {
    fn definition(self, function: Value) -> Definition<'a> {
        match function.tag() {
            tag::PRIMITIVE => Definition::Library(self.library.primitive(function).0),
            tag::CLOSURE => {
                let function = &self.code.functions[self.heap.open_closure(function).0];
                let module = self.code.module(function.unit);
                let builtin = (function.unit == Unit::LIBRARY)
                    .then(|| module.function_name(function.node).and_then(Builtin::named));
                builtin
                    .flatten()
                    .map_or(Definition::Lambda(module, function.node), Definition::Library)
            }
            _ => Definition::Continuation,
        }
    }

    pub(crate) fn function_name(self, function: Value) -> String {
        match self.definition(function) {
            Definition::Library(builtin) => builtin.name().to_owned(),
            Definition::Lambda(module, lambda) => lambda_title(module, lambda),
            Definition::Continuation => "continuation".to_owned(),
        }
    }

    /// The text of any value but an array.
    fn atom(self, value: Value) -> String {
        match value {
            Value::TRUE => "true".to_owned(),
            Value::FALSE => "false".to_owned(),
            Value::NULL => "null".to_owned(),
            Value::UNDEFINED => "undefined".to_owned(),
            _ if let Some(whole) = value.as_array_index() => whole.to_string(),
            _ if value.is_number() => ryu_js::Buffer::new().format(value.float()).to_owned(),
            _ if value.is_string() => quote(self.heap.pieces(value).flatten().copied()),
            _ if value.is_function() => match self.definition(value) {
                Definition::Library(builtin) => {
                    format!("function {} {{\n\t[implementation hidden]\n}}", builtin.signature())
                }
                Definition::Lambda(module, lambda) => unparse::function(module, lambda),
                Definition::Continuation => "continuation".to_owned(),
            },
            _ => "*unassigned*".to_owned(),
        }
    }
}

/// A function's name, or for one without, its parameters: `amount => ...`.
pub fn lambda_title(module: &Module, lambda: NodeId) -> String {
    match (module.function_name(lambda), &module.tree()[lambda]) {
        (Some(name), _) => preview::shortened(name.chars()),
        (None, Kind::Lambda(lambda)) => {
            preview::shortened(unparse::lambda_parameters(module, lambda).chars()) + " => ..."
        }
        _ => String::new(),
    }
}

/// A string in JSON's notation.
fn quote(units: impl Iterator<Item = u16>) -> String {
    let mut text = String::from('"');
    for c in char::decode_utf16(units) {
        match c {
            Ok('"') => text += "\\\"",
            Ok('\\') => text += "\\\\",
            Ok('\n') => text += "\\n",
            Ok('\r') => text += "\\r",
            Ok('\t') => text += "\\t",
            Ok('\u{8}') => text += "\\b",
            Ok('\u{c}') => text += "\\f",
            Ok(c) if c < ' ' => _ = write!(text, "\\u{:04x}", c as u32),
            Ok(c) => text.push(c),
            Err(half) => _ = write!(text, "\\u{:04x}", half.unpaired_surrogate()),
        }
    }
    text + "\""
}
