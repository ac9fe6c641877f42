//! What the adapter tells a client that it can do.

use dap::types::{Capabilities, ExceptionBreakpointsFilter};

use crate::breakpoints::ERROR_FILTER;

pub(crate) fn capabilities() -> Capabilities {
    let errors = ExceptionBreakpointsFilter {
        filter: ERROR_FILTER.to_owned(),
        label: "Errors".to_owned(),
        description: Some("Stop where the program fails".to_owned()),
        default: Some(true),
        ..Default::default()
    };
    Capabilities {
        exception_breakpoint_filters: Some(vec![errors]),
        supports_breakpoint_locations_request: Some(true),
        supports_clipboard_context: Some(true),
        supports_completions_request: Some(true),
        supports_conditional_breakpoints: Some(true),
        supports_configuration_done_request: Some(true),
        supports_data_breakpoints: Some(true),
        supports_delayed_stack_trace_loading: Some(true),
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
