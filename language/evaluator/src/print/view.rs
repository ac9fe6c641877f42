//! What it takes to look at a value, and the text of any value but an array.

use analysis::{AcademyName, Arity, Builtin, Module};
use syntax::NodeId;

use super::text::{LONGEST, may_be_escaped, quote, quoted_bytes};
use super::unparse;
use crate::bytecode::Bytecode;
use crate::fault::{Fault, check_interrupt};
use crate::heap::Heap;
use crate::opaque::{DrawingResult, Labelled, Point};
use crate::options::Interrupt;
use crate::value::{Opaque, Type, Value, tag};

#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) heap: &'a Heap,
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) interrupt: &'a Interrupt,
}

/// Where a function value came from, as a student sees it.
pub(super) enum Definition<'a> {
    /// It may be written in Rust or in Source.
    Library(Builtin),
    Export(AcademyName),
    /// A function that a module has made, with its label.
    Labelled(String),
    Lambda(&'a Module, NodeId),
    Continuation,
}

impl<'a> View<'a> {
    pub(super) fn definition(self, function: Value) -> Definition<'a> {
        if let Some(labelled) = Labelled::read(self.heap, function) {
            return Definition::Labelled(self.heap.text(labelled.label));
        }
        if function.opaque_kind() == Some(Opaque::Continuation) {
            return Definition::Continuation;
        }
        if function.tag() == tag::PRIMITIVE {
            return Definition::Library(Builtin::from_index(function.index()));
        }
        let function = self.bytecode.function(self.heap.function_of(function));
        let module = self.bytecode.module(function.unit);
        if function.is_hidden
            && let Some(name) = module.function_name(function.node)
        {
            if let Some(export) = self.bytecode.export_of(function.unit, name) {
                return Definition::Export(export);
            }
            if let Some(builtin) = Builtin::named(name) {
                return Definition::Library(builtin);
            }
        }
        Definition::Lambda(module, function.node)
    }

    pub(crate) fn function_name(self, function: Value) -> String {
        match self.definition(function) {
            Definition::Library(builtin) => builtin.name().to_owned(),
            Definition::Export(export) => export.name().to_owned(),
            Definition::Labelled(label) => label,
            Definition::Lambda(module, lambda) => lambda_title(module, lambda),
            Definition::Continuation => "continuation".to_owned(),
        }
    }

    pub(crate) fn arity(self, function: Value) -> Arity {
        match function.tag() {
            tag::CLOSURE => self.bytecode.arity(self.heap.function_of(function)),
            tag::PRIMITIVE => {
                Builtin::from_index(function.index()).arity().expect("a primitive is a function")
            }
            _ if let Some(labelled) = Labelled::read(self.heap, function) => {
                self.arity(labelled.function)
            }
            _ => {
                debug_assert_eq!(function.opaque_kind(), Some(Opaque::Continuation));
                Arity { least: 0, most: None }
            }
        }
    }

    /// The text of any value but an array.
    pub(super) fn atom(self, value: Value) -> String {
        match value.type_of() {
            Type::Number => match value.as_array_index() {
                // This is only a quicker way to the same digits.
                Some(whole) => whole.to_string(),
                None => ryu_js::Buffer::new().format(value.float()).to_owned(),
            },
            Type::String => quote(self.heap.pieces(value).flatten().copied()),
            Type::Boolean => (value == Value::TRUE).to_string(),
            Type::Null => "null".to_owned(),
            Type::Undefined => "undefined".to_owned(),
            Type::Unassigned => "*unassigned*".to_owned(),
            Type::Function => match self.definition(value) {
                Definition::Library(builtin) => {
                    format!("function {} {{\n\t[implementation hidden]\n}}", builtin.heading())
                }
                Definition::Export(export) => format!(
                    "function {} {{\n\t[Function from {}\n\tImplementation hidden]\n}}",
                    export.name(),
                    export.module().name()
                ),
                Definition::Labelled(label) => label,
                Definition::Lambda(module, lambda) => unparse::function(module, lambda),
                Definition::Continuation => "continuation".to_owned(),
            },
            Type::Opaque => self.opaque_text(value),
            Type::Array => unreachable!("an array is written element by element"),
        }
    }

    fn opaque_text(self, value: Value) -> String {
        if let Some(Point { coordinates, colour }) = Point::read(self.heap, value) {
            let [x, y, z] = coordinates.map(|number| self.atom(Value::computed(number)));
            let [r, g, b] = colour.map(|channel| self.atom(Value::computed(channel / 255.0)));
            return format!("({x}, {y}, {z}, Color: {r},{g},{b},1)");
        }
        match value.opaque_kind() {
            Some(Opaque::Rune) => "<Rune>".to_owned(),
            Some(Opaque::DrawingResult) => DrawingResult::label(self.heap, value),
            // Only a debugger that shows the modules' own frames comes across one.
            Some(Opaque::Private) => "<Private>".to_owned(),
            other => unreachable!("{other:?} is a function"),
        }
    }

    /// Asks for the memory to write a string out, beside `bytes_so_far`. A rope may be far longer
    /// than the memory that it takes, and an escape longer than its character.
    pub(super) fn afford_text_of(
        self,
        string: Value,
        mut bytes_so_far: usize,
    ) -> Result<(), Fault> {
        self.may_go_on(bytes_so_far + self.heap.string_length(string))?;
        for piece in self.heap.pieces(string) {
            bytes_so_far += piece.iter().map(|&unit| quoted_bytes(unit)).sum::<usize>();
            self.may_go_on(bytes_so_far)?;
        }
        Ok(())
    }

    /// Whether a string is written as it is, between its quotes.
    pub(crate) fn needs_no_escape(self, string: Value) -> Result<bool, Fault> {
        // A debugger's watch is refused here, before it walks a very long rope.
        self.heap.check_size(self.heap.string_length(string) / 4)?;
        for piece in self.heap.pieces(string) {
            check_interrupt(self.interrupt)?;
            if piece.iter().any(|&unit| may_be_escaped(unit)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Shared structure can make a text exponentially longer than its value. So whatever writes one
    /// asks here, as it goes, whether it has been interrupted or has passed the memory limit.
    pub(crate) fn may_go_on(self, bytes_so_far: usize) -> Result<(), Fault> {
        check_interrupt(self.interrupt)?;
        self.heap.afford(bytes_so_far / 8)
    }
}

/// A function's name, or for one without, its parameters: `amount => ...`.
pub fn lambda_title(module: &Module, lambda: NodeId) -> String {
    match module.function_name(lambda) {
        Some(name) => syntax::shortened(name.chars(), LONGEST),
        None => {
            syntax::shortened(unparse::before_arrow(module, lambda).chars(), LONGEST) + " => ..."
        }
    }
}
