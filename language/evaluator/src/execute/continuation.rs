//! Continuations: copies of all the pending calls, kept on the heap.
//!
//! The fields of one are the count of its calls, then four for each call with the running one last,
//! and then the stack. Where continuations are used, all of a student's frames are on the heap, so
//! copying the stack copies no variable.

use syntax::Code;

use crate::bytecode::Bytecode;
use crate::fault::Fault;
use crate::state::{Call, State};
use crate::value::{Opaque, Value};

const FIELDS_OF_CALL: usize = 4;

/// The continuation of the call that `running` makes with the top `consumed` values of the stash.
pub(super) fn capture(state: &mut State, running: Call, consumed: u32) -> Result<Value, Fault> {
    refuse_in_trial(state)?;
    let mut fields = vec![Value::raw(state.calls.len() as u64 + 1)];
    for &Call { resume, base, environment, began } in state.calls.iter().chain([&running]) {
        fields.extend([resume.into(), base.into(), began].map(Value::raw));
        fields.push(environment);
    }
    fields.extend(&state.stack[..(state.registers.top - consumed) as usize]);
    Ok(state.heap.opaque(Opaque::Continuation, &fields))
}

pub(super) fn resume(
    state: &mut State,
    bytecode: &Bytecode,
    continuation: Value,
    value: Value,
) -> Result<(), Fault> {
    refuse_in_trial(state)?;
    let fields: Vec<Value> = state.heap.record_values(continuation).collect();
    let (calls, stack) = fields[1..].split_at(FIELDS_OF_CALL * fields[0].as_raw() as usize);
    let mut calls = calls.chunks(FIELDS_OF_CALL).map(|call| Call {
        resume: call[0].as_raw() as u32,
        base: call[1].as_raw() as u32,
        began: call[2].as_raw(),
        environment: call[3],
    });
    let running = calls.next_back().expect("the running call was saved");
    state.calls.clear();
    state.calls.extend(calls);
    state.stack[..stack.len()].copy_from_slice(stack);
    state.go_on_in(running, bytecode, stack.len() as u32, value);
    Ok(())
}

/// A trial runs on top of the paused calls, and must leave them as they are.
fn refuse_in_trial(state: &State) -> Result<(), Fault> {
    if state.heap.is_in_trial() {
        let message = "An expression in the debugger cannot use continuations.";
        return Err(Fault::new(Code::Limit, message));
    }
    Ok(())
}
