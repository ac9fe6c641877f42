//! The calls that are shown.

/// The calls that one call has made, or the program, in order. A tail call takes the place of its
/// caller, so it comes next in the caller's row.
#[derive(Debug, Default)]
pub struct Row {
    pub calls: Vec<TracedCall>,
    /// How many calls there were in this row and below it, shown or not.
    pub total: u64,
}

#[derive(Debug)]
pub struct TracedCall {
    /// An index into [`Trace::functions`](crate::Trace::functions).
    pub function: usize,
    /// The tick at which it began, by which a debugger finds it in another run of the program.
    pub began: u64,
    pub arguments: Vec<String>,
    /// `None` if it never returned. One that ends in a tail call has that call's result.
    pub result: Option<String>,
    /// Whether it has taken the place of the call before it in its row.
    pub is_tail: bool,
    /// Whether the same function has had equal arguments before.
    pub is_repeated: bool,
    pub inside: Row,
    /// The machine's depth, for as long as a return from there would give this call its result.
    pub(crate) waits_at: Option<usize>,
}

impl Row {
    /// How many calls come after those that are shown, with all that they have called.
    pub fn folded(&self) -> u64 {
        self.total - self.calls.iter().map(|call| 1 + call.inside.total).sum::<u64>()
    }
}
