//! One file as one client sees it: byte offsets become its positions here, and back.

use std::sync::Arc;

use analysis::Module;
use syntax::{Edit, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::convert;
use crate::workspace::Workspace;

pub(crate) struct View<'a> {
    pub(crate) workspace: &'a Workspace,
    pub(crate) client: &'a Abilities,
    pub(crate) uri: Url,
    pub(crate) module: Arc<Module>,
}

impl<'a> View<'a> {
    pub(crate) fn new(
        workspace: &'a Workspace,
        client: &'a Abilities,
        module: &Arc<Module>,
    ) -> Option<View<'a>> {
        Some(View { workspace, client, uri: workspace.uri(&module.path)?, module: module.clone() })
    }

    /// Any file, for the same client. This one keeps the URI that it was asked about by.
    pub(crate) fn of(&self, module: &Arc<Module>) -> Option<View<'a>> {
        let mut view = View::new(self.workspace, self.client, module)?;
        if Arc::ptr_eq(module, &self.module) {
            view.uri = self.uri.clone();
        }
        Some(view)
    }

    pub(crate) fn offset(&self, position: Position) -> TextSize {
        let position = syntax::Position { line: position.line, column: position.character };
        self.module.parse.lines.offset(position, self.client.unit())
    }

    pub(crate) fn span(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        convert::position(&self.module.parse.lines, self.client, offset)
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        convert::range(&self.module.parse.lines, self.client, range)
    }

    pub(crate) fn location(&self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.range(range))
    }

    pub(crate) fn edit(&self, edit: &Edit) -> TextEdit {
        convert::edit(&self.module.parse.lines, self.client, edit)
    }

    /// Where the student's own text starts, after any lines that the course supplied.
    pub(crate) fn own_start(&self) -> TextSize {
        let prepend = self.workspace.configuration.prepend(&self.workspace.path(&self.uri));
        self.module.parse.lines.line_range(prepend).start().max(self.module.own_start())
    }

    pub(crate) fn may_edit(&self, edits: &[Edit]) -> bool {
        let start = self.own_start();
        edits.iter().all(|edit| edit.range.start() >= start)
    }
}
