// chapter=3
const p = pair(1, 2);
display(is_pair([1, 2])); // expect: true
display(array_length(p)); // expect: 2
p[2] = 3;
display(is_pair(p)); // expect: false
head([4, 5]); // value: 4
