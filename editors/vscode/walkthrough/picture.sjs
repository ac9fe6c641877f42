// chapter=1
// Click Run File, at the top right of this editor.
// Then change `red` to `blue`, or `heart` to `sail`, and run it again.

import { blue, heart, make_cross, red, sail, show } from "rune";

show(make_cross(red(heart)));
