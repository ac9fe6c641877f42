//! A budget for each of a file's tests.

use std::convert::Infallible;
use std::time::SystemTime;

use evaluator::{Interrupt, Machine, Options, Stop, Value};
use media::Media;
use testing::Resource;

use crate::io::Io;
use crate::run::{Budget, Halt, Run, Runner};

/// It drops what the program displays, draws and plays, and answers each `prompt` with `null`.
pub struct TestHost {
    options: Options,
    budget: Budget,
    run: Run,
}

impl Runner {
    /// Each test gets the whole of this runner's budget.
    pub fn test_host(&self) -> TestHost {
        let options = self.machine_options();
        TestHost { run: self.begin(&options), budget: self.budget, options }
    }
}

impl testing::Host for TestHost {
    fn options(&self) -> Options {
        self.options.clone()
    }

    fn renew(&mut self, machine: &Machine) {
        self.run.renew(machine);
    }

    fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), testing::Halt> {
        self.run.attend(machine, stop, &mut Silent).map_err(|halt| match halt {
            Halt::Failed(failure) => testing::Halt::Failed(failure),
            Halt::OutOfSteps => testing::Halt::OutOf(Resource::Steps),
            Halt::OutOfTime => {
                let limit = self.budget.time.expect("there is a time limit");
                testing::Halt::OutOf(Resource::Time(limit))
            }
            Halt::TooMuchOutput => testing::Halt::OutOf(Resource::Output),
            Halt::Cancelled => testing::Halt::Cancelled,
        })
    }
}

struct Silent;

impl Io for Silent {
    type Error = Infallible;

    fn display(&mut self, _: &str, _: &Machine) -> Result<(), Infallible> {
        Ok(())
    }

    fn show(&mut self, _: &Media, _: &Machine) -> Result<(), Infallible> {
        Ok(())
    }

    fn draw_data(&mut self, _: &[Value], _: &Machine) -> Result<(), Infallible> {
        Ok(())
    }

    fn prompt(&mut self, _: &str, _: &Interrupt) -> Result<Option<String>, Infallible> {
        Ok(None)
    }

    fn now(&mut self) -> f64 {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64
    }

    fn refresh(&mut self, _: &Machine) -> Result<(), Infallible> {
        Ok(())
    }
}
