//! Programs, and what an editor would show of them.

use analysis::{FileId, InMemory, Program};
use evaluator::{Input, Machine, Options, Stop};
use ide::Paragraph;
use live::{Description, Ending, Resource, Results, Setup, Subject};
use syntax::TextSize;

const MOST_TICKS: u64 = 1_000_000;

fn host(machine: &mut Machine, stop: Stop) -> Result<(), Ending> {
    match stop {
        Stop::Failed(failure) => return Err(Ending::Failed(failure)),
        Stop::Prompt(_) => return Err(Ending::Asked),
        Stop::Clock => machine.supply(Input::Time(7.0)),
        _ => {}
    }
    if machine.tick() >= MOST_TICKS { Err(Ending::OutOf(Resource::Steps)) } else { Ok(()) }
}

/// Further files follow a line such as `//- lib.sjs`.
fn load(text: &str) -> Program {
    let mut parts = text.split("//- ");
    let main = parts.next().unwrap();
    let folder = parts.map(|part| part.split_once('\n').unwrap()).collect::<Vec<_>>();
    let program = Program::in_memory(main, &InMemory::new(&folder));
    assert!(program.obstacles().is_empty(), "{:?}", program.obstacles()[0].diagnostic);
    program
}

fn setup(program: &Program) -> Setup<'_> {
    Setup { program, options: Options { max_memory: 32 << 20, ..Options::default() }, pictures: 2 }
}

fn results(text: &str) -> Results {
    live::results(setup(&load(text)), &mut host)
}

/// Each hint is written after ` //| ` at the end of its line.
#[track_caller]
fn check_hints(expected: &str) {
    let lines = expected.lines().map(|line| line.split(" //| ").next().unwrap());
    let mut text = lines.collect::<Vec<_>>().join("\n");
    for hint in results(&text).hints.iter().rev() {
        text.insert_str(hint.offset.into(), &format!(" //| {}", hint.label));
    }
    assert_eq!(text, expected);
}

fn words(description: &Description) -> String {
    let texts = description.paragraphs.iter().map(|paragraph| match paragraph {
        Paragraph::Code(text) | Paragraph::Text(text) | Paragraph::Markdown(text) => text.as_str(),
    });
    texts.collect::<Vec<_>>().join(" ")
}

fn hover(text: &str) -> Description {
    let offset = TextSize::new(text.find("$0").unwrap() as u32);
    let program = load(&text.replace("$0", ""));
    let subject = Subject::at(&program[FileId::ENTRY], offset).unwrap();
    live::watch(setup(&program), subject, &mut host)
}

#[track_caller]
fn check_hover(text: &str, expected: &str) {
    assert_eq!(words(&hover(text)), expected);
}

#[test]
fn each_top_level_expression_has_its_value() {
    check_hints(
        "function square(x) { x + 1; return x * x; }
const four = square(2);
square(four); // sixteen //| → 16
list(1,
     'a'); //| → list(1, \"a\")
four > 3 ? square : 0; //| → function square(x)
(() => {})(); //| → undefined
1; 2; //| → 1  → 2
1; 2; 3; 4; 5; //| → 1  → 2  → 3  ...
{ 6; }",
    );
}

#[test]
fn output_stands_at_the_call_that_gave_it() {
    check_hints(
        "function count(n) {
    display(n); //| displays 100, 99, 98, 97, 96, 95, 94, 93, 92, 91, ... (100 times)
    return n === 1 ? 'done' : count(n - 1);
}
count(100); //| → \"done\"
display(1, 'one:'); //| displays one: 1
display(2) + //| displays 2
    math_abs(1); //| → 3
for_each(display, list(1, 2)); //| displays 1, 2 (2 times)  → true
display_list(list(1)); //| displays list(1)
display(0, 'a\\nb\\u202e'); //| displays a b\\u{202e} 0",
    );
}

#[test]
fn output_of_an_import_stands_at_the_call_into_it() {
    check_hints(
        "import { say } from './lib.sjs';
say(1); //| displays 1  → 2
//- lib.sjs
display('loaded');
export function say(x) { display(x); return 2; }",
    );
}

#[test]
fn a_tooltip_has_the_whole_value_and_stays_small() {
    let hints = results("enum_list(1, 30);\nconst p = pair(1, 2); set_tail(p, p);\np;").hints;
    assert!(hints[0].label.ends_with("...)") && words(&hints[0].tooltip).contains("[30, null]"));
    assert_eq!(words(&hints[2].tooltip), "Its value is: [1, ...<circular>]");
    let doubled = "let t = 1; for (let i = 0; i < 60; i = i + 1) { t = pair(t, t); }\nt;";
    assert!(words(&results(doubled).hints[0].tooltip).len() < 1000);
}

#[test]
fn a_spent_budget_is_no_failure() {
    let endless = results("1;\nfunction f(n) {\n    return f(n);\n}\nf(3);\n2;");
    assert!(endless.failure.is_none());
    let [_, hint] = &endless.hints[..] else { panic!("{:?}", endless.hints) };
    assert!(
        hint.label.starts_with("still running after 1,000,") && hint.label.ends_with("in f(3)")
    );
    assert!(words(&hint.tooltip).contains("line 3 of main.sjs"));

    let hungry = results("let xs = null;\nwhile (true) { xs = [xs, 1, 2, 3, 4, 5, 6, 7, 8, 9]; }");
    assert!(hungry.failure.is_none() && hungry.is_unfinished);
    assert!(hungry.hints[0].label.contains("much memory"));
}

#[test]
fn a_prompt_ends_the_run_quietly() {
    check_hints("1; //| → 1\nprompt('name?');\n2;");
}

/// The marked text and the message, and then each call.
fn failure(text: &str) -> Vec<String> {
    let failure = results(text).failure.unwrap();
    let mark = format!("{}: {}", &text[failure.diagnostic.range], failure.diagnostic.message);
    let calls =
        failure.calls.iter().map(|it| format!("{}: {}", &it.module.text[it.range], it.message));
    std::iter::once(mark).chain(calls).collect()
}

#[test]
fn a_failure_has_its_calls() {
    assert_eq!(failure("error('no');"), ["error('no'): Error: \"no\""]);
    assert_eq!(
        failure("function f(x) { return 1 + error(x); }\nf(2) + 1;"),
        ["error(x): Error: 2", "error(x): in `f(2)`", "f(2): in the program"]
    );
}

#[test]
fn a_failure_in_another_file_is_marked_where_this_one_leads_to_it() {
    let library = "\n//- lib.sjs\nexport function f(x) { return 1 + error(x); }";
    assert_eq!(
        failure(&format!(
            "import {{ f }} from './lib.sjs';\nconst g = x => 1 + f(x);\ng(2);{library}"
        ))[0],
        "f(x): `lib.sjs` fails on line 1: Error: 2"
    );
    let files = "//- a.sjs\nexport const a = 1;\n//- b.sjs\nimport { c } from './c.sjs';
export const b = c;\n//- c.sjs\nexport const c = error(3);";
    assert_eq!(
        failure(&format!(
            "import {{ a }} from './a.sjs';\nimport {{ b }} from './b.sjs';\n{files}"
        ))[0],
        "'./b.sjs': `c.sjs` fails on line 1: Error: 3"
    );
    let prelude = "//- sourcescope.toml\nprelude = 'given.sjs'\n//- given.sjs\nerror(4);";
    assert_eq!(
        failure(&format!("1;\n2;\n{prelude}"))[0],
        "1;: `given.sjs` fails on line 1: Error: 4"
    );
}

const FACTORIAL: &str = "function factorial(n) { return n === 0 ? 1 : n * factorial(n - 1); }
factorial(5);";

#[test]
fn a_name_has_the_values_that_it_had() {
    let at = |before: &str| FACTORIAL.replacen(before, &format!("{before}$0"), 1);
    check_hover(&at("factorial(n"), "In 6 calls, `n` was: 5, 4, 3, 2, 1, 0");
    check_hover(&at(": n"), "`n` was evaluated here 5 times, and was: 5, 4, 3, 2, 1");
    check_hover(
        "let $0sum = 0; for (let i = 1; i <= 9; i = i + 1) { sum = sum + i; }",
        "`sum` was given 10 values: 0, 1, 3, 6, 10, 15, 21, 28, ...",
    );
    check_hover("const $0xs = list(1, 2);", "`xs` was: [1, [2, null]]");
    check_hover("const f = $0x => () => x; f(math_abs); f(f);", "In 2 calls, `x` was: math_abs, f");
    check_hover("map($0math_abs, list(1));", "");
    check_hover("1 + 2$0;", "Its value was: 3");
}

#[test]
fn a_loop_at_the_start_of_a_body_is_no_new_call() {
    let text = "function f($0n) { while (n > 0) { n = n - 1; } } f(3); f(2);";
    check_hover(text, "In 2 calls, `n` was: 3, 2");
}

#[test]
fn a_function_has_its_calls() {
    check_hover(
        "function $0f(a, b) {} f(1, 2); f(3, 4);",
        "`f` was called 2 times: f(1, 2), f(3, 4)",
    );
    check_hover("function $0f(x) { return x; }", "`f` was never called.");
    check_hover("function f($0x) { return x; }", "`f` was never called.");
    check_hover("function f(x) { return x ? 1 : $0x; } f(true);", "This was never evaluated.");
    check_hover(
        "const $0f = () => 1; error(1); f();",
        "`f` was not called before the program failed.",
    );
}

#[test]
fn a_call_has_its_results() {
    check_hover(&FACTORIAL.replace("* f", "* $0f"), "This call returned 5 times: 1, 1, 2, 6, 24");
    check_hover(
        "const f = n => n === 0 ? 7 : $0f(n - 1); f(3);",
        "This call returned 3 times: 7, 7, 7",
    );
    check_hover(
        "const g = x => x + 1; map(x => $0g(x), list(1, 2));",
        "This call returned 2 times: 2, 3",
    );
    check_hover("const f = p => $0head(p); f(pair(1, 2));", "This call returned: 1");
    check_hover("const f = g => $0g(-1); f(math_abs);", "This call returned: 1");
    check_hover("$0stream_tail(pair(1, () => 2));", "This call returned: 2");
    check_hover("$0get_time();", "This call returned: 7");
    check_hover("length(list(1))$0;", "This call returned: 1");
    check_hover("$0display(3);", "It displays: 3 This call returned: 3");
    check_hover("$0error(3);", "This gave no value before the program failed.");
    let escape = "// chapter=4 variant=explicit-control\ncall_cc(k => 1 + $0k(2));";
    check_hover(escape, "This never gave a value.");
}

#[test]
fn a_run_that_was_cut_short_says_so() {
    let text = words(&hover("function f($0n) { return f(n + 1); } f(0);"));
    assert!(
        text.contains("0, 1, 2, 3, 4, 5, 6, 7, ... That is what happened in the first"),
        "{text}"
    );
}

#[test]
fn runes_and_curves_have_small_pictures() {
    let is_png = |description: &Description| {
        description.picture.as_ref().is_some_and(|png| png.starts_with(b"\x89PNG"))
    };
    let runes = "import { show, heart, stack } from 'rune';\n";
    let hints = results(&format!("{runes}show(heart);\nstack(heart, heart);\nheart;")).hints;
    assert_eq!(hints[0].label, "draws Rune");
    assert_eq!(
        hints.iter().map(|hint| is_png(&hint.tooltip)).collect::<Vec<_>>(),
        [true, true, false]
    );
    assert!(is_png(&hover(&format!("{runes}const $0two = stack(heart, heart);"))));
    let curves = "import { unit_circle } from 'curve';\n";
    assert!(is_png(&hover(&format!("{curves}const $0round = unit_circle;"))));
    assert!(!is_png(&hover(&format!("{curves}const f = $0g => 1; f(x => x);"))));
}

/// Whatever is watched, the run takes the same course, and no assertion of the machine fails.
#[test]
fn every_place_of_a_program_can_be_watched() {
    let text = "const s = pair(1, () => s);
function f(n, ...rest) {
    let a = [n];
    for (let i = 0; i < 2; i = i + 1) { a[i] = n > 1 && i > 0 ? f(n - 1, i) : head(stream_tail(s)); }
    if (n === 0) { return rest; } else { const g = () => a; return g(); }
}
let t = 0;
while (t < 2) { t = t + length(map(x => f(x), list(2))); }
apply_in_underlying_javascript(f, list(1));";
    let program = load(text);
    for offset in 0..=text.len() as u32 {
        let Some(subject) = Subject::at(&program[FileId::ENTRY], offset.into()) else { continue };
        let said = words(&live::watch(setup(&program), subject, &mut host));
        assert!(!said.contains("failed") && !said.contains("gave"), "{offset}: {said}");
    }
}
