//! `encoding`: a file that was not saved as Unicode, so that its text is a guess.

use syntax::{Code, Diagnostic, TextRange, TextSize};

use super::report::Report;
use crate::files::NotUnicode;

pub(super) fn check(report: &mut Report<'_>) {
    let module = report.module;
    let Some(NotUnicode { read_as, is_damaged, offset }) = module.not_unicode else { return };
    let character = module.text[usize::from(offset)..].chars().next();
    let range = TextRange::at(offset, character.map_or(TextSize::new(0), TextSize::of));
    let message = if is_damaged {
        format!(
            "This file is read as {read_as}, but some of its bytes mean nothing in that encoding. \
             They are read as `\u{fffd}`."
        )
    } else {
        format!("This file is not saved as UTF-8, so it is read as {read_as}.")
    };
    let hint = "Save the file as UTF-8, and type again any character that looks wrong.";
    report.diagnostics.push(Diagnostic::new(Code::Encoding, range, message).with_hint(hint));
}
