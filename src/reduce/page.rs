//! A reduction as one page of HTML.

use std::io::{self, Write};
use std::path::Path;

use analysis::{FileId, Program};
use serde_json::json;

use super::json;
use super::steps::{By, Steps};
use crate::page::{self, name_in_page};
use crate::running::Conclusion;

const STYLES: [&str; 2] = [include_str!("page/page.css"), include_str!("page/reduction.css")];
const SCRIPTS: [&str; 2] = [include_str!("page/reduction.js"), include_str!("page/page.js")];

/// The page has the steps both ways, and `by` is the way that it opens in.
pub(super) fn write(
    out: &mut dyn Write,
    steps: Steps,
    by: By,
    program: &Program,
) -> io::Result<Conclusion> {
    let file = &program[FileId::ENTRY];
    let name_of = |path: &str| name_in_page(Path::new(path), &file.path);
    let entry = json!({
        "name": file.file_name(),
        "text": file.text,
        "byCall": by == By::Call,
    });
    page::begin(out, "Substitution steps", &STYLES)?;
    page::data(out, "program", |out| write!(out, "{entry}"))?;
    let conclusion =
        page::data(out, "reduction", |out| json::write(out, steps, By::Step, &name_of))?;
    page::end(out, &SCRIPTS)?;
    Ok(conclusion)
}
