//! The keywords that may stand at a place, and the snippets that start with them.

use analysis::Chapter::{self, One, Three, Two};
use analysis::{ScopeId, ScopeKind};
use syntax::{Kind, TokenKind};

use super::item::{Completion, CompletionKind};
use super::site::Site;

struct Keyword {
    word: &'static str,
    /// The first chapter that has it.
    chapter: Chapter,
    position: Position,
    snippet: Option<Snippet>,
}

#[derive(Clone, Copy)]
struct Snippet {
    label: &'static str,
    text: &'static str,
}

/// Where in the grammar a keyword may stand.
#[derive(Clone, Copy)]
enum Position {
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

const KEYWORDS: &[Keyword] = &[
    keyword("const", One, Position::Declaration)
        .with_snippet("const name = value;", "const ${1:name} = ${2:value};"),
    keyword("let", Three, Position::Declaration)
        .with_snippet("let name = value;", "let ${1:name} = ${2:value};"),
    keyword("function", One, Position::Declaration)
        .with_snippet("function name(...) {...}", "function ${1:name}(${2:x}) {\n\t$0\n}"),
    keyword("return", One, Position::InFunction),
    keyword("if", One, Position::If).with_snippet(
        "if (...) {...} else {...}",
        "if (${1:condition}) {\n\t$2\n} else {\n\t$0\n}",
    ),
    keyword("else", One, Position::AfterIf),
    keyword("while", Three, Position::Statement)
        .with_snippet("while (...) {...}", "while (${1:condition}) {\n\t$0\n}"),
    keyword("for", Three, Position::Statement).with_snippet(
        "for (...) {...}",
        "for (let ${1:i} = 0; $1 < ${2:n}; $1 = $1 + 1) {\n\t$0\n}",
    ),
    keyword("break", Three, Position::InLoop),
    keyword("continue", Three, Position::InLoop),
    keyword("debugger", One, Position::Statement),
    keyword("import", One, Position::TopLevel)
        .with_snippet("import {...} from ...;", "import { $2 } from \"$1\";"),
    keyword("export", Two, Position::TopLevel),
    keyword("true", One, Position::Expression),
    keyword("false", One, Position::Expression),
    keyword("null", Two, Position::Expression),
];

const fn keyword(word: &'static str, chapter: Chapter, position: Position) -> Keyword {
    Keyword { word, chapter, position, snippet: None }
}

impl Keyword {
    const fn with_snippet(self, label: &'static str, text: &'static str) -> Keyword {
        Keyword { snippet: Some(Snippet { label, text }), ..self }
    }
}

pub(super) fn at(site: &Site<'_>) -> Vec<Completion> {
    let is_in_loop_head = site.follows(&[TokenKind::For, TokenKind::OpenParen]);
    let mut items = Vec::new();
    for keyword in KEYWORDS.iter().filter(|it| it.chapter <= site.module.language.chapter) {
        if is_at(site, keyword.position) {
            items.push(Completion::new(keyword.word, CompletionKind::Keyword));
            if let Some(Snippet { label, text }) = keyword.snippet {
                let item = Completion::new(label, CompletionKind::Snippet);
                items.push(Completion { snippet: Some(text), ..item });
            }
        } else if keyword.word == "let" && is_in_loop_head {
            items.push(Completion::new(keyword.word, CompletionKind::Keyword));
        }
    }
    items
}

fn is_at(site: &Site<'_>, position: Position) -> bool {
    let scope = &site.module.scopes[site.scope];
    match position {
        Position::Expression => true,
        Position::Statement => starts_statement(site),
        Position::Declaration => starts_statement(site) || site.follows(&[TokenKind::Export]),
        Position::If => starts_statement(site) || site.follows(&[TokenKind::Else]),
        Position::AfterIf => follows_consequent(site),
        Position::InFunction => starts_statement(site) && scope.function != ScopeId::PROGRAM,
        Position::InLoop => starts_statement(site) && is_in_loop(site),
        Position::TopLevel => starts_statement(site) && scope.kind == ScopeKind::Program,
    }
}

fn starts_statement(site: &Site<'_>) -> bool {
    use TokenKind::{CloseBrace, CloseBracket, CloseParen, Name, Number, OpenBrace, Semicolon};
    match site.before.last().map(|last| last.kind) {
        None | Some(Semicolon | OpenBrace | CloseBrace) => true,
        // After a whole expression, a new line is a new statement whose semicolon is still to come.
        Some(Name | Number | TokenKind::String | CloseParen | CloseBracket) => site.starts_line(),
        Some(_) => false,
    }
}

fn follows_consequent(site: &Site<'_>) -> bool {
    let tree = site.module.tree();
    let Some(brace) = site.before.last().filter(|last| last.kind == TokenKind::CloseBrace) else {
        return false;
    };
    tree.nodes().any(|node| {
        let Kind::If { consequent, .. } = tree[node] else { return false };
        tree.range(consequent).end() == brace.range.end()
    })
}

fn is_in_loop(site: &Site<'_>) -> bool {
    let tree = site.module.tree();
    tree.ancestors(site.module.scopes[site.scope].node)
        .take_while(|&node| !matches!(tree[node], Kind::Lambda(_)))
        .any(|node| matches!(tree[node], Kind::While { .. } | Kind::For { .. }))
}
