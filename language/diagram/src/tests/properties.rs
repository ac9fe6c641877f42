//! Random programs that share, mutate and capture. `Run` checks each of their pictures.

use fastrand::Rng;

use super::Run;
use crate::{Before, Column, Format, HiddenFunctions, KEPT_FRAMES};

const NAMES: usize = 5;
const PRELUDE: &str = "
    function keep(x) { let y = pair(x, 1); return z => { y = z; return x; }; }
    function call(f, x) { return is_function(f) ? f(x) : f; }
    function set(p, i, x) { if (is_array(p)) { p[i] = x; } }
";

fn name(rng: &mut Rng) -> String {
    format!("v{}", rng.usize(..NAMES))
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let choice = rng.u32(..if depth == 0 { 5 } else { 12 });
    let mut inner = || expression(rng, depth - 1);
    match choice {
        0 => "null".to_owned(),
        1 => format!("'{}'", "語x".repeat(rng.usize(..4))),
        2..5 => name(rng),
        5 | 6 => format!("pair({}, {})", inner(), inner()),
        7 => format!("list({}, 2, {})", inner(), inner()),
        8 => format!("[{}, {}, {}]", inner(), inner(), inner()),
        9 => format!("keep({})", inner()),
        10 => format!("call({}, {})", inner(), inner()),
        _ => format!("(w => {})", inner()),
    }
}

fn statement(rng: &mut Rng) -> String {
    match rng.u32(..6) {
        0..3 => format!("{} = {};", name(rng), expression(rng, 2)),
        3 | 4 => format!("set({}, {}, {});", name(rng), rng.u32(..3), expression(rng, 1)),
        _ => format!("{{ const b = {}; {} = u => b; }}", expression(rng, 1), name(rng)),
    }
}

fn program(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let declarations = (0..NAMES).map(|index| format!("let v{index} = {index};\n"));
    let statements = (0..rng.usize(4..14)).map(|_| statement(rng) + "\n");
    PRELUDE.to_owned() + &declarations.chain(statements).collect::<String>()
}

#[test]
fn no_boxes_overlap_and_arrows_go_around_them() {
    for seed in 0..150 {
        let kept_frames = if seed % 3 == 0 { KEPT_FRAMES } else { 0 };
        let svg = Run::at(&program(seed), kept_frames).draw(Format::Svg);
        roxmltree::Document::parse(&svg).unwrap();
    }
}

#[test]
fn that_holds_from_step_to_step() {
    for seed in 1000..1025 {
        let mut run = Run::new(&program(seed), 0);
        let mut before = Before::of(&run.machine, run.viewpoint, &run.selection);
        while run.next_statement() {
            let mut diagram = run.diagram();
            diagram.mark_changes(&before);
            if seed % 2 == 0 {
                let column = Column { top: vec!["x".repeat(99); Column::ROWS], rest: None };
                diagram.add_control_and_stash(&column, &column);
            }
            let picture = run.lay_out(diagram);
            assert_eq!(run.lay_out(picture.diagram).places, picture.places);
            before = Before::of(&run.machine, run.viewpoint, &run.selection);
        }
    }
}

#[test]
fn that_holds_whatever_is_left_out() {
    for seed in 2000..2012 {
        let mut run = Run::new(&program(seed), if seed % 4 == 0 { KEPT_FRAMES } else { 0 });
        let hidden = [None, Some(HiddenFunctions::TopLevel), Some(HiddenFunctions::All)];
        run.selection.hidden_functions = hidden[seed as usize % 3];
        if seed % 2 == 0 {
            run.selection.names = vec!["v1".to_owned(), "x".to_owned()];
        }
        while run.next_statement() {
            let mut diagram = run.diagram();
            assert_eq!(diagram.notes, [], "{}", program(seed));
            diagram.leave_values_blank();
            run.lay_out(diagram);
        }
    }
}

#[test]
fn the_same_state_gives_the_same_picture() {
    for seed in 0..20 {
        let mut one = Run::at(&program(seed), 0);
        let mut other = Run::at(&program(seed), 0);
        // This moves every object.
        other.machine.snapshot();
        assert_eq!(one.draw(Format::Svg), other.draw(Format::Svg));
    }
}

#[test]
fn a_dense_heap_loses_arrows() {
    let program = "const all = build_list(_ => [], 110);
        for (let i = 0; i < 2200; i = i + 1) {
            list_ref(all, i % 110)[math_floor(i / 110)] = list_ref(all, (i * i + i * 13) % 109);
        }";
    let mut run = Run::at(program, 0);
    let picture = run.lay_out_in_part(run.diagram());
    assert!((100..200).contains(&picture.arrows.len()));
    assert!(picture.render(Format::Text).contains("No room for 1,1"));
}

#[test]
fn a_tangled_heap_is_drawn_in_part() {
    let program = "const all = [];
        for (let i = 0; i < 3000; i = i + 1) { all[i] = pair(null, null); }
        for (let i = 0; i < 3000; i = i + 1) {
            set_head(all[i], all[(i * 7 + 1) % 3000]);
            set_tail(all[i], all[(i * i + 3) % 100]);
        }";
    let mut run = Run::at(program, 0);
    let picture = run.lay_out_in_part(run.diagram());
    assert!(picture.render(Format::Text).contains("Not drawn: 2,881 pairs."));
}
