//! Pictures for a lecture slide. Open a changed `.snap.svg` and look at it before accepting it.

use evaluator::Stop;
use rustc_hash::FxHashMap;

use super::Run;
use crate::{Drawing, Format, HiddenFunctions, KEPT_FRAMES};

macro_rules! gallery {
    ($($name:ident: $kept_frames:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            let program = include_str!(concat!("programs/", stringify!($name), ".sjs"));
            let mut run = Run::at(program, $kept_frames);
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(stringify!($name), run.draw(Format::Text));
                let svg = run.draw(Format::Svg).into_bytes();
                insta::assert_binary_snapshot!(concat!(stringify!($name), "_picture.svg"), svg);
            });
        }
    )*};
}

gallery! {
    square: 0,
    honorific: 0,
    accounts: 0,
    dispatch: 0,
    blocks: 0,
    factorial: 0,
    lists: 0,
    memo: 0,
    finished_calls: KEPT_FRAMES,
    queue: 0,
    stream: 0,
    large: 0,
    words: 0,
}

#[test]
fn the_manual_shows_what_is_drawn() {
    let mut run = Run::at(include_str!("programs/accounts.sjs"), 0);
    let image = include_str!("../../../../docs/images/accounts.svg");
    assert!(run.draw(Format::Svg) == image, "copy accounts_picture.snap.svg over it");
}

#[test]
fn the_manual_shows_the_worksheet_that_is_drawn() {
    let mut run = Run::at(include_str!("programs/accounts.sjs"), 0);
    run.selection.hidden_functions = Some(HiddenFunctions::TopLevel);
    let mut diagram = run.diagram();
    diagram.leave_values_blank();
    let image = include_str!("../../../../docs/images/worksheet.svg");
    assert!(diagram.draw_for_slide() == image, "save it again with the command above it");
}

#[test]
fn an_arrow_keeps_its_way_when_its_neighbours_go() {
    let program = "const last = pair(1, 2);
        let between = list(3, 4, 5);
        const first = list(6, last);
        between = 0;
        0;";
    let mut run = Run { format: Format::Svg, ..Run::new(program, 0) };
    let mut paths = Vec::new();
    while run.next_statement() {
        let longest = run.picture().arrows.into_iter().max_by_key(|arrow| arrow.path.len());
        paths.push(longest.unwrap().path);
    }
    assert_eq!(paths[3], paths[4]);
}

#[test]
fn nothing_moves_from_one_statement_to_the_next() {
    for program in [
        include_str!("programs/square.sjs"),
        include_str!("programs/honorific.sjs"),
        include_str!("programs/accounts.sjs"),
        include_str!("programs/dispatch.sjs"),
        include_str!("programs/blocks.sjs"),
        include_str!("programs/factorial.sjs"),
        include_str!("programs/lists.sjs"),
    ] {
        let mut run = Run { format: Format::Svg, ..Run::new(&program.replace("$0", ""), 0) };
        let mut corners = FxHashMap::default();
        while run.next_statement() {
            let picture = run.picture();
            for (node, place) in picture.diagram.nodes.iter().zip(&picture.places) {
                let first = *corners.entry(node.key).or_insert(place.rect.corner());
                assert_eq!(place.rect.corner(), first, "{}", picture.render(Format::Text));
            }
        }
    }
}

#[test]
fn the_manual_shows_what_draw_data_draws() {
    let program = r#"const shared = list("a", "b");
        const ring = list(shared, shared, 3);
        set_tail(tail(tail(ring)), ring);
        draw_data(ring);"#;
    let mut run = Run::new(program, 0);
    let Stop::Draw(values) = run.machine.run(u64::MAX, 0) else { panic!() };
    let image = include_str!("../../../../docs/images/ring.svg");
    assert!(Drawing::of(&run.machine, &values).svg() == image, "save it again with `run --media`");
}
