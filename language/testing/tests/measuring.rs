//! `steps_of` and `pending_of`.

use syntax::Code;

use crate::support::{of_file, of_tests};

const SUBJECT: &str = "
const linear = xs => is_null(xs) ? 0 : linear(tail(xs));
const by_length = xs => length(xs) === 0 ? 0 : by_length(tail(xs));
const by_is_list = xs => is_list(xs) && !is_null(xs) ? by_is_list(tail(xs)) : 0;
const recursive = n => n === 1 ? 1 : n * recursive(n - 1);
const iterative = (n, product) => n === 1 ? product : iterative(n - 1, n * product);
const steps_of = f => 0;
const pending_of = f => 0;";

fn value(expression: &str) -> f64 {
    let report = of_tests(SUBJECT, &format!("{expression}; // returns null"));
    report.verdicts[0].outcomes[0].actual.as_ref().unwrap().parse().unwrap()
}

#[test]
fn steps_count_the_librarys_work() {
    let growth = |function: &str| {
        let steps =
            |n| value(&format!("const xs = enum_list(1, {n});\nsteps_of(() => {function}(xs))"));
        (steps(1000) / steps(500)).round()
    };
    assert_eq!([growth("linear"), growth("by_length"), growth("by_is_list")], [2.0, 4.0, 4.0]);
}

/// Files of tests compare with these numbers, so they are part of the format.
#[test]
fn a_step_is_a_call_a_return_or_a_round() {
    assert_eq!(value("steps_of(() => 1)"), 2.0);
    assert_eq!(value("steps_of(() => recursive(10))"), 21.0);
    assert_eq!(value("steps_of(() => iterative(10, 1))"), 12.0);
    assert_eq!(value("steps_of(() => length(list(1, 2, 3)))"), 7.0);
    assert_eq!(
        value("pending_of(() => steps_of(() => recursive(10)) === 21 || error('no'))"),
        12.0
    );
}

#[test]
fn pending_tells_a_recursive_process_from_an_iterative_one() {
    assert_eq!(value("pending_of(() => recursive(1000))"), 1000.0);
    assert_eq!(value("pending_of(() => iterative(1000, 1))"), 1.0);
    assert_eq!(value("pending_of(() => pending_of(() => recursive(10)) + 1)"), 12.0);
    assert_eq!(value("pending_of(() => head(recursive(50)));\npending_of(() => 1)"), 1.0);
}

#[test]
fn only_a_file_of_tests_has_them() {
    let report = of_file("steps_of(() => 1); // returns 2");
    assert_eq!(report.verdicts[0].errors[0].diagnostic().code, Code::UnboundName);
}
