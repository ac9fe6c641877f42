//! Applying an abstract function to abstract arguments.

use std::rc::Rc;

use syntax::{Kind, NodeId};

use super::facts::{Callable, Callee, EffectLevel, Maker, Reason, ResultUse, Role};
use super::flow::{Path, Recursion};
use super::state::{ArgumentPart, Arguments, Inference, Operand, Outcome, Purpose, Summary};
use super::value::{AbstractValue, Closure, Detail, Function, Pair, SummaryId};
use crate::description::Description;
use crate::kinds::Kinds;
use crate::scopes::{BindingKind, ScopeId};
use crate::signature::{ArgumentOrder, Signature};

/// Swapping is tried only for a call with at most so many arguments.
const MOST_TO_SWAP: usize = 4;

/// One call, which the program writes or the library makes.
#[derive(Clone, Copy)]
pub(super) struct Application<'b> {
    pub(super) node: NodeId,
    pub(super) arguments: &'b [Operand],
    pub(super) destination: Destination,
}

/// Where the result of a call goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    /// It is the application's value, or a part of that.
    Value,
    /// The library goes on to compute with it.
    Needed,
    Dropped,
}

impl<'a> Inference<'a> {
    pub(super) fn application(
        &mut self,
        node: NodeId,
        function: NodeId,
        written: &[NodeId],
    ) -> Operand {
        let function = self.evaluate(function);
        self.note_callee(function);
        let mut arguments = Arguments::new();
        for &argument in written {
            let argument = self.evaluate(argument);
            self.note_callee(argument);
            arguments.push(argument);
        }
        if written.iter().any(|&argument| matches!(self.tree()[argument], Kind::Spread(_))) {
            self.check_operand(node, function, Role::Called);
            return self.unknown_call();
        }
        let before = self.call.flow;
        let application =
            Application { node, arguments: &arguments, destination: Destination::Value };
        match self.apply(function, application) {
            Ok(result) => result,
            Err(reason) => {
                self.call.flow = before;
                // If the library's callback is what fails, an empty list in its place would only hide that.
                let is_in_callback =
                    matches!(reason, Reason::Inside { function: Callable::Predeclared { .. }, .. });
                if self.takes_notes() && !is_in_callback {
                    self.look_for_swap(function, application);
                }
                arguments.push(function);
                self.fail(node, reason, &arguments).into()
            }
        }
    }

    pub(super) fn apply(
        &mut self,
        function: Operand,
        application: Application<'_>,
    ) -> Result<Operand, Reason<'a>> {
        self.require_role(application.node, function, Role::Called)?;
        let value = self.current(function);
        let result = match self.values.function_in(value) {
            Some(Function::Closure(closure)) => self.apply_closure(closure, application)?,
            Some(Function::Library(builtin)) => self.apply_builtin(builtin, application)?,
            Some(Function::Academy(export)) => {
                let signature = export.signature().expect("only such an export is a function here");
                self.apply_signature(Some(export.name()), signature, application)?.into()
            }
            Some(Function::StreamTail { element }) => {
                self.add_effect(EffectLevel::Unknown);
                self.values.null_or(Pair::Stream { element }).into()
            }
            None if let Detail::Type(value_type) = value.detail
                && let Some(signature) = value_type.signature() =>
            {
                self.apply_signature(None, signature, application)?.into()
            }
            None => self.unknown_call(),
        };
        if result.value.is_never() {
            self.leave_without_value();
        }
        Ok(result)
    }

    fn unknown_call(&mut self) -> Operand {
        self.add_effect(EffectLevel::Unknown);
        AbstractValue::UNKNOWN.into()
    }

    fn apply_closure(
        &mut self,
        closure: Closure,
        application: Application<'_>,
    ) -> Result<Operand, Reason<'a>> {
        let module = &*self.frame(closure.environment).file.module;
        let function = Callable::Lambda { module, lambda: closure.lambda };
        if module.is_broken(closure.lambda) {
            return Ok(self.unknown_call());
        }
        let arity = self.arity(closure);
        let count = application.arguments.len();
        if !arity.accepts(count) {
            return Err(Reason::ArgumentCount { function, arity, count });
        }
        let Some(general_summary) = self.general_summary(closure) else {
            return Ok(self.unknown_call());
        };
        let mut summary = general_summary;
        if let Some(general) = self.summary(summary).outcome.clone() {
            self.meet_needs(function, &general, application)?;
            if let Some(part) = general.selected {
                return Ok(self.selection(&general, part, application));
            }
            let specific = self.specific_summary(closure, &general, application.arguments);
            summary = specific.unwrap_or(summary);
        } else {
            self.note_recursion(summary, application.node);
            self.note_unchanged_call(summary, application);
        }

        self.note_call(general_summary, summary, application);
        let Some(outcome) = self.summary(summary).outcome.clone() else {
            return Ok(self.pending_result(summary).into());
        };
        if let Some(failure) = &outcome.failure {
            return Err(Reason::Inside { function, failure: Rc::clone(failure) });
        }
        self.follow(&outcome, application.node);
        Ok(self.resolved(outcome.result).into())
    }

    /// Does to the present way what a call with this outcome does.
    fn follow(&mut self, outcome: &Outcome<'a>, application: NodeId) {
        self.add_effect(outcome.effect);
        if let Some(summary) = outcome.recursion {
            self.note_recursion(summary, application);
        }
    }

    fn selection(
        &mut self,
        general: &Outcome<'a>,
        part: ArgumentPart,
        application: Application<'_>,
    ) -> Operand {
        self.follow(general, application.node);
        let selected = self.part_of_argument(part, application);
        let value = self.current(selected);
        // If it has none of the kinds that are returned, the call can only end in an error.
        Operand { value: value.narrowed(self.known(general.result).kinds), ..selected }
    }

    fn pending_result(&mut self, summary: SummaryId) -> AbstractValue {
        // A function's call of itself can have no effect that the rest of it does not have.
        let is_itself = self.call.summary == Some(summary);
        self.add_effect(if is_itself { EffectLevel::Local } else { EffectLevel::Unknown });
        self.call.deserves_second_look = true;
        let frame = self.summary(summary).frame;
        self.frames[frame.0 as usize].is_recursive = true;
        AbstractValue { pending: Some(summary), ..AbstractValue::NEVER }
    }

    fn meet_needs(
        &mut self,
        function: Callable<'a>,
        general: &Outcome<'a>,
        application: Application<'_>,
    ) -> Result<(), Reason<'a>> {
        for (&argument, &description) in application.arguments.iter().zip(general.parameters.iter())
        {
            self.note_use(argument, description);
        }
        for need in &general.needs {
            let ArgumentPart { position, path } = need.part;
            let operand = self.part_of_argument(need.part, application);
            if let Err(mut found) = self.require(application.node, operand, need.kinds) {
                found.node = application.arguments[position].node;
                let meant = general.parameters.get(position).filter(|meant| {
                    path == Path::WHOLE && !meant.kinds.intersects(found.description.kinds)
                });
                let expected = meant.copied().unwrap_or(Description::of(need.kinds));
                let needed_at = Some(need.at);
                return Err(Reason::Argument {
                    function,
                    position,
                    path,
                    found,
                    expected,
                    needed_at,
                });
            }
        }
        Ok(())
    }

    fn part_of_argument(&mut self, part: ArgumentPart, application: Application<'_>) -> Operand {
        let argument = application.arguments[part.position];
        part.path.parts().fold(argument, |pair, part| self.part(pair, part))
    }

    fn look_for_swap(&mut self, function: Operand, application: Application<'_>) {
        let count = application.arguments.len();
        if count > MOST_TO_SWAP {
            return;
        }
        for order in ArgumentOrder::others(count) {
            let arguments: Arguments = order.applied_to(application.arguments).collect();
            let swapped = Application { arguments: &arguments, ..application };
            if !self.seem_meant(function, &arguments) {
                continue;
            }
            let flow = self.call.flow;
            // The attempt has an activation of its own, so that it leaves no trace in this one.
            let fits = self.within(self.call.frame, Purpose::Lookup, |this| {
                this.call.flow = flow;
                this.apply(function, swapped).is_ok() && this.call.flow.is_reachable
            });
            if fits {
                self.facts.fitting_orders.insert(application.node, order);
                return;
            }
        }
    }
}

// What the checks are told about calls.
impl Inference<'_> {
    /// Whether each argument may be what its parameter is meant for, which asks more than success.
    fn seem_meant(&mut self, function: Operand, arguments: &[Operand]) -> bool {
        let value = self.current(function);
        let of_signature = |signature: Option<&Signature>| {
            let parameters = signature.map_or(&[][..], |signature| signature.parameters);
            parameters.iter().map(|parameter| parameter.value_type.kinds()).collect()
        };
        let meant: Vec<Kinds> = match self.values.function_in(value) {
            Some(Function::Library(builtin)) => of_signature(builtin.signature()),
            Some(Function::Academy(export)) => of_signature(export.signature()),
            Some(Function::Closure(closure)) => {
                let general = self.finished_or_begun(closure);
                let Some(outcome) = general.and_then(|it| self.summary(it).outcome.as_ref()) else {
                    return false;
                };
                outcome.parameters.iter().map(|parameter| parameter.kinds).collect()
            }
            Some(Function::StreamTail { .. }) | None => return false,
        };
        arguments.iter().zip(meant).all(|(&it, meant)| self.current(it).kinds.intersects(meant))
    }

    pub(super) fn note_callee(&mut self, operand: Operand) {
        if self.takes_notes()
            && let Some(node) = operand.node
            && self.facts.callee(node).is_none()
            && let Some(callee) = self.callee(operand)
        {
            self.facts.callees.insert(node, callee);
        }
    }

    fn callee(&mut self, operand: Operand) -> Option<Callee> {
        let scopes = &self.call.module.scopes;
        if let Some(subject) = operand.subject
            && subject.path == Path::WHOLE
            && scopes[subject.declaration].kind == BindingKind::Parameter
        {
            return Some(Callee::Parameter(subject.declaration));
        }
        let value = self.known(operand.value);
        match self.values.function_in(value).filter(|_| value.kinds == Kinds::FUNCTION)? {
            Function::Closure(closure) => {
                let module = &self.frame(closure.environment).file.module;
                if self.is_own(module) {
                    let function = scopes.scope_at(closure.lambda);
                    Some(Callee::Lambda { function, maker: self.maker(closure) })
                } else {
                    (!module.is_broken(closure.lambda))
                        .then(|| Callee::Elsewhere(self.arity(closure)))
                }
            }
            Function::Library(builtin) => Some(Callee::Library(builtin)),
            Function::Academy(export) => Some(Callee::Academy(export)),
            Function::StreamTail { .. } => None,
        }
    }

    fn maker(&self, closure: Closure) -> Maker {
        let mut maker = None;
        for id in self.enclosing_frames(closure.environment) {
            let frame = self.frame(id);
            let may_be_of_another_call =
                frame.is_recursive && self.call.purpose == Purpose::SecondLook;
            if frame.function != ScopeId::PROGRAM
                && (may_be_of_another_call
                    || self.enclosing_frames(self.call.frame).all(|own| own != id))
            {
                maker = Some(frame.function);
            }
        }
        Maker(maker)
    }

    /// `summary` is the one that this call is judged by.
    fn note_call(&mut self, general: SummaryId, summary: SummaryId, application: Application<'_>) {
        let Summary { closure, ref outcome, .. } = *self.summary(summary);
        let result =
            self.summary(general).outcome.as_ref().map_or(AbstractValue::UNKNOWN, |it| it.result);
        let has_no_effect = outcome.as_ref().is_some_and(|it| it.effect <= EffectLevel::Error);
        let may_be_undefined = result.pending.is_some() || result.kinds.contains(Kinds::UNDEFINED);
        if may_be_undefined
            && application.destination != Destination::Dropped
            && self.call.purpose != Purpose::Lookup
            && self.is_own(self.call.module)
            && self.is_own(&self.frame(closure.environment).file.module)
        {
            self.facts.calls.push(ResultUse {
                application: application.node,
                lambda: closure.lambda,
                is_needed: application.destination == Destination::Needed,
                is_specific: self.call.purpose == Purpose::Specific,
                has_no_effect,
            });
        }
    }

    /// A way remembers one unfinished function that it has called, and its own if it can.
    fn note_recursion(&mut self, summary: SummaryId, application: NodeId) {
        let is_first = match self.call.flow.recursion {
            Some(earlier) => earlier.summary != summary && self.call.summary == Some(summary),
            None => true,
        };
        if is_first && self.summary(summary).outcome.is_none() {
            self.call.flow.recursion = Some(Recursion { summary, application });
        }
    }

    fn note_unchanged_call(&mut self, summary: SummaryId, application: Application<'_>) {
        let module = self.call.module;
        let lambda = self.summary(summary).closure.lambda;
        if self.call.summary != Some(summary) || !self.call.flow.is_reachable {
            return;
        }
        let Kind::Application { function, .. } = module.tree()[application.node] else { return };
        // Only its own name is sure to stand for this very function, with these very frames.
        let is_by_name = module.scopes.declaration_of(function).is_some_and(|declaration| {
            module.tree().parent(lambda) == Some(module.scopes[declaration].node)
        });
        let is_unchanged = |(position, argument): (usize, &Operand)| {
            self.as_argument_part(argument.subject)
                == Some(ArgumentPart { position, path: Path::WHOLE })
        };
        if is_by_name
            && self.arity(self.summary(summary).closure).most.is_some()
            && application.arguments.iter().enumerate().all(is_unchanged)
        {
            self.call.unchanged_call.get_or_insert(application.node);
        }
    }
}
