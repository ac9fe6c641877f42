//! The fast loop. Each instruction either takes its common case, or leaves having changed nothing.
//!
//! It is one long function, so that the registers of the machine can stay in those of the processor.
//! Going on to the next instruction takes no branch but the jump itself. That lets the compiler put
//! a copy of the jump at the end of each instruction, where the processor predicts it better.
//! It does so only with the flag in `.cargo/config.toml`, and only while no instruction is empty.

use std::hint::cold_path;

use super::executor::{Executor, Exit};
use super::operands::{
    Primitives, accepts, add, array_to_spread, compare, compare_slowly, equate, gather_rest, grow,
    spread_above,
};
use super::operators;
use crate::bytecode::{Fast, Slot, WINDOW};
use crate::state::{PendingCall, State};
use crate::value::{Part, Value, tag};

type Window = [Value; WINDOW];

impl Executor<'_> {
    /// Runs the fast layer from `start`, until the clock reaches `until` or fewer than `depth` calls
    /// are pending.
    #[inline(never)]
    pub(super) fn run_fast(&mut self, start: u32, mut until: u64, depth: usize) -> Exit {
        let bytecode = self.bytecode;
        let code = bytecode.layers.fast();
        let functions = &bytecode.functions[..];
        let primitives = Primitives {
            library: self.library,
            bytecode,
            interrupt: &self.options.interrupt,
            is_watching: !self.context.watched.is_empty(),
        };
        let State { registers, roots, counters, stack, calls, heap } = &mut *self.state;
        let mut tick = registers.tick;
        let mut next = start as usize;
        let mask = code.len().checked_sub(1).expect("there is the library's code");
        let stack_size = stack.len();
        let mut slots: &mut Window =
            window(stack, registers.base).expect("each call reserves its window");

        'run: loop {
            /// Unwraps the common case, or else leaves.
            macro_rules! common {
                ($option:expr) => {
                    match $option {
                        Some(common) => common,
                        None => require!(),
                    }
                };
            }
            macro_rules! require {
                () => {{
                    cold_path();
                    break 'run;
                }};
                ($condition:expr) => {
                    let holds: bool = $condition;
                    if !holds {
                        require!()
                    }
                };
            }
            macro_rules! slot {
                ($slot:expr) => {
                    slots[usize::from($slot)]
                };
            }
            /// The value of a name on the heap, which may be unassigned.
            macro_rules! outer {
                ($depth:expr, $slot:expr) => {
                    heap.slot(heap.ancestor(registers.environment, $depth), $slot)
                };
            }
            macro_rules! assign {
                ($frame:expr, $slot:expr, $value:expr, $is_kept:expr) => {{
                    let value: Value = $value;
                    if $is_kept {
                        roots.value = value;
                    }
                    heap.set_slot($frame, $slot, value);
                }};
            }
            macro_rules! increase {
                ($depth:expr, $slot:expr, $step:expr, $is_kept:expr) => {{
                    let frame = heap.ancestor(registers.environment, $depth.into());
                    let sum = heap.slot(frame, $slot).float() + $step;
                    require!(!sum.is_nan());
                    assign!(frame, $slot, Value::number(sum), $is_kept)
                }};
            }
            macro_rules! frame_of_known {
                ($depth:expr, $slot:expr) => {{
                    let frame = heap.ancestor(registers.environment, $depth.into());
                    if let Some(slot) = $slot {
                        require!(heap.slot(frame, slot.into()) != Value::UNASSIGNED);
                    }
                    frame
                }};
            }
            /// Stores the result of arithmetic. NaN may mean that an operand was no number.
            macro_rules! set_number {
                ($to:expr, $number:expr) => {{
                    let number: f64 = $number;
                    require!(!number.is_nan());
                    slot!($to) = Value::number(number);
                }};
            }
            macro_rules! go_to {
                ($position:expr) => {
                    next = $position as usize
                };
            }
            macro_rules! jump_unless {
                ($holds:expr, $target:expr) => {{
                    let holds: bool = $holds;
                    if !holds {
                        // Or else the compiler makes the next position wait for the test.
                        cold_path();
                        go_to!($target);
                    }
                }};
            }
            /// Compares two numbers with an operator, and other values by their relation.
            macro_rules! branch {
                ($left:expr, $operator:tt, $right:expr, $relation:expr, $target:expr) => {{
                    let x = slot!($left).float();
                    let y = slot!($right).float();
                    if x.is_nan() || y.is_nan() {
                        cold_path();
                        let holds = compare_slowly(heap, slot!($left), $relation, slot!($right));
                        jump_unless!(common!(holds), $target)
                    } else {
                        jump_unless!(x $operator y, $target)
                    }
                }};
            }
            /// It comes last in an instruction, since the loop may end here.
            macro_rules! tick {
                () => {{
                    tick += 1;
                    require!(tick != until);
                }};
            }
            /// Makes the running call wait for one whose base is `at` a slot.
            macro_rules! push_call {
                ($at:expr) => {{
                    require!(calls.len() != calls.capacity());
                    let base = registers.base;
                    let callee_base = base + u32::from($at);
                    slots = common!(window(stack, callee_base));
                    let resume = next as u32;
                    let environment = registers.environment;
                    calls.push(PendingCall { resume, base, environment, began: tick + 1 });
                    registers.base = callee_base;
                }};
            }
            macro_rules! replace_call {
                () => {
                    calls.last_mut().expect("only a call makes a tail call").began = tick + 1
                };
            }
            macro_rules! enter {
                ($environment:expr, $is_labelled:expr, $position:expr) => {{
                    slots[0] = Value::raw(counters.next_label($is_labelled));
                    registers.environment = $environment;
                    go_to!($position);
                    tick!()
                }};
            }
            /// Calls a value. Only a tail call says whether it is made `from_hidden` code.
            macro_rules! call {
                ($callee:expr, $at:expr, $count:expr, $from_hidden:expr) => {{
                    let callee: Value = $callee;
                    let Some((id, environment)) = heap.open_closure(callee) else {
                        cold_path();
                        let arguments = run_of(slots, $at + 1, $count);
                        slot!($at) = common!(primitives.apply(callee, arguments, heap, counters));
                        tick!();
                        continue 'run;
                    };
                    let function = &functions[id.index()];
                    let mut count: u8 = $count;
                    if function.exact_count != u32::from(count) {
                        cold_path();
                        // Gathering changes the slots, so the call must be sure to happen.
                        require!(calls.len() != calls.capacity());
                        require!(registers.base as usize + usize::from($at) + WINDOW <= stack_size);
                        let arguments = &mut slots[usize::from($at) + 1..];
                        count = common!(gather_rest(bytecode, id, heap, arguments, count));
                    }
                    let from_hidden: Option<bool> = $from_hidden;
                    if from_hidden.is_some_and(|is_hidden| function.can_replace_caller(is_hidden)) {
                        for parameter in 1..count + 1 {
                            slot!(parameter) = slot!($at + parameter);
                        }
                        replace_call!();
                    } else {
                        push_call!($at);
                    }
                    enter!(environment, function.is_labelled, function.fast_entry)
                }};
            }
            macro_rules! give_back {
                ($value:expr) => {{
                    slots[0] = $value;
                    let caller = calls.pop().expect("only a call returns");
                    registers.base = caller.base;
                    registers.environment = caller.environment;
                    slots = window(stack, caller.base).expect("each call reserves its window");
                    if calls.len() < depth {
                        cold_path();
                        until = tick + 1;
                    }
                    go_to!(caller.resume);
                    tick!()
                }};
            }

            // This changes no position, but it shows the compiler that each is within bounds.
            next &= mask;
            let instruction = &code[next];
            next += 1;
            match *instruction {
                Fast::Leave => break,

                Fast::Copy { to, from } => slot!(to) = slot!(from),
                Fast::Constant { to, value } => slot!(to) = value,
                Fast::Keep { from } => roots.value = slot!(from),
                Fast::KeepConstant { value } => roots.value = value,
                Fast::Outer { to, depth, slot } => {
                    let value = outer!(depth, slot);
                    require!(value != Value::UNASSIGNED);
                    slot!(to) = value;
                }
                Fast::SetOuter { from, depth, slot, is_kept } => {
                    let frame = heap.ancestor(registers.environment, depth);
                    require!(heap.slot(frame, slot) != Value::UNASSIGNED);
                    assign!(frame, slot, slot!(from), is_kept)
                }
                Fast::AddToOuter { right, depth, slot, is_kept } => {
                    let frame = heap.ancestor(registers.environment, depth.into());
                    let left = heap.slot(frame, slot);
                    let sum = common!(add(heap, left, slot!(right)));
                    assign!(frame, slot, sum, is_kept)
                }
                Fast::AddNumberToOuter { right, depth, slot, is_kept } => {
                    increase!(depth, slot, right, is_kept)
                }
                Fast::Initialise { from, slot } => {
                    heap.set_slot(registers.environment, slot, slot!(from));
                }
                Fast::Foreign { to, unit, depth, slot } => {
                    slot!(to) = heap.slot(heap.ancestor(roots.programs[unit.index()], depth), slot);
                }

                Fast::EnterBlock { at, size, is_labelled } => {
                    slot!(at) = Value::raw(counters.next_label(is_labelled));
                    // One name is the usual case, and a slot above the top is free to be written.
                    slot!(at + 1) = Value::UNASSIGNED;
                    for name in 1..size {
                        slot!(at + 1 + name) = Value::UNASSIGNED;
                    }
                }
                Fast::EnterHeapBlock { layout, size, is_labelled } => {
                    require!(!heap.is_full());
                    let label = counters.next_label(is_labelled);
                    registers.environment =
                        heap.unassigned_frame(layout, label, registers.environment, size as usize);
                }
                Fast::LeaveHeapBlock => {
                    registers.environment = heap.enclosing(registers.environment);
                }
                Fast::CaptureParameters { layout, size } => {
                    require!(!heap.is_full());
                    let values = run_of(slots, 1, size);
                    registers.environment =
                        heap.frame(layout, slots[0].as_raw(), registers.environment, values);
                }
                Fast::Renew { at, is_labelled } => {
                    slot!(at) = Value::raw(counters.next_label(is_labelled));
                }
                Fast::RenewHeap { is_labelled } => {
                    require!(!heap.is_full());
                    let label = counters.next_label(is_labelled);
                    registers.environment = heap.renewed(registers.environment, label);
                }
                Fast::NextRound { at, is_labelled, step, target } => {
                    set_number!(at + 1, slot!(at + 1).float() + step);
                    slot!(at) = Value::raw(counters.next_label(is_labelled));
                    go_to!(target);
                    tick!()
                }
                Fast::NextRoundOfOuter { depth, slot, is_kept, step, target } => {
                    increase!(depth, slot.into(), step, is_kept);
                    go_to!(target);
                    tick!()
                }

                Fast::Add { to, left, right } => {
                    slot!(to) = common!(add(heap, slot!(left), slot!(right)));
                }
                Fast::Subtract { to, left, right } => {
                    set_number!(to, slot!(left).float() - slot!(right).float());
                }
                Fast::Multiply { to, left, right } => {
                    set_number!(to, slot!(left).float() * slot!(right).float());
                }
                Fast::Divide { to, left, right } => {
                    set_number!(to, slot!(left).float() / slot!(right).float());
                }
                Fast::Remainder { to, left, right } => {
                    let rest = operators::remainder(slot!(left).float(), slot!(right).float());
                    set_number!(to, rest);
                }
                Fast::AddNumber { to, left, right } => set_number!(to, slot!(left).float() + right),
                Fast::MultiplyNumber { to, left, right } => {
                    set_number!(to, slot!(left).float() * right);
                }
                Fast::DivideNumber { to, left, right } => {
                    set_number!(to, slot!(left).float() / right);
                }
                Fast::RemainderWhole { to, left, right } => {
                    let rest = operators::remainder_by_whole(slot!(left).float(), right.into());
                    set_number!(to, rest);
                }
                Fast::SubtractFromNumber { to, left, right } => {
                    set_number!(to, left - slot!(right).float());
                }
                Fast::AddProduct { to, left, factors: [a, b] } => {
                    set_number!(to, slot!(left).float() + slot!(a).float() * slot!(b).float());
                }
                Fast::SubtractProduct { to, left, factors: [a, b] } => {
                    set_number!(to, slot!(left).float() - slot!(a).float() * slot!(b).float());
                }
                Fast::Compare { to, left, relation, right } => {
                    let holds = common!(compare(heap, slot!(left), relation, slot!(right)));
                    slot!(to) = Value::boolean(holds);
                }
                Fast::CompareConstant { to, left, relation, right } => {
                    let holds = common!(compare(heap, slot!(left), relation, right));
                    slot!(to) = Value::boolean(holds);
                }
                Fast::Negate { to, from } => set_number!(to, -slot!(from).float()),
                Fast::Not { to, from } => {
                    slot!(to) = Value::boolean(!common!(slot!(from).as_boolean()));
                }

                Fast::Jump { target } => go_to!(target),
                Fast::Loop { target } => {
                    go_to!(target);
                    tick!()
                }
                Fast::Branch { test, expected, target } => {
                    if slot!(test) != Value::boolean(expected) {
                        require!(slot!(test) == Value::boolean(!expected));
                        go_to!(target);
                    }
                }
                Fast::BranchLess { left, right, relation, target } => {
                    branch!(left, <, right, relation, target)
                }
                Fast::BranchAtMost { left, right, relation, target } => {
                    branch!(left, <=, right, relation, target)
                }
                Fast::BranchEqual { left, right, relation, target } => {
                    jump_unless!(common!(equate(heap, slot!(left), relation, slot!(right))), target)
                }
                Fast::BranchBelow { left, right, target } => {
                    require!(!slot!(left).float().is_nan());
                    jump_unless!(slot!(left).float() < right, target)
                }
                Fast::BranchOuterBelow { depth, slot, right, target } => {
                    let left = outer!(depth.into(), slot.into()).float();
                    require!(!left.is_nan());
                    jump_unless!(left < right, target)
                }
                Fast::BranchAbove { left, right, target } => {
                    require!(!slot!(left).float().is_nan());
                    jump_unless!(slot!(left).float() > right, target)
                }
                Fast::BranchNumber { left, right, relation, target } => {
                    let number = slot!(left).float();
                    require!(!number.is_nan() || relation.takes_any_type());
                    jump_unless!(relation.holds_if_same_is(number == right.float()), target)
                }
                Fast::BranchLiteral { left, right, relation, target } => {
                    if slot!(left).tag() == tag::LITERAL {
                        jump_unless!(relation.holds_if_same_is(slot!(left) == right), target)
                    } else {
                        let holds = compare_slowly(heap, slot!(left), relation, right);
                        jump_unless!(common!(holds), target)
                    }
                }
                Fast::BranchIs { test, value, expected, target } => {
                    jump_unless!((slot!(test) == value) == expected, target)
                }
                Fast::BranchPair { test, expected, target } => {
                    jump_unless!(heap.is_pair(slot!(test)) == expected, target)
                }

                Fast::Closure { to, function } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.closure(function, registers.environment);
                }
                Fast::Call { function, at, count } => call!(slot!(function), at, count, None),
                Fast::CallOuter { depth, slot, at, count } => {
                    call!(outer!(depth, slot), at, count, None)
                }
                Fast::CallKnown { depth, slot, at, is_labelled, target } => {
                    let frame = frame_of_known!(depth, slot);
                    push_call!(at);
                    enter!(frame, is_labelled, target)
                }
                Fast::TailCall { function, at, count, from_hidden } => {
                    call!(slot!(function), at, count, Some(from_hidden))
                }
                Fast::TailCallOuter { depth, slot, at, count, from_hidden } => {
                    call!(outer!(depth, slot), at, count, Some(from_hidden))
                }
                Fast::TailCallKnown { depth, slot, ref arguments, is_labelled, target } => {
                    let frame = frame_of_known!(depth, slot);
                    let [a, b, c, d] = *arguments;
                    [slots[1], slots[2], slots[3], slots[4]] =
                        [slot!(a), slot!(b), slot!(c), slot!(d)];
                    replace_call!();
                    enter!(frame, is_labelled, target)
                }
                Fast::Spread { to, from, copies } => {
                    slot!(to) = common!(array_to_spread(heap, slot!(from), copies));
                }
                Fast::CallSpread { at, count, spreads, is_tail, from_hidden } => {
                    let first = usize::from(at) + 1;
                    let total = common!(spread_above(heap, &mut slots[first..], count, spreads));
                    let spread = first + usize::from(count)..first + usize::from(count + total);
                    let Some((function, _)) = heap.open_closure(slot!(at)) else {
                        let result = primitives.apply(slot!(at), &slots[spread], heap, counters);
                        slot!(at) = common!(result);
                        tick!();
                        continue;
                    };
                    // Moving the arguments down changes the stash, so the call must be sure to happen.
                    require!(accepts(bytecode, function, total) && !heap.is_full());
                    require!(calls.len() != calls.capacity());
                    require!(registers.base as usize + usize::from(at) + WINDOW <= stack_size);
                    slots.copy_within(spread, first);
                    call!(slot!(at), at, total, is_tail.then_some(from_hidden))
                }
                Fast::NoteTailCall { pause } => roots.tail_calls.note(calls.len(), pause, tick),
                Fast::ForgetTailCalls => roots.tail_calls.forget_from(calls.len()),
                Fast::Return { from } => give_back!(slot!(from)),
                Fast::ReturnConstant { value } => give_back!(value),

                Fast::Array { to, first, count } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.array(run_of(slots, first, count));
                }
                Fast::Element { to, array, index } => {
                    let index = common!(slot!(index).as_array_index());
                    slot!(to) = common!(heap.element_if_array(slot!(array), index));
                }
                Fast::ElementAt { to, array, index } => {
                    slot!(to) = common!(heap.element_if_array(slot!(array), index));
                }
                Fast::ElementOfOuter { to, depth, slot, index } => {
                    let index = common!(slot!(index).as_array_index());
                    slot!(to) = common!(heap.element_if_array(outer!(depth, slot), index));
                }
                Fast::SetElement { array, index, from } => {
                    let index = common!(slot!(index).as_array_index());
                    if !heap.overwrite(slot!(array), index, slot!(from)) {
                        cold_path();
                        require!(grow(heap, slot!(array), index, slot!(from)));
                    }
                }

                Fast::Primitive { primitive, first, count } => {
                    let arguments = run_of(slots, first, count);
                    slot!(first) = common!(primitives.call(primitive, arguments, heap, counters));
                    tick!()
                }
                Fast::PrimitiveShortcut { to, arguments: [a, b], shortcut } => {
                    require!(!heap.is_full());
                    slot!(to) = common!(shortcut(heap, slot!(a), slot!(b)));
                }
                Fast::Math { to, from, function } => {
                    require!(!slot!(from).float().is_nan());
                    set_number!(to, function(slot!(from).float()));
                }
                Fast::Pair { to, head, tail } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.pair(slot!(head), slot!(tail));
                }
                Fast::List { to, first, count } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.list(run_of(slots, first, count));
                }
                Fast::Part { to, from, part } => slot!(to) = common!(heap.part(slot!(from), part)),
                Fast::PartOfPart { to, from, first, second } => {
                    let inner = common!(heap.part(slot!(from), first));
                    slot!(to) = common!(heap.part(inner, second));
                }
                Fast::IsPair { to, from } => slot!(to) = Value::boolean(heap.is_pair(slot!(from))),
                Fast::Is { to, from, value } => slot!(to) = Value::boolean(slot!(from) == value),
                Fast::Thunk { to, from } => {
                    let tail = common!(heap.part(slot!(from), Part::Tail));
                    require!(tail.tag() == tag::CLOSURE);
                    slot!(to) = tail;
                }
            }
        }

        let exit = if tick == until { Exit::Reached } else { Exit::Uncommon };
        // An instruction that has met something uncommon is still to be done.
        let position = next - usize::from(exit == Exit::Uncommon);
        registers.pc = self.bytecode.layers.way_out(position as u32);
        registers.top = registers.base + self.bytecode.layers.height(registers.pc);
        registers.tick = tick;
        exit
    }
}

/// `None` if the stack must grow first.
fn window(stack: &mut [Value], base: u32) -> Option<&mut Window> {
    stack.get_mut(base as usize..base as usize + WINDOW)?.first_chunk_mut()
}

fn run_of(slots: &Window, first: Slot, count: u8) -> &[Value] {
    &slots[first.into()..][..count.into()]
}
