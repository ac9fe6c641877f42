//! Control and stash, as the CSE machine of the lectures has them.
//!
//! Our machine keeps no list of what is left to do. That follows from where each pending call is in
//! the tree, and is rebuilt in two steps.
//!
//! First, `walk` goes up from a call's pause to its function. Each component on the way adds the
//! parts that it has yet to evaluate, and its instruction. That gives the call's *plan*, which
//! depends on nothing but the pause:
//!
//! ```text
//! function f(n) { const m = g(n); return 1 + m; }      while it waits for g:
//!
//!     asgn m | pop | return 1 + m; | env? | mark? | env?
//! ```
//!
//! The items with a question mark depend on what is below them. The CSE machine pushes an `env` only
//! if something below needs an environment, and a `mark` only if there is anything below. So second,
//! the plans are *stacked* from the program's upwards, and each such item is decided as that machine
//! decided it when it came there.

mod entry;
mod rules;
mod walk;

use std::ops::Range;
use std::rc::Rc;

use evaluator::{Activation, PauseId, Subject, Value};
use rustc_hash::FxHashMap;

use crate::stack::CallStack;
pub(crate) use entry::ControlEntry;
pub(crate) use walk::parts;
use walk::{Item, Plan, Slot, Standing};

/// So many calls are stacked at a time, so that the top of a deep control is quick to show. Whether
/// anything further down needs an environment is then judged by the outermost so many.
const CALLS_AT_ONCE: usize = 10_000;

/// Top first, from a call down to the program.
pub(crate) fn control(stack: CallStack<'_>, depth: usize) -> impl Iterator<Item = ControlEntry> {
    let end = if stack.has_finished { 0 } else { last_depth(stack, depth) + 1 };
    let mut plans = Plans::of(stack);
    let is_needed_far_below =
        end > CALLS_AT_ONCE && plans.stack(0..CALLS_AT_ONCE, false).needs_environment;
    (1..=end).rev().step_by(CALLS_AT_ONCE).flat_map(move |end| {
        let start = end.saturating_sub(CALLS_AT_ONCE);
        plans.stack(start..end, start > 0 && is_needed_far_below).entries.into_iter().rev()
    })
}

/// A value on the stash.
#[derive(Clone, Copy)]
pub(crate) struct StashEntry {
    pub(crate) value: Value,
    /// How to ask for its origin. A function of the library that is never pushed has none.
    pub(crate) subject: Option<Subject<'static>>,
}

/// Top first, from a call down to the program.
pub(crate) fn stash(stack: CallStack<'_>, depth: usize) -> impl Iterator<Item = Value> {
    stash_entries(stack, depth).map(|entry| entry.value)
}

pub(crate) fn stash_entries(
    stack: CallStack<'_>,
    depth: usize,
) -> impl Iterator<Item = StashEntry> {
    let mut plans = Plans::of(stack);
    let end = if stack.has_finished { 0 } else { last_depth(stack, depth) + 1 };
    let calls = (0..end).rev().filter_map(move |depth| stack.at(depth));
    let of_program = stack
        .program_value()
        .map(|value| StashEntry { value, subject: Some(Subject::ProgramValue) });
    // Nothing else that the library holds is shown.
    let returned = stack
        .at(depth)
        .filter(|_| stack.is_inside_library())
        .and_then(|call| stack.returned_value(call))
        .map(|value| StashEntry { value, subject: Some(last_operand(stack)) });
    (of_program.into_iter().chain(returned))
        .chain(calls.flat_map(move |call| values_of(stack, call, &plans.of_call(call))))
}

/// What the running call has just been given.
pub(crate) fn last_operand(stack: CallStack<'_>) -> Subject<'static> {
    let call = stack.running();
    Subject::Operand { call, index: stack.machine.calls().operands(call).len() - 1 }
}

/// The hidden calls above the top one count as its own.
fn last_depth(stack: CallStack<'_>, depth: usize) -> usize {
    if depth == stack.top().depth { stack.machine.calls().depth() } else { depth }
}

/// One call's part of the stash, top first.
fn values_of<'a>(
    stack: CallStack<'a>,
    call: Activation,
    plan: &Plan,
) -> impl Iterator<Item = StashEntry> + use<'a> {
    let calls = stack.machine.calls();
    let operand =
        |(index, &value)| StashEntry { value, subject: Some(Subject::Operand { call, index }) };
    let mut operands = calls.operands(call).iter().enumerate().rev().map(operand);
    let mut entries = Vec::new();
    for &slot in &plan.stash {
        let entry = match slot {
            Slot::Operand | Slot::Spread => operands.next(),
            Slot::Callee(value) => Some(StashEntry { value, subject: None }),
            Slot::StatementValue => {
                let subject = Some(Subject::StatementValue(call));
                calls.statement_value(call).map(|value| StashEntry { value, subject })
            }
        };
        entries.extend(entry.map(|entry| (slot, entry)));
    }
    entries.into_iter().flat_map(move |(slot, entry)| {
        let spread =
            stack.machine.values().array(entry.value).filter(|_| matches!(slot, Slot::Spread));
        let count = spread.map_or(1, |array| array.length());
        (0..count).rev().map(move |index| match spread {
            Some(array) => StashEntry {
                value: array.element(index),
                subject: Some(Subject::Element { array: entry.value, index }),
            },
            None => entry,
        })
    })
}

/// A deep recursion waits at the same few pauses over and over, so each plan is made once.
struct Plans<'a> {
    stack: CallStack<'a>,
    known: FxHashMap<(PauseId, Standing), Rc<Plan>>,
}

impl<'a> Plans<'a> {
    fn of(stack: CallStack<'a>) -> Plans<'a> {
        Plans { stack, known: FxHashMap::default() }
    }

    fn of_call(&mut self, call: Activation) -> Rc<Plan> {
        let is_running = call.depth == self.stack.machine.calls().depth();
        self.at(call.pause, if is_running { Standing::Running } else { Standing::Waiting })
    }

    fn at(&mut self, pause: PauseId, standing: Standing) -> Rc<Plan> {
        let make = || Rc::new(Plan::at(self.stack.machine, pause, standing));
        self.known.entry((pause, standing)).or_insert_with(make).clone()
    }

    fn stack(&mut self, depths: Range<usize>, needs_environment: bool) -> Control {
        let stack = self.stack;
        let calls = stack.machine.calls();
        let mut control = Control {
            entries: Vec::new(),
            is_at_bottom: depths.start == 0,
            needs_environment: needs_environment || stack.shows_every_env,
        };
        for depth in depths {
            for pause in calls.replaced_callers(depth) {
                control.add(&self.at(pause, Standing::Replaced), |_| {
                    unreachable!("it has no call left")
                });
            }
            match stack.at(depth) {
                Some(call) => control.add(&self.of_call(call), |below_top| {
                    let operand = calls.operands(call).iter().rev().nth(below_top);
                    let array = operand.and_then(|&array| stack.machine.values().array(array));
                    array.expect("only an array is spread").length() as usize
                }),
                None if calls.is_shown(depth - 1) => {
                    control.push(ControlEntry::Hidden(depth), true)
                }
                None => {}
            }
        }
        control
    }
}

/// A stretch of the control, as it is being stacked.
struct Control {
    /// Bottom first.
    entries: Vec<ControlEntry>,
    /// Whether there is nothing below this stretch.
    is_at_bottom: bool,
    needs_environment: bool,
}

impl Control {
    /// `length_of` gives the length of the array that is so many operands below the call's top one.
    fn add(&mut self, plan: &Plan, length_of: impl Fn(usize) -> usize) {
        for item in plan.control.iter().rev() {
            let top = self.entries.last().copied();
            match item {
                &Item::Entry { entry, needs_environment } => self.push(entry, needs_environment),
                Item::Call { others, spreads } => {
                    let spread: usize = spreads.iter().map(|&operand| length_of(operand)).sum();
                    self.push(ControlEntry::Call(others + spread), true);
                }
                // Of two in a row, the upper one would be undone at once.
                Item::Env if top == Some(ControlEntry::ENV) || !self.needs_environment => {}
                Item::Env => self.push(ControlEntry::ENV, false),
                Item::Mark if top.is_none() && self.is_at_bottom => {}
                Item::Mark => self.push(ControlEntry::MARK, false),
                // With nothing to drop, neither is needed. That is what makes a tail call cost no space.
                Item::Return if top == Some(ControlEntry::MARK) => _ = self.entries.pop(),
                Item::Return => self.push(ControlEntry::Plain("return"), false),
            }
        }
    }

    fn push(&mut self, entry: ControlEntry, needs_environment: bool) {
        self.entries.push(entry);
        self.needs_environment |= needs_environment;
    }
}
