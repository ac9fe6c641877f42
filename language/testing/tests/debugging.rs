//! The program that a debugger gets for one test.

use analysis::FileId;
use evaluator::{Machine, Options, Output, Stop};

use crate::support::{StepHost, program};

const SUBJECT: &str = "head(1);\nmissing;\nwhile (true) {}\nconst f = x => display(x);";
const TESTS: &str = "f(1); // returns 1\nf(2); // returns 2\n// Test a\nf(3); // returns 3\n\
                     // Test b\nconst n = 4;\nf(n); // returns 4\n// Test c\ng(5); // returns 5";

fn displayed_for(test: usize) -> Result<String, String> {
    let program = program(&[("a.test.sjs", TESTS), ("a.sjs", SUBJECT)]);
    let test = &testing::tests_of(&program[FileId::ENTRY])[test];
    let program = testing::program_of_test(&program, test, &mut StepHost::default())
        .map_err(|mistake| mistake.unwrap().diagnostic().message.clone())?;
    let mut machine = Machine::new(Options::default());
    machine.load(&program);
    let mut displayed = String::new();
    loop {
        match machine.run(u64::MAX, 0) {
            Stop::Output(Output::Text(text)) => displayed += text.trim_end(),
            Stop::Finished => return Ok(displayed),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn it_runs_what_the_test_needs_and_nothing_that_fails_on_the_way() {
    assert_eq!(displayed_for(0).unwrap(), "1");
    assert_eq!(displayed_for(1).unwrap(), "12");
    assert_eq!(displayed_for(3).unwrap(), "124");
    assert_eq!(displayed_for(4).unwrap_err(), "The name `g` is not declared.");
}
