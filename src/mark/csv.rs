//! The sheet as RFC 4180 has it, for a spreadsheet.

use testing::Test;

use super::row::Row;
use crate::test_results::one_line;

/// Without it, Excel takes a file for one in the computer's old encoding, and garbles the accents.
const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) fn heading(tests: &[Test]) -> String {
    let names: Vec<String> = tests.iter().map(|test| text(&test.name)).collect();
    format!("{BYTE_ORDER_MARK}name,marks,outOf,{},note,file\r\n", names.join(","))
}

pub(super) fn row(row: &Row<'_>) -> String {
    let mut cells =
        vec![text(&row.student.name), row.marks().to_string(), row.out_of().to_string()];
    cells.extend(row.results().each().map(|result| result.marks().to_string()));
    cells.push(row.note().map(|note| text(&note)).unwrap_or_default());
    cells.push(text(&row.file.to_string_lossy()));
    cells.join(",") + "\r\n"
}

/// A spreadsheet takes a cell that begins with one of a few signs for a formula, even in quotes.
fn text(content: &str) -> String {
    let content = one_line(content);
    let is_formula = content.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, content.replace('"', "\"\""))
}
