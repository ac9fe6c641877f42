//! What a stopped program holds, as a tree that is read a page at a time.

use std::collections::BTreeSet;

use analysis::{BindingKind, Builtin, Declaration};
use evaluator::{Activation, Array, Frame, Machine, Type, Value, WatchTarget};
use syntax::quoted;

use crate::control;
use crate::stack::CallStack;

/// Control and stash grow with the pending calls, and are counted only this far.
const LONGEST_COUNT: usize = 10_000;
const PARTS_OF_PAIR: [&str; 2] = ["head", "tail"];

#[derive(Clone, Copy)]
pub struct Variables<'a> {
    stack: CallStack<'a>,
    machine: &'a Machine,
}

/// Something that opens. It is good until the program is resumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    Frame(Frame),
    Global,
    /// From the call at this depth down.
    Control(usize),
    Stash(usize),
    Pair(Value),
    Array(Value),
    /// The environment of a function value, from this frame out.
    Environment(Option<Frame>),
}

impl Container {
    /// Whether its members are numbered, and may be very many.
    pub fn is_indexed(self) -> bool {
        matches!(self, Container::Control(_) | Container::Stash(_) | Container::Array(_))
    }
}

#[derive(Clone, Debug)]
pub struct Scope {
    /// `E4: block`, `E1: square`, `Program`, `Global`, `Control` or `Stash`.
    pub name: String,
    pub container: Container,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub preview: String,
    /// That of a pair or an array has its number, which tells it from one that only looks the same.
    pub type_name: Option<String>,
    pub container: Option<Container>,
    pub is_assignable: bool,
    /// `None` in a row that is no value of the program.
    pub value: Option<Value>,
}

/// What a data breakpoint can be set on.
pub struct Watchable {
    pub place: WatchTarget,
    /// Such as "the head of pair #3".
    pub description: String,
}

/// A member of a container that the program could assign.
#[derive(Clone, Copy)]
pub(crate) enum Cell {
    Binding { frame: Frame, slot: u32, kind: BindingKind },
    Element { array: Value, index: u32 },
}

// The tree.
impl<'a> Variables<'a> {
    pub(crate) fn of(stack: CallStack<'a>) -> Variables<'a> {
        Variables { stack, machine: stack.machine }
    }

    /// The call's environment from the inside out, then Control and Stash.
    pub fn scopes(self, call: Activation) -> Vec<Scope> {
        let mut scopes: Vec<Scope> = self.frames(self.machine.frames().innermost(call)).collect();
        scopes.push(Scope { name: "Control".into(), container: Container::Control(call.depth) });
        scopes.push(Scope { name: "Stash".into(), container: Container::Stash(call.depth) });
        scopes
    }

    /// `None` for a control or a stash that is too long to count quickly.
    pub fn count(self, container: Container) -> Option<usize> {
        Some(match container {
            Container::Frame(frame) => self.machine.frames().values(frame).len(),
            Container::Global => self.builtins().count(),
            Container::Control(depth) => short_count(control::control(self.stack, depth))?,
            Container::Stash(depth) => short_count(control::stash(self.stack, depth))?,
            Container::Pair(array) | Container::Array(array) => self.array(array).length() as usize,
            Container::Environment(frame) => self.machine.frames().chain(frame).count() + 1,
        })
    }

    /// The members of a container from the one at `start` on.
    pub fn members(
        self,
        container: Container,
        start: usize,
    ) -> Box<dyn Iterator<Item = Variable> + 'a> {
        let machine = self.machine;
        match container {
            Container::Frame(frame) => {
                Box::new(self.declarations(frame).skip(start).map(move |(name, declaration)| {
                    let variable =
                        self.variable(name, machine.frames().value(frame, declaration.slot));
                    Variable { is_assignable: !declaration.kind.is_constant(), ..variable }
                }))
            }
            Container::Global => {
                let builtins = self.builtins().skip(start);
                Box::new(
                    builtins.map(move |it| self.variable(it.name(), machine.values().global(it))),
                )
            }
            Container::Control(depth) => {
                let entries = control::control(self.stack, depth).enumerate().skip(start);
                Box::new(
                    entries.map(|(index, it)| heading(index.to_string(), it.text(machine), None)),
                )
            }
            Container::Stash(depth) => {
                let values = control::stash(self.stack, depth).enumerate().skip(start);
                Box::new(values.map(move |(index, value)| self.variable(&index.to_string(), value)))
            }
            Container::Pair(array) | Container::Array(array) => {
                Box::new((start..self.array(array).length() as usize).map(move |index| {
                    let name = match container {
                        Container::Pair(_) => PARTS_OF_PAIR[index].to_owned(),
                        _ => index.to_string(),
                    };
                    let variable = self.variable(&name, self.array(array).element(index as u32));
                    Variable { is_assignable: true, ..variable }
                }))
            }
            Container::Environment(frame) => {
                Box::new(self.frames(frame).skip(start).map(move |scope| {
                    heading(scope.name, self.summary(scope.container), Some(scope.container))
                }))
            }
        }
    }

    pub fn variable(self, name: &str, value: Value) -> Variable {
        let values = self.machine.values();
        let mut container = values.closure(value).map(|it| Container::Environment(it.environment));
        let type_name = match value.type_of() {
            Type::Array if self.array(value).is_pair() => {
                container = Some(Container::Pair(value));
                format!("pair #{}", self.array(value).serial())
            }
            Type::Array => {
                container = (self.array(value).length() > 0).then_some(Container::Array(value));
                format!("array #{}", self.array(value).serial())
            }
            Type::Number => "number".to_owned(),
            Type::String => "string".to_owned(),
            Type::Boolean => "boolean".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Undefined => "undefined".to_owned(),
            Type::Function => "function".to_owned(),
            Type::Opaque if values.rune_serial(value).is_some() => "rune".to_owned(),
            Type::Opaque => "value of a module".to_owned(),
            Type::Unassigned => "unassigned".to_owned(),
        };
        Variable {
            type_name: Some(type_name),
            value: Some(value),
            ..heading(name.into(), values.outline(value), container)
        }
    }

    fn frames(self, innermost: Option<Frame>) -> impl Iterator<Item = Scope> + use<'a> {
        let scope =
            move |frame| Scope { name: self.title(frame), container: Container::Frame(frame) };
        let global = Scope { name: "Global".to_owned(), container: Container::Global };
        self.machine.frames().chain(innermost).map(scope).chain([global])
    }

    fn title(self, frame: Frame) -> String {
        let module = self.machine.frames().module(frame);
        match (self.machine.frames().origin(frame), frame.label) {
            (Some(origin), Some(label)) => format!("E{label}: {origin}"),
            (Some(origin), None) => format!("library: {origin}"),
            (None, _) if module.context.is_prelude => {
                format!("{}: {}", module.frame_name(frame.scope), module.file_name())
            }
            (None, _) => module.frame_name(frame.scope).to_owned(),
        }
    }

    /// A frame's first few bindings.
    fn summary(self, container: Container) -> String {
        const MOST: usize = 4;
        let Container::Frame(frame) = container else { return "the library".to_owned() };
        let mut bindings = Vec::new();
        for (name, declaration) in self.declarations(frame).take(MOST) {
            let value = self.machine.frames().value(frame, declaration.slot);
            if declaration.kind == BindingKind::Function && value.type_of() == Type::Function {
                bindings.push(name.to_owned());
            } else {
                bindings.push(format!("{name} = {}", self.machine.values().preview(value)));
            }
        }
        if self.declarations(frame).nth(MOST).is_some() {
            bindings.push("...".to_owned());
        }
        bindings.join(", ")
    }

    /// The names of a frame, in the order of its slots.
    fn declarations(self, frame: Frame) -> impl Iterator<Item = (&'a str, &'a Declaration)> {
        let module = self.machine.frames().module(frame);
        module.scopes[frame.scope].declarations().map(|id| (module.name_of(id), &module.scopes[id]))
    }

    /// The names of Global in the program's language.
    fn builtins(self) -> impl Iterator<Item = Builtin> + use<> {
        let bytecode = self.machine.bytecode();
        let language = bytecode.module(bytecode.entry()).language;
        Builtin::all().filter(move |builtin| builtin.is_in(language))
    }

    fn array(self, value: Value) -> Array<'a> {
        self.machine.values().array(value).expect("only an array opens like one")
    }
}

// Finding a member by its name.
impl<'a> Variables<'a> {
    /// The first frame of a call's environment that has the name.
    pub fn frame_with(self, call: Activation, name: &str) -> Option<Frame> {
        let mut frames = self.machine.frames().environment(call);
        frames.find(|&frame| self.declarations(frame).any(|(own, _)| own == name))
    }

    /// The value in the row of a container that has this name.
    pub fn member(self, container: Container, name: &str) -> Option<Value> {
        let start = if container.is_indexed() { name.parse().ok()? } else { 0 };
        self.members(container, start).find(|member| member.name == name)?.value
    }

    /// `None` unless the text is a name that the program has declared.
    pub(crate) fn value_of(self, call: Activation, text: &str) -> Option<Value> {
        if !syntax::is_name(text) {
            return None;
        }
        let frame = self.frame_with(call, text)?;
        let (_, declaration) = self.declarations(frame).find(|&(own, _)| own == text)?;
        Some(self.machine.frames().value(frame, declaration.slot))
    }

    /// Every name that an expression can use in a call, in alphabetical order.
    pub fn names(self, call: Activation) -> BTreeSet<&'a str> {
        let mut names: BTreeSet<&str> = self.builtins().map(Builtin::name).collect();
        for frame in self.machine.frames().environment(call) {
            names.extend(self.declarations(frame).map(|(name, _)| name));
        }
        names
    }

    pub fn watchable(self, container: Container, name: &str) -> Result<Watchable, String> {
        let cell = match (container, name.parse()) {
            // An array that is being filled does not have the element yet.
            (Container::Array(array), Ok(index)) => Cell::Element { array, index },
            _ => self.cell(container, name)?,
        };
        Ok(match cell {
            Cell::Binding { frame, slot, .. } => {
                let place = self.machine.frames().watch_target(frame, slot);
                let description = match place {
                    WatchTarget::Binding { label: Some(label), .. } => {
                        format!("{name} in E{label}")
                    }
                    _ => name.to_owned(),
                };
                Watchable { place, description }
            }
            Cell::Element { array, index } => {
                let serial = self.array(array).serial();
                let description = match container {
                    Container::Pair(_) => format!("the {name} of pair #{serial}"),
                    _ => format!("element {name} of array #{serial}"),
                };
                Watchable { place: WatchTarget::Element { serial, index }, description }
            }
        })
    }

    pub(crate) fn cell(self, container: Container, name: &str) -> Result<Cell, String> {
        let missing = || format!("There is no {} here.", quoted(name));
        match container {
            Container::Frame(frame) => {
                let found = self.declarations(frame).find(|&(own, _)| own == name);
                let (_, &Declaration { slot, kind, .. }) = found.ok_or_else(missing)?;
                Ok(Cell::Binding { frame, slot, kind })
            }
            Container::Pair(array) => {
                let index = PARTS_OF_PAIR.iter().position(|&part| part == name);
                Ok(Cell::Element { array, index: index.ok_or_else(missing)? as u32 })
            }
            Container::Array(array) => match name.parse() {
                Ok(index) if index < self.array(array).length() => {
                    Ok(Cell::Element { array, index })
                }
                _ => Err(missing()),
            },
            Container::Global if self.builtins().any(|builtin| builtin.name() == name) => {
                Err(format!("{} is a constant of the library.", quoted(name)))
            }
            Container::Global => Err(missing()),
            Container::Control(_) | Container::Stash(_) | Container::Environment(_) => {
                Err("Only a name, or a part of a pair or an array, can change.".to_owned())
            }
        }
    }
}

fn short_count(entries: impl Iterator) -> Option<usize> {
    Some(entries.take(LONGEST_COUNT + 1).count()).filter(|&count| count <= LONGEST_COUNT)
}

/// A row that is no value of the program.
fn heading(name: String, preview: String, container: Option<Container>) -> Variable {
    Variable { name, preview, type_name: None, container, is_assignable: false, value: None }
}
