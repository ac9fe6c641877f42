use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::support::{Folder, Outcome};

fn printed(stdout: &str) -> Outcome {
    Outcome { status: 0, stdout: stdout.into(), stderr: String::new() }
}

/// The one error of a run that fails.
fn error(outcome: &Outcome) -> Value {
    let report = outcome.json();
    assert_eq!((outcome.status, &report["value"]), (1, &Value::Null), "{outcome:?}");
    assert_eq!(report["errors"].as_array().unwrap().len(), 1, "{outcome:?}");
    report["errors"][0].clone()
}

fn assert_limit(outcome: &Outcome, line: u32, named: &str) {
    let error = error(outcome);
    assert_eq!((&error["code"], &error["line"]), (&json!("limit"), &json!(line)), "{error}");
    assert!(error["message"].as_str().unwrap().contains(named), "{error}");
}

#[test]
fn prints_what_is_displayed_and_then_the_value() {
    let folder = Folder::with_main("display(1, \"one\");\nlist(\"two\");");
    assert_eq!(folder.run("run main.sjs"), printed("one 1\n[\"two\", null]\n"));
    let report =
        json!({ "output": "one 1\n", "value": "[\"two\", null]", "errors": [], "media": [] });
    assert_eq!(folder.run("run --format json main.sjs").json(), report);
}

#[test]
fn a_failure_keeps_the_output_and_shows_the_calls_that_led_there() {
    let folder = Folder::with_main(
        "function second(xs) {\n    return 0 + head(tail(xs));\n}\n\
         display(\"before\");\nmap(second, list(list(1)));\n",
    );
    let outcome = folder.run("run main.sjs");
    assert_eq!((outcome.status, &*outcome.stdout), (1, "\"before\"\n"));
    insta::assert_snapshot!(outcome.stderr);

    let outcome = folder.run("run --format json main.sjs");
    assert_eq!((&outcome.json()["output"], &*outcome.stderr), (&json!("\"before\"\n"), ""));
    let mut error = error(&outcome);
    assert!(error["message"].take().as_str().unwrap().starts_with("`head` expects a pair"));
    let made = json!({
        "explanation": "`null` was made by `list(1)`.", "file": "main.sjs",
        "line": 5, "column": 18, "endLine": 5, "endColumn": 25,
    });
    assert_eq!(error["origin"].take()[1], made);
    let expected = json!({
        "severity": "error", "code": "type-error", "message": null, "file": "main.sjs",
        "line": 2, "column": 16, "endLine": 2, "endColumn": 30, "origin": null,
        "calls": [
            { "name": "second", "arguments": ["list(1)"], "file": "main.sjs", "line": 2 },
            { "name": "Program", "arguments": [], "file": "main.sjs", "line": 5 },
        ],
    });
    assert_eq!(error, expected);
}

#[test]
fn only_a_use_before_declaration_waits_until_it_is_reached() {
    for (mistake, code, output) in [
        ("nowhere;", "unbound-name", ""),
        ("const a = 1; const a = 2;", "multiple-declarations", ""),
        ("late; const late = 1;", "use-before-declaration", "1\n"),
    ] {
        let folder = Folder::with_main(format!("display(1); {mistake}"));
        let outcome = folder.run("run --format json main.sjs");
        assert_eq!(error(&outcome)["code"], code);
        assert_eq!(outcome.json()["output"], output);
    }
}

#[test]
fn a_wrong_call_or_an_unreadable_file_exits_with_2_and_says_why() {
    let folder = Folder::with_main("1;")
        .with("sub/other.sjs", "1;")
        .with("picture.sjs", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01");
    for (arguments, said) in [
        ("absent.sjs", "there is no such file"),
        ("sub", "it is a folder"),
        ("picture.sjs", "it is a binary file"),
        ("--chapter 5 main.sjs", "There is no chapter `5`"),
        ("--variant lazy main.sjs", "The variant `lazy` is not supported"),
        ("--timeout 0 main.sjs", "seconds above 0"),
        ("--timeout NaN main.sjs", "seconds above 0"),
        ("--max-memory 0 main.sjs", "--max-memory"),
    ] {
        let outcome = folder.run(&format!("run {arguments}"));
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{arguments}");
        assert!(outcome.stderr.contains(said), "{outcome:?}");
    }
}

#[test]
fn prompt_reads_a_line_and_gives_null_at_the_end_of_input() {
    let folder = Folder::with_main("[prompt(\"a?\"), prompt(\"b?\"), prompt(\"c?\")];");
    let outcome = folder.run_with_input("run main.sjs", "é\r\nlast");
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("[\"é\", \"last\", null]\n", "a? b? c? "));
}

#[test]
fn imports_are_relative_to_the_importing_file_and_errors_name_their_own() {
    let folder = Folder::new()
        .with(
            "week/main.sjs",
            "import { half as h } from \"../lib/half\";\ndisplay(h(8));\nh(true);",
        )
        .with(
            "lib/half.sjs",
            "import { two } from \"./two.js\";\nexport const half = x => x / two;",
        )
        .with("lib/two.js", "export const two = 2;");
    let outcome = folder.run("run --format json week/main.sjs");
    assert_eq!(outcome.json()["output"], "4\n");
    let error = error(&outcome);
    let file = error["file"].as_str().unwrap().replace('\\', "/");
    assert_eq!((&*file, &error["line"]), ("lib/half.sjs", &json!(2)));
}

#[test]
fn what_cannot_run_here_is_named() {
    for (text, said) in [
        ("import { get_matrix } from \"sound_matrix\";\nget_matrix();", "Source Academy"),
        ("// chapter=2 variant=lazy\n1;", "`lazy` is not supported"),
        ("import { a } from \"./absent.sjs\";\na;", "absent.sjs"),
    ] {
        let error = error(&Folder::with_main(text).run("run --format json main.sjs"));
        assert!(error["message"].as_str().unwrap().contains(said), "{error}");
    }
}

#[test]
fn the_time_limit_holds_in_a_loop_and_in_the_library() {
    for endless in ["while (true) {}", "const xs = list(1); set_tail(xs, xs); length(xs);"] {
        let folder = Folder::with_main(format!("1;\n{endless}"));
        assert_limit(&folder.run("run --format json --timeout 0.3 main.sjs"), 2, "--timeout");
    }
    assert_eq!(Folder::with_main("1;").run("run --timeout 1000 main.sjs"), printed("1\n"));
}

#[test]
fn the_time_limit_holds_while_nobody_answers_a_prompt() {
    let folder = Folder::with_main("prompt(\"name?\");");
    let mut child = folder.command("run --timeout 0.1 main.sjs").spawn().unwrap();
    let _silent = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--timeout"), "{output:?}");
}

#[test]
fn the_memory_limit_can_be_lowered_and_raised() {
    let folder = Folder::with_main("1;\nlength(enum_list(1, 200000));");
    assert_limit(&folder.run("run --format json --max-memory 1 main.sjs"), 2, "--max-memory");
    assert_eq!(folder.run("run --max-memory 64 main.sjs"), printed("200000\n"));
}

#[test]
fn output_that_is_kept_for_json_counts_as_memory() {
    let folder = Folder::with_main("while (true) {\ndisplay(\"again and again and again\");\n}");
    assert_limit(&folder.run("run --format json --max-memory 1 main.sjs"), 2, "--max-memory");
}

#[test]
fn a_long_output_comes_whole_in_json() {
    let text = r#"let s = "é\"\n😀"; for (let i = 0; i < 18; i = i + 1) { s = s + s; }
                  raw_display(s); raw_display(s); raw_display(s); 1;"#;
    let outcome = Folder::with_main(text).run("run --format json main.sjs");
    let report: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert!(report["output"] == ("é\"\n😀".repeat(1 << 18) + "\n").repeat(3));
    assert_eq!(report["value"], "1");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_is_a_limit_too() {
    for greedy in [
        "function grow(xs) { return grow(pair(1, xs)); } grow(null);",
        "const a = []; for (let i = 0; true; i = i + 1) { a[i] = i; }",
        "function f(a, b, c, d) { return 1 + f(a, b, c, d); } f(1, 2, 3, 4);",
        "let s = \"s\"; for (let i = 0; i < 29; i = i + 1) { s = s + s; } display(s);",
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, greedy).unwrap();
        let output = std::process::Command::new("sh")
            .args(["-c", r#"ulimit -v 300000 && exec "$0" run "$1""#])
            .arg(env!("CARGO_BIN_EXE_sourcescope"))
            .arg(file.path())
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{greedy}: {said}");
        assert!(said.contains("more memory than this computer will give it"), "{greedy}: {said}");
    }
}

#[test]
fn the_fixed_limits_are_named() {
    for (text, named) in [
        ("function f() { return 1 + f(); } f();".to_owned(), "5,000,000"),
        (format!("{}1{};", "(".repeat(100_000), ")".repeat(100_000)), "2,000"),
        (" ".repeat((32 << 20) + 1), "32 MiB"),
    ] {
        assert_limit(&Folder::with_main(text).run("run --format json main.sjs"), 1, named);
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    let folder = Folder::with_main("while (true) { display(1); }");
    let mut child = folder.command("run main.sjs").spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "1");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_no_success() {
    for command in ["run", "run --format json", "check", "check --format json"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let folder = Folder::with_main("1;");
        let output = folder.command(&format!("{command} main.sjs")).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{command}");
    }
}

#[test]
fn however_a_file_was_saved_the_result_is_the_same() {
    let text = "// chapter=2\ndisplay(`café\n€5`);\n\n  \"é\" + head(null);\n";
    let run = |bytes: Vec<u8>| Folder::with_main(bytes).run("run --format json main.sjs");
    let clean = run(text.into());
    assert_eq!(clean.json()["output"], "\"café\\n€5\"\n");
    assert_eq!((&error(&clean)["line"], &error(&clean)["column"]), (&json!(5), &json!(9)));

    let marked = format!("\u{feff}{text}");
    for (saved, bytes) in [
        ("UTF-8 with a mark", marked.clone().into_bytes()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
    ] {
        assert_eq!(run(bytes), clean, "{saved}");
    }
}

#[test]
fn an_empty_file_is_a_program() {
    for bytes in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe"] {
        assert_eq!(Folder::with_main(bytes).run("run main.sjs"), printed("undefined\n"));
    }
}

#[test]
fn signs_pasted_from_slides_are_named() {
    for (text, named) in [("display(“hello”);", "curly"), ("3 – 1;", "dash")] {
        let error = error(&Folder::with_main(text).run("run --format json main.sjs"));
        assert!(error["message"].as_str().unwrap().to_lowercase().contains(named), "{error}");
    }
}

#[test]
fn the_time_limit_holds_when_nobody_reads() {
    let endless = "while (true) { display('word'); }";
    let children = [
        (endless, "run"),
        (endless, "run --format json"),
        (endless, "diagram"),
        (endless, "trace"),
        ("const f = n => f(n + 1); f(1);", "reduce --steps 100000"),
        ("while (true) { draw_data(list(1)); }", "run"),
    ]
    .map(|(program, command)| {
        let folder = Folder::with_main(program);
        let child = folder.command(&format!("{command} --timeout 1 main.sjs")).spawn().unwrap();
        (folder, child)
    });
    for (_folder, mut child) in children {
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

const ENDLESS: &str = "function down(n) { return n === 1 ? spin(n) : 1 + down(n - 2); }
function spin(n) { const again = () => n; return spin(n); }
display(0);
down(5);";

#[test]
fn a_time_limit_shows_the_calls_with_their_arguments() {
    let shown = Folder::with_main(ENDLESS).run("run --timeout 0.2 main.sjs").stderr;
    for call in ["in spin(1), at main.sjs:2", "in down(3), at main.sjs:1", "in down(5), at"] {
        assert!(shown.contains(call), "{shown}");
    }
}

/// Sends Ctrl-C once the program has begun, which it shows by asking a question.
#[cfg(unix)]
fn interrupted(command: &str, program: &str) -> std::process::Output {
    use std::io::{Read, Write};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    let folder = Folder::with_main(format!("prompt('?');{program}"));
    let mut child = folder.command(&format!("{command} main.sjs")).spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
    if command == "run" {
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
    }
    let signal = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.signal(), Some(2), "{command} must die of the signal: {ended:?}");
    ended
}

#[cfg(unix)]
#[test]
fn ctrl_c_shows_them_too_and_then_ends_the_process_as_a_shell_expects() {
    let shown = String::from_utf8(interrupted("run", ENDLESS).stderr).unwrap();
    assert!(shown.contains("was interrupted") && shown.contains("in down(5), at"), "{shown}");
    for command in ["trace", "diagram", "reduce --steps 100000000 --by call", "run --timeout 1000"]
    {
        let shown = String::from_utf8(interrupted(command, ENDLESS).stderr).unwrap();
        assert!(shown.contains("error[interrupted]"), "{command}: {shown}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_is_not_recorded_as_a_limit() {
    for command in ["run", "trace", "reduce --steps 100000000 --by call"] {
        let ended = interrupted(&format!("{command} --format json"), ENDLESS);
        let report: Value = serde_json::from_slice(&ended.stdout).unwrap();
        let ending = (&report["value"], &report["errors"][0]["code"], &report["errors"][1]);
        assert_eq!(ending, (&Value::Null, &json!("interrupted"), &Value::Null), "{command}");
    }
}

#[test]
fn advice_that_names_a_flag_can_be_told_from_the_rest_of_a_message() {
    for (arguments, program, flag) in [
        ("run --timeout 0.1", "while (true) {}", "--timeout"),
        ("trace --timeout 0.1", "while (true) {}", "--timeout"),
        ("run --max-memory 1", "while (true) { display('again and again'); }", "--max-memory"),
    ] {
        let outcome =
            Folder::with_main(program).run(&format!("{arguments} --format json main.sjs"));
        let error = error(&outcome);
        let [summary, hint] = ["summary", "hint"].map(|part| error[part].as_str().unwrap());
        assert_eq!(error["message"], format!("{summary} {hint}"));
        assert!(error["flag"] == flag && hint.contains(flag) && !summary.contains("--"), "{error}");
    }
}

#[test]
fn a_throttled_flood_keeps_its_beginning_and_its_end() {
    let folder = Folder::with_main(
        "let s = '';\nfor (let i = 0; i < 50000; i = i + 1) { s = s + stringify(i) + '\\n'; }\ndisplay(0, s);",
    );
    let outcome = folder.run("run main.sjs --throttle-output");
    assert!(outcome.stdout.starts_with("0\n1\n") && outcome.stdout.ends_with("49999\n 0\n0\n"));
    assert_eq!(outcome.stdout.lines().count(), 7001);
    assert!(outcome.stderr.ends_with("\n... 43001 lines are left out ...\n"), "{}", outcome.stderr);
}

#[test]
fn an_origin_leads_into_earlier_entries_and_nothing_is_asked_or_displayed_twice() {
    let input = "const p = pair(display(prompt('Who?')), 0);\nAda\nconst who = head(p);\n-who;\n";
    let outcome = Folder::with_main("").run_with_input("repl", input);
    assert_eq!(outcome.stdout.matches("Ada").count(), 1, "{}", outcome.stdout);
    let made = "\"Ada\" was made by `prompt('Who?')` at entry 1:1:24";
    assert!(outcome.stderr.contains(made), "{}", outcome.stderr);
}
