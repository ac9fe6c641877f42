mod check;
mod debug;
mod diagnostics;
mod diagram;
mod examples;
mod fmt;
