//! The predeclared names, where a program with comments cannot test them.

use analysis::Builtin;
use evaluator::{Input, Options, Stop};

use crate::support::{Folder, Outcome, check, line_of, load};

#[test]
fn the_text_of_a_program_is_its_own_and_may_be_empty() {
    check(&[("__PROGRAM__;", "\"__PROGRAM__;\""), ("", "undefined")]);
}

#[test]
fn input_time_and_chance_come_from_the_caller() {
    let program =
        Folder(&[]).program("[prompt(\"a?\"), prompt(\"b?\"), get_time(), math_random()];");
    let summary = |seed| {
        let mut machine = load(&program, Options { seed, ..Options::default() });
        let outcome = Outcome::of(&mut machine, |machine| {
            loop {
                match machine.run(u64::MAX, 0) {
                    Stop::Prompt(question) => {
                        machine.supply(Input::Answer((question == "a?").then(|| "yes".to_owned())))
                    }
                    Stop::Clock => machine.supply(Input::Time(5.0)),
                    stop => return stop,
                }
            }
        });
        outcome.summary()
    };
    assert!(summary(1).starts_with("[\"yes\", null, 5, 0."), "{}", summary(1));
    assert!(summary(1) == summary(1) && summary(1) != summary(2));
}

/// Something that a parameter of this name accepts.
fn fitting(function: &str, parameter: &str) -> &'static str {
    match parameter {
        "f" | "keep" => "(...all) => true",
        "xs" | "ys" | "p" | "array" => "list(1, 2, 3)",
        "s" | "rest" => "stream(1, 2, 3)",
        "text" | "prefix" | "question" => "\"1;\"",
        "value" if function.contains("member") || function.contains("remove") => "9",
        _ => "2",
    }
}

/// Each function is given each kind of value for each parameter: called by name, as a value, and
/// from inside another library function. What it returns is forced too, since streams are lazy.
#[test]
fn a_wrong_argument_is_blamed_on_the_function_and_the_line_that_the_student_wrote() {
    const VALUES: [&str; 9] = [
        "-1.5",
        "\"a\"",
        "true",
        "null",
        "undefined",
        "[1]",
        "pair(1, 2)",
        "pair(1, () => 2)",
        "x => 1",
    ];
    let mut machine = evaluator::Machine::new(Options::default());
    let mut never_refusing = Vec::new();
    for builtin in Builtin::all().filter(|builtin| !["error", "prompt"].contains(&builtin.name())) {
        let Some(signature) = builtin.signature().filter(|_| !builtin.is_for_tests()) else {
            continue;
        };
        let name = builtin.name();
        let right: Vec<&str> =
            signature.parameters.iter().map(|parameter| fitting(name, parameter.name)).collect();
        let mut refusals = 0;
        for (position, value) in (0..right.len()).flat_map(|at| VALUES.map(|value| (at, value))) {
            let mut arguments = right.clone();
            arguments[position] = value;
            let arguments = arguments.join(", ");
            for (call, opening) in [
                (format!("{name}({arguments})"), ""),
                (format!("(f => f(...[{arguments}]))({name})"), ""),
                (
                    format!(
                        "accumulate(apply_in_underlying_javascript, list({arguments}), list({name}))"
                    ),
                    "Inside `accumulate`: ",
                ),
            ] {
                let text = format!(
                    "// chapter=4 variant=explicit-control\nconst s = {call}; s === s && is_stream(s);"
                );
                machine.load(&Folder(&[]).program(&text));
                let last_tick = machine.tick() + 200;
                let outcome = Outcome::of(&mut machine, |machine| machine.run(last_tick, 0));
                let Some(failure) = outcome.failure() else { continue };
                let message = &failure.diagnostic.message;
                let blame = message.strip_prefix(opening).unwrap_or(message);
                let blame = blame.strip_prefix("Inside `is_stream`: ").unwrap_or(blame);
                let is_about_callback = value == "x => 1" && blame.contains("`x => ...` expects 1");
                assert!(
                    line_of(failure) == 2
                        && (blame.starts_with(&format!("`{name}` ")) || is_about_callback),
                    "{call}: {message}"
                );
                refusals += 1;
            }
        }
        if refusals == 0 && !name.starts_with("math_") && !name.starts_with("is_") {
            never_refusing.push(name);
        }
    }
    let take_anything = [
        "raw_display",
        "get_time",
        "pair",
        "list",
        "draw_data",
        "equal",
        "list_to_string",
        "stream",
    ];
    assert_eq!(never_refusing, take_anything);
}
