use serde_json::{Value, json};

use super::adapter::{Adapter, text};
use super::{BANK, SPIN, SUM};

fn draw(adapter: &mut Adapter, mut arguments: Value) -> String {
    arguments["format"] = "text".into();
    text(&adapter.ask("sourcescope/diagram", arguments)["content"])
}

/// The row and the column of a text in a drawing.
#[track_caller]
fn position(drawing: &str, text: &str) -> (usize, usize) {
    let mut lines = drawing.lines().enumerate();
    let found = lines.find_map(|(row, line)| Some((row, line[..line.find(text)?].chars().count())));
    found.unwrap_or_else(|| panic!("no {text} in\n{drawing}"))
}

#[test]
fn frames_have_the_labels_of_the_scopes() {
    let mut adapter = Adapter::at_line(BANK, 4);
    let drawing = draw(&mut adapter, json!({}));
    let svg = text(&adapter.ask("sourcescope/diagram", json!({ "format": "svg" }))["content"]);
    assert!(svg.starts_with("<svg ") && svg.ends_with("</svg>\n"));
    for scope in &adapter.scopes(0)[..4] {
        let name = text(&scope["name"]);
        position(&drawing, &name.replace(": ", " "));
        assert!(svg.contains(&format!(">{}</text>", &name[..2])));
    }
    assert_eq!(position(&drawing, "current").0 + 1, position(&drawing, "E4").0);
    position(&drawing, "total := *unassigned*");
}

#[test]
fn a_step_marks_what_it_changed_and_moves_nothing() {
    let mut adapter = Adapter::at_line(BANK, 5);
    let before = draw(&mut adapter, json!({}));
    adapter.go("next");
    let after = draw(&mut adapter, json!({}));
    assert_eq!(position(&after, "balance: 89"), position(&before, "balance: 100"));
    assert_eq!(after.matches('»').count(), 2, "the mark and its key:\n{after}");
    position(&after, "»balance: 89");
    assert_eq!(draw(&mut adapter, json!({})), after);

    adapter.go("stepBack");
    position(&draw(&mut adapter, json!({})), "»balance: 100");
}

#[test]
fn a_stack_frame_can_be_chosen() {
    let mut adapter = Adapter::at_line(BANK, 4);
    let program = adapter.frames()[1]["id"].clone();
    let drawing = draw(&mut adapter, json!({ "frameId": program, "showControlAndStash": true }));
    assert_eq!(position(&drawing, "selected").0 + 1, position(&drawing, "Program").0);
    assert_eq!(position(&drawing, "asgn later").0, position(&drawing, "Control").0 + 1);
}

#[test]
fn finished_calls_are_drawn_on_request_with_the_same_inputs() {
    let program = "const id = x => x;\nconst r = id(math_random());\nconst t = id(get_time());\nr;";
    let mut adapter = Adapter::at_line(program, 4);
    assert!(!draw(&mut adapter, json!({})).contains("E1"));
    let drawing = draw(&mut adapter, json!({ "showUnreachable": true }));
    assert_eq!(drawing.matches("unreachable").count(), 2);
    for name in ["r", "t"] {
        position(&drawing, &format!("x: {}", adapter.watch(name)));
    }
}

#[test]
fn an_edited_run_is_drawn_as_it_is_and_says_what_it_lacks() {
    let mut adapter = Adapter::at_line(SUM, 5);
    adapter.type_in_console("sum = 1234;");
    for _ in 0..2 {
        let drawing = draw(&mut adapter, json!({ "showUnreachable": true }));
        position(&drawing, "sum: 1234");
        position(&drawing, "Unreachable frames are not drawn: the run has been changed");
        adapter.go("stepIn");
        adapter.go("stepBack");
    }
}

#[test]
fn a_wrong_request_is_refused() {
    let mut adapter = Adapter::at_line(BANK, 4);
    let mut refusal = |arguments| adapter.refusal("sourcescope/diagram", arguments);
    assert_eq!(refusal(json!({ "format": "png" })), "A diagram's `format` is `svg` or `text`.");
    assert_eq!(refusal(json!({ "format": "svg", "frameId": 9 })), "There is no stack frame 9.");
    assert!(refusal(json!({})).contains("missing field `format`"));

    let mut running = Adapter::running(SPIN, json!({}), json!([]));
    assert!(running.refusal("sourcescope/diagram", json!({ "format": "svg" })).contains("running"));
}

#[test]
fn draw_data_goes_to_the_console() {
    let mut adapter = Adapter::running("draw_data(list(1));\n2;", json!({}), json!([]));
    assert_eq!(adapter.stop(), "exit 0");
    assert_eq!(adapter.output("stdout"), "2\n");
    position(&adapter.output("console"), "│ 1 │ ╱ │");
}

#[test]
fn draw_data_draws_in_the_console_too_though_its_pairs_are_not_kept() {
    let mut adapter = Adapter::at_line(SUM, 5);
    assert_eq!(adapter.type_in_console("head(draw_data(list(sum)))"), "21");
    position(&text(&adapter.event("output")["output"]), "│ 21 │ ╱ │");
}

#[test]
fn a_part_stays_folded_from_stop_to_stop() {
    let mut adapter = Adapter::at_line(BANK, 4);
    let svg = text(&adapter.ask("sourcescope/diagram", json!({ "format": "svg" }))["content"]);
    assert!(svg.contains(r#"<g data-key="E1">"#));
    for _ in 0..2 {
        let drawing = draw(&mut adapter, json!({ "folded": ["E1"] }));
        assert!(drawing.contains("… 1 name") && !drawing.contains("balance: "), "{drawing}");
        adapter.go("next");
    }
    position(&draw(&mut adapter, json!({})), "balance: 89");
}
