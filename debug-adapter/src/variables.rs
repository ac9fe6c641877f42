//! Scopes and variables, and the references by which a client opens them.

use dap::events::{Event, InvalidatedEventBody};
use dap::requests::{ScopesArguments, SetVariableArguments, VariablesArguments};
use dap::responses::{ResponseBody, ScopesResponse, SetVariableResponse, VariablesResponse};
use dap::types::{
    InvalidatedAreas, Scope, ScopePresentationhint, Variable, VariablePresentationHint,
    VariablePresentationHintAttributes, VariablesArgumentsFilter,
};
use debugger::{Activation, Container};
use rustc_hash::FxHashMap;

use crate::client::Span;
use crate::session::{Reply, Session};

/// The most rows in one response, for a client that asks for everything.
const LARGEST_PAGE: usize = 10_000;
/// Deeper inside a value than this many characters can say, a member has no expression.
const LONGEST_PATH: usize = 200;
const RETURNED: &str = "(return value)";

/// The start and the size of the page that a request asks for.
pub(crate) fn page(start: Option<i64>, count: Option<i64>) -> (usize, usize) {
    let natural = |number: Option<i64>| usize::try_from(number?).ok().filter(|&number| number > 0);
    (natural(start).unwrap_or(0), natural(count).unwrap_or(usize::MAX).min(LARGEST_PAGE))
}

#[derive(Clone)]
pub(crate) struct Handle {
    pub(crate) container: Container,
    /// Where it was first found. Expressions for its members are evaluated there.
    call: Activation,
    /// An expression for it.
    path: Option<String>,
    /// How many members come before those that it stands for.
    skipped: usize,
}

/// The references given out since the program last stopped. The same pair always gets the same one.
#[derive(Default)]
pub(crate) struct Handles {
    all: Vec<Handle>,
    known: FxHashMap<(Container, usize), i64>,
    /// Numbering goes on from one stop to the next, so that a stale reference is refused.
    earlier: i64,
}

impl Handles {
    pub(crate) fn clear(&mut self) {
        self.earlier = (self.earlier + self.all.len() as i64) % (1 << 30);
        self.all.clear();
        self.known.clear();
    }

    pub(crate) fn get(&self, reference: i64) -> Result<&Handle, String> {
        let index = usize::try_from(reference.saturating_sub(self.earlier + 1)).ok();
        let handle = index.and_then(|index| self.all.get(index));
        handle.ok_or_else(|| format!("There are no variables with the reference {reference} now."))
    }

    fn add(&mut self, handle: Handle) -> i64 {
        *self.known.entry((handle.container, handle.skipped)).or_insert_with(|| {
            self.all.push(handle);
            self.earlier + self.all.len() as i64
        })
    }
}

impl Session {
    pub(crate) fn scopes(&mut self, arguments: &ScopesArguments) -> Reply {
        let call = self.call(Some(arguments.frame_id))?;
        let mut scopes = Vec::new();
        for debugger::Scope { name, container } in self.stopped()?.scopes(call) {
            let mut scope = Scope {
                name,
                presentation_hint: scopes.is_empty().then_some(ScopePresentationhint::Locals),
                variables_reference: self.handles.add(Handle {
                    container,
                    call,
                    path: None,
                    skipped: 0,
                }),
                indexed_variables: self.indexed_count(container),
                expensive: container == Container::Global,
                ..Scope::default()
            };
            if let Container::Frame(frame) = container {
                let machine = self.stopped()?.machine();
                let layout = machine.layout(frame.layout);
                let module = machine.module(layout.unit);
                let range = module.tree().range(module.scopes[layout.scope].node);
                let Span { line, column, end_line, end_column } = self.client.span(module, range);
                let source = Some(self.sources.source(machine, layout.unit));
                scope = Scope {
                    source,
                    line: Some(line),
                    column: Some(column),
                    end_line,
                    end_column,
                    ..scope
                };
            }
            scopes.push(scope);
        }
        Ok(ResponseBody::Scopes(ScopesResponse { scopes }))
    }

    pub(crate) fn variables(&mut self, arguments: &VariablesArguments) -> Reply {
        let debugger = self.stopped()?;
        let handle = self.handles.get(arguments.variables_reference)?.clone();
        let (start, count) = page(arguments.start, arguments.count);
        let start = start.saturating_add(handle.skipped);
        let is_wanted = arguments.filter.as_ref().is_none_or(|filter| {
            matches!(filter, VariablesArgumentsFilter::Indexed) == handle.container.is_indexed()
        });

        let top = debugger.top();
        let innermost = debugger.machine().environment(top).next().map(Container::Frame);
        let returned = debugger
            .returned_value(top)
            .filter(|_| innermost == Some(handle.container) && start == 0);
        let mut members = (returned.map(|value| debugger.variable(RETURNED, value)).into_iter())
            .chain(debugger.variables(handle.container, start))
            .take_while(|_| is_wanted);
        let shown: Vec<_> = members.by_ref().take(count).collect();
        let has_more = arguments.count.unwrap_or(0) <= 0 && members.next().is_some();
        drop(members);

        let mut variables = Vec::new();
        for member in shown {
            let path = self.path_to(&handle, &member.name);
            variables.push(self.present(member, handle.call, path));
        }
        if has_more {
            variables.push(Variable {
                name: "...".to_owned(),
                value: "the rest".to_owned(),
                variables_reference: self.handles.add(Handle { skipped: start + count, ..handle }),
                ..Variable::default()
            });
        }
        Ok(ResponseBody::Variables(VariablesResponse { variables }))
    }

    pub(crate) fn set_variable(&mut self, arguments: &SetVariableArguments) -> Reply {
        self.stopped()?;
        let (handle, name) =
            (self.handles.get(arguments.variables_reference)?.clone(), &arguments.name);
        let debugger = self.stopped_mut()?;
        let value = debugger.assign(handle.call, handle.container, name, &arguments.value)?;
        let variable = debugger.variable(name, value);
        let variable = self.present(variable, handle.call, self.path_to(&handle, name));
        self.invalidate();
        Ok(ResponseBody::SetVariable(SetVariableResponse {
            value: variable.value,
            type_field: variable.type_field,
            variables_reference: Some(variable.variables_reference),
            named_variables: None,
            indexed_variables: variable.indexed_variables.map(|count| count as i32),
        }))
    }

    /// Tells the client that the values it shows may have changed.
    pub(crate) fn invalidate(&mut self) {
        if self.client.abilities.supports_invalidated_event == Some(true) {
            let areas = Some(vec![InvalidatedAreas::Variables]);
            self.client
                .tell(Event::Invalidated(InvalidatedEventBody { areas, ..Default::default() }));
        }
    }

    /// `path` is an expression for the variable in the call.
    pub(crate) fn present(
        &mut self,
        variable: debugger::Variable,
        call: Activation,
        path: Option<String>,
    ) -> Variable {
        let handle = |container| Handle { container, call, path: path.clone(), skipped: 0 };
        let read_only = VariablePresentationHint {
            attributes: Some(vec![VariablePresentationHintAttributes::ReadOnly]),
            ..Default::default()
        };
        Variable {
            name: variable.name,
            value: variable.preview,
            type_field: variable.type_name,
            presentation_hint: (!variable.is_assignable).then_some(read_only),
            variables_reference: variable
                .container
                .map_or(0, |container| self.handles.add(handle(container))),
            indexed_variables: variable
                .container
                .and_then(|container| self.indexed_count(container)),
            evaluate_name: path,
            ..Variable::default()
        }
    }

    fn indexed_count(&self, container: Container) -> Option<i64> {
        let debugger = self.stopped().ok().filter(|_| container.is_indexed())?;
        Some(debugger.count(container).min(i32::MAX as usize) as i64)
    }

    /// A shadowed name has no expression.
    fn path_to(&self, parent: &Handle, member: &str) -> Option<String> {
        let path = parent.path.as_ref().filter(|path| path.len() < LONGEST_PATH);
        match parent.container {
            Container::Pair(_) => Some(format!("{member}({})", path?)),
            Container::Array(_) => Some(format!("{}[{member}]", path?)),
            container => {
                let found = self.stopped().ok()?.look_up(parent.call, member);
                let home = found.map_or(Container::Global, |(frame, _)| Container::Frame(frame));
                (home == container).then(|| member.to_owned())
            }
        }
    }
}
