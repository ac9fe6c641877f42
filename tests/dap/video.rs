//! The debugger inside a video's filter, which runs when the program has ended.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use super::adapter::{Adapter, list, text};

const DARKEN: &str = r#"import { get_video_time, install_filter, pause_at, red_of, start } from "pix_n_flix";
function darken(src, dest) {
    const red = red_of(src[0][0]);
    dest[0][0] = [red / 2, 300, 0, 255];
}
install_filter(darken);
start();
pause_at(300);
"#;

#[test]
fn a_breakpoint_stops_in_each_frame_going_forwards_and_back() {
    let mut adapter = Adapter::at_line(DARKEN, 4);
    let frames = adapter.frames();
    assert_eq!((frames.len(), &frames[1]["line"]), (2, &json!(7)));
    let mut times = Vec::new();
    for command in ["continue", "continue", "reverseContinue", "reverseContinue"] {
        adapter.go(command);
        times.push(adapter.watch("get_video_time()"));
    }
    assert_eq!(times, ["100", "200", "100", "0"]);
    assert_eq!(adapter.watch("dest[0][0]"), "[0, 0, 0, 255]");
}

#[test]
fn a_channel_is_followed_back_to_the_camera() {
    let mut adapter = Adapter::at_line(DARKEN, 4);
    let frame = adapter.frames()[0]["id"].clone();
    let origin =
        adapter.ask("sourcescope/origin", json!({ "expression": "red", "frameId": frame }));
    let steps = list(&origin["steps"]);
    assert!(steps.iter().any(|step| step["line"] == 3), "{origin}");
    let last = steps.last().unwrap();
    assert_eq!(last["line"], 7);
    adapter.ask("sourcescope/goToOrigin", json!({ "id": last["id"] }));
    adapter.stop();
    assert_eq!(adapter.frames()[0]["line"], 7);
}

#[test]
fn an_image_of_120_000_pixels_can_be_viewed_and_opened_and_keeps_its_diagram_small() {
    let folder = TempDir::new().unwrap();
    let options = json!({ "media": folder.path() });
    let mut adapter = Adapter::running(DARKEN, options, json!([{ "line": 4 }]));
    adapter.stop();
    let frame = adapter.frames()[0]["id"].clone();
    let item = adapter.ask("sourcescope/view", json!({ "expression": "src", "frameId": frame }));
    assert_eq!(item["title"], "Image of 400 by 300 pixels");
    assert!(fs::metadata(text(&item["file"])).unwrap().len() > 0);
    assert!(adapter.environment(0).concat().len() < 2000);
    let diagram = adapter.ask("sourcescope/diagram", json!({ "frameId": frame, "format": "svg" }));
    let svg = diagram.to_string();
    assert!(svg.len() < 50_000 && svg.matches("data:image/png").count() == 2, "{svg}");
}

#[test]
fn the_video_comes_once_with_its_warning() {
    let folder = TempDir::new().unwrap();
    let mut adapter = Adapter::running(DARKEN, json!({ "media": folder.path() }), json!([]));
    let item = adapter.event("sourcescope/media");
    assert_eq!(
        (&item["kind"], &item["frames"], &item["line"]),
        (&json!("animation"), &json!(3), &json!(7))
    );
    adapter.event("terminated");
    assert_eq!(adapter.output("stderr").matches("300 as the green").count(), 1);
}

#[test]
fn the_option_camera_names_a_file_beside_the_program() {
    let mut adapter = Adapter::new(DARKEN);
    let program = text(&adapter.source("main.sjs")["path"]);
    let options = json!({ "program": program, "camera": "camera.png" });
    assert!(adapter.refusal("launch", options).ends_with("cannot be read: there is no such file."));

    let file = fs::File::create(program.replace("main.sjs", "camera.png")).unwrap();
    let mut encoder = png::Encoder::new(file, 4, 3);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.write_header().unwrap().write_image_data(&[77; 12]).unwrap();
    adapter.launch(json!({ "camera": "camera.png" }));
    adapter.set_breakpoints(json!([{ "line": 4 }]));
    adapter.ask("configurationDone", json!({}));
    adapter.stop();
    assert_eq!(adapter.watch("red"), "77");
}
