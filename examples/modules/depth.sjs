// chapter=1
// One stack of overlays, drawn in the three ways that show its depth.
import {
    anaglyph, hollusion, overlay_frac, pentagram, rotate, scale,
    show
} from "rune";

// The layers from the kth to the nth, each as deep as the others.
function layers(k, n) {
    const star = rotate(k / 10, scale(k / n, pentagram));
    return k === n
           ? star
           : overlay_frac(1 / (n - k + 1), star, layers(k + 1, n));
}

const tower = layers(1, 10);
show(tower);
anaglyph(tower);
hollusion(tower);
