//! The commands `break`, `watch` and `delete`. Each gives the text to show, or why it cannot be done.

use debugger::{Activation, Breakpoint, Container, Debugger, Effects, Rule, Trigger, Watchable};
use syntax::{ColumnUnit, Kind, quoted};

use super::screen;
use crate::places::{Argument, InFile, locate};
use crate::report::printable;

#[derive(Default)]
pub(super) struct Breakpoints(Vec<Listed>);

struct Listed {
    breakpoint: Breakpoint,
    /// Its line in the list.
    text: String,
}

/// What to tell the user of a new breakpoint.
pub(super) struct Added {
    pub(super) text: String,
    /// It is not on the line that was asked for.
    pub(super) has_moved: bool,
}

impl Breakpoints {
    pub(super) fn list(&self) -> String {
        if self.0.is_empty() {
            return "There are no breakpoints.\n".to_owned();
        }
        self.0.iter().map(|listed| listed.text.as_str()).collect()
    }

    pub(super) fn add(&mut self, debugger: &mut Debugger, text: &str) -> Result<Added, String> {
        let Argument { place, condition } = Argument::read(text);
        let location = locate(debugger, place)?;
        let module = debugger.machine().bytecode().module(location.unit);
        let mut at = screen::position(module, location.range);
        if InFile::read(place).is_some_and(|place| place.column.is_some()) {
            let start = module.parse.lines.position(location.range.start(), ColumnUnit::Character);
            at += &format!(":{}", start.column + 1);
        }
        let found = module.parse.lines.line(location.range.start()) + 1;
        let passed_by = InFile::read(place).map(|place| place.line).filter(|&line| line != found);
        let mut text = self.push(debugger, location.trigger, condition, &format!("at {at}"))?;
        if let Some(line) = passed_by {
            text +=
                &format!("Line {line} has nothing to stop at, so it has moved to line {found}.\n");
        }
        Ok(Added { text, has_moved: passed_by.is_some() })
    }

    pub(super) fn watch(
        &mut self,
        debugger: &mut Debugger,
        call: Activation,
        text: &str,
    ) -> Result<String, String> {
        let Argument { place, condition } = Argument::read(text);
        let (container, name) = member(debugger, call, place)?;
        let Watchable { place, description } = debugger.variables().watchable(container, &name)?;
        self.push(debugger, Trigger::Write(place), condition, &format!("on {description}"))
    }

    pub(super) fn delete(
        &mut self,
        debugger: &mut Debugger,
        number: &str,
    ) -> Result<String, String> {
        let Some(index) = self.0.iter().position(|each| number.parse() == Ok(each.breakpoint.id))
        else {
            return Err(format!("There is no breakpoint {}.", quoted(number)));
        };
        self.0.remove(index);
        self.arm(debugger);
        Ok(format!("Breakpoint {number} is gone.\n"))
    }

    fn push(
        &mut self,
        debugger: &mut Debugger,
        trigger: Trigger,
        condition: Option<&str>,
        place: &str,
    ) -> Result<String, String> {
        let id = self.0.last().map_or(1, |last| last.breakpoint.id + 1);
        let breakpoint = Breakpoint { id, trigger, rule: Rule::new(condition, None, None)? };
        let condition = condition.map(|test| format!(" if {test}")).unwrap_or_default();
        let text = printable(&format!("Breakpoint {id} {place}{condition}\n")).into_owned();
        self.0.push(Listed { breakpoint, text: text.clone() });
        self.arm(debugger);
        Ok(text)
    }

    fn arm(&self, debugger: &mut Debugger) {
        debugger.set_breakpoints(self.0.iter().map(|each| each.breakpoint.clone()).collect());
    }
}

/// The container and the name of what a text stands for: a name, `a[0]`, `head(p)` or `tail(p)`.
fn member(
    debugger: &mut Debugger,
    call: Activation,
    text: &str,
) -> Result<(Container, String), String> {
    if syntax::is_name(text) {
        let frame = debugger.variables().frame_with(call, text);
        let frame = frame.ok_or_else(|| format!("No frame here has the name {}.", quoted(text)))?;
        return Ok((Container::Frame(frame), text.to_owned()));
    }
    let refusal = || {
        "Only a name, an element such as `a[0]`, or a part such as `head(p)` can be watched."
            .to_owned()
    };
    let statement = format!("{text};");
    let syntax::Parse { tree, errors, .. } = syntax::parse(&statement);
    let (&[only], []) = (tree.statements(tree.root()), &errors[..]) else { return Err(refusal()) };
    let Kind::ExpressionStatement(expression) = tree[only] else { return Err(refusal()) };
    let (whole, name) = match &tree[expression] {
        &Kind::Access { array, index } => {
            let index = debugger.evaluate(call, &statement[tree.range(index)], Effects::Undo)?;
            (array, debugger.machine().values().preview(index.value))
        }
        Kind::Application { function, arguments }
            if let (Some(part @ ("head" | "tail")), &[pair]) =
                (tree.name(*function), &arguments[..]) =>
        {
            (pair, part.to_owned())
        }
        _ => return Err(refusal()),
    };
    let whole = &statement[tree.range(whole)];
    let value = debugger.evaluate(call, whole, Effects::Undo)?.value;
    let is_element = matches!(tree[expression], Kind::Access { .. });
    match debugger.machine().values().array(value) {
        Some(_) if is_element => Ok((Container::Array(value), name)),
        Some(array) if array.is_pair() => Ok((Container::Pair(value), name)),
        Some(_) | None => Err(format!("{} has no such part.", quoted(whole))),
    }
}
