// Sounds. A wave is a function from a time in seconds to a level from -1 to 1.
// A sound is a pair of a wave and a duration in seconds. In a stereo sound, a
// pair of the left and the right wave stands in place of the wave.

import { blank_tape, expect_amount, expect_function, expect_integer,
         expect_number, labelled, noise_level, play_tape, playing_at,
         playlist_of, refuse, refuse_result, sawtooth_level, square_level,
         triangle_level, unavailable, write_tape } from "natives";
import { letter_name_to_frequency, letter_name_to_midi_note,
         midi_note_to_frequency } from "midi";

export { letter_name_to_frequency, letter_name_to_midi_note,
         midi_note_to_frequency };

const SAMPLE_RATE = 44100;

function is_wave(value) {
    return is_function(value) && arity(value) === 1;
}

// Whether the value is a sound.
// @type (any) => boolean
export function is_sound(x) {
    return is_pair(x) && is_number(tail(x))
           && (is_pair(head(x))
               ? is_wave(head(head(x))) && is_wave(tail(head(x)))
               : is_wave(head(x)));
}

function expect_sound(who, sound) {
    return is_sound(sound) ? sound : refuse(who, "a sound", sound);
}

function is_stereo(sound) {
    return is_pair(head(sound));
}

function left_of(sound) {
    return is_stereo(sound) ? head(head(sound)) : head(sound);
}

function right_of(sound) {
    return is_stereo(sound) ? tail(head(sound)) : head(sound);
}

// The wave of a sound, or the left wave of a stereo one.
// @type (sound) => wave
export function get_wave(sound) {
    return left_of(expect_sound("get_wave", sound));
}

// The wave that the left ear hears.
// @type (sound) => wave
export function get_left_wave(sound) {
    return left_of(expect_sound("get_left_wave", sound));
}

// The wave that the right ear hears.
// @type (sound) => wave
export function get_right_wave(sound) {
    return right_of(expect_sound("get_right_wave", sound));
}

// How long a sound lasts, in seconds.
// @type (sound) => number
export function get_duration(sound) {
    return tail(expect_sound("get_duration", sound));
}

function level_at(wave, t) {
    const level = wave(t);
    return is_number(level)
           ? level
           : refuse_result("A wave", "a number", wave, t, level);
}

// The wave, silenced once the duration has passed.
function cut(who, wave, duration) {
    expect_function(who, "a wave", wave);
    expect_amount(who, duration);
    return t => t < duration ? level_at(wave, t) : 0;
}

// The sound that follows `wave` for `duration` seconds, and is silent after
// that. A wave is a function from a time in seconds to a number from -1 to 1.
// @type (wave, number) => sound
export function make_sound(wave, duration) {
    return pair(cut("make_sound", wave, duration), duration);
}

function stereo(who, left, right, duration) {
    return pair(pair(cut(who, left, duration), cut(who, right, duration)),
                duration);
}

// Like `make_sound`, with a wave for each ear.
// @type (wave, wave, number) => sound
export function make_stereo_sound(left_wave, right_wave, duration) {
    return stereo("make_stereo_sound", left_wave, right_wave, duration);
}

// The sound whose wave make_wave makes from a list of sounds, none of which is
// stereo. If some of these are, it is called for each ear in turn.
function for_each_ear(sounds, duration, make_wave) {
    const heard_by = ear => map(sound => pair(ear(sound), tail(sound)), sounds);
    const left = make_wave(heard_by(left_of));
    if (is_null(filter(is_stereo, sounds))) {
        return pair(left, duration);
    }
    const uneven = filter(sound => left_of(sound) !== right_of(sound), sounds);
    const right = is_null(uneven) ? left : make_wave(heard_by(right_of));
    return pair(pair(left, right), duration);
}

function perform(who, sound) {
    const duration = expect_amount(who, tail(expect_sound(who, sound)));
    if (duration === 0) {
        return sound;
    }
    const count = math_ceil(SAMPLE_RATE * duration);
    const tape = blank_tape(who, count, is_stereo(sound));
    const left = left_of(sound);
    const right = right_of(sound);
    let index = 0;
    while (index < count) {
        const t = index / SAMPLE_RATE;
        const level = level_at(left, t);
        write_tape(tape, index, level,
                   left === right ? level : level_at(right, t));
        index = index + 1;
    }
    play_tape(tape);
    return sound;
}

// Plays the sound, and returns it.
// @type (sound) => sound
// @effect of callees
export function play(sound) {
    return perform("play", sound);
}

// The same as `play` here. On Source Academy it offers the sound in a tab.
// @type (sound) => sound
// @effect of callees
export function play_in_tab(sound) {
    return perform("play_in_tab", sound);
}

// Plays a wave for `duration` seconds, and returns that sound.
// @type (wave, number) => sound
// @effect of callees
export function play_wave(wave, duration) {
    const who = "play_wave";
    return perform(who, pair(cut(who, wave, duration), duration));
}

// Plays a wave in each ear for `duration` seconds, and returns that sound.
// @type (wave, wave, number) => sound
// @effect of callees
export function play_waves(left_wave, right_wave, duration) {
    const who = "play_waves";
    return perform(who, stereo(who, left_wave, right_wave, duration));
}

// On Source Academy, silences what is playing. Here each sound has a player of
// its own, so it does nothing.
// @type () => undefined
// @effect output
export function stop() {
    return undefined;
}

// Asks for the use of the microphone. It works only on Source Academy.
// @type () => any
// @effect state
export function init_record() {
    return unavailable("init_record", "a microphone");
}

// Starts to record after `buffer` seconds, and gives a function that stops it.
// It needs a microphone, so it works only on Source Academy.
// @type (number) => function
// @effect state
export function record(buffer) {
    return unavailable("record", "a microphone");
}

// Records for `duration` seconds, after waiting `buffer` seconds. It needs a
// microphone, so it works only on Source Academy.
// @type (number, number) => function
// @effect state
export function record_for(duration, buffer) {
    return unavailable("record_for", "a microphone");
}

// Gives the wave that is always 0.
// @type () => wave
export function silence_wave() {
    return t => 0;
}

// Silence that lasts `duration` seconds.
// @type (number) => sound
export function silence_sound(duration) {
    return pair(silence_wave(), expect_amount("silence_sound", duration));
}

// Gives a wave whose every level is chosen by chance.
// @type () => wave
export function noise_wave() {
    return t => noise_level();
}

// A hiss that lasts `duration` seconds.
// @type (number) => sound
export function noise_sound(duration) {
    return pair(cut("noise_sound", noise_wave(), duration), duration);
}

function tone(who, frequency, duration, wave) {
    expect_amount(who, frequency);
    return pair(wave, expect_amount(who, duration));
}

// Gives the sine wave of `freq` hertz, which is a pure tone.
// @type (number) => wave
export function sine_wave(freq) {
    return head(sine_sound(expect_amount("sine_wave", freq), Infinity));
}

// A pure tone of `freq` hertz that lasts `duration` seconds.
// @type (number, number) => sound
export function sine_sound(freq, duration) {
    return tone("sine_sound", freq, duration,
                t => t < duration ? math_sin(2 * math_PI * t * freq) : 0);
}

// Gives the square wave of `freq` hertz, which is a hollow, reedy tone.
// @type (number) => wave
export function square_wave(freq) {
    return head(square_sound(expect_amount("square_wave", freq), Infinity));
}

// A hollow, reedy tone of `f` hertz that lasts `duration` seconds.
// @type (number, number) => sound
export function square_sound(f, duration) {
    return tone("square_sound", f, duration,
                t => t < duration ? square_level(f, t) : 0);
}

// Gives the triangle wave of `freq` hertz, which is a soft, flute-like tone.
// @type (number) => wave
export function triangle_wave(freq) {
    return head(triangle_sound(expect_amount("triangle_wave", freq), Infinity));
}

// A soft, flute-like tone of `freq` hertz that lasts `duration` seconds.
// @type (number, number) => sound
export function triangle_sound(freq, duration) {
    return tone("triangle_sound", freq, duration,
                t => t < duration ? triangle_level(freq, t) : 0);
}

// Gives the sawtooth wave of `freq` hertz, which is a bright, buzzing tone.
// @type (number) => wave
export function sawtooth_wave(freq) {
    return head(sawtooth_sound(expect_amount("sawtooth_wave", freq), Infinity));
}

// A bright, buzzing tone of `freq` hertz that lasts `duration` seconds.
// @type (number, number) => sound
export function sawtooth_sound(freq, duration) {
    return tone("sawtooth_sound", freq, duration,
                t => t < duration ? sawtooth_level(freq, t) : 0);
}

function expect_sounds(who, sounds) {
    if (!is_list(sounds)) {
        refuse(who, "a list of sounds", sounds);
    }
    const others = filter(sound => !is_sound(sound), sounds);
    return is_null(others)
           ? sounds
           : refuse(who, "only sounds in its list", head(others));
}

// The sounds of a list, one after another.
// @type (list) => sound
export function consecutively(list_of_sounds) {
    const sounds = expect_sounds("consecutively", list_of_sounds);
    const duration = accumulate((sound, rest) => tail(sound) + rest, 0, sounds);
    return for_each_ear(sounds, duration, parts => {
        const playlist = playlist_of(parts);
        return t => {
            const playing = t < duration ? playing_at(playlist, t) : null;
            return is_null(playing)
                   ? 0
                   : level_at(head(playing), tail(playing));
        };
    });
}

function sum_at(sounds, t) {
    if (is_null(sounds)) {
        return 0;
    }
    const sound = head(sounds);
    return t < tail(sound)
           ? level_at(head(sound), t) + sum_at(tail(sounds), t)
           : sum_at(tail(sounds), t);
}

// The sounds of a list, all starting at once. Each is made quieter by the
// length of the list, and the whole lasts as long as the longest.
// @type (list) => sound
export function simultaneously(list_of_sounds) {
    const sounds = expect_sounds("simultaneously", list_of_sounds);
    const count = math_max(length(sounds), 1);
    const duration = accumulate((sound, rest) => math_max(tail(sound), rest),
                                0, sounds);
    return for_each_ear(sounds, duration,
                        parts => t => sum_at(parts, t) / count);
}

// The transformer that gives each wave of a sound, and its duration, to change.
function transformer(who, change) {
    function transform(sound) {
        const duration = tail(expect_sound(who, sound));
        return for_each_ear(list(sound), duration,
                            parts => change(head(head(parts)), duration));
    }
    return labelled(transform, "<SoundTransformer>", null);
}

// Gives an envelope: a function that shapes the loudness of a sound. The sound
// swells during the share `attack_ratio` of its duration, sinks during
// `decay_ratio` to `sustain_level`, stays there, and dies away during the last
// `release_ratio`.
// @type (number, number, number, number) => sound transformer
export function adsr(attack_ratio, decay_ratio, sustain_level, release_ratio) {
    expect_number("adsr", attack_ratio);
    expect_number("adsr", decay_ratio);
    expect_amount("adsr", sustain_level);
    expect_number("adsr", release_ratio);
    return transformer("adsr(...)", (wave, duration) => {
        const attack = duration * attack_ratio;
        const decay = duration * decay_ratio;
        const release = duration * release_ratio;
        const decay_end = attack + decay;
        const release_start = duration - release;
        const drop = 1 - sustain_level;
        return t => {
            if (t >= duration) {
                return 0;
            }
            const level = level_at(wave, t);
            return t < attack
                   ? level * (t / attack)
                   : t < decay_end
                   ? level * (drop * (1 - (t - attack) / decay) + sustain_level)
                   : t < release_start
                   ? level * sustain_level
                   : level * sustain_level * (1 - (t - release_start) / release);
        };
    });
}

// A tone with overtones. `waveform`, such as `sine_sound`, makes a sound at 1,
// 2, 3 and so on times `base_frequency`, one for each of the list `envelopes`.
// Each is shaped by its envelope, and they sound together.
// @type (function, number, any, list) => sound
// @effect of callees
export function stacking_adsr(waveform, base_frequency, duration, envelopes) {
    const who = "stacking_adsr";
    if (!is_function(waveform)) {
        refuse(who, "a function such as `sine_sound`", waveform);
    }
    expect_number(who, base_frequency);
    if (!is_list(envelopes)) {
        refuse(who, "a list of envelopes", envelopes);
    }
    function overtones(rest, multiple) {
        if (is_null(rest)) {
            return null;
        }
        const envelope = expect_function(who, "an envelope", head(rest));
        const sound = envelope(waveform(base_frequency * multiple, duration));
        return pair(sound, overtones(tail(rest), multiple + 1));
    }
    return simultaneously(overtones(envelopes, 1));
}

// Gives a function that takes a sound, and makes a tone of `freq` hertz whose
// phase that sound pushes to and fro, by up to `amount` radians. As on Source
// Academy, the result lasts as long as that sound, whatever `duration` is.
// @type (number, number, number) => sound transformer
export function phase_mod(freq, duration, amount) {
    expect_amount("phase_mod", freq);
    expect_amount("phase_mod", duration);
    expect_number("phase_mod", amount);
    return transformer("phase_mod(...)", (wave, end) => t =>
        t < end
        ? math_sin(2 * math_PI * t * freq + amount * level_at(wave, t))
        : 0);
}

// The sound in which both ears hear the average of what each heard.
// @type (sound) => sound
export function squash(sound) {
    const left = left_of(expect_sound("squash", sound));
    const right = right_of(sound);
    const middle = t => (level_at(left, t) + level_at(right, t)) / 2;
    return make_sound(middle, tail(sound));
}

// The transformer that puts a sound where the function side says at each time.
function panner(who, side) {
    const bounded = t => math_max(-1, math_min(1, side(t)));
    function transform(sound) {
        const left = left_of(expect_sound(who, sound));
        const right = right_of(sound);
        return stereo(who,
                      t => (1 - bounded(t)) / 2 * level_at(left, t),
                      t => (1 + bounded(t)) / 2 * level_at(right, t),
                      tail(sound));
    }
    return labelled(transform, "<SoundTransformer>", null);
}

// Gives a function that moves a sound to one side. An `amount` of -1 is the
// left, 0 the middle and 1 the right.
// @type (number) => sound transformer
export function pan(amount) {
    expect_number("pan", amount);
    return panner("pan(...)", t => amount);
}

// Like `pan`, but the amount changes: it is the sum of the left and the right
// wave of the sound `modulator`.
// @type (sound) => sound transformer
export function pan_mod(modulator) {
    const left = left_of(expect_sound("pan_mod", modulator));
    const right = right_of(modulator);
    return panner("pan_mod(...)", t => level_at(left, t) + level_at(right, t));
}

function instrument(who, note, duration, waveform, envelopes) {
    const frequency = midi_note_to_frequency(expect_integer(who, note));
    expect_amount(who, duration);
    return stacking_adsr(waveform, frequency, duration, envelopes);
}

// The MIDI number `note` as a bell plays it, for `duration` seconds. Middle C
// is 60.
// @type (number, number) => sound
export function bell(note, duration) {
    return instrument("bell", note, duration, square_sound,
                      list(adsr(0, 0.6, 0, 0.05),
                           adsr(0, 0.6618, 0, 0.05),
                           adsr(0, 0.7618, 0, 0.05),
                           adsr(0, 0.9071, 0, 0.05)));
}

// The MIDI number `note` as a cello plays it, for `duration` seconds. Middle C
// is 60.
// @type (number, number) => sound
export function cello(note, duration) {
    return instrument("cello", note, duration, square_sound,
                      list(adsr(0.05, 0, 1, 0.1),
                           adsr(0.05, 0, 1, 0.15),
                           adsr(0, 0, 0.2, 0.15)));
}

// The MIDI number `note` as a piano plays it, for `duration` seconds. Middle C
// is 60.
// @type (number, number) => sound
export function piano(note, duration) {
    return instrument("piano", note, duration, triangle_sound,
                      list(adsr(0, 0.515, 0, 0.05),
                           adsr(0, 0.32, 0, 0.05),
                           adsr(0, 0.2, 0, 0.05)));
}

// The MIDI number `note` as a trombone plays it, for `duration` seconds.
// Middle C is 60.
// @type (number, number) => sound
export function trombone(note, duration) {
    return instrument("trombone", note, duration, square_sound,
                      list(adsr(0.2, 0, 1, 0.1),
                           adsr(0.3236, 0.6, 0, 0.1)));
}

// The MIDI number `note` as a violin plays it, for `duration` seconds. Middle
// C is 60.
// @type (number, number) => sound
export function violin(note, duration) {
    return instrument("violin", note, duration, sawtooth_sound,
                      list(adsr(0.35, 0, 1, 0.15),
                           adsr(0.35, 0, 1, 0.15),
                           adsr(0.45, 0, 1, 0.15),
                           adsr(0.45, 0, 1, 0.15)));
}
