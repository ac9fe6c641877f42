// ---
head(null); // error: type-error
// underlined: head(null)
// message: `head` expects a pair, but got `null`.

// ---
length(pair(1, 2)); // error: type-error
// underlined: length(pair(1, 2))
// message: `length` expects a list, but got the pair `[1, 2]`.

// ---
append(1, null); // error: type-error
// underlined: append(1, null)
// message: `append` expects a list as its first argument, but got the number 1.

// ---
list_ref(list(1, 2), 2); // error: type-error
// underlined: list_ref(list(1, 2), 2)
// message: `list_ref` expects a list with an element at index 2 as its first argument, but got the list `list(1, 2)`. The list has 2 elements, so its indices are 0 to 1.

// ---
enum_list(1, "9"); // error: type-error
// underlined: enum_list(1, "9")
// message: `enum_list` expects a number as its second argument, but got the string "9".

// ---
map(list(1), math_abs); // error: type-error
// underlined: map(list(1), math_abs)
// message: `map` expects a list as its second argument, but got the function `math_abs`. The arguments would fit in another order: `map(math_abs, list(1))`.

// ---
map(1, list(1)); // error: type-error
// underlined: map(1, list(1))
// message: `map` expects a function as its first argument, but got the number 1.

// ---
map(length, list(1)); // error: type-error
// underlined: map(length, list(1))
// message: Inside `map`: `length` expects a list, but got the number 1.

// ---
map(head, list(1)); // error: type-error
// underlined: map(head, list(1))
// message: Inside `map`: `head` expects a pair, but got the number 1.

// ---
filter(x => x % 2, list(1)); // error: type-error
// underlined: filter(x => x % 2, list(1))
// message: `filter` expects its function to return a boolean, but got the number 1.

// ---
accumulate(x => x, 0, list(1)); // error: argument-count
// underlined: accumulate(x => x, 0, list(1))
// message: Inside `accumulate`: `x => ...` expects 1 argument, but got 2.

// ---
stream_tail(list(1, 2)); // error: type-error
// underlined: stream_tail(list(1, 2))
// message: `stream_tail` expects a pair whose tail is a function, but got the list `list(1, 2)`.

// ---
stream_ref(stream_map(math_abs, list(1, 2)), 1); // error: type-error
// underlined: stream_ref(stream_map(math_abs, list(1, 2)), 1)
// message: Inside `stream_ref`: `stream_map` expects a stream, but got the list `list(1, 2)`.

// ---
eval_stream(stream(1), 2); // error: type-error
// underlined: eval_stream(stream(1), 2)
// message: `eval_stream` expects a count that the stream reaches as its second argument, but got the number 2.

// ---
display("x =", 1); // error: type-error
// underlined: display("x =", 1)
// message: `display` expects a string as its second argument, but got the number 1. The arguments would fit in another order: `display(1, "x =")`.

// ---
parse("1;\nconst = 2;"); // error: syntax
// underlined: parse("1;\nconst = 2;")
// message: `parse` cannot read line 2 of its text. A name is missing here.

// ---
list_ref(list(1, 2), 0.5); // error: type-error
// underlined: list_ref(list(1, 2), 0.5)
// message: `list_ref` expects an integer of at least 0 as its index, but got the number 0.5.

// ---
stream_ref(stream(1, 2), 5); // error: type-error
// underlined: stream_ref(stream(1, 2), 5)
// message: `stream_ref` expects an index below the stream's length of 2 as its second argument, but got the number 5.

// ---
length(stream(1)); // error: type-error
// underlined: length(stream(1))
// message: `length` expects a list, but got the stream `stream(1, ...)`. A stream has functions of its own, such as `stream_map`. `eval_stream` makes a list of its start.
