//! A value in full, with js-slang's wrapping, truncation and cycles.
//!
//! The first pass makes an *outline* of the arrays, and finds which fit on one line. The second
//! writes the text. An array that is reached twice is measured once. The outline has nothing about
//! the other values, so printing needs little more memory than the text.

use rustc_hash::FxHashMap;

use super::view::View;
use crate::fault::Fault;
use crate::heap::Heap;
use crate::value::Value;

/// What lies deeper than this is cut off. Each element of a list in box notation is one level.
const DEEPEST: usize = 100;
/// About what a short number takes on a line of its own.
const USUAL_ELEMENT_BYTES: usize = 8;

const CIRCULAR: &str = "...<circular>";
const TRUNCATED: &str = "...<truncated>";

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
            return self.afforded_atom(value, 0);
        }
        let mut measurer = Measurer {
            view: self,
            width: style.width,
            outline: Outline::default(),
            open: Vec::new(),
            ancestors: Vec::new(),
            known: FxHashMap::default(),
        };
        let whole = measurer.measure(value, style.lists)?.form;
        let outline = std::mem::take(&mut measurer.outline);
        drop(measurer);
        let mut writer =
            Writer { view: self, indent: style.indent, outline: &outline, text: String::new() };
        writer.write_array(value, whole, 0)?;
        Ok(writer.text)
    }

    fn afforded_atom(self, value: Value, bytes_so_far: usize) -> Result<String, Fault> {
        if value.is_string() {
            self.afford_text_of(value, bytes_so_far)?;
        }
        Ok(self.atom(value))
    }
}

/// There may be millions of groups, so none has an allocation of its own.
#[derive(Default)]
struct Outline {
    groups: Vec<Group>,
    /// For one group after another, a form for each of its elements that is an array.
    forms: Vec<Form>,
}

impl Outline {
    fn bytes(&self) -> usize {
        size_of_val(&*self.groups) + size_of_val(&*self.forms)
    }
}

/// How an array is written, in one place where it is reached.
#[derive(Clone, Copy)]
enum Form {
    /// By its position in the outline.
    Group(u32),
    Circular,
    Truncated,
}

/// An array whose elements are written out.
#[derive(Clone, Copy)]
struct Group {
    brackets: Brackets,
    first_form: u32,
    /// In UTF-16 units. It is `None` if the group does not fit on one line.
    width: Option<f64>,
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

    /// The values that stand between these brackets.
    fn contents(self, heap: &Heap, array: Value) -> Box<dyn Iterator<Item = Value> + '_> {
        match self {
            Brackets::List => Box::new(heap.heads(array)),
            Brackets::Pair | Brackets::Array => Box::new(heap.elements(array)),
        }
    }
}

struct Measurer<'a> {
    view: View<'a>,
    width: f64,
    outline: Outline,
    /// The forms so far of each of the ancestors.
    open: Vec<Form>,
    ancestors: Vec<Value>,
    /// The position of each group that has no cycle.
    known: FxHashMap<Sighting, u32>,
}

/// An array, and whether a list is written with `list` where it has been reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sighting {
    address: u32,
    lists: bool,
}

struct Measured {
    form: Form,
    /// It leads back to one of its ancestors, so its text depends on how it was reached.
    is_circular: bool,
}

impl Measurer<'_> {
    fn measure(&mut self, array: Value, lists: bool) -> Result<Measured, Fault> {
        if self.ancestors.contains(&array) {
            return Ok(Measured { form: Form::Circular, is_circular: true });
        }
        if self.ancestors.len() > DEEPEST {
            return Ok(Measured { form: Form::Truncated, is_circular: false });
        }
        let sighting = Sighting { address: array.index() as u32, lists };
        if let Some(&position) = self.known.get(&sighting) {
            return Ok(Measured { form: Form::Group(position), is_circular: false });
        }
        let measured = self.measure_group(array, lists)?;
        if let Measured { form: Form::Group(position), is_circular: false } = measured {
            self.known.insert(sighting, position);
        }
        Ok(measured)
    }

    fn measure_group(&mut self, array: Value, lists: bool) -> Result<Measured, Fault> {
        let heap = self.view.heap;
        // A sparse array may be billions of elements long, and should fail before it is walked.
        self.view.may_go_on(USUAL_ELEMENT_BYTES * heap.array_length(array) as usize)?;
        let brackets = if !heap.is_pair(array) {
            Brackets::Array
        } else if lists && heap.is_list(array) {
            Brackets::List
        } else {
            Brackets::Pair
        };

        self.ancestors.push(array);
        let first_open = self.open.len();
        let mut is_circular = false;
        // This is the width between the brackets so far, for as long as the group fits on one line.
        let mut inside = Some(0.0);
        for (index, element) in brackets.contents(heap, array).enumerate() {
            self.view.may_go_on(self.bytes())?;
            let separator = if index == 0 { 0.0 } else { ", ".len() as f64 };
            if element.is_array() {
                // As in js-slang, a list inside an array is written in box notation.
                let measured = self.measure(element, lists && brackets != Brackets::Array)?;
                self.open.push(measured.form);
                is_circular |= measured.is_circular;
                inside =
                    inside.and_then(|it| self.widen(it + separator, self.width_of(measured.form)));
            } else if let Some(so_far) = inside {
                inside = self.widen(so_far + separator, self.width_of_atom(element)?);
            }
        }
        self.ancestors.pop();

        self.view.may_go_on(self.bytes() + size_of_val(&self.open[first_open..]))?;
        let position = u32::try_from(self.outline.groups.len()).map_err(|_| self.too_large())?;
        self.outline.groups.push(Group {
            brackets,
            first_form: u32::try_from(self.outline.forms.len()).map_err(|_| self.too_large())?,
            width: inside.map(|it| it + (brackets.open().len() + brackets.close().len()) as f64),
        });
        self.outline.forms.extend(self.open.drain(first_open..));
        Ok(Measured { form: Form::Group(position), is_circular })
    }

    /// `None` if the element takes several lines, or makes this one too wide.
    fn widen(&self, so_far: f64, element: Option<f64>) -> Option<f64> {
        let width = so_far + element?;
        if width > self.width { None } else { Some(width) }
    }

    fn width_of(&self, form: Form) -> Option<f64> {
        match form {
            Form::Group(position) => self.outline.groups[position as usize].width,
            Form::Circular => Some(CIRCULAR.len() as f64),
            Form::Truncated => Some(TRUNCATED.len() as f64),
        }
    }

    fn width_of_atom(&self, value: Value) -> Result<Option<f64>, Fault> {
        let text = self.view.afforded_atom(value, self.bytes())?;
        Ok(if text.contains('\n') { None } else { Some(text.encode_utf16().count() as f64) })
    }

    /// A hash table that grows is briefly there twice, so it counts double.
    fn bytes(&self) -> usize {
        let known = 2 * self.known.capacity() * size_of::<(Sighting, u32)>();
        self.outline.bytes() + size_of_val(&*self.open) + known
    }

    fn too_large(&self) -> Fault {
        Fault::out_of_memory(self.view.heap.limit_bytes())
    }
}

struct Writer<'a> {
    view: View<'a>,
    indent: usize,
    outline: &'a Outline,
    text: String,
}

// In each of these, `margin` is the column where a new line of the value starts.
impl Writer<'_> {
    fn write_array(&mut self, array: Value, form: Form, margin: usize) -> Result<(), Fault> {
        match form {
            Form::Group(position) => {
                let group = self.outline.groups[position as usize];
                syntax::recurse(|| self.write_group(array, group, margin))?;
            }
            Form::Circular => self.text += CIRCULAR,
            Form::Truncated => self.text += TRUNCATED,
        }
        Ok(())
    }

    fn write_group(&mut self, array: Value, group: Group, margin: usize) -> Result<(), Fault> {
        let Group { brackets, first_form, width } = group;
        let fits_on_one_line = width.is_some();
        let open = brackets.open();
        let indent = if fits_on_one_line { open.len() } else { open.len().max(self.indent) };
        self.text += open;
        self.write_spaces(indent - open.len());

        let mut forms = self.outline.forms[first_form as usize..].iter();
        for (index, element) in brackets.contents(self.view.heap, array).enumerate() {
            self.view.may_go_on(self.bytes())?;
            // The tail of a pair is not indented, or a long list would march off to the right.
            let is_tail = brackets == Brackets::Pair && index == 1;
            let margin = if is_tail { margin } else { margin + indent };
            if index > 0 && fits_on_one_line {
                self.text += ", ";
            } else if index > 0 {
                self.text += ",\n";
                self.write_spaces(margin);
            }
            if element.is_array() {
                let form = *forms.next().expect("each array among the elements has been measured");
                self.write_array(element, form, margin)?;
            } else {
                self.write_atom(element, margin)?;
            }
        }
        self.text += brackets.close();
        Ok(())
    }

    fn write_atom(&mut self, value: Value, margin: usize) -> Result<(), Fault> {
        let atom = self.view.afforded_atom(value, self.bytes())?;
        for (index, line) in atom.split('\n').enumerate() {
            // For a moment the line is there twice.
            self.view.may_go_on(self.bytes() + atom.len() + line.len())?;
            if index > 0 {
                self.text += "\n";
                self.write_spaces(margin);
            }
            self.text += line;
        }
        Ok(())
    }

    fn write_spaces(&mut self, count: usize) {
        self.text.extend(std::iter::repeat_n(' ', count));
    }

    fn bytes(&self) -> usize {
        self.outline.bytes() + self.text.len()
    }
}
