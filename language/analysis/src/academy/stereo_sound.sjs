// The module sound, except that every sound is a stereo one: a pair of a pair
// of waves, the left and the right, and a duration.

import { expect_amount, expect_function, refuse } from "natives";
import { adsr, get_duration, get_left_wave, get_right_wave, init_record,
         letter_name_to_frequency, letter_name_to_midi_note, make_stereo_sound,
         midi_note_to_frequency, pan, pan_mod, play, play_in_tab, play_waves,
         record, record_for, stacking_adsr, stop } from "sound";
import { is_sound as is_any_sound, phase_mod as mono_phase_mod,
         make_sound as mono_make_sound,
         squash as mono_squash, consecutively as mono_consecutively,
         simultaneously as mono_simultaneously,
         silence_sound as mono_silence_sound, noise_sound as mono_noise_sound,
         sine_sound as mono_sine_sound, square_sound as mono_square_sound,
         triangle_sound as mono_triangle_sound,
         sawtooth_sound as mono_sawtooth_sound, bell as mono_bell,
         cello as mono_cello, piano as mono_piano, trombone as mono_trombone,
         violin as mono_violin } from "sound";

export { adsr, get_duration, get_left_wave, get_right_wave, init_record,
         letter_name_to_frequency, letter_name_to_midi_note, make_stereo_sound,
         midi_note_to_frequency, pan, pan_mod, play, play_in_tab, play_waves,
         record, record_for, stacking_adsr, stop };

// Whether the value is a stereo sound.
// @type (any) => boolean
export function is_sound(x) {
    return is_any_sound(x) && is_pair(head(x));
}

function in_stereo(sound) {
    return is_pair(head(sound))
           ? sound
           : pair(pair(head(sound), head(sound)), tail(sound));
}

// The sound in which both ears hear `wave` for `duration` seconds. A wave is a
// function from a time in seconds to a number from -1 to 1.
// @type (wave, number) => sound
export function make_sound(wave, duration) {
    return in_stereo(mono_make_sound(wave, duration));
}

// The sound in which both ears hear the average of what each heard.
// @type (sound) => sound
export function squash(sound) {
    return in_stereo(mono_squash(sound));
}

// The sounds of a list, one after another.
// @type (list) => sound
export function consecutively(list_of_sounds) {
    return in_stereo(mono_consecutively(list_of_sounds));
}

// The sounds of a list, all starting at once. Each is made quieter by the
// length of the list, and the whole lasts as long as the longest.
// @type (list) => sound
export function simultaneously(list_of_sounds) {
    return in_stereo(mono_simultaneously(list_of_sounds));
}

// Silence that lasts `duration` seconds.
// @type (number) => sound
export function silence_sound(duration) {
    return in_stereo(mono_silence_sound(duration));
}

// A hiss in both ears that lasts `duration` seconds.
// @type (number) => sound
export function noise_sound(duration) {
    return in_stereo(mono_noise_sound(duration));
}

// A pure tone of `freq` hertz in both ears, for `duration` seconds.
// @type (number, number) => sound
export function sine_sound(freq, duration) {
    return in_stereo(mono_sine_sound(freq, duration));
}

// A hollow, reedy tone of `f` hertz in both ears, for `duration` seconds.
// @type (number, number) => sound
export function square_sound(f, duration) {
    return in_stereo(mono_square_sound(f, duration));
}

// A soft, flute-like tone of `freq` hertz in both ears, for `duration`
// seconds.
// @type (number, number) => sound
export function triangle_sound(freq, duration) {
    return in_stereo(mono_triangle_sound(freq, duration));
}

// A bright, buzzing tone of `freq` hertz in both ears, for `duration` seconds.
// @type (number, number) => sound
export function sawtooth_sound(freq, duration) {
    return in_stereo(mono_sawtooth_sound(freq, duration));
}

// The MIDI number `note` as a bell plays it, in both ears, for `duration`
// seconds. Middle C is 60.
// @type (number, number) => sound
export function bell(note, duration) {
    return in_stereo(mono_bell(note, duration));
}

// The MIDI number `note` as a cello plays it, in both ears, for `duration`
// seconds. Middle C is 60.
// @type (number, number) => sound
export function cello(note, duration) {
    return in_stereo(mono_cello(note, duration));
}

// The MIDI number `note` as a piano plays it, in both ears, for `duration`
// seconds. Middle C is 60.
// @type (number, number) => sound
export function piano(note, duration) {
    return in_stereo(mono_piano(note, duration));
}

// The MIDI number `note` as a trombone plays it, in both ears, for `duration`
// seconds. Middle C is 60.
// @type (number, number) => sound
export function trombone(note, duration) {
    return in_stereo(mono_trombone(note, duration));
}

// The MIDI number `note` as a violin plays it, in both ears, for `duration`
// seconds. Middle C is 60.
// @type (number, number) => sound
export function violin(note, duration) {
    return in_stereo(mono_violin(note, duration));
}

// Plays a wave in both ears for `duration` seconds, and returns that sound.
// @type (wave, number) => sound
// @effect of callees
export function play_wave(wave, duration) {
    expect_function("play_wave", "a wave", wave);
    return play(make_sound(wave, expect_amount("play_wave", duration)));
}

// Gives a function that takes a sound, and makes a tone of `freq` hertz whose
// phase that sound pushes to and fro, by up to `amount` radians. The result
// lasts `duration` seconds.
// @type (number, number, number) => sound transformer
export function phase_mod(freq, duration, amount) {
    const modulate = mono_phase_mod(freq, duration, amount);
    return sound => is_sound(sound)
                    ? modulate(pair(head(sound), duration))
                    : refuse("phase_mod(...)", "a stereo sound", sound);
}
