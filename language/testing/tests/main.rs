mod comparing;
mod debugging;
mod measuring;
mod media;
mod mistakes;
mod reading;
mod support;
