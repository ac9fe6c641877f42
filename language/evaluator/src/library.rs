//! What each name of the catalogue is. The primitives are written in Rust. The rest are written in
//! Source, in `library/functions.sjs`, so that they can be paused, stepped and interrupted, and
//! never depend on Rust's stack.

mod digits;
mod math;
mod parse_tree;
mod primitives;

use analysis::{Arity, Builtin, Module, ScopeId};
pub(crate) use math::{canonical, to_number};

use crate::code::{Code, Op, Unit};
use crate::failure::Fault;
use crate::heap::Heap;
use crate::machine::{Input, Interrupt, Stop};
use crate::print::View;
use crate::value::{Value, tag};

type Native = fn(&mut Context<'_>, &[Value]) -> Result<Value, Fault>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Implementation {
    Constant(Value),
    ProgramText,
    /// A slot of the library's own top level.
    Source(u32),
    Math(fn(f64) -> f64),
    Native(Native),
    /// Reads or writes outside the machine.
    Outward(Native),
    // These three go on to call a function, which only the machine can do.
    Apply,
    CallCc,
    StreamTail,
}

#[derive(Debug)]
pub(crate) struct Library {
    /// By builtin.
    entries: Vec<(Builtin, Arity, Implementation)>,
    pub(crate) program_text: Value,
}

impl Library {
    pub(crate) fn module() -> Module {
        Module::new(
            "library",
            include_str!("library/functions.sjs").to_owned(),
            analysis::Context::default(),
        )
    }

    pub(crate) fn new(module: &Module) -> Library {
        let no_arguments = Arity { least: 0, most: Some(0) };
        let entry = |builtin: Builtin| {
            let implementation =
                math::named(builtin.name()).or_else(|| primitives::named(builtin.name()));
            (
                builtin,
                builtin.arity().unwrap_or(no_arguments),
                implementation.unwrap_or(Implementation::Constant(Value::UNASSIGNED)),
            )
        };
        let mut entries: Vec<_> = Builtin::all().map(entry).collect();
        for id in module.scopes[ScopeId::PROGRAM].declarations() {
            if let Some(builtin) = Builtin::named(module.name_of(id)) {
                entries[builtin.index()].2 = Implementation::Source(module.scopes[id].slot);
            }
        }
        Library { entries, program_text: Value::UNDEFINED }
    }

    /// The instruction that pushes a name's value.
    pub(crate) fn load(&self, builtin: Builtin) -> Op {
        match self.entries[builtin.index()].2 {
            Implementation::Constant(value) => Op::Push(value),
            Implementation::ProgramText => Op::Push(self.program_text),
            Implementation::Source(slot) => Op::Foreign { unit: Unit::LIBRARY, slot },
            _ => Op::Push(Value::tagged(tag::PRIMITIVE, builtin.index())),
        }
    }

    /// The instruction that calls a primitive on so many arguments, without its being on the stash.
    pub(crate) fn direct_call(&self, builtin: Builtin, count: usize) -> Option<Op> {
        let (_, arity, implementation) = self.entries[builtin.index()];
        if !arity.accepts(count) {
            return None;
        }
        Some(match (builtin.name(), implementation) {
            ("pair", _) => Op::Pair,
            ("head", _) => Op::Part(0),
            ("tail", _) => Op::Part(1),
            ("is_pair", _) => Op::IsPair,
            ("is_null", _) => Op::IsNull,
            (_, Implementation::StreamTail) => Op::Thunk,
            (_, Implementation::Math(function)) => Op::Math(function),
            (_, Implementation::Native(_) | Implementation::Outward(_)) => {
                Op::Primitive { builtin, count: count as u32 }
            }
            _ => return None,
        })
    }

    pub(crate) fn primitive(&self, value: Value) -> (Builtin, Arity, Implementation) {
        self.entries[value.index()]
    }
}

/// What a primitive may touch.
pub(crate) struct Context<'a> {
    pub(crate) builtin: Builtin,
    pub(crate) heap: &'a mut Heap,
    pub(crate) code: &'a Code,
    pub(crate) library: &'a Library,
    pub(crate) interrupt: &'a Interrupt,
    pub(crate) random: &'a mut fastrand::Rng,
    pub(crate) input: Option<Input>,
    /// What the machine's owner should hear of.
    pub(crate) effect: Stop,
}

impl Context<'_> {
    /// The count of arguments has been checked.
    pub(crate) fn call(
        &mut self,
        implementation: Implementation,
        arguments: &[Value],
    ) -> Result<Value, Fault> {
        match implementation {
            Implementation::Native(native) | Implementation::Outward(native) => {
                native(self, arguments)
            }
            Implementation::Math(function) => Ok(canonical(function(self.number(arguments[0])?))),
            _ => Ok(Value::UNDEFINED),
        }
    }

    /// The value of a call that concerns only the machine. One that fails has changed nothing.
    #[inline(never)]
    pub(crate) fn try_call(&mut self, arguments: &[Value]) -> Option<Value> {
        match self.library.entries[self.builtin.index()].2 {
            Implementation::Native(native) if !self.interrupt.is_raised() => {
                native(self, arguments).ok()
            }
            _ => None,
        }
    }

    fn view(&self) -> View<'_> {
        View { heap: self.heap, code: self.code, library: self.library, interrupt: self.interrupt }
    }

    fn number(&self, value: Value) -> Result<f64, Fault> {
        to_number(self.view(), value)
    }

    fn expects(&self, what: &str, value: Value) -> Fault {
        self.view().expects(self.builtin.name(), what, value)
    }

    /// Checks that a value is a string.
    fn string(&self, value: Value, what: &str) -> Result<Value, Fault> {
        if value.is_string() { Ok(value) } else { Err(self.expects(what, value)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_of_the_catalogue_is_implemented_with_its_parameters() {
        let module = Library::module();
        assert_eq!(module.diagnostics, []);
        for (builtin, _, implementation) in Library::new(&module).entries {
            assert!(
                !matches!(implementation, Implementation::Constant(Value::UNASSIGNED)),
                "{}",
                builtin.name()
            );
            if let Implementation::Source(_) = implementation {
                let heading = format!("function {} {{", builtin.signature());
                assert!(module.text.contains(&heading), "{heading}");
            }
        }
    }
}
