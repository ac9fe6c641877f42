//! Programs with their diagnostics drawn in, for snapshots. The analysis's tests share this file.

use std::fmt::Write;

use super::{ColumnUnit, Diagnostic, LineIndex, TextRange};

/// Each program with its underlines, messages and hints, and the result of each fix.
pub(super) fn screens(programs: &[&str], check: impl Fn(&str) -> Vec<Diagnostic>) -> String {
    programs.iter().map(|text| screen(text, &check(text))).collect::<Vec<_>>().join("\n")
}

fn screen(text: &str, diagnostics: &[Diagnostic]) -> String {
    let lines = LineIndex::new(text);
    let mut marks: Vec<(TextRange, &str, String)> = Vec::new();
    for found in diagnostics {
        marks.push((found.range, "^", format!("{}: {}", found.code, found.full_message())));
        marks.extend(found.related.iter().map(|each| (each.range, "-", each.message.clone())));
    }
    let mut screen = String::new();
    for line in 0..lines.line_count() {
        let whole = lines.line_range(line);
        writeln!(screen, "| {}", &text[whole]).unwrap();
        for (range, sign, label) in marks.iter().filter(|mark| lines.line(mark.0.start()) == line) {
            let [start, end] = [range.start(), range.end().min(whole.end())]
                .map(|offset| lines.position(offset, ColumnUnit::Character).column as usize);
            let underline = sign.repeat((end - start).max(1));
            writeln!(screen, "  {:start$}{underline} {label}", "").unwrap();
        }
    }
    for fix in diagnostics.iter().flat_map(|found| &found.fixes) {
        writeln!(screen, "  fix: {} -> {}", fix.title, fix.apply(text).replace('\n', "⏎")).unwrap();
    }
    screen
}
