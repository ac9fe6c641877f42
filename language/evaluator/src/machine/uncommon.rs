//! What the inner loop leaves: NaN, spreading, and finding out what is wrong.

use std::iter::repeat_n;

use syntax::{Code, Kind};

use super::dispatch::remainder;
use super::{Machine, Stop};
use crate::code::{LayoutId, Op, Unit};
use crate::failure::Fault;
use crate::library;
use crate::value::{Value, tag};

impl Machine {
    pub(super) fn uncommon(&mut self, op: Op) -> Result<Stop, Fault> {
        match op {
            Op::Halt => return Ok(Stop::Finished),
            Op::Call(count) => return self.call_from_stack(count, None),
            Op::TailCall { count, from_library } => {
                return self.call_from_stack(count, Some(from_library));
            }
            Op::CallSpread { count, tail } => return self.call_with_spread(count, tail),
            Op::Primitive { builtin, count } => return self.call_by_name(builtin, count),
            Op::EnterProgram { layout, extends, is_entry } => {
                self.enter_program(layout, extends, is_entry);
            }
            Op::Exported { unit, depth, slot } => {
                let frame = self.heap.ancestor(self.state.programs[unit.index()], depth);
                self.give(0, self.heap.slot(frame, slot));
            }
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder => {
                let result = self.arithmetic(op, self.operand(1), self.operand(0))?;
                self.give(2, result);
            }
            Op::Negate if self.operand(0).is_number() => self.give(1, Value::number(f64::NAN)),
            Op::Math(function) => {
                let x = library::to_number(self.view(), self.operand(0))?;
                self.give(1, library::canonical(function(x)));
            }
            Op::SetElement => {
                let (array, value) = (self.operand(2), self.operand(0));
                self.heap.set_element(array, self.index(array, self.operand(1))?, value)?;
                self.give(3, value);
            }
            Op::Spread => {
                let copy = self.copy_for_spread(self.operand(0))?;
                self.give(1, copy);
            }
            _ => return Err(self.explain(op)),
        }
        Ok(Stop::Reached)
    }

    /// The value so many places below the top of the stash.
    pub(super) fn operand(&self, below: u32) -> Value {
        self.state.stack[(self.state.registers.top - 1 - below) as usize]
    }

    /// Replaces the top `count` values by one, and moves to the next instruction.
    pub(super) fn give(&mut self, count: u32, value: Value) {
        let registers = &mut self.state.registers;
        self.state.stack[(registers.top - count) as usize] = value;
        registers.top = registers.top - count + 1;
        registers.pc += 1;
    }

    fn enter_program(&mut self, layout: LayoutId, extends: Option<Unit>, is_entry: bool) {
        let enclosing = match extends {
            Some(unit) => self.state.programs[unit.index()],
            None if is_entry => self.state.entry,
            None => Value::GLOBAL,
        };
        let (unit, size) = (self.code.layout(layout).unit, self.code.layout(layout).size);
        let frame =
            self.heap.frame(layout, 0, enclosing, repeat_n(Value::UNASSIGNED, size as usize));
        self.state.programs[unit.index()] = frame;
        if is_entry {
            self.state.entry = frame;
        }
        self.state.registers.environment = frame;
        self.state.registers.pc += 1;
    }

    fn arithmetic(&mut self, op: Op, left: Value, right: Value) -> Result<Value, Fault> {
        let (x, y) = (left.float(), right.float());
        match op {
            Op::Add if left.is_string() && right.is_string() => self.heap.join(left, right),
            _ if !left.is_number() || !right.is_number() => Err(self.explain(op)),
            Op::Remainder => Ok(library::canonical(remainder(x, y))),
            // Any other result would have been the common case.
            _ => Ok(Value::number(f64::NAN)),
        }
    }

    pub(super) fn index(&self, array: Value, index: Value) -> Result<u32, Fault> {
        if array.tag() != tag::ARRAY {
            let fault = Fault::wrong_type(format!(
                "`[ ]` expects an array, but got {}.",
                self.view().describe(array)
            ));
            return Err(if array.is_string() {
                fault.with_hint("For a string, use `char_at`.")
            } else {
                fault
            });
        }
        index.as_array_index().ok_or_else(|| {
            let got = self.view().describe(index);
            let fault = Fault::wrong_type(format!(
                "An array index must be an integer from 0 to 4294967294, but got {got}."
            ));
            if index.float().fract() > 0.0 {
                fault.with_hint("Round it with `math_floor`.")
            } else {
                fault
            }
        })
    }

    /// A later argument may change the array, and must not change this one.
    fn copy_for_spread(&mut self, array: Value) -> Result<Value, Fault> {
        if array.tag() != tag::ARRAY {
            return Err(self.explain(Op::Spread));
        }
        self.heap.afford(2 * self.heap.array_length(array) as usize)?;
        let elements: Vec<Value> = self.heap.elements(array).collect();
        Ok(self.heap.array(&elements))
    }

    fn call_with_spread(&mut self, count: u32, tail: bool) -> Result<Stop, Fault> {
        let pause = self.pause(self.code.pause_before(self.pc()));
        let tree = self.module(pause.unit).tree();
        let Kind::Application { arguments: written, .. } = &tree[pause.node] else {
            return Err(Fault::new(Code::TypeError, "`...` can only be used in a call."));
        };
        let mut arguments = Vec::new();
        for (&node, below) in written.iter().zip((0..count).rev()) {
            match tree[node] {
                Kind::Spread(_) => arguments.extend(self.heap.elements(self.operand(below))),
                _ => arguments.push(self.operand(below)),
            }
        }
        self.apply(
            self.operand(count),
            &mut arguments,
            count + 1,
            tail.then_some(self.is_in_library()),
        )
    }
}
