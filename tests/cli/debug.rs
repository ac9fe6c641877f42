use crate::support::Folder;

const PROGRAM: &str = "\
const xs = list(1, 2);
let n = 0;
function add(n, ys) {
    const sum = n + head(ys);
    return sum;
}
n = add(3, xs);
display(n);
n = add(n, tail(xs));
";

fn session(flags: &str, commands: &str) -> String {
    let input = commands.replace("; ", "\n") + "\n";
    let outcome =
        Folder::with_main(PROGRAM).run_with_input(&format!("debug main.sjs {flags}"), &input);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    outcome.stdout
}

#[test]
fn each_stop_shows_the_component_and_the_environment() {
    insta::assert_snapshot!(session("--break 4", "step; ; back; next; out; quit"));
}

#[test]
fn looking_around() {
    insta::assert_snapshot!(session(
        "--break add",
        "print n * 2; p ys; calls; control; up; print n; down; q"
    ));
}

#[test]
fn mistakes_in_commands_are_explained() {
    let commands = "fly; step 3; by word; break 99; break nope; break 4 if n ==; watch m; delete 7; print m; up; help; quit";
    insta::assert_snapshot!(session("", commands));
}

#[test]
fn when_the_input_ends_it_prints_each_stop_and_runs_on() {
    let outcome = Folder::with_main(PROGRAM).run("debug main.sjs --break 5 --break main.sjs:8");
    let titles: Vec<&str> = outcome.stdout.lines().filter(|line| line.starts_with("At ")).collect();
    assert_eq!(
        titles,
        [
            "At breakpoint 1, in add(3, list(1, 2))",
            "At breakpoint 2, in Program",
            "At breakpoint 1, in add(4, list(2))"
        ]
    );
    assert!(outcome.stdout.contains("the library\n4\n") && outcome.stdout.ends_with("\n6\n"));
    assert_eq!(outcome.status, 0);
}

#[test]
fn conditions_watches_and_going_backwards() {
    let shown = session(
        "",
        "break 5 if sum > 4; continue; print sum; up; watch n; reverse; print n = 10; delete 2; delete 1",
    );
    let [_, conditional, watched] = shown.split("\nAt ").skip(1).collect::<Vec<_>>()[..] else {
        panic!("{shown}")
    };
    assert!(
        conditional.starts_with("breakpoint 1, in add") && conditional.contains("\n6\n"),
        "{shown}"
    );
    assert!(
        watched.starts_with("breakpoint 2, in Program") && watched.contains("7 | n = add(3, xs);"),
        "{shown}"
    );
    assert!(watched.ends_with("\n10\n12\n"), "{shown}");
}

#[test]
fn an_error_stops_the_program_and_then_fails_it() {
    let outcome = Folder::with_main("const a = prompt(\"A?\");\nhead(a);")
        .run_with_input("debug main.sjs", "c\nyes\n");
    assert!(
        outcome.stdout.contains("A? \n\nFailed, in Program")
            && outcome.stdout.contains("a = \"yes\"")
    );
    assert!(
        outcome.stderr.starts_with("error[type-error]: `head` expects a pair")
            && outcome.status == 1
    );
}

#[test]
fn a_wrong_call_or_a_broken_program_does_not_start() {
    let folder = Folder::with_main("1;").with("broken.sjs", "1 +;");
    let statuses = ["main.sjs --break 2", "main.sjs --break 0", "gone.sjs", "broken.sjs"]
        .map(|arguments| folder.run(&format!("debug {arguments}")))
        .map(|outcome| {
            (outcome.status, outcome.stdout.is_empty() && outcome.stderr.starts_with("error"))
        });
    assert_eq!(statuses, [(2, true), (2, true), (2, true), (1, true)]);
}

#[test]
fn a_programs_text_cannot_command_the_terminal() {
    let folder = Folder::with_main("const s = \"\u{1b}[2J\u{9b}\";\nerror(s, s); // \u{7}");
    let mut command = folder.command("debug main.sjs --break 2");
    let output = command.env("CLICOLOR_FORCE", "1").output().unwrap();
    let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        shown.contains("\u{1b}[1m")
            && !shown.contains("\u{1b}[2J")
            && !shown.contains(['\u{9b}', '\u{7}'])
    );
}

#[test]
fn a_programs_text_cannot_turn_the_direction_of_writing() {
    let turning = ['\u{202e}', '\u{2067}', '\u{200f}', '\u{61c}'];
    let all = String::from_iter(turning);
    let program =
        format!("const s = \"{all}\";\nconst f = x => \"{all}\"; // {all}\nerror(f(s), s);");
    let commands = format!("{}print s\ndiagram\ncalls\n{all}\n", "step\n".repeat(12));
    let outcome = Folder::with_main(&program).run_with_input("debug main.sjs", &commands);
    assert!(outcome.stdout.contains("\"\\u202e\\u2067\\u200f\\u061c\"\n"), "{}", outcome.stdout);
    assert!(!outcome.stdout.contains(turning) && !outcome.stderr.contains(turning));
}

#[test]
fn change_goes_both_ways() {
    let shown = session("--break 8", "change back; ; change; quit");
    let sentences: Vec<&str> = shown.lines().filter(|line| line.starts_with(['`', 'R'])).collect();
    let assigned = "`n` in Program now has the value 4.";
    assert_eq!(sentences, [assigned, "Returned 4", assigned]);
}

#[test]
fn a_breakpoint_that_moves_says_so() {
    let moved = "Line 6 has nothing to stop at, so it has moved to line 7.\n";
    assert_eq!(session("--break 6 --break 4", "break main.sjs:6; quit").matches(moved).count(), 2);
}

#[test]
fn print_shows_what_draw_data_draws() {
    let shown = session("--break 2", "print draw_data(null, tail(xs)); quit");
    assert!(shown.contains("argument 1: null") && shown.contains("│ 2 │ ╱ │"), "{shown}");
}

#[test]
fn print_says_that_it_does_not_keep_a_declaration() {
    assert!(session("", "print const z = 4; quit").contains("lasts for one entry only: `z`."));
}

#[test]
fn why_lists_the_steps_and_go_visits_one() {
    let commands =
        "why n; why head(tail(xs)); go 1; why stash 1; go 9; output; output 1; why; quit";
    insta::assert_snapshot!(session("--break 9", commands));
}

#[test]
fn an_error_offers_why_if_a_value_is_to_blame() {
    for (program, is_offered) in [("const x = null;\nx + 1;", true), ("x;\nconst x = 1;", false)] {
        let shown = Folder::with_main(program).run_with_input("debug main.sjs", "c\nq\n").stdout;
        assert!(shown.contains("any step forwards ends the program"), "{shown}");
        assert_eq!(shown.contains("`why` says where"), is_offered, "{shown}");
    }
}

#[cfg(unix)]
#[test]
fn a_long_search_says_how_far_it_is_and_ctrl_c_gives_it_up() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Command;

    // No skip passes a value that moves between elements, so each move is followed.
    let folder = Folder::with_main(
        "const a = [-1];\nfor (let i = 0; i < 30000000; i = i + 1) { a[0] = a[0]; }\ndebugger;",
    );
    let mut child = folder.command("debug main.sjs").spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"c\nwhy a[0]\nprint a[0] * 42\nq\n").unwrap();
    let mut reports = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(reports.next().unwrap().ends_with("% of the run. Ctrl-C gives up."));
    let signal = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    let shown = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let (steps, after) = shown.split_once("was cut short.").expect("the search is given up");
    assert!(steps.contains("-1 was assigned to element 0") && after.contains("-42"), "{shown}");
}

#[test]
fn a_column_a_part_and_an_element_can_have_a_breakpoint() {
    let program = "const a = [1, 2, 3];\nconst p = pair(1, 2);\ndisplay(1 + 2);\na[1] = 0;\na[0] = 5;\nset_head(p, 6);\n";
    let input = "watch a[2 - 2]\nwatch head(p)\nwatch a[0] + 1\nc\nc\nq\n";
    let shown =
        Folder::with_main(program).run_with_input("debug main.sjs --break 3:9", input).stdout;
    for expected in [
        "main.sjs:3:9",
        "element 0 of array",
        "Only a name, an element",
        "main.sjs:5:1",
        "main.sjs:6:1",
        "The head of `p` has been set to `6`.",
    ] {
        assert!(shown.contains(expected), "{expected} is not in {shown}");
    }
}

#[test]
fn an_element_that_is_not_there_yet_can_be_watched_and_asked_about() {
    let program = "const a = [];\na[0] = 1;\na[1] = 2;\n";
    let input = "why a[1]\nwatch a[1]\nc\nq\n";
    let shown = Folder::with_main(program).run_with_input("debug main.sjs --break 2", input).stdout;
    for expected in ["reads beyond the end of an array", "`a[1]` now has the value 2."] {
        assert!(shown.contains(expected), "{expected} is not in {shown}");
    }
}
