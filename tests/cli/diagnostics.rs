//! The examples in `docs/diagnostics.md`.

use serde::Deserialize;

use crate::support::Folder;

#[derive(Debug, Deserialize)]
struct Reported {
    code: String,
}

fn reported(text: &str, command: &str, field: &str) -> Vec<Reported> {
    let folder = Folder::with_main(text).with("shapes.sjs", "export const square = x => x * x;");
    let outcome = folder.run(&format!("{command} --format json main.sjs"));
    serde_json::from_value(outcome.json()[field].take()).unwrap()
}

/// The programs in a section of the manual that come after the line `label`.
fn examples<'a>(section: &'a str, label: &str) -> Vec<&'a str> {
    let opening = format!("\n{label}\n\n```js\n");
    section.split(&opening).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

#[test]
fn the_manual_has_true_examples_of_each_code_in_its_table() {
    let manual = include_str!("../../docs/diagnostics.md").replace("\r\n", "\n");
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| [`"));
    let codes: Vec<&str> = rows.map(|row| row.split_once('`').unwrap().0).collect();
    let sections: Vec<&str> = manual.split("\n## ").skip(1).collect();
    assert_eq!((codes.len(), sections.len()), (15, 15));

    for (code, section) in codes.into_iter().zip(sections) {
        assert!(section.starts_with(&format!("`{code}`")), "{code} is out of place");
        let (wrong, right) = (examples(section, "Wrong:"), examples(section, "Right:"));
        assert!(!wrong.is_empty() && wrong.len() == right.len(), "{code} lacks an example");
        for text in wrong {
            let mut found = reported(text, "check", "diagnostics");
            if found.is_empty() {
                found = reported(text, "run", "errors");
            }
            assert!(matches!(&found[..], [only] if only.code == code), "{text}{found:?}");
        }
        for text in right {
            let mut found = reported(text, "check", "diagnostics");
            found.extend(reported(text, "run", "errors"));
            assert!(found.is_empty(), "{text}{found:?}");
        }
    }
}
