//! An error names its true cause, and has a hint only where that is true.

use evaluator::{Failure, Options, StepKind, Stop};

use crate::support::{Folder, fail, load};

const BASE_CASE: &str =
    "Does the recursion have a base case, and does every call get closer to it?";

fn failure(text: &str) -> Failure {
    let folder = Folder(&[("other.sjs", "export function imported(x) { x; }")]);
    fail(&folder.program(text), Options { max_memory: 4 << 20, ..Options::default() }, u64::MAX)
}

#[track_caller]
fn check_recursion(text: &str, description: &str, blamed: &str) {
    let Failure { module, diagnostic, advises_more_memory, .. } = failure(text);
    let expected =
        format!("{description}, so the recursion takes more memory than the limit of 4 MiB.");
    assert_eq!(diagnostic.message, expected, "{text}");
    assert_eq!(diagnostic.hint.as_deref(), Some(BASE_CASE), "{text}");
    assert_eq!(&module.text[diagnostic.range], blamed, "{text}");
    assert!(!advises_more_memory, "{text}");
}

#[test]
fn a_recursion_that_fills_the_memory_is_named_whatever_has_allocated_last() {
    for (body, blamed) in [
        ("return n * f(n - 1);", "f(n - 1)"),
        ("return helper(n) + f(n - 1);", "f(n - 1)"),
        ("const xs = enum_list(1, 300); return f(n - 1) + length(xs);", "f(n - 1)"),
        ("return n === 0 ? 0 : f(0) + f(n - 2);", "f(n - 2)"),
        ("return map(x => 1 + f(x), list(n + 1));", "map(x => 1 + f(x), list(n + 1))"),
        ("return n === 0 ? null : pair(n, f(n - 2));", "f(n - 2)"),
        ("const next = n + 1; n = 0; return 1 + f(next);", "f(next)"),
    ] {
        let helper = "const helper = n => length(enum_list(1, 20));";
        let text = format!("{helper} function f(n) {{ {body} }} f(5);");
        check_recursion(&text, "`f` keeps calling itself", blamed);
    }
    check_recursion(
        "const f = xs => 1 + f(append(enum_list(1, 100), xs)); f(null);",
        "`f` keeps calling itself",
        "f(append(enum_list(1, 100), xs))",
    );
    check_recursion(
        "const make = n => x => 1 + make(n + 1)(x); make(1)(1);",
        "`x => ...` keeps calling itself",
        "make(n + 1)(x)",
    );
}

#[test]
fn functions_that_call_each_other_are_all_named() {
    let ring = |count: usize| {
        let function = |i| format!("const f{i} = n => 1 + f{}(n + 1);", (i + 1) % count);
        (0..count).map(function).collect::<String>() + "f1(0);"
    };
    for (count, names) in
        [(2, "`f0` and `f1`"), (3, "`f0`, `f1` and `f2`"), (9, "`f0`, `f1`, `f2` and others")]
    {
        check_recursion(&ring(count), &format!("{names} keep calling each other"), "f1(n + 1)");
    }
}

#[test]
fn a_call_that_comes_again_with_the_same_arguments_is_quoted() {
    for (text, calls) in [
        ("const f = n => 1 + f(n); f(5);", &["f(5)"][..]),
        ("const f = n => 1 + f(n / 2); f(5);", &["f(0)"]),
        ("const f = n => 1 + f(-n); f(5);", &["f(5)", "f(-5)"]),
        ("const f = n => 1 + f(n - 1); f(NaN);", &["f(NaN)"]),
        ("const f = xs => 1 + f(map(x => x, xs)); f(list(1, 2));", &["f(list(1, 2))"]),
        ("const f = (s, n) => 1 + f(char_at(s, 0) + \"b\", n); f(\"a\", 1);", &["f(\"ab\", 1)"]),
        ("const f = n => 1 + g(n + 1); const g = n => 1 + f(n - 1); f(5);", &["f(5)"]),
    ] {
        let message = failure(text).diagnostic.message;
        let ending = |call| format!(". `{call}` is called again with the same arguments.");
        assert!(calls.iter().any(|call| message.ends_with(&ending(call))), "{text}: {message}");
    }
}

#[test]
fn a_stream_is_told_that_its_tail_lacks_an_arrow() {
    for (text, blamed) in [
        ("const ones = () => pair(1, ones()); ones();", "ones()"),
        ("const f = n => pair(length(enum_list(1, 50)), f(n + 1)); f(1);", "f(n + 1)"),
        ("const f = () => pair(1, stream_map(x => x + 1, f())); f();", "f()"),
        ("const f = () => 1 * g(); const g = () => pair(2, f()); f();", "f()"),
        (
            "function twice(s) { return is_null(s) ? null : pair(2 * head(s), twice(stream_tail(s))); }
             twice(integers_from(1));",
            "twice(stream_tail(s))",
        ),
    ] {
        let Failure { module, diagnostic, .. } = failure(text);
        assert!(diagnostic.hint.unwrap().contains("write `() =>` before its tail"), "{text}");
        assert_eq!(&module.text[diagnostic.range], blamed, "{text}");
    }
    let list = "// chapter=2\nconst f = n => pair(n, f(n + 1)); f(1);";
    check_recursion(list, "`f` keeps calling itself", "f(n + 1)");
}

#[test]
fn only_data_that_fills_the_memory_is_advised_more() {
    for text in [
        "enum_list(1, 1000000);",
        "const f = xs => f(pair(1, xs)); f(null);",
        "const f = n => n === 0 ? enum_list(1, Infinity) : pair(n, f(n - 1)); f(2000);",
        "const f = (n, s) => n === 0 ? s : 1 + f(n - 1, n > 20 ? s : s + s + s); f(500, \"s\");",
        "const xs = enum_list(1, 160000);
         function f(n) { const ys = enum_list(1, 100); return n === 0 ? 0 : f(n - 1) + head(ys); }
         f(500);",
    ] {
        let Failure { diagnostic, advises_more_memory, .. } = failure(text);
        let message = "The program needs more memory than the limit of 4 MiB.";
        assert_eq!(diagnostic.message, message, "{text}");
        assert_eq!(diagnostic.hint.as_deref(), Some("Is it building something endless?"), "{text}");
        assert!(advises_more_memory, "{text}");
    }
}

#[test]
fn a_recursion_of_the_library_is_not_blamed_on_a_base_case() {
    let text = "const p = pair(1, 2); set_head(p, p);
                const f = n => n === 0 ? equal(p, p) : !f(n - 1); f(300);";
    let Failure { diagnostic, advises_more_memory, .. } = failure(text);
    let hint = "The pending calls are inside `equal`. Does what it was given refer to itself?";
    assert_eq!(diagnostic.hint.as_deref(), Some(hint));
    assert!(!advises_more_memory);
}

#[test]
fn an_owner_is_told_of_a_recursion_only_if_it_cannot_end() {
    for (text, is_endless) in [
        ("const f = n => n === 0 ? 0 : 1 + f(n); f(5);", true),
        ("const f = n => pair(n, f(n + 1)); f(5);", true),
        ("const f = n => n === 0 ? null : pair(n, f(n - 1)); list_to_stream(f(5000));", false),
        ("while (true) {}", false),
    ] {
        let mut machine = load(&Folder(&[]).program(text), Options::default());
        assert!(matches!(machine.run(1000, 0), Stop::Reached));
        assert_eq!(machine.endless_recursion_hint().is_some(), is_endless, "{text}");
    }
}

const FUNCTIONS: &str = "
    import { imported } from \"./other.sjs\";
    import { beside, heart, show } from \"rune\";
    import { make_sound, play } from \"sound\";
    function none(x) { x + 1; }
    function some(x) { if (x > 0) { return x; } else { x; } }
    function outer(x) { function inner(y) { y; } return x > 0 ? inner(x) : 0; }
    function checked(a) { if (is_array(a)) { return a[9]; } else { error(a); } }
    function looping(a) { while (true) { return a[9]; } }
    const square = x => x * x;
    const swap = (x, a) => is_null(a) ? x + 1 : swap(a[9], null);
    const a = [1];";

fn hint_after_functions(text: &str) -> Option<String> {
    failure(&format!("{FUNCTIONS}{text}")).diagnostic.hint
}

/// The last step of an error's origin, if it is that of an `undefined` which nobody has written.
fn cause_after_functions(text: &str) -> Option<String> {
    let last = failure(&format!("{FUNCTIONS}{text}")).origin.steps.pop()?;
    (last.kind == StepKind::Missing).then_some(last.explanation)
}

#[test]
fn an_undefined_from_a_missing_return_names_the_function() {
    for (text, function) in [
        ("none(1) + 1;", "none"),
        ("some(1) + none(1);", "none"),
        ("\"a\" + none(1);", "none"),
        ("-none(1);", "none"),
        ("none(1) ? 1 : 2;", "none"),
        ("none(1) && true;", "none"),
        ("while (none(1)) {}", "none"),
        ("none(1)(2);", "none"),
        ("none(1)[0];", "none"),
        ("a[none(1)] = 1;", "none"),
        ("head(none(1));", "none"),
        ("length(none(1));", "none"),
        ("map(square, none(1));", "none"),
        ("char_at(none(1), 0);", "none"),
        ("list(...none(1));", "none"),
        ("show(beside(heart, none(1)));", "none"),
        ("play(none(1));", "none"),
        ("const kept = none(1); const same = kept; same * 2;", "none"),
        ("square(none(1));", "none"),
        ("(f => f(1) + 1)(none);", "none"),
        ("outer(1) + 1;", "inner"),
        ("imported(1) + 1;", "imported"),
        ("filter(x => { x > 1; }, list(1, 2));", "x => ..."),
        ("stream_filter(none, stream(1));", "none"),
        ("accumulate((x, y) => { x + y; }, 0, list(1, 2));", "(x, y) => ..."),
        ("play(make_sound(none, 1));", "none"),
    ] {
        let cause = cause_after_functions(text).unwrap_or_default();
        let (call, _) = cause.split_once(", which ended without `return`").expect(text);
        assert!(call.contains(function), "{text}: {cause}");
    }
    let expected = "`undefined` came from `some(0)`, which ended without `return` after `x;`.";
    assert_eq!(cause_after_functions("some(0) + 1;").as_deref(), Some(expected));
}

#[test]
fn an_undefined_from_an_array_names_the_index() {
    for text in [
        "some(1) + a[9];",
        "checked(a) + 1;",
        "looping(a) + 1;",
        "swap(some(1), a);",
        "let x = none(1); x = a[9]; x + 1;",
        "filter(x => a[x], list(some(9)));",
        "append(a[9], some(1));",
        "play(make_sound(t => a[9], 1));",
    ] {
        let cause = cause_after_functions(text).unwrap_or_default();
        assert!(cause.ends_with("which read index 9 of an array of length 1."), "{text}: {cause}");
    }
}

#[test]
fn a_refused_argument_is_named_and_an_order_that_fits_is_shown() {
    for (text, position, hint) in [
        ("build_list(3, i => i);", "second", Some("`build_list(i => i, 3)`")),
        ("map(list(1), square);", "second", Some("`map(square, list(1))`")),
        ("accumulate(square, list(1), 0);", "third", Some("`accumulate(square, 0, list(1))`")),
        ("accumulate(list(1), square, 0);", "third", Some("`accumulate(square, 0, list(1))`")),
        ("char_at(1, \"a\");", "first", Some("`char_at(\"a\", 1)`")),
        ("const m = map; m(list(1), square);", "second", Some("`map(f, xs)`")),
        (
            "list_ref(enum_list(1, 50), 50);",
            "first",
            Some("50 elements, so its indices are 0 to 49"),
        ),
        ("map(square, 1);", "second", None),
        ("append(1, 2);", "first", None),
    ] {
        let error = failure(&format!("{FUNCTIONS}{text}")).diagnostic;
        assert!(
            error.message.contains(&format!(" as its {position} argument,")),
            "{}",
            error.message
        );
        assert_eq!(error.hint.is_some(), hint.is_some(), "{text}");
        assert!(
            error.hint.iter().zip(hint).all(|(found, hint)| found.contains(hint)),
            "{:?}",
            error.hint
        );
    }
}

#[test]
fn no_hint_is_given_where_it_would_mislead() {
    for text in [
        "a[1] + 1;",
        "\"a\" + a[1];",
        "undefined + 1;",
        "some(1) + a[1];",
        "checked(a) + 1;",
        "looping(a) + 1;",
        "square(a[1]);",
        "swap(some(1), a);",
        "let x = none(1); x = a[1]; x + 1;",
        "filter(x => a[x], list(1));",
        "filter(x => a[x], list(some(1)));",
        "append(a[1], some(1));",
        "play(make_sound(t => a[1], 1));",
        "display(none(1), 1);",
        "a[-0.5];",
        "a[1e10 + 0.5];",
    ] {
        assert_eq!(hint_after_functions(text), None, "{text}");
    }
    assert_eq!(failure("// chapter=1\ntrue === false;").diagnostic.hint, None);
    let hint = hint_after_functions("const s = \"abc\"; s[0] = \"x\";");
    assert_eq!(hint.as_deref(), Some("A string cannot be changed. Make a new one with `+`."));
}
