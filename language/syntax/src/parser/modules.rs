//! `import` and `export`.

use text_size::TextSize;

use super::Parser;
use crate::{Code, Diagnostic, Kind, NodeId, Renaming, TokenKind};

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

    /// Consumes `import` or `export`, and gives its start.
    fn directive_keyword(&mut self) -> TextSize {
        if self.context.in_block {
            let message = format!("`{}` can only be used at the top level of a file.", self.word());
            self.report(self.here(message));
        }
        self.bump().range.start()
    }

    fn renamings(&mut self) -> Box<[Renaming]> {
        self.list("names", |parser| {
            let name = parser.declared_name();
            if parser.word() != "as" {
                return Renaming { name, alias: None };
            }
            parser.bump();
            Renaming { name, alias: Some(parser.declared_name()) }
        })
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
