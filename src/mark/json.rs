//! The sheet as one JSON object.

use serde::Serialize;

use super::row::Row;
use super::unmarked::Unmarked;
use crate::report::ProblemJson;
use crate::test_results::{Marks, TestJson, TestResult};

pub(super) const OPENING: &str = "{\"submissions\":[";
pub(super) const CLOSING: &str = "]}\n";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SubmissionJson<'a> {
    name: &'a str,
    file: String,
    marks: Marks,
    out_of: Marks,
    unmarked: Option<&'static str>,
    note: Option<String>,
    errors: Vec<ProblemJson>,
    tests: Vec<TestJson<'a>>,
}

pub(super) fn row(row: &Row<'_>) -> String {
    let json = SubmissionJson {
        name: &row.student.name,
        file: row.file.display().to_string(),
        marks: row.marks(),
        out_of: row.out_of(),
        unmarked: row.unmarked.as_ref().map(Unmarked::kind),
        note: row.note(),
        errors: row.results().mistakes_in_json(),
        tests: row.results().each().map(TestResult::json).collect(),
    };
    serde_json::to_string(&json).expect("it has no map")
}
