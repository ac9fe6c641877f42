//! The fast layer has an instruction for each of many special cases. On the values at their edges,
//! each gives what the plain layer does.

use evaluator::{Machine, Options, Stop};

use crate::support::{Folder, Outcome, load};

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "0", "-0", "1", "-3", "3", "4", "0.5", "5e-324", "4294967295", "4503599627370495",
    "4503599627370496", "1e19", "1.7976931348623157e308", "Infinity", "NaN", "\"a\"", "\"ab\"",
    "(\"a\" + \"b\")", "true", "null", "undefined", "list(1, 2)", "[5, 6, 7, 8]",
];

fn step_by_step(machine: &mut Machine) -> Stop {
    loop {
        match machine.step() {
            Stop::Reached => {}
            stop => return stop,
        }
    }
}

/// Applies a form with the holes `X` and `Y` to each two values. `Y` is a name and then a constant.
fn gives_the_same_in_both_layers(chapter: u8, forms: &[&str]) {
    let values = VALUES.iter().filter(|value| chapter >= 3 || !value.starts_with('['));
    let mut machines = [(); 2].map(|()| load(&Folder(&[]).program(""), Options::default()));
    for form in forms {
        for x in values.clone() {
            for y in values.clone() {
                for hole in ["y", y] {
                    let body = form.replace('X', "x").replace('Y', hole);
                    let text = format!("// chapter={chapter}\n((x, y) => {body})({x}, {y});");
                    let program = Folder(&[]).program(&text);
                    let [fast, plain] = &mut machines;
                    fast.load(&program);
                    plain.load(&program);
                    let fast = Outcome::of(fast, |machine| machine.run(u64::MAX, 0));
                    let plain = Outcome::of(plain, step_by_step);
                    assert_eq!(fast.summary(), plain.summary(), "{text}");
                    assert_eq!(fast.report(), plain.report(), "{text}");
                }
            }
        }
    }
}

#[test]
fn comparisons() {
    for operator in ["<", "<=", ">", ">=", "===", "!=="] {
        let test = format!("X {operator} Y");
        let form =
            format!("list({test} ? 1 : 2, !({test}) ? 1 : 2, {test} && true ? 1 : 2, {test})");
        gives_the_same_in_both_layers(3, &[&form]);
    }
    gives_the_same_in_both_layers(2, &["X === Y ? 1 : 2", "X !== Y"]);
}

/// Dividing by the result tells 0 from -0.
#[test]
fn arithmetic() {
    gives_the_same_in_both_layers(
        3,
        &[
            "list(X % Y, 1 / (X % Y))",
            "list(X / Y, 1 / (X / Y))",
            "1 / (Y - X)",
            "1 / (X - Y)",
            "1 / (Y - X * X)",
            "X * X + Y",
        ],
    );
}

#[test]
fn arrays_and_the_library() {
    gives_the_same_in_both_layers(
        3,
        &[
            "X[Y]",
            "char_at(X, Y)",
            "list(1 / math_max(X, Y), 1 / math_min(X, Y), math_pow(X, Y))",
            "list(stringify(X), is_number(X), is_string(X), is_array(X), array_length(Y))",
            "list(set_tail(X, Y), X, head(tail(X)))",
            "list(math_atan2(X, Y), 1 / math_atan2(X, Y))",
            "list(parse_int(stringify(X), 36), parse_int(stringify(X), Y))",
            "list(parse_int(X, 16), parse_int(X + Y, 11))",
        ],
    );
}

#[test]
fn spreads() {
    gives_the_same_in_both_layers(
        3,
        &[
            "list(...X, Y)",
            "math_max(Y, ...[X, 1], ...[])",
            "((a, b) => [b, a])(...X)",
            "(f => f(Y, ...X))((a, b, c) => list(a, b, c))",
            "(f => [f(...X, ...Y)])((a, b, c, ...r) => () => list(a, c, r))[0]()",
            "map(...[is_number, X])",
            "X(...[Y])",
        ],
    );
}

#[test]
fn rest_parameters() {
    gives_the_same_in_both_layers(
        3,
        &[
            "map(f => list(f(X), f(X, Y), f(X, Y, 3)), list((...r) => r, (a, ...r) => [r, a]))",
            "(f => f(X, Y, 3, 4))((a, b, ...r) => () => list(a, b, r))()",
            "(f => f(X))((a, b, ...r) => r)",
        ],
    );
}
