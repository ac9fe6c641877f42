//! The run of a file that has tests.
//!
//! It goes as `sourcescope test` would: on past a statement that fails, and with a fresh state under
//! each heading. The values and outputs come from that same run, so they agree with the verdicts.

use std::collections::BTreeMap;
use std::sync::Arc;

use analysis::{Claim, FileId, Program};
use evaluator::{Boundary, Machine, Options, Stop};
use syntax::{Diagnostic, Kind, NodeId};
use testing::{Halt, Host, Mistake, Report, Status, Test};

use crate::evaluation::Resource;
use crate::failure::MarkedFailure;
use crate::hints::{Hint, how_far, one_for_each_line};
use crate::outputs::Outputs;
use crate::place;
use crate::record::{Values, hints_of_outputs};
use crate::results::Results;
use crate::verdicts::hints_of_verdict;

/// The program may have errors. It makes at most so many small `pictures`.
pub fn results_of_tests(
    program: &Program,
    tests: &[Test],
    pictures: usize,
    host: &mut dyn Host,
) -> Results {
    let module = &program[FileId::ENTRY];
    let mut onlooker = Onlooker {
        host,
        program,
        first_tick: 0,
        outputs: BTreeMap::new(),
        values: Values::default(),
        pictures_left: pictures,
        failures: Vec::new(),
        unfinished: Vec::new(),
    };
    let report = testing::run(program, tests, &mut onlooker);
    let Onlooker { outputs, mut values, failures, unfinished, .. } = onlooker;

    let mut hints = Vec::new();
    for (test, verdict) in tests.iter().zip(&report.verdicts) {
        hints.extend(hints_of_verdict(module, test, verdict));
        for (expectation, outcome) in test.expectations.iter().zip(&verdict.outcomes) {
            // Such a verdict says all that there is to say about the value.
            if let Ok(Claim::Returns(_) | Claim::Fails) = expectation.claim {
                values.hints.remove(&expectation.statement);
                if outcome.status == Status::Pass {
                    values.as_data.remove(&expectation.statement);
                }
            }
        }
    }
    hints.extend(hints_of_outputs(module, outputs));
    hints.extend(values.hints.into_values());
    let is_unfinished = !unfinished.is_empty();
    hints.extend(unfinished);
    let first_mistake = failures.into_iter().find(|seen| is_reported(&report, &seen.error));
    Results {
        hints: one_for_each_line(hints),
        failure: first_mistake.map(|seen| seen.marked),
        is_unfinished,
        unexpected_values: values.as_data,
    }
}

/// A failure is not reported if it only comes of an earlier mistake.
fn is_reported(report: &Report, error: &Diagnostic) -> bool {
    let of_tests = report.verdicts.iter().flat_map(|verdict| &verdict.errors);
    let is_same = |mistake: &Arc<Mistake>| {
        let reported = mistake.diagnostic();
        matches!(**mistake, Mistake::Failed(_))
            && (reported.code, reported.range) == (error.code, error.range)
    };
    report.mistakes.iter().chain(of_tests).any(is_same)
}

/// It stands between the run and its host, and notes what can be seen only while the machine is there.
struct Onlooker<'a> {
    host: &'a mut dyn Host,
    program: &'a Program,
    /// When the budget was last renewed.
    first_tick: u64,
    outputs: BTreeMap<NodeId, Outputs>,
    values: Values,
    pictures_left: usize,
    failures: Vec<SeenFailure>,
    /// How far each statement has come that has spent a budget.
    unfinished: Vec<Hint>,
}

struct SeenFailure {
    error: Diagnostic,
    marked: MarkedFailure,
}

impl Host for Onlooker<'_> {
    fn options(&self) -> Options {
        self.host.options()
    }

    fn renew(&mut self, machine: &Machine) {
        self.first_tick = machine.tick();
        self.host.renew(machine);
    }

    fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), Halt> {
        if let Stop::Output(output) = &stop
            && let Some(call) = place::call_with_output(machine)
        {
            self.outputs.entry(call).or_default().add(output, &mut self.pictures_left);
        }
        self.host.attend(machine, stop).inspect_err(|halt| self.note_halt(machine, halt))
    }

    fn note_end_of_statement(&mut self, machine: &Machine) {
        if let Some(Boundary::After { unit, statement }) = machine.boundary()
            && unit == machine.bytecode().entry()
            && let Kind::ExpressionStatement(_) = self.program[FileId::ENTRY].tree()[statement]
        {
            let value = machine.statement_value();
            self.values.add(machine, statement, value, &self.outputs, &mut self.pictures_left);
        }
    }
}

impl Onlooker<'_> {
    fn note_halt(&mut self, machine: &Machine, halt: &Halt) {
        let resource = match halt {
            Halt::Failed(failure) if failure.is_out_of_memory => Resource::Memory,
            Halt::Failed(failure) => {
                if !place::is_expected_to_fail(machine) {
                    let marked = MarkedFailure::new(failure, machine, self.program);
                    self.failures.push(SeenFailure { error: failure.diagnostic.clone(), marked });
                }
                return;
            }
            Halt::OutOf(testing::Resource::Steps) => Resource::Steps,
            Halt::OutOf(testing::Resource::Time(_)) => Resource::Time,
            Halt::OutOf(testing::Resource::Memory) => Resource::Memory,
            Halt::OutOf(testing::Resource::Output) => Resource::Output,
            Halt::Cancelled => return,
        };
        let steps = machine.tick() - self.first_tick;
        self.unfinished.push(how_far(machine, steps, self.program, resource));
    }
}
