//! A parse tree as the code that it stands for, in one short line.
//!
//! To someone who is changing the metacircular evaluator, `f(x + 1)` says more than the first forty
//! characters of `list("application", list("name", "f"), ...)` do.

use super::text::LONGEST;
use super::view::View;
use crate::value::Value;

/// Parts that are deeper than this, or later in a list, are left out. A tree may have a cycle.
const DEEPEST: usize = 12;
const MOST_PARTS: usize = 40;
/// No tag, name or operator that is worth showing is longer.
const LONGEST_WORD: usize = 100;

/// `None` unless the value is a list that `parse` could have made.
pub(super) fn code(view: View<'_>, tree: Value) -> Option<String> {
    let mut writer = Writer { view, text: String::new(), depth: 0 };
    writer.component(tree)?;
    Some(writer.text)
}

struct Writer<'a> {
    view: View<'a>,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    fn component(&mut self, component: Value) -> Option<()> {
        if self.text.len() >= LONGEST || self.depth >= DEEPEST {
            if !self.text.ends_with("...") {
                self.text += "...";
            }
            return Some(());
        }
        let parts = self.elements(component)?;
        let (&tag, parts) = parts.split_first()?;
        let tag = self.word(tag)?;
        // In a pattern, `W` is the next part as a word, `C` as a component, `O` as an operand, `S`
        // as a statement, and `L` as a list of components.
        let pattern = match (tag.as_str(), parts) {
            ("literal", &[value]) if !value.is_array() => {
                self.text += &self.view.preview(value);
                return Some(());
            }
            ("sequence", &[statements]) => return self.list(statements, " ", Self::statement),
            ("binary_operator_combination" | "logical_composition", &[operator, left, right]) => {
                return self.fill("O W O", &[left, operator, right]);
            }
            ("unary_operator_combination", _) => "WO",
            ("name", _) => "W",
            ("application", _) => "O(L)",
            ("conditional_expression", _) => "O ? C : C",
            ("lambda_expression", &[parameters, body]) => match self.elements(body)?[..] {
                [tag, result] if self.word(tag)? == "return_statement" => {
                    return self.fill("(L) => C", &[parameters, result]);
                }
                _ => "(L) => { S }",
            },
            ("assignment" | "object_assignment", _) => "C = C",
            ("object_access", _) => "O[C]",
            ("array_expression", _) => "[L]",
            ("spread_element" | "rest_element", _) => "...C",
            ("block", _) => "{ S }",
            ("constant_declaration", _) => "const C = C;",
            ("variable_declaration", _) => "let C = C;",
            ("function_declaration", _) => "function C(L) { S }",
            ("return_statement", _) => "return C;",
            ("conditional_statement", _) => "if (C) { S } else { S }",
            ("while_loop", _) => "while (C) { S }",
            ("for_loop", _) => "for (S C; C) { S }",
            ("break_statement", _) => "break;",
            ("continue_statement", _) => "continue;",
            ("debugger_statement", _) => "debugger;",
            _ => return None,
        };
        self.fill(pattern, parts)
    }

    fn fill(&mut self, pattern: &str, parts: &[Value]) -> Option<()> {
        let mut parts = parts.iter().copied();
        self.depth += 1;
        for character in pattern.chars() {
            match character {
                'W' => self.text += self.word(parts.next()?)?.trim_end_matches("unary"),
                'C' => self.component(parts.next()?)?,
                'O' => self.operand(parts.next()?)?,
                'S' => self.statement(parts.next()?)?,
                'L' => self.list(parts.next()?, ", ", Self::component)?,
                other => self.text.push(other),
            }
        }
        self.depth -= 1;
        parts.next().is_none().then_some(())
    }

    /// The tree has no parentheses, so an operand that has an operator of its own gets them.
    fn operand(&mut self, operand: Value) -> Option<()> {
        let tag = self.word(*self.elements(operand)?.first()?)?;
        let is_tight = matches!(
            tag.as_str(),
            "literal" | "name" | "application" | "object_access" | "array_expression"
        );
        if is_tight { self.component(operand) } else { self.fill("(C)", &[operand]) }
    }

    fn statement(&mut self, statement: Value) -> Option<()> {
        self.component(statement)?;
        if !self.text.ends_with([';', '}', ' ', '.']) {
            self.text.push(';');
        }
        Some(())
    }

    fn list(
        &mut self,
        list: Value,
        separator: &str,
        write: fn(&mut Self, Value) -> Option<()>,
    ) -> Option<()> {
        self.depth += 1;
        for (index, element) in self.elements(list)?.into_iter().enumerate() {
            if index > 0 {
                self.text += separator;
            }
            write(self, element)?;
            if self.text.ends_with("...") {
                break;
            }
        }
        self.depth -= 1;
        Some(())
    }

    fn elements(&self, list: Value) -> Option<Vec<Value>> {
        let heap = self.view.heap;
        let end = heap.last_tail(list, MOST_PARTS)?;
        (end == Value::NULL || heap.is_pair(end))
            .then(|| heap.heads(list).take(MOST_PARTS).collect())
    }

    fn word(&self, value: Value) -> Option<String> {
        let heap = self.view.heap;
        let is_short = value.is_string() && heap.string_length(value) <= LONGEST_WORD;
        is_short.then(|| heap.text(value)).filter(|word| !word.contains(char::is_control))
    }
}
