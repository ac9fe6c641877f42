// Notes, by their letters and by their MIDI numbers, which count semitones.

import { expect_count, expect_integer, expect_number, refuse } from "natives";

// The sign that raises a note by a semitone: `"#"`.
// @type string
export const SHARP = "#";

// The sign that lowers a note by a semitone: `"b"`.
// @type string
export const FLAT = "b";

// The sign of a note that is neither sharp nor flat: `"♮"`.
// @type string
export const NATURAL = "♮";

// Each letter stands at its number of semitones above C.
const CAPITALS = "C D EF G A B";
const SMALL_LETTERS = "c d ef g a b";

// Where a character is in a string, or -1.
function position(character, characters) {
    let index = array_length(characters) - 1;
    while (index >= 0 && char_at(characters, index) !== character) {
        index = index - 1;
    }
    return character === " " ? -1 : index;
}

// The semitones of a note's letter, its sign and its octave, as an array. It is
// null if the value is not the name of a note.
function read_note(name) {
    if (!is_string(name)) {
        return null;
    }
    const letter = char_at(name, 0);
    const semitones = math_max(position(letter, CAPITALS),
                               position(letter, SMALL_LETTERS));
    const has_sign = position(char_at(name, 1), SHARP + FLAT + NATURAL) >= 0;
    const sign = has_sign ? char_at(name, 1) : NATURAL;
    const has_no_black_key = sign === SHARP && position(letter, "EB") >= 0
                             || sign === FLAT && position(letter, "FC") >= 0;
    let index = has_sign ? 2 : 1;
    let octave = index < array_length(name) ? 0 : 4;
    while (index < array_length(name)) {
        const digit = position(char_at(name, index), "0123456789");
        if (digit < 0) {
            return null;
        }
        octave = 10 * octave + digit;
        index = index + 1;
    }
    return semitones < 0 || has_no_black_key ? null : [semitones, sign, octave];
}

function expect_note(who, name) {
    const note = read_note(name);
    return is_null(note)
           ? refuse(who, 'the name of a note, such as "C4" or "F#3"', name)
           : note;
}

// Whether the value is the name of a note: a letter from A to G, perhaps a
// sign, and perhaps an octave, as in `"F#3"`.
// @type (any) => boolean
export function is_note_with_octave(value) {
    return !is_null(read_note(value));
}

// The capital letter of a note: `"F"` for `"f#3"`.
// @type (string) => string
export function get_note_name(note) {
    return char_at(CAPITALS, expect_note("get_note_name", note)[0]);
}

// The sign of a note: `SHARP`, `FLAT` or `NATURAL`.
// @type (string) => string
export function get_accidental(note) {
    return expect_note("get_accidental", note)[1];
}

// The octave of a note: 3 for `"F#3"`, and 4 if the name has none.
// @type (string) => number
export function get_octave(note) {
    return expect_note("get_octave", note)[2];
}

// The name of a note in an octave: `"F#3"` for `"F#"` and 3.
// @type (string, number) => string
export function add_octave_to_note(note, octave) {
    const who = "add_octave_to_note";
    return is_string(note)
           ? note + stringify(expect_count(who, octave))
           : refuse(who, 'the name of a note, such as "F#"', note);
}

function number_of(note) {
    const shift = note[1] === SHARP ? 1 : note[1] === FLAT ? -1 : 0;
    return 12 * (note[2] + 1) + note[0] + shift;
}

// The MIDI number of a note's name: 60 for `"C4"`, which is middle C, and 61
// for `"C#4"` or `"Db4"`.
// @type (string) => number
export function letter_name_to_midi_note(note) {
    return number_of(expect_note("letter_name_to_midi_note", note));
}

// The name of a MIDI number. A black key is named with `accidental`, which is
// `SHARP` or `FLAT`.
// @type (number, any) => string
export function midi_note_to_letter_name(midiNote, accidental) {
    const semitones = expect_count("midi_note_to_letter_name", midiNote) % 12;
    const name = char_at(CAPITALS, semitones) !== " "
                 ? char_at(CAPITALS, semitones)
                 : accidental === SHARP
                 ? char_at(CAPITALS, semitones - 1) + SHARP
                 : char_at(CAPITALS, semitones + 1) + FLAT;
    return name + stringify(math_floor(midiNote / 12) - 1);
}

// The frequency of a MIDI number, in hertz: 440 for 69, and twice as much for
// each 12 more.
// @type (number) => number
export function midi_note_to_frequency(note) {
    expect_integer("midi_note_to_frequency", note);
    return 440 * math_pow(2, (note - 69) / 12);
}

// The frequency of a note's name, in hertz: 440 for `"A4"`.
// @type (string) => number
export function letter_name_to_frequency(note) {
    const number = number_of(expect_note("letter_name_to_frequency", note));
    return midi_note_to_frequency(number);
}

// The major key that is written with `numAccidentals` signs, from 0 to 6, of
// the kind `accidental`: `"D"` for `SHARP` and 2.
// @type (string, number) => string
export function key_signature_to_key(accidental, numAccidentals) {
    const who = "key_signature_to_key";
    const keys = accidental === SHARP
                 ? ["C", "G", "D", "A", "E", "B", "F#"]
                 : accidental === FLAT
                 ? ["C", "F", "Bb", "Eb", "Ab", "Db", "Gb"]
                 : refuse(who, "`SHARP` or `FLAT`", accidental);
    return expect_count(who, numAccidentals) < array_length(keys)
           ? keys[numAccidentals]
           : refuse(who, "an integer from 0 to 6", numAccidentals);
}

// A mode has the steps of the white keys, upwards from the one with this letter.
function mode(who, key, letter) {
    expect_number(who, key);
    const first = position(letter, CAPITALS);
    const is_white = step => char_at(CAPITALS, (first + step) % 12) !== " ";
    return map(step => key + step, filter(is_white, enum_list(0, 12)));
}

// The major scale upwards from the MIDI number `key`, as a list of eight. It
// has the steps of the white keys from C.
// @type (number) => list
export function major_scale(key) {
    return mode("major_scale", key, "C");
}

// The Dorian scale upwards from the MIDI number `key`, as a list of eight. It
// has the steps of the white keys from D.
// @type (number) => list
export function dorian_scale(key) {
    return mode("dorian_scale", key, "D");
}

// The Phrygian scale upwards from the MIDI number `key`, as a list of eight.
// It has the steps of the white keys from E.
// @type (number) => list
export function phrygian_scale(key) {
    return mode("phrygian_scale", key, "E");
}

// The Lydian scale upwards from the MIDI number `key`, as a list of eight. It
// has the steps of the white keys from F.
// @type (number) => list
export function lydian_scale(key) {
    return mode("lydian_scale", key, "F");
}

// The Mixolydian scale upwards from the MIDI number `key`, as a list of eight.
// It has the steps of the white keys from G.
// @type (number) => list
export function mixolydian_scale(key) {
    return mode("mixolydian_scale", key, "G");
}

// The natural minor scale upwards from the MIDI number `key`, as a list of
// eight. It has the steps of the white keys from A.
// @type (number) => list
export function minor_scale(key) {
    return mode("minor_scale", key, "A");
}

// The Locrian scale upwards from the MIDI number `key`, as a list of eight. It
// has the steps of the white keys from B.
// @type (number) => list
export function locrian_scale(key) {
    return mode("locrian_scale", key, "B");
}

// Another name for `major_scale`.
// @type (number) => list
export const ionian_scale = major_scale;

// Another name for `minor_scale`.
// @type (number) => list
export const aeolian_scale = minor_scale;
