use std::fs;

use serde_json::json;

use crate::support::Folder;

const ALL_KINDS: &str = r#"import { show, heart, animate_rune, scale } from "rune";
import { noise_sound, play } from "sound";
const draw = rune =>
    show(rune);
draw(heart);
play(noise_sound(0.1));
animate_rune(1, 2, t => scale(1 - t, heart));
"#;

#[test]
fn media_are_saved_in_order_and_are_the_same_on_every_run() {
    let folder = Folder::with_main(ALL_KINDS);
    let report = folder.run("run --format json --media out main.sjs").json();
    let in_out = |name: &str| format!("out{}{name}", std::path::MAIN_SEPARATOR);
    let expected = json!([
        { "kind": "picture", "file": in_out("001.png"), "line": 4 },
        { "kind": "sound", "file": in_out("002.wav"), "line": 6 },
        { "kind": "animation", "file": in_out("003.png"), "line": 7 },
    ]);
    assert_eq!(report["media"], expected);
    assert!(
        folder.run("run --media again main.sjs").stderr.contains("Rune, from line 4: saved as")
    );
    for (name, mark) in [("001.png", "IHDR"), ("002.wav", "WAVE"), ("003.png", "acTL")] {
        let bytes = fs::read(folder.path("out").join(name)).unwrap();
        assert!(bytes.windows(4).any(|window| window == mark.as_bytes()), "{name}");
        assert!(bytes == fs::read(folder.path("again").join(name)).unwrap(), "{name}");
    }
    assert_eq!(fs::metadata(folder.path("out/002.wav")).unwrap().len(), 44 + 2 * 4410);
}

#[test]
fn without_a_folder_nothing_is_saved_and_a_line_says_how() {
    let folder = Folder::with_main(ALL_KINDS);
    let outcome = folder.run("run main.sjs");
    assert_eq!(outcome.stdout, "<AnimatedRune>\n");
    let second = "Sound of 0.1 s, from line 6. To save it, run with `--media DIR`.";
    assert_eq!(outcome.stderr.lines().nth(1), Some(second));
    assert!(folder.run("run --format json main.sjs").json()["media"][0]["file"].is_null());
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let outcome = Folder::with_main(ALL_KINDS).run("run --media main.sjs main.sjs");
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("main.sjs cannot be written"), "{}", outcome.stderr);
}

#[test]
fn a_time_limit_gets_through_sampling_and_drawing() {
    for program in [
        "import { play, violin } from \"sound\";\nplay(violin(60, 600));",
        "import { animate_rune, heart, make_cross, repeat_pattern, rotate } from \"rune\";
         animate_rune(100, 30, t => rotate(t, repeat_pattern(7, make_cross, heart)));",
    ] {
        let command = "run --format json --media out --timeout 0.3 main.sjs";
        let folder = Folder::with_main(program);
        let report = folder.run(command).json();
        assert_eq!(report["errors"][0]["code"], "limit", "{report}");
        assert_eq!(report["errors"][0]["line"], 2);
        assert_eq!(report["media"], json!([]));
        assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn drawing_and_saving_stay_within_the_promised_memory() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let imports = r#"import { heart, overlay, rotate, repeat_pattern, make_cross, show } from "rune";
                     import { animate_curve, draw_connected, make_point } from "curve";"#;
    for program in [
        "show(repeat_pattern(30, make_cross, heart));",
        "show(repeat_pattern(24, r => overlay(rotate(0.1, r), rotate(1, r)), heart));",
        "const fine = repeat_pattern(12, make_cross, heart);
         const twice = r => overlay(r, r);
         show(repeat_pattern(12, r => overlay(r, twice(rotate(0.1, fine))), heart));",
        "const scribble = t => make_point(math_random(), math_random());
         animate_curve(10, 30, draw_connected(100), t => scribble);",
    ] {
        let folder = Folder::with_main(format!("{imports}{program} display(0); prompt(\"\");"));
        let mut command = folder.command("run --max-memory 16 --media out main.sjs");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().unwrap();
        let mut displayed = BufReader::new(process.stdout.take().unwrap()).lines();
        assert_eq!(displayed.next().unwrap().unwrap(), "0", "{program}");
        let peak = crate::support::kibibytes(&process, "VmHWM") / 1024;
        assert!(process.wait().unwrap().success());
        assert!(peak <= 16 * 3 / 2 + 32, "{peak} MiB for {program}");
    }
}

#[test]
fn a_limit_that_leaves_no_room_for_drawing_is_an_error_at_the_call() {
    for program in [
        "import { heart, show } from \"rune\";\nshow(heart);",
        "import { draw_points, unit_circle } from \"curve\";\ndraw_points(9)(unit_circle);",
    ] {
        let folder = Folder::with_main(program);
        let report = folder.run("run --format json --max-memory 4 main.sjs").json();
        assert_eq!(report["errors"][0]["code"], "limit", "{report}");
        assert_eq!(report["errors"][0]["line"], 2);
        assert_eq!(folder.run("run --max-memory 6 main.sjs").status, 0);
    }
}

#[test]
fn the_repl_keeps_a_module_from_one_entry_to_the_next() {
    let entries = "import { heart } from \"rune\";\nimport { show, heart as same } from \"rune\";
                   show(heart) === same\nimport { get_matrix } from \"sound_matrix\";\nget_matrix()\n";
    let folder = Folder::new();
    let outcome = folder.run_with_input("repl --media out", entries);
    assert!(outcome.stdout.contains("true\n"), "{}", outcome.stdout);
    assert!(outcome.stderr.contains("runs only on Source Academy"), "{}", outcome.stderr);
    assert!(folder.path("out/001.png").exists());
}

#[test]
fn the_terminal_debugger_views_a_value_and_draws_nothing_twice() {
    let commands = "view scale(0.5, heart)\nview 7\nreverse\ncontinue\nquit\n";
    let outcome = Folder::with_main(ALL_KINDS).run_with_input("debug main.sjs --break 6", commands);
    assert_eq!(outcome.stderr.matches("Rune, from line 4").count(), 1, "{}", outcome.stderr);
    assert_eq!(outcome.stderr.matches("Rune, from line 6").count(), 1, "{}", outcome.stderr);
    assert!(outcome.stdout.contains("can be viewed, and not `7`"), "{}", outcome.stdout);
}

#[test]
fn a_diagram_has_a_picture_of_each_rune() {
    let program = "import { heart, red } from \"rune\";\nconst a = red(heart);\nconst b = a;";
    let folder = Folder::with_main(program);
    let svg = folder.run("diagram --format svg main.sjs").stdout;
    assert_eq!(svg.matches("href=\"data:image/png;base64,").count(), 2);
    assert_eq!(folder.run("diagram --format text main.sjs").stdout.matches("<Rune>").count(), 2);
    let drawer = "import { draw_points } from \"curve\";\nconst draw = draw_points(20);";
    let drawing = Folder::with_main(drawer).run("diagram main.sjs").stdout;
    assert!(drawing.contains("draw := <RenderFunction(20)>"), "{drawing}");
}

#[test]
fn the_examples_are_clean_and_make_what_they_say() {
    for (name, kinds) in [
        ("runes", "picture"),
        ("depth", "picture picture animation"),
        ("curves", "picture picture animation"),
        ("tune", "sound"),
        ("plots", "picture picture"),
        ("video", "animation"),
    ] {
        let path = format!("{}/examples/modules/{name}.sjs", env!("CARGO_MANIFEST_DIR"));
        let folder = Folder::with_main(fs::read(path).unwrap());
        assert_eq!(folder.run("check --format json main.sjs").json()["diagnostics"], json!([]));
        assert_eq!(folder.run("fmt --check main.sjs").status, 0, "{name}");
        let report = folder.run("run --format json main.sjs").json();
        let made =
            report["media"].as_array().unwrap().iter().map(|it| it["kind"].as_str().unwrap());
        assert_eq!(made.collect::<Vec<_>>().join(" "), kinds, "{report}");
    }
}
