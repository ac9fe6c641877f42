//! Watches, hovers and the debug console.

use dap::requests::{CompletionsArguments, EvaluateArguments};
use dap::responses::{CompletionsResponse, EvaluateResponse, ResponseBody};
use dap::types::{CompletionItem, EvaluateArgumentsContext};
use debugger::{Debugger, Effects, Figure, Given, MOST_SAVED_DRAWINGS, whole_value};
use evaluator::Output;

use crate::client::Reply;
use crate::stopped::Stopped;
use crate::throttle::Author;
use crate::variables::present;

/// While the program waits in `prompt`, what is typed in the console is its answer.
pub(crate) fn answer_prompt(
    debugger: &mut Debugger,
    arguments: &EvaluateArguments,
) -> Option<ResponseBody> {
    let is_typed = matches!(arguments.context, None | Some(EvaluateArgumentsContext::Repl));
    if !debugger.is_prompting() || !is_typed {
        return None;
    }
    debugger.answer(Some(arguments.expression.clone()));
    Some(ResponseBody::Evaluate(EvaluateResponse::default()))
}

pub(crate) fn evaluate(mut stopped: Stopped<'_>, arguments: EvaluateArguments) -> Reply {
    let is_console = matches!(arguments.context, Some(EvaluateArgumentsContext::Repl));
    let is_copied = matches!(arguments.context, Some(EvaluateArgumentsContext::Clipboard));
    let text = arguments.expression;
    let call = stopped.call(arguments.frame_id)?;
    let effects = if is_console { Effects::Keep } else { Effects::Undo };
    let evaluation = stopped.debugger.evaluate(call, &text, effects)?;
    if is_console {
        let interrupt = &stopped.debugger.machine().options().interrupt;
        let mut drawings = 0;
        for given in evaluation.given {
            match given {
                Given::Drawing(drawing) => {
                    stopped.printer.print_more(Author::Debugger, drawing.text(), stopped.client);
                    drawings += 1;
                    if drawings <= MOST_SAVED_DRAWINGS {
                        stopped.gallery.show_aside(
                            Figure::Drawing(drawing),
                            interrupt,
                            stopped.client,
                        )
                    }
                }
                Given::Output(Output::Text(text)) => {
                    stopped.printer.print_more(Author::Debugger, text, stopped.client)
                }
                Given::Output(Output::Media(media)) => {
                    stopped.gallery.show_aside(Figure::Media(media), interrupt, stopped.client)
                }
            }
        }
        stopped.printer.release(stopped.client);
        if let Some(note) = evaluation.note {
            stopped.printer.print_apart(Author::Debugger, note, stopped.client);
        }
    }
    if evaluation.changed {
        stopped.invalidate();
    }
    let mut variable = stopped.debugger.variables().variable("", evaluation.value);
    if is_console || is_copied {
        variable.preview = whole_value(stopped.debugger.machine(), evaluation.value);
    }
    let path = if syntax::is_name(&text) { text } else { format!("({text})") };
    let variable = present(&mut stopped, variable, call, Some(path));
    Ok(ResponseBody::Evaluate(EvaluateResponse {
        result: variable.value,
        type_field: variable.type_field,
        variables_reference: variable.variables_reference,
        indexed_variables: variable.indexed_variables,
        ..EvaluateResponse::default()
    }))
}

pub(crate) fn completions(stopped: &Stopped<'_>, arguments: &CompletionsArguments) -> Reply {
    let call = stopped.call(arguments.frame_id)?;
    let line = arguments.line.map_or(0, |line| stopped.client.line(line));
    let line = arguments.text.lines().nth(line as usize).unwrap_or_default();
    let column = stopped.client.column(arguments.column) as usize;
    let before = String::from_utf16_lossy(&line.encode_utf16().take(column).collect::<Vec<u16>>());
    let start =
        before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '$').len();
    let word = &before[start..];

    let mut targets = Vec::new();
    for name in stopped.debugger.variables().names(call) {
        if name.starts_with(word) {
            let length = Some(word.encode_utf16().count() as i64);
            targets.push(CompletionItem { label: name.to_owned(), length, ..Default::default() });
        }
    }
    Ok(ResponseBody::Completions(CompletionsResponse { targets }))
}
