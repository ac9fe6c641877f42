//! A stop in words: the value that was computed last, and one sentence on what the next step does.
//!
//! Both follow from the pause and the stash alone, so they are the same however the stop was reached.

use analysis::{Builtin, Module};
use evaluator::{Activation, Frame, Pause, PauseKind, Unit, Value};
use syntax::{DeclarationKind, Kind, LogicalOperator, NodeId, TextRange, quoted};

use crate::control::parts;
use crate::stack::CallStack;
use crate::variables::Variables;

/// More arguments or names than this are counted, and not listed.
const MOST_LISTED: usize = 3;

const TO_CONSEQUENT: &str = "take the consequent, since the predicate is true";
const TO_RIGHT_OPERAND: &str = "go on to the right operand, which decides the value";

#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    /// Just after an assignment or a call, it says what that has done.
    pub next: String,
    pub computed: Option<Computed>,
}

/// The value on top of the stash, if the last step has put it there.
#[derive(Clone, Debug, PartialEq)]
pub struct Computed {
    pub preview: String,
    pub unit: Unit,
    /// The expression that has this value.
    pub range: TextRange,
}

impl Explanation {
    pub(crate) fn of(stack: CallStack<'_>) -> Explanation {
        let only = |next: &str| Explanation { next: next.to_owned(), computed: None };
        if stack.failure.is_some() {
            return only("This has failed. Step back to see why, or go on to end the program.");
        }
        if let Some(value) = stack.program_value() {
            let value = stack.machine.values().preview(value);
            return only(&format!("The program has finished, and its value is {value}."));
        }
        let Some(pause) = stack.shown_pause() else {
            return only(&inside_library(stack));
        };
        let module = stack.machine.bytecode().module(pause.unit);
        let explainer = Explainer { stack, call: stack.running(), module, pause };
        let next = match pause.kind {
            PauseKind::Statement | PauseKind::Component => {
                format!("Next, {}.", explainer.before_component(pause.node))
            }
            PauseKind::Instruction => format!("Next, {}.", explainer.before_instruction()),
            PauseKind::After => explainer.after(),
            PauseKind::Video => "The last frame of the video has been filtered.".to_owned(),
        };
        Explanation { next, computed: explainer.computed() }
    }
}

fn inside_library(stack: CallStack<'_>) -> String {
    let Some(value) = stack.returned_value(stack.top()) else {
        return "The library is in the middle of this call.".to_owned();
    };
    let value = stack.machine.values().preview(value);
    format!("Your function has returned {value} to the library, which goes on with this call.")
}

struct Explainer<'a> {
    stack: CallStack<'a>,
    call: Activation,
    module: &'a Module,
    pause: Pause,
}

// The sentences.
impl Explainer<'_> {
    fn before_component(&self, node: NodeId) -> String {
        let text = |node| self.text(node);
        match self.module.tree()[node] {
            Kind::Literal(_) => format!("put {} on the stash", text(node)),
            Kind::Name(_) => format!("look up {}, which is in {}", text(node), self.home_of(node)),
            Kind::Lambda(_) => format!("make a function whose environment is {}", self.current()),
            Kind::Unary { operator, .. } => {
                format!("evaluate the operand of `{}`", operator.as_str())
            }
            Kind::Binary { operator, .. } => {
                format!("evaluate the two operands of `{}`, the left one first", operator.as_str())
            }
            Kind::Logical { operator, .. } => {
                format!("evaluate the left operand of `{}`", operator.as_str())
            }
            Kind::Conditional { predicate, .. }
            | Kind::If { predicate, .. }
            | Kind::While { predicate, .. } => {
                format!("evaluate the predicate {}", text(predicate))
            }
            Kind::Application { ref arguments, .. } => match arguments.len() {
                0 => "evaluate the function of this call".to_owned(),
                1 => "evaluate the function of this call, and then its argument".to_owned(),
                _ => "evaluate the function of this call, and then its arguments".to_owned(),
            },
            Kind::Access { .. } => "evaluate the array, and then the index".to_owned(),
            Kind::Array(ref elements) if elements.is_empty() => "make an empty array".to_owned(),
            Kind::Array(_) => "evaluate the elements of a new array".to_owned(),
            Kind::Spread(array) => format!("evaluate {}, to spread its elements", text(array)),
            Kind::Assignment { target, .. } if self.name(target).is_none() => {
                "evaluate the array, the index and the new value".to_owned()
            }
            Kind::Declaration { kind: DeclarationKind::Function, name, .. } => {
                format!("make the function {}, whose environment is {}", text(name), self.current())
            }
            Kind::Assignment { target, value } | Kind::Declaration { name: target, value, .. } => {
                format!("evaluate {}, to give its value to {}", text(value), text(target))
            }
            Kind::Export(declaration) => self.before_component(declaration),
            Kind::ExpressionStatement(expression) => format!("evaluate {}", text(expression)),
            Kind::Return(value) => format!("evaluate {}, and return its value", text(value)),
            Kind::Block(_) | Kind::For { .. } => self.before_scope(node),
            Kind::Break => "leave the loop".to_owned(),
            Kind::Continue => "go on with the loop's next round".to_owned(),
            Kind::Debugger => "go past `debugger`, which does nothing but stop".to_owned(),
            Kind::Program(_) | Kind::Import { .. } | Kind::ExportNames(_) | Kind::Error(_) => {
                unreachable!("there is no pause before {}", text(node))
            }
        }
    }

    fn before_scope(&self, node: NodeId) -> String {
        let scopes = &self.module.scopes;
        let what = if let Kind::For { .. } = self.module.tree()[node] { "loop" } else { "block" };
        let declarations =
            scopes.opened_by(node).into_iter().flat_map(|it| scopes[it].declarations());
        let names: Vec<String> = declarations.map(|id| quoted(self.module.name_of(id))).collect();
        if names.is_empty() {
            format!("enter this {what}, which declares no names")
        } else {
            format!("enter this {what}, with a new frame for {}", listed(&names, "names"))
        }
    }

    fn before_instruction(&self) -> String {
        match self.module.tree()[self.pause.node] {
            Kind::Unary { operator, .. } => {
                format!("apply `{}` to {}", operator.as_str(), self.preview(0))
            }
            Kind::Binary { operator, .. } => {
                format!(
                    "apply `{}` to {} and {}",
                    operator.as_str(),
                    self.preview(1),
                    self.preview(0)
                )
            }
            Kind::Application { .. } => self.before_application(),
            Kind::Access { .. } => {
                format!("take element {} of {}", self.preview(0), self.preview(1))
            }
            Kind::Array(ref elements) => {
                format!("make an array of {}", listed(&self.previews(elements.len()), "values"))
            }
            Kind::Spread(_) => format!("spread the elements of {}", self.preview(0)),
            Kind::Assignment { target, .. } if self.name(target).is_none() => {
                format!(
                    "give element {} of the array the value {}",
                    self.preview(1),
                    self.preview(0)
                )
            }
            Kind::Assignment { target, .. } | Kind::Declaration { name: target, .. } => {
                format!("give {} the value {}", self.binding(target), self.preview(0))
            }
            Kind::While { .. } | Kind::For { .. } => self.branch(
                "begin a round, since the predicate is true",
                "leave the loop, since the predicate is false",
            ),
            Kind::Logical { operator: LogicalOperator::And, .. } => {
                self.branch(TO_RIGHT_OPERAND, "give false, without the right operand")
            }
            Kind::Logical { operator: LogicalOperator::Or, .. } => {
                self.branch("give true, without the right operand", TO_RIGHT_OPERAND)
            }
            Kind::If { alternative: None, .. } => {
                self.branch(TO_CONSEQUENT, "skip the consequent, since the predicate is false")
            }
            Kind::If { .. } | Kind::Conditional { .. } => {
                self.branch(TO_CONSEQUENT, "take the alternative, since the predicate is false")
            }
            Kind::Program(_)
            | Kind::Block(_)
            | Kind::Return(_)
            | Kind::Break
            | Kind::Continue
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Lambda(_)
            | Kind::Error(_) => unreachable!("{} has no instruction", self.text(self.pause.node)),
        }
    }

    /// The way that the value on top of the stash chooses.
    fn branch(&self, if_true: &str, if_false: &str) -> String {
        match self.operand(0).as_boolean() {
            Some(true) => if_true.to_owned(),
            Some(false) => if_false.to_owned(),
            None => format!("fail, since {} is not a boolean", self.preview(0)),
        }
    }

    fn before_application(&self) -> String {
        let tree = self.module.tree();
        let Kind::Application { function, ref arguments } = tree[self.pause.node] else {
            unreachable!("the caller has seen that it is one")
        };
        let function = self.name(function).map_or("the function".to_owned(), quoted);
        if arguments.is_empty() {
            format!("apply {function} to no arguments")
        } else if arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_))) {
            format!("apply {function} to the arguments on the stash")
        } else {
            format!("apply {function} to {}", listed(&self.previews(arguments.len()), "arguments"))
        }
    }

    fn after(&self) -> String {
        let value = self.preview(0);
        let (Kind::Assignment { target, .. } | Kind::Declaration { name: target, .. }) =
            self.module.tree()[self.pause.node]
        else {
            return self.after_mutator().unwrap_or(format!("This call has returned {value}."));
        };
        let place =
            if self.name(target).is_some() { self.binding(target) } else { self.text(target) };
        format!("{place} now has the value {value}.")
    }

    /// What `set_head` and `set_tail` return says nothing of what they have done.
    fn after_mutator(&self) -> Option<String> {
        let Kind::Application { function, ref arguments } = self.module.tree()[self.pause.node]
        else {
            return None;
        };
        let part = match self.module.builtin_of(function)? {
            Builtin::SetHead => "head",
            Builtin::SetTail => "tail",
            _ => return None,
        };
        let &[pair, value] = &arguments[..] else { return None };
        Some(format!("The {part} of {} has been set to {}.", self.text(pair), self.text(value)))
    }
}

// The value computed last.
impl Explainer<'_> {
    fn computed(&self) -> Option<Computed> {
        let tree = self.module.tree();
        let Pause { kind, unit, node, .. } = self.pause;
        let expression = match kind {
            PauseKind::After if matches!(tree[node], Kind::Application { .. }) => node,
            PauseKind::After | PauseKind::Statement | PauseKind::Video => return None,
            PauseKind::Instruction => *parts(self.module, node).last()?,
            PauseKind::Component => self.part_before(node)?,
        };
        let values = self.stack.machine.values();
        let value = if let Kind::Spread(_) = tree[expression] {
            return None;
        } else if let Some(call) = tree.parent(expression)
            && let Kind::Application { function, .. } = tree[call]
            && function == expression
            && values.is_callee_implied(unit, call)
        {
            values.implied_callee(unit, call)?
        } else {
            self.operand(0)
        };
        Some(Computed { preview: values.outline(value), unit, range: tree.range(expression) })
    }

    /// The part of the same combination that is evaluated just before a component.
    fn part_before(&self, node: NodeId) -> Option<NodeId> {
        let tree = self.module.tree();
        let parent = tree.parent(node)?;
        let parts = parts(self.module, self.module.assignment_to(parent).unwrap_or(parent));
        let index = parts.iter().position(|&part| part == node)?;
        parts.get(index.checked_sub(1)?).copied()
    }
}

// The words for things.
impl Explainer<'_> {
    fn text(&self, node: NodeId) -> String {
        quoted(self.module.text_of(node))
    }

    fn name(&self, node: NodeId) -> Option<&str> {
        self.module.tree().name(node)
    }

    /// Such as "`x` in E2".
    fn binding(&self, name: NodeId) -> String {
        format!("{} in {}", self.text(name), self.home_of(name))
    }

    fn home_of(&self, name: NodeId) -> String {
        let name = self.name(name).expect("only a name has a frame");
        self.label(Variables::of(self.stack).frame_with(self.call, name))
    }

    fn current(&self) -> String {
        self.label(self.stack.machine.frames().innermost(self.call))
    }

    fn label(&self, frame: Option<Frame>) -> String {
        let Some(frame) = frame else { return "Global".to_owned() };
        match frame.label {
            Some(label) => format!("E{label}"),
            None => self.stack.machine.frames().module(frame).frame_name(frame.scope).to_owned(),
        }
    }

    /// The value that is so many below the top of the stash.
    fn operand(&self, below: usize) -> Value {
        let operands = self.stack.machine.calls().operands(self.call);
        operands[operands.len() - 1 - below]
    }

    fn preview(&self, below: usize) -> String {
        self.stack.machine.values().preview(self.operand(below))
    }

    /// Of the top values, the oldest first.
    fn previews(&self, count: usize) -> Vec<String> {
        (0..count).rev().map(|below| self.preview(below)).collect()
    }
}

/// Such as "1", "1, 2 and 3" or "9 arguments".
fn listed(items: &[String], plural: &str) -> String {
    match items {
        _ if items.len() > MOST_LISTED => format!("{} {plural}", items.len()),
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}
