use fastrand::Rng;
use syntax::{TextSize, TokenKind};

use super::*;
use crate::fixture::Fixture;

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    let fixture = Fixture::new(source);
    let problems = problems(fixture.entry());
    let found = fixes(&fixture, fixture.entry(), &problems, TextRange::empty(fixture.offset));
    assert_eq!(found.iter().map(|fix| fix.remedy.title()).collect::<Vec<_>>(), expected);
}

#[test]
fn fixes_are_for_the_cursor_or_else_for_its_line() {
    check("dis$0pley(1); dispaly(2);", &["Change to `display`"]);
    check("$0display(1)\ndisplay(2)", &["Add `;`"]);
    check("$01;\ndisplay(2)", &[]);
    check("// chapter=1\n$0 head(tail);", &["Use Source §2 in this file"]);
}

#[test]
fn a_fix_that_trades_one_error_for_another_is_not_offered() {
    check("let n = 1; n$0++;", &["Change to `n = n + 1`"]);
    check("const n = 1; n$0++;", &[]);
    check("// chapter=2\nconst f = n => { n $0+= 1; };", &[]);
    check("{ lenght$0(null); const length = 1; }", &[]);
}

#[test]
fn signs_that_are_missing_at_one_place_are_added_together() {
    check("display(head(null$0\ndisplay(2);", &["Add `));`"]);
    check("function f(x) {\n    if (x) {\n        return 1;$0\n", &["Add `}}`"]);
}

#[test]
fn a_change_of_the_settings_is_tried_too() {
    let answers = "// Q1\nconst a = 1;\n// Q2\nconst a$0 = 2; const b = 3;";
    check(answers, &[&SettingsChange::AllowParts.title()]);
    check(&answers.replace("= 1", "= () => b"), &[]);
}

const PROGRAMS: [&str; 8] = [
    include_str!("../../../../examples/bank_account.sjs"),
    include_str!("../../../../examples/counter.sjs"),
    include_str!("../../../../examples/queue.sjs"),
    include_str!("../../../../examples/streams.sjs"),
    "// chapter=1
const half = x => x / 2;
function power(base, n) {
    return n === 0 ? 1 : n % 2 === 0 ? power(base * base, half(n)) : base * power(base, n - 1);
}
function sign_of(n) {
    if (n > 0) {
        const sign = 1;
        return sign;
    } else if (n === 0 || !is_number(n)) {
        return 0;
    } else {
        return -1;
    }
}
display(power(2, sign_of(3)), \"power:\");
",
    "// chapter=2
import { show, heart, beside as next_to } from \"rune\";
import { double } from \"./shared\";
const sizes = map(double, list(1, 2));
export function row(count) {
    return count === 1 ? heart : next_to(heart, row(count - 1));
}
show(row(length(sizes)));
",
    "let total = 0;
const values = [3, 1, 2];
function largest(items) {
    let best = undefined;
    for (let i = 0; i < array_length(items); i = i + 1) {
        if (i === 0 || items[i] > best) {
            best = items[i];
        } else {
            total = total + 1;
        }
    }
    return best;
}
while (total !== 9) {
    let step = 1;
    step = step * 1;
    total = total + step;
}
display(largest(values));
",
    "// PREPEND\r\nconst given = x => x;\r\n// END PREPEND -- DO NOT EDIT PREPEND\r
const first = given(1);\r\nlet second = first; second = second + 1;\r\ndisplay(second);",
];

const SHARED: &str = "\n//- shared.sjs\nexport const double = x => 2 * x;";

/// What a student may write in the place of a token.
fn slips_for(token: &str) -> &'static [&'static str] {
    match token {
        "const" => &["", "let", "var", "cosnt", "int"],
        "let" => &["", "const", "var"],
        "function" => &["", "def", "fucntion"],
        "return" => &["retrun"],
        "if" | "else" | "while" => &["", "elif", "esle", "whiel"],
        "===" => &["=", "==", "is"],
        "!==" => &["!=", "="],
        "=" => &["+=", "*=", "==="],
        "=>" => &["", "->", "="],
        "||" => &["or", "|"],
        ";" => &["", ";;", "++;", ","],
        ")" | "]" | "}" => &["", ")", "]", "}", ",)"],
        _ => &[""],
    }
}

/// The text with one mistake more, or now and then with a harmless change.
fn mutated(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
    let line = rng.usize(..lines.len());
    let other_line = rng.usize(..lines.len());
    match rng.u32(..12) {
        0 => _ = lines.remove(line),
        1 => lines.insert(line, lines[other_line].clone()),
        2 => lines.swap(line, other_line),
        3 => lines.insert(0, format!("// chapter={}", rng.u32(1..=3))),
        4 => lines.insert(line, format!("// Question {line}")),
        5 => lines.truncate(line + 1),
        _ => return with_a_slip(text, rng),
    }
    lines.join("\n")
}

fn with_a_slip(text: &str, rng: &mut Rng) -> String {
    let tokens = syntax::parse(text).tokens;
    let token = tokens[rng.usize(..tokens.len())];
    let old = &text[token.range];
    let new = match token.kind {
        TokenKind::Name if rng.bool() => text[tokens[rng.usize(..tokens.len())].range].to_owned(),
        TokenKind::Name => {
            let mut letters: Vec<char> = old.chars().collect();
            let at = rng.usize(..letters.len());
            letters.swap(at, at.saturating_sub(1));
            String::from_iter(letters)
        }
        TokenKind::String => format!("“{}”", old.trim_matches('"')),
        _ => rng.choice(slips_for(old)).unwrap().to_string(),
    };
    crate::fixture::apply(text, &[syntax::Edit::replace(token.range, new)])
}

fn fixture_of(text: &str) -> Fixture {
    Fixture::new(&format!("$0{text}{SHARED}"))
}

fn count(problems: &[Problem<'_>], wanted: impl Fn(&Diagnostic) -> bool) -> usize {
    problems.iter().filter(|problem| wanted(&problem.diagnostic)).count()
}

#[test]
fn every_fix_removes_its_diagnostic_and_adds_no_error() {
    let mut rng = Rng::with_seed(14);
    let mut proposed = 0;
    let mut offered = 0;
    for round in 0..4_000 {
        let mut text = PROGRAMS[round % PROGRAMS.len()].to_owned();
        for _ in 0..rng.u32(1..=2) {
            text = mutated(&text, &mut rng);
        }
        let fixture = fixture_of(&text);
        let before = problems(fixture.entry());
        let everything = TextRange::up_to(TextSize::of(&text));
        proposed += proposals(fixture.module(), &before, everything).len();
        for QuickFix { problem, remedy } in fixes(&fixture, fixture.entry(), &before, everything) {
            offered += 1;
            let fixed = match remedy {
                Remedy::InFile(fix) => fix.apply(&text),
                Remedy::InSettings(change) => {
                    format!("{text}\n//- {SETTINGS_FILE}\n{}", change.edit("").unwrap().text)
                }
            };
            let fixed_fixture = fixture_of(&fixed);
            let after = problems(fixed_fixture.entry());
            let what = format!("{} made\n{fixed}\nof\n{text}", remedy.title());
            for &code in Code::ALL.iter().filter(|code| code.severity() == Severity::Error) {
                let has_code = |found: &Diagnostic| found.code == code;
                assert!(count(&after, has_code) <= count(&before, has_code), "{what}");
            }
            let is_alike = |found: &Diagnostic| found.message == problem.diagnostic.message;
            assert!(count(&after, is_alike) < count(&before, is_alike), "{what}");
        }
    }
    // To offer nothing would pass all of the above.
    assert!(offered > 2_000 && offered * 10 > proposed * 9, "{offered} of {proposed}");
}
