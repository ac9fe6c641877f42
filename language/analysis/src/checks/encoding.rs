//! `encoding`: a byte of an older encoding in a file that is otherwise UTF-8.

use syntax::{Code, Diagnostic, TextRange, TextSize, quoted};

use super::report::Report;

/// Text that was pasted in brings many such bytes, and the first few show where it is.
const MOST_LINES: usize = 20;

pub(super) fn check(report: &mut Report<'_>) {
    let module = report.module;
    let lines = &module.parse.lines;
    let by_line = module.stray_bytes.chunk_by(|&a, &b| lines.line(a) == lines.line(b));
    for on_one_line in by_line.take(MOST_LINES) {
        let start = on_one_line[0];
        let character = module.text[usize::from(start)..].chars().next();
        let character = character.expect("a stray byte was read as a character");
        let range = TextRange::at(start, TextSize::of(character));
        let message = format!(
            "This byte is not UTF-8, though the rest of the file is. It is read as {}.",
            quoted(&module.text[range])
        );
        let hint = "Delete the character, type it again, and save the file as UTF-8.";
        report.diagnostics.push(Diagnostic::new(Code::Encoding, range, message).with_hint(hint));
    }
}
