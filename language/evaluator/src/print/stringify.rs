//! A value in full, with js-slang's wrapping, truncation and cycles.
//!
//! The first pass measures each part, and the second writes it on one line if it fits and on
//! several if not. A value that is reached twice is measured once.

use rustc_hash::FxHashMap;

use super::view::View;
use crate::fault::Fault;
use crate::value::Value;

/// What lies deeper than this is cut off. Each element of a list in box notation is one level.
const DEEPEST: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) indent: usize,
    pub(crate) width: f64,
    /// Whether a list is written `list(1, 2)`.
    pub(crate) lists: bool,
}

impl Default for Style {
    fn default() -> Style {
        Style { indent: 2, width: 80.0, lists: false }
    }
}

impl View<'_> {
    pub(crate) fn stringify(self, value: Value, style: Style) -> Result<String, Fault> {
        if !value.is_array() {
            return self.afforded_atom(value);
        }
        let mut measurer = Measurer {
            view: self,
            width: style.width,
            parts: Vec::new(),
            bytes: 0,
            ancestors: Vec::new(),
            known: FxHashMap::default(),
        };
        let whole = measurer.measure(value, style.lists)?.part;
        let mut writer = Writer {
            view: self,
            indent: style.indent,
            parts: &measurer.parts,
            text: String::new(),
        };
        writer.write(whole, 0)?;
        Ok(writer.text)
    }

    /// A rope may be far longer than the memory that it takes.
    fn afforded_atom(self, value: Value) -> Result<String, Fault> {
        if value.is_string() {
            self.may_go_on(self.heap.string_length(value))?;
        }
        Ok(self.atom(value))
    }
}

/// A position in the list of parts.
type PartId = u32;

struct Part {
    shape: Shape,
    /// In UTF-16 units, were it on one line.
    width: f64,
    fits_on_one_line: bool,
}

enum Shape {
    Text(Box<str>),
    Group(Brackets, Box<[PartId]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Brackets {
    Pair,
    Array,
    List,
}

impl Brackets {
    fn open(self) -> &'static str {
        if self == Brackets::List { "list(" } else { "[" }
    }

    fn close(self) -> &'static str {
        if self == Brackets::List { ")" } else { "]" }
    }
}

struct Measurer<'a> {
    view: View<'a>,
    width: f64,
    parts: Vec<Part>,
    /// Roughly what the parts take.
    bytes: usize,
    ancestors: Vec<Value>,
    /// By an array and whether it is written with `list`, its part, unless that has a cycle.
    known: FxHashMap<(Value, bool), PartId>,
}

struct Measured {
    part: PartId,
    /// It leads back to one of its ancestors, so its text depends on how it was reached.
    is_circular: bool,
}

impl Measurer<'_> {
    fn measure(&mut self, value: Value, lists: bool) -> Result<Measured, Fault> {
        let is_circular = value.is_array() && self.ancestors.contains(&value);
        let part = if !value.is_array() {
            self.add_text(self.view.afforded_atom(value)?)?
        } else if is_circular {
            self.add_text("...<circular>".to_owned())?
        } else if self.ancestors.len() > DEEPEST {
            self.add_text("...<truncated>".to_owned())?
        } else if let Some(&part) = self.known.get(&(value, lists)) {
            part
        } else {
            return self.measure_array(value, lists);
        };
        Ok(Measured { part, is_circular })
    }

    fn measure_array(&mut self, array: Value, lists: bool) -> Result<Measured, Fault> {
        let heap = self.view.heap;
        self.view.may_go_on(size_of::<Part>() * heap.array_length(array) as usize)?;
        let brackets = if !heap.is_pair(array) {
            Brackets::Array
        } else if lists && heap.is_list(array) {
            Brackets::List
        } else {
            Brackets::Pair
        };
        let elements: Vec<Value> = match brackets {
            Brackets::List => heap.heads(array).collect(),
            Brackets::Pair | Brackets::Array => heap.elements(array).collect(),
        };

        self.ancestors.push(array);
        let mut parts = Vec::with_capacity(elements.len());
        let mut is_circular = false;
        for element in elements {
            // As in js-slang, a list inside an array is written in box notation.
            let measured = self.measure(element, lists && brackets != Brackets::Array)?;
            parts.push(measured.part);
            is_circular |= measured.is_circular;
        }
        self.ancestors.pop();

        let part = self.add_group(brackets, parts)?;
        if !is_circular {
            self.known.insert((array, lists), part);
        }
        Ok(Measured { part, is_circular })
    }

    fn add_text(&mut self, text: String) -> Result<PartId, Fault> {
        self.bytes += text.len();
        self.add(Part {
            width: text.encode_utf16().count() as f64,
            fits_on_one_line: !text.contains('\n'),
            shape: Shape::Text(text.into()),
        })
    }

    fn add_group(&mut self, brackets: Brackets, parts: Vec<PartId>) -> Result<PartId, Fault> {
        self.bytes += size_of_val(&*parts);
        let inner = || parts.iter().map(|&part| &self.parts[part as usize]);
        let separators = ", ".len() * parts.len().saturating_sub(1);
        let inside = inner().map(|part| part.width).sum::<f64>() + separators as f64;
        let is_too_wide = inside > self.width;
        let fits_on_one_line =
            parts.is_empty() || !is_too_wide && inner().all(|part| part.fits_on_one_line);
        let width = inside + (brackets.open().len() + brackets.close().len()) as f64;
        self.add(Part { shape: Shape::Group(brackets, parts.into()), width, fits_on_one_line })
    }

    fn add(&mut self, part: Part) -> Result<PartId, Fault> {
        self.bytes += size_of::<Part>();
        self.view.may_go_on(self.bytes)?;
        self.parts.push(part);
        Ok(self.parts.len() as PartId - 1)
    }
}

struct Writer<'a> {
    view: View<'a>,
    indent: usize,
    parts: &'a [Part],
    text: String,
}

impl Writer<'_> {
    /// `margin` is the column where a new line of this part starts.
    fn write(&mut self, part: PartId, margin: usize) -> Result<(), Fault> {
        self.view.may_go_on(self.text.len())?;
        let Part { ref shape, fits_on_one_line, .. } = self.parts[part as usize];
        match shape {
            Shape::Text(text) if fits_on_one_line => self.text += text,
            Shape::Text(text) => self.text += &text.replace('\n', &new_line(margin)),
            Shape::Group(brackets, parts) => {
                let open = brackets.open();
                let indent =
                    if fits_on_one_line { open.len() } else { open.len().max(self.indent) };
                self.text += &format!("{open:indent$}");
                for (index, &inner) in parts.iter().enumerate() {
                    // The tail of a pair is not indented, or a long list would march off to the right.
                    let is_tail = *brackets == Brackets::Pair && index == 1;
                    let margin = if is_tail { margin } else { margin + indent };
                    if index > 0 && fits_on_one_line {
                        self.text += ", ";
                    } else if index > 0 {
                        self.text += ",";
                        self.text += &new_line(margin);
                    }
                    syntax::recurse(|| self.write(inner, margin))?;
                }
                self.text += brackets.close();
            }
        }
        Ok(())
    }
}

fn new_line(margin: usize) -> String {
    format!("\n{}", " ".repeat(margin))
}
