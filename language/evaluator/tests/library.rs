//! The predeclared names. Expected values are js-slang's, unless a comment says otherwise.

use analysis::Builtin;
use evaluator::{Input, Options, Stop};

use crate::support::{Folder, Outcome, check, check_after, line_of, load, run};

/// Each expression with its value in list notation.
#[track_caller]
fn check_values(cases: &[(&str, &str)]) {
    for (expression, value) in cases {
        let outcome = run(&format!("display_list({expression});"));
        assert_eq!(outcome.output.trim_end(), *value, "{expression}: {:?}", outcome.report());
    }
}

#[test]
fn math() {
    check_values(&[
        (
            "[math_round(-2.5), math_round(0.49999999999999994), 1 / math_round(-0.2)]",
            "[-2, 0, -Infinity]",
        ),
        (
            "[math_max(), math_min(1, NaN), 1 / math_max(-0, 0), 1 / math_min(0, -0)]",
            "[-Infinity, NaN, Infinity, -Infinity]",
        ),
        (
            "[math_imul(-1, 4294967298), math_clz32(-1), math_clz32(NaN), math_sign(NaN)]",
            "[-2, 0, 32, NaN]",
        ),
        ("[math_pow(1, Infinity), math_pow(NaN, 0), math_pow(-8, 1 / 3)]", "[NaN, 1, NaN]"),
        (
            "[math_log(0), math_log(-1), math_log(1), math_log(Infinity), math_log10(0)]",
            "[-Infinity, NaN, 0, Infinity, -Infinity]",
        ),
        (
            "[math_hypot(NaN, -Infinity), math_hypot(0, NaN), math_hypot(0, 0), math_hypot(2, 3, 6)]",
            "[Infinity, NaN, 0, 7]",
        ),
        (
            "[math_tanh(-Infinity), math_sinh(711), math_cosh(NaN), 1 / math_sin(-0)]",
            "[-1, Infinity, NaN, -Infinity]",
        ),
        (
            r#"[math_abs(" -2 "), math_abs("0x10"), math_abs(null), math_abs([3]), math_abs("inf")]"#,
            "[2, 16, 0, 3, NaN]",
        ),
    ]);
}

#[test]
fn math_has_the_last_digit_of_v8() {
    check_values(&[
        ("[math_log(14), math_log(0.01)]", "[2.6390573296152584, -4.605170185988091]"),
        ("[math_log10(math_PI), math_exp(1)]", "[0.4971498726941338, 2.718281828459045]"),
        ("[math_cos(6), math_cos(0.1)]", "[0.9601702866503661, 0.9950041652780257]"),
        ("[math_sin(24), math_sin(math_PI)]", "[-0.9055783620066238, 1.2246467991473532e-16]"),
        ("[math_cosh(1), math_sinh(37)]", "[1.5430806348152437, 5859571186401306]"),
        ("math_tanh(-5 / 7)", "-0.6133572603953827"),
        ("math_hypot(3, 0.3981972552827546)", "3.026311460196177"),
    ]);
}

#[test]
fn strings_and_functions() {
    check_values(&[
        (
            r#"[parse_int(" -0x1fz", 16), parse_int("12", 2), parse_int("", 10), parse_int("z", 36)]"#,
            "[-31, 1, NaN, 35]",
        ),
        (r#"[char_at("ab", 1), char_at("ab", 2)]"#, r#"["b", undefined]"#),
        (
            "[arity((x, y) => x), arity((x, ...y) => x), arity(map), arity(display), arity(list)]",
            "[2, 1, 2, 1, 0]",
        ),
        (
            "[is_function(head), is_function(map), is_undefined(null), is_boolean(0), is_string(1)]",
            "[true, true, false, false, false]",
        ),
        ("__PROGRAM__", r#""display_list(__PROGRAM__);""#),
    ]);
}

#[test]
fn lists() {
    check_values(&[
        ("[length(null), length(list(1, 2)), list_ref(pair(1, 2), 0)]", "[0, 2, 1]"),
        ("list(is_list(null), is_list(pair(1, 2)), is_list([1, null]))", "list(true, false, true)"),
        (
            "list(equal(list(1, list(\"a\")), list(1, list(\"a\"))), equal(1, \"1\"))",
            "list(true, false)",
        ),
        ("list(equal(NaN, NaN), equal([1], [1]), equal(head, head))", "list(false, false, true)"),
        ("append(reverse(list(1, 2)), 3)", "[2, [1, 3]]"),
        ("filter(x => x % 2 === 0, enum_list(0, 4.5))", "list(0, 2, 4)"),
        ("accumulate(list, 0, list(1, 2))", "list(1, list(2, 0))"),
        ("list(member(2, list(1, 2, 3)), member(9, list(1)))", "list(list(2, 3), null)"),
        (
            "list(remove(1, list(2, 1, 1)), remove_all(1, list(1, 2, 1)))",
            "list(list(2, 1), list(2))",
        ),
        ("list_to_string(list(1, pair(\"a\", 2)))", r#""[1,[[\"a\",2],null]]""#),
        ("map(display, list(1, 2))", "1\n2\nlist(1, 2)"),
        ("for_each(display, list(1, 2))", "1\n2\ntrue"),
        ("build_list(display, 2)", "1\n0\nlist(0, 1)"),
        ("accumulate((x, y) => display(x), 0, list(1, 2))", "2\n1\n1"),
        ("apply_in_underlying_javascript(map, list(math_abs, list(-1)))", "list(1)"),
    ]);
    // js-slang never answers.
    check(&[("const p = list(1, 2); set_tail(tail(p), p); is_list(p);", "false")]);
}

#[test]
fn streams() {
    check_values(&[
        (
            "stream_to_list(stream_append(stream(1), stream_reverse(enum_stream(2, 3))))",
            "list(1, 3, 2)",
        ),
        ("stream_to_list(stream_remove(1, stream(2, 1, 1)))", "list(2, 1)"),
        ("stream_to_list(stream_remove_all(1, list_to_stream(list(1, 2, 1, 1, 3))))", "list(2, 3)"),
        (
            "eval_stream(stream_member(5, stream_filter(x => x % 2 === 1, integers_from(0))), 2)",
            "list(5, 7)",
        ),
        (
            "list(is_stream(stream(1)), is_stream(list(1)), is_stream(pair(1, x => null)))",
            "list(true, false, false)",
        ),
    ]);
}

#[test]
fn a_stream_computes_no_more_than_it_must_and_remembers_nothing() {
    check_after(
        "const s = build_stream(display, 3);",
        &[
            ("stream_map(math_abs, s); stream_append(s, s); eval_stream(s, 0);", "0\nnull"),
            ("eval_stream(s, 2);", "0\n1\n[0, [1, null]]"),
            ("stream_ref(s, 1) + stream_ref(s, 1);", "0\n1\n1\n2"),
            ("stream_length(s);", "0\n1\n2\n3"),
            ("stream_for_each(x => display(-x - 1), s);", "0\n-1\n1\n-2\n2\n-3\ntrue"),
        ],
    );
}

#[test]
fn parse_and_tokenize() {
    check_values(&[
        (r#"parse("-x;")"#, r#"list("unary_operator_combination", "-unary", list("name", "x"))"#),
        (r#"parse("")"#, r#"list("sequence", null)"#),
        (r#"parse("{ 1; }")"#, r#"list("literal", 1)"#),
        (
            r#"parse("{ let x = 1; }")"#,
            r#"list("block", list("variable_declaration", list("name", "x"), list("literal", 1)))"#,
        ),
        (
            r#"parse("() => 1;")"#,
            r#"list("lambda_expression", null, list("return_statement", list("literal", 1)))"#,
        ),
        (
            r#"tokenize("f('a') /* no */ === 1.0;")"#,
            r#"list("f", "(", "'a'", ")", "===", "1.0", ";")"#,
        ),
    ]);
    check(&[
        ("parse(\"1 +\");", "syntax on line 1"),
        ("parse(\"const x = 1; const x = 2;\");", "multiple-declarations on line 1"),
    ]);
}

#[test]
fn input_time_and_chance_come_from_the_caller() {
    let program =
        Folder(&[]).program("[prompt(\"a?\"), prompt(\"b?\"), get_time(), math_random()];");
    let summary = |seed| {
        let mut machine = load(&program, Options { seed, ..Options::default() });
        let outcome = Outcome::of(&mut machine, |machine| {
            loop {
                match machine.run(u64::MAX, 0) {
                    Stop::Prompt(question) => {
                        machine.supply(Input::Answer((question == "a?").then(|| "yes".to_owned())))
                    }
                    Stop::Clock => machine.supply(Input::Time(5.0)),
                    stop => return stop,
                }
            }
        });
        outcome.summary()
    };
    assert!(summary(1).starts_with("[\"yes\", null, 5, 0."), "{}", summary(1));
    assert!(summary(1) == summary(1) && summary(1) != summary(2));
}

/// Something that a parameter of this name accepts.
fn fitting(function: &str, parameter: &str) -> &'static str {
    match parameter.trim_end_matches('?') {
        "f" | "keep" => "(...all) => true",
        "xs" | "ys" | "p" | "array" => "list(1, 2, 3)",
        "s" | "rest" => "stream(1, 2, 3)",
        "text" | "prefix" | "question" => "\"1;\"",
        "value" if function.contains("member") || function.contains("remove") => "9",
        _ => "2",
    }
}

/// Each function is given each kind of value for each parameter: called by name, as a value, and
/// from inside another library function. What it returns is forced too, since streams are lazy.
#[test]
fn a_wrong_argument_is_blamed_on_the_function_and_the_line_that_the_student_wrote() {
    const VALUES: [&str; 9] = [
        "-1.5",
        "\"a\"",
        "true",
        "null",
        "undefined",
        "[1]",
        "pair(1, 2)",
        "pair(1, () => 2)",
        "x => 1",
    ];
    let mut machine = evaluator::Machine::new(Options::default());
    let mut never_refusing = Vec::new();
    for builtin in Builtin::all().filter(|builtin| !["error", "prompt"].contains(&builtin.name())) {
        let (name, Some(parameters)) = (builtin.name(), builtin.parameters()) else { continue };
        let right: Vec<&str> = parameters.map(|parameter| fitting(name, parameter)).collect();
        let mut refusals = 0;
        for (position, value) in (0..right.len()).flat_map(|at| VALUES.map(|value| (at, value))) {
            let mut arguments = right.clone();
            arguments[position] = value;
            let arguments = arguments.join(", ");
            for (call, opening) in [
                (format!("{name}({arguments})"), ""),
                (format!("(f => f(...[{arguments}]))({name})"), ""),
                (
                    format!(
                        "accumulate(apply_in_underlying_javascript, list({arguments}), list({name}))"
                    ),
                    "Inside `accumulate`: ",
                ),
            ] {
                let text = format!(
                    "// chapter=4 variant=explicit-control\nconst s = {call}; s === s && is_stream(s);"
                );
                machine.load(&Folder(&[]).program(&text));
                let last_tick = machine.tick() + 200;
                let outcome = Outcome::of(&mut machine, |machine| machine.run(last_tick, 0));
                let Some(failure) = outcome.failure() else { continue };
                let message = &failure.diagnostic.message;
                let blame = message.strip_prefix(opening).unwrap_or(message);
                let blame = blame.strip_prefix("Inside `is_stream`: ").unwrap_or(blame);
                let is_about_callback = value == "x => 1" && blame.contains("`x => ...` expects 1");
                assert!(
                    line_of(failure) == 2
                        && (blame.starts_with(&format!("`{name}` ")) || is_about_callback),
                    "{call}: {message}"
                );
                refusals += 1;
            }
        }
        if refusals == 0 && !name.starts_with("math_") && !name.starts_with("is_") {
            never_refusing.push(name);
        }
    }
    let take_anything = [
        "raw_display",
        "get_time",
        "pair",
        "list",
        "draw_data",
        "equal",
        "list_to_string",
        "stream",
    ];
    assert_eq!(never_refusing, take_anything);
}
