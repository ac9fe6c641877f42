// ---
[-0, 1e21, 1e-7, 123456789012345680000, 0.1 + 0.2];
// value: [0, 1e+21, 1e-7, 123456789012345680000, 0.30000000000000004]

// ---
'"\\\n\t\u0001é\ud800'; // value: "\"\\\n\t\u0001é\ud800"

// ---
raw_display("a\tb", "say"); // expect: say a	b
raw_display([1, [null, "c"]]); // expect: 1,,c
display(1, undefined); // expect: 1
// value: 1
