//! Making a function's summary, by evaluating its body.

use std::rc::Rc;

use smallvec::SmallVec;
use syntax::{Kind, NodeId};

use super::facts::{EffectLevel, Endless, lambda_at};
use super::flow::{Flow, Path, Subject};
use super::state::{
    ArgumentPart, Frame, Inference, Need, Operand, Outcome, Purpose, SpecificCall, Summary,
};
use super::tables::Key;
use super::value::{AbstractValue, Closure, Detail, SummaryId};
use crate::description::{Description, Descriptions};
use crate::kinds::Kinds;
use crate::scopes::BindingKind;
use crate::signature::{Arity, ValueType};

impl<'a> Inference<'a> {
    /// For a lambda that the first look has come to. What is known there holds inside it too.
    pub(super) fn summarise_in_place(&mut self, closure: Closure) {
        if self.finished_or_begun(closure).is_none() {
            let mut start = self.call.flow;
            start.recursion = None;
            self.summarise_generally(closure, Purpose::FirstLook, start);
        }
    }

    /// The summary that holds for every closure of a lambda. It may be unfinished.
    pub(super) fn general_summary(&mut self, closure: Closure) -> Option<SummaryId> {
        if let Some(summary) = self.finished_or_begun(closure) {
            return Some(summary);
        }
        let frame = self.frame(closure.environment);
        let purpose =
            if self.is_own(&frame.file.module) { Purpose::FirstLook } else { Purpose::Lookup };
        let is_possible = frame.is_general && self.can_afford(purpose);
        is_possible.then(|| self.summarise_generally(closure, purpose, Flow::START))
    }

    pub(super) fn finished_or_begun(&self, closure: Closure) -> Option<SummaryId> {
        self.general.get(self.key_of_general(closure))
    }

    fn key_of_general(&self, closure: Closure) -> Key {
        Key {
            frame: self.frame(closure.environment).program,
            index: self.scope_of(closure).index(),
        }
    }

    fn summarise_generally(
        &mut self,
        closure: Closure,
        purpose: Purpose,
        start: Flow,
    ) -> SummaryId {
        let summary = self.begin(closure, true, start);
        self.general.insert(self.key_of_general(closure), summary);
        self.summarise(summary, purpose, &[]);
        summary
    }

    /// `None` if it would say no more than the general one, or cannot be afforded.
    pub(super) fn specific_summary(
        &mut self,
        closure: Closure,
        general: &Outcome<'a>,
        arguments: &[Operand],
    ) -> Option<SummaryId> {
        let mut says_more = !self.frame(closure.environment).is_general;
        let mut values = SmallVec::<[AbstractValue; 4]>::new();
        for (position, &argument) in arguments.iter().enumerate() {
            let value = self.current(argument);
            let needed = needed_of_whole(&general.needs, position);
            says_more |= value.detail != Detail::None || !value.kinds.contains(needed);
            values.push(value);
        }
        if !says_more || general.result.is_never() || !self.call.flow.is_reachable {
            return None;
        }
        let call = SpecificCall { closure, arguments: SmallVec::from_slice(&values) };
        if let Some(&summary) = self.specific.get(&call) {
            return Some(summary);
        } else if !self.can_afford(Purpose::Specific) {
            return None;
        }
        self.count_specific_summary();
        let summary = self.begin(closure, false, Flow::START);
        self.specific.insert(call, summary);
        self.summarise(summary, Purpose::Specific, &values);
        Some(summary)
    }

    /// Their recursive calls can now be held against their finished summaries.
    pub(super) fn recheck_recursive_functions(&mut self) {
        for summary in std::mem::take(&mut self.notes.to_recheck) {
            if self.can_afford(Purpose::SecondLook) {
                let frame = self.summary(summary).frame;
                self.within(frame, Purpose::SecondLook, |this| this.evaluate_body(summary));
            }
        }
    }

    fn begin(&mut self, closure: Closure, is_general: bool, start: Flow) -> SummaryId {
        let enclosing = self.frame(closure.environment);
        let frame = Frame {
            function: self.scope_of(closure),
            enclosing: Some(closure.environment),
            is_general,
            is_recursive: false,
            ..enclosing
        };
        let frame = self.add_frame(frame);
        self.summaries.push(Summary { closure, frame, start, outcome: None });
        SummaryId::at(self.summaries.len() - 1)
    }

    /// A parameter for which there is no argument may be anything.
    fn summarise(&mut self, summary: SummaryId, purpose: Purpose, arguments: &[AbstractValue]) {
        let Summary { closure, frame, .. } = *self.summary(summary);
        let module = &*self.frame(frame).file.module;
        for (position, &parameter) in
            lambda_at(module, closure.lambda).parameters.iter().enumerate()
        {
            let (name, value) = if let Kind::Spread(name) = module.tree()[parameter] {
                (name, AbstractValue::of(Kinds::ARRAY))
            } else {
                (parameter, arguments.get(position).copied().unwrap_or(AbstractValue::UNKNOWN))
            };
            if let Some(declaration) = module.scopes.declaration_of(name) {
                self.bind(frame, declaration, value.into());
            }
        }
        self.within(frame, purpose, |this| {
            this.evaluate_body(summary);
            let outcome = this.outcome(summary);
            if purpose == Purpose::FirstLook {
                this.note_endless(summary, &outcome);
                if this.call.deserves_second_look {
                    this.notes.to_recheck.push(summary);
                }
            }
            this.summaries[summary.index()].outcome = Some(Rc::new(outcome));
        });
    }

    fn evaluate_body(&mut self, summary: SummaryId) {
        let Summary { closure, start, .. } = *self.summary(summary);
        self.call.summary = Some(summary);
        self.call.flow = start;
        let body = lambda_at(self.call.module, closure.lambda).body;
        if !matches!(self.tree()[body], Kind::Block(_)) {
            return self.return_value_of(body);
        }
        self.statement(body, true);
        if self.call.flow.is_reachable {
            let detail = Detail::NoReturn(self.id_of(closure));
            self.return_value(
                AbstractValue { detail, ..AbstractValue::of(Kinds::UNDEFINED) }.into(),
            );
        }
    }

    fn outcome(&mut self, summary: SummaryId) -> Outcome<'a> {
        let Summary { closure, start, .. } = *self.summary(summary);
        let returned = self.call.result.unwrap_or(AbstractValue::NEVER.into());
        let mut result = self.resolved(returned.value);
        result.pending = result.pending.filter(|&pending| pending != summary);
        let mut outcome = Outcome {
            result,
            selected: None,
            needs: SmallVec::new(),
            parameters: Descriptions::new(),
            effect: self.call.effect,
            recursion: None,
            failure: None,
        };
        if outcome.effect == EffectLevel::Local {
            outcome.effect = EffectLevel::None;
        }
        if self.call.purpose == Purpose::Specific {
            if self.sees_all_exits && result.is_never() && !self.call.has_valueless_exit {
                outcome.failure = self.call.failure.take();
            }
        } else if start.is_reachable {
            if self.sees_all_exits {
                outcome.needs = self.needs();
                outcome.recursion = self.call.exits.recursion.map(|recursion| recursion.summary);
            }
            if outcome.recursion == Some(summary) {
                outcome.result = AbstractValue::NEVER;
            } else {
                outcome.selected = self.as_argument_part(returned.subject);
            }
            outcome.parameters = self.describe_parameters(closure.lambda, &outcome.needs);
        } else {
            outcome.result = AbstractValue::UNKNOWN;
        }
        outcome
    }

    /// What every way that has left the function has learnt of the parameters.
    fn needs(&self) -> SmallVec<[Need; 2]> {
        let mut needs = SmallVec::<[Need; 2]>::new();
        for (subject, narrowing) in self.narrowings.all(self.call.exits) {
            if let Some(part) = self.as_argument_part(Some(subject))
                && needs.iter().all(|need| need.part != part)
            {
                needs.push(Need { part, kinds: narrowing.kinds, at: narrowing.at });
            }
        }
        needs.sort_unstable_by_key(|need| need.part);
        needs
    }

    /// `None` unless a subject is a parameter of the present function, or a part of one.
    pub(super) fn as_argument_part(&self, subject: Option<Subject>) -> Option<ArgumentPart> {
        let Subject { declaration, path } = subject?;
        let module = self.call.module;
        let declared = &module.scopes[declaration];
        if declared.kind != BindingKind::Parameter
            || declared.scope != self.frame(self.call.frame).function
        {
            return None;
        }
        let parameters = &lambda_at(module, declared.node).parameters;
        let position = parameters.binary_search(&declared.name).ok()?;
        Some(ArgumentPart { position, path })
    }

    fn describe_parameters(&self, lambda: NodeId, needs: &[Need]) -> Descriptions {
        let module = self.call.module;
        let mut descriptions = Descriptions::new();
        for (position, &parameter) in lambda_at(module, lambda).parameters.iter().enumerate() {
            if let Kind::Spread(_) = module.tree()[parameter] {
                break;
            }
            let needed = needed_of_whole(needs, position);
            let declaration =
                module.scopes.declaration_of(parameter).filter(|_| self.is_own(module));
            let mut description = Description::of(needed);
            if let Some(used) = declaration.map(|declaration| self.notes.uses[declaration.index()])
            {
                let kinds = needed & used.description.kinds;
                if !used.is_tested && !Kinds::NULL.contains(kinds) {
                    description.kinds = kinds;
                }
                let fits = |value_type: &ValueType| value_type.kinds().contains(description.kinds);
                description.value_type = used.description.value_type.filter(fits);
            }
            if description == Description::of(Kinds::NULL_OR_PAIR) {
                description.value_type = Some(ValueType::List);
            }
            descriptions.push(description);
        }
        descriptions
    }

    fn note_endless(&mut self, summary: SummaryId, outcome: &Outcome<'a>) {
        let lambda = self.summary(summary).closure.lambda;
        if outcome.recursion == Some(summary)
            && let Some(recursion) = self.call.exits.recursion
        {
            let application = recursion.application;
            self.facts.endless.push(Endless { lambda, application, is_on_every_way: true });
        } else if outcome.effect <= EffectLevel::Output
            && let Some(application) = self.call.unchanged_call
        {
            self.facts.endless.push(Endless { lambda, application, is_on_every_way: false });
        }
    }

    pub(super) fn arity(&self, closure: Closure) -> Arity {
        let module = &self.frame(closure.environment).file.module;
        Arity::of(module.tree(), lambda_at(module, closure.lambda))
    }
}

fn needed_of_whole(needs: &[Need], position: usize) -> Kinds {
    let whole = ArgumentPart { position, path: Path::WHOLE };
    needs.iter().find(|need| need.part == whole).map_or(Kinds::all(), |need| need.kinds)
}
