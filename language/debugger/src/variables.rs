//! What a stopped program holds, as a tree that is read a page at a time.

use analysis::{BindingKind, Builtin, Declaration, ScopeKind};
use evaluator::{Activation, Frame, FunctionValue, Type, Value};

use crate::Debugger;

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
}

impl Debugger {
    /// The call's environment from the inside out, then Control and Stash.
    pub fn scopes(&self, call: Activation) -> Vec<Scope> {
        let machinery =
            [("Control", Container::Control(call.depth)), ("Stash", Container::Stash(call.depth))];
        let machinery = machinery.map(|(name, container)| Scope { name: name.into(), container });
        self.frames(self.machine().environment(call).next()).chain(machinery).collect()
    }

    fn frames(&self, innermost: Option<Frame>) -> impl Iterator<Item = Scope> {
        let scope = |frame| Scope { name: self.title(frame), container: Container::Frame(frame) };
        let global = Scope { name: "Global".to_owned(), container: Container::Global };
        self.machine().chain(innermost).map(scope).chain([global])
    }

    fn title(&self, frame: Frame) -> String {
        let layout = self.machine().layout(frame.layout);
        let module = self.machine().module(layout.unit);
        let scope = &module.scopes[layout.scope];
        let origin = match scope.kind {
            ScopeKind::Program if module.context.is_prelude => {
                return format!("{}: {}", module.frame_name(layout.scope), module.file_name());
            }
            ScopeKind::Program => return module.frame_name(layout.scope).to_owned(),
            ScopeKind::Parameters => evaluator::lambda_title(module, scope.node),
            ScopeKind::Block => "block".to_owned(),
            ScopeKind::Loop => "for".to_owned(),
        };
        frame
            .label
            .map_or_else(|| format!("library: {origin}"), |label| format!("E{label}: {origin}"))
    }

    /// The names of a frame, in the order of its slots.
    pub(crate) fn declarations(&self, frame: Frame) -> impl Iterator<Item = (&str, &Declaration)> {
        let layout = self.machine().layout(frame.layout);
        let module = self.machine().module(layout.unit);
        module.scopes[layout.scope]
            .declarations()
            .map(|id| (module.name_of(id), &module.scopes[id]))
    }

    /// The names of Global in the program's language.
    pub(crate) fn builtins(&self) -> impl Iterator<Item = Builtin> {
        let main = self.machine().files().next_back();
        let language = main.map(|main| self.machine().module(main).language).unwrap_or_default();
        Builtin::all().filter(move |builtin| builtin.is_in(language))
    }

    pub fn count(&self, container: Container) -> usize {
        match container {
            Container::Frame(frame) => self.machine().values(frame).len(),
            Container::Global => self.builtins().count(),
            Container::Control(depth) => self.control(depth).count(),
            Container::Stash(depth) => self.stash(depth).count(),
            Container::Pair(array) | Container::Array(array) => {
                self.machine().array_length(array).unwrap_or_default() as usize
            }
            Container::Environment(frame) => self.machine().chain(frame).count() + 1,
        }
    }

    /// The members of a container from the one at `start` on.
    pub fn variables(
        &self,
        container: Container,
        start: usize,
    ) -> Box<dyn Iterator<Item = Variable> + '_> {
        let machine = self.machine();
        let assignable = |variable| Variable { is_assignable: true, ..variable };
        match container {
            Container::Frame(frame) => {
                Box::new(self.declarations(frame).skip(start).map(move |(name, declaration)| {
                    let variable = self.variable(name, machine.binding(frame, declaration.slot));
                    Variable { is_assignable: !declaration.kind.is_constant(), ..variable }
                }))
            }
            Container::Global => Box::new(
                (self.builtins().skip(start))
                    .map(|builtin| self.variable(builtin.name(), machine.global(builtin))),
            ),
            Container::Control(depth) => Box::new(
                (self.control(depth).enumerate().skip(start))
                    .map(|(index, entry)| heading(index.to_string(), entry.text(machine), None)),
            ),
            Container::Stash(depth) => Box::new(
                (self.stash(depth).enumerate().skip(start))
                    .map(|(index, value)| self.variable(&index.to_string(), value)),
            ),
            Container::Pair(pair) => {
                Box::new((0..).zip(["head", "tail"]).skip(start).map(move |(index, name)| {
                    assignable(self.variable(name, machine.element(pair, index)))
                }))
            }
            Container::Array(array) => Box::new((start..self.count(container)).map(move |index| {
                assignable(self.variable(&index.to_string(), machine.element(array, index as u32)))
            })),
            Container::Environment(frame) => {
                Box::new(self.frames(frame).skip(start).map(|scope| {
                    heading(scope.name, self.summary(scope.container), Some(scope.container))
                }))
            }
        }
    }

    pub fn variable(&self, name: &str, value: Value) -> Variable {
        let machine = self.machine();
        let numbered = |noun| format!("{noun} #{}", machine.serial(value).unwrap_or_default());
        let container = match (machine.array_length(value), machine.function(value)) {
            (Some(2), _) => Some(Container::Pair(value)),
            (Some(1..), _) => Some(Container::Array(value)),
            (_, Some(FunctionValue::Closure { environment, .. })) => {
                Some(Container::Environment(environment))
            }
            _ => None,
        };
        let type_name = match value.type_of() {
            Type::Array if container == Some(Container::Pair(value)) => numbered("pair"),
            Type::Array => numbered("array"),
            Type::Number => "number".to_owned(),
            Type::String => "string".to_owned(),
            Type::Boolean => "boolean".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Undefined => "undefined".to_owned(),
            Type::Function => "function".to_owned(),
            Type::Unassigned => "unassigned".to_owned(),
        };
        Variable {
            type_name: Some(type_name),
            ..heading(name.into(), machine.preview(value), container)
        }
    }

    /// A frame's first few bindings.
    fn summary(&self, container: Container) -> String {
        const MOST: usize = 4;
        let Container::Frame(frame) = container else { return "the library".to_owned() };
        let bindings = self.declarations(frame).take(MOST).map(|(name, declaration)| {
            let value = self.machine().binding(frame, declaration.slot);
            match declaration.kind {
                BindingKind::Function if value.type_of() == Type::Function => name.to_owned(),
                _ => format!("{name} = {}", self.machine().preview(value)),
            }
        });
        let more = (self.count(container) > MOST).then(|| "...".to_owned());
        bindings.chain(more).collect::<Vec<_>>().join(", ")
    }
}

/// A row that is no value of the program.
fn heading(name: String, preview: String, container: Option<Container>) -> Variable {
    Variable { name, preview, type_name: None, container, is_assignable: false }
}
