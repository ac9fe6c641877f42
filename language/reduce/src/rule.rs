//! The rules of the model: at which pauses one applies, and the sentence that explains it.

use analysis::Module;
use evaluator::{Activation, Closure, Machine, PauseKind, Type, Value};
use syntax::{DeclarationKind, Kind, NodeId, UnaryOperator};

use crate::obstacle::is_substitutable;
use crate::print::quotation;
use crate::read_back::{Redex, ValueStatements};
use crate::substitute::without_export;
use crate::term::{Shape, Term};

/// A sentence names no more operands than this.
const MOST_LISTED: usize = 8;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Rule {
    /// An operator combination is replaced by its value.
    Operator,
    /// An application is replaced by the body of the function, which has these parameters.
    Apply { parameters: Vec<String> },
    /// An application is replaced by its result. The function is primitive, or treated as if it were.
    ApplyAtOnce { is_primitive: bool },
    /// A conditional or a logical composition is replaced by the way that its predicate chooses.
    Choose,
    /// A declaration goes, and its value is substituted for its name.
    Declare { name: NodeId, is_function: bool },
    /// A function's body is replaced by the expression of a return statement.
    Return,
    /// A function's body is replaced by `undefined`, since none of it is left.
    EndBody,
    /// A block is replaced by its value statement, if it has one.
    EndBlock,
    /// In a function, a statement goes when it has its value.
    DropValue,
    /// Outside functions, a value statement goes when the next statement has a value too.
    DropEarlierValue,
}

impl Rule {
    pub(crate) fn at(
        machine: &Machine,
        activation: Activation,
        value_statements: &ValueStatements,
    ) -> Option<Rule> {
        let pause = machine.bytecode().pause(activation.pause);
        let tree = machine.bytecode().module(pause.unit).tree();
        let node = without_export(tree, pause.node);
        let parent = tree.parent(node).expect("no pause is at the program itself");
        let is_body = |block| matches!(tree.parent(block), Some(it) if is_lambda(&tree[it]));
        match pause.kind {
            PauseKind::Statement => {
                if let Kind::Declaration { kind: DeclarationKind::Function, name, .. } = tree[node]
                {
                    return Some(Rule::Declare { name, is_function: true });
                }
                // A body that is one return statement is shown as its expression from the start.
                let is_whole_body = || is_body(parent) && tree.statements(parent).len() == 1;
                (matches!(tree[node], Kind::Return(_)) && !is_whole_body()).then_some(Rule::Return)
            }
            PauseKind::Instruction => match tree[node] {
                Kind::Declaration { name, value, .. } => {
                    let is_function = is_lambda(&tree[value]);
                    Some(Rule::Declare { name, is_function })
                }
                Kind::Unary { operator: UnaryOperator::Negate, .. } => {
                    // `-3` is a value already.
                    let operand = machine.calls().operands(activation).last()?.as_number();
                    (!operand.is_some_and(|it| it.is_sign_positive() && !it.is_nan()))
                        .then_some(Rule::Operator)
                }
                Kind::Unary { .. } | Kind::Binary { .. } => Some(Rule::Operator),
                Kind::Conditional { .. } | Kind::Logical { .. } | Kind::If { .. } => {
                    Some(Rule::Choose)
                }
                Kind::Application { ref arguments, .. } => {
                    Rule::for_application(machine, activation, arguments.len())
                }
                Kind::Block(_) if is_body(node) => Some(Rule::EndBody),
                Kind::Block(_) => Some(Rule::EndBlock),
                Kind::ExpressionStatement(_) if activation.depth > 0 => Some(Rule::DropValue),
                Kind::ExpressionStatement(_) => {
                    value_statements.contains_key(&parent).then_some(Rule::DropEarlierValue)
                }
                Kind::Program(_)
                | Kind::Return(_)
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
                | Kind::Lambda(_)
                | Kind::Assignment { .. }
                | Kind::Access { .. }
                | Kind::Array(_)
                | Kind::Spread(_)
                | Kind::Error(_) => unreachable!("no text that is shown has such an instruction"),
            },
            PauseKind::Component | PauseKind::After | PauseKind::Video => None,
        }
    }

    fn for_application(machine: &Machine, activation: Activation, count: usize) -> Option<Rule> {
        let values = machine.values();
        let pause = machine.bytecode().pause(activation.pause);
        let operands = machine.calls().operands(activation);
        let (before, arguments) = operands.split_at(operands.len() - count);
        let function = values.implied_callee(pause.unit, pause.node).or(before.last().copied());
        let function = function.expect("the function is implied, or on the stash");
        match values.closure(function) {
            Some(closure) if is_looked_into(machine, closure) => {
                let module = machine.bytecode().module(closure.unit);
                Some(Rule::Apply { parameters: parameters_of(module, closure.lambda) })
            }
            Some(_) => Some(Rule::ApplyAtOnce { is_primitive: false }),
            None => match (values.predeclared_name(function), arguments) {
                // These are how lists and pairs are written, so they are values already.
                (Some("list"), [_, ..]) => None,
                (Some("pair"), &[_, tail]) if !is_list(machine, tail) => None,
                (name, _) => Some(Rule::ApplyAtOnce { is_primitive: name.is_some() }),
            },
        }
    }

    pub(crate) fn redex(&self) -> Redex {
        match self {
            Rule::Return => Redex::Body,
            Rule::DropEarlierValue => Redex::EarlierValue,
            Rule::Operator
            | Rule::Apply { .. }
            | Rule::ApplyAtOnce { .. }
            | Rule::Choose
            | Rule::Declare { .. }
            | Rule::EndBody
            | Rule::EndBlock
            | Rule::DropValue => Redex::Focus,
        }
    }

    /// `result` is what has taken the place of the redex, where that is known.
    pub(crate) fn explain(&self, redex: &Term, result: Option<&Term>) -> String {
        let parts = &redex.children[..];
        let gives = result.map(|it| format!(", which gives {}", quotation(it))).unwrap_or_default();
        match self {
            Rule::Operator => {
                let (Shape::Unary(operator) | Shape::Binary { operator, .. }) = redex.shape else {
                    unreachable!("the redex is an operator combination")
                };
                format!("Apply the operator `{operator}` to {}{gives}.", listed(parts))
            }
            Rule::Apply { parameters } if parameters.is_empty() => {
                format!("Replace the application by the body of {}.", quotation(&parts[0]))
            }
            Rule::Apply { parameters } => {
                let replacements = parameters.iter().zip(&parts[1..]);
                let replacements =
                    replacements.map(|(name, value)| format!("{} for `{name}`", quotation(value)));
                format!(
                    "Replace the application by the body of {}, substituting {}.",
                    quotation(&parts[0]),
                    joined(replacements.collect())
                )
            }
            Rule::ApplyAtOnce { is_primitive } => {
                let function = quotation(&parts[0]);
                let to = if parts.len() > 1 { " to " } else { "" };
                let arguments = listed(&parts[1..]);
                if *is_primitive {
                    format!("Apply the primitive function {function}{to}{arguments}{gives}.")
                } else {
                    format!("Apply {function}{to}{arguments} in one step{gives}.")
                }
            }
            Rule::Choose => explain_choice(redex).to_owned(),
            Rule::Declare { is_function: true, .. } => {
                format!("Declare the function {}, which shows as its name.", quotation(&parts[0]))
            }
            Rule::Declare { .. } => format!(
                "Substitute {} for {} in the statements that follow.",
                quotation(&parts[1]),
                quotation(&parts[0])
            ),
            Rule::Return => "Replace the body by the return expression.".to_owned(),
            Rule::EndBody => {
                "The body has ended without a return statement, so its value is `undefined`."
                    .to_owned()
            }
            Rule::EndBlock => match parts.first() {
                Some(statement) => {
                    format!("The block ends, with the value {}.", quotation(statement))
                }
                None => "The block ends, with no value.".to_owned(),
            },
            Rule::DropValue => format!("Drop the value {}, which nothing uses.", quotation(redex)),
            Rule::DropEarlierValue => {
                format!(
                    "Drop the value {}, since the next statement has one too.",
                    quotation(redex)
                )
            }
        }
    }
}

/// Whether an application of a function is replaced by its body, and not at once by its result.
fn is_looked_into(machine: &Machine, closure: Closure) -> bool {
    let module = machine.bytecode().module(closure.unit);
    if machine.bytecode().is_hidden(closure.unit) {
        machine.options().library_replacements.contains(module.text_of(closure.lambda))
    } else {
        is_substitutable(module, closure.lambda)
    }
}

fn explain_choice(redex: &Term) -> &'static str {
    let holds = matches!(&redex.children[0].shape, Shape::Literal(text) if &**text == "true");
    match (&redex.shape, holds) {
        (Shape::Binary { operator: "&&", .. }, true) => {
            "The left operand of `&&` is true, so the right one decides."
        }
        (Shape::Binary { operator: "&&", .. }, false) => {
            "The left operand of `&&` is false, so the right one is not evaluated."
        }
        (Shape::Binary { .. }, true) => {
            "The left operand of `||` is true, so the right one is not evaluated."
        }
        (Shape::Binary { .. }, false) => {
            "The left operand of `||` is false, so the right one decides."
        }
        (_, true) => "The predicate is true, so take the consequent.",
        (_, false) if redex.children.len() > 2 => {
            "The predicate is false, so take the alternative."
        }
        (_, false) => "The predicate is false, and there is no alternative.",
    }
}

fn listed(terms: &[Term]) -> String {
    joined(terms.iter().map(quotation).collect())
}

/// "a", "a and b", or "a, b and c".
fn joined(mut items: Vec<String>) -> String {
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

fn is_lambda(kind: &Kind) -> bool {
    matches!(kind, Kind::Lambda(_))
}

fn parameters_of(module: &Module, lambda: NodeId) -> Vec<String> {
    let Kind::Lambda(lambda) = &module.tree()[lambda] else {
        unreachable!("a closure is made from a lambda")
    };
    lambda.parameters.iter().map(|&name| module.text_of(name).to_owned()).collect()
}

/// The value has been shown in full, so its tails do come to an end.
fn is_list(machine: &Machine, mut value: Value) -> bool {
    while let Some(pair) = machine.values().array(value).filter(|array| array.is_pair()) {
        value = pair.element(1);
    }
    value.type_of() == Type::Null
}
