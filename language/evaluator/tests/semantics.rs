//! What each component means.

use crate::support::{check, check_after};

#[test]
fn arithmetic_is_javascripts() {
    check(&[
        ("1 + 2 * 3 - 4 / 8;", "6.5"),
        ("[5 % 3, -5 % 3, 5 % -3, 5.5 % 2, 1 % 0, 2 % Infinity];", "[2, -2, 2, 1.5, NaN, 2]"),
        (
            "[1 / (-6 % 3), 1 / (0 * -1), 1 / -0, 1 / (0 - 0)];",
            "[-Infinity, -Infinity, -Infinity, Infinity]",
        ),
        (
            "[1e300 % 7, 9223372036854775808 % 10, 9007199254740992 + 1];",
            "[1, 8, 9007199254740992]",
        ),
        (
            "[Infinity - Infinity, -NaN, NaN + 1, 0 * Infinity, is_number(-(0 / 0))];",
            "[NaN, NaN, NaN, NaN, true]",
        ),
        (
            "(x => [x === x, x !== x, x < 1, x >= 1, 0 === -0])(NaN);",
            "[false, true, false, false, true]",
        ),
        ("(x => x >= 1 ? 1 : x < 1 ? 2 : 3)(NaN);", "3"),
        ("2147483647 + 1;", "2147483648"),
    ]);
}

#[test]
fn operators_never_coerce() {
    for wrong in [
        "x + 1",
        "1 + x",
        "x - 1",
        "x * 2",
        "x / 2",
        "x % 2",
        "-x",
        "!x",
        "x < 1",
        "1 >= x",
        "x && true",
        "x || true",
        "x ? 1 : 2",
        "x[0]",
        "[1][x]",
        "x()",
        "list(...x)",
    ] {
        for value in ["\"1\"", "null", "undefined"] {
            let text = format!("function f(x) {{\nreturn {wrong};\n}}\nf({value});");
            check(&[(&text, "type-error on line 2")]);
        }
    }
    check(&[
        ("function f(x) {\nx = x + 1;\n}\nf(true);", "type-error on line 2"),
        ("while (\n1) {}", "type-error on line 2"),
        (
            "[true && 1, false || null, false && head(1), true || head(1)];",
            "[1, null, false, true]",
        ),
    ]);
}

#[test]
fn equality_takes_any_values_from_chapter_3_on() {
    check_after(
        "// chapter=2\n",
        &[
            ("\"a\" + \"b\" === \"ab\";", "true"),
            ("1 === \"1\";", "type-error on line 2"),
            ("true === true;", "type-error on line 2"),
            ("null !== null;", "type-error on line 2"),
        ],
    );
    check(&[
        (
            "[1 === \"1\", null === undefined, null === null, map === map];",
            "[false, false, true, true]",
        ),
        ("const a = [1]; [a === a, a === [1], (x => x) === (x => x)];", "[true, false, false]"),
    ]);
}

#[test]
fn strings_are_made_of_utf16_units() {
    check(&[
        (r#"["B" < "a", "10" < "9", "" < "a", "😀" < "\uffff"];"#, "[true, true, true, true]"),
        (r#"char_at("😀", 0) + char_at("😀", 1) === "😀";"#, "true"),
        (r#"char_at("😀", 1);"#, r#""\ude00""#),
        (
            r#"const s = "long enough to make a rope"; const t = s + "!" + s;
               [t === s + ("!" + s), t < s + s, char_at(t, 26)];"#,
            r#"[true, true, "!"]"#,
        ),
    ]);
}

#[test]
fn evaluation_goes_from_left_to_right() {
    check(&[
        ("display(1) + display(2) * display(3);", "1\n2\n3\n7"),
        ("(display(0) === 0 ? list : pair)(display(1), display(2));", "0\n1\n2\n[1, [2, null]]"),
        ("display([])[display(0)] = display(1);", "[]\n0\n1\n1"),
        ("function f(x) { return x + (x = 10) + x; } f(1);", "21"),
        ("const g = 1; g(display(2));", "2\ntype-error on line 1"),
    ]);
}

#[test]
fn a_function_extends_the_environment_that_it_was_made_in() {
    check(&[
        ("const x = 1; const f = () => x; (x => f())(2);", "1"),
        ("const x = 1; { const x = 2; { const x = 3; } display(x); } x;", "2\n1"),
        ("(a => b => c => d => a + b + c + d)(1)(20)(300)(4000);", "4321"),
        (
            "function counter(n) { return pair(() => n = n + 1, () => n); }
             const a = counter(0); const b = counter(10);
             head(a)(); head(a)(); head(b)(); [tail(a)(), tail(b)()];",
            "[2, 11]",
        ),
        ("function head(x) { return 0; } [head(1), map(x => x, list(1))];", "[0, [1, null]]"),
        ("(pair => pair(1, 2))(math_max);", "2"),
        ("(math_sqrt => math_sqrt(4))(x => -x);", "-4"),
    ]);
}

#[test]
fn a_name_is_unassigned_until_its_declaration_is_evaluated() {
    check(&[
        ("display(1);\nf();\nfunction f() {}", "1\nuse-before-declaration on line 2"),
        ("const x = 1;\n{\nconst x = x + 1;\n}", "use-before-declaration on line 3"),
        ("function f() {\nx = 1;\nlet x = 2;\n}\nf();", "use-before-declaration on line 2"),
        ("const f = () =>\nlater;\nf();\nconst later = 1;", "use-before-declaration on line 2"),
        ("const f = () =>\ng(1);\nf();\nfunction g(x) {}", "use-before-declaration on line 2"),
        ("const f = () => later; const later = 1; f();", "1"),
        ("false && early; const early = 1;", "false"),
        (
            "for (let i = 0; i < 2; i = i + 1) {\nif (i === 1) { x; }\nconst x = i;\n}",
            "use-before-declaration on line 2",
        ),
    ]);
}

#[test]
fn loops() {
    check(&[
        (
            "const fs = []; for (let i = 0; i < 3; i = i + 1) { fs[i] = () => i; }
             [fs[0](), fs[1](), fs[2]()];",
            "[0, 1, 2]",
        ),
        ("let i = 0; for (i = 5; i < 8; i = i + 1) {} i;", "8"),
        (
            "function f() {
                 let sum = 0;
                 for (let i = 0; i < 9; i = i + 1) {
                     const a = i;
                     if (a === 1) { const b = () => a; continue; }
                     while (true) { const c = a; sum = sum + c; break; }
                     if (a === 4) { const d = 0; break; }
                 }
                 return sum;
             }
             f();",
            "9",
        ),
        ("(() => { while (true) { const x = 1; { const y = 2; return x + y; } } })();", "3"),
    ]);
}

#[test]
fn the_value_of_a_program_is_javascripts_completion_value() {
    check(&[
        ("", "undefined"),
        ("1; const x = 2; function f() {} {}", "1"),
        ("1; { 2; { const x = 3; } }", "2"),
        ("1; if (true) {} else { 2; }", "undefined"),
        ("1; if (false) { 2; }", "undefined"),
        ("1; while (false) {}", "undefined"),
        ("for (let i = 0; i < 3; i = i + 1) { i * 10; }", "20"),
        ("while (true) { 1; break; }", "1"),
        ("while (true) { 1; if (true) { break; } }", "undefined"),
        ("1; const x = (() => { 2; })();", "1"),
        ("1; debugger;", "1"),
    ]);
}

#[test]
fn arrays_grow_and_are_pairs_at_length_two() {
    check(&[
        ("const a = []; a[2] = 1; display(a[9]); a;", "undefined\n[undefined, undefined, 1]"),
        (
            "const a = [1]; display(is_pair(a)); a[1] = 2; display(tail(a)); a[2] = 3; is_pair(a);",
            "false\n2\nfalse",
        ),
        (
            "const p = pair(1, 2); p[0] = 3; set_tail(p, 4); [head(p), p[1], p[2]];",
            "[3, 4, undefined]",
        ),
        ("const a = [7]; a[-0];", "7"),
    ]);
    for index in ["-1", "0.5", "NaN", "Infinity", "4294967295", "\"0\""] {
        check_after(
            &format!("const a = [1, 2, 3]; const i = {index};\n"),
            &[("a[i];", "type-error on line 2"), ("a[i] = 1;", "type-error on line 2")],
        );
    }
}

#[test]
fn arguments_are_counted_gathered_and_spread() {
    check_after(
        "const f = (x, ...more) => more; const a = [1, 2];\n",
        &[
            ("[f(1), f(1, 2), f(0, ...a, ...a)];", "[[], [2], [1, 2, 1, 2]]"),
            ("f(0, ...a) === a;", "false"),
            ("f(...a, a[1] = 9);", "[2, 9]"),
            ("pair(...a);", "[1, 2]"),
            ("f();", "argument-count on line 2"),
            ("(x => x)(...a);", "argument-count on line 2"),
            ("((x, y) => x)(1);", "argument-count on line 2"),
            ("head(a, a);", "argument-count on line 2"),
        ],
    );
}

#[test]
fn continuations() {
    check_after(
        "// chapter=4 variant=explicit-control\n",
        &[
            ("1 + call_cc(k => 2);", "3"),
            ("1 + call_cc(k => 10 * k(2));", "3"),
            ("call_cc(k => for_each(x => x > 1 ? k(x) : display(x), list(1, 2, 3)));", "1\n2"),
            // Going back to a continuation undoes no assignment.
            (
                "function f() {
                     let count = 0; let again = null;
                     display(call_cc(k => { again = k; return 0; }));
                     count = count + 1;
                     return count < 3 ? again(count * 10) : count;
                 }
                 f();",
                "0\n10\n20\n3",
            ),
            (
                "let again = null; let first = null;
                 const xs = map(x => x === 2 ? call_cc(k => { again = k; return x; }) : x, list(1, 2, 3));
                 if (is_null(first)) { first = xs; again(9); }
                 display_list(list(first, xs)); is_function(again);",
                "list(list(1, 2, 3), list(1, 9, 3))\ntrue",
            ),
        ],
    );
}
