//! Changing one setting, and leaving the rest of the file as its author wrote it.

use std::fmt::Write;
use std::ops::Range;

use syntax::{Edit, LineIndex, TextRange, TextSize};
use toml::de::{DeTable, DeValue};

use super::SETTINGS_FILE;
use super::reading::as_toml;
use crate::academy::AcademyModule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingsChange {
    AddModule(AcademyModule),
    AllowParts,
}

impl SettingsChange {
    /// What an editor's list of fixes calls it.
    pub fn title(self) -> String {
        match self {
            SettingsChange::AddModule(module) => {
                format!("Add `{}` to the modules in {SETTINGS_FILE}", module.name())
            }
            SettingsChange::AllowParts => format!("Set `parts = true` in {SETTINGS_FILE}"),
        }
    }

    /// The edit that makes the change in the text of a settings file, unless that text is broken.
    pub fn edit(self, text: &str) -> Option<Edit> {
        let toml = as_toml(text);
        let table = DeTable::parse(&toml).ok()?.into_inner();
        match self {
            SettingsChange::AllowParts => match table.get("parts") {
                Some(value) => Some(Edit::replace(range(value.span()), "true")),
                None => Some(new_line(text, &table, "parts = true")),
            },
            SettingsChange::AddModule(module) => {
                let name = toml_string(module.name());
                let Some(value) = table.get("modules") else {
                    return Some(new_line(text, &table, &format!("modules = [{name}]")));
                };
                let whole = range(value.span());
                match value.get_ref() {
                    DeValue::String(_) => {
                        Some(Edit::replace(whole, format!("[{}, {name}]", &text[whole])))
                    }
                    DeValue::Array(items) => Some(match items.last() {
                        Some(last) => Edit::insert(range(last.span()).end(), format!(", {name}")),
                        None => Edit::insert(whole.start() + TextSize::of('['), name),
                    }),
                    _ => None,
                }
            }
        }
    }
}

/// Adds a line at the end, or at the start if the end may lie under a `[heading]`.
fn new_line(text: &str, table: &DeTable<'_>, line: &str) -> Edit {
    let line_break = LineIndex::new(text).line_break(text);
    if table.values().any(|value| is_table(value.get_ref())) {
        Edit::insert(TextSize::new(0), format!("{line}{line_break}"))
    } else if text.is_empty() || text.ends_with(['\n', '\r']) {
        Edit::insert(TextSize::of(text), format!("{line}{line_break}"))
    } else {
        Edit::insert(TextSize::of(text), format!("{line_break}{line}{line_break}"))
    }
}

fn is_table(value: &DeValue<'_>) -> bool {
    match value {
        DeValue::Array(items) => items.iter().any(|item| item.get_ref().is_table()),
        _ => value.is_table(),
    }
}

fn range(span: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32))
}

/// A text in quotes, as TOML writes it. Source reads the same spelling.
pub fn toml_string(text: &str) -> String {
    let mut written = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => written.extend(['\\', c]),
            _ if c.is_control() => _ = write!(written, "\\u{:04x}", u32::from(c)),
            _ => written.push(c),
        }
    }
    written + "\""
}
