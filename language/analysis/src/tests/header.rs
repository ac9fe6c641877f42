use syntax::Fix;

use super::*;
use crate::{Chapter, Choice, Language, Preferences, Variant};

const PREPEND: &str = "// PREPEND\nconst a = 1;\n// END PREPEND -- DO NOT EDIT PREPEND";

/// The language of a text, where the editor's setting is §3.
fn language(forced: Option<Chapter>, text: &str) -> Language {
    let preferences = Preferences {
        forced: Choice { chapter: forced, variant: None },
        fallback: Language { chapter: Chapter::Three, ..Language::default() },
    };
    Module::new("", text, Context { preferences, ..Context::default() }).language
}

#[test]
fn a_flag_wins_over_the_comment() {
    assert_eq!(language(Some(Chapter::One), "// chapter=2").chapter, Chapter::One);
}

#[test]
fn a_comment_that_says_only_the_chapter_counts_anywhere_above_the_code() {
    let comments = [
        "// chapter=2",
        "// chapter=2 variant=default",
        "//Chapter = 2",
        "// CHAPTER: 2.",
        "// Source §2",
        "/* source § 2 */",
        "/**\n * Source §2\n */",
        "// Source 2",
    ];
    for comment in comments {
        for above in ["", "\n\n", "// A. Student\r\n", "#!/bin/sh\n", &format!("{PREPEND}\n\n")] {
            let text = format!("{above}{comment}\n1;");
            assert_eq!(language(None, &text).chapter, Chapter::Two, "{text}");
        }
    }
}

#[test]
fn the_first_line_may_say_more() {
    assert_eq!(language(None, "/* Week 3, chapter = 2 */").chapter, Chapter::Two);
    assert_eq!(language(None, "\n/* Week 3, chapter = 2 */").chapter, Chapter::Three);
}

#[test]
fn a_title_or_a_late_comment_does_not_count() {
    let texts = [
        "",
        "1; // chapter=2",
        "1;\n// chapter=2",
        "// subchapter=2",
        "// Chapter 1",
        "// Chapter 1: functions",
        "// Chapter: 1.2",
        "// Chapter: 5",
        "// Chapter: Streams",
        "// Source: 2",
        "// Source §2 has lists",
        "// Variant: 2",
        "// PREPEND\n// chapter=2\n// END PREPEND -- DO NOT EDIT PREPEND\n",
    ];
    for text in texts {
        assert_eq!(language(None, text).chapter, Chapter::Three, "{text}");
        assert_eq!(underlined(text), [], "{text}");
    }
}

#[test]
fn the_variant_is_read_in_the_same_ways() {
    let wanted =
        Language { chapter: Chapter::Four, variant: Variant::ExplicitControl, is_for_tests: false };
    for text in [
        "// Source §4 Explicit-Control",
        "\n// Chapter: 4, Variant: explicit-control",
        "\n// chapter=4\n// variant=explicit-control",
    ] {
        assert_eq!(language(None, text), wanted, "{text}");
    }
}

#[test]
fn a_chapter_that_does_not_exist_is_reported() {
    for text in ["\n// Chapter = 7", "// chapter: 7", "// Source §7"] {
        assert_eq!(underlined(text), [(Code::NotInSource, "7")], "{text}");
    }
}

#[test]
fn the_comment_is_added_or_changed_in_place() {
    let check = |text: &str, variant, expected: &str| {
        let edits = module(text).set_language(Choice { chapter: Some(Chapter::Three), variant });
        assert_eq!(Fix { title: String::new(), edits }.apply(text), expected);
        assert_eq!(module(expected).language.chapter, Chapter::Three);
    };
    check("// Notes.\r\n1;", None, "// chapter=3\r\n// Notes.\r\n1;");
    check("/* Week 2, chapter = 1 */", None, "/* Week 2, chapter = 3 */");
    check("// variant=default", None, "// variant=default chapter=3");
    check("// chapter=9\n", Some(Variant::Default), "// chapter=3 variant=default\n");
    check("// Me\n// Source §1", Some(Variant::Default), "// Me\n// Source §3 variant=default");
    check("#!/bin/sh\n1;", None, "#!/bin/sh\n// chapter=3\n1;");
    check(&format!("{PREPEND}\n1;"), None, &format!("{PREPEND}\n// chapter=3\n1;"));
    check(PREPEND, None, &format!("{PREPEND}\n// chapter=3\n"));
}
