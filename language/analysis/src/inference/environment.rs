//! Looking names up, and giving them their values.

use syntax::{Kind, NodeId};

use super::flow::{Path, Subject};
use super::state::{Inference, Operand, Purpose};
use super::value::{AbstractValue, Closure, Detail, FrameId, FunctionId, Values};
use crate::academy::AcademyName;
use crate::kinds::Kinds;
use crate::library::Builtin;
use crate::linked::{LinkedFile, Origin};
use crate::scopes::{Binding, BindingKind, DeclarationId, ScopeId};

/// A name is unknown inside more functions than this.
pub(super) const MOST_ENCLOSING_FRAMES: usize = 100;

impl<'a> Inference<'a> {
    pub(super) fn name(&mut self, name: NodeId) -> Operand {
        let module = self.call.module;
        let unknown = AbstractValue::UNKNOWN.into();
        // Text that was not understood may have declared the name.
        let is_in_doubt = || module.parse.is_in_doubt(name);
        match module.scopes.binding(name) {
            Some(Binding::Declared(declaration)) => {
                let owner = module.scopes[module.scopes[declaration].scope].function;
                match self.frame_of(owner) {
                    Some(frame) => self.look_up_from(name, frame, declaration),
                    None => unknown,
                }
            }
            Some(Binding::Prelude(given)) if !is_in_doubt() => {
                let file = self.frame(self.call.frame).file;
                match file.preludes().nth(given.distance as usize) {
                    Some(prelude) => self.top_level_value(prelude, given.declaration).into(),
                    None => unknown,
                }
            }
            Some(Binding::Academy(export)) if !is_in_doubt() => self.export(export).into(),
            Some(Binding::Library(builtin))
                if !is_in_doubt() && builtin.is_in(module.language_at(name)) =>
            {
                self.builtin(builtin).into()
            }
            Some(
                Binding::Prelude(_) | Binding::Academy(_) | Binding::Library(_) | Binding::Outer(_),
            )
            | None => unknown,
        }
    }

    /// The frame of a function around the present one.
    fn frame_of(&self, function: ScopeId) -> Option<FrameId> {
        if function == ScopeId::PROGRAM {
            return Some(self.frame(self.call.frame).program);
        }
        self.enclosing_frames(self.call.frame).find(|&frame| self.frame(frame).function == function)
    }

    /// The frame itself comes first.
    pub(super) fn enclosing_frames(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        let frames = std::iter::successors(Some(frame), |&frame| self.frame(frame).enclosing);
        frames.take(MOST_ENCLOSING_FRAMES)
    }

    fn look_up_from(
        &mut self,
        name: NodeId,
        frame: FrameId,
        declaration: DeclarationId,
    ) -> Operand {
        let module = self.call.module;
        // A use before the declaration has an error of its own.
        if frame == self.call.frame && module.scopes.precedes(name, declaration) {
            return AbstractValue::UNKNOWN.into();
        }
        self.look_up(frame, declaration)
    }

    #[inline]
    fn look_up(&mut self, frame: FrameId, declaration: DeclarationId) -> Operand {
        let Some(bound) = self.bindings.get(self.key(frame, declaration.index())) else {
            return self.declare_on_demand(frame, declaration);
        };
        self.call.deserves_second_look |= bound.is_none();
        bound.unwrap_or(AbstractValue::UNKNOWN.into())
    }

    /// A function can use a name that is declared further down, or in a file that is not being
    /// evaluated. Such a declaration is evaluated when it is first asked for.
    #[inline(never)]
    fn declare_on_demand(&mut self, frame: FrameId, declaration: DeclarationId) -> Operand {
        let file = self.frame(frame).file;
        let tree = file.module.tree();
        let mut operand = AbstractValue::UNKNOWN.into();
        if let Kind::Declaration { value, .. } = tree[file.module.scopes[declaration].node]
            && let Kind::Lambda(_) = tree[value]
        {
            let closure = Closure { lambda: value, environment: frame };
            operand = AbstractValue::of_function(self.id_of(closure)).into();
        } else if self.can_afford(Purpose::Lookup) {
            // The value may lead back to this name.
            self.bindings.insert(self.key(frame, declaration.index()), None);
            operand = self.within(frame, Purpose::Lookup, |this| this.declared_value(declaration));
        } else {
            return operand;
        }
        self.bind(frame, declaration, operand)
    }

    fn declared_value(&mut self, declaration: DeclarationId) -> Operand {
        let file = self.frame(self.call.frame).file;
        let declared = &file.module.scopes[declaration];
        if let Kind::Declaration { value, .. } = self.tree()[declared.node] {
            return self.result_of(value);
        }
        self.count_component();
        let found = file.imports.binary_search_by_key(&declared.name, |it| it.renaming.new_name());
        let value = match found.map(|index| &file.imports[index].origin) {
            Ok(Origin::File { file, declaration }) => self.top_level_value(file, *declaration),
            Ok(&Origin::Academy(export)) => self.export(export),
            Ok(&Origin::Library(builtin)) => self.builtin(builtin),
            Err(_) => AbstractValue::UNKNOWN,
        };
        value.into()
    }

    fn top_level_value(
        &mut self,
        file: &'a LinkedFile,
        declaration: DeclarationId,
    ) -> AbstractValue {
        let frame = self.program_frame(file);
        self.look_up(frame, declaration).value
    }

    pub(super) fn id_of(&mut self, closure: Closure) -> FunctionId {
        let key = self.key(closure.environment, self.scope_of(closure).index());
        if let Some(id) = self.closures.get(key) {
            return id;
        }
        let id = self.values.add_closure(closure);
        self.closures.insert(key, id);
        id
    }

    /// The scope of its parameters.
    pub(super) fn scope_of(&self, closure: Closure) -> ScopeId {
        self.frame(closure.environment).file.module.scopes.scope_at(closure.lambda)
    }

    fn builtin(&mut self, builtin: Builtin) -> AbstractValue {
        if builtin.signature().is_some() {
            Values::builtin(builtin)
        } else {
            self.values.of_type(builtin.value_type())
        }
    }

    fn export(&mut self, export: AcademyName) -> AbstractValue {
        match export.value_type() {
            Some(_) if export.signature().is_some() => self.values.export(export),
            Some(value_type) => self.values.of_type(value_type),
            None => AbstractValue::UNKNOWN,
        }
    }

    /// Gives a name its first value, and says what the name then stands for wherever it is used.
    pub(super) fn bind(&mut self, frame: FrameId, id: DeclarationId, first: Operand) -> Operand {
        let file = self.frame(frame).file;
        let module = &*file.module;
        let declaration = &module.scopes[id];
        let is_under_test = self.file.module.context.is_tests && !module.context.is_tests;
        let is_given = (module.context.is_prelude || is_under_test)
            && module.scopes[declaration.scope].function == ScopeId::PROGRAM;
        let may_be_assigned_unseen = declaration.kind == BindingKind::Variable
            && (is_given || !module.parse.errors.is_empty());
        let is_doubtful = module.is_broken(declaration.node) && !module.declares_function(id);

        let operand = if declaration.redeclared || may_be_assigned_unseen {
            AbstractValue::UNKNOWN.into()
        } else if let Some(&assigned) = file.assigned_kinds.get(&id) {
            let kinds = self.known(first.value).kinds | assigned;
            self.values.of_kinds(kinds).into()
        } else {
            let is_unknown = is_doubtful || first.value.is_never();
            let value = if is_unknown { AbstractValue::UNKNOWN } else { first.value };
            let own = Subject { declaration: id, path: Path::WHOLE };
            Operand { value, subject: first.subject.or(Some(own)), node: None }
        };
        self.bindings.insert(self.key(frame, id.index()), Some(operand));
        operand
    }

    pub(super) fn declare(&mut self, name: NodeId, value: NodeId) {
        let first = self.result_of(value);
        let Some(declaration) = self.call.module.scopes.declaration_of(name) else { return };
        let value = self.bind(self.call.frame, declaration, first).value;
        if self.call.purpose == Purpose::FirstLook
            && value.kinds == Kinds::FUNCTION
            && let Detail::Function(function) = value.detail
        {
            self.notes.functions.push((declaration, function));
        }
    }
}
