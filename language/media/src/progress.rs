//! How a long rendering says how far it is, and learns that it should stop.

/// The listener has asked for the rendering to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// Reports on one stretch of a rendering.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    listener: &'a dyn Fn(f64) -> Result<(), Cancelled>,
    /// Where this stretch lies in the whole, which runs from 0 to 1.
    start: f64,
    length: f64,
}

impl<'a> Progress<'a> {
    /// The listener hears the share that is done, from 0 to 1, many times a second.
    pub fn new(listener: &'a dyn Fn(f64) -> Result<(), Cancelled>) -> Progress<'a> {
        Progress { listener, start: 0.0, length: 1.0 }
    }

    /// One of `count` equal stretches of this one.
    pub(crate) fn stretch(self, index: usize, count: usize) -> Progress<'a> {
        let length = self.length / count as f64;
        Progress { start: self.start + index as f64 * length, length, ..self }
    }

    pub(crate) fn report(self, share: f64) -> Result<(), Cancelled> {
        (self.listener)(self.start + share.min(1.0) * self.length)
    }
}
