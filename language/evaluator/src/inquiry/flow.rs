//! What the code says about where values go: to which names, instructions and functions.

use analysis::{Builtin, Declaration, DeclarationId};
use syntax::{Kind, NodeId};

use crate::bytecode::{Bytecode, Function, Op, Role};
use crate::ids::Unit;
use crate::value::tag;

/// A declared name, in all the frames that have it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub(super) unit: Unit,
    pub(super) declaration: DeclarationId,
}

/// A value on the stash, by the instruction that takes it off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Operand {
    pub(super) consumer: u32,
    /// Counted from the base of the call.
    pub(super) slot: u32,
}

impl Name {
    pub(super) fn declaration(self, bytecode: &Bytecode) -> &Declaration {
        &bytecode.module(self.unit).scopes[self.declaration]
    }

    /// A name that another unit has declared, such as an earlier entry of a REPL, is known only by
    /// its spelling.
    pub(super) fn may_be(self, bytecode: &Bytecode, pc: u32, node: NodeId) -> bool {
        if let Some(other) = declared(bytecode, pc, node) {
            return other == self;
        }
        let spelling = bytecode.module(self.unit).name_of(self.declaration);
        bytecode.module(bytecode.function_at(pc).unit).tree().name(node) == Some(spelling)
    }
}

/// What a name in the code around a position refers to, if its own unit declares that.
pub(super) fn declared(bytecode: &Bytecode, pc: u32, name: NodeId) -> Option<Name> {
    let unit = bytecode.function_at(pc).unit;
    Some(Name { unit, declaration: bytecode.module(unit).scopes.declaration_of(name)? })
}

/// `None` for any other instruction, and for an import, which has no pause of its own.
pub(super) fn name_read_at(bytecode: &Bytecode, pc: u32) -> Option<NodeId> {
    let (Op::Local { .. } | Op::Outer { .. } | Op::Foreign { .. }) = bytecode.layers.plain(pc)
    else {
        return None;
    };
    Some(bytecode.pauses[bytecode.pauses_at(pc).next_back()? as usize].node)
}

/// The same for a declaration or an assignment.
pub(super) fn name_assigned_at(bytecode: &Bytecode, pc: u32) -> Option<NodeId> {
    let (Op::SetLocal { .. } | Op::SetOuter { .. } | Op::Initialise { .. }) =
        bytecode.layers.plain(pc)
    else {
        return None;
    };
    let after = bytecode.pauses[bytecode.pauses_at(pc + 1).next()? as usize];
    match bytecode.module(after.unit).tree()[after.node] {
        Kind::Declaration { name, .. } | Kind::Assignment { target: name, .. } => Some(name),
        _ => None,
    }
}

pub(super) fn top_operand(bytecode: &Bytecode, consumer: u32) -> Operand {
    Operand { consumer, slot: bytecode.layers.height(consumer) - 1 }
}

/// What becomes of the value that is in a slot at a position. Both ways of a conditional
/// expression lead to the same instruction, so it is enough to follow one.
pub(super) fn operand_in(bytecode: &Bytecode, mut pc: u32, slot: u32) -> Option<Operand> {
    loop {
        let op = bytecode.layers.plain(pc);
        if bytecode.layers.height(pc) - op.stack_effect().pops <= slot {
            return Some(Operand { consumer: pc, slot });
        }
        pc = match op {
            Op::Jump { target } => target,
            // The slot has a name, since no operand waits beyond the end of a statement.
            Op::Pop | Op::Keep | Op::Loop { .. } | Op::Return | Op::Halt => return None,
            _ => pc + 1,
        };
    }
}

/// The position of the call whose callee an instruction pushes, if that is what it does.
fn call_of_value_from(bytecode: &Bytecode, pc: u32) -> Option<u32> {
    let Operand { consumer, slot } = operand_in(bytecode, pc + 1, bytecode.layers.height(pc))?;
    (bytecode.layers.plain(consumer).is_call() && slot == slot_of_callee(bytecode, consumer))
        .then_some(consumer)
}

pub(super) fn slot_of_callee(bytecode: &Bytecode, call: u32) -> u32 {
    bytecode.layers.height(call) - bytecode.layers.plain(call).stack_effect().pops
}

/// The positions of all the calls of a function, if it has a name and that is only ever called.
pub(super) fn calls_by_name(bytecode: &Bytecode, function: &Function) -> Option<Vec<u32>> {
    let Function { unit, node: lambda, .. } = *function;
    let module = bytecode.module(unit);
    let Kind::Declaration { name, .. } = module.tree()[module.tree().parent(lambda)?] else {
        return None;
    };
    let name = Name { unit, declaration: module.scopes.declaration_of(name)? };
    let own_slot = name.declaration(bytecode).slot;
    let reads_name = |&pc: &u32| match bytecode.layers.plain(pc) {
        // Another unit may know the function by another name.
        Op::Foreign { unit: owner, slot, .. } => owner == unit && slot == own_slot,
        _ => name_read_at(bytecode, pc).is_some_and(|node| name.may_be(bytecode, pc, node)),
    };
    // A debugger's hover reads the name too, but only to show the function.
    let is_only_shown = |pc: u32| matches!(bytecode.layers.plain(pc + 1), Op::Keep);
    let readings = (0..bytecode.layers.end()).filter(reads_name).filter(|&pc| !is_only_shown(pc));
    let is_spread = |&pc: &u32| matches!(bytecode.layers.plain(pc), Op::CallSpread { .. });
    readings.map(|pc| call_of_value_from(bytecode, pc).filter(|call| !is_spread(call))).collect()
}

/// The positions of the calls that may call any function. It is `None` unless each of them enters a
/// closure, with the arguments that are written.
pub(super) fn calls_of_any_function(bytecode: &Bytecode) -> Option<Vec<u32>> {
    let mut of_primitives = Vec::new();
    let mut others = Vec::new();
    for pc in 0..bytecode.layers.end() {
        match bytecode.layers.plain(pc) {
            Op::Push { value } if value.tag() == tag::PRIMITIVE => {
                if value.index() == Builtin::ApplyInUnderlyingJavascript.index() {
                    return None;
                }
                match call_of_value_from(bytecode, pc) {
                    Some(call) => of_primitives.push(call),
                    // The library gives none away, and applies them only to take a sound apart.
                    None if is_in_library(bytecode, pc) => {}
                    None => return None,
                }
            }
            _ if of_primitives.contains(&pc) => {}
            Op::Call { known: None, .. } | Op::TailCall { known: None, .. } => others.push(pc),
            Op::CallSpread { .. } => return None,
            _ => {}
        }
    }
    Some(others)
}

fn is_in_library(bytecode: &Bytecode, pc: u32) -> bool {
    let function = bytecode.function_at(pc);
    function.is_hidden && bytecode.role(function.unit) == Role::Imported
}
