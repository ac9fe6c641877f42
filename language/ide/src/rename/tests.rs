use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::cursor::names;
use crate::fixture::{Fixture, apply};

/// All the files after the rename, or the refusal.
fn renamed(source: &str, new: &str) -> String {
    let fixture = Fixture::new(source);
    match rename(&fixture, &fixture.program, fixture.offset, new) {
        Ok(changes) => fixture.rewritten(|path, text| {
            let change = changes.iter().find(|change| change.module.path == path);
            apply(text, change.map_or(&[], |change| &change.found))
        }),
        Err(Refusal(why)) => why,
    }
}

#[track_caller]
fn check(source: &str, new: &str, expected: &str) {
    assert_eq!(renamed(source, new), expected);
}

#[test]
fn only_the_uses_of_that_declaration_change() {
    check("let a = 1; a$0 = (a => a)(a); 'a'; // a", "b", "let b = 1; b = (a => a)(b); 'a'; // a");
    check("function f(a$0) { return a +", "b", "function f(b) { return b +");
    check("const a$0 = 1;", "a", "const a = 1;");
}

#[test]
fn shadowing_that_changes_no_meaning_is_allowed() {
    check("const a$0 = 1; b => b; a;", "b", "const b = 1; b => b; b;");
    check("const b = 1; a$0 => a; b;", "b", "const b = 1; b => b; b;");
    check("list(); a$0 => a;", "list", "list(); list => list;");
    check("a$0 => { a; { const b = 1; } };", "b", "b => { b; { const b = 1; } };");
    check("a$0 => a; total;", "total", "total => total; total;");
    check("const a$0 = 1; export { a as b };", "b", "const b = 1; export { b as b };");
    let import = "import { heart as h } from 'rune';";
    check(&format!("{import} let a$0 = h;"), "heart", &format!("{import} let heart = h;"));
}

#[test]
fn the_new_name_must_be_a_name() {
    check("const a$0 = 1;", "while", "`while` is a reserved word, so it cannot be a name.");
    check("const a$0 = 1;", "class", "`class` is a reserved word, so it cannot be a name.");
    check("const a$0 = 1;", "NaN", "`NaN` is a value of the language, so choose another name.");
    for bad in ["", "1a", "a b", "a-b", " a"] {
        assert!(renamed("const a$0 = 1;", bad).contains("is not a name"), "{bad:?}");
    }
}

#[test]
fn only_the_programs_own_names_can_be_renamed() {
    check("display$0(1);", "b", "`display` belongs to the library, so it cannot be renamed.");
    check("a$0;", "b", "`a` is not declared in your program, so it cannot be renamed.");
    check("con$0st a = 1;", "b", "There is no name here to rename.");
    let fixture = Fixture::new("const abc = 1; «a$0bc»;");
    fixture.assert_marked_here(prepare_rename(&fixture.program, fixture.offset));
}

#[test]
fn a_frame_cannot_have_a_name_twice() {
    let taken = "`b` is already declared on line 2.";
    check("const a$0 = 1;\nconst b = 2;", "b", taken);
    check("function f(a$0) {\nconst b = 2; }", "b", taken);
    check("\nfunction f(b) {\nconst a$0 = 2; }", "b", taken);
}

#[test]
fn of_two_declarations_each_takes_the_uses_that_mean_it() {
    check("const a = 1; a; const a$0 = a; a;", "b", "const a = 1; a; const b = a; b;");
    check("const a = 1; a; const a = a; a$0;", "b", "const a = 1; a; const b = a; b;");
    check("const a$0 = 1; a; const a = a; a;", "b", "const b = 1; b; const a = b; a;");
    check("(a, a$0) => a;", "b", "(a, b) => a;");
    check("const a = 1; const a$0 = 2; const b = 3;", "b", "`b` is already declared on line 1.");
    let import = "import { red } from 'rune';";
    check(
        &format!("{import} import {{ red$0 }} from 'rune'; red;"),
        "r",
        &format!("{import} import {{ red as r }} from 'rune'; r;"),
    );
    check(
        "export const a$0 = 1; const a = 2; a;\n//- b.sjs\nimport { a } from './main'; a;",
        "b",
        "export const b = 1; const a = 2; a;\n//- b.sjs\nimport { b } from './main'; b;",
    );
}

#[test]
fn no_use_may_be_captured() {
    let why = "The use on line 3 would be captured by the `b` declared on line 2.";
    check("const a$0 = 1;\nb =>\n() => a;", "b", why);
    let why = "It would capture the `b` used on line 2, which now means the one on line 1.";
    check("const b = 1;\na$0 => b;", "b", why);
    let why = "It would capture the `head` used on line 1, which now means the library's.";
    check("head(null); const a$0 = 1;", "head", why);
    let why = "It would capture the `total` used on line 1, which is not declared.";
    check("function f(n$0) { return n + total; }", "total", why);
}

#[test]
fn a_use_in_skipped_text_is_not_left_behind() {
    let why = "A syntax error hides what the `a` on line 2 refers to. Correct it first.";
    check("const a$0 = 1;\n1 2 a;", "b", why);
}

#[test]
fn an_export_is_renamed_in_its_importers_up_to_their_aliases() {
    let files = |main: &str, name: &str| {
        format!(
            "import {{ {name} }} from './a'; {main}();\n\
             //- a.sjs\nexport function {name}() {{}}\n\
             //- b.sjs\nimport {{ {name} as f2 }} from './a'; f2();\n\
             //- c.sjs\nimport {{ {name} }} from './a'; export {{ {name} }};\n\
             //- d.sjs\nimport {{ {name} }} from './c'; {name};"
        )
    };
    check(&files("f$0", "f"), "g", &files("g", "g"));
}

#[test]
fn either_half_of_an_alias_is_renamed_alone() {
    let library = |name| format!("\n//- a.sjs\nconst x = 1; export {{ x as {name} }};");
    let old = library("f");
    let new = library("h");
    check(
        &format!("import {{ f as g }} from './a'; g$0;{old}"),
        "h",
        &format!("import {{ f as h }} from './a'; h;{old}"),
    );
    check(
        &format!("import {{ f$0 as g }} from './a'; g;{old}"),
        "h",
        &format!("import {{ h as g }} from './a'; g;{new}"),
    );
    check("const x$0 = 1; export { x as f };", "y", "const y = 1; export { y as f };");
}

#[test]
fn an_import_from_source_academy_gets_an_alias() {
    let expected = "import { heart as love } from 'rune'; love;";
    check("import { heart } from 'rune'; heart$0;", "love", expected);
    check("import { heart as h } from 'rune'; h$0;", "love", expected);
}

#[test]
fn a_conflict_in_another_file_names_that_file() {
    check(
        "export const f$0 = 1;\n//- b.sjs\nimport { f } from './main';\nconst g = f;",
        "g",
        "`g` is already declared on line 2 of `b.sjs`.",
    );
    let exported = "`g` is already exported on line 1.";
    check("export const f$0 = 1; const x = 2; export { x as g };", "g", exported);
}

const NAMES: &[&str] = &["a", "b", "c", "head"];

/// Programs whose few names shadow each other in every kind of scope.
fn programs() -> impl Strategy<Value = String> {
    let name = || prop::sample::select(NAMES);
    let simple = (name(), name(), 0..3).prop_map(|(a, b, form)| match form {
        0 => format!("const {a} = {b};"),
        1 => format!("{a} => {b};"),
        _ => format!("{a}({b});"),
    });
    let statement = simple.prop_recursive(3, 10, 3, move |inner| {
        (name(), name(), prop::collection::vec(inner, 0..3), 0..3).prop_map(|(a, b, body, form)| {
            let head = match form {
                0 => format!("function {a}({b})"),
                1 => format!("for (let {a} = 0; {b}; {a} = 1)"),
                _ => String::new(),
            };
            format!("{head} {{ {} }}", body.join(" "))
        })
    });
    prop::collection::vec(statement, 1..4)
        .prop_map(|all| format!("(a, b, c) => {{ {{ {} }} }};", all.join(" ")))
}

/// What each name refers to, and how many names are declared twice.
fn meaning(module: &Module) -> (Vec<Option<Binding>>, usize) {
    let twice =
        module.diagnostics.iter().filter(|it| it.code == syntax::Code::MultipleDeclarations);
    (names(module).map(|name| module.scopes.binding(name)).collect(), twice.count())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_rename_is_refused_exactly_when_it_would_change_a_meaning(text in programs()) {
        let before = Fixture::new(&format!("{text}$0"));
        let module = before.module();
        let tree = before.module().tree();
        let old = meaning(module);
        for id in module.scopes.declarations().filter(|_| old.1 == 0) {
            let uses = || names(module).filter(|&it| module.scopes.declaration_of(it) == Some(id));
            for &new in NAMES {
                let edits: Vec<Edit> = uses().map(|it| Edit::replace(tree.range(it), new)).collect();
                let after = Fixture::new(&format!("{}$0", apply(&text, &edits)));
                let offset = tree.range(module.scopes[id].name).start();
                let outcome = rename(&before, &before.program, offset, new);
                prop_assert_eq!(outcome.is_ok(), meaning(after.module()) == old, "{:?}", edits);
            }
        }
    }
}

const PARTS: &str = "\n//- sourcescope.toml\nparts = true";

#[test]
fn a_name_is_renamed_in_its_part_and_in_those_that_still_see_it() {
    let file = |name: &str| {
        format!(
            "// Q1\nconst {name} = 1;\n// Q2\n{};\n// Q3\nconst a = 2; a;{PARTS}",
            name.replace("$0", "")
        )
    };
    check(&file("a$0"), "b", &file("b"));
}

#[test]
fn a_rename_may_not_end_the_parts_if_that_changes_a_meaning() {
    let source =
        format!("// Q1\nconst a$0 = length;\n// Q2\nconst a = 2;\nconst length = 3;{PARTS}");
    let why = "The file would no longer be read in parts, and the `length` used on line 2 would then \
               mean a later part's.";
    check(&source, "b", why);
}

#[test]
fn a_name_of_the_prelude_is_renamed_in_every_answer() {
    let course = |f: &str, other: &str| {
        format!(
            "(1);\n//- sourcescope.toml\nprelude = 'given.js'\n//- given.js\nconst {f} = 1;\n//- b.js\n{other}"
        )
    };
    let renaming = |other: &str| format!("f$0{}", course("f", other));
    check(&renaming("f; f => f;"), "g", &format!("g{}", course("g", "g; f => f;")));
    let captured =
        "The use on line 1 of `b.js` would be captured by the `g` declared on line 1 of `b.js`.";
    check(&renaming("g => f;"), "g", captured);
    let captures =
        "It would capture the `list` used on line 1 of `b.js`, which now means the library's.";
    check(&renaming("list();"), "list", captures);
}

#[test]
fn a_name_is_renamed_in_the_file_of_tests_too() {
    let tests = |f: &str| format!("\n//- main.test.sjs\n// Test a\n{f}; // returns 1");
    check(&format!("const f$0 = 1;{}", tests("f")), "g", &format!("const g = 1;{}", tests("g")));
}

#[test]
fn a_name_is_renamed_through_a_chain_of_preludes() {
    let course = |first: &str, second: &str| {
        format!(
            "\n//- sourcescope.toml\nprelude = ['1.js', '2.js']\n//- 1.js\n{first}\n//- 2.js\n{second}"
        )
    };
    let before = format!("f$0;{}", course("const f = 1;", "const h = f;"));
    check(&before, "g", &format!("g;{}", course("const g = 1;", "const h = g;")));
    let hidden = format!("f$0;{}", course("const f = 1;", "const g = 2;"));
    check(&hidden, "g", "The use on line 1 would be captured by the `g` of the prelude `2.js`.");
    let hiding = format!("f$0; g;{}", course("const g = 1;", "const f = 2;"));
    check(&hiding, "g", "It would capture the `g` used on line 1, which now means the prelude's.");
}
