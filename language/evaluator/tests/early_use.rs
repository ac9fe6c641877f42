//! The analysis of use before declaration, held against the machine on generated programs.

use analysis::{FileId, InMemory, Program};
use evaluator::{Machine, Options, Output, Stop};
use fastrand::Rng;
use syntax::Code;

#[test]
fn a_flagged_call_never_completes_and_no_early_use_goes_unflagged() {
    let mut sure_calls = 0;
    let mut failures = 0;
    let mut finished = 0;
    for seed in 0..600 {
        let text = Generator::program(seed);
        let program = Program::in_memory(&text, &InMemory::default());
        let diagnostics = program.diagnostics(FileId::ENTRY);
        let (output, stop) = run(&program);
        let flagged = |code| diagnostics.iter().filter(move |found| found.code == code);

        for error in flagged(Code::UseBeforeDeclaration) {
            let before = &text[..error.range.start().into()];
            let Some(marked) = before.strip_suffix("*/\n") else { continue };
            let mark = &marked[marked.rfind('#').unwrap()..];
            assert!(!output.contains(&format!("{mark} ")), "{mark} completed in\n{text}");
            sure_calls += 1;
        }
        match stop {
            Stop::Failed(failure) => {
                assert_eq!(failure.diagnostic.code, Code::UseBeforeDeclaration, "{text}");
                let mut flags = flagged(Code::UseBeforeDeclaration)
                    .chain(flagged(Code::PossibleUseBeforeDeclaration));
                assert!(flags.next().is_some(), "nothing is flagged in\n{text}");
                failures += 1;
            }
            Stop::Finished => finished += 1,
            _ => {}
        }
    }
    // Or else the programs have become too tame, or too wild, to show anything.
    assert!(sure_calls.min(failures).min(finished) > 80, "{sure_calls} {failures} {finished}");
}

/// What the program displays, and how it ends. One that goes on for long is cut off.
fn run(program: &Program) -> (String, Stop) {
    let mut machine = Machine::new(Options::default());
    machine.load(program);
    let mut output = String::new();
    loop {
        match machine.run(300, 0) {
            Stop::Output(Output::Text(text)) => output += &text,
            stop => return (output, stop),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Number,
    /// From a number to a number.
    Function,
    /// From a `Function` to a number.
    Caller,
    /// From nothing to a `Function`.
    Maker,
}

struct Name {
    text: String,
    kind: Type,
    /// How many functions stand around its declaration.
    level: usize,
    is_declared: bool,
}

/// Makes programs that can fail only by a use before declaration, and never by a direct one.
/// Each call stands on a line of its own, and displays its mark when it completes.
struct Generator {
    random: Rng,
    names: Vec<Name>,
    level: usize,
    in_loop: bool,
    serial: usize,
}

impl Generator {
    fn program(seed: u64) -> String {
        let random = Rng::with_seed(seed);
        let mut generator =
            Generator { random, names: Vec::new(), level: 0, in_loop: false, serial: 0 };
        generator.statements(3, 8, |_| String::new())
    }

    fn serial(&mut self) -> usize {
        self.serial += 1;
        self.serial
    }

    /// Scans out some names, then declares them among other statements.
    fn statements(
        &mut self,
        depth: u32,
        most: usize,
        last: impl Fn(&mut Self) -> String,
    ) -> String {
        use Type::*;
        let first = self.names.len();
        for _ in 0..self.random.usize(most / 2..=most) {
            let kind = self.random.choice([Number, Number, Function, Function, Caller, Maker]);
            self.add_name(kind.filter(|_| depth > 0).unwrap_or(Number), false);
        }
        let mut text = String::new();
        for index in first..self.names.len() {
            if self.random.bool() {
                text += &self.statement(depth);
            }
            let value = self.value(self.names[index].kind, depth);
            text += &format!("const {} = {value};\n", self.names[index].text);
            self.names[index].is_declared = true;
        }
        text += &last(self);
        self.names.truncate(first);
        text
    }

    fn add_name(&mut self, kind: Type, is_declared: bool) -> String {
        let text = format!("n{}", self.serial());
        self.names.push(Name { text: text.clone(), kind, level: self.level, is_declared });
        text
    }

    fn statement(&mut self, depth: u32) -> String {
        let block = |this: &mut Self| this.statements(depth - 1, 1, Self::jump);
        match self.random.u32(0..if depth > 0 { 5 } else { 1 }) {
            1 => format!("if ({}) {{ {} }} else {{ {} }}\n", self.test(), block(self), block(self)),
            2 => {
                let rounds = self.random.u32(0..3);
                let outer = self.in_loop;
                self.in_loop = true;
                let body = block(self);
                self.in_loop = outer;
                format!("for (let i = 0; i < {rounds}; i = i + 1) {{ {body} }}\n")
            }
            _ => format!("{};\n", self.number(depth)),
        }
    }

    fn jump(&mut self) -> String {
        match self.random.u32(0..5) {
            0 if self.in_loop => "break;".to_owned(),
            1 if self.in_loop => "continue;".to_owned(),
            2 if self.level > 0 => format!("return {};", self.number(0)),
            _ => String::new(),
        }
    }

    fn test(&mut self) -> String {
        match self.random.u32(0..4) {
            0 => format!("{} || {} > 0", self.random.bool(), self.number(0)),
            _ => self.random.bool().to_string(),
        }
    }

    fn value(&mut self, kind: Type, depth: u32) -> String {
        match kind {
            Type::Number => self.number(depth),
            Type::Function => self.function(depth),
            Type::Caller => self.lambda(Type::Function, depth),
            Type::Maker => {
                self.level += 1;
                let result = self.lambda(Type::Number, depth);
                self.level -= 1;
                format!("() => {result}")
            }
        }
    }

    fn number(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        let call = match self.random.u32(0..if depth > 0 { 9 } else { 3 }) {
            2..=4 => Some(format!("{}(1)", self.function(inner))),
            5 => self.name(Type::Caller).map(|name| format!("{name}({})", self.function(inner))),
            6 => {
                let count = self.random.u32(0..2);
                Some(format!("length(build_list({}, {count}))", self.function(inner)))
            }
            7 => return format!("({} ? {} : {})", self.test(), self.number(inner), self.number(0)),
            _ => None,
        };
        match call {
            Some(call) => format!("display(/*#{0}*/\n{call}, \"#{0}\")", self.serial()),
            None => self.name(Type::Number).unwrap_or_else(|| "1".to_owned()),
        }
    }

    fn function(&mut self, depth: u32) -> String {
        let named = match self.random.u32(0..4) {
            0 => self.name(Type::Maker).map(|maker| maker + "()"),
            1 if depth > 0 => None,
            _ => self.name(Type::Function),
        };
        named.unwrap_or_else(|| format!("({})", self.lambda(Type::Number, depth)))
    }

    fn lambda(&mut self, parameter: Type, depth: u32) -> String {
        let in_loop = std::mem::take(&mut self.in_loop);
        self.level += 1;
        let parameter = self.add_name(parameter, true);
        let body = match depth.checked_sub(1) {
            None => self.name(Type::Number).unwrap_or_else(|| "1".to_owned()),
            Some(_) if self.random.bool() => self.number(depth),
            Some(inner) => {
                let result = |this: &mut Self| format!("return {};", this.number(inner));
                format!("{{ {} }}", self.statements(inner, 2, result))
            }
        };
        self.names.pop();
        self.level -= 1;
        self.in_loop = in_loop;
        format!("{parameter} => {body}")
    }

    /// Now and then, a name that is declared further down, outside this function.
    fn name(&mut self, kind: Type) -> Option<String> {
        let later = self.random.u32(0..6) == 0;
        let fits = |name: &&Name| {
            name.kind == kind && (name.is_declared || later && name.level < self.level)
        };
        let names: Vec<&Name> = self.names.iter().filter(fits).collect();
        self.random.choice(names).map(|name| name.text.clone())
    }
}
