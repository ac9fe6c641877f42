//! Arguments, parameters and elements.

use syntax::{Kind, Literal, NodeId};

use super::{Builder, INDENT};
use crate::document::{Item, PAGE_WIDTH, Rule, last_line, width};

/// Beyond this many names or literals, a line for each would be excessive.
const FEW: usize = 4;

impl Builder<'_> {
    /// The first item follows the parenthesis, or begins a line that is indented by `indent`.
    pub(super) fn parenthesized_list(&mut self, items: &[NodeId], indent: u8) {
        self.token();
        if items.is_empty() {
            return self.token();
        }
        self.group(|it| {
            it.touch_or_break(Rule::LastResort, indent);
            it.aligned(|it| {
                it.list_items(items);
                it.touch(0);
                it.token();
            });
        });
    }

    /// An array that its author began on a new line is laid out like a block.
    pub(super) fn array(&mut self, elements: &[NodeId]) {
        self.token();
        let is_block = !elements.is_empty() && self.kept_break(INDENT);
        self.aligned(|it| {
            it.list_items(elements);
            if !is_block {
                it.touch(0);
            }
        });
        if is_block {
            self.new_line(0);
        }
        self.token();
    }

    fn list_items(&mut self, items: &[NodeId]) {
        let is_atom = |&item: &NodeId| {
            matches!(self.bare(item), Some(Kind::Name(_) | Kind::Literal(_)))
                || self.is_negative_number(item)
        };
        if items.len() > FEW && items.iter().all(is_atom) {
            self.filled(items, Builder::expression);
        } else {
            self.group(|it| it.stacked(items));
        }
    }

    /// As many items on each line as fit.
    pub(super) fn filled<T: Copy>(&mut self, items: &[T], rule: fn(&mut Self, T)) {
        let Some((&first, rest)) = items.split_first() else { return };
        rule(self, first);
        for &item in rest {
            self.touch(0);
            self.token();
            self.group(|it| {
                it.space_or_break(Rule::Overflow, 0);
                rule(it, item);
            });
        }
    }

    /// One item under the other if they do not fit. An item of several lines has them to itself.
    fn stacked(&mut self, items: &[NodeId]) {
        let instruction_indent = self.indent_of_applications(items);
        let mut follows_tall_item = false;
        for (index, &item) in items.iter().enumerate() {
            let mut break_before = None;
            if index > 0 {
                self.touch(0);
                self.token();
                break_before = Some(self.space_or_break(Rule::Overflow, 0));
            }
            if instruction_indent.is_some_and(|indent| self.is_label(item, indent)) {
                self.items.push(Item::Outdent);
            }
            let breaks_taken = self.breaks_taken;
            self.expression(item);
            let is_tall = self.breaks_taken > breaks_taken;
            let may_stay_beside = index + 1 == items.len() && self.may_end_list(item);
            if let Some(break_before) = break_before
                && (follows_tall_item || (is_tall && !may_stay_beside))
            {
                self.take(break_before);
            }
            follows_tall_item = is_tall;
        }
    }

    /// The column of the first application among the items that its author gave a line of its own.
    fn indent_of_applications(&self, items: &[NodeId]) -> Option<usize> {
        let is_application =
            |item: &NodeId| matches!(self.bare(*item), Some(Kind::Application { .. }));
        items.iter().copied().filter(is_application).find_map(|item| self.written_indent(item))
    }

    /// The book lets a last item of several lines begin beside the others, as in
    /// `pair(1, () => merge(s,`, if it is no more than an application.
    fn may_end_list(&self, item: NodeId) -> bool {
        let body =
            if let Some(Kind::Lambda(lambda)) = self.bare(item) { lambda.body } else { item };
        matches!(self.bare(body), Some(Kind::Application { .. }))
    }

    /// Whether the author began the arguments on a new line, to the left of the function.
    pub(super) fn has_arguments_to_its_left(&self, node: NodeId) -> bool {
        if let Some(Kind::Application { function, arguments }) = self.bare(node)
            && let Some(Kind::Name(_)) = self.bare(*function)
            && let Some(&first) = arguments.first()
            && let Some(indent) = self.written_indent(first)
        {
            let before_function = last_line(&self.text[..self.tree.range(node).start().into()]);
            return indent < width(before_function).min(PAGE_WIDTH / 2).into();
        }
        false
    }

    /// The book sets the labels of a register machine's controller to the left of its instructions.
    fn is_label(&self, item: NodeId, instruction_indent: usize) -> bool {
        matches!(self.bare(item), Some(Kind::Literal(Literal::String(_))))
            && self.written_indent(item).is_some_and(|indent| indent < instruction_indent)
    }

    /// The column of a node, if it is the first thing on its line.
    fn written_indent(&self, node: NodeId) -> Option<usize> {
        let before = &self.text[..self.tree.range_with_parentheses(node).start().into()];
        let rest = before.trim_end_matches([' ', '\t']);
        let columns = before[rest.len()..].chars().map(|c| if c == '\t' { INDENT } else { 1 });
        rest.ends_with(['\n', '\r']).then(|| columns.map(usize::from).sum())
    }
}
