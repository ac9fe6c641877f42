// From §3 on, `===` takes any values.

// ---
[1 === "1", null === undefined, null === null, map === map]; // value: [false, false, true, true]

// ---
const a = [1];
[a === a, a === [1], (x => x) === (x => x)]; // value: [true, false, false]
