//! What must hold at every pause of any program. The conversations are in `tests/dap`.

mod browsing;
mod control;
mod explanation;
mod history;
mod interrupts;
mod whole_value;

use analysis::{InMemory, Program};
use debugger::{Container, Debugger, Event, Extent, Granularity, Motion, Options};
use evaluator::Interrupt;

/// Between them they have every kind of component, frame and call.
const PROGRAMS: [&str; 8] = [
    include_str!("../../../examples/bank_account.sjs"),
    include_str!("../../../examples/counter.sjs"),
    include_str!("../../../examples/queue.sjs"),
    include_str!("../../../examples/streams.sjs"),
    "const a = [1, -2, []];
     let k = 0;
     for (let i = 0; i < 3; i = i + 1) {
         const before = a[i];
         if (i === 0) { continue; } else if (!(i < 2)) { break; } else {}
         (a[(k = k + 1)]) = () => before + i;
     }
     for (k = 0; k < 2 || false; k = k + 1) { display(math_random() < 2 && k); }
     while (k > 0) { k = k - 1; { const z = k; display(z); } }
     a[1]();",
    "function sum(first, ...rest) {
         return array_length(rest) === 0 ? first : first + sum(...rest);
     }
     const even = n => n === 0 || odd(n - 1);
     const odd = n => n !== 0 && even(n - 1);
     pair(head(list(sum(1, ...[2, 3]))), math_max(math_abs(1), even(3) ? 0 : get_time() * 0));",
    "// chapter=4 variant=explicit-control
     let again = null;
     let rounds = 0;
     display(1 + call_cc(k => { again = k; return 1; }));
     rounds = rounds + 1;
     rounds < 3 ? again(rounds) : accumulate((x, y) => x + y, 0, list(1, 2));",
    "function f(xs) { return map(x => display(head(x)), xs); }
     f(list(pair(1, 2), 3));",
];

fn load(text: &str) -> Program {
    let program = Program::in_memory(text, &InMemory::default());
    assert!(program.obstacles().is_empty());
    program
}

struct Run {
    debugger: Debugger,
    /// What it has displayed, and in the end its value or its error.
    output: String,
}

impl Run {
    fn at_entry(text: &str, machine: evaluator::Options) -> Run {
        let options = Options {
            machine,
            clock: || 0.0,
            stop_on_entry: true,
            stop_at_debugger: true,
            show_every_env: false,
            print_value: true,
        };
        let mut run = Run { debugger: Debugger::new(&load(text), options), output: String::new() };
        run.wait();
        run
    }

    /// Says whether the program has stopped, and not ended.
    fn go(&mut self, motion: Motion) -> bool {
        self.debugger.resume(motion);
        self.wait();
        self.debugger.is_stopped()
    }

    fn step(&mut self) -> bool {
        self.go(Motion::StepIn(Granularity::Component))
    }

    fn wait(&mut self) {
        while self.debugger.is_busy() {
            self.debugger.machine().options().interrupt.clear();
            match self.debugger.proceed() {
                Some(Event::Output(evaluator::Output::Text(text)) | Event::Ended(Ok(text))) => {
                    self.output += &text
                }
                Some(Event::Ended(Err(failure))) => self.output += &failure.diagnostic.message,
                _ => {}
            }
        }
    }

    fn extent(&self) -> Extent {
        let mut measurement = self.debugger.measurement();
        measurement.survey(&Interrupt::default());
        measurement.finish()
    }

    fn previews(&self, container: Container) -> Vec<String> {
        self.debugger.variables().members(container, 0).map(|variable| variable.preview).collect()
    }

    fn control(&self) -> Vec<String> {
        self.previews(Container::Control(self.debugger.stack().top().depth))
    }

    fn stash(&self) -> Vec<String> {
        self.previews(Container::Stash(self.debugger.stack().top().depth))
    }

    /// All that a user can see of the two innermost calls.
    fn state(&self) -> String {
        let mut state =
            format!("{:?}\n", self.debugger.failure().map(|failure| &failure.diagnostic));
        for call in self
            .debugger
            .stack()
            .depths()
            .take(2)
            .filter_map(|depth| self.debugger.stack().at(depth))
        {
            state += &format!("{:?}\n", self.debugger.stack().frame(call));
            for scope in self.debugger.variables().scopes(call) {
                let members = self.debugger.variables().members(scope.container, 0);
                let shown = members.take_while(|_| scope.container != Container::Global);
                let shown: Vec<_> =
                    shown.map(|each| (each.name, each.preview, each.type_name)).collect();
                state += &format!("{} {shown:?}\n", scope.name);
            }
        }
        state
    }
}
