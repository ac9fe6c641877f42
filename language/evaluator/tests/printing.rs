//! Values as text. Expected texts are js-slang's, unless a comment says otherwise.

use crate::support::{check, run};

#[test]
fn atoms() {
    check(&[
        (
            "[-0, 1e21, 1e-7, 123456789012345680000, 0.1 + 0.2];",
            "[0, 1e+21, 1e-7, 123456789012345680000, 0.30000000000000004]",
        ),
        (r#"'"\\\n\t\u0001é\ud800';"#, r#""\"\\\n\t\u0001é\ud800""#),
        (
            r#"raw_display("a\tb", "say"); raw_display([1, [null, "c"]]); display(1, undefined);"#,
            "say a\tb\n1,,c\n1\n1",
        ),
    ]);
}

#[test]
fn what_is_wider_than_80_is_split() {
    let padded = |width: usize| format!("[\"{}\", 1]", "x".repeat(width - 5));
    check(&[
        (&format!("{};", padded(80)), &padded(80)),
        (&format!("{};", padded(81)), &padded(81).replace('[', "[ ").replace(", ", ",\n")),
        (
            "raw_display(stringify([1, [2, 3, 4], list(5, 6)], 4, 8)); 0;",
            "[   1,\n    [2, 3, 4],\n    [   5,\n    [6, null]]]\n0",
        ),
        ("list(() => { return 1; }, 2);", "[ () => {\n    return 1;\n  },\n[2, null]]"),
    ]);
}

#[test]
fn what_is_deeper_than_100_is_cut_off() {
    let summary = run("enum_list(1, 200);").summary();
    assert!(summary.ends_with(&format!("[101, ...<truncated>{}", "]".repeat(101))), "{summary}");
}

#[test]
fn a_cycle_is_marked_and_what_is_only_shared_is_repeated() {
    check(&[
        (
            "const p = list(1, 2); set_tail(tail(p), p); display_list(p);",
            "[1, [2, ...<circular>]]\n[1, [2, ...<circular>]]",
        ),
        ("const p = list(1, 2); set_head(p, p); display_list(p); 0;", "list(...<circular>, 2)\n0"),
        ("const p = list(1); [p, p, p];", "[[1, null], [1, null], [1, null]]"),
        // js-slang prints a shared tail in box notation here.
        (
            "const t = list(2); display_list(list(t, pair(1, t), pair(0, pair(1, t)))); 0;",
            "list(list(2), list(1, 2), list(0, 1, 2))\n0",
        ),
        ("display_list(pair(list(1), [list(2)])); 0;", "[list(1), [[2, null]]]\n0"),
    ]);
}

#[test]
fn a_function_is_laid_out_afresh() {
    check(&[
        ("(x)=>((x+1)*(2*x)) - (-x) /* no comment */;", "x => (x + 1) * (2 * x) - -x"),
        (
            "(a, ...b) => (a ? b : a) ? (() => 1)() : a = b;",
            "(a, ...b) => (a ? b : a) ? (() => 1)() : a = b",
        ),
        (
            "function f(x) { for (let i=0; i<1; i=i+1) { if (x) { break; } else {} } return 'a'; } f;",
            "function f(x) {\n  for (let i = 0; i < 1; i = i + 1) {\n    if (x) {\n      break;\n    } else {}\n  }\n  return 'a';\n}",
        ),
        ("head;", "function head(p) {\n\t[implementation hidden]\n}"),
    ]);
}
