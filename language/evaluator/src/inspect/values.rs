//! What a value holds, and how it reads.

use std::sync::Arc;

use analysis::{AcademyModule, Builtin, ScopeId};
use media::{Picture, Rune};
use syntax::NodeId;

use super::frames::{Frame, Frames};
use crate::bytecode::Op;
use crate::heap::Heap;
use crate::ids::Unit;
use crate::image;
use crate::library::Library;
use crate::opaque::{Flattener, RuneNode};
use crate::print::View;
use crate::state::Registers;
use crate::value::{Opaque, Part, Value, tag};

#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub(crate) view: View<'a>,
    pub(crate) frames: Frames<'a>,
    pub(crate) library: &'a Library,
}

/// A pair or an array.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    heap: &'a Heap,
    value: Value,
}

/// A function that is written in Source.
#[derive(Clone, Copy, Debug)]
pub struct Closure {
    pub unit: Unit,
    pub lambda: NodeId,
    /// `None` stands for Global.
    pub environment: Option<Frame>,
}

/// A call of such a function, before the first instruction of its body.
#[derive(Clone, Copy, Debug)]
pub struct NewCall<'a> {
    pub function: Closure,
    /// One for each parameter, so those of a rest parameter are in an array.
    pub arguments: &'a [Value],
}

/// A kind of value that can be drawn or played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewable {
    Rune,
    Curve,
    Sound,
    Image,
}

impl Viewable {
    pub(crate) fn module(self) -> AcademyModule {
        let name = match self {
            Viewable::Rune => "rune",
            Viewable::Curve => "curve",
            Viewable::Sound => "sound",
            Viewable::Image => "pix_n_flix",
        };
        AcademyModule::named(name).expect("it is one of Source Academy's")
    }
}

impl<'a> Values<'a> {
    /// One short line, at a small cost whatever the value.
    pub fn preview(self, value: Value) -> String {
        self.view.preview(value)
    }

    /// The same, but a parse tree is shown as its code, and a stream as one.
    pub fn outline(self, value: Value) -> String {
        self.view.outline(value)
    }

    /// A string's own characters, without quotes.
    pub fn text(self, value: Value) -> Option<String> {
        value.is_string().then(|| self.view.heap.text(value))
    }

    /// A string's length, which is known without joining its pieces.
    pub fn text_length(self, value: Value) -> Option<usize> {
        value.is_string().then(|| self.view.heap.string_length(value))
    }

    /// The name by which the library or a module offers a function or an object, such as a rune.
    pub fn predeclared_name(self, value: Value) -> Option<&'a str> {
        if value.tag() == tag::PRIMITIVE {
            return Some(Builtin::from_index(value.index()).name());
        }
        if !value.is_reference() || value.is_string() || value.is_array() {
            return None;
        }
        let Frames { bytecode, state } = self.frames;
        if self.closure(value).is_some_and(|closure| !bytecode.is_hidden(closure.unit)) {
            return None;
        }
        bytecode.hidden_units().find_map(|unit| {
            let frame = state.roots.programs[unit.index()];
            let module = bytecode.module(unit);
            let declarations = module.scopes[ScopeId::PROGRAM].declarations();
            let has_value = |slot| frame != Value::GLOBAL && state.heap.slot(frame, slot) == value;
            let holders = declarations.filter(|&it| has_value(module.scopes[it].slot));
            holders.map(|it| module.name_of(it)).find(|&name| {
                bytecode.export_of(unit, name).is_some() || Builtin::named(name).is_some()
            })
        })
    }

    pub fn array(self, value: Value) -> Option<Array<'a>> {
        value.is_array().then_some(Array { heap: self.view.heap, value })
    }

    pub fn closure(self, value: Value) -> Option<Closure> {
        if value.tag() != tag::CLOSURE {
            return None;
        }
        let heap = self.view.heap;
        let function = self.view.bytecode.function(heap.function_of(value));
        let environment = self.frames.on_heap(heap.environment_of(value));
        Some(Closure { unit: function.unit, lambda: function.node, environment })
    }

    /// The running call, if the last tick has begun it. Ask before the machine goes on from that tick.
    pub fn new_call(self) -> Option<NewCall<'a>> {
        let Frames { bytecode, state } = self.frames;
        let Registers { pc, top, base, environment, tick } = state.registers;
        if state.calls.last()?.began != tick {
            return None;
        }
        let function = bytecode.function_at(pc);
        debug_assert_eq!(function.entry, pc);
        let environment = self.frames.on_heap(environment);
        Some(NewCall {
            function: Closure { unit: function.unit, lambda: function.node, environment },
            arguments: &state.stack[base as usize + 1..top as usize],
        })
    }

    /// What a value may be, given the modules that the program uses. Only calling a function could
    /// show that it is a curve or a wave, so any function of one parameter counts.
    pub fn viewable(self, value: Value) -> Option<Viewable> {
        let heap = self.view.heap;
        let takes_one =
            |value: Value| value.tag() == tag::CLOSURE && self.view.arity(value).least == 1;
        let wave = |sound: Value| {
            let waves = heap.part(sound, Part::Head)?;
            heap.part(sound, Part::Tail)?
                .is_number()
                .then(|| heap.part(waves, Part::Head).unwrap_or(waves))
        };
        let viewable = if value.opaque_kind() == Some(Opaque::Rune) {
            Viewable::Rune
        } else if takes_one(value) {
            Viewable::Curve
        } else if wave(value).is_some_and(Value::is_function) {
            Viewable::Sound
        } else if image::size_to_view(heap, value).is_some() {
            Viewable::Image
        } else {
            return None;
        };
        self.view.bytecode.unit_of(viewable.module()).map(|_| viewable)
    }

    /// A rune's identity, which counts up in the order in which runes are made.
    pub fn rune_serial(self, value: Value) -> Option<u64> {
        (value.opaque_kind() == Some(Opaque::Rune)).then(|| RuneNode::serial(self.view.heap, value))
    }

    /// A rune as a picture, if it has few enough parts to be drawn in a diagram without delay.
    pub fn small_rune(self, value: Value) -> Option<Picture> {
        const MOST_PARTS: usize = 5_000;
        if value.opaque_kind() != Some(Opaque::Rune) {
            return None;
        }
        let mut flattener = Flattener::default();
        let may_go_on = |parts: usize| if parts <= MOST_PARTS { Ok(()) } else { Err(()) };
        let whole = flattener.add(self.view.heap, value, may_go_on).ok()?;
        Some(Picture::Rune(Rune { parts: Arc::new(flattener.parts), whole }, media::View::Straight))
    }

    /// The width and height of what is [viewable](Self::viewable) as an image.
    pub fn image_size(self, value: Value) -> Option<[usize; 2]> {
        let size = image::size_to_view(self.view.heap, value)?;
        self.view.bytecode.unit_of(Viewable::Image.module()).map(|_| [size.width, size.height])
    }

    /// An image as a picture, of few enough of its pixels to be drawn in a diagram without delay.
    pub fn small_image(self, value: Value) -> Option<Picture> {
        const SIDE: usize = 136;
        let size = image::size_to_view(self.view.heap, value)?;
        let bitmap = image::sample(self.view.heap, value, size, SIDE);
        Some(Picture::Frame(media::Frame::new(&bitmap, None)))
    }

    /// The value of the program, if it has been evaluated to its end.
    pub fn final_value(self) -> Option<Value> {
        let Frames { bytecode, state } = self.frames;
        bytecode.is_at_halt(state.registers.pc).then_some(state.roots.value)
    }

    /// The last [serial number](Array::serial) so far.
    pub fn last_serial(self) -> u64 {
        self.view.heap.last_serial()
    }

    /// The value of a name of the Global frame.
    pub fn global(self, builtin: Builtin) -> Value {
        match self.library.load(builtin) {
            Op::Push { value } => value,
            Op::Foreign { unit, depth, slot } => self.frames.state.foreign(unit, depth, slot),
            other => unreachable!("{other:?} loads no name of the library"),
        }
    }

    /// Whether the machine calls an application's function without pushing it.
    pub fn is_callee_implied(self, unit: Unit, application: NodeId) -> bool {
        self.library.direct_call(self.view.bytecode.module(unit), application).is_some()
    }

    /// The function that such an application calls. The library's natives are no values.
    pub fn implied_callee(self, unit: Unit, application: NodeId) -> Option<Value> {
        let direct = self.library.direct_call(self.view.bytecode.module(unit), application)?;
        Some(self.global(direct.builtin?))
    }
}

impl<'a> Array<'a> {
    /// Its identity, which counts up from 1 in the order in which pairs and arrays are made.
    pub fn serial(self) -> u64 {
        self.heap.serial(self.value)
    }

    pub fn length(self) -> u32 {
        self.heap.array_length(self.value)
    }

    pub fn is_pair(self) -> bool {
        self.length() == 2
    }

    /// A pair's head is at 0, and its tail at 1.
    pub fn element(self, index: u32) -> Value {
        self.heap.element(self.value, index)
    }

    pub fn elements(self) -> impl ExactSizeIterator<Item = Value> + use<'a> {
        (0..self.length()).map(move |index| self.element(index))
    }
}
