//! `import` and `export`, and Node's `require` in their place.

use text_size::TextSize;

use super::Parser;
use crate::{Code, Diagnostic, Edit, Kind, NodeId, Renaming, TokenKind};

impl Parser<'_> {
    pub(super) fn import(&mut self) -> NodeId {
        let start = self.directive_keyword();
        if !self.is(TokenKind::OpenBrace) {
            return self.foreign_directive(start, "Write `import { a, b } from \"./file.sjs\";`.");
        }
        let names = self.renamings();
        if self.word() == "from" {
            self.bump();
        } else {
            self.stumble(self.missing("`from` is missing here, before the name of the module."));
        }
        let from = match self.kind() {
            TokenKind::String | TokenKind::Broken => self.primary(),
            _ => {
                self.stumble(
                    self.missing("The name of a module or a file, in quotes, is missing here."),
                );
                self.hole()
            }
        };
        self.end_statement();
        self.node(start, Kind::Import { names, from })
    }

    pub(super) fn export(&mut self) -> NodeId {
        let start = self.directive_keyword();
        let declaration = match self.kind() {
            keyword @ (TokenKind::Const | TokenKind::Let) => self.declaration_statement(keyword),
            TokenKind::Function => self.function_declaration(),
            TokenKind::OpenBrace => return self.export_names(start),
            _ => {
                let hint = "Put `export` before a declaration, or write `export { a, b };`.";
                return self.foreign_directive(start, hint);
            }
        };
        self.node(start, Kind::Export(declaration))
    }

    fn export_names(&mut self, start: TextSize) -> NodeId {
        let names = self.renamings();
        if self.word() == "from" {
            return self.foreign_directive(start, "Import the names first, and then export them.");
        }
        self.end_statement();
        self.node(start, Kind::ExportNames(names))
    }

    /// Reports and skips `const { a, b } = require("m");` or `Object.assign(global, require("m"));`,
    /// if one of them is next. Other uses of `require` are the analysis's to explain, since a program
    /// may declare that name.
    pub(super) fn require_statement(&mut self) -> Option<NodeId> {
        let first = self.at;
        let is_pattern = matches!(self.word(), "const" | "let" | "var")
            && self.ahead(1).kind == TokenKind::OpenBrace;
        let call = if is_pattern {
            self.brackets.closer(first + 1)? + 2
        } else if self.word() == "Object" && self.word_at(first + 1) == "." {
            first + 6
        } else {
            return None;
        };
        let rest = [1, 2, 3].map(|after| self.kind_at(call + after));
        if self.word_at(call) != "require"
            || rest != [TokenKind::OpenParen, TokenKind::String, TokenKind::CloseParen]
        {
            return None;
        }
        let start = self.start();
        let range = self.token().range.cover(self.tokens[call + 3].range);
        let path = self.word_at(call + 2);
        let mut error = Diagnostic::new(Code::NotInSource, range, "Source has no `require`.");
        error = if path.trim_matches(['"', '\'']) == "sicp" {
            error.with_hint(
                "The book's library is always there in Source, so delete this statement.",
            )
        } else {
            error.with_hint(
                "Import the names that you need, as in `import { a, b } from \"./file.sjs\";`.",
            )
        };
        if is_pattern {
            let names = &self.text[self.ahead(1).range.cover(self.tokens[call - 2].range)];
            let import = Edit::replace(range, format!("import {names} from {path}"));
            error = error.with_fix("Change to an import", [import]);
        }
        self.stumble(error);
        self.doubt_names(first..call);
        self.skip_to(call + 4);
        self.skip_statement();
        Some(self.error_node(start, []))
    }

    /// Consumes `import` or `export`, and gives its start.
    fn directive_keyword(&mut self) -> TextSize {
        if self.context.in_block {
            let message = format!("`{}` can only be used at the top level of a file.", self.word());
            self.report(self.here(message));
        }
        self.bump().range.start()
    }

    fn renamings(&mut self) -> Box<[Renaming]> {
        let renamings = self.list("names", |parser| {
            let name = parser.declared_name();
            if parser.word() != "as" {
                return Renaming { name, alias: None };
            }
            parser.bump();
            Renaming { name, alias: Some(parser.declared_name()) }
        });
        renamings.into_boxed_slice()
    }

    /// Reports a form that only JavaScript has, and skips the rest of it.
    fn foreign_directive(&mut self, start: TextSize, hint: &str) -> NodeId {
        let range = self.since(start);
        let keyword = &self.text[self.tokens[self.context.statement].range];
        let message = format!("Source does not have this form of `{keyword}`.");
        self.stumble(Diagnostic::new(Code::NotInSource, range, message).with_hint(hint));
        while !self.token().starts_line && !self.eat(TokenKind::Semicolon) {
            self.skip_declared_names();
        }
        self.error_node(start, [])
    }
}
