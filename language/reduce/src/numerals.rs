//! Numbers as the student has written them.
//!
//! Substituting `0.0000001` for a name should give `0.0000001`, and not `1e-7` as Source prints it.
//! But the machine has only the number. So a number is taken to come from the text if the text has
//! just one way of writing it, and no operator has given it yet. Either way the numeral is true.

use analysis::Program;
use rustc_hash::FxHashMap;
use syntax::{Kind, Literal};

/// By the bits of each number. `None` if there is more than one way that it may have come about.
pub(crate) struct Numerals(FxHashMap<u64, Option<String>>);

impl Numerals {
    pub(crate) fn of(program: &Program) -> Numerals {
        let mut numerals = FxHashMap::default();
        for module in program.files().iter().map(|&file| &program[file]) {
            for node in module.tree().nodes() {
                if let Kind::Literal(Literal::Number(number)) = module.tree()[node] {
                    let text = module.text_of(node);
                    let known = numerals.entry(number.to_bits()).or_insert(Some(text.to_owned()));
                    if known.as_deref() != Some(text) {
                        *known = None;
                    }
                }
            }
        }
        Numerals(numerals)
    }

    /// Notes the result of an operator.
    pub(crate) fn computed(&mut self, number: f64) {
        self.0.remove(&number.abs().to_bits());
    }

    /// Without its sign.
    pub(crate) fn written(&self, number: f64) -> Option<&str> {
        self.0.get(&number.abs().to_bits())?.as_deref()
    }
}
