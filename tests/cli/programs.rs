//! The cases in `tests/cases/programs.jsonl`, and the library in `docs/language.md`.

use std::collections::{BTreeMap, BTreeSet};

use analysis::Builtin;
use serde::Deserialize;

use crate::support::Folder;

#[derive(Deserialize)]
struct Case {
    id: String,
    chapter: u8,
    variant: Option<String>,
    source: String,
    #[serde(default)]
    files: BTreeMap<String, String>,
    expect: Expected,
}

#[derive(Deserialize)]
struct Expected {
    output: String,
    value: Option<String>,
    error: Option<Error>,
}

/// What a case leaves out may be anything.
#[derive(Deserialize)]
struct Error {
    line: Option<u32>,
    code: Option<String>,
}

#[derive(Deserialize)]
struct Report {
    output: String,
    value: Option<String>,
    errors: Vec<Error>,
}

#[test]
fn each_case_gives_its_output_and_its_value_or_error() {
    for line in include_str!("../cases/programs.jsonl").lines() {
        let Case { id, chapter, variant, source, files, expect } =
            serde_json::from_str(line).unwrap();
        let folder = (files.iter())
            .fold(Folder::with_main(source), |folder, (name, text)| folder.with(name, text));
        let variant = variant.as_deref().unwrap_or("default");
        let outcome = folder
            .run(&format!("run --format json --chapter {chapter} --variant {variant} main.sjs"));
        let found: Report = serde_json::from_value(outcome.json()).unwrap();

        assert_eq!((found.output, found.value), (expect.output, expect.value), "{id}: {outcome:?}");
        assert_eq!(outcome.status, i32::from(expect.error.is_some()), "{id}");
        if let Some(Error { line, code }) = expect.error {
            let first = &found.errors[0];
            assert!(line.is_none() || line == first.line, "{id}: {outcome:?}");
            assert!(code.is_none() || code == first.code, "{id}: {outcome:?}");
        }
    }
}

#[test]
fn the_manual_lists_each_library_name_under_its_chapter() {
    let library = include_str!("../../docs/language.md").split("\n## ").nth(2).unwrap();
    let rows = library.lines().filter_map(|line| line.strip_prefix("| §"));
    let listed: BTreeSet<_> = rows
        .flat_map(|row| row.split('`').skip(1).step_by(2).map(|name| (row[..1].to_owned(), name)))
        .collect();
    let declared = Builtin::all().map(|each| (each.language().chapter.to_string(), each.name()));
    assert_eq!(listed, declared.collect());
}
