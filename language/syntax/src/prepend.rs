//! The prepend: the lines that Source Academy's extension puts above a student's answer.
//!
//! They stand between two marker comments at the top of the file. They are the course's own
//! program, so nothing that edits a file may change them.

use text_size::TextRange;

use crate::Parse;

const START_MARKER: &str = "// PREPEND";
const END_MARKER: &str = "// END PREPEND -- DO NOT EDIT PREPEND";

/// From the first marker to the end of the second, if the file has both and no code above them.
pub fn prepend(text: &str, parse: &Parse) -> Option<TextRange> {
    let is_marker = |comment: TextRange, marker: &str| text[comment].trim_end() == marker;
    let first_token = parse.tokens[0].range.start();
    let start = parse
        .comments
        .iter()
        .take_while(|comment| comment.start() < first_token)
        .position(|&comment| is_marker(comment, START_MARKER))?;
    let end = parse.comments[start..].iter().find(|&&comment| is_marker(comment, END_MARKER))?;
    Some(parse.comments[start].cover(*end))
}
