// The last digit is V8's.
display_list([math_log(14), math_log(0.01)]); // expect: [2.6390573296152584, -4.605170185988091]
display_list([math_log10(math_PI), math_exp(1)]);
// expect: [0.4971498726941338, 2.718281828459045]
display_list([math_cos(6), math_cos(0.1)]); // expect: [0.9601702866503661, 0.9950041652780257]
display_list([math_sin(24), math_sin(math_PI)]);
// expect: [-0.9055783620066238, 1.2246467991473532e-16]
display_list([math_cosh(1), math_sinh(37)]); // expect: [1.5430806348152437, 5859571186401306]
display_list(math_tanh(-5 / 7)); // expect: -0.6133572603953827
display_list(math_hypot(3, 0.3981972552827546)); // expect: 3.026311460196177
