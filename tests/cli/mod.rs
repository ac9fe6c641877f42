mod check;
mod diagnostics;
mod fmt;
