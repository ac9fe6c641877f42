// chapter=1
display(true && "any"); // expect: "any"
display(false || 0); // expect: 0
false && error("not reached"); // value: false
