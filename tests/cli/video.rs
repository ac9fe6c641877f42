//! `pix_n_flix`, judged by the pixels of the files that it saves.

use std::fs::{self, File};
use std::io::BufReader;

use serde_json::json;

use crate::support::Folder;

const OPENING: &str = r#"import { copy_image, install_filter, keep_aspect_ratio, set_dimensions, set_fps,
    set_loop_count, start, use_image_url, use_video_url } from "pix_n_flix";
"#;
const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const BLACK: [u8; 4] = [0, 0, 0, 255];
const FAINT: [u8; 4] = [1, 2, 3, 4];

/// Its own lines count from 3.
fn program(text: &str) -> Folder {
    Folder::with_main(format!("{OPENING}{text}"))
}

/// A row of pixels. Several frames make an animation, in which each lasts half a second.
fn png(frames: &[&[[u8; 4]]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frames[0].len() as u32, 1);
    encoder.set_color(png::ColorType::Rgba);
    if frames.len() > 1 {
        encoder.set_animated(frames.len() as u32, 0).unwrap();
        encoder.set_frame_delay(1, 2).unwrap();
    }
    let mut writer = encoder.write_header().unwrap();
    for frame in frames {
        writer.write_image_data(frame.as_flattened()).unwrap();
    }
    writer.finish().unwrap();
    bytes
}

struct Saved {
    size: (u32, u32),
    frames: Vec<Vec<[u8; 4]>>,
    seconds: f64,
}

fn saved(folder: &Folder) -> Saved {
    let file = BufReader::new(File::open(folder.path("out/001.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut saved = Saved { size: reader.info().size(), frames: Vec::new(), seconds: 0.0 };
    for _ in 0..reader.info().animation_control.map_or(1, |it| it.num_frames) {
        let mut pixels = vec![[0; 4]; (saved.size.0 * saved.size.1) as usize];
        reader.next_frame(pixels.as_flattened_mut()).unwrap();
        saved.frames.push(pixels);
        if let Some(control) = reader.info().frame_control {
            saved.seconds += f64::from(control.delay_num) / f64::from(control.delay_den);
        }
    }
    saved
}

fn filtered(text: &str, camera: &[&[[u8; 4]]]) -> Vec<Vec<[u8; 4]>> {
    let folder = program(&format!("{text}\nstart();")).with("camera.png", png(camera));
    let outcome = folder.run("run --camera camera.png --media out main.sjs");
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    saved(&folder).frames
}

#[test]
fn the_built_in_clip_has_colour_and_movement_for_three_seconds() {
    let folder = program("set_dimensions(40, 30);\nstart();\nset_fps(4);");
    let report = folder.run("run --format json --media out main.sjs").json();
    assert_eq!(
        (&report["media"][0]["kind"], &report["media"][0]["line"]),
        (&json!("animation"), &json!(4))
    );
    let Saved { size, frames, seconds } = saved(&folder);
    assert_eq!((size, frames.len(), seconds), ((40, 30), 12, 3.0));
    assert!(frames.windows(2).all(|two| two[0] != two[1]));
    for channel in 0..3 {
        let stands_out = |pixel: &[u8; 4]| {
            (0..3).all(|other| other == channel || pixel[other] < pixel[channel] / 2)
        };
        assert!(frames[0].iter().any(stands_out), "{channel}");
    }
}

#[test]
fn a_still_input_of_the_videos_size_gives_a_picture_pixel_for_pixel() {
    let mirror = "set_dimensions(3, 1); use_video_url('a.mp4');
        install_filter((src, dest) => { for (let x = 0; x < 3; x = x + 1) { dest[0][x] = src[0][2 - x]; } });";
    assert_eq!(filtered(mirror, &[&[RED, BLUE, FAINT]]), [[FAINT, BLUE, RED]]);
}

#[test]
fn an_input_of_another_shape_gets_bars_or_is_stretched() {
    assert_eq!(filtered("set_dimensions(3, 1);", &[&[RED]]), [[BLACK, RED, BLACK]]);
    assert_eq!(filtered("set_dimensions(3, 1); keep_aspect_ratio(false);", &[&[RED]]), [[RED; 3]]);
}

#[test]
fn a_moving_input_keeps_its_pace_and_is_played_as_often_as_the_program_asks() {
    let film = |text: &str| {
        filtered(&format!("set_dimensions(1, 1); set_fps(4); {text}"), &[&[RED], &[BLUE]]).concat()
    };
    assert_eq!(film(""), [RED, RED, BLUE, BLUE].repeat(3));
    assert_eq!(film("use_video_url('a.mp4'); set_loop_count(1);"), [RED, RED, BLUE, BLUE]);
    assert_eq!(film("use_image_url('a.png');"), [RED]);
}

#[test]
fn a_channel_out_of_range_is_0_and_draws_one_warning() {
    let folder = program(
        "set_dimensions(2, 1);
         function bright(src, dest) { dest[0][0] = [0.5, 1.5, 254.6, 255]; dest[0][1] = [7, 256, -1]; }
         install_filter(bright); start();",
    );
    for format in ["text", "json"] {
        let outcome = folder.run(&format!("run --format {format} --media out main.sjs"));
        let warning = "The filter `bright` has left 256 as the green of `dest[0][1]` in \
                       frame 1. A channel must be a number from 0 to 255, so this and 2 more";
        assert_eq!((outcome.status, outcome.stderr.matches("warning").count()), (0, 1));
        assert!(outcome.stderr.contains(warning), "{}", outcome.stderr);
        assert_eq!(saved(&folder).frames[29], [[0, 2, 255, 255], [7, 0, 0, 0]]);
    }
}

#[test]
fn what_the_filter_has_left_in_place_of_a_pixel_has_an_origin() {
    let folder =
        program("install_filter((src, dest) => {\ndest[1][1] =\nsrc[1][400];\n});\nstart();");
    let report = folder.run("run --format json main.sjs").json();
    let origin = report["errors"][0]["origin"].as_array().unwrap();
    assert_eq!((&report["errors"][0]["line"], &report["media"]), (&json!(7), &json!([])));
    let last = origin.last().unwrap();
    assert_eq!(last["line"], 5);
    assert!(last["explanation"].as_str().unwrap().contains("index 400 of an array of length 400"));
}

#[test]
fn the_limits_hold_inside_a_filter_and_for_its_images() {
    let error = |text: &str, flag: &str| {
        let report = program(text).run(&format!("run --format json {flag} main.sjs")).json();
        assert_eq!(report["errors"][0]["code"], "limit", "{report}");
        report["errors"][0]["line"].clone()
    };
    assert_eq!(
        error("start();\ninstall_filter((s, d) => { while (true) {} });", "--timeout 0.5"),
        4
    );
    assert_eq!(error("start();\nset_dimensions(1024, 1024);", "--max-memory 32"), 3);
    let slow = "start(); set_dimensions(1024, 1024); set_fps(60); install_filter((s, d) => 0);";
    assert_eq!(error(slow, "--timeout 0.2"), 3);
}

#[test]
fn frames_that_are_done_take_no_room_from_the_program() {
    // All the images together would take 150 MiB.
    let folder = program("set_dimensions(100, 60); set_fps(60); start();");
    assert_eq!(folder.run("run --max-memory 2 --media out main.sjs").status, 0);
    assert_eq!(saved(&folder).frames.len(), 180);
}

#[test]
fn a_camera_that_cannot_be_read_is_refused_before_the_run() {
    let whole = png(&[&[RED; 50]]);
    let mut huge = Vec::new();
    let mut writer = png::Encoder::new(&mut huge, 6000, 5000).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[]).unwrap();
    drop(writer);
    let folder = program("display(1); start();")
        .with("short.png", &whole[..whole.len() - 20])
        .with("short.jpg", [0xff, 0xd8, 0xff, 0xe0])
        .with("short.gif", "GIF89a")
        .with("film.mp4", "....ftypisom")
        .with("huge.png", huge);
    File::create(folder.path("long.png")).unwrap().set_len((64 << 20) + 1).unwrap();
    for (file, reason) in [
        ("absent.png", "there is no such file"),
        (".", "it is a folder"),
        ("short.png", "it is a PNG that is damaged or cut short"),
        ("short.jpg", "it is a JPEG that is damaged or cut short"),
        ("short.gif", "it is a GIF that is damaged or cut short"),
        ("film.mp4", "it is not a PNG, a JPEG or a GIF"),
        ("huge.png", "it has 6000 by 5000 pixels, which is more than the limit of 25 million"),
        ("long.png", "it is larger than the limit of 64 MiB"),
    ] {
        let outcome = folder.run(&format!("run --camera {file} main.sjs"));
        let message = format!("The camera {file} cannot be read: {reason}.");
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""));
        assert!(outcome.stderr.contains(&message), "{}", outcome.stderr);
    }
}

#[test]
fn the_root_holds_for_the_camera() {
    let folder = Folder::new().with("work/main.sjs", "1;").with("camera.png", png(&[&[RED]]));
    fs::copy(folder.path("camera.png"), folder.path("work/camera.png")).unwrap();
    for command in ["run", "repl", "debug", "trace", "diagram"] {
        let with =
            |camera| folder.run(&format!("{command} --root work --camera {camera} work/main.sjs"));
        assert_eq!(with("work/camera.png").status, 0, "{command}");
        let outcome = with("work/../camera.png");
        assert_eq!(outcome.status, 2, "{command}");
        assert!(outcome.stderr.contains("outside the folder that `--root` names"), "{command}");
    }
}

#[test]
fn the_repl_plays_a_video_after_each_entry_that_has_started_one() {
    let entries =
        "set_dimensions(2, 2);\nstart(); head(1);\n1;\nstart();\n2;\nset_fps(1); start();\n";
    let outcome = program("").run_with_input("repl main.sjs", entries);
    let videos: Vec<&str> = outcome.stderr.lines().filter(|it| it.starts_with("Video")).collect();
    assert_eq!(videos.len(), 2, "{}", outcome.stderr);
    assert!(videos[0].starts_with("Video of 30 frames") && videos[1].starts_with("Video of 3 "));
}

#[test]
fn a_diagram_has_one_box_for_an_image_unless_that_is_tiny() {
    let diagram = |size: &str| {
        let text =
            format!("set_dimensions({size}); install_filter((src, dest) => {{\n1; }});\nstart();");
        program(&text).run("diagram main.sjs --line 4").stdout
    };
    assert_eq!(diagram("400, 300").matches("image 400×300").count(), 2);
    assert_eq!(diagram("2, 2").matches("│ 0 │ 0 │ 0 │ 255 │").count(), 4);
}

#[test]
fn testing_and_marking_play_no_video() {
    let folder =
        program("const one = 1;\ninstall_filter((src, dest) => error('played')); start();")
            .with("main.test.sjs", "one; // returns 1\n");
    assert_eq!(folder.run("run main.sjs").status, 1);
    assert_eq!(folder.run("test main.test.sjs").status, 0);
    let report = folder.run("mark --format json main.test.sjs main.sjs").json();
    assert_eq!(report["submissions"][0]["marks"], 1, "{report}");
}
