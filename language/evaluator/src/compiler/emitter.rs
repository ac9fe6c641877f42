//! Writes down one function's instructions and pauses, and keeps count of the stack's height.

use syntax::NodeId;

use crate::bytecode::{Bytecode, Op, Pause, PauseKind, StackEffect};
use crate::ids::{LayoutId, PauseId, Unit};

pub(super) struct Emitter<'a> {
    pub(super) bytecode: &'a mut Bytecode,
    pub(super) unit: Unit,
    pub(super) is_hidden: bool,
    /// How many slots the call has in use here. The first one is the label of its parameters.
    pub(super) height: u32,
    /// The innermost frame, if it is on the stack.
    pub(super) layout: Option<LayoutId>,
}

/// A jump or a branch whose target is not known yet.
#[must_use]
pub(super) struct OpenJump {
    pc: u32,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(bytecode: &'a mut Bytecode, unit: Unit) -> Emitter<'a> {
        let is_hidden = bytecode.is_hidden(unit);
        Emitter { bytecode, unit, is_hidden, height: 1, layout: None }
    }

    /// The position of the next instruction.
    pub(super) fn pc(&self) -> u32 {
        self.bytecode.layers.end()
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.bytecode.layers.push(op, self.height, self.is_hidden);
        let StackEffect { pops, pushes } = op.stack_effect();
        self.height = self.height - pops + pushes;
    }

    pub(super) fn pause(&mut self, kind: PauseKind, node: NodeId) {
        let pause = Pause { kind, unit: self.unit, node, pc: self.pc(), layout: self.layout };
        self.bytecode.pauses.push(pause);
    }

    pub(super) fn last_pause(&self) -> PauseId {
        PauseId(self.bytecode.pauses.len() as u32 - 1)
    }

    /// The position here, made fit to jump to: a jump must not arrive at a pause that it has skipped.
    pub(super) fn target(&mut self) -> u32 {
        if self.bytecode.pauses.last().is_some_and(|pause| pause.pc == self.pc()) {
            self.emit(Op::Nothing);
        }
        self.pc()
    }

    pub(super) fn jump(&mut self) -> OpenJump {
        self.emit(Op::Jump { target: 0 });
        OpenJump { pc: self.pc() - 1 }
    }

    pub(super) fn branch(&mut self) -> OpenJump {
        self.emit(Op::Branch { target: 0 });
        OpenJump { pc: self.pc() - 1 }
    }

    /// Makes a jump lead here.
    pub(super) fn land(&mut self, jump: OpenJump) {
        let here = self.target();
        self.bytecode.layers.set_target(jump.pc, here);
    }
}
