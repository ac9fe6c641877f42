//! The values that an expectation names. They are read, and never evaluated, so nothing that a
//! program declares can change what they mean.

use std::collections::VecDeque;

use syntax::{Kind, Literal, NodeId, Tree, UnaryOperator};

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Number(Number),
    /// In UTF-16.
    String(Box<[u16]>),
    Boolean(bool),
    Undefined,
    /// However it was written. The empty list is `null`.
    List(VecDeque<Datum>),
    /// With two elements, it is a pair that is no list.
    Array(Vec<Datum>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    /// How far off a number may be and still match.
    pub tolerance: f64,
    pub written: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    Exact,
    /// The last digit of each number may have been rounded.
    Rounded,
}

/// One or more data with commas between them, if the text is nothing else.
pub(super) fn read(text: &str, precision: Precision) -> Option<Vec<Datum>> {
    // The line break keeps a comment in the text from swallowing the bracket.
    let text = format!("[{text}\n];");
    let parse = syntax::parse(&text);
    let tree = &parse.tree;
    let &[statement] = tree.statements(tree.root()) else { return None };
    let Kind::ExpressionStatement(array) = tree[statement] else { return None };
    let Kind::Array(elements) = &tree[array] else { return None };
    if !parse.errors.is_empty() || elements.is_empty() {
        return None;
    }
    Reader { text: &text, tree, precision }.all(elements)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    text: &'a str,
    tree: &'a Tree,
    precision: Precision,
}

impl Reader<'_> {
    fn all(self, nodes: &[NodeId]) -> Option<Vec<Datum>> {
        nodes.iter().map(|&node| syntax::recurse(|| self.datum(node))).collect()
    }

    fn datum(self, node: NodeId) -> Option<Datum> {
        let tree = self.tree;
        match &tree[node] {
            Kind::Literal(Literal::String(units)) => Some(Datum::String(units.clone())),
            Kind::Literal(Literal::Boolean(boolean)) => Some(Datum::Boolean(*boolean)),
            Kind::Literal(Literal::Null) => Some(Datum::List(VecDeque::new())),
            Kind::Name(_) if tree.name(node) == Some("undefined") => Some(Datum::Undefined),
            Kind::Array(elements) => Some(array(self.all(elements)?)),
            Kind::Application { function, arguments } => match tree.name(*function)? {
                "list" => Some(Datum::List(self.all(arguments)?.into())),
                "pair" if arguments.len() == 2 => Some(array(self.all(arguments)?)),
                _ => None,
            },
            &Kind::Unary { operator: UnaryOperator::Negate, operand } => {
                let Number { value, tolerance, written } = self.number(operand)?;
                let written = format!("-{written}");
                Some(Datum::Number(Number { value: -value, tolerance, written }))
            }
            _ => self.number(node).map(Datum::Number),
        }
    }

    fn number(self, node: NodeId) -> Option<Number> {
        let written = &self.text[self.tree.range(node)];
        let value = match (&self.tree[node], written) {
            (&Kind::Literal(Literal::Number(value)), _) => value,
            (Kind::Name(_), "NaN") => f64::NAN,
            (Kind::Name(_), "Infinity") => f64::INFINITY,
            _ => return None,
        };
        let is_rounded = self.precision == Precision::Rounded && value.is_finite();
        let tolerance = if is_rounded { half_of_last_place(written) } else { 0.0 };
        Some(Number { value, tolerance, written: written.to_owned() })
    }
}

/// A pair whose tail is a list is a list, so box notation and list notation give the same datum.
fn array(elements: Vec<Datum>) -> Datum {
    match <[Datum; 2]>::try_from(elements) {
        Ok([head, Datum::List(mut rest)]) => {
            rest.push_front(head);
            Datum::List(rest)
        }
        Ok(parts) => Datum::Array(parts.into()),
        Err(elements) => Datum::Array(elements),
    }
}

/// For `1.41` it is 0.005, and for `6e23` it is 0.5e23.
fn half_of_last_place(numeral: &str) -> f64 {
    let (digits, exponent) = numeral.split_once(['e', 'E']).unwrap_or((numeral, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    // Only a hexadecimal numeral has an `e` that begins no exponent. It is a whole number.
    format!("0.{}5e{exponent}", "0".repeat(decimals))
        .parse()
        .ok()
        .filter(|_| !digits.contains(['x', 'X']))
        .unwrap_or(0.5)
}
