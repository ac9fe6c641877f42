//! A course's folder on the command line. What its programs mean is tested in `tests/programs/course`.

use std::fs;

use serde_json::json;

use crate::support::Folder;

const ANSWERS: &str =
    "// Question 1\nconst a = twice(1);\na;\n// Question 2\nconst a = twice(2);\na;\n";
const GIVEN: &str = "const twice = n => 2 * n;\n";

fn course() -> Folder {
    Folder::new()
        .with(
            "sourcescope.toml",
            "chapter = 2\nparts = true\nprelude = \"given.js\"\nexclude = [\"old/\"]\n",
        )
        .with("given.js", GIVEN)
        .with("week 1/answers.js", ANSWERS)
        .with("answers.js", ANSWERS)
        .with("old/broken.js", "var  x")
}

#[test]
fn a_folder_gives_its_js_files_but_not_the_excluded_ones() {
    let folder = course().with("node_modules/sicp/index.js", "var  x");
    assert_eq!(folder.run("check .").stdout, "Checked 3 files: no errors.\n");
    assert_eq!(folder.run("fmt .").stdout, "3 files: 3 already formatted.\n");
}

#[test]
fn the_settings_are_found_above_the_current_folder() {
    let folder = course();
    let mut command = folder.command("run answers.js");
    command.current_dir(folder.path("week 1"));
    assert_eq!(crate::support::Outcome::of(command, "").stdout, "4\n");
}

#[test]
fn js_files_that_are_passed_over_are_counted_and_alone_they_are_trouble() {
    let folder = Folder::new().with("a.js", "1;\n").with("b.js", "2;\n");
    for command in ["check .", "check --format json .", "fmt ."] {
        let outcome = folder.run(command);
        assert_eq!(outcome.status, 2, "{outcome:?}");
        assert!(outcome.stderr.contains("Passed over 2 `.js` files"), "{outcome:?}");
        assert!(
            outcome.stderr.contains("sourcescope init") && !outcome.stdout.contains("no errors")
        );
    }
    let folder = folder.with("b.js", "// Source §1\n2;\n");
    for command in ["check .", "fmt ."] {
        let outcome = folder.run(command);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        assert!(outcome.stdout.contains("Passed over 1 `.js` file. To include it"), "{outcome:?}");
    }
    assert_eq!(
        folder.run("check --format json .").json(),
        json!({ "diagnostics": [], "passedOver": 1 })
    );
}

#[test]
fn a_mistake_in_the_settings_is_reported_once_at_its_line_and_stops_everything() {
    let folder = course().with("sourcescope.toml", "\u{feff}# Ours\r\nmodules = \"runes\"\r\n");
    let folder = folder.with("old/broken.js", "1+1;");
    for (command, field) in [("check .", "diagnostics"), ("run answers.js", "errors")] {
        let found = folder.run(&format!("{command} --format json")).json()[field].take();
        let [only] = &found.as_array().unwrap()[..] else { panic!("{found}") };
        assert_eq!((&only["code"], &only["line"]), (&json!("settings"), &json!(2)));
        assert!(only["file"].as_str().unwrap().ends_with("sourcescope.toml"));
    }
    for command in ["fmt .", "fmt old", "repl", "debug answers.js", "diagram answers.js"] {
        let outcome = folder.run(command);
        assert_eq!(outcome.status, 1, "{command}");
        assert!(outcome.stderr.contains("Did you mean `rune`?"), "{outcome:?}");
    }
    assert_eq!(fs::read_to_string(folder.path("old/broken.js")).unwrap(), "1+1;");
}

#[test]
fn an_unknown_setting_is_only_a_warning() {
    let folder = Folder::with_main("1;").with("sourcescope.toml", "part = true");
    let checked = folder.run("check --format json sourcescope.toml");
    let found = &checked.json()["diagnostics"][0];
    assert_eq!(
        (checked.status, &found["code"], &found["severity"]),
        (0, &json!("settings"), &json!("warning"))
    );
    assert_eq!(folder.run("run main.sjs").stdout, "1\n");
}

#[test]
fn init_writes_what_the_programs_need_and_never_overwrites() {
    let folder = Folder::new()
        .with("given.js", GIVEN)
        .with("week1/answers.js", ANSWERS)
        .with("week2/picture.js", "show(heart);")
        .with("week2/unfinished.js", "const a = ;")
        .with("site.js", "document.title = 'a';")
        .with("other/sourcescope.toml", "")
        .with("other/sound.js", "play(violin(60, 1));");
    let first = folder.run("init");
    let written = fs::read_to_string(folder.path("sourcescope.toml")).unwrap();
    insta::assert_snapshot!(format!("{}\n{written}", first.stdout));
    assert_eq!(first.stderr, "To see the errors, run `sourcescope check .`.\n");
    assert_eq!(folder.run("run week1/answers.js").stdout, "4\n");

    let again = folder.run("init .");
    assert!(again.status == 2 && again.stderr.contains("exists already"), "{again:?}");
    assert_eq!(fs::read_to_string(folder.path("sourcescope.toml")).unwrap(), written);
    assert_eq!(folder.run("init absent").status, 2);
    assert!(folder.run("init week2").stdout.contains("takes the place of sourcescope.toml"));
}

#[test]
fn which_says_whether_a_file_is_source() {
    let folder = course();
    let answer = folder.run("which --format json answers.js").json();
    assert_eq!(
        (&answer["source"], &answer["reason"], &answer["chapter"]),
        (&json!(true), &json!("settings"), &json!(2))
    );
    assert!(answer["prelude"].as_str().unwrap().ends_with("given.js"));
    assert_eq!(folder.run("which --format json new.js").json()["source"], true);
    assert_eq!(
        folder.run("which old/broken.js").stdout.lines().next(),
        Some("old/broken.js is not taken as Source, because it is excluded.")
    );

    let plain = Folder::new().with("a.js", "display(1);").run("which --format json a.js").json();
    let expected = json!({
        "source": false, "reason": null, "settings": null, "prelude": null,
        "chapter": 4, "variant": "default", "looksLikeSource": true,
    });
    assert_eq!(plain, expected);
}

#[test]
fn the_repl_has_the_folders_chapter_and_prelude() {
    let folder = course()
        .with("given.js", "display(\"given\");\nconst twice = n => 2 * n;\n")
        .with("more.js", "export const four = twice(2);");
    let typed =
        "twice(1)\nimport { four } from './more.js'\nconst twice = four\ntwice\nlet a = 1\n";
    let outcome = folder.run_with_input("repl", typed);
    assert_eq!(outcome.stdout, "\"given\"\n2\nundefined\nundefined\n4\n");
    assert!(outcome.stderr.contains("this program is in Source §2"), "{outcome:?}");
}

#[test]
fn the_diagram_has_a_frame_for_the_prelude_the_prepend_and_each_part() {
    let prepend = "// PREPEND\nconst rate = 1;\n// END PREPEND -- DO NOT EDIT PREPEND\n";
    let drawn =
        course().with("answers.js", format!("{prepend}{ANSWERS}")).run("diagram answers.js").stdout;
    let lines = ["Prelude given.js", "Prepend", "Question 1", "a := 2", "Question 2", "a := 4"]
        .map(|text| drawn.find(text).unwrap_or_else(|| panic!("no {text} in\n{drawn}")));
    assert!(lines.is_sorted(), "{drawn}");
}

#[test]
fn fmt_leaves_a_prepend_as_it_is() {
    let prepend = "// PREPEND\nlet  a=1;  \n\n\n\n// END PREPEND -- DO NOT EDIT PREPEND \n";
    let outcome = Folder::new().run_with_input("fmt -", &format!("{prepend}\na+1;"));
    assert_eq!(outcome.stdout, format!("{prepend}\na + 1;\n"));
}

#[test]
fn a_dash_is_a_program_on_standard_input_in_the_current_folder() {
    let folder = course();
    assert_eq!(folder.run_with_input("run -", ANSWERS).stdout, "4\n");
    assert!(folder.run_with_input("diagram -", ANSWERS).stdout.contains("Question 2"));
    let found = folder.run_with_input("check --format json -", "twice(lost);").json();
    assert_eq!(found["diagnostics"][0]["file"], "<stdin>");
    assert!(folder.run("debug -").stderr.contains("must be a file"));
}

#[cfg(unix)]
#[test]
fn a_linked_program_finds_its_imports_and_settings_beside_the_link_or_else_its_target() {
    let program = "import { a } from './a.js'; import { b } from './b.js'; twice(a + b);";
    let folder = Folder::new()
        .with("real/sourcescope.toml", "prelude = 'given.js'")
        .with("real/given.js", GIVEN)
        .with("real/main.js", program)
        .with("real/a.js", "export const a = 1;")
        .with("real/b.js", "export const b = 2;")
        .with("b.js", "export const b = 20;");
    std::os::unix::fs::symlink("real/main.js", folder.path("link.js")).unwrap();
    assert_eq!(folder.run("run link.js").stdout, "42\n");
}

#[test]
fn every_command_stands_on_a_chain_of_preludes() {
    let folder = Folder::with_main("add(one);\n")
        .with("sourcescope.toml", "prelude = ['1.js', '2.js']")
        .with("1.js", "const one = 1; const two = 2;")
        .with("2.js", "const ten = 10; const add = n => n + two + ten;");
    assert_eq!(folder.run("run main.sjs").stdout, "13\n");
    assert_eq!(folder.run_with_input("repl", "one;\nadd(two);\n").stdout, "1\n14\n");
    let steps = folder.run("reduce main.sjs").stdout;
    assert!(steps.contains("3 + 10") && steps.contains("13;"), "{steps}");
    assert!(folder.run("trace main.sjs").stdout.contains("add(1)"));
    assert!(folder.run("diagram main.sjs").stdout.matches("Prelude").count() > 1);
    assert!(folder.run("which main.sjs").stdout.ends_with("is 2.js.\nThat stands on 1.js.\n"));
    let found = folder.run("which --format json main.sjs").json();
    assert!(found["prelude"].as_str().unwrap().ends_with("2.js"));
}
