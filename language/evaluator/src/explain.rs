//! What to tell a student when evaluation fails, and where.
//!
//! An error inside a hidden unit is shown at the student's own call, and speaks of the function that
//! they named there, since they cannot see the code that failed.

use analysis::{AcademyModule, Binding, Builtin, Module, ScopeId};
use syntax::{Code, Diagnostic, Kind, NodeId, quoted};

use crate::bytecode::Op;
use crate::failure::{Caller, Failure};
use crate::fault::Fault;
use crate::inspect::{Calls, application};
use crate::print::View;
use crate::stop::Stop;
use crate::value::{Part, Value};

/// How many of the pending calls a failure lists, from each end. The arguments of the first few show
/// how an endless recursion has missed its base case.
const INNERMOST: usize = 6;
const OUTERMOST: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Explainer<'a> {
    pub(crate) calls: Calls<'a>,
    pub(crate) view: View<'a>,
}

/// The component that a call is at.
struct Component<'a> {
    module: &'a Module,
    node: NodeId,
}

// Why an instruction cannot take the values that are on the stash.
impl<'a> Explainer<'a> {
    pub(crate) fn wrong_operands(self, op: Op) -> Fault {
        let top = self.calls.state.operand(0);
        if self.is_in_hidden_call() {
            return self.wrong_operands_in_hidden_call(op, top);
        }
        let Component { module, node } = self.component(self.calls.depth());
        match (op, &module.tree()[node]) {
            (Op::Negate, _) => self.view.expects("-", "a number", top),
            (Op::Not, _) => self.view.expects("!", "a boolean", top),
            (Op::Spread { .. }, _) => self.view.expects("...", "an array", top),
            (Op::Part { part: Part::Head }, _) => self.view.expects("head", "a pair", top),
            (Op::Part { part: Part::Tail }, _) => self.view.expects("tail", "a pair", top),
            (Op::Thunk, _) => self.not_a_stream(top),
            (Op::Branch { .. }, Kind::Logical { operator, .. }) => {
                self.view.expects(operator.as_str(), "a boolean on its left", top)
            }
            (Op::Branch { .. }, _) => {
                let got = self.view.describe(top);
                Fault::wrong_type(format!("A condition must be a boolean, but this one is {got}."))
            }
            (_, Kind::Binary { operator, .. }) => {
                self.wrong_pair_of_operands(op, operator.as_str())
            }
            _ => unreachable!("{op:?} takes operands of any type"),
        }
    }

    fn wrong_operands_in_hidden_call(self, op: Op, top: Value) -> Fault {
        let unexpected = |what: &str, value| Fault::Unexpected { what: what.to_owned(), value };
        match op {
            Op::Thunk => unexpected("a stream", top),
            Op::Part { .. } => unexpected("a pair", top),
            Op::Branch { .. } | Op::Not => unexpected("its function to return a boolean", top),
            _ if top.is_number() => unexpected("a number", self.calls.state.operand(1)),
            _ => unexpected("a number", top),
        }
    }

    fn wrong_pair_of_operands(self, op: Op, operator: &str) -> Fault {
        let left = self.calls.state.operand(1);
        let right = self.calls.state.operand(0);
        let takes_strings = matches!(op, Op::Add | Op::Compare { .. });
        let wanted = if takes_strings { "two numbers or two strings" } else { "two numbers" };
        let got = format!("{} and {}", self.view.describe(left), self.view.describe(right));
        let fault = Fault::wrong_type(format!("`{operator}` expects {wanted}, but got {got}."));
        match op {
            _ if left == Value::UNDEFINED || right == Value::UNDEFINED => {
                fault.with_hint("A function that ends without `return` gives `undefined`.")
            }
            Op::Add if left.is_string() || right.is_string() => {
                fault.with_hint("To make a string of a value, use `stringify`.")
            }
            Op::Compare { relation } if relation.is_equality() => {
                fault.with_hint("Before Source §3, compare other values with `equal` or `is_null`.")
            }
            _ => fault,
        }
    }

    pub(crate) fn wrong_access(self, array: Value, index: Value) -> Fault {
        if !array.is_array() {
            let fault = self.view.expects("[ ]", "an array", array);
            return if array.is_string() {
                fault.with_hint("For a string, use `char_at`.")
            } else {
                fault
            };
        }
        let got = self.view.describe(index);
        let fault = Fault::wrong_type(format!(
            "An array index must be an integer from 0 to 4294967294, but got {got}."
        ));
        if index.float().fract() > 0.0 {
            fault.with_hint("Round it with `math_floor`.")
        } else {
            fault
        }
    }

    pub(crate) fn not_a_stream(self, value: Value) -> Fault {
        self.view.expects("stream_tail", "a pair whose tail is a function", value)
    }

    pub(crate) fn not_a_function(self, value: Value) -> Fault {
        if self.is_in_hidden_call() {
            return Fault::Unexpected {
                what: "a function as its first argument".to_owned(),
                value,
            };
        }
        let Component { module, node } = self.component(self.calls.depth());
        let Kind::Application { function, .. } = module.tree()[node] else {
            unreachable!("only an application calls")
        };
        let callee = quoted(module.text_of(function));
        let got = self.view.describe(value);
        Fault::wrong_type(format!("Only a function can be called, but {callee} is {got}."))
    }

    pub(crate) fn wrong_count(self, function: Value, count: usize) -> Fault {
        let name = quoted(&self.view.function_name(function));
        let arity = self.view.arity(function);
        Fault::new(Code::ArgumentCount, format!("{name} expects {arity}, but got {count}."))
    }

    pub(crate) fn unassigned(self) -> Fault {
        let Component { module, node } = self.component(self.calls.depth());
        let tree = module.tree();
        let name = match tree[node] {
            Kind::Assignment { target, .. } => target,
            _ => node,
        };
        let verb = if name == node { "used" } else { "assigned" };
        let message = format!("{} is {verb} before its declaration.", quoted(module.text_of(name)));
        let mut error = Diagnostic::new(Code::UseBeforeDeclaration, tree.range(name), message)
            .with_hint("Until its declaration has been evaluated, the name is `*unassigned*`.");
        if let Some(declaration) = module.scopes.declaration_of(name) {
            error =
                error.with_related(tree.range(module.scopes[declaration].name), "declared here");
        }
        Fault::Error(Box::new(error))
    }

    pub(crate) fn unavailable(self) -> Fault {
        let Component { module, node } = self.component(self.calls.depth());
        let Some(Binding::Academy(export)) = module.scopes.binding(node) else {
            unreachable!("only a name of a module is compiled to `Unavailable`")
        };
        only_on_source_academy(export.name(), Some(export.module()))
    }

    /// For a name on the heap that is unassigned. An imported one stays so if its module does not
    /// run here.
    pub(crate) fn without_value(self, frame: Value, slot: u32) -> Fault {
        let layout = self.view.bytecode.layout(self.view.heap.layout(frame));
        let module = self.view.bytecode.module(layout.unit);
        let declaration = module.scopes[layout.scope].declarations().nth(slot as usize);
        let declaration = declaration.expect("a frame has a slot for each declaration");
        match module.directive(module.scopes[declaration].node) {
            Some(import) => only_on_source_academy(
                module.name_of(declaration),
                AcademyModule::named(&import.path),
            ),
            None => self.unassigned(),
        }
    }

    fn is_in_hidden_call(self) -> bool {
        self.calls.is_hidden(self.calls.depth())
    }

    fn component(self, depth: usize) -> Component<'a> {
        let pause = self.view.bytecode.pause(self.calls.activation(depth).pause);
        Component { module: self.view.bytecode.module(pause.unit), node: pause.node }
    }
}

/// The module is unknown if another file has passed the name on.
fn only_on_source_academy(name: &str, module: Option<AcademyModule>) -> Fault {
    let place = match module {
        Some(module) => format!("the module `{}`, which", module.name()),
        None => "a module that".to_owned(),
    };
    Fault::new(Code::Import, format!("{} is in {place} runs only on Source Academy.", quoted(name)))
        .with_hint("sourcescope can check a program that uses it, but cannot run this part.")
}

// Whom to blame, and where.
impl<'a> Explainer<'a> {
    /// What the machine's owner hears of a fault.
    pub(crate) fn stop(self, fault: Fault) -> Stop {
        match fault {
            Fault::Error(diagnostic) | Fault::NoRoom(diagnostic) => {
                Stop::Failed(Box::new(self.failure(*diagnostic)))
            }
            Fault::Unexpected { what, value } => {
                let function = self.hidden_function(|caller| self.calls_by_name(caller));
                let fault = match function {
                    Some(function) => self.view.expects(function, &what, value),
                    None => Fault::wrong_type(format!(
                        "This call needs {what}, but got {}.",
                        self.view.describe(value)
                    )),
                };
                self.stop(fault)
            }
            Fault::Interrupted => Stop::Interrupted,
            Fault::NeedsAnswer(question) => Stop::Prompt(question),
            Fault::NeedsTime => Stop::Clock,
        }
    }

    /// Whether a hidden call has called a function of its own unit by name, for reasons of its own.
    /// Otherwise it has called one that the student passed, and that one is to blame.
    fn calls_by_name(self, depth: usize) -> bool {
        let Component { module, node } = self.component(depth);
        let Kind::Application { function, .. } = module.tree()[node] else { return false };
        let callee = module.scopes.declaration_of(function);
        callee.is_some_and(|callee| module.scopes[callee].scope == ScopeId::PROGRAM)
    }

    /// Goes outwards from the running call for as long as the caller is hidden and `takes_over`,
    /// and gives the name of the top-level function that it has come to, if students know that name.
    fn hidden_function(self, takes_over: impl Fn(usize) -> bool) -> Option<&'a str> {
        let mut depth = self.calls.depth();
        while depth > 0 && self.calls.is_hidden(depth - 1) && takes_over(depth - 1) {
            depth -= 1;
        }
        let Component { module, node } = self.component(depth);
        let names = module.tree().ancestors(node).filter_map(|node| module.function_name(node));
        let name = names.last()?;
        let bytecode = self.view.bytecode;
        let unit = bytecode.pause(self.calls.activation(depth).pause).unit;
        (Builtin::named(name).is_some() || bytecode.export_of(unit, name).is_some()).then_some(name)
    }

    /// Places an error at the component that the student's innermost call is at.
    pub(crate) fn failure(self, mut diagnostic: Diagnostic) -> Failure {
        if self.is_in_hidden_call()
            && !matches!(diagnostic.code, Code::Limit | Code::UserError)
            && let Some(name) = self.hidden_function(|_| true)
            && !diagnostic.message.starts_with(&quoted(name))
        {
            diagnostic.message = format!("Inside {}: {}", quoted(name), diagnostic.message);
        }
        let callers = self.callers();
        diagnostic.range = callers[0].range;
        Failure { diagnostic, module: callers[0].module.clone(), callers }
    }

    /// The program itself is always among them.
    fn callers(self) -> Vec<Caller> {
        let depths = (0..=self.calls.depth()).filter(|&depth| !self.calls.is_hidden(depth));
        let omitted = depths.clone().count().saturating_sub(INNERMOST + OUTERMOST);
        // A line that says "1 more call" would save nothing.
        if omitted <= 1 {
            return depths.rev().map(|depth| self.caller(depth)).collect();
        }
        let innermost = depths.clone().rev().take(INNERMOST);
        let mut callers: Vec<Caller> = innermost.map(|depth| self.caller(depth)).collect();
        callers[INNERMOST - 1].omitted = omitted;
        for depth in depths.take(OUTERMOST) {
            callers.insert(INNERMOST, self.caller(depth));
        }
        callers
    }

    pub(crate) fn innermost_caller(self) -> Caller {
        let depth = (0..=self.calls.depth()).rfind(|&depth| !self.calls.is_hidden(depth));
        self.caller(depth.expect("the program itself is never hidden"))
    }

    fn caller(self, depth: usize) -> Caller {
        let activation = self.calls.activation(depth);
        let pause = self.view.bytecode.pause(activation.pause);
        let module = self.view.bytecode.module(pause.unit).clone();
        // Of a conditional or a loop that is about to branch, only the condition is at fault.
        let node = match module.tree()[pause.node] {
            Kind::If { predicate, .. }
            | Kind::While { predicate, .. }
            | Kind::For { predicate, .. }
            | Kind::Conditional { predicate, .. } => predicate,
            _ => pause.node,
        };
        let range = module.tree().range(node);
        Caller {
            call: application(self.calls, self.view, activation),
            unit: pause.unit,
            range,
            module,
            omitted: 0,
        }
    }
}
