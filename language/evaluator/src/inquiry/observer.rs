//! What each instruction does with values: which cells it fills, and from which others.

use analysis::Builtin;
use syntax::Kind;

use super::transfers::{Destination, Role, Transfer, fingerprint};
use crate::bytecode::{Bytecode, Op};
use crate::cell::Cell;
use crate::history::Instant;
use crate::ids::LayoutId;
use crate::inspect::{Frame, Frames, Storage};
use crate::opaque::Labelled;
use crate::state::State;
use crate::value::{Opaque, Part, Value, tag};

pub(crate) fn cell_of_binding(frames: Frames<'_>, frame: Frame, slot: u32) -> Cell {
    match frame.storage {
        Storage::Stack { first, .. } => Cell::Stack(first + slot),
        Storage::Heap(on_heap) => {
            let observer = Observer {
                bytecode: frames.bytecode,
                state: frames.state,
                transfers: &mut Vec::new(),
            };
            observer.binding(on_heap, slot, frames.value(frame, slot))
        }
    }
}

/// A value, and where it is. A continuation that `call_cc` has just made is nowhere yet.
#[derive(Clone, Copy)]
struct Held {
    cell: Option<Cell>,
    value: Value,
}

/// Writes down the transfers of the instruction that is about to be executed.
pub(super) struct Observer<'a> {
    pub(super) bytecode: &'a Bytecode,
    pub(super) state: &'a State,
    pub(super) transfers: &'a mut Vec<Transfer>,
}

impl Observer<'_> {
    /// Operands that the instruction will refuse give transfers that mean nothing.
    pub(super) fn observe(&mut self) {
        let registers = self.state.registers;
        let heap = &self.state.heap;
        let op = self.bytecode.layers.plain(registers.pc);
        match op {
            Op::Local { slot } => self.give(Role::Copied, self.on_stack(registers.base + slot)),
            Op::Outer { depth, slot } => {
                self.load(heap.ancestor(registers.environment, depth), slot)
            }
            Op::Foreign { unit, depth, slot } => {
                self.load(heap.ancestor(self.state.roots.programs[unit.index()], depth), slot);
            }
            Op::SetLocal { slot } => self.assign(Cell::Stack(registers.base + slot)),
            Op::SetOuter { depth, slot } => {
                let frame = heap.ancestor(registers.environment, depth);
                self.assign(self.binding(frame, slot, self.state.operand(0)));
            }
            Op::Initialise { slot } => {
                self.assign(self.binding(registers.environment, slot, self.state.operand(0)));
            }
            Op::Keep => {
                self.add(Role::Kept, Destination::Cell(Cell::ProgramValue), self.operand(0))
            }
            Op::CaptureParameters { layout, size } => {
                let label = self.state.stack[registers.base as usize].as_raw();
                for (slot, held) in (0..).zip(self.operands(size)) {
                    let cell = self.in_frame(layout, label, slot, held.value);
                    self.add(Role::Copied, Destination::Cell(cell), held);
                }
            }
            Op::RenewHeap { is_labelled } => {
                let frame = registers.environment;
                let value = heap.slot(frame, 0);
                let label = self.state.counters.frames + u64::from(is_labelled);
                let next = self.in_frame(heap.layout(frame), label, 0, value);
                let held = Held { cell: Some(self.binding(frame, 0, value)), value };
                self.add(Role::Copied, Destination::Cell(next), held);
            }

            Op::Call { count, .. } | Op::TailCall { count, .. } => {
                self.apply(self.state.operand(count), self.operands(count));
            }
            Op::CallSpread { count, .. } => {
                self.apply(self.state.operand(count), self.spread(count))
            }
            Op::Spread { copies: true } if self.state.operand(0).is_array() => {
                self.store_in_new_array(Role::Copied, &self.elements(self.state.operand(0)));
                self.make();
            }
            Op::Return => self.give(Role::Returned, self.operand(0)),

            Op::Array { count } => {
                self.store_in_new_array(Role::Stored, &self.operands(count));
                self.make();
            }
            Op::Element => {
                self.select(self.state.operand(1), self.state.operand(0).as_array_index())
            }
            Op::SetElement => {
                let index = self.state.operand(1).as_array_index();
                self.store(self.state.operand(2), index, self.operand(0));
                self.give(Role::Copied, self.operand(0));
            }
            Op::Pair => self.apply_builtin(Builtin::Pair, &self.operands(2)),
            Op::List { count } => self.apply_builtin(Builtin::List, &self.operands(count)),
            Op::Part { part } => self.select(self.state.operand(0), Some(part as u32)),
            Op::Thunk => self.select(self.state.operand(0), Some(Part::Tail as u32)),
            Op::Primitive { primitive, .. } | Op::PrimitiveShortcut { primitive, .. }
                if primitive.index() < Builtin::all().len() =>
            {
                let arguments = self.operands(op.stack_effect().pops);
                self.apply_builtin(Builtin::from_index(primitive.index()), &arguments);
            }

            Op::Push { .. }
            | Op::Add
            | Op::Subtract
            | Op::Multiply
            | Op::Divide
            | Op::Remainder
            | Op::Compare { .. }
            | Op::Negate
            | Op::Not
            | Op::Closure { .. }
            | Op::Primitive { .. }
            | Op::PrimitiveShortcut { .. }
            | Op::Math { .. }
            | Op::IsPair
            | Op::Is { .. } => self.make(),
            Op::Pop
            | Op::Nothing
            | Op::Halt
            | Op::Unassigned
            | Op::SetUnassigned
            | Op::Unavailable
            | Op::EnterBlock { .. }
            | Op::LeaveBlock { .. }
            | Op::EnterHeapBlock { .. }
            | Op::LeaveHeapBlock
            | Op::Renew { .. }
            | Op::EnterProgram { .. }
            | Op::Jump { .. }
            | Op::Loop { .. }
            | Op::Branch { .. }
            | Op::Spread { .. }
            | Op::NoteTailCall { .. }
            | Op::ForgetTailCalls => {}
        }
    }

    /// A debugger's expression sees a frame of the stack as a copy on the heap.
    pub(super) fn observe_copy(&mut self, frame: Frame) {
        let frames = Frames { bytecode: self.bytecode, state: self.state };
        for (slot, value) in (0..).zip(frames.values(frame)) {
            let copy = self.in_frame(frame.layout, frame.label.unwrap_or(0), slot, value);
            let held = Held { cell: Some(cell_of_binding(frames, frame, slot)), value };
            self.add(Role::Copied, Destination::Cell(copy), held);
        }
    }

    fn load(&mut self, frame: Value, slot: u32) {
        let frames = Frames { bytecode: self.bytecode, state: self.state };
        // The library's own names were given their values before the run began.
        if frames.on_heap(frame).is_none() {
            return self.make();
        }
        let value = self.state.binding(self.bytecode, frame, slot);
        self.give(Role::Copied, Held { cell: Some(self.binding(frame, slot, value)), value });
    }

    fn assign(&mut self, cell: Cell) {
        // An import has no pause after it, and neither has a debugger's note of a statement's value.
        let is_written = !self.bytecode.pauses_at(self.state.registers.pc + 1).is_empty();
        let role = if is_written { Role::Named } else { Role::Copied };
        self.add(role, Destination::Cell(cell), self.operand(0));
    }

    /// This goes the same way as `Executor::apply`.
    fn apply(&mut self, mut function: Value, mut arguments: Vec<Held>) {
        let heap = &self.state.heap;
        // Functions that only lead to each other could go on for ever.
        const MOST_DETOURS: usize = 100;
        for _ in 0..MOST_DETOURS {
            if function.tag() == tag::CLOSURE {
                return self.enter(function, &arguments);
            }
            if let Some(labelled) = Labelled::read(heap, function) {
                function = labelled.function;
                continue;
            }
            if function.opaque_kind() == Some(Opaque::Continuation)
                && let Some(&value) = arguments.first()
            {
                return self.give(Role::Library, value);
            }
            if function.tag() != tag::PRIMITIVE {
                break;
            }
            match (Builtin::from_index(function.index()), &arguments[..]) {
                (Builtin::ApplyInUnderlyingJavascript, &[callee, list])
                    if heap.is_list(list.value) =>
                {
                    function = callee.value;
                    arguments = heap.pairs(list.value).map(|pair| self.element(pair, 0)).collect();
                }
                (Builtin::CallCc, &[callee]) => {
                    function = callee.value;
                    arguments = vec![Held { cell: None, value: Value::UNDEFINED }];
                }
                (Builtin::StreamTail, &[stream])
                    if let Some(tail) = heap.part(stream.value, Part::Tail) =>
                {
                    function = tail;
                    arguments.clear();
                }
                (builtin, _) => return self.apply_builtin(builtin, &arguments),
            }
        }
        self.make();
    }

    fn enter(&mut self, closure: Value, arguments: &[Held]) {
        let function = self.state.heap.function_of(closure);
        let arity = self.bytecode.arity(function);
        let (named, rest) = arguments.split_at(arguments.len().min(arity.least as usize));
        let enters_library = self.bytecode.function(function).is_hidden && !self.is_hidden();
        let leaves_library = !self.bytecode.function(function).is_hidden && self.is_hidden();
        for (index, &argument) in (0..).zip(named) {
            let role = if enters_library || leaves_library {
                Role::Library
            } else {
                Role::Argument(index)
            };
            self.add(role, Destination::Parameter(index), argument);
        }
        if arity.most.is_none() {
            self.store_in_new_array(Role::Stored, rest);
            self.add_made(Destination::Parameter(arity.least));
        }
    }

    fn apply_builtin(&mut self, builtin: Builtin, arguments: &[Held]) {
        match (builtin, arguments) {
            (Builtin::Head, [pair]) => return self.select(pair.value, Some(0)),
            (Builtin::Tail, [pair]) => return self.select(pair.value, Some(1)),
            (
                Builtin::Display | Builtin::DisplayList | Builtin::RawDisplay | Builtin::DrawData,
                [first, ..],
            ) => {
                return self.give(Role::Library, *first);
            }
            (Builtin::Pair, _) => self.store_in_new_array(Role::Stored, arguments),
            (Builtin::SetHead, [pair, value]) => self.store(pair.value, Some(0), *value),
            (Builtin::SetTail, [pair, value]) => self.store(pair.value, Some(1), *value),
            (Builtin::List, _) => {
                // A list is built from its end.
                for (serial, &element) in
                    (self.state.heap.last_serial() + 1..).zip(arguments.iter().rev())
                {
                    self.add(
                        Role::Stored,
                        Destination::Cell(Cell::Element { serial, index: 0 }),
                        element,
                    );
                }
            }
            _ => {}
        }
        self.make();
    }

    fn select(&mut self, array: Value, index: Option<u32>) {
        match index {
            Some(index) if array.is_array() && index < self.state.heap.array_length(array) => {
                self.give(Role::Selected, self.element(array, index));
            }
            _ => self.make(),
        }
    }

    fn store(&mut self, array: Value, index: Option<u32>, value: Held) {
        if let Some(index) = index.filter(|_| array.is_array()) {
            let cell = Cell::Element { serial: self.state.heap.serial(array), index };
            self.add(Role::Stored, Destination::Cell(cell), value);
        }
    }

    fn store_in_new_array(&mut self, role: Role, elements: &[Held]) {
        let serial = self.state.heap.last_serial() + 1;
        for (index, &element) in (0..).zip(elements) {
            self.add(role, Destination::Cell(Cell::Element { serial, index }), element);
        }
    }
}

// Writing a transfer down.
impl Observer<'_> {
    fn give(&mut self, role: Role, held: Held) {
        self.add(role, Destination::TopOfStash, held);
    }

    fn make(&mut self) {
        self.add_made(Destination::TopOfStash);
    }

    fn add_made(&mut self, to: Destination) {
        let instant = Instant::of(self.state);
        let made = Transfer {
            instant,
            site: instant.pc,
            role: Role::Made,
            to,
            from: None,
            fingerprint: None,
        };
        self.transfers.push(made);
    }

    fn add(&mut self, role: Role, to: Destination, held: Held) {
        if held.cell.is_none() {
            return self.add_made(to);
        }
        let instant = Instant::of(self.state);
        let role = if self.is_hidden() { self.role_in_library(role) } else { role };
        let site = if role == Role::Library { self.students_call() } else { instant.pc };
        let fingerprint = Some(fingerprint(&self.state.heap, held.value));
        self.transfers.push(Transfer { instant, site, role, to, from: held.cell, fingerprint });
    }

    /// Of the library's work, a student sees only what comes out: a result, or a pair that it builds.
    fn role_in_library(&self, role: Role) -> Role {
        let is_seen = match role {
            Role::Library | Role::Stored => true,
            Role::Returned => {
                self.waiting_calls().next().is_some_and(|pc| !self.bytecode.layers.is_hidden(pc))
            }
            Role::Copied
            | Role::Named
            | Role::Argument(_)
            | Role::Kept
            | Role::Selected
            | Role::Made => false,
        };
        if is_seen { Role::Library } else { Role::Copied }
    }

    fn is_hidden(&self) -> bool {
        self.bytecode.layers.is_hidden(self.state.registers.pc)
    }

    /// The positions of the instructions that have made the pending calls, from the inside out.
    fn waiting_calls(&self) -> impl Iterator<Item = u32> {
        self.state.calls.iter().rev().map(|call| self.bytecode.layers.way_out(call.resume) - 1)
    }

    fn students_call(&self) -> u32 {
        let mut positions = std::iter::once(self.state.registers.pc).chain(self.waiting_calls());
        positions
            .find(|&pc| !self.bytecode.layers.is_hidden(pc))
            .expect("the program itself is never hidden")
    }
}

// Naming cells.
impl Observer<'_> {
    fn on_stack(&self, position: u32) -> Held {
        Held { cell: Some(Cell::Stack(position)), value: self.state.stack[position as usize] }
    }

    fn operand(&self, below: u32) -> Held {
        self.on_stack(self.state.registers.top - 1 - below)
    }

    /// Oldest first.
    fn operands(&self, count: u32) -> Vec<Held> {
        (0..count).rev().map(|below| self.operand(below)).collect()
    }

    /// The arguments of an application that spreads some of its operands.
    fn spread(&self, count: u32) -> Vec<Held> {
        let pause = self.bytecode.pause(self.bytecode.pause_before(self.state.registers.pc));
        let tree = self.bytecode.module(pause.unit).tree();
        let Kind::Application { arguments: written, .. } = &tree[pause.node] else {
            unreachable!("only an application calls")
        };
        let mut arguments = Vec::new();
        for (&node, operand) in written.iter().zip(self.operands(count)) {
            if let Kind::Spread(_) = tree[node] {
                arguments.extend(self.elements(operand.value));
            } else {
                arguments.push(operand);
            }
        }
        arguments
    }

    fn element(&self, array: Value, index: u32) -> Held {
        let heap = &self.state.heap;
        Held {
            cell: Some(Cell::Element { serial: heap.serial(array), index }),
            value: heap.element(array, index),
        }
    }

    /// A transfer is many times the size of a value, so those of a huge array are not all followed.
    fn elements(&self, array: Value) -> Vec<Held> {
        const MOST_ELEMENTS: u32 = 1000;
        let length = self.state.heap.array_length(array).min(MOST_ELEMENTS);
        (0..length).map(|index| self.element(array, index)).collect()
    }

    /// The cell of a name whose frame is on the heap, while it has this value.
    fn binding(&self, frame: Value, slot: u32, value: Value) -> Cell {
        let heap = &self.state.heap;
        match self.state.position_of_stacked(self.bytecode, frame, slot) {
            Some(position) => Cell::Stack(position),
            None => self.in_frame(heap.layout(frame), heap.label(frame), slot, value),
        }
    }

    fn in_frame(&self, layout: LayoutId, label: u64, slot: u32, value: Value) -> Cell {
        let frames = self.bytecode.layout(layout);
        let is_ambiguous = !frames.is_labelled && self.bytecode.is_hidden(frames.unit);
        let fingerprint = is_ambiguous.then(|| fingerprint(&self.state.heap, value));
        Cell::Binding { layout, label, slot, fingerprint }
    }
}
