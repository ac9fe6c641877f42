// chapter=3
const slots = [];
slots[3] = "d";
display(slots); // expect: [undefined, undefined, undefined, "d"]
display(slots[9]); // expect: undefined
array_length(slots); // value: 4
