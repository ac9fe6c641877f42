//! Why an instruction cannot take the values that are on the stash.

use analysis::{AcademyModule, Binding, Chapter, hints};
use syntax::{Code, Diagnostic, Kind, quoted};

use super::{Component, Explainer};
use crate::bytecode::Op;
use crate::fault::Fault;
use crate::value::{Part, Value, tag};

impl Explainer<'_> {
    pub(crate) fn wrong_operands(self, op: Op) -> Fault {
        let top = self.calls.state.operand(0);
        if self.is_in_hidden_call() {
            return self.wrong_operands_in_hidden_call(op, top);
        }
        let Component { module, node } = self.component(self.calls.depth());
        let kind = &module.tree()[node];
        match op {
            Op::Negate => self.view.expects("-", "a number", top),
            Op::Not => self.view.expects("!", "a boolean", top),
            Op::Spread { .. } => self.view.expects("...", "an array", top),
            Op::Part { part: Part::Head } => self.view.expects("head", "a pair", top),
            Op::Part { part: Part::Tail } => self.view.expects("tail", "a pair", top),
            Op::Thunk => self.not_a_stream(top),
            Op::Branch { .. } if let Kind::Logical { operator, .. } = kind => {
                self.view.expects(operator.as_str(), "a boolean on its left", top)
            }
            Op::Branch { .. } => {
                let got = self.view.describe(top);
                Fault::wrong_type(format!("A condition must be a boolean, but this one is {got}."))
                    .with_culprit(top)
            }
            _ => {
                let Kind::Binary { operator, .. } = kind else {
                    unreachable!("{op:?} takes operands of any type")
                };
                self.wrong_pair_of_operands(op, operator.as_str(), module.language_at(node).chapter)
            }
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

    fn wrong_pair_of_operands(self, op: Op, operator: &str, chapter: Chapter) -> Fault {
        let left = self.calls.state.operand(1);
        let right = self.calls.state.operand(0);
        let takes_strings = matches!(op, Op::Add | Op::Compare { .. });
        let wanted = if takes_strings { "two numbers or two strings" } else { "two numbers" };
        let got = format!("{} and {}", self.view.describe(left), self.view.describe(right));
        let fault = Fault::wrong_type(format!("`{operator}` expects {wanted}, but got {got}."));
        let has_undefined = left == Value::UNDEFINED || right == Value::UNDEFINED;
        let fault = fault.with_culprit(self.odd_one_out(left, right, takes_strings));
        match op {
            // Nobody means to put `undefined` in a string.
            Op::Add if !has_undefined && (left.is_string() || right.is_string()) => {
                fault.with_hint(hints::STRINGIFY)
            }
            // Source §1 has neither of these, and from §3 on equality takes any values.
            Op::Compare { relation } if relation.is_equality() && chapter == Chapter::Two => {
                fault.with_hint(hints::EQUALITY_IN_CHAPTER_TWO)
            }
            _ => fault,
        }
    }

    /// Of two operands that do not go together, the one that is more likely the mistake.
    fn odd_one_out(self, left: Value, right: Value, takes_strings: bool) -> Value {
        let could_do = |value: Value| value.is_number() || takes_strings && value.is_string();
        if !could_do(left) || !could_do(right) {
            return if could_do(left) || right == Value::UNDEFINED { right } else { left };
        }
        // One is a number and one a string. What is written on the spot is surely meant.
        let Component { module, node } = self.component(self.calls.depth());
        let tree = module.tree();
        let Kind::Binary { left: left_node, right: right_node, .. } = tree[node] else {
            unreachable!("only an operator combination has two operands")
        };
        match (&tree[left_node], &tree[right_node]) {
            (Kind::Literal(_), _) => right,
            (_, Kind::Literal(_)) => left,
            _ if left.is_string() => left,
            _ => right,
        }
    }

    pub(crate) fn wrong_access(self, array: Value, index: Value) -> Fault {
        if !array.is_array() {
            let fault = self.view.expects("[ ]", "an array", array);
            if !array.is_string() {
                return fault;
            }
            let Component { module, node } = self.component(self.calls.depth());
            return if let Kind::Assignment { .. } = module.tree()[node] {
                fault.with_hint("A string cannot be changed. Make a new one with `+`.")
            } else {
                fault.with_hint("For a string, use `char_at`.")
            };
        }
        let got = self.view.describe(index);
        let message =
            format!("An array index must be an integer from 0 to 4294967294, but got {got}.");
        let fault = Fault::wrong_type(message).with_culprit(index);
        if Value::computed(index.float().floor()).as_array_index().is_some() {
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
            .with_culprit(value)
    }

    pub(crate) fn wrong_count(self, function: Value, count: usize) -> Fault {
        let name = self.view.function_name(function);
        let arity = self.view.arity(function);
        let message = format!("{} expects {arity}, but got {count}.", quoted(&name));
        let fault =
            Fault::new(Code::ArgumentCount, message).with_subject(&name).with_culprit(function);
        if function.tag() == tag::CLOSURE
            && let unit = self.view.bytecode.function(self.view.heap.function_of(function)).unit
            && let Some(export) = self.view.bytecode.export_of(unit, &name)
            && let Some(advice) = export.advice_on_older_call(count)
        {
            return fault.with_hint(advice);
        }
        fault
    }

    pub(crate) fn unassigned(self) -> Fault {
        let Component { module, node } = self.component(self.calls.depth());
        let tree = module.tree();
        let name = if let Kind::Assignment { target, .. } = tree[node] { target } else { node };
        let verb = if name == node { "used" } else { "assigned" };
        let message = format!("{} is {verb} before its declaration.", quoted(module.text_of(name)));
        let mut error = Diagnostic::new(Code::UseBeforeDeclaration, tree.range(name), message)
            .with_hint("Until its declaration has been evaluated, the name is `*unassigned*`.");
        if let Some(declaration) = module.scopes.declaration_of(name) {
            error =
                error.with_related(tree.range(module.scopes[declaration].name), "declared here");
        }
        Fault::error(error)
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
