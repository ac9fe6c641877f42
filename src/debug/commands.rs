//! What can be typed at the `(debug)` prompt.

use debugger::{Activation, Debugger, Effects, Figure, Given, Granularity, Motion};
use evaluator::Output;
use syntax::quoted;

use super::breakpoints::Breakpoints;
use super::{drawing, past, screen};

/// A row of the help.
struct Command {
    name: &'static str,
    short: &'static str,
    arguments: &'static str,
    effect: &'static str,
}

const fn command(
    name: &'static str,
    short: &'static str,
    arguments: &'static str,
    effect: &'static str,
) -> Command {
    Command { name, short, arguments, effect }
}

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    command("step", "s", "", "go to the next component or statement, into calls"),
    command("next", "n", "", "finish this statement or expression"),
    command("out", "o", "", "finish this call"),
    command("continue", "c", "", "run to a breakpoint"),
    command("back", "b", "", "undo a step"),
    command("reverse", "r", "", "run backwards to a breakpoint"),
    command("change", "", "[back]", "go to the next change of the environment, or the last"),
    command("restart", "", "", "go back to the beginning of this call"),
    command("why", "w", "[EXPRESSION]", "list where a value came from; also `why stash 1`"),
    command("go", "", "NUMBER", "go to a step of that list"),
    command("output", "", "[NUMBER]", "list the displayed lines, or go to one"),
    command("by", "", "component|statement", "choose the size of a step"),
    command("break", "", "[WHERE [if TEST]]", "stop at [FILE:]LINE[:COLUMN] or a function; or list all"),
    command("watch", "", "WHAT [if TEST]", "stop when a name, `a[0]` or `head(p)` is assigned"),
    command("delete", "", "NUMBER", "remove a breakpoint"),
    command("print", "p", "EXPRESSION", "evaluate here; it may assign"),
    command("view", "v", "EXPRESSION", "draw data, a rune or a curve, or save a sound"),
    command("env", "e", "", "show the environment"),
    command("diagram", "d", "[WITH...]", "draw it; with `unreachable`, `control`, FILE.svg"),
    command("control", "", "", "show control and stash"),
    command("calls", "", "", "list the pending calls"),
    command("up", "", "", "look at the caller"),
    command("down", "", "", "look at the callee"),
    command("help", "h", "", "show this list"),
    command("quit", "q", "", "leave"),
];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.iter().map(|command| command.name)
}

pub(super) enum Then {
    Show(String),
    /// What an expression of the user's has displayed, drawn and played.
    Give(Vec<Given>),
    Run,
    Quit,
}

/// What the commands remember from one to the next.
#[derive(Default)]
pub(super) struct Commands {
    pub(super) breakpoints: Breakpoints,
    steps: past::Steps,
    pub(super) granularity: Granularity,
    /// The depth of the call that commands look at.
    pub(super) depth: usize,
    /// What an empty line repeats.
    pub(super) last_step: Option<String>,
}

impl Commands {
    pub(super) fn call(&self, debugger: &Debugger) -> Activation {
        debugger.stack().at(self.depth).expect("the depth is chosen anew at each stop")
    }

    pub(super) fn obey(&mut self, debugger: &mut Debugger, line: &str) -> Result<Then, String> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let short = COMMANDS.iter().find(|command| command.short == word && !word.is_empty());
        let granularity = self.granularity;
        let motion = match (short.map_or(word, |command| command.name), rest.trim()) {
            ("step", "") => Motion::StepIn(granularity),
            ("next", "") => Motion::Next(granularity),
            ("out", "") => Motion::StepOut,
            ("continue", "") => Motion::Continue,
            ("back", "") => Motion::StepBack(granularity),
            ("reverse", "") => Motion::ReverseContinue,
            ("change", "") => Motion::NextChange,
            ("change", "back") => Motion::PreviousChange,
            ("restart", "") => Motion::RestartCall(self.depth),
            ("go", number) if !number.is_empty() => {
                Motion::GoTo(self.steps.bookmark(debugger, number)?)
            }
            ("output", number) if let Ok(number) = number.parse() => {
                Motion::GoTo(debugger.bookmark_of_line(number)?)
            }
            ("print", text) if !text.is_empty() => {
                return print(debugger, self.call(debugger), text);
            }
            ("view", text) if !text.is_empty() => return view(debugger, self.call(debugger), text),
            ("quit", "") => return Ok(Then::Quit),
            (name, argument) => return self.answer(debugger, name, argument).map(Then::Show),
        };
        // Going to the same moment again would be no step.
        self.last_step = (!matches!(motion, Motion::GoTo(_))).then(|| line.to_owned());
        debugger.resume(motion);
        Ok(Then::Run)
    }

    /// The commands that leave the program where it is.
    fn answer(
        &mut self,
        debugger: &mut Debugger,
        name: &str,
        argument: &str,
    ) -> Result<String, String> {
        let call = self.call(debugger);
        Ok(match (name, argument) {
            ("", _) => String::new(),
            ("by", "component") => self.step_by(Granularity::Component, argument),
            ("by", "statement") => self.step_by(Granularity::Statement, argument),
            ("break", "") => self.breakpoints.list(),
            // To those who know gdb, `b 12` is no step back.
            ("break" | "back", place) => self.breakpoints.add(debugger, place)?.text,
            ("watch", name) if !name.is_empty() => self.breakpoints.watch(debugger, call, name)?,
            ("delete", number) if !number.is_empty() => {
                self.breakpoints.delete(debugger, number)?
            }
            ("why", text) => self.steps.why(debugger, call, text)?,
            ("output", "") => past::displayed(debugger),
            ("env", "") => screen::environment(debugger, call),
            ("control" | "stash", "") => screen::control_and_stash(debugger, call, 20),
            ("diagram", words) => drawing::diagram(debugger, call.depth, words)?,
            ("calls", "") => screen::calls(debugger, call),
            ("up", "") => {
                let caller = debugger.stack().depths().find(|&depth| depth < call.depth);
                self.look_at(debugger, caller.ok_or("The program has no caller.")?)
            }
            ("down", "") => {
                let callee =
                    debugger.stack().depths().take_while(|&depth| depth > call.depth).last();
                self.look_at(debugger, callee.ok_or("This is the innermost call.")?)
            }
            ("help", _) => help(),
            _ => {
                return Err(match COMMANDS.iter().find(|command| command.name == name) {
                    Some(Command { arguments: "", .. }) => format!("Write `{name}` by itself."),
                    Some(Command { arguments, .. }) => format!("Write `{name} {arguments}`."),
                    None => format!("There is no command {}. `help` lists them.", quoted(name)),
                });
            }
        })
    }

    fn step_by(&mut self, granularity: Granularity, name: &str) -> String {
        self.granularity = granularity;
        format!("Stepping by {name}.\n")
    }

    fn look_at(&mut self, debugger: &Debugger, depth: usize) -> String {
        self.depth = depth;
        let call = self.call(debugger);
        screen::component(debugger, call, "Looking") + &screen::environment(debugger, call)
    }
}

fn print(debugger: &mut Debugger, call: Activation, expression: &str) -> Result<Then, String> {
    let evaluation = debugger.evaluate(call, expression, Effects::Keep)?;
    let machine = debugger.machine();
    let value = evaluation.value;
    let text = machine.printed(value).unwrap_or_else(|_| machine.values().preview(value));
    let mut given = evaluation.given;
    given.push(Given::Output(Output::Text(text + "\n")));
    given.extend(evaluation.note.map(|note| Given::Output(Output::Text(note))));
    Ok(Then::Give(given))
}

fn view(debugger: &mut Debugger, call: Activation, expression: &str) -> Result<Then, String> {
    let value = debugger.evaluate(call, expression, Effects::Undo)?.value;
    Ok(Then::Give(vec![match debugger.view(value)? {
        Figure::Media(media) => Given::Output(Output::Media(media)),
        Figure::Drawing(drawing) => Given::Drawing(drawing),
    }]))
}

fn help() -> String {
    let mut text = String::new();
    for Command { name, short, arguments, effect } in COMMANDS {
        text += &format!("  {short:1}  {:26}{effect}\n", format!("{name} {arguments}"));
    }
    text + "Enter repeats the last step, and Ctrl-C pauses a running program.\n"
}
