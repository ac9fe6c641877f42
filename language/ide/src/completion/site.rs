//! Where a word is being typed, and what can be told from the text before it.

use analysis::{BindingKind, DeclarationId, FileId, Module, Program, ScopeId};
use syntax::{Kind, NodeId, TextRange, TextSize, Token, TokenKind};

use crate::cursor::{name_at, scope_at, tokens_before};

pub(super) struct Site<'a> {
    pub(super) program: &'a Program,
    pub(super) module: &'a Module,
    /// The tokens before the word.
    pub(super) before: &'a [Token],
    /// The part of the word before the cursor. It is empty if no word has been begun.
    pub(super) range: TextRange,
    pub(super) scope: ScopeId,
}

impl<'a> Site<'a> {
    /// `None` in a comment, a string or a number, where no word can be typed.
    pub(super) fn at(program: &'a Program, offset: TextSize) -> Option<Site<'a>> {
        let module = &program[FileId::ENTRY];
        if is_in_comment(module, offset) {
            return None;
        }
        let mut before = tokens_before(module, offset);
        let mut range = TextRange::empty(offset);
        if let Some((last, rest)) = before.split_last()
            && offset <= last.range.end()
        {
            if matches!(last.kind, TokenKind::String | TokenKind::Broken | TokenKind::Number) {
                return None;
            }
            if last.kind == TokenKind::Name || last.kind.is_keyword() {
                before = rest;
                range = TextRange::new(last.range.start(), offset);
            }
        }
        Some(Site { program, module, before, range, scope: scope_at(module, offset) })
    }

    pub(super) fn typed(&self) -> &'a str {
        &self.module.text[self.range]
    }

    /// Whether the tokens just before the word are of these kinds.
    pub(super) fn follows(&self, kinds: &[TokenKind]) -> bool {
        let last = &self.before[self.before.len().saturating_sub(kinds.len())..];
        last.iter().map(|token| token.kind).eq(kinds.iter().copied())
    }

    /// Whether the word is on a later line than the token before it.
    pub(super) fn starts_line(&self) -> bool {
        let lines = &self.module.parse.lines;
        let line = lines.line(self.range.start());
        self.before.last().is_none_or(|last| lines.line(last.range.end()) < line)
    }

    /// Whether using the name here would be a use before its declaration.
    pub(super) fn is_unassigned(&self, id: DeclarationId) -> bool {
        let scopes = &self.module.scopes;
        let declared = &scopes[id];
        if matches!(declared.kind, BindingKind::Parameter | BindingKind::Import)
            || scopes[self.scope].function != scopes[declared.scope].function
        {
            return false;
        }
        // The tree of `const x = ` ends before the cursor, yet the word will be part of it.
        let statement = self.module.tree().range(declared.node);
        let is_unfinished = self.before.last().is_some_and(|last| {
            last.range.end() == statement.end()
                && !matches!(last.kind, TokenKind::Semicolon | TokenKind::CloseBrace)
        });
        self.range.start() < statement.end() || is_unfinished && !self.starts_line()
    }

    /// Where a name is being made up, a list would only get in the way.
    pub(super) fn invents_a_name(&self) -> bool {
        use TokenKind::{Comma, Const, Dot, Ellipsis, Function, Let, Name, OpenParen};
        // The parameters of `function f(` are read from the tokens, as they may have no tree yet.
        let mut backwards = self.before.iter().rev().map(|token| token.kind);
        let before_list = backwards.find(|kind| !matches!(kind, Name | Comma | Ellipsis));
        let is_in_parameters =
            before_list == Some(OpenParen) && backwards.take(2).eq([Name, Function]);
        is_in_parameters
            || matches!(self.before.last().map(|it| it.kind), Some(Const | Let | Function | Dot))
            || name_at(self.module, self.range.end()).is_some_and(|name| self.is_parameter(name))
    }

    fn is_parameter(&self, name: NodeId) -> bool {
        let tree = self.module.tree();
        let mut around = tree.ancestors(name).skip(1).map(|node| &tree[node]);
        let parent = around.find(|kind| !matches!(kind, Kind::Spread(_)));
        matches!(parent, Some(Kind::Lambda(lambda)) if lambda.body != name)
    }
}

fn is_in_comment(module: &Module, offset: TextSize) -> bool {
    let comments = &module.parse.comments;
    let before = &comments[..comments.partition_point(|comment| comment.start() < offset)];
    let Some(&comment) = before.last() else { return false };
    let text = &module.text[comment];
    let is_closed = text.starts_with("/*") && text[2..].ends_with("*/");
    offset < comment.end() || offset == comment.end() && !is_closed
}
