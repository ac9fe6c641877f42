mod check;
mod debug;
mod diagnostics;
mod examples;
mod fmt;
