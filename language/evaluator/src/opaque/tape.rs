//! The samples of a sound that is being played.
//!
//! They are on the heap, so that going back in time into the middle of `play` finds them as they
//! were. Only the module `sound` ever holds a tape.

use media::{Levels, Sound};

use crate::heap::Heap;
use crate::value::{Opaque, Value};

// The fields of the record.
const LENGTH: usize = 0;
const CHANNELS: usize = 1;
const LEFT_LEVEL: usize = 2;
const RIGHT_LEVEL: usize = 3;
const FIRST_SAMPLES: usize = 4;

/// A fourth sample of 16 bits would stand where a value has its tag.
const SAMPLES_IN_FIELD: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Tape(pub(crate) Value);

impl Tape {
    pub(crate) fn words(length: usize, channels: usize) -> usize {
        FIRST_SAMPLES + (length * channels).div_ceil(SAMPLES_IN_FIELD)
    }

    /// A silent tape with `length` samples in each channel.
    pub(crate) fn blank(heap: &mut Heap, length: usize, channels: usize) -> Tape {
        let tape = heap.opaque_of_zeros(Opaque::Private, Tape::words(length, channels));
        heap.set_record_value(tape, LENGTH, Value::raw(length as u64));
        heap.set_record_value(tape, CHANNELS, Value::raw(channels as u64));
        Tape(tape)
    }

    /// How many samples each channel has.
    pub(crate) fn length(self, heap: &Heap) -> usize {
        heap.record_value(self.0, LENGTH).as_raw() as usize
    }

    fn channels(self, heap: &Heap) -> usize {
        heap.record_value(self.0, CHANNELS).as_raw() as usize
    }

    /// How many samples all the channels have together.
    pub(crate) fn samples(self, heap: &Heap) -> usize {
        self.length(heap) * self.channels(heap)
    }

    /// The moments must be written in order, each once, since a level depends on the one before.
    pub(crate) fn write(self, heap: &mut Heap, moment: usize, wanted: Levels) {
        let before = Levels {
            left: heap.record_value(self.0, LEFT_LEVEL).float(),
            right: heap.record_value(self.0, RIGHT_LEVEL).float(),
        };
        let levels = before.next(wanted);
        heap.set_record_value(self.0, LEFT_LEVEL, Value::computed(levels.left));
        heap.set_record_value(self.0, RIGHT_LEVEL, Value::computed(levels.right));
        let channels = self.channels(heap);
        for (channel, &sample) in levels.samples()[..channels].iter().enumerate() {
            let index = moment * channels + channel;
            let field = FIRST_SAMPLES + index / SAMPLES_IN_FIELD;
            let bits = u64::from(sample.cast_unsigned()) << (16 * (index % SAMPLES_IN_FIELD));
            let together = heap.record_value(self.0, field).as_raw() | bits;
            heap.set_record_value(self.0, field, Value::raw(together));
        }
    }

    pub(crate) fn sound(self, heap: &Heap) -> Sound {
        let channels = self.channels(heap);
        let sample = |index: usize| {
            let field = heap.record_value(self.0, FIRST_SAMPLES + index / SAMPLES_IN_FIELD);
            (field.as_raw() >> (16 * (index % SAMPLES_IN_FIELD))) as i16
        };
        Sound { channels, samples: (0..self.samples(heap)).map(sample).collect() }
    }
}
