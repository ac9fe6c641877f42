//! A value in full, with js-slang's wrapping, truncation and cycles.
//!
//! The first pass measures each part, and the second writes it on one line if it fits and on
//! several if not. Shared structure can make the text exponentially longer than the value, so both
//! keep to the memory limit and can be interrupted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::View;
use crate::failure::Fault;
use crate::value::{Value, tag};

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

struct Part {
    shape: Shape,
    /// In UTF-16 units, were it on one line.
    width: f64,
    fits: bool,
}

enum Shape {
    Text(Box<str>),
    Group(Brackets, Box<[u32]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Brackets {
    Pair,
    Array,
    List,
}

impl Brackets {
    fn signs(self) -> (&'static str, &'static str) {
        if self == Brackets::List { ("list(", ")") } else { ("[", "]") }
    }
}

impl View<'_> {
    pub(crate) fn stringify(self, value: Value, style: Style) -> Result<String, Fault> {
        if value.tag() != tag::ARRAY {
            return Ok(self.atom(value));
        }
        let mut printer = Printer {
            view: self,
            style,
            parts: Vec::new(),
            bytes: 0,
            ancestors: Vec::new(),
            known: FxHashMap::default(),
            text: String::new(),
        };
        let (whole, _) = printer.measure(value, style.lists)?;
        printer.write(whole, 0)?;
        Ok(printer.text)
    }

    /// What JavaScript makes of a value where it wants a string: an array is its elements with
    /// commas between, leaving out `null`, `undefined` and any array that contains itself.
    pub(crate) fn javascript_text(self, value: Value) -> Result<String, Fault> {
        let mut text = String::new();
        // Each array that is being written, and the index that it has come to.
        let (mut open, mut inside) = (Vec::new(), FxHashSet::default());
        let mut next = Some(value);
        loop {
            match next.take() {
                Some(array) if array.tag() == tag::ARRAY => {
                    open.extend(inside.insert(array).then_some((array, 0)))
                }
                Some(Value::NULL | Value::UNDEFINED) if !open.is_empty() => {}
                Some(string) if string.is_string() => text += &self.heap.text(string),
                Some(other) => text += &self.atom(other),
                None => {}
            }
            let Some((array, index)) = open.pop() else { return Ok(text) };
            self.check(text.len())?;
            if index < self.heap.array_length(array) {
                text += if index > 0 { "," } else { "" };
                next = Some(self.heap.element(array, index));
                open.push((array, index + 1));
            } else {
                inside.remove(&array);
            }
        }
    }

    fn check(self, bytes: usize) -> Result<(), Fault> {
        self.interrupt.check()?;
        self.heap.afford(bytes / 8)
    }
}

struct Printer<'a> {
    view: View<'a>,
    style: Style,
    parts: Vec<Part>,
    /// Roughly what the parts take.
    bytes: usize,
    ancestors: Vec<Value>,
    /// The part for each value that has been measured and contains no cycle.
    known: FxHashMap<(Value, bool), u32>,
    text: String,
}

impl Printer<'_> {
    /// The value's part, and whether it leads back to one of its ancestors.
    fn measure(&mut self, value: Value, lists: bool) -> Result<(u32, bool), Fault> {
        let heap = self.view.heap;
        if value.tag() != tag::ARRAY {
            return Ok((self.text_part(self.view.atom(value))?, false));
        } else if self.ancestors.contains(&value) {
            return Ok((self.text_part("...<circular>".to_owned())?, true));
        } else if self.ancestors.len() > DEEPEST {
            return Ok((self.text_part("...<truncated>".to_owned())?, false));
        } else if let Some(&part) = self.known.get(&(value, lists)) {
            return Ok((part, false));
        }
        self.view.check(size_of::<Part>() * heap.array_length(value) as usize)?;
        let (brackets, elements): (Brackets, Vec<Value>) = match heap.is_pair(value) {
            true if lists && heap.is_list(value) => (Brackets::List, heap.heads(value).collect()),
            true => (Brackets::Pair, heap.elements(value).collect()),
            false => (Brackets::Array, heap.elements(value).collect()),
        };
        self.ancestors.push(value);
        let (mut parts, mut circular) = (Vec::with_capacity(elements.len()), false);
        for element in elements {
            let (part, leads_back) = self.measure(element, lists && brackets != Brackets::Array)?;
            parts.push(part);
            circular |= leads_back;
        }
        self.ancestors.pop();
        let part = self.group_part(brackets, parts)?;
        if !circular {
            self.known.insert((value, lists), part);
        }
        Ok((part, circular))
    }

    fn text_part(&mut self, text: String) -> Result<u32, Fault> {
        self.bytes += text.len();
        let (width, fits) = (text.encode_utf16().count() as f64, !text.contains('\n'));
        self.add(Part { shape: Shape::Text(text.into()), width, fits })
    }

    fn group_part(&mut self, brackets: Brackets, parts: Vec<u32>) -> Result<u32, Fault> {
        self.bytes += 4 * parts.len();
        let inner = || parts.iter().map(|&part| &self.parts[part as usize]);
        let inside = inner().map(|part| part.width).sum::<f64>()
            + 2.0 * parts.len().saturating_sub(1) as f64;
        let too_wide = inside > self.style.width;
        let fits = parts.is_empty() || !too_wide && inner().all(|part| part.fits);
        let (open, close) = brackets.signs();
        let width = inside + (open.len() + close.len()) as f64;
        self.add(Part { shape: Shape::Group(brackets, parts.into()), width, fits })
    }

    fn add(&mut self, part: Part) -> Result<u32, Fault> {
        self.bytes += size_of::<Part>();
        self.view.check(self.bytes)?;
        self.parts.push(part);
        Ok(self.parts.len() as u32 - 1)
    }

    /// `margin` is where a new line of this part starts.
    fn write(&mut self, part: u32, margin: usize) -> Result<(), Fault> {
        self.view.check(self.text.len())?;
        let Part { shape, fits, .. } = &self.parts[part as usize];
        let on_one_line = *fits;
        let (brackets, parts) = match shape {
            Shape::Text(text) => {
                self.text += &if on_one_line {
                    text.to_string()
                } else {
                    text.replace('\n', &new_line(margin))
                };
                return Ok(());
            }
            Shape::Group(brackets, parts) => (*brackets, parts.clone()),
        };
        let (open, close) = brackets.signs();
        let indent = if on_one_line { open.len() } else { open.len().max(self.style.indent) };
        self.text += &format!("{open:indent$}");
        for (index, &inner) in parts.iter().enumerate() {
            // The tail of a pair is not indented, or a long list would march off to the right.
            let margin =
                if brackets == Brackets::Pair && index == 1 { margin } else { margin + indent };
            if index > 0 {
                self.text += ",";
                self.text += &if on_one_line { " ".to_owned() } else { new_line(margin) };
            }
            syntax::recurse(|| self.write(inner, margin))?;
        }
        self.text += close;
        Ok(())
    }
}

fn new_line(margin: usize) -> String {
    format!("\n{}", " ".repeat(margin))
}
