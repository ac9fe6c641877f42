//! Finds a deep recursion among the pending calls, and what may be wrong with it.

use analysis::{Builtin, Chapter, Module};
use syntax::{Kind, NodeId, quoted};

use super::text::assigned_values;
use crate::heap::Heap;
use crate::inspect::{Activation, Calls, Frame, application, frames_of, parameter_frame};
use crate::print::View;
use crate::value::Value;

pub(super) const BASE_CASE: &str =
    "Does the recursion have a base case, and does every call get closer to it?";

/// A recursion that halves its problem, as a merge sort does, never goes as deep as this.
const LEAST_DEPTH: usize = 100;
/// How many pending calls are looked at closely.
const SAMPLE: usize = 1000;
/// Arguments with more parts or characters than this are the same only if they are one value.
const LARGEST_COMPARED: usize = 1000;
/// Of functions that call each other, a message names this many.
const MOST_NAMES: usize = 4;

/// A student's recursion that is deep, and still getting deeper.
pub(super) struct Recursion<'a> {
    calls: Calls<'a>,
    view: View<'a>,
    /// The depth of its outermost call.
    pub(super) first_depth: usize,
    /// The call that stands for the rest. It waits at the application that leads on.
    pub(super) call: Activation,
    /// The calls of one round of the recursion. There are several if functions call each other.
    round: Vec<Activation>,
    /// Some other calls of the same function as `call`.
    other_calls: Vec<Activation>,
}

impl<'a> Recursion<'a> {
    pub(super) fn find(calls: Calls<'a>, view: View<'a>) -> Option<Recursion<'a>> {
        let depths = (1..=calls.depth()).filter(|&depth| !calls.is_hidden(depth));
        let count = depths.clone().count();
        if count < LEAST_DEPTH {
            return None;
        }
        // The innermost calls may be a helper's, or on a branch that would have come to its end.
        let sampled = depths.clone().rev().skip(count / 10).take(SAMPLE);
        let mut sample: Vec<Activation> = sampled.map(|depth| calls.activation(depth)).collect();
        let function_at = |depth: usize| calls.bytecode.function_at(calls.pc(depth)).entry;
        let mut round = first_round(&sample, |call| function_at(call.depth))?.to_vec();
        // The order of the text makes the message the same at whichever call the limit has come.
        round.sort_by_key(|&call| {
            let function = calls.function(call);
            let start = module_of(calls, call).tree().range(function.node).start();
            (!has_name(calls, call), function.unit.index(), start)
        });
        let call = round.iter().copied().find(|&call| waits_in_tail_of_pair(calls, call));
        let call = call.unwrap_or(round[0]);

        let function = function_at(call.depth);
        let mut own_depths = depths.filter(|&depth| function_at(depth) == function);
        let first_depth = own_depths.next()?;
        let last_depth = own_depths.next_back()?;
        // If its innermost call has taken longer than all the way there, the fault is in that call.
        let time_going_down = calls.began(last_depth) - calls.began(first_depth);
        let time_since = calls.state.registers.tick - calls.began(last_depth);
        if time_since > time_going_down {
            return None;
        }
        sample.retain(|&other| other != call && function_at(other.depth) == function);
        Some(Recursion { calls, view, first_depth, call, round, other_calls: sample })
    }

    /// Such as "`f` keeps calling itself".
    pub(super) fn description(&self) -> String {
        // A lambda that is passed to `map`, say, is part of the function that it stands in.
        let named = self.round.iter().filter(|&&call| has_name(self.calls, call)).count();
        let calls = &self.round[..named.max(1)];
        let mut names: Vec<String> =
            calls.iter().map(|&call| quoted(&self.calls.name(call))).collect();
        names.dedup();
        if names.len() > MOST_NAMES {
            names.splice(MOST_NAMES - 1.., ["others".to_owned()]);
        }
        match names.split_last().expect("a round has a call") {
            (only, []) => format!("{only} keeps calling itself"),
            (last, others) => format!("{} and {last} keep calling each other", others.join(", ")),
        }
    }

    pub(super) fn hint(&self) -> String {
        if !self.may_be_meant_as_stream() {
            return BASE_CASE.to_owned();
        }
        format!(
            "If this is to be a stream, write `() =>` before its tail, or the tail is evaluated at \
             once. If not: {}",
            BASE_CASE.to_lowercase()
        )
    }

    /// The text of a call, such as `f(5)`, if it is pending twice with the same arguments.
    pub(super) fn repeated_call(&self) -> Option<String> {
        let frames = frames_of(self.calls);
        let parameters = parameter_frame(self.calls, self.call)?;
        let module = frames.module(parameters);
        let mut declarations = module.scopes[parameters.scope].declarations();
        // An assigned parameter no longer shows what the argument was.
        if declarations.len() == 0
            || declarations.any(|it| assigned_values(module, it).next().is_some())
        {
            return None;
        }
        let is_same = |other: Frame| {
            // Two closures of one lambda are two functions.
            frames.enclosing(other) == frames.enclosing(parameters)
                && are_alike(self.view.heap, frames.values(other).zip(frames.values(parameters)))
        };
        let mut others = self.other_calls.iter().filter_map(|&it| parameter_frame(self.calls, it));
        others.any(is_same).then(|| application(self.calls, self.view, self.call))
    }

    /// Whether it makes the tail of a pair by calling itself, with nothing to choose another way.
    pub(super) fn is_endless_list(&self) -> bool {
        waits_in_tail_of_pair(self.calls, self.call)
            && !self.round.iter().any(|&call| {
                let tree = module_of(self.calls, call).tree();
                let function = tree.range(self.calls.function(call).node);
                let mut inside = tree.nodes().filter(|&it| function.contains_range(tree.range(it)));
                inside.any(|node| {
                    matches!(
                        tree[node],
                        Kind::Conditional { .. } | Kind::Logical { .. } | Kind::If { .. }
                    )
                })
            })
    }

    /// A list without its base case has the same shape, so it takes some sign of a stream.
    fn may_be_meant_as_stream(&self) -> bool {
        let module = module_of(self.calls, self.call);
        let mut builtins = module.tree().nodes().filter_map(|node| module.builtin_of(node));
        module.language.chapter >= Chapter::Three
            && waits_in_tail_of_pair(self.calls, self.call)
            && (self.is_endless_list() || builtins.any(is_for_streams))
    }
}

/// The calls from the first whose function comes again, up to where it does.
fn first_round(
    sample: &[Activation],
    function_of: impl Fn(&Activation) -> u32,
) -> Option<&[Activation]> {
    let functions: Vec<u32> = sample.iter().map(function_of).collect();
    (0..sample.len()).find_map(|start| {
        let others = functions[start + 1..].iter().position(|&it| it == functions[start])?;
        Some(&sample[start..=start + others])
    })
}

fn module_of(calls: Calls<'_>, call: Activation) -> &Module {
    calls.bytecode.module(calls.function(call).unit)
}

fn has_name(calls: Calls<'_>, call: Activation) -> bool {
    module_of(calls, call).function_name(calls.function(call).node).is_some()
}

fn is_for_streams(builtin: Builtin) -> bool {
    builtin == Builtin::IntegersFrom || builtin.name().contains("stream")
}

/// Whether a call waits somewhere in the second argument of a `pair` of its own body.
fn waits_in_tail_of_pair(calls: Calls<'_>, call: Activation) -> bool {
    let module = module_of(calls, call);
    let tree = module.tree();
    let waiting = calls.bytecode.pause(call.pause).node;
    let is_tail_of_pair = |node: NodeId| {
        let Some(parent) = tree.parent(node) else { return false };
        let Kind::Application { function, ref arguments } = tree[parent] else { return false };
        module.builtin_of(function) == Some(Builtin::Pair) && arguments.get(1) == Some(&node)
    };
    let lambda = calls.function(call).node;
    tree.ancestors(waiting).take_while(|&node| node != lambda).any(is_tail_of_pair)
}

/// Whether the values of each pair are the same, part by part. `NaN` is the same as itself here.
fn are_alike(heap: &Heap, pairs: impl Iterator<Item = (Value, Value)>) -> bool {
    let mut pending: Vec<(Value, Value)> = pairs.collect();
    let mut compared = 0;
    while let Some((left, right)) = pending.pop() {
        if left == right {
            continue;
        }
        if left.is_string() && right.is_string() {
            compared += heap.string_length(left).max(heap.string_length(right));
            if compared > LARGEST_COMPARED || heap.text(left) != heap.text(right) {
                return false;
            }
        } else if left.is_array() && right.is_array() {
            compared += heap.array_length(left) as usize;
            if compared > LARGEST_COMPARED || heap.array_length(left) != heap.array_length(right) {
                return false;
            }
            pending.extend(heap.elements(left).zip(heap.elements(right)));
        } else {
            return false;
        }
    }
    true
}
