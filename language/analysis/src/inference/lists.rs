//! Following the tails of an abstract value.

use smallvec::SmallVec;

use super::flow::Subject;
use super::state::{Inference, Operand};
use super::value::{AbstractValue, Detail, Function, Pair, Part};
use crate::description::Description;
use crate::kinds::Kinds;
use crate::signature::ValueType;

/// So many pairs of a list are told apart.
pub(super) const MOST_ELEMENTS: usize = 16;

/// What is known of the elements of a list or a stream.
pub(super) struct Elements {
    /// The first ones, as far as they are sure to be there.
    pub(super) certain: SmallVec<[AbstractValue; 4]>,
    /// The join of all that there may be.
    pub(super) any: AbstractValue,
    /// It is sure to end in something other than `null`.
    pub(super) is_improper: bool,
}

impl Inference<'_> {
    /// The head or the tail of an operand that is a pair.
    pub(super) fn part(&mut self, pair: Operand, part: Part) -> Operand {
        let whole = self.current(pair);
        let subject = pair.subject.filter(|_| !self.values.can_change(part));
        let subject = subject.and_then(|it| Some(Subject { path: it.path.then(part)?, ..it }));
        Operand { value: self.values.part(whole, part), subject, node: None }
    }

    fn known_part(&mut self, pair: AbstractValue, part: Part) -> AbstractValue {
        let value = self.values.part(pair, part);
        self.known(value)
    }

    pub(super) fn list_elements(&mut self, list: AbstractValue) -> Elements {
        let mut elements =
            Elements { certain: SmallVec::new(), any: AbstractValue::NEVER, is_improper: false };
        let mut rest = list;
        let mut is_certain = true;
        for _ in 0..MOST_ELEMENTS {
            if !rest.kinds.contains(Kinds::PAIR) {
                elements.is_improper =
                    is_certain && !rest.is_never() && !rest.kinds.contains(Kinds::NULL);
                return elements;
            }
            is_certain &= rest.is_pair();
            let head = self.known_part(rest, Part::Head);
            elements.any = self.values.join(elements.any, head);
            if is_certain {
                elements.certain.push(head);
            }
            let tail = self.known_part(rest, Part::Tail);
            // A list of any length is its own tail, and so is an unknown value.
            if tail == rest {
                return elements;
            }
            rest = tail;
        }
        Elements { any: AbstractValue::UNKNOWN, ..elements }
    }

    pub(super) fn stream_elements(&mut self, stream: AbstractValue) -> Elements {
        let first = self.known_part(stream, Part::Head);
        let tail = self.known_part(stream, Part::Tail);
        let any = match self.values.function_in(tail) {
            _ if !stream.kinds.contains(Kinds::PAIR) => AbstractValue::NEVER,
            Some(Function::StreamTail { element }) if !self.values.can_change(Part::Head) => {
                let later = self.known(element);
                self.values.join(first, later)
            }
            _ => AbstractValue::UNKNOWN,
        };
        Elements {
            certain: stream.is_pair().then_some(first).into_iter().collect(),
            any,
            is_improper: stream.is_pair()
                && !tail.is_never()
                && !tail.kinds.contains(Kinds::FUNCTION),
        }
    }

    /// A pair is named after what it was made as, even if it may have been changed since.
    pub(super) fn describe(&mut self, value: AbstractValue) -> Description {
        let value = self.known(value);
        let Some(pair) = self.values.pair_in(value) else {
            return match value.detail {
                Detail::Type(value_type)
                    if self.values.lasting(value_type.kinds()).contains(value.kinds) =>
                {
                    Description::of_type(value_type)
                }
                _ => Description::of(value.kinds),
            };
        };
        let kinds = value.kinds - Kinds::OTHER_ARRAY;
        let value_type = if !Kinds::NULL_OR_PAIR.contains(kinds) {
            None
        } else if self.was_stream(pair) {
            Some(ValueType::Stream)
        } else {
            self.was_list(pair).then_some(ValueType::List)
        };
        Description { kinds, value_type }
    }

    fn was_stream(&mut self, pair: Pair) -> bool {
        let tail = self.values.first_part(pair, Part::Tail);
        let tail = self.known(tail);
        tail.kinds == Kinds::FUNCTION
            && match self.values.function_in(tail) {
                Some(Function::Closure(closure)) => self.arity(closure).accepts(0),
                Some(Function::StreamTail { .. }) => true,
                Some(Function::Library(_) | Function::Academy(_)) | None => false,
            }
    }

    fn was_list(&mut self, mut pair: Pair) -> bool {
        for _ in 0..MOST_ELEMENTS {
            let tail = self.values.first_part(pair, Part::Tail);
            let tail = self.known(tail);
            if !(Kinds::NULL | Kinds::ARRAY).contains(tail.kinds) {
                return false;
            }
            match self.values.pair_in(tail) {
                Some(next) if next == pair => return true,
                Some(next) => pair = next,
                None => return tail.kinds == Kinds::NULL,
            }
        }
        true
    }
}
