//! The keywords that may stand at a place, and the snippets that start with them.

use analysis::Chapter::{self, One, Three, Two};
use analysis::{ScopeId, ScopeKind};
use syntax::{Kind, TokenKind};

use super::{Completion, CompletionKind, Site};

#[derive(Clone, Copy)]
enum Place {
    Expression,
    Statement,
    /// A statement, or after `export`.
    Declaration,
    /// A statement, or after `else`.
    If,
    AfterIf,
    InFunction,
    InLoop,
    TopLevel,
}

/// Each with the label and the text of its snippet, if it has one.
type Keyword = (&'static str, Chapter, Place, Option<(&'static str, &'static str)>);

#[rustfmt::skip]
const KEYWORDS: &[Keyword] = &[
    ("const", One, Place::Declaration, Some(("const name = value;", "const ${1:name} = ${2:value};"))),
    ("let", Three, Place::Declaration, Some(("let name = value;", "let ${1:name} = ${2:value};"))),
    ("function", One, Place::Declaration,
        Some(("function name(...) {...}", "function ${1:name}(${2:x}) {\n\t$0\n}"))),
    ("return", One, Place::InFunction, None),
    ("if", One, Place::If,
        Some(("if (...) {...} else {...}", "if (${1:condition}) {\n\t$2\n} else {\n\t$0\n}"))),
    ("else", One, Place::AfterIf, None),
    ("while", Three, Place::Statement, Some(("while (...) {...}", "while (${1:condition}) {\n\t$0\n}"))),
    ("for", Three, Place::Statement,
        Some(("for (...) {...}", "for (let ${1:i} = 0; $1 < ${2:n}; $1 = $1 + 1) {\n\t$0\n}"))),
    ("break", Three, Place::InLoop, None),
    ("continue", Three, Place::InLoop, None),
    ("debugger", One, Place::Statement, None),
    ("import", One, Place::TopLevel, Some(("import {...} from ...;", "import { $2 } from \"$1\";"))),
    ("export", Two, Place::TopLevel, None),
    ("true", One, Place::Expression, None),
    ("false", One, Place::Expression, None),
    ("null", Two, Place::Expression, None),
];

pub(super) fn at(site: &Site<'_>) -> Vec<Completion> {
    let mut items = Vec::new();
    for &(word, chapter, place, snippet) in KEYWORDS {
        let starts_a_loop = word == "let" && follows(site, &[TokenKind::For, TokenKind::OpenParen]);
        if chapter > site.module.language.chapter || !(starts_a_loop || is_at(site, place)) {
            continue;
        }
        items.push(Completion::new(word, CompletionKind::Keyword));
        items.extend(snippet.filter(|_| !starts_a_loop).map(|(label, text)| Completion {
            snippet: Some(text),
            ..Completion::new(label, CompletionKind::Snippet)
        }));
    }
    items
}

fn is_at(site: &Site<'_>, place: Place) -> bool {
    let tree = site.module.tree();
    let scopes = &site.module.scopes;
    let last = site.before.last();
    let starts_statement = last.is_none_or(|last| {
        // After a whole expression, a new line is a new statement whose semicolon is still to come.
        let lines = &site.module.parse.lines;
        let is_new_line = lines.line(last.range.end()) < lines.line(site.range.start());
        use TokenKind::*;
        matches!(last.kind, Semicolon | OpenBrace | CloseBrace)
            || is_new_line
                && matches!(last.kind, Name | Number | String | CloseParen | CloseBracket)
    });
    match place {
        Place::Expression => true,
        Place::Statement => starts_statement,
        Place::Declaration => starts_statement || follows(site, &[TokenKind::Export]),
        Place::If => starts_statement || follows(site, &[TokenKind::Else]),
        Place::AfterIf => last.is_some_and(|last| {
            let ends_here = |node| tree.range(node).end() == last.range.end();
            let is_before =
                |node| matches!(tree[node], Kind::If { consequent, .. } if ends_here(consequent));
            last.kind == TokenKind::CloseBrace && tree.nodes().any(is_before)
        }),
        Place::InFunction => starts_statement && scopes[site.scope].function != ScopeId::PROGRAM,
        Place::InLoop => {
            let mut around = tree
                .ancestors(scopes[site.scope].node)
                .take_while(|&node| !matches!(tree[node], Kind::Lambda(_)));
            starts_statement
                && around.any(|it| matches!(tree[it], Kind::While { .. } | Kind::For { .. }))
        }
        Place::TopLevel => starts_statement && scopes[site.scope].kind == ScopeKind::Program,
    }
}

fn follows(site: &Site<'_>, kinds: &[TokenKind]) -> bool {
    site.before
        .iter()
        .rev()
        .take(kinds.len())
        .map(|token| token.kind)
        .eq(kinds.iter().rev().copied())
}
