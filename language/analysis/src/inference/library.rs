//! Calls of the library and of the modules.
//!
//! A signature says what a function refuses, and the kind of its result. This adds how the result
//! depends on the arguments, for the functions that make, take apart or go through data.

use std::rc::Rc;

use syntax::{Kind, Literal};

use super::applications::{Application, Destination};
use super::conditions::KindTest;
use super::facts::{Callable, EffectLevel, Failure, Found, Reason, Role};
use super::flow::Path;
use super::lists::{Elements, MOST_ELEMENTS};
use super::state::{Inference, Operand};
use super::value::{AbstractValue, Pair, Part};
use crate::description::Description;
use crate::kinds::Kinds;
use crate::library::Builtin;
use crate::signature::{Effect, Signature, Usage, ValueType};

const NUMBER: AbstractValue = AbstractValue::of(Kinds::NUMBER);

/// A call of the library that calls its first argument.
#[derive(Clone, Copy)]
struct Caller<'b> {
    builtin: Builtin,
    application: Application<'b>,
    /// Where the results of those calls go.
    destination: Destination,
}

impl<'a> Inference<'a> {
    /// Gives what the signature alone says of the result.
    pub(super) fn apply_signature(
        &mut self,
        name: Option<&'static str>,
        signature: &'static Signature,
        application: Application<'_>,
    ) -> Result<AbstractValue, Reason<'a>> {
        self.check_arguments(name, signature, application)?;
        Ok(self.follow_signature(signature, application))
    }

    fn follow_signature(
        &mut self,
        signature: &Signature,
        application: Application<'_>,
    ) -> AbstractValue {
        self.add_effect(match signature.effect {
            Effect::None => EffectLevel::None,
            Effect::Output if signature.result == ValueType::Never => EffectLevel::Error,
            Effect::Output => EffectLevel::Output,
            Effect::State => EffectLevel::State,
            Effect::OfCallees => EffectLevel::Unknown,
        });
        if signature.possible_results == signature.result.kinds() {
            return self.values.of_type(signature.result);
        }
        // A pair may start anything, so only a parameter of another type can be known to be right.
        let is_as_meant =
            application.arguments.iter().zip(signature.parameters).all(|(&it, parameter)| {
                let meant = parameter.value_type.kinds();
                meant != Kinds::NULL_OR_PAIR && meant.contains(self.current(it).kinds)
            });
        self.values.of_kinds(if is_as_meant {
            signature.result.kinds()
        } else {
            signature.possible_results
        })
    }

    fn check_arguments(
        &mut self,
        name: Option<&'static str>,
        signature: &'static Signature,
        application: Application<'_>,
    ) -> Result<(), Reason<'a>> {
        let function = Callable::Predeclared { name, signature };
        let arity = signature.arity();
        let count = application.arguments.len();
        if !arity.accepts(count) {
            return Err(Reason::ArgumentCount { function, arity, count });
        }
        for (position, &argument) in application.arguments.iter().enumerate() {
            let parameter = signature.parameter_at(position).expect("the count is right");
            if parameter.value_type == ValueType::Any {
                continue;
            }
            self.note_use(argument, Description::of_type(parameter.value_type));
            if let Err(found) = self.require(application.node, argument, parameter.accepted) {
                return Err(wrong_argument(function, position, found, parameter.value_type));
            }
            if parameter.usage == Usage::Traversed
                && self.elements(argument, parameter.value_type).is_improper
            {
                let found = Found { has_wrong_tail: true, ..self.found(argument) };
                return Err(wrong_argument(function, position, found, parameter.value_type));
            }
        }
        Ok(())
    }

    /// For a function that calls the first tail of a stream, and so cannot take an empty one either.
    fn check_forcing(&mut self, function: Callable<'a>, stream: Operand) -> Result<(), Reason<'a>> {
        let pair = self.current(stream).narrowed(Kinds::ARRAY);
        if !self.stream_elements(pair).is_improper {
            return Ok(());
        }
        let found = Found { has_wrong_tail: true, ..self.found(stream) };
        Err(wrong_argument(function, 0, found, ValueType::Stream))
    }

    fn elements(&mut self, operand: Operand, value_type: ValueType) -> Elements {
        let value = self.current(operand);
        if value_type == ValueType::Stream {
            self.stream_elements(value)
        } else {
            self.list_elements(value)
        }
    }

    pub(super) fn apply_builtin(
        &mut self,
        builtin: Builtin,
        application: Application<'_>,
    ) -> Result<Operand, Reason<'a>> {
        let signature = builtin.signature().expect("only such a name is a function here");
        self.check_arguments(Some(builtin.name()), signature, application)?;
        let arguments = application.arguments;
        let caller = |destination| Caller { builtin, application, destination };
        let value = match builtin {
            Builtin::Head => return Ok(self.part(arguments[0], Part::Head)),
            Builtin::Tail => return Ok(self.part(arguments[0], Part::Tail)),
            Builtin::Pair => {
                let [head, tail] = [arguments[0], arguments[1]].map(|it| self.passed_on(it));
                self.values.pair(Pair::Parts { head, tail })
            }
            Builtin::List => self.list(arguments),
            Builtin::Append => self.append(arguments[0], arguments[1]),
            Builtin::Map => {
                let elements = self.elements(arguments[1], ValueType::List);
                let element = self.call_for_each(caller(Destination::Value), &elements)?;
                self.sequence(Pair::List { element }, &elements)
            }
            Builtin::Filter => {
                let elements = self.elements(arguments[1], ValueType::List);
                self.call_for_each(caller(Destination::Needed), &elements)?;
                self.values.null_or(Pair::List { element: elements.any })
            }
            Builtin::ForEach => {
                let elements = self.elements(arguments[1], ValueType::List);
                self.call_for_each(caller(Destination::Dropped), &elements)?;
                AbstractValue::of(Kinds::TRUE)
            }
            Builtin::Accumulate => self.accumulate(caller(Destination::Needed))?,
            Builtin::BuildList => {
                let indices =
                    self.indices(self.literal_number(arguments[1]).is_some_and(|it| it >= 1.0));
                let element = self.call_for_each(caller(Destination::Value), &indices)?;
                self.sequence(Pair::List { element }, &indices)
            }
            Builtin::EnumList => {
                let [start, end] = [arguments[0], arguments[1]].map(|it| self.literal_number(it));
                let numbers = self.indices(start.zip(end).is_some_and(|(start, end)| start <= end));
                self.sequence(Pair::List { element: NUMBER }, &numbers)
            }
            Builtin::Reverse => {
                let elements = self.elements(arguments[0], ValueType::List);
                self.sequence(Pair::List { element: elements.any }, &elements)
            }
            Builtin::ListRef => {
                let element = self.elements(arguments[0], ValueType::List).any;
                if element.is_never() { AbstractValue::UNKNOWN } else { element }
            }
            // These give a part of their argument, whose tails may be anything.
            Builtin::Member | Builtin::StreamMember => {
                self.follow_signature(signature, application);
                self.values.of_kinds(Kinds::NULL_OR_PAIR)
            }
            Builtin::Display | Builtin::RawDisplay | Builtin::DisplayList | Builtin::DrawData => {
                self.add_effect(EffectLevel::Output);
                return Ok(arguments[0]);
            }
            _ => return self.apply_other_builtin(builtin, signature, application),
        };
        Ok(value.into())
    }

    /// The streams, and all that a signature says enough about.
    fn apply_other_builtin(
        &mut self,
        builtin: Builtin,
        signature: &'static Signature,
        application: Application<'_>,
    ) -> Result<Operand, Reason<'a>> {
        let arguments = application.arguments;
        let function = Callable::Predeclared { name: Some(builtin.name()), signature };
        let caller = |destination| Caller { builtin, application, destination };
        if builtin == Builtin::StreamTail {
            self.check_forcing(function, arguments[0])?;
            let tail = self.part(arguments[0], Part::Tail);
            let forcing = Application { arguments: &[], ..application };
            return self
                .apply(tail, forcing)
                .map_err(|reason| self.inside(function, application, reason));
        }
        let by_signature = self.follow_signature(signature, application);
        let value = match builtin {
            Builtin::StreamMap => {
                let elements = self.elements(arguments[1], ValueType::Stream);
                let element = self.call_for_each(caller(Destination::Value), &elements)?;
                self.sequence(Pair::Stream { element }, &elements)
            }
            Builtin::StreamFilter => {
                let elements = self.elements(arguments[1], ValueType::Stream);
                self.call_for_each(caller(Destination::Needed), &elements)?;
                self.values.null_or(Pair::Stream { element: elements.any })
            }
            Builtin::StreamForEach => {
                let elements = self.elements(arguments[1], ValueType::Stream);
                self.call_for_each(caller(Destination::Dropped), &elements)?;
                by_signature
            }
            Builtin::BuildStream => {
                let indices =
                    self.indices(self.literal_number(arguments[1]).is_some_and(|it| it > 0.0));
                let element = self.call_for_each(caller(Destination::Value), &indices)?;
                self.sequence(Pair::Stream { element }, &indices)
            }
            Builtin::IntegersFrom => {
                let start = self.current(arguments[0]);
                let element = self.values.join(start, NUMBER);
                self.values.pair(Pair::Stream { element })
            }
            Builtin::EnumStream => {
                let element = AbstractValue::of(self.current(arguments[0]).kinds);
                let [start, end] = [arguments[0], arguments[1]].map(|it| self.literal_number(it));
                let numbers = self.indices(start.zip(end).is_some_and(|(start, end)| start <= end));
                self.sequence(Pair::Stream { element }, &numbers)
            }
            Builtin::Stream => {
                let list = self.list(arguments);
                let elements = self.list_elements(list);
                self.sequence(Pair::Stream { element: elements.any }, &elements)
            }
            Builtin::StreamToList => {
                let elements = self.elements(arguments[0], ValueType::Stream);
                self.sequence(Pair::List { element: elements.any }, &elements)
            }
            Builtin::StreamRef | Builtin::EvalStream => {
                let first_to_force = if builtin == Builtin::StreamRef { 1.0 } else { 2.0 };
                if self.literal_number(arguments[1]).is_some_and(|it| it >= first_to_force) {
                    self.check_forcing(function, arguments[0])?;
                }
                let element = self.elements(arguments[0], ValueType::Stream).any;
                let is_element = builtin == Builtin::StreamRef && !element.is_never();
                if is_element { element } else { by_signature }
            }
            _ if let Some(test) = KindTest::of(builtin) => {
                AbstractValue::of(test.answers_for(self.current(arguments[0]).kinds))
            }
            _ => by_signature,
        };
        Ok(value.into())
    }

    fn literal_number(&self, operand: Operand) -> Option<f64> {
        let Kind::Literal(Literal::Number(number)) = self.tree()[operand.node?] else {
            return None;
        };
        Some(number)
    }

    fn indices(&self, has_one: bool) -> Elements {
        let certain = has_one.then_some(NUMBER).into_iter().collect();
        Elements { certain, any: NUMBER, is_improper: false }
    }

    /// A list or a stream that is as long as the one that had these elements.
    fn sequence(&mut self, start: Pair, model: &Elements) -> AbstractValue {
        if model.any.is_never() {
            AbstractValue::of(Kinds::NULL)
        } else if model.certain.is_empty() {
            self.values.null_or(start)
        } else {
            self.values.pair(start)
        }
    }

    fn list(&mut self, elements: &[Operand]) -> AbstractValue {
        let (first, others) = elements.split_at(elements.len().min(MOST_ELEMENTS - 2));
        let mut list = AbstractValue::of(Kinds::NULL);
        if !others.is_empty() {
            let mut element = AbstractValue::NEVER;
            for &other in others {
                let value = self.passed_on(other);
                element = self.values.join(element, value);
            }
            list = self.values.pair(Pair::List { element });
        }
        for &element in first.iter().rev() {
            let head = self.passed_on(element);
            list = self.values.pair(Pair::Parts { head, tail: list });
        }
        list
    }

    fn append(&mut self, first: Operand, second: Operand) -> AbstractValue {
        let front = self.elements(first, ValueType::List);
        let back = self.current(second);
        if front.any.is_never() {
            return back;
        }
        let is_list =
            back.kinds == Kinds::NULL || self.describe(back).value_type == Some(ValueType::List);
        let joined = if is_list && !self.values.can_change(Part::Tail) {
            let others = self.list_elements(back).any;
            let element = self.values.join(front.any, others);
            self.values.pair(Pair::List { element })
        } else {
            self.values.pair(Pair::Parts { head: front.any, tail: AbstractValue::UNKNOWN })
        };
        if front.certain.is_empty() { self.values.join(joined, back) } else { joined }
    }

    /// Gives the join of the results.
    fn call_for_each(
        &mut self,
        caller: Caller<'_>,
        elements: &Elements,
    ) -> Result<AbstractValue, Reason<'a>> {
        for &element in &elements.certain {
            let result = self.call_back(caller, &[element.into()])?;
            if let Builtin::Filter | Builtin::StreamFilter = caller.builtin {
                self.require_role(caller.application.node, result, Role::Verdict)?;
            }
        }
        Ok(self.perhaps_call_back(caller, &[elements.any.into()]))
    }

    fn accumulate(&mut self, caller: Caller<'_>) -> Result<AbstractValue, Reason<'a>> {
        let initial = self.current(caller.application.arguments[1]);
        let elements = self.elements(caller.application.arguments[2], ValueType::List);
        let element = elements.any.into();
        if !elements.certain.is_empty() {
            self.call_back(caller, &[element, initial.into()])?;
        }
        // The kinds of the results so far grow until another round adds none.
        let mut so_far = initial.kinds;
        let result = loop {
            let result =
                self.perhaps_call_back(caller, &[element, AbstractValue::of(so_far).into()]);
            let result = self.known(result);
            if so_far.contains(result.kinds) {
                break result;
            }
            so_far |= result.kinds;
        };
        for &certain in &elements.certain {
            self.call_back(caller, &[certain.into(), AbstractValue::of(so_far).into()])?;
        }
        let may_be_initial = elements.certain.is_empty();
        Ok(if may_be_initial { self.values.join(result, initial) } else { result })
    }

    fn call_back(
        &mut self,
        caller: Caller<'_>,
        arguments: &[Operand],
    ) -> Result<Operand, Reason<'a>> {
        let Caller { builtin, application, destination } = caller;
        let signature = builtin.signature().expect("it is a function");
        let function = Callable::Predeclared { name: Some(builtin.name()), signature };
        let callback = application.arguments[0];
        if let Err(found) = self.require(application.node, callback, Kinds::FUNCTION) {
            return Err(wrong_argument(function, 0, found, ValueType::Function));
        }
        let result = self.apply(callback, Application { arguments, destination, ..application });
        result.map_err(|reason| self.inside(function, application, reason))
    }

    /// A call that may not be made, since there may be no element. So it shows nothing about the
    /// way that goes on, and if it would fail, that only shows that it is not made.
    fn perhaps_call_back(&mut self, caller: Caller<'_>, arguments: &[Operand]) -> AbstractValue {
        if arguments[0].value.is_never() {
            return AbstractValue::NEVER;
        }
        let flow = self.call.flow;
        let unchanged_call = self.call.unchanged_call;
        let result = self.call_back(caller, arguments);
        self.call.flow = flow;
        self.call.unchanged_call = unchanged_call;
        match result {
            Ok(result) => self.resolved(result.value),
            Err(_) => {
                self.add_effect(EffectLevel::Unknown);
                AbstractValue::UNKNOWN
            }
        }
    }

    fn inside(
        &self,
        function: Callable<'a>,
        application: Application<'_>,
        reason: Reason<'a>,
    ) -> Reason<'a> {
        let failure = Failure { module: self.call.module, node: application.node, reason };
        Reason::Inside { function, failure: Rc::new(failure) }
    }
}

fn wrong_argument(
    function: Callable<'_>,
    position: usize,
    found: Found,
    expected: ValueType,
) -> Reason<'_> {
    let expected = Description::of_type(expected);
    Reason::Argument { function, position, path: Path::WHOLE, found, expected, needed_at: None }
}
