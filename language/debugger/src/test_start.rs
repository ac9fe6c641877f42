//! Finding where a test first enters a function of the program under test.
//!
//! The run goes at full speed to the test's first statement, and from there pause by pause.

use analysis::{FileId, Program, Survey};
use evaluator::{Bytecode, Unit};
use syntax::{Kind, TextRange};

use crate::moment::Moment;
use crate::stack::CallStack;

pub(crate) struct TestStart {
    /// In the entry.
    range: TextRange,
    /// The program under test, and all that it imports.
    tested: Vec<Unit>,
    /// The test's first pause, once the run has come there.
    pub(crate) began: Option<Moment>,
}

impl TestStart {
    pub(crate) fn new(program: &Program, bytecode: &Bytecode, range: TextRange) -> TestStart {
        let subject = match program[FileId::ENTRY].context.subject {
            Some(_) => program.prelude_of(FileId::ENTRY).expect("it is the nearest prelude"),
            None => FileId::ENTRY,
        };
        let subject = program.linked(subject);
        // A survey gives each file once, so this keeps the course's own out of what follows.
        let mut survey = Survey::default();
        if let Some(prelude) = &subject.prelude {
            survey.new_files(prelude);
        }
        let own = survey.new_files(subject);
        let is_own =
            |&unit: &Unit| own.iter().any(|it| it.module.path == bytecode.module(unit).path);
        TestStart { range, tested: bytecode.files().filter(is_own).collect(), began: None }
    }

    /// Takes note of a pause, and says whether it is the one to stop at.
    pub(crate) fn is_reached(&mut self, stack: CallStack<'_>, now: Moment) -> bool {
        let Some(pause) = stack.shown_pause() else { return false };
        let bytecode = stack.machine.bytecode();
        let module = bytecode.module(pause.unit);
        let is_in_test = pause.unit == bytecode.entry()
            && self.range.contains_range(module.tree().range(pause.node));
        if stack.machine.calls().depth() == 0 {
            self.began = self.began.or(is_in_test.then_some(now));
            return false;
        }
        // A body's first statement is a better place than its brace, if it has any.
        let is_at_brace =
            matches!(&module.tree()[pause.node], Kind::Block(statements) if !statements.is_empty());
        self.began.is_some()
            && !is_at_brace
            && !is_in_test
            && self.tested.contains(&pause.unit)
            && !module.is_in_prepend(pause.node)
    }
}
