//! The one shape in which the parser and the analysis speak to a student.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use crate::{Code, Severity, shortened};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    /// What is wrong, in a whole sentence.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
}

/// Another place in the same file that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

/// A change that an editor can offer, to put a mistake right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In order of position, and disjoint.
    pub edits: Vec<Edit>,
}

/// The text that is to take the place of a range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> Edit {
        Edit::replace(TextRange::empty(at), text)
    }
}

impl Fix {
    /// The text with the edits made.
    pub fn apply(&self, text: &str) -> String {
        let mut fixed = text.to_owned();
        for edit in self.edits.iter().rev() {
            fixed.replace_range(Range::<usize>::from(edit.range), &edit.text);
        }
        fixed
    }
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { code, range, message, hint: None, related: Vec::new(), fixes: Vec::new() }
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    pub fn with_related(mut self, range: TextRange, message: impl Into<String>) -> Diagnostic {
        self.related.push(Related { range, message: message.into() });
        self
    }

    pub fn with_fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// The message and the hint, for a reader that has room for one text.
    pub fn full_message(&self) -> String {
        match &self.hint {
            Some(hint) => format!("{} {hint}", self.message),
            None => self.message.clone(),
        }
    }
}

/// A piece of the user's text for a message: in backquotes, short, and free of control characters.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let first_line = text.chars().take_while(|c| !matches!(c, '\n' | '\r'));
    let most = first_line.take(LONGEST).count();
    let mut shown = String::from("`");
    for c in shortened(text.chars(), most).chars() {
        if c.is_control() || turns_direction(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown + "`"
}

/// Whether a character can make the text around it read in another order.
pub fn turns_direction(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
