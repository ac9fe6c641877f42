mod comparing;
mod debugging;
mod mistakes;
mod reading;
mod support;
