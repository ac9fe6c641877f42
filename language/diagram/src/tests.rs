//! Programs in, pictures out. Every picture that a test makes is checked for tidiness.

mod content;
mod folding;
mod gallery;
mod properties;
mod tidiness;

use analysis::{InMemory, Program};
use evaluator::{Machine, Options, PauseKind, Stop};

use crate::picture::Picture;
use crate::{Diagram, Folds, Format, Positions, Selection, Viewpoint};

struct Run {
    machine: Machine,
    viewpoint: Viewpoint,
    selection: Selection,
    folds: Folds,
    format: Format,
    positions: Positions,
}

impl Run {
    fn new(text: &str, kept_frames: usize) -> Run {
        let program = Program::in_memory(text, &InMemory::default());
        assert!(program.obstacles().is_empty(), "{:?}\n{text}", program.obstacles());
        let mut machine = Machine::new(Options { kept_frames, ..Options::default() });
        machine.load(&program);
        Run {
            machine,
            viewpoint: Viewpoint::default(),
            selection: Selection::default(),
            folds: Folds::default(),
            format: Format::Text,
            positions: Positions::default(),
        }
    }

    /// Stopped at the `$0`, or else at the end.
    fn at(text: &str, kept_frames: usize) -> Run {
        let mut run = Run::new(&text.replace("$0", ""), kept_frames);
        let stopped = run.go_to(|_, offset| Some(offset) == text.find("$0"));
        assert_eq!(stopped, text.contains("$0"));
        run
    }

    /// Says whether there was one.
    fn next_statement(&mut self) -> bool {
        self.go_to(|kind, _| kind == PauseKind::Statement)
    }

    fn go_to(&mut self, wanted: impl Fn(PauseKind, usize) -> bool) -> bool {
        let machine = &mut self.machine;
        let traps = machine.bytecode().pauses().filter(|(_, pause)| {
            let offset = machine.bytecode().module(pause.unit).tree().range(pause.node).start();
            !machine.bytecode().is_hidden(pause.unit) && wanted(pause.kind, offset.into())
        });
        machine.set_traps(traps.map(|(id, _)| id).collect::<Vec<_>>());
        let mut stop = machine.step();
        self.viewpoint.running = loop {
            match stop {
                Stop::Trap => break Some(machine.calls().activation(machine.calls().depth())),
                Stop::Finished => break None,
                Stop::Failed(failure) => panic!("{}", failure.diagnostic.message),
                _ => stop = machine.run(u64::MAX, 0),
            }
        };
        self.viewpoint.running.is_some()
    }

    fn diagram(&self) -> Diagram {
        Diagram::of(&self.machine, self.viewpoint, &self.selection, &self.folds)
    }

    fn lay_out(&mut self, diagram: Diagram) -> Picture {
        let picture = self.lay_out_in_part(diagram);
        assert!(picture.diagram.cut_arrows == 0, "{}", picture.render(Format::Text));
        picture
    }

    fn lay_out_in_part(&mut self, diagram: Diagram) -> Picture {
        let picture = diagram.lay_out(self.format, &mut self.positions);
        if let Err(fault) = tidiness::check(&picture) {
            panic!("{fault}\n{}", picture.render(Format::Text));
        }
        picture
    }

    fn picture(&mut self) -> Picture {
        self.lay_out(self.diagram())
    }

    fn draw(&mut self, format: Format) -> String {
        self.format = format;
        self.picture().render(format)
    }
}

fn text_of(program: &str) -> String {
    Run::at(program, 0).draw(Format::Text)
}
