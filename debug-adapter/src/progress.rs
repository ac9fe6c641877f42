//! Telling the client how far some long work is.

use std::time::{Duration, Instant};

use dap::events::{Event, ProgressEndEventBody, ProgressStartEventBody, ProgressUpdateEventBody};

use crate::client::Client;

/// Quicker work is not reported, so that the editor does not flicker.
const PATIENCE: Duration = Duration::from_millis(300);

/// Its title is also its id, so only one report with each title may be open.
pub(crate) struct ProgressReport {
    title: &'static str,
    is_cancellable: bool,
    began: Instant,
    /// The last percentage that the client has heard.
    told: Option<i64>,
}

impl ProgressReport {
    pub(crate) fn new(title: &'static str) -> ProgressReport {
        ProgressReport { title, is_cancellable: false, began: Instant::now(), told: None }
    }

    pub(crate) fn cancellable(title: &'static str) -> ProgressReport {
        ProgressReport { is_cancellable: true, ..ProgressReport::new(title) }
    }

    pub(crate) fn update(&mut self, share: f64, client: &mut Client) {
        let percentage = Some((share * 100.0) as i64);
        let is_wanted = client.abilities.supports_progress_reporting == Some(true);
        if !is_wanted || percentage == self.told || self.began.elapsed() < PATIENCE {
            return;
        }
        let progress_id = self.title.to_owned();
        client.tell(match std::mem::replace(&mut self.told, percentage) {
            None => Event::ProgressStart(ProgressStartEventBody {
                progress_id,
                title: self.title.to_owned(),
                cancellable: self.is_cancellable.then_some(true),
                percentage,
                ..Default::default()
            }),
            Some(_) => Event::ProgressUpdate(ProgressUpdateEventBody {
                progress_id,
                message: None,
                percentage,
            }),
        });
        // If the client has gone, the session finds out at its own next flush.
        _ = client.flush();
    }

    pub(crate) fn end(self, client: &mut Client) {
        if self.told.is_some() {
            let progress_id = self.title.to_owned();
            client.tell(Event::ProgressEnd(ProgressEndEventBody { progress_id, message: None }));
        }
    }
}
