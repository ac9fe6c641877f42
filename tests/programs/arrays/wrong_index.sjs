const a = [1, 2, 3];

// ---
const i = -1;
a[i]; // error: type-error

// ---
const i = -1;
a[i] = 1; // error: type-error

// ---
const i = 0.5;
a[i]; // error: type-error

// ---
const i = 0.5;
a[i] = 1; // error: type-error

// ---
const i = NaN;
a[i]; // error: type-error

// ---
const i = NaN;
a[i] = 1; // error: type-error

// ---
const i = Infinity;
a[i]; // error: type-error

// ---
const i = Infinity;
a[i] = 1; // error: type-error

// ---
const i = 4294967295;
a[i]; // error: type-error

// ---
const i = 4294967295;
a[i] = 1; // error: type-error

// ---
const i = "0";
a[i]; // error: type-error

// ---
const i = "0";
a[i] = 1; // error: type-error
