//! From a tree and its scopes to bytecode. This file lays out functions and frames; `statements`
//! and `expressions` say what each component becomes.
//!
//! A frame lives on the stack unless a lambda stands inside its scope. The frames around a
//! captured one are captured too, so those on the stack are always the innermost.

mod expressions;
mod statements;

use std::collections::VecDeque;
use std::sync::Arc;

use analysis::{Binding, DeclarationId, Module, ScopeId, ScopeKind, SectionKind};
use syntax::{Kind, NodeId, Tree};

use crate::code::{Code, Function, Layout, LayoutId, Op, Pause, PauseKind, Unit};
use crate::heap::Literals;
use crate::library::Library;
use crate::machine::Options;

pub(crate) use expressions::implied_callee;

/// A module to compile, and the part it plays.
pub(crate) struct Source {
    pub(crate) unit: Unit,
    pub(crate) role: Role,
    pub(crate) prelude: Option<Unit>,
    /// Each imported name in the order of the text, and where its value is.
    pub(crate) imports: Vec<(DeclarationId, Op)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The library or an imported file.
    Imported,
    /// The file that was named, or a REPL entry. It gives the program its value.
    Entry,
    /// A debugger's expression, which runs in an environment that exists already.
    Expression,
}

pub(crate) struct Compiler<'a> {
    pub(crate) code: &'a mut Code,
    pub(crate) literals: &'a mut Literals,
    pub(crate) library: &'a Library,
    pub(crate) options: &'a Options,
    /// Whether continuations may copy the stack, in which case no variable may be on it.
    pub(crate) continuations: bool,
}

/// A lambda that has its number, and waits for its turn to be compiled.
struct Waiting {
    unit: Unit,
    lambda: NodeId,
    heap_depth: u32,
}

/// Where the frames of a scope are.
#[derive(Clone, Copy, Default)]
enum Home {
    /// It has no names, and makes no frame.
    #[default]
    Nowhere,
    Stack(u32),
    /// With the count of the unit's heap frames from the outermost to this one.
    Heap(u32),
}

impl Compiler<'_> {
    /// Compiles modules to run one after another, and returns the function that starts the first.
    pub(crate) fn compile(mut self, sources: &[Source]) -> usize {
        let first = self.code.functions.len();
        let first_unit = sources[0].unit.index();
        let mut homes: Vec<Vec<Home>> = (self.code.units[first_unit..].iter())
            .map(|module| vec![Home::Nowhere; module.scopes.scopes().len()])
            .collect();
        let mut queue = Queue { waiting: VecDeque::new(), next: (first + sources.len()) as u32 };

        for source in sources {
            let module = Arc::clone(self.code.module(source.unit));
            let homes = &mut homes[source.unit.index() - first_unit];
            Body::new(&mut self, &mut queue, homes, &module, source.unit, 0).program(source);
        }
        self.code.ops.push(Op::Halt);
        let slots = self.code.functions[first..].iter().map(|function| function.slots).max();
        self.code.functions[first].slots = slots.unwrap_or_default();

        while let Some(Waiting { unit, lambda, heap_depth }) = queue.waiting.pop_front() {
            let module = Arc::clone(self.code.module(unit));
            let homes = &mut homes[unit.index() - first_unit];
            Body::new(&mut self, &mut queue, homes, &module, unit, heap_depth).lambda(lambda);
        }
        self.code.fuse_new();
        first
    }
}

struct Queue {
    waiting: VecDeque<Waiting>,
    /// The number of the next lambda.
    next: u32,
}

/// Compiles one function, or one module's top level.
struct Body<'a, 'c> {
    compiler: &'a mut Compiler<'c>,
    queue: &'a mut Queue,
    /// By scope.
    homes: &'a mut [Home],
    module: &'a Module,
    tree: &'a Tree,
    unit: Unit,
    entry: u32,
    /// The slots in use here, and the most at any point.
    height: u32,
    slots: u32,
    heap_depth: u32,
    /// The innermost frame on the stack.
    layout: Option<LayoutId>,
    /// The scopes that this function has entered and not left.
    open: Vec<ScopeId>,
    loops: Vec<statements::Loop>,
    /// Whether its statements give the program its value.
    keeps_value: bool,
}

impl<'a, 'c> Body<'a, 'c> {
    fn new(
        compiler: &'a mut Compiler<'c>,
        queue: &'a mut Queue,
        homes: &'a mut [Home],
        module: &'a Module,
        unit: Unit,
        heap_depth: u32,
    ) -> Self {
        let entry = compiler.code.ops.len() as u32;
        Body {
            compiler,
            queue,
            homes,
            module,
            tree: module.tree(),
            unit,
            entry,
            height: 1,
            slots: 1,
            heap_depth,
            layout: None,
            open: Vec::new(),
            loops: Vec::new(),
            keeps_value: false,
        }
    }

    fn program(mut self, source: &Source) {
        let scopes = &self.module.scopes;
        let mut imports = source.imports.iter().peekable();
        let mut extends = source.prelude;
        for scope in scopes.sections() {
            // A prepend is a program of its own, so its value is not the student's.
            self.keeps_value =
                source.role != Role::Imported && scopes.section(scope).kind != SectionKind::Prepend;
            let layout = self.add_layout(scope, None);
            let size = self.size(scope);
            self.emit(match source.role {
                Role::Expression => Op::EnterHeapBlock { layout, size, labels: 0 },
                role => Op::EnterProgram { layout, extends, is_entry: role == Role::Entry },
            });
            extends = Some(self.unit);
            while let Some(&(id, value)) = imports.next_if(|&&(id, _)| scopes[id].scope == scope) {
                self.emit(value);
                self.emit(Op::Initialise(scopes[id].slot));
                self.emit(Op::Pop);
            }
            for &statement in self.module.statements_of(scope) {
                self.statement(statement);
            }
        }
        self.finish(self.tree.root(), 0, 0);
    }

    fn lambda(mut self, node: NodeId) {
        let Kind::Lambda(lambda) = &self.tree[node] else { return };
        let scope = self.module.scopes.scope_at(node);
        let size = self.size(scope);
        if self.makes_frame(scope) {
            self.grow(size);
            if self.is_captured(scope) {
                let layout = self.add_layout(scope, None);
                self.emit(Op::CaptureParameters { layout, size });
            } else {
                self.add_layout(scope, Some(0));
            }
        }
        if let Kind::Block(_) = self.tree[lambda.body] {
            self.statement(lambda.body);
            self.emit(Op::Push(crate::Value::UNDEFINED));
            self.emit(Op::Return);
        } else {
            self.expression_as(PauseKind::Statement, lambda.body, true);
        }
        let has_rest = lambda
            .parameters
            .last()
            .is_some_and(|&last| matches!(self.tree[last], Kind::Spread(_)));
        let labels = if self.makes_frame(scope) { self.labels() } else { 0 };
        self.finish(node, if has_rest { u32::MAX } else { size }, labels);
    }

    fn finish(&mut self, node: NodeId, exact_count: u32, labels: u8) {
        let Body { entry, slots, unit, .. } = *self;
        self.compiler.code.functions.push(Function {
            entry,
            exact_count,
            slots,
            labels,
            unit,
            node,
        });
    }

    fn closure(&mut self, lambda: NodeId) {
        self.queue.waiting.push_back(Waiting {
            unit: self.unit,
            lambda,
            heap_depth: self.heap_depth,
        });
        self.emit(Op::Closure(self.queue.next));
        self.queue.next += 1;
    }

    fn size(&self, scope: ScopeId) -> u32 {
        self.module.scopes[scope].declarations().len() as u32
    }

    /// The library's frames take no labels while they are hidden, so a student's count without gaps.
    fn labels(&self) -> u8 {
        u8::from(self.unit != Unit::LIBRARY || self.compiler.options.label_library_frames)
    }

    fn makes_frame(&self, scope: ScopeId) -> bool {
        self.size(scope) > 0 || self.compiler.options.empty_frames && self.labels() > 0
    }

    fn is_captured(&self, scope: ScopeId) -> bool {
        let compiler = &self.compiler;
        self.module.scopes[scope].captured
            || compiler.continuations && self.unit != Unit::LIBRARY
            || compiler.options.kept_frames > 0 && self.labels() > 0
    }

    fn add_layout(&mut self, scope: ScopeId, at: Option<u32>) -> LayoutId {
        let id = LayoutId(self.compiler.code.layouts.len() as u32);
        let labelled = self.labels() > 0 && self.module.scopes[scope].kind != ScopeKind::Program;
        let layout = Layout {
            unit: self.unit,
            scope,
            size: self.size(scope),
            labelled,
            at,
            below: self.layout,
        };
        self.compiler.code.layouts.push(layout);
        self.homes[scope.index()] = match at {
            Some(at) => {
                self.layout = Some(id);
                Home::Stack(at)
            }
            None => {
                self.heap_depth += 1;
                Home::Heap(self.heap_depth)
            }
        };
        id
    }

    /// Compiles `inside` within the frame that a block or a loop makes, if it makes one.
    fn in_scope(&mut self, node: NodeId, inside: impl FnOnce(&mut Self)) {
        let scope = self.module.scopes.opened_by(node).filter(|&scope| self.makes_frame(scope));
        let Some(scope) = scope else { return inside(self) };
        let outside = (self.layout, self.heap_depth);
        let (size, labels) = (self.size(scope), self.labels());
        if self.is_captured(scope) {
            let layout = self.add_layout(scope, None);
            self.emit(Op::EnterHeapBlock { layout, size, labels });
        } else {
            self.add_layout(scope, Some(self.height));
            self.emit(Op::EnterBlock { size, labels });
        }
        self.open.push(scope);
        inside(self);
        self.open.pop();
        self.leave(scope);
        (self.layout, self.heap_depth) = outside;
    }

    fn leave(&mut self, scope: ScopeId) {
        self.emit(match self.homes[scope.index()] {
            Home::Stack(_) => Op::LeaveBlock { size: self.size(scope) },
            _ => Op::LeaveHeapBlock,
        });
    }

    fn load(&self, name: NodeId) -> Op {
        match self.module.scopes.binding(name) {
            Some(Binding::Declared(declaration)) => match self.address(declaration) {
                Op::Local(_) if self.module.scopes.is_early(self.tree, name, declaration) => {
                    Op::Unassigned
                }
                op => op,
            },
            Some(Binding::Outer(outer)) => {
                Op::Outer { depth: self.heap_depth + outer.depth, slot: outer.slot }
            }
            Some(Binding::Prelude(declaration)) => {
                let prelude = self.module.context.prelude.as_ref();
                let scopes = &prelude.expect("the name was found in the prelude").scopes;
                let depth = self.heap_depth + scopes.depth_from_end(scopes[declaration].scope);
                Op::Outer { depth, slot: scopes[declaration].slot }
            }
            Some(Binding::Academy(_)) => Op::Unavailable,
            Some(Binding::Library(builtin)) => self.compiler.library.load(builtin),
            None => Op::Unassigned,
        }
    }

    fn store(&self, name: NodeId) -> Op {
        match self.load(name) {
            Op::Local(slot) => Op::SetLocal(slot),
            Op::Outer { depth, slot } => Op::SetOuter { depth, slot },
            _ => Op::Unassigned,
        }
    }

    fn initialise(&self, name: NodeId) -> Op {
        match self.module.scopes.declaration_of(name).map(|declaration| self.address(declaration)) {
            Some(Op::Local(slot)) => Op::SetLocal(slot),
            Some(Op::Outer { slot, .. }) => Op::Initialise(slot),
            _ => Op::Unassigned,
        }
    }

    fn address(&self, declaration: DeclarationId) -> Op {
        let declaration = &self.module.scopes[declaration];
        match self.homes[declaration.scope.index()] {
            Home::Stack(at) => Op::Local(at + 1 + declaration.slot),
            Home::Heap(depth) => {
                Op::Outer { depth: self.heap_depth - depth, slot: declaration.slot }
            }
            Home::Nowhere => Op::Unassigned,
        }
    }

    fn pause(&mut self, kind: PauseKind, node: NodeId) {
        let pause = Pause { kind, unit: self.unit, node, pc: self.pc(), layout: self.layout };
        self.compiler.code.pauses.push(pause);
    }

    fn pc(&self) -> u32 {
        self.compiler.code.ops.len() as u32
    }

    fn emit(&mut self, op: Op) {
        let (pops, pushes) = stack_effect(op);
        self.height -= pops;
        self.grow(pushes);
        self.compiler.code.ops.push(op);
    }

    fn grow(&mut self, slots: u32) {
        self.height += slots;
        self.slots = self.slots.max(self.height);
    }

    /// The position here, made fit to jump to.
    fn target(&mut self) -> u32 {
        if self.compiler.code.pauses.last().is_some_and(|pause| pause.pc == self.pc()) {
            self.emit(Op::Nothing);
        }
        self.pc()
    }

    /// Emits a jump or a branch whose target is not known yet.
    fn jump(&mut self, op: fn(u32) -> Op) -> usize {
        self.emit(op(0));
        self.pc() as usize - 1
    }

    fn land(&mut self, jump: usize) {
        let here = self.target();
        if let Op::Jump(target) | Op::Branch(target) = &mut self.compiler.code.ops[jump] {
            *target = here;
        }
    }
}

/// How many slots a plain instruction pops, and how many it then pushes.
fn stack_effect(op: Op) -> (u32, u32) {
    use Op::*;
    match op {
        Push(_) | Local(_) | Outer { .. } | Foreign { .. } | Closure(_) | Unassigned => (0, 1),
        Exported { .. } | Unavailable => (0, 1),
        Pop | Keep | Branch(_) | Return => (1, 0),
        Add | Subtract | Multiply | Divide | Remainder | Compare(_) | Element | Pair => (2, 1),
        SetElement => (3, 1),
        EnterBlock { size, .. } => (0, size + 1),
        LeaveBlock { size } => (size + 1, 0),
        CaptureParameters { size, .. } => (size, 0),
        Call(count) | TailCall { count, .. } | CallSpread { count, .. } => (count + 1, 1),
        Array(count) | Primitive { count, .. } => (count, 1),
        _ => (0, 0),
    }
}
