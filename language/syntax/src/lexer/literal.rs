//! What the text of a number or a string stands for.

use std::iter::Peekable;
use std::str::CharIndices;

use text_size::TextRange;

use crate::limits::size;
use crate::{Code, Diagnostic, quoted};

/// `None` if the text is not a number of Source.
pub(crate) fn number_value(text: &str) -> Option<f64> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', _, ..] => 16,
        [b'0', b'o' | b'O', _, ..] => 8,
        [b'0', b'b' | b'B', _, ..] => 2,
        [b'0', b'0'..=b'9', ..] => return None,
        // A single digit is common enough to deserve a short cut.
        &[digit @ b'0'..=b'9'] => return Some((digit - b'0').into()),
        _ => return text.parse().ok(),
    };
    let digits = &text[2..];
    if let Ok(exact) = u128::from_str_radix(digits, radix) {
        return Some(exact as f64);
    }
    // The number has a wrong digit, or is so large that it can only be summed with rounding.
    let mut sum = 0.0;
    for digit in digits.chars() {
        sum = sum * f64::from(radix) + f64::from(digit.to_digit(radix)?);
    }
    Some(sum)
}

/// The offset of the quote that ends a string, in the text after the quote that opens it.
pub(super) fn closing_quote(rest: &str, quote: char) -> Option<usize> {
    let mut chars = rest.char_indices().peekable();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => {
                if let Some((_, '\r')) = chars.next() {
                    eat(&mut chars, '\n');
                }
            }
            '\n' | '\r' if quote != '`' => break,
            _ if c == quote => return Some(at),
            _ => {}
        }
    }
    None
}

/// The UTF-16 units of a string. `text` includes its quotes, and an error's range counts from its
/// start.
pub(crate) fn string_value(text: &str) -> Result<Box<[u16]>, Diagnostic> {
    let body = &text[..text.len() - 1];
    let mut units = Vec::with_capacity(body.len());
    let mut chars = body.char_indices().peekable();
    let _opening_quote = chars.next();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => {
                if escape(&mut chars, &mut units).is_none() {
                    let end = chars.peek().map_or(body.len(), |&(end, _)| end);
                    let message = format!("{} is not an escape.", quoted(&body[at..end]));
                    let range = TextRange::new(size(at), size(end));
                    return Err(Diagnostic::new(Code::Syntax, range, message)
                        .with_hint("For a backslash itself, write `\\\\`."));
                }
            }
            '$' if text.starts_with('`') && eat(&mut chars, '{') => {
                let range = TextRange::at(size(at), size(2));
                let message = "Source has no `${...}` inside strings.";
                return Err(Diagnostic::new(Code::NotInSource, range, message)
                    .with_hint("Join strings with `+`, as in `\"n = \" + stringify(n)`."));
            }
            // A string that spans lines is the same string whichever way the file was saved.
            '\r' => {
                eat(&mut chars, '\n');
                push(&mut units, '\n');
            }
            _ => push(&mut units, c),
        }
    }
    Ok(units.into())
}

type Chars<'a> = Peekable<CharIndices<'a>>;

/// Reads what follows a backslash into `units`. Gives `None` if it is not an escape.
fn escape(chars: &mut Chars<'_>, units: &mut Vec<u16>) -> Option<()> {
    match chars.next()?.1 {
        'n' => push(units, '\n'),
        'r' => push(units, '\r'),
        't' => push(units, '\t'),
        'b' => units.push(0x8),
        'v' => units.push(0xb),
        'f' => units.push(0xc),
        '0' if !chars.peek().is_some_and(|(_, c)| c.is_ascii_digit()) => units.push(0),
        '0'..='9' => return None,
        'x' => units.push(hex(chars, 2)? as u16),
        'u' if eat(chars, '{') => {
            let mut code = hex(chars, 1)?;
            while !eat(chars, '}') {
                code = code.checked_mul(16)? + hex(chars, 1)?;
            }
            match u16::try_from(code) {
                Ok(unit) => units.push(unit),
                Err(_) => push(units, char::from_u32(code)?),
            }
        }
        'u' => units.push(hex(chars, 4)? as u16),
        // A backslash at the end of a line joins the line to the next.
        '\r' => _ = eat(chars, '\n'),
        '\n' | '\u{2028}' | '\u{2029}' => {}
        other => push(units, other),
    }
    Some(())
}

/// Reads exactly this many hexadecimal digits.
fn hex(chars: &mut Chars<'_>, digits: usize) -> Option<u32> {
    let mut sum = 0;
    for _ in 0..digits {
        let (_, digit) = chars.next_if(|(_, c)| c.is_ascii_hexdigit())?;
        sum = sum * 16 + digit.to_digit(16)?;
    }
    Some(sum)
}

fn eat(chars: &mut Chars<'_>, wanted: char) -> bool {
    chars.next_if(|&(_, c)| c == wanted).is_some()
}

fn push(units: &mut Vec<u16>, c: char) {
    units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
}
