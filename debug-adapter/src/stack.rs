//! The call stack, and the error at its top.

use dap::requests::StackTraceArguments;
use dap::responses::{ExceptionInfoResponse, ResponseBody, StackTraceResponse};
use dap::types::{ExceptionBreakMode, ExceptionDetails, StackFrame, StackFramePresentationhint};
use debugger::Activation;
use evaluator::Unit;

use crate::client::Span;
use crate::session::{Reply, Session};
use crate::variables::page;

impl Session {
    /// A stack frame's id is its depth plus one. Without an id, the top one is meant.
    pub(crate) fn call(&self, frame_id: Option<i64>) -> Result<Activation, String> {
        let debugger = self.stopped()?;
        let Some(id) = frame_id else { return Ok(debugger.top()) };
        let depth = usize::try_from(id).ok().and_then(|id| id.checked_sub(1));
        let call = depth.and_then(|depth| debugger.call_at(depth));
        call.ok_or_else(|| format!("There is no stack frame {id}."))
    }

    pub(crate) fn stack_trace(&self, arguments: &StackTraceArguments) -> Reply {
        let debugger = self.stopped()?;
        let (start, count) = page(arguments.start_frame, arguments.levels);
        let calls =
            debugger.depths().skip(start).take(count).filter_map(|depth| debugger.call_at(depth));
        let stack_frames = calls.map(|call| {
            let frame = debugger.stack_frame(call);
            let module = debugger.machine().module(frame.unit);
            let Span { line, column, end_line, end_column } = self.client.span(module, frame.range);
            StackFrame {
                id: call.depth as i64 + 1,
                name: frame.name,
                source: Some(self.sources.source(debugger.machine(), frame.unit)),
                line,
                column,
                end_line,
                end_column,
                presentation_hint: (frame.unit == Unit::LIBRARY)
                    .then_some(StackFramePresentationhint::Subtle),
                ..StackFrame::default()
            }
        });
        Ok(ResponseBody::StackTrace(StackTraceResponse {
            stack_frames: stack_frames.collect(),
            total_frames: Some(debugger.depths().count() as i64),
        }))
    }

    pub(crate) fn exception_info(&self) -> Reply {
        let failure =
            self.stopped()?.failure().ok_or("The program has not stopped at an error.")?;
        let trace = failure.trace();
        Ok(ResponseBody::ExceptionInfo(ExceptionInfoResponse {
            exception_id: failure.diagnostic.code.as_str().to_owned(),
            description: Some(failure.diagnostic.full_message()),
            break_mode: ExceptionBreakMode::Unhandled,
            details: Some(ExceptionDetails {
                message: Some(failure.diagnostic.message.clone()),
                stack_trace: (!trace.is_empty()).then(|| trace.join("\n")),
                ..ExceptionDetails::default()
            }),
        }))
    }
}
