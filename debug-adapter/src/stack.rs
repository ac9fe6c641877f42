//! The call stack, and the error at its top.

use dap::requests::StackTraceArguments;
use dap::responses::{ExceptionInfoResponse, ResponseBody, StackTraceResponse};
use dap::types::{ExceptionBreakMode, ExceptionDetails, StackFrame, StackFramePresentationhint};

use crate::client::Reply;
use crate::launch::message_with_origin;
use crate::stopped::{Page, Stopped};

pub(crate) fn stack_trace(stopped: &Stopped<'_>, arguments: &StackTraceArguments) -> Reply {
    let stack = stopped.debugger.stack();
    let bytecode = stopped.debugger.machine().bytecode();
    let Page { start, count } = Page::new(arguments.start_frame, arguments.levels);
    let mut stack_frames = Vec::new();
    for call in stack.depths().skip(start).take(count).filter_map(|depth| stack.at(depth)) {
        let frame = stack.frame(call);
        let span = stopped.client.span(bytecode.module(frame.unit), frame.range);
        let is_hidden = bytecode.is_hidden(frame.unit);
        stack_frames.push(StackFrame {
            id: call.depth as i64 + 1,
            name: frame.name,
            source: Some(stopped.sources.source(frame.unit)),
            line: span.line,
            column: span.column,
            end_line: Some(span.end_line),
            end_column: Some(span.end_column),
            presentation_hint: is_hidden.then_some(StackFramePresentationhint::Subtle),
            ..StackFrame::default()
        });
    }
    let total_frames = Some(stack.depths().count() as i64);
    Ok(ResponseBody::StackTrace(StackTraceResponse { stack_frames, total_frames }))
}

pub(crate) fn exception_info(stopped: &Stopped<'_>) -> Reply {
    let failure = stopped.debugger.failure().ok_or("The program has not stopped at an error.")?;
    let trace = failure.trace();
    Ok(ResponseBody::ExceptionInfo(ExceptionInfoResponse {
        exception_id: failure.diagnostic.code.as_str().to_owned(),
        description: Some(message_with_origin(failure)),
        break_mode: ExceptionBreakMode::Unhandled,
        details: Some(ExceptionDetails {
            message: Some(failure.diagnostic.message.clone()),
            stack_trace: if trace.is_empty() { None } else { Some(trace.join("\n")) },
            ..ExceptionDetails::default()
        }),
    }))
}
