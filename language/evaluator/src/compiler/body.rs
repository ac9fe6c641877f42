//! One function, or one unit's top level: where its frames are, and how it reaches a name.
//!
//! A frame lives on the stack unless a lambda stands inside its scope, since a closure may then
//! outlive the call. The frames around a captured one are captured too, so those on the stack are
//! always the innermost. A frame of the top level is on the heap, but for its [`StackedNames`].

use analysis::{
    Arity, Binding, BindingKind, DeclarationId, Module, ScopeId, ScopeKind, SectionKind,
};
use syntax::{Kind, NodeId, Tree};

use super::emitter::{Emitter, OpenJump};
use super::job::{Job, Source, Storage, Waiting};
use crate::bytecode::{
    Boundary, Bytecode, Function, Layout, OnStack, Op, PauseKind, Role, StackedName, StackedNames,
};
use crate::control_notes::{leaves_value_in_sight, simple_body};
use crate::ids::{LayoutId, Unit};
use crate::value::Value;

pub(super) struct Body<'a, 'j> {
    pub(super) job: &'a mut Job<'j>,
    pub(super) out: Emitter<'a>,
    pub(super) module: &'a Module,
    pub(super) tree: &'a Tree,
    /// The scopes with frames that this function has entered and not left.
    pub(super) open_scopes: Vec<ScopeId>,
    /// From the outermost.
    pub(super) loops: Vec<Loop>,
    /// Whether its statements give the program its value.
    pub(super) keeps_value: bool,
    /// The slot that has the value of its latest statement, if a debugger may show that.
    pub(super) value_slot: Option<u32>,
    /// Whether the value of the statement being compiled is popped before any pause could show it.
    pub(super) is_value_popped: bool,
    /// Whether the CSE machine may have something left to do for it when it makes a tail call.
    pub(super) notes_tail_calls: bool,
    /// How many of the unit's heap frames are around this point.
    heap_depth: u32,
    entry: u32,
}

/// A loop being compiled, with the jumps that wait for its places to be known.
pub(super) struct Loop {
    /// How many scopes were open around its body.
    pub(super) open_scopes: usize,
    pub(super) breaks: Vec<OpenJump>,
    pub(super) continues: Vec<OpenJump>,
}

/// Whether an expression's value is used, or is what its function returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Operand,
    Tail,
}

impl<'a, 'j> Body<'a, 'j> {
    pub(super) fn new(
        job: &'a mut Job<'j>,
        bytecode: &'a mut Bytecode,
        module: &'a Module,
        unit: Unit,
        heap_depth: u32,
    ) -> Body<'a, 'j> {
        let out = Emitter::new(bytecode, unit);
        Body {
            job,
            entry: out.pc(),
            out,
            module,
            tree: module.tree(),
            open_scopes: Vec::new(),
            loops: Vec::new(),
            keeps_value: false,
            value_slot: None,
            is_value_popped: true,
            notes_tail_calls: false,
            heap_depth,
        }
    }

    /// Unless it `is_last`, its code runs on into that of the next unit.
    pub(super) fn program(mut self, source: &Source, is_last: bool) {
        let scopes = &self.module.scopes;
        let role = self.out.bytecode.role(source.unit);
        let mut imports = source.imports.iter().peekable();
        let mut extends = source.prelude;
        // A name on the stack is taken to have its value, which a skipped declaration does not give.
        let may_skip =
            self.job.options.stops_at_boundaries || !self.out.bytecode.left_out.is_empty();
        if role == Role::Entry && !self.is_stack_ruled_out() && !may_skip {
            self.stack_names();
        }
        for scope in scopes.sections() {
            // A prepend is a program of its own, so its value is not the student's.
            self.keeps_value = matches!(role, Role::Entry | Role::Expression)
                && scopes.section(scope).kind != SectionKind::Prepend;
            let layout = self.place_on_heap(scope);
            let is_test = matches!(scopes.section(scope).kind, SectionKind::Test(_));
            if is_test {
                self.boundary(Boundary::Test(scope));
            }
            if role == Role::Expression || is_test {
                let size = self.size(scope);
                self.out.emit(Op::EnterHeapBlock { layout, size, is_labelled: false });
            } else {
                self.out.emit(Op::EnterProgram { layout, extends });
            }
            extends = Some(source.unit);
            while let Some(import) = imports.next_if(|it| scopes[it.declaration].scope == scope) {
                self.out.emit(import.load);
                self.out.emit(Op::Initialise { slot: scopes[import.declaration].slot });
                self.out.emit(Op::Pop);
            }
            for &statement in self.module.statements_of(scope) {
                self.top_level_statement(statement);
            }
            if is_test {
                self.out.emit(Op::LeaveHeapBlock);
                self.heap_depth -= 1;
            }
        }
        if is_last {
            if role == Role::Entry {
                self.play_video();
            }
            self.out.emit(Op::Halt);
        }
        self.finish(self.tree.root(), 0, false);
    }

    fn top_level_statement(&mut self, statement: NodeId) {
        let unit = self.out.unit;
        if !self.out.bytecode.left_out.contains(&(unit, statement)) {
            self.boundary(Boundary::Before { unit, statement });
            self.statement(statement);
            self.boundary(Boundary::After { unit, statement });
        }
    }

    /// It has an instruction of its own, since a loop would come back to its statement's first.
    fn boundary(&mut self, boundary: Boundary) {
        let is_expression = self.out.bytecode.role(self.out.unit) == Role::Expression;
        if self.job.options.stops_at_boundaries && !self.out.is_hidden && !is_expression {
            let pc = self.out.pc();
            self.out.bytecode.boundaries.push((pc, boundary));
            self.out.emit(Op::Nothing);
        }
    }

    pub(super) fn lambda(mut self, node: NodeId) {
        let Kind::Lambda(lambda) = &self.tree[node] else { unreachable!("only lambdas wait") };
        let scope = self.module.scopes.scope_at(node);
        let size = self.size(scope);
        let makes_frame = self.makes_frame(scope);
        // The caller has left the arguments just above the base.
        self.out.height += size;
        if makes_frame && self.is_captured(scope) {
            let layout = self.place_on_heap(scope);
            self.out.emit(Op::CaptureParameters { layout, size });
        } else if makes_frame {
            self.place_on_stack(scope, 0);
        }
        if self.job.options.notes_control && !self.out.is_hidden {
            let is_simple = simple_body(self.tree, lambda.body).is_some();
            self.notes_tail_calls = self.job.notes_tail_calls && !is_simple;
            if leaves_value_in_sight(self.tree, lambda.body) {
                self.value_slot = Some(self.out.height);
                self.out.emit(Op::Push { value: Value::UNDEFINED });
            }
        }
        if let Kind::Block(_) = self.tree[lambda.body] {
            self.statement(lambda.body);
            self.out.emit(Op::Push { value: Value::UNDEFINED });
            self.give_back();
        } else {
            self.expression_as(PauseKind::Statement, lambda.body, Position::Tail);
        }
        let exact_count = Arity::of(self.tree, lambda).most.unwrap_or(Function::NO_EXACT_COUNT);
        self.finish(node, exact_count, makes_frame && self.has_labels());
    }

    pub(super) fn give_back(&mut self) {
        if self.job.notes_tail_calls && !self.out.is_hidden {
            self.out.emit(Op::ForgetTailCalls);
        }
        self.out.emit(Op::Return);
    }

    fn finish(&mut self, node: NodeId, exact_count: u32, is_labelled: bool) {
        self.out.bytecode.functions.push(Function {
            entry: self.entry,
            // The translation into the fast layer fills this in.
            fast_entry: u32::MAX,
            exact_count,
            is_labelled,
            is_hidden: self.out.is_hidden,
            unit: self.out.unit,
            value_slot: self.value_slot,
            node,
        });
    }

    pub(super) fn closure(&mut self, lambda: NodeId) {
        let waiting = Waiting { unit: self.out.unit, lambda, heap_depth: self.heap_depth };
        let function = self.job.add_lambda(waiting);
        self.out.emit(Op::Closure { function });
    }
}

// Frames.
impl Body<'_, '_> {
    fn size(&self, scope: ScopeId) -> u32 {
        self.module.scopes[scope].declarations().len() as u32
    }

    /// Hidden frames take no labels, so that a student's count has no gaps.
    pub(super) fn has_labels(&self) -> bool {
        !self.out.is_hidden || self.job.options.show_hidden
    }

    fn makes_frame(&self, scope: ScopeId) -> bool {
        self.size(scope) > 0 || self.job.options.empty_frames && self.has_labels()
    }

    fn is_captured(&self, scope: ScopeId) -> bool {
        self.module.scopes[scope].captured || self.is_stack_ruled_out()
    }

    /// A continuation would copy a name that is on the stack, and a kept frame would outlive it.
    fn is_stack_ruled_out(&self) -> bool {
        self.job.has_continuations && !self.out.is_hidden
            || self.job.options.kept_frames > 0 && self.has_labels()
    }

    /// Makes room for the [stacked names](StackedNames), in a block that is never left.
    fn stack_names(&mut self) {
        let names = StackedNames::choose(self.out.unit, self.module);
        if let Some(end) = names.end_for(self.out.unit) {
            self.out.emit(Op::EnterBlock { size: names.count(), is_labelled: false });
            debug_assert_eq!(self.out.height, end);
        }
        self.out.bytecode.stacked = names;
    }

    fn place_on_heap(&mut self, scope: ScopeId) -> LayoutId {
        self.heap_depth += 1;
        self.job.storage.insert((self.out.unit, scope), Storage::Heap { depth: self.heap_depth });
        self.add_layout(scope, None)
    }

    fn place_on_stack(&mut self, scope: ScopeId, at: u32) {
        self.job.storage.insert((self.out.unit, scope), Storage::Stack { at });
        let on_stack = OnStack { at, enclosing: self.out.layout };
        self.out.layout = Some(self.add_layout(scope, Some(on_stack)));
    }

    fn add_layout(&mut self, scope: ScopeId, on_stack: Option<OnStack>) -> LayoutId {
        let is_labelled = self.has_labels() && self.module.scopes[scope].kind != ScopeKind::Program;
        let size = self.size(scope);
        let layouts = &mut self.out.bytecode.layouts;
        layouts.push(Layout { unit: self.out.unit, scope, size, is_labelled, on_stack });
        LayoutId(layouts.len() as u32 - 1)
    }

    /// Where the frames of a scope are that has been entered.
    pub(super) fn storage(&self, scope: ScopeId) -> Storage {
        self.job.storage[&(self.out.unit, scope)]
    }

    /// Compiles `inside` within the frame that a block or a loop makes, if it makes one.
    pub(super) fn in_scope(&mut self, node: NodeId, inside: impl FnOnce(&mut Self)) {
        let scope = self.module.scopes.opened_by(node).filter(|&scope| self.makes_frame(scope));
        let Some(scope) = scope else { return inside(self) };
        let outer_layout = self.out.layout;
        let outer_depth = self.heap_depth;
        let size = self.size(scope);
        let is_labelled = self.has_labels();
        if self.is_captured(scope) {
            let layout = self.place_on_heap(scope);
            self.out.emit(Op::EnterHeapBlock { layout, size, is_labelled });
        } else {
            self.place_on_stack(scope, self.out.height);
            self.out.emit(Op::EnterBlock { size, is_labelled });
        }
        self.open_scopes.push(scope);
        inside(self);
        self.open_scopes.pop();
        self.leave(scope);
        self.out.layout = outer_layout;
        self.heap_depth = outer_depth;
    }

    pub(super) fn leave(&mut self, scope: ScopeId) {
        self.out.emit(match self.storage(scope) {
            Storage::Stack { .. } => Op::LeaveBlock { size: self.size(scope) },
            Storage::Heap { .. } => Op::LeaveHeapBlock,
        });
    }
}

// Names. Each of these gives the instruction for one use of a name.
impl Body<'_, '_> {
    pub(super) fn load(&self, name: NodeId) -> Op {
        self.load_from_earlier_entry(name).unwrap_or_else(|| self.load_by_scope(name))
    }

    /// A REPL's chain of frames is as long as its session, so a name is fetched straight from the
    /// unit that declared it. That is sure to work if the unit has only one frame.
    fn load_from_earlier_entry(&self, name: NodeId) -> Option<Op> {
        let Binding::Outer(outer) = self.module.scopes.binding(name)? else { return None };
        let bytecode = &*self.out.bytecode;
        // An import from a module that does not run here has no value, and only `Outer` checks that.
        if bytecode.role(self.out.unit) != Role::Entry || outer.kind == BindingKind::Import {
            return None;
        }
        let layouts = self.job.earlier_entries;
        let unit = bytecode.layout(layouts[layouts.len() - 1 - outer.depth as usize]).unit;
        let has_one_frame = bytecode.module(unit).scopes.sections().len() == 1;
        has_one_frame.then_some(Op::Foreign { unit, depth: 0, slot: outer.slot })
    }

    fn load_by_scope(&self, name: NodeId) -> Op {
        let scopes = &self.module.scopes;
        match scopes.binding(name).expect("an unbound name keeps a program from starting") {
            Binding::Declared(declaration) => match self.load_declared(declaration) {
                // Only a name on the heap is checked as the program runs.
                Op::Local { .. } if scopes.is_early(name, declaration) => Op::Unassigned,
                op => op,
            },
            Binding::Outer(outer) => {
                Op::Outer { depth: self.heap_depth + outer.depth, slot: outer.slot }
            }
            Binding::Prelude(given) => {
                let slot = self.module.prelude_with(given).scopes[given.declaration].slot;
                Op::Outer { depth: self.heap_depth + self.module.depth_of(given), slot }
            }
            Binding::Academy(export) => {
                self.job.library.load_export(export).unwrap_or(Op::Unavailable)
            }
            Binding::Library(builtin) => self.job.library.load(builtin),
        }
    }

    pub(super) fn store(&self, name: NodeId) -> Op {
        match self.load_by_scope(name) {
            Op::Local { slot } => Op::SetLocal { slot },
            Op::Outer { depth, slot } => Op::SetOuter { depth, slot },
            Op::Unassigned => Op::SetUnassigned,
            _ => unreachable!("an assignment to a constant keeps a program from starting"),
        }
    }

    pub(super) fn initialise(&self, name: NodeId) -> Op {
        let declaration = self.module.scopes.declaration_of(name).expect("it is declared here");
        match self.load_declared(declaration) {
            Op::Local { slot } => Op::SetLocal { slot },
            Op::Outer { depth: 0, slot } => Op::Initialise { slot },
            _ => unreachable!("a declaration's frame is the innermost"),
        }
    }

    fn load_declared(&self, declaration: DeclarationId) -> Op {
        let declaration = &self.module.scopes[declaration];
        let name =
            StackedName { unit: self.out.unit, scope: declaration.scope, slot: declaration.slot };
        if let Some(slot) = self.out.bytecode.stacked.position(name) {
            return Op::Local { slot };
        }
        match self.storage(declaration.scope) {
            Storage::Stack { at } => Op::Local { slot: at + 1 + declaration.slot },
            Storage::Heap { depth } => {
                Op::Outer { depth: self.heap_depth - depth, slot: declaration.slot }
            }
        }
    }
}
