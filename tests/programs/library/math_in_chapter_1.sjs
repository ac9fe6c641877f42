// chapter=1
display(math_round(-2.5)); // expect: -2
display(math_round(2.5)); // expect: 3
display(math_max()); // expect: -Infinity
display(math_min(1, 0 / 0)); // expect: NaN
display(math_sign(-3)); // expect: -1
display(math_imul(65536, 65537)); // expect: 65536
display(math_clz32(1)); // expect: 31
display(math_fround(0.1)); // expect: 0.10000000149011612
display(math_trunc(-4.7)); // expect: -4
math_pow(2, 0.5); // value: 1.4142135623730951
