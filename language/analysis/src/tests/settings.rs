use std::path::Path;

use super::screen::screens;
use crate::{AcademyModule, Chapter, InMemory, SETTINGS_FILE, Settings, SettingsChange};

fn settings(text: &str) -> Settings {
    let folder = InMemory::new(&[(SETTINGS_FILE, text), ("lib/given.js", "")]);
    Settings::load(Path::new(SETTINGS_FILE), &folder)
}

#[test]
fn what_has_one_meaning_is_taken_as_it_is() {
    for text in [
        "chapter = 2\nmodules = [\"rune\"]\nprelude = \"lib/given.js\"",
        "chapter = \"2\"\r\nmodules = \"rune\"\r\nprelude = './lib/given.js'\r\n",
        "chapter=2 # Week 3\rmodules=['rune','rune','sicp',]\rprelude='lib\\given.js'\r",
        "chapter\u{a0}=\u{a0}2\u{200b}\n\u{3000}modules = ['rune']\u{202f}\nprelude = 'lib/given.js'",
    ] {
        let read = settings(text);
        assert_eq!(read.diagnostics, [], "{text}");
        assert_eq!(read.language.chapter, Some(Chapter::Two));
        assert_eq!(read.modules, [AcademyModule::named("rune").unwrap()]);
        assert_eq!(read.preludes[0].path, Path::new("lib/given.js"));
    }
    assert_eq!(settings("").diagnostics, []);
}

#[test]
fn an_unusual_space_in_a_name_is_kept() {
    let read = settings("exclude = ['week\u{a0}1.js']");
    assert!(read.excludes(Path::new("week\u{a0}1.js"), &InMemory::default()));
}

#[test]
fn exclude_reads_as_a_gitignore_does() {
    let read = settings("exclude = ['old/', '*.min.js', '!keep.min.js', '/top.js', './here.js']");
    let excludes = |path: &str| read.excludes(Path::new(path), &InMemory::default());
    for path in ["old/a.js", "week/old/b/a.js", "x/a.min.js", "top.js", "here.js"] {
        assert!(excludes(path), "{path}");
    }
    for path in ["old.js", "keep.min.js", "week/top.js"] {
        assert!(!excludes(path), "{path}");
    }
}

#[test]
fn a_change_leaves_the_rest_of_the_file_alone() {
    let check = |change: SettingsChange, text: &str, expected: &str| {
        let edits = vec![change.edit(text).unwrap()];
        assert_eq!(syntax::Fix { title: String::new(), edits }.apply(text), expected);
    };
    let rune = SettingsChange::AddModule(AcademyModule::named("rune").unwrap());
    check(rune, "", "modules = [\"rune\"]\n");
    check(rune, "# Hi\r\nparts = true", "# Hi\r\nparts = true\r\nmodules = [\"rune\"]\r\n");
    check(rune, "modules = [] # None", "modules = [\"rune\"] # None");
    check(rune, "modules = [\n  'curve',\n]", "modules = [\n  'curve', \"rune\",\n]");
    check(rune, "modules = 'curve'", "modules = ['curve', \"rune\"]");
    check(SettingsChange::AllowParts, "parts = false", "parts = true");
    check(SettingsChange::AllowParts, "[later]\n", "parts = true\n[later]\n");
    assert_eq!(rune.edit("modules = ["), None);
}

#[test]
fn messages() {
    let texts = [
        "chapter = 5",
        "chapter = 2.0",
        "variant = \"lazy\"",
        "modules = [\"runes\"]",
        "modules = \"rune, curve\"",
        "modules = [\"graphics\"]",
        "modules = [rune]",
        "modules = [1]",
        "prelude = \"absent.js\"",
        "prelude = 1",
        "prelude = \"lib\"",
        "prelude = [\"lib/given.js\", \"./lib/given.js\"]",
        "prelude = “given.js”",
        "prelude = \"lib\\given.js\"",
        "parts = \"yes\"",
        "parts = True",
        "exclude = [\"a{b\"]",
        "chapter: 2",
        "// Week 3",
        "```toml\nchapter = 2\n```",
        "chapter = 1\nchapter = 2",
        "Chapter = 2",
        "module = [\"rune\"]",
        "language = \"source\"",
        "[sourcescope]\nchapter = 2",
    ];
    insta::assert_snapshot!(screens(&texts, |text| settings(text).diagnostics));
}
