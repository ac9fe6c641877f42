//! From the text of `sourcescope.toml` to settings and `settings` diagnostics.
//!
//! What has only one possible meaning is taken without a word, such as `chapter = "2"` or
//! `modules = "rune"`. Everything else gets a message that shows what to write.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use syntax::{Code, Diagnostic, Edit, LineIndex, TextRange, TextSize, quoted};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{PreludePath, Settings};
use crate::academy::{AcademyModule, BOOK_PACKAGE};
use crate::files::Files;
use crate::language::{Choice, LanguageError};
use crate::library::Builtin;
use crate::named_path::named_path;
use crate::spelling::nearest;

/// Each key, with a line that shows how it is written.
const KEYS: [(&str, &str); 7] = [
    ("chapter", "chapter = 2"),
    ("variant", "variant = \"default\""),
    ("modules", "modules = [\"rune\", \"curve\"]"),
    ("prelude", "prelude = \"given.js\""),
    ("parts", "parts = true"),
    ("forbid", "forbid = [\"accumulate\"]"),
    ("exclude", "exclude = [\"old/\", \"*.min.js\"]"),
];

/// A name is looked up in one prelude after another, and a course has use for two or three.
const MOST_PRELUDES: usize = 16;

type Value<'a> = Spanned<DeValue<'a>>;

pub(super) fn read(path: &Path, files: &dyn Files) -> Settings {
    let mut diagnostics = Vec::new();
    let text = match files.read(path) {
        Ok(read) => read.text,
        Err(why) => {
            let message = format!("These settings cannot be read: {why}.");
            diagnostics.push(Diagnostic::new(Code::Settings, TextRange::default(), message));
            String::new()
        }
    };
    let mut settings = Settings {
        path: path.to_owned(),
        lines: LineIndex::new(&text),
        text,
        diagnostics,
        language: Choice::default(),
        modules: Vec::new(),
        preludes: Vec::new(),
        parts: false,
        forbidden: Vec::new(),
        exclude: Gitignore::empty(),
    };
    let text = as_toml(&settings.text);
    let mut reader = Reader { settings: &mut settings, files };
    match DeTable::parse(&text) {
        Ok(table) => {
            for (key, value) in table.get_ref() {
                reader.setting(key.get_ref(), key.span(), value);
            }
        }
        Err(error) => reader.syntax_error(&error),
    }
    settings.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    settings
}

/// The text as TOML can read it. Every offset is kept.
///
/// TOML ends no line with a lone CR, and takes none of the spaces that come with text from a web page
/// or a slide. A file's name may really have such a space, so they stay if the text is TOML with them.
pub(super) fn as_toml(text: &str) -> String {
    let text = text.replace("\r\n", " \n").replace('\r', "\n");
    if DeTable::parse(&text).is_ok() {
        return text;
    }
    let mut plain = String::new();
    for c in text.chars() {
        if is_pasted_space(c) {
            plain += &" ".repeat(c.len_utf8());
        } else {
            plain.push(c);
        }
    }
    plain
}

fn is_pasted_space(c: char) -> bool {
    let has_no_width = matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}');
    has_no_width || c.is_whitespace() && !c.is_ascii()
}

struct Reader<'a> {
    settings: &'a mut Settings,
    files: &'a dyn Files,
}

impl Reader<'_> {
    fn setting(&mut self, key: &str, key_span: Range<usize>, value: &Value<'_>) {
        match key {
            "chapter" => self.settings.language.chapter = self.choice(key, value),
            "variant" => self.settings.language.variant = self.choice(key, value),
            "modules" => self.modules(value),
            "prelude" => self.preludes(value),
            "parts" => match value.get_ref() {
                &DeValue::Boolean(parts) => self.settings.parts = parts,
                _ => self.wrong_type(key, "`true` or `false`, without quotes", value),
            },
            "forbid" => self.forbid(value),
            "exclude" => self.exclude(value),
            _ => self.unknown_key(key, key_span, value),
        }
    }

    fn choice<T: FromStr<Err = LanguageError>>(
        &mut self,
        key: &str,
        value: &Value<'_>,
    ) -> Option<T> {
        let written = match value.get_ref() {
            DeValue::String(text) => text.trim().to_lowercase(),
            _ => self.settings.text[self.range(value.span())].to_owned(),
        };
        match written.parse::<T>() {
            Ok(chosen) => Some(chosen),
            Err(error) => {
                self.report(self.error(value.span(), error.to_string()).with_hint(example(key)));
                None
            }
        }
    }

    fn modules(&mut self, value: &Value<'_>) {
        for name in self.strings("modules", value) {
            match AcademyModule::named(name.get_ref()) {
                Some(module) if self.settings.modules.contains(&module) => {}
                Some(module) => self.settings.modules.push(module),
                // The names of the book's package are the library's, which need no import anyway.
                None if *name.get_ref() == BOOK_PACKAGE => {}
                None => self.unknown_module(name.get_ref(), name.span()),
            }
        }
    }

    fn unknown_module(&mut self, name: &str, span: Range<usize>) {
        let error = self.error(span, format!("Source Academy has no module {}.", quoted(name)));
        let known = || AcademyModule::all().map(AcademyModule::name);
        let error = match nearest(name, known()) {
            Some(meant) => {
                let edit = Edit::replace(error.range, format!("\"{meant}\""));
                error
                    .with_hint(format!("Did you mean `{meant}`?"))
                    .with_fix(format!("Change to `{meant}`"), [edit])
            }
            None if name.contains([',', ' ']) => error.with_hint(example("modules")),
            None => error.with_hint(format!("It has {}.", known().collect::<Vec<_>>().join(", "))),
        };
        self.report(error);
    }

    fn preludes(&mut self, value: &Value<'_>) {
        if !matches!(value.get_ref(), DeValue::String(_) | DeValue::Array(_)) {
            return self.wrong_type("prelude", "the path of a file, in quotes", value);
        }
        let names = self.strings("prelude", value);
        if names.len() > MOST_PRELUDES {
            let message = format!("There can be at most {MOST_PRELUDES} preludes.");
            return self.report(self.error(value.span(), message));
        }
        for name in names {
            let range = self.range(name.span());
            match self.find_prelude(name.get_ref(), range) {
                Ok(path) => self.settings.preludes.push(PreludePath { path, range }),
                Err(error) => self.report(*error),
            }
        }
    }

    fn find_prelude(&self, name: &str, range: TextRange) -> Result<PathBuf, Box<Diagnostic>> {
        let files = self.files;
        let error = |message: String| Diagnostic::new(Code::Settings, range, message);
        let unreadable = |why: String| error(format!("{} cannot be read: {why}.", quoted(name)));

        // A teacher on Windows may write `\`, and the students are not all on Windows.
        let portable = name.replace('\\', "/");
        let path = named_path(&self.settings.path, &portable, files).map_err(unreadable)?;
        let Some(identity) = files.identity(&path) else {
            if files.is_folder(&path) {
                return Err(error(format!("{} is a folder, not a file.", quoted(name))).into());
            }
            let hint = "The path starts from the folder of the settings.";
            return Err(error(format!("There is no file {}.", quoted(name)))
                .with_hint(hint)
                .into());
        };
        files.read(&path).map_err(unreadable)?;
        let mut earlier = self.settings.preludes.iter();
        if earlier.any(|prelude| files.identity(&prelude.path).as_ref() == Some(&identity)) {
            return Err(error(format!("{} is a prelude already.", quoted(name))).into());
        }
        Ok(path)
    }

    /// A misspelt name would forbid nothing, and nobody would notice.
    fn forbid(&mut self, value: &Value<'_>) {
        let known = || {
            let exports = AcademyModule::all().flat_map(AcademyModule::exports);
            Builtin::all().map(Builtin::name).chain(exports.map(|export| export.name()))
        };
        for string in self.strings("forbid", value) {
            let name = *string.get_ref();
            if known().any(|it| it == name) {
                self.settings.forbidden.push(name.to_owned());
                continue;
            }
            let message =
                format!("Neither the library nor a module has the name {}.", quoted(name));
            let hint = match nearest(name, known()) {
                Some(meant) => format!("Did you mean `{meant}`?"),
                None => example("forbid"),
            };
            self.report(self.error(string.span(), message).with_hint(hint));
        }
    }

    fn exclude(&mut self, value: &Value<'_>) {
        let mut patterns = GitignoreBuilder::new(".");
        for pattern in self.strings("exclude", value) {
            let written = pattern.get_ref();
            // Git would match nothing with a pattern that starts with `./`.
            let anchored = written.strip_prefix('.').filter(|rest| rest.starts_with('/'));
            if patterns.add_line(None, anchored.unwrap_or(written)).is_err() {
                let message = format!("{} is not a pattern of file names.", quoted(written));
                let hint = "Write it as in a `.gitignore` file, such as `old/` or `*.min.js`.";
                self.report(self.error(pattern.span(), message).with_hint(hint));
            }
        }
        match patterns.build() {
            Ok(exclude) => self.settings.exclude = exclude,
            Err(_) => self.report(self.error(value.span(), "These patterns are too large to use.")),
        }
    }

    /// The strings of a list. One string by itself counts as a list of one.
    fn strings<'v>(&mut self, key: &str, value: &'v Value<'_>) -> Vec<Spanned<&'v str>> {
        let items = match value.get_ref() {
            DeValue::Array(items) => items.iter().collect(),
            _ => vec![value],
        };
        let mut strings = Vec::new();
        for item in items {
            match item.get_ref() {
                DeValue::String(text) => strings.push(Spanned::new(item.span(), text.as_ref())),
                _ => self.wrong_type(key, "a list of names in quotes", item),
            }
        }
        strings
    }

    fn wrong_type(&mut self, key: &str, wanted: &str, value: &Value<'_>) {
        let error = self.error(value.span(), format!("`{key}` must be {wanted}."));
        self.report(error.with_hint(example(key)));
    }

    /// It is only a warning, so that settings written for a later release still open.
    fn unknown_key(&mut self, key: &str, span: Range<usize>, value: &Value<'_>) {
        let range = self.range(span);
        let message = format!("{} is not a setting, so it is ignored.", quoted(key));
        let warning = Diagnostic::new(Code::UnknownSetting, range, message);
        let keys = KEYS.map(|(key, _)| key);
        let warning = match (value.get_ref(), nearest(key, keys.into_iter())) {
            (DeValue::Table(_), _) => {
                warning.with_hint("The settings stand at the top of the file, under no heading.")
            }
            (_, Some(meant)) => warning
                .with_hint(format!("Did you mean `{meant}`?"))
                .with_fix(format!("Change to `{meant}`"), [Edit::replace(range, meant)]),
            (_, None) => warning.with_hint(format!("The settings are `{}`.", keys.join("`, `"))),
        };
        self.report(warning);
    }

    fn syntax_error(&mut self, error: &toml::de::Error) {
        let reason: String = error.message().chars().filter(|c| !c.is_control()).collect();
        let error =
            self.error(error.span().unwrap_or(0..0), format!("This is not TOML: {reason}."));
        let lines = &self.settings.lines;
        let line = self.settings.text[lines.line_range(lines.line(error.range.start()))].trim();
        let known_key = KEYS.iter().find(|(key, _)| line.to_lowercase().starts_with(key));
        let hint = if line.starts_with("//") {
            "A comment in this file starts with `#`.".to_owned()
        } else if line.starts_with("```") {
            "The lines of backquotes around an example are no part of it. Delete them.".to_owned()
        } else if line.contains(['“', '”', '‘', '’']) {
            "Use straight quotes, `\"`, in place of the curly ones.".to_owned()
        } else if self.repeats_a_key(error.range) {
            "Give each setting once.".to_owned()
        } else if line.contains('\\') {
            "Write `/` between the folders of a path.".to_owned()
        } else {
            example(known_key.map_or("modules", |(key, _)| key))
        };
        self.report(error.with_hint(hint));
    }

    /// Whether a line above a range gives a value to the key that the range has.
    fn repeats_a_key(&self, key: TextRange) -> bool {
        let text = &self.settings.text;
        let line_start =
            self.settings.lines.line_range(self.settings.lines.line(key.start())).start();
        let mut above = text[TextRange::up_to(line_start)].split(['\n', '\r']);
        above.any(|line| line.split_once('=').is_some_and(|(known, _)| known.trim() == &text[key]))
    }

    fn error(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Settings, self.range(span), message)
    }

    fn range(&self, span: Range<usize>) -> TextRange {
        let offset = |at: usize| TextSize::new(self.settings.text.floor_char_boundary(at) as u32);
        TextRange::new(offset(span.start), offset(span.end))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.settings.diagnostics.push(diagnostic);
    }
}

fn example(key: &str) -> String {
    let (_, line) = KEYS.iter().find(|(known, _)| *known == key).expect("the key is a known one");
    format!("Write it like this: `{line}`.")
}
