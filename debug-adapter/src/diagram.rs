//! The request `sourcescope/diagram`.

use debugger::DiagramOptions;
use serde::Deserialize;
use serde_json::json;

use crate::stopped::Stopped;
use crate::worker::Job;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DiagramArguments {
    format: String,
    frame_id: Option<i64>,
    show_unreachable: Option<bool>,
    show_control_and_stash: Option<bool>,
    folded: Option<Vec<String>>,
}

pub(crate) fn diagram(stopped: Stopped<'_>, arguments: DiagramArguments) -> Result<Job, String> {
    let format = arguments.format.parse().or(Err("A diagram's `format` is `svg` or `text`."))?;
    let options = DiagramOptions {
        show_unreachable: arguments.show_unreachable.unwrap_or_default(),
        show_control_and_stash: arguments.show_control_and_stash.unwrap_or_default(),
        folds: arguments.folded.into_iter().flatten().collect(),
        ..DiagramOptions::plain(format)
    };
    let depth = stopped.call(arguments.frame_id)?.depth;
    let draft = stopped.debugger.draft(Some(depth), options);
    Ok(Box::new(|signals| Ok(Some(json!({ "content": draft.draw(&signals.interrupt) })))))
}
