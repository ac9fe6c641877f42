//! Applying a function of any kind to its arguments, and returning from it.
//!
//! The stash is left alone until the call is sure to happen. So it can be shown after an error, and
//! the call can be tried again once the machine's owner has supplied an input.

use analysis::Builtin;
use syntax::Kind;

use super::continuation;
use super::executor::Executor;
use crate::bytecode::WINDOW;
use crate::fault::{Fault, check_interrupt};
use crate::ids::PrimitiveId;
use crate::library::{Implementation, Invocation};
use crate::opaque::Labelled;
use crate::state::{PendingCall, Registers};
use crate::stop::Stop;
use crate::value::{Opaque, Part, Value, tag};

struct Application {
    function: Value,
    arguments: Vec<Value>,
    /// How many values of the stash the result replaces.
    consumed: u32,
    is_tail: bool,
}

impl Executor<'_> {
    pub(super) fn call(&mut self, count: u32, is_tail: bool) -> Result<Stop, Fault> {
        let function = self.state.operand(count);
        let arguments = self.state.operands(count).to_vec();
        self.apply(Application { function, arguments, consumed: count + 1, is_tail })
    }

    pub(super) fn call_with_spread(&mut self, count: u32, is_tail: bool) -> Result<Stop, Fault> {
        // Only the text says which of the arrays on the stash are to be spread.
        let pause = self.bytecode.pause(self.bytecode.pause_before(self.state.registers.pc));
        let tree = self.bytecode.module(pause.unit).tree();
        let Kind::Application { arguments: written, .. } = &tree[pause.node] else {
            unreachable!("only an application calls")
        };
        let mut arguments = Vec::new();
        for (&node, &value) in written.iter().zip(self.state.operands(count)) {
            if let Kind::Spread(_) = tree[node] {
                let heap = &self.state.heap;
                heap.afford(arguments.len() + heap.array_length(value) as usize)?;
                match heap.elements_in_a_row(value) {
                    Some(elements) => arguments.extend(elements),
                    None => arguments.extend(heap.elements(value)),
                }
            } else {
                arguments.push(value);
            }
        }
        let function = self.state.operand(count);
        self.apply(Application { function, arguments, consumed: count + 1, is_tail })
    }

    pub(super) fn call_by_name(
        &mut self,
        primitive: PrimitiveId,
        count: u32,
    ) -> Result<Stop, Fault> {
        let arguments = self.state.operands(count).to_vec();
        self.call_primitive(primitive, &arguments, count)
    }

    fn apply(&mut self, mut application: Application) -> Result<Stop, Fault> {
        // Some primitives only lead to another application, and that may go on for ever.
        loop {
            check_interrupt(&self.options.interrupt)?;
            let function = application.function;
            if !function.is_function() {
                return Err(self.explainer().not_a_function(function));
            }
            if !self.view().arity(function).accepts(application.arguments.len()) {
                return Err(self.explainer().wrong_count(function, application.arguments.len()));
            }
            if function.tag() == tag::CLOSURE {
                return self.enter(application).map(|()| Stop::Reached);
            }
            if let Some(labelled) = Labelled::read(&self.state.heap, function) {
                application.function = labelled.function;
                continue;
            }
            if function.opaque_kind() == Some(Opaque::Continuation) {
                let value = application.arguments.first().copied().unwrap_or(Value::UNDEFINED);
                return continuation::resume(self.state, self.bytecode, function, value)
                    .map(|()| Stop::Reached);
            }
            let primitive = PrimitiveId(function.index() as u16);
            match self.library.implementation(primitive) {
                Implementation::Apply => self.spread_list(&mut application)?,
                Implementation::CallCc => self.pass_continuation(&mut application)?,
                Implementation::StreamTail => self.force_tail(&mut application)?,
                _ => {
                    let Application { arguments, consumed, .. } = application;
                    let stop = self.call_primitive(primitive, &arguments, consumed)?;
                    self.state.registers.tick += 1;
                    return Ok(stop);
                }
            }
        }
    }

    fn spread_list(&self, application: &mut Application) -> Result<(), Fault> {
        let builtin = Builtin::ApplyInUnderlyingJavascript;
        let function = self.first_as_function(builtin, application)?;
        let list = application.arguments[1];
        if !self.state.heap.is_list(list) {
            return Err(self.view().expects(builtin.name(), "a list as its second argument", list));
        }
        self.state.heap.afford(self.state.heap.heads(list).count())?;
        application.function = function;
        application.arguments = self.state.heap.heads(list).collect();
        Ok(())
    }

    fn pass_continuation(&mut self, application: &mut Application) -> Result<(), Fault> {
        application.function = self.first_as_function(Builtin::CallCc, application)?;
        let caller = self.as_caller();
        application.arguments[0] = continuation::capture(self.state, caller, application.consumed)?;
        Ok(())
    }

    fn force_tail(&self, application: &mut Application) -> Result<(), Fault> {
        let stream = application.arguments[0];
        let thunk = self.state.heap.part(stream, Part::Tail).filter(|tail| tail.is_function());
        application.function = thunk.ok_or_else(|| self.explainer().not_a_stream(stream))?;
        application.arguments.clear();
        Ok(())
    }

    fn first_as_function(&self, who: Builtin, application: &Application) -> Result<Value, Fault> {
        let first = application.arguments[0];
        if !first.is_function() {
            return Err(self.view().expects(who.name(), "a function as its first argument", first));
        }
        Ok(first)
    }

    fn call_primitive(
        &mut self,
        primitive: PrimitiveId,
        arguments: &[Value],
        consumed: u32,
    ) -> Result<Stop, Fault> {
        check_interrupt(&self.options.interrupt)?;
        if let Implementation::Gauge(read) = self.library.implementation(primitive) {
            let value = read(self.state, arguments);
            self.state.give(consumed, value);
            return Ok(Stop::Reached);
        }
        let mut call = Invocation {
            name: self.library.name(primitive),
            heap: &mut self.state.heap,
            counters: &mut self.state.counters,
            bytecode: self.bytecode,
            interrupt: &self.options.interrupt,
            input: self.context.input.take(),
            effect: None,
        };
        let value = match self.library.implementation(primitive) {
            Implementation::Inward(function) | Implementation::Outward(function) => {
                function(&mut call, arguments)?
            }
            Implementation::Math(function) => Value::computed(function(call.number(arguments[0])?)),
            other => unreachable!("{other:?} is not called like this"),
        };
        let stop = call.effect.unwrap_or(Stop::Reached);
        self.state.give(consumed, value);
        Ok(stop)
    }

    /// The running call, as it waits for one that it makes now.
    fn as_caller(&self) -> PendingCall {
        let Registers { pc, base, environment, tick, .. } = self.state.registers;
        let resume = self.bytecode.layers.way_in(pc + 1).expect("a stretch starts after each call");
        PendingCall { resume, base, environment, began: tick + 1 }
    }

    fn enter(&mut self, application: Application) -> Result<(), Fault> {
        let Application { function: closure, mut arguments, consumed, is_tail } = application;
        let function = self.bytecode.function(self.state.heap.function_of(closure));
        let from_hidden = self.bytecode.layers.is_hidden(self.state.registers.pc);
        let replaces_caller = is_tail && function.can_replace_caller(from_hidden);
        let arity = self.view().arity(closure);
        let caller = self.as_caller();
        let base = if replaces_caller { caller.base } else { self.state.registers.top - consumed };
        if !replaces_caller {
            self.state.reserve_calls(self.state.calls.len() + 1)?;
        }
        self.state.reserve_slots(base as usize + WINDOW.max(arity.least as usize + 2))?;

        if arity.most.is_none() {
            self.state.heap.reserve(arguments.len())?;
            let rest = self.state.heap.array(&arguments[arity.least as usize..]);
            arguments.truncate(arity.least as usize);
            arguments.push(rest);
        }
        if replaces_caller {
            self.state.calls.last_mut().expect("only a call makes a tail call").began =
                caller.began;
        } else {
            self.state.calls.push(caller);
        }
        self.state.registers = Registers {
            pc: function.entry,
            top: base,
            base,
            environment: self.state.heap.environment_of(closure),
            tick: caller.began,
        };
        let label = self.state.counters.next_label(function.is_labelled);
        self.state.push(Value::raw(label));
        for argument in arguments {
            self.state.push(argument);
        }
        Ok(())
    }

    pub(super) fn give_back(&mut self) {
        let value = self.state.operand(0);
        let caller = self.state.calls.pop().expect("only a call returns");
        let top = self.state.registers.base;
        self.state.go_on_in(caller, self.bytecode, top, value);
    }
}
