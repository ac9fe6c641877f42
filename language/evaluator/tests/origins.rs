//! Where values came from, in chosen programs and in random ones.

use evaluator::{Gap, Machine, Options, Origin, OriginStep, StepKind, Stop, Subject};
use syntax::Kind;

use crate::generator;
use crate::support::{Folder, Outcome, fail, load, origin_of};

const SPIN: &str = "function spin(n) { return n === 0 ? 0 : spin(n - 1); }\n";

fn origin(text: &str, steps: u64) -> Origin {
    fail(&Folder(&[]).program(text), Options::default(), steps).origin
}

fn places(origin: &Origin) -> Vec<&str> {
    origin.steps.iter().map(|step| &step.module.text[step.range]).collect()
}

/// Each `~` stands for a wait. However long that is, the origin has the same steps.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    for rounds in [0, 7, 20, 3000] {
        let wait = format!("spin({rounds})");
        let origin = origin(&(SPIN.to_owned() + &text.replace('~', &wait)), u64::MAX);
        let expected: Vec<String> = expected.iter().map(|it| it.replace('~', &wait)).collect();
        assert_eq!(places(&origin), expected, "{text} with {wait}");
        assert_eq!(origin.gap, None, "{text} with {wait}");
    }
}

#[test]
fn a_name_leads_to_what_last_gave_it_its_value() {
    check("const x = 1; ~; x();", &["const x = 1;", "1"]);
    check("let x = 1 + 1; ~; x = 4 / 2; ~; x();", &["x = 4 / 2", "4 / 2"]);
    check("function f() { let x = 1; ~; x = -1; ~; x(); } f();", &["x = -1", "-1"]);
    check("function f(a, b) { ~; return b(); } ~; f(1, 2 * 3);", &["2 * 3", "2 * 3"]);
    check("const make = x => () => x; const a = make(-1); make(-2); ~; a()();", &["x", "-1", "-1"]);
    check(
        "let x = 0; for (let i = 0; i < 3; i = i + 1) { x = i; ~; } x();",
        &["x = i", "i = i + 1", "i + 1"],
    );
    check(
        "const fs = []; for (let i = -1; i < 2; i = i + 1) { fs[i + 1] = () => i; ~; } fs[0]()();",
        &["i", "let i = -1", "-1"],
    );
    check("function f() {} ~; f + 1;", &["f"]);
}

#[test]
fn a_value_that_waits_on_the_stash_is_followed_too() {
    check("const f = () => !true; f() + ~;", &["!true", "!true"]);
    check(
        "function f(n) { return (n === 1 ? null : 1) + (n === 0 ? ~ : f(n - 1)); } f(3);",
        &["null"],
    );
}

#[test]
fn a_part_leads_to_what_built_or_last_changed_it() {
    check("const p = pair(-1, -2); ~; tail(p)();", &["tail(p)", "pair(-1, -2)", "-2"]);
    check("const p = list(1, -2); ~; head(tail(p))();", &["head(tail(p))", "list(1, -2)", "-2"]);
    check("const p = list(1); ~; tail(p)();", &["tail(p)", "list(1)"]);
    check(
        "const p = pair(1, 2); ~; set_head(p, -1); set_head(pair(1, 2), 3); ~; head(p)();",
        &["head(p)", "set_head(p, -1)", "-1"],
    );
    check("const a = [1, 2]; a[1] = -1; ~; a[0] = -1; ~; a[1]();", &["a[1]", "a[1] = -1", "-1"]);
    check("const a = []; ~; a[2] = 1; ~; a[1]();", &["a[1]", "[]"]);
    check(
        "const f = (...r) => r[1]; f(...[1, -2])();",
        &["r[1]", "r[1]", "f(...[1, -2])", "[1, -2]", "-2"],
    );
    check(
        "const set = set_tail; const p = list(1); ~; set(p, -1); ~; tail(p)();",
        &["tail(p)", "set(p, -1)", "-1"],
    );
}

#[test]
fn a_function_of_the_library_is_one_step() {
    check(
        "const xs = reverse(list(-1, 2)); ~; list_ref(xs, 1)();",
        &["list_ref(xs, 1)", "reverse(list(-1, 2))", "list(-1, 2)", "-1"],
    );
    check(
        "const xs = map(x => -x, list(1)); ~; head(xs)();",
        &["head(xs)", "map(x => -x, list(1))", "-x", "-x"],
    );
    check("const n = length(list(1)); ~; n();", &["const n = length(list(1));", "length(list(1))"]);
    check(
        "const s = stream_append(stream(1), -1); ~; stream_tail(s)();",
        &["stream_tail(s)", "stream_append(stream(1), -1)", "-1"],
    );
}

#[test]
fn of_a_list_that_ends_wrongly_the_end_is_followed() {
    check(
        "const p = list(1, 2, 3); set_tail(tail(p), -1); ~; map(x => x, p);",
        &["set_tail(tail(p), -1)", "-1"],
    );
    check(
        "const f = n => n === 0 ? -1 : pair(n, f(n - 1)); ~; length(f(2));",
        &["pair(n, f(n - 1))", "-1", "-1"],
    );
}

#[test]
fn an_error_notes_the_steps_that_say_most() {
    for (text, expected) in [
        ("head(member(2, list(1)));", &["`null` came from `member(2, list(1))`"][..]),
        ("head(null);", &[]),
        (
            "const xs = list(1); xs[1] + 1;",
            &["`null` was the tail of the list `list(1)`", "`null`"],
        ),
        (
            "const xs = list(7); append(head(xs), null);",
            &["7 was the head of the list `list(7)`", "7 was put into a new list"],
        ),
        (
            "const xs = list(1, 2, 3); xs[2] + 1;",
            &["`undefined` came from a list that was indexed"],
        ),
        (
            "const s = integers_from(1); s + 1;",
            &["`s` was declared with the stream `stream(1, ...)`", "The stream"],
        ),
        (
            "const t = parse('x;'); t + 1;",
            &["`t` was declared with the parse tree `⟨x⟩`", "The parse tree"],
        ),
    ] {
        let notes =
            fail(&Folder(&[]).program(text), Options::default(), u64::MAX).notes_on_origin();
        assert_eq!(notes.len(), expected.len(), "{notes:?}");
        assert!(
            notes.iter().zip(expected).all(|(note, start)| note.starts_with(start)),
            "{notes:?}"
        );
    }
}

#[test]
fn a_tail_that_was_not_applied_is_the_cause() {
    let origin =
        origin("const s = pair(1, () => null); const rest = tail(s); head(rest);", u64::MAX);
    let cause = origin.steps.iter().find(|step| step.kind == StepKind::Unapplied).unwrap();
    assert_eq!(&cause.module.text[cause.range], "tail(s)");
}

#[test]
fn repeats_fold_into_one_step() {
    let text = |n: u32| format!("const f = (n, x) => n === 0 ? x() : f(n - 1, x); f({n}, -1);");
    let few = origin(&text(50), u64::MAX);
    assert_eq!(places(&few), ["x", "-1", "-1"]);
    assert!(few.steps[0].explanation.ends_with("(the last of 50 such steps)."));
    let many = origin(&text(100_000), u64::MAX);
    assert!(many.steps[0].explanation.ends_with("(the last of many such steps)."));
}

/// Each `#` stands for a number of repeats. Few are followed one by one, and many must give the same
/// steps within a budget of so many steps for each. To follow one takes a hundred or more.
#[track_caller]
fn check_repeats(text: &str, steps_of_each: u64, expected: &[&str]) {
    for (repeats, steps) in [(12, u64::MAX), (40_000, 40_000 * steps_of_each)] {
        let repeats = repeats.to_string();
        let origin = origin(&text.replace('#', &repeats), steps);
        let expected: Vec<String> = expected.iter().map(|it| it.replace('#', &repeats)).collect();
        assert_eq!(
            (places(&origin), origin.gap),
            (expected.iter().map(|it| &**it).collect(), None)
        );
    }
}

#[test]
fn a_value_that_only_goes_round_is_not_followed_each_time() {
    let check = |text, expected| check_repeats(text, 15, expected);
    check("const f = (n, x) => n === 0 ? x() : f(n - 1, x); f(#, -1);", &["x", "-1", "-1"]);
    check("const f = (x, n) => n === 0 ? x() : 1 + f(x, n - 1); f(-1, #);", &["x", "-1", "-1"]);
    check(
        "const f = (n, x) => n === 0 ? x() : g(x, n - 1); const g = (y, n) => f(n, y); f(#, -1);",
        &["y", "x", "-1", "-1"],
    );
    check(
        "function f(n, x) { const g = () => x; return n === 0 ? x() : f(n - 1, x); } f(#, -1);",
        &["x", "-1", "-1"],
    );
    check(
        "function f(n) { if (n > 0) { const r = f(n - 1); return r; } return -1; } f(#)();",
        &["r", "const r = f(n - 1);", "-1", "-1"],
    );
    check(
        "let x = -1; let y = 0; for (let i = 0; i < #; i = i + 1) { y = x; x = y; } x();",
        &["x = y", "y = x", "let x = -1;", "-1"],
    );
    check(
        "let x = -1; const id = y => y; for (let i = 0; i < #; i = i + 1) { x = id(x); } x();",
        &["x = id(x)", "y", "x", "let x = -1;", "-1"],
    );
}

#[test]
fn so_it_is_with_functions_that_are_passed_around() {
    let check = |text, expected| check_repeats(text, 30, expected);
    check(
        "const keep = (x, y) => y; accumulate(keep, -1, enum_list(1, #))();",
        &["accumulate(keep, -1, enum_list(1, #))", "y", "-1"],
    );
    check(
        "const f = (n, x) => n === 0 ? x() : n === # / 2 ? g(n - 1, 0 - 1) : f(n - 1, x);
         const g = f; f(#, -1);",
        &["x", "0 - 1", "0 - 1"],
    );
    check(
        "const fs = [x => x, x => 0 - 1]; let y = -1;
         for (let i = 0; i < #; i = i + 1) { y = fs[i === 5 ? 1 : 0](y); } y();",
        &["y = fs[i === 5 ? 1 : 0](y)", "x", "y", "0 - 1", "0 - 1"],
    );
}

#[test]
fn a_skip_ends_where_this_very_value_came_in() {
    let check = |text, expected| check_repeats(text, 30, expected);
    // An equal value takes its place on the way.
    check(
        "const f = (n, x) => n === 0 ? x() : f(n - 1, n === # / 2 ? 0 - 1 : x); f(#, -1);",
        &["n === # / 2 ? 0 - 1 : x", "0 - 1"],
    );
    check(
        "const one = () => 0 - 1; const f = (n, x) => n === 0 ? x() : f(n - 1, n === # ? one() : x);
         f(#, -1);",
        &["n === # ? one() : x", "0 - 1", "0 - 1"],
    );
    // An equal value has gone round before, or goes along beside it.
    check(
        "const f = (n, x) => n === 0 ? x : f(n - 1, x); f(#, -1); f(#, 0 - 1)();",
        &["x", "x", "0 - 1", "0 - 1"],
    );
    check(
        "const f = (a, x, n) => n === 0 ? x() : f(a, x, n - 1); f(-1, 0 - 1, #);",
        &["x", "0 - 1", "0 - 1"],
    );
    // One round takes another way.
    check(
        "const f = (n, x) => n === 0 ? x() : n === # - 3 ? f(n - 1, x) : f(n - 1, x); f(#, -1);",
        &["x", "x", "-1", "-1"],
    );
}

#[test]
fn repeats_that_cannot_be_skipped_are_followed() {
    let check = |text, expected| check_repeats(text, 1000, expected);
    // Two equal values go round together.
    check(
        "const f = (n, x, y) => n === 0 ? x() : f(n - 1, y, x); f(#, -1, 0 - 1);",
        &["y", "x", "-1", "-1"],
    );
    check(
        "const g = (n, x) => n === 0 ? x() : n === -1 ? 0 : (n === # / 2 ? g(-1, 0 - 1) : 0) + g(n - 1, x);
         g(#, -1);",
        &["x", "-1", "-1"],
    );
    // A primitive or a spread gives an equal value on the way.
    check(
        "const fs = [x => x, math_round]; let y = -1;
         for (let i = 0; i < #; i = i + 1) { y = fs[i === 5 ? 1 : 0](y); } y();",
        &["y = fs[i === 5 ? 1 : 0](y)", "x", "y", "fs[i === 5 ? 1 : 0](y)"],
    );
    check(
        "const f = (n, x) => n === 0 ? x() : n === 9 + # / 4 ? f(...[n - 1, 0 - 1]) : f(n - 1, x); f(#, -1);",
        &["x", "f(...[n - 1, 0 - 1])", "[n - 1, 0 - 1]", "0 - 1"],
    );
}

#[test]
fn other_assignments_on_the_heap_are_passed_at_full_speed() {
    let check = |text: &str, expected| {
        check_repeats(&text.replace('~', "for (let i = 0; i < #; i = i + 1)"), 8, expected);
    };
    let steps = &["a[0]", "a[0] = -1", "-1"];
    check("const a = [0, 0, 0]; a[0] = -1; ~ { a[1] = -1; } a[0]();", steps);
    check("const a = []; const b = []; a[0] = -1; ~ { a[i + 1] = -1; b[0] = -1; } a[0]();", steps);
    check("const a = []; a[9999] = 1; ~ { if (i === 9) { a[0] = -1; } } a[0]();", steps);
    check(
        "const p = pair(1, 2); const q = pair(1, 2); set_head(p, -1); ~ { set_head(q, -1); } head(p)();",
        &["head(p)", "set_head(p, -1)", "-1"],
    );
    check(
        "const make = x => y => y === 0 ? x() : (x = y); const a = make(1); const b = make(1);
         a(0 - 1); ~ { b(-1); } a(0);",
        &["x = y", "0 - 1", "0 - 1"],
    );
}

#[test]
fn a_value_that_moves_now_and_then_is_followed_only_then() {
    check_repeats(
        "const a = [-1]; for (let i = 0; i < #; i = i + 1) { if (i % 2000 === 0) { a[0] = a[0]; } }
         a[0]();",
        25,
        &["a[0]", "a[0] = a[0]", "a[0]", "[-1]", "-1"],
    );
}

#[test]
fn a_search_beyond_its_budget_keeps_what_it_has_found() {
    let text = "const f = (n, x) => n === 0 ? x() : 1 + f(n - 1, x); f(100000, -1);";
    let origin = origin(text, 150_000);
    assert_eq!((places(&origin), origin.gap), (vec!["x"], Some(Gap::CutShort)));
}

#[test]
fn pauses_at_the_ends_of_statements_change_no_step() {
    for body in ["", "1;", "if (false) { return 1; }", "if (true) { 1; }", "if (true) {}", "{ f; }"]
    {
        let program = Folder(&[]).program(&format!("function f() {{ {body} }} f() + 1;"));
        let [without, with] = [false, true].map(|pauses_at_ends| {
            let options = Options { pauses_at_ends, ..Options::default() };
            let steps = fail(&program, options, u64::MAX).origin.steps;
            steps.iter().map(OriginStep::with_place).collect::<Vec<_>>()
        });
        assert_eq!(with, without);
        assert_eq!(with[0].contains("its empty body"), body.is_empty(), "{with:?}");
    }
}

/// Whether a machine that comes to a step's moment by itself finds the step's value there.
fn has_value_at(machine: &mut Machine, step: &OriginStep) -> bool {
    while machine.tick() < step.tick {
        machine.run(step.tick, 0);
    }
    while !machine.calls().pauses_here().any(|pause| pause == step.pause) {
        machine.step();
        assert_eq!(machine.tick(), step.tick, "the run passes the step's moment");
    }
    let stash = |machine: &Machine| -> Vec<String> {
        let calls = machine.calls();
        let operands = calls.operands(calls.activation(calls.depth())).iter();
        operands.rev().map(|&value| machine.values().outline(value)).collect()
    };
    let pause = machine.bytecode().pause(step.pause);
    let tree = step.module.tree();
    if step.kind == StepKind::Missing {
        return step.value == "undefined";
    }
    if pause.unit == step.unit
        && let Kind::Application { arguments, .. } = &tree[pause.node]
        && let Some(index) = arguments.iter().rev().position(|&it| tree.range(it) == step.range)
    {
        return stash(machine)[index] == step.value;
    }
    // The component either has the value as an operand, or is about to give it. `&&` takes two steps.
    let mut seen = stash(machine);
    for _ in 0..2 {
        machine.step();
        seen.extend(stash(machine).into_iter().take(1));
    }
    // What a component builds or spreads has the value inside it.
    let is_inside = |whole: &String| whole.contains(&step.value) || whole.contains("...");
    let builds = ["was made by", "was put into", "came from", "..."]
        .iter()
        .any(|it| step.explanation.contains(it));
    seen.contains(&step.value) || builds && seen.iter().any(is_inside)
}

#[test]
fn each_step_has_its_value_at_its_moment_and_asking_changes_nothing() {
    let mut steps = 0;
    for seed in 0..250 {
        let text = generator::program(seed);
        let program = Folder(&[]).program(&text);
        let options = || Options { seed, ..Options::default() };
        let expected =
            Outcome::of(&mut load(&program, options()), |machine| machine.run(u64::MAX, 0));

        let mut random = fastrand::Rng::with_seed(seed);
        let mut origins = Vec::new();
        let mut machine = load(&program, options());
        let outcome = Outcome::of(&mut machine, |machine| {
            loop {
                let calls = machine.calls();
                let call = calls.activation(calls.depth());
                let count = calls.operands(call).len();
                let is_at_pause =
                    calls.pauses_here().next().is_some() && calls.is_shown(call.depth);
                if is_at_pause && count > 0 && origins.len() < 12 && random.u8(..8) == 0 {
                    let subject = Subject::Operand { call, index: random.usize(..count) };
                    origins.extend(origin_of(machine, subject, u64::MAX));
                }
                match machine.step() {
                    Stop::Reached => {}
                    stop => return stop,
                }
            }
        });
        assert_eq!(outcome.summary(), expected.summary(), "{text}");
        let subject = outcome.failure().map_or(Subject::ProgramValue, Subject::Culprit);
        origins.extend(origin_of(&mut machine, subject, u64::MAX));

        for origin in &origins {
            assert!(
                origin.gap.is_none() || text.contains("call_cc"),
                "{:?} in {text}",
                places(origin)
            );
            for step in &origin.steps {
                steps += 1;
                assert!(
                    has_value_at(&mut load(&program, options()), step),
                    "{} in {text}",
                    step.with_place()
                );
            }
        }
    }
    assert!(steps > 2000, "only {steps} steps have been checked");
}
