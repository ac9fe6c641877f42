// chapter=2
// A scale on the piano over a note on the cello, and a wave of our own.
import { major_scale } from "midi";
import {
    cello, consecutively, get_duration, make_sound, piano, play,
    simultaneously
} from "sound";

const melody = consecutively(map(note => piano(note, 0.25), major_scale(60)));

function siren(t) {
    return 0.5 * math_sin(2 * math_PI * 600 * t + 80 * math_sin(12 * t));
}

const tune = consecutively(list(simultaneously(list(melody, cello(36, 2))),
                                make_sound(siren, 1)));
get_duration(play(tune));
