const short = enum_list(1, 100);
const long = enum_list(1, 1000);

// Test sum (2 marks)
sum(list(1, 2, 3)); // returns 6
sum(null); // returns 0

// Test sum is iterative
sum(long); // returns 500500
pending_of(() => sum(long)) < 10; // returns true

// Test backwards (2 marks)
backwards(list(1, 2, 3)); // returns list(3, 2, 1)

// Test nested lists (2 marks, hidden)
backwards(list(list(1, 2), 3)); // returns list(3, list(1, 2))

// Test backwards takes linear time (3 marks)
equal(backwards(long), reverse(long)); // returns true
const steps_for = xs => steps_of(() => backwards(xs));
steps_for(long) < 20 * steps_for(short); // returns true
