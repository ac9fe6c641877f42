//! Patterns for whole groups of [`Kind`](crate::Kind)s. A match has no wildcard arm over the kinds,
//! so that the compiler lists every place that a new kind concerns.

#[macro_export]
macro_rules! any_statement {
    () => {
        $crate::Kind::Block(_)
            | $crate::Kind::Declaration { .. }
            | $crate::Kind::Return(_)
            | $crate::Kind::If { .. }
            | $crate::Kind::While { .. }
            | $crate::Kind::For { .. }
            | $crate::Kind::Break
            | $crate::Kind::Continue
            | $crate::Kind::Debugger
            | $crate::Kind::ExpressionStatement(_)
            | $crate::Kind::Import { .. }
            | $crate::Kind::Export(_)
            | $crate::Kind::ExportNames(_)
    };
}

#[macro_export]
macro_rules! any_expression {
    () => {
        $crate::Kind::Literal(_)
            | $crate::Kind::Name(_)
            | $crate::Kind::Unary { .. }
            | $crate::Kind::Binary { .. }
            | $crate::Kind::Logical { .. }
            | $crate::Kind::Conditional { .. }
            | $crate::Kind::Application { .. }
            | $crate::Kind::Lambda(_)
            | $crate::Kind::Assignment { .. }
            | $crate::Kind::Access { .. }
            | $crate::Kind::Array(_)
            | $crate::Kind::Spread(_)
    };
}
