//! The primitives other than math.

use analysis::Builtin;
use syntax::Code;

use super::parse_tree;
use super::primitive::{Implementation, Invocation, Outcome};
use crate::fault::Fault;
use crate::print::Style;
use crate::stop::{Input, Output, Stop, WatchTarget};
use crate::value::{Part, Value};

/// How often an error's message is copied on its way to the screen, at the most.
const COPIES_OF_MESSAGE: usize = 6;

pub(super) fn implementation(builtin: Builtin) -> Option<Implementation> {
    use Implementation::{Constant, Inward, Outward};
    Some(match builtin {
        Builtin::Undefined => Constant(Value::UNDEFINED),
        Builtin::Nan => Constant(Value::NAN),
        Builtin::Infinity => Constant(Value::number(f64::INFINITY)),
        Builtin::ProgramText => Implementation::ProgramText,
        Builtin::ApplyInUnderlyingJavascript => Implementation::Apply,
        Builtin::CallCc => Implementation::CallCc,
        Builtin::StreamTail => Implementation::StreamTail,

        Builtin::Display => Outward(|call, arguments| display(call, arguments, false)),
        Builtin::DisplayList => Outward(|call, arguments| display(call, arguments, true)),
        Builtin::RawDisplay => Outward(raw_display),
        Builtin::DrawData => Outward(draw_data),
        Builtin::Prompt => Outward(prompt),
        Builtin::GetTime => Outward(get_time),
        Builtin::Stringify => Inward(stringify),
        Builtin::Error => Inward(error),

        Builtin::IsNumber => Inward(|_, arguments| answer(arguments[0].is_number())),
        Builtin::IsString => Inward(|_, arguments| answer(arguments[0].is_string())),
        Builtin::IsBoolean => Inward(|_, arguments| answer(arguments[0].as_boolean().is_some())),
        Builtin::IsFunction => Inward(|_, arguments| answer(arguments[0].is_function())),
        Builtin::IsUndefined => Inward(|_, arguments| answer(arguments[0] == Value::UNDEFINED)),
        Builtin::IsNull => Inward(|_, arguments| answer(arguments[0] == Value::NULL)),
        Builtin::IsArray => Inward(|_, arguments| answer(arguments[0].is_array())),
        Builtin::IsPair => Inward(|call, arguments| answer(call.heap.is_pair(arguments[0]))),
        Builtin::IsList => Inward(is_list),

        Builtin::Pair => Inward(|call, arguments| Ok(call.heap.pair(arguments[0], arguments[1]))),
        Builtin::List => Inward(list),
        Builtin::Head => Inward(|call, arguments| part(call, arguments[0], Part::Head)),
        Builtin::Tail => Inward(|call, arguments| part(call, arguments[0], Part::Tail)),
        Builtin::SetHead => Inward(|call, arguments| set_part(call, arguments, Part::Head)),
        Builtin::SetTail => Inward(|call, arguments| set_part(call, arguments, Part::Tail)),
        Builtin::ArrayLength => Inward(array_length),

        Builtin::ParseInt => Inward(parse_int),
        Builtin::CharAt => Inward(char_at),
        Builtin::Arity => Inward(arity),
        Builtin::Parse => Inward(parse_tree::parse),
        Builtin::Tokenize => Inward(parse_tree::tokenize),
        _ => return None,
    })
}

fn answer(holds: bool) -> Outcome {
    Ok(Value::boolean(holds))
}

fn is_list(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let is_list = call.heap.is_list(arguments[0]);
    if is_list {
        call.counters.steps_within_ticks += call.heap.heads(arguments[0]).count() as u64;
    }
    answer(is_list)
}

/// An optional argument. `undefined` counts as none.
fn optional(arguments: &[Value], index: usize) -> Option<Value> {
    arguments.get(index).copied().filter(|&argument| argument != Value::UNDEFINED)
}

fn display(call: &mut Invocation<'_>, arguments: &[Value], lists: bool) -> Outcome {
    if let Some(prefix) = optional(arguments, 1) {
        call.string(prefix, "a string as its second argument")?;
    }
    let text = call.view().stringify(arguments[0], Style { lists, ..Style::default() })?;
    display_line(call, arguments, text)
}

fn raw_display(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let text = call.view().javascript_text(arguments[0])?;
    display_line(call, arguments, text)
}

fn display_line(call: &mut Invocation<'_>, arguments: &[Value], text: String) -> Outcome {
    let line = prefixed(call, arguments, text)? + "\n";
    call.effect = Some(Stop::Output(Output::Text(line)));
    Ok(arguments[0])
}

fn error(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let text = call.view().stringify(arguments[0], Style::default())?;
    let message = prefixed(call, arguments, text)?;
    call.heap.afford(COPIES_OF_MESSAGE * message.len() / 8)?;
    Err(Fault::new(Code::UserError, format!("Error: {message}")).with_culprit(arguments[0]))
}

/// The text after the second argument, if there is one.
fn prefixed(call: &Invocation<'_>, arguments: &[Value], text: String) -> Result<String, Fault> {
    match optional(arguments, 1) {
        Some(prefix) => {
            let prefix = call.view().javascript_text(prefix)?;
            call.heap.afford((prefix.len() + 2 * text.len()) / 8)?;
            Ok(prefix + " " + &text)
        }
        None => Ok(text),
    }
}

fn draw_data(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    call.effect = Some(Stop::Draw(arguments.to_vec()));
    Ok(arguments[0])
}

fn stringify(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let number_at = |index: usize| match optional(arguments, index) {
        Some(value) if value.is_number() => Ok(Some(value.float())),
        Some(value) => Err(call.expects("numbers for the indent and the width", value)),
        None => Ok(None),
    };
    let mut style = Style::default();
    if let Some(indent) = number_at(1)? {
        style.indent = indent.min(10.0) as usize;
    }
    if let Some(width) = number_at(2)? {
        style.width = width;
    }
    if arguments[0].is_string() && call.view().needs_no_escape(arguments[0])? {
        // Joining copies nothing, so this works for a string that nearly fills the memory.
        let quote = call.heap.literals.character(b'"'.into());
        let opened = call.heap.join(quote, arguments[0])?;
        return call.heap.join(opened, quote);
    }
    let text = call.view().stringify(arguments[0], style)?;
    call.heap.reserve(text.chars().map(char::len_utf16).sum::<usize>() / 4)?;
    call.heap.afford(text.len() / 8)?;
    if arguments[0].is_array() {
        call.counters.steps_within_ticks += text.len() as u64;
    }
    Ok(call.heap.string(&text))
}

fn list(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    call.heap.reserve(3 * arguments.len())?;
    Ok(call.heap.list(arguments))
}

fn prompt(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    match call.input.take() {
        Some(Input::Answer(Some(line))) => Ok(call.heap.string(&line)),
        Some(Input::Answer(None)) => Ok(Value::NULL),
        _ => Err(Fault::NeedsAnswer(call.view().javascript_text(arguments[0])?)),
    }
}

fn get_time(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    match call.input {
        Some(Input::Time(now)) => Ok(Value::computed(now)),
        _ => Err(Fault::NeedsTime),
    }
}

fn part(call: &Invocation<'_>, pair: Value, part: Part) -> Outcome {
    call.heap.part(pair, part).ok_or_else(|| call.expects("a pair", pair))
}

fn set_part(call: &mut Invocation<'_>, arguments: &[Value], part: Part) -> Outcome {
    let pair = arguments[0];
    if !call.heap.is_pair(pair) {
        return Err(call.expects("a pair as its first argument", pair));
    }
    let index = part as u32;
    call.heap.overwrite(pair, index, arguments[1]);
    call.effect = Some(Stop::Wrote(WatchTarget::Element { serial: call.heap.serial(pair), index }));
    Ok(Value::UNDEFINED)
}

/// On Source Academy this is JavaScript's `length`, and programs use it on strings.
fn array_length(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let value = arguments[0];
    match value {
        _ if value.is_array() => Ok(Value::number(call.heap.array_length(value).into())),
        _ if value.is_string() => Ok(Value::number(call.heap.string_length(value) as f64)),
        _ if value.is_function() => arity(call, arguments),
        Value::NULL | Value::UNDEFINED => Err(call.expects("an array", value)),
        _ => Ok(Value::UNDEFINED),
    }
}

fn arity(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    if !arguments[0].is_function() {
        return Err(call.expects("a function", arguments[0]));
    }
    Ok(Value::number(call.view().arity(arguments[0]).least.into()))
}

fn char_at(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let string = call.string(arguments[0], "a string as its first argument")?;
    let index = arguments[1].float();
    // The first test is only the quicker one.
    let is_natural =
        arguments[1].as_array_index().is_some() || index >= 0.0 && index.fract() == 0.0;
    if !is_natural {
        return Err(call.expects("an integer of at least 0 as its second argument", arguments[1]));
    }
    match call.heap.unit_at(string, index as usize) {
        Some(unit) => Ok(call.heap.literals.character(unit)),
        None => Ok(Value::UNDEFINED),
    }
}

fn parse_int(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let string = call.string(arguments[0], "a string as its first argument")?;
    let text = call.view().javascript_text(string)?;
    let Some(radix @ 2..=36) = arguments[1].as_array_index() else {
        return Err(call.expects("an integer from 2 to 36 as its second argument", arguments[1]));
    };
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let mut digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if radix == 16 && (digits.starts_with("0x") || digits.starts_with("0X")) {
        digits = &digits[2..];
    }
    let end = digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len());
    Ok(Value::computed(sign * magnitude(&digits[..end], radix)))
}

fn magnitude(digits: &str, radix: u32) -> f64 {
    if digits.is_empty() {
        f64::NAN
    } else if let Ok(exact) = u128::from_str_radix(digits, radix) {
        exact as f64
    } else if radix == 10 {
        digits.parse().expect("decimal digits are a number")
    } else {
        let values = digits.chars().filter_map(|c| c.to_digit(radix));
        values.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit))
    }
}
