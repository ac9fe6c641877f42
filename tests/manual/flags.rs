//! The manual and `--help` name the same commands and flags.

use std::collections::BTreeSet;
use std::path::Path;

use super::page::Page;
use crate::support::Folder;

fn commands() -> Vec<String> {
    let help = Folder::new().run("help").stdout;
    let rows = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next());
    let commands: Vec<String> = names.filter(|name| *name != "help").map(str::to_owned).collect();
    assert!(!commands.is_empty(), "{help}");
    commands
}

/// The long flags that a command takes.
fn flags_of(command: &str) -> Vec<String> {
    let help = Folder::new().run(&format!("help {command}"));
    assert_eq!(help.status, 0, "`{command}` is not a command");
    // A value that can be left out follows its flag in square brackets.
    let words = help.stdout.split([' ', '\n', '[']);
    words.filter(|word| word.starts_with("--")).map(str::to_owned).collect()
}

fn between_backquotes(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[test]
fn each_command_and_flag_in_a_sentence_exists() {
    for page in Page::all() {
        for span in page.prose.iter().flat_map(|line| between_backquotes(line)) {
            let Some(arguments) = span.strip_prefix("sourcescope ") else { continue };
            let command = arguments.split(' ').next().unwrap();
            if !command.starts_with(|c: char| c.is_ascii_lowercase()) {
                continue;
            }
            let flags = flags_of(command);
            for flag in arguments.split(' ').filter(|word| word.starts_with("--")) {
                assert!(flags.iter().any(|it| it == flag), "{}: `{span}`", page.path.display());
            }
        }
    }
}

#[test]
fn the_reference_names_each_command_and_flag() {
    let mut named = BTreeSet::new();
    for page in Page::all().iter().filter(|page| page.path.starts_with("docs/reference")) {
        for span in page.prose.iter().flat_map(|line| between_backquotes(line)) {
            named.extend(span.split(' ').map(str::to_owned));
        }
    }
    for command in commands() {
        assert!(named.contains(&command), "the reference lacks `{command}`");
        for flag in flags_of(&command) {
            assert!(named.contains(&flag), "the reference lacks `{command} {flag}`");
        }
    }
}

#[test]
fn each_shared_flag_is_listed_with_the_commands_that_take_it() {
    let page = Page::read(Path::new("docs/reference/commands.md"));
    let rows: Vec<&String> = page.prose.iter().filter(|line| line.starts_with("| `--")).collect();
    assert!(!rows.is_empty());
    let commands: Vec<_> = commands().into_iter().map(|it| (flags_of(&it), it)).collect();
    for row in rows {
        let cells: Vec<&str> = row.split(" | ").collect();
        let listed: BTreeSet<&str> = between_backquotes(cells[2]).collect();
        for usage in between_backquotes(cells[0]) {
            let flag = usage.split(' ').next().unwrap();
            let takers = commands.iter().filter(|(flags, _)| flags.iter().any(|it| it == flag));
            assert_eq!(listed, takers.map(|(_, name)| name.as_str()).collect(), "{flag}");
        }
    }
}
