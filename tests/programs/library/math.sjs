display_list([math_round(-2.5),
              math_round(0.49999999999999994),
              1 / math_round(-0.2)]); // expect: [-2, 0, -Infinity]
display_list([math_max(),
              math_min(1, NaN),
              1 / math_max(-0, 0),
              1 / math_min(0, -0)]); // expect: [-Infinity, NaN, Infinity, -Infinity]
display_list([math_imul(-1, 4294967298),
              math_clz32(-1),
              math_clz32(NaN),
              math_sign(NaN)]); // expect: [-2, 0, 32, NaN]
display_list([math_pow(1, Infinity), math_pow(NaN, 0), math_pow(-8, 1 / 3)]);
// expect: [NaN, 1, NaN]
display_list([math_log(0),
              math_log(-1),
              math_log(1),
              math_log(Infinity),
              math_log10(0)]); // expect: [-Infinity, NaN, 0, Infinity, -Infinity]
display_list([math_hypot(NaN, - Infinity),
              math_hypot(0, NaN),
              math_hypot(0, 0),
              math_hypot(2, 3, 6)]); // expect: [Infinity, NaN, 0, 7]
display_list([math_tanh(- Infinity),
              math_sinh(711),
              math_cosh(NaN),
              1 / math_sin(-0)]); // expect: [-1, Infinity, NaN, -Infinity]
display_list([math_abs(" -2 "),
              math_abs("0x10"),
              math_abs(null),
              math_abs([3]),
              math_abs("inf")]); // expect: [2, 16, 0, 3, NaN]
