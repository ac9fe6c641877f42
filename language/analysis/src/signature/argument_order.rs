//! Arguments that are in the wrong order, as both a warning and an error of a run speak of them.

use syntax::{Kind, NodeId, Tree, quoted};

use super::Signature;
use crate::kinds::Kinds;

/// Up to so many arguments, every order is tried. Of a few more, only two change places.
const MOST_TO_REORDER: usize = 4;
const MOST_TO_SWAP: usize = 6;
/// A call that is longer than this is shown with the names of the parameters.
const LONGEST_CALL: usize = 60;

impl Signature {
    /// Such as "its second argument". Positions count from 0.
    pub fn argument_at(position: usize) -> String {
        match ["first", "second", "third", "fourth", "fifth", "sixth"].get(position) {
            Some(ordinal) => format!("its {ordinal} argument"),
            None => format!("argument {}", position + 1),
        }
    }

    /// Whether a value of one of these kinds is meant for a position.
    pub fn fits(&self, position: usize, kinds: Kinds) -> bool {
        self.parameter_at(position).is_some_and(|it| it.value_type.kinds().intersects(kinds))
    }

    /// Another order in which all the arguments would fit.
    pub fn order_that_fits(&self, arguments: &[Kinds]) -> Option<ArgumentOrder> {
        ArgumentOrder::others(arguments.len()).into_iter().find(|order| {
            let mut reordered = order.applied_to(arguments).enumerate();
            reordered.all(|(position, kinds)| self.fits(position, kinds))
        })
    }
}

/// For each position of a call, that of the written argument which belongs there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArgumentOrder(Vec<usize>);

impl ArgumentOrder {
    /// The orders that a student may have meant for so many arguments. Those that take the fewest
    /// swaps come first.
    pub(crate) fn others(count: usize) -> Vec<ArgumentOrder> {
        if count > MOST_TO_SWAP {
            return Vec::new();
        }
        let mut orders = vec![ArgumentOrder((0..count).collect())];
        let mut next = 0;
        while next < orders.len() && (next == 0 || count <= MOST_TO_REORDER) {
            for first in 0..count {
                for second in first + 1..count {
                    let mut order = orders[next].clone();
                    order.0.swap(first, second);
                    if !orders.contains(&order) {
                        orders.push(order);
                    }
                }
            }
            next += 1;
        }
        orders.split_off(1)
    }

    pub(crate) fn applied_to<T: Copy>(&self, arguments: &[T]) -> impl Iterator<Item = T> {
        self.0.iter().map(|&position| arguments[position])
    }

    /// It shows the student's own call in this order, if that is a short call of the function by its
    /// `name`. Otherwise it shows the `heading`, which has the names of the parameters.
    pub fn hint(&self, tree: &Tree, text: &str, call: NodeId, name: &str, heading: &str) -> String {
        let call = self.reordered_call(tree, text, call, name);
        let shown = call.map_or_else(|| quoted(heading), |call| format!("`{call}`"));
        format!("The arguments would fit in another order: {shown}.")
    }

    fn reordered_call(&self, tree: &Tree, text: &str, call: NodeId, name: &str) -> Option<String> {
        let Kind::Application { function, ref arguments } = tree[call] else { return None };
        let is_plain = arguments.iter().all(|&argument| !matches!(tree[argument], Kind::Spread(_)));
        if tree.name(function) != Some(name) || !is_plain || arguments.len() != self.0.len() {
            return None;
        }
        let texts: Vec<&str> = self.applied_to(arguments).map(|it| &text[tree.range(it)]).collect();
        let call = format!("{name}({})", texts.join(", "));
        (call.len() <= LONGEST_CALL && !call.contains(['\n', '\r', '`'])).then_some(call)
    }
}
