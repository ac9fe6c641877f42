//! Any program that may run ends the same way when it is reduced or traced, and all of it can be shown.

#![no_main]

use analysis::{InMemory, Program};
use evaluator::{Ending, Failure, Input, Machine, Output, Stop};
use libfuzzer_sys::{Corpus, fuzz_target};
use reduce::{Marked, Reduction};
use syntax::Code;

const LAST_TICK: u64 = 2_000;

fuzz_target!(|text: &str| -> Corpus {
    let program = Program::in_memory(text, &InMemory::default());
    if !program.obstacles().is_empty() {
        return Corpus::Reject;
    }
    let Some(ran) = run(&program) else { return Corpus::Keep };
    if let Some(traced) = traced(&program) {
        assert_eq!(traced, ran);
    }
    if reduce::refusal(&program).is_none() {
        if let Some(reduced) = reduced(&program, false) {
            assert_eq!(reduced, ran);
        }
        // An error inside a list function has other words here, so there is nothing to compare.
        reduced(&program, true);
    }
    Corpus::Keep
});

fn options() -> evaluator::Options {
    evaluator::Options { max_memory: 1 << 20, ..Default::default() }
}

/// `None` if the program takes long.
fn run(program: &Program) -> Option<String> {
    let mut machine = Machine::new(options());
    machine.load(program);
    let mut output = String::new();
    let host = &mut |machine: &mut Machine, stop| attend(machine, stop, &mut output);
    let ending = loop {
        match machine.run(LAST_TICK, 0) {
            Stop::Reached => return None,
            Stop::Finished => break machine.value_for(host),
            stop => {
                if let Err(failure) = host(&mut machine, stop) {
                    break Err(failure);
                }
            }
        }
    };
    transcript(output, &ending)
}

fn traced(program: &Program) -> Option<String> {
    let mut machine = Machine::new(options());
    machine.load(program);
    let mut output = String::new();
    let size = trace::Size { calls: 12, levels: 6, inner_row: 4 };
    let wanted = trace::Options { size, only: Vec::new() };
    let host = &mut |machine: &mut Machine, stop| attend(machine, stop, &mut output);
    let trace = trace::trace(&mut machine, &wanted, host);
    assert_eq!(
        trace.tree.total,
        trace.functions.iter().map(|function| function.calls).sum::<u64>()
    );
    for format in [diagram::Format::Text, diagram::Format::Svg] {
        let drawing = diagram::draw_calls(&trace, format);
        assert!(!drawing.contains(|c: char| c.is_control() && c != '\n'));
    }
    transcript(output, &trace.ending)
}

fn reduced(program: &Program, shows_list_functions: bool) -> Option<String> {
    let mut output = String::new();
    let host = &mut |machine: &mut Machine, stop| attend(machine, stop, &mut output);
    let wanted = reduce::Options {
        machine: options(),
        most_steps: 100,
        most_statements_ahead: 5,
        shows_list_functions,
    };
    let mut reduction = Reduction::new(program, wanted, host);
    while let Some(step) = reduction.next_step(host) {
        let Marked { text, redex, results, .. } = step.program();
        assert_eq!(redex.is_none(), step.is_last);
        assert!(redex.iter().chain(&results).all(|range| text.get(range.clone()).is_some()));
        assert!(results.windows(2).all(|two| two[0].end <= two[1].start));
        assert!(step.by_call().iter().all(|line| !line.statement.text.is_empty()));
    }
    transcript(output, &reduction.ending())
}

fn attend(machine: &mut Machine, stop: Stop, output: &mut String) -> Result<(), Box<Failure>> {
    match stop {
        Stop::Output(Output::Text(text)) => *output += &text,
        Stop::Prompt(question) => machine.supply(Input::Answer(Some(question))),
        Stop::Clock => machine.supply(Input::Time(0.0)),
        Stop::Failed(failure) => return Err(failure),
        _ => {}
    }
    Ok(())
}

/// `None` past a limit, since each way of running has its own.
fn transcript(output: String, ending: &Ending) -> Option<String> {
    match ending {
        Ok(value) => Some(output + value),
        Err(failure) if failure.diagnostic.code == Code::Limit => None,
        Err(failure) => Some(format!("{output}{:?}", failure.diagnostic)),
    }
}
