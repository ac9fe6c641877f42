//! The primitives other than math.

use syntax::Code;

use super::{Context, Implementation, parse_tree};
use crate::failure::Fault;
use crate::machine::{Input, Place, Stop};
use crate::print::Style;
use crate::value::{Value, tag};

type Outcome = Result<Value, Fault>;

pub(super) fn named(name: &str) -> Option<Implementation> {
    use Implementation::{Constant, Native, Outward};
    Some(match name {
        "undefined" => Constant(Value::UNDEFINED),
        "NaN" => Constant(Value::number(f64::NAN)),
        "Infinity" => Constant(Value::number(f64::INFINITY)),
        "__PROGRAM__" => Implementation::ProgramText,
        "apply_in_underlying_javascript" => Implementation::Apply,
        "call_cc" => Implementation::CallCc,
        "stream_tail" => Implementation::StreamTail,

        "display" => Outward(|context, arguments| display(context, arguments, Style::default())),
        "display_list" => Outward(|context, arguments| {
            display(context, arguments, Style { lists: true, ..Style::default() })
        }),
        "raw_display" => Outward(raw_display),
        "draw_data" => Outward(draw_data),
        "prompt" => Outward(prompt),
        "get_time" => Outward(get_time),
        _ => Native(native(name)?),
    })
}

fn native(name: &str) -> Option<super::Native> {
    Some(match name {
        "stringify" => stringify,
        "error" => error,

        "is_number" => |_, arguments| Ok(Value::boolean(arguments[0].is_number())),
        "is_string" => |_, arguments| Ok(Value::boolean(arguments[0].is_string())),
        "is_boolean" => |_, arguments| Ok(Value::boolean(arguments[0].as_boolean().is_some())),
        "is_function" => |_, arguments| Ok(Value::boolean(arguments[0].is_function())),
        "is_undefined" => |_, arguments| Ok(Value::boolean(arguments[0] == Value::UNDEFINED)),
        "is_null" => |_, arguments| Ok(Value::boolean(arguments[0] == Value::NULL)),
        "is_array" => |_, arguments| Ok(Value::boolean(arguments[0].tag() == tag::ARRAY)),
        "is_pair" => |context, arguments| Ok(Value::boolean(context.heap.is_pair(arguments[0]))),
        "is_list" => |context, arguments| Ok(Value::boolean(context.heap.is_list(arguments[0]))),

        "pair" => |context, arguments| Ok(context.heap.pair(arguments[0], arguments[1])),
        "list" => |context, arguments| Ok(context.heap.list(arguments)),
        "head" => |context, arguments| part(context, arguments[0], 0),
        "tail" => |context, arguments| part(context, arguments[0], 1),
        "set_head" => |context, arguments| set_part(context, arguments, 0),
        "set_tail" => |context, arguments| set_part(context, arguments, 1),
        "array_length" => array_length,

        "parse_int" => parse_int,
        "char_at" => char_at,
        "arity" => |context, arguments| arity(context, arguments[0]),
        "parse" => parse_tree::parse,
        "tokenize" => parse_tree::tokenize,
        _ => return None,
    })
}

fn display(context: &mut Context<'_>, arguments: &[Value], style: Style) -> Outcome {
    if let Some(&prefix) = arguments.get(1).filter(|&&prefix| prefix != Value::UNDEFINED) {
        context.string(prefix, "a string as its second argument")?;
    }
    let text = context.view().stringify(arguments[0], style)?;
    context.effect = Stop::Output(prefixed(context, arguments, text)? + "\n");
    Ok(arguments[0])
}

fn raw_display(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    let text = context.view().javascript_text(arguments[0])?;
    context.effect = Stop::Output(prefixed(context, arguments, text)? + "\n");
    Ok(arguments[0])
}

fn error(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    let text = context.view().stringify(arguments[0], Style::default())?;
    Err(Fault::new(Code::UserError, format!("Error: {}", prefixed(context, arguments, text)?)))
}

/// The text after the second argument, if there is one.
fn prefixed(context: &Context<'_>, arguments: &[Value], text: String) -> Result<String, Fault> {
    match arguments.get(1) {
        None | Some(&Value::UNDEFINED) => Ok(text),
        Some(&prefix) => Ok(format!("{} {text}", context.view().javascript_text(prefix)?)),
    }
}

fn draw_data(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    context.effect = Stop::Draw(arguments.to_vec());
    Ok(arguments[0])
}

fn stringify(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    let setting = |index: usize, default: f64| match arguments.get(index) {
        None | Some(&Value::UNDEFINED) => Ok(default),
        Some(value) if value.is_number() => Ok(value.float()),
        Some(&value) => Err(context.expects("numbers for the indent and the width", value)),
    };
    let default = Style::default();
    let indent = setting(1, default.indent as f64)?.min(10.0) as usize;
    let style = Style { indent, width: setting(2, default.width)?, lists: false };
    let text = context.view().stringify(arguments[0], style)?;
    Ok(context.heap.string(&text))
}

fn prompt(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    match context.input.take() {
        Some(Input::Answer(Some(line))) => Ok(context.heap.string(&line)),
        Some(Input::Answer(None)) => Ok(Value::NULL),
        _ => Err(Fault::NeedsAnswer(context.view().javascript_text(arguments[0])?)),
    }
}

fn get_time(context: &mut Context<'_>, _: &[Value]) -> Outcome {
    match context.input {
        Some(Input::Time(now)) => Ok(super::canonical(now)),
        _ => Err(Fault::NeedsTime),
    }
}

fn part(context: &Context<'_>, pair: Value, part: u8) -> Outcome {
    context.heap.part(pair, part).ok_or_else(|| context.expects("a pair", pair))
}

fn set_part(context: &mut Context<'_>, arguments: &[Value], index: u32) -> Outcome {
    if !context.heap.is_pair(arguments[0]) {
        return Err(context.expects("a pair as its first argument", arguments[0]));
    }
    context.heap.overwrite(arguments[0], index, arguments[1]);
    context.effect =
        Stop::Wrote(Place::Element { serial: context.heap.serial(arguments[0]), index });
    Ok(Value::UNDEFINED)
}

/// On Source Academy this is JavaScript's `length`, and programs use it on strings.
fn array_length(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    let value = arguments[0];
    match value {
        _ if value.tag() == tag::ARRAY => {
            Ok(Value::number(context.heap.array_length(value).into()))
        }
        _ if value.is_string() => Ok(Value::number(context.heap.string_length(value) as f64)),
        _ if value.is_function() => arity(context, value),
        Value::NULL | Value::UNDEFINED => Err(context.expects("an array", value)),
        _ => Ok(Value::UNDEFINED),
    }
}

fn arity(context: &Context<'_>, function: Value) -> Outcome {
    let least = match function.tag() {
        tag::CLOSURE => context.code.arity(context.heap.open_closure(function).0).least,
        tag::PRIMITIVE => context.library.primitive(function).1.least,
        tag::RECORD => 0,
        _ => return Err(context.expects("a function", function)),
    };
    Ok(Value::number(least.into()))
}

fn char_at(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    let (string, index) =
        (context.string(arguments[0], "a string as its first argument")?, arguments[1].float());
    if arguments[1].as_array_index().is_none() && !(index >= 0.0 && index.fract() == 0.0) {
        return Err(
            context.expects("an integer of at least 0 as its second argument", arguments[1])
        );
    }
    let unit = context.heap.units(string).get(index as usize).copied();
    Ok(unit.map_or(Value::UNDEFINED, |unit| context.heap.literals.character(unit)))
}

fn parse_int(context: &mut Context<'_>, arguments: &[Value]) -> Outcome {
    let text = context.heap.text(context.string(arguments[0], "a string as its first argument")?);
    let radix = (arguments[1].as_array_index().filter(|radix| (2..=36).contains(radix)))
        .ok_or_else(|| {
            context.expects("an integer from 2 to 36 as its second argument", arguments[1])
        })?;
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let mut digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if radix == 16 && (digits.starts_with("0x") || digits.starts_with("0X")) {
        digits = &digits[2..];
    }
    let digits = &digits[..digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len())];
    let magnitude = match u128::from_str_radix(digits, radix) {
        Ok(exact) => exact as f64,
        Err(_) if radix == 10 || digits.is_empty() => digits.parse().unwrap_or(f64::NAN),
        Err(_) => (digits.chars().filter_map(|c| c.to_digit(radix)))
            .fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit)),
    };
    Ok(super::canonical(sign * magnitude))
}
