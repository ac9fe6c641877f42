//! What to tell a student whose program has run out of memory, or of room for pending calls.
//!
//! The instruction that meets the limit is seldom the one at fault, so this looks at what has filled
//! the machine. No message names a flag, since an editor's user has none.

use syntax::{Code, Diagnostic, TextRange, quoted};

use super::Explainer;
use super::recursion::{BASE_CASE, Recursion};
use crate::failure::Failure;
use crate::fault::Shortage;

const TOO_MANY_CALLS: &str = "calls are pending than the limit of 5,000,000";

impl Explainer<'_> {
    pub(super) fn too_many_calls(self) -> Failure {
        if let Some(recursion) = Recursion::find(self.calls, self.view) {
            return self.blame_recursion(&recursion, &format!("more {TOO_MANY_CALLS}"));
        }
        let message = format!("More {TOO_MANY_CALLS}.");
        self.limit(message, self.hint_for_library().unwrap_or(BASE_CASE.to_owned()))
    }

    pub(super) fn out_of_memory(self, shortage: Shortage) -> Failure {
        let state = self.calls.state;
        let available_bytes = match shortage {
            Shortage::Limit { bytes } => bytes,
            Shortage::System => state.bytes(),
        };
        let half_in_words = available_bytes / 8 / 2;
        if let Some(recursion) = Recursion::find(self.calls, self.view)
            && (recursion.repeated_call().is_some()
                || state.words_held_by_calls(recursion.first_depth) > half_in_words)
        {
            let consequence = format!("the recursion takes {}", shortage.need());
            return self.blame_recursion(&recursion, &consequence);
        }
        if state.words_outside_heap() > half_in_words
            && let Some(hint) = self.hint_for_library()
        {
            return self.limit(shortage.message(), hint);
        }
        let hint = "Is it building something endless?".to_owned();
        let advises_more_memory = matches!(shortage, Shortage::Limit { .. });
        Failure { advises_more_memory, ..self.limit(shortage.message(), hint) }
    }

    /// See [`Machine::endless_recursion_hint`](crate::Machine::endless_recursion_hint).
    pub(crate) fn endless_recursion_hint(self) -> Option<String> {
        let recursion = Recursion::find(self.calls, self.view)?;
        let hint = recursion.hint();
        match recursion.repeated_call() {
            Some(call) => Some(format!("{} {hint}", called_again(&call))),
            None => recursion.is_endless_list().then_some(hint),
        }
    }

    /// The error stands at the recursive call.
    fn blame_recursion(self, recursion: &Recursion<'_>, consequence: &str) -> Failure {
        let mut message = format!("{}, so {consequence}.", recursion.description());
        if let Some(call) = recursion.repeated_call() {
            message = format!("{message} {}", called_again(&call));
        }
        let mut failure = self.limit(message, recursion.hint());
        let caller = self.caller(recursion.call.depth);
        failure.diagnostic.range = caller.range;
        failure.module = caller.module;
        failure
    }

    /// The hint if most of the pending calls are the library's, as under `equal` of a cycle.
    fn hint_for_library(self) -> Option<String> {
        if self.innermost_visible_depth() > self.calls.depth() / 2 {
            return None;
        }
        let name = quoted(self.hidden_function(|_| true)?);
        Some(format!(
            "The pending calls are inside {name}. Does what it was given refer to itself?"
        ))
    }

    fn limit(self, message: String, hint: String) -> Failure {
        self.failure(Diagnostic::new(Code::Limit, TextRange::default(), message).with_hint(hint))
    }
}

fn called_again(call: &str) -> String {
    format!("{} is called again with the same arguments.", quoted(call))
}
