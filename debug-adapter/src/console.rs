//! Watches, hovers and the debug console.

use dap::requests::{CompletionsArguments, EvaluateArguments};
use dap::responses::{CompletionsResponse, EvaluateResponse, ResponseBody};
use dap::types::{CompletionItem, EvaluateArgumentsContext, OutputEventCategory};
use debugger::Effects;

use crate::session::{Reply, Session};

impl Session {
    pub(crate) fn evaluate(&mut self, arguments: EvaluateArguments) -> Reply {
        let is_console = matches!(arguments.context, Some(EvaluateArgumentsContext::Repl));
        let (debugger, text) = (self.debugger_mut()?, arguments.expression);
        if debugger.is_prompting() && (is_console || arguments.context.is_none()) {
            debugger.answer(Some(text));
            return Ok(ResponseBody::Evaluate(EvaluateResponse::default()));
        }

        let call = self.call(arguments.frame_id)?;
        let debugger = self.stopped_mut()?;
        let effects = if is_console { Effects::Keep } else { Effects::Undo };
        let evaluation = debugger.evaluate(call, &text, effects)?;
        let variable = debugger.variable("", evaluation.value);
        if is_console && !evaluation.output.is_empty() {
            self.client.print(OutputEventCategory::Console, evaluation.output);
        }
        if evaluation.changed {
            self.invalidate();
        }
        let path = if syntax::is_name(&text) { text } else { format!("({text})") };
        let variable = self.present(variable, call, Some(path));
        Ok(ResponseBody::Evaluate(EvaluateResponse {
            result: variable.value,
            type_field: variable.type_field,
            variables_reference: variable.variables_reference,
            indexed_variables: variable.indexed_variables,
            ..EvaluateResponse::default()
        }))
    }

    pub(crate) fn completions(&self, arguments: &CompletionsArguments) -> Reply {
        let call = self.call(arguments.frame_id)?;
        let line = arguments.line.map_or(0, |line| self.client.line(line));
        let line = arguments.text.lines().nth(line as usize).unwrap_or_default();
        let column = usize::try_from(arguments.column.saturating_sub(self.client.first_column()));
        let before: Vec<u16> = line.encode_utf16().take(column.unwrap_or(0)).collect();
        let before = String::from_utf16_lossy(&before);
        let word = before.rsplit(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').next();
        let word = word.unwrap_or_default();

        let names = self.stopped()?.names(call).into_iter().filter(|name| name.starts_with(word));
        let item = |name: &str| CompletionItem {
            label: name.to_owned(),
            length: Some(word.encode_utf16().count() as i64),
            ..CompletionItem::default()
        };
        Ok(ResponseBody::Completions(CompletionsResponse { targets: names.map(item).collect() }))
    }
}
