//! A chain of preludes. What such programs evaluate to is tested in `tests/programs/course`.

use std::path::Path;

use syntax::Code;

use crate::{Cache, Chapter, FileId, InMemory, Preferences, Program};

fn load(path: &str, files: &[(&str, &str)]) -> Program {
    let (_, text) = files.iter().find(|(name, _)| *name == path).unwrap();
    let folder = InMemory::new(files);
    Program::load(Path::new(path), *text, Preferences::default(), &folder, &Cache::default())
}

fn order(program: &Program) -> Vec<&Path> {
    program.files().iter().map(|&file| program[file].path.as_path()).collect()
}

const COURSE: &[(&str, &str)] = &[
    ("sourcescope.toml", "chapter = 2\nprelude = ['first.js', 'second.js', 'third.js']"),
    ("first.js", "import { base } from './base'; export let a = base;"),
    ("base.js", "export const base = 1;"),
    ("second.js", "// chapter=1\nconst b = a;"),
    ("third.js", "import { a as same } from './first'; const c = [a, b, same];"),
    ("main.js", "list(a, b, c);"),
];

#[test]
fn each_prelude_stands_on_the_one_before_and_has_its_own_chapter() {
    let program = load("main.js", COURSE);
    assert!(program.obstacles().is_empty());
    assert_eq!(order(&program), ["base.js", "first.js", "second.js", "third.js", "main.js"]);
    let chapters: Vec<Chapter> =
        program.files().iter().map(|&file| program[file].language.chapter).collect();
    assert_eq!(chapters, [Chapter::Four, Chapter::Four, Chapter::One, Chapter::Four, Chapter::Two]);
}

#[test]
fn a_prelude_as_the_entry_stands_on_the_earlier_ones_only() {
    assert_eq!(order(&load("base.js", COURSE)), ["base.js"]);
    assert_eq!(order(&load("second.js", COURSE)), ["base.js", "first.js", "second.js"]);
    assert_eq!(order(&load("third.js", COURSE)), ["base.js", "first.js", "second.js", "third.js"]);
    assert!(load("third.js", COURSE).obstacles().is_empty());
}

#[test]
fn a_prelude_keeps_to_its_chapter_and_cannot_use_a_later_ones_names() {
    let program = load(
        "main.js",
        &[
            ("sourcescope.toml", "prelude = ['first.js', 'second.js']"),
            ("first.js", "const f = () => b;"),
            ("second.js", "// chapter=1\nconst b = pair(1, 2);"),
            ("main.js", "f();"),
        ],
    );
    let codes: Vec<Code> = program.obstacles().iter().map(|it| it.diagnostic.code).collect();
    assert_eq!(codes, [Code::UnboundName, Code::NeedsLaterChapter]);
    let earliest = program.linked(FileId::ENTRY).obstacle_in_prelude().unwrap();
    assert_eq!(earliest.document.path(), Path::new("first.js"));
}

#[test]
fn a_file_that_two_courses_put_on_different_chains_is_on_each() {
    let program = load(
        "a/main.js",
        &[
            ("a/sourcescope.toml", "prelude = ['below.js', '../shared.js']"),
            ("a/below.js", "const x = 1;"),
            ("a/main.js", "import { z } from '../b/lib'; x + z;"),
            ("b/sourcescope.toml", "prelude = ['below.js', '../shared.js']"),
            ("b/below.js", "const y = 2;"),
            ("b/lib.js", "export const z = y;"),
            ("shared.js", "const s = 0;"),
        ],
    );
    let expected = ["a/below.js", "shared.js", "b/below.js", "shared.js", "b/lib.js", "a/main.js"];
    assert_eq!(order(&program), expected);
}
