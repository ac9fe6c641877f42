//! The values that frames hold, and those that they hold in turn.

use evaluator::{Closure, Type, Unit, Value};
use syntax::Kind;

use super::thing::Thing;
use super::{Capture, MOST_FRAMES, code};
use crate::label::{Label, count};
use crate::model::{Content, EMPTY, Function, Key, NodeId, Shape, Slot};
use crate::selection::{Binding, is_top_level};

pub(super) const MOST_BINDINGS: usize = 48;
/// Pairs, arrays and functions.
const MOST_OBJECTS: usize = 120;
/// Pointers to what another has led to already. These are the arrows that must find a long way.
pub(super) const MOST_SHARED: usize = 60;
/// How many pointers are followed from a name, and so how much of a long list is drawn.
const DEEPEST: usize = 21;
/// These three are in columns.
pub(super) const WIDEST_BINDING: usize = 36;
const WIDEST_CELL: usize = 20;
const WIDEST_ARRAY: i32 = 80;

impl Capture<'_> {
    pub(super) fn fill(&mut self) {
        while let Some((node, thing, depth)) = self.unfilled.pop_front() {
            if self.folds.has(self.nodes[node].key) {
                self.nodes[node].is_folded = true;
                self.nodes[node].slots = self.summary(thing).into_iter().collect();
                continue;
            }
            self.nodes[node].slots = match thing {
                Thing::Frame(frame) => self.bindings(frame),
                Thing::Array(array) => self.cells(array, depth),
                Thing::Function(_) => Vec::new(),
                Thing::Rune(rune) => vec![Slot::unnamed(self.simple(rune, WIDEST_CELL))],
                Thing::Image(image) => {
                    vec![Slot::unnamed(Content::Remark(
                        self.words_for_image(image).as_str().into(),
                    ))]
                }
            };
        }
    }

    /// What is drawn in place of the contents of something that is folded.
    fn summary(&self, thing: Thing) -> Option<Slot> {
        let words = match thing {
            Thing::Frame(frame) => match self.machine.frames().values(frame).len() {
                0 => return None,
                names => format!("… {}", count(names, "name")),
            },
            Thing::Array(value) | Thing::Function(value) | Thing::Rune(value) => {
                self.machine.values().preview(value)
            }
            Thing::Image(image) => self.words_for_image(image),
        };
        Some(Slot::unnamed(Content::Remark(Label::fit(&words, WIDEST_CELL))))
    }

    fn words_for_image(&self, image: Value) -> String {
        let [width, height] = self.machine.values().image_size(image).expect("it is one");
        format!("image {width}×{height}")
    }

    pub(super) fn has_room(&self) -> bool {
        self.drawn.len() - self.frames < MOST_OBJECTS
    }

    fn bindings(&mut self, frame: evaluator::Frame) -> Vec<Slot> {
        let mut bindings = Binding::all_of(self.machine, frame);
        let unselected = self.keep_selected(frame, &mut bindings);
        // A program declares its helpers first and its data last, so the middle is left out.
        let left_out = MOST_BINDINGS / 2..bindings.len().saturating_sub(MOST_BINDINGS / 2);
        let mut slots = Vec::new();
        for (index, binding) in bindings.into_iter().enumerate() {
            if left_out.len() > 1 && left_out.contains(&index) {
                if index == left_out.start {
                    slots.push(Slot::more(left_out.len()));
                }
                continue;
            }
            let Binding { module, id, value, .. } = binding;
            let mut content = self.content(value, 0, WIDEST_BINDING);
            if let Content::Unassigned(lines) = &mut content
                && let Some(lambda) = binding.lambda()
            {
                *lines = Some(code::body(module, lambda, self.body_lines(frame.unit)).len());
            }
            let sign = if module.scopes[id].kind.is_constant() { " :=" } else { ":" };
            let name = format!("{}{sign}", &*Label::fit(binding.name(), WIDEST_BINDING));
            slots.push(Slot { name: Label::from(&*name), ..Slot::unnamed(content) });
        }
        slots.extend(unselected);
        slots
    }

    /// Takes out the bindings that are not wanted, and gives the row that stands for them.
    fn keep_selected(
        &self,
        frame: evaluator::Frame,
        bindings: &mut Vec<Binding<'_>>,
    ) -> Option<Slot> {
        // A function reaches all of its frames, but nearly every one would reach all the top level.
        let is_reached =
            self.selected.as_ref()?.has(Thing::Frame(frame)) && !is_top_level(self.machine, frame);
        let total = bindings.len();
        let noun = if self.selection.starts_from_names() && !is_reached {
            bindings.retain(|&binding| self.selection.has_name_of(binding));
            if bindings.is_empty() { "name" } else { "other name" }
        } else {
            bindings.retain(|&binding| !self.selection.hides(binding));
            "function"
        };
        let words = format!("… {}", count(total - bindings.len(), noun));
        (bindings.len() < total).then(|| Slot::unnamed(Content::Remark(words.as_str().into())))
    }

    fn cells(&mut self, array: Value, depth: usize) -> Vec<Slot> {
        let array = self.machine.values().array(array).expect("only an array has cells");
        let length = array.length();
        if length == 0 {
            return vec![Slot::unnamed(Content::Remark(EMPTY.into()))];
        }
        let mut slots = Vec::new();
        let mut width = 0;
        for index in 0..length {
            if width >= WIDEST_ARRAY && length - index > 1 {
                slots.push(Slot::more((length - index) as usize));
                break;
            }
            let content = self.content(array.element(index), depth, WIDEST_CELL);
            width += crate::shapes::cell_width(&content);
            slots.push(Slot::unnamed(content));
        }
        slots
    }

    pub(super) fn content(&mut self, value: Value, depth: usize, widest: usize) -> Content {
        let Some(thing) = Thing::of(self.machine, value) else { return self.simple(value, widest) };
        if let Some(closure) = self.machine.values().closure(value)
            && self.selection.hides_all_functions()
        {
            return self.function_in_place(closure);
        } else if let Some(&node) = self.drawn.get(&thing) {
            self.shared += 1;
            return if self.shared > MOST_SHARED {
                Content::Cut(None)
            } else {
                Content::Pointer(node)
            };
        } else if depth >= DEEPEST || !self.has_room() {
            return self.cut(value);
        }
        let values = self.machine.values();
        let node = if let Some(array) = values.array(value) {
            let shape = match thing {
                Thing::Image(_) if self.counting > 0 => Shape::Rune(values.small_image(value)),
                Thing::Image(_) => Shape::Rune(None),
                _ if array.is_pair() => Shape::Pair,
                _ => Shape::Array,
            };
            self.add(Key::Array(array.serial()), shape)
        } else if let Some(serial) = values.rune_serial(value) {
            // A capture that only looks for changes is never drawn.
            let picture = if self.counting > 0 { values.small_rune(value) } else { None };
            self.add(Key::described(("rune", serial)), Shape::Rune(picture))
        } else {
            self.function(values.closure(value).expect("any other thing is a function"))
        };
        self.drawn.insert(thing, node);
        self.unfilled.push_back((node, thing, depth + 1));
        Content::Pointer(node)
    }

    fn simple(&self, value: Value, widest: usize) -> Content {
        let preview = self.machine.values().preview(value);
        match value.type_of() {
            Type::Null => Content::Null,
            Type::Unassigned => Content::Unassigned(None),
            Type::Function => {
                Content::Remark(match self.machine.values().predeclared_name(value) {
                    Some(name) => format!("function {name}").as_str().into(),
                    // It is a module's label, such as `<RenderFunction(200)>`.
                    None => Label::fit(&preview, widest),
                })
            }
            Type::String | Type::Opaque => Content::Simple(Label::fit(&preview, widest)),
            _ => Content::Simple(Label::from(&*preview)),
        }
    }

    fn tail(&self, value: Value) -> Option<Value> {
        let array = self.machine.values().array(value)?;
        array.is_pair().then(|| array.element(1))
    }

    /// The mark in place of something that there is no room for.
    fn cut(&mut self, value: Value) -> Content {
        let is_undrawn_pair = |&value: &Value| {
            self.tail(value).is_some() && !self.drawn.contains_key(&Thing::Array(value))
        };
        let pairs = std::iter::successors(Some(value), |&pair| self.tail(pair));
        let interrupt = &self.machine.options().interrupt;
        let pairs = pairs.take_while(|pair| is_undrawn_pair(pair) && !interrupt.is_raised());
        let length = pairs.take(self.counting).count();
        let is_known = length > 1 && length < self.counting && !interrupt.is_raised();
        self.counting -= length;
        Content::Cut(is_known.then_some(length))
    }

    fn function(&mut self, closure: Closure) -> NodeId {
        let Closure { unit, lambda: node, environment: frame } = closure;
        let environment = if self.has_room_for(frame) {
            Content::Pointer(self.environment(frame))
        } else {
            Content::Remark(Label::from(&*self.label_of(frame)))
        };
        let module = self.machine.bytecode().module(unit);
        let Kind::Lambda(lambda) = &module.tree()[node] else { unreachable!("it is a closure's") };
        let parameters = code::parameters(module, lambda);
        let body = code::body(module, lambda, self.body_lines(unit));
        let key = Key::described((unit, node, self.key_of(frame)));
        self.add(key, Shape::Function(Function { parameters, body, environment }))
    }

    /// Such as "dispatch in E1". That frame is drawn, though no arrow leads to it.
    fn function_in_place(&mut self, closure: Closure) -> Content {
        let Closure { unit, lambda, environment: frame } = closure;
        if self.has_room_for(frame) {
            self.environment(frame);
        }
        let name = self.machine.bytecode().module(unit).function_name(lambda).unwrap_or("function");
        let words = format!("{} in {}", &*Label::fit(name, WIDEST_CELL), self.label_of(frame));
        Content::Remark(words.as_str().into())
    }

    fn has_room_for(&self, frame: Option<evaluator::Frame>) -> bool {
        let is_drawn = frame.is_none_or(|frame| self.drawn.contains_key(&Thing::Frame(frame)));
        self.with_frames && (is_drawn || self.frames < MOST_FRAMES)
    }

    fn body_lines(&mut self, unit: Unit) -> usize {
        *self
            .body_lines
            .entry(unit)
            .or_insert_with(|| code::most_lines(self.machine.bytecode().module(unit)))
    }
}
