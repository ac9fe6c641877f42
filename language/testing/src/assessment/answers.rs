//! Which of a submission's text answers a question.

use std::sync::Arc;

use analysis::{Layer, LinkedFile, Module};
use syntax::{Code, TextRange};

use super::Question;
use crate::submission::Submission;

impl Question {
    pub(super) fn whole_answer(&self, submission: &Submission<'_>) -> Arc<LinkedFile> {
        self.course.submission(submission.layer(self.given.as_ref()), self.language)
    }

    /// The part with this question's number, or else the whole file.
    ///
    /// A mistake in one part must not cost the others, so a part stands only on what is above the
    /// first heading. If it then lacks a name, it stands on the earlier parts too, as in a run.
    pub(super) fn part_of(&self, submission: &Submission<'_>) -> Arc<LinkedFile> {
        let whole = self.whole_answer(submission);
        let parts = whole.module.numbered_parts();
        // A student who has answered twice means the later answer.
        let Some(own) = parts.iter().rposition(|part| part.number == self.number) else {
            return whole;
        };
        let above = TextRange::up_to(parts[0].range.start());
        let alone = self.stacked([above, parts[own].range], &whole.module, submission);
        if !alone.errors().iter().any(|error| error.code == Code::UnboundName) {
            return alone;
        }
        let earlier = parts[..=own].iter().map(|part| part.range);
        let with_earlier =
            self.stacked(std::iter::once(above).chain(earlier), &whole.module, submission);
        if with_earlier.errors().len() < alone.errors().len() { with_earlier } else { alone }
    }

    /// Each stretch of a text in a frame that extends the one before, and on its own lines.
    fn stacked(
        &self,
        stretches: impl IntoIterator<Item = TextRange>,
        whole: &Module,
        submission: &Submission<'_>,
    ) -> Arc<LinkedFile> {
        let mut below = self.given.clone();
        for range in stretches {
            let breaks = "\n".repeat(whole.parse.lines.line(range.start()) as usize);
            let text = (breaks + &whole.text[range]).into();
            let layer = Layer {
                text,
                below: below.as_ref(),
                path: submission.path,
                files: submission.files,
            };
            below = Some(self.course.submission(layer, self.language));
        }
        below.expect("there is a stretch")
    }
}
