//! A `console` block: commands, what is typed into them, and what they print.

use super::page::Block;

/// What a command shows when it waits for a line.
const PROMPTS: [&str; 3] = ["(debug) ", "> ", ". "];
/// A line of only this stands for any number of lines.
const GAP: &str = "...";

pub(super) struct Transcript {
    pub(super) place: String,
    pub(super) command: String,
    pub(super) typed: String,
    printed: Vec<String>,
}

/// A block that starts with no command goes on with the last one, after a gap.
pub(super) fn add_transcripts(block: &Block, transcripts: &mut Vec<Transcript>) {
    if !block.text.starts_with("$ ") {
        let last = transcripts.last_mut();
        let last = last.unwrap_or_else(|| panic!("{}: no command comes before", block.place));
        last.printed.push(GAP.to_owned());
    }
    for line in block.text.lines() {
        if let Some(command) = line.strip_prefix("$ ") {
            transcripts.push(Transcript {
                place: block.place.clone(),
                command: command.to_owned(),
                typed: String::new(),
                printed: Vec::new(),
            });
            continue;
        }
        let transcript = transcripts.last_mut().unwrap();
        match PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)) {
            Some(typed) => transcript.typed += &format!("{typed}\n"),
            None => transcript.printed.push(line.to_owned()),
        }
    }
}

impl Transcript {
    /// Blank lines are not compared, and neither is the way that a path's slashes lean.
    pub(super) fn agrees_with(&self, output: &str) -> bool {
        let mut expected = significant(self.printed.iter().map(String::as_str));
        // The debugger runs on when its input ends, which is no part of the example.
        if self.command.contains(" debug ") {
            expected.push(GAP.to_owned());
        }
        matches(&expected, &significant(output.lines()))
    }
}

fn significant<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let lines = lines.map(str::trim_end).filter(|line| !line.is_empty());
    lines.map(|line| line.replace('\\', "/")).collect()
}

fn matches(expected: &[String], actual: &[String]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((first, rest)) if first.trim() == GAP => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        Some((first, rest)) => actual.first() == Some(first) && matches(rest, &actual[1..]),
    }
}

#[test]
fn a_gap_stands_for_any_lines_and_the_rest_must_be_there() {
    let check = |expected: &str, actual: &str| {
        matches(&significant(expected.lines()), &significant(actual.lines()))
    };
    assert!(check("a\n  ...\nd", "a\nb\n\nc\nd"));
    assert!(check("a\n...\nb", "a\nb"));
    assert!(!check("a\n...\nc", "a\nb"));
    assert!(!check("a", "a\nb"));
}
