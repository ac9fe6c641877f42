//! On generated programs of §1 and §2, a reduction is true to a run, and so is each of its terms.

use analysis::{InMemory, Program};
use reduce::Options;

use crate::generator;
use crate::support::{options, program, reduce_with, run};

/// The generator takes the chapter from the seed, and these give the first two.
fn programs() -> impl Iterator<Item = String> {
    (0..1400).filter(|seed| seed % 7 < 2).map(generator::program)
}

fn unlimited() -> Options {
    Options { most_steps: usize::MAX, ..options() }
}

#[test]
fn the_output_value_and_error_are_those_of_a_run() {
    let mut failures = 0;
    for (index, text) in programs().enumerate() {
        let program = program(&text, &[]);
        let machine = evaluator::Options { collect_always: index % 4 == 0, ..Default::default() };
        let reduced = reduce_with(&program, Options { machine, ..unlimited() });
        let ran = run(&program);
        assert_eq!((&reduced.output, reduced.end()), (&ran.output, ran.end()), "{text}");
        failures += usize::from(ran.ending.is_err());
    }
    assert!((40..360).contains(&failures), "{failures} programs fail");
}

#[test]
fn looking_into_the_list_functions_changes_no_result() {
    let mut compared = 0;
    for text in programs().filter(|text| text.starts_with("// chapter=2")) {
        // A long list would take thousands of steps, and show no more than a short one.
        let text = ["9)", "40)", "120)"].iter().fold(text, |text, end| {
            text.replace(&format!("enum_list(1, {end}"), "enum_list(1, 2)")
        });
        let program = program(&text, &[]);
        let ran = run(&program);
        let options = Options { shows_list_functions: true, most_steps: 400, ..options() };
        let reduced = reduce_with(&program, options);
        if reduced.steps.len() > 400 {
            continue;
        }
        compared += 1;
        // A list function's text is not the same, so an error in it may have other words.
        let without_message = |end: String| end.split("): ").next().unwrap().to_owned();
        assert_eq!(reduced.output, ran.output, "{text}");
        assert_eq!(without_message(reduced.end()), without_message(ran.end()), "{text}");
    }
    assert!(compared > 50, "only {compared} programs are short enough");
}

/// A term is a program again unless it has a block as an expression, or the name of a function
/// whose declaration has gone. Run by itself, it must display the rest and give the same value.
#[test]
fn each_term_that_is_a_program_has_the_rest_of_the_run_before_it() {
    let mut checked = 0;
    for text in programs() {
        let whole = program(&text, &[]);
        let reduced = reduce_with(&whole, unlimited());
        // A function prints as its text, which substitution changes.
        let shows_function = |text: &str| text.contains("=>") || text.contains("function");
        if reduced.ending.is_err()
            || shows_function(&reduced.output)
            || shows_function(&reduced.end())
        {
            continue;
        }
        for step in reduced.steps.iter().step_by(17) {
            let term = format!("// chapter=2\n{}", step.program().text);
            let rest = Program::in_memory(&term, &InMemory::new(&[]));
            if rest.obstacles().is_empty() && !text.contains("stringify") {
                let ran = run(&rest);
                assert_eq!(ran.end(), reduced.end(), "{text}\n{term}");
                assert!(reduced.output.ends_with(&ran.output), "{text}\n{term}");
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} terms are programs");
}
