//! The steps of a program, each made when it is asked for.

use analysis::{FileId, Program};
use evaluator::{Activation, Ending, Failure, Host, Machine, PauseKind, Stop, Value};
use syntax::{Code, Kind, NodeId};

use crate::by_call::ByCall;
use crate::driver::Driver;
use crate::numerals::Numerals;
use crate::print::quotation;
use crate::read_back::{ReadBack, Redex, ValueStatement, ValueStatements, Waiting, meaning_of};
use crate::rename::Renamings;
use crate::rule::Rule;
use crate::step::{Origin, Step};
use crate::substitute::{Bounds, Substitution, TooLarge};
use crate::term::{Mark, Meaning, Path, Shape, Term};

/// By how many components a program may outgrow its own text.
const MOST_GROWTH: usize = 10_000;
/// The memory that a component takes, in the terms before and after a step and in their text.
const BYTES_PER_COMPONENT: usize = 400;

/// The list functions of the library, written without assignment so that their steps can be shown.
const LIST_FUNCTIONS: &str = include_str!("lists.sjs");

pub struct Options {
    pub machine: evaluator::Options,
    /// How many times the program may be rewritten.
    pub most_steps: usize,
    /// How many of the statements to come a term has, in the program and in each block. The rest are
    /// left out. With `usize::MAX` there is no rest, but each step then costs as much as all of them.
    pub most_statements_ahead: usize,
    /// Whether the library's list functions are looked into, rather than applied in one step.
    pub shows_list_functions: bool,
}

pub struct Reduction {
    driver: Driver,
    most_steps: usize,
    steps_taken: usize,
    is_out_of_steps: bool,
    bounds: Bounds,
    components_so_far: usize,
    value_statements: ValueStatements,
    callers: Vec<Waiting>,
    renamings: Renamings,
    numerals: Numerals,
    /// The program as it stands. There is none after the last step.
    current: Option<Stage>,
    ending: Option<Ending>,
    by_call: ByCall,
}

/// The program between two steps.
struct Stage {
    program: Term,
    /// Where the step before has left its result.
    result: Option<Path>,
    /// `None` if the program is finished or stuck.
    next: Option<Next>,
}

struct Next {
    rule: Rule,
    activation: Activation,
}

/// What a step leaves in the program.
enum Outcome {
    /// One term, where the redex was.
    InPlace,
    /// The value of this name, wherever the name stood.
    Substituted(Meaning),
    /// A value statement, which carries its own mark, or nothing at all.
    Elsewhere,
}

impl Reduction {
    /// Takes a program that has no [obstacles](Program::obstacles) and meets no
    /// [refusal](crate::refusal), and evaluates all that comes before its own statements.
    pub fn new(program: &Program, options: Options, host: &mut Host<'_>) -> Reduction {
        let mut machine = Machine::new(evaluator::Options {
            pauses_at_ends: true,
            library_replacements: if options.shows_list_functions { LIST_FUNCTIONS } else { "" },
            ..options.machine
        });
        machine.load(program);
        // A name that is replaced by its value counts twice.
        let largest_shown = program[FileId::ENTRY].tree().nodes().len() * 2 + MOST_GROWTH;
        let components = largest_shown.min(components_in_memory(&machine));
        let mut reduction = Reduction {
            driver: Driver::new(machine),
            most_steps: options.most_steps,
            steps_taken: 0,
            is_out_of_steps: false,
            bounds: Bounds { components, statements_ahead: options.most_statements_ahead },
            components_so_far: 0,
            value_statements: ValueStatements::default(),
            callers: Vec::new(),
            renamings: Renamings::default(),
            numerals: Numerals::of(program),
            current: None,
            ending: None,
            by_call: ByCall::default(),
        };
        match reduction.driver.start(host).and_then(|()| reduction.advance(None, host)) {
            Ok(stage) => reduction.current = Some(stage),
            Err(failure) => reduction.ending = Some(Err(failure)),
        }
        reduction
    }

    /// The last step has no redex, and says how the program has ended. After it comes `None`.
    pub fn next_step(&mut self, host: &mut Host<'_>) -> Option<Step> {
        let mut stage = self.current.take()?;
        let settled = self.by_call.take_settled();
        if let Some(next) = stage.next.take() {
            let path = stage.program.path_to_redex().expect("a rule applies, so there is a redex");
            let origin = self.origin_of(&next);
            let makes_line = self.by_call.step(&self.driver.machine, &next.rule, next.activation);
            match self.rewrite(&next, &path, host) {
                Ok(after) => {
                    let redex = stage.program.at(&path).expect("the path leads to it");
                    let result = after.result.as_ref().and_then(|path| after.program.at(path));
                    let step = Step {
                        explanation: next.rule.explain(redex, result),
                        origin,
                        is_last: false,
                        program: stage.program,
                        result: stage.result,
                        line: makes_line.then_some(path[0]),
                        settled,
                    };
                    self.current = Some(after);
                    return Some(step);
                }
                Err(failure) => self.ending = Some(Err(failure)),
            }
        }
        Some(Step { settled, ..self.last_step(stage) })
    }

    /// Whether there are no more steps.
    pub fn has_ended(&self) -> bool {
        self.current.is_none()
    }

    /// Roughly how much memory the terms of all the steps so far have taken.
    pub fn bytes_so_far(&self) -> usize {
        self.components_so_far.saturating_mul(BYTES_PER_COMPONENT)
    }

    /// Whether it has ended for want of steps. That failure has a hint only if the program is seen to
    /// be endless, since how to get more steps is for a front end to say.
    pub fn is_out_of_steps(&self) -> bool {
        self.is_out_of_steps
    }

    /// Call this after the last step.
    pub fn ending(self) -> Ending {
        self.ending.expect("the last step has been taken")
    }

    fn machine(&self) -> &Machine {
        &self.driver.machine
    }

    fn last_step(&mut self, stage: Stage) -> Step {
        let Stage { mut program, result, .. } = stage;
        let path = program.path_to_redex();
        let line = path.as_ref().map_or(0, |path| path[0]);
        let mut stuck_at = None;
        if let Some(path) = &path {
            let redex = program.at_mut(path);
            redex.mark = None;
            stuck_at = Some(quotation(redex));
        }
        let (explanation, origin) = match self.ending.as_ref().expect("the program has ended") {
            Ok(_) => (format!("The program has come to its value, {}.", quotation(&program)), None),
            Err(failure) => {
                let code = failure.diagnostic.code;
                let explanation = match stuck_at {
                    _ if code == Code::Interrupted => {
                        "The program was interrupted, before it came to a value.".to_owned()
                    }
                    Some(redex) if code != Code::Limit => {
                        format!("The program is stuck at {redex}.")
                    }
                    _ => "The program has met a limit, before it came to a value.".to_owned(),
                };
                let origin =
                    Origin { module: failure.module.clone(), range: failure.diagnostic.range };
                (explanation, Some(origin))
            }
        };
        let is_repeated = self.by_call.shows_value() && matches!(self.ending, Some(Ok(_)));
        let line = (!is_repeated).then_some(line);
        Step { explanation, origin, is_last: true, program, result, line, settled: None }
    }

    /// The library's text is no place to point a student to, so its steps stand at the call.
    fn origin_of(&self, next: &Next) -> Option<Origin> {
        let running = next.activation;
        let calls = self.machine().calls();
        let depth = (0..=running.depth).rev().find(|&depth| !calls.is_hidden(depth))?;
        let activation = if depth == running.depth { running } else { calls.activation(depth) };
        let pause = self.machine().bytecode().pause(activation.pause);
        let module = self.machine().bytecode().module(pause.unit).clone();
        let tree = module.tree();
        let mut node = pause.node;
        // The machine is at the later statement, but the redex is the earlier one.
        if next.rule == Rule::DropEarlierValue {
            node = self.value_statements[&tree.parent(node).expect("it is in a sequence")].origin;
        }
        Some(Origin { range: tree.range(node), module })
    }
}

// From one stage to the next.
impl Reduction {
    fn rewrite(
        &mut self,
        next: &Next,
        redex: &Path,
        host: &mut Host<'_>,
    ) -> Result<Stage, Box<Failure>> {
        if self.steps_taken == self.most_steps {
            let message =
                format!("The program has not come to a value after {} steps.", self.most_steps);
            let mut failure = self.limit(message, "");
            failure.diagnostic.hint = self.machine().endless_recursion_hint();
            self.is_out_of_steps = true;
            return Err(failure);
        }
        // The machine looks for an interrupt only at calls, and showing the other steps takes time too.
        host(&mut self.driver.machine, Stop::Reached)?;
        self.steps_taken += 1;
        let stage = match self.follow(next, host)? {
            Outcome::InPlace => Stage { result: Some(redex.clone()), ..self.advance(None, host)? },
            Outcome::Substituted(name) => self.advance(Some(name), host)?,
            Outcome::Elsewhere => self.advance(None, host)?,
        };
        for statement in self.value_statements.values_mut() {
            statement.term.mark = None;
        }
        Ok(stage)
    }

    /// Does what a rule says. Whatever cannot fail is left for the machine to do on its way.
    fn follow(&mut self, next: &Next, host: &mut Host<'_>) -> Result<Outcome, Box<Failure>> {
        let activation = next.activation;
        let pause = self.machine().bytecode().pause(activation.pause);
        let module = self.machine().bytecode().module(pause.unit).clone();
        let tree = module.tree();
        match next.rule {
            Rule::Operator => {
                self.driver.execute(host)?;
                if let Some(number) = self.latest_operand(activation).as_number() {
                    self.numerals.computed(number);
                }
            }
            Rule::Apply { .. } => _ = self.driver.execute(host)?,
            Rule::ApplyAtOnce { is_primitive } => {
                self.driver.apply_at_once(host)?;
                // A function of the course's may have changed a pair that a caller holds.
                if !is_primitive {
                    self.callers.clear();
                }
            }
            Rule::Choose => {
                let holds = self.latest_operand(activation).as_boolean() == Some(true);
                self.driver.execute(host)?;
                if let Kind::If { consequent, alternative, .. } = tree[pause.node] {
                    let chosen = if holds { Some(consequent) } else { alternative };
                    // Outside functions, a conditional statement that gives no value gives `undefined`.
                    if activation.depth == 0 {
                        let term = Term::undefined_statement();
                        let origin = pause.node;
                        match chosen {
                            Some(block) => {
                                _ = self
                                    .value_statements
                                    .insert(block, ValueStatement { term, origin })
                            }
                            None => self.keep(origin, term.marked(Mark::Result)),
                        }
                    }
                    if chosen.is_none() {
                        return Ok(Outcome::Elsewhere);
                    }
                }
            }
            Rule::Declare { name, .. } => {
                return Ok(Outcome::Substituted(meaning_of(self.machine(), activation, name)));
            }
            Rule::Return | Rule::EndBody => {}
            Rule::EndBlock => {
                if activation.depth == 0
                    && let Some(statement) = self.value_statements.remove(&pause.node)
                {
                    let term = statement.term.marked(Mark::Result);
                    self.keep_from(pause.node, ValueStatement { term, ..statement });
                }
                return Ok(Outcome::Elsewhere);
            }
            Rule::DropValue => return Ok(Outcome::Elsewhere),
            Rule::DropEarlierValue => {
                let statement = self.value_statement(activation)?;
                self.keep(pause.node, statement.marked(Mark::Result));
                return Ok(Outcome::Elsewhere);
            }
        }
        Ok(Outcome::InPlace)
    }

    /// Goes on to where the next rule applies, or to the end, and reads the program back.
    fn advance(
        &mut self,
        just_declared: Option<Meaning>,
        host: &mut Host<'_>,
    ) -> Result<Stage, Box<Failure>> {
        loop {
            let activation = match self.driver.next_pause(host) {
                Ok(Some(activation)) => activation,
                Ok(None) => return self.finished(host),
                Err(failure)
                    if matches!(failure.diagnostic.code, Code::Limit | Code::Interrupted) =>
                {
                    return Err(failure);
                }
                // No rule has failed, so a name has no value.
                Err(failure) => {
                    let calls = self.machine().calls();
                    let running = calls.activation(calls.depth());
                    let program = self.read_back(running, Redex::Focus, just_declared)?;
                    self.ending = Some(Err(failure));
                    return Ok(Stage { program, result: None, next: None });
                }
            };
            let rule = Rule::at(self.machine(), activation, &self.value_statements);
            if activation.depth == 0 {
                self.pass_top_level(activation, rule.is_some())?;
            }
            if let Some(rule) = rule {
                let program = self.read_back(activation, rule.redex(), just_declared)?;
                return Ok(Stage { program, result: None, next: Some(Next { rule, activation }) });
            }
        }
    }

    /// Notes a statement outside functions that has come to its value.
    fn pass_top_level(&mut self, at: Activation, is_step: bool) -> Result<(), Box<Failure>> {
        let pause = self.machine().bytecode().pause(at.pause);
        let module = self.machine().bytecode().module(pause.unit).clone();
        if pause.kind != PauseKind::Instruction {
            return Ok(());
        }
        let component = &module.tree()[pause.node];
        if let Kind::ExpressionStatement(_) = component {
            let mut statement = self.value_statement(at)?;
            if !is_step {
                self.keep(pause.node, statement.clone());
            }
            self.renamings.apply(&mut statement);
            self.by_call.end_expression(&statement);
        } else if let Kind::Declaration { kind, name, .. } = *component
            && self.by_call.is_in_process()
        {
            let name = Term::name(module.text_of(name), meaning_of(self.machine(), at, name));
            let value = self.term_of(self.latest_operand(at))?;
            let mut declaration = Term::new(Shape::Declaration(kind), vec![name, value]);
            self.renamings.apply(&mut declaration);
            self.by_call.end_declaration(declaration);
        } else if let Kind::If { .. } = component {
            self.by_call.end_predicate();
        }
        Ok(())
    }

    /// Makes `term` the value statement of the block or the program that `statement` stands in.
    fn keep(&mut self, statement: NodeId, term: Term) {
        self.keep_from(statement, ValueStatement { term, origin: statement });
    }

    /// As [`keep`](Self::keep), for a value that may come from deeper inside the statement.
    fn keep_from(&mut self, statement: NodeId, value: ValueStatement) {
        let bytecode = self.driver.machine.bytecode();
        let tree = bytecode.module(bytecode.entry()).tree();
        let mut around = tree.ancestors(statement).skip(1);
        let owner = around.find(|&node| matches!(tree[node], Kind::Block(_) | Kind::Program(_)));
        self.value_statements.insert(owner.expect("the program is around everything"), value);
    }

    fn finished(&mut self, host: &mut Host<'_>) -> Result<Stage, Box<Failure>> {
        self.ending = Some(self.driver.machine.value_for(host));
        let bytecode = self.driver.machine.bytecode();
        let root = bytecode.module(bytecode.entry()).tree().root();
        let statement = self.value_statements.remove(&root);
        let statement = statement.map_or_else(Term::undefined_statement, |it| it.term);
        let mut program = Term::new(Shape::Program, vec![statement]);
        self.renamings.apply(&mut program);
        Ok(Stage { program, result: None, next: None })
    }
}

// Terms.
impl Reduction {
    fn read_back(
        &mut self,
        running: Activation,
        redex: Redex,
        just_declared: Option<Meaning>,
    ) -> Result<Term, Box<Failure>> {
        let machine = &self.driver.machine;
        let substitution = Substitution::new(machine, &self.numerals, self.bounds, just_declared);
        let value_statements = &self.value_statements;
        let callers = &mut self.callers;
        let mut read_back = ReadBack { machine, callers, value_statements, substitution, redex };
        let program = read_back.program(running);
        self.components_so_far += self.bounds.components - read_back.substitution.room();
        let mut program = program.map_err(|TooLarge| self.too_large())?;
        self.renamings.apply(&mut program);
        Ok(program)
    }

    fn latest_operand(&self, activation: Activation) -> Value {
        *self.machine().calls().operands(activation).last().expect("the instruction takes one")
    }

    fn value_statement(&self, activation: Activation) -> Result<Term, Box<Failure>> {
        let value = self.term_of(self.latest_operand(activation))?;
        Ok(Term::new(Shape::ExpressionStatement, vec![value]))
    }

    fn term_of(&self, value: Value) -> Result<Term, Box<Failure>> {
        let term =
            Substitution::new(self.machine(), &self.numerals, self.bounds, None).value(value);
        term.map_err(|TooLarge| self.too_large())
    }

    fn too_large(&self) -> Box<Failure> {
        let hint =
            "Substitution writes a value out wherever its name stood. Try smaller arguments.";
        if self.bounds.components == components_in_memory(self.machine()) {
            let mebibytes = self.machine().options().max_memory >> 20;
            let message =
                format!("Showing the program needs more memory than the limit of {mebibytes} MiB.");
            let mut failure = self.limit(message, hint);
            failure.advises_more_memory = true;
            return failure;
        }
        let message = format!(
            "The program has grown by more than {MOST_GROWTH} components, which is too large to show."
        );
        self.limit(message, hint)
    }

    fn limit(&self, message: String, hint: &str) -> Box<Failure> {
        Box::new(self.machine().failure_here(Code::Limit, message, hint))
    }
}

/// Terms are outside the machine's heap, so they get as much memory again.
fn components_in_memory(machine: &Machine) -> usize {
    machine.options().max_memory / BYTES_PER_COMPONENT
}
