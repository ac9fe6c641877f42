//! One submission's results as Gradescope's `results.json`. The student reads them, so they say
//! what the feedback does.

use serde_json::json;
use testing::Status;

use super::feedback::Feedback;
use super::row::Row;
use crate::test_results::Marks;

pub(super) fn results(row: &Row<'_>) -> String {
    let feedback = Feedback::of(row);
    let tests: Vec<_> = (row.results().each().zip(&feedback.tests))
        .map(|(result, told)| {
            json!({
                "name": told.name,
                "score": result.marks(),
                "max_score": Marks::of(result.test),
                "status": if result.verdict.status() == Status::Pass { "passed" } else { "failed" },
                "output": told.explanation,
                // A student who saw these verdicts could find the hidden tests out by trying.
                "visibility": if result.test.is_hidden { "after_published" } else { "visible" },
            })
        })
        .collect();
    // Unless it is told otherwise, Gradescope takes the whole submission's output for HTML.
    let results = json!({
        "score": row.marks(),
        "output": feedback.opening,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    });
    format!("{results}\n")
}
