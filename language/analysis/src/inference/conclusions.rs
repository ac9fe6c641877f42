//! From the notes that were taken on the way to the facts, now that every summary is finished.

use syntax::NodeId;

use super::facts::{EffectLevel, Ending, Facts, Failure};
use super::state::{Inference, StatementNote};
use super::value::{AbstractValue, Function, SummaryId};
use crate::description::{DeclaredFunction, FunctionDescription};
use crate::kinds::Kinds;

impl<'a> Inference<'a> {
    pub(super) fn into_facts(mut self) -> Facts<'a> {
        for failure in std::mem::take(&mut self.notes.failures).into_values() {
            if !self.has_earlier_cause(&failure) {
                self.facts.failures.push(failure);
            }
        }
        for (last, summary) in std::mem::take(&mut self.notes.endings) {
            let ending = self.ending(last, summary);
            self.facts.endings.push(ending);
        }
        for (statement, StatementNote { value, effect }) in
            std::mem::take(&mut self.notes.statements)
        {
            if effect == EffectLevel::None && self.may_have_value(value) {
                self.facts.useless_statements.push(statement);
            }
        }
        self.describe_functions();
        self.facts
    }

    /// Whether a call fails only because of a mistake that is reported inside the function.
    fn has_earlier_cause(&self, failure: &Failure<'a>) -> bool {
        failure.chain().any(|inner| {
            let is_elsewhere = inner.node != failure.node || !self.is_own(inner.module);
            is_elsewhere && self.notes.always_failing.contains(&(inner.module, inner.node))
        })
    }

    fn ending(&mut self, last: NodeId, summary: SummaryId) -> Ending {
        let note = self.notes.statements.get(&last).copied();
        let result = self.result(summary);
        Ending {
            lambda: self.summary(summary).closure.lambda,
            last,
            has_value: note.is_some_and(|note| self.may_have_value(note.value)),
            is_value_known: note.is_some_and(|note| !self.known(note.value).kinds.is_all()),
            effect: note.map_or(EffectLevel::None, |note| note.effect),
            others_return_value: self.may_have_value(result),
        }
    }

    fn result(&self, summary: SummaryId) -> AbstractValue {
        self.summary(summary).outcome.as_ref().expect("every summary is finished").result
    }

    fn may_have_value(&mut self, value: AbstractValue) -> bool {
        !Kinds::UNDEFINED.contains(self.known(value).kinds)
    }

    fn describe_functions(&mut self) {
        self.notes.functions.sort_by_key(|&(declaration, _)| declaration);
        self.facts.functions.reserve(self.notes.functions.len());
        for (declaration, function) in std::mem::take(&mut self.notes.functions) {
            let Function::Closure(closure) = self.values.function_at(function) else { continue };
            let Some(summary) = self.finished_or_begun(closure) else { continue };
            let module = &self.frame(closure.environment).file.module;
            if module.is_broken(closure.lambda) || !self.summary(summary).start.is_reachable {
                continue;
            }
            let result = self.describe(self.result(summary));
            let outcome =
                self.summary(summary).outcome.as_ref().expect("every summary is finished");
            let parameters = outcome.parameters.clone();
            let has_rest = self.arity(closure).most.is_none();
            let description = FunctionDescription { parameters, has_rest, result };
            self.facts.functions.push(DeclaredFunction { declaration, description });
        }
    }
}
