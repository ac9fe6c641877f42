import { anaglyph, animate_rune, beside, color, from_url, heart, hollusion, make_cross, repeat_pattern, show, stack, stack_frac, stackn } from "rune";

// ---
display(heart); // expect: <Rune>
display(show(heart) === heart); // expect: true
display(anaglyph(heart) === heart && hollusion(heart) === heart); // expect: true
display(is_function(heart) || is_pair(heart)); // expect: false
display(equal(list(heart), list(heart))); // expect: true
display(stack(heart, heart) === stack(heart, heart)); // expect: false
animate_rune(1, 2, t => heart); // value: <AnimatedRune>

// ---
beside; // value: function beside {
// value: 	[Function from rune
// value: 	Implementation hidden]
// value: }

// ---
// It shares its parts, so neither of these takes long.
show(repeat_pattern(30, make_cross, heart));
show(stackn(1000000, heart)); // value: <Rune>

// ---
const deep = (n, rune) => n === 0 ? rune : deep(n - 1, beside(rune, heart));
show(deep(100000, heart)); // value: <Rune>

// ---
beside(heart, 7); // error: type-error
// message: `beside` expects a rune as its second argument, but got 7.

// ---
stack(heart, "heart"); // error: type-error
// message: `stack` expects a rune as its second argument, but got "heart".

// ---
stack_frac(heart, heart, heart); // error: type-error
// message: `stack_frac` expects a number from 0 to 1 as its first argument, but got a rune.

// ---
color(heart, 255, 0, 0); // error: type-error
// message: `color` expects a number from 0 to 1 as its second argument, but got 255.

// ---
map(show, list(heart, null)); // error: type-error
// message: Inside `map`: `show` expects a rune, but got `null`.

// ---
repeat_pattern(2, beside, heart); // error: type-error
// message: `repeat_pattern` expects a function of one rune as its second argument, but got the function `beside`. That takes 2 arguments, but it must take 1.

// ---
beside(heart); // error: argument-count

// ---
heart + 1; // error: type-error
// message: `+` expects two numbers or two strings, but got a rune and the number 1.

// ---
animate_rune(1, 4, t => t < 0.5 ? heart : 3); // error: type-error
// message: An animation must give a rune, but `t => ...` gave 3 at t = 0.5.

// ---
from_url("heart.png"); // error: import
// message: `from_url` needs a network, so it works only on Source Academy.
