//! Expressions. The later lines of each are placed from the column where it starts.

use syntax::{Kind, Lambda, Literal, NodeId, TokenKind, UnaryOperator, any_statement};

use super::{Builder, INDENT};
use crate::document::Rule;

/// Of a lambda's expression body, and of what follows a `?` or a `:`.
const HALF_INDENT: u8 = 2;

/// An operator with its two operands.
struct Operation {
    precedence: u8,
    left: NodeId,
    right: NodeId,
}

impl Builder<'_> {
    pub(super) fn expression(&mut self, node: NodeId) {
        self.in_parentheses(node, self.tree.parentheses(node).len());
    }

    /// An expression with the innermost of the pairs of parentheses around it.
    fn in_parentheses(&mut self, node: NodeId, pairs: usize) {
        self.touch(INDENT);
        if pairs > 0 {
            let inner = |it: &mut Self| it.in_parentheses(node, pairs - 1);
            syntax::recurse(|| self.aligned(|it| it.bracketed(inner)));
        } else if let Kind::Name(_) | Kind::Literal(_) = self.tree[node] {
            self.token();
        } else {
            syntax::recurse(|| self.aligned(|it| it.combination(node)));
        }
    }

    /// Any expression that has parts.
    fn combination(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Unary { operator, operand } => {
                self.token();
                if !self.is_sign_of_number(operator, operand) {
                    self.space(HALF_INDENT);
                }
                self.expression(operand);
            }
            Kind::Binary { .. } | Kind::Logical { .. } => self.operator_chain(node),
            Kind::Conditional { .. } => self.conditional(node),
            Kind::Application { function, ref arguments } => {
                self.expression(function);
                // In `f(a)(b)` and `(x => x)(b)`, the author may put `(b)` on a new line.
                if self.bare(function).is_none() {
                    self.kept_break(0);
                } else if let Kind::Application { .. } = self.tree[function] {
                    self.kept_break(INDENT);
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
            Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Program(_)
            | Kind::Error(_)
            | any_statement!() => unreachable!("it is an expression with parts"),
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
        matches!(self.bare(node), Some(&Kind::Unary { operator, operand })
            if self.is_sign_of_number(operator, operand))
    }

    fn is_sign_of_number(&self, operator: UnaryOperator, operand: NodeId) -> bool {
        operator == UnaryOperator::Negate
            && matches!(self.bare(operand), Some(Kind::Literal(Literal::Number(_))))
    }

    /// One expression in brackets of either kind.
    pub(super) fn enclosed(&mut self, inner: NodeId) {
        self.bracketed(|it| it.expression(inner));
    }

    fn bracketed(&mut self, rule: impl FnOnce(&mut Self)) {
        self.token();
        self.aligned(|it| {
            it.touch(0);
            rule(it);
            it.touch(0);
            it.token();
        });
    }

    /// `= value`
    pub(super) fn assigned_value(&mut self, value: NodeId) {
        self.spaced_token();
        let opens_block = if let Some(Kind::Lambda(lambda)) = self.bare(value) {
            matches!(self.tree[lambda.body], Kind::Block(_))
        } else if let Some(Kind::Array(elements)) = self.bare(value) {
            !elements.is_empty() && self.tokens[self.at + 1].starts_line
        } else {
            false
        };
        if opens_block && !self.author_broke() {
            // Not aligned, so that the block is indented from the start of the statement.
            self.space(INDENT);
            syntax::recurse(|| self.combination(value));
        } else {
            self.group(|it| {
                let before = it.space_or_break(Rule::LastResort, INDENT);
                // Arguments that the author put to the left of their function will move to its
                // right. The function goes to a new line, to make room for them.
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
        let operands = self.operands(node);
        let fills_lines = matches!(self.tree[node], Kind::Binary { .. });
        self.group(|it| {
            it.expression(operands[0]);
            for &operand in &operands[1..] {
                // The book has operators at both ends of lines, so the author's choice is kept.
                let operator_starts_line = it.kept_break(0);
                if !operator_starts_line {
                    it.space(0);
                }
                it.token();
                let rule = if operator_starts_line { Rule::Never } else { Rule::Overflow };
                let break_and_operand = |it: &mut Self| {
                    it.space_or_break(rule, 0);
                    it.expression(operand);
                };
                // In a group of its own, a break is taken only if that one operand does not fit.
                if fills_lines { it.group(break_and_operand) } else { break_and_operand(it) }
            }
        });
    }

    /// The `a`, `b` and `c` of `a + b - c`, whose tree leans to the left.
    fn operands(&self, chain: NodeId) -> Vec<NodeId> {
        let precedence = self.operation(chain).expect("a chain is an operation").precedence;
        let mut operands = Vec::new();
        let mut leftmost = chain;
        while let Some(operation) = self.operation(leftmost)
            && operation.precedence == precedence
            && (leftmost == chain || self.bare(leftmost).is_some())
        {
            operands.push(operation.right);
            leftmost = operation.left;
        }
        operands.push(leftmost);
        operands.reverse();
        operands
    }

    fn operation(&self, node: NodeId) -> Option<Operation> {
        if let Kind::Binary { operator, left, right } = self.tree[node] {
            Some(Operation { precedence: operator.precedence(), left, right })
        } else if let Kind::Logical { operator, left, right } = self.tree[node] {
            Some(Operation { precedence: operator.precedence(), left, right })
        } else {
            None
        }
    }

    /// All the clauses of a chain are aligned under its first predicate.
    fn conditional(&mut self, node: NodeId) {
        let mut parts = Vec::new();
        let mut last = node;
        while let Kind::Conditional { predicate, consequent, alternative } = self.tree[last]
            && (last == node || self.bare(last).is_some())
        {
            parts.extend([predicate, consequent]);
            last = alternative;
        }
        parts.push(last);
        let is_chain = parts.len() > 3;
        // The guide calls it wasted lines to spread out `landscape ? 4 / 3 : 3 / 4`.
        let is_plain = parts.iter().all(|&part| self.is_plain(part));
        self.all_or_nothing(is_chain, |it| {
            it.expression(parts[0]);
            let mut breaks = Vec::new();
            for &part in &parts[1..] {
                let before = it.breakable(Rule::Overflow, true, 0, !is_plain && it.author_broke());
                it.token();
                // If the author ended the line with the `?` or the `:`, the break moves before it.
                if !is_plain && it.author_broke() {
                    it.take(before);
                }
                it.space(HALF_INDENT);
                it.expression(part);
                breaks.push(before);
            }
            breaks
        });
    }

    /// Made of names, literals and operators alone.
    fn is_plain(&self, node: NodeId) -> bool {
        match &self.tree[node] {
            Kind::Name(_) | Kind::Literal(_) => true,
            kind @ (Kind::Unary { .. } | Kind::Binary { .. } | Kind::Logical { .. }) => {
                syntax::recurse(|| kind.children().all(|child| self.is_plain(child)))
            }
            Kind::Program(_)
            | Kind::Conditional { .. }
            | Kind::Application { .. }
            | Kind::Lambda(_)
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_)
            | Kind::Error(_)
            | any_statement!() => false,
        }
    }
}
