//! Reading what a student types, with editing, history and completion on a terminal.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Editor, Helper};

use crate::streams;

pub(crate) enum Typed {
    Line(String),
    /// Ctrl-C
    Cancelled,
    End,
}

/// Without a terminal it reads plain lines, and shows no prompts.
pub(crate) struct LineEditor {
    editor: Option<Editor<Words, FileHistory>>,
    history_file: Option<PathBuf>,
}

impl LineEditor {
    /// `name` says which command's history to go on with.
    pub(crate) fn new(name: &str) -> LineEditor {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor =
            if io::stdin().is_terminal() { Editor::with_config(config).ok() } else { None };
        let history_file = state_folder().map(|folder| folder.join(format!("{name}-history")));
        if let (Some(editor), Some(file)) = (&mut editor, &history_file) {
            // History is a convenience: without it, everything else still works.
            _ = editor.load_history(file);
        }
        LineEditor { editor, history_file }
    }

    pub(crate) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// Makes Tab complete from a fixed list, which is made only if there is a terminal.
    pub(crate) fn complete_from(&mut self, words: impl FnOnce() -> Vec<String>) {
        if self.is_interactive() {
            let mut words = words();
            words.sort_unstable();
            words.dedup();
            self.complete_with(move |_| words.clone());
        }
    }

    /// Makes Tab complete from the words that a function gives for the line up to the cursor.
    pub(crate) fn complete_with(&mut self, words: impl Fn(&str) -> Vec<String> + 'static) {
        if let Some(editor) = &mut self.editor {
            editor.set_helper(Some(Words { for_line: Box::new(words) }));
        }
    }

    pub(crate) fn read(&mut self, prompt: &str) -> Typed {
        let Some(editor) = &mut self.editor else {
            return streams::read_line().map_or(Typed::End, Typed::Line);
        };
        match editor.readline(prompt) {
            Ok(line) => Typed::Line(line),
            Err(ReadlineError::Interrupted) => Typed::Cancelled,
            Err(_) => Typed::End,
        }
    }

    pub(crate) fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        _ = editor.add_history_entry(entry);
        if let Some(file) = &self.history_file {
            if let Some(folder) = file.parent() {
                _ = std::fs::create_dir_all(folder);
            }
            _ = editor.append_history(file);
        }
    }
}

fn state_folder() -> Option<PathBuf> {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let folder = set("XDG_STATE_HOME").or_else(|| set("LOCALAPPDATA"));
    Some(folder.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("sourcescope"))
}

type WordsForLine = dyn Fn(&str) -> Vec<String>;

struct Words {
    for_line: Box<WordsForLine>,
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..at]
            .trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '$')
            .len();
        if start == at {
            // With no word to complete, Tab indents.
            return Ok((at, vec!["    ".to_owned()]));
        }
        let mut found = (self.for_line)(&line[..at]);
        found.retain(|word| word.starts_with(&line[start..at]));
        Ok((start, found))
    }
}

impl Hinter for Words {
    type Hint = String;
}

impl Highlighter for Words {}
impl Validator for Words {}
impl Helper for Words {}
