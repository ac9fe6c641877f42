//! Large programs and values work, and past a limit comes an error.

use std::thread;
use std::time::Duration;

use evaluator::{Machine, Options, Stop};

use crate::support::{Folder, Outcome, check, check_after, load, run};

fn within_4_mib(text: &str) -> Outcome {
    Folder(&[]).run(text, Options { max_memory: 4 << 20, ..Options::default() })
}

#[test]
fn recursion_goes_as_deep_as_the_limit_and_no_deeper() {
    let depth = "function depth(n) {\nreturn n === 1 ? 1 : 1 + depth(n - 1);\n}\n";
    check_after(depth, &[("depth(5000000);", "5000000"), ("depth(5000001);", "limit on line 2")]);
}

#[test]
fn calls_in_tail_position_take_no_space() {
    for body in [
        "return n === 0 ? true : go(n - 1);",
        "return n === 0 || n > 0 && go(n - 1);",
        "if (n === 0) { return true; } else { const m = n - 1; return (go(m)); }",
        "while (n > 0) { return (() => go(n - 1))(); } return true;",
        "return n === 0 || go(...[n - 1]);",
        "return n === 0 || apply_in_underlying_javascript(go, list(n - 1));",
        "return n === 0 || stream_tail(pair(n, () => go(n - 1)));",
    ] {
        let outcome = within_4_mib(&format!("function go(n) {{ {body} }} go(500000);"));
        assert_eq!(outcome.summary(), "true", "{body}");
    }
}

#[test]
fn every_list_function_takes_a_million_elements() {
    check_after(
        "const n = 1000000; const xs = enum_list(1, n);",
        &[
            ("equal(map(x => x - 1, xs), build_list(x => x, n));", "true"),
            ("accumulate((x, y) => x + y, 0, append(xs, reverse(xs)));", "1000001000000"),
            ("length(remove_all(1, remove(n, filter(is_number, xs))));", "999998"),
            (
                "[is_list(xs), for_each(is_number, xs), member(n, xs), list_ref(xs, n - 1)];",
                "[true, true, [1000000, null], 1000000]",
            ),
            (
                "[char_at(list_to_string(xs), 7888896), apply_in_underlying_javascript(math_max, xs)];",
                "[\"n\", 1000000]",
            ),
            (
                "equal(xs, stream_to_list(stream_reverse(stream_reverse(list_to_stream(xs)))));",
                "true",
            ),
        ],
    );
    let output = run("display_list(enum_list(1, 1000000)); 0;").output;
    assert_eq!((output.lines().count(), output.lines().last()), (1_000_000, Some("     1000000)")));
}

#[test]
fn deep_values_are_compared_collected_printed_and_dropped() {
    let deep = |step: &str| {
        format!(
            "let x = \"\"; for (let i = 0; i < 300000; i = i + 1) {{ const y = x; x = {step}; }}"
        )
    };
    check_after(
        &deep("pair(y, null)"),
        &[(
            "[equal(x, x), is_string(stringify(x) + list_to_string(x)), math_abs(x)];",
            "[true, true, NaN]",
        )],
    );
    check_after(&deep("[y]"), &[("head(x);", "type-error on line 1"), ("math_abs(x);", "0")]);
    check_after(&deep("() => y"), &[("x()()();", "() => y")]);
}

/// Copying the string at each step would take hours.
#[test]
fn building_a_string_at_either_end_is_linear() {
    check(&[(
        r#"let s = ""; for (let i = 0; i < 2000000; i = i + 1) { s = "(" + s + ")"; }
           [char_at(s, 1999999), char_at(s, 2000000), char_at(s, 4000000)];"#,
        r#"["(", ")", undefined]"#,
    )]);
}

#[test]
fn a_far_index_is_no_huge_allocation() {
    let text = "const a = [1]; a[4294967294] = 2;
                for (let i = 1; i < 5000; i = i + 1) { a[i * 800000] = i; }
                [array_length(a), a[0], a[4294967294], a[4000 * 800000], a[7]];";
    assert_eq!(within_4_mib(text).summary(), "[4294967295, 1, 2, 4000, undefined]");
    let backwards =
        "const a = []; for (let i = 49999; i >= 0; i = i - 1) { a[i] = i; } a[0] + a[49999];";
    assert_eq!(within_4_mib(backwards).summary(), "49999");
}

#[test]
fn the_deepest_and_longest_programs_compile_run_and_print() {
    let nested = |open: &str, inside: &str, close: &str, times| {
        format!("{}{inside}{}", open.repeat(times), close.repeat(times))
    };
    for body in [
        format!("return {};", nested("math_abs(", "1", ")", 1990)),
        format!("return {};", nested("[", "1", "][0]", 1990)),
        nested("{ const x = 1; ", "return x;", "}", 1990),
        nested("while (true) {", "return 1;", "}", 1990),
        format!("return ({}){};", nested("x => ", "x", "", 900), "(1)".repeat(900)),
        format!("return {};", nested("0 + ", "1", "", 10_000)),
        format!("return {};", nested("false || ", "1", "", 10_000)),
        format!("return {};", nested("false ? 0 : ", "1", "", 10_000)),
        nested("if (false) { } else ", "{ return 1; }", "", 10_000),
    ] {
        let text = format!("function f() {{ {body} }} parse(stringify(f)); f();");
        check(&[(&text, "1")]);
    }
}

const DOUBLED: &str = "function doubled(x, n, twice) { return n === 0 ? x : doubled(twice(x), n - 1, twice); } \
                       const shared = doubled(1, 80, x => pair(x, x)); const ring = list(1); set_tail(ring, ring); \
                       const far = []; far[4000000000] = 1;\n";

#[test]
fn the_memory_limit_holds_inside_the_library_too() {
    for greedy in [
        "let xs = null; while (true) { xs = pair(1, xs); }",
        "const a = []; for (let i = 0; true; i = i + 1) { a[i] = i; }",
        "let s = \"\"; while (true) { s = s + \"s\"; }",
        "let f = 1; while (true) { const g = f; f = () => g; }",
        "function f() { return 1 + f(); } f();",
        "function f(x) { return map(f, list(1)); } f(1);",
        "let s = \"s\"; while (true) { s = s + s; }",
        "enum_list(1, Infinity);",
        "reverse(ring);",
        "stream_to_list(integers_from(1));",
        "list_to_string(shared);",
        "display(shared);",
        "error(shared);",
        "stringify(far);",
        "math_abs(far);",
        "list(...far);",
        "parse(doubled(\"1;\", 18, s => s + s));",
    ] {
        let outcome = within_4_mib(&format!("{DOUBLED}{greedy}"));
        assert_eq!(outcome.summary(), "limit on line 2", "{greedy}");
        assert!(outcome.report().unwrap().contains("the limit of 4 MiB"), "{greedy}");
    }
}

#[test]
fn a_value_too_large_to_print_is_reported_at_the_last_statement() {
    assert_eq!(within_4_mib(&format!("{DOUBLED}shared;")).summary(), "limit on line 2");
}

#[test]
fn garbage_does_not_count_against_the_memory_limit() {
    let text =
        "for (let i = 0; i < 500000; i = i + 1) { const p = list(i, () => p); set_head(p, p); }
                stream_ref(integers_from(0), 1000000);";
    assert_eq!(within_4_mib(text).summary(), "1000000");
}

#[test]
fn an_interrupt_gets_through_anything() {
    for endless in [
        "while (true) {}",
        "(f => f(f))(f => f(f));",
        "length(ring);",
        "equal(shared, shared);",
        "stringify(shared);",
        "math_abs(far);",
        "const go = apply_in_underlying_javascript; const xs = list(go, 1); set_head(tail(xs), xs); go(go, xs);",
    ] {
        let program = Folder(&[]).program(&format!("{DOUBLED}{endless}"));
        let mut machine: Machine = load(&program, Options::default());
        let interrupt = machine.options().interrupt.clone();
        thread::spawn(move || {
            thread::sleep(Duration::from_millis(30));
            interrupt.raise();
        });
        assert!(matches!(machine.run(u64::MAX, 0), Stop::Interrupted), "{endless}");
    }
}

/// The fast layer takes only as many arguments as fit in its window, and sixteen as they are written.
#[test]
fn a_spread_of_any_length_gives_each_element() {
    let opening = "const count = (first, ...rest) => first + array_length(rest);
                   const pass = a => count(1, ...a);
                   const a = [];";
    let every_length = "let right = 0;
        for (let n = 0; n < 300; n = n + 1) {
            const both = length(list(...a, ...a)) / 2;
            right = right + (pass(a) === n + 1 && both === n && count(0, ...a, 0) === n + 1 ? 1 : 0);
            a[n] = n;
        }
        right;";
    check_after(
        opening,
        &[
            (every_length, "300"),
            (&format!("a[0] = 1; count({}...a);", "...a, ".repeat(16)), "17"),
            ("a[5000] = 7; pass(a) + count(0, ...a, 0);", "10004"),
            ("a[0] = 1; list(...a, a[0] = 2, ...a);", "[1, [2, [2, null]]]"),
        ],
    );
}
