//! A reduction as JSON. The steps are written as they come, so few are kept.

use std::io::{self, Write};
use std::ops::Range;

use reduce::{Marked, Origin, Step};
use serde::Serialize;

use super::steps::{By, Finished, LaidOut, Shown, Steps};
use crate::json_writer::JsonWriter;
use crate::report::{NameOfFile, Problem, RangeJson};
use crate::running::Conclusion;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct StepJson {
    program: String,
    redex: Option<String>,
    explanation: String,
    /// Like each of `result_ranges`, it counts the characters of `program` from 0.
    redex_range: Option<[usize; 2]>,
    result_ranges: Vec<[usize; 2]>,
    source: Option<RangeJson>,
    displayed: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    by_call: Vec<StepJson>,
}

pub(super) fn write(
    out: &mut dyn Write,
    mut steps: Steps,
    by: By,
    name_of: &NameOfFile<'_>,
) -> io::Result<Conclusion> {
    let source_of = |it: &Origin| RangeJson::in_module(&it.module, it.range).renamed(name_of);
    let mut json = JsonWriter::new(out).naming_files(name_of);
    json.begin_list("steps")?;
    match by {
        By::Step => steps.lay_out(|LaidOut { shown: Shown { step, displayed }, program }| {
            let by_call = lines_of(&step, source_of);
            let whole =
                StepJson::new(program, step.explanation, step.origin.as_ref().map(source_of));
            json.item(&StepJson { displayed, by_call, ..whole })
        })?,
        By::Call => {
            let mut unwritten_output = String::new();
            for Shown { step, displayed } in &mut steps {
                unwritten_output += &displayed;
                for line in lines_of(&step, source_of) {
                    let displayed = std::mem::take(&mut unwritten_output);
                    json.item(&StepJson { displayed, ..line })?;
                }
            }
        }
    }
    let Finished { output, conclusion } = steps.finish();
    json.output(&output)?;
    json.conclusion(&conclusion)?;
    json.finish()?;
    Ok(conclusion)
}

/// For a program that takes no step at all.
pub(super) fn write_refusal(out: &mut dyn Write, problems: Vec<Problem>) -> io::Result<()> {
    let mut json = JsonWriter::new(out);
    json.begin_list("steps")?;
    json.conclusion(&Err(problems))?;
    json.finish()
}

fn lines_of(step: &Step, source_of: impl Fn(&Origin) -> RangeJson) -> Vec<StepJson> {
    let lines = step.by_call().into_iter();
    lines
        .map(|line| {
            StepJson::new(line.statement, line.explanation, line.origin.as_ref().map(&source_of))
        })
        .collect()
}

impl StepJson {
    fn new(marked: Marked, explanation: String, source: Option<RangeJson>) -> StepJson {
        let Marked { text, redex, results, .. } = marked;
        StepJson {
            redex: redex.clone().map(|range| text[range].to_owned()),
            explanation,
            redex_range: in_characters(&text, redex.as_slice()).pop(),
            result_ranges: in_characters(&text, &results),
            source,
            displayed: String::new(),
            by_call: Vec::new(),
            program: text,
        }
    }
}

/// Takes ranges of bytes that are in order, and do not overlap.
fn in_characters(text: &str, ranges: &[Range<usize>]) -> Vec<[usize; 2]> {
    let mut bytes = 0;
    let mut characters = 0;
    let mut count_up_to = |offset: usize| {
        characters += text[bytes..offset].chars().count();
        bytes = offset;
        characters
    };
    ranges.iter().map(|range| [count_up_to(range.start), count_up_to(range.end)]).collect()
}
