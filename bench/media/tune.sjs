// Ten seconds: forty notes, played by each of the five instruments in turn.
import { bell, cello, consecutively, get_duration, piano, play, trombone,
         violin } from "sound";

const instruments = list(piano, violin, cello, bell, trombone);
const note = k => list_ref(instruments, k % 5)(48 + k * 7 % 24, 0.25);
get_duration(play(consecutively(build_list(note, 40))));
