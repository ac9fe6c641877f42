// chapter=1
// This program has two mistakes, and each is underlined.
// Point at one to read what is wrong. Then click it, click the light bulb, and choose the fix.

function is_even(n) {
    return n % 2 == 0;
}

display(is_evn(10));
