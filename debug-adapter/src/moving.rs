//! The requests that say where in its run a program is, and what happens there.

use debugger::Extent;
use serde::Deserialize;
use serde_json::json;

use crate::client::{Answer, CANCELLED};
use crate::corrections;
use crate::launch::message_with_origin;
use crate::stopped::Stopped;
use crate::worker::Job;

/// The arguments of `sourcescope/nextChange`.
#[derive(Deserialize)]
pub(crate) struct ChangeArguments {
    pub(crate) backwards: Option<bool>,
}

/// The arguments of `sourcescope/seek`.
#[derive(Deserialize)]
pub(crate) struct SeekArguments {
    pub(crate) position: u64,
}

/// The answer to `sourcescope/explain`.
pub(crate) fn explain(stopped: &Stopped<'_>) -> Answer {
    let explanation = stopped.debugger.explain();
    let mut body = json!({ "next": explanation.next });
    if let Some(failure) = stopped.debugger.failure() {
        body["error"] = message_with_origin(failure).into();
    }
    if let Some(computed) = explanation.computed {
        let module = stopped.debugger.machine().bytecode().module(computed.unit);
        let span = stopped.client.span(module, computed.range);
        body["computed"] = json!({
            "value": computed.preview,
            "source": corrections::source(&stopped.sources.source(computed.unit)),
            "line": span.line,
            "column": span.column,
            "endLine": span.end_line,
            "endColumn": span.end_column,
        });
    }
    Ok(Some(body))
}

/// The work for `sourcescope/timeline`.
pub(crate) fn timeline(stopped: &Stopped<'_>) -> Job {
    let mut measurement = stopped.debugger.measurement();
    Box::new(|signals| {
        measurement.survey(&signals.interrupt);
        if signals.is_cancelled() {
            return Err(CANCELLED.to_owned());
        }
        let Extent { position, length, is_whole } = measurement.finish();
        Ok(Some(json!({ "position": position, "length": length, "isWhole": is_whole })))
    })
}
