use std::fs;

use crate::support::{Folder, Outcome};

const UNTIDY: &str = "function f(x){return x+1;}";
const TIDY: &str = "function f(x) {\n    return x + 1;\n}\n";

fn text(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

fn quiet(status: i32, stdout: &str) -> Outcome {
    Outcome { status, stdout: stdout.to_owned(), stderr: String::new() }
}

#[test]
fn formats_the_source_files_of_a_folder_in_place() {
    let folder = Folder::new()
        .with("sub/a.sjs", UNTIDY)
        .with("sub/b.source", TIDY)
        .with("sub/notes.txt", UNTIDY);
    let outcome = folder.run("fmt --chapter 1 --variant default sub/a.sjs sub");
    let said = "Formatted sub/a.sjs\n2 files: 1 changed, 1 already formatted.\n";
    assert_eq!(outcome, quiet(0, said));
    assert_eq!(text(&folder, "sub/a.sjs"), TIDY);
    assert_eq!(text(&folder, "sub/notes.txt"), UNTIDY);
    assert_eq!(fs::read_dir(folder.path("sub")).unwrap().count(), 3);
}

#[test]
fn check_names_the_files_and_changes_nothing() {
    let folder = Folder::new().with("a.sjs", UNTIDY).with("b.sjs", TIDY);
    let said = "Would format a.sjs\n2 files: 1 to change, 1 already formatted.\n";
    assert_eq!(folder.run("fmt --check a.sjs b.sjs"), quiet(1, said));
    assert_eq!(text(&folder, "a.sjs"), UNTIDY);
    assert_eq!(folder.run("fmt --check b.sjs").status, 0);
}

#[test]
fn a_dash_goes_from_standard_input_to_standard_output() {
    let folder = Folder::new();
    assert_eq!(folder.run_with_input("fmt -", UNTIDY), quiet(0, TIDY));
    assert_eq!(folder.run_with_input("fmt -", TIDY), quiet(0, TIDY));
    assert_eq!(folder.run_with_input("fmt --check -", UNTIDY), quiet(1, "Would format <stdin>\n"));
    assert_eq!(folder.run_with_input("fmt --check -", TIDY), quiet(0, ""));
    assert_eq!(folder.run_with_input("fmt - a.sjs", TIDY).status, 2);
}

#[test]
fn standard_input_with_errors_goes_through_unchanged() {
    let outcome = Folder::new().run_with_input("fmt -", "f( 1");
    assert_eq!((outcome.status, &*outcome.stdout), (1, "f( 1"));
}

#[test]
fn a_file_with_syntax_errors_is_untouched_and_the_others_are_formatted() {
    let folder = Folder::new().with("a.sjs", "const  a = 1\n").with("b.sjs", UNTIDY);
    let outcome = folder.run("fmt a.sjs b.sjs");
    assert_eq!(outcome.status, 1);
    assert!(outcome.stderr.contains("a.sjs:1:13"), "{outcome:?}");
    assert!(outcome.stderr.ends_with("error: a.sjs is left as it is: it has 1 syntax error.\n"));
    assert_eq!(text(&folder, "a.sjs"), "const  a = 1\n");
    assert_eq!(text(&folder, "b.sjs"), TIDY);
}

#[test]
fn other_mistakes_do_not_stop_it() {
    let folder = Folder::with_main("// chapter=1\nlet a=nowhere;");
    assert_eq!(folder.run("fmt main.sjs").status, 0);
    assert_eq!(text(&folder, "main.sjs"), "// chapter=1\nlet a = nowhere;\n");
}

#[test]
fn a_missing_file_is_named() {
    let outcome = Folder::new().run("fmt absent.sjs");
    assert_eq!(outcome.status, 2);
    assert_eq!(outcome.stderr, "error: absent.sjs cannot be read: there is no such file.\n");
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    for encode in encodings {
        let folder = Folder::with_main(encode("// é\u{a0}\r\n{\"café\";}"));
        assert_eq!(folder.run("fmt main.sjs").status, 0);
        let expected = encode("// é\u{a0}\r\n{\r\n    \"café\";\r\n}\r\n");
        assert_eq!(fs::read(folder.path("main.sjs")).unwrap(), expected);
    }
}

#[test]
fn a_formatted_file_is_not_written_again() {
    let folder = Folder::with_main(TIDY);
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    let path = folder.path("main.sjs");
    fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    assert_eq!(folder.run("fmt main.sjs").status, 0);
    assert_eq!(fs::metadata(&path).unwrap().modified().unwrap(), long_ago);
}

#[cfg(unix)]
mod unix {
    use std::io::read_to_string;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn with_mode(mode: u32) -> Folder {
        let folder = Folder::with_main(UNTIDY);
        fs::set_permissions(folder.path("main.sjs"), fs::Permissions::from_mode(mode)).unwrap();
        folder
    }

    #[test]
    fn a_link_is_followed_and_permissions_are_kept() {
        let folder = with_mode(0o750);
        symlink("main.sjs", folder.path("link.sjs")).unwrap();
        assert_eq!(folder.run("fmt link.sjs").status, 0);
        assert!(folder.path("link.sjs").is_symlink());
        assert_eq!(text(&folder, "main.sjs"), TIDY);
        let mode = fs::metadata(folder.path("main.sjs")).unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o750);
    }

    #[test]
    fn a_reader_that_began_before_sees_all_of_the_old_file() {
        let folder = Folder::with_main(UNTIDY);
        let reader = fs::File::open(folder.path("main.sjs")).unwrap();
        assert_eq!(folder.run("fmt main.sjs").status, 0);
        assert_eq!(read_to_string(reader).unwrap(), UNTIDY);
    }

    #[test]
    fn a_read_only_file_is_refused() {
        let folder = with_mode(0o444);
        let outcome = folder.run("fmt main.sjs");
        assert_eq!(outcome.status, 2);
        assert_eq!(outcome.stderr, "error: main.sjs cannot be written: it is read-only.\n");
        assert_eq!(text(&folder, "main.sjs"), UNTIDY);
    }
}
