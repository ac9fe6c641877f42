//! The verdicts as JUnit's XML: a `testsuite` for each file, and a `testcase` for each test.
//!
//! It keeps to `junit-10.xsd` of Jenkins's xUnit plugin, which allows no file or line on a `testcase`.

use std::fmt::Write;

use testing::Status;

use crate::report::printable;
use crate::test_results::{TestResult, TestResults, in_full, without_colours};

pub(super) fn document(files: &[TestResults<'_>]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    _ = writeln!(xml, "<testsuites name=\"sourcescope\" {}>", counts(files));
    for results in files {
        let name = escaped(&results.file.to_string_lossy());
        _ = writeln!(
            xml,
            "  <testsuite name=\"{name}\" {}>",
            counts(std::slice::from_ref(results))
        );
        for result in results.each() {
            xml += &test_case(result);
        }
        let mistakes = results.report.mistakes.iter();
        let mistakes: String = mistakes.map(|mistake| in_full(mistake) + "\n").collect();
        if !mistakes.is_empty() {
            _ = writeln!(xml, "    <system-err>{}</system-err>", content(&mistakes));
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn counts(files: &[TestResults<'_>]) -> String {
    let with = |status| files.iter().map(|file| file.count(status)).sum::<usize>();
    let tests: usize = files.iter().map(|file| file.tests.len()).sum();
    format!(
        "tests=\"{tests}\" failures=\"{}\" errors=\"{}\"",
        with(Status::Fail),
        with(Status::Error)
    )
}

fn test_case(result: TestResult<'_>) -> String {
    let (name, file) = (escaped(&result.test.name), escaped(&result.file.to_string_lossy()));
    let start = format!("    <testcase name=\"{name}\" classname=\"{file}\"");
    let (element, kind, message) =
        match (result.verdict.errors.first(), result.verdict.main_outcome()) {
            _ if result.verdict.status() == Status::Pass => return start + "/>\n",
            (Some(error), _) => {
                ("error", error.diagnostic().code.as_str(), error.diagnostic().message.clone())
            }
            (None, Some(testing::Outcome { expected, actual: Some(actual), .. })) => {
                ("failure", "expectation", format!("Expected {expected}, but got {actual}."))
            }
            (None, _) => ("error", "expectation", "The test did not come to its end.".to_owned()),
        };
    let (message, details) =
        (escaped(&message), content(&result.explanation(&mut Vec::new(), in_full)));
    format!(
        "{start}>\n      <{element} type=\"{kind}\" message=\"{message}\">{details}</{element}>\n    </testcase>\n"
    )
}

fn content(coloured: &str) -> String {
    escaped(&without_colours(coloured)).replace("&#10;", "\n")
}

/// For an attribute. XML has no way at all to write most control characters, so they are spelt out.
fn escaped(text: &str) -> String {
    let mut xml = String::new();
    for c in printable(text).chars() {
        match c {
            '&' => xml += "&amp;",
            '<' => xml += "&lt;",
            '>' => xml += "&gt;",
            '"' => xml += "&quot;",
            '\n' => xml += "&#10;",
            '\u{fffe}' | '\u{ffff}' => _ = write!(xml, "\\u{:04x}", c as u32),
            _ => xml.push(c),
        }
    }
    xml
}
