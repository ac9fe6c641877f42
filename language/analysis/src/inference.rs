//! What each expression may be, and what each function must be given, worked out without a run.
//!
//! The method is *success typing* (Lindahl and Sagonas, 2006): speak only where what a value may be
//! and what an operation needs have nothing in common. What is unknown is never wrong.
//!
//! # An evaluator for kinds
//!
//! This is the evaluator of the book's section 4.1, with frames and closures, except that it
//! computes with *abstract values*. In place of 5 it has "a number", and in place of `list(1, 2)`
//! "a list of numbers". It cannot tell which way most conditionals go, so it takes both and *joins*
//! the results: `c ? 1 : null` is "a number or `null`". A loop's body is evaluated once.
//!
//! Along the way it *narrows*. After `is_null(xs)` has been false, `xs` is not `null`. After
//! `head(xs)` has succeeded, `xs` is a pair. If narrowing leaves no kind for an operand, the
//! operation is sure to fail.
//!
//! # Summaries
//!
//! Each function is evaluated once, with parameters that may be anything.
//!
//! ```js
//! function len(xs) { return is_null(xs) ? 0 : 1 + len(tail(xs)); }
//! ```
//!
//! One way leaves `len` with `xs` narrowed to `null`, and the other with a pair. So its *general
//! summary* says that it needs one of those, and returns a number. A call such as `len(5)` is
//! judged by that alone. If a call's arguments say more than the summary asks, as in `join(1, "a")`
//! or `twice(square, "a")`, the body is evaluated again for them. That gives a *specific summary*,
//! which is kept for later calls with the same abstract values.
//!
//! # Recursion
//!
//! A call of a function whose summary is unfinished gives a *pending* value, which stands for
//! "whatever that summary's result will be". To an operator it is unknown. If it is only returned,
//! it adds nothing, since the least solution of `R = A or R` is `A`. If it is put in a pair, it is
//! looked up when that part is taken, which is how a result can be a list of any length. Such a
//! function is evaluated a second time at the end, to check its calls against the finished summary.
//!
//! # Assignment
//!
//! A name that is assigned anywhere has, everywhere, the kinds of all that it may be given, and is
//! never narrowed. If any code can change a pair, nothing is believed of that part of any pair.
//!
//! # Bounds
//!
//! The general summaries of a file cost what its text does. All other work draws on a budget, and
//! nests only so deep: see `state.rs`. Past a bound, a value is unknown.

mod applications;
mod components;
mod conclusions;
mod conditions;
mod environment;
mod facts;
mod flow;
mod library;
mod lists;
mod operations;
mod state;
mod summaries;
mod tables;
mod value;

use crate::linked::LinkedFile;
pub(crate) use facts::{
    Callable, Callee, EffectLevel, Ending, Endless, Facts, Failure, Found, Maker, Reason,
    ResultUse, Role, lambda_at,
};
pub(crate) use flow::Path;
use state::Inference;

pub(crate) fn infer(file: &LinkedFile) -> Facts<'_> {
    let mut inference = Inference::new(file);
    inference.program();
    inference.recheck_recursive_functions();
    inference.into_facts()
}
