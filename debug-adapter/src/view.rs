//! The request `sourcescope/view`.

use debugger::Effects;
use serde::Deserialize;
use syntax::quoted;

use crate::client::Answer;
use crate::stopped::Stopped;

#[derive(Deserialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
#[serde(expecting = "expected `variablesReference` and `name`, or `expression`")]
pub(crate) enum ViewArguments {
    Row { variables_reference: i64, name: String },
    Expression { expression: String, frame_id: Option<i64> },
}

pub(crate) fn view(stopped: Stopped<'_>, arguments: &ViewArguments) -> Answer {
    let value = match arguments {
        ViewArguments::Row { variables_reference, name } => {
            let container = stopped.handles.get(*variables_reference)?.container;
            let value = stopped.debugger.variables().member(container, name);
            value.ok_or_else(|| format!("There is no {} here.", quoted(name)))?
        }
        ViewArguments::Expression { expression, frame_id } => {
            let call = stopped.call(*frame_id)?;
            stopped.debugger.evaluate(call, expression, Effects::Undo)?.value
        }
    };
    let figure = stopped.debugger.view(value)?;
    let interrupt = &stopped.debugger.machine().options().interrupt;
    stopped.gallery.save_aside(figure, interrupt, stopped.client).map(Some)
}
