mod check;
mod fmt;
