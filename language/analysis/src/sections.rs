//! The sections of a file: the stretches of its top level that each have a frame.
//!
//! Most files are one section, whose frame is the book's Program frame. A prepend is a section of
//! its own before that. And a file that holds several answers is read in *parts*: each heading,
//! such as `// Question 2`, starts a section. Every section's frame extends the one before, so a
//! later answer can use an earlier one's names or declare them again.
//!
//! A file is read in parts only if it declares a top-level name twice. Any other file is a valid
//! program as it stands, and has to go on meaning what it does.

use std::ops::Range;

use syntax::{Kind, NodeId, Parse, TextRange, TextSize, Tree};

/// The words that begin a heading. A word stands before those that it starts with.
const HEADING_WORDS: [&str; 9] =
    ["question", "quest", "qn", "q", "task", "part", "exercise", "problem", "mission"];

#[derive(Clone, Debug)]
pub struct Section {
    pub kind: SectionKind,
    /// The sections of a file cover its text without gaps.
    pub range: TextRange,
    /// Which of the file's top-level statements it has.
    pub(crate) statements: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Prepend,
    /// The student's whole program, or what comes before its first heading.
    Program,
    /// With where its title stands, such as `Question 2`.
    Part(TextRange),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading {
    pub(crate) comment: TextRange,
    pub(crate) title: TextRange,
}

/// The headings of the student's own text, whether or not the file is read in parts.
pub(crate) fn headings(text: &str, parse: &Parse, prepend: Option<TextRange>) -> Vec<Heading> {
    let tree = &parse.tree;
    let statements = tree.statements(tree.root());
    let own_start = prepend.map_or(TextSize::new(0), TextRange::end);
    let mut headings = Vec::new();
    for &comment in &parse.comments {
        let Some(title) = title(text, comment) else { continue };
        let line = parse.lines.line_range(parse.lines.line(comment.start()));
        let is_first_on_line =
            text[TextRange::new(line.start(), comment.start())].trim_end().is_empty();
        let before = statements_before(tree, comment.start());
        let is_at_top_level =
            statements[..before].last().is_none_or(|&it| tree.range(it).end() <= comment.start());
        if is_first_on_line && is_at_top_level && comment.start() >= own_start {
            headings.push(Heading { comment, title });
        }
    }
    headings
}

/// The word and the number that a comment begins with, if they make it a heading.
fn title(text: &str, comment: TextRange) -> Option<TextRange> {
    let from_word = text[comment].trim_start_matches(|c: char| !c.is_alphanumeric());
    let from_number = HEADING_WORDS.iter().find_map(|word| {
        let (start, rest) = from_word.split_at_checked(word.len())?;
        let rest = rest.trim_start_matches([' ', '\t', '.', ':', '#', '-', '_']);
        let is_heading =
            start.eq_ignore_ascii_case(word) && rest.starts_with(|c: char| c.is_ascii_digit());
        is_heading.then_some(rest)
    })?;
    let start = comment.end() - TextSize::of(from_word);
    let number_start = comment.end() - TextSize::of(from_number);
    Some(TextRange::new(start, number_start + TextSize::of(number(from_number))))
}

/// The number that a text starts with, as in `2`, `2a`, `1.3` or `4(b)`.
fn number(text: &str) -> &str {
    const LONGEST: usize = 16;
    let is_in_number = |byte: &u8| byte.is_ascii_alphanumeric() || b".()".contains(byte);
    let number = &text[..text.bytes().take(LONGEST).take_while(is_in_number).count()];
    let is_closed = number.contains('(') && number.ends_with(')');
    match number.split_once('(') {
        Some((before, _)) if !is_closed => before,
        Some(_) => number,
        None => number.trim_end_matches(['.', ')']),
    }
}

/// Divides a file. `headings` is empty unless the settings allow parts.
pub(crate) fn divide(
    text: &str,
    tree: &Tree,
    prepend: Option<TextRange>,
    headings: &[Heading],
) -> Vec<Section> {
    let mut sections = Vec::new();
    let own_start = prepend.map_or(TextSize::new(0), TextRange::end);
    if prepend.is_some() {
        let range = TextRange::up_to(own_start);
        let statements = 0..statements_before(tree, own_start);
        sections.push(Section { kind: SectionKind::Prepend, range, statements });
    }
    let all = tree.statements(tree.root());
    let mut last = Section {
        kind: SectionKind::Program,
        range: TextRange::new(own_start, TextSize::of(text)),
        statements: statements_before(tree, own_start)..all.len(),
    };
    if !headings.is_empty() && repeats_a_name(tree, &last) {
        for heading in headings {
            let start = heading.comment.start();
            let first_below = statements_before(tree, start);
            // A heading with no statement after it needs no frame.
            if first_below == all.len() {
                break;
            }
            // Nor does the stretch above a heading, if it has none. It joins the part below.
            if first_below > last.statements.start {
                let range = TextRange::new(last.range.start(), start);
                let statements = last.statements.start..first_below;
                sections.push(Section { kind: last.kind, range, statements });
                last.range = TextRange::new(start, last.range.end());
                last.statements.start = first_below;
            }
            last.kind = SectionKind::Part(heading.title);
        }
    }
    sections.push(last);
    sections
}

/// How many top-level statements start before an offset.
fn statements_before(tree: &Tree, offset: TextSize) -> usize {
    tree.statements(tree.root()).partition_point(|&it| tree.range(it).start() < offset)
}

fn repeats_a_name(tree: &Tree, section: &Section) -> bool {
    let mut is_declared = vec![false; tree.symbol_count()];
    for &statement in section.statements(tree) {
        for name in declared_names(tree, statement) {
            if let Kind::Name(symbol) = tree[name]
                && std::mem::replace(&mut is_declared[symbol.index()], true)
            {
                return true;
            }
        }
    }
    false
}

fn declared_names(tree: &Tree, statement: NodeId) -> Vec<NodeId> {
    match &tree[statement] {
        &Kind::Declaration { name, .. } => vec![name],
        &Kind::Export(declaration) => declared_names(tree, declaration),
        Kind::Import { names, .. } => names.iter().map(|each| each.new_name()).collect(),
        _ => Vec::new(),
    }
}

impl Section {
    pub fn statements<'a>(&self, tree: &'a Tree) -> &'a [NodeId] {
        &tree.statements(tree.root())[self.statements.clone()]
    }
}
