//! How a term is laid out, at any depth.

use reduce::{Marked, Options};

use crate::generator;
use crate::support::{options, program, reduce, reduce_with};

#[test]
fn a_program_is_laid_out_as_the_formatter_would() {
    let text = "\
function sign(x) {
    return x > 0
           ? 1
           : x === 0
           ? 0
           : -1;
}
const twice = f => {
    const once = x => f(x);
    return x => { return once(once(x)); };
};
if (! is_null(list(11111111111111111111, 2222222222222222222, 333333333333,
                   4, 5))) {
    display(twice(sign)(1111111111111111111111111111111111111111111),
            22222222222222222222222222222222222222222222222222222222222);
    display(`two
lines`);
} else if (true) {} else {
    - (1 + 2);
}";
    let shown = reduce(text).steps[0].program().text;
    assert_eq!(shown, text);
}

#[test]
fn the_body_of_a_pending_call_is_indented_from_its_statement() {
    let reduced = reduce("1 + (() => { const x = (() => { 2; return 3; })(); return x; })();");
    let expected = "\
1 + {
    const x = {
        2;
        return 3;
    };
    return x;
};";
    assert_eq!(reduced.steps[2].program().text, expected);
}

#[test]
fn no_line_is_wider_than_the_page_however_a_process_nests() {
    for body in [
        "return n * f(n - 1);",
        "return (f(n - 1) + 1) * 2;",
        "return f(n - 1) + 1;",
        "return pair(n, f(n - 1));",
        "return math_max(f(n - 1), n);",
        "return f(n - 1)(n);",
        "return ! f(n - 1);",
        "return -f(n - 1);",
        "return f(n - 1) ? n : 0;",
        "return f(n - 1) && n > 0 || false;",
        "return f(x => n(x + 1));",
        "return f(x => { const y = x; return n(y); });",
        "const rest = f(n - 1); return rest + 1;",
        "if (f(n - 1)) { return 1; } else { return 2; }",
        "f(n - 1);",
    ] {
        let program = program(&format!("function f(n) {{ {body} }} f(5);"), &[]);
        let reduced = reduce_with(&program, Options { most_steps: 200, ..options() });
        for step in &reduced.steps {
            let text = step.program().text;
            assert!(text.lines().all(|line| line.len() <= 76), "{body}\n{text}");
        }
    }
}

#[test]
fn a_short_call_stays_on_one_line_however_deep_it_stands() {
    let reduced = reduce("const down = n => n === 0 ? 0 : 1 + down(n - 1); down(70);");
    let mut laid_out = 0;
    for step in &reduced.steps {
        let Marked { text, redex: Some(redex), .. } = step.program() else { continue };
        if text[redex.clone()].starts_with("down") && text.contains('\n') {
            laid_out += 1;
            assert!(!text[redex].contains('\n'), "{text}");
        }
    }
    assert!(laid_out > 30, "{laid_out}");
}

#[test]
fn a_mark_starts_and_ends_with_its_term() {
    for text in (0..350).filter(|seed| seed % 7 < 2).map(generator::program) {
        for step in reduce(&text).steps {
            let Marked { text, redex, results, .. } = step.program();
            for range in redex.into_iter().chain(results) {
                let marked = &text[range];
                assert!(!marked.is_empty() && marked == marked.trim(), "{marked:?} in {text}");
            }
        }
    }
}
