//! What to tell a student when evaluation fails, and where.

use analysis::{Arity, Binding, Builtin, Module, ScopeId};
use syntax::{Code, Diagnostic, Kind, NodeId, quoted};

use super::{Activation, Machine};
use crate::code::{Op, Unit};
use crate::failure::{Caller, Failure, Fault};
use crate::value::Value;

/// How many of the pending calls a failure lists, from each end.
const INNERMOST: usize = 8;
const OUTERMOST: usize = 3;

impl Machine {
    /// The component that the next instruction came from.
    fn component(&self) -> (&Module, NodeId) {
        let pause = self.pause(self.code.pause_before(self.pc()));
        (self.module(pause.unit), pause.node)
    }

    /// Why an instruction cannot take the values that are on the stash.
    pub(super) fn explain(&self, op: Op) -> Fault {
        if self.is_in_library() {
            return self.explain_in_library(op);
        }
        let (module, node) = self.component();
        let expects = |who: &str, what: &str| self.view().expects(who, what, self.operand(0));
        match (op, &module.tree()[node]) {
            (Op::Outer { .. } | Op::SetOuter { .. } | Op::Unassigned, _) => {
                unassigned(module, node)
            }
            (Op::Unavailable, _) => unavailable(module, node),
            (Op::Negate, _) => expects("-", "a number"),
            (Op::Not, _) => expects("!", "a boolean"),
            (Op::Spread, _) => expects("...", "an array"),
            (Op::Part(part), _) => expects(["head", "tail"][usize::from(part)], "a pair"),
            (Op::Thunk, _) => self.not_a_stream(self.operand(0)),
            (Op::Branch(_), Kind::Logical { operator, .. }) => {
                expects(operator.as_str(), "a boolean on its left")
            }
            (Op::Branch(_), _) => {
                let got = self.view().describe(self.operand(0));
                Fault::wrong_type(format!("A condition must be a boolean, but this one is {got}."))
            }
            (_, Kind::Binary { operator, .. }) => self.wrong_operands(op, operator.as_str()),
            _ => (self.index(self.operand(1), self.operand(0)).err())
                .unwrap_or_else(|| Fault::wrong_type("This component cannot be evaluated.")),
        }
    }

    /// The student cannot see the library's code, so this speaks of what it was given.
    fn explain_in_library(&self, op: Op) -> Fault {
        let top = self.operand(0);
        match op {
            Op::Thunk => self.library_expects("a stream", top),
            Op::Part(_) => self.library_expects("a pair", top),
            Op::Branch(_) => self.library_expects("its function to return a boolean", top),
            _ if top.is_number() => self.library_expects("a number", self.operand(1)),
            _ => self.library_expects("a number", top),
        }
    }

    fn wrong_operands(&self, op: Op, operator: &str) -> Fault {
        let (left, right) = (self.operand(1), self.operand(0));
        let takes_strings = matches!(op, Op::Add | Op::Compare(_));
        let wanted = if takes_strings { "two numbers or two strings" } else { "two numbers" };
        let got = [left, right].map(|value| self.view().describe(value)).join(" and ");
        let fault = Fault::wrong_type(format!("`{operator}` expects {wanted}, but got {got}."));
        match op {
            _ if left == Value::UNDEFINED || right == Value::UNDEFINED => {
                fault.with_hint("A function that ends without `return` gives `undefined`.")
            }
            Op::Add if left.is_string() || right.is_string() => {
                fault.with_hint("To make a string of a value, use `stringify`.")
            }
            Op::Compare(relation) if relation.is_equality() => {
                fault.with_hint("Before Source §3, compare other values with `equal` or `is_null`.")
            }
            _ => fault,
        }
    }

    pub(super) fn not_a_stream(&self, value: Value) -> Fault {
        self.view().expects("stream_tail", "a pair whose tail is a function", value)
    }

    pub(super) fn not_a_function(&self, value: Value) -> Fault {
        if self.is_in_library() {
            return self.library_expects("a function as its first argument", value);
        }
        let (module, node) = self.component();
        let callee = match module.tree()[node] {
            Kind::Application { function, .. } => function,
            _ => node,
        };
        let (callee, got) = (quoted(module.text_of(callee)), self.view().describe(value));
        Fault::wrong_type(format!("Only a function can be called, but {callee} is {got}."))
    }

    pub(super) fn check_count(
        &self,
        function: Value,
        arity: Arity,
        count: usize,
    ) -> Result<(), Fault> {
        if arity.accepts(count) {
            return Ok(());
        }
        let name = quoted(&self.view().function_name(function));
        Err(Fault::new(Code::ArgumentCount, format!("{name} expects {arity}, but got {count}.")))
    }

    /// The library's own code calls `error(value, "a list")` to say what it expected instead.
    pub(super) fn reword_library_error(
        &self,
        fault: Fault,
        builtin: Builtin,
        arguments: &[Value],
    ) -> Fault {
        let (module, node) = self.component();
        match (arguments, &module.tree()[node]) {
            (&[value, wanted], &Kind::Application { function, .. })
                if self.is_in_library()
                    && builtin.name() == "error"
                    && module.text_of(function) == "error" =>
            {
                self.library_expects(&self.heap.text(wanted), value)
            }
            _ => fault,
        }
    }

    /// Blames the innermost library function that the student named or passed as a value, and not
    /// one that the library calls for reasons of its own.
    fn library_expects(&self, what: &str, value: Value) -> Fault {
        let function = self.outermost_library_function(|caller| {
            let (module, node) =
                (self.module(Unit::LIBRARY), self.pause(self.activation(caller).pause).node);
            let Kind::Application { function, .. } = module.tree()[node] else { return false };
            matches!(module.scopes.binding(function),
                Some(Binding::Declared(callee)) if module.scopes[callee].scope == ScopeId::PROGRAM)
        });
        self.view().expects(function, what, value)
    }

    /// Goes outwards from the running library function, through those of its callers in the
    /// library whose depth `counts`.
    fn outermost_library_function(&self, counts: impl Fn(usize) -> bool) -> &str {
        let callers = (0..self.depth()).rev();
        let outermost = callers.take_while(|&depth| self.is_library_call(depth) && counts(depth));
        let function = self.code.function_at(self.pc_at(outermost.last().unwrap_or(self.depth())));
        let module = self.module(Unit::LIBRARY);
        let names =
            module.tree().ancestors(function.node).filter_map(|node| module.function_name(node));
        names.last().unwrap_or_default()
    }

    /// An error of the given kind at the component that is being evaluated.
    pub fn failure_here(&self, code: Code, message: String, hint: Option<String>) -> Failure {
        self.failure(Diagnostic { hint, ..Diagnostic::new(code, Default::default(), message) })
    }

    pub(super) fn failure(&self, mut diagnostic: Diagnostic) -> Failure {
        if self.is_in_library() && !matches!(diagnostic.code, Code::Limit | Code::UserError) {
            let name = quoted(self.outermost_library_function(|_| true));
            if !diagnostic.message.starts_with(&name) {
                diagnostic.message = format!("Inside {name}: {}", diagnostic.message);
            }
        }
        let mut depths: Vec<usize> =
            (0..=self.depth()).rev().filter(|&depth| !self.is_library_call(depth)).collect();
        let omitted = depths.len().saturating_sub(INNERMOST + OUTERMOST);
        let omitted =
            if omitted > 1 { depths.drain(INNERMOST..INNERMOST + omitted).len() } else { 0 };
        let mut callers: Vec<Caller> =
            depths.iter().map(|&depth| self.caller(self.activation(depth))).collect();
        if let Some(last_inner) = callers.get_mut(INNERMOST - 1) {
            last_inner.omitted = omitted;
        }
        let innermost =
            callers.first().cloned().unwrap_or_else(|| self.caller(self.activation(self.depth())));
        Failure {
            diagnostic: Diagnostic { range: innermost.range, ..diagnostic },
            module: innermost.module,
            callers,
        }
    }

    fn caller(&self, activation: Activation) -> Caller {
        let pause = self.pause(activation.pause);
        let module = self.module(pause.unit).clone();
        // Of a conditional or a loop that is about to branch, only the condition is at fault.
        let node = match module.tree()[pause.node] {
            Kind::If { predicate, .. }
            | Kind::While { predicate, .. }
            | Kind::For { predicate, .. }
            | Kind::Conditional { predicate, .. } => predicate,
            _ => pause.node,
        };
        Caller {
            name: self.name_of(activation),
            range: module.tree().range(node),
            module,
            omitted: 0,
        }
    }
}

fn unavailable(module: &Module, name: NodeId) -> Fault {
    let Some(Binding::Academy(export)) = module.scopes.binding(name) else {
        unreachable!("only a name of a module is compiled to `Unavailable`")
    };
    let message = format!(
        "`{}` is in the module `{}`, which runs only on Source Academy.",
        export.name(),
        export.module().name()
    );
    Fault::new(Code::Import, message)
}

fn unassigned(module: &Module, node: NodeId) -> Fault {
    let tree = module.tree();
    let (name, verb) = match tree[node] {
        Kind::Assignment { target, .. } => (tree.without_parentheses(target), "assigned"),
        _ => (node, "used"),
    };
    let message = format!("{} is {verb} before its declaration.", quoted(module.text_of(name)));
    let mut diagnostic = Diagnostic::new(Code::UseBeforeDeclaration, tree.range(name), message)
        .with_hint("Until its declaration has been evaluated, the name is `*unassigned*`.");
    if let Some(declaration) = module.scopes.declaration_of(name) {
        diagnostic =
            diagnostic.with_related(tree.range(module.scopes[declaration].name), "declared here");
    }
    Fault::Error(Box::new(diagnostic))
}
