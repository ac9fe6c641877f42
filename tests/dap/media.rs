use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::adapter::{Adapter, text};

const TWO_RUNES: &str = r#"import { show, heart, circle } from "rune";
let second = circle;
show(heart);
show(second);
"done";
"#;

fn launch(program: &str, breakpoints: Value) -> (Adapter, TempDir) {
    let folder = TempDir::new().unwrap();
    (Adapter::running(program, json!({ "media": folder.path() }), breakpoints), folder)
}

/// What the client hears of media until the program next stops or ends.
fn until_stop(adapter: &mut Adapter) -> Vec<String> {
    let mut heard = Vec::new();
    loop {
        let wanted = ["sourcescope/media", "sourcescope/mediaRemoved", "stopped", "terminated"];
        let event = adapter.take(|message| wanted.iter().any(|name| message["event"] == *name));
        let body = &event["body"];
        match event["event"].as_str().unwrap() {
            "sourcescope/media" => {
                assert!(fs::metadata(text(&body["file"])).unwrap().len() > 0);
                heard.push(format!("{} from line {}", body["id"], body["line"]));
            }
            "sourcescope/mediaRemoved" => heard.push(format!("removed {}", body["ids"])),
            _ => return heard,
        }
    }
}

fn go(adapter: &mut Adapter, command: &str) -> Vec<String> {
    adapter.ask(command, json!({ "threadId": 1 }));
    until_stop(adapter)
}

#[test]
fn going_back_takes_pictures_away_and_going_forwards_brings_the_same_again() {
    let (mut adapter, _folder) = launch(TWO_RUNES, json!([{ "line": 4 }, { "line": 5 }]));
    assert_eq!(until_stop(&mut adapter), ["1 from line 3"]);
    assert_eq!(go(&mut adapter, "continue"), ["2 from line 4"]);
    assert_eq!(go(&mut adapter, "reverseContinue"), ["removed [2]"]);
    assert_eq!(go(&mut adapter, "continue"), ["2 from line 4"]);

    // Once the past has been changed, the second picture is another one.
    assert_eq!(go(&mut adapter, "reverseContinue"), ["removed [2]"]);
    adapter.type_in_console("second = heart");
    assert_eq!(go(&mut adapter, "continue"), ["3 from line 4"]);
    assert_eq!(go(&mut adapter, "restart"), ["removed [1,3]", "4 from line 3"]);
}

#[test]
fn a_breakpoint_stops_inside_a_curve_and_a_wave() {
    let program = r#"import { draw_connected, make_point } from "curve";
import { make_sound, play } from "sound";
function curve(t) {
    return make_point(t, t);
}
function wave(t) {
    return t;
}
draw_connected(4)(curve);
play(make_sound(wave, 1));
"#;
    let conditional = |line: u32| json!({ "line": line, "condition": "t > 0.5 && t < 0.8" });
    let (mut adapter, folder) = launch(program, json!([conditional(4), conditional(7)]));
    assert!(until_stop(&mut adapter).is_empty());
    assert_eq!(adapter.watch("t"), "0.75");
    assert_eq!(adapter.frames().len(), 2);
    assert_eq!(go(&mut adapter, "continue"), ["1 from line 9"]);
    assert_eq!(adapter.watch("t * 44100"), "22051");

    // Going back into the middle of `play` loses no sample.
    go(&mut adapter, "continue");
    go(&mut adapter, "reverseContinue");
    assert_eq!(adapter.watch("t * 44100"), "22051");
    adapter.set_breakpoints(json!([]));
    assert_eq!(go(&mut adapter, "continue"), ["2 from line 10"]);
    let wav = fs::read(folder.path().join("002.wav")).unwrap();
    let (samples, _) = wav[44..].as_chunks::<2>();
    for (index, &sample) in samples.iter().enumerate() {
        let expected = (index as f64 / 44100.0 * 32767.999).floor() as i16;
        assert_eq!(i16::from_le_bytes(sample), expected, "{index}");
    }
}

#[test]
fn a_rune_a_curve_and_a_sound_can_be_viewed_without_changing_the_program() {
    let program = r#"import { heart } from "rune";
import { make_3D_point } from "curve";
import { sine_sound } from "sound";
let calls = 0;
const spiral = t => { calls = calls + 1; return make_3D_point(t, t, t); };
const beep = sine_sound(440, 0.5);
calls;
"#;
    let (mut adapter, _folder) = launch(program, json!([{ "line": 7 }]));
    until_stop(&mut adapter);
    let scope = adapter.scope("Program");
    let row =
        |name: &str| json!({ "variablesReference": scope["variablesReference"], "name": name });
    for (name, title) in
        [("heart", "Rune"), ("spiral", "Curve of 2001 points"), ("beep", "Sound of 0.5 s")]
    {
        assert_eq!(adapter.member(&scope, name)["__vscodeVariableMenuContext"], "viewable");
        assert_eq!(adapter.ask("sourcescope/view", row(name))["title"], title);
    }
    let space = adapter.ask("sourcescope/view", json!({ "expression": "spiral" }))["space"].take();
    assert_eq!(fs::metadata(text(&space["file"])).unwrap().len(), 16 * 2001);
    assert!(adapter.member(&scope, "calls")["__vscodeVariableMenuContext"].is_null());
    assert!(adapter.refusal("sourcescope/view", row("calls")).contains("can be viewed"));
    let no_curve = adapter.refusal("sourcescope/view", json!({ "expression": "t => t" }));
    assert!(no_curve.contains("A curve must give a point"), "{no_curve}");
    assert_eq!(adapter.watch("calls"), "0");
    assert!(go(&mut adapter, "continue").is_empty());
}

#[test]
fn a_pause_does_not_wait_for_a_long_rendering() {
    let program = r#"import { animate_rune, heart, make_cross, repeat_pattern, rotate } from "rune";
display("begun");
animate_rune(100, 30, t => rotate(t, repeat_pattern(7, make_cross, heart)));
"done";
"#;
    let (mut adapter, _folder) = launch(program, json!([]));
    adapter.event("output");
    assert!(go(&mut adapter, "pause").is_empty());
}

#[test]
fn without_the_launch_option_a_line_stands_for_each() {
    let mut adapter = Adapter::at_line(TWO_RUNES, 5);
    assert_eq!(adapter.output("console").matches("Rune. To save it").count(), 2);
    let refusal = adapter.refusal("sourcescope/view", json!({ "expression": "heart" }));
    assert!(refusal.contains("`media`"), "{refusal}");
}

const DRAWINGS: &str = r#"import { show, heart } from "rune";
const xs = list(1, 2);
draw_data(xs);
show(heart);
set_head(xs, 7);
draw_data(xs);
"done";
"#;

#[test]
fn a_drawing_of_data_is_taken_off_as_a_picture_is_and_shifts_no_number() {
    let (mut adapter, folder) = launch(DRAWINGS, json!([{ "line": 2 }, { "line": 7 }]));
    assert!(until_stop(&mut adapter).is_empty());
    let all = ["1000000001 from line 3", "1 from line 4", "1000000002 from line 6"];
    assert_eq!(go(&mut adapter, "continue"), all);
    assert_eq!(go(&mut adapter, "reverseContinue"), ["removed [1000000001,1,1000000002]"]);
    assert_eq!(go(&mut adapter, "continue"), all);

    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("data-001.svg").contains(">1<") && read("data-002.svg").contains(">7<"));
    assert!(folder.path().join("001.png").exists());
    assert_eq!(adapter.output("console").matches("│ 2 │ ╱ │").count(), 2);
}

#[test]
fn any_pair_or_array_can_be_viewed() {
    let program = "const xs = list(1, 2);\nconst row = [xs, xs, 3];\n0;";
    let (mut adapter, _folder) = launch(program, json!([{ "line": 3 }]));
    until_stop(&mut adapter);
    let scope = adapter.scope("Program");
    for name in ["xs", "row"] {
        assert_eq!(adapter.member(&scope, name)["__vscodeVariableMenuContext"], "viewable");
        let row = json!({ "variablesReference": scope["variablesReference"], "name": name });
        let item = adapter.ask("sourcescope/view", row);
        assert_eq!(item["kind"], "drawing");
        let svg = fs::read_to_string(text(&item["file"])).unwrap();
        assert_eq!(svg.matches(r#"middle">2<"#).count(), 1, "{svg}");
        assert!(!svg.contains("Program"), "{svg}");
    }
}

#[test]
fn only_the_first_drawings_of_a_flood_are_saved() {
    let program = "let i = 0;\nwhile (i < 250) { i = draw_data(i) + 1; }\ni;";
    let (mut adapter, folder) = launch(program, json!([{ "line": 1 }, { "line": 3 }]));
    until_stop(&mut adapter);
    assert_eq!(go(&mut adapter, "continue").len(), 200);
    assert_eq!(go(&mut adapter, "reverseContinue").len(), 1);
    assert_eq!(go(&mut adapter, "continue").len(), 200);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 200);
    let console = adapter.output("console");
    assert!(console.matches("are only text").count() == 1 && console.contains("249"), "{console}");
}
