// ---
import { entry, is_tree, left_branch, make_empty_tree, make_tree } from "binary_tree";
const tree = make_tree(2, make_tree(1, null, null), make_empty_tree());
display(is_tree(tree) && !is_tree(list(1, 2, 3))); // expect: true
display(entry(left_branch(tree))); // expect: 1
entry(null); // error: type-error
// message: `entry` expects a binary tree that is not empty, but got `null`.

// ---
import { repeat, thrice } from "repeat";
display(repeat(x => 2 * x, 10)(1)); // expect: 1024
thrice(thrice)(x => x + 1)(0); // value: 27

// ---
import { FLAT, letter_name_to_frequency, letter_name_to_midi_note, midi_note_to_letter_name } from "midi";
display(letter_name_to_midi_note("C#4")); // expect: 61
display(midi_note_to_letter_name(61, FLAT)); // expect: "Db4"
display(letter_name_to_frequency("A5")); // expect: 880
letter_name_to_midi_note("H2"); // error: type-error

// ---
import { get_left_wave, get_right_wave, make_sound, pan } from "stereo_sound";
const sound = pan(0.5)(make_sound(t => 1, 1));
display(get_left_wave(sound)(0)); // expect: 0.25
get_right_wave(sound)(0); // value: 0.75

// ---
// A module that does not run here fails only when evaluation reaches one of its names.
import { get_matrix as begin } from "sound_matrix";
const later = () => begin();
display("before"); // expect: "before"
begin(); // error: import
// message: `begin` is in the module `sound_matrix`, which runs only on Source Academy. sourcescope can check a program that uses it, but cannot run this part.
