//! What the adapter tells a client that it can do.

use dap::requests::InitializeArguments;
use dap::types::{Capabilities, ExceptionBreakpointsFilter};

use crate::breakpoints::{END_FILTER, ERROR_FILTER};

pub(crate) fn capabilities(client: &InitializeArguments) -> Capabilities {
    // If it may, VS Code fetches the top frame first and the rest a little later, and draws those
    // only if they have changed. After a step within one call they have not, which would leave a
    // "Load More Stack Frames" with nothing to load. It fetches a deep stack by pages anyway.
    let delays_stack_well = client.client_id.as_deref() != Some("vscode");
    let errors = ExceptionBreakpointsFilter {
        filter: ERROR_FILTER.to_owned(),
        label: "Errors".to_owned(),
        description: Some("Stop where the program fails".to_owned()),
        default: Some(true),
        ..Default::default()
    };
    let end = ExceptionBreakpointsFilter {
        filter: END_FILTER.to_owned(),
        label: "End of the program".to_owned(),
        description: Some(
            "Stop once more at the end, if the program has stopped before".to_owned(),
        ),
        default: Some(true),
        ..Default::default()
    };
    Capabilities {
        exception_breakpoint_filters: Some(vec![errors, end]),
        supports_breakpoint_locations_request: Some(true),
        supports_cancel_request: Some(true),
        supports_clipboard_context: Some(true),
        supports_completions_request: Some(true),
        supports_conditional_breakpoints: Some(true),
        supports_configuration_done_request: Some(true),
        supports_data_breakpoints: Some(true),
        supports_delayed_stack_trace_loading: Some(delays_stack_well),
        supports_evaluate_for_hovers: Some(true),
        supports_exception_info_request: Some(true),
        supports_function_breakpoints: Some(true),
        supports_hit_conditional_breakpoints: Some(true),
        supports_loaded_sources_request: Some(true),
        supports_log_points: Some(true),
        supports_restart_frame: Some(true),
        supports_restart_request: Some(true),
        supports_set_variable: Some(true),
        supports_step_back: Some(true),
        supports_stepping_granularity: Some(true),
        supports_terminate_request: Some(true),
        ..Capabilities::default()
    }
}
