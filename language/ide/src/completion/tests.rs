use syntax::Edit;

use super::*;
use crate::fixture::{Fixture, apply};

fn items(source: &str) -> Vec<Completion> {
    let fixture = Fixture::new(source);
    completions(&fixture, &fixture.program, fixture.offset, 0.into())
        .map_or(Vec::new(), |all| all.items)
}

fn labels(source: &str, wanted: impl Fn(&Completion) -> bool) -> String {
    items(source).into_iter().filter(wanted).map(|item| item.label).collect::<Vec<_>>().join(" ")
}

/// The names that the program itself declares.
#[track_caller]
fn check_names(source: &str, expected: &str) {
    let is_own = |item: &Completion| {
        item.detail.is_some() && item.import.is_none() && Builtin::named(&item.label).is_none()
    };
    assert_eq!(labels(source, is_own), expected);
}

#[track_caller]
fn check_keywords(source: &str, expected: &str) {
    assert_eq!(labels(source, |item| item.kind == CompletionKind::Keyword), expected);
}

#[track_caller]
fn check_import(source: &str, own_start: u32, expected: &str) {
    let fixture = Fixture::new(source);
    let all = completions(&fixture, &fixture.program, fixture.offset, own_start.into()).unwrap();
    let item = all.items.into_iter().find(|item| item.label == "heart").unwrap();
    let edits = [item.import.unwrap().1, Edit::replace(all.range, item.label)];
    assert_eq!(apply(&fixture.module().text, &edits), expected);
}

#[test]
fn names_come_innermost_first_and_once() {
    check_names("const a = 1; function f(b, a) { const c = 1; $0 } { const d = 1; }", "c b a f");
    check_names("function f(b) { const c = 1; }$0", "f");
    check_names("for (let i = 0; i < 1; i = i + 1) { $0 }", "i");
    check_names("const f = x => x; $0", "f");
}

#[test]
fn a_name_that_is_still_unassigned_is_left_out() {
    check_names("const a = 1; $0; const b = 2;", "a");
    check_names("const a = 1; const b = $0", "a");
    check_names("const a = 1; const b = a$0;", "a");
    check_names("const a = 1; { $0; const a = 2; }", "");
    check_names("const f = () => $0; const b = 2;", "f b");
}

#[test]
fn unfinished_text_has_its_scope() {
    check_names("function f(x) {\n    const y = 1;\n    $0", "y x f");
    check_names("function f(x) {\n    if (x) { const z = 1; }\n    $0", "x f");
    check_names("map(x => $0", "x");
    check_names("map(x => x + $0, null);", "x");
    check_names("map(x => x, $0", "");
    check_names("function f(x) {\n    return g(1, $0\n}\nconst later = 1;", "x f later");
}

#[test]
fn the_library_is_that_of_the_chapter() {
    let some = |it: &Completion| ["display", "head", "set_head", "call_cc"].contains(&&*it.label);
    assert_eq!(labels("// chapter=1\n$0", some), "display");
    assert_eq!(labels("// chapter=2\n$0", some), "display head");
    assert_eq!(labels("// variant=explicit-control\n$0", some), "display head set_head call_cc");
    let heads: Vec<_> =
        items("const head = 1; $0").into_iter().filter(|it| it.label == "head").collect();
    assert_eq!(
        heads.iter().map(|it| it.detail.as_deref()).collect::<Vec<_>>(),
        [Some("const head = 1")]
    );
}

#[test]
fn keywords_suit_the_place_and_the_chapter() {
    check_keywords("// chapter=1\n$0", "const function if debugger import true false");
    check_keywords(
        "// chapter=2\n() => { r$0 };",
        "const function return if debugger true false null",
    );
    check_keywords("1 + $0", "true false null");
    check_keywords("for (l$0", "let true false null");
    check_keywords("if (true) {} else $0", "if true false null");
    let some = |item: &Completion| ["else", "break"].contains(&&*item.label);
    assert_eq!(labels("if (true) {} e$0", some), "else");
    assert_eq!(labels("while (true) { {} $0 }", some), "break");
    assert_eq!(labels("while (true) { () => { $0 }; }", some), "");
}

#[test]
fn every_snippet_is_source_once_it_is_filled_in() {
    let snippets: Vec<&str> = items("$0").iter().filter_map(|item| item.snippet).collect();
    assert_eq!(snippets.len(), 7);
    for snippet in snippets {
        let mut text =
            snippet.replace("$0", "").replace("$1", "i").replace("\t$2", "").replace("$2", "x");
        while let Some(start) = text.find("${") {
            text.remove(start + text[start..].find('}').unwrap());
            text.replace_range(start..start + 4, "");
        }
        assert_eq!(syntax::parse(&text).errors, [], "{text}");
    }
}

#[test]
fn nothing_is_offered_where_no_known_name_can_go() {
    let places = ["// di$0", "/* $0 */", "/* $0", "'di$0';", "'di$0", "1$0", "a.$0", "const $0"];
    let declarations = ["let a$0 = 1;", "function f$0", "function f(a, $0", "(a, b$0) => 1;"];
    for source in places.into_iter().chain(declarations) {
        assert_eq!(labels(source, |_| true), "", "{source}");
    }
    check_names("const a = 1; /* */$0", "a");
}

#[test]
fn an_import_offers_modules_and_their_exports() {
    assert_eq!(
        labels("import { a } from 'ru$0';", |it| it.label.starts_with("run")),
        "rune rune_in_words"
    );
    assert_eq!(labels("import { hea$0 } from 'rune';", |it| it.label.starts_with("hea")), "heart");
    let library = "\n//- a.sjs\nexport const a = 1; export const b = 2; const c = 3;";
    assert_eq!(labels(&format!("import {{ $0 }} from './a';{library}"), |_| true), "a b");
    assert_eq!(labels(&format!("import {{ a, $0 }} from './a.sjs';{library}"), |_| true), "b");
}

#[test]
fn an_import_offers_from_and_as() {
    for (source, expected) in [
        ("import { heart } $0", "from"),
        ("import {} f$0\ndisplay(1);", "from"),
        ("import { show, heart $0 } from 'rune';", "as"),
        ("import { heart a$0", "as"),
        ("const a = 1; export { a $0 };", "as"),
        ("import { heart as $0 } from 'rune';", ""),
        ("import { heart as h $0 } from 'rune';", ""),
    ] {
        assert_eq!(labels(source, |_| true), expected, "{source}");
    }
    assert_eq!(labels("{ a } $0", |it| it.label == "from"), "");
}

#[test]
fn a_path_offers_the_programs_and_folders_that_are_there() {
    let files = "\n//- b.js\n\n//- lib/a.sjs\n\n//- notes.txt\n\n//- .git/config\n";
    assert_eq!(labels(&format!("import {{}} from './$0';{files}"), |_| true), "b.js lib");
    assert_eq!(labels(&format!("import {{}} from \"./lib/a$0{files}"), |_| true), "a.sjs");
    assert_eq!(labels(&format!("display('./$0');{files}"), |_| true), "");
}

#[test]
fn a_name_of_source_academy_brings_its_import() {
    let import = "import { heart } from \"rune\";";
    check_import("show(he$0);", 0, &format!("{import}\nshow(heart);"));
    check_import("// chapter=1\r\nhe$0", 0, &format!("// chapter=1\r\n{import}\r\nheart"));
    check_import(
        "import { show } from 'rune'; he$0",
        0,
        "import { show, heart } from 'rune'; heart",
    );
    let other = "import { play } from 'sound'; // Loud.\n";
    check_import(&format!("{other}he$0"), 0, &format!("{other}{import}\nheart"));
    let supplied = "import { show } from 'rune';\n";
    check_import(&format!("{supplied}he$0"), 29, &format!("{supplied}{import}\nheart"));
    assert_eq!(labels("import { heart } from 'rune'; he$0", |it| it.label == "heart"), "heart");
}

#[test]
fn among_very_many_names_those_that_match_are_found() {
    let many: String = (0..1000).map(|n| format!("const n{n} = 0;")).collect();
    check_names(&format!("{many} n999$0"), "n999");
}

#[test]
fn the_names_of_the_course_come_after_the_files_own_and_need_no_import() {
    let course = "\n//- sourcescope.toml\nprelude = 'given.js'\nmodules = ['repeat']\n//- given.js\nconst given = 1; const twice = 2;";
    check_names(&format!("const mine = 1; $0{course}"), "mine given twice repeat thrice");
}

#[test]
fn a_part_offers_its_own_names_and_those_of_the_parts_above() {
    let settings = "\n//- sourcescope.toml\nparts = true";
    let parts = "// Q1\nconst a = 1; const b = 1;\n// Q2\nconst a = 2;\n$0\n// Q3\nconst c = 3;";
    check_names(&format!("{parts}{settings}"), "a b");
}

#[test]
fn the_books_package_offers_the_library() {
    let offered = labels("import { head, $0 } from 'sicp';", |item| item.label.ends_with("head"));
    assert_eq!(offered, "set_head");
}

#[test]
fn an_entry_completes_from_earlier_entries_and_from_its_own_lines() {
    let mut earlier = Enclosing::default();
    earlier.add_frame();
    earlier.declare("result", 0, analysis::BindingKind::Constant);
    let words = |text: &str| complete_entry(&Fixture::new(&format!("{text}$0")).program, &earlier);
    assert_eq!(words("// chapter=1\nre"), ["result"]);
    assert_eq!(words("// chapter=1\nfunction f(rest) {\nre"), ["rest", "result", "return"]);
    assert_eq!(words("'re"), [""; 0]);
}
