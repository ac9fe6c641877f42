//! Everything that a run can still reach, as far as a moment's work can tell.

use evaluator::{Frame, Machine, Value};
use rustc_hash::FxHashSet;

use super::thing::Thing;
use super::viewpoint::Viewpoint;
use crate::label::{Label, count};
use crate::selection::{Binding, Selection, is_top_level};

/// How many values and frames are looked at.
const FUEL: usize = 400_000;

pub(super) struct Census<'a> {
    machine: &'a Machine,
    with_frames: bool,
    /// It says which bindings of the top level are followed.
    selection: &'a Selection,
    found: FxHashSet<Thing>,
    unvisited: Vec<Thing>,
    fuel: usize,
}

impl<'a> Census<'a> {
    pub(super) fn of_run(machine: &'a Machine, viewpoint: Viewpoint) -> Census<'a> {
        Census::of_selection(machine, viewpoint, Selection::ALL)
    }

    pub(super) fn of_selection(
        machine: &'a Machine,
        viewpoint: Viewpoint,
        selection: &'a Selection,
    ) -> Census<'a> {
        let starts_from_names = selection.starts_from_names();
        let mut census = Census { selection, ..Census::new(machine, true) };
        for unit in machine.bytecode().files() {
            census.frame(machine.frames().of_unit(unit));
        }
        if !starts_from_names {
            census.values(viewpoint.final_value(machine).into_iter());
        }
        for depth in viewpoint.depths().take(FUEL) {
            let activation = viewpoint.activation(machine, depth);
            if !starts_from_names {
                census.frame(machine.frames().innermost(activation));
                census.values(machine.calls().operands(activation).iter().copied());
            } else if machine.calls().is_shown(depth) {
                let frames = machine.frames().environment(activation);
                for frame in frames.filter(|&frame| !is_top_level(machine, frame)) {
                    census.kept_values(frame);
                }
            }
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
        Census {
            machine,
            with_frames,
            selection: Selection::ALL,
            found: FxHashSet::default(),
            unvisited: Vec::new(),
            fuel: FUEL,
        }
    }

    fn note(&mut self, thing: Option<Thing>) {
        // An interrupt says that somebody is waiting, and a census is true however soon it ends.
        let is_interrupted = self.machine.options().interrupt.is_raised();
        self.fuel = if is_interrupted { 0 } else { self.fuel.saturating_sub(1) };
        if let Some(thing) = thing
            && self.found.insert(thing)
        {
            self.unvisited.push(thing);
        }
    }

    fn frame(&mut self, frame: Option<Frame>) {
        self.note(frame.filter(|_| self.with_frames).map(Thing::Frame));
    }

    fn values(&mut self, values: impl Iterator<Item = Value>) {
        for value in values.take(self.fuel) {
            self.note(Thing::of(self.machine, value));
        }
    }

    fn kept_values(&mut self, frame: Frame) {
        let Census { machine, selection, .. } = *self;
        let bindings = Binding::all_of(machine, frame).into_iter();
        let kept = bindings.filter(|&binding| selection.keeps(binding));
        self.values(kept.map(|binding| binding.value));
    }

    fn visit(&mut self) {
        let machine = self.machine;
        while let Some(thing) = self.unvisited.pop().filter(|_| self.fuel > 0) {
            match thing {
                Thing::Frame(frame) => {
                    self.frame(machine.frames().enclosing(frame));
                    if is_top_level(machine, frame) {
                        self.kept_values(frame);
                    } else {
                        self.values(machine.frames().values(frame));
                    }
                }
                Thing::Array(array) => {
                    self.values(machine.values().array(array).expect("it is one").elements());
                }
                Thing::Rune(_) | Thing::Image(_) => {}
                Thing::Function(function) => {
                    self.frame(machine.values().closure(function).expect("it is one").environment);
                }
            }
        }
    }

    /// Whether it is certain that nothing reaches this.
    pub(super) fn lacks(&self, thing: Thing) -> bool {
        self.fuel > 0 && !self.found.contains(&thing)
    }

    pub(super) fn has(&self, thing: Thing) -> bool {
        self.found.contains(&thing)
    }

    /// A sentence about all that is not drawn.
    pub(super) fn missing(&self, is_drawn: impl Fn(Thing) -> bool) -> Option<Label> {
        let mut nouns = Vec::new();
        for &thing in self.found.iter().filter(|&&thing| !is_drawn(thing)) {
            nouns.push(match thing {
                // The library's frames are hidden on purpose.
                Thing::Frame(Frame { label: None, unit, .. })
                    if self.machine.bytecode().is_hidden(unit) =>
                {
                    continue;
                }
                Thing::Frame(_) => "frame",
                Thing::Function(_) if self.selection.hides_all_functions() => continue,
                Thing::Function(_) => "function",
                Thing::Rune(_) => "rune",
                Thing::Array(array) if self.machine.values().array(array)?.is_pair() => "pair",
                Thing::Array(_) | Thing::Image(_) => "array",
            });
        }
        let mut counts = Vec::new();
        for noun in ["frame", "function", "pair", "array"] {
            match nouns.iter().filter(|&&each| each == noun).count() {
                0 => {}
                number => counts.push(count(number, noun)),
            }
        }
        let bound = if self.fuel == 0 { "at least " } else { "" };
        (!counts.is_empty()).then(|| (&*format!("Not drawn: {bound}{}.", counts.join(", "))).into())
    }
}
