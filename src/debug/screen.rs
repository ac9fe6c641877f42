//! What the terminal debugger shows. All of it fits a screen, whatever the program holds.

use std::fmt::Write;

use analysis::Module;
use anstyle::{AnsiColor, Style};
use debugger::{
    Activation, Computed, Container, Debugger, Explanation, Granularity, Reason, Variable,
};
use evaluator::Type;
use syntax::{TextRange, quoted};

use crate::report::{highlight, printable};

pub(super) const GREETING: &str =
    "Type `step` (s), `next` (n), `back` (b), `continue` (c) or `help`. Enter repeats a step.\n";

const MOST_FRAMES: usize = 12;
const MOST_NAMES: usize = 12;
const MOST_CALLS: usize = 20;
/// How much of control and stash each stop shows.
const TOP_ENTRIES: usize = 4;

const HEADING: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const FAULT: Style = AnsiColor::Red.on_default().bold();
const COMPUTED: Style = AnsiColor::Green.on_default();
const UNASSIGNED: Style = AnsiColor::Yellow.on_default();

pub(super) fn stop(debugger: &Debugger, reason: &Reason, granularity: Granularity) -> String {
    let call = debugger.stack().top();
    let title = match reason {
        Reason::Entry => "At the start".to_owned(),
        Reason::Step | Reason::Restart => "Stepped".to_owned(),
        Reason::End => "At the end".to_owned(),
        Reason::Finished => "Finished".to_owned(),
        Reason::Pause => "Paused".to_owned(),
        Reason::DebuggerStatement => "At `debugger`".to_owned(),
        Reason::Error => "Failed".to_owned(),
        Reason::Breakpoints(ids) => {
            format!(
                "At breakpoint {}",
                ids.iter().map(u32::to_string).collect::<Vec<_>>().join(" and ")
            )
        }
    };
    let mut text = format!("\n{}", component(debugger, call, &title));
    if let Some(failure) = debugger.failure() {
        _ = writeln!(text, "{FAULT}{}{FAULT:#}", printable(&failure.diagnostic.full_message()));
        for note in failure.notes_on_origin() {
            _ = writeln!(text, "{}", printable(&note));
        }
    }
    if let Some(value) = debugger.stack().returned_value(call)
        && !debugger.stack().is_inside_library()
        && !matches!(reason, Reason::Breakpoints(_))
    {
        _ = writeln!(text, "Returned {}", printable(&debugger.machine().values().preview(value)));
    } else if debugger.failure().is_none() {
        text += &explanation(debugger);
    }
    if *reason == Reason::Finished {
        text += "`why` says where that came from, and `continue` ends the program.\n";
    }
    if let Some(failure) = debugger.failure() {
        if failure.has_culprit() {
            text += "`why` says where the value came from. ";
        }
        text += "`back` steps back, and any step forwards ends the program.\n";
    }
    text += &environment(debugger, call);
    if granularity == Granularity::Component
        && !matches!(reason, Reason::Breakpoints(_) | Reason::Entry | Reason::Finished)
    {
        text += &control_and_stash(debugger, call, TOP_ENTRIES);
    }
    text
}

fn explanation(debugger: &Debugger) -> String {
    let Explanation { next, computed } = debugger.explain();
    let mut text = String::new();
    if let Some(Computed { preview, unit, range }) = computed {
        let expression = quoted(&debugger.machine().bytecode().module(unit).text[range]);
        _ = writeln!(text, "{expression} ⇒ {COMPUTED}{}{COMPUTED:#}", printable(&preview));
    }
    text + &printable(&next) + "\n"
}

pub(super) fn component(debugger: &Debugger, call: Activation, title: &str) -> String {
    let frame = debugger.stack().frame(call);
    let module = debugger.machine().bytecode().module(frame.unit);
    highlight(&format!("{title}, in {}", frame.name), module, frame.range) + "\n"
}

pub(super) fn position(module: &Module, range: TextRange) -> String {
    format!("{}:{}", module.path.display(), module.parse.lines.line(range.start()) + 1)
}

pub(super) fn environment(debugger: &Debugger, call: Activation) -> String {
    let scopes = debugger.variables().scopes(call).into_iter();
    let mut frames: Vec<_> = scopes.filter(|scope| !scope.container.is_indexed()).collect();
    let hidden = frames.len().saturating_sub(MOST_FRAMES);
    frames.drain(MOST_FRAMES.min(frames.len()) - 2..frames.len() - 2);
    let members = |container| debugger.variables().members(container, 0).take(MOST_NAMES);
    let shown = frames.iter().filter(|scope| scope.container != Container::Global);
    let types: Vec<_> =
        shown.flat_map(|scope| members(scope.container)).map(|each| each.type_name).collect();

    let mut sections = Vec::new();
    for scope in &frames {
        let describe = |variable: Variable| {
            let found_in =
                debugger.variables().frame_with(call, &variable.name).map(Container::Frame);
            let is_pair =
                matches!(variable.container, Some(Container::Pair(_) | Container::Array(_)));
            let is_shared =
                is_pair && types.iter().filter(|&each| *each == variable.type_name).count() > 1;
            let notes = [
                variable.type_name.as_deref().filter(|_| is_shared),
                (found_in != Some(scope.container)).then_some("shadowed"),
            ];
            let notes: String =
                notes.iter().flatten().map(|note| format!("  {FAINT}({note}){FAINT:#}")).collect();
            let is_unassigned =
                variable.value.is_some_and(|value| value.type_of() == Type::Unassigned);
            let style = if is_unassigned { UNASSIGNED } else { Style::new() };
            format!(
                "{} = {style}{}{style:#}{notes}",
                printable(&variable.name),
                printable(&variable.preview)
            )
        };
        let rows = match scope.container {
            Container::Global => vec![format!("{FAINT}the library{FAINT:#}")],
            container => {
                rows(members(container).map(describe), debugger.variables().count(container))
            }
        };
        if hidden > 0 && sections.len() == frames.len() - 2 {
            sections.push(("...".to_owned(), vec![format!("{hidden} more frames")]));
        }
        sections.push((scope.name.clone(), rows));
    }
    table(&sections)
}

pub(super) fn control_and_stash(debugger: &Debugger, call: Activation, most: usize) -> String {
    let section = |name: &str, container| {
        let entries = debugger.variables().members(container, 0).take(most);
        let entries = entries.map(|entry| printable(&entry.preview).into_owned());
        (name.to_owned(), rows(entries, debugger.variables().count(container)))
    };
    table(&[
        section("Control", Container::Control(call.depth)),
        section("Stash", Container::Stash(call.depth)),
    ])
}

/// Of many calls, it lists the innermost and the outermost.
pub(super) fn calls(debugger: &Debugger, chosen: Activation) -> String {
    let stack = debugger.stack();
    let count = stack.depths().count();
    let left_out = MOST_CALLS / 2..count.saturating_sub(MOST_CALLS / 2);
    let mut text = String::new();
    for (index, depth) in stack.depths().enumerate() {
        if !left_out.contains(&index) {
            let call = stack.at(depth).expect("these are the depths of the calls that are shown");
            let frame = stack.frame(call);
            let at = position(debugger.machine().bytecode().module(frame.unit), frame.range);
            let mark = if call == chosen { '>' } else { ' ' };
            _ = writeln!(text, "{}", printable(&format!("{mark} {}, at {at}", frame.name)));
        } else if index == left_out.start {
            _ = writeln!(text, "{FAINT}... {} more{FAINT:#}", left_out.len());
        }
    }
    text
}

/// The rows that are shown, and a mark for those of the `total` that are not. Without a total,
/// they are too many to count.
fn rows(shown: impl Iterator<Item = String>, total: Option<usize>) -> Vec<String> {
    let mut rows: Vec<String> = shown.collect();
    match total.map(|total| total - rows.len()) {
        Some(0) if rows.is_empty() => rows.push(format!("{FAINT}empty{FAINT:#}")),
        Some(0) => {}
        Some(more) => rows.push(format!("{FAINT}... {more} more{FAINT:#}")),
        None => rows.push(format!("{FAINT}... thousands more{FAINT:#}")),
    }
    rows
}

/// Each heading beside its rows.
fn table(sections: &[(String, Vec<String>)]) -> String {
    let width =
        sections.iter().map(|(heading, _)| heading.chars().count()).max().unwrap_or(0).max(18);
    let mut text = String::new();
    for (heading, rows) in sections {
        for (index, row) in rows.iter().enumerate() {
            let heading = printable(if index == 0 { heading } else { "" });
            _ = writeln!(text, "  {HEADING}{heading:width$}{HEADING:#}  {row}");
        }
    }
    text
}
