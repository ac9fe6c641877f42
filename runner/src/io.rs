//! What a running program needs of its owner.

use evaluator::{Interrupt, Machine, Value};
use media::Media;

/// A program's input and output. Whatever takes long here should give up once the machine's
/// interrupt is raised. The run then halts, and makes no use of the result.
pub trait Io {
    /// It ends the run, as [`Halt::Io`](crate::Halt::Io).
    type Error;

    /// The text has its line end.
    fn display(&mut self, text: &str, machine: &Machine) -> Result<(), Self::Error>;

    /// The program has drawn a picture or played a sound.
    fn show(&mut self, media: &Media, machine: &Machine) -> Result<(), Self::Error>;

    /// The program has called `draw_data`. The values are good only until the machine goes on.
    fn draw_data(&mut self, values: &[Value], machine: &Machine) -> Result<(), Self::Error>;

    /// `None` if there is no more input.
    fn prompt(
        &mut self,
        question: &str,
        interrupt: &Interrupt,
    ) -> Result<Option<String>, Self::Error>;

    /// In milliseconds since 1970.
    fn now(&mut self) -> f64;

    /// Called every few milliseconds while the program computes, to flush output or show progress.
    fn refresh(&mut self, machine: &Machine) -> Result<(), Self::Error>;
}
