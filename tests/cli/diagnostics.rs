//! The examples in `docs/reference/diagnostics.md`.

use serde::Deserialize;

use crate::support::Folder;

#[derive(Debug, Deserialize)]
struct Reported {
    code: String,
}

/// A block of code in the manual.
#[derive(Debug)]
struct Example<'a> {
    language: &'a str,
    text: &'a str,
}

fn reported(code: &str, example: &Example<'_>, command: &str, field: &str) -> Vec<Reported> {
    // The manual writes `<E9>` for that byte, which a UTF-8 page cannot hold.
    let bytes = example.text.split("<E9>").map(str::as_bytes).collect::<Vec<_>>().join(&0xe9);
    let file = if code == "expectation" { "main.test.sjs" } else { "main.sjs" };
    let folder = match example.language {
        "js" if code == "forbidden" => {
            Folder::with_main(bytes).with("sourcescope.toml", "forbid = ['accumulate']")
        }
        "js" => Folder::new().with(file, bytes),
        "toml" => Folder::with_main("").with("sourcescope.toml", bytes),
        other => panic!("an example is in {other}"),
    };
    let folder = folder.with("shapes.sjs", "export const square = x => x * x;");
    let outcome = folder.run(&format!("{command} --format json {file}"));
    serde_json::from_value(outcome.json()[field].take()).unwrap()
}

/// The examples in a section of the manual that come after the line `label`.
fn examples<'a>(section: &'a str, label: &str) -> Vec<Example<'a>> {
    let mut examples = Vec::new();
    for rest in section.split(&format!("\n{label}\n\n```")).skip(1) {
        let (block, _) = rest.split_once("```").unwrap();
        let (language, text) = block.split_once('\n').unwrap();
        examples.push(Example { language, text });
    }
    examples
}

#[test]
fn the_manual_has_a_row_and_true_examples_for_each_code() {
    let manual = include_str!("../../docs/reference/diagnostics.md").replace("\r\n", "\n");
    let mut codes: Vec<&str> = syntax::Code::ALL.iter().map(|code| code.as_str()).collect();
    codes.dedup();
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| [`"));
    let rows: Vec<&str> = rows.map(|row| row.split_once('`').unwrap().0).collect();
    assert_eq!(rows, codes, "the table needs a row for each code, in the order of `code.rs`");
    for code in syntax::Code::ALL {
        let link = format!("| [`{code}`](#{code}) |");
        let row = manual.lines().find_map(|line| line.strip_prefix(&link)).unwrap();
        let (severities, _fixes) = row.split_once('|').unwrap();
        let severity = code.severity().as_str();
        assert!(severities.contains(severity), "the row for `{code}` does not say {severity:?}");
    }
    let sections: Vec<&str> = manual.split("\n## `").skip(1).collect();
    let titles: Vec<&str> = sections.iter().map(|it| it.split_once('`').unwrap().0).collect();
    assert_eq!(titles, codes, "each code needs a section, in the order of `code.rs`");

    for (code, section) in codes.into_iter().zip(sections) {
        // No program draws this one by itself.
        if code == "interrupted" {
            continue;
        }
        let runner = if code == "needs-environments" { "reduce" } else { "run" };
        let wrong = examples(section, "Wrong:");
        let right = examples(section, "Right:");
        assert!(!wrong.is_empty() && wrong.len() == right.len(), "{code} lacks an example");
        for example in &wrong {
            let mut found = reported(code, example, "check", "diagnostics");
            if found.is_empty() {
                found = reported(code, example, runner, "errors");
            }
            assert!(matches!(&found[..], [only] if only.code == code), "{example:?}{found:?}");
        }
        for example in &right {
            let mut found = reported(code, example, "check", "diagnostics");
            found.extend(reported(code, example, runner, "errors"));
            assert!(found.is_empty(), "{example:?}{found:?}");
        }
    }
}
