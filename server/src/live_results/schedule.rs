//! Which open documents are due to be run, and the results of those that have been.
//!
//! Results belong to one analysis, a [`LinkedFile`], and are given out only for that very value. An
//! edit makes a new one of each file that it affects and of no other. So no older result can be
//! taken for current, and nothing here needs to know which file imports which.
//!
//! One program runs at a time, on another thread, which bounds the memory and the processor that
//! runs take. They begin when typing has paused, and the document that is being typed goes first.
//!
//! A failure's underline must not blink at each keystroke, and yet may not outlive its text. So a
//! document whose last run failed is run again at once, and its diagnostics are *held back* for a
//! moment, to go out together with the new outcome.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use analysis::{LinkedFile, Program};
use futures_util::FutureExt;
use live::Results;
use runner::Cancellation;
use syntax::Code;
use tokio::sync::Notify;
use tokio::task::JoinHandle;
use tokio::time::Instant;
use tower_lsp::lsp_types::Url;

use super::budget;
use crate::workspace::Workspace;

const PAUSE: Duration = Duration::from_millis(75);
const LONGEST_HOLD: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(crate) struct Schedule {
    /// The open programs for which the setting is on.
    documents: BTreeMap<Url, Document>,
    running: Option<Running>,
    /// The document that was edited last.
    edited: Option<Url>,
    pause_ends: Option<Instant>,
    /// The server is about to end.
    is_closed: bool,
    /// The client has not been told yet that hints have come or gone.
    pub(crate) have_hints_changed: bool,
    /// Wakes the requests that wait for results, whenever some may have come or never will.
    pub(crate) news: Arc<Notify>,
}

struct Document {
    /// An outdated analysis must not be kept alive, or a large file would need room for two.
    file: Weak<LinkedFile>,
    stage: Stage,
    /// Whether the latest of its texts that was run has failed.
    has_failed: bool,
    held_until: Option<Instant>,
}

enum Stage {
    Due,
    Done(Arc<Results>),
    /// The text has an error, or its run has met a bug in sourcescope.
    Skipped,
}

struct Running {
    uri: Url,
    file: Weak<LinkedFile>,
    cancellation: Cancellation,
    thread: JoinHandle<Results>,
}

/// The server's runtime waits for its threads before it ends.
impl Drop for Running {
    fn drop(&mut self) {
        self.cancellation.cancel();
    }
}

// What is known.
impl Schedule {
    pub(crate) fn results(&self, uri: &Url, file: &Arc<LinkedFile>) -> Option<&Arc<Results>> {
        match self.document(uri, file)?.stage {
            Stage::Done(ref results) => Some(results),
            Stage::Due | Stage::Skipped => None,
        }
    }

    /// Whether this text is one that is run as a whole, whether or not that has happened yet.
    pub(crate) fn runs_whole(&self, uri: &Url, file: &Arc<LinkedFile>) -> bool {
        self.document(uri, file).is_some_and(|it| !matches!(it.stage, Stage::Skipped))
            && has_no_obstacle(file)
    }

    pub(crate) fn is_due(&self, uri: &Url) -> bool {
        self.documents.get(uri).is_some_and(|it| matches!(it.stage, Stage::Due))
    }

    pub(crate) fn holds_back(&self, uri: &Url) -> bool {
        self.documents.get(uri).is_some_and(|it| it.held_until.is_some())
    }

    fn document(&self, uri: &Url, file: &Arc<LinkedFile>) -> Option<&Document> {
        self.documents.get(uri).filter(|it| it.file.as_ptr() == Arc::as_ptr(file))
    }
}

// What changes.
impl Schedule {
    pub(crate) fn note_edit(&mut self, uri: &Url) {
        self.edited = Some(uri.clone());
        self.pause_ends = Some(Instant::now() + PAUSE);
        // If it is another document's run, that stays due.
        if let Some(running) = &self.running {
            running.cancellation.cancel();
        }
    }

    /// Takes note of a document whose analysis is up to date, or that has been closed. Tells whether
    /// a failure that the client shows, or waits for, is no longer current.
    pub(crate) fn follow(&mut self, uri: &Url, workspace: &Workspace) -> bool {
        let is_wanted = !self.is_closed
            && workspace.version(uri).is_some()
            && workspace.configuration.live_results(&workspace.path(uri));
        let file = if is_wanted { workspace.entry(uri) } else { None };
        if file.as_ref().is_some_and(|file| self.document(uri, file).is_some()) {
            return false;
        }
        if let Some(running) = self.running.as_ref().filter(|running| running.uri == *uri) {
            running.cancellation.cancel();
        }
        let old = self.documents.remove(uri);
        if let Some(Document { stage: Stage::Done(results), .. }) = &old {
            self.have_hints_changed |= !results.hints.is_empty();
        }
        let has_failed = old.as_ref().is_some_and(|old| old.has_failed);
        if let Some(file) = file {
            let can_start = can_start(&file);
            // A hold is not renewed, so that quick typing cannot keep diagnostics back for long.
            let held_until = (has_failed && can_start).then(|| {
                old.and_then(|old| old.held_until).unwrap_or(Instant::now() + LONGEST_HOLD)
            });
            let stage = if can_start { Stage::Due } else { Stage::Skipped };
            let document = Document { file: Arc::downgrade(&file), stage, has_failed, held_until };
            self.documents.insert(uri.clone(), document);
        }
        self.news.notify_waiters();
        has_failed
    }

    /// From now on, [`follow`](Self::follow) lets go of each document.
    pub(crate) fn close(&mut self) {
        self.is_closed = true;
    }

    /// When there is next something to do, unless a message or the end of a run comes first.
    pub(crate) fn alarm(&self) -> Option<Instant> {
        let ends_of_holds = self.documents.values().filter_map(|document| document.held_until);
        ends_of_holds.chain(self.next_run().map(|(_, start)| start)).min()
    }

    fn next_run(&self) -> Option<(&Url, Instant)> {
        if self.running.is_some() {
            return None;
        }
        let due = self.documents.iter().filter(|(_, it)| matches!(it.stage, Stage::Due));
        let (uri, document) = due.min_by_key(|&(uri, it)| {
            (it.held_until.is_none(), Some(uri) != self.edited.as_ref())
        })?;
        let pause_ends = self.pause_ends.filter(|_| document.held_until.is_none());
        Some((uri, pause_ends.unwrap_or_else(Instant::now)))
    }

    /// Gives the documents whose diagnostics have waited long enough.
    pub(crate) fn end_holds(&mut self) -> Vec<Url> {
        let now = Instant::now();
        let mut released = Vec::new();
        for (uri, document) in &mut self.documents {
            if document.held_until.take_if(|until| *until <= now).is_some() {
                released.push(uri.clone());
            }
        }
        released
    }

    /// Every open document must have been [followed](Self::follow) since it last changed.
    pub(crate) fn start_if_due(&mut self, has_pictures: bool) {
        let Some((uri, _)) = self.next_run().filter(|&(_, start)| start <= Instant::now()) else {
            return;
        };
        let uri = uri.clone();
        let file = self.documents[&uri].file.clone();
        let Some(entry) = file.upgrade() else {
            // A request has met a bug in the analysis, which left the document without one.
            self.documents.remove(&uri);
            return;
        };
        let cancellation = Cancellation::default();
        let heeded = cancellation.clone();
        let thread = tokio::task::spawn_blocking(move || {
            budget::run(&Program::new(&entry), has_pictures, heeded)
        });
        self.running = Some(Running { uri, file, cancellation, thread });
    }

    /// Is ready when a run has ended. It gives the document, if its diagnostics should now go out.
    pub(crate) fn poll_run(&mut self, context: &mut Context<'_>) -> Poll<Option<Url>> {
        let Some(running) = &mut self.running else { return Poll::Pending };
        let outcome = ready!(running.thread.poll_unpin(context));
        let running = self.running.take().expect("it was just polled");
        let current =
            self.documents.get_mut(&running.uri).filter(|it| it.file.ptr_eq(&running.file));
        // Even a run that has come to its failure may have been cut short in the search for the origin.
        let Some(document) = current.filter(|_| !running.cancellation.is_cancelled()) else {
            return Poll::Ready(None);
        };
        match outcome {
            Ok(results) => {
                document.has_failed = results.failure.is_some();
                document.stage = Stage::Done(Arc::new(results));
            }
            // The panic has been reported, and the next edit gets a new run.
            Err(_) => {
                document.has_failed = false;
                document.stage = Stage::Skipped;
            }
        }
        self.have_hints_changed = true;
        self.news.notify_waiters();
        let is_owed = document.held_until.take().is_some() || document.has_failed;
        Poll::Ready(is_owed.then(|| running.uri.clone()))
    }
}

/// A program is seldom finished while its tests are in use, and an error costs only the tests that
/// need its code. But a file of tests with a syntax error is one that is being typed.
fn can_start(file: &LinkedFile) -> bool {
    let module = &file.module;
    has_no_obstacle(file) || module.context.is_tests && module.parse.errors.is_empty()
}

/// A use before declaration is the one error that fails only when evaluation reaches it.
fn has_no_obstacle(file: &LinkedFile) -> bool {
    let problems = ide::problems(file);
    let mut errors = problems.iter().filter(|problem| problem.diagnostic.is_error());
    errors.all(|error| error.diagnostic.code == Code::UseBeforeDeclaration)
}
