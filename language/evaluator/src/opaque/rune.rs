//! A rune is a tree on the heap, whose branches may be shared.

use media::{Part, PartId, Parts, Shape, Transform};
use rustc_hash::FxHashMap;

use super::nearest_colour;
use crate::heap::Heap;
use crate::value::{Opaque, Value};

/// The top of a rune. The values in it are runes.
#[derive(Clone, Copy)]
pub(crate) enum RuneNode {
    /// With its position in [`Shape::ALL`].
    Shape(usize),
    /// It is scaled, and then moved.
    Stretched {
        x: f64,
        y: f64,
        right: f64,
        up: f64,
        rune: Value,
    },
    Turned {
        angle: f64,
        rune: Value,
    },
    Painted {
        colour: [f64; 3],
        rune: Value,
    },
    Both {
        first: Value,
        second: Value,
    },
    Layered {
        share: f64,
        front: Value,
        back: Value,
    },
}

// The lowest bits of the first field say which of those it is. Its serial number is above them.
const KIND_BITS: u32 = 3;
const SHAPE: u64 = 0;
const STRETCHED: u64 = 1;
const TURNED: u64 = 2;
const PAINTED: u64 = 3;
const BOTH: u64 = 4;
const LAYERED: u64 = 5;

impl RuneNode {
    pub(crate) fn store(self, heap: &mut Heap, serial: u64) -> Value {
        let first_field = |kind: u64| Value::raw(serial << KIND_BITS | kind);
        let number = Value::computed;
        let fields: &[Value] = match self {
            RuneNode::Shape(index) => &[first_field(SHAPE), Value::raw(index as u64)],
            RuneNode::Stretched { x, y, right, up, rune } => {
                &[first_field(STRETCHED), number(x), number(y), number(right), number(up), rune]
            }
            RuneNode::Turned { angle, rune } => &[first_field(TURNED), number(angle), rune],
            RuneNode::Painted { colour: [red, green, blue], rune } => {
                &[first_field(PAINTED), number(red), number(green), number(blue), rune]
            }
            RuneNode::Both { first, second } => &[first_field(BOTH), first, second],
            RuneNode::Layered { share, front, back } => {
                &[first_field(LAYERED), number(share), front, back]
            }
        };
        heap.opaque(Opaque::Rune, fields)
    }

    pub(crate) fn serial(heap: &Heap, rune: Value) -> u64 {
        heap.record_value(rune, 0).as_raw() >> KIND_BITS
    }

    fn read(heap: &Heap, rune: Value) -> RuneNode {
        debug_assert_eq!(rune.opaque_kind(), Some(Opaque::Rune));
        let field = |index: usize| heap.record_value(rune, index);
        let number = |index: usize| field(index).float();
        match field(0).as_raw() % (1 << KIND_BITS) {
            SHAPE => RuneNode::Shape(field(1).as_raw() as usize),
            STRETCHED => RuneNode::Stretched {
                x: number(1),
                y: number(2),
                right: number(3),
                up: number(4),
                rune: field(5),
            },
            TURNED => RuneNode::Turned { angle: number(1), rune: field(2) },
            PAINTED => RuneNode::Painted { colour: [1, 2, 3].map(number), rune: field(4) },
            BOTH => RuneNode::Both { first: field(1), second: field(2) },
            LAYERED => RuneNode::Layered { share: number(1), front: field(2), back: field(3) },
            other => unreachable!("no rune is of the kind {other}"),
        }
    }
}

/// Copies runes out of the heap, each shared branch once. It keeps its own stack, since a rune may
/// be a million deep.
#[derive(Default)]
pub(crate) struct Flattener {
    pub(crate) parts: Parts,
    copied: FxHashMap<Value, PartId>,
}

impl Flattener {
    /// `may_go_on` hears how many parts there are so far, and can end the copying.
    pub(crate) fn add<E>(
        &mut self,
        heap: &Heap,
        whole: Value,
        may_go_on: impl Fn(usize) -> Result<(), E>,
    ) -> Result<PartId, E> {
        let mut waiting = vec![whole];
        while let Some(&rune) = waiting.last() {
            may_go_on(self.copied.len() + waiting.len())?;
            if self.copied.contains_key(&rune) {
                waiting.pop();
            } else if let Some(part) = self.part(RuneNode::read(heap, rune), &mut waiting) {
                self.copied.insert(rune, self.parts.add(part));
            }
        }
        Ok(self.copied[&whole])
    }

    /// `None` if a branch has to be copied first. That one is then `waiting`.
    fn part(&self, node: RuneNode, waiting: &mut Vec<Value>) -> Option<Part> {
        let mut copy_of = |branch: Value| {
            let copy = self.copied.get(&branch).copied();
            if copy.is_none() {
                waiting.push(branch);
            }
            copy
        };
        Some(match node {
            RuneNode::Shape(index) => Part::Shape(Shape::ALL[index].1),
            RuneNode::Stretched { x, y, right, up, rune } => {
                Part::Transformed(Transform::scaling(x, y).moved(right, up), copy_of(rune)?)
            }
            RuneNode::Turned { angle, rune } => {
                Part::Transformed(Transform::rotation(angle), copy_of(rune)?)
            }
            RuneNode::Painted { colour, rune } => {
                Part::Coloured(nearest_colour(colour), copy_of(rune)?)
            }
            RuneNode::Both { first, second } => Part::Both(copy_of(first)?, copy_of(second)?),
            RuneNode::Layered { share, front, back } => {
                Part::Overlay { share, front: copy_of(front)?, back: copy_of(back)? }
            }
        })
    }
}
