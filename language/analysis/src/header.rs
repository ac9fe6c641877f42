//! The chapter comment, by which a file says which Source it is written in.
//!
//! A comment counts if it stands before the student's first statement and says nothing else:
//! `// chapter=2`, `// Chapter: 2` or `// Source §2`, each perhaps with a variant. A title such as
//! `// Chapter 1` or `// Chapter 1: functions` speaks of the book, and does not count. On the
//! file's very first line, `chapter=2` and `variant=default` also count among other words.

use std::str::FromStr;

use syntax::{Code, Diagnostic, Edit, Parse, TextRange, TextSize};

use crate::language::{Chapter, Choice, Language, LanguageError, Preferences, Variant};

#[derive(Clone, Copy, Debug, Default)]
pub struct Header {
    chapter: Option<Mention>,
    variant: Option<Mention>,
}

#[derive(Clone, Copy, Debug)]
struct Mention {
    comment: TextRange,
    value: TextRange,
}

impl Header {
    pub(crate) fn find(text: &str, parse: &Parse, prepend: Option<TextRange>) -> Header {
        let own_start = prepend.map_or(TextSize::new(0), TextRange::end);
        let before_own = parse.tokens.partition_point(|token| token.range.start() < own_start);
        let first_token = parse.tokens[before_own].range.start();

        let mut header = Header::default();
        for &comment in parse.comments.iter().take_while(|it| it.start() < first_token) {
            if prepend.is_some_and(|prepend| prepend.contains_range(comment)) {
                continue;
            }
            let found = match read_alone(text, comment) {
                Some(found) => found,
                None if parse.lines.line(comment.start()) == 0 => read_among_words(text, comment),
                None => continue,
            };
            header.chapter = header.chapter.or(found.chapter);
            header.variant = header.variant.or(found.variant);
        }
        header
    }

    /// The comments that name the chapter or the variant. Mostly one comment names both.
    pub fn comments(&self) -> impl Iterator<Item = TextRange> {
        self.chapter.into_iter().chain(self.variant).map(|mention| mention.comment)
    }

    /// Whether it marks a file as Source. Any JavaScript file may say `variant=dark`.
    pub(crate) fn names_a_language(&self, text: &str) -> bool {
        self.chapter.is_some() || self.variant.is_some_and(|it| is_variant(&text[it.value]))
    }

    /// The language that results, unless the comment asks for one that does not exist here.
    pub(crate) fn language(
        &self,
        text: &str,
        preferences: Preferences,
    ) -> Result<Language, Diagnostic> {
        let chapter = choose::<Chapter>(preferences.forced.chapter, self.chapter, text)?;
        let variant = choose::<Variant>(preferences.forced.variant, self.variant, text)?;
        Ok(Choice { chapter, variant }.or(preferences.fallback))
    }

    /// The edits that write a choice into the comment. If the file has none, `new_line` gives the
    /// edit that adds one.
    pub(crate) fn edits(&self, choice: Choice, new_line: impl FnOnce(&str) -> Edit) -> Vec<Edit> {
        let wanted = [
            ("chapter", self.chapter, choice.chapter.map(|chapter| chapter.to_string())),
            ("variant", self.variant, choice.variant.map(|variant| variant.to_string())),
        ];
        let mut edits = Vec::new();
        let mut added = String::new();
        for (key, old, value) in wanted {
            match (old, value) {
                (Some(old), Some(value)) => edits.push(Edit::replace(old.value, value)),
                (None, Some(value)) => added += &format!(" {key}={value}"),
                (_, None) => {}
            }
        }
        if !added.is_empty() {
            edits.push(match self.chapter.or(self.variant) {
                Some(other) => Edit::insert(other.value.end(), added),
                None => new_line(&format!("//{added}")),
            });
        }
        edits.sort_by_key(|edit| edit.range.start());
        edits
    }
}

fn choose<T: FromStr<Err = LanguageError>>(
    forced: Option<T>,
    written: Option<Mention>,
    text: &str,
) -> Result<Option<T>, Diagnostic> {
    let (None, Some(Mention { value, .. })) = (&forced, written) else { return Ok(forced) };
    match text[value].to_lowercase().parse::<T>() {
        Ok(chosen) => Ok(Some(chosen)),
        Err(error) => Err(Diagnostic::new(Code::NotInSource, value, error.to_string())),
    }
}

/// Reads a comment that says nothing but the chapter, the variant or both.
fn read_alone(text: &str, comment: TextRange) -> Option<Header> {
    let mut words = Words { text, rest: comment };
    let mut header = Header::default();
    let mention = |value: TextRange| Some(Mention { comment, value });
    loop {
        words.skip(|c| c.is_whitespace() || "/*,;.()".contains(c));
        if words.rest.is_empty() {
            return Some(header);
        }
        let key = words.word();
        words.skip(char::is_whitespace);
        let sign = words.sign();
        words.skip(char::is_whitespace);
        match (text[key].to_lowercase().as_str(), sign) {
            ("chapter" | "source", _) if header.chapter.is_none() => {
                let value = words.word();
                if !names_chapter(&text[key], sign, &text[value]) {
                    return None;
                }
                header.chapter = mention(value);
            }
            ("variant", Some('=')) => header.variant = mention(words.word()),
            // "Variant: 2" may well number one of several solutions.
            ("variant", Some(':')) => {
                let value = words.word();
                if !is_variant(&text[value]) && header.chapter.is_none() {
                    return None;
                }
                header.variant = mention(value);
            }
            // Source Academy's menu says "Source §4 Explicit-Control".
            (word, None) if is_variant(word) && header.chapter.is_some() => {
                header.variant = mention(key);
            }
            _ => return None,
        }
    }
}

/// Whether the words are meant as a chapter of Source, even if there is no such chapter.
fn names_chapter(key: &str, sign: Option<char>, value: &str) -> bool {
    let is_number = !value.is_empty() && value.bytes().all(|byte| byte.is_ascii_digit());
    match (key.to_lowercase().as_str(), sign) {
        ("chapter", Some('=')) | ("source", Some('§')) => is_number,
        // The book has a fifth chapter, so "Chapter: 5" is a title.
        ("chapter", Some(':')) => is_number && value != "5",
        ("source", None) => value.parse::<Chapter>().is_ok(),
        _ => false,
    }
}

fn is_variant(word: &str) -> bool {
    word.to_lowercase().parse::<Variant>().is_ok()
}

/// Finds `chapter=` and `variant=` anywhere in a comment.
fn read_among_words(text: &str, comment: TextRange) -> Header {
    let mention = |key: &str| {
        let (before, after) = text[comment].split_once(key)?;
        if before.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            return None;
        }
        let rest = after.trim_start().strip_prefix('=')?.trim_start();
        let rest = TextRange::new(comment.end() - TextSize::of(rest), comment.end());
        Some(Mention { comment, value: Words { text, rest }.word() })
    };
    Header { chapter: mention("chapter"), variant: mention("variant") }
}

/// A cursor over the words of a comment.
struct Words<'a> {
    text: &'a str,
    rest: TextRange,
}

impl Words<'_> {
    /// Moves past the characters that are `wanted`, and returns where they stand.
    fn skip(&mut self, wanted: impl Fn(char) -> bool) -> TextRange {
        let left = self.text[self.rest].trim_start_matches(wanted);
        let passed = TextRange::new(self.rest.start(), self.rest.end() - TextSize::of(left));
        self.rest = TextRange::new(passed.end(), self.rest.end());
        passed
    }

    fn word(&mut self) -> TextRange {
        self.skip(|c| c.is_alphanumeric() || c == '-')
    }

    fn sign(&mut self) -> Option<char> {
        let sign = self.text[self.rest].chars().next().filter(|&c| "=:§".contains(c))?;
        self.rest = TextRange::new(self.rest.start() + TextSize::of(sign), self.rest.end());
        Some(sign)
    }
}
