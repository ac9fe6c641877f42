//! What each plain instruction does. The table in `bytecode/op.rs` says it in words.
//!
//! An instruction that fails must have changed nothing, so each checks first and changes last.

use super::executor::Executor;
use super::operators;
use crate::bytecode::{Op, Role};
use crate::fault::Fault;
use crate::ids::{LayoutId, Unit};
use crate::stop::Stop;
use crate::value::{Part, Value};

impl Executor<'_> {
    pub(super) fn execute(&mut self, op: Op) -> Result<Stop, Fault> {
        let environment = self.state.registers.environment;
        match op {
            Op::Push { value } => self.state.give(0, value),
            Op::Pop => self.state.go_on(1),
            Op::Keep => {
                self.state.roots.value = self.state.operand(0);
                self.state.go_on(1);
            }
            Op::Nothing => self.state.go_on(0),
            Op::Halt => {
                // The value is printed next, and nothing can be collected while it is.
                if self.state.heap.is_crowded() && !self.state.heap.is_in_trial() {
                    self.make_room()?;
                    self.context.is_over_limit = false;
                }
                return Ok(Stop::Finished);
            }

            Op::Local { slot } => {
                let value = *self.state.local(slot);
                debug_assert_ne!(value, Value::UNASSIGNED);
                self.state.give(0, value);
            }
            Op::SetLocal { slot } => {
                *self.state.local(slot) = self.state.operand(0);
                self.state.go_on(0);
            }
            Op::Outer { depth, slot } => {
                let frame = self.frame_with_assigned(depth, slot)?;
                self.state.give(0, self.state.binding(self.bytecode, frame, slot));
            }
            Op::SetOuter { depth, slot } => {
                let frame = self.frame_with_assigned(depth, slot)?;
                self.assign(frame, slot);
            }
            Op::Initialise { slot } => self.assign(environment, slot),
            Op::Foreign { unit, depth, slot } => {
                self.state.give(0, self.state.foreign(unit, depth, slot));
            }
            Op::Unassigned | Op::SetUnassigned => return Err(self.explainer().unassigned()),
            Op::Unavailable => return Err(self.explainer().unavailable()),

            Op::EnterBlock { size, is_labelled } => {
                let label = self.state.counters.next_label(is_labelled);
                self.state.push(Value::raw(label));
                for _ in 0..size {
                    self.state.push(Value::UNASSIGNED);
                }
                self.state.go_on(0);
            }
            Op::LeaveBlock { size } => self.state.go_on(size + 1),
            Op::EnterHeapBlock { layout, size, is_labelled } => {
                let label = self.state.counters.next_label(is_labelled);
                self.state.registers.environment =
                    self.state.heap.unassigned_frame(layout, label, environment, size as usize);
                self.state.go_on(0);
            }
            Op::LeaveHeapBlock => {
                self.state.registers.environment = self.state.heap.enclosing(environment);
                self.state.go_on(0);
            }
            Op::CaptureParameters { layout, size } => {
                let label = self.state.local(0).as_raw();
                let values = self.state.operands(size).to_vec();
                self.state.registers.environment =
                    self.state.heap.frame(layout, label, environment, &values);
                self.state.go_on(size);
            }
            Op::Renew { at, is_labelled } => {
                *self.state.local(at) = Value::raw(self.state.counters.next_label(is_labelled));
                self.state.go_on(0);
            }
            Op::RenewHeap { is_labelled } => {
                let label = self.state.counters.next_label(is_labelled);
                self.state.registers.environment = self.state.heap.renewed(environment, label);
                self.state.go_on(0);
            }
            Op::EnterProgram { layout, extends } => self.enter_program(layout, extends),

            Op::Add if self.state.operands(2).iter().all(|operand| operand.is_string()) => {
                let joined = self.state.heap.join(self.state.operand(1), self.state.operand(0))?;
                self.state.give(2, joined);
            }
            Op::Add => self.arithmetic(op, |x, y| x + y)?,
            Op::Subtract => self.arithmetic(op, |x, y| x - y)?,
            Op::Multiply => self.arithmetic(op, |x, y| x * y)?,
            Op::Divide => self.arithmetic(op, |x, y| x / y)?,
            Op::Remainder => self.arithmetic(op, operators::remainder)?,
            Op::Compare { relation } => {
                let left = self.state.operand(1);
                let right = self.state.operand(0);
                let holds = operators::compare(&mut self.state.heap, left, relation, right);
                self.state.give(2, Value::boolean(self.accepted(op, holds)?));
            }
            Op::Negate => {
                let operand = self.state.operand(0);
                let number = self.accepted(op, operand.is_number().then(|| operand.float()))?;
                self.state.give(1, Value::computed(-number));
            }
            Op::Not => {
                let boolean = self.accepted(op, self.state.operand(0).as_boolean())?;
                self.state.give(1, Value::boolean(!boolean));
            }

            Op::Jump { target } => self.state.registers.pc = target,
            Op::Loop { target } => {
                self.state.registers.pc = target;
                self.state.registers.tick += 1;
            }
            Op::Branch { target } => {
                let holds = self.accepted(op, self.state.operand(0).as_boolean())?;
                self.state.go_on(1);
                if !holds {
                    self.state.registers.pc = target;
                }
            }

            Op::Closure { function } => {
                let closure = self.state.heap.closure(function, environment);
                self.state.give(0, closure);
            }
            Op::Call { count, .. } => return self.call(count, false),
            Op::TailCall { count, .. } => return self.call(count, true),
            Op::Spread { copies } => {
                let operand = self.state.operand(0);
                let mut array = self.accepted(op, operand.is_array().then_some(operand))?;
                self.state.heap.check_size(2 * self.state.heap.array_length(array) as usize)?;
                if copies {
                    array = self.state.heap.copy_of_array(array)?;
                }
                self.state.give(1, array);
            }
            Op::CallSpread { count, is_tail, .. } => return self.call_with_spread(count, is_tail),
            Op::NoteTailCall { pause } => {
                let tick = self.state.registers.tick;
                self.state.roots.tail_calls.note(self.state.calls.len(), pause, tick);
                self.state.go_on(0);
            }
            Op::ForgetTailCalls => {
                self.state.roots.tail_calls.forget_from(self.state.calls.len());
                self.state.go_on(0);
            }
            Op::Return => self.give_back(),

            Op::Array { count } => {
                self.state.heap.reserve(count as usize)?;
                let elements = self.state.operands(count).to_vec();
                let array = self.state.heap.array(&elements);
                self.state.give(count, array);
            }
            Op::Element => {
                let array = self.state.operand(1);
                let index = self.index_into(array, self.state.operand(0))?;
                self.state.give(2, self.state.heap.element(array, index));
            }
            Op::SetElement => {
                let array = self.state.operand(2);
                let index = self.index_into(array, self.state.operand(1))?;
                let value = self.state.operand(0);
                self.state.heap.set_element(array, index, value)?;
                self.state.give(3, value);
            }

            Op::Primitive { primitive, count } => {
                let stop = self.call_by_name(primitive, count)?;
                self.state.registers.tick += 1;
                return Ok(stop);
            }
            Op::PrimitiveShortcut { primitive, count, .. } => {
                return self.call_by_name(primitive, count.into());
            }
            Op::Math { function } => {
                let number = self.view().javascript_number(self.state.operand(0))?;
                self.state.give(1, Value::computed(function(number)));
            }
            Op::Pair => {
                let pair = self.state.heap.pair(self.state.operand(1), self.state.operand(0));
                self.state.give(2, pair);
            }
            Op::List { count } => {
                self.state.heap.reserve(3 * count as usize)?;
                let elements = self.state.operands(count).to_vec();
                let list = self.state.heap.list(&elements);
                self.state.give(count, list);
            }
            Op::Part { part } => {
                let value = self.accepted(op, self.state.heap.part(self.state.operand(0), part))?;
                self.state.give(1, value);
            }
            Op::IsPair => {
                let is_pair = self.state.heap.is_pair(self.state.operand(0));
                self.state.give(1, Value::boolean(is_pair));
            }
            Op::Is { value } => self.state.give(1, Value::boolean(self.state.operand(0) == value)),
            Op::Thunk => {
                let tail = self.state.heap.part(self.state.operand(0), Part::Tail);
                let thunk = self.accepted(op, tail.filter(|tail| tail.is_function()))?;
                self.state.give(1, thunk);
            }
        }
        Ok(Stop::Reached)
    }

    /// `None` stands for operands that the instruction cannot take.
    fn accepted<T>(&self, op: Op, result: Option<T>) -> Result<T, Fault> {
        result.ok_or_else(|| self.explainer().wrong_operands(op))
    }

    fn frame_with_assigned(&self, depth: u32, slot: u32) -> Result<Value, Fault> {
        let frame = self.state.heap.ancestor(self.state.registers.environment, depth);
        if self.state.binding(self.bytecode, frame, slot) == Value::UNASSIGNED {
            return Err(self.explainer().without_value(frame, slot));
        }
        Ok(frame)
    }

    fn assign(&mut self, frame: Value, slot: u32) {
        let value = self.state.operand(0);
        self.state.set_binding(self.bytecode, frame, slot, value);
        self.state.go_on(0);
    }

    fn enter_program(&mut self, id: LayoutId, extends: Option<Unit>) {
        let layout = self.bytecode.layout(id);
        let is_entry = self.bytecode.role(layout.unit) == Role::Entry;
        let roots = &mut self.state.roots;
        let enclosing = match extends {
            Some(unit) => roots.programs[unit.index()],
            None if is_entry => roots.entry,
            None => Value::GLOBAL,
        };
        let frame = self.state.heap.unassigned_frame(id, 0, enclosing, layout.size as usize);
        roots.programs[layout.unit.index()] = frame;
        // An entry that declares nothing would only lengthen the way to the names before it.
        if is_entry && (layout.size > 0 || extends.is_some()) {
            roots.entry = frame;
        }
        self.state.registers.environment = frame;
        self.state.go_on(0);
    }

    fn arithmetic(&mut self, op: Op, operate: fn(f64, f64) -> f64) -> Result<(), Fault> {
        let left = self.state.operand(1);
        let right = self.state.operand(0);
        if !left.is_number() || !right.is_number() {
            return Err(self.explainer().wrong_operands(op));
        }
        self.state.give(2, Value::computed(operate(left.float(), right.float())));
        Ok(())
    }

    fn index_into(&self, array: Value, index: Value) -> Result<u32, Fault> {
        match index.as_array_index() {
            Some(index) if array.is_array() => Ok(index),
            _ => Err(self.explainer().wrong_access(array, index)),
        }
    }
}
