//! Diagnostics as a terminal shows them and as `--format json` gives them.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use analysis::{Context, Document, Module, Program};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use evaluator::{Caller, Failure, Gap, OriginStep};
use serde::Serialize;
use syntax::{Code, ColumnUnit, Diagnostic, LineIndex, Severity, TextRange, turns_direction};

use crate::streams;

/// A diagnostic with the file that it is about.
pub(crate) struct Problem {
    pub(crate) severity: Severity,
    document: Document,
    diagnostic: Diagnostic,
    /// If it has stopped a running program.
    failure: Option<Box<Failure>>,
    /// The flag that the hint advises, which the user of an editor does not have.
    advised_flag: Option<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ProblemJson {
    severity: &'static str,
    code: &'static str,
    message: String,
    #[serde(flatten)]
    parts: Option<MessageParts>,
    #[serde(flatten)]
    range: RangeJson,
    #[serde(flatten)]
    causes: Option<Causes>,
}

/// What has led to a failure.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Causes {
    calls: Vec<CallJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<Vec<StepJson>>,
    /// Why the origin ends early, if it does.
    #[serde(skip_serializing_if = "Option::is_none")]
    origin_note: Option<&'static str>,
}

#[derive(Serialize)]
struct CallJson {
    name: String,
    arguments: Vec<String>,
    file: String,
    line: u32,
    /// How many calls between this one and the next are not listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    omitted: Option<usize>,
}

#[derive(Serialize)]
struct StepJson {
    explanation: String,
    #[serde(flatten)]
    range: RangeJson,
}

impl Causes {
    fn of(failure: &Failure) -> Causes {
        let call = |caller: &Caller| {
            let RangeJson { file, line, .. } = RangeJson::in_module(&caller.module, caller.range);
            let omitted = (caller.omitted > 0).then_some(caller.omitted);
            CallJson {
                name: caller.name.clone(),
                arguments: caller.arguments.clone(),
                file,
                line,
                omitted,
            }
        };
        let step = |step: &OriginStep| StepJson {
            explanation: step.explanation.clone(),
            range: RangeJson::in_module(&step.module, step.range),
        };
        Causes {
            calls: failure.callers.iter().map(call).collect(),
            origin: failure.has_culprit().then(|| failure.origin.steps.iter().map(step).collect()),
            origin_note: failure.origin.gap.map(Gap::sentence),
        }
    }
}

/// The two parts of the message of a failure, so that an editor can word its own advice.
#[derive(Serialize)]
struct MessageParts {
    summary: String,
    hint: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    flag: Option<&'static str>,
}

/// A range of a file as JSON has it. Lines and columns count from 1, and a column is a character.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct RangeJson {
    file: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

/// From the path that a file was read by, to what a result calls it.
pub(crate) type NameOfFile<'a> = dyn Fn(&str) -> String + 'a;

impl ProblemJson {
    pub(crate) fn renamed(mut self, name_of: &NameOfFile<'_>) -> ProblemJson {
        if let Some(Causes { calls, origin, .. }) = &mut self.causes {
            let of_steps = origin.iter_mut().flatten().map(|step| &mut step.range.file);
            for file in calls.iter_mut().map(|call| &mut call.file).chain(of_steps) {
                *file = name_of(file);
            }
        }
        ProblemJson { range: self.range.renamed(name_of), ..self }
    }
}

impl RangeJson {
    pub(crate) fn renamed(self, name_of: &NameOfFile<'_>) -> RangeJson {
        RangeJson { file: name_of(&self.file), ..self }
    }

    pub(crate) fn in_module(module: &Module, range: TextRange) -> RangeJson {
        RangeJson::new(&module.path, &module.parse.lines, range)
    }

    fn new(path: &Path, lines: &LineIndex, range: TextRange) -> RangeJson {
        let start = lines.position(range.start(), ColumnUnit::Character);
        let end = lines.position(range.end(), ColumnUnit::Character);
        RangeJson {
            file: path.display().to_string(),
            line: start.line + 1,
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }
}

impl Problem {
    pub(crate) fn found(document: Document, diagnostic: Diagnostic) -> Problem {
        let severity = diagnostic.code.severity();
        Problem { severity, document, diagnostic, failure: None, advised_flag: None }
    }

    /// Whatever stops a running program is an error.
    pub(crate) fn failed(mut failure: Failure) -> Problem {
        if failure.advises_more_memory {
            let hint =
                "If it is not building something endless, raise the limit with `--max-memory`.";
            failure.diagnostic.hint = Some(hint.to_owned());
        }
        Problem {
            severity: Severity::Error,
            document: Document::Module(failure.module.clone()),
            diagnostic: failure.diagnostic.clone(),
            advised_flag: failure.advises_more_memory.then_some("--max-memory"),
            failure: Some(Box::new(failure)),
        }
    }

    pub(crate) fn advising(self, flag: Option<&'static str>) -> Problem {
        Problem { advised_flag: flag.or(self.advised_flag), ..self }
    }

    /// The reasons that a program cannot start.
    pub(crate) fn obstacles(program: &Program) -> Vec<Problem> {
        let obstacles = program.obstacles().into_iter();
        obstacles.map(|obstacle| Problem::found(obstacle.document, obstacle.diagnostic)).collect()
    }

    pub(crate) fn too_large(path: &Path) -> Problem {
        let message = format!("This file cannot be read: {}.", files::ReadError::TooLarge);
        let unread = Document::Module(Arc::new(Module::new(path, "", Context::default())));
        Problem::found(unread, Diagnostic::new(Code::Limit, TextRange::default(), message))
    }

    pub(crate) fn code(&self) -> Code {
        self.diagnostic.code
    }

    pub(crate) fn json(&self) -> ProblemJson {
        let hint = self.diagnostic.hint.clone().filter(|_| self.failure.is_some());
        let summary = &self.diagnostic.message;
        ProblemJson {
            parts: hint.map(|hint| MessageParts {
                summary: summary.clone(),
                hint,
                flag: self.advised_flag,
            }),
            causes: self.failure.as_deref().map(Causes::of),
            severity: self.severity.as_str(),
            code: self.diagnostic.code.as_str(),
            message: self.diagnostic.full_message(),
            range: RangeJson::new(
                self.document.path(),
                self.document.lines(),
                self.diagnostic.range,
            ),
        }
    }

    /// With colours, which `anstream` removes where they are not wanted.
    pub(crate) fn render(&self) -> String {
        let Diagnostic { code, range, message, hint, related, .. } = &self.diagnostic;
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        let mut marks = vec![(*range, None)];
        marks.extend(related.iter().map(|related| (related.range, Some(&*related.message))));

        let mut notes = Vec::new();
        if let Some(failure) = &self.failure {
            notes = failure.notes_on_origin();
            notes.extend(Some(failure.trace().join("\n")).filter(|calls| !calls.is_empty()));
        }

        let group = Group::with_title(level.primary_title(printable(message)).id(code.as_str()))
            .elements(excerpts(&self.document, &marks))
            .elements(hint.iter().map(|hint| Level::HELP.message(printable(hint))))
            .elements(notes.iter().map(|note| Level::NOTE.message(printable(note))));
        Renderer::styled().render(&[group])
    }
}

/// A range to underline. The one without a label is the main one.
type Mark<'a> = (TextRange, Option<&'a str>);

/// How much text one excerpt may span, so that showing an error costs little in a file of any size.
const LONGEST_EXCERPT: usize = 8_000;

fn excerpts<'a>(document: &Document, marks: &[Mark<'a>]) -> Vec<Snippet<'a, Annotation<'a>>> {
    let cover = marks.iter().fold(marks[0].0, |cover, mark| cover.cover(mark.0));
    if marks.len() == 1 || usize::from(cover.len()) <= LONGEST_EXCERPT {
        vec![excerpt(document, cover, marks)]
    } else {
        marks.iter().map(|&mark| excerpt(document, mark.0, &[mark])).collect()
    }
}

fn excerpt<'a>(
    document: &Document,
    cover: TextRange,
    marks: &[Mark<'a>],
) -> Snippet<'a, Annotation<'a>> {
    const MARGIN: usize = 2_000;
    let text = document.text();
    let lines = document.lines();
    let first = lines.line(cover.start());
    let last = lines.line(cover.end());
    let Range { start, end } = Range::<usize>::from(cover);
    let end = end.min(start + LONGEST_EXCERPT) + MARGIN;
    let start = text.floor_char_boundary(
        start.saturating_sub(MARGIN).max(lines.line_range(first).start().into()),
    );
    let end = text.floor_char_boundary(end.min(lines.line_range(last).end().into()));

    // The renderer knows LF and CRLF. A lone CR becomes LF, which keeps every offset.
    let source = text[start..end].replace("\r\n", " \n").replace('\r', "\n");
    let annotations = marks.iter().map(|&(range, label)| {
        let [from, to] =
            [range.start(), range.end()].map(|at| usize::from(at).clamp(start, end) - start);
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(from..to).label(label)
    });
    Snippet::source(source.chars().map(harmless).collect::<String>())
        .path(printable(&document.path().to_string_lossy()).into_owned())
        .line_start(first as usize + 1)
        .annotations(annotations)
}

/// For an excerpt, where the renderer sees to the control characters of ASCII. A mark has as many
/// bytes as the character that it replaces, which keeps every offset.
fn harmless(c: char) -> char {
    match c.len_utf8() {
        2 if c.is_control() || turns_direction(c) => '¿',
        3 if turns_direction(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Shows problems on standard error, and tells whether there were any.
pub(crate) fn complain(problems: &[Problem]) -> bool {
    let rendered: Vec<String> = problems.iter().map(|problem| problem.render() + "\n").collect();
    _ = write!(streams::stderr(), "{}", rendered.join("\n"));
    !problems.is_empty()
}

/// An excerpt with one range underlined, under a title.
pub(crate) fn highlight(title: &str, module: &Arc<Module>, range: TextRange) -> String {
    let document = Document::Module(module.clone());
    let title = Level::NOTE.no_name().primary_title(printable(title).into_owned());
    Renderer::styled().render(&[title.element(excerpt(&document, range, &[(range, None)]))])
}

/// A panic is a broken invariant. It costs one request, entry or command, and one line says so.
pub(crate) fn panics_in_one_line() {
    std::panic::set_hook(Box::new(|panic| {
        let panic = panic.to_string().replace('\n', " ");
        _ = writeln!(std::io::stderr(), "sourcescope has a bug: {panic:.300}");
    }));
}

pub(crate) fn plain_error(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(printable(message)))])
}

pub(crate) fn plain_warning(message: &str) -> String {
    Renderer::styled()
        .render(&[Group::with_title(Level::WARNING.primary_title(printable(message)))])
}

pub(crate) fn plain_note(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::NOTE.primary_title(printable(message)))])
}

/// The text with every character that could command a terminal, or reorder a line, spelt out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let commands = |c: char| (c.is_control() && c != '\n' && c != '\t') || turns_direction(c);
    if !text.contains(commands) {
        return text.into();
    }
    let spell = |c: char| if commands(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    text.chars().map(spell).collect::<String>().into()
}

/// Such as "1 error" and "no errors".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
