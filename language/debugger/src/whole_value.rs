//! All of a value on one line, for the debug console and the clipboard. It is written as the
//! previews are, `list(1, 2)` and `[1, 2]`, so that it can be pasted into a program.

use evaluator::{Machine, Type, Value};
use rustc_hash::FxHashSet;

/// In bytes. Shared parts can make a text exponentially longer than its value.
const LONGEST: usize = 1 << 20;
/// How many lists and arrays may be inside each other.
const DEEPEST: usize = 10_000;

pub fn whole_value(machine: &Machine, value: Value) -> String {
    let mut writer =
        Writer { machine, text: String::new(), open: FxHashSet::default(), pairs_left: LONGEST };
    writer.write(value, 0);
    if writer.is_full() {
        writer.text.truncate(writer.text.floor_char_boundary(LONGEST));
        writer.text += "...<truncated>";
    }
    writer.text
}

struct Writer<'a> {
    machine: &'a Machine,
    text: String,
    /// The pairs and arrays that lead to what is being written.
    open: FxHashSet<Value>,
    /// A list is followed to its end before it is written, and that work needs a bound too.
    pairs_left: usize,
}

impl Writer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > LONGEST || self.pairs_left == 0
    }

    fn write(&mut self, value: Value, depth: usize) {
        let values = self.machine.values();
        match values.array(value) {
            _ if self.is_full() => {}
            // A function's whole text would take many lines.
            None if value.type_of() == Type::Function && depth > 0 => {
                self.text += &values.preview(value);
            }
            None => {
                self.text += &self.machine.printed(value).unwrap_or_else(|_| values.preview(value));
            }
            Some(_) if self.open.contains(&value) => self.text += "...<circular>",
            Some(_) if depth == DEEPEST => self.text += "...<truncated>",
            Some(array) if array.is_pair() => syntax::recurse(|| self.write_pairs(value, depth)),
            Some(_) => syntax::recurse(|| self.write_array(value, depth)),
        }
    }

    fn write_array(&mut self, value: Value, depth: usize) {
        let array = self.machine.values().array(value).expect("it is an array");
        self.open.insert(value);
        self.text += "[";
        for (index, element) in array.elements().enumerate() {
            if self.is_full() {
                return;
            }
            self.text += if index > 0 { ", " } else { "" };
            self.write(element, depth + 1);
        }
        self.text += "]";
        self.open.remove(&value);
    }

    /// A pair and its tails, which are a list if the last tail is `null`.
    fn write_pairs(&mut self, first: Value, depth: usize) {
        let values = self.machine.values();
        let mut pairs = Vec::new();
        let mut seen = FxHashSet::default();
        let mut end = first;
        // No more pairs than this could be written, at three bytes each.
        while let Some(pair) = values.array(end).filter(|it| it.is_pair())
            && pairs.len() < LONGEST / 3
            && !self.open.contains(&end)
            && seen.insert(end)
        {
            pairs.push((end, pair.element(0)));
            end = pair.element(1);
        }
        self.pairs_left = self.pairs_left.saturating_sub(pairs.len());

        let is_list = end.type_of() == Type::Null || pairs.len() == LONGEST / 3;
        for (index, &(pair, head)) in pairs.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.text += match (is_list, index) {
                (true, 0) => "list(",
                (true, _) => ", ",
                (false, 0) => "[",
                (false, _) => ", [",
            };
            self.open.insert(pair);
            self.write(head, depth + 1);
        }
        if is_list {
            self.text += ")";
        } else {
            self.text += ", ";
            self.write(end, depth + 1);
            self.text += &"]".repeat(pairs.len());
        }
        for (pair, _) in pairs {
            self.open.remove(&pair);
        }
    }
}
