//! Everything that a run can still reach, as far as a moment's work can tell.

use evaluator::{Frame, FunctionValue, Machine, Unit, Value};
use rustc_hash::FxHashSet;

use super::Viewpoint;
use crate::label::{Label, count};

/// How many values and frames are looked at.
const FUEL: usize = 400_000;

/// What has an identity, and so a box of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Thing {
    Frame(Frame),
    /// Pairs included.
    Array(Value),
    Function(Value),
}

impl Thing {
    /// `None` for a value that is written in place, as the library's functions are.
    pub(super) fn of(machine: &Machine, value: Value) -> Option<Thing> {
        match machine.function(value) {
            Some(FunctionValue::Closure { unit: Unit::LIBRARY, environment: None, .. }) => None,
            Some(FunctionValue::Closure { .. }) => Some(Thing::Function(value)),
            _ => machine.array_length(value).map(|_| Thing::Array(value)),
        }
    }
}

pub(super) struct Census<'a> {
    machine: &'a Machine,
    with_frames: bool,
    found: FxHashSet<Thing>,
    unvisited: Vec<Thing>,
    fuel: usize,
}

impl<'a> Census<'a> {
    pub(super) fn of_run(machine: &'a Machine, viewpoint: Viewpoint) -> Census<'a> {
        let mut census = Census::new(machine, true);
        machine.files().for_each(|unit| census.frame(machine.program_frame(unit)));
        for depth in viewpoint.depths().take(FUEL) {
            let activation = viewpoint.activation(machine, depth);
            census.frame(machine.environment(activation).next());
            census.values(machine.operands(activation).iter().copied());
            census.visit();
            if census.fuel == 0 {
                break;
            }
        }
        census.visit();
        census
    }

    pub(super) fn of_data(machine: &'a Machine, values: &[Value]) -> Census<'a> {
        let mut census = Census::new(machine, false);
        census.values(values.iter().copied());
        census.visit();
        census
    }

    fn new(machine: &'a Machine, with_frames: bool) -> Census<'a> {
        let (found, unvisited) = Default::default();
        Census { machine, with_frames, found, unvisited, fuel: FUEL }
    }

    fn note(&mut self, thing: Option<Thing>) {
        self.fuel = self.fuel.saturating_sub(1);
        self.unvisited.extend(thing.filter(|&thing| self.found.insert(thing)));
    }

    fn frame(&mut self, frame: Option<Frame>) {
        self.note(frame.filter(|_| self.with_frames).map(Thing::Frame));
    }

    fn values(&mut self, values: impl Iterator<Item = Value>) {
        values.take(self.fuel).for_each(|value| self.note(Thing::of(self.machine, value)));
    }

    fn visit(&mut self) {
        let machine = self.machine;
        while let Some(thing) = self.unvisited.pop().filter(|_| self.fuel > 0) {
            match thing {
                Thing::Frame(frame) => {
                    self.frame(machine.enclosing(frame));
                    self.values(machine.values(frame));
                }
                Thing::Array(array) => {
                    let indices = 0..machine.array_length(array).unwrap_or_default();
                    self.values(indices.map(|index| machine.element(array, index)));
                }
                Thing::Function(function) => {
                    if let Some(FunctionValue::Closure { environment, .. }) =
                        machine.function(function)
                    {
                        self.frame(environment);
                    }
                }
            }
        }
    }

    /// Whether it is certain that nothing reaches this.
    pub(super) fn lacks(&self, thing: Thing) -> bool {
        self.fuel > 0 && !self.found.contains(&thing)
    }

    /// A sentence about all that is not drawn.
    pub(super) fn missing(&self, is_drawn: impl Fn(Thing) -> bool) -> Option<Label> {
        let mut counts = [(0, "frame"), (0, "function"), (0, "pair"), (0, "array")];
        for &thing in self.found.iter().filter(|&&thing| !is_drawn(thing)) {
            let kind = match thing {
                // The library's frames are hidden on purpose.
                Thing::Frame(Frame { label: None, layout, .. })
                    if self.machine.layout(layout).unit == Unit::LIBRARY =>
                {
                    continue;
                }
                Thing::Frame(_) => 0,
                Thing::Function(_) => 1,
                Thing::Array(array) if self.machine.array_length(array) == Some(2) => 2,
                Thing::Array(_) => 3,
            };
            counts[kind].0 += 1;
        }
        let counts = counts.into_iter().filter(|&(number, _)| number > 0);
        let counts: Vec<String> = counts.map(|(number, noun)| count(number, noun)).collect();
        let bound = if self.fuel == 0 { "at least " } else { "" };
        (!counts.is_empty()).then(|| (&*format!("Not drawn: {bound}{}.", counts.join(", "))).into())
    }
}
