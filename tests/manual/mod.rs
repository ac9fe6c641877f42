//! The manual is true: its commands run, its programs are right, and its links lead somewhere.
//! `docs/contributing.md` says how an example is marked.

mod flags;
mod links;
mod page;
mod transcript;

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::support::Folder;
use page::{Block, Page, REPOSITORY};
use transcript::add_transcripts;

/// The ways in which the manual starts the binary.
const STARTS: [&str; 2] = ["sourcescope ", "cargo run --release -- "];

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

/// What a terminal would show, with both streams in the order in which they were written.
struct Screen {
    status: Option<i32>,
    text: String,
}

/// `None` if the line starts some other program. A redirection or a pipe, and all after it, is left out.
fn run_line(folder: &Folder, line: &str, typed: &str) -> Option<Screen> {
    let arguments = STARTS.iter().find_map(|start| line.strip_prefix(start))?;
    let words = shlex::split(arguments).expect("the quotes of a command are closed");
    let (mut reader, writer) = io::pipe().unwrap();
    let mut command = folder.command("");
    command.args(words.iter().take_while(|word| !word.starts_with(['<', '>', '|'])));
    command.stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.spawn().unwrap();
    // The command holds the pipe open for as long as it lives.
    drop(command);
    _ = child.stdin.take().unwrap().write_all(typed.as_bytes());
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    Some(Screen { status: child.wait().unwrap().code(), text })
}

/// A reader starts with the repository's examples, and works down the page.
#[test]
fn each_example_does_what_its_page_says() {
    for page in Page::all() {
        let mut folder = Folder::new();
        copy_folder(&Path::new(REPOSITORY).join("examples"), &folder.path("examples"));
        let blocks: Vec<&Block> =
            page.blocks.iter().filter(|block| !block.is_marked("fragment")).collect();
        for run in blocks.chunk_by(|a, b| a.language == "console" && b.language == "console") {
            let block = run[0];
            if let Some(name) = block.file_name() {
                folder = folder.with(name, &block.text);
            }
            match block.language.as_str() {
                "sh" => try_commands(&folder, block),
                "console" => try_transcripts(&folder, run),
                // The examples of the diagnostics are wrong on purpose, and have their own test.
                "js" if !page.path.ends_with("diagnostics.md") => {
                    let name = block.file_name().unwrap_or("unnamed.sjs");
                    folder = folder.with(name, &block.text);
                    let outcome = folder.run(&format!("run {name}"));
                    assert_eq!(
                        outcome.status,
                        status(block),
                        "{}: {}",
                        block.place,
                        outcome.stderr
                    );
                }
                _ => {}
            }
        }
    }
}

fn status(block: &Block) -> i32 {
    if block.is_marked("fails") { 1 } else { 0 }
}

fn try_commands(folder: &Folder, block: &Block) {
    for line in block.text.replace("\\\n", " ").lines() {
        if let Some(screen) = run_line(folder, line, "") {
            assert_eq!(
                screen.status,
                Some(status(block)),
                "{}: {line}\n{}",
                block.place,
                screen.text
            );
        }
    }
}

fn try_transcripts(folder: &Folder, blocks: &[&Block]) {
    let mut transcripts = Vec::new();
    for block in blocks {
        add_transcripts(block, &mut transcripts);
    }
    for transcript in transcripts {
        let place = &transcript.place;
        let screen = run_line(folder, &transcript.command, &transcript.typed);
        let text = screen.unwrap_or_else(|| panic!("{place}: the command is not ours")).text;
        assert!(transcript.agrees_with(&text), "{place}: the terminal shows\n{text}");
    }
}

#[test]
fn the_manual_has_examples_of_each_kind() {
    let blocks: Vec<Block> = Page::all().into_iter().flat_map(|page| page.blocks).collect();
    for language in ["sh", "console", "js"] {
        assert!(blocks.iter().any(|block| block.language == language), "{language}");
    }
}

#[test]
fn the_formatters_examples_are_laid_out_as_it_would() {
    for block in Page::read(Path::new("docs/reference/formatter.md")).blocks {
        let formatted = Folder::new().run_with_input("fmt -", &block.text);
        assert_eq!(formatted.stdout, block.text, "{}", block.place);
    }
}
