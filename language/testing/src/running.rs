//! All the tests of a file.

use std::sync::Arc;

use analysis::{Document, Expectation, FileId, Finding, Module, Program, ScopeId};
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, Kind, NodeId, TextRange};

use crate::host::Host;
use crate::judging::{self, Ending, Judge};
use crate::listing::{Test, statement_of};
use crate::losses::Statement;
use crate::stepping::{Cancelled, Place, Stepper};
use crate::verdict::{Mistake, Outcome, Report, Status, Verdict};

/// The statements outside tests share one budget, which is granted again if one of them spends it.
/// After so many times only functions are still declared, so that no program takes for ever.
const MOST_SPENT_BUDGETS: usize = 3;

/// Runs some of the [tests of](crate::tests_of) a program's entry, which are in the order of the text.
/// The program may have errors.
pub fn run(program: &Program, tests: &[Test], host: &mut dyn Host) -> Report {
    run_and_tell(program, tests, host, &mut |_, _| {})
}

/// As [`run`], for an owner that shows each verdict as soon as a run has come to it.
pub fn run_and_tell(
    program: &Program,
    tests: &[Test],
    host: &mut dyn Host,
    tell: &mut dyn FnMut(&Test, &Verdict),
) -> Report {
    if let Some(report) = refusal(program, tests) {
        return report;
    }
    let mut session = Session { tell: Some(tell), ..Session::new(program, tests, host) };
    // After a cancellation, the report has what was done until then.
    _ = session.run_all();
    session.report
}

/// A program for a debugger, which comes to one test and does nothing that the test does not need.
///
/// It is without the other headings' statements, and without those that have errors or fail on the
/// way. To find these, what comes before the test is run once. The result may have
/// [obstacles](Program::obstacles), and runs all the same. An error is the mistake that keeps the test
/// itself from beginning, and is `None` after a cancellation.
pub fn program_of_test(
    program: &Program,
    test: &Test,
    host: &mut dyn Host,
) -> Result<Program, Option<Arc<Mistake>>> {
    if let Some(report) = refusal(program, &[]) {
        return Err(report.mistakes.into_iter().next());
    }
    let module = &program[FileId::ENTRY];
    let own: Vec<NodeId> = match test.scope {
        Some(scope) => module.statements_of(scope).to_vec(),
        None => test.expectations.iter().map(|expectation| expectation.statement).collect(),
    };
    let mut before = program.clone();
    let mut whole = program.clone();
    for scope in module.scopes.sections() {
        let is_other_test = is_test(module, scope) && Some(scope) != test.scope;
        for &statement in module.statements_of(scope) {
            let start = module.tree().range(statement).start();
            if is_other_test || start >= test.range.start() {
                before.leave_out(FileId::ENTRY, statement);
            }
            if is_other_test || start >= test.range.end() {
                whole.leave_out(FileId::ENTRY, statement);
            }
        }
    }
    let mut session = Session::new(&before, &[], host);
    session.run_shared().map_err(|Cancelled| None)?;
    let causes = &session.stepper.losses.causes;
    let mut own = own.into_iter().map(|node| Statement { file: FileId::ENTRY, node });
    if let Some(cause) = own.find_map(|statement| causes.get(&statement)) {
        return Err(Some(cause.clone()));
    }
    for statement in causes.keys() {
        whole.leave_out(statement.file, statement.node);
    }
    Ok(whole)
}

fn is_test(module: &Module, scope: ScopeId) -> bool {
    matches!(module.scopes.section(scope).kind, analysis::SectionKind::Test(_))
}

/// With an error in the settings, nothing is sure to mean what it should.
fn refusal(program: &Program, tests: &[Test]) -> Option<Report> {
    let mut obstacles = program.files().iter().map(|&it| program.linked(it).obstacle_in_settings());
    let mistake = Arc::new(Mistake::Found(obstacles.find_map(|obstacle| obstacle)?));
    let verdicts = tests.iter().map(|test| Verdict {
        outcomes: test
            .expectations
            .iter()
            .map(|it| unreached(&program[FileId::ENTRY], it, Some(mistake.clone())))
            .collect(),
        errors: vec![mistake.clone()],
    });
    Some(Report { verdicts: verdicts.collect(), mistakes: vec![mistake] })
}

fn unreached(module: &Module, expectation: &Expectation, error: Option<Arc<Mistake>>) -> Outcome {
    let expected = expectation.claim.as_ref().map(judging::expected).unwrap_or_default();
    Outcome {
        status: Status::Error,
        statement: statement_of(module, expectation),
        expected,
        actual: None,
        difference: None,
        error,
    }
}

struct Session<'a> {
    stepper: Stepper<'a>,
    module: Arc<Module>,
    tests: &'a [Test],
    /// By statement, the expectations of the tests.
    expectations: FxHashMap<NodeId, Vec<&'a Expectation>>,
    /// By the range of their expectations.
    outcomes: FxHashMap<TextRange, Outcome>,
    spent_budgets: Vec<Arc<Mistake>>,
    report: Report,
    tell: Option<&'a mut Listener<'a>>,
}

type Listener<'a> = dyn FnMut(&Test, &Verdict) + 'a;

impl<'a> Session<'a> {
    fn new(program: &Program, tests: &'a [Test], host: &'a mut dyn Host) -> Session<'a> {
        let module = program[FileId::ENTRY].clone();
        let stepper = Stepper::new(program.clone(), host);
        let mut expectations: FxHashMap<NodeId, Vec<&Expectation>> = FxHashMap::default();
        for expectation in tests.iter().flat_map(|test| &test.expectations) {
            expectations.entry(expectation.statement).or_default().push(expectation);
        }
        let first_heading = module.tests().next().map(|(_, heading)| heading.comment.start());
        let is_in_test = |file: FileId, error: &Mistake| {
            let start = error.diagnostic().range.start();
            let above = &tests[..tests.partition_point(|test| test.range.start() <= start)];
            file == FileId::ENTRY
                && (first_heading.is_some_and(|heading| heading <= start)
                    || above.last().is_some_and(|test| test.range.contains(start)))
        };
        let errors = stepper.losses.errors.iter().filter(|(file, error)| !is_in_test(*file, error));
        let mistakes = errors.map(|(_, error)| error.clone()).collect();
        Session {
            report: Report { verdicts: Vec::new(), mistakes },
            stepper,
            module,
            tests,
            expectations,
            outcomes: FxHashMap::default(),
            spent_budgets: Vec::new(),
            tell: None,
        }
    }

    fn run_all(&mut self) -> Result<(), Cancelled> {
        let (shared, under_headings) =
            self.tests.split_at(self.tests.partition_point(|test| test.scope.is_none()));
        let ended = self.run_shared();
        let stuck = match &ended {
            Ok(Place::Stuck(mistake)) => Some(mistake.clone()),
            _ => None,
        };
        for test in &shared[self.report.verdicts.len()..] {
            let verdict = self.verdict_of(test, stuck.clone());
            if ended.is_err() && verdict.status() == Status::Error && verdict.errors.is_empty() {
                break;
            }
            self.add_verdict(test, verdict);
        }
        let is_at_heading = matches!(ended?, Place::Heading);
        let start =
            (is_at_heading && under_headings.len() > 1).then(|| self.stepper.machine.bookmark());
        for (index, test) in under_headings.iter().enumerate() {
            if let Some(start) = start.as_ref().filter(|_| index > 0) {
                self.stepper.machine.return_to(start);
            }
            let cut_short =
                if is_at_heading { self.run_under_heading(test)? } else { stuck.clone() };
            let verdict = self.verdict_of(test, cut_short);
            self.add_verdict(test, verdict);
        }
        Ok(())
    }

    /// Evaluates all that stands above the first heading, with the files that come before it.
    fn run_shared(&mut self) -> Result<Place, Cancelled> {
        let mut has_entry_begun = false;
        loop {
            let statement = match self.stepper.advance()? {
                Place::Before(statement) => statement,
                place => return Ok(place),
            };
            // What the program under test has spent must not cost the tests their helpers.
            if statement.file == FileId::ENTRY && !std::mem::replace(&mut has_entry_begun, true) {
                self.spent_budgets.clear();
                self.stepper.renew_budget();
            }
            if statement.file == FileId::ENTRY && self.expectations.contains_key(&statement.node) {
                self.stepper.renew_budget();
                self.evaluate_and_judge(statement)?;
                self.conclude_tests_up_to(statement.node);
                self.stepper.renew_budget();
            } else {
                self.evaluate_outside_tests(statement)?;
            }
        }
    }

    fn conclude_tests_up_to(&mut self, statement: NodeId) {
        let end = self.module.tree().range(statement).end();
        while let Some(test) = self.tests.get(self.report.verdicts.len())
            && test.range.start() < end
        {
            let verdict = self.verdict_of(test, None);
            self.add_verdict(test, verdict);
        }
    }

    fn add_verdict(&mut self, test: &Test, verdict: Verdict) {
        if let Some(tell) = &mut self.tell {
            tell(test, &verdict);
        }
        self.report.verdicts.push(verdict);
    }

    fn evaluate_outside_tests(&mut self, statement: Statement) -> Result<(), Cancelled> {
        if let Some(last) = self.spent_budgets.get(MOST_SPENT_BUDGETS - 1)
            && !declares_function(&self.stepper.program[statement.file], statement.node)
        {
            self.stepper.give_up(statement, last.clone());
            return Ok(());
        }
        if let Ending::Failed(mistake) = self.stepper.evaluate(statement, &mut [])? {
            if is_limit(&mistake) {
                self.spent_budgets.push(mistake.clone());
                self.stepper.renew_budget();
            }
            // A program under test may have expectations of its own, and to meet one is no mistake.
            if !self.stepper.program[statement.file].is_expected_to_fail(statement.node) {
                self.report.mistakes.push(mistake);
            }
        }
        Ok(())
    }

    /// Gives the mistake that has ended the test before its last statement, if one has.
    fn run_under_heading(&mut self, test: &Test) -> Result<Option<Arc<Mistake>>, Cancelled> {
        self.stepper.machine.go_to_test(test.scope.expect("the test has a heading"));
        self.stepper.renew_budget();
        self.stepper.machine.step();
        loop {
            match self.stepper.advance()? {
                Place::Before(statement) => {
                    if let Ending::Failed(mistake) = self.evaluate_and_judge(statement)?
                        && is_limit(&mistake)
                    {
                        return Ok(Some(mistake));
                    }
                }
                Place::Stuck(mistake) => return Ok(Some(mistake)),
                Place::Heading | Place::End => return Ok(None),
            }
        }
    }

    fn evaluate_and_judge(&mut self, statement: Statement) -> Result<Ending, Cancelled> {
        let mut judged = Vec::new();
        let mut judges = Vec::new();
        for expectation in self.expectations.get(&statement.node).into_iter().flatten() {
            if let Ok(claim) = &expectation.claim {
                judged.push(*expectation);
                judges.push(Judge::new(claim));
            }
        }
        let ending = self.stepper.evaluate(statement, &mut judges)?;
        for (expectation, judge) in judged.into_iter().zip(judges) {
            let text = statement_of(&self.module, expectation);
            self.outcomes
                .insert(expectation.range, judge.conclude(text, &self.stepper.machine, &ending));
        }
        Ok(ending)
    }

    /// `cut_short` is to blame for each of the test's statements that the run has not come to.
    fn verdict_of(&mut self, test: &Test, cut_short: Option<Arc<Mistake>>) -> Verdict {
        let cause_of =
            |node| self.stepper.losses.causes.get(&Statement { file: FileId::ENTRY, node });
        let mut verdict = Verdict::default();
        for expectation in &test.expectations {
            verdict.outcomes.push(
                match (&expectation.claim, self.outcomes.remove(&expectation.range)) {
                    (_, Some(outcome)) => outcome,
                    (Err(error), None) => {
                        unreached(&self.module, expectation, Some(found(&self.module, error)))
                    }
                    (Ok(_), None) => unreached(
                        &self.module,
                        expectation,
                        cause_of(expectation.statement).cloned().or(cut_short.clone()),
                    ),
                },
            );
        }
        let mut errors: Vec<Arc<Mistake>> = Vec::new();
        if let Some(scope) = test.scope {
            let statements = self.module.statements_of(scope).iter();
            let unjudged = statements.filter(|node| !self.expectations.contains_key(node));
            errors.extend(unjudged.filter_map(|&node| cause_of(node)).cloned());
            errors.extend(self.errors_of_layout(test, scope));
        }
        errors.extend(verdict.outcomes.iter().filter_map(|outcome| outcome.error.clone()));
        errors.iter().for_each(|error| verdict.add_error(error));
        verdict
    }

    /// Those of a test's heading, and of its expectations that are about no statement.
    fn errors_of_layout(&self, test: &Test, scope: ScopeId) -> Vec<Arc<Mistake>> {
        let section = self.module.scopes[scope].range;
        let all = &self.module.diagnostics;
        let from_here = &all[all.partition_point(|it| it.range.start() < section.start())..];
        let inside = from_here.iter().take_while(|it| it.range.start() < section.end());
        let is_of_layout = |error: &&Diagnostic| {
            error.code == Code::Expectation
                && test.expectations.iter().all(|it| it.range != error.range)
        };
        inside.filter(is_of_layout).map(|error| found(&self.module, error)).collect()
    }
}

fn found(module: &Arc<Module>, error: &Diagnostic) -> Arc<Mistake> {
    let document = Document::Module(module.clone());
    Arc::new(Mistake::Found(Finding { document, diagnostic: error.clone() }))
}

fn is_limit(mistake: &Mistake) -> bool {
    mistake.diagnostic().code == Code::Limit
}

fn declares_function(module: &Module, statement: NodeId) -> bool {
    let tree = module.tree();
    let declaration = if let Kind::Export(inner) = tree[statement] { inner } else { statement };
    matches!(tree[declaration], Kind::Declaration { value, .. } if matches!(tree[value], Kind::Lambda(_)))
}
