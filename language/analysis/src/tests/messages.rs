use super::screen::screens;
use super::*;

/// Each program has one mistake, so it must draw one diagnostic, and any fix must leave none.
fn single_mistakes(programs: &[&str]) -> String {
    screens(programs, |text| {
        let found = problems(text);
        assert_eq!(found.len(), 1, "{text}: {found:#?}");
        for fix in &found[0].fixes {
            assert_eq!(problems(&fix.apply(text)), [], "{text}: {}", fix.title);
        }
        found
    })
}

#[test]
fn multiple_declarations() {
    let shown = single_mistakes(&[
        "const a = 1;\nconst a = 2;",
        "let a = 1;\nlet a = 2;",
        "{\n    function f() {}\n    function f() {}\n}",
        "(a, a) => a;",
        "function f(a) {\n    const a = 1;\n}",
        "import { heart } from \"rune\";\nconst heart = 1;",
        "export const a = 1;\nexport { a };",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn use_before_declaration() {
    let shown = single_mistakes(&[
        "display(a);\nconst a = 1;",
        "a = 2;\nlet a = 1;",
        "f();\nfunction f() {}",
        "const a = a + 1;",
        "function tax(x) {\n    return x * rate;\n}\nconst total = x => x + tax(x);\ntotal(5);\nconst rate = 0.2;",
        "const f = () => a;\nconst a = f();",
        "(() => {\n    a = 2;\n})();\nlet a = 1;",
        "const f = c => c ? a : 0;\nf(true);\nconst a = 1;",
        "const scale = xs => map(x => x * a, xs);\nscale(list(1));\nconst a = 1;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn unbound_name() {
    let shown = single_mistakes(&[
        "nowhere;",
        "radius => raduis;",
        "isNull(null);",
        "True;",
        "sqrt(2);",
        "print(1);",
        "count = 0;",
        "let total = 0;\ntotl = 1;",
        "if (true) {\n    const a = 1;\n}\na;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn assignment_to_constant() {
    let shown = single_mistakes(&[
        "const a = 1;\na = 2;",
        "function f() {}\nf = 1;",
        "list = 1;",
        "import { heart } from \"rune\";\nheart = 1;",
        "for (let i = 0; i < 3; i = i + 1) {\n    i = 5;\n}",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn chapters() {
    let shown = single_mistakes(&[
        "// chapter=1\npair(1, 2);",
        "// chapter=1\nnull;",
        "// chapter=1\nexport const a = 1;",
        "// chapter=2\nlet a = 1;",
        "// chapter=2\na => a = 1;",
        "// chapter=2\nwhile (true) {}",
        "// chapter=2\nfor (let i = 0; i < 3; i = i + 1) {}",
        "// chapter=2\n[1];",
        "// chapter=2\na => a[0];",
        "// chapter=2\n(...a) => a;",
        "// chapter=2\nif (true) { 1; }",
        "// chapter=3\nparse(\"1;\");",
        "call_cc(k => 1);",
        "// chapter=5\nnowhere;",
        "// chapter=2 variant=lazy\nnowhere;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn argument_count() {
    let shown = single_mistakes(&[
        "function f(a, b) {}\nf(1);",
        "const f = (a, ...b) => a;\nf();",
        "(() => 1)(2);",
        "const add = a => b => a + b;\nadd(1)(2, 3);",
        "pair(1);",
        "display();",
        "accumulate(x => x, 0, null);",
        "map(pair, null);",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn hints() {
    let programs = [
        "const a = 1;",
        "let a = 1;\na = 2;",
        "function f() {\n    const g = n => g(n);\n}",
        "import { heart } from \"rune\";",
        "function f() {\n    return 1;\n    display(2);\n    display(3);\n}",
        "while (true) { break; 1; }",
        "while (true) { continue; 1; }",
        "error(\"to do\"); 1;",
        "c => { if (c) { return 1; } else if (!c) { return 2; } else { return 3; } 4; };",
        "() => { { return 1; } 2; };",
    ];
    let shown = screens(&programs, |text| {
        let found = module(text).diagnostics;
        assert_eq!(found.len(), 1, "{text}: {found:#?}");
        found
    });
    insta::assert_snapshot!(shown);
}

#[test]
fn a_half_typed_header_draws_one_error_and_leaves_the_next_line_alone() {
    for header in [
        "function g(u)",
        "if (a > 1)",
        "if (a > 1) {} else",
        "while (a > 1)",
        "for (let i = 0; i < a; i = i + 1)",
        "for (",
        "for",
        "while",
        "if",
    ] {
        let before = format!("function f(a) {{\n    {header}");
        let found =
            problems(&format!("{before}\n    let n = 0;\n    n = n + 1;\n    return n;\n}}"));
        let places: Vec<usize> = found.iter().map(|each| each.range.start().into()).collect();
        assert_eq!(places, [before.len()], "{header}: {found:#?}");
    }
}
