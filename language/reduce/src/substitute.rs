//! A component of the text as a term, with values in place of the names that have them.

use analysis::{Binding, DeclarationId, Module, ScopeId};
use evaluator::{Closure, Frame, Machine, Type, Unit, Value};
use rustc_hash::FxHashSet;
use syntax::{Kind, NodeId, Tree};

use crate::numerals::Numerals;
use crate::obstacle::is_substitutable;
use crate::term::{Mark, Meaning, Shape, Term};

/// A string counts as one component for each so many characters.
const CHARACTERS_IN_A_COMPONENT: usize = 10;

/// Names are seldom long enough to matter, but each use of one is a copy.
const CHARACTERS_OF_NAME_IN_A_COMPONENT: usize = 40;

/// How large a term may be.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) components: usize,
    /// See [`Options::most_statements_ahead`](crate::Options::most_statements_ahead).
    pub(crate) statements_ahead: usize,
}

/// The term has more components than there is room for.
pub(crate) struct TooLarge;

/// A unit's text, with the frames that give its names their values.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub(crate) unit: Unit,
    pub(crate) module: &'a Module,
    /// `None` stands for Global.
    pub(crate) innermost: Option<Frame>,
}

/// Makes the parts of one term.
pub(crate) struct Substitution<'a> {
    machine: &'a Machine,
    numerals: &'a Numerals,
    /// How many more components the term may have.
    room: usize,
    pub(crate) most_statements_ahead: usize,
    /// The name whose declaration has just been evaluated. Its value is marked wherever it lands.
    just_declared: Option<Meaning>,
    /// The pairs and functions that are being written out. A name that leads back to one of them
    /// stays a name, or the term would never end.
    unfinished: FxHashSet<Value>,
}

impl<'a> Substitution<'a> {
    pub(crate) fn new(
        machine: &'a Machine,
        numerals: &'a Numerals,
        bounds: Bounds,
        just_declared: Option<Meaning>,
    ) -> Substitution<'a> {
        Substitution {
            machine,
            numerals,
            room: bounds.components,
            most_statements_ahead: bounds.statements_ahead,
            just_declared,
            unfinished: FxHashSet::default(),
        }
    }

    pub(crate) fn room(&self) -> usize {
        self.room
    }

    pub(crate) fn spend(&mut self, components: usize) -> Result<(), TooLarge> {
        self.room = self.room.checked_sub(components).ok_or(TooLarge)?;
        Ok(())
    }

    /// A component of which nothing has been evaluated.
    pub(crate) fn component(
        &mut self,
        environment: Environment<'a>,
        node: NodeId,
    ) -> Result<Term, TooLarge> {
        let tree = environment.module.tree();
        let node = without_export(tree, node);
        self.spend(1)?;
        let kind = &tree[node];
        if let Kind::Name(_) = kind {
            self.name(environment, node)
        } else if let Kind::Literal(_) = kind {
            let text = environment.module.text_of(node);
            self.spend(text.len() / CHARACTERS_IN_A_COMPONENT)?;
            Ok(Term::leaf(Shape::Literal(text.into())))
        } else if let Kind::Block(statements) = kind {
            Ok(Term::new(
                Shape::Block,
                syntax::recurse(|| self.statements(environment, statements))?,
            ))
        } else {
            let children = syntax::recurse(|| self.components(environment, kind.children()))?;
            Ok(Term::new(shape_of(kind), children))
        }
    }

    pub(crate) fn components(
        &mut self,
        environment: Environment<'a>,
        nodes: impl Iterator<Item = NodeId>,
    ) -> Result<Vec<Term>, TooLarge> {
        nodes.map(|node| self.component(environment, node)).collect()
    }

    /// Those that take no part in the evaluation are left out, and so are those too far ahead.
    pub(crate) fn statements(
        &mut self,
        environment: Environment<'a>,
        statements: &[NodeId],
    ) -> Result<Vec<Term>, TooLarge> {
        let tree = environment.module.tree();
        let mut shown = statements.iter().copied().filter(|&node| is_shown(&tree[node]));
        let mut terms =
            self.components(environment, shown.by_ref().take(self.most_statements_ahead))?;
        if shown.next().is_some() {
            terms.push(Term::leaf(Shape::MoreStatements));
        }
        Ok(terms)
    }

    fn declared_name(&mut self, spelling: &str, meaning: Meaning) -> Result<Term, TooLarge> {
        self.spend(spelling.len() / CHARACTERS_OF_NAME_IN_A_COMPONENT)?;
        Ok(Term::name(spelling, meaning))
    }

    fn name(&mut self, environment: Environment<'a>, node: NodeId) -> Result<Term, TooLarge> {
        let spelling = environment.module.text_of(node);
        let Found { meaning, value } = look_up(self.machine, environment, node);
        let term = match value {
            Some(value) if !self.unfinished.contains(&value) => self.value(value)?,
            _ => self.declared_name(spelling, meaning)?,
        };
        Ok(if self.just_declared == Some(meaning) { term.marked(Mark::Result) } else { term })
    }

    pub(crate) fn value(&mut self, value: Value) -> Result<Term, TooLarge> {
        let values = self.machine.values();
        self.spend(1)?;
        if let Some(name) = values.predeclared_name(value) {
            return Ok(Term::name(name, Meaning::Predeclared));
        }
        if let Some(closure) = values.closure(value) {
            return self.writing_out(value, |this| this.closure(closure));
        }
        if values.array(value).is_some_and(|array| array.is_pair()) {
            return self.writing_out(value, |this| this.pair(value));
        }
        if let Some(length) = values.text_length(value) {
            self.spend(length / CHARACTERS_IN_A_COMPONENT)?;
            // Only an interrupt or the memory limit keeps a string from being printed.
            let text = self.machine.printed(value).unwrap_or_else(|_| "\"...\"".to_owned());
            return Ok(Term::leaf(Shape::Literal(text.into())));
        }
        let text = values.preview(value);
        if let Some(number) = value.as_number() {
            return Ok(self.number(number, &text));
        }
        Ok(match value.type_of() {
            Type::Boolean | Type::Null => Term::leaf(Shape::Literal(text.into())),
            Type::Undefined => Term::name(&text, Meaning::Predeclared),
            _ => Term::leaf(Shape::Opaque(text.into())),
        })
    }

    /// A number as a program would have it. Source prints negative zero as `0`, but here it keeps
    /// its sign, since dividing by it gives another result.
    fn number(&self, number: f64, printed: &str) -> Term {
        let magnitude = match self.numerals.written(number).unwrap_or(printed.trim_matches('-')) {
            name @ ("NaN" | "Infinity") => Term::name(name, Meaning::Predeclared),
            digits => Term::leaf(Shape::Literal(digits.into())),
        };
        if number.is_sign_negative() && !number.is_nan() {
            Term::new(Shape::Unary("-"), vec![magnitude])
        } else {
            magnitude
        }
    }

    fn writing_out(
        &mut self,
        value: Value,
        write: impl FnOnce(&mut Self) -> Result<Term, TooLarge>,
    ) -> Result<Term, TooLarge> {
        let is_outermost = self.unfinished.insert(value);
        let term = syntax::recurse(|| write(self));
        if is_outermost {
            self.unfinished.remove(&value);
        }
        term
    }

    /// A function that is declared with a name shows as that name, and any other as its lambda.
    fn closure(&mut self, closure: Closure) -> Result<Term, TooLarge> {
        let bytecode = self.machine.bytecode();
        let module = &**bytecode.module(closure.unit);
        let tree = module.tree();
        let environment =
            Environment { unit: closure.unit, module, innermost: closure.environment };
        let parent = tree.parent(closure.lambda).expect("a lambda is inside the program");
        if bytecode.is_hidden(closure.unit) {
            Ok(unshown_function())
        } else if let Kind::Declaration { name, .. } = tree[parent] {
            let meaning = look_up(self.machine, environment, name).meaning;
            self.declared_name(module.text_of(name), meaning)
        } else if is_substitutable(module, closure.lambda) {
            self.component(environment, closure.lambda)
        } else {
            Ok(unshown_function())
        }
    }

    /// `list(1, 2)` if the tails end in `null`, and otherwise `pair(1, pair(2, 3))`.
    fn pair(&mut self, first: Value) -> Result<Term, TooLarge> {
        let values = self.machine.values();
        let mut heads = Vec::new();
        let mut rest = first;
        while let Some(pair) = values.array(rest).filter(|array| array.is_pair()) {
            heads.push(self.value(pair.element(0))?);
            rest = pair.element(1);
        }
        if rest.type_of() == Type::Null {
            heads.insert(0, Term::name("list", Meaning::Predeclared));
            return Ok(Term::new(Shape::Application, heads));
        }
        let mut term = self.value(rest)?;
        for head in heads.into_iter().rev() {
            let function = Term::name("pair", Meaning::Predeclared);
            term = Term::new(Shape::Application, vec![function, head, term]);
        }
        Ok(term)
    }
}

/// One that the library or a module has made, or one of the course's that assigns or loops.
fn unshown_function() -> Term {
    Term::leaf(Shape::Opaque("<function>".into()))
}

/// What a name means, and its value if one is to be substituted.
pub(crate) struct Found {
    pub(crate) meaning: Meaning,
    value: Option<Value>,
}

pub(crate) fn look_up(machine: &Machine, environment: Environment<'_>, name: NodeId) -> Found {
    let Environment { unit, module, innermost } = environment;
    let frames = machine.frames();
    let in_frame = |frame: Frame, declaration: DeclarationId| {
        let value = frames.value(frame, frames.module(frame).scopes[declaration].slot);
        Found {
            meaning: Meaning::Declared { frame: frame.label, unit: frame.unit, declaration },
            value: (value.type_of() != Type::Unassigned).then_some(value),
        }
    };
    let predeclared = Found { meaning: Meaning::Predeclared, value: None };
    match module.scopes.binding(name).expect("an unbound name keeps a program from starting") {
        Binding::Declared(declaration) => {
            let scope = module.scopes[declaration].scope;
            match frames.chain(innermost).find(|it| it.unit == unit && it.scope == scope) {
                Some(frame) => in_frame(frame, declaration),
                None if scope == ScopeId::PROGRAM && machine.bytecode().is_hidden(unit) => {
                    predeclared
                }
                None => {
                    let meaning = Meaning::Declared { frame: None, unit, declaration };
                    Found { meaning, value: None }
                }
            }
        }
        Binding::Prelude(given) => {
            let mut outside = frames.chain(innermost).skip_while(|frame| frame.unit == unit);
            let frame = outside.nth(module.depth_of(given) as usize);
            in_frame(frame.expect("the preludes' frames enclose the file's"), given.declaration)
        }
        Binding::Library(_) | Binding::Academy(_) => predeclared,
        Binding::Outer(_) => unreachable!("only a REPL entry has names from outside"),
    }
}

pub(crate) fn shape_of(kind: &Kind) -> Shape {
    match *kind {
        Kind::Unary { operator, .. } => Shape::Unary(operator.as_str()),
        Kind::Binary { operator, .. } => {
            Shape::Binary { operator: operator.as_str(), precedence: operator.precedence() }
        }
        Kind::Logical { operator, .. } => {
            Shape::Binary { operator: operator.as_str(), precedence: operator.precedence() }
        }
        Kind::Conditional { .. } => Shape::Conditional,
        Kind::Application { .. } => Shape::Application,
        Kind::Lambda(_) => Shape::Lambda,
        Kind::Block(_) => Shape::Block,
        Kind::Declaration { kind, .. } => Shape::Declaration(kind),
        Kind::Return(_) => Shape::Return,
        Kind::If { .. } => Shape::If,
        Kind::ExpressionStatement(_) => Shape::ExpressionStatement,
        Kind::Program(_)
        | Kind::While { .. }
        | Kind::For { .. }
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::Import { .. }
        | Kind::Export(_)
        | Kind::ExportNames(_)
        | Kind::Literal(_)
        | Kind::Name(_)
        | Kind::Assignment { .. }
        | Kind::Access { .. }
        | Kind::Array(_)
        | Kind::Spread(_)
        | Kind::Error(_) => unreachable!("it is a combination in a text that is shown"),
    }
}

/// `export` leaves no trace in a term.
pub(crate) fn without_export(tree: &Tree, node: NodeId) -> NodeId {
    if let Kind::Export(declaration) = tree[node] { declaration } else { node }
}

fn is_shown(kind: &Kind) -> bool {
    !matches!(kind, Kind::Import { .. } | Kind::ExportNames(_) | Kind::Debugger)
}
