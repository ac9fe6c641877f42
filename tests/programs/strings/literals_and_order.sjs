// chapter=1
display("tab\there \"q\" \\ \u00e9"); // expect: "tab\there \"q\" \\ é"
display('single'); // expect: "single"
display(`back
tick`); // expect: "back\ntick"
display("B" < "a"); // expect: true
display("10" < "9"); // expect: true
display(char_at("héllo", 1)); // expect: "é"
display(char_at("a", 5)); // expect: undefined
stringify("a") + stringify(1); // value: "\"a\"1"
