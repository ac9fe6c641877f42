//! Which bindings a diagram has. On a slide, most of a long program is beside the point.

use analysis::{BindingKind, DeclarationId, Module};
use evaluator::{Machine, Type, Value};
use syntax::Kind;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// If there are any, the top level and the pending calls show only these. A frame that they
    /// reach through a function is shown whole.
    pub names: Vec<String>,
    pub hidden_functions: Option<HiddenFunctions>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HiddenFunctions {
    /// Their declarations are left out. One is still drawn if another name or a pair holds it.
    TopLevel,
    /// All declarations are left out, and any other function is written in place, with its frame.
    All,
}

/// A name in a frame of the running program.
#[derive(Clone, Copy)]
pub(crate) struct Binding<'a> {
    pub(crate) module: &'a Module,
    pub(crate) id: DeclarationId,
    pub(crate) value: Value,
    is_at_top_level: bool,
}

impl<'a> Binding<'a> {
    pub(crate) fn all_of(machine: &'a Machine, frame: evaluator::Frame) -> Vec<Binding<'a>> {
        let module = machine.frames().module(frame);
        let is_at_top_level = is_top_level(machine, frame);
        let binding = |id: DeclarationId| {
            let value = machine.frames().value(frame, module.scopes[id].slot);
            Binding { module, id, value, is_at_top_level }
        };
        module.scopes[frame.scope].declarations().map(binding).collect()
    }

    pub(crate) fn name(self) -> &'a str {
        self.module.name_of(self.id)
    }

    /// The lambda that its declaration gives it. A function declaration has one too.
    pub(crate) fn lambda(self) -> Option<&'a syntax::Lambda> {
        let declaration = &self.module.scopes[self.id];
        let tree = self.module.tree();
        let Kind::Declaration { value, .. } = tree[declaration.node] else { return None };
        let Kind::Lambda(lambda) = &tree[value] else { return None };
        Some(lambda)
    }

    /// Whether it only names a function. One that a call has returned does not count, since it has
    /// a frame worth seeing, and neither does a variable, which may come to hold something else.
    fn declares_function(self) -> bool {
        match self.module.scopes[self.id].kind {
            BindingKind::Function | BindingKind::Constant => self.lambda().is_some(),
            BindingKind::Import => self.value.type_of() == Type::Function,
            BindingKind::Variable | BindingKind::Parameter | BindingKind::LoopVariable => false,
        }
    }
}

impl Selection {
    pub const ALL: &Selection = &Selection { names: Vec::new(), hidden_functions: None };

    pub(crate) fn starts_from_names(&self) -> bool {
        !self.names.is_empty()
    }

    pub(crate) fn has_name_of(&self, binding: Binding<'_>) -> bool {
        self.names.iter().any(|name| name == binding.name())
    }

    pub(crate) fn hides_all_functions(&self) -> bool {
        self.hidden_functions == Some(HiddenFunctions::All)
    }

    /// Whether a binding is left out because it only declares a function.
    pub(crate) fn hides(&self, binding: Binding<'_>) -> bool {
        let is_in_question = match self.hidden_functions {
            None => false,
            Some(HiddenFunctions::TopLevel) => binding.is_at_top_level,
            Some(HiddenFunctions::All) => true,
        };
        is_in_question && binding.declares_function() && !self.has_name_of(binding)
    }

    /// Whether a binding of the top level, or of a pending call, is kept for its own sake.
    pub(crate) fn keeps(&self, binding: Binding<'_>) -> bool {
        if self.starts_from_names() { self.has_name_of(binding) } else { !self.hides(binding) }
    }
}

pub(crate) fn is_top_level(machine: &Machine, frame: evaluator::Frame) -> bool {
    frame.label.is_none() && !machine.bytecode().is_hidden(frame.unit)
}
