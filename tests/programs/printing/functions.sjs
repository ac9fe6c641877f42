// A function is laid out afresh.

// ---
(x)=>((x+1)*(2*x)) - (-x) /* no comment */; // value: x => (x + 1) * (2 * x) - -x

// ---
(a, ...b) => (a ? b : a) ? (() => 1)() : a = b;
// value: (a, ...b) => (a ? b : a) ? (() => 1)() : a = b

// ---
function f(x) { for (let i=0; i<1; i=i+1) { if (x) { break; } else {} } return 'a'; } f;
// value: function f(x) {
// value:   for (let i = 0; i < 1; i = i + 1) {
// value:     if (x) {
// value:       break;
// value:     } else {}
// value:   }
// value:   return 'a';
// value: }

// ---
head;
// value: function head(p) {
// value: 	[implementation hidden]
// value: }
