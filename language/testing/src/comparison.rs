//! Where a value first differs from what is expected.
//!
//! The walk follows the datum, which is finite. So a value that is huge or refers to itself costs no
//! more than the comment did to write.

use std::collections::VecDeque;

use analysis::{Datum, Number};
use evaluator::{Machine, Type, Value};
use syntax::shortened;

use crate::notation;

/// How much of a part a sentence quotes, in characters.
const LONGEST_PART: usize = 60;
/// A longer way to a part is of no use to a reader.
const MOST_STEPS: usize = 8;

pub(crate) struct Difference {
    /// From the part back to the whole value.
    way: Vec<Step>,
    /// What the part does, to follow its name in a sentence.
    clause: String,
    /// Whether the clause says more than that two values are not the same.
    is_telling: bool,
}

enum Step {
    OfList(usize),
    OfArray(usize),
    Head,
    Tail,
}

impl Difference {
    /// `None` if it would only repeat the two values.
    pub(crate) fn sentence(&self) -> Option<String> {
        if self.way.len() > MOST_STEPS {
            return Some(format!(
                "A part that lies {} levels deep {}.",
                self.way.len(),
                self.clause
            ));
        }
        let mut part = "actual".to_owned();
        for step in self.way.iter().rev() {
            part = match step {
                Step::OfList(index) => format!("list_ref({part}, {index})"),
                Step::OfArray(index) => format!("{part}[{index}]"),
                Step::Head => format!("head({part})"),
                Step::Tail => format!("tail({part})"),
            };
        }
        (self.is_telling || !self.way.is_empty()).then(|| format!("`{part}` {}.", self.clause))
    }

    fn telling(clause: String) -> Difference {
        Difference { way: Vec::new(), clause, is_telling: true }
    }
}

pub(crate) fn compare(
    machine: &Machine,
    expected: &Datum,
    actual: Value,
) -> Result<(), Difference> {
    let values = machine.values();
    let is_same = match expected {
        Datum::Number(number) => actual.as_number().is_some_and(|actual| is_near(number, actual)),
        Datum::Boolean(boolean) => actual.as_boolean() == Some(*boolean),
        Datum::Undefined => actual.type_of() == Type::Undefined,
        Datum::String(units) if actual.type_of() == Type::String => {
            return compare_strings(machine, units, actual);
        }
        Datum::List(elements) if elements.is_empty() => actual.type_of() == Type::Null,
        Datum::List(elements) if values.array(actual).is_some_and(|it| it.is_pair()) => {
            return compare_lists(machine, elements, actual);
        }
        Datum::Array(elements) if actual.type_of() == Type::Array => {
            return compare_arrays(machine, elements, actual);
        }
        Datum::String(_) | Datum::List(_) | Datum::Array(_) => false,
    };
    if is_same {
        return Ok(());
    }
    let clause = format!("is {}, and should be {}", brief(machine, actual), brief_datum(expected));
    Err(Difference { way: Vec::new(), clause, is_telling: false })
}

fn is_near(expected: &Number, actual: f64) -> bool {
    // A number that lies just halfway may be rounded either way, whatever binary makes of it.
    let tolerance = expected.tolerance * (1.0 + 1e-9);
    actual == expected.value
        || actual.is_nan() && expected.value.is_nan()
        || (actual - expected.value).abs() <= tolerance
}

fn compare_strings(machine: &Machine, expected: &[u16], actual: Value) -> Result<(), Difference> {
    let length = machine.values().text_length(actual).expect("it is a string");
    let same = machine.units_of(actual).zip(expected).take_while(|(a, b)| a == *b).count();
    if same == length && same == expected.len() {
        return Ok(());
    }
    let clause = if same == length || same == expected.len() {
        format!("has {}, and should have {}", count(length, "character"), expected.len())
    } else {
        let found = evaluator::quote(machine.units_of(actual).skip(same).take(1));
        let wanted = evaluator::quote(expected[same..=same].iter().copied());
        format!("has `{found}` at index {same}, and should have `{wanted}`")
    };
    Err(Difference::telling(clause))
}

fn compare_lists(
    machine: &Machine,
    expected: &VecDeque<Datum>,
    mut rest: Value,
) -> Result<(), Difference> {
    let as_pair = |value| machine.values().array(value).filter(|array| array.is_pair());
    let mut matched = 0;
    while let (Some(datum), Some(pair)) = (expected.get(matched), as_pair(rest)) {
        compare_part(machine, datum, pair.element(0), Step::OfList(matched))?;
        rest = pair.element(1);
        matched += 1;
    }
    let so_far = count(matched, "element");
    let clause = match (as_pair(rest), expected.get(matched)) {
        (Some(more), _) => {
            format!(
                "should end after {so_far}, but goes on with {}",
                brief(machine, more.element(0))
            )
        }
        _ if rest.type_of() != Type::Null => {
            format!("is no list: after {so_far}, its tail is {}", brief(machine, rest))
        }
        (None, Some(next)) => {
            format!("ends after {so_far}, and should go on with {}", brief_datum(next))
        }
        (None, None) => return Ok(()),
    };
    Err(Difference::telling(clause))
}

fn compare_arrays(machine: &Machine, expected: &[Datum], actual: Value) -> Result<(), Difference> {
    let array = machine.values().array(actual).expect("it is an array");
    let are_pairs = array.is_pair() && expected.len() == 2;
    for (index, (datum, element)) in expected.iter().zip(array.elements()).enumerate() {
        let step = match index {
            0 if are_pairs => Step::Head,
            1 if are_pairs => Step::Tail,
            _ => Step::OfArray(index),
        };
        compare_part(machine, datum, element, step)?;
    }
    let length = array.length() as usize;
    if length == expected.len() {
        return Ok(());
    }
    let clause = format!("has {}, and should have {}", count(length, "element"), expected.len());
    Err(Difference::telling(clause))
}

fn compare_part(
    machine: &Machine,
    datum: &Datum,
    part: Value,
    step: Step,
) -> Result<(), Difference> {
    syntax::recurse(|| compare(machine, datum, part)).map_err(|mut difference| {
        difference.way.push(step);
        difference
    })
}

pub(crate) fn brief(machine: &Machine, value: Value) -> String {
    in_backquotes(&notation::of_value(machine, value))
}

pub(crate) fn brief_datum(datum: &Datum) -> String {
    in_backquotes(&notation::of_data(std::slice::from_ref(datum)))
}

pub(crate) fn in_backquotes(text: &str) -> String {
    format!("`{}`", shortened(text.chars(), LONGEST_PART))
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
