//! How tightly each kind of expression binds, for whoever prints code and must put parentheses back.
//!
//! Higher binds tighter. The binary and the logical operators lie between [`LOWEST`] and [`UNARY`],
//! and each says where by its own `precedence`.

/// That of an assignment, a lambda and a conditional.
pub const LOWEST: u8 = 0;
pub const UNARY: u8 = 7;
/// That of a name, a literal, an application and whatever else never needs parentheses.
pub const HIGHEST: u8 = 8;
