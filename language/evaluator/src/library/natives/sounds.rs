//! The natives of the module `sound`. They are the parts that run for each sample and never call a
//! student's function.

use std::f64::consts::{PI, TAU};

use media::{Levels, Media};

use crate::library::primitive::Implementation::{self, Inward, Outward};
use crate::library::primitive::{Invocation, Outcome};
use crate::opaque::{Playing, Playlist, Tape};
use crate::value::{Part, Value};

pub(super) const NATIVES: &[(&str, Implementation)] = &[
    ("blank_tape", Inward(blank_tape)),
    ("write_tape", Inward(write_tape)),
    ("play_tape", Outward(play_tape)),
    ("playlist_of", Inward(playlist_of)),
    ("playing_at", Inward(playing_at)),
    ("noise_level", Inward(noise_level)),
    ("square_level", Inward(square_level)),
    ("triangle_level", Inward(triangle_level)),
    ("sawtooth_level", Inward(sawtooth_level)),
];

/// `blank_tape(who, samples, is_stereo)`
fn blank_tape(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    call.counters.media_usage.check_sound(&call.heap.text(arguments[0]), arguments[1].float())?;
    let length = arguments[1].float() as usize;
    let channels = if arguments[2] == Value::TRUE { 2 } else { 1 };
    call.heap.reserve(Tape::words(length, channels))?;
    Ok(Tape::blank(call.heap, length, channels).0)
}

/// `write_tape(tape, index, left_level, right_level)`
fn write_tape(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let tape = Tape(arguments[0]);
    let index = arguments[1].float();
    let wanted = Levels { left: arguments[2].float(), right: arguments[3].float() };
    tape.write(call.heap, index as usize, wanted);
    call.counters.progress = Some(index / tape.length(call.heap) as f64);
    Ok(Value::UNDEFINED)
}

/// `play_tape(tape)`
fn play_tape(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let tape = Tape(arguments[0]);
    call.heap.leave_room_for_owner(tape.samples(call.heap) * size_of::<i16>())?;
    call.give_out(Media::Sound(tape.sound(call.heap)))?;
    Ok(Value::UNDEFINED)
}

/// `playlist_of(list_of_sounds)`, none of which is stereo.
fn playlist_of(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    const CHECKED: &str = "the module has made the list, of sounds that it has checked";
    let mut waves = Vec::new();
    let mut durations = Vec::new();
    for sound in call.heap.heads(arguments[0]) {
        waves.push(call.heap.part(sound, Part::Head).expect(CHECKED));
        durations.push(call.heap.part(sound, Part::Tail).expect(CHECKED).float());
    }
    Ok(Playlist::store(call.heap, &waves, &durations)?.0)
}

/// `playing_at(playlist, t)` is a pair of the wave that plays at `t` when the sounds follow each
/// other, and how long it has been playing. After the last it is `null`.
fn playing_at(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    Ok(match Playlist(arguments[0]).playing_at(call.heap, arguments[1].float()) {
        Some(Playing { wave, time }) => call.heap.pair(wave, Value::computed(time)),
        None => Value::NULL,
    })
}

/// `noise_level()`
fn noise_level(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    Ok(Value::number(2.0 * call.counters.noise.f64() - 1.0))
}

// Source Academy makes each of these three tones from the first five terms of its Fourier series,
// which sounds softer than the sharp shape would. Each is called with `(frequency, t)`.

fn square_level(_: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let [s1, s3, s5, s7, s9] = odd_overtones(angle(arguments));
    Ok(Value::computed(4.0 / PI * (s1 + s3 / 3.0 + s5 / 5.0 + s7 / 7.0 + s9 / 9.0)))
}

fn triangle_level(_: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let [s1, s3, s5, s7, s9] = odd_overtones(angle(arguments));
    Ok(Value::computed(8.0 / (PI * PI) * (s1 - s3 / 9.0 + s5 / 25.0 - s7 / 49.0 + s9 / 81.0)))
}

fn sawtooth_level(_: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let (sine, cosine) = libm::sincos(angle(arguments));
    let [s1, s2, s3, s4, s5] = sines(0.0, sine, cosine);
    Ok(Value::computed(0.5 - (s1 + s2 / 2.0 + s3 / 3.0 + s4 / 4.0 + s5 / 5.0) / PI))
}

fn angle(arguments: &[Value]) -> f64 {
    TAU * arguments[0].float() * arguments[1].float()
}

/// The sines of 1, 3, 5, 7 and 9 times an angle.
fn odd_overtones(angle: f64) -> [f64; 5] {
    let sine = libm::sin(angle);
    sines(-sine, sine, 1.0 - 2.0 * sine * sine)
}

/// The sines of five angles that are an equal step apart, from the sine of the first and of the
/// angle a step before it. A sine is slow, and sin(a + step) = 2 cos(step) sin(a) - sin(a - step).
fn sines(mut before: f64, mut current: f64, cosine_of_step: f64) -> [f64; 5] {
    std::array::from_fn(|_| {
        let next = 2.0 * cosine_of_step * current - before;
        before = current;
        current = next;
        before
    })
}
