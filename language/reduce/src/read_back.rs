//! The machine's whole state as a term.
//!
//! The running call is at some component, the *focus*. Its term is built from there outward. To the
//! left of the way out, all has been evaluated, and the values are on the stash. To the right,
//! nothing has. The finished term then fills the place of the application in the caller, whose term
//! is built outward in the same way, and so on down to the program.
//!
//! While a caller waits, nothing around its application changes. So that part is built once, and is
//! shared by the terms of all the steps until the call returns.

use analysis::{ScopeId, SectionKind};
use evaluator::{Activation, Machine, PauseKind, Value};
use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId, Tree};

use crate::substitute::{Environment, Substitution, TooLarge, look_up, shape_of};
use crate::term::{Mark, Meaning, Path, Shape, Term};

/// A statement outside functions stays when it has its value, since that may be the program's.
/// This has the latest such statement of the program and of each open block, by their nodes.
pub(crate) type ValueStatements = FxHashMap<NodeId, ValueStatement>;

pub(crate) struct ValueStatement {
    pub(crate) term: Term,
    /// The statement that has given the value.
    pub(crate) origin: NodeId,
}

/// Which part of the term is the redex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Redex {
    Focus,
    /// The body of the running call.
    Body,
    /// The value statement before the focus.
    EarlierValue,
    Nothing,
}

/// What is left of a caller, around the application that it waits for.
pub(crate) struct Waiting {
    term: Term,
    /// Where in the term the application is.
    hole: Path,
    components: usize,
}

pub(crate) struct ReadBack<'a> {
    pub(crate) machine: &'a Machine,
    /// By depth, the callers as the step before has found them. It may lack any number at its end.
    pub(crate) callers: &'a mut Vec<Waiting>,
    pub(crate) value_statements: &'a ValueStatements,
    pub(crate) substitution: Substitution<'a>,
    pub(crate) redex: Redex,
}

/// A pending call whose term is being built.
struct PendingCall<'a> {
    environment: Environment<'a>,
    /// Those that have not found their place yet.
    operands: &'a [Value],
}

/// The term for a node on the way out from the focus.
struct Inner {
    node: NodeId,
    term: Term,
}

pub(crate) fn environment_of(machine: &Machine, activation: Activation) -> Environment<'_> {
    let unit = machine.bytecode().pause(activation.pause).unit;
    let innermost = machine.frames().innermost(activation);
    Environment { unit, module: machine.bytecode().module(unit), innermost }
}

impl<'a> ReadBack<'a> {
    pub(crate) fn program(&mut self, running: Activation) -> Result<Term, TooLarge> {
        let mut call = self.call(running);
        let focus = self.focus(&mut call, running)?;
        let mut term = self.outward(call, focus)?;
        if self.redex == Redex::Body {
            term = term.marked(Mark::Redex);
        }
        // A caller that goes on takes a step before its next call, so it is always dropped here.
        self.callers.truncate(running.depth);
        self.substitution.spend(self.callers.iter().map(|caller| caller.components).sum())?;
        for depth in self.callers.len()..running.depth {
            let caller = self.waiting(self.machine.calls().activation(depth))?;
            self.callers.push(caller);
        }
        for caller in self.callers.iter().rev() {
            term = caller.term.with_part(&caller.hole, term);
        }
        Ok(term)
    }

    fn waiting(&mut self, caller: Activation) -> Result<Waiting, TooLarge> {
        let room = self.substitution.room();
        let node = self.machine.bytecode().pause(caller.pause).node;
        let hole = Term::leaf(Shape::Application).marked(Mark::Redex);
        let term = self.outward(self.call(caller), Inner { node, term: hole })?;
        let hole = term.path_to_redex().expect("the hole is marked");
        Ok(Waiting { term, hole, components: room - self.substitution.room() })
    }

    fn call(&self, activation: Activation) -> PendingCall<'a> {
        let environment = environment_of(self.machine, activation);
        PendingCall { environment, operands: self.machine.calls().operands(activation) }
    }

    fn focus(
        &mut self,
        call: &mut PendingCall<'a>,
        running: Activation,
    ) -> Result<Inner, TooLarge> {
        let pause = self.machine.bytecode().pause(running.pause);
        let node = pause.node;
        let kind = &call.environment.module.tree()[node];
        let term = if pause.kind != PauseKind::Instruction {
            self.substitution.component(call.environment, node)?
        } else if let Kind::Block(_) = kind {
            Term::new(Shape::Block, Vec::from_iter(self.value_statement_of(call, node)))
        } else {
            self.partly(call, node, if is_choice(kind) { 1 } else { usize::MAX }, None)?
        };
        let term = if self.redex == Redex::Focus { term.marked(Mark::Redex) } else { term };
        Ok(Inner { node, term })
    }

    /// What is left of a call's function, or of the program, around a term.
    fn outward(&mut self, mut call: PendingCall<'a>, mut inner: Inner) -> Result<Term, TooLarge> {
        let tree = call.environment.module.tree();
        loop {
            let node = tree.parent(inner.node).expect("the way out ends at the program");
            let kind = &tree[node];
            let place = || {
                let place = kind.children().position(|child| child == inner.node);
                place.expect("a node is among its parent's children")
            };
            let term = match kind {
                Kind::Program(_) => return self.top_level(&call, inner),
                // Once a `return` is reached, its expression is all that is left of the body.
                Kind::Return(_) => return Ok(inner.term),
                Kind::Lambda(_) => {
                    if inner.term.shape == Shape::Block {
                        let body = Term::new(Shape::BlockExpression, inner.term.children.clone());
                        return Ok(match inner.term.mark {
                            Some(mark) => body.marked(mark),
                            None => body,
                        });
                    }
                    return Ok(inner.term);
                }
                Kind::Export(_) => inner.term,
                // The predicate has chosen this way.
                Kind::Conditional { .. } | Kind::Logical { .. } | Kind::If { .. }
                    if place() > 0 =>
                {
                    inner.term
                }
                Kind::Block(statements) => {
                    Term::new(Shape::Block, self.sequence(&call, node, statements, inner)?)
                }
                Kind::Declaration { .. }
                | Kind::If { .. }
                | Kind::ExpressionStatement(_)
                | Kind::Unary { .. }
                | Kind::Binary { .. }
                | Kind::Logical { .. }
                | Kind::Conditional { .. }
                | Kind::Application { .. } => {
                    self.partly(&mut call, node, place(), Some(inner.term))?
                }
                Kind::While { .. }
                | Kind::For { .. }
                | Kind::Break
                | Kind::Continue
                | Kind::Debugger
                | Kind::Import { .. }
                | Kind::ExportNames(_)
                | Kind::Literal(_)
                | Kind::Name(_)
                | Kind::Assignment { .. }
                | Kind::Access { .. }
                | Kind::Array(_)
                | Kind::Spread(_)
                | Kind::Error(_) => unreachable!("it is a combination in a text that is shown"),
            };
            inner = Inner { node, term };
        }
    }

    /// A component whose first children are evaluated. `next` is the term for the one after them.
    fn partly(
        &mut self,
        call: &mut PendingCall<'a>,
        node: NodeId,
        evaluated: usize,
        next: Option<Term>,
    ) -> Result<Term, TooLarge> {
        let kind = &call.environment.module.tree()[node];
        self.substitution.spend(1)?;
        let first_is_on_stash = if let Kind::Application { .. } = kind {
            !self.machine.values().is_callee_implied(call.environment.unit, node)
        } else {
            !matches!(kind, Kind::Declaration { .. })
        };
        let done: Vec<NodeId> = kind.children().take(evaluated).collect();
        let mut children = Vec::new();
        for (place, &child) in done.iter().enumerate().rev() {
            children.push(if place > 0 || first_is_on_stash {
                self.operand(call, child)?
            } else {
                self.substitution.component(call.environment, child)?
            });
        }
        children.reverse();
        children.extend(next);
        let to_come = kind.children().skip(children.len());
        children.extend(self.substitution.components(call.environment, to_come)?);
        Ok(Term::new(shape_of(kind), children))
    }

    /// Takes the value of an evaluated node from the stash.
    fn operand(&mut self, call: &mut PendingCall<'a>, node: NodeId) -> Result<Term, TooLarge> {
        let (&value, earlier) = call.operands.split_last().expect("its value is on the stash");
        call.operands = earlier;
        let tree = call.environment.module.tree();
        // These take no step, so they must not change their looks.
        if let Kind::Literal(_) | Kind::Name(_) | Kind::Lambda(_) = tree[node] {
            self.substitution.component(call.environment, node)
        } else {
            self.substitution.value(value)
        }
    }

    /// What is left of the statements of a block or a section.
    fn sequence(
        &mut self,
        call: &PendingCall<'a>,
        owner: NodeId,
        statements: &[NodeId],
        current: Inner,
    ) -> Result<Vec<Term>, TooLarge> {
        let mut terms: Vec<Term> = self.value_statement_of(call, owner).into_iter().collect();
        if self.redex == Redex::EarlierValue {
            terms[0].mark = Some(Mark::Redex);
            self.redex = Redex::Nothing;
        }
        terms.push(current.term);
        let index = index_among(statements, current.node, call.environment.module.tree());
        let to_come = &statements[index.expect("it is one of them") + 1..];
        terms.extend(self.substitution.statements(call.environment, to_come)?);
        Ok(terms)
    }

    fn value_statement_of(&self, call: &PendingCall<'a>, owner: NodeId) -> Option<Term> {
        let is_entry = call.environment.unit == self.machine.bytecode().entry();
        self.value_statements.get(&owner).filter(|_| is_entry).map(|it| it.term.clone())
    }

    fn top_level(&mut self, call: &PendingCall<'a>, current: Inner) -> Result<Term, TooLarge> {
        let module = call.environment.module;
        let tree = module.tree();
        let mut sections = module.scopes.sections();
        let has_current = |&scope: &ScopeId| {
            index_among(module.statements_of(scope), current.node, tree).is_some()
        };
        let section = sections.find(has_current).expect("each statement is in a section");
        let mut children =
            self.sequence(call, tree.root(), module.statements_of(section), current)?;
        if children.last().is_some_and(|last| last.shape != Shape::MoreStatements) {
            children.extend(self.parts(call, &mut sections, children.len())?);
        }
        Ok(Term::new(Shape::Program, children))
    }

    /// The parts of a file that have not begun, each inside the one before. `shown` counts the
    /// statements that stand before them.
    fn parts(
        &mut self,
        call: &PendingCall<'a>,
        sections: &mut dyn Iterator<Item = ScopeId>,
        shown: usize,
    ) -> Result<Option<Term>, TooLarge> {
        let module = call.environment.module;
        let Some(scope) = sections.next() else { return Ok(None) };
        debug_assert!(matches!(
            module.scopes.section(scope).kind,
            SectionKind::Part(_) | SectionKind::Test(_)
        ));
        if shown > self.substitution.most_statements_ahead {
            return Ok(Some(Term::leaf(Shape::MoreStatements)));
        }
        let mut children =
            self.substitution.statements(call.environment, module.statements_of(scope))?;
        if children.last().is_none_or(|last| last.shape != Shape::MoreStatements) {
            let shown = shown + 1 + children.len();
            children.extend(syntax::recurse(|| self.parts(call, sections, shown))?);
        }
        Ok(Some(Term::new(Shape::Part(module.frame_name(scope).into()), children)))
    }
}

/// Statements are in the order of the text, so even among thousands one is soon found.
fn index_among(statements: &[NodeId], statement: NodeId, tree: &Tree) -> Option<usize> {
    let start = |node: NodeId| tree.range(node).start();
    statements.binary_search_by_key(&start(statement), |&node| start(node)).ok()
}

/// Whether its first child decides which of the others is evaluated.
fn is_choice(kind: &Kind) -> bool {
    matches!(kind, Kind::Conditional { .. } | Kind::Logical { .. } | Kind::If { .. })
}

/// What the name of a declaration means, in the call that evaluates it.
pub(crate) fn meaning_of(machine: &Machine, activation: Activation, name: NodeId) -> Meaning {
    look_up(machine, environment_of(machine, activation), name).meaning
}
