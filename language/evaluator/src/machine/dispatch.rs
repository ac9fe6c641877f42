//! The inner loop. Each instruction either takes its common case, or leaves having changed nothing.

use std::iter::repeat_n;

use super::{Call, MAX_CALLS, Machine, Registers, State, Stop, detours};
use crate::code::{Op, Relation, Unit};
use crate::heap::Heap;
use crate::library::Context;
use crate::value::{Value, tag};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Reached,
    Trap,
    HeapFull,
    Uncommon,
}

impl Machine {
    /// Runs the fast code for `fuel` ticks or until fewer than `depth` calls are pending; or, if
    /// `ONCE`, one plain instruction.
    pub(super) fn dispatch<const ONCE: bool>(&mut self, mut fuel: u64, depth: usize) -> Exit {
        let ops = if ONCE { &self.code.ops[..] } else { &self.code.fast[..] };
        let (functions, heap) = (&self.code.functions[..], &mut self.heap);
        let State { registers, stack, calls, programs, value, random, .. } = &mut self.state;
        let stack = &mut stack[..];
        let (mut pc, mut top, mut base) =
            (registers.pc as usize, registers.top as usize, registers.base as usize);
        let (mut environment, last_tick) = (registers.environment, registers.tick + fuel);

        let exit = 'run: loop {
            /// Unwraps the common case.
            macro_rules! common {
                ($option:expr) => {
                    match $option {
                        Some(common) => common,
                        None => break 'run Exit::Uncommon,
                    }
                };
            }
            macro_rules! local {
                ($slot:expr) => {
                    stack[base + $slot as usize]
                };
            }
            /// Replaces the top `$count` values by one, and moves on by `$width` instructions.
            macro_rules! give {
                ($count:expr, $value:expr, $width:expr) => {{
                    let value = $value;
                    top -= $count;
                    stack[top] = value;
                    top += 1;
                    pc += $width;
                }};
            }
            macro_rules! arithmetic {
                ($operate:expr) => {
                    give!(
                        2,
                        common!(number($operate(stack[top - 2].float(), stack[top - 1].float()))),
                        1
                    )
                };
            }
            macro_rules! branch {
                ($count:expr, $stay:expr, $target:expr, $width:expr) => {{
                    pc = if $stay { pc + $width } else { $target as usize };
                    top -= $count;
                }};
            }
            macro_rules! allocating {
                () => {
                    if heap.is_full() {
                        break 'run Exit::HeapFull;
                    }
                };
            }
            macro_rules! tick {
                () => {
                    fuel -= 1;
                    if fuel == 0 {
                        break 'run Exit::Reached;
                    }
                };
            }
            macro_rules! call {
                ($count:expr, $replaces_caller:expr) => {{
                    let callee = top - $count as usize - 1;
                    let closure =
                        common!(Some(stack[callee]).filter(|value| value.tag() == tag::CLOSURE));
                    let (function, enclosing) = heap.open_closure(closure);
                    let function = &functions[function];
                    let fits =
                        callee + function.slots as usize <= stack.len() && calls.len() < MAX_CALLS;
                    common!((function.exact_count == $count && fits).then_some(()));
                    let began = last_tick - fuel + 1;
                    if $replaces_caller(function.unit) {
                        for slot in 1..=$count as usize {
                            stack[base + slot] = stack[callee + slot];
                        }
                        top = base + 1 + $count as usize;
                        if let Some(call) = calls.last_mut() {
                            call.began = began;
                        }
                    } else {
                        calls.push(Call {
                            pc: pc as u32 + 1,
                            base: base as u32,
                            environment,
                            began,
                        });
                        base = callee;
                    }
                    registers.frames += u64::from(function.labels);
                    stack[base] = Value(registers.frames);
                    (pc, environment) = (function.entry as usize, enclosing);
                    tick!();
                }};
            }
            macro_rules! give_back {
                ($value:expr) => {{
                    let call = common!(calls.pop());
                    stack[base] = $value;
                    top = base + 1;
                    (pc, base, environment) =
                        (call.pc as usize, call.base as usize, call.environment);
                    tick!();
                    if calls.len() < depth {
                        break 'run Exit::Reached;
                    }
                }};
            }

            match ops[pc] {
                Op::Push(value) => give!(0, value, 1),
                Op::Pop => (top, pc) = (top - 1, pc + 1),
                Op::Keep => (*value, top, pc) = (stack[top - 1], top - 1, pc + 1),
                Op::Nothing => pc += 1,

                Op::Local(slot) => give!(0, local!(slot), 1),
                Op::Locals(first, second) => {
                    give!(0, local!(first), 1);
                    give!(0, local!(second), 1);
                }
                Op::SetLocal(slot) => (local!(slot), pc) = (stack[top - 1], pc + 1),
                Op::StoreLocal(slot) => (local!(slot), top, pc) = (stack[top - 1], top - 1, pc + 2),
                Op::Outer { depth, slot } => {
                    give!(
                        0,
                        common!(assigned(heap.slot(heap.ancestor(environment, depth), slot))),
                        1
                    );
                }
                op @ (Op::SetOuter { depth, slot } | Op::StoreOuter { depth, slot }) => {
                    let frame = heap.ancestor(environment, depth);
                    common!(assigned(heap.slot(frame, slot)));
                    heap.set_slot(frame, slot, stack[top - 1]);
                    let pops = usize::from(matches!(op, Op::StoreOuter { .. }));
                    (top, pc) = (top - pops, pc + 1 + pops);
                }
                Op::Initialise(slot) => {
                    heap.set_slot(environment, slot, stack[top - 1]);
                    pc += 1;
                }
                Op::Foreign { unit, slot } => give!(0, heap.slot(programs[unit.index()], slot), 1),

                Op::EnterBlock { size, labels } => {
                    registers.frames += u64::from(labels);
                    give!(0, Value(registers.frames), 1);
                    for _ in 0..size {
                        give!(0, Value::UNASSIGNED, 0);
                    }
                }
                Op::LeaveBlock { size } => (top, pc) = (top - 1 - size as usize, pc + 1),
                Op::EnterHeapBlock { layout, size, labels } => {
                    allocating!();
                    registers.frames += u64::from(labels);
                    let values = repeat_n(Value::UNASSIGNED, size as usize);
                    environment = heap.frame(layout, registers.frames, environment, values);
                    pc += 1;
                }
                Op::LeaveHeapBlock => (environment, pc) = (heap.enclosing(environment), pc + 1),
                Op::CaptureParameters { layout, .. } => {
                    allocating!();
                    let values = stack[base + 1..top].iter().copied();
                    environment = heap.frame(layout, stack[base].0, environment, values);
                    (top, pc) = (base + 1, pc + 1);
                }
                Op::Renew { at, labels } => {
                    registers.frames += u64::from(labels);
                    (local!(at), pc) = (Value(registers.frames), pc + 1);
                }
                Op::RenewHeap { labels } => {
                    allocating!();
                    registers.frames += u64::from(labels);
                    let (layout, enclosing) =
                        (heap.layout(environment), heap.enclosing(environment));
                    let values = std::iter::once(heap.slot(environment, 0));
                    environment = heap.frame(layout, registers.frames, enclosing, values);
                    pc += 1;
                }

                Op::Add => {
                    let (left, right) = (stack[top - 2], stack[top - 1]);
                    let sum = number(left.float() + right.float());
                    give!(2, common!(sum.or_else(|| detours::join(heap, left, right))), 1);
                }
                Op::Subtract => arithmetic!(|x, y| x - y),
                Op::Multiply => arithmetic!(|x, y| x * y),
                Op::Divide => arithmetic!(|x, y| x / y),
                Op::Remainder => arithmetic!(remainder),
                Op::AddConstant(y) => give!(1, common!(number(stack[top - 1].float() + y)), 2),
                Op::MultiplyConstant(y) => give!(1, common!(number(stack[top - 1].float() * y)), 2),
                Op::RemainderConstant(y) => {
                    give!(1, common!(number(remainder(stack[top - 1].float(), y))), 2)
                }
                Op::LocalPlus(slot, y) => give!(0, common!(number(local!(slot).float() + y)), 3),
                Op::Increment(slot, y) => {
                    (local!(slot), pc) = (common!(number(local!(slot).float() + y)), pc + 5)
                }
                Op::Negate => give!(1, common!(number(-stack[top - 1].float())), 1),
                Op::Not => give!(1, Value::boolean(!common!(stack[top - 1].as_boolean())), 1),
                Op::Compare(relation) => {
                    give!(
                        2,
                        Value::boolean(common!(compare(
                            heap,
                            stack[top - 2],
                            relation,
                            stack[top - 1]
                        ))),
                        1
                    );
                }

                Op::Jump(target) => pc = target as usize,
                Op::Loop(target) => {
                    pc = target as usize;
                    tick!();
                }
                Op::Branch(target) => branch!(1, common!(stack[top - 1].as_boolean()), target, 1),
                Op::BranchCompare { relation, target } => {
                    branch!(
                        2,
                        common!(compare(heap, stack[top - 2], relation, stack[top - 1])),
                        target,
                        2
                    );
                }
                Op::BranchConstant { relation, right, target } => {
                    branch!(1, common!(compare(heap, stack[top - 1], relation, right)), target, 3);
                }
                Op::BranchLocalConstant { left, relation, right, target } => {
                    branch!(0, common!(compare(heap, local!(left), relation, right)), target, 4);
                }
                Op::BranchLocals { left, relation, right, target } => {
                    branch!(
                        0,
                        common!(compare(heap, local!(left), relation, local!(right))),
                        target,
                        4
                    );
                }
                Op::BranchNull { slot, target } => {
                    branch!(0, local!(slot) == Value::NULL, target, 3)
                }
                Op::BranchPair { slot, target } => {
                    branch!(0, heap.is_pair(local!(slot)), target, 3)
                }

                Op::Closure(function) => {
                    allocating!();
                    give!(0, heap.closure(function, environment), 1);
                }
                Op::Call(count) => call!(count, |_| false),
                Op::TailCall { count, from_library } => {
                    call!(count, |unit| replaces_caller(from_library, unit))
                }
                Op::Return => give_back!(stack[top - 1]),
                Op::ReturnLocal(slot) => give_back!(local!(slot)),

                Op::Array(count) => {
                    allocating!();
                    give!(count as usize, heap.array(&stack[top - count as usize..top]), 1);
                }
                Op::Element => {
                    let index = common!(index_into(stack[top - 2], stack[top - 1]));
                    give!(2, heap.element(stack[top - 2], index), 1);
                }
                Op::LocalElement(slot) => {
                    let index = common!(index_into(stack[top - 1], local!(slot)));
                    give!(1, heap.element(stack[top - 1], index), 2);
                }
                Op::SetElement => {
                    let index = common!(index_into(stack[top - 3], stack[top - 2]));
                    let (array, element) = (stack[top - 3], stack[top - 1]);
                    if !heap.overwrite(array, index, element) {
                        common!(detours::grow(heap, array, index, element));
                    }
                    give!(3, element, 1);
                }

                Op::Primitive { builtin, count } => {
                    allocating!();
                    let mut context = Context {
                        builtin,
                        heap,
                        code: &self.code,
                        library: &self.library,
                        interrupt: &self.options.interrupt,
                        random,
                        input: None,
                        effect: Stop::Reached,
                    };
                    let count = count as usize;
                    give!(count, common!(context.try_call(&stack[top - count..top])), 1);
                    tick!();
                }
                Op::Math(function) => {
                    let x = common!(Some(stack[top - 1]).filter(|x| x.is_number()));
                    give!(1, common!(number(function(x.float()))), 1);
                }
                Op::Pair => {
                    allocating!();
                    give!(2, heap.pair(stack[top - 2], stack[top - 1]), 1);
                }
                Op::Part(part) => give!(1, common!(heap.part(stack[top - 1], part)), 1),
                Op::LocalPart(slot, part) => give!(0, common!(heap.part(local!(slot), part)), 2),
                Op::IsPair => give!(1, Value::boolean(heap.is_pair(stack[top - 1])), 1),
                Op::IsNull => give!(1, Value::boolean(stack[top - 1] == Value::NULL), 1),
                Op::Thunk => give!(
                    1,
                    common!(heap.part(stack[top - 1], 1).filter(|tail| tail.is_function())),
                    1
                ),

                Op::Trap => break Exit::Trap,
                Op::Halt
                | Op::Unassigned
                | Op::Unavailable
                | Op::Exported { .. }
                | Op::EnterProgram { .. }
                | Op::Spread
                | Op::CallSpread { .. }
                | Op::Watched => break Exit::Uncommon,
            }
            if ONCE {
                break Exit::Reached;
            }
        };
        let (pc, top, base) = (pc as u32, top as u32, base as u32);
        *registers = Registers { pc, top, base, environment, tick: last_tick - fuel, ..*registers };
        exit
    }
}

/// A student's tail call of the library keeps its frame, so that an error inside the library can
/// be shown at that call. The library calls back only from frames of its own, so this costs at
/// most one frame for each of those.
pub(super) fn replaces_caller(from_library: bool, callee: Unit) -> bool {
    from_library || callee != Unit::LIBRARY
}

/// A NaN may mean that an operand was not a number.
fn number(result: f64) -> Option<Value> {
    (!result.is_nan()).then(|| Value::number(result))
}

fn assigned(value: Value) -> Option<Value> {
    (value != Value::UNASSIGNED).then_some(value)
}

fn index_into(array: Value, index: Value) -> Option<u32> {
    index.as_array_index().filter(|_| array.tag() == tag::ARRAY)
}

/// Integer division is many times quicker than `fmod`.
#[inline(always)]
pub(super) fn remainder(x: f64, y: f64) -> f64 {
    let (whole_x, whole_y) = (x as i64, y as i64);
    if whole_x > 0
        && whole_y > 0
        && whole_x as f64 == x
        && whole_y as f64 == y
        && whole_x.max(whole_y) < i64::MAX
    {
        (whole_x as u64 % whole_y as u64) as i64 as f64
    } else {
        x % y
    }
}

#[inline(always)]
fn compare(heap: &mut Heap, left: Value, relation: Relation, right: Value) -> Option<bool> {
    let (x, y) = (left.float(), right.float());
    if x < y {
        Some(relation.holds_for(Relation::LESS))
    } else if x > y {
        Some(relation.holds_for(Relation::GREATER))
    } else if x == y {
        Some(relation.holds_for(Relation::EQUAL))
    } else {
        // Otherwise the bits decide, except for NaN and for strings that were computed.
        let decided = if relation.takes_any_type() {
            left.tag() != tag::STRING
                && right.tag() != tag::STRING
                && !(left == right && left.is_number())
        } else {
            relation.is_equality() && left.tag() == tag::LITERAL && right.tag() == tag::LITERAL
        };
        if !decided {
            return detours::compare(heap, left, relation, right);
        }
        Some(relation.holds_for(if left == right { Relation::EQUAL } else { Relation::APART }))
    }
}
