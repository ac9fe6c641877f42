//! Any text can be read in parts, and one that is a valid program without them means the same.

#![no_main]

use analysis::{FileId, InMemory, Program};
use evaluator::{Machine, Options, Output, Stop};

const LAST_TICK: u64 = 1_000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let load = |text: &str, settings: &str| {
        Program::in_memory(text, &InMemory::new(&[("sourcescope.toml", settings)]))
    };
    let whole = load(text, "");
    let in_parts = load(text, "parts = true");
    if whole.obstacles().is_empty() {
        assert_eq!(in_parts.diagnostics(FileId::ENTRY), whole.diagnostics(FileId::ENTRY));
    }
    if !in_parts.obstacles().is_empty() {
        return;
    }
    // Formatting must move no heading from one part to another, nor make it cease to be one.
    let module = &in_parts[FileId::ENTRY];
    let formatted = format::format(text, &module.parse).expect("the formatter gave up");
    let formatted = load(&formatted, "parts = true");
    assert!(formatted.obstacles().is_empty());
    assert_eq!(frames(&formatted), frames(&in_parts));

    let printed = output(&in_parts);
    if whole.obstacles().is_empty() {
        assert_eq!(output(&whole), printed);
    }
});

/// For each frame of the top level, how many names it has.
fn frames(program: &Program) -> Vec<usize> {
    let scopes = &program[FileId::ENTRY].scopes;
    scopes.sections().map(|scope| scopes[scope].declarations().len()).collect()
}

fn output(program: &Program) -> String {
    let mut machine = Machine::new(Options { max_memory: 1 << 20, ..Options::default() });
    machine.load(program);
    let mut text = String::new();
    loop {
        match machine.run(LAST_TICK, 0) {
            Stop::Output(Output::Text(output)) => text += &output,
            Stop::Finished => return text + &machine.printed_value().unwrap_or_default(),
            _ => return text,
        }
    }
}
