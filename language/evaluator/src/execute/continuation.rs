//! Continuations: the pending calls, saved on the heap.
//!
//! Each call is saved in a record of its own, with its slots and a link to its caller's record. A
//! continuation is such a record for the running call. While a call waits for another, neither its
//! slots nor anything below them can change. So its record is shared by all the continuations made
//! meanwhile, and both saving and resuming take time only for the calls that differ.
//!
//! Where continuations are used, all of a student's frames are on the heap, so copying slots copies
//! no variable.

use syntax::Code;

use crate::bytecode::{Bytecode, WINDOW};
use crate::fault::Fault;
use crate::heap::Heap;
use crate::state::{PendingCall, State};
use crate::value::{Opaque, Value};

/// How many fields a record has before the slots.
const FIXED_FIELDS: usize = 6;

/// A record, apart from its slots.
struct Saved {
    /// `null` for the program's own.
    caller: Value,
    depth: usize,
    call: PendingCall,
}

impl Saved {
    fn read(heap: &Heap, record: Value) -> Saved {
        let mut fields = heap.record_values(record);
        let mut next = || fields.next().expect("a record has all the fixed fields");
        let caller = next();
        let depth = next().as_raw() as usize;
        let call = PendingCall {
            resume: next().as_raw() as u32,
            base: next().as_raw() as u32,
            began: next().as_raw(),
            environment: next(),
        };
        Saved { caller, depth, call }
    }

    /// The call's slots end at `top`.
    fn write(self, state: &mut State, top: u32) -> Result<Value, Fault> {
        let PendingCall { resume, base, began, environment } = self.call;
        let fixed: [Value; FIXED_FIELDS] = [
            self.caller,
            Value::raw(self.depth as u64),
            Value::raw(resume.into()),
            Value::raw(base.into()),
            Value::raw(began),
            environment,
        ];
        let fields = [&fixed, &state.stack[base as usize..top as usize]].concat();
        state.heap.reserve(fields.len())?;
        Ok(state.heap.opaque(Opaque::Continuation, &fields))
    }

    /// No two calls begin at the same tick.
    fn is_pending(&self, state: &State) -> bool {
        state.calls.get(self.depth).is_some_and(|call| call.began == self.call.began)
    }
}

/// The continuation of the call that `running` makes with the top `consumed` values of the stash.
pub(super) fn capture(
    state: &mut State,
    running: PendingCall,
    consumed: u32,
) -> Result<Value, Fault> {
    refuse_in_trial(state)?;
    forget_returned_calls(state);
    let first_unsaved = match state.roots.saved_calls {
        Value::NULL => 0,
        record => Saved::read(&state.heap, record).depth + 1,
    };
    for depth in first_unsaved..state.calls.len() {
        let saved = Saved { caller: state.roots.saved_calls, depth, call: state.calls[depth] };
        state.roots.saved_calls = saved.write(state, state.base(depth + 1))?;
    }
    let saved = Saved { caller: state.roots.saved_calls, depth: state.calls.len(), call: running };
    saved.write(state, state.registers.top - consumed)
}

pub(super) fn resume(
    state: &mut State,
    bytecode: &Bytecode,
    continuation: Value,
    value: Value,
) -> Result<(), Fault> {
    refuse_in_trial(state)?;
    let running = Saved::read(&state.heap, continuation);
    let slots = state.heap.record_values(continuation).len() - FIXED_FIELDS;
    let top = running.call.base as usize + slots;
    state.reserve_calls(running.depth)?;
    state.reserve_slots(top + WINDOW)?;

    let shared = first_pending(state, running.caller);
    // The calls that the continuation brings back have lost the notes of their tail calls.
    let first_other = match shared {
        Value::NULL => 1,
        record => Saved::read(&state.heap, record).depth + 2,
    };
    state.roots.tail_calls.forget_from(first_other);
    // Each call that this adds is overwritten below.
    state.calls.resize(running.depth, running.call);
    let mut record = continuation;
    while record != shared {
        let Saved { caller, depth, call } = Saved::read(&state.heap, record);
        let saved_slots = state.heap.record_values(record).skip(FIXED_FIELDS);
        for (slot, saved) in state.stack[call.base as usize..].iter_mut().zip(saved_slots) {
            *slot = saved;
        }
        if record != continuation {
            state.calls[depth] = call;
        }
        record = caller;
    }
    state.roots.saved_calls = running.caller;
    state.go_on_in(running.call, bytecode, top as u32, value);
    Ok(())
}

/// Lets go of the records of calls that are over, which would otherwise keep their values alive.
pub(super) fn forget_returned_calls(state: &mut State) {
    state.roots.saved_calls = first_pending(state, state.roots.saved_calls);
}

/// The first record along a chain of callers whose call is pending, or `null`.
fn first_pending(state: &State, mut record: Value) -> Value {
    while record != Value::NULL {
        let saved = Saved::read(&state.heap, record);
        if saved.is_pending(state) {
            break;
        }
        record = saved.caller;
    }
    record
}

/// A trial runs on top of the paused calls, and must leave them as they are.
fn refuse_in_trial(state: &State) -> Result<(), Fault> {
    if state.heap.is_in_trial() {
        let message = "An expression in the debugger cannot use continuations.";
        return Err(Fault::new(Code::Limit, message));
    }
    Ok(())
}
