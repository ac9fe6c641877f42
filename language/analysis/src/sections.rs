//! The sections of a file: the stretches of its top level that each have a frame.
//!
//! Most files are one section, whose frame is the book's Program frame. A prepend is a section of
//! its own before that. And a file that holds several answers is read in *parts*: each heading,
//! such as `// Question 2`, starts a section. Every section's frame extends the one before, so a
//! later answer can use an earlier one's names or declare them again.
//!
//! A file is read in parts only if it declares a top-level name twice. Any other file is a valid
//! program as it stands, and has to go on meaning what it does. For the same reason, a loose heading
//! such as `// Week 3, Task 1` counts only where the plain ones leave a name declared twice.
//!
//! In a file of tests, each heading such as `// Test 2` starts a section too. Its frame extends that
//! of what stands above the first heading, so no test sees another's names.

mod headings;
mod numbered;
mod test_headings;

use std::ops::Range;

use rustc_hash::FxHashSet;
use syntax::{Kind, NodeId, Parse, TextRange, TextSize, Tree};

use crate::statement_names::for_each_declared;
pub(crate) use headings::{Heading, headings};
pub use numbered::NumberedPart;
pub(crate) use numbered::numbered_parts;
pub(crate) use test_headings::false_headings;
pub use test_headings::{Terms, TestHeading};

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
    /// With where its name stands.
    Test(TextRange),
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
    let own = Section {
        kind: SectionKind::Program,
        range: TextRange::new(own_start, TextSize::of(text)),
        statements: statements_before(tree, own_start)..tree.statements(tree.root()).len(),
    };
    if headings.is_empty() || repeated_names(tree, &own) == 0 {
        sections.push(own);
        return sections;
    }
    let (loose, plain): (Vec<Heading>, Vec<Heading>) = headings.iter().partition(|it| it.is_loose);
    for part in split(tree, own, &plain) {
        let headings_before = |offset| loose.partition_point(|it| it.comment.start() < offset);
        let inside = &loose[headings_before(part.range.start())..headings_before(part.range.end())];
        let smaller = split(tree, part.clone(), inside);
        let still_repeated: usize = smaller.iter().map(|it| repeated_names(tree, it)).sum();
        if still_repeated < repeated_names(tree, &part) {
            sections.extend(smaller);
        } else {
            sections.push(part);
        }
    }
    sections
}

/// Cuts the tests off the last section, and gives their headings. A heading with no statement below
/// it is only a title, unless it has marks to give.
pub(crate) fn divide_into_tests(
    text: &str,
    parse: &Parse,
    sections: &mut Vec<Section>,
) -> Vec<TestHeading> {
    let tree = &parse.tree;
    let above = sections.last_mut().expect("every file has a section");
    let mut headings = Vec::new();
    let mut tests = Vec::new();
    for heading in test_headings::test_headings(text, parse, above.range.start()).into_iter().rev()
    {
        let start = heading.comment.start();
        let statements = statements_before(tree, start)..above.statements.end;
        if statements.is_empty() && heading.terms == Some(Terms::USUAL) {
            continue;
        }
        let range = TextRange::new(start, above.range.end());
        above.range = TextRange::new(above.range.start(), start);
        above.statements.end = statements.start;
        tests.push(Section { kind: SectionKind::Test(heading.name), range, statements });
        headings.push(heading);
    }
    sections.extend(tests.into_iter().rev());
    headings.reverse();
    headings
}

/// Cuts a section at some headings that are inside it.
fn split(tree: &Tree, whole: Section, headings: &[Heading]) -> Vec<Section> {
    let mut sections = Vec::new();
    let mut last = whole;
    for heading in headings {
        let start = heading.comment.start();
        let first_below = statements_before(tree, start);
        // A heading with no statement after it needs no frame.
        if first_below == last.statements.end {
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
    sections.push(last);
    sections
}

/// How many top-level statements start before an offset.
fn statements_before(tree: &Tree, offset: TextSize) -> usize {
    tree.statements(tree.root()).partition_point(|&it| tree.range(it).start() < offset)
}

/// How many times a section declares a name that it has already.
fn repeated_names(tree: &Tree, section: &Section) -> usize {
    let mut declared = FxHashSet::default();
    let mut repeated = 0;
    for &statement in section.statements(tree) {
        for_each_declared(tree, statement, &mut |name, _, _| {
            if let Kind::Name(symbol) = tree[name]
                && !declared.insert(symbol)
            {
                repeated += 1;
            }
        });
    }
    repeated
}

impl Section {
    pub fn statements<'a>(&self, tree: &'a Tree) -> &'a [NodeId] {
        &tree.statements(tree.root())[self.statements.clone()]
    }
}
