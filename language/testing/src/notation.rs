//! Values and expected data in list notation, on one line and at a small cost whatever their size.

use analysis::Datum;
use evaluator::{Array, Machine, Type, Value, quote};

/// In bytes. Beyond it, a text only closes its brackets.
const LONGEST: usize = 2_000;
/// A pair whose head and tail have been mixed up nests once for each element, and would otherwise be
/// written as little but brackets.
const DEEPEST: usize = 30;

/// A value as an expectation would name it. `None` if it is too large for a comment, refers to itself,
/// or has a part that is no data, such as a function.
pub fn as_data(machine: &Machine, value: Value) -> Option<String> {
    let mut writer = Writer::default();
    writer.value(machine, value);
    (!writer.is_inexact).then_some(writer.text)
}

pub(crate) fn of_value(machine: &Machine, value: Value) -> String {
    let mut writer = Writer::default();
    writer.value(machine, value);
    writer.text
}

pub(crate) fn of_data(data: &[Datum]) -> String {
    let mut writer = Writer::default();
    writer.group("", data, "", Writer::datum);
    if writer.is_rounded { format!("about {}", writer.text) } else { writer.text }
}

#[derive(Default)]
struct Writer {
    text: String,
    /// The text does not say all that there is to the value.
    is_inexact: bool,
    is_rounded: bool,
    /// The serial numbers of the pairs and arrays whose brackets are open.
    ancestors: Vec<u64>,
}

impl Writer {
    fn datum(&mut self, datum: &Datum) {
        match datum {
            Datum::Number(number) => {
                self.is_rounded |= number.tolerance > 0.0;
                self.text += &number.written;
            }
            Datum::String(units) => self.string(units.iter().copied(), units.len()),
            Datum::Boolean(boolean) => self.text += &boolean.to_string(),
            Datum::Undefined => self.text += "undefined",
            Datum::List(elements) if elements.is_empty() => self.text += "null",
            Datum::List(elements) => self.group("list(", elements, ")", Writer::datum),
            Datum::Array(elements) => self.group("[", elements, "]", Writer::datum),
        }
    }

    fn value(&mut self, machine: &Machine, value: Value) {
        let values = machine.values();
        if let Some(array) = values.array(value) {
            self.array(machine, array);
        } else if let Some(length) = values.text_length(value) {
            self.string(machine.units_of(value), length);
        } else {
            self.is_inexact |= matches!(value.type_of(), Type::Function | Type::Opaque);
            self.text += &values.preview(value);
        }
    }

    fn array(&mut self, machine: &Machine, array: Array<'_>) {
        if self.ancestors.contains(&array.serial()) {
            self.is_inexact = true;
            self.text += "...<circular>";
            return;
        }
        if self.ancestors.len() == DEEPEST {
            self.is_inexact = true;
            self.text += "...";
            return;
        }
        self.ancestors.push(array.serial());
        let write = |writer: &mut Writer, element| writer.value(machine, element);
        match elements_of_list(machine, array) {
            Some(elements) => self.group("list(", elements, ")", write),
            None => self.group("[", array.elements(), "]", write),
        }
        self.ancestors.pop();
    }

    fn string(&mut self, units: impl Iterator<Item = u16>, length: usize) {
        // These would end the line of a comment in some editors.
        self.text += &quote(units.take(LONGEST))
            .replace('\u{2028}', "\\u2028")
            .replace('\u{2029}', "\\u2029");
        if length > LONGEST {
            self.is_inexact = true;
            self.text += "...";
        }
    }

    fn group<T>(
        &mut self,
        open: &str,
        elements: impl IntoIterator<Item = T>,
        close: &str,
        write: impl Fn(&mut Writer, T),
    ) {
        self.text += open;
        for (index, element) in elements.into_iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if self.text.len() >= LONGEST {
                self.is_inexact = true;
                self.text += "...";
                break;
            }
            syntax::recurse(|| write(self, element));
        }
        self.text += close;
    }
}

/// A chain of pairs that is too long to be written counts as a list, however it ends.
fn elements_of_list(machine: &Machine, first: Array<'_>) -> Option<Vec<Value>> {
    let mut elements = Vec::new();
    let mut pair = first;
    while pair.is_pair() {
        elements.push(pair.element(0));
        let tail = pair.element(1);
        if tail.type_of() == Type::Null || elements.len() == LONGEST {
            return Some(elements);
        }
        pair = machine.values().array(tail).filter(|next| next.serial() != first.serial())?;
    }
    None
}
