//! The fixes in the snapshots are applied too. Here are their corners.

use super::*;

/// The text after each fix of the first problem.
fn fixed(text: &str) -> Vec<String> {
    problems(text)[0].fixes.iter().map(|fix| fix.apply(text)).collect()
}

#[test]
fn a_declaration_moves_with_its_comments_and_keeps_the_layout() {
    for (before, after) in [
        ("a;\nconst a = 1;\nb => b;\n", "const a = 1;\na;\nb => b;\n"),
        ("a; const a = 1; 2;", "const a = 1;\na; 2;"),
        ("1;\r\na;\r\nexport const a = 1;", "1;\r\nexport const a = 1;\r\na;"),
        (
            "// chapter=1\n// Use.\nf();\n\n// One.\n// Two.\nconst f = () => 1; // Three.\n",
            "// chapter=1\n// One.\n// Two.\nconst f = () => 1; // Three.\n// Use.\nf();\n",
        ),
        (
            "function f() {\n    return g(); // Call.\n    function g() {\n        1;\n    }\n}",
            "function f() {\n    function g() {\n        1;\n    }\n    return g(); // Call.\n}",
        ),
        (
            "const f = () => a;\nif (true) {\n    f();\n}\nconst a = 1;",
            "const f = () => a;\nconst a = 1;\nif (true) {\n    f();\n}",
        ),
    ] {
        assert_eq!(fixed(before), [after]);
        assert_eq!(problems(after), []);
    }
}

#[test]
fn any_use_moves_the_declaration_above_the_first() {
    let text = "a;\na;\nconst a = 1;";
    assert_eq!(problems(text)[1].fixes[0].apply(text), "const a = 1;\na;\na;");
}

#[test]
fn no_fix_is_offered_that_would_only_trade_one_error_for_another() {
    for text in [
        "const a = a;",
        "a;\nconst b = 1;\nconst a = b;",
        "const b = a;\nconst a = b;",
        "function f() {} f = 1;",
    ] {
        assert_eq!(fixed(text), [""; 0], "{text}");
    }
}

#[test]
fn a_second_declaration_is_renamed_with_the_uses_that_mean_it() {
    for (before, after) in [
        ("const a = 1; a; let a = a + 1; a;", "const a = 1; a; let a_2 = a + 1; a_2;"),
        ("let a = 1; export let a = 2;", "let a = 1; export let a_2 = 2;"),
        ("let f = 1; function f() { return f(); }", "let f = 1; function f_2() { return f_2(); }"),
        (
            "const a = 1; const a = 2; a_2 => a; a => a;",
            "const a = 1; const a_3 = 2; a_2 => a_3; a => a;",
        ),
        ("const a = 1; const a = 2; export { a };", "const a = 1; const a_2 = 2; export { a };"),
        ("// chapter=2\na => { const a = 1; a; };", "// chapter=2\na => { const a_2 = 1; a_2; };"),
        ("(a, a) => a;", "(a, a_2) => a;"),
        (
            "import { red } from 'rune'; import { red } from './a'; red;",
            "import { red } from 'rune'; import { red as red_2 } from './a'; red_2;",
        ),
    ] {
        assert_eq!(fixed(before), [after]);
        assert_eq!(problems(after), []);
    }
    let thrice = "const a = 1; const a = 2; a; const a = a; a;";
    let all: Vec<String> = problems(thrice).iter().map(|it| it.fixes[0].apply(thrice)).collect();
    assert_eq!(all[0], "const a = 1; const a_2 = 2; a_2; const a = a_2; a;");
    assert_eq!(all[1], "const a = 1; const a = 2; a; const a_3 = a; a_3;");
}

#[test]
fn a_declaration_stays_if_its_value_may_depend_on_its_place() {
    for text in [
        "let a = 1; b; a = 5; const b = a + 1;",
        "let a = 1; const set = () => { a = 5; }; b; set(); const b = a;",
        "let a = 1; b; display(a); const b = a = 2;",
        "function g() { return a; } b; const a = 1; const b = g();",
        "const g = () => a; const h = () => map(x => g(), null); b; const a = 1; const b = h();",
        "const make = n => () => n = n + 1; const next = make(0); b; next(); const b = next();",
        "const p = pair(1, 2); b; set_head(p, 5); const b = head(p);",
        "const a = [1]; b; a[0] = 5; const b = a[0];",
        "xs => { if (is_null(xs)) { return b; } const b = head(xs); };",
    ] {
        assert_eq!(fixed(text), [""; 0], "{text}");
    }
    for text in [
        "let a = 1; b; a = 5; const b = () => a;",
        "function g(n) { n = n + 1; return n; } b; const a = 1; const b = g(2);",
        "set_head(b, 5); const b = pair(1, 2);",
        "xs => { return b; const b = head(xs); };",
    ] {
        assert_eq!(problems(&fixed(text)[0]), [], "{text}");
    }
}

#[test]
fn a_forgotten_let_is_added_where_it_makes_a_declaration() {
    let text = "for (i = 0; i < 9; i = i + 1) { display(i); }";
    assert_eq!(fixed(text), ["for (let i = 0; i < 9; i = i + 1) { display(i); }"]);
    assert_eq!(fixed("max = 0;"), ["let max = 0;"]);
    for text in ["n = n + 1;", "n; n = 1;", "const f = () => { n = n + 1; };"] {
        assert!(problems(text).iter().all(|found| found.fixes.is_empty()), "{text}");
    }
}

#[test]
fn all_the_uses_of_an_undeclared_variable_get_one_declaration() {
    // The brackets enclose what the fix adds.
    for marked in [
        "n => { «let sign = undefined; »if (n > 0) { sign = 1; } else { sign = -1; } return sign; };",
        "n => {\n  «let a = undefined;\n  »// Why.\n  if (n) { a = 1; }\n  return a;\n};",
        "«let »scale = 1; if (true) { scale = 2; } display(scale);",
        "«let last = undefined;\n»while (true) { if (true) { last = 1; } else { display(last); } }",
        "while (true) { «let »next = 1; display(next); }",
        "«let n = undefined;\n»function reset() { n = 0; } function count() { n = n + 1; }",
        "function count() { n = n + 1; } «let »n = 0;",
        "«let i = undefined;\n»for (i = 0; i < 9; i = i + 1) {} display(i);",
        "«let i = undefined;\n»for (i = 0; i < 9; i = i + 1) { i = i + 1; }",
        "«let n = undefined;\n»display(n = 1);",
    ] {
        let (start, rest) = marked.split_once('«').unwrap();
        let (added, end) = rest.split_once('»').unwrap();
        let before = format!("{start}{end}");
        let after = format!("{start}{added}{end}");
        for found in problems(&before) {
            let results: Vec<String> = found.fixes.iter().map(|fix| fix.apply(&before)).collect();
            assert_eq!(results, [after.as_str()]);
            assert!(found.hint.unwrap().starts_with("Declare it"), "{before}");
        }
        assert_eq!(problems(&after), []);
    }
}

#[test]
fn loops_and_functions_that_share_only_a_spelling_get_a_declaration_each() {
    for (one, declared) in [
        ("for (i = 0; i < 9; i = i + 1) {}", "for (let i = 0; i < 9; i = i + 1) {}"),
        ("function F() { t = 1; return t; }", "function F() { let t = 1; return t; }"),
    ] {
        let first = one.replace('F', "f");
        let text = format!("{first} {one}");
        let last = problems(&text).pop().unwrap();
        assert_eq!(last.fixes[0].apply(&text), format!("{first} {declared}"));
    }
}

#[test]
fn an_assignment_in_a_condition_was_meant_to_compare() {
    for condition in [
        "if (x # 1) {} else {}",
        "if (!(x # 1)) {} else {}",
        "if (x > 0 && (x # 1)) {} else {}",
        "if (x % 2 # 1) {} else {}",
        "(x # 1) ? 2 : 3;",
        "return x # 1 ? 2 : 3;",
        "return x # -1 || x > 5;",
    ] {
        for program in ["x => { @ };", "const x = 1; () => { @ };", "// chapter=1\nx => { @ };"] {
            let text = program.replace('@', condition);
            assert_eq!(problems(&text.replace('#', "=")).len(), 1, "{text}");
            assert_eq!(fixed(&text.replace('#', "=")), [text.replace('#', "===")]);
        }
    }
    assert_eq!(
        fixed("const a = [1]; while (a[0] = 1) {}"),
        ["const a = [1]; while (a[0] === 1) {}"]
    );
    assert_eq!(fixed("// chapter=1\nn => n = 0;")[0], "// chapter=1\nn => n === 0;");
    let undeclared = problems("if (x = 1) {}");
    assert!(undeclared.iter().all(|found| !found.full_message().contains("`let`")));
    assert_eq!(problems("x => { x = x ? 1 : 2; x || (x = 1); for (x = 0; x; x = 1) {} };"), []);
}

#[test]
fn before_chapter_3_a_name_is_declared_with_const() {
    for text in ["var a = 1;", "int a = 1;", "a = 1;"] {
        let text = format!("// chapter=2\n{text}");
        let found = problems(&text).pop().unwrap();
        assert_eq!(found.fixes[0].apply(&text), "// chapter=2\nconst a = 1;");
        assert!(!found.full_message().contains("`let`"), "{found:?}");
    }
    assert_eq!(fixed("var a = 1;"), ["let a = 1;"]);
}

#[test]
fn the_chapter_comment_is_changed_or_added() {
    assert_eq!(
        fixed("// chapter=1 variant=default\nnull;"),
        ["// chapter=2 variant=default\nnull;"]
    );
    assert_eq!(
        fixed("1;\r\ncall_cc;"),
        ["// chapter=4 variant=explicit-control\r\n1;\r\ncall_cc;"]
    );
}
