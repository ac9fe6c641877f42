//! Programs under a `sourcescope.toml`. What they evaluate to is tested in `tests/programs`.

use std::path::Path;
use std::sync::Arc;

use super::screen::screens;
use super::*;
use crate::{
    AcademyModule, Binding, Builtin, Cache, Chapter, Choice, FileId, InMemory, Language,
    Preferences, Program, Recognition, Settings, looks_like_source, recognise,
};

fn load(path: &str, files: &[(&str, &str)], preferences: Preferences) -> Program {
    let (_, text) = files.iter().find(|(name, _)| *name == path).unwrap();
    Program::load(Path::new(path), *text, preferences, &InMemory::new(files), &Cache::default())
}

fn under(settings: &str, text: &str) -> Arc<Module> {
    program_under(settings, text)[FileId::ENTRY].clone()
}

fn program_under(settings: &str, text: &str) -> Program {
    let given = "const limit = 3; let count = 0; function clamp(n) { return n; }";
    let folder = InMemory::new(&[("sourcescope.toml", settings), ("given.js", given)]);
    Program::in_memory(text, &folder)
}

#[test]
fn the_chapter_comes_from_the_flag_the_comment_the_nearest_settings_and_the_editor() {
    let files = [
        ("sourcescope.toml", "chapter = 2"),
        ("a/b/plain.js", ""),
        ("a/commented.js", "// chapter=1"),
        ("other/sourcescope.toml", ""),
        ("other/plain.js", ""),
    ];
    let chapter = |path, forced| {
        let fallback = Language { chapter: Chapter::Three, ..Language::default() };
        let preferences =
            Preferences { forced: Choice { chapter: forced, variant: None }, fallback };
        load(path, &files, preferences)[FileId::ENTRY].language.chapter
    };
    assert_eq!(chapter("a/commented.js", Some(Chapter::Four)), Chapter::Four);
    assert_eq!(chapter("a/commented.js", None), Chapter::One);
    assert_eq!(chapter("a/b/plain.js", None), Chapter::Two);
    assert_eq!(chapter("other/plain.js", None), Chapter::Three);
}

#[test]
fn a_shared_name_comes_from_the_module_that_the_file_uses_more() {
    let module_of_scale = |modules: &str, text: &str| {
        let module = under(&format!("modules = {modules}"), &format!("scale; {text}"));
        match module.scopes.binding(module.tree().node_at(0.into())) {
            Some(Binding::Academy(export)) => export.module().name(),
            other => panic!("{other:?}"),
        }
    };
    let both = "['rune', 'curve']";
    assert_eq!(module_of_scale(both, ""), "rune");
    assert_eq!(module_of_scale("['curve', 'rune']", ""), "curve");
    assert_eq!(module_of_scale(both, "heart; heart; heart; make_point; x_of;"), "curve");
    assert_eq!(module_of_scale(both, "const x_of = 1; const y_of = x_of; y_of;"), "rune");
}

/// Otherwise listing a module would change what a valid program means.
#[test]
fn no_module_has_a_name_of_the_library() {
    for export in AcademyModule::all().flat_map(AcademyModule::exports) {
        assert_eq!(Builtin::named(export.name()), None);
    }
}

#[test]
fn the_prelude_and_its_imports_read_the_same_from_wherever_they_are_reached() {
    let files = [
        ("sourcescope.toml", "chapter = 1\nprelude = 'given.js'"),
        ("given.js", "import { b } from './base.js'; let a = b;"),
        ("base.js", "export let b = 1;"),
        ("main.js", "import { b } from './base.js'; a + b;"),
    ];
    let forced = Choice { chapter: Some(Chapter::One), variant: None };
    for (entry, order) in [
        ("main.js", &["base.js", "given.js", "main.js"][..]),
        ("given.js", &["base.js", "given.js"]),
        ("base.js", &["base.js"]),
    ] {
        let program = load(entry, &files, Preferences { forced, ..Preferences::default() });
        let paths: Vec<_> = program.files().iter().map(|&file| &program[file].path).collect();
        assert_eq!(paths, order);
        for &file in program.files() {
            assert_eq!(program.diagnostics(file), Vec::<&Diagnostic>::new());
            assert_eq!(
                program.prelude_of(file).is_some(),
                program[file].path == Path::new("main.js")
            );
            assert_eq!(
                program[file].context.is_prelude,
                program[file].path == Path::new("given.js")
            );
        }
    }
}

#[test]
fn preludes_of_two_courses_may_lead_to_each_other() {
    let files = [
        ("a/sourcescope.toml", "prelude = 'given.js'"),
        ("a/given.js", "import { y } from '../b/y.js';"),
        ("a/x.js", "import { z } from '../b/z.js';"),
        ("b/sourcescope.toml", "prelude = 'given.js'"),
        ("b/given.js", "import { x } from '../a/x.js';"),
        ("b/y.js", "export const y = 1;"),
        ("b/z.js", "export const z = 1;"),
    ];
    // Each prelude imports the other course's file, which is therefore supplied and has no prelude.
    let program = load("a/x.js", &files, Preferences::default());
    let paths: Vec<_> = program.files().iter().map(|&file| &program[file].path).collect();
    assert_eq!(paths, ["b/y.js", "a/given.js", "b/z.js", "a/x.js"].map(Path::new));
}

#[test]
fn a_prelude_is_analysed_once_for_all_who_hold_it() {
    let folder = InMemory::new(&[("sourcescope.toml", "prelude = 'given.js'"), ("given.js", "")]);
    let cache = Cache::default();
    let load =
        |path: &str| Program::load(Path::new(path), "", Preferences::default(), &folder, &cache);
    let programs = [load("a.js"), load("b.js")];
    let [first, second] = programs.each_ref().map(|it| &it[it.prelude_of(FileId::ENTRY).unwrap()]);
    assert!(Arc::ptr_eq(first, second));
}

#[test]
fn a_mistake_in_the_settings_draws_no_errors_in_the_answers() {
    let module =
        under("modules = ['runes']", "// Q1\nconst f = () => heart;\n// Q2\nconst f = () => 1;");
    assert_eq!(module.diagnostics, []);
}

#[test]
fn one_fix_imports_all_the_missing_names() {
    let fixed = |text: &str| {
        let after = problems(text)[0].fixes[0].apply(text);
        assert_eq!(problems(&after), []);
        after
    };
    assert_eq!(
        fixed("// chapter=1\r\nshow(beside(heart, heart));"),
        "// chapter=1\r\nimport { beside, heart, show } from \"rune\";\r\nshow(beside(heart, heart));"
    );
    assert_eq!(
        fixed("import { x_of } from 'curve';\nplay(scale(x_of, 1, 1));"),
        "import { x_of, scale } from 'curve';\nimport { play } from \"sound\";\nplay(scale(x_of, 1, 1));"
    );
    let prepend =
        "// PREPEND\nimport { show } from 'rune';\n// END PREPEND -- DO NOT EDIT PREPEND\n";
    assert_eq!(
        fixed(&format!("{prepend}show(heart);")),
        format!("{prepend}import {{ heart }} from \"rune\";\nshow(heart);")
    );
}

#[test]
fn a_js_file_is_source_only_if_something_says_so() {
    let files = [
        ("plain.js", "// Chapter 1\n1;"),
        ("themed.js", "// variant=dark\n1;"),
        ("comment.js", "// Me\n// Source §1\n1;"),
        ("prepend.js", "// PREPEND\n1;\n// END PREPEND -- DO NOT EDIT PREPEND"),
        ("course/sourcescope.toml", "exclude = ['old/']"),
    ];
    let folder = InMemory::new(&files);
    for (path, expected) in [
        ("plain.js", Recognition::JavaScript),
        ("themed.js", Recognition::JavaScript),
        ("comment.js", Recognition::Comment),
        ("prepend.js", Recognition::Prepend),
        ("a.SJS", Recognition::Extension),
        ("course/week/a.js", Recognition::Settings),
        ("course/old/a.js", Recognition::Excluded),
        ("course/old/a.sjs", Recognition::Excluded),
        ("course/node_modules/sicp/a.js", Recognition::Excluded),
        ("course/a.json", Recognition::Other),
    ] {
        let path = Path::new(path);
        let settings = Settings::nearest(path, &folder).map(|it| Settings::load(&it, &folder));
        assert_eq!(recognise(path, settings.as_ref(), &folder), expected, "{path:?}");
    }
}

#[test]
fn a_file_looks_like_source_by_the_names_that_it_uses() {
    for text in ["display(1);", "show(heart);", "import { heart } from 'rune';"] {
        assert!(looks_like_source(&module(text)), "{text}");
    }
    for text in ["", "const a = undefined;", "show(1); show(2);", "console.log(list(1));"] {
        assert!(!looks_like_source(&module(text)), "{text}");
    }
}

#[test]
fn messages_without_settings() {
    let programs = [
        "show(heart);",
        "square(2);",
        "const widht = 1;\nwidht + width;",
        "{ const stack = 1; stack; }\nstack;",
        "// Question 1\nconst a = 1;\n// Question 2\nconst a = 2;",
        "// PREPEND\nconst f = () => mine;\n// END PREPEND -- DO NOT EDIT PREPEND\nconst mine = f;",
    ];
    insta::assert_snapshot!(screens(&programs, problems));
}

#[test]
fn messages_with_settings() {
    let programs = [
        "show(hart);",
        "clmap(1);",
        "clamp(1, 2);",
        "limit = 1;\ncount = 1;\nheart = 1;",
        "export { limit };",
        "// Q1\nconst f = () => g();\n// Q2\nconst f = 1;\nconst g = () => f;",
    ];
    let settings = "modules = ['rune']\nprelude = 'given.js'\nparts = true";
    insta::assert_snapshot!(screens(&programs, |text| {
        program_under(settings, text).diagnostics(FileId::ENTRY).into_iter().cloned().collect()
    }));
}
