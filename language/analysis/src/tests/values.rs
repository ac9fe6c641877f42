//! The warnings about values. The evaluator's tests hold them against the machine.

use super::screen::screens;
use super::*;

/// The errors and all the warnings.
fn problems(text: &str) -> Vec<Diagnostic> {
    let mut all = diagnostics(text);
    all.retain(|found| found.code.severity() != Severity::Hint);
    all
}

/// Each program marks with `«»` what is to be underlined. One without marks draws nothing.
#[track_caller]
fn check(code: Code, programs: &[&str]) {
    check_among(&[], code, programs);
}

#[track_caller]
fn check_among(files: &[(&str, &str)], code: Code, programs: &[&str]) {
    for marked in programs {
        let text = marked.replace(['«', '»'], "");
        let marks = marked.split('«').skip(1).map(|rest| rest.split_once('»').unwrap().0);
        let expected: Vec<(Code, &str)> = marks.map(|mark| (code, mark)).collect();
        let program = Program::in_memory(&text, &InMemory::new(files));
        let mut found = program.diagnostics(FileId::ENTRY);
        found.retain(|found| found.code.severity() != Severity::Hint);
        let found: Vec<_> = found.iter().map(|it| (it.code, &text[it.range])).collect();
        assert_eq!(found, expected, "{marked}");
    }
}

#[test]
fn messages() {
    let programs = [
        "1 + \"a\";\nhead(1);\n5(2);\nmap(list(1), x => x);",
        "const join = (a, b) => a + b;\njoin(1, \"a\");\njoin(\"a\", \"b\") * 2;",
        "const len = xs => is_null(xs) ? 0 : 1 + len(tail(xs));\nconst n = 5;\nlen(n);",
        "const twice_first = p => 2 * head(p);\ntwice_first(pair(\"a\", 1));",
        "xs => is_null(xs) ? head(xs) : 0;\nx => x * 2 + head(x);",
        "accumulate(0, (x, y) => x + y, list(1));\nfilter(x => x + 1, list(1));\nmap(head, list(1));",
        "accumulate(list(1), (x, y) => x + y, 0);",
        "const f = list => list(1);\nf(null);\nconst length = n => n * 2;\nlength(null);\nlength();",
        "const from = n => pair(n, () => from(n + 1));\nhead(tail(from(1)));\nlength(from(1));",
        "const upto = n => n > 9 ? null : pair(n, upto(n + 1));\nstream_tail(upto(1));",
        "// chapter=2\nxs => xs !== null;",
        "import { scale, heart } from \"rune\";\nscale(heart, 0.5);",
        "function power(b, n) {\n    if (n === 0) { 1; } else { return b * power(b, n - 1); }\n}",
        "function sign(x) {\n    if (x > 0) { return 1; } else if (x < 0) { return -1; }\n}\nsign(0) + 1;",
        "function g(x) { x + 1; }\nfunction h(xs) { append(xs, xs); return xs; }",
        "function h(n) { return n * h(n); }\nconst from = n => pair(n, from(n + 1));",
        "const down = n => n === 0 ? 0 : down(n);\nconst a = () => b();\nconst b = () => a();",
        "xs => xs === list(1);\na => a !== [];",
        "a => { for (let i = 0; i <= array_length(a); i = i + 1) { display(a[i]); } };",
        "n => { let sum = 0; while (sum < n) { sum + 1; } for (let i = 0; i < n; i = i + 1) { i; } };",
        "const copy = xs => pair(head(xs), copy(tail(xs)));\nconst ones = pair(1, ones);",
        "const label = n => \"n is \" + n;\nlabel(3);",
    ];
    insta::assert_snapshot!(screens(&programs, problems));
}

#[test]
fn summaries_are_polymorphic_and_reach_a_fixed_point() {
    check(
        Code::CertainFailure,
        &[
            "const join = (a, b) => a + b; join(1, 2) * 2; join('a', 'b') + 'c'; «join(1, 'a')»;",
            "const same = x => x; same(1) + 1; head(same(list(1))); «same(1)(2)»;",
            "const adder = n => m => n + m; adder('a')('b'); «adder('a')(1)»;",
            "const twice = (f, x) => f(f(x)); twice(tail, list(1, 2)); «twice(head, list(1))»;",
            "const even = n => n === 0 ? true : odd(n - 1); const odd = n => n === 0 ? false : even(n - 1); «even(3) + 1»;",
            "const sum = xs => is_null(xs) ? 0 : head(xs) + sum(tail(xs)); «sum(null) + 'a'»; «sum(pair(1, 2))»;",
            "const sum = xs => is_null(xs) ? 0 : «head(xs) + sum(head(xs))»;",
            "const all = (f, xs) => is_null(xs) ? null : pair(f(head(xs)), «all(tail(xs), f)»);",
            "const count = (n, sum) => n === 0 ? sum + 1 : count(n - 1, sum); «count(3, 'a')»;",
            "const ones = n => n === 0 ? null : pair(1, ones(n - 1)); «head(head(tail(tail(ones(5)))))»;",
        ],
    );
}

#[test]
fn values_pass_through_the_library() {
    check(
        Code::CertainFailure,
        &[
            "«head(head(map(x => x + 1, list(1))))»; «map(x => x * 2, list(1, 'a'))»;",
            "xs => «head(filter(is_number, map(math_abs, xs)))(1)»;",
            "«head(accumulate((x, y) => x + y, 0, enum_list(1, 5)))»; «accumulate((x, y) => x + y, null, list(1))»;",
            "«head(stream_ref(stream_map(x => x + 1, integers_from(1)), 3))»; «stream_ref(list(1, 2), 1)»;",
            "«length(pair(1, 2))»; «list_ref(null, 0)»; «build_list(3, i => i)»; «head(display(1))»;",
            "map(5, null); xs => map(5, xs); math_sqrt('a'); append(null, 1) + 1; stream_ref(list(1), 0);",
            "tail(member(1, pair(1, 2))) + 1; remove(1, pair(1, 2)) + 1; accumulate(pair, 1, null) + 1;",
            "import { draw_connected, x_of, unit_circle } from 'curve'; «draw_connected(9)(1)»; «x_of(unit_circle)»;",
            "import { play, sine_sound } from 'sound'; play(sine_sound(440, 1)); «play(sine_sound)»;",
        ],
    );
}

#[test]
fn tests_narrow_and_what_is_unreachable_or_meant_is_left_alone() {
    check(
        Code::CertainFailure,
        &[
            "x => is_number(x) ? x + 1 : is_pair(x) ? head(x) : x();",
            "x => is_pair(x) && is_number(head(x)) ? «head(head(x))» : 0;",
            "x => x === null || -x === «head(x)»;",
            "const n = 5; is_pair(n) ? head(n) : n; is_pair(n) && (() => head(n));",
            "const is_empty = xs => is_null(xs); const none = null; is_empty(none) ? 0 : head(none);",
            "const first = xs => is_null(xs) ? error('none') : head(xs); first(null); «first(1)»;",
            "const check = x => is_number(x) ? x : error(x); check('a');",
            "function spin(xs) { while (!is_null(xs)) { display(head(xs)); } } spin(list(1));",
            "function wait(x) { if (is_number(x)) { return x; } while (true) {} } wait('a');",
            "// chapter=4 variant=explicit-control\nconst f = (k, x) => k(1) + head(x); call_cc(k => f(k, 1));",
        ],
    );
}

#[test]
fn assignment_makes_the_analysis_know_less() {
    check(
        Code::CertainFailure,
        &[
            "let x = 1; const set = () => { x = list(1); }; set(); head(x);",
            "let count = 0; count = count + 1; «head(count)»;",
            "x => { if (is_null(x)) { x = list(1); display(head(x)); } };",
            "const p = pair(1, 2); set_head(p, x => x); head(p)(1); «tail(p)(1)»;",
            "const p = pair(1, 2); map(f => f(p, null), list(set_tail)); length(p);",
            "const p = pair(1, 2); p[0] = p; head(head(p)); const a = [1]; a[1] = 2; tail(a);",
            "const p = pair(1, 2); const f = () => is_pair(p) ? 0 : p[2]; p[2] = 1;",
            "export const p = pair(1, 2); export const f = () => head(p)();",
        ],
    );
}

#[test]
fn one_mistake_draws_one_warning() {
    check(
        Code::CertainFailure,
        &[
            "const f = x => «head(1)» + x; const g = x => f(x); g(1); f(2);",
            "const f = x => head(x); const g = x => x + «f(1)»; g(1);",
            "const n = 1; pair(«head(n)», tail(n)); «head(n)»;",
        ],
    );
    check(Code::MissingReturn, &["function f(x) { «x + 1;» } f(1) * 2; head(f(2));"]);
    check(
        Code::EndlessRecursion,
        &["const from = n => pair(n, «from(n + 1)»); stream_tail(from(1));"],
    );
    check(Code::ArgumentCount, &["const f = x => x; «f(1, 2)»; map(«(a, b) => a», list(1));"]);
    check(Code::AssignmentInCondition, &["let n = 1; if (n «=» 0) {}"]);
    check(
        Code::UseBeforeDeclaration,
        &[
            "function make(n) { if (n > 0) { display(make(n - 1)()); } const late = 1; return () => late; }",
        ],
    );
    check(Code::UnboundName, &["const from = n => «amb»(n, from(n + 1));"]);
}

#[test]
fn summaries_cross_imports_preludes_and_parts() {
    let library =
        [("b.sjs", "const n = 1; export const first = p => head(p); export const one = () => n;")];
    check_among(
        &library,
        Code::CertainFailure,
        &["import { first, one as uno } from './b.sjs'; «first(uno())»; «first(pair(1, 2))()»;"],
    );
    check_among(&library, Code::ArgumentCount, &["import { one } from './b.sjs'; «one(1)»;"]);
    let program =
        Program::in_memory("import { first } from './b.sjs'; first(1);", &InMemory::new(&library));
    let message = "`first` expects a pair, but `1` is a number. It is needed on line 1 of `b.sjs`.";
    assert_eq!(program.diagnostics(FileId::ENTRY)[0].message, message);
    let changing = [("c.sjs", "export const change = p => set_head(p, p);")];
    check_among(
        &changing,
        Code::CertainFailure,
        &["import { change } from './c.sjs'; const p = pair(1, 2); change(p); head(head(p));"],
    );
    let course = [
        ("sourcescope.toml", "prelude = 'given.js'\nparts = true\nmodules = ['rune']"),
        ("given.js", "const join = (a, b) => a + b; let state = 1; function nothing() {}"),
    ];
    check_among(
        &course,
        Code::CertainFailure,
        &[
            "«join(1, 'a')»; «show(join(1, 2))»; «nothing() + 1»; state = list(1); head(state);",
            "// Q1\nconst f = x => x * 2; const g = x => f(x);\n// Q2\nconst f = x => head(x); «g(null)»; «f(1)»;",
        ],
    );
}

#[test]
fn a_missing_return_matters_where_a_result_is_wanted() {
    check(
        Code::MissingReturn,
        &[
            "function f(x) { «x + 1;» } f(1);",
            "function f(n) { if (n === 0) { return 1; } else { «n * f(n - 1);» } }",
            "function f(g, x) { «g(x);» } function h(x) { return f(math_abs, x); } h(1) + 1;",
            "function apply(f, x) { «f(x);» } apply(math_abs, 1);",
            "filter(x => { «x > 1;» }, list(1)); accumulate((x, y) => { «display(x);» }, 0, list(1));",
            "function f(x) { «if (x) { return 1; }» } display(f(true));",
            "function hello() { display('hi'); } hello(); for_each(x => hello(), list(1));",
            "function twice(f) { f(); f(); } twice(() => display(1)); map(x => { display(x); }, list(1));",
            "function find(x) { if (x) { return 1; } } const found = find(true); is_undefined(found);",
            "function find(x) { if (x) { return 1; } } const get = x => find(x); get(true) === undefined;",
            "function f(x) { if (x) { return 1; } else { error(x); } } f(true) + 1;",
            "function f(x) { while (true) { if (x()) { return 1; } } } f(() => true) + 1;",
            "let n = 0; function count() { n = n + 1; return n; } function run() { count(); } run();",
            "function time(f) { const r = f(); display(1); return r; } time(() => { display(2); });",
            "function f(x) { «display(x);» } function g() { const r = f(1); return r; } g() + 1;",
        ],
    );
}

#[test]
fn a_way_that_is_there_for_its_effect_needs_no_return() {
    let dispatch =
        "let v = 0; function d(m, x) { if (m === 'set') { «v = x;» } else { return v; } }";
    let handing_on =
        "let v = 0; function set(x) { «v = x;» } const d = (m, x) => m === 'set' ? set(x) : v;";
    for object in [dispatch, handing_on] {
        let unmarked = object.replace(['«', '»'], "");
        check(
            Code::MissingReturn,
            &[
                &format!("{unmarked} d('set', 1); display(d('get', 0));"),
                &format!("{object} display(d('set', 1));"),
            ],
        );
    }
    check(
        Code::MissingReturn,
        &[
            "const a = []; function fill() { «a[0] = 1;» } fill(); display(fill());",
            "function down(n) { if (n === 0) { return 'done'; } display(n); down(n - 1); } down(2);",
            "function down(n) { if (n === 0) { return 'done'; } display(n); «down(n - 1);» } display(down(2));",
            "function down(n) { if (n === 0) { return 'done'; } «down(n - 1);» }",
            "function odd(n) { display(n); if (n === 0) { return false; } if (n === 1) { return true; } «odd(n - 2);» }",
        ],
    );
}

#[test]
fn an_unused_value_is_one_without_an_effect() {
    check(
        Code::UnusedValue,
        &[
            "x => { «x + 1;» «pair(x, x);» «map(y => y, null);» return x; };",
            "const square = x => x * x; x => { «square(x);» return x; };",
            "for (let i = 0; i < 3; i = i + 1) { «i === 1;» } 1; { 2; }",
            "(f, x) => { f(x); map(display, list(x)); math_random(); undefined; return x; };",
            "const check = x => x < 0 ? error(x) : x; x => { check(x); return x; };",
            "x => { let y = 0; const set = () => y = x; set(); y = 2; return y; };",
        ],
    );
}

#[test]
fn a_recursion_is_endless_on_every_way_or_with_nothing_changed() {
    check(
        Code::EndlessRecursion,
        &[
            "const f = n => n > 0 ? «f(n - 1)» : f(n + 1);",
            "function f(n) { if (n === 0) { return 0; } display(n); return «f(n)»; }",
            "const f = n => n === 0 ? error('done') : f(n - 1);",
            "const f = n => math_random() < 0.5 ? 0 : f(n); const g = (h, n) => h() ? 0 : g(h, n);",
            "let n = 3; function f() { n = n - 1; return n === 0 ? 0 : f(); }",
            "function f(n) { n = n - 1; return n === 0 ? 0 : f(n); }",
            "const from = n => pair(n, () => from(n + 1)); const all = xs => map(x => all(x), xs);",
            "const f = (a, b) => a > b ? 0 : f(b, a);",
        ],
    );
}

#[test]
fn a_comparison_is_suspect_only_where_its_answer_misleads() {
    check(
        Code::SuspectComparison,
        &[
            "const point = (x, y) => pair(x, y); p => «p === point(0, 0)» || p === list() || p === null;",
            "(a, i) => «array_length(a) >= i» && a[i] > 0;",
            "a => { const n = array_length(a); let i = 0; while («i <= n») { display(a[i]); i = i + 1; } };",
            "a => { for (let i = 1; i <= array_length(a); i = i + 1) { display(a[i - 1]); } };",
            "(a, i) => { if (i <= array_length(a)) { a[i] = 0; display(a[i]); } };",
            "(a, i) => i <= array_length(a) ? (i === array_length(a) ? 0 : a[i]) : 0;",
            "(a, b, i) => i <= array_length(a) ? b[i] : a[i];",
            "a => { const n = array_length(a); a[n] = 1; return build_list(i => i <= n ? a[i] : 0, 9); };",
            "(a, push, i) => { const n = array_length(a); push(a, 1); return i <= n ? a[i] : 0; };",
            "(a, push, i) => { if (i <= array_length(a)) { push(a, 1); display(a[i]); } };",
            "(a, f, i) => { if («i <= array_length(a)») { f(a, a[i]); } };",
            "(a, i) => { const n = array_length(a); display(n); if («i <= n») { a[0] = a[i]; } };",
            "(a, i) => i <= array_length(a) && a[i] !== undefined;",
        ],
    );
}

#[test]
fn a_function_is_described_by_what_it_uses_and_returns() {
    for (text, sentence) in [
        (
            "const f = (g, xs) => is_null(xs) ? 0 : g(head(xs)) + f(g, tail(xs));",
            "Takes a function and a list, and returns a number.",
        ),
        ("const f = n => pair(n, () => f(n + 1));", "Takes a number, and returns a stream."),
        ("const f = (a, b) => math_hypot(a, b) > 1;", "Takes two numbers, and returns a boolean."),
        ("const f = s => eval_stream(s, 3);", "Takes a stream, and returns a list."),
        (
            "const f = (s, n) => n === 0 ? head(s) + 1 : f(stream_tail(s), n - 1);",
            "Takes a stream and a number, and returns a number.",
        ),
        ("const f = x => is_pair(x) ? head(x) : x;", "Takes a value, and returns a value."),
        ("const f = (...all) => error(all);", "Takes any number of values, and never returns."),
        ("function f() { display(1); }", "Takes no arguments, and returns `undefined`."),
    ] {
        let program = Program::in_memory(text, &InMemory::default());
        let file = program.linked(FileId::ENTRY);
        let description =
            file.function_description(file.module.top_level_declaration("f").unwrap());
        assert_eq!(description.unwrap().sentence(), sentence);
    }
}

#[test]
fn a_syntax_error_causes_no_warning_and_hides_none_elsewhere() {
    let examples = [
        include_str!("../../../../examples/bank_account.sjs"),
        include_str!("../../../../examples/queue.sjs"),
        include_str!("../../../../examples/streams.sjs"),
        include_str!("../../../../examples/metacircular.sjs"),
    ];
    for text in examples {
        for token in syntax::parse(text).tokens {
            let (before, after) =
                (&text[..token.range.start().into()], &text[token.range.end().into()..]);
            for broken in [
                format!("{before}{after}"),
                before.to_owned(),
                format!("{before}}} {}{after}", &text[token.range]),
            ] {
                let found = problems(&broken);
                let is_broken = found.iter().any(|it| it.code == Code::Syntax);
                let warning = found.iter().find(|it| ABOUT_VALUES.contains(&it.code));
                assert!(!is_broken || warning.is_none(), "{warning:?} in\n{broken}");
            }
        }
    }
    let text = "const f = x => head(x);\nf(1);\nfunction g(x) {\n    x +\n}\ng(1) + 1;";
    let codes: Vec<Code> = problems(text).iter().map(|found| found.code).collect();
    assert_eq!(codes, [Code::CertainFailure, Code::Syntax]);
}

#[test]
fn long_chains_are_followed_and_what_would_explode_is_given_up_on() {
    let chain = |link: &dyn Fn(usize) -> String| (0..5_000).map(link).collect::<String>();
    let calls = chain(&|n| format!("const f{} = x => f{n}(x);\n", n + 1));
    check(Code::CertainFailure, &[&format!("const f0 = x => x * 2;\n{calls}«f5000('a')»;")]);

    let forwards = chain(&|n| format!("const f{n} = x => x ? f{}(x) : 0;\n", (n + 1) % 5_000));
    let doubling = chain(&|n| {
        format!("const f{} = (g, x) => f{n}(y => g(g(y)), f{n}(g, pair(x, x)));\n", n + 1)
    });
    let constants = chain(&|n| format!("const c{} = pair(c{n}, c{n});\n", n + 1));
    check(
        Code::CertainFailure,
        &[
            &format!("{forwards}«f0(1)»;"),
            &format!("const f0 = (g, x) => g(x);\n{doubling}f5000(x => x, 1); «head(1)»;"),
            &format!("const f = () => c5000;\nconst c0 = 1;\n{constants}«head(1)»;"),
            &format!("const x = 1; {}«head(x)»;", "y => ".repeat(10_000)),
            "const w = f => f(f); w(w); (f => x => f(f)(pair(x, x)))(f => x => f(f)(pair(x, x)))(1);",
        ],
    );
}
