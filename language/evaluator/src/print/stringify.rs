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
            parts: Parts::default(),
            open: Vec::new(),
            ancestors: Vec::new(),
            known: FxHashMap::default(),
        };
        let whole = measurer.measure(value, style.lists)?.part;
        let parts = std::mem::take(&mut measurer.parts);
        drop(measurer);
        let mut writer =
            Writer { view: self, indent: style.indent, parts: &parts, text: String::new() };
        writer.write(whole, 0)?;
        Ok(writer.text)
    }

    fn afforded_atom(self, value: Value) -> Result<String, Fault> {
        if value.is_string() {
            self.afford_text_of(value, 0)?;
        }
        Ok(self.atom(value))
    }
}

/// A position in the list of parts.
type PartId = u32;

/// There may be millions of parts, so none has an allocation of its own.
#[derive(Default)]
struct Parts {
    all: Vec<Part>,
    /// The texts of the parts without brackets, one after another.
    texts: String,
    /// The same for the parts inside each of the others.
    inner: Vec<PartId>,
}

impl Parts {
    fn bytes(&self) -> usize {
        size_of_val(&*self.all) + self.texts.len() + size_of_val(&*self.inner)
    }
}

#[derive(Clone, Copy)]
struct Part {
    brackets: Option<Brackets>,
    /// Where its text is, or with brackets, its inner parts.
    start: usize,
    length: u32,
    /// In UTF-16 units, were it on one line.
    width: f64,
    fits_on_one_line: bool,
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
    parts: Parts,
    /// The parts so far of each of the ancestors.
    open: Vec<PartId>,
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
            if value.is_string() {
                self.view.afford_text_of(value, self.bytes())?;
            }
            self.add_text(&self.view.atom(value))?
        } else if is_circular {
            self.add_text("...<circular>")?
        } else if self.ancestors.len() > DEEPEST {
            self.add_text("...<truncated>")?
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
        let elements: &mut dyn Iterator<Item = Value> = match brackets {
            Brackets::List => &mut heap.heads(array),
            Brackets::Pair | Brackets::Array => &mut heap.elements(array),
        };

        self.ancestors.push(array);
        let first = self.open.len();
        let mut is_circular = false;
        for element in elements {
            // As in js-slang, a list inside an array is written in box notation.
            let measured = self.measure(element, lists && brackets != Brackets::Array)?;
            self.open.push(measured.part);
            is_circular |= measured.is_circular;
        }
        self.ancestors.pop();

        let part = self.add_group(brackets, first)?;
        if !is_circular {
            self.known.insert((array, lists), part);
        }
        Ok(Measured { part, is_circular })
    }

    fn add_text(&mut self, text: &str) -> Result<PartId, Fault> {
        // For a moment the text is there twice.
        self.view.may_go_on(self.bytes() + 2 * text.len())?;
        let part = Part {
            brackets: None,
            start: self.parts.texts.len(),
            length: u32::try_from(text.len()).map_err(|_| self.too_large())?,
            width: text.encode_utf16().count() as f64,
            fits_on_one_line: !text.contains('\n'),
        };
        self.parts.texts += text;
        Ok(self.add(part))
    }

    /// Its parts are the open ones from `first` on.
    fn add_group(&mut self, brackets: Brackets, first: usize) -> Result<PartId, Fault> {
        let parts = &self.open[first..];
        self.view.may_go_on(self.bytes() + size_of_val(parts))?;
        let inner = || parts.iter().map(|&part| &self.parts.all[part as usize]);
        let separators = ", ".len() * parts.len().saturating_sub(1);
        let inside = inner().map(|part| part.width).sum::<f64>() + separators as f64;
        let is_too_wide = inside > self.width;
        let part = Part {
            brackets: Some(brackets),
            start: self.parts.inner.len(),
            length: u32::try_from(parts.len()).map_err(|_| self.too_large())?,
            width: inside + (brackets.open().len() + brackets.close().len()) as f64,
            fits_on_one_line: parts.is_empty()
                || !is_too_wide && inner().all(|part| part.fits_on_one_line),
        };
        self.parts.inner.extend(self.open.drain(first..));
        Ok(self.add(part))
    }

    fn add(&mut self, part: Part) -> PartId {
        self.parts.all.push(part);
        self.parts.all.len() as PartId - 1
    }

    /// A hash table that grows is briefly there twice, so it counts double.
    fn bytes(&self) -> usize {
        let known = 2 * self.known.capacity() * size_of::<((Value, bool), PartId)>();
        self.parts.bytes() + size_of_val(&*self.open) + known
    }

    fn too_large(&self) -> Fault {
        Fault::out_of_memory(self.view.heap.limit_bytes())
    }
}

struct Writer<'a> {
    view: View<'a>,
    indent: usize,
    parts: &'a Parts,
    text: String,
}

impl Writer<'_> {
    /// `margin` is the column where a new line of this part starts.
    fn write(&mut self, part: PartId, margin: usize) -> Result<(), Fault> {
        let parts = self.parts;
        let Part { brackets, start, length, fits_on_one_line, .. } = parts.all[part as usize];
        let extent = start..start + length as usize;
        self.view.may_go_on(parts.bytes() + self.text.len() + extent.len())?;
        match brackets {
            None if fits_on_one_line => self.text += &parts.texts[extent],
            None => self.text += &parts.texts[extent].replace('\n', &new_line(margin)),
            Some(brackets) => {
                let open = brackets.open();
                let indent =
                    if fits_on_one_line { open.len() } else { open.len().max(self.indent) };
                self.text += &format!("{open:indent$}");
                for (index, &inner) in parts.inner[extent].iter().enumerate() {
                    // The tail of a pair is not indented, or a long list would march off to the right.
                    let is_tail = brackets == Brackets::Pair && index == 1;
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
