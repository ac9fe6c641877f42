//! A recursive-descent parser that never gives up: any text gives a tree, and the errors in it.
//!
//! This file has the cursor and the limits. The grammar is in `statements`, `blocks`,
//! `expressions`, `functions` and `modules`; JavaScript that Source lacks in `foreign`; words from
//! other languages and slips of the hand in `habits`; Source Typed in `types`;
//! getting back on track in `recovery`, which is
//! the one to read first.
//!
//! A method whose name starts with `at_` only looks at the tokens ahead. A method that is named
//! after a component consumes that component and gives its node.

mod blocks;
mod brackets;
mod expressions;
mod foreign;
mod functions;
mod habits;
mod modules;
mod recovery;
mod statements;
#[cfg(test)]
mod tests;
mod types;

use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use crate::lexer::{Lexed, lex};
use crate::limits::{MAX_CHAIN, MAX_NESTING, check_size};
use crate::{Code, Diagnostic, Kind, LineIndex, NodeId, Symbol, Token, TokenKind, Tree};
use brackets::Brackets;

/// How many tokens a search for what was meant may look at. With no such bound, a file full of
/// errors would take quadratic time.
const LOOKAHEAD: usize = 100;

#[derive(Debug)]
pub struct Parse {
    pub tree: Tree,
    /// Without comments. The last is [`TokenKind::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<TextRange>,
    pub lines: LineIndex,
    /// In order of position.
    pub errors: Vec<Diagnostic>,
    doubts: Doubts,
}

/// What the tree may have wrong because of errors. The analysis keeps quiet about these, so that
/// one mistake draws one error.
#[derive(Debug, Default)]
struct Doubts {
    /// Lines where the parser had to guess.
    lines: FxHashSet<u32>,
    /// Those lines where a missing `}` is explained already: the lexer had to guess there and may
    /// have swallowed the brace, or another missing `}` has been reported there.
    garbled_lines: FxHashSet<u32>,
    /// Names in text that was skipped, which may have declared them.
    names: FxHashSet<Symbol>,
    /// A limit or an endless comment ended the parse.
    everything: bool,
}

impl Parse {
    /// Whether an error about this node might only echo a syntax error.
    pub fn is_in_doubt(&self, node: NodeId) -> bool {
        if self.errors.is_empty() {
            return false;
        }
        let line = self.lines.line(self.tree.range(node).start());
        self.doubts.everything
            || self.doubts.lines.contains(&line)
            || matches!(self.tree[node], Kind::Name(symbol) if self.doubts.names.contains(&symbol))
    }

    /// Whether an error starts in the range or just after it.
    pub fn has_error_in(&self, range: TextRange) -> bool {
        let first = self.errors.partition_point(|error| error.range.start() < range.start());
        self.errors.get(first).is_some_and(|error| error.range.start() <= range.end())
    }
}

pub fn parse(text: &str) -> Parse {
    if let Err(error) = check_size(text) {
        return Parse { errors: vec![error], ..parse("") };
    }
    let Lexed { tokens, comments, errors, guesses, cut_short } = lex(text);
    let mut parser = Parser {
        text,
        brackets: Brackets::new(text, &tokens),
        tree: Tree::with_capacity(tokens.len()),
        tokens,
        lines: LineIndex::new(text),
        at: 0,
        errors: Vec::new(),
        doubts: Doubts::default(),
        recovering: false,
        mistakes: 0,
        cut_short,
        reserved_names: FxHashSet::default(),
        context: Context::default(),
        nesting: 0,
        depth: 0,
    };
    parser.take_over(errors, &guesses);
    parser.program();
    parser.doubts.everything |= cut_short;
    let Parser { tree, tokens, lines, mut errors, doubts, .. } = parser;
    errors.sort_by_key(|error| error.range.start());
    Parse { tree, tokens, comments, lines, errors, doubts }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    brackets: Brackets,
    lines: LineIndex,
    /// The index of the next token.
    at: usize,
    tree: Tree,
    errors: Vec<Diagnostic>,
    doubts: Doubts,
    /// This statement has had a syntax error, so another would most likely be its echo.
    recovering: bool,
    /// Errors so far, echoes included.
    mistakes: usize,
    /// A comment that is never closed has swallowed the end of the program.
    cut_short: bool,
    /// Reserved words that the program declares as names. Only the declaration is reported.
    reserved_names: FxHashSet<&'a str>,
    context: Context,
    /// How many brackets and blocks are open.
    nesting: u32,
    /// How many calls of [`recurse`](Self::recurse) are pending.
    depth: u32,
}

/// What surrounds the statement being parsed.
#[derive(Clone, Copy, Default)]
struct Context {
    in_function: bool,
    in_loop: bool,
    in_block: bool,
    /// The index of the statement's first token.
    statement: usize,
}

impl<'a> Parser<'a> {
    /// The next token, which is not consumed yet.
    fn token(&self) -> Token {
        self.tokens[self.at]
    }

    /// The token this many after the next. Past the end, it is [`TokenKind::End`].
    fn ahead(&self, count: usize) -> Token {
        self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    fn kind(&self) -> TokenKind {
        self.tokens[self.at].kind
    }

    fn is(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    /// The text of the next token.
    fn word(&self) -> &'a str {
        &self.text[self.token().range]
    }

    /// The text of a token, which is empty past the end.
    fn word_at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.range])
    }

    fn kind_at(&self, index: usize) -> TokenKind {
        self.tokens.get(index).map_or(TokenKind::End, |token| token.kind)
    }

    /// Consumes the next token. The end is never consumed.
    fn bump(&mut self) -> Token {
        let token = self.token();
        if token.kind != TokenKind::End {
            self.at += 1;
        }
        token
    }

    /// Consumes the next token if it is of this kind, and tells whether it was.
    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.is(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Where the next token starts.
    fn start(&self) -> TextSize {
        self.token().range.start()
    }

    /// Where the last consumed token ends.
    fn end(&self) -> TextSize {
        if self.at == 0 { TextSize::new(0) } else { self.tokens[self.at - 1].range.end() }
    }

    /// From `start` to the last consumed token, or empty after that token if it came before.
    fn since(&self, start: TextSize) -> TextRange {
        TextRange::new(start.min(self.end()), self.end())
    }

    /// A node that reaches from `start` to the last consumed token.
    fn node(&mut self, mut start: TextSize, kind: Kind) -> NodeId {
        // A child that is missing stands just after the token before it. For a first child that is
        // before `start`, and the node must still cover it.
        if self.mistakes > 0
            && let Some(first) = kind.children().next()
        {
            start = start.min(self.tree.range(first).start());
        }
        let node = self.tree.add(kind, self.since(start));
        if self.tree.height(node) > MAX_CHAIN {
            self.give_up_on_chain();
        }
        node
    }

    /// A node for the next token alone.
    fn leaf(&mut self, kind: Kind) -> NodeId {
        let range = self.bump().range;
        self.tree.add_leaf(kind, range)
    }

    fn name(&mut self) -> NodeId {
        let symbol = self.tree.intern(self.word());
        self.leaf(Kind::Name(symbol))
    }

    /// Runs a rule in another context, and then goes back to this one.
    fn within<T>(&mut self, context: Context, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = rule(self);
        self.context = outer;
        result
    }

    /// Runs a rule that may lead back to its caller. Every cycle in the grammar passes through
    /// here, so that no text can overflow the stack.
    fn recurse<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        if self.depth > MAX_CHAIN {
            self.give_up_on_chain();
        }
        let result = crate::limits::recurse(|| rule(self));
        self.depth -= 1;
        result
    }

    /// Runs a rule for what stands between brackets or braces.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            self.give_up("Brackets and blocks nest deeper here than the limit of 2,000 levels.");
        }
        let result = rule(self);
        self.nesting -= 1;
        result
    }

    fn give_up_on_chain(&mut self) {
        self.give_up("This chain of components is longer than the limit of 50,000 links.");
    }

    /// Reports a limit and jumps to the end, from where every rule returns at once.
    fn give_up(&mut self, message: &str) {
        if !self.doubts.everything {
            self.errors.push(Diagnostic::new(Code::Limit, self.token().range, message));
            self.doubts.everything = true;
            self.at = self.tokens.len() - 1;
        }
    }
}
