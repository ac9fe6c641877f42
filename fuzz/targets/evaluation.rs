//! Any program that may run keeps to its limits, and ends the same way at full speed as step by step.

#![no_main]

use analysis::{InMemory, Program};
use evaluator::{Input, Machine, Options, Output, Stop};
use libfuzzer_sys::{Corpus, fuzz_target};
use syntax::Code;

const LAST_TICK: u64 = 2_000;

fuzz_target!(|text: &str| -> Corpus {
    let program = Program::in_memory(text, &InMemory::default());
    if !program.obstacles().is_empty() {
        return Corpus::Reject;
    }
    let fast = transcript(&program, false, |machine| machine.run(LAST_TICK, 0));
    let careful = transcript(&program, true, Machine::step);
    if let (Some(fast), Some(careful)) = (fast, careful) {
        assert_eq!(fast, careful);
    }
    Corpus::Keep
});

/// `None` past the memory limit, since when that is noticed depends on the collector.
fn transcript(
    program: &Program,
    collect_always: bool,
    advance: fn(&mut Machine) -> Stop,
) -> Option<String> {
    let options = Options { max_memory: 64 << 10, collect_always, ..Options::default() };
    let mut machine = Machine::new(options);
    machine.load(program);
    let mut text = String::new();
    while machine.tick() < LAST_TICK {
        match advance(&mut machine) {
            Stop::Output(Output::Text(output)) => text += &output,
            Stop::Output(Output::Media(media)) => {
                let thumbnail = media.frames().first().map(|picture| picture.thumbnail(8));
                text += &format!("{} {thumbnail:?}", media.title());
            }
            Stop::Draw(values) => text += &machine.values().preview(values[0]),
            Stop::Prompt(question) => machine.supply(Input::Answer(Some(question))),
            Stop::Clock => machine.supply(Input::Time(0.0)),
            Stop::Failed(failure) if failure.diagnostic.code == Code::Limit => return None,
            Stop::Failed(failure) => {
                assert!(failure.module.path.ends_with("main.sjs"), "placed in the library");
                return Some(format!("{text}{:?}{:?}", failure.diagnostic, failure.trace()));
            }
            Stop::Finished => return Some(text + &machine.printed_value().ok()?),
            _ => {}
        }
    }
    Some(text)
}
