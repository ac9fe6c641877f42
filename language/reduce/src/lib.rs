//! The substitution model: a program of §1 or §2, rewritten to its value one step at a time.
//!
//! Nothing here computes. Without assignment, a name with its frame means the same as the value
//! substituted for it. So the one machine runs the program, and wherever a rule of substitution
//! applies, its state is *read back* as a term: the text around each pending call, with values in
//! place of the names and of the operands that have been evaluated. The output, the value and any
//! error are therefore those of an ordinary run.
//!
//! A step is made when it is asked for, and its text only if that is asked for too. Its term shares
//! all that surrounds the running call with the steps before and after.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `obstacle` | What substitution cannot describe |
//! | `numerals` | Numbers as the student has written them |
//! | `term` | A program as the model shows it |
//! | `rename` | Keeping different things with the same name apart |
//! | `printer` | Writing into the formatter's document, with the marks of a step |
//! | `print` | A term as text, on one line or laid out |
//! | `substitute` | A component of the text as a term, with values in place of its names |
//! | `read_back` | The machine's whole state as a term |
//! | `rule` | At which pauses a rule applies, and how it is explained |
//! | `by_call` | The lines that show the shape of a process |
//! | `step` | One step, as it is shown in full or by call |
//! | `driver` | Moving the machine from pause to pause |
//! | `reduction` | The steps of a program |

mod by_call;
mod driver;
mod numerals;
mod obstacle;
mod print;
mod printer;
mod read_back;
mod reduction;
mod rename;
mod rule;
mod step;
mod substitute;
mod term;

pub use obstacle::refusal;
pub use printer::Marked;
pub use reduction::{Options, Reduction};
pub use step::{Line, Origin, Step};
