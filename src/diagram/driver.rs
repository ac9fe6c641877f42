//! Takes a debugger to its next stop, within the limits of the command line.

use debugger::{Debugger, Event, Reason};
use evaluator::Output;
use runner::{Budget, Run};

use crate::console::{Aside, Console};
use crate::options::{Displayed, LimitFlags};
use crate::report::Problem;
use crate::running;
use crate::status::Trouble;

/// In bytes. Of more output between two steps, a page has only the end.
const MOST_KEPT: usize = 2000;

pub(super) struct Driver {
    pub(super) debugger: Debugger,
    run: Run,
    budget: Budget,
    /// What has been displayed since it was last taken. `None` if that goes to standard error.
    kept: Option<String>,
}

pub(super) enum Arrival {
    AtPause,
    AtEnd,
    Failed(Box<Problem>),
}

impl Driver {
    pub(super) fn new(debugger: Debugger, limits: &LimitFlags, keeps_output: bool) -> Driver {
        let runner = limits.runner(Displayed::PassedOn);
        Driver {
            run: runner.begin(debugger.machine().options()),
            budget: runner.budget,
            kept: keeps_output.then(String::new),
            debugger,
        }
    }

    pub(super) fn run(&mut self) -> Result<Arrival, Trouble> {
        let interrupt = self.debugger.machine().options().interrupt.clone();
        let mut halt = None;
        loop {
            // Only a pause can be drawn, so after a halt the program goes on to the next one.
            if let Err(why) = self.run.check(self.debugger.machine()) {
                halt = Some(why);
                interrupt.clear();
                self.debugger.pause();
            }
            match self.debugger.proceed() {
                // A diagram shows the runes that are in the environment, and not those that are drawn.
                None | Some(Event::Output(Output::Media(_))) => {}
                Some(Event::Output(Output::Text(text))) => self.display(&text)?,
                Some(Event::Draw { drawing, .. }) => Aside.display(&drawing.text())?,
                // There is no log point, so it says that the condition does not work.
                Some(Event::Log(why)) => return Err(Trouble::Refused(why)),
                Some(Event::Prompt(question)) => {
                    let answer = Aside.prompt(&question, &interrupt);
                    if !interrupt.is_raised() {
                        self.debugger.answer(answer);
                    }
                }
                Some(Event::Stopped(Reason::Pause)) => {
                    let halt = halt.expect("only a halt pauses the program");
                    let explained = running::explain(halt, self.debugger.machine(), self.budget)?;
                    return Ok(Arrival::Failed(Box::new(explained.into_problem())));
                }
                Some(Event::Stopped(Reason::Finished) | Event::Ended(_)) => {
                    return Ok(Arrival::AtEnd);
                }
                Some(Event::Stopped(_)) => {
                    return Ok(match self.debugger.failure() {
                        Some(failure) => {
                            Arrival::Failed(Box::new(Problem::failed(failure.clone())))
                        }
                        None => Arrival::AtPause,
                    });
                }
            }
        }
    }

    pub(super) fn take_output(&mut self) -> String {
        self.kept.as_mut().map(std::mem::take).unwrap_or_default()
    }

    fn display(&mut self, text: &str) -> Result<(), Trouble> {
        let Some(kept) = &mut self.kept else { return Ok(Aside.display(text)?) };
        *kept += text;
        if kept.len() > MOST_KEPT {
            kept.replace_range(..kept.ceil_char_boundary(kept.len() - MOST_KEPT / 2), "… ");
        }
        Ok(())
    }
}
