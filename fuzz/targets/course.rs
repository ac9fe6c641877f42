//! Any folder of a course can be loaded, and a file means the same whatever was loaded before it.
//!
//! The input is the folder's files, one after another, with a line of `===` between them.

#![no_main]

use std::ops::Range;
use std::path::Path;

use analysis::{Cache, InMemory, Preferences, Program, Settings, SettingsChange, is_settings_path};
use evaluator::{Machine, Options};
use syntax::{Diagnostic, Fix};

const PATHS: [&str; 6] =
    ["sourcescope.toml", "a.js", "b.js", "given.js", "sub/sourcescope.toml", "sub/c.js"];

libfuzzer_sys::fuzz_target!(|input: &str| {
    let files: Vec<(&str, &str)> = PATHS.into_iter().zip(input.split("\n===\n")).collect();
    let folder = InMemory::new(&files);
    let shared = Cache::default();
    for (path, text) in files {
        let path = Path::new(path);
        if is_settings_path(path) {
            try_settings(path, &folder);
            continue;
        }
        let load = |cache| Program::load(path, text, Preferences::default(), &folder, cache);
        let program = load(&shared);
        assert_eq!(findings(&program), findings(&load(&Cache::default())));
        if program.obstacles().is_empty() {
            // The evaluator's own assertions watch the frames of the prelude and of the parts.
            let mut machine = Machine::new(Options { max_memory: 1 << 20, ..Options::default() });
            machine.load(&program);
            machine.run(500, 0);
        }
    }
});

fn try_settings(path: &Path, folder: &InMemory) {
    let settings = Settings::load(path, folder);
    for diagnostic in &settings.diagnostics {
        assert_inside(diagnostic, &settings.text);
    }
    settings.excludes(Path::new("sub/c.js"), folder);

    // A quick fix that changes good settings leaves them good, and with the change made.
    if !settings.has_errors()
        && !settings.parts
        && let Some(edit) = SettingsChange::AllowParts.edit(&settings.text)
    {
        let mut changed = folder.clone();
        let fix = Fix { title: String::new(), edits: vec![edit] };
        changed.files.insert(0, (path.to_owned(), fix.apply(&settings.text)));
        let after = Settings::load(path, &changed);
        assert!(after.parts && !after.has_errors(), "{}", after.text);
    }
}

fn findings(program: &Program) -> Vec<(&Path, Vec<&Diagnostic>)> {
    let mut findings = Vec::new();
    for &file in program.files() {
        let diagnostics = program.diagnostics(file);
        for diagnostic in &diagnostics {
            assert_inside(diagnostic, &program[file].text);
        }
        findings.push((program[file].path.as_path(), diagnostics));
    }
    findings
}

fn assert_inside(diagnostic: &Diagnostic, text: &str) {
    let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.range);
    for range in edits.chain([diagnostic.range]) {
        assert!(text.get(Range::<usize>::from(range)).is_some(), "{diagnostic:?}");
    }
}
