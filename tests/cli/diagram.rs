use std::fs;

use crate::support::Folder;

const FACTORIAL: &str = "\
function factorial(n) {
    return n === 1 ? 1 : n * factorial(n - 1);
}
const result = display(factorial(3));
";

#[test]
fn the_end_is_drawn_and_the_programs_output_goes_aside() {
    let outcome = Folder::with_main(FACTORIAL).run("diagram main.sjs");
    assert_eq!((outcome.status, &*outcome.stderr), (0, "6\n"));
    assert!(outcome.stdout.starts_with("   ╭") && outcome.stdout.contains("result := 6"));
    assert!(!outcome.stdout.contains("E1"));
}

#[test]
fn a_line_is_drawn_when_it_is_first_reached_or_at_a_later_hit() {
    let folder = Folder::with_main(FACTORIAL);
    let first = folder.run("diagram main.sjs --line 2").stdout;
    assert!(first.contains("n: 3") && !first.contains("n: 2") && first.contains("*unassigned*"));
    let deepest = folder.run("diagram main.sjs --line 2 --hit 3 --show-control-and-stash").stdout;
    assert_eq!(deepest.matches("pending").count(), 2);
    assert!(deepest.contains("n: 1") && deepest.contains("│ * ") && deepest.contains("│ 3 "));
}

#[test]
fn finished_calls_are_drawn_on_request() {
    let drawing = Folder::with_main(FACTORIAL).run("diagram main.sjs --show-unreachable").stdout;
    assert_eq!(drawing.matches("unreachable").count(), 3);
}

#[test]
fn the_format_follows_the_output_file_unless_it_is_given() {
    let folder = Folder::with_main(FACTORIAL);
    let svg = folder.run("diagram main.sjs --format svg").stdout;
    assert!(svg.starts_with("<svg "));
    for (arguments, is_svg) in [("a.svg", true), ("b.txt", false), ("c.svg --format text", false)] {
        let outcome = folder.run(&format!("diagram main.sjs -o {arguments}"));
        assert_eq!((outcome.status, &*outcome.stdout), (0, ""));
        assert_eq!(fs::read_to_string(folder.path(&arguments[..5])).unwrap() == svg, is_svg);
    }
}

#[test]
fn a_program_that_fails_or_runs_out_of_time_is_drawn_where_it_stopped() {
    let failed = Folder::with_main("const f = x => head(x);\nf(7);").run("diagram main.sjs");
    assert!(failed.status == 1 && failed.stderr.contains("`head` expects"), "{failed:?}");
    assert!(failed.stdout.contains("x: 7"));

    let endless =
        Folder::with_main("const f = x => f(x);\nf(7);").run("diagram main.sjs --timeout 0.1");
    assert!(endless.status == 1 && endless.stderr.contains("time limit"), "{endless:?}");
    assert!(endless.stdout.contains("x: 7"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let folder = Folder::with_main(FACTORIAL).with("wrong.sjs", "const x = ;");
    for (arguments, status, reason) in [
        ("main.sjs --line 2 --hit 4", 1, "after reaching line 2 only 3 times, but `--hit` is 4"),
        ("main.sjs --line 9", 2, "no code on line 9"),
        ("main.sjs --line 0", 2, "--line"),
        ("main.sjs --hit 2", 2, "--line"),
        ("main.sjs --format png", 2, "svg, text"),
        ("main.sjs -o ./main.sjs", 2, "would overwrite the program"),
        ("main.sjs -o nowhere/a.svg", 2, "cannot be written"),
        ("missing.sjs", 2, "cannot be read"),
        ("wrong.sjs", 1, "syntax"),
    ] {
        let outcome = folder.run(&format!("diagram {arguments}"));
        assert_eq!((outcome.status, &*outcome.stdout), (status, ""), "{arguments}");
        assert!(outcome.stderr.contains(reason), "{outcome:?}");
    }
    assert_eq!(fs::read_to_string(folder.path("main.sjs")).unwrap(), FACTORIAL);
}

#[test]
fn each_file_has_a_program_frame() {
    let folder = Folder::with_main("import { f } from './lib.sjs';\nconst y = f(1);")
        .with("lib.sjs", "export const f = x => x + 1;");
    let drawing = folder.run("diagram main.sjs").stdout;
    assert!(drawing.contains("Program main.sjs") && drawing.contains("Program lib.sjs"));
    assert_eq!(drawing.matches("(●)(●)").count(), 1);
}

#[test]
fn the_terminal_debugger_draws_and_saves() {
    let folder = Folder::with_main(FACTORIAL);
    let commands = "diagram control\ndiagram unreachable my picture.svg\ndiagram what\nquit\n";
    let screen = folder.run_with_input("debug main.sjs --break 2", commands).stdout;
    assert!(screen.contains("║ E1 factorial ║") && screen.contains("│ Stash"), "{screen}");
    assert!(screen.contains("Write `diagram [unreachable] [control] [FILE.svg]`."));
    assert!(fs::read_to_string(folder.path("my picture.svg")).unwrap().contains(">E1</text>"));
}

#[test]
fn draw_data_is_no_part_of_the_output() {
    let program = "display(1);\nhead(draw_data(pair(2, 3)));\n";
    let folder = Folder::with_main(program);
    let pair = "│ 2 │ 3 │";
    let run = folder.run("run main.sjs");
    assert!(run.stdout == "1\n2\n" && run.stderr.contains(pair), "{run:?}");
    let json = folder.run("run main.sjs --format json");
    assert!(json.json()["output"] == "1\n" && json.stderr.contains(pair), "{json:?}");
    assert!(folder.run_with_input("repl", program).stdout.contains(pair));
    assert!(folder.run("debug main.sjs").stdout.contains(pair));
}

#[test]
fn draw_data_is_saved_apart_from_the_pictures() {
    let program = "import { show, heart } from 'rune';\ndraw_data(list('<a>'));\nshow(heart);";
    let folder = Folder::with_main(program);
    let listed = folder.run("run main.sjs --media out --format json").json()["media"].take();
    assert_eq!(listed.as_array().unwrap().len(), 1);
    assert!(listed[0]["file"].as_str().unwrap().ends_with("001.png"), "{listed}");
    let svg = fs::read_to_string(folder.path("out/data-001.svg")).unwrap();
    assert!(svg.contains("&lt;a&gt;") && !svg.contains("Program"), "{svg}");

    let told = folder.run("run main.sjs --media out").stderr;
    assert!(told.contains("Box-and-pointer diagram, from line 2: saved as out"), "{told}");
    folder.run_with_input("debug main.sjs --media viewed", "view [1, 2, 3]\nquit\n");
    assert!(folder.path("viewed/data-001.svg").exists());
}

#[test]
fn each_run_saves_only_its_first_drawings() {
    let folder = Folder::with_main("for (let i = 0; i < 210; i = i + 1) { draw_data(i); }");
    let told = folder.run("run main.sjs --media out").stderr;
    assert!(told.matches("are only text").count() == 1 && told.contains("209"), "{told}");
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 200);

    let entries = "for_each(draw_data, enum_list(1, 210));\ndraw_data(0);\n";
    folder.run_with_input("repl --media typed", entries);
    assert_eq!(fs::read_dir(folder.path("typed")).unwrap().count(), 201);
}

#[test]
fn a_line_that_is_passed_on_is_named() {
    let folder = Folder::with_main("function f(x) {\n    return x;\n}\nf(1);");
    let note = "note: Line 3 has nothing to stop at, so this draws line 4.\n";
    assert_eq!(folder.run("diagram main.sjs --line 3").stderr, note);
    assert_eq!(folder.run("diagram main.sjs --line 4").stderr, "");
}

#[test]
fn the_programs_value_is_on_the_stash_at_the_end() {
    let folder = Folder::with_main("const adder = n => m => n + m;\nadder(4);");
    let drawing = folder.run("diagram main.sjs --show-unreachable").stdout;
    assert!(drawing.contains("on the stash") && drawing.contains("n: 4"), "{drawing}");
    assert!(
        drawing.matches("(●)(●)").count() == 2 && !drawing.contains("unreachable"),
        "{drawing}"
    );
    assert!(folder.run("diagram main.sjs").stdout.contains("n: 4"));

    let number = Folder::with_main("6 * 7;").run("diagram main.sjs --show-control-and-stash");
    assert!(number.stdout.contains("│ 42"), "{number:?}");
}
