//! The fast loop. Each instruction either takes its common case, or leaves having changed nothing.
//!
//! It is one long function, so that the registers of the machine can stay in those of the processor.

use std::iter::repeat_n;

use super::executor::{Executor, Exit};
use super::operators;
use crate::bytecode::{Fast, Function, Outcome, Relation, Slot, WINDOW};
use crate::heap::Heap;
use crate::library::{Implementation, Invocation};
use crate::state::{Call, Registers, State};
use crate::value::{Part, Value, tag};

type Window = [Value; WINDOW];

impl Executor<'_> {
    /// Runs the fast layer from `start`, for `fuel` ticks or until fewer than `depth` calls are
    /// pending.
    pub(super) fn run_fast(&mut self, start: u32, mut fuel: u64, depth: usize) -> Exit {
        let code = self.bytecode.layers.fast();
        let functions = &self.bytecode.functions[..];
        let State { registers, roots, counters, stack, calls, heap } = &mut *self.state;
        let last_tick = registers.tick + fuel;
        let mut position = start as usize;
        let mut base = registers.base as usize;
        let mut environment = registers.environment;
        let mut slots: &mut Window = window(stack, base).expect("each call reserves its window");

        let exit = 'run: loop {
            /// Unwraps the common case, or else leaves.
            macro_rules! common {
                ($option:expr) => {
                    match $option {
                        Some(common) => common,
                        None => break 'run Exit::Uncommon,
                    }
                };
            }
            macro_rules! require {
                ($condition:expr) => {
                    let holds: bool = $condition;
                    if !holds {
                        break 'run Exit::Uncommon;
                    }
                };
            }
            macro_rules! slot {
                ($slot:expr) => {
                    slots[usize::from($slot)]
                };
            }
            /// Stores the result of arithmetic. NaN may mean that an operand was no number.
            macro_rules! set_number {
                ($to:expr, $number:expr) => {{
                    let number: f64 = $number;
                    require!(!number.is_nan());
                    slot!($to) = Value::number(number);
                }};
            }
            macro_rules! jump_unless {
                ($holds:expr, $target:expr) => {
                    if !$holds {
                        position = $target as usize;
                        continue 'run;
                    }
                };
            }
            /// Ticks, and goes on at a position.
            macro_rules! tick_and_go_to {
                ($position:expr) => {{
                    position = $position as usize;
                    fuel -= 1;
                    if fuel == 0 {
                        break 'run Exit::Reached;
                    }
                    continue 'run;
                }};
            }
            /// `$replaces_caller` says of the callee whether it takes the running call's place.
            macro_rules! call {
                ($callee:expr, $at:expr, $count:expr, $replaces_caller:expr) => {{
                    let callee: Value = $callee;
                    require!(callee.tag() == tag::CLOSURE);
                    let function = &functions[heap.function_of(callee).index()];
                    require!(function.exact_count == u32::from($count));
                    let began = last_tick - fuel + 1;
                    if $replaces_caller(function) {
                        for parameter in 1..$count + 1 {
                            slot!(parameter) = slot!($at + parameter);
                        }
                        calls.last_mut().expect("only a call makes a tail call").began = began;
                    } else {
                        require!(calls.len() < calls.capacity());
                        let callee_base = base + usize::from($at);
                        slots = common!(window(stack, callee_base));
                        let resume = position as u32 + 1;
                        calls.push(Call { resume, base: base as u32, environment, began });
                        base = callee_base;
                    }
                    slots[0] = Value::raw(counters.next_label(function.is_labelled));
                    environment = heap.environment_of(callee);
                    tick_and_go_to!(function.fast_entry)
                }};
            }

            match code[position] {
                Fast::Leave => break Exit::Uncommon,
                Fast::Nothing => {}

                Fast::Copy { to, from } => slot!(to) = slot!(from),
                Fast::Constant { to, value } => slot!(to) = value,
                Fast::Keep { from } => roots.value = slot!(from),
                Fast::Outer { to, depth, slot } => {
                    let value = heap.slot(heap.ancestor(environment, depth), slot);
                    require!(value != Value::UNASSIGNED);
                    slot!(to) = value;
                }
                Fast::SetOuter { from, depth, slot } => {
                    let frame = heap.ancestor(environment, depth);
                    require!(heap.slot(frame, slot) != Value::UNASSIGNED);
                    heap.set_slot(frame, slot, slot!(from));
                }
                Fast::Initialise { from, slot } => heap.set_slot(environment, slot, slot!(from)),
                Fast::Foreign { to, unit, depth, slot } => {
                    slot!(to) = heap.slot(heap.ancestor(roots.programs[unit.index()], depth), slot);
                }

                Fast::EnterBlock { at, size, is_labelled } => {
                    slot!(at) = Value::raw(counters.next_label(is_labelled));
                    for name in 0..size {
                        slot!(at + 1 + name) = Value::UNASSIGNED;
                    }
                }
                Fast::EnterHeapBlock { layout, size, is_labelled } => {
                    require!(!heap.is_full());
                    let label = counters.next_label(is_labelled);
                    let values = repeat_n(Value::UNASSIGNED, size as usize);
                    environment = heap.frame(layout, label, environment, values);
                }
                Fast::LeaveHeapBlock => environment = heap.enclosing(environment),
                Fast::CaptureParameters { layout, size } => {
                    require!(!heap.is_full());
                    let values = run_of(slots, 1, size).iter().copied();
                    environment = heap.frame(layout, slots[0].as_raw(), environment, values);
                }
                Fast::Renew { at, is_labelled } => {
                    slot!(at) = Value::raw(counters.next_label(is_labelled));
                }
                Fast::RenewHeap { is_labelled } => {
                    require!(!heap.is_full());
                    environment = heap.renewed(environment, counters.next_label(is_labelled));
                }

                Fast::Add { to, left, right } => {
                    let sum = slot!(left).float() + slot!(right).float();
                    slot!(to) = if sum.is_nan() {
                        common!(join(heap, slot!(left), slot!(right)))
                    } else {
                        Value::number(sum)
                    };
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
                    set_number!(
                        to,
                        operators::remainder(slot!(left).float(), slot!(right).float())
                    );
                }
                Fast::AddNumber { to, left, right } => set_number!(to, slot!(left).float() + right),
                Fast::MultiplyNumber { to, left, right } => {
                    set_number!(to, slot!(left).float() * right);
                }
                Fast::DivideNumber { to, left, right } => {
                    set_number!(to, slot!(left).float() / right);
                }
                Fast::RemainderNumber { to, left, right } => {
                    set_number!(to, operators::remainder(slot!(left).float(), right));
                }
                Fast::Compare { to, left, relation, right } => {
                    let holds = common!(compare(heap, slot!(left), relation, slot!(right)));
                    slot!(to) = Value::boolean(holds);
                }
                Fast::Negate { to, from } => set_number!(to, -slot!(from).float()),
                Fast::Not { to, from } => {
                    slot!(to) = Value::boolean(!common!(slot!(from).as_boolean()));
                }

                Fast::Jump { target } => {
                    position = target as usize;
                    continue;
                }
                Fast::Loop { target } => tick_and_go_to!(target),
                Fast::Branch { test, target } => {
                    jump_unless!(common!(slot!(test).as_boolean()), target);
                }
                Fast::BranchCompare { left, relation, right, target } => {
                    jump_unless!(
                        common!(compare(heap, slot!(left), relation, slot!(right))),
                        target
                    );
                }
                Fast::BranchConstant { left, relation, right, target } => {
                    jump_unless!(common!(compare(heap, slot!(left), relation, right)), target);
                }
                Fast::BranchNull { test, target } => {
                    jump_unless!(slot!(test) == Value::NULL, target)
                }
                Fast::BranchPair { test, target } => {
                    jump_unless!(heap.is_pair(slot!(test)), target)
                }

                Fast::Closure { to, function } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.closure(function, environment);
                }
                Fast::Call { function, at, count } => call!(slot!(function), at, count, |_| false),
                Fast::CallOuter { depth, slot, at, count } => {
                    let callee = heap.slot(heap.ancestor(environment, depth), slot);
                    call!(callee, at, count, |_| false)
                }
                Fast::TailCall { function, at, count, from_hidden } => {
                    call!(slot!(function), at, count, |callee| {
                        Function::can_replace_caller(callee, from_hidden)
                    })
                }
                Fast::TailCallOuter { depth, slot, at, count, from_hidden } => {
                    let callee = heap.slot(heap.ancestor(environment, depth), slot);
                    call!(callee, at, count, |callee| {
                        Function::can_replace_caller(callee, from_hidden)
                    })
                }
                Fast::Return { from } => {
                    let caller = calls.pop().expect("only a call returns");
                    slots[0] = slot!(from);
                    base = caller.base as usize;
                    slots = window(stack, base).expect("each call reserves its window");
                    environment = caller.environment;
                    if calls.len() < depth {
                        position = caller.resume as usize;
                        fuel -= 1;
                        break Exit::Reached;
                    }
                    tick_and_go_to!(caller.resume)
                }

                Fast::Array { to, first, count } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.array(run_of(slots, first, count));
                }
                Fast::Element { to, array, index } => {
                    require!(slot!(array).is_array());
                    slot!(to) = heap.element(slot!(array), common!(slot!(index).as_array_index()));
                }
                Fast::SetElement { array, index, from } => {
                    require!(slot!(array).is_array());
                    let index = common!(slot!(index).as_array_index());
                    require!(
                        heap.overwrite(slot!(array), index, slot!(from))
                            || grow(heap, slot!(array), index, slot!(from))
                    );
                }

                Fast::Primitive { primitive, first, count } => {
                    let Implementation::Inward(function) = self.library.implementation(primitive)
                    else {
                        break Exit::Uncommon;
                    };
                    require!(!heap.is_full() && !self.options.interrupt.is_raised());
                    let mut call = Invocation {
                        // Only an error has the name in it, and the plain layer raises that again.
                        name: "",
                        heap,
                        counters,
                        bytecode: self.bytecode,
                        interrupt: &self.options.interrupt,
                        input: None,
                        effect: None,
                    };
                    slot!(first) = common!(function(&mut call, run_of(slots, first, count)).ok());
                    tick_and_go_to!(position + 1)
                }
                Fast::Math { to, from, function } => {
                    require!(slot!(from).is_number());
                    set_number!(to, function(slot!(from).float()));
                }
                Fast::Pair { to, head, tail } => {
                    require!(!heap.is_full());
                    slot!(to) = heap.pair(slot!(head), slot!(tail));
                }
                Fast::Part { to, from, part } => slot!(to) = common!(heap.part(slot!(from), part)),
                Fast::IsPair { to, from } => slot!(to) = Value::boolean(heap.is_pair(slot!(from))),
                Fast::IsNull { to, from } => slot!(to) = Value::boolean(slot!(from) == Value::NULL),
                Fast::Thunk { to, from } => {
                    let tail = common!(heap.part(slot!(from), Part::Tail));
                    require!(tail.tag() == tag::CLOSURE);
                    slot!(to) = tail;
                }
            }
            position += 1;
        };

        let pc = self.bytecode.layers.way_out(position as u32);
        let top = base as u32 + self.bytecode.layers.height(pc);
        *registers = Registers { pc, top, base: base as u32, environment, tick: last_tick - fuel };
        exit
    }
}

/// `None` if the stack must grow first.
fn window(stack: &mut [Value], base: usize) -> Option<&mut Window> {
    stack.get_mut(base..base + WINDOW)?.first_chunk_mut()
}

fn run_of(slots: &Window, first: Slot, count: u8) -> &[Value] {
    &slots[first.into()..][..count.into()]
}

/// This decides the cases that need no look at the heap.
#[inline(always)]
fn compare(heap: &mut Heap, left: Value, relation: Relation, right: Value) -> Option<bool> {
    let x = left.float();
    let y = right.float();
    if x < y {
        return Some(relation.holds_for(Outcome::Less));
    } else if x > y {
        return Some(relation.holds_for(Outcome::Greater));
    } else if x == y {
        return Some(relation.holds_for(Outcome::Equal));
    }
    // Two other values are the same if their bits are, except for NaN and for computed strings.
    let do_bits_decide = if relation.takes_any_type() {
        left.tag() != tag::STRING && right.tag() != tag::STRING && left != Value::NAN
    } else {
        relation.is_equality() && left.tag() == tag::LITERAL && right.tag() == tag::LITERAL
    };
    if do_bits_decide {
        Some(relation.holds_for(if left == right { Outcome::Equal } else { Outcome::Apart }))
    } else {
        compare_on_heap(heap, left, relation, right)
    }
}

// The rest are too long to have in the loop, and too common to leave it for. Each may allocate, so
// it declines when a collection is due.

#[cold]
fn compare_on_heap(heap: &mut Heap, left: Value, relation: Relation, right: Value) -> Option<bool> {
    if heap.is_full() { None } else { operators::compare(heap, left, relation, right) }
}

#[cold]
fn join(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    if heap.is_full() || !left.is_string() || !right.is_string() {
        return None;
    }
    heap.join(left, right).ok()
}

#[cold]
fn grow(heap: &mut Heap, array: Value, index: u32, element: Value) -> bool {
    !heap.is_full() && heap.set_element(array, index, element).is_ok()
}
