//! The user's own expressions and assignments in a stopped program. An error is a sentence to show.

use std::collections::BTreeSet;

use analysis::BindingKind;
use evaluator::{Activation, Effects, Evaluation, Frame, Place, Type, Value};
use syntax::quoted;

use crate::{Container, Debugger};

/// A member of a container that the program could assign.
enum Cell {
    Binding(Frame, u32, BindingKind),
    Element(Value, u32),
}

/// Names can only be checked where the expression is evaluated.
pub(crate) fn check_syntax(expression: &str) -> Result<(), String> {
    if syntax::parse(expression).errors.is_empty() {
        return Ok(());
    }
    let errors = syntax::parse(&format!("{expression}\n;")).errors;
    errors.first().map_or(Ok(()), |error| Err(error.full_message()))
}

impl Debugger {
    /// Evaluates in a call's environment, within a bound on time and memory.
    pub fn evaluate(
        &mut self,
        call: Activation,
        text: &str,
        effects: Effects,
    ) -> Result<Evaluation, String> {
        // A name by itself is looked up, so that it can be seen to be unassigned.
        if let Some((frame, slot)) = self.look_up(call, text.trim()) {
            let value = self.machine().binding(frame, slot);
            return Ok(Evaluation { value, output: String::new(), changed: false });
        }
        let now = self.timeline.time();
        let evaluation = self.timeline.machine.evaluate(call, text, effects, now);
        let evaluation = evaluation.map_err(|error| error.full_message())?;
        if evaluation.changed {
            self.begin_new_future();
        }
        Ok(evaluation)
    }

    /// The first frame of a call's environment that has the name, and its slot there.
    pub fn look_up(&self, call: Activation, name: &str) -> Option<(Frame, u32)> {
        let mut frames = self.machine().environment(call).take_while(|_| syntax::is_name(name));
        frames.find_map(|frame| match self.cell(Container::Frame(frame), name) {
            Ok(Cell::Binding(frame, slot, _)) => Some((frame, slot)),
            _ => None,
        })
    }

    /// Every name that an expression can use in a call, in alphabetical order.
    pub fn names(&self, call: Activation) -> BTreeSet<&str> {
        let declared = self.machine().environment(call).flat_map(|frame| self.declarations(frame));
        let library = self.builtins().map(|builtin| builtin.name());
        declared.map(|(name, _)| name).chain(library).collect()
    }

    /// Gives a member of a container the value that an expression has in a call.
    pub fn assign(
        &mut self,
        call: Activation,
        container: Container,
        name: &str,
        expression: &str,
    ) -> Result<Value, String> {
        let cell = self.cell(container, name)?;
        if let Cell::Binding(frame, slot, kind) = cell {
            check_assignable(name, kind, self.machine().binding(frame, slot))?;
        }
        let value = self.evaluate(call, expression, Effects::KeepWithValue)?.value;
        if value.type_of() == Type::Unassigned {
            return Err(format!("{} is used before its declaration.", quoted(expression)));
        }
        match cell {
            Cell::Binding(frame, slot, _) => self.timeline.machine.set_binding(frame, slot, value),
            Cell::Element(array, index)
                if self.timeline.machine.set_element(array, index, value) => {}
            Cell::Element(..) => return Err("The array would not fit in memory.".to_owned()),
        }
        self.begin_new_future();
        Ok(value)
    }

    /// What a data breakpoint on a member of a container watches, and how to describe it.
    pub fn place(&self, container: Container, name: &str) -> Result<(Place, String), String> {
        Ok(match self.cell(container, name)? {
            Cell::Binding(frame, slot, _) => {
                let place = self.machine().place_of_binding(frame, slot);
                let label = match place {
                    Place::Binding { label: Some(label), .. } => format!(" in E{label}"),
                    _ => String::new(),
                };
                (place, format!("{name}{label}"))
            }
            Cell::Element(array, index) => {
                let serial = self.machine().serial(array).unwrap_or_default();
                let description = match container {
                    Container::Pair(_) => format!("the {name} of pair #{serial}"),
                    _ => format!("element {name} of array #{serial}"),
                };
                (Place::Element { serial, index }, description)
            }
        })
    }

    fn cell(&self, container: Container, name: &str) -> Result<Cell, String> {
        let cell = match container {
            Container::Frame(frame) => (self.declarations(frame).find(|(own, _)| *own == name))
                .map(|(_, declaration)| Cell::Binding(frame, declaration.slot, declaration.kind)),
            Container::Pair(pair) => (0..)
                .zip(["head", "tail"])
                .find(|(_, part)| *part == name)
                .map(|(index, _)| Cell::Element(pair, index)),
            Container::Array(array) => (name.parse().ok())
                .filter(|&index: &u32| (index as usize) < self.count(container))
                .map(|index| Cell::Element(array, index)),
            Container::Global if self.builtins().any(|builtin| builtin.name() == name) => {
                return Err(format!("{} is a constant of the library.", quoted(name)));
            }
            Container::Global => None,
            Container::Control(_) | Container::Stash(_) | Container::Environment(_) => {
                return Err("Only a name, or a part of a pair or an array, can change.".to_owned());
            }
        };
        cell.ok_or_else(|| format!("There is no {} here.", quoted(name)))
    }
}

fn check_assignable(name: &str, kind: BindingKind, value: Value) -> Result<(), String> {
    let reason = match kind {
        BindingKind::Constant => "it is a constant, declared with `const`",
        BindingKind::Function => "a function declaration declares a constant",
        BindingKind::Import => "an imported name is a constant",
        BindingKind::LoopVariable => "a loop's variable is a constant in each round",
        _ if value.type_of() == Type::Unassigned => "its declaration has not been evaluated yet",
        BindingKind::Variable | BindingKind::Parameter => return Ok(()),
    };
    Err(format!("{} cannot be changed: {reason}.", quoted(name)))
}
