use evaluator::Options;

use crate::{PROGRAMS, Run};

#[test]
fn each_kind_of_step_has_its_sentence() {
    let text = "function f(x) { const y = -x; return y < 0 && true ? [y, 1, 2] : []; }
        let a = f((2));
        a[0] = math_max(...a);
        for (let i = 0; i < 1; i = i + 1) { if (false) {} }
        while (true) { break; }
        (() => math_random())() < a[1] || display(1, \"a\");
        1 ? 2 : 3;";
    let mut run = Run::at_entry(text, Options::default());
    let mut lines = String::new();
    loop {
        let explanation = run.debugger.explain();
        let computed =
            explanation.computed.map(|it| format!("{} ⇒ {}", &text[it.range], it.preview));
        lines += &format!("{:<40} {}\n", computed.unwrap_or_default(), explanation.next);
        if !run.step() {
            break;
        }
    }
    insta::assert_snapshot!(lines);
}

#[test]
fn the_value_just_computed_is_on_top_of_the_stash() {
    let mut values = 0;
    for (text, show_hidden) in PROGRAMS.iter().flat_map(|text| [(text, false), (text, true)]) {
        let mut run = Run::at_entry(text, Options { show_hidden, ..Options::default() });
        while run.step() {
            if let Some(computed) = run.debugger.explain().computed {
                assert_eq!(computed.preview, run.stash()[0]);
                values += 1;
            }
        }
    }
    assert!(values > 1000, "{values}");
}
