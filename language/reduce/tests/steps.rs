//! The steps of small programs, in full.

use reduce::{Marked, Options};

use crate::support::{options, program, reduce, reduce_with, run};

const FACTORIAL: &str = "function factorial(n) { return n === 1 ? 1 : n * factorial(n - 1); }";

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(reduce(text).programs(), expected);
}

#[track_caller]
fn assert_has(programs: &[String], expected: &str) {
    let plain: Vec<_> = programs.iter().map(|it| it.replace(['«', '»', '‹', '›'], "")).collect();
    assert!(plain.iter().any(|program| program == expected), "{plain:#?}");
}

#[test]
fn each_step_marks_its_redex_and_its_result() {
    check(
        "const k = 1 + 1; function f(x) { return x > 0 ? k * x : k; } f(3) - 1;",
        &[
            "const k = «1 + 1»; function f(x) { return x > 0 ? k * x : k; } f(3) - 1;",
            "«const k = ‹2›;» function f(x) { return x > 0 ? k * x : k; } f(3) - 1;",
            "«function f(x) { return x > 0 ? ‹2› * x : ‹2›; }» f(3) - 1;",
            "‹«f›(3)» - 1;",
            "(‹«3 > 0» ? 2 * 3 : 2›) - 1;",
            "(‹«true› ? 2 * 3 : 2») - 1;",
            "‹«2 * 3»› - 1;",
            "‹«6› - 1»;",
            "‹5›;",
        ],
    );
}

#[test]
fn each_step_explains_itself() {
    let reduced = reduce("const f = (x, y) => x > 0 && y; const t = !false; f(math_abs(-1), t);");
    let sentences: Vec<_> = reduced.steps.iter().map(|step| step.explanation.as_str()).collect();
    assert_eq!(
        sentences,
        [
            "Declare the function `f`, which shows as its name.",
            "Apply the operator `!` to `false`, which gives `true`.",
            "Substitute `true` for `t` in the statements that follow.",
            "Apply the primitive function `math_abs` to `-1`, which gives `1`.",
            "Replace the application by the body of `f`, substituting `1` for `x` and `true` for `y`.",
            "Apply the operator `>` to `1` and `0`, which gives `true`.",
            "The left operand of `&&` is true, so the right one decides.",
            "The program has come to its value, `true`.",
        ]
    );
}

#[test]
fn a_body_is_a_block_until_it_returns() {
    check(
        "(x => { const y = x; if (y > 0) { display(y); return y; } else {} })(1) + 2;",
        &[
            "«(x => { const y = x; if (y > 0) { display(y); return y; } else {} })(1)» + 2;",
            "‹{ «const y = 1;» if (y > 0) { display(y); return y; } else {} }› + 2;",
            "{ if (‹«1› > 0») { display(‹1›); return ‹1›; } else {} } + 2;",
            "{ «if (‹true›) { display(1); return 1; } else {}» } + 2;",
            "{ ‹{ «display(1)»; return 1; }› } + 2;",
            "{ { ‹«1›;» return 1; } } + 2;",
            "«{ { return 1; } }» + 2;",
            "‹«1› + 2»;",
            "‹3›;",
        ],
    );
    check("(() => {})();", &["«(() => {})()»;", "‹«{}»›;", "‹undefined›;"]);
}

#[test]
fn the_latest_value_statement_stays() {
    check(
        "1; { 2; const x = 3; } if (false) { 4; } else {} const y = 5;",
        &[
            "1; { 2; «const x = 3;» } if (false) { 4; } else {} const y = 5;",
            "1; «{ 2; }» if (false) { 4; } else {} const y = 5;",
            "‹2;› «if (false) { 4; } else {}» const y = 5;",
            "2; ‹«{ undefined; }»› const y = 5;",
            "‹undefined;› «const y = 5;»",
            "undefined;",
        ],
    );
    check("1; 2;", &["«1;» 2;", "‹2;›"]);
    check("", &["undefined;"]);
}

#[test]
fn lists_and_negative_numbers_are_values() {
    check(
        "head(pair(-1, list(pair(2, 3)))) - - (-1);",
        &[
            "head(«pair(-1, list(pair(2, 3)))») - - (-1);",
            "«head(‹list(-1, pair(2, 3))›)» - - (-1);",
            "‹-1› - «- (-1)»;",
            "«-1 - ‹1»›;",
            "‹-2›;",
        ],
    );
}

#[test]
fn a_parameter_is_renamed_only_where_it_would_capture() {
    let text = "function f(x) { return x; } (g => list(f => g(f), f => f, x => g(x)))(f);";
    assert_has(&reduce(text).programs(), "list(f_1 => f(f_1), f => f, x => f(x));");
    let text = "(xs => (list, list_1) => xs)(pair(1, null));";
    assert_has(&reduce(text).programs(), "(list_2, list_1) => list(1);");
}

#[test]
fn two_functions_with_one_name_are_told_apart() {
    let text = "function adder(n) { function add(x) { return x + n; } return add; }
                ((f, g) => g(f(1)) + g(2))(adder(1), adder(2));";
    let programs = reduce(text).programs();
    assert_has(&programs, "add_1(add(1)) + add_1(2);");
    assert_has(&programs, "add_1(2) + add_1(2);");
}

#[test]
fn a_value_that_refers_to_itself_ends_at_its_name() {
    let programs = reduce("const ones = pair(1, () => ones); tail(ones)();").programs();
    assert_has(&programs, "tail(pair(1, () => ones))();");
}

#[test]
fn by_call_shows_the_shape_of_a_process() {
    assert_eq!(
        reduce(&format!("{FACTORIAL} factorial(3);")).by_call(),
        ["factorial(3)", "3 * factorial(2)", "3 * (2 * factorial(1))", "3 * (2 * 1)", "3 * 2", "6"]
    );
    let text =
        "function iter(p, n) { if (n === 0) { return p; } else { return iter(p * n, n - 1); } }
                const x = iter(1, 1); iter(x, 0); x + 1;";
    assert_eq!(
        reduce(text).by_call(),
        ["const x = iter(1, 1)", "const x = iter(1, 0)", "const x = 1", "iter(1, 0)", "1", "2"]
    );
}

#[test]
fn a_library_call_is_one_step_unless_it_is_asked_for() {
    let program = program("map(x => x * x, list(1, 2));", &[]);
    let at_once = reduce_with(&program, options());
    assert_eq!(at_once.programs(), ["«map(x => x * x, list(1, 2))»;", "‹list(1, 4)›;"]);
    let shown = reduce_with(&program, Options { shows_list_functions: true, ..options() });
    assert!(shown.by_call().contains(&"pair(1, map(x => x * x, list(2)))".to_owned()));
    assert_eq!(shown.end(), at_once.end());
}

#[test]
fn imports_a_prelude_and_parts_take_part() {
    let files = [
        ("sourcescope.toml", "prelude = 'given.js'\nparts = true"),
        (
            "given.js",
            "const ten = 10; function sum(n) { let s = 0; while (n > 0) { s = s + n; n = n - 1; } return s; }",
        ),
        ("twice.js", "export function twice(x) { return 2 * x; }"),
    ];
    let text = "import { twice } from './twice.js';\nconst a = twice(ten);\n// Question 2\nconst a = sum(3);\na;";
    assert_eq!(
        reduce_with(&program(text, &files), options()).programs(),
        [
            "const a = «twice(10)»; // Question 2 const a = sum(3); a;",
            "const a = ‹«2 * 10»›; // Question 2 const a = sum(3); a;",
            "«const a = ‹20›;» // Question 2 const a = sum(3); a;",
            "const a = «sum(3)»; a;",
            "«const a = ‹6›;» a;",
            "6;",
        ]
    );
}

#[test]
fn a_modules_function_is_one_step() {
    let text = "import { heart as h, repeat_pattern, show, stack } from 'rune';
                const twice = r => stack(r, r); show(repeat_pattern(2, twice, twice(h)));";
    let lines = [
        "show(repeat_pattern(2, twice, twice(heart)))",
        "show(repeat_pattern(2, twice, stack(heart, heart)))",
        "show(repeat_pattern(2, twice, <Rune>))",
        "show(<Rune>)",
        "<Rune>",
    ];
    assert_eq!(reduce(text).by_call(), lines);

    let files = [("sourcescope.toml", "modules = ['curve', 'sound']")];
    let text = "x_of(translate(1, 0, 0)(unit_line)(0)) + get_wave(sine_sound(1, 1))(0);";
    let reduced = reduce_with(&program(text, &files), options());
    assert_has(&reduced.programs(), "1 + <function>(0);");
    assert_eq!(reduced.end(), run(&program(text, &files)).end());
}

#[test]
fn a_stuck_program_ends_as_a_run_does() {
    for (text, last) in [
        ("1 + (x => x * true)(2);", "The program is stuck at `2 * true`."),
        ("const f = () => 1 + late; f(); const late = 1;", "The program is stuck at `late`."),
        ("map(x => head(x), list(1));", "The program is stuck at `map(x => head(x), list(1))`."),
    ] {
        let reduced = reduce(text);
        assert_eq!(reduced.end(), run(&program(text, &[])).end());
        let step = reduced.steps.last().unwrap();
        assert_eq!((step.explanation.as_str(), step.program().redex), (last, None));
    }
}

#[test]
fn what_needs_environments_is_refused_before_it_runs() {
    for (text, culprit) in [
        ("let x = 1; display(x); x = 2;", "x = 2"),
        ("function f() { while (true) {} }", "while (true) {}"),
        ("set_head(list(1), 2);", "set_head"),
        ("[1];", "[1]"),
    ] {
        let error = reduce::refusal(&program(text, &[])).unwrap().diagnostic;
        assert_eq!((error.code.as_str(), &text[error.range]), ("needs-environments", culprit));
    }
}

#[test]
fn the_limit_on_steps_counts_rewritings() {
    let program = program("1 + 2 + 3;", &[]);
    assert_eq!(reduce_with(&program, Options { most_steps: 2, ..options() }).end(), "6");
    let cut = reduce_with(&program, Options { most_steps: 1, ..options() });
    assert_eq!(cut.programs(), ["«1 + 2» + 3;", "‹3› + 3;"]);
    assert!(cut.end().starts_with("limit at `1 + 2 + 3`"), "{}", cut.end());
}

#[test]
fn a_term_that_doubles_meets_the_limit() {
    for doubled in ["pair(x, x)", "x + x", "y => x(x(y))"] {
        let reduced = reduce(&format!("function f(x) {{ return f({doubled}); }} f('a');"));
        assert!(reduced.end().contains("grown by more than 10000 components"), "{}", reduced.end());
        assert!(reduced.steps.len() < 60);
    }
}

#[test]
fn a_deep_term_does_not_overflow_the_stack() {
    let reduced = reduce("accumulate((x, rest) => pair(rest, x), 0, enum_list(1, 4000));");
    assert!(reduced.programs().last().unwrap().starts_with("‹pair(pair(pair("));
}

#[test]
fn a_number_keeps_its_spelling_until_an_operator_gives_it() {
    let programs = reduce("((x, y) => list(x, y, y * 1))(0.0000001, 2.0);").programs();
    assert_has(&programs, "list(0.0000001, 2.0, 2.0 * 1);");
    assert_has(&programs, "list(0.0000001, 2, 2);");
}

#[test]
fn a_variable_of_the_course_is_read_in_one_step_or_not_at_all() {
    let files = [
        ("sourcescope.toml", "prelude = 'given.js'"),
        ("given.js", "let n = 0; const get = () => n; const up = () => { n = n + 1; return n; };"),
    ];
    let reduced = reduce_with(&program("get() + up();", &files), options());
    assert_eq!(reduced.programs()[1], "‹0› + «up()»;");
    assert!(reduce::refusal(&program("n + up();", &files)).is_some());
}

#[test]
fn a_value_that_mentions_its_own_name_is_one_result() {
    let reduced = reduce("const ones = pair(1, () => ones); head(ones);");
    let Marked { text, results, .. } = reduced.steps[1].program();
    let marked: Vec<&str> = results.into_iter().map(|range| &text[range]).collect();
    assert_eq!(marked, ["pair(1, () => ones)"]);
}

#[test]
fn the_step_that_drops_a_value_stands_at_the_statement_that_gave_it() {
    for (text, dropped) in [
        ("display(1);\ndisplay(2);\n3;", &["display(1);", "display(2);"][..]),
        ("{ 1; }\nconst x = 0;\n2;", &["1;"]),
        ("if (false) { 1; }\n{ 2; 3; }", &["2;"]),
        ("if (true) {} else {}\n2;", &["if (true) {} else {}"]),
    ] {
        let reduced = reduce(text);
        let drops = reduced.steps.iter().filter(|step| step.explanation.starts_with("Drop"));
        let origins = drops.map(|step| &text[step.origin.as_ref().unwrap().range]);
        assert_eq!(origins.collect::<Vec<_>>(), dropped);
    }
}

#[test]
fn statements_far_ahead_are_left_out_of_the_program_its_blocks_and_its_parts() {
    let files = [("sourcescope.toml", "parts = true")];
    for (text, first) in [
        ("const a = 1; 2; 3;", "«const a = 1;» 2; 3;"),
        ("const a = 1; 2; 3; 4;", "«const a = 1;» 2; 3; ..."),
        ("function f() { 1; 2; 3; }", "«function f() { 1; 2; ... }»"),
        (
            "const a = 1;\n// Question 2\nconst a = 2;\n// Question 3\nconst a = 3;",
            "«const a = 1;» // Question 2 const a = 2; ...",
        ),
    ] {
        let program = program(text, &files);
        let abridged = reduce_with(&program, Options { most_statements_ahead: 2, ..options() });
        let whole = reduce_with(&program, options());
        assert_eq!(abridged.programs()[0], first);
        assert_eq!(abridged.steps[0].program().is_abridged, first.contains("..."));
        assert_eq!((abridged.steps.len(), abridged.end()), (whole.steps.len(), whole.end()));
    }
}

#[test]
fn terms_keep_to_the_limit_on_memory() {
    let many_statements = "const a = 1;".to_owned() + &"a + a;".repeat(2000);
    let long_name = format!("function {0}() {{}} build_list(i => {0}, 500);", "f".repeat(10_000));
    for text in [many_statements, long_name] {
        let machine = evaluator::Options { max_memory: 1 << 20, ..Default::default() };
        let reduced = reduce_with(&program(&text, &[]), Options { machine, ..options() });
        assert!(
            reduced.end().contains("more memory than the limit of 1 MiB"),
            "{:.300}",
            reduced.end()
        );
    }
}
