//! Values as text: in full as Source prints them (`stringify`), briefly for a debugger or a message
//! (`preview`), as JavaScript converts them (`javascript`), and the text of a function (`unparse`).

mod code;
mod javascript;
mod preview;
mod stringify;
mod text;
mod unparse;
mod view;

pub(crate) use stringify::Style;
pub use text::quote;
pub(crate) use view::View;
pub use view::lambda_title;
