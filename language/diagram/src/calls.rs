//! The tree of a run's calls in words, and as lines of text. `svg::calls` draws it.

use trace::{Function, Row, Trace, TracedCall};

use crate::label::{Label, count, grouped};

/// The most columns for an argument or a result, in text.
const WIDEST_VALUE: usize = 70;

/// The tree, and below it the counts.
pub(crate) fn text(trace: &Trace) -> String {
    let mut lines = Vec::new();
    add_row(&mut lines, trace, &trace.tree, None);
    if !lines.is_empty() {
        lines.push(String::new());
    }
    lines.extend(counts(trace, usize::MAX));
    lines.join("\n") + "\n"
}

/// `margin` has the lines that pass by on the left. The program's own row has none.
fn add_row(lines: &mut Vec<String>, trace: &Trace, row: &Row, margin: Option<&str>) {
    let folded = row.folded();
    for (index, call) in row.calls.iter().enumerate() {
        let is_last = index + 1 == row.calls.len() && folded == 0;
        let branch = continued(margin, if is_last { "└─ " } else { "├─ " });
        lines.push(branch + &line(trace, call));
        if !call.inside.calls.is_empty() {
            let inner = continued(margin, if is_last { "   " } else { "│  " });
            add_row(lines, trace, &call.inside, Some(&inner));
        }
    }
    if folded > 0 {
        lines.push(continued(margin, "└─ ") + &more(folded));
    }
}

fn continued(margin: Option<&str>, more: &str) -> String {
    margin.map(|margin| margin.to_owned() + more).unwrap_or_default()
}

fn line(trace: &Trace, call: &TracedCall) -> String {
    let mut notes = Vec::new();
    if call.is_tail {
        notes.push("tail call".to_owned());
    }
    if call.is_repeated {
        notes.push("repeated".to_owned());
    }
    notes.extend(folded_inside(call));
    let line = format!("{} {}", application(trace, call, WIDEST_VALUE), result(call, WIDEST_VALUE));
    if notes.is_empty() { line } else { format!("{line}  ({})", notes.join(", ")) }
}

/// Such as `fib(3)`, with at most `widest` columns for each argument.
pub(crate) fn application(trace: &Trace, call: &TracedCall, widest: usize) -> String {
    let function = &trace.functions[call.function];
    let name = name(function);
    let arguments: Vec<String> =
        call.arguments.iter().map(|argument| Label::fit(argument, widest).to_string()).collect();
    if function.is_anonymous {
        format!("({name})({})", arguments.join(", "))
    } else {
        format!("{name}({})", arguments.join(", "))
    }
}

pub(crate) fn result(call: &TracedCall, widest: usize) -> String {
    match &call.result {
        Some(result) => format!("→ {}", &*Label::fit(result, widest)),
        None => "did not return".to_owned(),
    }
}

/// What stands for a call's row if none of it is shown.
pub(crate) fn folded_inside(call: &TracedCall) -> Option<String> {
    let Row { calls, total } = &call.inside;
    (calls.is_empty() && *total > 0).then(|| count(*total as usize, "call") + " inside")
}

/// What stands for the rest of a row.
pub(crate) fn more(folded: u64) -> String {
    format!("… {}", count(folded as usize, "more call"))
}

/// A line for each of the most called functions, one for the pending calls and one for the steps.
pub(crate) fn counts(trace: &Trace, most_functions: usize) -> Vec<String> {
    if trace.functions.is_empty() {
        return vec!["The program has called no function of its own.".to_owned()];
    }
    let mut functions: Vec<&Function> = trace.functions.iter().collect();
    functions.sort_by_key(|function| std::cmp::Reverse(function.calls));
    let mut lines = Vec::new();
    for function in functions.iter().take(most_functions) {
        let calls = count(function.calls as usize, "call");
        let line = function.module.parse.lines.line(function.range.start()) + 1;
        let place = if function.is_in_entry {
            format!("line {line}")
        } else {
            format!("{}, line {line}", &*Label::from(&*function.module.file_name()))
        };
        lines.push(format!("{calls} of {} ({place})", name(function)));
    }
    if functions.len() > most_functions {
        lines.push(format!("… {}", count(functions.len() - most_functions, "more function")));
    }
    lines.push(format!("Most calls pending at once: {}", grouped(trace.most_pending)));
    lines.push(format!("Steps, with the library's: {}", grouped(trace.steps as usize)));
    lines
}

fn name(function: &Function) -> String {
    Label::from(&*function.name).to_string()
}
