// chapter=1
display(0.1 + 0.2); // expect: 0.30000000000000004
display(1e21); // expect: 1e+21
display(123456789012345680000); // expect: 123456789012345680000
display(1e-7); // expect: 1e-7
display(-0); // expect: 0
display(0 / 0); // expect: NaN
display(-1 / 0); // expect: -Infinity
display(5 % -3); // expect: 2
display(-5 % 3); // expect: -2
display(5.5 % 2); // expect: 1.5
display(0x1F); // expect: 31
display(.5); // expect: 0.5
2 / 3; // value: 0.6666666666666666
