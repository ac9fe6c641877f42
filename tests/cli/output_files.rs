//! What every command that writes a file promises.

use std::fs;

use crate::support::Folder;

const PROGRAM: &str = "const square = x => x * x;\nsquare(3);\n";
const MODELS: [&str; 3] = ["reduce", "trace", "diagram"];

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn no_result_is_written_over_a_source_file() {
    let spared = ["q1.js", "Q2.JS", "q3.sjs", "q4.source", "other/sourcescope.toml", "main.txt"];
    let folder = spared.iter().fold(Folder::new(), |folder, name| folder.with(name, PROGRAM));
    for name in spared {
        for command in MODELS {
            let outcome = folder.run(&format!("{command} --format text -o ./{name} main.txt"));
            assert!(outcome.status == 2 && outcome.stderr.contains("overwrite"), "{outcome:?}");
            assert_eq!(read(&folder, name), PROGRAM);
        }
    }
}

#[test]
fn an_ending_that_the_command_cannot_make_is_refused_unless_a_format_is_given() {
    let folder = Folder::with_main(PROGRAM);
    for (command, name, possible) in [
        ("diagram", "d.png", "`.svg`, `.txt` or `.html`"),
        ("diagram", "d.json", "`.svg`, `.txt` or `.html`"),
        ("trace", "t.HTML", "`.txt`, `.svg` or `.json`"),
        ("reduce", "s.svg", "`.txt`, `.json` or `.html`"),
        ("reduce", "new.js", "`.txt`, `.json` or `.html`"),
    ] {
        let outcome = folder.run(&format!("{command} main.sjs -o {name}"));
        assert!(outcome.status == 2 && outcome.stderr.contains(possible), "{outcome:?}");
        assert!(!folder.path(name).exists());
        assert_eq!(folder.run(&format!("{command} main.sjs -o {name} --format text")).status, 0);
        assert_eq!(read(&folder, name), folder.run(&format!("{command} main.sjs")).stdout);
    }
}

#[test]
fn any_other_ending_chooses_its_format_or_text() {
    let folder = Folder::with_main(PROGRAM);
    for (name, format) in
        [("a.JSON", "json"), ("b.htm", "html"), ("c.log", "text"), ("d", "text"), ("e.txt", "text")]
    {
        assert_eq!(folder.run(&format!("reduce main.sjs -o {name}")).status, 0);
        let expected = folder.run(&format!("reduce main.sjs --format {format}")).stdout;
        assert_eq!(read(&folder, name), expected, "{name}");
    }
}

#[test]
fn a_dash_is_standard_output() {
    let folder = Folder::with_main(PROGRAM);
    for command in MODELS {
        let plain = folder.run(&format!("{command} main.sjs"));
        assert_eq!(folder.run(&format!("{command} main.sjs -o -")), plain);
    }
    assert_eq!(names(&folder), ["main.sjs"]);
}

#[cfg(unix)]
mod unix {
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    /// In the script, `$0` is the binary.
    fn in_shell(folder: &Folder, script: &str) -> std::process::Output {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_sourcescope")]).current_dir(folder.path(""));
        shell.output().unwrap()
    }

    #[test]
    fn a_link_is_written_through_unless_it_leads_to_a_source_file() {
        let folder = Folder::with_main(PROGRAM).with("q1.js", PROGRAM).with("slides/old.txt", "");
        let expected = folder.run("trace main.sjs").stdout;
        for (link, target) in [("a.txt", "slides/old.txt"), ("b.txt", "slides/new.txt")] {
            symlink(target, folder.path(link)).unwrap();
            assert_eq!(folder.run(&format!("trace main.sjs -o {link}")).status, 0);
            assert!(folder.path(link).is_symlink() && read(&folder, target) == expected);
        }
        symlink("q1.js", folder.path("c.svg")).unwrap();
        assert_eq!(folder.run("trace main.sjs -o c.svg").status, 2);
        let screen = folder.run_with_input("debug main.sjs", "diagram c.svg\nquit\n").stdout;
        assert!(screen.contains("overwrite") && read(&folder, "q1.js") == PROGRAM, "{screen}");
    }

    #[test]
    fn a_device_or_a_shells_file_gets_the_result_as_it_comes() {
        let folder = Folder::with_main(PROGRAM).with("log", "before\n");
        let expected = folder.run("trace main.sjs");
        assert_eq!(folder.run("trace main.sjs -o /dev/stdout"), expected);
        assert_eq!(folder.run("trace main.sjs -o /dev/null").status, 0);
        in_shell(&folder, r#"{ "$0" trace main.sjs -o /dev/stdout; echo after; } >> log"#);
        assert_eq!(read(&folder, "log"), format!("before\n{}after\n", expected.stdout));
    }

    #[test]
    fn a_file_has_the_permissions_that_it_had_or_the_usual_ones() {
        let folder = Folder::with_main(PROGRAM).with("old.txt", "");
        fs::set_permissions(folder.path("old.txt"), fs::Permissions::from_mode(0o640)).unwrap();
        let script = r#"umask 022; "$0" trace main.sjs -o old.txt; "$0" trace main.sjs -o new.txt; "$0" init"#;
        in_shell(&folder, script);
        let mode = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!(["old.txt", "new.txt", "sourcescope.toml"].map(mode), [0o640, 0o644, 0o644]);
    }

    /// The limit on a file's size makes a write fail, or without the trap kills the process.
    #[test]
    fn a_failure_leaves_the_older_file_and_nothing_else() {
        let picture = "import { heart, show } from 'rune'; show(heart);";
        let folder =
            Folder::with_main("1+1 ;").with("picture.sjs", picture).with("out.txt", "older");
        for trap in ["trap '' XFSZ", "ulimit -c 0"] {
            for command in [
                "reduce main.sjs -o out.txt",
                "trace main.sjs -o out.txt",
                "diagram main.sjs -o new.svg",
                "run picture.sjs --media .",
                "fmt main.sjs",
                "init",
                "manpages .",
            ] {
                let ended =
                    in_shell(&folder, &format!(r#"{trap}; ulimit -f 0; exec "$0" {command}"#));
                assert!(!ended.status.success(), "{command}");
                assert_eq!(names(&folder), ["main.sjs", "out.txt", "picture.sjs"], "{command}");
                assert_eq!(
                    [read(&folder, "main.sjs"), read(&folder, "out.txt")],
                    ["1+1 ;", "older"]
                );
            }
        }
    }

    #[test]
    fn so_does_a_process_that_is_killed_on_the_way() {
        let program = "const f = n => n === 0 ? prompt('?') : f(n - 1); f(200);";
        let folder = Folder::with_main(program).with("out.json", "older");
        let mut child = folder.command("reduce main.sjs -o out.json").spawn().unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(names(&folder), ["main.sjs", "out.json"]);
        assert_eq!(read(&folder, "out.json"), "older");
    }
}
