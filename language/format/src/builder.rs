//! From a tree to a document.
//!
//! The rules in `statements`, `expressions` and `lists` walk the tree, but what they print is always
//! the next token of the original, and they only say what stands between tokens. So no rule can
//! lose a token, and none has to think of comments, which `gaps` handles in one place.

mod expressions;
mod gaps;
mod lists;
mod statements;

use syntax::{Kind, NodeId, Parse, TextRange, TextSize, Token, Tree};

use crate::document::{Item, last_line, width};

const INDENT: u8 = 4;
const USUAL_ITEMS_PER_TOKEN: usize = 4;

/// The parse must have no errors.
pub(crate) fn build(text: &str, parse: &Parse) -> Vec<Item> {
    let mut builder = Builder {
        text,
        tree: &parse.tree,
        tokens: &parse.tokens,
        comments: &parse.comments,
        at: 0,
        printed: TextSize::new(0),
        gap_is_open: true,
        breaks_taken: 0,
        items: Vec::with_capacity(parse.tokens.len() * USUAL_ITEMS_PER_TOKEN),
    };
    builder.program();
    builder.items
}

struct Builder<'a> {
    text: &'a str,
    tree: &'a Tree,
    tokens: &'a [Token],
    /// Those not printed yet.
    comments: &'a [TextRange],
    /// The index of the next token.
    at: usize,
    /// The end of the last token or comment printed.
    printed: TextSize,
    /// No rule has said yet what stands before the next token.
    gap_is_open: bool,
    /// How many breaks are taken so far. If it grows during a rule, that rule printed several lines.
    breaks_taken: usize,
    items: Vec<Item>,
}

/// Where a break is among the items, for a rule that decides on it after seeing what follows.
#[derive(Clone, Copy)]
struct BreakId(usize);

impl<'a> Builder<'a> {
    /// The kind of a node, unless it stands in parentheses, which the rules around it take as a whole.
    fn bare(&self, node: NodeId) -> Option<&'a Kind> {
        if self.tree.parentheses(node).is_empty() { Some(&self.tree[node]) } else { None }
    }

    fn next(&self) -> Token {
        self.tokens[self.at]
    }

    /// Prints the next token.
    fn token(&mut self) {
        self.touch(INDENT);
        self.leading_comments();
        let range = self.next().range;
        let whole = &self.text[range];
        // Only a string can span lines.
        let last = if whole.starts_with(['"', '\'', '`']) { last_line(whole) } else { whole };
        if last.len() == whole.len() {
            self.items.push(Item::Text(range, width(whole)));
        } else {
            self.items.push(Item::Lines(range, width(last)));
        }
        self.printed = range.end();
        debug_assert!(!self.is_at_end(), "the rules print exactly the tokens that were parsed");
        self.at += 1;
        self.gap_is_open = true;
    }

    fn spaced_token(&mut self) {
        self.space(INDENT);
        self.token();
    }

    /// Runs a rule whose later lines are indented from the column where it starts.
    fn aligned<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.items.push(Item::Align);
        let result = rule(self);
        self.items.push(Item::EndAlign);
        result
    }

    /// Runs a rule whose breaks depend on whether all that it prints fits on the page.
    fn group<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.items.push(Item::Group);
        let result = rule(self);
        self.items.push(Item::EndGroup);
        result
    }

    /// A group that is either on one line or broken at all the breaks that `rule` returns. It is
    /// broken if `broken` says so, or if any break inside it is taken.
    fn all_or_nothing(&mut self, broken: bool, rule: impl FnOnce(&mut Self) -> Vec<BreakId>) {
        let before = self.breaks_taken;
        let breaks = self.group(rule);
        if broken || self.breaks_taken > before {
            for id in breaks {
                self.take(id);
            }
        }
    }

    /// Makes a new line of a break that was left to the layout.
    fn take(&mut self, id: BreakId) {
        let Item::Break(it) = &mut self.items[id.0] else {
            unreachable!("only `push_break` makes a `BreakId`")
        };
        it.taken = true;
        self.breaks_taken += 1;
    }
}
