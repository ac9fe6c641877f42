//! Runs a program tick by tick, and counts its calls.

use std::sync::Arc;

use analysis::Module;
use evaluator::{Ending, Host, Machine, NewCall, PauseId, Stop, Unit};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{NodeId, TextRange};

use crate::arguments;
use crate::growth::{Growth, Size};
use crate::tree::{Row, TracedCall};

/// So many of the first calls are remembered even if they are not shown, to mark their repetitions.
const FIRST_REMEMBERED: u64 = 10_000;
/// The host hears of progress this often, so that it can keep the run to a budget of steps.
const TICKS_BETWEEN_TURNS_OF_HOST: u64 = 4096;

pub struct Options {
    pub size: Size,
    /// The names of the functions whose calls are in the tree. If there are none, all are.
    pub only: Vec<String>,
}

pub struct Trace {
    /// The program's own functions that have been called, in the order of their first calls.
    pub functions: Vec<Function>,
    /// The most calls of those that were in progress at once.
    pub most_pending: usize,
    /// All the work of the run, as `steps_of` counts it. Unlike the calls, it has the library's too.
    pub steps: u64,
    pub tree: Row,
    pub ending: Ending,
}

pub struct Function {
    /// `square`, or `x => ...`.
    pub name: String,
    pub is_anonymous: bool,
    pub module: Arc<Module>,
    /// That of its declaration or its lambda expression.
    pub range: TextRange,
    /// Whether it is in the file that was named, and not in a prelude or an import.
    pub is_in_entry: bool,
    pub calls: u64,
    is_in_tree: bool,
}

/// Runs the program that a machine has loaded to its end.
pub fn trace(machine: &mut Machine, options: &Options, host: &mut Host<'_>) -> Trace {
    let mut tracer = Tracer::new(options);
    let steps_before = machine.steps();
    let ending = loop {
        let tick = machine.tick();
        let stop = machine.run(tick + 1, 0);
        if machine.tick() > tick {
            tracer.observe(machine);
        }
        match stop {
            Stop::Reached if !tick.is_multiple_of(TICKS_BETWEEN_TURNS_OF_HOST) => {}
            Stop::Finished => break machine.value_for(host),
            Stop::Reached
            | Stop::Trap
            | Stop::Wrote(_)
            | Stop::Output(_)
            | Stop::Draw(_)
            | Stop::Prompt(_)
            | Stop::Clock
            | Stop::Interrupted
            | Stop::Failed(_) => {
                if let Err(failure) = host(machine, stop) {
                    break Err(failure);
                }
            }
        }
    };
    let Tracer { functions, most_pending, growth, .. } = tracer;
    Trace {
        functions,
        most_pending,
        steps: machine.steps() - steps_before,
        tree: growth.finish(),
        ending,
    }
}

struct Tracer<'a> {
    only: &'a [String],
    functions: Vec<Function>,
    /// The place of each in `functions`, by its lambda.
    indices: FxHashMap<(Unit, NodeId), usize>,
    /// One for each of the machine's pending calls, from the outermost.
    pending: Vec<Pending>,
    own_pending: usize,
    most_pending: usize,
    growth: Growth,
    fingerprints: FxHashSet<u64>,
    remembered: u64,
}

#[derive(Clone, Copy)]
struct Pending {
    began: u64,
    /// It is a call of one of the program's functions, and not of the library's.
    is_own: bool,
    is_in_tree: bool,
    /// Where its caller waits, if a call that is shown will get its result from this one.
    awaited_at: Option<PauseId>,
}

impl<'a> Tracer<'a> {
    fn new(options: &'a Options) -> Tracer<'a> {
        Tracer {
            only: &options.only,
            functions: Vec::new(),
            indices: FxHashMap::default(),
            pending: Vec::new(),
            own_pending: 0,
            most_pending: 0,
            growth: Growth::new(options.size),
            fingerprints: FxHashSet::default(),
            remembered: 0,
        }
    }

    /// Finds out what the last tick was for, from what has become of the pending calls.
    fn observe(&mut self, machine: &Machine) {
        let calls = machine.calls();
        let depth = calls.depth();
        if let Some(call) = machine.values().new_call() {
            let is_tail = self.pending.len() == depth;
            let awaited_at = if is_tail { self.end().awaited_at } else { None };
            self.begin(machine, call, awaited_at);
            return;
        }
        // Only a continuation ends more than one call at a time, or brings any back.
        while let Some(innermost) = self.pending.last() {
            let its_depth = self.pending.len();
            if its_depth <= depth && innermost.began == calls.began(its_depth) {
                break;
            }
            if let Some(pause) = self.end().awaited_at {
                let has_returned =
                    its_depth == depth + 1 && calls.pauses_here().next() == Some(pause);
                let result = has_returned.then(|| latest_result(machine));
                self.growth.settle(its_depth, result.as_deref());
            }
        }
        for its_depth in self.pending.len() + 1..=depth {
            let began = calls.began(its_depth);
            let is_own = !calls.is_hidden(its_depth);
            self.push(Pending { began, is_own, is_in_tree: false, awaited_at: None });
        }
    }

    fn begin(&mut self, machine: &Machine, call: NewCall<'_>, awaited_at: Option<PauseId>) {
        let is_own = !machine.bytecode().is_hidden(call.function.unit);
        let mut pending = Pending { began: machine.tick(), is_own, is_in_tree: false, awaited_at };
        if is_own {
            let function = self.count(machine, call);
            pending.is_in_tree = self.functions[function].is_in_tree;
            if pending.is_in_tree {
                let shown = self.record(machine, call, function);
                if shown.is_some() {
                    let calls = machine.calls();
                    pending.awaited_at = Some(calls.activation(calls.depth() - 1).pause);
                }
                self.growth.begin(shown);
            }
        }
        self.push(pending);
    }

    fn push(&mut self, pending: Pending) {
        self.own_pending += usize::from(pending.is_own);
        self.most_pending = self.most_pending.max(self.own_pending);
        self.pending.push(pending);
    }

    fn end(&mut self) -> Pending {
        let pending = self.pending.pop().expect("a call is pending");
        self.own_pending -= usize::from(pending.is_own);
        if pending.is_in_tree {
            self.growth.end();
        }
        pending
    }

    /// Gives the index of the call's function.
    fn count(&mut self, machine: &Machine, call: NewCall<'_>) -> usize {
        let lambda = call.function.lambda;
        let index = *self.indices.entry((call.function.unit, lambda)).or_insert_with(|| {
            let module = machine.bytecode().module(call.function.unit).clone();
            let name = evaluator::lambda_title(&module, lambda);
            let is_in_tree = self.only.is_empty() || self.only.contains(&name);
            let range = module.tree().range(lambda);
            let is_in_entry = call.function.unit == machine.bytecode().entry();
            self.functions.push(Function {
                name,
                is_anonymous: module.function_name(lambda).is_none(),
                module,
                range,
                is_in_entry,
                calls: 0,
                is_in_tree,
            });
            self.functions.len() - 1
        });
        self.functions[index].calls += 1;
        index
    }

    /// The call as the tree shows it, if there is room for it.
    fn record(
        &mut self,
        machine: &Machine,
        call: NewCall<'_>,
        function: usize,
    ) -> Option<TracedCall> {
        let has_room = self.growth.has_room();
        if !has_room && self.remembered >= FIRST_REMEMBERED {
            return None;
        }
        self.remembered += 1;
        let fingerprint = arguments::fingerprint(machine, call);
        let is_repeated = fingerprint.is_some_and(|it| !self.fingerprints.insert(it));
        has_room.then(|| TracedCall {
            function,
            began: machine.tick(),
            arguments: arguments::texts(machine, call),
            result: None,
            is_tail: false,
            is_repeated,
            inside: Row::default(),
            waits_at: Some(machine.calls().depth()),
        })
    }
}

/// What the running call has just been given.
fn latest_result(machine: &Machine) -> String {
    let calls = machine.calls();
    let result = calls.operands(calls.activation(calls.depth())).last();
    arguments::text(machine, *result.expect("a result is on the stash"))
}
