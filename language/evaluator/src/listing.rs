//! Compiled code beside its source, in snapshots. A change to the compiler shows up here.

use std::fmt::Write;

use analysis::{InMemory, Program};

use crate::bytecode::{Bytecode, Op};
use crate::machine::Machine;
use crate::options::Options;

/// Each line of the program, and under it the plain instructions with the fast ones beside them.
fn listing(text: &str) -> String {
    let mut machine = Machine::new(Options::default());
    let first = machine.bytecode().layers.end();
    let first_fast = machine.bytecode().layers.fast_end();
    machine.load(&Program::in_memory(text, &InMemory::default()));
    let bytecode = machine.bytecode();
    let layers = &bytecode.layers;

    let mut listing = String::new();
    let mut last_line = None;
    let mut fast = (first_fast..layers.fast_end()).peekable();
    for pc in first..layers.end() {
        let line = line_at(bytecode, pc).or(last_line);
        if line != last_line {
            writeln!(listing, "\n{}", text.lines().nth(line.unwrap()).unwrap().trim()).unwrap();
            last_line = line;
        }
        let plain = match layers.plain(pc) {
            Op::Push { value } => format!("Push {}", machine.values().preview(value)),
            op => format!("{op:?}"),
        };
        let beside = fast.next_if(|&position| layers.way_out(position as u32) <= pc);
        let beside = beside.map(|position| format!("{:?}", layers.fast()[position]));
        let row = format!("    {:62} {}", tidy(&plain), tidy(&beside.unwrap_or_default()));
        writeln!(listing, "{}", row.trim_end()).unwrap();
    }
    listing
}

fn line_at(bytecode: &Bytecode, pc: u32) -> Option<usize> {
    let pause = bytecode.pauses[bytecode.pauses_at(pc).next_back()? as usize];
    let module = bytecode.module(pause.unit);
    Some(module.parse.lines.line(module.tree().range(pause.node).start()) as usize)
}

/// Leaves out the operands that are positions or ids, since those change with the library.
fn tidy(instruction: &str) -> String {
    let Some((name, operands)) = instruction.split_once(" { ") else { return instruction.into() };
    let (operands, _) = operands.split_once(", known").unwrap_or((operands, ""));
    let operands = operands.trim_end_matches(" }").split(", ");
    let stable =
        operands.filter(|operand| !operand.contains('(') && !operand.starts_with("target"));
    format!("{name} {}", stable.collect::<Vec<_>>().join(", "))
}

#[test]
fn calls_and_conditionals() {
    insta::assert_snapshot!(listing(
        "function factorial(n) {
             return n === 1
                    ? 1
                    : n * factorial(n - 1);
         }
         factorial(5);"
    ));
}

#[test]
fn loops_and_arrays() {
    insta::assert_snapshot!(listing(
        "function squares(count) {
             const found = [];
             for (let i = 0; i < count; i = i + 1) {
                 found[i] = i * i;
             }
             return found;
         }"
    ));
}

#[test]
fn a_loop_over_names_on_the_heap() {
    insta::assert_snapshot!(listing(
        "let i = 0;
         const peek = () => i;
         while (i < 10) {
             i = i + 1;
         }"
    ));
}

#[test]
fn a_loop_over_stacked_names() {
    insta::assert_snapshot!(listing(
        "let i = 0;
         let sum = 0;
         while (i < 10) {
             sum = sum + i;
             i = i + 1;
         }"
    ));
}

#[test]
fn closures_and_the_library() {
    insta::assert_snapshot!(listing(
        "const scale = (factor, xs) =>
             is_null(xs)
             ? null
             : pair(factor * head(xs), () => scale(factor, stream_tail(xs)));"
    ));
}

#[test]
fn tests_and_constants() {
    insta::assert_snapshot!(listing(
        "const most = 100;
         function count(n, x, xs) {
             return n < most && !is_null(xs) || x === 0
                    ? count(n + 1, x * x + n, tail(tail(xs)))
                    : -1;
         }"
    ));
}
