//! What stands between two tokens: white space, perhaps a break, and any comments.
//!
//! A comment stays between its two tokens, and if it began or ended a line it still does. So the
//! comments of a gap are printed in two lots. Those on the same line as the next token *lead* it,
//! and are printed with it, after the break. The earlier ones *trail* what came before, and are
//! printed before the break.
//!
//! A `//` comment is called a *remark* here. Unlike a `/* */`, it forces a new line after it.

use syntax::{TextRange, TextSize, TokenKind};

use super::{BreakId, Builder, INDENT};
use crate::document::{Break, Item, Rule, ends_line, width};

const MOST_BLANK_LINES: usize = 2;
/// All that is ever trimmed from a comment. In a file of an unknown code page, what reads as some
/// other space may be half of a letter.
const BLANKS: [char; 2] = [' ', '\t'];
/// A new line that starts under the `*` of `/*`.
const UNDER_THE_STAR: Break =
    Break { rule: Rule::Never, taken: true, spaced: true, indent: 1, blank_lines: 0 };

impl<'a> Builder<'a> {
    /// Nothing before the next token, unless a rule has said otherwise already. If a comment ends
    /// the line, the next is indented by `indent`.
    pub(super) fn touch(&mut self, indent: u8) {
        if self.gap_is_open {
            self.unbreakable(false, indent);
        }
    }

    /// Like [`touch`](Self::touch), with a space.
    pub(super) fn space(&mut self, indent: u8) {
        self.unbreakable(true, indent);
    }

    /// A space or a new line. It is a new line if the author made it one.
    pub(super) fn space_or_break(&mut self, rule: Rule, indent: u8) -> BreakId {
        self.breakable(rule, true, indent, self.author_broke())
    }

    /// Nothing or a new line. It is a new line if the author made it one.
    pub(super) fn touch_or_break(&mut self, rule: Rule, indent: u8) -> BreakId {
        self.breakable(rule, false, indent, self.author_broke())
    }

    pub(super) fn new_line(&mut self, indent: u8) {
        self.breakable(Rule::Never, true, indent, true);
    }

    /// A place where the layout may start a new line, by `rule`. The other arguments are as in
    /// [`Break`].
    pub(super) fn breakable(
        &mut self,
        rule: Rule,
        spaced: bool,
        indent: u8,
        taken: bool,
    ) -> BreakId {
        let comments = self.comments_ahead();
        let taken = taken || (!comments.is_empty() && self.author_broke());
        // After a remark the new line is certain, so there is nothing for the layout to decide.
        let has_remark = comments.iter().any(|&comment| self.is_remark(comment));
        let rule = if has_remark { Rule::Never } else { rule };

        match self.next().kind {
            _ if comments.is_empty() => {}
            // These tokens begin their lines, so all the comments before them trail what came earlier.
            TokenKind::CloseBrace | TokenKind::CloseBracket => {
                self.trailing_comments(comments.len(), INDENT)
            }
            TokenKind::Question | TokenKind::Colon | TokenKind::End => {
                self.trailing_comments(comments.len(), indent)
            }
            _ => self.trailing_comments(self.comments_before_last_line(), indent),
        }
        self.push_break(rule, spaced, indent, taken)
    }

    fn unbreakable(&mut self, spaced: bool, indent: u8) {
        let has_comments = !self.comments_ahead().is_empty();
        if has_comments && self.author_broke() {
            self.trailing_comments(self.comments_before_last_line(), indent);
            self.push_break(Rule::Never, true, indent, true);
        } else if spaced || (has_comments && !self.follows_opener()) {
            self.items.push(Item::Space);
        }
        self.gap_is_open = false;
    }

    /// Whether a line ends before the next token, other than inside a comment.
    pub(super) fn author_broke(&self) -> bool {
        self.next().starts_line && self.spaces_ahead().any(|space| space.contains(ends_line))
    }

    /// Prints the comments before the first token, but for those on its line.
    pub(super) fn start_of_file(&mut self) {
        if let Some(&first) = self.comments_ahead().first() {
            // A comment such as `// chapter=2` counts only on the first line. Moving it up there
            // would change the language of the program, so it keeps a blank line above it.
            let is_setting =
                ["chapter", "variant"].iter().any(|key| self.text[first].contains(key));
            if is_setting && self.space_ahead().contains(['\n', '\r']) {
                self.items.push(Item::Margin);
            }
            self.comment();
            self.breakable(Rule::Never, true, 0, self.author_broke() || self.is_at_end());
        }
        self.gap_is_open = false;
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.next().kind == TokenKind::End
    }

    /// Prints the comments that remain before the next token, which are all on its line.
    pub(super) fn leading_comments(&mut self) {
        use TokenKind::{CloseBracket, CloseParen, Comma, Semicolon};
        let hugs = matches!(self.next().kind, CloseBracket | CloseParen | Comma | Semicolon);
        for remaining in (0..self.comments_ahead().len()).rev() {
            self.comment();
            if remaining > 0 || !hugs {
                self.items.push(Item::Space);
            }
        }
    }

    fn trailing_comments(&mut self, count: usize, indent: u8) {
        for _ in 0..count {
            if self.space_ahead().contains(ends_line) {
                self.push_break(Rule::Never, true, indent, true);
            } else if !self.is_remark(self.comments[0]) {
                self.items.push(Item::Space);
            }
            self.comment();
        }
    }

    /// Prints the next comment.
    fn comment(&mut self) {
        let range = self.comments[0];
        self.comments = &self.comments[1..];
        self.printed = range.end();
        if self.is_remark(range) {
            self.items.push(Item::Remark(trim_end(self.text, range)));
        } else {
            self.aligned(|builder| builder.block_comment(range));
        }
    }

    /// If each later line starts with a star, those lines move with the comment. Otherwise they
    /// stay where their author put them.
    fn block_comment(&mut self, comment: TextRange) {
        let text = self.text;
        let has_stars = lines(text, comment)
            .skip(1)
            .all(|line| text[line].trim_start_matches(BLANKS).starts_with('*'));
        for mut line in lines(text, comment) {
            let is_first = line.start() == comment.start();
            if !is_first && has_stars {
                line = trim_start(text, line);
                self.items.push(Item::Break(UNDER_THE_STAR));
            } else if !is_first {
                self.items.push(Item::Margin);
            }
            // Only the last line can push code off the page.
            let room = if line.end() == comment.end() { width(&text[line]) } else { 0 };
            self.items.push(Item::Text(trim_end(text, line), room));
        }
    }

    fn push_break(&mut self, rule: Rule, spaced: bool, indent: u8, taken: bool) -> BreakId {
        let blank_lines = self.blank_lines();
        self.items.push(Item::Break(Break { rule, taken, spaced, indent, blank_lines }));
        if taken {
            self.breaks_taken += 1;
        }
        self.gap_is_open = false;
        BreakId(self.items.len() - 1)
    }

    /// Blank lines may part statements, items of a list and comments, but not pad a block.
    fn blank_lines(&self) -> u8 {
        use TokenKind::*;
        let after_part = matches!(self.last_token(), None | Some(Semicolon | CloseBrace | Comma));
        let before_part = self.comment_is_next()
            || !matches!(self.next().kind, CloseBrace | CloseBracket | CloseParen | Colon | End);
        if !(after_part && before_part) {
            return 0;
        }
        let space = self.space_ahead();
        let line_ends = space.matches(ends_line).count() - space.matches("\r\n").count();
        line_ends.saturating_sub(1).min(MOST_BLANK_LINES) as u8
    }

    /// What was printed last, unless that was a comment.
    fn last_token(&self) -> Option<TokenKind> {
        let token = self.tokens[..self.at].last()?;
        if token.range.end() == self.printed { Some(token.kind) } else { None }
    }

    fn follows_opener(&self) -> bool {
        matches!(self.last_token(), Some(TokenKind::OpenParen | TokenKind::OpenBracket))
    }

    fn is_remark(&self, comment: TextRange) -> bool {
        self.text[comment].starts_with("//")
    }

    pub(super) fn comment_is_next(&self) -> bool {
        self.comments.first().is_some_and(|comment| comment.start() < self.next().range.start())
    }

    fn comments_ahead(&self) -> &'a [TextRange] {
        let end = self.next().range.start();
        &self.comments[..self.comments.iter().take_while(|it| it.start() < end).count()]
    }

    /// How many of the comments ahead end on an earlier line than that of the next token.
    fn comments_before_last_line(&self) -> usize {
        let mut count = 0;
        for (comments_before, space) in self.spaces_ahead().enumerate() {
            if space.contains(ends_line) {
                count = comments_before;
            }
        }
        count
    }

    /// The white space up to the next comment or token.
    pub(super) fn space_ahead(&self) -> &'a str {
        let next = if self.comment_is_next() { self.comments[0] } else { self.next().range };
        &self.text[TextRange::new(self.printed, next.start())]
    }

    /// The white space before each comment ahead, and then before the token.
    fn spaces_ahead(&self) -> impl Iterator<Item = &'a str> {
        let text = self.text;
        let mut start = self.printed;
        self.comments_ahead().iter().copied().chain([self.next().range]).map(move |range| {
            let space = &text[TextRange::new(start, range.start())];
            start = range.end();
            space
        })
    }
}

/// The lines of a comment, without their ends.
fn lines(text: &str, comment: TextRange) -> impl Iterator<Item = TextRange> {
    let mut start = comment.start();
    text[comment].split(['\n', '\r']).filter_map(move |piece| {
        let line = TextRange::at(start, TextSize::of(piece));
        start = line.end() + TextSize::new(1);
        let (before, after) = text.split_at(line.start().into());
        let is_inside_crlf = before.ends_with('\r') && after.starts_with('\n');
        if is_inside_crlf { None } else { Some(line) }
    })
}

fn trim_start(text: &str, line: TextRange) -> TextRange {
    let length = TextSize::of(text[line].trim_start_matches(BLANKS));
    TextRange::new(line.end() - length, line.end())
}

fn trim_end(text: &str, line: TextRange) -> TextRange {
    TextRange::at(line.start(), TextSize::of(text[line].trim_end_matches(BLANKS)))
}
