//! The sounds that `consecutively` has put in a row, and which of them plays at a time.
//!
//! Source Academy takes one duration after another off the time, until what is left is shorter than
//! the next sound. Each of those subtractions is rounded. A search among the sums of the durations
//! would round differently, and so give some samples to the wrong note. But to subtract them all for
//! each sample makes a song quadratic in its notes. This gets the very same bits in a few searches.
//!
//! The floats between two powers of two, called a *binade*, are the whole multiples of one unit. So
//! while the time stays in a binade, subtracting a duration takes off a whole number of units: the
//! duration, rounded to the nearest. That does not depend on the time, and whole numbers add up
//! exactly. So each binade has a table of those sums, in which one search passes over all the sounds
//! that leave the time in the binade. A real subtraction then brings it down to the next.
//!
//! The exception is a *tie*: a duration that lies half way between two units. It is rounded so that
//! the time becomes even, which depends on whether the time was odd. The table rounds as a time that
//! was even before the first sound would. A time that is odd where that one is even, or the other
//! way round, can use the table only up to the next tie. After it, both are even.

use std::ops::Range;

use crate::fault::Fault;
use crate::heap::Heap;
use crate::value::{Opaque, Value};

// The fields of the record. A wave and a duration for each sound come next, and then the tables.
const LENGTH: usize = 0;
const LOWEST_BINADE: usize = 1;
const END_OF_BINADES: usize = 2;
const FIRST_SOUND: usize = 3;

/// A table has a [`Row`] for each sound, and one for the end.
const FIELDS_OF_ROW: usize = 3;
/// Sums are kept modulo this, so that each fits in a field. Only small differences are needed.
const SUM_MODULUS: u64 = 1 << 60;

/// The lowest time of any binade is this many of its units, and the highest is just under twice that.
const LOWEST_UNITS: u64 = 1 << 52;

/// Tables are only for the times that sampling meets: from about one sample to the longest sound.
const SHORTEST_TIME: f64 = 1.0 / 65536.0;
const LONGEST_TIME: f64 = 1024.0;
/// To subtract this many durations is as quick as a search.
const FEW_SOUNDS: f64 = 16.0;

/// Only the module `sound` ever holds one.
#[derive(Clone, Copy)]
pub(crate) struct Playlist(pub(crate) Value);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Playing {
    pub(crate) wave: Value,
    /// How long it has been playing.
    pub(crate) time: f64,
}

/// What a binade's table has for one sound.
#[derive(Clone, Copy)]
struct Row {
    /// How many units all the sounds before this one take off.
    sum: u64,
    /// From this sound, no time in the binade gets beyond that one without leaving the binade.
    furthest: usize,
    /// The first sound from this one on that is a tie, or else the end.
    next_tie: usize,
}

impl Playlist {
    pub(crate) fn store(
        heap: &mut Heap,
        waves: &[Value],
        durations: &[f64],
    ) -> Result<Playlist, Fault> {
        let length = durations.len();
        let binades = binades_worth_a_table(durations);
        let words = FIRST_SOUND + 2 * length + binades.len() * (length + 1) * FIELDS_OF_ROW;
        heap.reserve(words)?;
        let record = heap.opaque_of_zeros(Opaque::Private, words);

        let mut field = 0;
        let mut add = |value: Value| {
            heap.set_record_value(record, field, value);
            field += 1;
        };
        for count in [length, binades.start, binades.end] {
            add(Value::raw(count as u64));
        }
        for (&wave, &duration) in waves.iter().zip(durations) {
            add(wave);
            add(Value::computed(duration));
        }
        for Row { sum, furthest, next_tie } in binades.flat_map(|binade| table(durations, binade)) {
            add(Value::raw(sum));
            add(Value::raw(furthest as u64));
            add(Value::raw(next_tie as u64));
        }
        Ok(Playlist(record))
    }

    /// `None` after the last sound.
    pub(crate) fn playing_at(self, heap: &Heap, mut time: f64) -> Option<Playing> {
        let fields = heap.record_words(self.0);
        let length = fields[LENGTH] as usize;
        let binades = fields[LOWEST_BINADE] as usize..fields[END_OF_BINADES] as usize;
        let (sounds, tables) = fields[FIRST_SOUND..].split_at(2 * length);
        let (rows, _) = tables.as_chunks::<FIELDS_OF_ROW>();
        let mut index = 0;
        while index < length {
            let duration = Value(sounds[2 * index + 1]).float();
            if time < duration {
                return Some(Playing { wave: Value(sounds[2 * index]), time });
            }
            time -= duration;
            index += 1;

            let binade = binade_of(time);
            if binades.contains(&binade) {
                let table = &rows[(binade - binades.start) * (length + 1)..];
                pass_over_sounds(table, &mut index, &mut time);
            }
        }
        None
    }
}

/// Subtracts the durations from `index` on, for as long as the time stays in the table's binade.
fn pass_over_sounds(table: &[[u64; FIELDS_OF_ROW]], index: &mut usize, time: &mut f64) {
    let [sum_at_start, furthest, next_tie] = table[*index];
    let units_up_to = |end: usize| {
        let [sum, _, _] = table[end];
        sum.wrapping_sub(sum_at_start) % SUM_MODULUS
    };
    // The low bits of a float count the units by which it is above the bottom of its binade.
    let units = time.to_bits() % LOWEST_UNITS;
    let rounds_as_table = units % 2 == sum_at_start % 2;
    let mut low = *index;
    let mut high = if rounds_as_table { furthest } else { furthest.min(next_tie) } as usize;
    while low < high {
        let middle = high - (high - low) / 2;
        // To land on the bottom will not do: the exact result may be below it, in finer units.
        if units_up_to(middle) < units {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    *index = low;
    *time = f64::from_bits(time.to_bits() - units_up_to(low));
}

/// A binade is numbered by the high bits of its floats. With the sign among them, a negative time is
/// far from any binade that has a table.
fn binade_of(time: f64) -> usize {
    (time.to_bits() / LOWEST_UNITS) as usize
}

fn binades_worth_a_table(durations: &[f64]) -> Range<usize> {
    let shortest = durations.iter().copied().fold(LONGEST_TIME, f64::min);
    let total: f64 = durations.iter().sum();
    let lowest = (FEW_SOUNDS * shortest).max(SHORTEST_TIME);
    let highest = total.min(LONGEST_TIME);
    if lowest < highest { binade_of(lowest)..binade_of(highest) + 1 } else { 0..0 }
}

fn table(durations: &[f64], binade: usize) -> Vec<Row> {
    let bottom = f64::from_bits(binade as u64 * LOWEST_UNITS);
    let unit = bottom / LOWEST_UNITS as f64;
    let end = durations.len();
    let mut sums = vec![0];
    let mut ties = Vec::new();
    for (index, &duration) in durations.iter().enumerate() {
        let units = duration / unit;
        let before: u128 = sums[index];
        sums.push(if !(0.0..bottom).contains(&duration) {
            // It takes any time out of the binade, or is no true duration. No search passes this.
            before + u128::from(LOWEST_UNITS)
        } else if units.fract() == 0.5 {
            ties.push(index);
            (before + units as u128).next_multiple_of(2)
        } else {
            before + units.round() as u128
        });
    }
    let row = |index: usize| Row {
        sum: (sums[index] % u128::from(SUM_MODULUS)) as u64,
        furthest: sums.partition_point(|&sum| sum < sums[index] + u128::from(LOWEST_UNITS)) - 1,
        next_tie: ties.get(ties.partition_point(|&tie| tie < index)).copied().unwrap_or(end),
    };
    (0..=end).map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What Source Academy does. Each wave is the number of its sound.
    fn by_subtracting_each(durations: &[f64], mut time: f64) -> Option<Playing> {
        for (index, &duration) in durations.iter().enumerate() {
            if time < duration {
                return Some(Playing { wave: Value::number(index as f64), time });
            }
            time -= duration;
        }
        None
    }

    fn random_duration(random: &mut fastrand::Rng) -> f64 {
        match random.u32(0..40) {
            0 => [0.0, 1e-300, -0.1, 700.0, f64::INFINITY, f64::NAN][random.usize(0..6)],
            1..10 => random.f64(),
            10..20 => f64::from(random.u32(1..9000)) / 44100.0,
            _ => f64::from(random.u32(1..20)) / f64::from(random.u32(1..100)),
        }
    }

    #[test]
    fn the_search_gives_the_same_bits_as_subtracting_each_duration() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let kinds: Vec<f64> =
                (0..random.usize(1..6)).map(|_| random_duration(&mut random)).collect();
            let durations: Vec<f64> =
                (0..random.usize(0..400)).map(|_| kinds[random.usize(..kinds.len())]).collect();
            let waves: Vec<Value> =
                (0..durations.len()).map(|index| Value::number(index as f64)).collect();
            let mut heap = Heap::new(1 << 30);
            let playlist = Playlist::store(&mut heap, &waves, &durations).unwrap();

            // The times near the start of a sound, and a power of two after it, are the hard ones.
            let mut start = 0.0;
            for duration in &durations {
                start += duration;
                let sample = (start * 44100.0).round() / 44100.0;
                let later = start + f64::from(1 << random.u32(0..10)) / 16.0;
                let any = start * random.f64();
                for time in [start, start.next_down(), sample, later, later.next_up(), any, -any] {
                    let expected = by_subtracting_each(&durations, time);
                    assert_eq!(playlist.playing_at(&heap, time), expected, "{time} in {kinds:?}");
                }
            }
        }
    }
}
