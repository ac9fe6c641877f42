//! Bytecode, and the tables that lead from it back to the text.

use std::ops::Range;
use std::sync::Arc;

use analysis::{Arity, Builtin, Module, ScopeId};
use syntax::{BinaryOperator, Kind, NodeId};

use crate::value::Value;

/// A slot counts from the base of the running call; a target is a position in the code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Push(Value),
    Pop,
    /// Pops what is, so far, the program's value.
    Keep,
    /// Separates the pauses before a jump's target from those after it.
    Nothing,
    Halt,

    /// A name in a frame on the stack, which is known to be assigned.
    Local(u32),
    SetLocal(u32),
    /// A name in a frame on the heap, so many frames out from the current one.
    Outer {
        depth: u32,
        slot: u32,
    },
    SetOuter {
        depth: u32,
        slot: u32,
    },
    /// Gives a name in the current heap frame its first value.
    Initialise(u32),
    /// A use of a name on the stack that comes before its declaration.
    Unassigned,
    /// A name in the Program frame of another unit.
    Foreign {
        unit: Unit,
        slot: u32,
    },
    /// A name that another unit exports, so many frames out from that of its last section.
    Exported {
        unit: Unit,
        depth: u32,
        slot: u32,
    },
    /// A use of a name of a module that runs only on Source Academy.
    Unavailable,

    /// `labels` is 1 if the frame takes the next label, and 0 if it is hidden.
    EnterBlock {
        size: u32,
        labels: u8,
    },
    LeaveBlock {
        size: u32,
    },
    EnterHeapBlock {
        layout: LayoutId,
        size: u32,
        labels: u8,
    },
    LeaveHeapBlock,
    /// Moves the frame of a call's parameters from the stack to the heap.
    CaptureParameters {
        layout: LayoutId,
        size: u32,
    },
    /// Replaces a loop's frame by a copy, for the next round.
    Renew {
        at: u32,
        labels: u8,
    },
    RenewHeap {
        labels: u8,
    },
    /// Makes the frame of a section of a unit's top level. It extends the latest such frame of the
    /// unit `extends`: the section before, or the prelude. Without one, an entry's frame extends
    /// that of the entry before, and an imported file's extends Global.
    EnterProgram {
        layout: LayoutId,
        extends: Option<Unit>,
        is_entry: bool,
    },

    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Compare(Relation),
    Negate,
    Not,

    Jump(u32),
    /// A jump backwards.
    Loop(u32),
    /// Pops a boolean, and jumps if it is false.
    Branch(u32),

    Closure(u32),
    Call(u32),
    /// Always followed by `Return`, for the calls that return here after all.
    TailCall {
        count: u32,
        from_library: bool,
    },
    /// Checks that an argument is an array, and replaces it by a copy.
    Spread,
    CallSpread {
        count: u32,
        tail: bool,
    },
    Return,

    Array(u32),
    Element,
    SetElement,

    // Calls of the library by name. The function itself is never pushed.
    Primitive {
        builtin: Builtin,
        count: u32,
    },
    Math(fn(f64) -> f64),
    Pair,
    /// `head` is part 0 and `tail` part 1.
    Part(u8),
    IsPair,
    IsNull,
    /// Replaces a stream by its tail, for the call that follows.
    Thunk,

    // The rest occur only in the fast code: see `fuse`.
    Trap,
    /// Must be executed by itself, since it may write to a watched place.
    Watched,
    Locals(u32, u32),
    StoreLocal(u32),
    StoreOuter {
        depth: u32,
        slot: u32,
    },
    AddConstant(f64),
    MultiplyConstant(f64),
    RemainderConstant(f64),
    LocalPlus(u32, f64),
    Increment(u32, f64),
    LocalPart(u32, u8),
    LocalElement(u32),
    ReturnLocal(u32),
    BranchCompare {
        relation: Relation,
        target: u32,
    },
    BranchConstant {
        relation: Relation,
        right: Value,
        target: u32,
    },
    BranchLocalConstant {
        left: u16,
        relation: Relation,
        right: Value,
        target: u32,
    },
    BranchLocals {
        left: u32,
        relation: Relation,
        right: u32,
        target: u32,
    },
    BranchNull {
        slot: u32,
        target: u32,
    },
    BranchPair {
        slot: u32,
        target: u32,
    },
}

/// A comparison, as the set of outcomes for which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation(u8);

impl Relation {
    pub(crate) const LESS: u8 = 1;
    pub(crate) const EQUAL: u8 = 2;
    pub(crate) const GREATER: u8 = 4;
    /// Neither equal nor in any order.
    pub(crate) const APART: u8 = 8;
    /// It asks only whether its operands are the same.
    const EQUALITY: u8 = 16;
    /// It takes values of any type.
    const ANY_TYPE: u8 = 32;

    pub(crate) fn of(operator: BinaryOperator, equality_takes_any: bool) -> Relation {
        let equality = Relation::EQUALITY | if equality_takes_any { Relation::ANY_TYPE } else { 0 };
        Relation(match operator {
            BinaryOperator::Less => Relation::LESS,
            BinaryOperator::LessOrEqual => Relation::LESS | Relation::EQUAL,
            BinaryOperator::Greater => Relation::GREATER,
            BinaryOperator::GreaterOrEqual => Relation::GREATER | Relation::EQUAL,
            BinaryOperator::NotEqual => {
                equality | Relation::LESS | Relation::GREATER | Relation::APART
            }
            _ => equality | Relation::EQUAL,
        })
    }

    pub(crate) fn holds_for(self, outcome: u8) -> bool {
        self.0 & outcome != 0
    }

    pub(crate) fn is_equality(self) -> bool {
        self.0 & Relation::EQUALITY != 0
    }

    pub(crate) fn takes_any_type(self) -> bool {
        self.0 & Relation::ANY_TYPE != 0
    }
}

/// A compiled module: the library, a file, a REPL entry or a debugger's expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unit(pub(crate) u32);

impl Unit {
    pub const LIBRARY: Unit = Unit(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) entry: u32,
    /// The count of arguments that needs no further look. With a rest parameter there is none.
    pub(crate) exact_count: u32,
    /// The most slots that a call uses, counted from its base.
    pub(crate) slots: u32,
    /// 1 if the frame of its parameters takes a label.
    pub(crate) labels: u8,
    pub(crate) unit: Unit,
    /// The lambda, or the program.
    pub(crate) node: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayoutId(pub(crate) u32);

/// What the frames of one scope have in common.
#[derive(Debug)]
pub struct Layout {
    pub unit: Unit,
    pub scope: ScopeId,
    pub(crate) size: u32,
    pub(crate) labelled: bool,
    /// A frame that no closure can capture lives on the stack: this slot has its label, and its
    /// values follow.
    pub(crate) at: Option<u32>,
    /// The next frame out that is on the stack too.
    pub(crate) below: Option<LayoutId>,
}

/// Within one call and one round of a loop, later pauses have greater ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PauseId(pub(crate) u32);

/// A place between two components. Several may share one position in the code.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    pub kind: PauseKind,
    pub unit: Unit,
    pub node: NodeId,
    pub(crate) pc: u32,
    /// The innermost frame on the stack.
    pub(crate) layout: Option<LayoutId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PauseKind {
    /// Before a statement other than a block, a lambda's expression body, or a `for` loop's update.
    Statement,
    /// Before any other component.
    Component,
    /// Before the instruction that the node came from, with its operands on the stash.
    Instruction,
    /// Just after a call or an assignment, with its value on the stash. Stepping passes it by.
    After,
}

/// It only ever grows, so positions in it stay good for the whole run.
#[derive(Debug, Default)]
pub(crate) struct Code {
    /// One instruction for each thing that a debugger can show.
    pub(crate) ops: Vec<Op>,
    /// The same positions, each with the quickest way to go on from there.
    pub(crate) fast: Vec<Op>,
    /// In order of position.
    pub(crate) traps: Vec<u32>,
    pub(crate) watching: bool,
    /// In order of position.
    pub(crate) functions: Vec<Function>,
    /// In order of position.
    pub(crate) pauses: Vec<Pause>,
    pub(crate) layouts: Vec<Layout>,
    pub(crate) units: Vec<Arc<Module>>,
    /// Where the library's code ends.
    pub(crate) library_end: u32,
}

impl Code {
    pub(crate) fn module(&self, unit: Unit) -> &Arc<Module> {
        &self.units[unit.index()]
    }

    pub(crate) fn layout(&self, layout: LayoutId) -> &Layout {
        &self.layouts[layout.0 as usize]
    }

    pub(crate) fn pauses_at(&self, pc: u32) -> Range<u32> {
        let start = self.pauses.partition_point(|pause| pause.pc < pc);
        let count = self.pauses[start..].partition_point(|pause| pause.pc == pc);
        start as u32..(start + count) as u32
    }

    /// The last pause on the way to an instruction. Any that can fail has one of its own.
    pub(crate) fn pause_before(&self, pc: u32) -> PauseId {
        PauseId(self.pauses_at(pc).end.saturating_sub(1))
    }

    pub(crate) fn arity(&self, function: usize) -> Arity {
        let Function { exact_count, unit, node, .. } = self.functions[function];
        match &self.module(unit).tree()[node] {
            Kind::Lambda(lambda) if exact_count == u32::MAX => {
                Arity { least: lambda.parameters.len() as u32 - 1, most: None }
            }
            _ => Arity { least: exact_count, most: Some(exact_count) },
        }
    }

    pub(crate) fn function_at(&self, pc: u32) -> &Function {
        &self.functions[self.functions.partition_point(|function| function.entry <= pc) - 1]
    }
}
