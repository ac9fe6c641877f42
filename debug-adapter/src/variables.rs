//! Scopes and variables.

use dap::requests::{
    DataBreakpointInfoArguments, ScopesArguments, SetVariableArguments, VariablesArguments,
};
use dap::responses::{ResponseBody, ScopesResponse, SetVariableResponse, VariablesResponse};
use dap::types::{
    Scope, ScopePresentationhint, Variable, VariablePresentationHint,
    VariablePresentationHintAttributes, VariablesArgumentsFilter,
};
use debugger::{Activation, Container, PROGRAM_VALUE, RETURN_VALUE, Watchable};

use crate::client::Reply;
use crate::corrections::VIEWABLE;
use crate::handles::Handle;
use crate::stopped::{Page, Stopped};

/// Deeper inside a value than this many characters can say, a member has no expression.
const LONGEST_PATH: usize = 200;

pub(crate) fn scopes(stopped: Stopped<'_>, arguments: &ScopesArguments) -> Reply {
    let call = stopped.call(Some(arguments.frame_id))?;
    let mut scopes = Vec::new();
    for debugger::Scope { name, container } in stopped.debugger.variables().scopes(call) {
        let handle = Handle { container, call, path: None, skipped: 0 };
        let mut scope = Scope {
            name,
            presentation_hint: scopes.is_empty().then_some(ScopePresentationhint::Locals),
            variables_reference: stopped.handles.add(handle),
            indexed_variables: indexed_count(&stopped, container),
            expensive: container == Container::Global,
            ..Scope::default()
        };
        if let Container::Frame(frame) = container {
            let module = stopped.debugger.machine().frames().module(frame);
            let span = stopped.client.span(module, module.scopes[frame.scope].range);
            scope.source = Some(stopped.sources.source(frame.unit));
            scope.line = Some(span.line);
            scope.column = Some(span.column);
            scope.end_line = Some(span.end_line);
            scope.end_column = Some(span.end_column);
        }
        scopes.push(scope);
    }
    Ok(ResponseBody::Scopes(ScopesResponse { scopes }))
}

pub(crate) fn variables(mut stopped: Stopped<'_>, arguments: &VariablesArguments) -> Reply {
    let handle = stopped.handles.get(arguments.variables_reference)?.clone();
    let Page { start, count } = Page::new(arguments.start, arguments.count);
    let start = start.saturating_add(handle.skipped);
    let is_wanted = arguments.filter.as_ref().is_none_or(|filter| {
        matches!(filter, VariablesArgumentsFilter::Indexed) == handle.container.is_indexed()
    });

    // One more than the page holds shows whether there are more.
    let mut members = Vec::new();
    if is_wanted {
        if start == 0 {
            members.extend(returned_value(&stopped, handle.container));
        }
        members
            .extend(stopped.debugger.variables().members(handle.container, start).take(count + 1));
    }
    let has_more = members.len() > count && arguments.count.unwrap_or(0) <= 0;
    members.truncate(count);

    let mut variables = Vec::new();
    for member in members {
        let path = path_to(&stopped, &handle, &member.name);
        variables.push(present(&mut stopped, member, handle.call, path));
    }
    if has_more {
        variables.push(Variable {
            name: "...".to_owned(),
            value: "the rest".to_owned(),
            variables_reference: stopped.handles.add(Handle { skipped: start + count, ..handle }),
            ..Variable::default()
        });
    }
    Ok(ResponseBody::Variables(VariablesResponse { variables }))
}

/// After a step out, the innermost frame starts with what the call has returned. At the end, it
/// starts with the program's value.
fn returned_value(stopped: &Stopped<'_>, container: Container) -> Option<debugger::Variable> {
    let top = stopped.debugger.stack().top();
    let (name, value) = match stopped.debugger.stack().program_value() {
        Some(value) => (PROGRAM_VALUE, value),
        None => (RETURN_VALUE, stopped.debugger.stack().returned_value(top)?),
    };
    let innermost = stopped.debugger.machine().frames().innermost(top)?;
    let is_innermost = container == Container::Frame(innermost);
    is_innermost.then(|| stopped.debugger.variables().variable(name, value))
}

pub(crate) fn set_variable(mut stopped: Stopped<'_>, arguments: &SetVariableArguments) -> Reply {
    let handle = stopped.handles.get(arguments.variables_reference)?.clone();
    let name = &arguments.name;
    let value = stopped.debugger.assign(handle.call, handle.container, name, &arguments.value)?;
    let variable = stopped.debugger.variables().variable(name, value);
    let path = path_to(&stopped, &handle, name);
    let variable = present(&mut stopped, variable, handle.call, path);
    stopped.invalidate();
    Ok(ResponseBody::SetVariable(SetVariableResponse {
        value: variable.value,
        type_field: variable.type_field,
        variables_reference: Some(variable.variables_reference),
        named_variables: None,
        indexed_variables: variable.indexed_variables.map(|count| count as i32),
    }))
}

/// The outer error refuses the request. The inner one says why this cannot be watched.
pub(crate) fn watchable(
    stopped: &Stopped<'_>,
    arguments: &DataBreakpointInfoArguments,
) -> Result<Result<Watchable, String>, String> {
    let container = match arguments.variables_reference {
        None | Some(0) => container_of(stopped, stopped.call(arguments.frame_id)?, &arguments.name),
        Some(reference) => stopped.handles.get(reference)?.container,
    };
    Ok(stopped.debugger.variables().watchable(container, &arguments.name))
}

/// `path` is an expression for the variable in the call.
pub(crate) fn present(
    stopped: &mut Stopped<'_>,
    variable: debugger::Variable,
    call: Activation,
    path: Option<String>,
) -> Variable {
    let mut presented = Variable {
        name: variable.name,
        value: variable.preview,
        type_field: variable.type_name,
        evaluate_name: path.clone(),
        ..Variable::default()
    };
    let mut attributes = Vec::new();
    if !variable.is_assignable {
        attributes.push(VariablePresentationHintAttributes::ReadOnly);
    }
    if variable.value.is_some_and(|value| stopped.debugger.can_view(value)) {
        attributes.push(VariablePresentationHintAttributes::String(VIEWABLE.to_owned()));
    }
    if !attributes.is_empty() {
        presented.presentation_hint =
            Some(VariablePresentationHint { attributes: Some(attributes), ..Default::default() });
    }
    if let Some(container) = variable.container {
        presented.variables_reference =
            stopped.handles.add(Handle { container, call, path, skipped: 0 });
        presented.indexed_variables = indexed_count(stopped, container);
    }
    presented
}

fn indexed_count(stopped: &Stopped<'_>, container: Container) -> Option<i64> {
    if !container.is_indexed() {
        return None;
    }
    Some(stopped.debugger.variables().count(container)?.min(i32::MAX as usize) as i64)
}

/// A shadowed name has no expression.
fn path_to(stopped: &Stopped<'_>, parent: &Handle, member: &str) -> Option<String> {
    let path = parent.path.as_ref().filter(|path| path.len() < LONGEST_PATH);
    match parent.container {
        Container::Pair(_) => Some(format!("{member}({})", path?)),
        Container::Array(_) => Some(format!("{}[{member}]", path?)),
        container if container == container_of(stopped, parent.call, member) => Some(member.into()),
        _ => None,
    }
}

/// The frame in which a call finds a name.
fn container_of(stopped: &Stopped<'_>, call: Activation, name: &str) -> Container {
    stopped.debugger.variables().frame_with(call, name).map_or(Container::Global, Container::Frame)
}
