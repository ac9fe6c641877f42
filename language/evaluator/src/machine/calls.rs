//! Calls that need a closer look: of primitives and continuations, with a rest parameter, or
//! where the stack must grow.

use analysis::Builtin;
use syntax::Code;

use super::dispatch::replaces_caller;
use super::{Call, MAX_CALLS, Machine, Registers, Stop};
use crate::code::Function;
use crate::failure::Fault;
use crate::library::{Context, Implementation};
use crate::value::{Value, tag};

/// For a call in tail position, whether it is made by the library.
type Tail = Option<bool>;

impl Machine {
    pub(super) fn call_from_stack(&mut self, count: u32, tail: Tail) -> Result<Stop, Fault> {
        self.call_with_operands(self.operand(count), count, count + 1, tail)
    }

    pub(super) fn call_by_name(&mut self, builtin: Builtin, count: u32) -> Result<Stop, Fault> {
        self.call_with_operands(Value::tagged(tag::PRIMITIVE, builtin.index()), count, count, None)
    }

    fn call_with_operands(
        &mut self,
        function: Value,
        count: u32,
        consumed: u32,
        tail: Tail,
    ) -> Result<Stop, Fault> {
        let mut arguments = std::mem::take(&mut self.arguments);
        arguments.clear();
        arguments.extend((0..count).rev().map(|below| self.operand(below)));
        let result = self.apply(function, &mut arguments, consumed, tail);
        self.arguments = arguments;
        result
    }

    /// Replaces `consumed` values of the stash by the call. The stash is left alone until the call
    /// is sure to happen, so that it can be shown after an error and tried again after a stop.
    pub(super) fn apply(
        &mut self,
        mut function: Value,
        arguments: &mut Vec<Value>,
        consumed: u32,
        tail: Tail,
    ) -> Result<Stop, Fault> {
        while function.tag() == tag::PRIMITIVE {
            self.options.interrupt.check()?;
            let (builtin, arity, implementation) = self.library.primitive(function);
            self.check_count(function, arity, arguments.len())?;
            let expects = |what: &str, value| self.view().expects(builtin.name(), what, value);
            function = match implementation {
                Implementation::Apply | Implementation::CallCc if !arguments[0].is_function() => {
                    return Err(expects("a function as its first argument", arguments[0]));
                }
                Implementation::Apply if self.heap.is_list(arguments[1]) => {
                    let function = arguments[0];
                    *arguments = self.heap.heads(arguments[1]).collect();
                    function
                }
                Implementation::Apply => {
                    return Err(expects("a list as its second argument", arguments[1]));
                }
                Implementation::StreamTail => {
                    let thunk = self.heap.part(arguments[0], 1).filter(|tail| tail.is_function());
                    let thunk = thunk.ok_or_else(|| self.not_a_stream(arguments[0]))?;
                    arguments.clear();
                    thunk
                }
                Implementation::CallCc => {
                    let continuation = self.capture(consumed)?;
                    std::mem::replace(&mut arguments[0], continuation)
                }
                _ => return self.call_primitive(builtin, implementation, arguments, consumed),
            };
        }
        match function.tag() {
            tag::CLOSURE => self.enter(function, arguments, consumed, tail)?,
            tag::RECORD => {
                self.resume(function, arguments.first().copied().unwrap_or(Value::UNDEFINED))?
            }
            _ => return Err(self.not_a_function(function)),
        }
        Ok(Stop::Reached)
    }

    fn call_primitive(
        &mut self,
        builtin: Builtin,
        implementation: Implementation,
        arguments: &[Value],
        consumed: u32,
    ) -> Result<Stop, Fault> {
        let mut context = Context {
            builtin,
            heap: &mut self.heap,
            code: &self.code,
            library: &self.library,
            interrupt: &self.options.interrupt,
            random: &mut self.state.random,
            input: self.input.take(),
            effect: Stop::Reached,
        };
        let value = context.call(implementation, arguments);
        let effect = context.effect;
        let value = value.map_err(|fault| self.reword_library_error(fault, builtin, arguments))?;
        self.give(consumed, value);
        self.state.registers.tick += 1;
        Ok(match effect {
            Stop::Wrote(place) if !self.watched.contains(&place) => Stop::Reached,
            effect => effect,
        })
    }

    fn enter(
        &mut self,
        closure: Value,
        arguments: &mut Vec<Value>,
        consumed: u32,
        tail: Tail,
    ) -> Result<(), Fault> {
        let (function, environment) = self.heap.open_closure(closure);
        let arity = self.code.arity(function);
        self.check_count(closure, arity, arguments.len())?;
        let Function { entry, slots, labels, unit, .. } = self.code.functions[function];
        let caller = self.state.registers;
        let replaces = tail.is_some_and(|from_library| replaces_caller(from_library, unit));
        if !replaces && self.depth() >= MAX_CALLS {
            return Err(Fault::new(
                Code::Limit,
                "More calls are pending than the limit of 5,000,000.",
            )
            .with_hint(
                "Does the recursion have a base case, and does every call get closer to it?",
            ));
        }
        let base = if replaces { caller.base } else { caller.top - consumed };
        self.reserve((base + slots) as usize)?;
        if arity.most.is_none() {
            let rest = self.heap.array(&arguments[arity.least as usize..]);
            arguments.splice(arity.least as usize.., [rest]);
        }

        let (tick, frames) = (caller.tick + 1, caller.frames + u64::from(labels));
        match self.state.calls.last_mut() {
            Some(call) if replaces => call.began = tick,
            _ => {
                let Registers { pc, base, environment, .. } = caller;
                self.state.calls.push(Call { pc: pc + 1, base, environment, began: tick });
            }
        }
        let top = base + 1 + arguments.len() as u32;
        self.state.stack[base as usize] = Value(frames);
        self.state.stack[base as usize + 1..top as usize].copy_from_slice(arguments);
        self.state.registers = Registers { pc: entry, top, base, environment, tick, frames };
        Ok(())
    }

    /// Makes the stack at least this long.
    pub(super) fn reserve(&mut self, slots: usize) -> Result<(), Fault> {
        if slots > self.state.stack.len() {
            self.heap.afford(slots.max(self.state.words()))?;
            self.state.stack.resize(slots + slots / 4 + 256, Value::UNDEFINED);
        }
        Ok(())
    }

    /// A continuation is a record of the count of calls, those calls with the running one last,
    /// and the stack.
    fn capture(&mut self, consumed: u32) -> Result<Value, Fault> {
        self.refuse_in_trial()?;
        let Registers { pc, top, base, environment, .. } = self.state.registers;
        let running = Call { pc: pc + 1, base, environment, began: 0 };
        let mut words = vec![Value(self.depth() as u64)];
        for call in self.state.calls.iter().chain([&running]) {
            words.extend([
                Value(call.pc.into()),
                Value(call.base.into()),
                call.environment,
                Value(call.began),
            ]);
        }
        words.extend(&self.state.stack[..(top - consumed) as usize]);
        Ok(self.heap.record(words.into_iter()))
    }

    fn resume(&mut self, continuation: Value, value: Value) -> Result<(), Fault> {
        self.refuse_in_trial()?;
        let words: Vec<Value> = self.heap.record_values(continuation).chain([value]).collect();
        let (calls, stack) = words[1..].split_at(4 * (words[0].index() + 1));
        let calls = calls.chunks(4).map(|call| Call {
            pc: call[0].0 as u32,
            base: call[1].0 as u32,
            environment: call[2],
            began: call[3].0,
        });
        self.state.calls = calls.collect();
        self.state.stack[..stack.len()].copy_from_slice(stack);
        if let Some(Call { pc, base, environment, .. }) = self.state.calls.pop() {
            let Registers { tick, frames, .. } = self.state.registers;
            self.state.registers = Registers {
                pc,
                top: stack.len() as u32,
                base,
                environment,
                tick: tick + 1,
                frames,
            };
        }
        Ok(())
    }

    fn refuse_in_trial(&self) -> Result<(), Fault> {
        if self.trials.is_running() {
            return Err(Fault::new(
                Code::Limit,
                "An expression in the debugger cannot use continuations.",
            ));
        }
        Ok(())
    }
}
