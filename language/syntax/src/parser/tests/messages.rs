use super::screen::screens;
use super::*;

/// Each program has one mistake, so it must draw one error, and any fix must leave none.
fn single_mistakes(programs: &[&str]) -> String {
    screens(programs, |text| {
        let errors = parse(text).errors;
        assert_eq!(errors.len(), 1, "{text}: {errors:#?}");
        for fix in &errors[0].fixes {
            assert_eq!(parse(&fix.apply(text)).errors, [], "{text}: {}", fix.title);
        }
        errors
    })
}

#[test]
fn characters() {
    let shown = single_mistakes(&[
        "display(\"hello);",
        "display(`hello);",
        "display(“hello”);",
        "display('hello’);",
        "display(“hello);",
        "display(‘it’s fine’);",
        "display(‘it's fine’);",
        "display(‘the dogs’ bones’);",
        "\"C:\\users\";",
        "`n = ${n}`;",
        "```js\ndisplay(1);",
        "2x;",
        "007;",
        "1_000;",
        "a – b;",
        "a ≤ b;",
        "a\u{200b};",
        "a @ b;",
        "# a comment",
        "function f() {\n    /* a comment\n}",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn missing_and_extra_signs() {
    let shown = single_mistakes(&[
        "const a = 1\nconst b = 2;",
        "const a = 1 + ;",
        "const a 1;",
        "const = 1;",
        "a b;",
        "f(a b);",
        "(a b);",
        "f(a;",
        "f(a));",
        "f(a};",
        "f(1, 2];",
        "f(g(1, 2]);",
        "f([1, 2));",
        "a[f(1];",
        "const f = (x) { return x; };",
        "map(x { return x; }, a);",
        "if ((a) { b; }",
        "const f(x) = x + 1;",
        "const a[0] = 1;",
        "f(a;\n  b);",
        "a[0;",
        "a, b;",
        "a ? b;",
        "a : b;",
        "a\n? b;\n: c;",
        "a;\n? b\n: c;",
        "const a = b\n          c\n          : d;",
        "=> 1;",
        "* 2;",
        "if a > b {\n    c;\n}",
        "for (let i = 0, i < 3; i = i + 1) {}",
        "for (let i = 0; i < 3) {}",
        "function f {}",
        "import { a } \"b\";",
        "import { a } from b;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn braces() {
    let shown = single_mistakes(&[
        "function f() {\n    return 1;\n\nf();",
        "function f() {\n    if (a) {\n        b;\n    return 1;\n}",
        "if (a) {\n    b;\nelse {\n    c;\n}",
        "f(x => { return x; );",
        "function f()\n    return 1;\n}",
        "function f() { {\n    return 1;\n}",
        "function f() {\n    return 1;\n)\nf();",
        "function f() {\n    a;\n    }\n    return 1;\n}",
        "function f() {\n    if (a) {\n    } } else {\n    }\n}",
        "if (a) b; else c;",
        "if (a); {}",
        "if (a) || (b) {}",
        "if (a) {} else (b) {} else {}",
        "a;\nelse {}",
        "function f() {};",
        "function f(a) } {\n    return a;\n}",
        "function f() {\n    a = b } - c;\n    return a;\n}",
        "const f = a =>\n    g(a);\n    return a;\n};",
        "const f = a => {\n    return a;\n;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn unfinished_statements() {
    let shown = single_mistakes(&[
        "function g(u)\nconst y = 2;",
        "function g(u)\nreturn u;",
        "if (a)\nb;\nelse\nc;",
        "if (a)\nelse {}",
        "while\nf();",
        "for\nlet n = 0;",
        "for (\nlet n = 0;",
        "function f(x) {\nconst y = x;\nreturn y;",
        "function f(x) {\nif (x) {\n    g();\n}\nreturn x;",
        "function f(x) {\nfunction g() {\n    return 1;\n}",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn what_stands_before_a_brace_draws_the_same_error_if_the_brace_is_below() {
    for head in [
        "function f(x);",
        "for (let i = 0; i < 3; i = i + 1);",
        "while (a);",
        "if (a);",
        "if (a) {} else;",
        "if (a) || (b)",
    ] {
        let errors = |gap| parse(&format!("{head}{gap}{{\n    x;\n}}")).errors;
        assert_eq!(errors(" ").len(), 1, "{head}");
        assert_eq!(errors("\n"), errors(" "), "{head}");
    }
}

#[test]
fn a_bracket_of_the_wrong_kind_is_replaced_though_another_is_missing() {
    let text = "display(list(1, 2];";
    assert_eq!(parse(text).errors[0].fixes[0].apply(text), "display(list(1, 2);");
}

#[test]
fn misplaced_words() {
    let shown = single_mistakes(&[
        "return 1;",
        "return;",
        "f(function 1);",
        "function f() {\n    return\n        1;\n}",
        "function f() { return; }",
        "break;",
        "while (a) { () => { continue; }; }",
        "{ import { a } from \"b\"; }",
        "const a = if (b) { 1; };",
        "const new = 1; new + 1;",
        "const 1 = a;",
        "const my-name = 1;",
        "const const a = 1;",
        "f(x) = 1;",
        "a || x => x;",
        "x\n=> x;",
        "(...a, b) => a;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn javascript() {
    let shown = single_mistakes(&[
        "var a = 1;",
        "let a;",
        "let a = 1, b = 2;",
        "const [a, b] = c;",
        "a == b;",
        "a != b;",
        "a ** b;",
        "a **= 2;",
        "a |= b;",
        "a ^ b;",
        "a & b;",
        "a | b;",
        "~a;",
        "a << b;",
        "a ?? b;",
        "a in b;",
        "+a;",
        "a++;",
        "f(a--);",
        "a[f()]++;",
        "for (let i = 0; i < 3; ++i) {}",
        "a *= b + 1;",
        "a-=-1;",
        "console.log(a);",
        "Math.sqrt(a);",
        "a.length;",
        "a.push(b);",
        "a.b.c;",
        "const a = { b: 1 };",
        "const f = function (x) { return x; };",
        "function f(a = 1) {}",
        "async function f() {}",
        "[...a];",
        "f(a,);",
        "typeof a;",
        "void 0;",
        "arguments;",
        "static;",
        "new A();",
        "class A { f() {} }",
        "throw a;",
        "try { a; } catch (e) { b; }",
        "switch (a) { case 1: b; }",
        "do { a; } while (b);",
        "for (const a of b) {}",
        "for (const i = 0; a; b) {}",
        "for (;;) {}",
        "import a from \"b\";",
        "export default a;",
        "export { a } from \"b\";",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn other_languages_and_slips_of_the_hand() {
    let shown = single_mistakes(&[
        "cosnt a = 1;",
        "function f() { Return 1; }",
        "whlie (a) {}",
        "if (a) {} esle {}",
        "if (a) {}\nelif (b) {}",
        "if (a) {} else If (b) {} else {}",
        "square(x) { return x * x; }",
        "def f(x) { return x; }",
        "function f(x):\n    g(x);\n    return x;\nf(1);",
        "if a > b:\n    c;",
        "a and b;",
        "not a;",
        "int a = 1;",
        "public static int f() { return 1; }",
        "function f(int a) {}",
        "const a: number = 1;",
        "const a: Pair<number, List<string>> | null[] = 1;",
        "const f: (x: number) => void = x => x;",
        "const f = (x: number): number => x;",
        "const f = (): boolean => true;",
        "function f(x): number | \"none\" { return x; }",
        "const f = (x): number => x;",
        "const a = 1 as number;",
        "type T = number;",
        "type Tree<T> = null\n    | Pair<T, Tree<T>>;\n1;",
        "x -> x;",
        "a =< b;",
        "a <> b;",
        "const a := 1;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn a_semicolon_on_the_wrong_side_of_a_brace_is_one_mistake() {
    assert_eq!(error_lines("function f() { return 1 };"), [1]);
}

#[test]
fn two_mistakes_draw_two_errors() {
    for (text, lines) in [
        ("function f() {\n    return “a”;\n", [2, 2]),
        ("function f() {\n    return g(1;\n", [2, 2]),
        ("function f() {\n    return 1\n", [2, 2]),
        ("display(“a”)\n1;", [1, 1]),
        ("var a = b == c;", [1, 1]),
        ("f(a;\ng(b));", [1, 2]),
        ("a\nb", [1, 2]),
        ("f(x => {\n    a b;\n    c d;\n});", [2, 3]),
        ("function f(a b) {\n    return a +;\n}", [1, 2]),
        ("function f() {\n    a;\nfunction g() {\n    b;\ng();", [2, 4]),
    ] {
        assert_eq!(error_lines(text), lines, "{text}");
    }
}
