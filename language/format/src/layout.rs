//! Chooses which breaks to take, and prints the document.

use syntax::TextRange;

use crate::document::{Break, Item, PAGE_WIDTH, Rule, Width};
use crate::measure::{self, Measure};

/// Indentation stops growing here, or the output would be quadratic in the depth of nesting.
const DEEPEST_INDENT: Width = PAGE_WIDTH;
const SPACES: &str = match str::from_utf8(&[b' '; DEEPEST_INDENT as usize]) {
    Ok(spaces) => spaces,
    Err(_) => unreachable!(),
};

#[derive(Default)]
pub(crate) struct Page {
    pub(crate) text: String,
    pub(crate) remarks: Vec<MovedRemark>,
    /// The offset of each [`Item::Anchor`].
    pub(crate) anchors: Vec<usize>,
}

/// The offsets at which a `//` comment starts.
pub(crate) struct MovedRemark {
    pub(crate) in_original: usize,
    pub(crate) on_page: usize,
}

/// `None` if the result is larger than `most_bytes`.
pub(crate) fn lay_out(
    text: &str,
    items: &[Item],
    line_end: &str,
    page_width: Width,
    most_bytes: usize,
) -> Option<Page> {
    let mut printer = Printer {
        text,
        line_end,
        page_width,
        page: Page::default(),
        column: 0,
        alignments: Vec::new(),
        groups: Vec::new(),
        measures: measure::groups(items).into_iter(),
    };
    for &item in items {
        printer.print(item);
        if printer.page.text.len() > most_bytes {
            return None;
        }
    }
    Some(printer.page)
}

struct Printer<'a> {
    text: &'a str,
    line_end: &'a str,
    page_width: Width,
    page: Page,
    column: Width,
    /// The columns of the alignments that are open, the innermost last.
    alignments: Vec<Width>,
    /// How the groups that are open fit, the innermost last.
    groups: Vec<Fit>,
    /// The measures of the groups still to come.
    measures: std::vec::IntoIter<Measure>,
}

/// How a group fits where it stands.
#[derive(Clone, Copy)]
enum Fit {
    /// With no more breaks than are taken already.
    AsWritten,
    /// Only with its [`Rule::Overflow`] breaks taken.
    Narrowed,
    /// Not even then.
    No { longest_token: Width },
}

impl Printer<'_> {
    fn print(&mut self, item: Item) {
        match item {
            Item::Text(range, width) => self.copy(range, self.column.saturating_add(width)),
            Item::Lines(range, width) => self.copy(range, width),
            Item::Remark(range) => {
                self.page.remarks.push(MovedRemark {
                    in_original: range.start().into(),
                    on_page: self.page.text.len(),
                });
                self.copy(range, self.column);
            }
            Item::Space => self.spaces(1),
            Item::Break(it) if it.taken || self.takes(it) => {
                for _ in 0..=it.blank_lines {
                    self.new_line();
                }
                self.spaces(self.indent(it));
            }
            Item::Break(it) => self.spaces(if it.spaced { 1 } else { 0 }),
            Item::Anchor => self.page.anchors.push(self.page.text.len()),
            Item::Margin => self.new_line(),
            Item::Outdent => {
                if self.page.text.ends_with("  ") {
                    self.page.text.truncate(self.page.text.len() - 2);
                    self.column -= 2;
                }
            }
            Item::Align => self.alignments.push(self.column.min(DEEPEST_INDENT)),
            Item::EndAlign => _ = self.alignments.pop().expect("the builder pairs its marks"),
            Item::Group => {
                let measure = self.measures.next().expect("every group has been measured");
                self.groups.push(self.fit(measure));
            }
            Item::EndGroup => _ = self.groups.pop().expect("the builder pairs its marks"),
        }
    }

    fn fit(&self, measure: Measure) -> Fit {
        if measure.written.fits(self.column, self.alignment(), self.page_width) {
            Fit::AsWritten
        } else if measure.narrow.fits(self.column, self.alignment(), self.page_width) {
            Fit::Narrowed
        } else {
            Fit::No { longest_token: measure.longest_token }
        }
    }

    fn takes(&self, it: Break) -> bool {
        match (it.rule, self.groups.last()) {
            (Rule::Overflow, Some(Fit::Narrowed | Fit::No { .. })) => true,
            // Only if it gains room, and not for a string that is too long for the new line too.
            (Rule::LastResort, Some(&Fit::No { longest_token })) => {
                let indent = self.indent(it);
                indent < self.column && indent.saturating_add(longest_token) < self.page_width
            }
            _ => false,
        }
    }

    fn alignment(&self) -> Width {
        self.alignments.last().copied().unwrap_or(0)
    }

    fn indent(&self, it: Break) -> Width {
        (self.alignment() + Width::from(it.indent)).min(DEEPEST_INDENT)
    }

    fn copy(&mut self, range: TextRange, end_column: Width) {
        self.page.text.push_str(&self.text[range]);
        self.column = end_column;
    }

    fn spaces(&mut self, count: Width) {
        self.page.text.push_str(&SPACES[..count.into()]);
        self.column = self.column.saturating_add(count);
    }

    fn new_line(&mut self) {
        self.page.text.push_str(self.line_end);
        self.column = 0;
    }
}
