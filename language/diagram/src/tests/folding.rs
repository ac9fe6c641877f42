use super::Run;
use crate::{Before, Format};

/// The names in an SVG, with a `-` after each that is folded.
fn foldable(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let name = |node: roxmltree::Node| {
        let mark = if node.has_attribute("data-folded") { "-" } else { "" };
        Some(format!("{}{mark}", node.attribute("data-key")?))
    };
    document.descendants().filter_map(name).collect()
}

fn fold(run: &mut Run, names: &[&str]) {
    run.folds = names.iter().map(|&name| name.to_owned()).collect();
    run.positions = Default::default();
}

#[test]
fn a_folded_part_hides_what_only_it_holds() {
    let program = "const xs = list(1, 2, 3);
        function f(a, b) { $0return a; }
        f([7, 8, 9], tail(xs));";
    let mut run = Run::at(program, 0);
    assert_eq!(foldable(&run.draw(Format::Svg))[1..], ["E1", "#3", "#4", "#2", "#1"]);

    fold(&mut run, &["#2", "E1", "no such name"]);
    assert_eq!(foldable(&run.draw(Format::Svg))[1..], ["E1-", "#3", "#2-"]);
    let text = run.draw(Format::Text);
    for shown in ["│ list(2, 3) │", "… 2 names", "Not drawn: 1 pair, 1 array."] {
        assert!(text.contains(shown), "no {shown} in\n{text}");
    }
}

#[test]
fn folding_is_no_change_of_the_program() {
    let mut run = Run::at("const a = [1, 2, 3]; $0a;", 0);
    let before = Before::of(&run.machine, run.viewpoint, &run.selection);
    fold(&mut run, &["#1"]);
    let mut diagram = run.diagram();
    diagram.mark_changes(&before);
    assert!(!diagram.has_changes());
}

#[test]
fn any_one_part_can_be_folded() {
    let programs = [include_str!("programs/queue.sjs"), include_str!("programs/dispatch.sjs")];
    for program in programs {
        let mut run = Run::at(program, 0);
        let names = foldable(&run.draw(Format::Svg));
        assert!(names.len() > 2);
        for name in names {
            fold(&mut run, &[&name]);
            assert!(foldable(&run.draw(Format::Svg)).contains(&format!("{name}-")));
        }
    }
}
