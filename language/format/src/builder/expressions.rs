//! Expressions. The later lines of each are placed from the column where it starts.

use syntax::{Kind, Lambda, Literal, NodeId, TokenKind, UnaryOperator};

use super::{Builder, INDENT};
use crate::document::Rule;

/// Of a lambda's expression body, and of what follows a `?` or a `:`.
const HALF_INDENT: u8 = 2;

impl Builder<'_> {
    pub(super) fn expression(&mut self, node: NodeId) {
        self.touch(INDENT);
        match self.tree[node] {
            Kind::Name(_) | Kind::Literal(_) => self.token(),
            _ => syntax::recurse(|| self.aligned(|it| it.combination(node))),
        }
    }

    fn combination(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Unary { operand, .. } => {
                self.token();
                if !self.is_negative_number(node) {
                    self.space(HALF_INDENT);
                }
                self.expression(operand);
            }
            Kind::Binary { .. } | Kind::Logical { .. } => self.operator_chain(node),
            Kind::Conditional { .. } => self.conditional(node),
            Kind::Application { function, ref arguments } => {
                self.expression(function);
                match self.tree[function] {
                    Kind::Application { .. } => _ = self.kept_break(INDENT),
                    Kind::Parenthesized(_) => _ = self.kept_break(0),
                    _ => {}
                }
                self.parenthesized_list(arguments, INDENT);
            }
            Kind::Lambda(ref lambda) => self.lambda(lambda),
            Kind::Assignment { target, value } => {
                self.expression(target);
                self.assigned_value(value);
            }
            Kind::Access { array, index } => {
                self.expression(array);
                self.enclosed(index);
            }
            Kind::Array(ref elements) => self.array(elements),
            Kind::Spread(array) => {
                self.token();
                self.expression(array);
            }
            Kind::Parenthesized(inner) => self.enclosed(inner),
            _ => self.token(),
        }
    }

    /// A new line only if the author made one. Says whether there is one.
    pub(super) fn kept_break(&mut self, indent: u8) -> bool {
        let broke = self.author_broke();
        if broke {
            self.new_line(indent);
        }
        broke
    }

    pub(super) fn is_negative_number(&self, node: NodeId) -> bool {
        matches!(self.tree[node], Kind::Unary { operator: UnaryOperator::Negate, operand }
            if matches!(self.tree[operand], Kind::Literal(Literal::Number(_))))
    }

    /// One expression in brackets of either kind.
    pub(super) fn enclosed(&mut self, inner: NodeId) {
        self.token();
        self.aligned(|it| {
            it.touch(0);
            it.expression(inner);
            it.touch(0);
            it.token();
        });
    }

    /// `= value`
    pub(super) fn assigned_value(&mut self, value: NodeId) {
        self.spaced_token();
        let opens_block = match &self.tree[value] {
            Kind::Lambda(lambda) => matches!(self.tree[lambda.body], Kind::Block(_)),
            Kind::Array(elements) => !elements.is_empty() && self.tokens[self.at + 1].starts_line,
            _ => false,
        };
        if opens_block && !self.author_broke() {
            // Not aligned, so that the block is indented from the start of the statement.
            self.space(INDENT);
            syntax::recurse(|| self.combination(value));
        } else {
            self.group(|it| {
                let before = it.space_or_break(Rule::LastResort, INDENT);
                // The arguments must move to the right of the function, so it makes room for them.
                if !it.comment_is_next() && it.has_arguments_to_its_left(value) {
                    it.take(before);
                }
                it.expression(value);
            });
        }
    }

    fn lambda(&mut self, lambda: &Lambda) {
        if self.next().kind == TokenKind::OpenParen {
            self.parenthesized_list(&lambda.parameters, INDENT);
        } else {
            self.token();
        }
        self.spaced_token();
        if let Kind::Block(_) = self.tree[lambda.body] {
            self.space(0);
            self.block(lambda.body, true);
        } else {
            self.group(|it| {
                it.space_or_break(Rule::Overflow, HALF_INDENT);
                it.expression(lambda.body);
            });
        }
    }

    /// Operands joined by operators of one precedence. Conditions that do not fit get a line each,
    /// and arithmetic fills its lines.
    fn operator_chain(&mut self, node: NodeId) {
        let precedence = self.operation(node).map(|(precedence, ..)| precedence);
        let (mut first, mut rest) = (node, Vec::new());
        while let Some((_, left, right)) =
            self.operation(first).filter(|it| Some(it.0) == precedence)
        {
            rest.push(right);
            first = left;
        }
        let fills = matches!(self.tree[node], Kind::Binary { .. });
        self.group(|it| {
            it.expression(first);
            for &operand in rest.iter().rev() {
                // The book has operators at both ends of lines.
                let leads = it.kept_break(0);
                if !leads {
                    it.space(0);
                }
                it.token();
                let operand = |it: &mut Self| {
                    it.space_or_break(if leads { Rule::Never } else { Rule::Overflow }, 0);
                    it.expression(operand);
                };
                if fills { it.group(operand) } else { operand(it) }
            }
        });
    }

    fn operation(&self, node: NodeId) -> Option<(u8, NodeId, NodeId)> {
        match self.tree[node] {
            Kind::Binary { operator, left, right } => Some((operator.precedence(), left, right)),
            Kind::Logical { operator, left, right } => Some((operator.precedence(), left, right)),
            _ => None,
        }
    }

    /// All the clauses of a chain are aligned under its first predicate.
    fn conditional(&mut self, node: NodeId) {
        let (mut parts, mut last) = (Vec::new(), node);
        while let Kind::Conditional { predicate, consequent, alternative } = self.tree[last] {
            parts.extend([predicate, consequent]);
            last = alternative;
        }
        parts.push(last);
        let is_chain = parts.len() > 3;
        // The guide calls it wasted lines to spread out `landscape ? 4 / 3 : 3 / 4`.
        let is_plain = parts.iter().all(|&part| self.is_plain(part));
        self.all_or_nothing(is_chain, |it| {
            it.expression(parts[0]);
            let clause = |&part| {
                let before = it.breakable(Rule::Overflow, true, 0, !is_plain && it.author_broke());
                it.token();
                // Also where the author ended the line with the `?` or the `:`.
                if !is_plain && it.author_broke() {
                    it.take(before);
                }
                it.space(HALF_INDENT);
                it.expression(part);
                before
            };
            parts[1..].iter().map(clause).collect()
        });
    }

    /// Made of names, literals and operators alone.
    fn is_plain(&self, node: NodeId) -> bool {
        match &self.tree[node] {
            Kind::Name(_) | Kind::Literal(_) => true,
            kind @ (Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Parenthesized(_)) => {
                syntax::recurse(|| kind.children().all(|child| self.is_plain(child)))
            }
            _ => false,
        }
    }
}
