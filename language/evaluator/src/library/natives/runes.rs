//! The natives of the module `rune`.

use std::sync::Arc;

use media::{Animation, BYTES_FOR_DRAWING, Media, Parts, Picture, Rune, Shape, View};

use super::checks::refusal;
use crate::fault::Fault;
use crate::library::primitive::Implementation::{self, Inward, Outward};
use crate::library::primitive::{Invocation, Outcome};
use crate::opaque::{DrawingResult, Flattener, RuneNode};
use crate::value::{Opaque, Value};

pub(super) const NATIVES: &[(&str, Implementation)] = &[
    ("is_rune", Inward(|_, arguments| Ok(Value::boolean(is_rune(arguments[0]))))),
    ("expect_rune", Inward(expect_rune)),
    ("shape", Inward(shape)),
    ("stretched", Inward(stretched)),
    ("turned", Inward(turned)),
    ("painted", Inward(painted)),
    ("both", Inward(both)),
    ("layered", Inward(layered)),
    ("show_rune", Outward(show_rune)),
    ("show_hollusion", Outward(show_hollusion)),
    ("show_rune_frames", Outward(show_rune_frames)),
];

fn is_rune(value: Value) -> bool {
    value.opaque_kind() == Some(Opaque::Rune)
}

fn store(call: &mut Invocation<'_>, node: RuneNode) -> Outcome {
    call.counters.runes += 1;
    Ok(node.store(call.heap, call.counters.runes))
}

/// `expect_rune(who, value)`
fn expect_rune(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let value = arguments[1];
    if is_rune(value) { Ok(value) } else { Err(refusal(call, arguments[0], "a rune", value)) }
}

/// `shape(name)`
fn shape(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let wanted = call.heap.text(arguments[0]);
    let index = Shape::ALL.iter().position(|&(name, _)| name == wanted);
    store(call, RuneNode::Shape(index.expect("the module names only shapes that exist")))
}

/// `stretched(x, y, right, up, rune)`
fn stretched(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let [x, y, right, up] = [0, 1, 2, 3].map(|index| arguments[index].float());
    store(call, RuneNode::Stretched { x, y, right, up, rune: arguments[4] })
}

/// `turned(angle, rune)`
fn turned(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    store(call, RuneNode::Turned { angle: arguments[0].float(), rune: arguments[1] })
}

/// `painted(rune, red, green, blue)`
fn painted(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let colour = [1, 2, 3].map(|index| arguments[index].float());
    store(call, RuneNode::Painted { colour, rune: arguments[0] })
}

/// `both(first, second)`
fn both(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    store(call, RuneNode::Both { first: arguments[0], second: arguments[1] })
}

/// `layered(share, front, back)`
fn layered(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let share = arguments[0].float();
    store(call, RuneNode::Layered { share, front: arguments[1], back: arguments[2] })
}

/// `show_rune(rune, as_anaglyph)` gives the rune.
fn show_rune(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let rune = copy(call, &arguments[..1])?.remove(0);
    call.give_out(Media::Picture(Picture::Rune(rune, view(arguments[1]))))?;
    Ok(arguments[0])
}

/// `show_hollusion(rune, magnitude)` gives the rune.
fn show_hollusion(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let rune = copy(call, &arguments[..1])?.remove(0);
    call.give_out(Media::Animation(Animation::hollusion(&rune, arguments[1].float())))?;
    Ok(arguments[0])
}

/// `show_rune_frames(array_of_runes, frames_per_second, as_anaglyph)`
fn show_rune_frames(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let runes: Vec<Value> = call.heap.elements(arguments[0]).collect();
    let view = view(arguments[2]);
    let frames = copy(call, &runes)?.into_iter().map(|rune| Picture::Rune(rune, view));
    call.give_out(Media::Animation(Animation::new(frames.collect(), arguments[1].float())))?;
    Ok(DrawingResult::store(call.heap, "<AnimatedRune>"))
}

fn view(as_anaglyph: Value) -> View {
    if as_anaglyph == Value::TRUE { View::Anaglyph } else { View::Straight }
}

/// The copies share their parts, as the runes do.
pub(super) fn copy(call: &Invocation<'_>, runes: &[Value]) -> Result<Vec<Rune>, Fault> {
    let may_go_on = |parts: usize| call.view().may_go_on(parts * Parts::BYTES_EACH);
    let mut flattener = Flattener::default();
    let mut wholes = Vec::new();
    for &rune in runes {
        wholes.push(flattener.add(call.heap, rune, may_go_on)?);
    }
    let parts = Arc::new(flattener.parts);
    call.heap.leave_room_for_owner(BYTES_FOR_DRAWING + parts.count() * Parts::BYTES_EACH)?;
    Ok(wholes.into_iter().map(|whole| Rune { parts: parts.clone(), whole }).collect())
}
