//! What JavaScript makes of a value where it wants a string or a number. Source's specification
//! leaves such cases open, and js-slang hands them to JavaScript.

use rustc_hash::FxHashSet;

use super::view::View;
use crate::fault::Fault;
use crate::value::{Type, Value};

/// An array that is being written.
struct Open {
    array: Value,
    next_index: u32,
}

impl View<'_> {
    /// A string is its own characters. An array is its elements with commas between, leaving out
    /// `null`, `undefined` and any array that contains itself.
    pub(crate) fn javascript_text(self, value: Value) -> Result<String, Fault> {
        if !value.is_array() {
            return self.unquoted(value, 0);
        }
        let mut text = String::new();
        let mut open = vec![Open { array: value, next_index: 0 }];
        let mut is_open = FxHashSet::from_iter([value]);
        while let Some(Open { array, next_index }) = open.pop() {
            self.may_go_on(text.len())?;
            if next_index == self.heap.array_length(array) {
                is_open.remove(&array);
                continue;
            }
            open.push(Open { array, next_index: next_index + 1 });
            if next_index > 0 {
                text.push(',');
            }
            let element = self.heap.element(array, next_index);
            match element.type_of() {
                Type::Null | Type::Undefined => {}
                Type::Array => {
                    if is_open.insert(element) {
                        open.push(Open { array: element, next_index: 0 });
                    }
                }
                _ => text += &self.unquoted(element, text.len())?,
            }
        }
        Ok(text)
    }

    fn unquoted(self, value: Value, bytes_so_far: usize) -> Result<String, Fault> {
        if !value.is_string() {
            return Ok(self.atom(value));
        }
        self.afford_text_of(value, bytes_so_far)?;
        Ok(self.heap.text(value))
    }

    pub(crate) fn javascript_number(self, value: Value) -> Result<f64, Fault> {
        Ok(match value {
            _ if value.is_number() => value.float(),
            Value::TRUE => 1.0,
            Value::FALSE | Value::NULL => 0.0,
            _ if value.is_string() || value.is_array() => {
                read_number(self.javascript_text(value)?.trim())
            }
            _ => f64::NAN,
        })
    }
}

fn read_number(text: &str) -> f64 {
    let radix = match text.as_bytes() {
        [] => return 0.0,
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        // Rust would also read `inf` and `nan`, in capitals or not.
        _ if text.contains(['n', 'N']) && !text.ends_with("Infinity") => return f64::NAN,
        _ => return text.parse().unwrap_or(f64::NAN),
    };
    u128::from_str_radix(&text[2..], radix).map_or(f64::NAN, |whole| whole as f64)
}
