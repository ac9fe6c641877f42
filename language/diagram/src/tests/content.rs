//! What a diagram says, whatever its layout.

use evaluator::Stop;

use super::{Run, text_of};
use crate::{Before, Drawing, Format, KEPT_FRAMES};

#[track_caller]
fn check(program: &str, expected: &[&str]) {
    let drawing = text_of(program);
    for text in expected {
        assert!(drawing.contains(text), "no {text} in\n{drawing}");
    }
}

#[test]
fn constants_and_variables_differ() {
    check("const a = 1; let b = null; $0let c = true;", &["a := 1", "b: null", "c: *unassigned*"]);
}

#[test]
fn the_librarys_functions_are_written_in_place() {
    check("const f = map; const g = head;", &["f := function map ", "g := function head "]);
}

#[test]
fn a_programs_text_stays_text() {
    let program = "const s = '</text><a>&\\u001b[2J\\u009b\\u202e';\n\
                   const f = () => `\u{1b}]0;\u{7}\u{ffff}\u{2028}]]>`;";
    let picture = Run::at(program, 0).picture();
    let svg = picture.render(Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = document.descendants().filter_map(|node| node.text()).collect();
    let text = picture.render(Format::Text);
    for expected in [r#""</text><a>&\u001b[2J\u009b\u202e""#, r"`\u001b]0;\u0007\uffff\u2028]]>`"] {
        assert!(texts.contains(&expected) && text.contains(expected), "{text}");
    }
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn a_browser_keeps_a_strings_spaces() {
    let svg = Run::at("const s = 'a   b';", 0).draw(Format::Svg);
    assert!(svg.contains(r#" xml:space="preserve">"a   b"</text>"#), "{svg}");
}

#[test]
fn wide_characters_keep_a_box_straight() {
    let drawing = text_of("const 名前 = '日本語'; const e = 'e\u{301}'; const long = '語'; 1;");
    let rows = drawing.lines().filter(|line| line.contains(['║', '╚']));
    let widths: Vec<usize> = rows.map(unicode_width::UnicodeWidthStr::width).collect();
    assert_eq!(widths, [widths[0]; 5]);
}

#[test]
fn what_is_cut_off_is_counted() {
    check("const xs = enum_list(1, 5000);", &["… 4,979 more", "Not drawn: 4,979 pairs."]);
    check("const xs = enum_list(1, 900000);", &["… 899,979 more", "Not drawn: at least "]);
    check("const a = []; a[4000000000] = 1;", &["… 3,999,999,994 more"]);
    check("const f = n => n === 0 ? $00 : 1 + f(n - 1); f(500000);", &["… 499,992 more calls"]);
    let names: String = (0..1000).map(|n| format!("const x{n} = {n};")).collect();
    check(&names, &["x0 := 0", "… 952 more", "x999 := 999"]);
    let blocks = "{ const x = 1; ".repeat(100) + "$0x;" + &"}".repeat(100);
    check(&blocks, &["E100 block", "… 91 more frames", "Not drawn: 91 frames."]);
}

fn named_closures(count: usize) -> String {
    let declarations = (0..count).map(|n| format!("const g{n} = f({n});"));
    "const f = n => () => n;".to_owned() + &declarations.collect::<String>()
}

#[test]
fn past_the_last_frame_a_function_names_its_environment() {
    check(&named_closures(40), &["E31 f", "(●)(●)─► E32", "Not drawn: 9 frames."]);
}

#[test]
fn many_distant_functions_name_their_frames() {
    let named = |program: &str| text_of(program).matches("(●)(●)─► E").count();
    assert_eq!(named("const fs = build_list(n => () => n, 4);"), 0);
    assert_eq!(named("const fs = build_list(n => () => n, 5);"), 5);
    assert_eq!((named(&named_closures(8)), named(&named_closures(9))), (0, 9));
    let grid = "const f = n => () => n; const a = [];
        for (let i = 0; i < 64; i = i + 1) { a[i % 8] = pair(f(i), i < 8 ? null : a[i % 8]); }";
    check(grid, &["(●)(●)─► E128", "E128 f"]);
}

#[test]
fn what_only_the_stash_or_the_library_holds_is_drawn() {
    let returned = "const add = x => y => x + y; const g = (f, z) => z; g(add(1), $02);";
    check(returned, &["on the stash ●", "x: 1"]);
    check("map(x => $0x, list(7, 8));", &["in the library ●", "│ 8 │"]);
    assert!(!Run::at(returned, KEPT_FRAMES).diagram().nodes.iter().any(|node| node.unreachable));
}

#[test]
fn a_frame_is_not_called_unreachable_for_being_cut_off() {
    let program = "const f = n => () => n; const xs = append(enum_list(1, 100), list(f(1)));";
    assert!(!Run::at(program, KEPT_FRAMES).diagram().nodes.iter().any(|node| node.unreachable));
}

/// The drawings before and after the statement at `$0`.
fn step(program: &str) -> (String, String) {
    let mut run = Run::at(program, 0);
    let first = run.picture();
    let before = Before::of(&run.machine, run.viewpoint, &run.selection);
    run.next_statement();
    let mut diagram = run.diagram();
    diagram.mark_changes(&before);
    (first.render(Format::Text), run.lay_out(diagram).render(Format::Text))
}

#[test]
fn a_step_marks_only_what_it_changed() {
    for (program, marked) in [
        ("let a = 1; let b = 2; $0b = 3;", &["»b: 3"][..]),
        ("const p = pair(1, 2); $0set_tail(p, 3);", &["│ 1 │»3 │"]),
        ("const a = [1, 2, 3]; $0a[3] = 4;", &["│ 3 │»4 │"]),
        ("let p = pair(1, 2); $0p = pair(1, 2);", &["»p: ●", "│»1 │"]),
        ("const f = x => x; $0f(1);", &["»E1 f"]),
        ("const xs = enum_list(1, 99); let n = 0; $0n = 1;", &["»n: 1"]),
    ] {
        let (_, after) = step(program);
        assert!(marked.iter().all(|text| after.contains(text)), "{after}");
        assert_eq!(after.matches('»').count(), marked.len() + 1, "{after}");
    }
}

#[test]
fn a_mutation_moves_arrows_and_not_pairs() {
    let (before, after) =
        step("const x = list(1, 2); const y = list(3, 4); $0set_tail(tail(x), y);");
    let corners = |text: &str| -> Vec<(usize, usize)> {
        let in_row = |(y, row): (usize, &str)| -> Vec<_> {
            row.chars().enumerate().filter(|&(_, c)| c == '┌').map(|(x, _)| (x, y)).collect()
        };
        text.lines().enumerate().flat_map(in_row).collect()
    };
    assert_eq!(corners(&before).len(), 4);
    assert_eq!(corners(&before), corners(&after));
}

#[test]
fn declarations_fill_the_room_that_was_kept_for_them() {
    let mut run = Run::new("function f(x) {\nx;\nx;\n}\nconst g = y => y;\nlet z = 1;\nz;", 0);
    run.next_statement();
    let first = run.picture().places[1].clone();
    while run.next_statement() {
        assert_eq!(run.picture().places[1], first);
    }
}

#[test]
fn a_list_that_outgrows_its_room_is_arranged_afresh() {
    let program = "const p = pair(null, 0); const f = x => x; const g = x => x;
        $0set_head(p, pair('new', 0)); p;";
    let (_, after) = step(program);
    let row = |text| after.lines().position(|line| line.contains(text)).unwrap();
    assert!(row("new") < row("f :="), "{after}");
}

#[test]
fn draw_data_draws_each_argument() {
    let mut run = Run::new("const p = pair(1, null); draw_data(pair(p, p), 'two', x => x);", 0);
    let Stop::Draw(values) = run.machine.run(u64::MAX, 0) else { panic!() };
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("draw_data", Drawing::of(&run.machine, &values).text());
    });
}
