use crate::support::{Folder, Outcome};

fn repl(typed: &str) -> Outcome {
    Folder::new().run_with_input("repl", typed)
}

/// The lines that entries without mistakes print.
fn answers(typed: &str) -> Vec<String> {
    let outcome = repl(typed);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""), "{typed}");
    outcome.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn each_entry_makes_a_frame_so_a_name_may_be_declared_again() {
    let typed = "const x = 1;\nconst old = () => x;\nconst x = 2;\n[old(), x];\n";
    assert_eq!(answers(typed), ["undefined", "undefined", "undefined", "[1, 2]"]);
}

#[test]
fn an_earlier_variable_can_be_assigned_and_an_earlier_constant_cannot() {
    let outcome =
        repl("let n = 1; const c = 1; const get = () => n;\nn = 5;\nc = 5;\nget() + c;\n");
    assert_eq!(outcome.stdout, "undefined\n5\n6\n");
    assert!(outcome.stderr.starts_with("error[assignment-to-constant]"), "{outcome:?}");
}

#[test]
fn the_names_of_an_entrys_loop_outlast_it_even_if_it_fails() {
    let outcome = repl(
        "let n = 0; let xs = null; while (true) { n = n + 1; xs = n < 3 ? pair(n, xs) : error(n); }\n\
         let m = 0; while (m < n) { m = m + 1; n = n - 1; }\n\
         list(m, n, xs);\n",
    );
    assert_eq!(outcome.stdout, "1\n[2, [1, [[2, [1, null]], null]]]\n");
    assert!(outcome.stderr.contains("Error: 3"), "{outcome:?}");
}

#[test]
fn an_entry_goes_on_while_it_is_unfinished() {
    for typed in [
        "(x => {\n\n    return x;\n})(3);",
        "1 +\n2;",
        "math_max(1,\n3);",
        "false\t? 1\n: 3;",
        "/* a\ncomment */ 3;",
        "array_length(`a\nb`);",
        "if (false) { 1; } else\n{ 3; }",
        "if (true)\n{ 3; }",
        "const three\n= 3; three;",
        "function f(x)\n{ return x; } f(3);",
        "const f = x =>\nx; f(3);",
        "true &&\n!\nfalse ?\n3 :\n4",
        "\n// nothing\n3;",
    ] {
        assert_eq!(answers(typed), ["3"], "{typed}");
    }
}

#[test]
fn the_last_semicolon_may_be_left_out() {
    assert_eq!(answers("const x = 2\r\nx * x // four\n"), ["undefined", "4"]);
}

#[test]
fn a_mistake_loses_no_earlier_declaration() {
    for mistake in ["nowhere;", "1 2);", "head(x);", "const y = 1; error(y);", "enum_list(1, 1e9);"]
    {
        let typed = format!("const x = 7;\n{mistake}\nx;\n");
        let outcome = Folder::new().run_with_input("repl --max-memory 4", &typed);
        assert_eq!((outcome.status, &*outcome.stdout), (0, "undefined\n7\n"), "{mistake}");
        assert!(outcome.stderr.contains("--> entry 2:1:"), "{outcome:?}");
    }
}

#[test]
fn a_declaration_that_fails_leaves_the_earlier_one_in_sight() {
    let outcome = repl("const x = 1;\nconst y = 2; const x = head(null);\n[x, y];\n");
    assert_eq!(outcome.stdout, "undefined\n[1, 2]\n", "{outcome:?}");
}

#[test]
fn input_that_ends_within_an_entry_is_reported() {
    let outcome = repl("function f() {\n");
    assert!(
        outcome.stdout.is_empty() && outcome.stderr.starts_with("error[syntax]"),
        "{outcome:?}"
    );
}

#[test]
fn help_and_exit_work_unless_they_are_declared() {
    assert_eq!(answers("const help = 1;\nhelp\nexit()\n2;\n"), ["undefined", "1"]);
    assert!(answers("help\n")[0].contains("Ctrl-D"));
}

#[test]
fn prompt_takes_the_next_line() {
    assert_eq!(answers("prompt(\"name?\");\nAda\n1;\n"), ["\"Ada\"", "1"]);
}

#[test]
fn imports_come_from_the_current_folder() {
    let folder = Folder::new().with("shapes.sjs", "export const square = x => x * x;");
    let outcome =
        folder.run_with_input("repl", "import { square } from \"./shapes\";\nsquare(4);\n");
    assert_eq!(outcome.stdout, "undefined\n16\n", "{outcome:?}");
}

#[test]
fn the_chapter_holds_for_every_entry() {
    let outcome = Folder::new().run_with_input("repl --chapter 1", "1;\nlist(1);\n");
    assert!(outcome.stderr.starts_with("error[needs-later-chapter]"), "{outcome:?}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_entry_and_keeps_its_declarations() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Command;

    let folder = Folder::new();
    let mut child = folder.command("repl").spawn().unwrap();
    let typed = b"const x = 7; display(1); while (true) {}\nx;\n";
    child.stdin.take().unwrap().write_all(typed).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "1");
    let signal = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert_eq!(lines.collect::<Vec<_>>(), ["Interrupted.", "7"]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_later_function_sees_each_new_value_of_an_earlier_variable() {
    let typed =
        "let n = 1;\n0;\nconst bump = () => n = n + 1;\nconst f = () => n + bump() + n;\nf();\n";
    assert_eq!(answers(typed).last().unwrap(), "5");
}

#[test]
fn a_continuation_can_give_a_failed_declaration_its_value() {
    let typed = "let k = 0;\nconst y = 1 + call_cc(c => { k = c; return 'a'; });\nk(1);\ny;\n";
    let outcome = Folder::new().run_with_input("repl --variant explicit-control", typed);
    assert!(outcome.stdout.ends_with("\n2\n"), "{outcome:?}");
}

#[test]
fn a_bracket_in_a_long_comment_or_string_opens_nothing() {
    assert_eq!(answers("math_max(1, /* (\n[\n*/ 2,\n3);\n4;"), ["3", "4"]);
    assert_eq!(answers("is_string(`(\n[\n`\n);\n4;"), ["true", "4"]);
}

#[test]
fn a_byte_order_mark_from_a_windows_shell_is_no_part_of_a_line() {
    let folder = Folder::with_main("prompt('Name?');");
    assert_eq!(folder.run_with_input("run main.sjs", "\u{feff}Ada\r\n").stdout, "\"Ada\"\n");
    assert!(!folder.run_with_input("debug main.sjs", "\u{feff}quit\r\n").stdout.contains("error"));
}

#[test]
fn entries_go_on_in_the_environment_of_a_file() {
    let folder = Folder::new()
        .with("week/main.sjs", "// chapter=2\nconst twice = x => 2 * x;\ndisplay('hi');\ntwice(1);")
        .with("week/lib.sjs", "export const y = 4;");
    let typed = "import { y } from './lib.sjs'; twice(y)\nlet z = 1;\n";
    let outcome = folder.run_with_input("repl week/main.sjs", typed);
    assert_eq!(outcome.stdout, "\"hi\"\n2\n8\n");
    assert!(outcome.stderr.starts_with("error[needs-later-chapter]"), "{outcome:?}");
}

#[test]
fn a_file_that_fails_keeps_what_it_had_declared() {
    let folder = Folder::with_main("const x = 1;\nerror('no');\nconst y = 2;");
    let outcome = folder.run_with_input("repl main.sjs", "x\ny\n");
    assert_eq!((outcome.status, &*outcome.stdout), (0, "1\n"));
    assert!(outcome.stderr.contains("user-error") && outcome.stderr.contains("unbound-name"));
    assert_eq!(folder.run_with_input("repl lost.sjs", "1\n").status, 2);
}

#[test]
fn reload_reads_the_file_again_and_starts_afresh() {
    use std::io::{BufRead, BufReader, Write};

    let folder = Folder::with_main("const x = ;");
    let mut child = folder.command("repl main.sjs").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut answer = |typed: &str| {
        writeln!(input, "{typed}").unwrap();
        lines.next().unwrap().unwrap()
    };
    assert_eq!(answer("const mine = 1; mine"), "1");
    std::fs::write(folder.path("main.sjs"), "const x = 2; 'mended';").unwrap();
    assert_eq!(answer("reload"), "\"mended\"");
    assert_eq!(answer("mine\nx"), "2");
    std::fs::remove_file(folder.path("main.sjs")).unwrap();
    assert_eq!(answer("reload\nx + 1"), "3");
    drop(input);
    let errors = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(
        errors.contains("error[syntax]") && errors.contains("`mine` is not declared"),
        "{errors}"
    );
}
