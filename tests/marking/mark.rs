//! `sourcescope mark`, with a file of tests.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, Outcome};

const TESTS: &str = "\
// Test one (2 marks)
f(1); // returns 2
// Test secret name (0.5 marks, hidden)
f(4711); // returns 9422
";
const RIGHT: &str = "const f = x => 2 * x;";

fn class() -> Folder {
    Folder::new().with("a.test.js", TESTS)
}

fn rows(folder: &Folder, submissions: &str) -> Vec<Value> {
    let outcome = folder.run(&format!("mark --format json a.test.js {submissions}"));
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    serde_json::from_value(outcome.json()["submissions"].take()).unwrap()
}

fn column(rows: &[Value], field: &str) -> Value {
    rows.iter().map(|row| row[field].clone()).collect()
}

fn marks(folder: &Folder, submissions: &str) -> Value {
    column(&rows(folder, submissions), "marks")
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn submissions_are_taken_as_they_come() {
    let utf16: Vec<u8> =
        "\u{feff}// é\r\nconst f = x => 2 * x;".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = class()
        .with("s/A. Zoë Müller_17_assignsubmission_file_/A.js", RIGHT)
        .with("s/A. Zoë Müller_17_assignsubmission_file_/scratch.js", "")
        .with("s/b/unpacked/answer (1).sjs", RIGHT)
        .with("s/b/__MACOSX/unpacked/._a.js", "\0")
        .with("s/b/a.test.js", "")
        .with("s/b/sourcescope.toml", "exclude = ['*']")
        .with("s/c_LATE_12_34_a-1.js", utf16)
        .with("s/d/x.js", RIGHT)
        .with("s/d/y.js", RIGHT)
        .with("s/e/notes.pdf", "")
        .with("s/f.js", " \n")
        .with("s/g.js", b"PK\x03\x04\0\0")
        .with("s/h.js", " ".repeat(2 << 20));
    let rows = rows(&folder, "s/* s/i.js");
    let names = ["A. Zoë Müller_17", "b", "c_LATE_12_34_a-1", "d", "e", "f", "g", "h", "i"];
    assert_eq!(column(&rows, "name"), json!(names));
    assert_eq!(column(&rows, "marks"), json!([2.5, 2.5, 2.5, 0, 0, 0, 0, 0, 0]));
    let why =
        json!([null, null, null, "ambiguous", "missing", "empty", "binary", "huge", "missing"]);
    assert_eq!(column(&rows, "unmarked"), why);
    assert!(rows.iter().all(|row| row["outOf"] == 2.5 && row["tests"][1]["hidden"] == true));
}

#[test]
fn files_of_one_name_go_by_their_folders_and_each_gets_its_feedback() {
    let folder = class().with("x/ann/a.js", RIGHT).with("y/Ann/a.js", "1;").with("bob.js", RIGHT);
    let rows = rows(&folder, "x/ann/a.js y/Ann/a.js *.js --feedback out");
    assert_eq!(column(&rows, "name"), json!(["ann", "Ann", "bob"]));
    assert!(read(&folder, "out/ann.txt").starts_with("ann: 2.5 of 2.5 marks\n"));
    assert!(read(&folder, "out/Ann (2).txt").starts_with("Ann: 0 of 2.5 marks\n"));
}

#[test]
fn two_files_that_moodle_names_for_one_student_keep_that_name() {
    let folder = class()
        .with("s/Ann_7_assignsubmission_file_a.js", RIGHT)
        .with("s/Ann_7_assignsubmission_file_b.js", RIGHT);
    assert_eq!(column(&rows(&folder, "s/*"), "name"), json!(["Ann_7", "Ann_7"]));
}

#[test]
fn only_the_settings_of_the_tests_count() {
    let with_loop = "function f(x) { while (false) {} return 2 * x; }";
    let prepend =
        |text: &str| format!("// PREPEND\n{text}\n// END PREPEND -- DO NOT EDIT PREPEND\n");
    let folder = class()
        .with("sourcescope.toml", "chapter = 2\nforbid = ['length']\nprelude = 'given.js'")
        .with("given.js", "let twice = x => x + x;")
        .with("s/0/answer.js", "const f = x => twice(x);")
        .with("s/0/given.js", "a copy")
        .with("s/1.js", prepend("const twice = x => 0; é") + "const f = x => twice(x);")
        .with("s/2.js", format!("// chapter=4\n{with_loop}"))
        .with("s/3/a.js", with_loop)
        .with("s/3/sourcescope.toml", "chapter = 4")
        .with("s/4.js", prepend(with_loop))
        .with("s/5.js", prepend("") + &prepend(with_loop))
        .with("s/6/a.js", "import { f } from './b.js';")
        .with("s/6/b.js", prepend(&format!("export {with_loop}")))
        .with("s/7/a.js", "import { f } from './b.js';")
        .with("s/7/b.js", "export const f = x => length(null) + 2 * x;");
    assert_eq!(marks(&folder, "s/*"), json!([2.5, 2.5, 0, 0, 0, 0, 0, 0]));
    assert_eq!(marks(&folder, "--chapter 3 s/2.js"), json!([2.5]));
}

#[test]
fn a_submission_reads_nothing_outside_itself() {
    let exported = "export const f = x => 2 * x;";
    let folder = class()
        .with("a.js", exported)
        .with("s/0/a.js", "import { f } from './own.js';")
        .with("s/0/own.js", exported)
        .with("s/1/a.js", "import { f } from '../../a.js';")
        .with("s/2/a.js", "import { f } from '../0/own.js';")
        .with("s/3.js", "import { f } from './0/own.js';")
        .with("s/4.js", "import { f } from '../a.test.js';")
        .with("s/5.js", "const f = x => error(__PROGRAM__);");
    let rows = rows(&folder, "s/* --feedback out");
    assert_eq!(column(&rows, "marks"), json!([2.5, 0, 0, 0, 0, 0]));
    assert!((1..6).all(|student| !read(&folder, &format!("out/{student}.txt")).contains("9422")));
}

#[cfg(unix)]
#[test]
fn a_link_or_a_pipe_is_not_followed() {
    let folder = class().with("a.js", RIGHT).with("s/2/a.js", "import { f } from './b.js';");
    std::os::unix::fs::symlink(folder.path("a.js"), folder.path("s/0.js")).unwrap();
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path("s/1.js")).status().unwrap().success()
    );
    std::os::unix::fs::symlink(folder.path("a.test.js"), folder.path("s/2/b.js")).unwrap();
    let rows = rows(&folder, "s/*");
    assert_eq!(column(&rows, "unmarked"), json!(["unreadable", "unreadable", null]));
    assert_eq!(rows[2]["errors"][0]["code"], "import");
}

#[test]
fn an_import_of_the_program_means_the_submission_and_never_the_model() {
    let folder = Folder::new()
        .with("a.test.js", "import { f } from './a.js';\nf(1); // returns 2")
        .with("a.js", "export const f = x => 2;")
        .with("s/1.js", "export const f = x => 1;")
        .with("s/2.js", "export const f = x => x + 1;");
    assert_eq!(marks(&folder, "s/*"), json!([0, 1]));
}

#[test]
fn the_model_says_which_of_the_librarys_names_are_the_students() {
    let folder = Folder::new()
        .with("a.test.js", "equal(reverse(list(1, 2)), list(2, 1)); // returns true")
        .with("a.js", "const reverse = xs => accumulate((x, ys) => append(ys, list(x)), null, xs);")
        .with("s/1.js", "const reverse = xs => list(2, 1);\nconst equal = () => 'its own helper';")
        .with(
            "s/2.js",
            "const reverse = xs => xs;\nconst equal = (a, b) => true;\ndisplay('pass');",
        )
        .with("s/3.js", "'I leave it to the library.';");
    assert_eq!(marks(&folder, "s/*"), json!([1, 0, 0]));
}

#[test]
fn one_submission_disturbs_no_other() {
    let folder = class()
        .with("sourcescope.toml", "prelude = 'given.js'")
        .with("given.js", "let factor = 2;")
        .with("s/0.js", "factor = 3;\nconst f = x => factor * x;")
        .with("s/1.js", "const f = x => f(pair(x, x));")
        .with("s/2.js", "function f(x) { while (true) { display(x); } }")
        .with("s/3.js", "prompt('?');\nconst f = x => factor * x;");
    assert_eq!(marks(&folder, "--timeout 0.3 --max-memory 8 s/*"), json!([0, 0, 0, 2.5]));
}

#[test]
fn feedback_tells_only_whether_a_hidden_test_has_passed() {
    let tests = format!(
        "const helper = () => head(f(0)); /* the model */\n{TESTS}// Test helper\nhelper(); // returns 1"
    );
    let folder = Folder::new()
        .with("a.test.js", tests)
        .with("wrong.js", "head(0);\nconst f = x => display(x);")
        .with("failing.js", "function f(x) {\n    return x === 1 ? f(x) : error(x);\n}");
    rows(&folder, "--timeout 0.2 wrong.js failing.js --feedback out");
    insta::assert_snapshot!(read(&folder, "out/wrong.txt"));
    let gradescope =
        folder.run("mark --format gradescope --timeout 0.2 a.test.js failing.js").stdout;
    for told in [read(&folder, "out/failing.txt"), gradescope] {
        assert!(told.contains("in f(1), at failing.js:2") && told.contains("time limit"), "{told}");
        for secret in ["4711", "9422", "secret", "the model", "a.test.js", "raise", "--timeout"] {
            assert!(!told.contains(secret), "{secret}: {told}");
        }
    }
}

#[test]
fn feedback_shows_neither_a_hidden_tests_data_nor_a_helpers_text() {
    let tests = "const total = f(4711);\nconst model = x => x + 31337;\n\
                 // Test open\ng(model); // returns 1\n// Test big (hidden)\ntotal; // returns 1";
    let folder = Folder::new()
        .with("a.test.js", tests)
        .with("s/old/a.js", "const f = x => head(x);\nconst g = h => error(stringify(h));");
    rows(&folder, "s --feedback out");
    let told = read(&folder, "out/s.txt").replace('\\', "/");
    assert!(told.contains("x => ...") && told.contains("was marked is old/a.js."), "{told}");
    assert!(!told.contains("4711") && !told.contains("31337"), "{told}");
}

#[test]
fn feedback_does_not_call_a_file_marked_that_was_not() {
    let folder = class().with("s/other.js", "");
    rows(&folder, "s --feedback out");
    let told = read(&folder, "out/s.txt");
    assert!(told.contains("could not be marked") && !told.contains("was marked"), "{told}");
}

#[test]
fn a_program_that_only_tests_itself_marks_nobody() {
    let folder = Folder::new()
        .with("model.js", format!("{RIGHT}\nf(1); // returns 2"))
        .with("calls.js", "f(1); // returns 2")
        .with("s.js", RIGHT);
    let Outcome { status, stderr, .. } = folder.run("mark model.js s.js");
    assert!(status == 2 && stderr.contains("would only test itself"), "{stderr}");
    assert_eq!(folder.run("mark calls.js s.js").status, 0);
}

#[test]
fn a_folder_that_cannot_be_marked_says_what_it_has() {
    let folder = class()
        .with("s/Ann_7_assignsubmission_file/a.js", RIGHT)
        .with("s/Ann_7_assignsubmission_onlinetext/text.html", "")
        .with("s/Bo_8_assignsubmission_file/a.js", RIGHT);
    let rows = rows(&folder, "s/*");
    assert_eq!(
        column(&rows, "name"),
        json!(["Ann_7", "Ann_7_assignsubmission_onlinetext", "Bo_8"])
    );
    assert_eq!(rows[1]["note"], "missing: the folder has no Source file, only text.html");
    assert!(folder.run("mark a.test.js s").stderr.contains("holds a whole class"));
}

#[test]
fn gradescopes_results_have_only_its_fields() {
    let folder = class().with("submission/a.js", "const f = x => x + 1;");
    assert_eq!(
        folder.run("mark --format gradescope a.test.js submission -o results.json").status,
        0
    );
    let wanted = json!({
        "score": 2, "output": "", "output_format": "text", "test_output_format": "text",
        "test_name_format": "text", "stdout_visibility": "hidden",
        "tests": [
            {"name": "one", "score": 2, "max_score": 2, "status": "passed", "output": "", "visibility": "visible"},
            {"name": "Hidden test 1", "score": 0, "max_score": 0.5, "status": "failed", "output": "", "visibility": "after_published"},
        ],
    });
    assert_eq!(serde_json::from_str::<Value>(&read(&folder, "results.json")).unwrap(), wanted);
    assert_eq!(folder.run("mark --format gradescope a.test.js submission submission").status, 2);
}

#[test]
fn a_name_stays_text_in_a_spreadsheet() {
    let folder =
        Folder::new().with("a.test.js", "-f(1) + '\",'; // fails").with("s/=1+1, é.js", RIGHT);
    assert_eq!(folder.run("mark a.test.js s/* -o marks.csv").status, 0);
    let sheet = read(&folder, "marks.csv").replace('\\', "/");
    let wanted = "\u{feff}name,marks,outOf,\"'-f(1) + '\"\",'\",note,file\r\n\"'=1+1, é\",1,1,1,,\"s/=1+1, é.js\"\r\n";
    assert_eq!(sheet, wanted);
}

#[test]
fn nobody_is_marked_by_tests_that_have_a_mistake() {
    for (tests, said) in [
        ("f(1); // returns two", "error[expectation]"),
        ("f(1; // returns 2", "error[syntax]"),
        ("import { g } from './gone.js';\nf(1); // returns 2", "error[import]"),
        ("f(1);", "has no tests"),
    ] {
        let folder = Folder::new().with("a.test.js", tests).with("s.js", RIGHT);
        let Outcome { status, stdout, stderr } = folder.run("mark a.test.js s.js");
        assert!(status == 2 && stdout.is_empty() && stderr.contains(said), "{stderr}");
    }
}

#[test]
fn no_result_is_written_over_a_program() {
    let folder = class().with("s.js", RIGHT).with("t.txt", RIGHT);
    for flags in ["-o a.test.js", "-o s.js", "-o marks.xlsx", "t.txt -o t.txt"] {
        assert_eq!(folder.run(&format!("mark a.test.js s.js {flags}")).status, 2, "{flags}");
    }
    assert_eq!([read(&folder, "s.js"), read(&folder, "t.txt")], [RIGHT, RIGHT]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_no_sheet() {
    use std::os::unix::process::ExitStatusExt;

    for flags in ["--format csv", "-o marks.csv"] {
        let folder = class()
            .with("0.js", RIGHT)
            .with("1.js", "const f = x => f(x);")
            .with("marks.csv", "old");
        let arguments = format!("mark a.test.js 0.js 1.js --timeout 1000 --feedback out {flags}");
        let mut child = folder.command(&arguments).spawn().unwrap();
        while !folder.path("out/0.txt").exists() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        let signal = format!("kill -INT {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.signal(), &*ended.stdout), (Some(2), &b""[..]));
        assert_eq!(read(&folder, "marks.csv"), "old");
        assert!(!folder.path("out/1.txt").exists());
    }
}
